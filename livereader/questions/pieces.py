"""A page cut into the pieces that can be quoted: cells, lines of a label or a form, and runs of prose."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from statistics import median

from livereader.document import NOWHERE, Box, Line, Piece, Word
from livereader.language.paragraphs import rejoined
from livereader.language.profile import language
from livereader.language.spoken import DOUBT
from livereader.language.unclear_words import marked_words

_PROSE = 7  # words in a line, from which it is taken to run on into the next


def _letter_size(words: Sequence[Word]) -> float:
    """From the area that a letter takes, which holds whichever way the print runs."""
    return median(
        abs((w.box.right - w.box.left) * (w.box.bottom - w.box.top) / (len(w.text) or 1)) ** 0.5 for w in words
    )


def _cells(line: Line, page: int) -> Iterator[Piece]:
    code, cells = line.language or "en", line.cells
    headings = line.headings if len(line.headings) == len(cells) and not line.is_header else [""] * len(cells)
    for cell, heading in zip(cells, headings, strict=True):
        if cell:
            text, box = " ".join(marked_words(cell, language(code))), Box.around(word.box for word in cell)
            yield Piece(text, page, line.block, box, code, line.kind, heading, _letter_size(cell))


def _runs_on(piece: Piece, following: Piece) -> bool:
    if piece.is_cell or piece.block != following.block:
        return False
    return following.text.lstrip(DOUBT)[:1].islower() or piece.text.count(" ") >= _PROSE - 1


def _joined(piece: Piece, following: Piece) -> Piece:
    words, more = piece.text.split(), following.text.split()
    whole = rejoined(words[-1], more[0], language(piece.language).lexicon)
    text = " ".join([*words[:-1], whole, *more[1:]] if whole else words + more)
    return replace(piece, text=text, box=NOWHERE if piece.box == NOWHERE else Box.around((piece.box, following.box)))


def pieces_of(lines: Iterable[Line], page: int = 1) -> tuple[Piece, ...]:
    pieces: list[Piece] = []
    last_line: Piece | None = None
    for line in lines:
        for piece in _cells(line, page):
            if last_line and _runs_on(last_line, piece):
                pieces[-1] = _joined(pieces[-1], piece)
            else:
                pieces.append(piece)
            last_line = piece
    return tuple(pieces)
