"""The document model: what was printed, in reading order."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import accumulate, pairwise
from typing import NamedTuple


class Kind(StrEnum):
    HEADING = "heading"
    PARAGRAPH = "paragraph"
    LIST_ITEM = "list-item"
    TABLE_ROW = "table-row"
    CAPTION = "caption"
    FOOTNOTE = "footnote"
    MARGIN_NOTE = "margin-note"
    OTHER_PRINT = "other-print"
    LINE_NUMBER = "line-number"
    RUNNING_HEADER = "running-header"
    PAGE_NUMBER = "page-number"
    PICTURE = "picture"
    EQUATION = "equation"
    ANSWER_BLANK = "answer-blank"
    PLATE = "plate"
    CODE = "code"
    UNREADABLE = "unreadable"
    CUT_OFF = "cut-off"


FURNITURE = (Kind.RUNNING_HEADER, Kind.PAGE_NUMBER)
SKIPPED = (*FURNITURE, Kind.LINE_NUMBER)  # in speech


class Box(NamedTuple):
    """Edges as fractions of the picture's width and height."""

    left: float = 0
    top: float = 0
    right: float = 0
    bottom: float = 0

    @staticmethod
    def around(boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))


BLANK = "____"  # the word that stands for a space left for an answer
UNCLEAR = "\ufffd"  # stands for print that could not be made out, or is in a script that cannot be read
TICKED, UNTICKED = "☒", "☐"  # the words that stand for tick boxes
NOWHERE = Box()  # for text that came from no picture
_ESCAPES = re.compile(r"\x1b\[[\d;?]*[A-Za-z]")  # as in a saved terminal log
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    box: Box = NOWHERE
    confidence: float = 1.0
    apart: bool = False  # it opens a table cell other than the first
    doubted: bool = False  # the listener is told that it may be wrong


@dataclass(frozen=True, slots=True)
class Line:
    """One printed line. A page's lines with the same `block` form a block.

    Lines of the kinds picture, unreadable and cut-off have no words. A table's row is one line, though its cells wrap.
    """

    words: tuple[Word, ...]
    block: int
    kind: Kind = Kind.PARAGRAPH
    box: Box = NOWHERE
    language: str = ""  # its code; empty where it has not been decided
    cell_sizes: tuple[int, ...] = ()  # in a table's row, how many of its words each column holds
    headings: tuple[str, ...] = ()  # of those columns, where the table has any; in the row of headings too

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def cells(self) -> list[tuple[Word, ...]]:
        """The words of each column. Without `cell_sizes`, empty cells are not known."""
        if self.cell_sizes:
            ends = list(accumulate(self.cell_sizes))
        else:
            ends = [*(i for i, word in enumerate(self.words) if word.apart and i), len(self.words)]
        return [self.words[start:end] for start, end in pairwise([0, *ends])]

    @property
    def is_header(self) -> bool:
        """Whether it is a table's row of headings."""
        return self.headings == tuple(" ".join(word.text for word in cell) for cell in self.cells)


@dataclass(frozen=True, slots=True)
class Block:
    lines: tuple[Line, ...]

    @property
    def kind(self) -> Kind:
        return self.lines[0].kind

    @property
    def box(self) -> Box:
        return Box.around(line.box for line in self.lines)


@dataclass(frozen=True, slots=True)
class Piece:
    """What an answer can quote: a cell, a line of a label or a form, or a run of prose.

    It is far smaller than its lines, so a whole book's can be kept.
    """

    text: str  # with the marks for doubted and unclear words
    page: int
    block: int
    box: Box
    language: str
    kind: Kind = Kind.PARAGRAPH
    heading: str = ""  # of its column
    size: float = 0.0  # of its letters, as a share of the picture

    @property
    def is_cell(self) -> bool:
        return self.kind is Kind.TABLE_ROW


class Entry(NamedTuple):
    """A heading, or a line of a file's own contents."""

    title: str
    depth: int = 1
    is_listed: bool = False  # in the file's own contents
    opening: str = ""  # the first words where it leads, if they are known
    page: int = 0


def blocks_of(lines: Iterable[Line]) -> list[Block]:
    groups: dict[int, list[Line]] = {}
    for line in lines:
        groups.setdefault(line.block, []).append(line)
    return [Block(tuple(group)) for group in groups.values()]


def plain_line(text: str, block: int, kind: Kind = Kind.PARAGRAPH) -> Line:
    """A line of text that was never a picture."""
    return Line(tuple(Word(word) for word in printable(text).split()), block, kind)


def table_line(cells: Sequence[Sequence[Word]], block: int, headings: tuple[str, ...] = ()) -> Line:
    words = [word if word.apart == (not i) else replace(word, apart=not i) for c in cells for i, word in enumerate(c)]
    words[:1] = [replace(word, apart=False) for word in words[:1]]
    box = Box.around(word.box for word in words) if words else NOWHERE
    return Line(tuple(words), block, Kind.TABLE_ROW, box, cell_sizes=tuple(map(len, cells)), headings=headings)


def printable(text: str) -> str:
    """Without control characters, which a terminal would obey and XML refuses."""
    return _CONTROLS.sub(" ", _ESCAPES.sub("", text))


def first_heading(lines: Iterable[Line]) -> str:
    headings = (block for block in blocks_of(lines) if block.kind is Kind.HEADING)
    return next((" ".join(line.text for line in block.lines) for block in headings), "")


def printed_numbers(lines: Iterable[Line]) -> tuple[int, ...]:
    """The page's own numbers: two on a spread."""
    ends = [line.words[end] for line in lines if line.kind in FURNITURE for end in (0, -1)]
    numbers = sorted({int(match[1]) for word in ends if (match := re.fullmatch(r"\W*([0-9]{1,4})\W*", word.text))})
    pairs = [(number, number + 1) for number in numbers if number + 1 in numbers]
    return pairs[0] if pairs else tuple(numbers) if len(numbers) == 1 else ()
