"""Real readings of drawn numbers, with the recogniser's known faults put into them."""

from dataclasses import replace

import numpy as np
import pytest

from livereader.language.profile import language
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.view import View
from livereader.vision.recognition.line_reading import LineReader
from livereader.vision.recognition.number_shapes import Company, likelier
from livereader.vision.recognition.vote import Vote
from livereader.vision.recognition.word_gaps import Span
from tools.pages import Sheet


def drawn(*parts):
    """Each part is a text, or a text with its size and how far it is lowered."""
    sheet, x = Sheet(500, 140, "DejaVuSans.ttf", 40), 60
    for text, size, drop in (part if isinstance(part, tuple) else (part, 40, 0) for part in parts):
        sheet.text(text, x, 40 + drop, size=size)
        x = np.flatnonzero((sheet.pixels < 128).any(axis=0))[-1] + 3
    return Region(View.of(sheet.pixels, 0, 1.0), Curve(np.array([50.0, x + 10]), np.full(2, 63.0), np.full(2, 52.0)))


class Faulty:
    """It changes one character of some of its readings, or leaves it out, with full confidence."""

    def __init__(self, real, old, news):
        self._real, self._old, self._news = real, old, iter(news)

    def read(self, strip):
        reading, new = self._real.read(strip), next(self._news, self._old)
        kept = [i for i, c in enumerate(reading.text) if new or c != self._old]
        return replace(
            reading,
            text=reading.text.replace(self._old, new),
            places=reading.places[kept],
            confidences=np.ones(len(kept)),
            spaces=reading.spaces[kept],
            seconds="",
            points=(0.0,) * len(kept),
        )


def checked(recogniser, region, company=Company.NONE):
    return [(s.text, s.doubted) for s in LineReader(recogniser, language("en")).spans(region, company)]


@pytest.mark.parametrize("text", ["4.50", "-18", "450", "1,204.75", "03/27", "12:05"])
def test_a_clear_number_is_not_doubted(ocr, text):
    assert checked(ocr.recogniser(), drawn(text)) == [(text, False)]


def test_one_bad_reading_is_outvoted_and_a_split_vote_is_doubted(ocr):
    assert checked(Faulty(ocr.recogniser(), "3", "8"), drawn("35")) == [("35", False)]
    assert checked(Faulty(ocr.recogniser(), "3", "83883"), drawn("35"))[0][1]


@pytest.mark.parametrize(("text", "mark"), [("$4.50", "."), ("2.9%", "."), ("-18", "-")])
def test_a_mark_that_every_reading_drops_is_found_in_the_ink(ocr, text, mark):
    assert checked(Faulty(ocr.recogniser(), mark, [""] * 9), drawn(text)) == [(text, True)]


def test_a_whole_number_among_prices_is_doubted(ocr):
    assert checked(Faulty(ocr.recogniser(), "x", ""), drawn("390"), Company.PRICE_COLUMN) == [("390", True)]


def test_raised_figures_do_not_multiply_a_price(ocr):
    assert checked(ocr.recogniser(), drawn("$4", ("50", 24, 3)))[0][0] == "$4.50"
    assert checked(ocr.recogniser(), drawn("£25", ("1", 24, -6)))[0][0] == "£25¹"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("2.620Z", "2.62OZ"),
        ("2.046k9", "2.046kg"),
        ("5OO", "500"),
        ("Omg", "0mg"),
        ("B12", None),
        ("O2", None),
        ("5l", None),
    ],
)
def test_look_alikes(text, meant):
    assert likelier(text, {"oz", "kg", "mg", "l"}, False) == meant


def test_readings_that_drop_a_point_do_not_outvote_those_that_have_it(ocr):
    assert checked(Faulty(ocr.recogniser(), ".", ["", ".", "", ".", ""]), drawn("6.50")) == [("6.50", False)]


def test_a_decimal_comma_and_a_point_are_one_number_but_not_before_three_figures(ocr):
    assert not checked(Faulty(ocr.recogniser(), ".", ".,.,.,."), drawn("21.95"))[0][1]
    assert checked(Faulty(ocr.recogniser(), ".", ".,.,.,."), drawn("1.250"))[0][1]


def test_a_weight_among_prices_does_not_become_a_price(ocr):
    assert checked(Faulty(ocr.recogniser(), "g", "9"), drawn("17.7g"), Company.PRICE_COLUMN) == [("17.7g", False)]


def test_figures_that_only_the_first_reading_parts_are_joined_and_doubted(ocr):
    assert checked(Faulty(ocr.recogniser(), " ", [" "] + [""] * 6), drawn("00  876")) == [("00876", True)]


def test_a_unit_is_doubted_where_only_misshapen_readings_are_sure_of_it():
    def doubted(*readings):
        spans = [Span(text, 0, 1, [1.0] * (len(text) - 2) + [unit] * 2) for text, unit in readings]
        vote = Vote(spans, lambda text: 0.15 if "." in text else 1, Company.NONE)
        return vote.winner.text, vote.doubts(vote.winner)

    assert doubted(("250.ng", 0.95), ("250ng", 0.65), ("250ng", 0.6)) == ("250ng", True)
    assert doubted(("250.mg", 0.95), ("250mg", 0.95), ("250mg", 0.6)) == ("250mg", False)
