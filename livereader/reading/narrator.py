"""Who has the floor: announcements, guidance, the book, then glances. The position moves only by what was heard."""

import re
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from livereader.document import Kind
from livereader.language.paragraphs import is_broken
from livereader.language.spoken import DOUBT
from livereader.messages import (
    Announcement,
    Effect,
    Event,
    Guidance,
    Heard,
    Hush,
    Moved,
    Phrase,
    Place,
    ShortText,
    Utterance,
)
from livereader.reading.book import PAGE, SENTENCE, Book, Missing
from livereader.reading.glances import Glances

IN_FLIGHT = 3  # utterances asked for and not yet heard to their end
_ADVICE_LIFE = 2.0  # seconds for which guidance may wait for its turn
_LONGEST = 45  # words in one utterance
_AT_ONCE = 9  # words from which speech that starts from silence gives its first clause alone


_Subject = int | tuple[ShortText, ...] | Announcement | Guidance | None  # for the book, the index of its first phrase


@dataclass(frozen=True)
class _Flight:
    utterance: Utterance
    subject: _Subject


def parts_of(phrases: list[Phrase]) -> tuple[str, ...]:
    """A word broken over the page is whole in the next page's phrase, so its first half is left out."""
    texts = [phrase.text for phrase in phrases]
    for index, (phrase, following) in enumerate(pairwise(phrases)):
        if phrase.place.page != following.place.page and is_broken(phrase.text):
            texts[index] = phrase.text.rpartition(" ")[0]
    return tuple(texts)


