"""From a strip to its words, or to nothing where all that it holds is rubbish."""

import re
from dataclasses import replace
from statistics import fmean

from livereader.document import BLANK, Word
from livereader.language.lexicon import Lexicon
from livereader.language.paragraphs import ends_sentence
from livereader.vision.blanks import blank_at
from livereader.vision.curves import Curve, View
from livereader.vision.order import Role
from livereader.vision.recogniser import Recogniser
from livereader.vision.segmenter import Strip
from livereader.vision.words import Span, spans_of

_LEGIBLE = 0.7  # mean confidence of a cell's letters; mirrored and upside-down print scores about 0.6
_SURE = 0.92
_RULE = re.compile(r"_{2,}|[.·…]{4,}|…{2,}")
_WORD = re.compile(r"[^\W\d_]{2,}")


def _confidence(spans: list[Span]) -> float:
    return fmean(value for span in spans for value in span.confidences) if spans else 0.0


class Transcriber:
    def __init__(self, recogniser: Recogniser, lexicon: Lexicon) -> None:
        self._recogniser, self._lexicon = recogniser, lexicon

    def words(self, strip: Strip) -> list[Word]:
        placed: list[tuple[Word, Curve]] = []
        for cell in strip.cells:
            spans = self._spans(strip, cell)
            if not self._is_text(spans, cell, strip.doubted):
                continue
            for i, span in enumerate(spans):
                left = cell.left + span.start * cell.width
                curve = cell.between(left, max(left + 1, cell.left + span.end * cell.width))
                text = span.text
                if placed:  # a line's first word may be the end of a broken one
                    text = self._lexicon.repaired(text, span.confidences, ends_sentence(placed[-1][0].text))
                apart = strip.shape.tabular and i == 0 and bool(placed)
                placed.append((Word(text, strip.view.box_of(curve), round(fmean(span.confidences), 3), apart), curve))
        return _with_blanks(strip, self._with_initial(placed))

    def _with_initial(self, placed: list[tuple[Word, Curve]]) -> list[tuple[Word, Curve]]:
        """A dropped capital is the first letter of the word beside it, unless it is a word itself, as in "A man"."""
        if len(placed) < 2:
            return placed
        (initial, tall), (word, curve) = placed[:2]
        if not (len(initial.text) == 1 and initial.text.isalpha() and tall.height > 1.7 * curve.height):
            return placed
        rest, zipf = word.text.strip(".,;:"), self._lexicon.zipf
        if self._lexicon.knows(initial.text) and zipf(rest) > zipf(initial.text + rest):
            return placed
        return [(replace(word, text=initial.text.upper() + word.text, apart=False), curve), *placed[2:]]

    def _spans(self, strip: Strip, cell: Curve) -> list[Span]:
        pixels = strip.view.strip(cell)
        reading = strip.read.get(cell) or self._recogniser.read(pixels)
        if strip.shape.role is Role.SIDEWAYS:
            turned = self._recogniser.read(pixels[::-1, ::-1])
            reading = turned if turned.confidence > reading.confidence else reading
        spans = spans_of(reading, pixels)
        return self._second_look(strip.view, cell, spans)

    def _second_look(self, view: View, cell: Curve, spans: list[Span]) -> list[Span]:
        """Print that dives into the spine is squeezed: a doubted line is read again, stretched."""
        doubted = [
            span for span in spans if min(span.confidences) < 0.7 and not self._lexicon.knows(span.text.strip(".,;:"))
        ]
        if not doubted or _confidence(spans) < 0.5:
            return spans
        pixels = view.strip(cell, stretch=1.5)
        again = spans_of(self._recogniser.read(pixels), pixels)
        return again if _confidence(again) > _confidence(spans) else spans

    def _is_text(self, spans: list[Span], cell: Curve, doubted: bool) -> bool:
        text, confidence = " ".join(span.text for span in spans), _confidence(spans)
        words = _WORD.findall(text)
        known = sum(len(word) for word in words if self._lexicon.knows(word)) / max(1, sum(map(len, words)))
        if doubted:
            return confidence >= _SURE and known > 0.7 and max(map(len, words)) >= 3
        if len(text) < 0.5 * cell.width / cell.height and not _RULE.search(text):  # most of it gave no letters at all
            return confidence >= _SURE and len(text) > 2
        if len(text) <= 2:
            return confidence >= 0.8
        return confidence >= 0.85 or (confidence >= _LEGIBLE and (known >= 0.5 or len(words) < 2))


def _with_blanks(strip: Strip, placed: list[tuple[Word, Curve]]) -> list[Word]:
    """Add the spaces left for answers. A rule that leads to a closing number is a dot leader, and is dropped."""
    words: list[Word] = []
    for i, (word, curve) in enumerate(placed):
        for j, part in enumerate(re.split(f"({_RULE.pattern})", word.text)):
            if part:
                words.append(replace(word, text=BLANK if j % 2 else part))
        line = next(
            cell for cell in reversed(strip.cells) if cell.left <= curve.left + cell.height or cell is strip.cells[0]
        )
        end = placed[i + 1][1].left if i + 1 < len(placed) else curve.right + 5 * curve.height
        if blank := blank_at(strip.view, line, curve.right + 0.15 * curve.height, end):
            words.append(Word(BLANK, strip.view.box_of(blank)))
    words = [w for i, w in enumerate(words) if not (i and words[i - 1].text == BLANK and not w.text.strip("._"))]
    if len(words) > 2 and words[-2].text == BLANK and re.fullmatch(r"\W?[\d.,]*\d|[ivxlc]+", words[-1].text):
        words[-2:] = [replace(words[-1], apart=True)]
    return words
