"""The real models, on pages that are typeset and bent here."""

import cv2
import numpy as np
import pytest
from PIL import ImageFont

from livereader.document import BLANK, Kind
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import fitted
from tests.helpers import SERIF, card, errors, kinds_of, lines_in, text_in
from tools.pages import Sheet, book_page, photographed, prose

TEXT = [prose(seed, 3) for seed in range(3)]
PAGE = book_page(TEXT, font=SERIF)[:800]


def turned(pixels, degrees):
    pixels = np.pad(pixels, 300, mode="edge")
    matrix = cv2.getRotationMatrix2D((pixels.shape[1] / 2, len(pixels) / 2), degrees, 1)
    return cv2.warpAffine(pixels, matrix, pixels.shape[::-1], borderMode=cv2.BORDER_REPLICATE)


def photograph(height, width):
    """A boat under a sky."""
    scene = np.repeat(np.linspace(170, 60, height)[:, None], width, axis=1).astype(np.uint8)
    cv2.circle(scene, (width // 5, height // 4), height // 8, (215,), -1)
    cv2.fillPoly(
        scene, [(np.array([(3, 6), (8, 6), (7, 8), (4, 8), (5.5, 1)]) * (width / 10, height / 10)).astype(int)], (25,)
    )
    return scene


@pytest.mark.parametrize("degrees", [0, 35, 90, 180, 250])
def test_a_curved_page_reads_the_same_any_way_up(ocr, degrees):
    assert errors(text_in(ocr, turned(photographed(PAGE, curl=0.05), degrees)), " ".join(TEXT)) < 0.005


def test_words_keep_their_box_and_confidence(ocr):
    sheet = Sheet(1000, 400)
    sheet.text("Harbour lights burn", 100, 200)
    (line,) = lines_in(ocr, sheet.pixels)
    first = line.words[0]
    assert first.text == "Harbour" and first.confidence > 0.95
    assert first.box == pytest.approx((0.1, 0.5, 0.21, 0.59), abs=0.025)


def test_a_whole_page_from_a_cheap_webcam(ocr):
    paragraphs = [prose(seed, 5) for seed in range(5)]
    assert errors(text_in(ocr, fitted(photographed(book_page(paragraphs)), 720)), " ".join(paragraphs)) < 0.03


def test_a_spread_reads_left_page_then_right(ocr):
    right = [prose(seed, 3) for seed in range(5, 8)]
    spread = np.hstack([photographed(PAGE, tilt=3), photographed(book_page(right)[:800], tilt=-2)])
    assert errors(text_in(ocr, spread), " ".join(TEXT + right)) < 0.005


@pytest.mark.parametrize("count", [2, 3, 4])
def test_columns_under_one_heading(ocr, count):
    sheet, columns = Sheet(420 * count + 120, 900, size=24), [prose(seed, 5) for seed in range(count)]
    sheet.text("News from the harbour and the town", 80, 60, size=44)
    for index, text in enumerate(columns):
        sheet.text(text, 80 + 420 * index, 170, 370)
    assert errors(text_in(ocr, sheet.pixels), " ".join(["News from the harbour and the town", *columns])) < 0.005


def test_the_opening_comes_early_and_no_line_is_lost_or_doubled(ocr):
    paragraphs = [prose(seed, 5) for seed in range(5)]
    page = photographed(book_page(paragraphs))
    assert next(len(batch) for batch in ocr.batches(Picture(page))) == 1
    assert text_in(ocr, page) == " ".join(paragraphs)


def test_the_opening_is_not_taken_from_the_right_column_when_the_left_starts_lower(ocr):
    sheet, left, right = Sheet(1500, 1500), prose(1, 7), prose(2, 15)
    sheet.text(left, 80, 800, 600)
    sheet.text(right, 800, 80, 600)
    assert text_in(ocr, sheet.pixels) == f"{left} {right}"


def test_wide_gaps_on_a_tilted_page_keep_their_order(ocr):
    sheet, rows = Sheet(1300, 700), [prose(seed, 1).split()[:6] for seed in range(7)]
    for row, words in enumerate(rows):
        x = 80.0
        for index, word in enumerate(words):
            sheet.text(word, x, 90 + 60 * row)
            x += 16 * len(word) + 45 + 17 * ((row + index) % 3)
    assert text_in(ocr, turned(sheet.pixels, 7)).split() == [word for words in rows for word in words]


def test_a_receipt_goes_row_by_row(ocr):
    sheet, items = (
        Sheet(800, 600),
        {"Bread": "2.40", "Green tea": "3.15", "Soap": "1.99", "Apples": "4.05", "Total": "11.59"},
    )
    for row, (item, price) in enumerate(items.items()):
        sheet.text(item, 80, 80 + 60 * row)
        sheet.text(price, 600, 80 + 60 * row)
    lines = lines_in(ocr, sheet.pixels)
    assert [line.text for line in lines] == [f"{item} {price}" for item, price in items.items()]
    assert set(kinds_of(lines)) == {Kind.TABLE_ROW}


def test_blocks_have_their_kinds(ocr):
    sheet = Sheet(1200, 1900, SERIF, 28)
    sheet.text("HARBOUR TALES", 120, 70, size=24)
    sheet.text("42", 1040, 70, size=24)
    y = sheet.text(prose(1, 5), 120, sheet.text("The Crossing", 120, 170, size=50) + 30, 960)
    y = sheet.text("1. Check the ropes before leaving.\n2. Count every passenger twice.", 120, y + 40)
    y = sheet.text("E = mc + 2", 500, y + 50)
    sheet.text("Figure 3. The ferry at dawn.", 300, y + 400, size=23)
    y = sheet.text(prose(2, 5), 120, y + 500, 960)
    sheet.text("1 The timetable was first printed in the spring of that year.", 120, y + 70, size=21)
    pixels = sheet.pixels
    top = int(y) - 500 - 4 * 41 + 20
    pixels[top : top + 300, 300:900] = photograph(300, 600)
    assert [kind.value for kind in kinds_of(lines_in(ocr, pixels))] == [
        *("running-header", "heading", "paragraph", "list-item", "list-item", "equation"),
        *("picture", "caption", "paragraph", "footnote"),
    ]


def test_a_margin_note_is_a_block_of_its_own(ocr):
    sheet, body = Sheet(1400, 800), prose(3, 9)
    sheet.text(body, 80, 80, 900)
    sheet.text("See the map of the bay", 1100, 220, 170, size=24)
    assert text_in(ocr, sheet.pixels) == body + " See the map of the bay"


def test_an_answer_line_is_a_blank(ocr):
    sheet = Sheet(1000, 400)
    sheet.text("Write your name here", 80, 100)
    sheet.draw.line((400, 130, 800, 130), 20, 2)
    assert text_in(ocr, sheet.pixels) == f"Write your name here {BLANK}"


def test_the_edge_of_a_tight_picture_is_no_blank(ocr):
    sheet = Sheet(1000, 400)
    sheet.text("we are facing the harbour", 80, 100)
    ink = np.flatnonzero(sheet.pixels.min(axis=0) < 128)
    assert text_in(ocr, sheet.pixels[90:150, 60 : ink[-1]]) == "we are facing the harbour"


def test_a_neighbouring_page_show_through_and_a_spiral_stay_out(ocr):
    other = book_page([prose(9, 14)])[:800]
    page = np.minimum(PAGE, 255 - (255 - other[:, ::-1]) // 9)
    for y in range(40, 800, 45):
        cv2.ellipse(page, (40, y), (26, 10), 0, 0, 360, (30,), 5)
    assert text_in(ocr, np.hstack([other[:, -330:], page])) == " ".join(TEXT)


def test_text_that_runs_off_the_edge_is_told(ocr):
    assert Kind.CUT_OFF in kinds_of(lines_in(ocr, PAGE[:, :900]))
    assert Kind.CUT_OFF not in kinds_of(lines_in(ocr, PAGE))


def test_a_line_that_cannot_be_read_is_told_and_not_guessed(ocr):
    page = card(prose(4, 7), 600)
    page[196:244] = page[196:244][::-1]
    lines = lines_in(ocr, page)
    assert Kind.UNREADABLE in kinds_of(lines)
    assert {word.text for line in lines for word in line.words} <= set(prose(4, 7).split())


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_white_print_on_black_and_a_page_without_any(ocr):
    assert text_in(ocr, 255 - card(TEXT[0])) == TEXT[0]
    assert text_in(ocr, photograph(600, 800)) == ""


@pytest.mark.parametrize("note", ["Back at six, feed the cat", "PLEASE RING THE BELL"])
def test_handwriting_on_lined_paper(ocr, note):
    paper, chance = np.full((420, 1500), 240, np.uint8), np.random.default_rng(1)
    for y in range(30, 420, 90):
        cv2.line(paper, (0, y), (1500, y), (170,), 2)
    ink = Sheet(1500, 420, "DejaVuSans.ttf", 64)
    ink.text(note, 90, 148)
    wobble = [
        cv2.resize(chance.normal(0, 2.2, (12, 45)).astype(np.float32), (1500, 420), interpolation=2) for _ in "xy"
    ]
    ys, xs = np.mgrid[:420, :1500].astype(np.float32)
    hand = cv2.remap(
        cv2.dilate(ink.pixels, np.ones((3, 3))),
        xs + 0.2 * (ys - 200) + wobble[0],
        ys + wobble[1],
        1,
        borderValue=(255,),
    )
    assert text_in(ocr, np.minimum(paper, hand)) == note


def test_small_print_on_a_large_page_loses_no_line_between_the_bands_of_the_detector(ocr):
    sheet, rows = Sheet(2400, 3000, size=18), [prose(seed, 1) for seed in range(108)]
    sheet.text("\n".join(rows), 80, 80)
    assert errors(text_in(ocr, sheet.pixels), " ".join(rows)) < 0.002


def test_a_faint_caption_on_a_dark_bar_is_read_whole(ocr):
    sheet, caption = Sheet(1200, 900), "Table 4.3: ferries and their keepers"
    y = sheet.text(prose(1, 8), 120, 80, 960)
    sheet.draw.rectangle((120, y + 30, 1080, y + 72), fill=80)
    sheet.draw.text((130, y + 38), caption, fill=130, font=ImageFont.load_default(26))
    sheet.text(prose(2, 6), 120, y + 110, 960)
    assert text_in(ocr, photographed(sheet.pixels, 0.0)) == f"{prose(1, 8)} {caption} {prose(2, 6)}"