class Narrator:
    def __init__(self, book: Book, rate: int, interface: str, effects: list[Effect]) -> None:
        self.rate = rate
        self.paused = False
        self.held = False  # the book waits for a page that it must jump to
        self.is_thinking = False  # an answer is on its way, so nothing else begins
        self.mute = False  # there is no speaker
        self.cursor = 0  # the first phrase not yet heard to its end
        self.current = 0  # the phrase that sounded last, which commands start from
        self.glances = Glances()
        self._book, self._interface, self._effects = book, interface, effects
        self._flights: dict[int, _Flight] = {}
        self._notices: deque[Announcement] = deque(maxlen=16)
        self._advice: tuple[Guidance, float] | None = None
        self._sent = self._next_id = 0
        self._entry = Place(0, 0)  # where this run of reading began: pages that are missing before it do not matter
        self._from_silence = True
        self._recent: deque[tuple[str, float]] = deque(maxlen=12)  # each part that sounded, and when it ended

    @property
    def is_announcing(self) -> bool:
        return bool(self._notices)

    @property
    def is_at_end(self) -> bool:
        is_busy = self._flights or self._notices or self.is_thinking or self.glances.next()
        return self.cursor >= len(self._book) and not is_busy

    @property
    def is_reading(self) -> bool:
        return not self.paused and (self.held or self.cursor < len(self._book))

    @property
    def awaited(self) -> Missing | None:
        """The first page that reading will need and that has not all come."""
        return self._book.missing(self._page_before(self.cursor))

    @property
    def is_at_gap(self) -> bool:
        return self.cursor < len(self._book) and not self._flights and not self._can_send

    @property
    def _can_send(self) -> bool:
        return (
            self._sent < len(self._book) and self._book.reached(self._sent, self._page_before(self._sent)) == self._sent
        )

    def _page_before(self, index: int) -> int:
        return max(self._entry.page, PAGE(self._book[index - 1]) if index else 1)

    def add(self, phrases: Sequence[Phrase]) -> None:
        """To the book. Those of a page that was skipped push the later ones on."""
        at = self._book.add(phrases)
        if at + len(phrases) < len(self._book):
            is_behind = phrases[0].place < self._entry

            def moved(index: int, is_boundary: bool) -> int:
                return index + len(phrases) * (index > at or (index == at and (is_behind or not is_boundary)))

            self._renumber(moved)

    def drop(self, page: int, now: float) -> None:
        """From the book. If reading is on that page, it will begin again at its top."""
        span = self._book.drop(page)
        if span.start < self._sent and self.cursor <= span.stop and self._entry.page <= page:
            self.hush(now)
            self._entry = Place(page, 0)
        self._renumber(lambda index, _: index - len(range(span.start, min(index, span.stop))))
        self.current = max(0, min(self.current, len(self._book) - 1))

    def _renumber(self, moved: Callable[[int, bool], int]) -> None:
        self.cursor, self._sent, self.current = (
            moved(self.cursor, True),
            moved(self._sent, True),
            moved(self.current, False),
        )
        for number, flight in self._flights.items():
            if isinstance(flight.subject, int):
                self._flights[number] = _Flight(flight.utterance, moved(flight.subject, False))

    def said_since(self, moment: float) -> str:
        return " ".join(text for text, ended in self._recent if ended > moment)

    def hush(self, now: float) -> None:
        if self._flights:
            self._effects.append(Hush(self._next_id))
        self._flights.clear()
        self._sent, self._from_silence = self.cursor, True
        self._note("", now)

    def fall_silent(self, reason: str, now: float) -> None:
        """The speaker has gone. Only the reason may be said: what was waiting could be private."""
        self.hush(now)
        self.mute = True
        if self.cursor < len(self._book) and not self.held:
            self.cursor = self._sent = self._book.start(SENTENCE, self.cursor)
        if reason:
            self._send(None, (reason,), self._interface)

    def interrupt(self, now: float) -> None:
        """For a command, which also ends the announcement that is sounding."""
        if any(isinstance(flight.subject, Announcement) for flight in self._flights.values()):
            self._notices.popleft()
        self._advice = None
        self.hush(now)

    def go(self, index: int, now: float) -> None:
        self.cursor, self.current = index, max(0, min(index, len(self._book) - 1))
        if self._book:
            place = self._book[self.current].place
            self._entry = place if index < len(self._book) else Place(place.page, place.word + 1)
        else:
            self._entry = Place(0, 0)
        self.hold(now)
        self.held = False

    def hold(self, now: float) -> None:
        self.paused, self.held = False, True
        if not self._notices:
            self.hush(now)
        self._sent = self.cursor

    def announce(self, announcement: Announcement, now: float) -> None:
        if not self._notices and not self.mute:
            self.hush(now)
        if announcement not in self._notices and len(self._notices) < (self._notices.maxlen or 0):
            self._notices.append(announcement)

    def advise(self, guidance: Guidance | None, now: float) -> None:
        if not self._notices and not self.mute and (guidance or self._advice):
            self.hush(now)
        self._advice = (guidance, now) if guidance else None

    def glance(self, texts: tuple[ShortText, ...], now: float) -> None:
        """Speech about what has left the view is dropped."""
        self.glances.see(texts)
        subjects = [flight.subject for flight in self._flights.values()]
        if any(isinstance(subject, tuple) and not self.glances.are_in_view(subject) for subject in subjects):
            self.hush(now)

    def heard(self, heard: Heard, now: float) -> None:
        flight = self._flights.get(heard.utterance)
        if not flight:
            return
        parts, subject = flight.utterance.parts, flight.subject
        ended = heard.part == len(parts)
        self._note("" if ended else parts[heard.part], now)
        if ended:
            del self._flights[heard.utterance]
        if isinstance(subject, int):
            self._reach(subject + heard.part, "" if ended else parts[heard.part])
        elif isinstance(subject, tuple):
            self.glances.heard(subject[: heard.part])
            if not ended:
                self.glances.last_said = subject[heard.part]
                self._speaks(0, parts[heard.part], Kind.OTHER_PRINT)
        elif isinstance(subject, Announcement) and ended:
            self._notices.popleft()
        elif isinstance(subject, Announcement):
            own = Event("say", {"text": subject.text.replace(DOUBT, "")})
            self._effects += [] if heard.part else [subject.event or own]
        elif isinstance(subject, Guidance) and ended:
            self._advice = None
        elif isinstance(subject, Guidance):
            self._effects.append(subject.event)

    def _reach(self, index: int, text: str) -> None:
        self.cursor = index
        if index == len(self._book):
            last = self._book[-1].place
            self._effects.append(Moved(Place(last.page, last.word + len(self._book[-1].text.split()))))
        elif text:
            self.current, phrase = index, self._book[index]
            self._effects.append(Moved(phrase.place))
            if phrase.printed:
                self._speaks(phrase.place.page, text, phrase.kind)
            else:
                self._effects.append(Event("say", {"text": text}))

    def _speaks(self, page: int, text: str, kind: Kind) -> None:
        self._effects.append(Event("speak", {"page": page, "text": text.replace(DOUBT, ""), "kind": kind}))

    def _note(self, text: str, now: float) -> None:
        if self._recent and self._recent[-1][1] > now:
            self._recent[-1] = (self._recent[-1][0], now)
        if text:
            self._recent.append((text, float("inf")))

    def fill(self, now: float) -> None:
        """Ask for whatever should be said next."""
        if self.mute:
            return
        if self._advice and not self._flights and now - self._advice[1] > _ADVICE_LIFE:
            self._advice = None
        if self._notices and not self._flights:
            notice = self._notices[0]
            self._send(notice, tuple(re.split(r"(?<=[.;:]) (?!\d)", notice.text)), notice.language)
        elif self._advice and not self._flights:
            self._send(self._advice[0], (self._advice[0].say,), self._interface)
        elif not (self._flights or self.is_reading or self.is_thinking) and (texts := self.glances.next()):
            self._send(texts, tuple(text.text for text in texts), texts[0].language, Kind.OTHER_PRINT)
        while not (self._notices or self._advice or self.paused or self.held or self.is_thinking):
            if len(self._flights) >= IN_FLIGHT or not self._can_send:
                return
            phrases = self._next_phrases()
            first = phrases[0]
            pause = 0.0 if self._from_silence else first.pause
            self._send(self._sent, parts_of(phrases), first.language, first.kind, pause, first.date_order)
            self._sent, self._from_silence = self._sent + len(phrases), False

    def _next_phrases(self) -> list[Phrase]:
        first, *rest = self._book.phrases[self._sent : self._book.end(SENTENCE, self._sent)]
        phrases, words = [first], len(first.text.split())
        for phrase in rest:
            words += len(phrase.text.split())
            is_full = words > (_AT_ONCE if self._from_silence else _LONGEST) and not is_broken(phrases[-1].text)
            if is_full or (phrase.language, phrase.date_order) != (first.language, first.date_order):
                break
            phrases.append(phrase)
        return phrases

    def _send(
        self,
        subject: _Subject,
        parts: tuple[str, ...],
        code: str,
        kind: Kind | None = None,
        pause: float = 0.0,
        date_order: str = "",
    ) -> None:
        utterance = Utterance(self._next_id, parts, code, self.rate, pause, kind, date_order)
        self._flights[utterance.id] = _Flight(utterance, subject)
        self._next_id += 1
        self._effects.append(utterance)
