"""Every region that is found ends in exactly one state, and what is said to be read is in the text."""

from collections import Counter

import cv2
import numpy as np
import pytest

from livereader.document import UNCLEAR, Kind
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.picture import Picture
from livereader.vision.image.view import View
from livereader.vision.strips.accounting import Disposition
from livereader.vision.strips.arranging import arranged
from livereader.vision.strips.elements import Strip
from livereader.vision.strips.findings import scattered_print
from tools.pages import Sheet, prose

TEXTS = ["Total due", "12.40", "7", "$", "Paracetamol 500 mg", "12 Mill Lane", "and so it runs on", "Date:", "", "x"]


@pytest.mark.parametrize("seed", range(80))
def test_the_layout_of_any_scattered_print_holds_each_region_once(seed):
    chance, picture, regions = np.random.default_rng(seed), np.full((600, 600, 3), 200, np.uint8), []
    for _ in range(chance.integers(1, 60)):
        text, is_stray = str(chance.choice(TEXTS)), chance.random() < 0.25
        view = View.of(picture, chance.uniform(0, 360) if is_stray else chance.normal(0, 2), 1.0)
        x, y = chance.uniform(0, 500, 2) if is_stray else (140.0 * chance.integers(4), 18.0 * chance.integers(25))
        height = chance.uniform(6, 40) if is_stray else 14.0
        curve = Curve(np.array([x, x + height * (1 + len(text) / 2.5)]), np.full(2, y), np.full(2, height))
        sure = np.full(len(text), chance.choice([1, 1, 1, 0.5]))
        regions.append(Region(view, curve, reading=Reading(text, np.linspace(0, 1, len(text)), sure, 0 * sure)))
    parts = arranged(scattered_print(regions, bool(seed % 2)), lambda region: region.text)
    assert Counter(r for part in parts if isinstance(part, Strip) for r in part.regions) == Counter(regions)


@pytest.mark.parametrize("seed", range(4))
def test_each_region_of_a_picture_has_one_account(ocr, seed):
    chance, sheet = np.random.default_rng(seed), Sheet(700, 520, size=20)
    sheet.text(prose(seed, 8 * (seed % 2) + 1), -40 * (seed == 1) + 30, 20, 520)
    for row in range(4):
        sheet.text(str(chance.choice(TEXTS[:8])), chance.uniform(20, 500), 380 + 32 * row)
    pixels = sheet.pixels
    y = int(chance.integers(380, 480))
    pixels[y : y + 30] = cv2.GaussianBlur(pixels[y : y + 30], (0, 0), 2.5)
    reader = ocr.reader()
    parts = [part for batch in ocr.batches(Picture(pixels)) for part in batch]
    lines = [line for part in parts for line in reader.read(part)] + reader.turn_page()
    accounts = reader.take_accounts()
    assert Counter(a.box for a in accounts) == Counter(r.box for p in parts if isinstance(p, Strip) for r in p.regions)
    middles = [((w.box.left + w.box.right) / 2, (w.box.top + w.box.bottom) / 2) for line in lines for w in line.words]
    for account in accounts:
        left, top, right, bottom = account.box
        if account.disposition in (Disposition.READ, Disposition.READ_AFTER):
            assert any(left <= x <= right and top <= y <= bottom for x, y in middles)
        if account.disposition is Disposition.ANNOUNCED:
            told = {Kind.UNREADABLE, Kind.CUT_OFF, Kind.PICTURE} & {line.kind for line in lines}
            assert told or any(UNCLEAR in line.text for line in lines)
