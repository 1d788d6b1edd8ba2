"""What stands at the edges of a page: its number, and the ends of a facing page's lines."""

import numpy as np

from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.rows import rows_of, with_header_joined
from livereader.vision.image.view import View
from livereader.vision.layout.edges import sliver


def line(left, right, y):
    return Curve(np.array([left, right], float), np.full(2, float(y)), np.full(2, 20.0))


def test_a_page_number_that_a_curl_has_lifted_stays_in_its_header():
    title, folio, body = line(100, 400, 60), line(850, 880, 38), [line(100, 880, y) for y in (120, 145, 170)]
    rows = rows_of([title, folio, *body])
    assert len(rows) == 5
    assert [row.pieces for row in with_header_joined(rows)] == [[title, folio], *([piece] for piece in body)]


def test_one_stump_does_not_make_a_facing_page_of_a_column_far_below_it():
    view, stump = View.of(np.zeros((1400, 1000), np.uint8), 0, 1), line(0, 250, 60)
    captions = [line(60, 240, y) for y in range(700, 800, 25)]
    body = [line(320, 900, y) for y in range(100, 1200, 25)]
    assert sliver(view, [stump, *captions, *body], "left") == ([stump], False)
