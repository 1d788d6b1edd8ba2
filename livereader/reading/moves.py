"""Moving within the book. A move whose goal has not been recognised yet waits for it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from livereader import messages as m
from livereader.language.profile import Language
from livereader.language.sound_alike import sounding_like
from livereader.reading.book import PAGE, PARAGRAPH, SENTENCE, Book, Unit
from livereader.reading.narrator import Narrator

FORWARD = {"forward": SENTENCE, "next-paragraph": PARAGRAPH, "next-page": PAGE}
_BACKWARD = {"back": SENTENCE, "previous-paragraph": PARAGRAPH, "previous-page": PAGE}

Find = Callable[[], int | None]


class Pages(Protocol):
    """What a move needs of the conductor."""

    now: float
    pages_done: int

    @property
    def more_is_coming(self) -> bool: ...

    def say(self, prompt: str, **values: object) -> None: ...

    def past_the_end(self, unit: Unit) -> None: ...


@dataclass(frozen=True)
class _PendingMove:
    find: Find
    otherwise: Callable[[], None]


class Moves:
    def __init__(self, book: Book, narrator: Narrator, pages: Pages, tongue: Language, effects: list[m.Effect]) -> None:
        self._book, self._narrator, self._pages, self._tongue, self._effects = book, narrator, pages, tongue, effects
        self._pending: _PendingMove | None = None

    def go(self, index: int) -> None:
        self._pending = None
        self._narrator.go(index, self._pages.now)

    def hold_for(self, find: Find, otherwise: Callable[[], None] | None = None) -> None:
        """Read nothing until the goal is there."""
        self.go(self._narrator.cursor)
        self._narrator.held = True
        self._pending = _PendingMove(find, otherwise or (lambda: self.go(len(self._book))))

    def give_up(self) -> None:
        self._pending = None

    def settle(self) -> None:
        """Make the pending move, if its goal has come or never will."""
        move = self._pending
        if move and ((index := move.find()) is not None or not self._pages.more_is_coming):
            self._pending, paused = None, self._narrator.paused
            move.otherwise() if index is None else self.go(index)
            self._narrator.paused = paused  # "stop" was said while the goal was awaited

    def obey(self, name: str, argument: str, bookmark: m.Place | None) -> None:
        book, here, say = self._book, self._narrator.current, self._pages.say
        if name in FORWARD:
            self._move(lambda: book.following(FORWARD[name], here), lambda: self._pages.past_the_end(FORWARD[name]))
        elif name in _BACKWARD and (index := book.preceding(_BACKWARD[name], here)) is not None:
            self.go(index)
        elif name in _BACKWARD:
            say("first_page" if name == "previous-page" else "first_sentence")
        elif name in ("repeat", "top"):
            self.go(book.start(PAGE if name == "top" else SENTENCE, here))
        elif name == "to-bookmark":
            self._move(lambda: bookmark and book.at(bookmark), lambda: say("no_bookmark"), waits=bool(bookmark))
        elif name == "to-page":
            self._move(lambda: self._page(int(argument)), lambda: say("no_such_page", number=argument))
        elif name == "find":
            self._find(argument)

    def _move(self, find: Find, otherwise: Callable[[], None], waits: bool = True) -> None:
        if (index := find()) is not None:
            self.go(index)
        elif waits and self._pages.more_is_coming:
            self._narrator.held = self._narrator.paused = False
            self._pending = _PendingMove(find, otherwise)
            self._effects.append(m.Chime("waiting"))
        else:
            otherwise()

    def _page(self, number: int) -> int | None:
        """By its printed number; by counting where the book has none, or none like it."""
        index = self._book.printed_page(number)
        counts = not self._pages.more_is_coming or not any(self._book.numbers.values())
        return self._book.from_page(number) if index is None and counts and number <= self._pages.pages_done else index

    def _find(self, words: str) -> None:
        book = self._book
        after = searched = book.end(SENTENCE, self._narrator.current) if book else 0

        def onward() -> int | None:
            nonlocal searched
            found = book.containing(words, searched, len(book))
            searched = max(after, book.start(SENTENCE, len(book) - 1)) if book else 0
            return found

        def from_the_start() -> None:
            found = book.containing(words, 0, min(after, len(book)))
            if found is None:
                texts = book.sentences(after, len(book)) | book.sentences(0, min(after, len(book)))
                for index, printed in sounding_like(words, list(texts.values()), self._tongue)[:1]:
                    found = list(texts)[index]
                    self._pages.say("found_instead", words=printed)
            self._move(lambda: found, lambda: self._pages.say("not_found", words=words), waits=False)

        self._move(onward, from_the_start)
