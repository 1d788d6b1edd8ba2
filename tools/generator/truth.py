"""What is truly on a made-up page. Lengths are in pixels."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TrueWord:
    """A word that is hyphenated over two lines is two of these, and so is one with a drop capital."""

    text: str
    left: float
    right: float
    baseline: float
    size: float  # the em
    is_bold: bool
    block: int  # index in the page's blocks
    follows_break: bool  # it opens a line that the writer broke, as in an address or a verse


@dataclass(frozen=True)
class TrueBlock:
    """A paragraph, heading, list item, address, stanza or cell.

    The kinds are paragraph, heading, list-item, caption, footnote, margin-note, margin-row, line-number,
    column-heading, cell and picture. A label is the cell in column 0, and its value that in column 1.
    """

    kind: str
    row: int | None  # shared by the cells of one record
    table: int | None  # shared by the rows of one table, or of one upright stack of pairs
    column: int


@dataclass(frozen=True)
class MadePage:
    kind: str
    seed: int
    width: int
    height: int
    words: tuple[TrueWord, ...]  # in reading order
    blocks: tuple[TrueBlock, ...]  # in reading order
    pictures: dict[int, tuple[float, float, float, float]]  # a block's index to its left, top, right and bottom
