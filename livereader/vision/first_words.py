"""A picture's first lines, which are heard while the rest is found: a page's top, or a packet's most prominent print.

A line is given early only if it reads so clearly that no further look would replace it.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from livereader.language.identification import words_in
from livereader.language.labels import is_label, is_readout_label, is_unit
from livereader.language.lexicon import Lexicon
from livereader.vision.detection.regions import RUNNING_LINE, Region, length_of
from livereader.vision.geometry.reading import Reading
from livereader.vision.layout.elements import Mark, Strip, regions_in_parts
from livereader.vision.layout.opening import without
from livereader.vision.layout.row_features import RowFeatures
from livereader.vision.layout.scattered import is_sheet
from livereader.vision.layout.title import Neighbourhood, by_prominence
from livereader.vision.recognition.best_regions import BestRegions, is_well_read
from livereader.vision.recognition.orientation import UPRIGHT, shows_upright
from livereader.vision.recognition.recogniser import Recogniser
from livereader.vision.recognition.retries import grown

_HEAD_START = 70  # letters: over two seconds of the fastest speech, in which the rest of the page is found


def top_lines(bands: Iterator[list[Strip | Mark]], read: Callable[[Region], Reading]) -> Iterator[list[Strip | Mark]]:
    """Line by line from the page's openings, once one has shown it to be upright, until speech has enough."""
    given: list[Strip | Mark] = []
    letters, is_upright = 0, False
    for band in bands:
        parts, done = without(band, given), 0
        for i, part in enumerate(parts):
            if isinstance(part, Mark) or part.doubted:
                continue
            is_running = any(region.length > RUNNING_LINE for region in regions_in_parts(parts[i : i + 2]))
            if letters and (len(part.cells) > 1 or not is_running):  # only the whole page orders a table or a form
                return
            readings = [*map(read, part.regions)]
            if min(reading.confidence for reading in readings) < UPRIGHT or is_label(readings[-1].text):
                break
            if is_upright := is_upright or any(map(shows_upright, readings)):
                yield parts[done : i + 1]
                given, done = given + parts[done : i + 1], i + 1
                is_numbered_header = part.features.outermost and len(part.cells) > 1  # which speech skips
                letters += 0 if is_numbered_header else sum(len(reading.text) for reading in readings)
            if letters > _HEAD_START:
                return


_LIKELY = 0.72  # the detector's mean probability, below which a region is seldom print
_TRIED = 5  # of the most prominent regions
_CLEAR, _CLEAR_NAME = 0.9, 0.98  # the least sure character's confidence, and where no word is a known one
_SHORT_WORD = 3  # letters
_LONGEST_TITLE = 20  # heights: a longer line opens a paragraph
_LETTERS_PER_HEIGHT = 0.3  # that take as long to say as one height's length of print takes to be looked at and read
_FEWEST_LETTERS = 25


class ProminentLines:
    """Of scattered print. It goes on from the lines that were `given`, if any."""

    def __init__(self, recogniser: Recogniser, lexicon: Lexicon, given: list[Region]) -> None:
        self._recogniser, self._lexicon, self._given = recogniser, lexicon, list(given)
        self._read: dict[Region, Region] = {}

    def _upright(self, region: Region, model: Region) -> Region:
        """Read, the same way up as `model`."""
        if region not in self._read:
            own = _turned_like(region, model)
            self._read[region] = own if own.reading else replace(own, reading=self._recogniser.read(own.strip()))
        return self._read[region]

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

    def lines(self, regions: list[Region]) -> Iterator[Strip]:
        """From one look's regions: as many as take about as long to say as the rest takes to read."""
        regions = [region for region in regions if region.certainty > _LIKELY]
        is_paper = not self._given and is_sheet(
            [_turned_like(r, max(regions, key=lambda r: r.length)) for r in regions]
        )
        if not (model := self._given[-1] if self._given else self._prominent(regions, is_paper)):
            return

        def is_print(region: Region) -> bool:
            own = self._upright(region, model)
            return own.is_legible or own.is_line_shaped

        around = Neighbourhood(regions, model, is_print)
        wanted = max(_FEWEST_LETTERS, _LETTERS_PER_HEIGHT * length_of(regions))
        found = around.below(model) if self._given else around.first(is_paper)
        while found and sum(len(region.text) for region in self._given) < wanted:
            line = self._upright(found, model)
            if not (self._may_be_given(line) and around.is_alone(line)):
                return
            features = RowFeatures(opens_column=False, gap_above=1) if self._given else RowFeatures()
            self._given.append(line)
            yield Strip.of([line], replace(features, gap_below=1) if line.length > _LONGEST_TITLE else features)
            found = around.below(line)


def _turned_like(region: Region, model: Region) -> Region:
    return region if (region.direction / model.direction).real >= 0 else region.upside_down()


def _sureness(region: Region) -> float:
    reading = region.reading
    marked = zip(reading.text, reading.confidences.tolist(), strict=True) if reading else ()
    return min((confidence for character, confidence in marked if not character.isspace()), default=0.0)
