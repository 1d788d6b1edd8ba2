import numpy as np

from livereader.vision.detection.bridges import unbridged
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.view import View


def line(view, left, right, row):
    return Region(view, Curve(np.array([left, right], float), np.full(2, 50.0 + 22 * row), np.full(2, 20.0)))


def test_a_line_across_a_gutter_is_parted_and_a_heading_is_not():
    for is_blank, ends in ((True, [330, 620]), (False, [620])):
        pixels = np.tile(np.array([[0], [255]], np.uint8).repeat(3, axis=0), (50, 700))
        pixels[:, 322:338] |= 255 * is_blank
        view = View.of(pixels, 0, 1)
        columns = [line(view, left, left + 288, row) for left in (40, 332) for row in range(1, 5)]
        parts = unbridged(wide := line(view, 40, 620, 0), [wide, *columns])
        assert [round(part.curve.right, -1) for part in parts] == ends
