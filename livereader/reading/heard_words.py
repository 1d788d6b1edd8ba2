"""The words of a line as the listener is to hear them: with their doubts, and each cell after its heading."""

from livereader.document import BLANK, UNCLEAR, Box, Kind, Line
from livereader.language.profile import Language
from livereader.language.unclear_words import marked_words
from livereader.language.values.classes import is_value
from livereader.messages import Row

_DOUBTED_PLATE = 0.7  # confidence


def heard_words(line: Line, tongue: Language) -> list[str]:
    """Stored places count these words, so their number must stay the same for a line that a release could store."""
    if line.kind is Kind.PLATE:  # a doubtful plate is still worth hearing, and its doubt too
        return [line.text] + [UNCLEAR] * (line.words[0].confidence < _DOUBTED_PLATE)
    heard: list[str] = []
    headings = () if line.is_header else line.headings
    for column, cell in enumerate(line.cells):
        if not cell:
            continue
        names_row = not heard and (column == 0 or not is_value(" ".join(word.text for word in cell)))
        if heard and (
            heard[-1][-1].isalnum() or heard[-1] == BLANK or (line.cell_sizes and heard[-1][-1] not in ".,:;")
        ):
            heard[-1] += ","
        if headings and not names_row:
            heard += headings[column].split()
        marked = marked_words(cell, tongue)
        heard += marked[1:] if heard[-1:] == marked[:1] == [UNCLEAR] else marked
    return heard


def row_of(line: Line, tongue: Language) -> Row | None:
    if line.kind is not Kind.TABLE_ROW:
        return None
    cells = tuple(" ".join(marked_words(cell, tongue)) for cell in line.cells)
    return Row(cells, line.headings, line.is_header, tongue.code)


_WIDESPREAD = 0.6  # of the picture's height


def whereabouts(box: Box) -> str:
    """The name of the prompt for a part of the picture."""
    if box.bottom - box.top > _WIDESPREAD:
        return "in_several_places"
    row, column = (min(2, int(1.5 * (start + end))) for start, end in ((box.top, box.bottom), (box.left, box.right)))
    return ("top", "middle", "bottom")[row] + ("_left", "", "_right")[column] + "_of_picture"
