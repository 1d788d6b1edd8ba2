"""What is given before the whole picture has been looked at, and that nothing is lost or doubled by it."""

import cv2
import numpy as np
import pytest

from livereader.document import Kind
from livereader.text_and_json import text_of
from livereader.vision.image.picture import Picture
from livereader.vision.page_analysis import PageAnalyser
from livereader.vision.strips.elements import regions_in_parts
from tests.helpers import card, lines_in, text_in
from tools.pages import Sheet, book_page, made_invoice, made_packet, photographed, prose


class WholeLookError(Exception):
    pass


def early_lines(ocr, monkeypatch, pixels):
    def stop(*_):
        raise WholeLookError

    texts = []
    with monkeypatch.context() as patch:
        patch.setattr(PageAnalyser, "findings", stop)
        with pytest.raises(WholeLookError):
            for batch in ocr.batches(Picture(pixels)):
                texts += [region.text for region in regions_in_parts(batch)]
    return texts


def test_a_short_heading_is_followed_by_enough_to_say_meanwhile(ocr, monkeypatch):
    paragraphs = [prose(seed, 5) for seed in range(4)]
    page = photographed(book_page(paragraphs, heading="Gravy"))
    early = " ".join(early_lines(ocr, monkeypatch, page))
    assert len(early) > 70 and f"Gravy {paragraphs[0]}".startswith(early)
    assert text_in(ocr, page) == " ".join(["Gravy", *paragraphs])


def test_the_text_under_a_picture_comes_early_and_the_picture_is_named_once(ocr, monkeypatch):
    sheet, text = Sheet(), prose(1, 24)
    sheet.draw.polygon([(250, 560), (450, 150), (620, 380), (760, 230), (950, 560)], fill=60)
    sheet.text(text, 120, 640, 960)
    assert text.startswith(early_lines(ocr, monkeypatch, sheet.pixels)[0])
    lines = lines_in(ocr, sheet.pixels)
    assert [line.kind for line in lines if not line.words] == [Kind.PICTURE] == [lines[0].kind]
    assert " ".join(line.text for line in lines[1:]) == text


def test_a_packet_gives_its_name_and_the_lines_below_it(ocr, monkeypatch):
    sheet = Sheet(900, 700, size=28)
    sheet.text("ZORVELIN\nSoothing Drops", 90, 100, size=70)
    sheet.text("Shake before use\nKeep below 25 degrees", 90, 480)
    assert early_lines(ocr, monkeypatch, sheet.pixels) == ["ZORVELIN", "Soothing Drops"]
    assert text_in(ocr, sheet.pixels) == "ZORVELIN Soothing Drops Shake before use Keep below 25 degrees"


@pytest.mark.parametrize(("draw", "first"), [(made_packet, "Cough Syrup"), (made_invoice, "Harbour Supplies")])
def test_the_first_line_of_a_packet_or_a_bill_comes_early_and_once(ocr, monkeypatch, draw, first):
    assert early_lines(ocr, monkeypatch, draw(1))[0] == first
    assert text_in(ocr, draw(1)).count(first) == 1


def test_large_print_is_not_parted_from_a_small_word_before_it(ocr):
    sheet = Sheet(900, 400)
    sheet.text("the", 80, 185, size=34)
    sheet.text("copy centre", 170, 140, size=90)
    assert text_in(ocr, sheet.pixels) == "the copy centre"


def test_small_print_on_a_speckled_floor_needs_no_look_at_the_whole_floor(ocr, monkeypatch):
    speckles = cv2.GaussianBlur(np.random.default_rng(0).normal(size=(2400, 2400)), (0, 0), 3)
    floor = (120 + 25 * speckles / speckles.std()).clip(0, 255).astype(np.uint8)
    bill = made_invoice(1)[80:-80, 80:-80]
    floor[700 : 700 + len(bill), 600 : 600 + bill.shape[1]] = bill
    areas, detect = [], ocr.detector.probabilities
    monkeypatch.setattr(ocr.detector, "probabilities", lambda p: areas.append(len(p) * p.shape[1]) or detect(p))
    assert early_lines(ocr, monkeypatch, floor)[0] == "Harbour Supplies"
    assert max(areas) < 1_000_000


def test_a_sentence_whose_first_line_came_early_stays_one_paragraph(ocr):
    assert [text_of(lines_in(ocr, card(prose(seed, 1)))) for seed in (9, 36)] == [prose(9, 1), prose(36, 1)]


def test_a_page_that_is_upside_down_gives_its_first_lines_early_too(ocr, monkeypatch):
    paragraphs = [prose(seed, 5) for seed in range(5)]
    page = np.ascontiguousarray(photographed(book_page(paragraphs))[::-1, ::-1])
    assert paragraphs[0].startswith(early_lines(ocr, monkeypatch, page)[0])
    assert text_in(ocr, page) == " ".join(paragraphs)


def test_a_heading_that_stands_apart_from_its_number_comes_early(ocr, monkeypatch):
    sheet = Sheet()
    sheet.text("4.1.2", 120, 100)
    sheet.text("Crossing the river", 260, 100)
    sheet.text(prose(1, 40), 120, 180, 960)
    assert " ".join(early_lines(ocr, monkeypatch, sheet.pixels)).startswith("4.1.2 Crossing the river")
