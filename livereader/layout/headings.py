"""The headings of the table that is being read, which go with it when it runs over a page."""

from collections.abc import Sequence

from livereader.document import Box, Word
from livereader.layout.rows import TablePlace

Cells = Sequence[Sequence[Word]]

_MOST_BETWEEN = 3  # lines of text between the two parts of a table, as "Continued" is
_ALIGNED = 0.02  # of the page's width, between the edges or the middles of a cell and its column


def _box(cell: Sequence[Word]) -> Box:
    return Box.around(word.box for word in cell)


class Headings:
    def __init__(self) -> None:
        self._headings: tuple[str, ...] = ()
        self._columns: list[list[Box]] = []  # each one's first and latest cell
        self._between = 0
        self._is_carried = False

    def turn_page(self) -> None:
        self._is_carried = bool(self._headings) and self._between <= _MOST_BETWEEN
        self._between = 0
        self._headings = self._headings if self._is_carried else ()

    def note_text(self) -> None:
        self._between += 1

    def headed(self, cells: Cells, table: TablePlace) -> tuple[Cells, tuple[str, ...]]:
        """A row's cells, one for each column, and their headings if they have any."""
        if table.is_header:
            self._headings = tuple(" ".join(word.text for word in cell) for cell in cells)
            self._columns, self._is_carried = [[] for _ in cells], False
        elif not (table.has_header and len(cells) == len(self._headings)):
            placed = self._placed(cells) if self._is_carried and self._between <= _MOST_BETWEEN else None
            if not placed:
                self.note_text()
                return cells, ()
            cells = placed
        for column, cell in zip(self._columns, cells, strict=True):
            column[1:] = [_box(cell)] if cell else column[1:]
        self._between = 0
        return cells, self._headings

    def _placed(self, cells: Cells) -> Cells | None:
        """In the last page's columns, if each cell lines up with one."""
        placed: list[Sequence[Word]] = [()] * len(self._headings)
        start = 0
        for cell in filter(None, cells):
            own = _box(cell)
            offsets = [[(own.left - box.left, own.right - box.right) for box in column] for column in self._columns]
            misses = [min((min(abs(a), abs(b), abs(a + b) / 2) for a, b in column), default=1) for column in offsets]
            if min(misses[start:], default=1) > _ALIGNED:
                return None
            start = misses.index(min(misses[start:]), start) + 1
            placed[start - 1] = cell
        return placed
