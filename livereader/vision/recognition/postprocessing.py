"""Post-processing: from a strip to its words, or to nothing where all that it holds is rubbish."""

import re
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from livereader.document import UNCLEAR, Word
from livereader.language.long_s import LongS
from livereader.language.paragraphs import ends_sentence, is_broken
from livereader.language.profile import Language
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.recognition.leaders import RULE, with_blanks, without_leader
from livereader.vision.recognition.line_reading import LineReader
from livereader.vision.recognition.number_shapes import Company, has_figures
from livereader.vision.recognition.scripts import ScriptRecogniser
from livereader.vision.recognition.tick_boxes import with_tick_boxes
from livereader.vision.recognition.word_gaps import Span, mean_confidence
from livereader.vision.strips.accounting import LOST_LINE, is_print
from livereader.vision.strips.elements import Part, Recognised, Strip

_LEGIBLE = 0.7  # mean confidence of a cell's letters; mirrored and upside-down print scores about 0.6
_LEGIBLE_IN_OTHER_SCRIPT = 0.6
_LONGEST_ENTRY = 8  # words: dots in a longer line of prose are an ellipsis
_SURE = 0.92
_WORD = re.compile(r"[^\W\d_]{2,}")


class _Placed(NamedTuple):
    word: Word
    own: Region  # its stretch of the region
    region: Region


def _company(column: int, strip: Strip) -> Company:
    priced = strip.placement.table.priced if strip.placement.table else frozenset()
    return Company.PRICE_COLUMN if column in priced else Company.PRICES if priced else Company.NONE


_DROPPED_CAPITAL = 1.7  # times the height of the word beside it
_SPARSE = 0.5  # characters for each line height of length
_SCRAP = 2  # characters
_SHORTEST_PROOF = 3  # letters in the longest word of a doubted cell
_MOSTLY_KNOWN, _HALF_KNOWN = 0.7, 0.5  # shares of the letters that are in known words

# The mean confidence of a cell's letters.
_LEGIBLE_SCRAP = 0.8
_CERTAIN = 0.98  # print, even where there may be none
_CLEAR, _CLEAR_NAME = 0.9, 0.85  # text, whether or not its words are known; and where it is written as a name is


