"""Framing advice: from a scene to the one most useful thing to say."""

from typing import NamedTuple

from livereader.capture.guidance.scene import Scene
from livereader.document import Box

OPPOSITE = {"left": "right", "up": "down", "closer": "farther", "clockwise": "anticlockwise"}
OPPOSITE |= {second: first for first, second in OPPOSITE.items()}

_GOOD_PITCH = 26  # pixels from line to line, beyond which larger print reads no better
_FULL_SPAN = 0.72  # of the frame: text that spans this much cannot usefully come closer
_SPARE_MARGIN = 0.07  # of the frame, which a side must have to spare before text is moved towards it
_FIXED_CAMERA_MARGIN = (
    0.25  # of the frame, to spare under a fixed camera, where a page that all but fits is read as it lies
)
_TILT = 18  # degrees; less is simply straightened


class Advice(NamedTuple):
    name: str  # how the page must move in the picture, or what is wrong
    amount: str = "some"


_LITTLE_MOVE, _SOME_MOVE = 0.085, 0.17  # of the frame: the longest move that each word stands for


def _amount(share: float) -> str:
    return "little" if share < _LITTLE_MOVE else "some" if share < _SOME_MOVE else "much"


_NEAR_EDGE = 0.12  # of the frame, between the text and a side
_OFF_CENTRE = 0.25  # of the frame, by which one margin exceeds the opposite one


def _shifts(scene: Scene, text: Box, guided: bool) -> list[tuple[float, str]]:
    """Each way in which the page should move, with how far as a share of the frame."""
    shifts = []
    for side, way, near, far in (
        ("left", "right", text.left, 1 - text.right),
        ("right", "left", 1 - text.right, text.left),
        ("top", "down", text.top, 1 - text.bottom),
        ("bottom", "up", 1 - text.bottom, text.top),
    ):
        if side in (scene.cut if guided else scene.lost_sides) and far > (
            _SPARE_MARGIN if guided else _FIXED_CAMERA_MARGIN
        ):
            shifts.append((0.7 * far, way))
        elif guided and scene.is_page and near < _NEAR_EDGE and far - near > _OFF_CENTRE:
            # The edge may lie in a gutter or a picture, with more text beyond it.
            shifts.append(((far - near) / 2, way))
    return shifts


_CROWDED_SPAN = 0.8  # of the frame: cut text that spans more may be drawn back instead of shifted
_SHIFT_PER_SPARE = 0.3  # the shift, as a share of the frame, that drawing back is worth for each share of shrinking
_MUCH_SPARE = 0.33  # of the print's size
_FAR_SPAN = 0.2  # of the frame: text with no measured pitch counts as too small up to this span


def is_large_enough(scene: Scene) -> bool:
    return (scene.pitch or 0) >= _GOOD_PITCH


def advice_for(scene: Scene, guided: bool) -> Advice | None:
    """None where the page can be taken. Without `guided`, only what would lose text is worth a word."""
    if not (text := scene.text):
        return Advice(scene.defect or "no-page")
    shifts, span = _shifts(scene, text, guided), max(text.right - text.left, text.bottom - text.top)
    is_cut = guided and bool(scene.lost_sides)
    share, way = max(shifts, default=(0.0, ""))
    spare = 1 - _GOOD_PITCH / scene.pitch if scene.pitch and guided else 0.0  # by which the print could shrink
    # Drawing back makes room on every side at once, so it is worth more than a small shift.
    if is_cut and span > _CROWDED_SPAN and share < _SHIFT_PER_SPARE * spare:
        return Advice("farther", "much" if spare > _MUCH_SPARE else "some")
    if shifts:
        return Advice(way, _amount(share))
    if is_cut and abs(scene.angle) > _TILT:
        return Advice("anticlockwise" if scene.angle > 0 else "clockwise", _amount(abs(scene.angle) / 100))
    if is_cut:
        return Advice("farther")
    is_small = span < _FULL_SPAN and (scene.pitch or _GOOD_PITCH * (span > _FAR_SPAN)) < _GOOD_PITCH
    if guided and is_small and not (scene.is_clear if scene.is_page else scene.is_legible):
        return Advice("closer", _amount((_FULL_SPAN + 0.1 - span) / 1.6))
    return Advice(scene.defect) if scene.defect else None


_FOLLOWED = 0.025  # of the frame, or of the print's size


def was_followed(advice: str, before: Scene, after: Scene) -> bool:
    """Whether the text has moved the way that it was told to."""
    if not (before.text and after.text):
        return False
    left, top, right, bottom = (new - old for old, new in zip(before.text, after.text, strict=True))
    growth = after.pitch / before.pitch - 1 if before.pitch and after.pitch else right - left + bottom - top
    moves = {
        "right": left + right,
        "down": top + bottom,
        "closer": growth,
        "clockwise": (after.angle - before.angle) / 100,
    }
    return moves.get(advice, -moves.get(OPPOSITE.get(advice, ""), 0.0)) > _FOLLOWED
