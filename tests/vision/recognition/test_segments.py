"""Segment displays, drawn here with plain bars and not by the tool that trained the networks."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.picture import Picture
from livereader.vision.image.view import View
from livereader.vision.recognition.best_regions import BestRegions
from livereader.vision.recognition.segment_merge import has_large_figures, merge_segments
from livereader.vision.recognition.segments import SegmentReader
from livereader.vision.second_look import SecondLook
from tests.helpers import text_in

BARS = {
    "a": (0.1, 0, 0.4, 0),
    "b": (0.5, 0.08, 0.5, 0.42),
    "c": (0.5, 0.58, 0.5, 0.92),
    "d": (0.1, 1, 0.4, 1),
    "e": (0, 0.58, 0, 0.92),
    "f": (0, 0.08, 0, 0.42),
    "g": (0.1, 0.5, 0.4, 0.5),
}
DIGITS = ("abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg")
FORMS = dict(zip("0123456789", DIGITS, strict=True)) | {"-": "g", "E": "adefg"}
DOTS = {".": (1,), ":": (0.3, 0.7)}
LCD = (150, 170, 160), (40, 45, 40)
DIM_LCD = (30, 36, 34), (16, 20, 20)
RED_LED = (15, 10, 25), (40, 40, 255)
BLUE_LED = (20, 10, 10), (255, 90, 30)


@pytest.fixture(scope="module")
def reader():
    return SegmentReader()


def panel(ground):
    picture = np.full((480, 720, 3), 215, np.uint8)
    return cv2.rectangle(picture, (15, 15), (705, 465), ground, -1)


def show(picture, text, left, top, height, ink, slant=0.0):
    def point(x, y):
        return round(left + (x + slant * (0.5 - y)) * height), round(top + y * height)

    for character in text:
        for y in DOTS.get(character, ()):
            cv2.circle(picture, point(-0.08, y), round(0.065 * height), ink, -1, cv2.LINE_AA)
        for x0, y0, x1, y1 in (BARS[name] for name in FORMS.get(character, "")):
            cv2.line(picture, point(x0, y0), point(x1, y1), ink, round(0.09 * height), cv2.LINE_AA)
        left += height * (0.15 if character in DOTS else 0.72)
    return picture


def photographed(picture, tilt=0):
    turn = cv2.getRotationMatrix2D((360, 240), tilt, 1)
    picture = cv2.warpAffine(picture, turn, (720, 480), borderMode=cv2.BORDER_REPLICATE)
    grain = np.random.default_rng(0).normal(0, 2, picture.shape)
    return np.clip(cv2.GaussianBlur(picture, (0, 0), 1) + grain, 0, 255).astype(np.uint8)


def sure_texts(values):
    assert not any(value.doubted for value in values)
    return [value.text for value in values]


@pytest.mark.parametrize(
    ("text", "height", "colours", "slant", "tilt"),
    [
        ("72.4", 250, LCD, 0, 0),
        ("-18.5", 90, RED_LED, 0.12, 0),
        ("10:39", 24, BLUE_LED, 0.1, 0),
        ("160.00", 80, DIM_LCD, 0.1, -4),
        ("36.7", 100, LCD, 0.1, 22),
    ],
)
def test_a_value_is_read_with_its_point_and_sign(reader, text, height, colours, slant, tilt):
    picture = show(panel(colours[0]), text, 90, 240 - height / 2, height, colours[1], slant)
    assert sure_texts(reader.values_in(photographed(picture, tilt))) == [text]


def test_each_number_of_a_meter_is_one_value_in_its_place(reader):
    picture = panel(LCD[0])
    places = {"135": (200, 40, 130), "78": (300, 210, 110), "64": (360, 360, 70)}
    for text, place in places.items():
        show(picture, text, *place, LCD[1])
    values = reader.values_in(photographed(picture))
    assert sure_texts(values) == list(places)
    assert values[1].corners == pytest.approx(np.array([(295, 205), (440, 205), (440, 325), (295, 325)]), abs=20)


def test_a_smaller_tenths_digit_belongs_to_its_number(reader):
    picture = show(show(panel(LCD[0]), "23.", 150, 150, 160, LCD[1]), "6", 405, 214, 96, LCD[1])
    assert sure_texts(reader.values_in(photographed(picture))) == ["23.6"]


@pytest.mark.parametrize("turns", [1, 2, 3])
def test_a_turned_display_is_read_the_right_way_up(reader, turns):
    picture = photographed(show(panel(LCD[0]), "30.2", 200, 180, 110, LCD[1], 0.1))
    assert [value.text for value in reader.values_in(np.rot90(picture, turns).copy())] == ["30.2"]


def test_a_sideways_number_that_reads_both_ways_is_doubted(reader):
    picture = photographed(show(panel(LCD[0]), "962", 200, 180, 110, LCD[1]))
    (value,) = reader.values_in(np.rot90(picture).copy())
    assert value.text in ("962", "296")
    assert value.doubted


def test_a_point_that_only_one_colour_shows_is_doubted(reader):
    picture = show(show(panel((150, 150, 150)), "72.4", 150, 170, 130, (150, 150, 0)), "72", 150, 170, 130, (0, 0, 0))
    (value,) = reader.values_in(photographed(show(picture, "4", 357, 170, 130, (0, 0, 0))))
    assert value.doubted


def test_an_error_code_is_no_number(reader):
    assert reader.values_in(photographed(show(panel(LCD[0]), "E-3", 200, 180, 110, LCD[1]))) == []


def test_ordinary_print_gives_nothing(reader):
    page = Image.new("RGB", (720, 480), "white")
    for top, size, text in ((10, 120, "250 mg"), (170, 60, "EXP 10/2028  11.50"), (300, 28, "HILL 0800 111 4567")):
        ImageDraw.Draw(page).text((30, top), text, "black", ImageFont.load_default(size))
    assert reader.values_in(photographed(np.array(page))) == []


@pytest.mark.parametrize("grain", [(4, 90), (60, 80), (1, 1)])
def test_a_texture_gives_nothing(reader, grain):
    texture = np.random.default_rng(0).integers(0, 256, (*grain, 3), np.uint8)
    assert reader.values_in(cv2.resize(texture, (720, 480), interpolation=cv2.INTER_CUBIC)) == []


def test_a_value_is_said_with_its_unit(ocr):
    picture = panel(LCD[0])
    show(picture, "72.4", 90, 130, 190, LCD[1])
    cv2.putText(picture, "kg", (550, 315), cv2.FONT_HERSHEY_DUPLEX, 2.2, LCD[1], 4, cv2.LINE_AA)
    assert text_in(ocr, picture) == "72.4 kg"


def test_a_display_is_sought_among_much_print(ocr):
    picture = np.full((1100, 720, 3), 215, np.uint8)
    picture[:260] = LCD[0]
    show(picture, "008765.4", 160, 100, 56, LCD[1], 0.1)
    for row in range(14):
        line = f"Class B {220 + row} V 50 Hz kWh meter no. {row}"
        cv2.putText(picture, line, (40 + row % 3 * 50, 330 + 55 * row), cv2.FONT_HERSHEY_DUPLEX, 0.8, (0, 0, 0), 1)
    best = BestRegions(ocr.recogniser(), ocr.language.lexicon, [])
    regions = SecondLook(Picture(picture), ocr.detector).all_regions([], best)
    assert has_large_figures(regions)
    assert not has_large_figures([region for region in regions if region.box[1] > 0.25])


def merged(ocr, shown, readings):
    """As if the reader of segments had given these readings, and doubted the first."""
    picture = photographed(show(panel(LCD[0]), shown, 150, 190, 100, LCD[1]))
    (value,) = ocr.segments.values_in(picture)
    best = BestRegions(ocr.recogniser(), ocr.language.lexicon, [])
    weak = replace(value, text=readings[0][0], confidence=0.3, doubted=True, readings=readings)
    merge_segments(best, [weak], picture)
    return [(region.text, region.is_disputed) for region in best.kept]


def test_the_general_recogniser_decides_a_value_that_segments_leave_open(ocr):
    assert merged(ocr, "93.06", (("43.06", 0.7), ("43.06", 0.6), ("93.06", 0.6))) == [("93.06", True)]


def test_a_weak_value_that_the_general_recogniser_does_not_share_is_left_out(ocr):
    assert merged(ocr, "93.06", (("451", 0.7), ("451", 0.6))) == []


def merged_with(ocr, value, unit, found=()):
    """The texts of a display, where the looks found nothing but these regions."""
    picture = Image.fromarray(show(panel(LCD[0]), value, 90, 130, 190, LCD[1]))
    ImageDraw.Draw(picture).text((550, 320), unit, LCD[1], ImageFont.truetype("DejaVuSans.ttf", 60), anchor="ls")
    picture = photographed(np.array(picture))
    best = BestRegions(ocr.recogniser(), ocr.language.lexicon, [])
    best.kept = [Region(View.of(picture, 0, 1.0), curve, reading=reading) for curve, reading in found]
    merge_segments(best, ocr.segments.values_in(picture), picture)
    return [region.text for region in best.kept if region.is_legible]


def test_a_segment_is_not_said_again_as_a_figure(ocr):
    segment = Curve(np.array([455.0, 515.0]), np.full(2, 280.0), np.full(2, 76.0))
    one = Reading("1", np.array([0.5]), np.array([0.99]), np.zeros(1))
    assert merged_with(ocr, "47.1", "", [(segment, one)]) == ["47.1"]


@pytest.mark.parametrize(("printed", "units"), [("kg", ["kg"]), ("lb", ["lb"]), ("ml", ["ml"]), ("⊂", []), ("xw", [])])
def test_a_unit_that_no_look_found_is_read_after_its_value(ocr, printed, units):
    assert merged_with(ocr, "72.4", printed) == ["72.4", *units]
