"""Moving within the book. A move whose goal has not been recognised yet waits for it, in silence."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from livereader import messages as m
from livereader.language.profile import Language
from livereader.language.sound_alike import sounding_like
from livereader.reading import searches
from livereader.reading.book import PAGE, PARAGRAPH, SENTENCE, Book, Missing, Unit
from livereader.reading.narrator import Narrator
from livereader.reading.searches import Find

FORWARD = {"forward": SENTENCE, "next-paragraph": PARAGRAPH, "next-page": PAGE}
_BACKWARD = {"back": SENTENCE, "previous-paragraph": PARAGRAPH, "previous-page": PAGE}
_SOUGHT = {
    "next-heading": (searches.onward, searches.headings, "no_next_heading"),
    "previous-heading": (searches.backward, searches.headings, "no_previous_heading"),
    "next-table": (searches.onward, searches.tables, "no_next_table"),
}
MOVES = (*FORWARD, *_BACKWARD, *_SOUGHT, "repeat", "top", "to-page", "find", "find-again")
_LONG_SEARCH = 2.0  # seconds, after which the listener is told why there is silence
_BEGINNING = m.Place(0, -1)


class Host(Protocol):
    """What the modules beside the conductor need of it."""

    now: float

    def say(self, prompt: str, /, **values: object) -> None: ...

    def tell(self, text: str, code: str = "") -> None: ...

    def past_the_end(self, unit: Unit) -> None: ...


@dataclass
class _PendingMove:
    find: Find
    otherwise: Callable[[], None]
    is_search: bool = False  # it may need any number of pages, and "stop" gives it up
    explained_at: float = float("inf")
    page: int | None = None  # that it waits for


class Moves:
    def __init__(self, book: Book, narrator: Narrator, host: Host, tongue: Language, effects: list[m.Effect]) -> None:
        self._book, self._narrator, self._host, self._tongue, self._effects = book, narrator, host, tongue, effects
        self._pending: _PendingMove | None = None
        self._sought = ""

    @property
    def awaited_page(self) -> int | None:
        return self._pending.page if self._pending else None

    @property
    def here(self) -> m.Place:
        return self._book[self._narrator.current].place if self._book else _BEGINNING

    def go(self, index: int) -> None:
        self._pending = None
        self._narrator.go(index, self._host.now)

    def hold_for(self, find: Find, otherwise: Callable[[], None] | None = None) -> None:
        """Read nothing until the goal is there."""
        self._narrator.hold(self._host.now)
        self._pending = _PendingMove(find, otherwise or (lambda: self.go(len(self._book))))

    def give_up(self) -> None:
        self._pending, self._narrator.held = None, False

    def stop_searching(self) -> None:
        if self._pending and self._pending.is_search:
            self.give_up()

    def settle(self) -> None:
        """Make the pending move, if its goal has come or never will."""
        while (move := self._pending) and not isinstance(goal := move.find(), Missing):
            self._pending, self._narrator.held, paused = None, False, self._narrator.paused
            move.otherwise() if goal is None else self.go(goal)
            self._narrator.paused = paused  # "stop" was said while the goal was awaited
        if move and isinstance(goal, Missing):
            move.page = goal.page
            if self._host.now > move.explained_at:
                move.explained_at = float("inf")
                self._host.say("searching")

    def move(self, find: Find, otherwise: Callable[[], None], is_search: bool = False) -> None:
        if isinstance(goal := find(), Missing):
            self._effects += [m.Chime("waiting")] * (not self._narrator.held)
            self._narrator.hold(self._host.now)
            explained_at = self._host.now + _LONG_SEARCH if is_search else float("inf")
            self._pending = _PendingMove(find, otherwise, is_search, explained_at)
        elif goal is None:
            self.stop_searching()
            otherwise()
        else:
            self.go(goal)

    def obey(self, name: str, argument: str) -> None:
        book, narrator, say = self._book, self._narrator, self._host.say
        if name == "next-page":
            page = (narrator.held and self.awaited_page) or max(1, self.here.page)  # said again, it goes further
            self.move(lambda: book.from_page(page + 1), lambda: self._host.past_the_end(PAGE))
        elif name in FORWARD:
            unit = FORWARD[name]
            self.move(
                lambda: book.following(unit, narrator.current) if book else book.missing(1),
                lambda: self._host.past_the_end(unit),
            )
        elif name in _BACKWARD:
            unit = _BACKWARD[name]
            prompt = "first_page" if unit is PAGE else "first_sentence"
            self.move(lambda: book.preceding(unit, narrator.current) if book else None, lambda: say(prompt))
        elif name in _SOUGHT:
            way, among, prompt = _SOUGHT[name]
            start = book[book.start(PARAGRAPH, narrator.current)].place if book else _BEGINNING
            self.move(way(book, start, among(book)), lambda: say(prompt), is_search=True)
        elif name in ("repeat", "top"):
            self.go(book.start(PAGE if name == "top" else SENTENCE, narrator.current))
        elif name == "to-page":
            find = partial(searches.numbered_page, book, int(argument))
            self.move(find, lambda: say("no_such_page", number=argument), is_search=True)
        elif words := argument or self._sought:
            self._find(words)
        else:
            say("no_search_yet")

    def _find(self, words: str) -> None:
        """Onward, then from the start, and then for what sounds most like them."""
        book, among, self._sought = self._book, searches.holding(self._book, words), words

        def by_sound() -> None:
            starts = sorted(book.starts(SENTENCE, range(len(book))), key=lambda index: book[index].place <= after)
            if found := sounding_like(words, [book.text(SENTENCE, index) for index in starts], self._tongue):
                self._host.say("found_instead", words=found[0][1])
                self.go(starts[found[0][0]])
            else:
                self._host.say("not_found", words=words)

        after, first, again = (
            self.here,
            searches.onward(book, self.here, among),
            searches.onward(book, _BEGINNING, among),
        )
        self.move(lambda: goal if (goal := first()) is not None else again(), by_sound, is_search=True)
