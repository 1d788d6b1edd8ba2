"""Post-processing: from a strip to its words, or to nothing where all that it holds is rubbish."""

import re
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from livereader.document import Word
from livereader.language.long_s import LongS
from livereader.language.paragraphs import ends_sentence, is_broken
from livereader.language.profile import Language
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.layout.elements import Cell, Recognised, Strip
from livereader.vision.layout.reading_order import Role
from livereader.vision.recognition.leaders import RULE, with_blanks, without_leader
from livereader.vision.recognition.line_reading import LineReader
from livereader.vision.recognition.number_check import NumberCheck, has_figures
from livereader.vision.recognition.points import Company
from livereader.vision.recognition.scripts import ScriptRecogniser
from livereader.vision.recognition.tick_boxes import with_tick_boxes
from livereader.vision.recognition.word_gaps import Span, mean_confidence

_LEGIBLE = 0.7  # mean confidence of a cell's letters; mirrored and upside-down print scores about 0.6
_LEGIBLE_IN_OTHER_SCRIPT = 0.6
_LONGEST_ENTRY = 8  # words: dots in a longer line of prose are an ellipsis
_SURE = 0.92
_WORD = re.compile(r"[^\W\d_]{2,}")


_UNSAID = (Role.REPEAT, Role.SCRAP, Role.STUMP, Role.CUT)


class _Placed(NamedTuple):
    word: Word
    curve: Curve  # in its strip's view
    cell: Cell


def _company(cell: Cell, strip: Strip) -> Company:
    if cell.is_price:
        return Company.PRICE_COLUMN
    return Company.PRICES if any(other.is_price for other in strip.cells) else Company.NONE


_DROPPED_CAPITAL = 1.7  # times the height of the word beside it
_SPARSE = 0.5  # characters for each line height of length
_SCRAP = 2  # characters
_SHORTEST_PROOF = 3  # letters in the longest word of a doubted cell
_MOSTLY_KNOWN = 0.7  # of the letters, in known words
_HALF_KNOWN = 0.5  # likewise

# The mean confidence of a cell's letters.
_LEGIBLE_SCRAP = 0.8
_CERTAIN = 0.98  # print, even where there may be none
_CLEAR = 0.85  # text, whether or not its words are known


class Postprocessor:
    def __init__(self, recogniser: ScriptRecogniser, tongue: Language) -> None:
        self._tongue, self._lexicon = tongue, tongue.lexicon
        self._last_word = "."
        self.turn_page(recogniser)

    def turn_page(self, recogniser: ScriptRecogniser) -> None:
        self._lines, self._numbers = LineReader(recogniser, self._lexicon), NumberCheck(recogniser, self._tongue)
        self._long_s = LongS(self._lexicon)

    def recognised(self, strip: Strip) -> Recognised:
        placed: list[_Placed] = []
        unread: list[Region] = []
        for cell in strip.cells:
            before = len(placed)
            for region in cell.regions:
                if region.known:
                    first, *rest = region.known.words
                    first = replace(first, apart=strip.features.tabular and 0 < before == len(placed))
                    placed += [_Placed(word, region.curve, cell) for word in (first, *rest)]
                    continue
                spans = [] if strip.features.role in _UNSAID else self._lines.spans(region)
                if not self._is_text(spans, region, strip):
                    unread.append(region)
                    continue
                if region.finder is not Finder.SEGMENTS:
                    spans = self._numbers.checked(spans, region, _company(cell, strip))
                    spans = with_tick_boxes(spans, region, region is strip.regions[-1])
                for span in spans:
                    part = region.part(span.start, max(span.end, span.start + 1 / region.curve.width))
                    text = self._long_s.modernised(span.text)
                    if placed or not is_broken(self._last_word):  # else it is the end of a broken word
                        text = self._lexicon.repaired(text, span.confidences, ends_sentence(self._last_word))
                    self._last_word = text
                    apart = strip.features.tabular and 0 < before == len(placed)
                    doubted = span.doubted or (region.is_disputed and has_figures(text))
                    word = Word(text, part.box, round(fmean(span.confidences), 3), apart, doubted)
                    placed.append(
                        _Placed(word, part.curve if region.view is strip.view else part.curve_in(strip.view), cell)
                    )
        if table := strip.features.table:
            columns = [[p.word for p in placed if p.cell.column == i] for i in range(table.columns)]
            return Recognised(without_leader(columns), unread)
        words = with_blanks(strip, self._with_initial([(p.word, p.curve) for p in placed]))
        return Recognised(
            [words] if strip.features.in_prose and len(words) > _LONGEST_ENTRY else without_leader([words]), unread
        )

    def _with_initial(self, placed: list[tuple[Word, Curve]]) -> list[tuple[Word, Curve]]:
        """A dropped capital is the first letter of the word beside it, unless it is a word itself, as in "A man"."""
        if len(placed) < 2:
            return placed
        (initial, tall), (word, curve) = placed[:2]
        if not (len(initial.text) == 1 and initial.text.isalpha() and tall.height > _DROPPED_CAPITAL * curve.height):
            return placed
        rest, zipf = word.text.strip(".,;:"), self._lexicon.zipf
        if self._lexicon.knows(initial.text) and zipf(rest) > zipf(initial.text + rest):
            return placed
        return [(replace(word, text=initial.text.upper() + word.text, apart=False), curve), *placed[2:]]

    def _is_text(self, spans: list[Span], region: Region, strip: Strip) -> bool:
        """Known words help a poor reading, but a good one needs none: a date or a price is in no word list."""
        text, confidence = " ".join(span.text for span in spans), mean_confidence(spans)
        words = _WORD.findall(text)
        known = sum(len(word) for word in words if self._lexicon.knows(word)) / max(1, sum(map(len, words)))
        if region.reading and region.reading.script != "Latin" and not strip.doubted:  # which shows it to be print
            return any(map(str.isalnum, text)) and confidence >= _LEGIBLE_IN_OTHER_SCRIPT
        if strip.doubted:
            longest = max((sum(map(str.isalnum, word)) for word in text.split()), default=0)
            is_worded = known > _MOSTLY_KNOWN or confidence >= _CERTAIN
            return confidence >= _SURE and is_worded and longest >= _SHORTEST_PROOF
        if len(text) < _SPARSE * region.length and not RULE.search(text):  # most of it gave no letters
            return confidence >= _SURE and len(text) > _SCRAP
        if not (strip.features.in_prose or region.is_legible or known >= _HALF_KNOWN):
            return confidence >= _SURE or (confidence >= _LEGIBLE and len(re.findall(r"\d", text)) > 1)
        if len(text) <= _SCRAP:
            return confidence >= _LEGIBLE_SCRAP
        is_brief = len(words) < 2 and (strip.features.in_prose or has_figures(text) or not words)
        return confidence >= _CLEAR or (confidence >= _LEGIBLE and (known >= _HALF_KNOWN or is_brief))
