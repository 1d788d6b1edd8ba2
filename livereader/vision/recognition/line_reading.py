"""From a region to its words. Doubted words are read again: cleaned, in another shape, or with more room."""

from collections import Counter
from math import ceil

from livereader.document import UNCLEAR
from livereader.language.lexicon import Lexicon
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.geometry.arrays import Grey
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.ink import without_show_through
from livereader.vision.image.view import View
from livereader.vision.recognition.retries import reshaped
from livereader.vision.recognition.scripts import ScriptRecogniser
from livereader.vision.recognition.word_gaps import Span, extent, mean_confidence, placed, spaced_spans, spans_of

# Each is a stretch and a height. Print that dives into the spine is squeezed; handwriting is wide, with long loops.
_NARROW_LOOKS, _WIDE_LOOKS = ((1.5, 1.0),), ((0.8, 1.0), (1.0, 1.25))
_WIDE = 0.4  # of a line's height, for each character
_ROOM_FOR_ACCENTS = 1.18  # times the height
_MARKS = ".,;:!?()\"'“”‘’"
_REJOINED_WORD = 3  # Zipf frequency
_CONTEXT = 2  # words either side of a doubted one that are read again with it
_TRIES, _REWARD = 4, 2  # of one kind that a page gets at first, and again for each that mends a word

# The confidence of the least sure letter.
_WORTH_CLEANING = 0.85  # below it, show-through is looked for
_UNSURE_LETTER = 0.9
_DOUBTED_IF_WIDE = 0.95
_DOUBTED_IF_NARROW = 0.7

# The mean confidence of a line's letters.
_HOPELESS = 0.5  # not worth another reading
_SURE_IN_OTHER_SCRIPT = 0.965


class LineReader:
    """For one page. Where all of it is soft, reading again mends little and doubles the wait, so it is given up."""

    def __init__(self, recogniser: ScriptRecogniser, lexicon: Lexicon) -> None:
        self._recogniser, self._lexicon = recogniser, lexicon
        self._spent: Counter[str] = Counter()

    def spans(self, region: Region) -> list[Span]:
        if region.finder is Finder.SEGMENTS:
            return [Span(region.text, 0, 1, [region.confidence] * len(region.text))]
        pixels = region.strip()
        earlier = region.reading and self._recogniser.reconsidered(region.reading, pixels)
        reading = region.reading = earlier or self._recogniser.read(pixels)
        if reading.script != "Latin":
            return spaced_spans(self._with_room_for_accents(region, reading), pixels)
        spans = self._rejoined(spans_of(reading, pixels))
        unsure = [i for i, span in enumerate(spans) if min(span.confidences) < _WORTH_CLEANING]
        if unsure and self._spent["cleaned"] < _TRIES and (cleaned := without_show_through(pixels)) is not None:
            spans = self._better("cleaned", spans, unsure, cleaned)
        return self._reshaped(region.view, region.curve, spans)

    def _with_room_for_accents(self, region: Region, reading: Reading) -> Reading:
        """A doubted line is read again from a taller strip, which holds breathings and vowel signs whole."""
        if reading.confidence >= _SURE_IN_OTHER_SCRIPT or UNCLEAR in reading.text:
            return reading
        taller = self._recogniser.read(reshaped(region, _ROOM_FOR_ACCENTS).strip())
        is_whole = taller.script == reading.script and len(taller.text) > 0.9 * len(reading.text)
        return taller if is_whole and taller.confidence > reading.confidence else reading

    def _unknown(self, spans: list[Span]) -> int:
        """The words that unsure letters make unknown."""
        unsure = [span for span in spans if min(span.confidences) < _UNSURE_LETTER]
        return sum(not self._lexicon.knows(span.text.strip(_MARKS)) for span in unsure)

    def _better(self, kind: str, first: list[Span], doubted: list[int], pixels: Grey) -> list[Span]:
        """The doubted words and their neighbours are read from this other strip, and the less doubted reading kept."""
        before, after = max(0, doubted[0] - _CONTEXT), min(len(first) - 1, doubted[-1] + _CONTEXT)
        start, end = extent(first, before, after)
        part = pixels[:, int(start * pixels.shape[1]) : ceil(end * pixels.shape[1])]
        again = first[:before] + placed(spans_of(self._recogniser.read(part), part), start, end) + first[after + 1 :]
        best = min(first, self._rejoined(again), key=lambda spans: 0.01 * self._unknown(spans) - mean_confidence(spans))
        self._spent[kind] += 1 - _REWARD * (self._unknown(best) < self._unknown(first))
        return best

    def _reshaped(self, view: View, cell: Curve, spans: list[Span]) -> list[Span]:
        is_wide = cell.width / cell.height > _WIDE * sum(len(span.text) + 1 for span in spans)
        for stretch, height in _WIDE_LOOKS if is_wide else _NARROW_LOOKS:
            doubted = [
                i
                for i, span in enumerate(spans)
                if min(span.confidences) < (_DOUBTED_IF_WIDE if is_wide else _DOUBTED_IF_NARROW)
                and not self._lexicon.knows(span.text.strip(_MARKS))
            ]
            if not doubted or mean_confidence(spans) < _HOPELESS or self._spent["reshaped"] >= _TRIES * (1 + is_wide):
                break
            pixels = view.strip(Curve(cell.xs, cell.ys, cell.heights * height), stretch)
            spans = self._better("reshaped", spans, doubted, pixels)
        return spans

    def _rejoined(self, spans: list[Span]) -> list[Span]:
        """Join what an uneven hand has parted: the halves of a word, and a stop from the word before it."""
        whole, knows = spans[:1], self._lexicon.knows
        for span in spans[1:]:
            last = whole[-1]
            head, tail = last.text.lstrip(_MARKS), span.text.rstrip(_MARKS)
            is_word = head.isalpha() and tail.islower() and self._lexicon.zipf(head + tail) > _REJOINED_WORD
            is_stray = len(whole) > 1 or len(head) == 1  # a line's first word may be the end of a broken one
            if (is_word and is_stray and not (knows(head) and knows(tail))) or (
                span.text in (",", ".") and head[-1:].isalpha()
            ):
                whole[-1] = Span(last.text + span.text, last.start, span.end, last.confidences + span.confidences)
            else:
                whole.append(span)
        return whole
