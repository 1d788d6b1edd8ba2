"""What stands at the edges of a page: its number, and the ends of a facing page's lines."""

import numpy as np

from livereader.layout.page import laid_out
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.view import View
from livereader.vision.strips.arranging import pieces_in
from livereader.vision.strips.edges import sliver
from livereader.vision.strips.findings import Surface

VIEW = View.of(np.zeros((1400, 1000), np.uint8), 0, 1)


def line(left, right, y):
    return Region(VIEW, Curve(np.array([left, right], float), np.full(2, float(y)), np.full(2, 20.0)))


def test_a_page_number_that_a_curl_has_lifted_stays_in_its_header():
    regions = [line(100, 400, 60), line(850, 880, 38), *(line(100, 880, y) for y in range(120, 700, 25))]
    title, folio, *body = pieces = pieces_in(regions, Surface.PROSE)[0]
    assert [row.pieces for row in laid_out(pieces)] == [[title, folio], *([piece] for piece in body)]


def test_one_fragment_does_not_make_a_facing_page_of_a_column_far_below_it():
    fragment = line(0, 250, 60)
    captions = [line(60, 240, y) for y in range(700, 800, 25)]
    body = [line(320, 900, y) for y in range(100, 1200, 25)]
    assert sliver([fragment, *captions, *body], VIEW, "left") == ([fragment], False)
