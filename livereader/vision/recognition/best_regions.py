"""Where several looks have found the same print, the best reading of it is kept, once, and the right way up."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

import numpy as np

from livereader.language.lexicon import Lexicon
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.image.ink import has_strokes
from livereader.vision.recognition.recogniser import BatchRecogniser
from livereader.vision.recognition.variants import reshaped

# The recogniser's mean confidence. Print that is upside down seldom scores more than the second.
WELL_READ, POORLY_READ, HOPELESS = 0.95, 0.88, 0.6


def _sure_characters(region: Region) -> float:
    return region.reading.sure_characters if region.reading else 0.0


def is_well_read(region: Region) -> bool:
    return region.confidence >= WELL_READ and _sure_characters(region) > region.length / 2


def overlap(first: Region, second: Region) -> float:
    """The greater share of either's length that lies within the other."""
    return float(max(first.covers(second).mean(), second.covers(first).mean())) if first.is_near(second) else 0.0


_SAME_SIZE, _OTHER_SIZE = 1.35, 2.5  # ratios of two heights


def differ_in_size(first: Region, second: Region, ratio: float = _OTHER_SIZE) -> bool:
    return max(first.height, second.height) > ratio * min(first.height, second.height)


_GRAZED = 1.5  # times a line's height: the band in which a strip that is out of step with it still holds its letters


def _grazes(scrap: Region, line: Region) -> bool:
    return bool(reshaped(line, _GRAZED).covers(scrap).mean() > 0.5)


def _echoes(scrap: Region, line: Region) -> bool:
    """Whether it has only read some of the line's letters again: on the line, or half on it and in mid-word."""
    text = scrap.text.strip()
    if scrap.finder is Finder.FINE and text == line.text:  # equal figures may else be two rows of a column
        return _grazes(scrap, line)
    if not text or text not in line.text or re.search(r"\d", text):
        return False
    if re.search(rf"(?<!\w){re.escape(text)}(?!\w)", line.text):
        return overlap(line, scrap) > _RIVAL
    return _grazes(scrap, line) or bool(scrap.covers(line).any())


_RIVAL = 0.35  # overlap
_OBVIOUS = 0.9  # the detector's mean probability
_COMMON = 2.7  # Zipf frequency
_SAME_AXIS = 0.7  # cosine of the angle between two directions
_TURNED = 0.8  # mean confidence that a region must reach to be turned over

# In sure characters.
_KNOWN_LETTER = 0.25  # for each letter of a known word
_KEEPING_LEAD = 0.15  # by which a later reading must be better
_SETTLED = 10  # by which one way up leads the other
_TURNING_LEAD, _LONE_TURNING_LEAD = 1.5, 0.6  # by which the other way up must be better, and where nothing was read

# In heights.
_TEXTURE = 8  # a longer region without strokes is not worth reading
_LEAST_GAIN = 0.6  # by which a region must reach beyond well-read ones to be read at all
_LEAST_REST = 1.2  # an uncovered end shorter than this is only a margin
_LONG, _SAMPLE = 12, 5  # a long region, and as much of it as shows whether it is worth turning


_BATCH = 12  # regions that are read at once


def _is_texture(region: Region) -> bool:
    return region.length > _TEXTURE and region.certainty < _OBVIOUS and not has_strokes(region.strip())


def _may_be_sideways(rival: Region, region: Region) -> bool:
    """A short word that is read across, such as a unit, may pass for one clear letter."""
    return len(rival.text.strip()) == 1 and abs((rival.direction / region.direction).real) < _SAME_AXIS


