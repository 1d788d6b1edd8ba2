"""Reads the numbers on seven-segment displays. docs/recognition.md has the method."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import cv2
import numpy as np

from livereader import places
from livereader.runtime import session
from livereader.vision.detection.displays import DisplayFinder, Row, levelled
from livereader.vision.geometry.arrays import Colour, Floats, Grey

LETTER = "?"  # any letter made of segments, as in "Err" or "°C"
SMALLER = "_"  # smaller digits follow, with no point before them
ALPHABET = f"0123456789.:- {LETTER}{SMALLER}"
_MARKS = [1 + ALPHABET.index(mark) for mark in ".:-"]  # the first answer is "nothing here"
STRIP_HEIGHT = 40  # pixels
DIGIT_HEIGHT = 27  # pixels
STEP = 4  # pixels between the network's answers


@dataclass(frozen=True)
class SegmentValue:
    corners: Floats  # top left, top right, bottom right and bottom left as the value reads, in picture pixels
    text: str
    confidence: float
    doubted: bool
    readings: tuple[tuple[str, float], ...]  # each look's text, and the probability of its least sure character


@dataclass(frozen=True)
class _Character:
    text: str
    probability: float
    middle: Floats
    height: float


@dataclass(frozen=True)
class _Look:
    """One way of cutting out a row. Each fails differently."""

    channel: int | None = None  # or the brightness
    size: float = 1
    stretch: float = 1
    shift: float = 0  # digit heights
    shear: float = 0
    keenness: float = 3  # multiplies the odds of a point, a colon or a minus, which are sooner missed than imagined


_LOOKS = (
    _Look(),
    _Look(size=1.12, stretch=1.1, keenness=10),
    _Look(size=0.9),
    _Look(channel=1, stretch=1.3, shift=0.03, keenness=10),
    _Look(channel=2, stretch=0.95, shift=-0.03),
    _Look(channel=1, size=1.05, stretch=1.15, shear=0.1),
    _Look(stretch=1.12, shear=-0.1),
)


def _brightness(colour: Colour) -> Grey:
    """Red and blue count for more than the eye gives them, since LEDs come in those colours."""
    return cv2.transform(colour, np.array([[0.25, 0.4, 0.35]]))


_MARGIN = 1.6  # digit heights at each end, room for a 1 or a minus that the finder missed


def _strip(colour: Colour, row: Row, look: _Look) -> tuple[Floats, Floats]:
    """The row as the network wants it, and the matrix that takes its pixels to the picture's."""
    down = row.height / DIGIT_HEIGHT / look.size
    across = down / look.stretch
    width = STEP * math.ceil((row.length + 2 * _MARGIN * row.height) / across / STEP)
    linear = row.axes.T @ ((across, look.shear * down), (0, down))
    origin = row.middle + row.axes[1] * look.shift * row.height - linear @ (width / 2, STRIP_HEIGHT / 2)
    # Cut out larger and then averaged down, or thin segments would fall between the samples.
    times = min(8, math.ceil(down))
    finer = np.column_stack((linear / times, origin - linear.sum(axis=1) * (times - 1) / (2 * times)))
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    cut = cv2.warpAffine(colour, finer, (width * times, STRIP_HEIGHT * times), None, flags, cv2.BORDER_REPLICATE)
    cut = cv2.resize(cut, (width, STRIP_HEIGHT), interpolation=cv2.INTER_AREA).astype(np.float32)
    grey = _brightness(cut) if look.channel is None else cut[..., look.channel]
    return levelled(grey), np.column_stack((linear, origin))


def _text(characters: list[_Character]) -> str:
    return "".join(character.text for character in characters)


def _sureness(characters: list[_Character]) -> float:
    return min(character.probability for character in characters)


def _numbers(characters: list[_Character]) -> list[list[_Character]]:
    """A space parts two numbers. A unit after one is left out, and so is a point that no digit follows."""
    matches = re.finditer(r"[^ ]*\d", _text(characters))
    return [characters[match.start() : match.end()] for match in matches]


_HALF_DIGIT = 0.33  # digit heights
_LEAST_SPAN_FOR_TILT = 0.9  # digit heights


def _fitted(row: Row, characters: list[_Character]) -> Row:
    """The row that just holds these characters."""
    middles = np.array([character.middle for character in characters])
    height = float(np.median([character.height for character in characters]))
    along, down = row.axes @ (middles - row.middle).T
    slope = np.polyfit(along, down, 1)[0] if np.ptp(along) > _LEAST_SPAN_FOR_TILT * height else 0
    centre = (along.min() + along.max()) / 2
    middle = row.middle + (centre, down.mean() + slope * (centre - along.mean())) @ row.axes
    return Row(middle, row.tilt + math.atan(slope), np.ptp(along) + 2 * _HALF_DIGIT * height, height, row.score)


def _within(row: Row, numbers: list[list[_Character]]) -> list[list[_Character]]:
    def reaches(number: list[_Character]) -> bool:
        along = [(character.middle - row.middle) @ row.axes[0] for character in number]
        reach = row.length / 2 + _HALF_DIGIT * row.height
        return min(along) < reach and max(along) > -reach

    return [number for number in numbers if reaches(number)]


def _overlap(one: SegmentValue, other: SegmentValue) -> float:
    """As a share of the smaller."""
    outlines = [value.corners.astype(np.float32) for value in (one, other)]
    return cv2.intersectConvexConvex(outlines[0], outlines[1])[0] / min(map(cv2.contourArea, outlines))


def _weight(value: SegmentValue) -> float:
    return value.confidence * len(value.text)


_MOST_OVERLAP = 0.3  # share of the smaller value


