"""Skew and line pitch, from the ink, before any model runs: which way the lines run, and how close they are."""

from dataclasses import dataclass
from math import cos, radians, sin

import numpy as np

from livereader.vision.geometry.arrays import Floats, Grey
from livereader.vision.image.ink import Letters, dark_on_light, fitted_k, letters_in, sauvola
from livereader.vision.image.scaling import fitted

_SIDE = 1024  # pixels
_POINTS = 12_000  # ink pixels sampled for the direction
_TILE = 18  # letter sizes: small enough that a curved line is straight within one tile


@dataclass(frozen=True)
class SkewAndPitch:
    angle: float  # degrees clockwise from level, -90 to 90; upside down looks the same as upright
    pitch: float | None  # pixels of the picture from line to line; None without running text
    lines: int = 0  # that were measured, counted once in each tile that they cross


class Tiles:
    """Points of ink, shared out among square tiles."""

    def __init__(self, xs: Floats, ys: Floats, side: float) -> None:
        columns, rows = np.floor(xs / side), np.floor(ys / side)
        self._side, self._count = side, int((columns.max() + 1) * (rows.max() + 1))
        self._tiles = (rows * (columns.max() + 1) + columns).astype(np.intp)
        self._across, self._down = xs - (columns + 0.5) * side, ys - (rows + 0.5) * side

    def profiles(self, angle: float, step: float) -> Floats:
        """Ink counted across lines that run at `angle` radians: one row for each tile, one column a `step`."""
        length = int(1.5 * self._side / step) + 2
        places = (self._down * cos(angle) - self._across * sin(angle) + 0.75 * self._side) / step
        steps = np.floor(places)
        bins = self._tiles * length + steps.astype(np.intp)
        passed_on = np.bincount(bins, places - steps, self._count * length)
        profiles = np.bincount(bins, minlength=len(passed_on)) - passed_on
        profiles[1:] += passed_on[:-1]
        return profiles.reshape(self._count, length)


_LEAST_PEAK = 0.15  # of the highest
_DEEP_VALLEY = 0.45  # of the lower of the peaks on either side


def line_peaks(profile: Floats) -> Floats:
    """Peak triangles: the middle of each line in a profile of darkness by row.

    A peak and its two valleys form a triangle. Two neighbours are one line when the valley between them is shallow
    beside their height, as it is between the top and the foot of small letters.
    """
    edges, top, valley, valley_at = [0], 0.0, 0.0, 0
    floor = _LEAST_PEAK * float(profile.max())
    for y, value in enumerate(profile.tolist()):
        if value > floor and top > floor and valley < _DEEP_VALLEY * min(top, value):
            edges.append(valley_at)
            top = 0.0
        if value >= top:
            top, valley, valley_at = value, value, y
        elif value < valley:
            valley, valley_at = value, y
    if top <= floor:
        return np.zeros(0)
    return np.add.reduceat(profile * np.arange(len(profile)), edges) / np.add.reduceat(profile, edges)


def _tiles(places: Floats, letters: Letters, most: int) -> Tiles:
    ys, xs = np.divmod(places[:: len(places) // most + 1], letters.mask.shape[1])
    return Tiles(xs.astype(np.float32), ys.astype(np.float32), _TILE * letters.size)


def _tightness(tiles: Tiles, letter_size: float, angle: float) -> Floats:
    """For each tile, how closely its ink gathers into lines that run at `angle` degrees."""
    return np.square(np.diff(tiles.profiles(radians(angle), max(1.5, 0.7 * letter_size)))).sum(axis=1)


def _line_angle(tiles: Tiles, letter_size: float) -> float:
    def tightness(angle: float) -> float:
        return float(_tightness(tiles, letter_size, angle).sum())

    rough = max(range(-90, 90, 5), key=tightness)
    return float(max(range(rough - 3, rough + 4), key=tightness))


_LEAST_TILE_INK = 0.3  # of the fullest tile's
_LINED = 2.5  # times as tight along the lines as askew: a speckled floor or a photograph is alike both ways
_FEWEST_PITCHES = 6  # gaps between lines, over all tiles


def _line_pitches(tiles: Tiles, letter_size: float, angle: float) -> Floats:
    step = max(1.0, letter_size / 4)
    profiles = tiles.profiles(radians(angle), step)
    along, askew = (_tightness(tiles, letter_size, angle + turn) for turn in (0, 45))
    totals = profiles.sum(axis=1) * (along > _LINED * askew)
    fullest = profiles[totals > _LEAST_TILE_INK * totals.max()]
    pitches = np.concatenate([[], *(np.diff(line_peaks(profile)) for profile in fullest)])
    return pitches[pitches * step > letter_size] * step


_FEWEST_LETTERS = 8  # marks, to tell a direction from


def skew_and_pitch(grey: Grey) -> SkewAndPitch:
    small = dark_on_light(fitted(grey, _SIDE))
    letters = letters_in(sauvola(small, 25, fitted_k(small)))
    if len(letters.boxes) < _FEWEST_LETTERS:
        return SkewAndPitch(0.0, None)
    places = np.flatnonzero(letters.mask.view(bool))
    angle = _line_angle(_tiles(places, letters, _POINTS), letters.size)
    pitches = _line_pitches(_tiles(places, letters, 8 * _POINTS), letters.size, angle)
    if len(pitches) < _FEWEST_PITCHES:
        return SkewAndPitch(angle, None)
    return SkewAndPitch(angle, float(np.quantile(pitches, 0.35)) * grey.shape[1] / small.shape[1], len(pitches))
