"""What became of each region of a page. Every one that was found ends in exactly one state."""

from dataclasses import dataclass
from enum import StrEnum

from livereader.document import Box
from livereader.layout.omissions import Reason
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.strips.elements import Part, Strip


class Disposition(StrEnum):
    """Of what the listener hears, or hears of. All else has the gate's `Reason`."""

    READ = "read"  # in its place
    READ_AFTER = "read after"  # the page's own text, behind a lead-in
    ANNOUNCED = "announced"  # as unclear, as unreadable, as cut off, or as part of a picture


@dataclass(frozen=True)
class Account:
    box: Box
    finder: Finder
    disposition: Disposition | Reason


LOST_LINE = 6  # heights: on a page of prose, a shorter mark that gives no letters is a rule or a stain


def is_print(region: Region, strip: Strip) -> bool:
    """Of a region that gave no words."""
    if strip.doubted and strip.part is not Part.SCRAP:  # only the ink suggested it
        return False
    if strip.part is not Part.PROSE:
        return bool(strip.placement.table) or region.is_line_shaped
    has_letters = sum(map(str.isalnum, region.text)) > region.length
    return bool(strip.placement.table) or region.length > LOST_LINE or (has_letters and region.is_line_shaped)
