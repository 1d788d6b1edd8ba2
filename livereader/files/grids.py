"""A spreadsheet's cells, among which titles and tables stand wherever their writer put them."""

from collections.abc import Iterable, Iterator, Sequence

from livereader.files.flow import Item, Paragraph, Row
from livereader.language.values.classes import is_value

MOST_COLUMNS = 1000
_SAMPLE = 20  # rows below a row of headings that are looked at


def _is_header(row: Sequence[str], below: Sequence[Sequence[str]], usually_is: bool) -> bool:
    """Two columns of words may as well be labels beside their values. Years may head columns."""
    texts = [text for text in row if text]
    names = [text for text in texts if not (text.isdecimal() and 1900 < int(text[:9]) < 2100)]
    if len(texts) < 2 or not below or any(is_value(text) or text.endswith(":") for text in names):
        return False
    is_over_figures = all(is_value(other[-1]) for other in below if other[-1])
    return is_over_figures or (bool(names == texts) and (usually_is or len(texts) > 2))


def grid_items(rows: Iterable[Sequence[str]], has_header: bool = False) -> Iterator[Item]:
    """Empty rows and columns do not count, but after an empty row a table of figures may give way to another."""
    rows = [[text.strip() for text in row] for row in rows]
    used = sorted({column for row in rows for column, text in enumerate(row) if text})
    cells = [tuple(row[column] if column < len(row) else "" for column in used) for row in rows]
    headings: tuple[str, ...] = ()
    has_table = has_figures = False
    for index, row in enumerate(cells):
        count, is_apart = sum(map(bool, row)), bool(index) and not any(cells[index - 1])
        if count == 1 and (not headings or (is_apart and has_figures and not any(map(is_value, row)))):
            yield Paragraph("".join(row))
            has_table &= not headings
        elif count:
            if not has_table or (is_apart and has_figures):
                below = [other for other in cells[index + 1 : index + _SAMPLE] if sum(map(bool, other)) > 1]
                is_header = _is_header(row, below, has_header and not has_table)
                headings = row if is_header else headings * (has_table or bool(headings))
            has_table, has_figures = True, any(map(is_value, row)) and row != headings
            yield Row(row, headings)
