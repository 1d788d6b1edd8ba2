"""The real models, on packets, labels and bills that are drawn here."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from livereader.document import Kind, Line, Word, blocks_of
from livereader.text_and_json import text_of, with_doubts
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import fitted
from livereader.vision.image.slant import slant_of
from tests.helpers import SERIF, card, kinds_of, lines_in, said, text_in
from tools.pages import Sheet, book_page, photographed, prose

SANS = "DejaVuSans.ttf"


def packet(*printed, size=(640, 420), paper="white", ink="black"):
    """Each item is a text, its x and y, its size, and perhaps the degrees by which it is turned."""
    image = Image.new("RGB", size, paper)
    for text, x, y, height, *turn in printed:
        font = ImageFont.truetype(SANS, height)
        mask = Image.new("L", (int(font.getlength(text)) + 4, int(1.3 * height)))
        ImageDraw.Draw(mask).text((0, 0), text, 255, font)
        image.paste(ink, (x, y), mask.rotate(turn[0], Image.BICUBIC, True) if turn else mask)
    return np.array(image)[:, :, ::-1]


def test_red_on_green_that_has_no_contrast_in_grey(ocr):
    picture = packet(("Best before 14/03/27", 60, 170, 44), paper=(0, 150, 60), ink=(238, 29, 60))
    assert np.ptp(cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY)) < 4
    assert text_in(ocr, picture) == "Best before 14/03/27"


def test_print_in_several_directions_and_the_largest_first(ocr):
    small = [
        ("Keep in a cool place", 110, 40, 22),
        ("EXP 09/2028", 30, 110, 26, 90),
        ("Shake before use", 200, 350, 24, 180),
    ]
    text = text_in(ocr, packet(*small, ("Cough Syrup", 130, 170, 64)))
    assert text.startswith("Cough Syrup") and all(words in text for words, *_ in small)


def test_a_brand_stays_before_its_title(ocr):
    picture = packet(("Velora", 60, 60, 30), ("Hair Colour", 60, 170, 70), ("Covers all grey", 60, 320, 26))
    assert text_in(ocr, picture) == "Velora Hair Colour Covers all grey"


@pytest.mark.parametrize("lean", [-0.75, 0.0, 0.6])
def test_letters_that_lean_as_round_a_tin_are_set_upright(ocr, lean):
    upright = packet(("765 Mill Lane 41.17", 110, 30, 40), size=(640, 110))
    leaning = cv2.warpAffine(upright, np.array([[1, -lean, 55 * lean], [0, 1, 0]]), (640, 110), borderValue=(255,) * 3)
    assert slant_of(cv2.resize(leaning[:, :, 0], None, fx=0.9, fy=0.9)[24:72]) == pytest.approx(lean, abs=0.1)
    assert text_in(ocr, leaning) == "765 Mill Lane 41.17"


def test_a_blister_strip_is_said_once_but_another_figure_is_no_repeat(ocr):
    rows = [(f"Paracetamol {dose} mg", 120, 30 + 90 * row, 30) for row, dose in enumerate((500, 500, 500, 250))]
    assert text_in(ocr, packet(*rows)) == "Paracetamol 500 mg Paracetamol 250 mg"


def stamped(*texts, step=5):
    """As an ink jet prints on a lid: each letter of a pixel font as separate dots."""
    small = Image.new("1", (110, 9 * len(texts) + 12))
    for row, text in enumerate(texts):
        ImageDraw.Draw(small).text((8, 4 + 9 * row), text, 1, ImageFont.load_default_imagefont())
    picture = np.full((small.height * step + 100, small.width * step, 3), (60, 140, 200), np.uint8)
    for y, x in np.argwhere(np.array(small)):
        cv2.circle(picture, (int(x * step), int(y * step) + 50), 2, (30, 30, 50), -1, cv2.LINE_AA)
    return picture


def test_a_dot_matrix_date(ocr):
    assert text_in(ocr, stamped("USE BY", "21/04/26")) == "USE BY 21/04/26"


def test_widely_spaced_letters(ocr):
    letters = [(letter, 60 + 75 * i, 170, 56) for i, letter in enumerate("HARBOUR")]
    assert text_in(ocr, packet(*letters)).replace(" ", "") == "HARBOUR"


@pytest.mark.parametrize("grain", [(40, 1), (1.5, 1.5), (6, 6)], ids=["wood", "cloth", "gravel"])
def test_nothing_is_invented_from_a_texture(ocr, grain):
    noise = cv2.GaussianBlur(np.random.default_rng(1).normal(size=(360, 480)), (0, 0), grain[0], sigmaY=grain[1])
    picture = (130 + 35 * noise / noise.std())[:, :, None] * (0.5, 0.75, 1)
    assert lines_in(ocr, picture.clip(0, 255).astype(np.uint8)) == []


def test_print_that_cannot_be_read_is_announced_with_its_place(ocr):
    picture = packet(("Garden Peas", 40, 40, 60), ("contains celery and mustard", 340, 360, 19)).copy()
    picture[340:, 320:] = picture[340:, :319:-1]  # as if seen through the packet
    assert said(lines_in(ocr, picture)) == "Garden Peas Some print at the bottom right cannot be read."


def test_a_code_beside_prose_is_read_after_it(ocr):
    text = [prose(seed, 3) for seed in range(3)]
    page = book_page(text, font=SERIF)[:800].copy()
    page[200:600, 20:80] = packet(("REF 20931-77", 10, 40, 30, 90), size=(60, 400))[:, :, 0]
    lines = lines_in(ocr, page)
    assert [line.text for line in lines if line.kind is Kind.OTHER_PRINT] == ["REF 20931-77"]
    assert f"{text[-1].split()[-1]} Also printed: " in said(lines)


def test_a_plain_page_gets_no_second_look(ocr, monkeypatch):
    looks, detect = [], ocr.detector.probabilities
    monkeypatch.setattr(ocr.detector, "probabilities", lambda pixels: looks.append(pixels.ndim) or detect(pixels))
    ocr.segment(Picture(book_page([prose(seed, 3) for seed in range(3)], font=SERIF)[:800]))
    assert looks == [2]


ITEMS = [
    ("Garden hose", "2", "12.40", ""),
    ("Refund for a kettle", "1", "", "19.99"),
    ("Brass hooks", "12", "3.60", ""),
]


def test_a_curled_bill_keeps_each_sum_with_its_item_and_its_heading(ocr):
    sheet = Sheet(1100, 760, SANS, 22)
    sheet.text("Bill to\nAda Stone\n12 Mill Lane\nLeeds 40213", 70, 60)
    sheet.text("Ship to\nBen Reed\n7 Quay Road\nDover 90110", 600, 60)
    for row, cells in enumerate([("Item", "Quantity", "Paid out", "Paid in"), *ITEMS]):
        for x, cell in zip((70, 520, 740, 960), cells, strict=True):
            sheet.text(cell, x, 300 + 55 * row)
    sheet.text("Total due", 740, 640)
    sheet.text("16.00", 960, 640)
    lines = lines_in(ocr, photographed(sheet.pixels, curl=0.05, tilt=8))
    rows = [
        tuple(" ".join(w.text for w in cell) for cell in line.cells) for line in lines if line.kind is Kind.TABLE_ROW
    ]
    rows = [row for row in rows if row[0] not in ("Bill to", "Ship to")]
    assert rows == [("Item", "Quantity", "Paid out", "Paid in"), *ITEMS, ("Total due", "16.00")]
    assert " ".join(line.text for line in lines).startswith(
        "Bill to Ada Stone 12 Mill Lane Leeds 40213 Ship to Ben Reed"
    )
    assert "Refund for a kettle, Quantity one, Paid in nineteen" in said(lines)
    assert not any(word.doubted for line in lines for word in line.words)
    assert Kind.UNREADABLE not in kinds_of(lines)


def test_small_serif_letters_that_run_together_are_no_tick_boxes(ocr):
    text = "and did define good and devoid dome on more"
    assert text_in(ocr, cv2.GaussianBlur(fitted(card(text, 200, SERIF), 420), (0, 0), 0.6)) == text


def test_tick_boxes_are_told_apart(ocr):
    sheet = Sheet(800, 300, SANS, 26)
    for y, label, is_ticked in ((60, "Fasting needed", True), (160, "Bring a driver", False)):
        sheet.draw.rectangle((60, y + 3, 86, y + 29), outline=20, width=2)
        sheet.draw.line([(65, y + 15), (72, y + 24), (90, y - 2)] * is_ticked, fill=20, width=3)
        sheet.text(label, 102, y)
    assert [block.lines[0].text for block in blocks_of(lines_in(ocr, sheet.pixels))] == [
        "☒ Fasting needed",
        "☐ Bring a driver",
    ]


def test_a_grey_square_bullet_is_no_ticked_box(ocr):
    sheet = Sheet(800, 200, SANS, 26)
    sheet.draw.rectangle((60, 63, 84, 87), outline=90, fill=170, width=3)
    sheet.draw.line([(66, 75), (78, 75)], fill=100, width=4)
    sheet.text("Bring a driver", 102, 60)
    assert text_in(ocr, sheet.pixels) == "Bring a driver"


def test_a_doubted_number_is_marked_in_print_only_when_that_is_asked_for():
    line = Line((Word("Take"), Word("4.50", doubted=True), Word("ml")), 1)
    assert text_of([line]) == "Take 4.50 ml" and text_of(with_doubts([line])) == "Take [possibly] 4.50 ml"