def _distinct(values: list[SegmentValue]) -> list[SegmentValue]:
    kept: list[SegmentValue] = []
    for value in sorted(values, key=_weight, reverse=True):
        if all(_overlap(value, other) < _MOST_OVERLAP for other in kept):
            kept.append(value)
    return kept


_TURN_WEIGHTS = (1, 0.8, 0.5, 0.8)  # how far a reading is believed, by quarter turns from upright
_CLOSE_SECOND = 0.7  # share of the best weight


def _right_way_up(by_turns: list[list[SegmentValue]]) -> list[SegmentValue]:
    """Many numbers are numbers upside down too, as 962 is 296, so the whole picture decides."""
    weights = [belief * sum(map(_weight, values)) for belief, values in zip(_TURN_WEIGHTS, by_turns, strict=True)]
    best = int(np.argmax(weights))
    if weights[(best + 2) % 4] > _CLOSE_SECOND * weights[best]:
        return [replace(value, doubted=True) for value in by_turns[best]]
    return by_turns[best]


_NUMBER = re.compile(r"-?\d*\.?\d+|\d+(:\d\d)+|\d+([-.]\d+)+")


def _written(read: str) -> tuple[str, bool]:
    """The text of a value, and whether it needed no guess."""
    large, _, small = read.partition(SMALLER)
    small = small.replace(SMALLER, "")
    if not small or "." in large:
        text = large + small
    elif ":" in large:
        text = f"{large}:{small}"
    else:
        return f"{large}.{small}", False  # most likely tenths
    return text, True


def _disputed(read: str, votes: dict[str, list[list[_Character]]]) -> bool:
    """One look may differ on a digit, but none on a point, a colon or a sign."""
    others = [other for other, numbers in votes.items() if other != read for _ in numbers]
    return len(others) > 1 or any(re.sub(r"\d", "", other) != re.sub(r"\d", "", read) for other in others)


_SURE_ROW = 0.993  # probability
_LEAST_CONFIDENCE = 0.15  # probability
_SURE_CONFIDENCE = 0.8  # probability
_FITTING_ROUNDS = 2


class SegmentReader:
    def __init__(self) -> None:
        self._finder = DisplayFinder()
        model = places.shipped("models") / "segment-reader.onnx"
        self._session = session(model, "whole", Path.read_bytes, for_pictures=True)

    def values_in(self, colour: Colour) -> list[SegmentValue]:
        """Each number shown in segments, the tallest first."""
        by_turns: list[list[SegmentValue]] = [[] for _ in _TURN_WEIGHTS]
        for row in self._finder.rows_in(_brightness(colour)):
            for tilt in (row.tilt, row.tilt + math.pi):
                by_turns[round(tilt / (math.pi / 2)) % 4] += self._values(colour, replace(row, tilt=tilt))
        values = _right_way_up([_distinct(values) for values in by_turns])
        return sorted(values, key=lambda value: -math.dist(value.corners[0], value.corners[3]))

    def _values(self, colour: Colour, row: Row) -> list[SegmentValue]:
        partings = set()
        for _ in range(_FITTING_ROUNDS):
            numbers = self._read(colour, row, _Look())
            if not numbers:
                return []
            partings.add(len(numbers))
            row = _fitted(row, [character for number in numbers for character in number])
        values = (self._agreed(colour, _fitted(row, number), may_be_part=len(partings) > 1) for number in numbers)
        return [value for value in values if value]

    def _agreed(self, colour: Colour, row: Row, may_be_part: bool) -> SegmentValue | None:
        """What most looks read in the place of one number."""
        votes: dict[str, list[list[_Character]]] = defaultdict(list)
        for look in _LOOKS:
            if numbers := self._read(colour, row, look):
                number = max(numbers, key=len)
                votes[_text(number)].append(number)
        if not votes:
            return None
        support = {read: sum(map(_sureness, numbers)) / len(_LOOKS) for read, numbers in votes.items()}
        read = max(support, key=support.__getitem__)
        text, is_plain = _written(read)
        if not _NUMBER.fullmatch(text) or support[read] < _LEAST_CONFIDENCE:
            return None
        doubted = may_be_part or not is_plain or support[read] < _SURE_CONFIDENCE or _disputed(read, votes)
        # Blurred print passes for segments now and then, but seldom with more than one of these weaknesses.
        if sum((doubted or len(votes) > 1, row.score < _SURE_ROW, sum(map(str.isdigit, text)) == 1)) > 1:
            return None
        readings = tuple((_written(own)[0], _sureness(number)) for own, numbers in votes.items() for number in numbers)
        return SegmentValue(_fitted(row, votes[read][0]).corners, text, support[read], doubted, readings)

    def _read(self, colour: Colour, row: Row, look: _Look) -> list[list[_Character]]:
        strip, to_picture = _strip(colour, row, look)
        answers = self._session.run(None, {"pictures": strip[None]})[0][0, :, 0]
        odds, (offsets, sizes) = np.exp(answers[:-2] - answers[:-2].max(axis=0)), answers[-2:]
        odds[_MARKS] *= look.keenness
        probabilities = odds / odds.sum(axis=0)
        characters = []
        for index, run in groupby(range(len(offsets)), key=probabilities.argmax(axis=0).__getitem__):
            if index:
                step = max(run, key=probabilities[index].__getitem__)
                # A character that lies between two steps shares its probability between them.
                probability = min(1.0, float(probabilities[index, max(0, step - 1) : step + 2].sum()))
                middle = to_picture @ (step * STEP, STRIP_HEIGHT / 2 + offsets[step] * DIGIT_HEIGHT, 1)
                height = row.height / look.size * math.exp(sizes[step])
                characters.append(_Character(ALPHABET[index - 1], probability, middle, height))
        return _within(row, _numbers(characters))
