"""A table as a format states it, made into rows that keep every cell under its heading."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from livereader.document import Kind
from livereader.files.flow import ASIDES, Enclosure, Fault, Item, Paragraph, Row, words_of
from livereader.language.values.classes import is_value

WIDEST_SPAN = 100  # columns
_LONGEST_CELL = 60  # words: a cell with more, in several paragraphs, is a part of the page's layout


@dataclass
class Cell:
    items: list[Item] = field(default_factory=list)
    columns: int = 1
    rows: int = 1
    is_heading: bool = False

    @property
    def paragraphs(self) -> list[Paragraph]:
        return [item for item in self.items if isinstance(item, Paragraph) and not _is_apart(item)]

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for paragraph in self.paragraphs for word in words_of(paragraph.text))

    @property
    def is_layout(self) -> bool:
        is_long = len(self.text.split()) > _LONGEST_CELL and sum(p.text.count("\n") + 1 for p in self.paragraphs) > 1
        return is_long or any(isinstance(item, Row) for item in self.items)


Placed = dict[int, Cell]  # a row's cells by their first column


def _is_apart(item: Item) -> bool:
    """Whether it is read after its row."""
    if isinstance(item, Paragraph):
        return item.kind in ASIDES or (item.kind is Kind.PICTURE and not item.text)
    return isinstance(item, Enclosure | Fault)


def _placed(rows: Sequence[Sequence[Cell]]) -> Iterator[Placed]:
    taken_until: dict[int, int] = {}
    for index, row in enumerate(rows):
        placed, column = {}, 0
        for cell in row:
            while taken_until.get(column, 0) > index:
                column += 1
            cell.columns = max(1, min(cell.columns, WIDEST_SPAN))
            placed[column] = cell
            taken_until.update(dict.fromkeys(range(column, column + cell.columns), index + cell.rows))
            column += cell.columns
        yield placed


def _filled(row: Placed) -> Placed:
    return {column: cell for column, cell in row.items() if cell.text}


def _is_bold(row: Placed) -> bool:
    return all(paragraph.is_bold for cell in row.values() for paragraph in cell.paragraphs)


def _looks_like_header(row: Placed, below: list[Placed]) -> bool:
    """For a table that marks no headings. A wrong heading misleads, so labels beside their values get none."""
    texts = [cell.text for cell in row.values()]
    if not below or any(text.endswith(":") for text in texts) or any(cell.is_layout for cell in row.values()):
        return False
    has_figures = any(is_value(text) for text in texts)
    if _is_bold(row) and not _is_bold(below[0]):
        return len(texts) > 2 or not has_figures
    columns = ([other[column].text for other in below if column in other] for column in row)
    is_grid = len(texts) > 2 and all(other.keys() <= row.keys() | {0} for other in below[:3])
    return is_grid and not has_figures and any(column and all(map(is_value, column)) for column in columns)


def _header_rows(rows: list[Placed]) -> set[int]:
    filled = [_filled(row) for row in rows]
    marked = {i for i, row in enumerate(filled) if row and all(cell.is_heading for cell in row.values())}
    wide = [i for i, row in enumerate(filled) if len(row) > 1]
    # A lone cell at the left is a title. A bold total at the foot heads nothing.
    marked = {i for i in marked if i in wide or (0 not in filled[i] and wide and i <= wide[0])}
    marked -= {i for i in marked if wide and i > wide[0] and i - 1 not in marked and _has_values(filled[i])}
    if marked or not wide or any(cell.is_heading for cell in filled[wide[0]].values()):
        return marked if set(wide) - marked else set()
    return {wide[0]} if _looks_like_header(filled[wide[0]], [filled[i] for i in wide[1:]]) else set()


def _has_values(row: Placed) -> bool:
    return any(is_value(cell.text) for cell in row.values())


def table(rows: Sequence[Sequence[Cell]]) -> Iterator[Item]:
    """A merged cell stands in its first column and row. A merged heading heads each of its columns."""
    placed = list(_placed(rows))
    width = max((column + 1 for row in placed for column in row), default=0)
    header = _header_rows(placed)
    headings: tuple[str, ...] = ()
    waiting: list[Item] = []
    for index, row in enumerate(placed):
        cells = row.values()
        is_alone = len(_filled(row)) < 2 and (not headings or len(row) == 1 == width)
        is_layout = any(c.is_layout and (not headings or Row in map(type, c.items)) for c in cells)
        if index not in header and (is_alone or is_layout):
            yield from (item for cell in cells for item in cell.items)
            continue
        waiting += [item for cell in cells for item in cell.items if _is_apart(item)]
        if index in header:
            texts = list(headings) if index - 1 in header else [""] * width
            for first, cell in row.items():
                for column in range(first, min(width, first + cell.columns)):
                    texts[column] = f"{texts[column]} {cell.text}".strip()
            headings = tuple(texts)
            if index + 1 in header:
                continue
            yield Row(headings, headings)
        else:
            yield Row(tuple(row[column].text if column in row else "" for column in range(width)), headings)
        yield from waiting
        waiting = []
    yield from waiting
