from collections import defaultdict
from itertools import groupby

import cv2
import numpy as np
import pytest

from tools.generator.browser import KINDS, Printer
from tools.generator.camera import Bend, photograph


@pytest.fixture(scope="module")
def printer():
    with Printer() as own:
        yield own


@pytest.mark.parametrize("kind", KINDS)
def test_the_truth_is_consistent_and_repeatable(printer, kind):
    pages = [printer.page(kind, seed) for seed in range(4)]
    assert printer.page(kind, 0) == pages[0] != pages[1]
    for page in pages:
        with_words = [block for block, _ in groupby(word.block for word in page.words)]
        assert with_words == [index for index, block in enumerate(page.blocks) if block.kind != "picture"]
        assert len(with_words) + len(page.pictures) == len(page.blocks)
        for word in page.words:
            assert word.text.isprintable() and word.text.split() == [word.text]
            assert 0 <= word.left < word.right <= page.width and 0 < word.baseline <= page.height
        rows = defaultdict(list)
        for index, block in enumerate(page.blocks):
            assert (block.row is not None) == (block.kind in ("cell", "column-heading"))
            rows[block.row].append(index)
        for cells in (cells for row, cells in rows.items() if row is not None):
            columns = [page.blocks[cell].column for cell in cells]
            assert cells == list(range(cells[0], cells[-1] + 1)) and columns == sorted(set(columns))
            assert len({page.blocks[cell].table for cell in cells}) == 1


@pytest.mark.parametrize("kind", ["book", "receipt"])
def test_the_words_are_where_the_ink_is(printer, kind):
    page, pixels = printer.picture(kind, 3)
    grey = cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY)
    ink = cv2.absdiff(grey, int(grey[0, 0])) > 80
    for word in (word for word in page.words if word.text.isalnum()):
        body = ink[round(word.baseline - 0.4 * word.size) : round(word.baseline), round(word.left) : round(word.right)]
        assert body.any(axis=1).mean() > 0.8, word


@pytest.mark.parametrize("seed", range(8))
def test_points_and_pixels_bend_alike(seed):
    bend, page = Bend.random(seed, 600, 800, 1), np.full((800, 600, 3), 255, np.uint8)
    spots = np.array([(60, 60), (540, 90), (300, 400), (80, 740)])
    for spot in spots:
        cv2.circle(page, spot.tolist(), 6, (0, 0, 0), -1)
    photo = photograph(page, bend, seed)[..., 1]
    for x, y in np.transpose(bend(*spots.T)):
        left, top = round(x) - 15, round(y) - 15
        ys, xs = np.nonzero(photo[top : top + 30, left : left + 30] < 70)
        assert np.hypot(left + xs.mean() + 0.5 - x, top + ys.mean() + 0.5 - y) < 1.5
