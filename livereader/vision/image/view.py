"""A picture as seen levelled and scaled, and the straight strip sampled along a curve in it."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from livereader.document import Box
from livereader.vision.geometry.arrays import Colour, Floats, Grey, median_level
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.colour import strongest_grey
from livereader.vision.image.scaling import resized

STRIP_HEIGHT = 48  # pixels, as the recogniser was trained
_LARGE_PRINT = 1.6  # strip heights, in the picture's own pixels


@dataclass(frozen=True)
class View:
    """A picture as seen levelled and scaled. `matrix` takes a point of the view to the picture."""

    picture: Grey | Colour
    matrix: Floats
    size: tuple[int, int]  # width, height

    @staticmethod
    def of(picture: Grey | Colour, angle: float, scale: float) -> "View":
        """The whole picture, turned so that lines which ran `angle` degrees clockwise are level."""
        height, width = picture.shape[:2]
        cosine, sine = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        size = np.array([abs(cosine) * width + abs(sine) * height, abs(sine) * width + abs(cosine) * height]) * scale
        turn = np.array([[cosine, -sine], [sine, cosine]]) / scale
        shift = (np.array([width, height]) - 1) / 2 - turn @ ((size - 1) / 2)
        return View(picture, np.column_stack([turn, shift]), (max(1, round(size[0])), max(1, round(size[1]))))

    @cached_property
    def scale(self) -> float:
        return 1 / float(np.hypot(*self.matrix[:, 0]))

    def cropped(self, left: float, top: float, right: float, bottom: float) -> "View":
        matrix = self.matrix @ np.array([[1, 0, left], [0, 1, top], [0, 0, 1]])
        return View(self.picture, matrix, (max(1, round(right - left)), max(1, round(bottom - top))))

    def pixels(self) -> Grey | Colour:
        is_enlarged = self.scale > 1 and self.picture.ndim == 3  # a small part of a large picture, perhaps
        small = self.picture if is_enlarged else resized(self.picture, self.scale)
        factors = (np.array(small.shape[:2]) / self.picture.shape[:2])[::-1, None]
        matrix = self.matrix * factors
        matrix[:, 2:] += (factors - 1) / 2
        paper = median_level(small[::8, ::8])
        flags = (cv2.INTER_CUBIC if is_enlarged else cv2.INTER_LINEAR) | cv2.WARP_INVERSE_MAP
        return cv2.warpAffine(small, matrix, self.size, flags=flags, borderValue=(paper,) * 3)

    def in_picture(self, xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
        (a, b, c), (d, e, f) = self.matrix.tolist()
        return a * xs + b * ys + c, d * xs + e * ys + f

    def in_view(self, columns: Floats, rows: Floats) -> tuple[Floats, Floats]:
        (a, b, c), (d, e, f) = self.matrix.tolist()
        across, down, area = columns - c, rows - f, a * e - b * d
        return (e * across - b * down) / area, (a * down - d * across) / area

    def holds(self, xs: Floats, ys: Floats) -> Floats:
        """Whether each point lies within the picture."""
        (columns, rows), (height, width) = self.in_picture(xs, ys), self.picture.shape[:2]
        return (columns >= 0) & (rows >= 0) & (columns <= width - 1) & (rows <= height - 1)

    def box(self, xs: Floats, ys: Floats) -> Box:
        columns, rows = (places.tolist() for places in self.in_picture(xs, ys))
        return self.box_around(columns, rows)

    def box_around(self, columns: list[float], rows: list[float]) -> Box:
        """Of points in the picture."""
        height, width = self.picture.shape[:2]
        edges = min(columns) / width, min(rows) / height, max(columns) / width, max(rows) / height
        return Box(*[0.0 if edge < 0 else 1.0 if edge > 1 else round(edge, 4) for edge in edges])

    def box_of(self, curve: Curve) -> Box:
        half = curve.heights / 2
        return self.box(np.concatenate([curve.xs, curve.xs]), np.concatenate([curve.ys - half, curve.ys + half]))

    def strip(self, curve: Curve, slant: float = 0.0) -> Grey:
        return strongest_grey(self.raw_strip(curve, slant=slant))

    def raw_strip(self, curve: Curve, stretch: float = 1.0, slant: float = 0.0) -> Grey | Colour:
        """Sample the line straight, from the picture at its own resolution and in its own colours.

        Letters that lean to the right by `slant` of their height come out upright.
        """
        height = STRIP_HEIGHT
        width = min(4000, max(8, round(stretch * curve.width * height / curve.height)))
        size = curve.height / self.scale / height
        finer = min(8, round(size)) if size > _LARGE_PRINT else 1  # large print would alias
        xs = np.linspace(curve.left, curve.right, width * finer)
        depths = np.linspace(-0.5, 0.5, height * finer)[:, None] * np.interp(xs, curve.xs, curve.heights)
        ys = (np.interp(xs, curve.xs, curve.ys) + depths).astype(np.float32)
        columns, rows = self.in_picture((xs - slant * depths if slant else xs[None]).astype(np.float32), ys)
        strip = cv2.remap(self.picture, columns, rows, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
        return resized(strip, 1 / finer) if finer > 1 else strip
