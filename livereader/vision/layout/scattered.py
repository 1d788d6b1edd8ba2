"""The layout of print that is not running text: a packet, a display, a bill or a sign. Its regions have been read."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from rapidfuzz import fuzz

from livereader.document import Kind
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.flattening import flattened
from livereader.vision.geometry.rows import usual_height
from livereader.vision.image.rules import rules_round
from livereader.vision.image.view import View
from livereader.vision.layout.drop_capitals import with_drop_capitals
from livereader.vision.layout.edges import is_cut
from livereader.vision.layout.elements import Mark, Strip
from livereader.vision.layout.flow import in_flow_order
from livereader.vision.layout.grid import grid_rows
from livereader.vision.layout.reading_order import Role
from livereader.vision.layout.readouts import readouts
from livereader.vision.layout.row_features import RowFeatures
from livereader.vision.layout.side_by_side import panels_of
from livereader.vision.layout.verse import verse_numbers, with_raggedness
from livereader.vision.layout.zone_strips import zone_strips
from livereader.vision.layout.zones import zones

_SAME_WAY, _SAME_ON_A_SHEET = 0.85, 0.68  # cosine of the angle between two directions; a sheet may curl


def _by_direction(regions: list[Region], is_sheet: bool = False) -> list[list[Region]]:
    """The direction that holds the most print comes first."""
    groups = []
    while regions:
        directions, lengths = np.array([r.direction for r in regions]), np.array([r.length for r in regions])
        is_along = (directions[:, None] / directions).real > (_SAME_ON_A_SHEET if is_sheet else _SAME_WAY)
        closeness = np.maximum(0, (directions[:, None] / directions).real) ** 8
        chosen = is_along[np.argmax(closeness @ lengths)]
        groups.append([region for region, is_in in zip(regions, chosen, strict=True) if is_in])
        regions = [region for region, is_in in zip(regions, chosen, strict=True) if not is_in]
    return groups


def strips_of(regions: list[Region], role: Role, is_sheet: bool = False) -> list[Strip]:
    """For regions that run about the same way."""
    direction = sum(region.direction * region.length**2 for region in regions)
    view = View.of(regions[0].view.picture, float(np.degrees(np.angle(direction))), 1.0)
    groups = {} if is_sheet else readouts(regions)
    attached = {member for number, group in groups.items() for member in group if member is not number}
    region_of = {region.curve_in(view): region for region in regions if region not in attached}
    curves = list(region_of)

    def text_of(curve: Curve) -> str:
        return region_of[curve].text

    numbers = verse_numbers(curves, text_of) if is_sheet else []
    curves = [curve for curve in curves if curve not in numbers]
    rules = rules_round(curves, view) if is_sheet else None
    panels = (grid_rows(flattened(panel, rules), text_of) for panel in panels_of(curves, text_of))
    found = (zone for rows in panels for zone in zones(rows, is_sheet))
    strips = zone_strips(
        found, view, lambda curve: groups.get(region_of[curve], [region_of[curve]]), role, usual_height(curves)
    )
    counted = [Strip.of([region_of[number]], RowFeatures(Role.LINE_NUMBER)) for number in numbers]
    return (
        in_flow_order(with_raggedness(strips, bool(numbers)), lambda region: region.text) + counted
        if is_sheet
        else strips
    )


def _scraps(regions: list[Region]) -> list[Strip]:
    return [Strip.of([region], RowFeatures(Role.SCRAP), doubted=True) for region in regions]


_SURE = 0.9  # the recogniser's mean confidence
_FEWEST_CHARACTERS = 3


def other_print(regions: list[Region]) -> list[Strip]:
    """What a second look adds to a page of prose. It is read after the page's own text."""
    sure = [r for r in regions if r.confidence >= _SURE and sum(map(str.isalnum, r.text)) >= _FEWEST_CHARACTERS]
    strips = [strip for group in _by_direction(sure) for strip in strips_of(group, Role.OTHER)]
    return strips + _scraps([region for region in regions if region not in sure])


_SHEET_LINES = 12
_PAPER_TINT = 0.06  # how far the paper's colour may differ from its usual one, as a share of its brightness
_ON_PAPER = 0.7  # of the print's length


def is_sheet(legible: list[Region]) -> bool:
    """Whether much print stands, dark on light and one way up, on paper of one colour. A packet's does not."""
    if len(legible) < _SHEET_LINES:
        return False
    strips = [region.view.raw_strip(region.curve, 0.2).reshape(-1, 3) + 1.0 for region in legible]
    papers = np.array([np.median(strip, axis=0) for strip in strips])
    is_light = np.array([np.median(grey) > grey.mean() for grey in (strip.sum(axis=1) for strip in strips)])
    tints = papers / papers.sum(axis=1, keepdims=True)
    is_alike = np.abs(tints - np.median(tints, axis=0)).max(axis=1) < _PAPER_TINT
    main = _by_direction(legible, True)[0]
    is_on_paper = is_light & is_alike & np.array([region in main for region in legible])
    return bool(np.average(is_on_paper, weights=[region.length for region in legible]) > _ON_PAPER)


