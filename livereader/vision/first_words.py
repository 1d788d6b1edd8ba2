"""A picture's first lines, which are heard while the rest is found: a page's top, or a packet's most prominent print.

A line is given early only if it reads so clearly that no further look would replace it.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from livereader.language.identification import words_in
from livereader.language.labels import is_label, is_readout_label, is_unit
from livereader.language.lexicon import Lexicon
from livereader.layout.prominence import CLOSE
from livereader.vision.detection.regions import RUNNING_LINE, Region, length_of
from livereader.vision.geometry.reading import Reading
from livereader.vision.recognition.best_regions import BestRegions, is_well_read
from livereader.vision.recognition.orientation import UPRIGHT, shows_upright
from livereader.vision.recognition.recogniser import BatchRecogniser
from livereader.vision.recognition.refinement import grown
from livereader.vision.strips.arranging import arranged
from livereader.vision.strips.elements import Mark, Parts, Strip, regions_in_parts, without
from livereader.vision.strips.findings import Found, Surface
from livereader.vision.strips.sheets import by_direction, is_sheet, turned_like

_HEAD_START = 70  # letters: over two seconds of the fastest speech, in which the rest of the page is found


def _opens_text(following: Parts) -> bool:
    """A row over running text is no table's: it may be a heading and its number."""
    lines = [part for part in following if isinstance(part, Strip) and not part.placement.table]
    return len(lines) > 1 and all(line.regions[0].length > RUNNING_LINE for line in lines)


def top_lines(bands: Iterator[Parts], read: Callable[[Region], Reading]) -> Iterator[Parts]:
    """Line by line from the page's openings, once one has shown it to be upright, until speech has enough."""
    given: Parts = []
    letters, is_upright = 0, False
    for band in bands:
        parts, done = without(band, given), 0
        for i, part in enumerate(parts):
            if isinstance(part, Mark) or part.doubted:
                continue
            is_running = any(region.length > RUNNING_LINE for region in regions_in_parts(parts[i : i + 2]))
            if letters and (len(part.regions) > 1 or not is_running):  # only the whole page orders a table or a form
                return
            if part.placement.table and not _opens_text(parts[i + 1 : i + 3]):
                return
            readings = [*map(read, part.regions)]
            if min(reading.confidence for reading in readings) < UPRIGHT or is_label(readings[-1].text):
                break
            if is_upright := is_upright or any(map(shows_upright, readings)):
                yield parts[done : i + 1]
                given, done = given + parts[done : i + 1], i + 1
                is_numbered_header = part.placement.is_on_work and len(part.columns) > 1  # which speech skips
                letters += 0 if is_numbered_header else sum(len(reading.text) for reading in readings)
            if letters > _HEAD_START:
                return


_LIKELY = 0.72  # the detector's mean probability, below which a region is seldom print
_TRIED = 5  # of the most prominent regions
_CLEAR, _CLEAR_NAME = 0.9, 0.98  # the least sure character's confidence, and where no word is a known one
_SHORT_WORD = 3  # letters
_SHORTEST = 2  # heights of a line that may say something
_LETTERS_PER_HEIGHT = 0.3  # that take as long to say as one height's length of print takes to be looked at and read
_FEWEST_LETTERS = 25


class ProminentLines:
    """Of scattered print. It goes on from the lines that were `given`, if any."""

    def __init__(self, recogniser: BatchRecogniser, lexicon: Lexicon, given: list[Region]) -> None:
        self._recogniser, self._lexicon, self._given = recogniser, lexicon, list(given)

    def _is_worded(self, region: Region) -> bool:
        words = [word for word in words_in(region.text) if len(word) > _SHORT_WORD]
        least = _CLEAR if any(map(self._lexicon.knows, words)) else _CLEAR_NAME
        return bool(words) and _sureness(region) > least and is_well_read(region)

    def _prominent(self, regions: list[Region], is_paper: bool) -> Region | None:
        """On a sheet any clear line shows which way is up. On a packet, larger print must not be passed over."""
        for region in by_prominence(regions)[:_TRIED]:
            best = BestRegions(self._recogniser, self._lexicon, [])
            best.offer([region])
            if best.kept and self._is_worded(best.kept[0]):
                return best.kept[0]
            if not is_paper and any(
                r.is_legible and any(len(w) > _SHORT_WORD for w in words_in(r.text)) for r in best.kept
            ):
                break
        return None

    def _may_be_given(self, line: Region) -> bool:
        """A label waits for its value, and a line that goes on for the looks that may find the rest."""
        text = line.text
        is_clear = self._is_worded(line) or bool(self._given and _sureness(line) > _CLEAR_NAME and is_well_read(line))
        is_open = (longer := grown(line)) and len(self._recogniser.read(longer.strip()).text.strip()) > len(text)
        return is_clear and not (is_label(text) or is_unit(text) or is_readout_label(text) or is_open)

    def lines(self, regions: list[Region]) -> Iterator[Parts]:
        """From one look's regions: as many as take about as long to say as the rest takes to read."""
        if not (regions := [region for region in regions if region.certainty > _LIKELY]):
            return
        longest = max(regions, key=lambda region: region.length)
        is_paper = not self._given and is_sheet([turned_like(region, longest) for region in regions])
        if not (model := self._given[-1] if self._given else self._prominent(regions, is_paper)):
            return
        wanted = max(_FEWEST_LETTERS, _LETTERS_PER_HEIGHT * length_of(regions))
        for strip in self._in_order(regions, model, is_paper):
            if sum(len(region.text) for region in self._given) >= wanted:
                return
            for region in strip.regions:
                region.reading = region.reading or self._recogniser.read(region.strip())
            if not (lines := [region for region in strip.regions if region.is_legible or region.is_line_shaped]):
                continue
            is_apart = self._given and strip.placement.gap_above > CLOSE
            if is_apart or len(lines) > 1 or strip.placement.table or _has_word_beside(lines[0], regions):
                return
            if not self._may_be_given(lines[0]):
                return
            self._given += lines
            yield [replace(strip, columns=[lines])]

    def _in_order(self, regions: list[Region], model: Region, is_paper: bool) -> list[Strip]:
        """Those that run as the model does, laid out unread, from where the given lines end."""
        known = [region.over(regions[0].view.picture) for region in self._given or [model]]
        rest = [turned_like(part, model) for region in regions for part in region.beyond(known, 1)]
        own = next(group for group in by_direction(known + rest, is_paper) if known[-1] in group)
        found = Found(Surface.SHEET if is_paper else Surface.PACKET, [own], begun=known[0] if self._given else None)
        strips = [part for part in arranged(found) if isinstance(part, Strip) and not part.doubted]
        said = [index for index, strip in enumerate(strips, 1) if self._given and known[-1] in strip.regions]
        return strips[max(said, default=0) :] if all(len(strips[index - 1].regions) == 1 for index in said) else []


def _has_word_beside(line: Region, regions: list[Region]) -> bool:
    """Within a height of either end. Until it is read, it may belong with the line."""
    ends = line.part(-1 / line.length, 0), line.part(1, 1 + 1 / line.length)
    return any(end.covers(other).any() and not line.covers(other).mean() > 0.5 for other in regions for end in ends)


def by_prominence(regions: list[Region]) -> list[Region]:
    worded = [region for region in regions if region.length > _SHORTEST]
    return sorted(worded, key=lambda region: -region.height * min(region.length, 4) ** 0.25)


def _sureness(region: Region) -> float:
    reading = region.reading
    marked = zip(reading.text, reading.confidences.tolist(), strict=True) if reading else ()
    return min((confidence for character, confidence in marked if not character.isspace()), default=0.0)
