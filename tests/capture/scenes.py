"""Made scenes, and a watcher that is shown them on a made clock."""

from functools import cache

import cv2
import numpy as np

from livereader.capture.turns.trigger import Shot
from livereader.capture.watcher import Watcher
from livereader.language.profile import language
from livereader.messages import Guidance, InView
from livereader.settings import mode_named
from livereader.vision.image.frame import Frame
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import fitted
from tools.pages import Sheet, book_page, prose

WIDTH, HEIGHT = 1600, 1200


def words(seed):
    return [prose(10 * seed + number, 4) for number in range(4)]


@cache
def page(seed):
    return cv2.cvtColor((book_page(words(seed))[:1000] * 0.85).astype(np.uint8), cv2.COLOR_GRAY2BGR)


@cache
def room(kind):
    if kind != "cluttered":
        return np.full((HEIGHT, WIDTH, 3), 216 if kind == "white" else 60, np.uint8)
    chance, sheet = np.random.default_rng(0), Sheet(WIDTH, HEIGHT)
    sheet.draw.rectangle((0, 0, WIDTH, HEIGHT), 70)
    for _ in range(70):
        x, y = chance.integers(0, WIDTH), chance.integers(0, HEIGHT)
        sheet.draw.rectangle(
            (x, y, x + chance.integers(10, 250), y + chance.integers(10, 250)), int(chance.integers(20, 125))
        )
    sheet.draw.rectangle((0, 0, 170, 130), 200)
    sheet.text("GARDEN SHOW\nEVERY SUNDAY", -25, 20, size=26)
    return cv2.cvtColor(sheet.pixels, cv2.COLOR_GRAY2BGR)


def view(seed=0, x=0.0, y=0.0, size=1.0, degrees=0.0, background="plain"):
    matrix = cv2.getRotationMatrix2D((600, 500), degrees, size)
    matrix[:, 2] += (WIDTH * (0.5 + x) - 600, HEIGHT * (0.5 + y) - 500)
    return cv2.warpAffine(
        page(seed), matrix, (WIDTH, HEIGHT), room(background).copy(), borderMode=cv2.BORDER_TRANSPARENT
    )


def with_hand(scene, x=800, colour=(110, 140, 195)):
    return cv2.ellipse(scene.copy(), (x, 1000), (130, 480), 10, 0, 360, colour, -1)


def wood(tint=(70, 120, 170)):
    chance = np.random.default_rng(0)
    warp, streaks = (
        cv2.resize(chance.normal(size=size), (640, 480), interpolation=cv2.INTER_CUBIC) for size in ((6, 3), (150, 5))
    )
    grain = 1 + 0.07 * np.sin(np.arange(480)[:, None] / 2.5 + 5 * warp) + 0.04 * streaks
    return cv2.GaussianBlur((grain[..., None] * tint).clip(0, 255).astype(np.uint8), (0, 0), 1.2)


def label(*lines, x=0):
    """A packet on a table. Each line is its text and its size."""
    sheet, y = Sheet(440, 320), 30
    for text, size in lines:
        y = sheet.text(text, 30, y, size=size) + 25
    scene = wood()
    scene[80:400, 100:540] = sheet.pixels[..., None] * (0.6, 0.85, 0.9)
    return np.roll(scene, x, axis=1)


class Watching:
    def __init__(self, ocr, mode, lamp=None, is_recorded=False):
        self.watcher, self._is_recorded = Watcher(mode_named(mode), language("en"), ocr, lamp), is_recorded
        self.now, self.outcomes = 0.0, []

    def of_kind(self, kind):
        return [outcome for outcome in self.outcomes if isinstance(outcome, kind)]

    @property
    def shots(self):
        return self.of_kind(Shot)

    @property
    def guidance(self):
        return self.of_kind(Guidance)

    @property
    def glanced(self):
        """Each line once for every time that it was new."""
        return list({text.number: text.text for news in self.of_kind(InView) for text in news.texts}.values())

    def show(self, scene, seconds):
        """Returns the advice given meanwhile."""
        preview, before = fitted(scene, 640), len(self.guidance)
        for _ in range(round(10 * seconds)):
            self.now += 0.1
            still = None if self.watcher.is_resting else Picture(scene)
            self.outcomes += self.watcher.see(Frame(self.now, preview, still, self._is_recorded))
        return [guidance.advice for guidance in self.guidance[before:]]
