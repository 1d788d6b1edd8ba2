"""What the layout gives back: a page's rows in reading order, each with what its place says about it."""

from dataclasses import dataclass
from math import inf

from livereader.layout.pieces import Piece
from livereader.layout.relations import Role


@dataclass(frozen=True)
class TablePlace:
    is_header: bool = False
    has_header: bool = False  # above it. Only then, and in the header itself, are empty columns kept
    priced: frozenset[int] = frozenset()  # the columns whose cells are mostly prices


@dataclass(frozen=True)
class Placement:
    role: Role = Role.PARAGRAPH
    table: TablePlace | None = None  # a label with its value is a row of a table too
    joins: float = -inf  # the logarithm of the odds that it goes on with the block of the row before
    follows_break: bool = False  # that the writer made within the block, as in an address or a verse
    gap_above: float = inf  # line heights of paper; infinite unless it stands below the row before
    gap_below: float = inf
    margin: str = ""  # `top` or `bottom`, where it stands there alone
    is_on_work: bool = False  # it is a row in the margin of running text
    is_furniture: bool = False  # and surely no part of that text
    is_repeat: bool = False  # its block, heading included, has the words of an earlier one


@dataclass(frozen=True)
class Row:
    """One printed line of a block, or all the lines of a table's row."""

    columns: list[list[Piece]]  # outside a table, one for each stretch of the line that stands apart
    placement: Placement

    @property
    def pieces(self) -> list[Piece]:
        return [piece for column in self.columns for piece in column]
