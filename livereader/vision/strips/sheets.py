"""Which of a picture's print runs one way, and whether it stands on a sheet of paper."""

import numpy as np

from livereader.vision.detection.regions import Region
from livereader.vision.image.view import View

_SAME_WAY, _SAME_ON_A_SHEET = 0.85, 0.68  # cosine of the angle between two directions; a sheet may curl
_SHARPNESS = 24  # power of that cosine, at which print 14 degrees away backs a direction by half


def by_direction(regions: list[Region], is_sheet: bool = False) -> list[list[Region]]:
    """The direction that holds the most print comes first."""
    directions, lengths = np.array([r.direction for r in regions]), np.array([r.length for r in regions])
    cosines, leaders = (directions[:, None] / directions).real, list[int]()
    is_left = np.ones(len(regions), bool)
    while is_left.any():
        leaders.append(int(np.argmax(is_left * (cosines.clip(0) ** _SHARPNESS @ (lengths * is_left)))))
        is_left &= cosines[leaders[-1]] <= (_SAME_ON_A_SHEET if is_sheet else _SAME_WAY)
    # A curled sheet's lines fan out, and stay together. Elsewhere print goes with the direction nearest to its own.
    nearness = cosines[leaders] > _SAME_ON_A_SHEET if is_sheet else cosines[leaders]
    owners = nearness.argmax(axis=0).tolist() if leaders else []
    return [[r for r, owner in zip(regions, owners, strict=True) if owner == group] for group in range(len(leaders))]


def level_view(regions: list[Region]) -> View:
    """One in which regions that run about the same way lie level: their own, if they share one."""
    if all(region.view is regions[0].view for region in regions):
        return regions[0].view
    direction = sum(region.direction * region.length**2 for region in regions)
    return View.of(regions[0].view.picture, float(np.degrees(np.angle(direction))), 1.0)


def turned_like(region: Region, model: Region) -> Region:
    return region if (region.direction / model.direction).real >= 0 else region.upside_down()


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
    main = by_direction(legible, True)[0]
    is_on_paper = is_light & is_alike & np.array([region in main for region in legible])
    return bool(np.average(is_on_paper, weights=[region.length for region in legible]) > _ON_PAPER)
