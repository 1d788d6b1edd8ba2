"""The real models, on print that the first reading loses or makes up."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from livereader.document import UNCLEAR
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.view import View
from livereader.vision.recognition.best_regions import BestRegions
from livereader.vision.recognition.recogniser import LatinRecogniser
from livereader.vision.recognition.refinement import refine
from tests.helpers import lines_in, text_in
from tests.vision.recognition.test_line_reading import drawn


def bill_with_total(band, ink, label, left):
    bill, font = Image.new("RGB", (900, 500), (225, 225, 220)), ImageFont.truetype("DejaVuSans.ttf", 30)
    draw = ImageDraw.Draw(bill)
    for row, text in enumerate(("Garden hose   12.40", "Brass hooks   3.60", "Subtotal   16.00")):
        draw.text((300, 80 + 60 * row), text, "black", font)
    draw.rectangle((280, 290, 800, 350), band)
    draw.text((300, 302), "TOTAL", label, font)
    draw.text((left, 302), "$17.92", ink, font)
    grain = np.random.default_rng(0).normal(0, 3, (500, 900, 1))
    picture = cv2.GaussianBlur(np.array(bill)[:, :, ::-1].astype(np.float32), (0, 0), 1) + grain
    return picture.clip(0, 255).astype(np.uint8)


@pytest.mark.parametrize(
    ("band", "ink", "label", "left"),
    [
        ((90, 45, 45), (72, 38, 38), "white", 420),
        ((60, 60, 60), (50, 50, 50), "white", 600),
        ((240, 235, 170), (250, 246, 190), "black", 460),
    ],
    ids=["dark on red", "dark on dark", "light on light"],
)
def test_a_dim_total_beside_its_bright_label_is_read(ocr, band, ink, label, left):
    assert text_in(ocr, bill_with_total(band, ink, label, left)).endswith("TOTAL $17.92")


def test_a_dim_total_that_reads_badly_is_announced(ocr, monkeypatch):
    def decoded(self, scores):
        reading = real(self, scores)
        return replace(reading, confidences=reading.confidences.clip(max=0.65)) if "17" in reading.text else reading

    real = LatinRecogniser.decoded
    monkeypatch.setattr(LatinRecogniser, "decoded", decoded)
    lines = lines_in(ocr, bill_with_total((60, 60, 60), (50, 50, 50), "white", 600))
    assert lines[-1].text == f"TOTAL {UNCLEAR}"


class Unsure:
    """It gives these texts in turn, whatever the strip shows."""

    def __init__(self, real, texts):
        self._real, self._texts = real, iter(texts)

    def read(self, strip):
        text = next(self._texts, "")
        places, sure = np.linspace(0.15, 0.85, len(text)), np.full(len(text), 0.9)
        return replace(self._real.read(strip), text=text, places=places, confidences=sure, spaces=0 * sure)

    def read_each(self, samplers):
        return [self.read(sample()) for sample in samplers]


@pytest.mark.parametrize(
    ("readings", "legible"),
    [(["4.55", "1.55"], ["4.55"]), (["FREE", "TREE"], ["FREE"]), (["cjG", "Ø8", "W", "ET"], [])],
    ids=["an amount", "a word", "an icon"],
)
def test_a_scrap_stays_if_another_reading_is_like_it(ocr, readings, legible):
    best = BestRegions(Unsure(ocr.recogniser(), readings), ocr.language.lexicon, [])
    best.kept = [best.read(replace(drawn("4.55"), certainty=0.8))]
    refine(best)
    assert [region.text for region in best.kept if region.is_legible] == legible


def test_a_word_is_read_although_a_look_across_it_gave_one_clear_letter(ocr):
    unit, best = drawn("kg"), BestRegions(ocr.recogniser(), ocr.language.lexicon, [])
    view = View.of(unit.view.picture, 90, 1.0)
    xs, ys = view.in_view(np.full(2, unit.curve.xs.mean()), np.array([37.0, 89.0]))
    letter = Reading("y", np.array([0.5]), np.array([0.99]), np.zeros(1))
    best.kept = [Region(view, Curve(np.sort(xs), ys, np.full(2, unit.curve.width)), reading=letter)]
    best.offer([unit])
    assert [region.text.strip() for region in best.kept] == ["kg"]


def test_strips_that_are_read_at_once_keep_their_order(ocr):
    texts = ["Flour", "12.50", "Best before", "7", "Keep cool and dry"]
    readings = ocr.recogniser().read_each([drawn(text).raw_strip for text in texts])
    assert [reading.text.strip() for reading in readings] == texts


@pytest.mark.parametrize(("finder", "count"), [(Finder.FINE, 0), (Finder.COLOUR, 1)])
def test_the_fine_look_does_not_repeat_a_figure_but_a_column_may(ocr, finder, count):
    best = BestRegions(ocr.recogniser(), ocr.language.lexicon, [])
    time = best.read(drawn("12:11"))
    higher = replace(time.curve, ys=time.curve.ys - time.curve.height / 2)
    best.given, best.kept = [time], [replace(time, curve=higher, finder=finder)]
    assert len(best.distinct()) == count
