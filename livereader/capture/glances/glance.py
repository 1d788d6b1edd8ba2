"""Glance mode: short text is said as it comes into view. A view that stays as it is costs no reading."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from livereader.capture.frames.image_quality import lighting_fault
from livereader.capture.frames.recent_frames import Choice
from livereader.capture.frames.view_change import ViewChange, small_view, view_change
from livereader.capture.glances.glance_memory import GlanceMemory, SeenLine
from livereader.capture.glances.glance_reading import GlanceReader
from livereader.capture.guidance.advice import Advice
from livereader.capture.guidance.scene import Scene
from livereader.capture.turns.trigger import CaptureTrigger, Outcome, Rig, Shot
from livereader.document import Kind, Line, table_line
from livereader.language.barcodes import goes_unsaid
from livereader.language.unclear_words import marked_words
from livereader.messages import Glanced, InView, ShortText
from livereader.settings import Mode
from livereader.vision.engine import OcrEngine
from livereader.vision.geometry.arrays import Grey
from livereader.vision.image.colour import plain_grey
from livereader.vision.image.frame import Frame

# Shares of the picture.
_ALTERED, _ENTERED = 0.00004, 0.04  # as little as a figure on a display
_MOVED_ON = 0.01
_MUCH_ALTERED, _MUCH_ENTERED = 0.03, 0.25

# Seconds from one look to the next.
_SOONEST, _WHILE_MOVING, _LATEST = 0.4, 0.7, 3.0
_BACKOFF = 1.5  # times, for each look that brings nothing new
_THOROUGH_LOOK_INTERVAL = 2.0

_HELD = 1.5  # seconds after which a view will get no better
_DARK_FOR = 2.0  # seconds, before it is told


def _as_page(lines: list[SeenLine], code: str) -> tuple[Line, ...]:
    """A row of cells is a block by itself, as on any page."""
    rows = []
    for (block, number), row in groupby(lines, lambda line: (line.block, line.row)):
        seen = list(row)
        cells = [[word for line in own for word in line.words] for _, own in groupby(seen, lambda line: line.column)]
        kind = Kind.CODE if seen[0].is_code else Kind.PARAGRAPH
        own = table_line(cells, -1 - number)
        rows.append(replace(own if len(cells) > 1 else Line(own.words, block, kind, own.box), language=code))
    return tuple(rows)


class Glance(CaptureTrigger):
    def __init__(self, mode: Mode, rig: Rig, ocr: OcrEngine) -> None:
        super().__init__(mode, rig)
        self._language, self._memory = ocr.language, GlanceMemory(ocr.language.lexicon)
        self._reader = GlanceReader(ocr, self._memory, rig.tongue.prompt("full_page"))
        self._looked: Grey = np.zeros((1, 1), np.uint8)
        self._sharpness, self._interval = 0.0, _SOONEST
        self._looked_at = self._thorough_at = -_LATEST
        self._looks = 0  # at this very view
        self._view_from = 0.0
        self._is_due, self._was_thorough, self._was_last = True, False, False
        self._told: list[SeenLine] = []
        self._dark_from: float | None = None

    @property
    def _is_alert(self) -> bool:
        return self._is_due and self._want != "rest"

    def aim(self, want: str) -> None:
        if not (self._is_recorded and want == "rest"):
            super().aim(want)

    def _watch(self, frame: Frame) -> Iterator[Outcome]:
        now, grey, motion = frame.time, plain_grey(frame.preview), self._motion
        if self._want == "rest":  # a page is being heard
            self._memory.still_there(now)
            return
        change = view_change(self._looked, small_view(grey))
        is_sharper = self._recent.is_sharper_than(self._sharpness)
        has_changed = change.altered > _ALTERED or change.entered > _ENTERED or is_sharper
        if change.altered > _MOVED_ON or change.entered > _MUCH_ENTERED / 2:
            self._view_from = now
        if not has_changed:
            self._memory.still_there(now)
            yield from self._news()
        is_last = now - self._view_from > _HELD and motion.still_for > _SOONEST
        may_settle = self._memory.has_unconfirmed and (self._looks < 2 or (is_last and not self._was_last))
        wait = self._wait(change, is_sharper, now) if has_changed else _SOONEST
        is_wanted = has_changed or may_settle or not self._was_thorough
        self._is_due = is_wanted and now - self._looked_at >= wait - _SOONEST / 2
        if self._is_due and frame.still and len(self._recent) > 1 and now - self._looked_at >= wait:
            self._looks, self._was_last = 1 if has_changed else self._looks + 1, is_last
            yield from self._look(self._recent.sharpest(now - min(_SOONEST / 2, motion.still_for or _SOONEST)), now)
        if self._dark_from is not None and now - self._dark_from > _DARK_FOR:
            self._dark_from = np.inf  # it is told once
            yield from filter(None, [self._coach.say(Advice(self.scene.defect), now)])

    def _wait(self, change: ViewChange, is_sharper: bool, now: float) -> float:
        """From the last look to the next. Something new that has come to rest is looked at without delay."""
        if change.altered < _MUCH_ALTERED and change.entered < _MUCH_ENTERED and not is_sharper:
            return self._interval
        if self._mode.settling <= self._motion.still_for < now - self._looked_at:
            return _SOONEST
        return min(self._interval, _WHILE_MOVING)

    def _look(self, choice: Choice, now: float) -> Iterator[Outcome]:
        is_steady = self._motion.still_for >= self._mode.settling
        preview, before = choice.frame.preview, set(self._told)
        grey = plain_grey(preview)
        self._looked, self._sharpness, self._looked_at = small_view(grey), choice.sharpness, now
        self.scene = Scene(defect=lighting_fault(preview, grey))
        if not self.scene.defect or self._tries_lamp(self.scene.defect, now):
            self._dark_from = None
        elif self._dark_from is None:
            self._dark_from = now
        is_overdue = bool(self._told) and now - self._thorough_at > _THOROUGH_LOOK_INTERVAL
        self._was_thorough = is_steady or is_overdue or self._memory.has_unread or self._looks > 1
        self._thorough_at = now if self._was_thorough else self._thorough_at
        for _ in self._reader.look(choice, self._was_thorough, self._was_last):
            yield from self._news()
        yield from self._news()
        is_fruitful = any(line.sightings == 1 for line in self._told) or (before and not self._told)
        is_silent = self._memory.has_unconfirmed and not self._told
        if is_silent or (self._reader.has_unclear_print and (is_fruitful or not self._told)):
            yield InView(self._short_texts(), is_unclear=True)
        is_open = self._memory.has_unread or (self._memory.has_unconfirmed and (is_steady or not self._told))
        self._interval = _SOONEST if is_fruitful or is_open else min(_LATEST, self._interval * _BACKOFF)

    def _news(self) -> Iterator[Outcome]:
        lines, before = self._memory.in_view, set(self._told)
        if set(lines) == before:
            return
        self._told = lines
        if not before.issuperset(lines):  # a thing on its way out of view is still the last thing seen
            yield Glanced(_as_page([line for line in lines if not line.is_notice], self._language.code))
        yield InView(self._short_texts())  # last, so that whatever has been heard can be asked about

    def _short_texts(self) -> tuple[ShortText, ...]:
        words = sum(len(line.words) for line in self._told if not line.is_code)
        return tuple(self._short_text(one) for one in self._told if not (one.is_code and goes_unsaid(one.text, words)))

    def _short_text(self, line: SeenLine) -> ShortText:
        if line.is_notice or line.is_code:
            return ShortText(line.number, line.block, line.text, self._rig.tongue.code)
        words = marked_words(line.words[line.unsaid], self._language)
        return ShortText(line.number, line.block, " ".join(words), self._language.code)

    def _take(self, choice: Choice, scene: Scene) -> Shot:
        shot = super()._take(choice, scene)
        self.aim("rest")
        return shot
