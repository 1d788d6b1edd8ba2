"""What a camera does to a page: one smooth map for its points, and the same map with light and noise for its pixels."""

import math
import random
from dataclasses import dataclass, replace
from typing import Self

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

Points = NDArray[np.float64]
MARGIN = 0.03  # of the page's shorter side, left round it in the picture
GRID_STEP = 8  # pixels between the points at which the map is inverted
INVERSION_ROUNDS = 12


@dataclass(frozen=True)
class Bend:
    """Maps a page's pixels to those of its photograph, whose size is `size`.

    Inside, lengths are from the page's centre, in units of half its longer side.
    """

    width: int
    height: int
    tilt: float = 0  # radians
    perspective: tuple[float, float] = (0, 0)  # change of distance per unit, across and down
    curl: tuple[float, float, float, float] = (0, 1, 0, 0)  # the spine's place, the curl's reach, lift and fanning
    folds: tuple[tuple[float, float, float, float], ...] = ()  # each one's direction, place, and slopes across and down
    ripples: tuple[tuple[float, float, float, float, float], ...] = ()  # wave numbers, phase, shifts across and down
    origin: tuple[float, float] = (0, 0)  # pixels
    size: tuple[int, int] = (0, 0)  # width and height

    @classmethod
    def random(cls, seed: int, width: int, height: int, strength: float) -> Self:
        """A strength of 0 leaves the page flat, and 1 is a careless photograph."""
        dice = random.Random(f"bend {seed}")
        across, down = width / max(width, height), height / max(width, height)

        def either_way(most: float) -> float:
            return strength * dice.triangular(-most, most)

        bend = cls(width, height)
        if dice.random() < 0.8:
            bend = replace(bend, tilt=either_way(math.radians(dice.choice((3, 6, 14)))))
        if dice.random() < 0.6:
            bend = replace(bend, perspective=(either_way(0.2), either_way(0.22)))
        if dice.random() < 0.35:
            spine = 0 if width > height and dice.random() < 0.7 else dice.choice((-across, across))
            reach = across * dice.uniform(0.25, 0.7)
            bend = replace(
                bend, curl=(spine, reach, either_way(0.25) * reach, strength * dice.uniform(0, 0.25) * reach)
            )
        if dice.random() < 0.3:
            folds = []
            for _ in range(dice.randint(1, 3)):
                is_level = dice.random() < 0.7
                direction = is_level * math.pi / 2 + dice.gauss(0, dice.choice((0.05, 0.12, 0.6)))
                place = dice.uniform(-0.6, 0.6) * (down if is_level else across)
                folds.append((direction, place, either_way(0.07), either_way(0.07)))
            bend = replace(bend, folds=tuple(folds))
        if dice.random() < 0.35:
            ripples = []
            for _ in range(6):
                number, direction = dice.uniform(2, 9) / min(across, down), dice.uniform(0, math.pi)
                wave = number * math.cos(direction), number * math.sin(direction), dice.uniform(0, math.tau)
                ripples.append((*wave, either_way(0.04) / number, either_way(0.07) / number))
            bend = replace(bend, ripples=tuple(ripples))
        xs, ys = bend(*np.meshgrid(np.linspace(0, width, 17), np.linspace(0, height, 17)))
        margin = MARGIN * min(width, height) * min(1, strength)
        size = round(np.ptp(xs) + 2 * margin), round(np.ptp(ys) + 2 * margin)
        return replace(bend, origin=(xs.min() - margin, ys.min() - margin), size=size)

    def __call__(self, xs: ArrayLike, ys: ArrayLike) -> tuple[Points, Points]:
        unit = max(self.width, self.height) / 2
        x, y = (np.asarray(xs, float) - self.width / 2) / unit, (np.asarray(ys, float) - self.height / 2) / unit
        spine, reach, lift, fanning = self.curl
        depth = np.exp(-np.hypot(x - spine, 0.02) / reach)
        u, v = x, y + depth * (lift - fanning * y)
        for direction, place, slope_across, slope_down in self.folds:
            distance = np.hypot(x * math.cos(direction) + y * math.sin(direction) - place, 0.01)
            u, v = u + slope_across * distance, v + slope_down * distance
        for number_across, number_down, phase, shift_across, shift_down in self.ripples:
            wave = np.sin(number_across * x + number_down * y + phase)
            u, v = u + shift_across * wave, v + shift_down * wave
        scale = unit / (1 + self.perspective[0] * u + self.perspective[1] * v)
        cos, sin = math.cos(self.tilt), math.sin(self.tilt)
        return (u * cos - v * sin) * scale - self.origin[0], (u * sin + v * cos) * scale - self.origin[1]


def _sources(bend: Bend) -> list[NDArray[np.float32]]:
    """For each pixel of the photograph, its x and its y on the page, by Newton's method on a coarse grid."""
    columns, rows = (side // GRID_STEP + 2 for side in bend.size)
    wanted_x, wanted_y = np.meshgrid((np.arange(columns) - 0.5) * GRID_STEP, (np.arange(rows) - 0.5) * GRID_STEP)
    x, y = np.full_like(wanted_x, bend.width / 2), np.full_like(wanted_y, bend.height / 2)
    for _ in range(INVERSION_ROUNDS):
        at = np.array(bend(x, y))
        (a, c), (b, d) = np.array(bend(x + 1, y)) - at, np.array(bend(x, y + 1)) - at
        miss_x, miss_y, determinant = wanted_x - at[0], wanted_y - at[1], a * d - b * c
        # Far off the page the map may fold over, and only the table is seen there.
        x = np.clip(x + (d * miss_x - b * miss_y) / determinant, -4 * GRID_STEP, bend.width + 4 * GRID_STEP)
        y = np.clip(y + (a * miss_y - c * miss_x) / determinant, -4 * GRID_STEP, bend.height + 4 * GRID_STEP)
    window = np.s_[GRID_STEP : GRID_STEP + bend.size[1], GRID_STEP : GRID_STEP + bend.size[0]]
    grids = (cv2.resize((grid - 0.5).astype(np.float32), None, fx=GRID_STEP, fy=GRID_STEP) for grid in (x, y))
    return [np.asarray(grid[window], np.float32) for grid in grids]


def photograph(pixels: NDArray[np.uint8], bend: Bend, seed: int) -> NDArray[np.uint8]:
    """The page bent, on a plain table, in uneven light, a little blurred and noisy."""
    dice = np.random.default_rng(seed)
    xs, ys = _sources(bend)
    table = (dice.uniform(40, 170) + dice.uniform(-20, 20, 3)).tolist()
    bent = cv2.remap(pixels, xs, ys, cv2.INTER_LINEAR, borderMode=cv2.BORDER_CONSTANT, borderValue=table)
    blurred = cv2.GaussianBlur(bent, (0, 0), dice.uniform(0.4, 1.2)).astype(np.float32)
    shade = dice.uniform(dice.uniform(0.55, 0.9), 1, (4, 4, 1)) * dice.uniform(0.92, 1, 3)
    light = cv2.resize(shade.astype(np.float32), bend.size, interpolation=cv2.INTER_CUBIC)
    noise = dice.standard_normal((*xs.shape, 1), np.float32) * dice.uniform(1, 5)
    return np.clip(blurred * light + noise + dice.uniform(0, 20), 0, 255).astype(np.uint8)