class BestRegions:
    def __init__(self, recogniser: BatchRecogniser, lexicon: Lexicon, given: list[Region]) -> None:
        """The `given` regions have been passed on already, and stay."""
        self.recogniser, self.lexicon, self.given = recogniser, lexicon, given
        self.kept: list[Region] = []
        self._tries: dict[Region, int] = defaultdict(int)  # how often the print in its place has been read

    def read(self, region: Region) -> Region:
        region.reading = self.recogniser.read(region.raw_strip())
        return region

    def worth(self, region: Region) -> float:
        """Words of the language only help to choose between two readings: a code or a price needs none."""
        known = [word for word in re.findall(r"[^\W\d_]{4,}", region.text) if self.lexicon.zipf(word) > _COMMON]
        return _sure_characters(region) + _KNOWN_LETTER * sum(map(len, known))

    def is_better(self, region: Region, rivals: list[Region]) -> bool:
        return self.worth(region) > sum(max(0.0, self.worth(rival)) for rival in rivals) + _KEEPING_LEAD

    def ungiven(self, region: Region) -> list[Region]:
        return region.beyond(self.given, _LEAST_REST)

    def distinct(self) -> list[Region]:
        """Those that are kept, less any that only echo a longer one."""
        lines = list(self.given)
        for region in sorted(self.kept, key=lambda region: -len(region.text)):
            lines += [] if any(_echoes(region, line) for line in lines) else [region]
        return [region for region in self.kept if region in lines]

    def offer(self, regions: Iterable[Region]) -> None:
        """The longest go first, since they show best which way is up."""
        parts = [part for region in sorted(regions, key=lambda region: -region.length) for part in self.ungiven(region)]
        wanted = (part for part in parts if not (_is_texture(part) or self._is_needless(part)))
        while batch := list(islice(wanted, _BATCH if self.kept or self.given else 1)):
            likely = [self._ways_up(region)[0] for region in batch]
            readings = self.recogniser.read_each([region.raw_strip for region in likely])
            for region, own, reading in zip(batch, likely, readings, strict=True):
                own.reading = reading
                if not self._is_needless(region):
                    self._offer(region, own)

    def _rivals(self, region: Region) -> list[Region]:
        return [other for other in self.kept if overlap(other, region) > _RIVAL]

    def _is_needless(self, region: Region) -> bool:
        """Its print has been read well, or often enough."""
        rivals = [rival for rival in self._rivals(region) if not _may_be_sideways(rival, region)]
        is_tried = all(self._is_exhausted(r) and not differ_in_size(r, region, _SAME_SIZE) for r in rivals)
        return bool(rivals) and (is_tried or all(map(is_well_read, rivals))) and not region.beyond(rivals, _LEAST_GAIN)

    def _offer(self, region: Region, read: Region) -> None:
        """`read` is the same region, one way up or the other."""
        rivals = self._rivals(region)
        region, tries = self._upright(region, read), 1 + max((self._tries[rival] for rival in rivals), default=0)
        self._tries.update(dict.fromkeys([region, *rivals], tries))
        if is_well_read(region):
            rivals = [r for r in rivals if not (is_well_read(r) and differ_in_size(r, region))]
        wins = not rivals or self.is_better(region, rivals)
        if wins:
            self.kept = [*(r for r in self.kept if r not in rivals), region]
        for loser in rivals if wins else [region]:  # what the winner does not reach is not lost with the rest
            if self.worth(loser) > 1:
                self.offer(rest for rest in loser.beyond(self.kept, _LEAST_REST) if rest is not loser)

    def _is_exhausted(self, region: Region) -> bool:
        return self._tries[region] >= (1 if region.confidence < HOPELESS and region.length > _SAMPLE else 2)

    def _ways_up(self, region: Region) -> tuple[Region, Region, bool]:
        """The way in which most print on its axis reads, the other way, and whether that is settled."""
        votes = [
            (self.worth(r), (r.direction / region.direction).real) for r in self.given + self.kept if is_well_read(r)
        ]
        lead = sum(weight * np.sign(cosine) for weight, cosine in votes if abs(cosine) > _SAME_AXIS)
        lead += 0.5 * region.direction.real  # all else being equal, a camera is held upright
        usual, other = (region, region.upside_down()) if lead >= 0 else (region.upside_down(), region)
        return usual, other, abs(lead) > _SETTLED

    def _upright(self, region: Region, read: Region) -> Region:
        """The unusual way up is tried while the matter is open, or where the usual way reads badly."""
        usual, other, is_settled = self._ways_up(region)
        usual = read if (usual is region) == (read is region) else self.read(usual)
        confidence = usual.confidence
        if is_settled and (confidence > POORLY_READ or region.length < 2):
            return usual
        if region.length > _LONG and self.read(other.part(0, _SAMPLE / region.length)).confidence < _TURNED:
            return usual
        margin = _TURNING_LEAD if is_settled or self.worth(usual) > 1 else _LONE_TURNING_LEAD
        is_better = self.worth(self.read(other)) > self.worth(usual) + margin
        return other if is_better and other.confidence > max(_TURNED, confidence) else usual
