"""What a page is cut into."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto

from livereader.document import Box, Kind, Word
from livereader.layout.rows import Placement
from livereader.vision.detection.regions import Region

WHOLE = Box(0, 0, 1, 1)


class Part(Enum):
    """Of the picture."""

    PROSE = auto()  # a page of running text
    SCATTERED = auto()  # a bill, a packet or a sign
    LABEL = auto()  # within a picture on the page
    OTHER = auto()  # read after the page's own text
    SCRAP = auto()  # nothing legible, and not shaped like a line
    FACING_FRAGMENT = auto()  # the end of a line of the facing page, cut by the picture's edge
    CUT = auto()  # the end of a line of this page, whose column is cut by the picture's edge


@dataclass(frozen=True)
class Strip:
    """One row of print, ready to be sampled and read. In a table, it holds every line of the row's cells."""

    columns: list[list[Region]]  # each in reading order
    placement: Placement
    part: Part
    doubted: bool = False  # perhaps no print at all, so it counts only if it reads well
    section: Box = WHOLE  # of a very tall picture, which its regions take for the whole

    @property
    def regions(self) -> list[Region]:
        return [region for column in self.columns for region in column]

    @property
    def box(self) -> Box:
        return Box.around(region.box for region in self.regions)

    @property
    def is_known(self) -> bool:
        return all(region.known for region in self.regions)

    @staticmethod
    def of(region: Region, part: Part = Part.SCATTERED, doubted: bool = False) -> "Strip":
        return Strip([[region]], Placement(), part, doubted)

    def opened(self) -> "Strip":
        """So that it does not go on with the block before it."""
        return replace(self, placement=replace(self.placement, joins=Placement().joins))


@dataclass(frozen=True)
class Recognised:
    """What a strip turned out to hold."""

    columns: list[list[Word]]
    unread: list[Region]
    is_speck: bool = False  # it reads too poorly for a place where there may be no print

    @property
    def words(self) -> list[Word]:
        return [word for column in self.columns for word in column]


def as_known(strip: Strip) -> Recognised:
    """The words that the file gives, untouched."""
    return Recognised([[word for r in column if r.known for word in r.known.words] for column in strip.columns], [])


@dataclass(frozen=True)
class Mark:
    """Something on the page that has no words: a picture, or the place where text is cut off."""

    kind: Kind
    box: Box
    section: Box = WHOLE


Parts = list[Strip | Mark]


def regions_in_parts(parts: Iterable[Strip | Mark]) -> list[Region]:
    return [region for part in parts if isinstance(part, Strip) for region in part.regions]


def _meet(first: Box, second: Box) -> bool:
    is_abreast = first.top < second.bottom and second.top < first.bottom
    return is_abreast and first.left < second.right and second.left < first.right


def without(parts: Parts, opening: Parts) -> Parts:
    """The page's parts less what has been given. Any of a line that the opening missed is still read."""
    given = regions_in_parts(opening)
    pictures = [part.box for part in opening if isinstance(part, Mark)]
    rest: Parts = []
    for part in parts:
        if isinstance(part, Mark):
            rest += [part] * (part.kind is not Kind.PICTURE or not any(_meet(part.box, box) for box in pictures))
        elif any(columns := [[own for region in cell for own in region.beyond(given, 1)] for cell in part.columns]):
            rest.append(replace(part, columns=columns))
    return rest
