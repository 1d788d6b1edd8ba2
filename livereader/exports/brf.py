"""A book as a braille-ready file: 40 cells by 25 lines, with headings and the printed page numbers."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from livereader.document import SKIPPED, UNCLEAR, Kind, Line, printed_numbers
from livereader.exports.liblouis import Liblouis
from livereader.exports.passages import Table, passages_of
from livereader.language.profile import language
from livereader.text_and_json import language_of

_CELLS, _LINES = 40, 25
_MARGIN = 3  # cells on each side of a heading
_REMARKS = {Kind.PICTURE: "picture", Kind.UNREADABLE: "unreadable", Kind.CUT_OFF: "cut_off"}


def _wrapped(cells: str, first: int, later: int, width: int = _CELLS) -> list[str]:
    indents = {"initial_indent": " " * first, "subsequent_indent": " " * later}
    return textwrap.wrap(cells, width, break_on_hyphens=False, **indents)  # type: ignore[arg-type]


def _rows(table: Table) -> Iterator[str]:
    """A line of 40 cells holds no columns, so each value follows its heading."""
    headings = table.rows[0] if table.is_headed and len(table.rows) > 1 else [""] * len(table.rows[0])
    for row in table.rows[any(headings) :]:
        pairs = zip(headings, row, strict=True)
        yield "; ".join(f"{heading}: {cell or '-'}" if heading else cell for heading, cell in pairs if heading or cell)


def _blocks(lines: Sequence[Line], louis: Liblouis) -> Iterator[tuple[list[str], bool]]:
    """The braille lines of each, and whether it must not end a page."""
    prompt = language(language_of(lines)).interface.prompt

    def cells(text: str) -> str:
        return louis.braille(text.replace(UNCLEAR, f"[{prompt('unclear')}]"))

    if numbers := printed_numbers(lines):
        yield [cells("-".join(map(str, numbers))).rjust(_CELLS, "-")], True
    for passage in passages_of(lines):
        if isinstance(passage, Table):
            yield from ((_wrapped(cells(row), 0, 2), False) for row in _rows(passage))
        elif passage.kind is Kind.HEADING:
            centred = _wrapped(cells(passage.text), 0, 0, _CELLS - 2 * _MARGIN)
            yield ["", *(line.center(_CELLS).rstrip() for line in centred), ""], True
        elif passage.kind not in SKIPPED:
            text = f"[{prompt(_REMARKS[passage.kind])}]" if passage.kind in _REMARKS else passage.text
            yield _wrapped(cells(text), *((0, 2) if passage.kind is Kind.LIST_ITEM else (2, 0))), False


def _pages(blocks: Iterable[tuple[list[str], bool]]) -> Iterator[list[str]]:
    """Each leaves its last line for its number."""
    page: list[str] = []
    for lines, stays_with_next in blocks:
        if stays_with_next and page and len(page) + len(lines) >= _LINES - 1:
            yield page
            page = []
        for line in lines:
            page += [line] * bool(line or (page and page[-1]))
            if len(page) == _LINES - 1:
                yield page
                page = []
    yield from filter(None, [page])


def write_brf(path: Path, louis: Liblouis, pages: Iterable[Sequence[Line]]) -> None:
    with path.open("w", encoding="ascii", errors="replace", newline="\r\n") as file:
        for number, page in enumerate(_pages(block for lines in pages for block in _blocks(lines, louis)), 1):
            blank = [""] * (_LINES - 1 - len(page))
            file.write("\n".join([*page, *blank, louis.braille(str(number)).rjust(_CELLS)]) + "\n\f")
