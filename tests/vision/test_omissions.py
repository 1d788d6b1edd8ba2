"""The real models, on print that must not go unsaid, or be said to be what it is not."""

import cv2
import numpy as np
import pytest

from livereader.document import BLANK, UNCLEAR
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.view import View
from livereader.vision.strips.patterns import is_pattern
from tests.helpers import lines_in, run, said, saved, text_in
from tools.pages import Sheet, prose

SANS = "DejaVuSans.ttf"


def test_two_doses_that_differ_in_one_word_are_both_said(ocr):
    sheet = Sheet(1000, 620, SANS, 38)
    sheet.text("SNIFFLEASE", 70, 50, size=90)
    sheet.text("Adults\nTake two spoonfuls every six hours", 70, 210)
    sheet.text("Children\nTake one spoonful every six hours", 70, 380)
    assert said(lines_in(ocr, sheet.pixels)).lower().count("every six hours") == 2


def test_the_date_and_the_amount_of_a_second_letter_are_said(tmp_path):
    for name, date, amount in (("a", "3 May 2031", "£12.00"), ("b", "4 May 2031", "£13.00")):
        sheet = Sheet(1100, 800, SANS, 24)
        sheet.text(date, 80, 50)
        sheet.text(prose(1, 6), 80, 180, 900)
        sheet.text(f"Amount due: {amount}", 80, 720)
        saved(tmp_path / f"{name}.png", sheet.pixels)
    spoken = run("text", "--spoken", tmp_path / "a.png", tmp_path / "b.png").stdout
    assert "fourth of May" in spoken and "thirteen pounds" in spoken


def test_a_cell_that_cannot_be_read_is_unclear_in_its_place(ocr):
    sheet = Sheet(900, 420, SANS, 28)
    for row, cells in enumerate(
        (("Bread", "2.40"), ("Green tea", "sold by weight"), ("Soap", "1.99"), ("Jam", "3.10"))
    ):
        sheet.text(cells[0], 80, 60 + 70 * row)
        sheet.text(cells[1], 560, 60 + 70 * row)
    pixels = sheet.pixels
    pixels[125:175, 550:790] = pixels[125:175, 789:549:-1]
    assert [line.text for line in lines_in(ocr, pixels)] == [
        "Bread 2.40",
        f"Green tea {UNCLEAR}",
        "Soap 1.99",
        "Jam 3.10",
    ]


def test_print_too_faint_to_read_on_a_dark_band_is_no_blank(ocr):
    sheet = Sheet(900, 300, SANS, 44)
    sheet.draw.rectangle((60, 92, 840, 158), fill=70)
    font = sheet.draw.getfont().font_variant(size=44)
    sheet.draw.text((90, 100), "TOTAL", fill=250, font=font)
    sheet.draw.text((250, 108), "$ 69.22", fill=56, font=font.font_variant(size=34))
    text = text_in(ocr, cv2.GaussianBlur(sheet.pixels, (0, 0), 1.6))
    assert text.startswith("TOTAL") and BLANK not in text


def row_of(pixels, left, right):
    return Region(View.of(pixels, 0, 1), Curve(np.array([left, right], float), np.full(2, 60.0), np.full(2, 50.0)))


@pytest.mark.parametrize("seed", range(5))
def test_a_spiral_is_known_by_its_ink_however_it_is_read(seed):
    spiral = np.full((120, 900), 240, np.uint8)
    for x in range(30, 900, 45):
        cv2.ellipse(spiral, (x, 60), (10, 22), 0, 0, 360, (30,), 5)
    noisy = (spiral + np.random.default_rng(seed).normal(0, 12, spiral.shape)).clip(0, 255).astype(np.uint8)
    assert is_pattern(row_of(noisy, 140 + 20 * seed, 410 + 60 * seed))


@pytest.mark.parametrize("number", ["000000", "0000000000", "00000001000000000", "1 000 000 000 000"])
def test_printed_noughts_are_no_spiral(number):
    sheet = Sheet(900, 120, SANS, 44)
    sheet.text(number, 200, 34)
    ink = np.flatnonzero(sheet.pixels.min(axis=0) < 128)
    assert not is_pattern(row_of(sheet.pixels, ink[0] - 4, ink[-1] + 4))


def test_a_very_tall_screenshot_is_read_at_full_size_and_in_order(ocr):
    sheet, rows = Sheet(480, 5600, SANS, 20), [f"Parcel {number} has left" for number in range(101, 119)]
    for row, text in enumerate(rows):
        sheet.text(text, 30 + 190 * (row % 2), 60 + 305 * row)
    lines = lines_in(ocr, sheet.pixels)
    assert [line.text for line in lines] == rows
    assert lines[-1].box.top == pytest.approx((60 + 305 * 17) / 5600, abs=0.003)
