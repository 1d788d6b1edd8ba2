"""The order of a page's blocks."""

import textwrap
from dataclasses import replace

import numpy as np
import pytest

from livereader.layout.page import laid_out
from livereader.layout.pieces import Piece
from tests.layout.typed import pieces_of, read
from tools.pages import prose


@pytest.mark.parametrize("seed", range(60))
def test_the_layout_never_loses_or_repeats_a_piece(seed):
    chance, pieces = np.random.default_rng(seed), []
    tilt, columns = chance.uniform(-0.1, 0.1), chance.integers(1, 5)
    for _ in range(chance.integers(1, 90)):
        is_stray = chance.random() < 0.25
        left = chance.uniform(0, 900) if is_stray else 240.0 * chance.integers(columns)
        xs = np.linspace(left, left + (chance.uniform(8, 500) if is_stray else 200), 5)
        y, height = (chance.uniform(0, 600), chance.uniform(6, 40)) if is_stray else (15.0 * chance.integers(40), 13)
        text = [None, "Total", "4.20", "15", "and so it runs on"][chance.integers(5)]
        pieces.append(Piece(xs, y + tilt * xs, float(height), text, is_picture=chance.random() < 0.03))
    ordered = [piece for row in laid_out(pieces) for piece in row.pieces]
    assert sorted(map(id, ordered)) == sorted(map(id, pieces))


def side_by_side(*columns, width=40):
    depth = max(map(len, columns))
    return "\n".join("".join(f"{(own + [''] * depth)[row]:{width}}" for own in columns) for row in range(depth))


@pytest.mark.parametrize("count", [2, 3, 5])
@pytest.mark.parametrize("is_read", [False, True])
def test_columns_whose_paragraphs_end_together_are_read_in_turn(count, is_read):
    columns = [
        [line for part in range(3) for line in [*textwrap.wrap(prose(3 * index + part, 4), 36)[:6], ""]]
        for index in range(count)
    ]
    pieces = pieces_of(side_by_side(*columns), blank_line=12)
    text_of = {replace(piece, text=piece.text if is_read else None): piece.text for piece in pieces}
    ordered = [text_of[piece] for row in laid_out(list(text_of)) for piece in row.pieces]
    assert ordered == [line for column in columns for line in column if line]


def test_a_chat_is_read_in_the_order_of_time():
    page = """
Are you coming to
lunch on Sunday?


                      Yes, what time
                      should I be there?


Come at noon. Can
you bring the dog?


                      No, he is at the
                      vet until Monday.
"""
    assert [text.split()[0] for text in read(page)] == ["Are", "Yes,", "Come", "No,"]


@pytest.mark.parametrize("is_open", [True, False])
def test_a_story_is_followed_past_a_box_only_while_its_sentence_is_open(is_open):
    line, ended = "the keeper went down to the old quay", "the keeper went down to the harbour."
    box = ["Tides are told", "at the office", "every morning."]
    left = [*[line] * 7, line if is_open else ended, "", "", "", "", *box]
    right = ["and there he waited for a ferry that"] * 15 + ["never came."]
    text = " ".join(read(side_by_side(left, right, width=39), blank_line=14))
    assert (text.index("never came") < text.index("Tides")) == is_open


def test_a_note_beside_the_text_is_read_before_the_foot_of_the_page():
    body = textwrap.wrap(prose(1, 14), 60)
    page = side_by_side(body, ["", "", "", "See the map", "of the bay"], width=66) + "\n\n\n\n" + " " * 28 + "54"
    assert " ".join(read(page)).endswith("See the map of the bay 54")
