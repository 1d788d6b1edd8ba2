"""Tick boxes in or beside a line. The recogniser passes over them, or takes them for letters, whatever they hold."""

from collections.abc import Iterator

import cv2
import numpy as np

from livereader.document import TICKED, UNTICKED
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.arrays import Mask, median_level
from livereader.vision.image.view import STRIP_HEIGHT
from livereader.vision.recognition.variants import reshaped
from livereader.vision.recognition.word_gaps import Span

_TALLER, _REACH = 1.5, 2.2  # heights of the line that are looked at, and beyond either end
_SIDES = (0.27 * STRIP_HEIGHT, 0.95 * STRIP_HEIGHT)  # pixels
_SLACK = 3  # pixels
_CLEAR, _THICKEST = 0.25, 0.27  # of its height: the paper on either side, and its upright sides
_SQUARE = 0.84  # the shorter side over the longer
_WHOLE_SIDE = 0.97  # of a side's length, which is inked
_MARKED, _SOLID = 0.07, 0.9  # of the inside, which is inked
_LEAST_CONTRAST = 50  # levels of 255


def _squares(ink: Mask, shaded: Mask) -> Iterator[tuple[int, int, float]]:
    """The left and right of each, and the share of its inside that is inked. A tick may reach out of its box."""
    uprights = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((int(_SIDES[0]) | 1, 1), np.uint8))
    sides = sorted(
        stat
        for stat in cv2.connectedComponentsWithStats(uprights)[2][1:, :4].tolist()
        if _SIDES[0] < stat[3] < _SIDES[1]
    )
    for i, (left, top, thickness, height) in enumerate(sides):
        for x, y, other_thickness, other_height in sides[i : i + 3]:
            box = ink[top : top + height, left : x + other_thickness]
            is_pair = (
                y - top < _SLACK
                and abs(y + other_height - top - height) < _SLACK
                and (x > left or thickness > _SIDES[0])
            )
            if not is_pair or min(box.shape) < _SQUARE * max(box.shape):
                continue
            is_closed = all(edge.any(axis=0).mean() > _WHOLE_SIDE for edge in (box[:_SLACK], box[-_SLACK:]))
            clear, lower = round(_CLEAR * height), ink[top + height // 2 : top + height]
            right = x + other_thickness
            is_apart = not (
                lower[:, max(0, left - clear) : max(0, left - 1)].any() or lower[:, right + 1 : right + clear].any()
            )
            is_thin = x == left or max(thickness, other_thickness) < _THICKEST * height
            if is_closed and is_apart and is_thin:
                inset = max(_SLACK, round(0.24 * height))
                inside = np.s_[top + inset : top + height - inset, left + inset : right - inset]
                yield left, right, 1.0 if shaded[inside].mean() > _SOLID else float(ink[inside].mean())
                break


def _outside(span: Span, start: float, end: float) -> Span | None:
    """Less the characters that the box was taken for."""
    step = (span.end - span.start) / len(span.text)
    kept = [i for i in range(len(span.text)) if not start < span.start + (i + 0.5) * step < end]
    if len(kept) == len(span.text) or not kept:
        return span if kept else None
    ends = span.start + kept[0] * step, span.start + (kept[-1] + 1) * step
    return Span("".join(span.text[i] for i in kept), *ends, [span.confidences[i] for i in kept], doubted=span.doubted)


def _ends_word(span: Span, start: float, end: float) -> bool:
    """Whether the square is the last small letter of a word, as a worn d or m may be."""
    last = span.end - (span.end - span.start) / len(span.text) / 2
    return len(span.text) > 1 and span.text.isalpha() and span.text[-1].islower() and start < last < end


def with_tick_boxes(spans: list[Span], region: Region, is_last: bool) -> list[Span]:
    """A solid square is a bullet, unless an empty one stands in the same line."""
    wide = reshaped(region, _TALLER, _REACH)
    strip = wide.view.strip(wide.curve)
    threshold, light = cv2.threshold(strip, 0, 1, cv2.THRESH_OTSU)
    paper = median_level(strip)
    if paper < threshold or np.ptp(strip) < _LEAST_CONTRAST:
        return spans
    squares = list(_squares(1 - light, strip < (threshold + paper) / 2))  # a grey bullet is solid too
    has_empty = any(inked < _MARKED for _, _, inked in squares)
    for left, right, inked in squares:
        start, end = (
            (wide.curve.left + x / strip.shape[1] * wide.curve.width - region.curve.left) / region.curve.width
            for x in (left, right)
        )
        is_within_word = (
            sum(len(s.text) - len(rest.text if (rest := _outside(s, start, end)) else "") for s in spans) > 1
        )
        is_within_word |= any(_ends_word(span, start, end) for span in spans)
        is_anothers = start > 1 and not is_last  # it is the next region's
        if not (is_within_word or is_anothers or (inked > _SOLID and not has_empty)):
            others = filter(None, (_outside(span, start, end + (end - start) / 4) for span in spans))
            box = Span(TICKED if inked > _MARKED else UNTICKED, start, end, [1.0])
            spans = sorted([*others, box], key=lambda s: s.start)
    return spans
