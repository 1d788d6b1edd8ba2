"""What every structured format is turned into: paragraphs and rows, and then pages of lines."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from livereader.document import Entry, Kind, Line, Word, plain_line, table_line
from livereader.errors import InputError, Notice, ReaderError
from livereader.language.paragraphs import ends_sentence

_PAGE = 400  # words, after which a page ends with its paragraph
_OPENING = 8  # words by which an entry's place on its page is known
_UNPRINTED = re.compile("[\u00ad\u034f\u200b\u2060\ufeff\ufffc]|(?<!\\S)[\u200c\u200d]+")
_FILE_NAME = re.compile(r"(?i).*\.(png|jpe?g|gif|bmp|svg|webp|tiff?|[ew]mf)|(image|picture|graphic)s? ?\d*")
ASIDES = (Kind.FOOTNOTE, Kind.MARGIN_NOTE)


@dataclass(frozen=True)
class Enclosure:
    """A file within a file, to be read as whatever it is."""

    name: str
    load: Callable[[], bytes]


@dataclass(frozen=True)
class Paragraph:
    text: str  # with "\n" where a line is broken on purpose
    kind: Kind = Kind.PARAGRAPH
    is_bold: bool = False
    source: Enclosure | None = None  # of a picture
    depth: int = 1  # of a heading; a title has 0


@dataclass(frozen=True)
class Row:
    cells: tuple[str, ...]
    headings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Fault:
    """Something is damaged or left out here. It is told as an error, and the reading goes on."""

    message: str
    is_sure: bool = True  # or it is only a notice


Item = Paragraph | Row | Enclosure | Fault | Entry


def words_of(text: str) -> tuple[Word, ...]:
    return plain_line(_UNPRINTED.sub("", text), 0).words


def described(text: str) -> str:
    """A picture's alternative text, unless it is only the name that a program gave."""
    return "" if _FILE_NAME.fullmatch(text.strip()) else " ".join(text.split())


def picture(description: str = "", source: Enclosure | None = None) -> Paragraph:
    return Paragraph(described(description), Kind.PICTURE, source=source)


def aside(items: Iterable[Item], kind: Kind, mark: str = "") -> list[Item]:
    """A note's content. Its paragraphs run together, so that it is announced once."""
    joined: list[Item] = [Paragraph(mark, kind)]
    for item in items:
        if not isinstance(item, Paragraph) or item.kind is Kind.PICTURE:
            joined.append(item)
        elif kind is Kind.FOOTNOTE and isinstance(last := joined[-1], Paragraph) and last.kind is kind:
            joined[-1] = replace(last, text=f"{last.text} {item.text}")
        else:
            joined.append(replace(item, kind=kind))
    return joined


def date_text(when: date) -> str:
    return f"{when.day} {when:%B %Y}"


def slide(number: int, items: Iterable[Item], notes: Iterable[Item]) -> list[Item]:
    """Its number opens its title, or stands for one."""
    items, notes = list(items), [note for note in notes if not isinstance(note, Paragraph) or note.text]
    first = items[0] if items and isinstance(items[0], Paragraph) and items[0].kind is Kind.HEADING else None
    title = Paragraph(f"Slide {number}" + (f": {first.text}" if first else ""), Kind.HEADING)
    return [title, *items[bool(first) :], *(aside(notes, Kind.MARGIN_NOTE, "Notes:") if notes else ())]


def at_depth(items: Iterable[Item], depth: int) -> list[Item]:
    return [replace(item, depth=depth) if isinstance(item, Paragraph) else item for item in items]


def margins(items: Iterable[Item]) -> list[Item]:
    """Headers or footers, each read once: they may hold a letterhead or an account number, but no page's number."""
    kept = (i for i in items if not (isinstance(i, Paragraph) and re.fullmatch(r"[\s-]*\d{1,3}[\s-]*", i.text)))
    return aside(dict.fromkeys(kept), Kind.MARGIN_NOTE)


def _pieces(words: tuple[Word, ...]) -> Iterator[tuple[Word, ...]]:
    """A paragraph that is longer than a page is cut, at a sentence's end if it has one."""
    start = 0
    for end, word in enumerate(words, 1):
        if end == len(words) or end - start >= 2 * _PAGE or (end - start >= _PAGE and ends_sentence(word.text)):
            yield words[start:end]
            start = end


def _lines(item: Paragraph | Row) -> Iterator[Line]:
    if isinstance(item, Row):
        headings = tuple(" ".join(word.text for word in words_of(heading)) for heading in item.headings)
        if (line := table_line([words_of(cell) for cell in item.cells], 0, headings)).words:
            yield line
        return
    if item.kind is Kind.PICTURE:
        yield Line((), 0, Kind.PICTURE)
    kind = Kind.CAPTION if item.kind is Kind.PICTURE else item.kind
    for text in item.text.split("\n") if kind in (Kind.PARAGRAPH, Kind.MARGIN_NOTE) else [item.text]:
        yield from (Line(words, 0, kind) for words in _pieces(words_of(text)))


def _repeats_description(caption: str, page: list[Line]) -> bool:
    return len(page) > 1 and page[-2].kind is Kind.PICTURE and page[-1].words == words_of(caption)


def until_fault(items: Iterable[Item]) -> Iterator[Item]:
    """An error that ends them comes as their last, so that what is before and around them is still read."""
    try:
        yield from items
    except InputError as error:
        yield Fault(str(error))


def pages_of(items: Iterable[Item]) -> Iterator[tuple[Line, ...] | Enclosure | ReaderError | list[Entry]]:
    """Where there are pictures and no text, as in a pasted scan, the pictures are given to be recognised."""
    page: list[Line] = []
    pictures: list[Enclosure] = []
    words = block = 0
    has_text = False
    told = None  # the last fault, until there is more text
    entries, awaiting = list[Entry](), list[Entry]()  # of this page, and those whose first words are still to come
    for item in until_fault(items):
        if isinstance(item, Entry):
            awaiting.append(item)
            continue
        if isinstance(item, Enclosure | Fault):
            if words:
                yield from (entries, tuple(page))
                page, words, entries = [], 0, []
            if item != told:
                yield item if isinstance(item, Enclosure) else (InputError if item.is_sure else Notice)(item.message)
            told = item if isinstance(item, Fault) else None
            continue
        if isinstance(item, Paragraph) and item.source and not has_text:
            pictures.append(item.source)
        is_picture = isinstance(item, Paragraph) and item.kind is Kind.PICTURE
        if isinstance(item, Paragraph) and item.kind is Kind.CAPTION and _repeats_description(item.text, page):
            continue
        for line in _lines(item):
            has_text, told = has_text or not is_picture, None
            if words >= _PAGE and not is_picture and line.kind not in ASIDES and page[-1].kind is not Kind.HEADING:
                yield from (entries, tuple(page))
                page, words, entries = [], 0, []
            if isinstance(item, Paragraph) and item.kind is Kind.HEADING:
                awaiting.append(Entry(line.text, item.depth))
            if line.words:
                opening = " ".join(word.text for word in line.words[:_OPENING])
                entries, awaiting = entries + [entry._replace(opening=opening) for entry in awaiting], []
            block += 1
            page.append(replace(line, block=block))
            words += len(line.words)
    if words:
        yield from (entries, tuple(page))
    if not has_text:
        yield from pictures
