"""The phrases so far, in order, and the ways to move among them. After a jump, pages between may still be missing."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from itertools import count
from operator import attrgetter
from typing import NamedTuple

from livereader.language.commands import searchable
from livereader.messages import Phrase, Place

Unit = Callable[[Phrase], int]
PAGE: Unit = attrgetter("place.page")
PARAGRAPH: Unit = attrgetter("paragraph")
SENTENCE: Unit = attrgetter("sentence")
_PLACE = attrgetter("place")


class Missing(NamedTuple):
    """Where a way leads cannot be told until more of this page has come."""

    page: int


Goal = int | Missing | None  # a phrase's index, or None where the way leads nowhere


class Book:
    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self.phrases: list[Phrase] = []
        self.numbers: dict[int, tuple[int, ...]] = {}  # the printed numbers of each finished page
        self.last_page: int | None = None  # once it is known

    def __len__(self) -> int:
        return len(self.phrases)

    def __getitem__(self, index: int) -> Phrase:
        return self.phrases[index]

    def add(self, phrases: Sequence[Phrase]) -> int:
        """Returns the index of the first."""
        index = bisect_right(self.phrases, phrases[0].place, key=_PLACE)
        self.phrases[index:index] = phrases
        return index

    def drop(self, page: int) -> range:
        """What has come of a page that will be recognised afresh. An error that is told after it stays."""
        span = self.span(page)
        span = span[: sum(not self[index].is_error for index in span)]
        del self.phrases[span.start : span.stop]
        return span

    def close(self) -> None:
        """Nothing more will come."""
        self.last_page = max([0, *self.numbers, *map(PAGE, self.phrases[-1:])])
        self.give_up_before(self.last_page + 1)

    def give_up_before(self, page: int) -> None:
        self.numbers = dict.fromkeys(range(1, page), ()) | self.numbers

    def span(self, page: int) -> range:
        return range(bisect_left(self.phrases, page, key=PAGE), bisect_right(self.phrases, page, key=PAGE))

    def is_beyond(self, page: int) -> bool:
        return self.last_page is not None and page > self.last_page

    def missing(self, first: int, end: int | None = None) -> Missing | None:
        """The first page from `first` up to `end` that is still to come."""
        pages = count(max(1, first)) if end is None else range(max(1, first), end)
        page = next((page for page in pages if page not in self.numbers), None)
        return None if page is None or self.is_beyond(page) else Missing(page)

    def reached(self, index: int, from_page: int) -> Goal:
        """The phrase, if nothing is missing on the way to it."""
        if index < len(self):
            return self.missing(from_page, PAGE(self[index])) or index
        return self.missing(from_page)

    def start(self, unit: Unit, index: int) -> int:
        """Of the sentence, paragraph or page that holds this phrase."""
        while index and unit(self[index - 1]) == unit(self[index]):
            index -= 1
        return index

    def end(self, unit: Unit, index: int) -> int:
        """One past its last phrase so far."""
        while index + 1 < len(self) and unit(self[index + 1]) == unit(self[index]):
            index += 1
        return index + 1

    def text(self, unit: Unit, index: int) -> str:
        """From this phrase to the end of its sentence or paragraph."""
        return " ".join(phrase.text for phrase in self.phrases[index : self.end(unit, index)])

    def following(self, unit: Unit, index: int) -> Goal:
        end = self.end(unit, index)
        return self.reached(end, PAGE(self[end - 1]))

    def before(self, index: int) -> Goal:
        """The phrase before this one."""
        pages = range(PAGE(self[index]) - 1, max(1, PAGE(self[index - 1]) if index else 1) - 1, -1)
        return next((Missing(page) for page in pages if page not in self.numbers), index - 1 if index else None)

    def preceding(self, unit: Unit, index: int) -> Goal:
        before = self.before(self.start(unit, index))
        return self.start(unit, before) if isinstance(before, int) else before

    def from_page(self, page: int) -> Goal:
        """The first phrase of this page, or of the next that has any."""
        return self.reached(self.span(page).start, page)

    def at(self, place: Place) -> Goal:
        """The start of the sentence that holds the place."""
        span, index = self.span(place.page), bisect_right(self.phrases, place, key=_PLACE) - 1
        if index in span and self[index].place < place and index == span[-1]:
            if missing := self.missing(place.page, place.page + 1):
                return missing
            if index == len(self) - 1:  # it may be the book's end
                return self.missing(place.page + 1)
        return self.start(SENTENCE, index) if index in span else self.from_page(place.page)

    def printed_page(self, number: int) -> int | None:
        """The finished page that bears it."""
        page = next((page for page, numbers in self.numbers.items() if number in numbers), None)
        if page is None:  # a chapter's first page often shows no number
            neighbours = ((page, number - max(numbers)) for page, numbers in self.numbers.items() if len(numbers) == 1)
            page = next(
                (p + step for p, step in neighbours if abs(step) == 1 and self.numbers.get(p + step) == ()), None
            )
        return page

    def starts(self, unit: Unit, span: range) -> list[int]:
        """Of the sentences or paragraphs that begin in it."""
        return [index for index in span if not index or unit(self[index - 1]) != unit(self[index])]

    def nearest(self, words: str, page: int, share: float) -> int | None:
        """The page's sentence that holds most of the words. Of several, the nearest to this share down the page."""
        wanted, span = set(searchable(words).split()), self.span(page)
        held = {
            index: len(wanted.intersection(searchable(self.text(SENTENCE, index)).split()))
            for index in (*span[:1], *self.starts(SENTENCE, span))
        }
        return min(held, key=lambda index: (-held[index], abs(self.share_down(index) - share)), default=None)

    def share_down(self, index: int) -> float:
        """How much of its page lies before this phrase."""
        span = self.span(PAGE(self[index]))
        lengths = [len(self[other].text.split()) for other in span]
        return sum(lengths[: index - span.start]) / max(1, sum(lengths))
