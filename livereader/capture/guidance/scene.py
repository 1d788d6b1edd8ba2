"""What a frame shows: where its text lies, how well it reads, and what stands in the way."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from livereader.document import Box
from livereader.vision.engine import Element
from livereader.vision.geometry.arrays import Floats, Grey, Mask, weighted_quantile
from livereader.vision.quick_look.legibility import CLEAR, LEGIBLE

RIM = 4  # pixels of the preview: the detector's regions end this far short of where the ink does
_SLIVER = 0.4  # of a line: shorter fragments along a side are a neighbouring page
_LITTLE_UNREAD = 0.15  # of the print
_FAULTY_WORTH = 0.7  # of as much print seen whole


@dataclass(frozen=True)
class Scene:
    text: Box | None = None  # round all of the page's text that is in view
    cut: dict[str, float] = field(default_factory=dict)  # by side: the longest line cut there, against a usual one
    angle: float = 0.0  # degrees clockwise from level or upright, whichever is nearer
    pitch: float | None = None  # pixels of the still from line to line
    defect: str = ""  # dark, covered, blurred, glare or hand
    is_page: bool = True  # false for a thing with little print, such as a cover, a packet or a display
    confidence: float = 0.0  # the recogniser's, in a sample of the print
    letters: float = 0.0  # about how many can be read
    unread: float = 0.0  # the share of a thing's print that gives no words
    blurred_part: str = ""  # left, right or part: what is out of focus though the rest is legible
    wording: tuple[str, ...] = ()  # a thing's plainest lines, the most prominent first
    parts: list[Element] | None = None  # where it has been read already, as a number plate is

    @property
    def is_legible(self) -> bool:
        return self.confidence >= LEGIBLE

    @property
    def is_clear(self) -> bool:
        """A sharper or closer picture would read no better."""
        return self.confidence >= CLEAR and self.unread < _LITTLE_UNREAD and not self.blurred_part

    @property
    def worth(self) -> float:
        """For choosing among views of one page."""
        return self.letters * self.confidence**8 * (_FAULTY_WORTH if self.is_page and self.is_faulty else 1)

    @property
    def is_faulty(self) -> bool:
        return bool(self.lost_sides or self.defect or self.blurred_part)

    @property
    def lost_sides(self) -> list[str]:
        """Those at which its own text is cut off."""
        return [side for side, share in self.cut.items() if side in ("top", "bottom") or share >= _SLIVER]


_SAME_PAPER = 0.62  # of the brightness of the paper under the print


def own_print(grey: Grey, printed: Mask, trace: Floats) -> Mask:
    """Leave out the room's print. The page's is joined by nearness or by paper, and weighs more where it has moved."""
    paper = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((9, 9), np.uint8))
    alike = cv2.erode((paper > _SAME_PAPER * np.median(paper[printed > 0])).view(np.uint8), np.ones((7, 7), np.uint8))
    labels = cv2.connectedComponents(cv2.max(alike, cv2.dilate(printed, np.ones((35, 35), np.uint8))))[1]
    moved = cv2.resize(cv2.dilate(trace, np.ones((15, 15), np.uint8)), grey.shape[::-1]) / max(0.1, float(trace.max()))
    weights = np.bincount(labels[printed > 0], (0.15 + moved)[printed > 0])
    return printed & (labels == weights.argmax())


def cut_sides(own: Mask, line_gap: float) -> dict[str, float]:
    """A side that runs along the lines may fall in the gap between two, which is `line_gap` pixels wide."""
    _, _, stats, _ = cv2.connectedComponentsWithStats(own)
    x, y, width, height, _ = stats[1:].T
    lengths, is_level = np.maximum(width, height), width.sum() > height.sum()
    across, down = (RIM, max(RIM, line_gap)) if is_level else (max(RIM, line_gap), RIM)
    rooms = {
        "left": x - across,
        "right": own.shape[1] - x - width - across,
        "top": y - down,
        "bottom": own.shape[0] - y - height - down,
    }
    usual = weighted_quantile(lengths, lengths, 0.7)
    return {side: float(lengths[room <= 0].max()) / usual for side, room in rooms.items() if room.min() <= 0}


def box_round(mask: Mask) -> Box:
    x, y, width, height = cv2.boundingRect(mask)
    return Box(x / mask.shape[1], y / len(mask), (x + width) / mask.shape[1], (y + height) / len(mask))
