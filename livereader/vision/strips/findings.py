"""The print that was found in a picture, in the one form that goes to the layout."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from livereader.document import Box
from livereader.vision.detection.bridges import unbridged
from livereader.vision.detection.regions import Region
from livereader.vision.detection.scale_search import Detection
from livereader.vision.strips.edges import is_among_fragments, sliver
from livereader.vision.strips.elements import Part, Strip
from livereader.vision.strips.figures import Rectangle, figures_in, holds
from livereader.vision.strips.sheets import by_direction, level_view


class Surface(Enum):
    PROSE = auto()  # a page of running text, which is laid out before most of it is read
    SHEET = auto()  # a bill or a form, read from its top
    PACKET = auto()  # or a sign or a display, read from its most prominent print
    FILE = auto()  # a page that brings its own words
    ASIDE = auto()  # print that is read after the page's own


@dataclass(frozen=True)
class Found:
    surface: Surface
    groups: Sequence[list[Region]]  # the regions that run each way, the main way first
    figures: Sequence[Rectangle] = ()  # in the view that the main group shares
    unsure: Sequence[Region] = ()  # those of the regions that may be no print
    left_out: Sequence[Strip] = ()  # besides them: scraps, and fragments of lines at the picture's edge
    begun: Region | None = None  # on a packet, what has been said first


def _left_out(regions: list[Region], part: Part) -> list[Strip]:
    return [Strip.of(region, part, doubted=True) for region in regions]


def _without_fragments(regions: list[Region]) -> tuple[list[Region], list[Strip]]:
    left_out = []
    for side in ("left", "right") if regions else ():
        fragments, are_own = sliver(regions, level_view(regions), side)
        if not (are_own and fragments[0].reading):  # what has been read of the page's own is heard
            left_out += _left_out(fragments, Part.CUT if are_own else Part.FACING_FRAGMENT)
            regions = [region for region in regions if region not in fragments]
    return regions, left_out


def running_text(found: Detection) -> Found:
    lines, fragments = _without_fragments([Region(found.view, curve) for curve in found.curves])
    figures = figures_in(found.pixels, [line.curve for line in lines if line.curve not in found.unsure])
    regions = [part for line in lines for part in unbridged(line, lines)]
    return Found(Surface.PROSE, [regions], figures, [line for line in lines if line.curve in found.unsure], fragments)


def scattered_print(regions: list[Region], is_sheet: bool, begun: Region | None = None) -> Found:
    """Of regions that have been read."""
    placed = [region for region in regions if region.is_legible or region.is_line_shaped]
    main, *others = by_direction(placed, is_sheet) or [[]]
    main, fragments = _without_fragments(main) if is_sheet else (main, [])
    left_out = fragments + _left_out([region for region in regions if region not in placed], Part.SCRAP)
    return Found(Surface.SHEET if is_sheet else Surface.PACKET, [main, *others], (), (), left_out, begun)


_SURE = 0.9  # the recogniser's mean confidence
_FEWEST_CHARACTERS = 3


def other_print(regions: list[Region], fragments: Sequence[Region] = ()) -> Found:
    """What a further look adds to a page, beside which stand these fragments of the facing page."""
    facing = [region for region in regions if is_among_fragments(region, list(fragments))]
    sure = [region for region in regions if region.confidence >= _SURE and region.is_legible and region not in facing]
    brief = [region for region in sure if sum(map(str.isalnum, region.text)) < _FEWEST_CHARACTERS]
    scraps = _left_out([region for region in regions if region not in sure + facing], Part.SCRAP)
    return Found(Surface.ASIDE, by_direction(sure), (), brief, scraps + _left_out(facing, Part.FACING_FRAGMENT))


_BACKDROP = 3  # lines of text over a picture, from which it is only their background


def typeset_print(groups: list[list[Region]], boxes: Sequence[Box]) -> Found:
    """Each group is the regions of one direction and view. The boxes are the page's pictures."""
    view, figures = groups[0][0].view, []
    height, width = view.picture.shape[:2]
    for box in boxes:
        xs, ys = view.in_view(np.array(box[::2]) * width, np.array(box[1::2]) * height)
        figure = (xs.min(), ys.min(), xs.max(), ys.max())
        figures += [figure] * bool(sum(holds(figure, region.curve) for region in groups[0]) < _BACKDROP)
    return Found(Surface.FILE, groups, figures)
