"""Going over the text word by word, or over a table cell by cell. A step gives what to say, and its spot."""

from typing import NamedTuple

from livereader.language.profile import Language
from livereader.language.spoken import DOUBT
from livereader.messages import Row
from livereader.reading.book import PARAGRAPH, SENTENCE, Book, Missing

WORD_COMMANDS = ("first-word", "next-word", "previous-word")
CELL_COMMANDS = ("first-cell", "next-cell", "previous-cell", "cell-below", "cell-above")


class Spot(NamedTuple):
    phrase: int  # its index; for a cell, of its row's first
    offset: int  # the word in that phrase, or the column
    is_cell: bool


class Step(NamedTuple):
    spot: Spot
    said: str
    item: str  # the word or the cell alone, which can be spelled


def _word(book: Book, index: int, offset: int) -> Step:
    word = book[index].text.split()[offset]
    return Step(Spot(index, offset % len(book[index].text.split()), False), word.rstrip(",;:") or word, word)


def word_step(name: str, book: Book, current: int, spot: Spot | None) -> Step | str:
    """Or the prompt that tells why there is none. Review begins at the phrase being heard."""
    if name == "first-word" or not spot or spot.is_cell:
        return _word(book, book.start(SENTENCE, current) if name == "first-word" else current, 0)
    offset = spot.offset + (1 if name == "next-word" else -1)
    if 0 <= offset < len(book[spot.phrase].text.split()):
        return _word(book, spot.phrase, offset)
    other = book.before(spot.phrase) if offset < 0 else book.reached(spot.phrase + 1, book[spot.phrase].place.page)
    if isinstance(other, int):
        return _word(book, other, min(0, offset))
    return "not_read_yet" if isinstance(other, Missing) else "first_sentence" if offset < 0 else "last_sentence"


def _cell(index: int, row: Row, column: int, heading: str, tongue: Language) -> Step:
    text = row.cells[column]
    heading = heading * (heading != text.replace(DOUBT, "") and not row.is_header)
    return Step(Spot(index, column, True), ", ".join(filter(None, (heading, text or tongue.prompt("blank")))), text)


def cell_step(name: str, book: Book, current: int, spot: Spot | None, tongue: Language) -> Step | str:
    """A cell is said after the heading that has changed: its column's, or its row's first cell."""
    if not (row := book[current].row):
        return "no_table_here"
    index, column = book.start(PARAGRAPH, current), spot.offset if spot and spot.is_cell else None
    if name in ("cell-below", "cell-above"):
        is_down = name == "cell-below"
        goal = (book.following if is_down else book.preceding)(PARAGRAPH, index)
        other = book[goal].row if isinstance(goal, int) else None
        if not (isinstance(goal, int) and other and (other.goes_on_from(row) if is_down else row.goes_on_from(other))):
            return "not_read_yet" if isinstance(goal, Missing) else "last_row" if is_down else "first_row"
        column = min(column or 0, len(other.cells) - 1)
        return _cell(goal, other, column, other.cells[0] * bool(column), tongue)
    column = 0 if name == "first-cell" or column is None else column + (1 if name == "next-cell" else -1)
    if not 0 <= column < len(row.cells):
        return "first_column" if column < 0 else "last_column"
    return _cell(index, row, column, "".join(row.headings[column : column + 1]), tongue)