class Postprocessor:
    def __init__(self, recogniser: ScriptRecogniser, tongue: Language) -> None:
        self._tongue, self._lexicon = tongue, tongue.lexicon
        self._last_word = "."
        self.turn_page(recogniser)

    def turn_page(self, recogniser: ScriptRecogniser) -> None:
        self._lines = LineReader(recogniser, self._tongue)
        self._long_s = LongS(self._lexicon)

    def recognised(self, strip: Strip) -> Recognised:
        """A cell or a long stretch that cannot be read is unclear, in its place."""
        columns: list[list[_Placed]] = [[] for _ in strip.columns]
        unread, is_proven = list[Region](), not strip.doubted
        for column, (placed, regions) in enumerate(zip(columns, strip.columns, strict=True)):
            for region in regions:
                spans = self._spans(region, strip, column)
                if region.known:
                    placed += [_Placed(word, region, region) for word in region.known.words]
                elif self._is_text(spans, region, strip):
                    is_proven = is_proven or self._proves_print(spans)
                    if region.finder is not Finder.SEGMENTS:
                        spans = with_tick_boxes(spans, region, region is strip.regions[-1])
                    for span in spans:
                        placed.append(self._placed(span, region, opens_row=not any(columns)))
                else:
                    unread.append(region)
                    is_missed = is_print(region, strip) and (len(regions) == 1 or region.length > LOST_LINE)
                    if is_missed and not (placed and placed[-1].word.text == UNCLEAR):
                        placed.append(_Placed(Word(UNCLEAR, region.box, 0), region, region))
        if strip.placement.table or len(columns) > 1 or all(p.word.text == UNCLEAR for p in columns[0]):
            return Recognised(without_leader([[p.word for p in placed] for placed in columns]), unread, not is_proven)
        words = with_blanks([*self._with_initial(columns[0])])
        is_running = strip.part is Part.PROSE and len(words) > _LONGEST_ENTRY
        return Recognised([words] if is_running else without_leader([words]), unread, not is_proven)

    def _spans(self, region: Region, strip: Strip, column: int) -> list[Span]:
        """What the picture's edge cuts off is not worth reading, unless it has been."""
        is_cut = strip.part is Part.CUT or (strip.part is Part.FACING_FRAGMENT and region.confidence < _SURE)
        is_unread = region.known or is_cut or strip.part is Part.SCRAP
        return [] if is_unread else self._lines.spans(region, _company(column, strip))

    def _placed(self, span: Span, region: Region, opens_row: bool) -> _Placed:
        own = region.part(span.start, max(span.end, span.start + 1 / region.curve.width))
        text = self._long_s.modernised(span.text)
        if not (opens_row and is_broken(self._last_word)):  # then it is the end of a broken word
            text = self._lexicon.repaired(text, span.confidences, ends_sentence(self._last_word))
        self._last_word = text
        doubted = span.doubted or region.is_disputed
        return _Placed(Word(text, own.box, round(fmean(span.confidences), 3), doubted=doubted), own, region)

    def _with_initial(self, placed: list[_Placed]) -> list[_Placed]:
        """A dropped capital is the first letter of the word beside it, unless it is a word itself, as in "A man"."""
        if len(placed) < 2:
            return placed
        (initial, tall, _), (word, own, region) = placed[:2]
        if not (len(initial.text) == 1 and initial.text.isalpha() and tall.height > _DROPPED_CAPITAL * own.height):
            return placed
        rest, zipf = word.text.strip(".,;:"), self._lexicon.zipf
        if self._lexicon.knows(initial.text) and zipf(rest) > zipf(initial.text + rest):
            return placed
        return [_Placed(replace(word, text=initial.text.upper() + word.text), own, region), *placed[2:]]

    def _known_share(self, spans: list[Span]) -> float:
        words = _WORD.findall(" ".join(span.text for span in spans))
        return sum(len(word) for word in words if self._lexicon.knows(word)) / max(1, sum(map(len, words)))

    def _proves_print(self, spans: list[Span]) -> bool:
        """In a place where there may be none."""
        longest = max(sum(map(str.isalnum, span.text)) for span in spans)
        is_worded = self._known_share(spans) > _MOSTLY_KNOWN or mean_confidence(spans) >= _CERTAIN
        return is_worded and longest >= _SHORTEST_PROOF

    def _is_text(self, spans: list[Span], region: Region, strip: Strip) -> bool:
        """Known words help a poor reading, but a good one needs none: a date or a price is in no word list."""
        text, confidence = " ".join(span.text for span in spans), mean_confidence(spans)
        words, known = _WORD.findall(text), self._known_share(spans)
        if region.reading and region.reading.script != "Latin" and not strip.doubted:  # which shows it to be print
            return any(map(str.isalnum, text)) and confidence >= _LEGIBLE_IN_OTHER_SCRIPT
        if strip.doubted:
            return confidence >= _SURE
        if len(text) < _SPARSE * region.length and not RULE.search(text):  # most of it gave no letters
            return confidence >= _SURE and len(text) > _SCRAP
        if not (strip.part is Part.PROSE or region.is_legible or known >= _HALF_KNOWN):
            return confidence >= _SURE or (confidence >= _LEGIBLE and len(re.findall(r"\d", text)) > 1)
        if len(text) <= _SCRAP:
            return confidence >= _LEGIBLE_SCRAP
        is_brief = len(words) < 2 and (strip.part is Part.PROSE or has_figures(text) or not words)
        is_clear = confidence >= (_CLEAR_NAME if all(word.istitle() or word.isupper() for word in words) else _CLEAR)
        return is_clear or (confidence >= _LEGIBLE and (known >= _HALF_KNOWN or is_brief))