_LARGER = 1.4  # times the height of what would otherwise be said first
_LONGEST_TITLE = 3  # lines after the first
_SAME_BLOCK = 1.5  # line pitches, and the ratio of two heights


def _height(strip: Strip) -> float:
    """Of its largest print that says something. A logo's letter does not tell what a thing is."""
    worded = [
        r for r in strip.regions if r.is_legible and sum(map(str.isalnum, r.text)) > 2 - any(map(str.isdigit, r.text))
    ]
    return max((region.height for region in worded), default=0.0)


def _largest_first(strips: list[Strip], begun: Region | None) -> list[Strip]:
    """The largest print tells what the thing is. The lines that belong with it come too."""
    start = end = max(range(len(strips)), key=lambda i: _height(strips[i]))
    table = strips[start].features.table
    usual = max(_height(strips[0]), float(np.median([*map(_height, strips)])))
    if said := [i for i, strip in enumerate(strips) if begun in strip.regions]:
        start = end = said[0]
    if not start or (not said and (_height(strips[start]) < _LARGER * usual or (table and table.has_header))):
        return strips

    def joins(below: int) -> bool:
        features = strips[below].features
        return not (features.table or features.stands_apart) and features.gap_above < _SAME_BLOCK

    while start and joins(start) and _height(strips[start - 1]) * _SAME_BLOCK > _height(strips[end]):
        start -= 1
    while end + 1 < len(strips) and joins(end + 1) and end - start < _LONGEST_TITLE:
        end += 1
    parts = strips[start : end + 1], strips[:start], strips[end + 1 :]
    return [
        strip if i else replace(strip, features=replace(strip.features, stands_apart=True))
        for part in parts
        for i, strip in enumerate(part)
    ]


_SHORTEST_REPEAT = 6  # characters
_REPEAT = 90  # likeness, of 100


def _repeats(regions: list[Region], said: Sequence[Region]) -> list[Region]:
    """Lines that another holds too, with the very same figures, as on a blister strip. The fullest of them stays."""

    def wording(region: Region) -> str:
        return "".join(filter(str.isalnum, region.text.casefold()))

    def figures(region: Region) -> list[str]:
        return [
            "".join(c for c in word if not c.isalpha()) for word in region.text.split() if any(map(str.isdigit, word))
        ]

    kept: list[Region] = []
    for region in sorted(regions, key=lambda r: (-len(wording(r)), r not in said, -r.confidence)):
        own = wording(region)
        is_repeat = sum(map(str.isalpha, own)) >= _SHORTEST_REPEAT and any(
            fuzz.ratio(own, wording(other)) >= _REPEAT and figures(region) == figures(other) and other.is_legible
            for other in kept
        )
        kept += [region] * (not is_repeat)
    return [region for region in regions if region not in kept]


def _without_repeats(strips: list[Strip], said: Sequence[Region]) -> tuple[list[Strip], list[Region]]:
    """Only a whole line goes, and never a table's row, whose place gives it a meaning of its own."""
    repeats = _repeats([region for strip in strips for region in strip.regions], said)
    gone = [s for s in strips if not s.features.table and all(region in repeats for region in s.regions)]
    return [s for s in strips if not any(s is other for other in gone)], [r for strip in gone for r in strip.regions]


_SHORTEST_CUT = 3  # line heights


def scattered_layout(
    regions: list[Region], is_sheet: bool, read: Callable[[Region], str], said: Sequence[Region] = ()
) -> list[Strip | Mark]:
    """Every region is in exactly one strip. A sheet is read from its top, and anything else from its largest print.

    The regions that have been `said` already come first, with their block.
    """
    placed = [region for region in regions if region.is_legible or region.is_line_shaped]
    main, *others = _by_direction(placed, is_sheet) or [[]]
    strips = strips_of(main, Role.BODY, is_sheet) if main else []
    strips = with_drop_capitals(strips, read) if is_sheet else strips
    strips += [strip for group in others for strip in strips_of(group, Role.OTHER if is_sheet else Role.BODY)]
    repeats: list[Region] = []
    if strips and not is_sheet:
        strips, repeats = _without_repeats(strips, said)
        strips = _largest_first(strips, next(iter(said), None))
    cut = [r for r in placed if r.is_legible and r.length > _SHORTEST_CUT and is_cut(r.view, r.curve)]
    return [
        *strips,
        *(Strip.of([region], RowFeatures(Role.REPEAT)) for region in repeats),
        *_scraps([region for region in regions if region not in placed]),
        *(Mark(Kind.CUT_OFF, region.box) for region in cut[:1]),
    ]
