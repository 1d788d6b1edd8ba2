"""The variants of a strip: other ways to sample the same print, each of which fails differently from the first."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from livereader.vision.detection.regions import Region
from livereader.vision.geometry.arrays import Colour, Grey
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.tones import cleaned, closed_up, evened, green, in_colour, softened
from livereader.vision.recognition.recogniser import Recogniser


def reshaped(region: Region, height: float = 1.0, margin: float = 0.0) -> Region:
    """`height` is a factor, and `margin` is added at either end, in heights."""
    curve = region.curve
    curve = curve.between(curve.left - margin * curve.height, curve.right + margin * curve.height)
    return Region(region.view, Curve(curve.xs, curve.ys, curve.heights * height), region.finder, region.certainty)


_FEW = 5  # characters, which say little of their width
_WIDE_PRINT, _SQUEEZE = 1.6, 0.7  # characters for each height, below which print is squeezed by this factor


@dataclass(frozen=True)
class Variant:
    height: float  # times the region's
    margin: float  # heights, at either end
    stretch: float  # times the width
    tone: Callable[[Grey | Colour], Grey | Colour]

    def read(self, region: Region, recogniser: Recogniser, start: float = 0, end: float = 1) -> Reading:
        """Between two shares of the region's length. The places are shares of the whole."""
        curve = reshaped(region.part(start, end), self.height, self.margin).curve
        is_wide = _FEW < len(region.text) < _WIDE_PRINT * region.length
        strip = region.view.raw_strip(curve, self.stretch * (_SQUEEZE if is_wide else 1), region.slant)
        reading = recogniser.read(self.tone(strip))
        places = (curve.left + reading.places * curve.width - region.curve.left) / region.curve.width
        return replace(reading, places=places)


# They are read in this order until the print is settled, so those that mend the most come first.
VARIANTS = (
    Variant(0.92, 0.1, 1.15, softened),
    Variant(1.12, 0.15, 1.4, cleaned),  # print that is narrow, or dives into the spine
    Variant(1.1, 0.3, 0.85, in_colour),  # wide print, and handwriting
    Variant(0.78, 0.15, 1, evened),
    Variant(1, 0, 1, closed_up),
    Variant(1.3, 0.3, 1.8, green),  # wide enough for a point to get a step of its own
)
