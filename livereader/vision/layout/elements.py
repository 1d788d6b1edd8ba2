"""What a page is cut into."""

from dataclasses import dataclass, replace

from livereader.document import Box, Kind, Word
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.view import View
from livereader.vision.layout.row_features import RowFeatures


@dataclass(frozen=True)
class Cell:
    curve: Curve  # in its strip's view
    regions: list[Region]  # from left to right
    column: int = 0  # in a table
    is_price: bool = False  # by the other cells of its column


@dataclass(frozen=True)
class Strip:
    """One row of print, ready to be sampled and read. In a table, it holds every line of the row's cells."""

    view: View
    cells: list[Cell]
    features: RowFeatures
    doubted: bool = False  # perhaps no print at all, so it counts only if it reads well

    @property
    def curves(self) -> list[Curve]:
        return [cell.curve for cell in self.cells]

    @property
    def regions(self) -> list[Region]:
        return [region for cell in self.cells for region in cell.regions]

    @property
    def is_known(self) -> bool:
        return all(region.known for region in self.regions)

    @staticmethod
    def of(regions: list[Region], features: RowFeatures, doubted: bool = False) -> "Strip":
        """For regions that share a view."""
        return Strip(regions[0].view, [Cell(region.curve, [region]) for region in regions], features, doubted)


@dataclass(frozen=True)
class Recognised:
    """What a strip turned out to hold."""

    columns: list[list[Word]]  # outside a table, just one
    unread: list[Region]

    @property
    def words(self) -> list[Word]:
        return [word for column in self.columns for word in column]


def as_known(strip: Strip) -> Recognised:
    """The words that the file gives, untouched."""
    columns: list[list[Word]] = [[] for _ in range(strip.features.table.columns if strip.features.table else 1)]
    for index, cell in enumerate(strip.cells):
        first, *rest = (word for region in cell.regions if region.known for word in region.known.words)
        columns[cell.column] += [replace(first, apart=strip.features.tabular and index > 0), *rest]
    return Recognised(columns, [])


@dataclass(frozen=True)
class Mark:
    """Something on the page that has no words: a picture, or the place where text is cut off."""

    kind: Kind
    box: Box


def regions_in_parts(parts: list[Strip | Mark]) -> list[Region]:
    return [region for part in parts if isinstance(part, Strip) for region in part.regions]
