"""Which lines of scattered print come first, by their places. Few are read, and only to see that they are print."""

from collections.abc import Callable, Iterator

import numpy as np

from livereader.vision.detection.regions import Region

_SHORTEST = 2  # heights
_STANDS_OUT = 1.3  # times the usual height
_ALIKE = 1.5  # ratio of two heights
_NEXT_LINE = 1.7  # heights
_WORD_GAP, _BESIDE = 1, 4  # heights
_VALUE = 4  # heights: anything shorter may be its price, however far along the row


def by_prominence(regions: list[Region]) -> list[Region]:
    worded = [region for region in regions if region.length > _SHORTEST]
    return sorted(worded, key=lambda region: -region.height * min(region.length, 4) ** 0.25)


class Neighbourhood:
    """`upright` is prominent print, the right way up."""

    def __init__(self, regions: list[Region], upright: Region, is_print: Callable[[Region], bool]) -> None:
        self._regions, self._upright, self._is_print = regions, upright, is_print

    def _placed(self, region: Region, origin: Region) -> complex:
        """Along the lines and down them."""
        return (region.centre - origin.centre) / self._upright.direction

    def _overlap(self, region: Region, origin: Region) -> float:
        reach = (region.length * region.height + origin.length * origin.height) / 2
        return reach - abs(self._placed(region, origin).real)

    def _next_to(self, line: Region, way: int) -> Iterator[Region]:
        """The print just below a line, or just above it where `way` is -1."""
        for region in self._regions:
            is_near = 0.5 < way * self._placed(region, line).imag / max(line.height, region.height) < _NEXT_LINE
            if is_near and self._overlap(region, line) > 0 and self._is_print(region):
                yield region

    def first(self, is_sheet: bool) -> Region:
        """The line that opens the prominent print's block, or the top line of a sheet or of print of one size."""
        regions, upright = self._regions, self._upright
        first = upright
        if is_sheet or upright.height < _STANDS_OUT * np.median([region.height for region in regions]):
            from_top = sorted(by_prominence(regions), key=lambda region: self._placed(region, upright).imag)
            first = next(filter(self._is_print, from_top), upright)
        while above := next((r for r in self._next_to(first, -1) if r.height * _ALIKE > first.height), None):
            first = above
        return first

    def below(self, line: Region) -> Region | None:
        """The next line of its block, where that is plain."""
        under = sorted(self._next_to(line, 1), key=lambda region: self._placed(region, line).imag)
        return under[0] if under else None

    def is_alone(self, line: Region) -> bool:
        """Whether nothing in its row may belong with it: no near word, no value, and no cells of a table."""
        far = 0
        for other in self._regions:
            gap = -self._overlap(other, line) / line.height
            is_in_row = gap >= -_WORD_GAP and abs(self._placed(other, line).imag) <= 0.7 * line.height
            is_alike = other.height * _ALIKE > line.height > other.height / _ALIKE**2
            if is_in_row and (is_alike or gap < _WORD_GAP) and self._is_print(other):
                far += 1
                if gap < _BESIDE or min(other.length, line.length) < _VALUE or far > 1:
                    return False
        return True
