"""Pages that are typed with each character in its place, and go through the layout without a picture."""

import re

import numpy as np

from livereader.document import SKIPPED, Box, Kind, Word, blocks_of
from livereader.language.profile import language
from livereader.layout.gathering import Gatherer, evidence_of
from livereader.layout.page import laid_out
from livereader.layout.pieces import Piece
from livereader.layout.prominence import prominent_first, with_repeats_known


def pieces_of(page, bend=0.0, tilt=0.0, blank_line=9):
    """Two spaces part pieces. An empty line is a little over half a line's pitch."""
    pieces, y = [], 0.0
    for line in page.splitlines():
        y += 14 if line.strip() else blank_line
        for run in re.finditer(r"\S+( \S+)*", line):
            xs = np.linspace(6 * run.start() - 1.5, 6 * run.end() + 1.5, 2 + len(run[0]) // 4)
            points = (xs + 1j * (y + bend * np.sin(xs / 150))) * np.exp(1j * np.radians(tilt))
            pieces.append(Piece(points.real, points.imag, 12.0, run[0]))
    return pieces


def _words(piece):
    box = Box(piece.xs[0] / 600, (piece.ys[0] - 6) / 900, piece.xs[-1] / 600, (piece.ys[0] + 6) / 900)
    return [Word(text, box) for text in piece.text.split()]


def typed_lines(page, gatherer=None, is_packet=False, **shape):
    gatherer, rows = gatherer or Gatherer(language("en")), laid_out(pieces_of(page, **shape))
    lines = []
    for row in with_repeats_known(prominent_first(rows)) if is_packet else rows:
        cells = [[word for piece in column for word in _words(piece)] for column in row.columns]
        lines.append(gatherer.line(cells, row.placement, evidence_of(row.placement))[0])
    gatherer.turn_page()
    return [line for line in lines if line]


def shown(lines):
    """Each block's text, with bars between a row's cells, and a mark before a row of headings."""
    return [
        "#" * first.is_header + "|".join(" ".join(word.text for word in cell) for cell in first.cells)
        if (first := block.lines[0]).kind is Kind.TABLE_ROW
        else " ".join(line.text for line in block.lines)
        for block in blocks_of(lines)
    ]


def read(page, **shape):
    return shown(typed_lines(page, **shape))


def spoken_text(lines):
    return " ".join(line.text for line in lines if line.kind not in SKIPPED)
