"""Blocks of short text, by the layout: the lines of a title stay together, and a value with its label."""

from livereader.layout.prominence import CLOSE
from livereader.vision.detection.regions import Region
from livereader.vision.quick_look.legibility import prominence
from livereader.vision.strips.arranging import arranged
from livereader.vision.strips.elements import Strip, regions_in_parts
from livereader.vision.strips.findings import Found, Surface
from livereader.vision.strips.sheets import by_direction, turned_like

TextBlock = list[Strip]


def blocks_of(regions: list[Region]) -> list[TextBlock]:
    """The most prominent first. It needs no reading, so the first can be said before the rest is read."""
    longest = max(regions, key=lambda region: region.length, default=None)
    alike = [region if region.reading or not longest else turned_like(region, longest) for region in regions]
    blocks: list[TextBlock] = []
    for strip in arranged(Found(Surface.ASIDE, by_direction(alike))):
        assert isinstance(strip, Strip)
        blocks += [[]] * (strip.placement.gap_above >= CLOSE)
        blocks[-1].append(strip)
    return sorted(blocks, key=lambda block: -max(map(prominence, regions_in_parts(block))))
