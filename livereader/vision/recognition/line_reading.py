"""From a region to its words. Numbers and doubted words are read again, variant by variant, and put to the vote."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from livereader.document import UNCLEAR
from livereader.language.profile import Language
from livereader.language.values.vocabulary import vocabulary
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.geometry.reading import Reading
from livereader.vision.recognition.number_shapes import Company, has_figures, is_broken_number, likelier, was_offered
from livereader.vision.recognition.scripts import ScriptRecogniser
from livereader.vision.recognition.small_marks import with_small_marks
from livereader.vision.recognition.variants import VARIANTS, reshaped
from livereader.vision.recognition.vote import UNLIKELY, Vote
from livereader.vision.recognition.word_gaps import Span, extent, mean_confidence, spaced_spans, spans_of

_MARKS = ".,;:!?()\"'“”‘’"
_CENTS, _DECIMAL = re.compile(r"\d[.,]\d\d"), re.compile(r"\d[.,]\d")
_CURRENCY = re.compile(r"[$£€¥₹]")
_UNROUND_SUM = re.compile(r"[$£€] ?\d{3,}[1-9]$")  # on a page of prices with cents, it has probably lost its point
_MANY_PRICES = 4
_ROOM_FOR_ACCENTS = 1.18  # times the height
_SURE_IN_OTHER_SCRIPT = 0.965  # the mean confidence of a line's letters
_HOPELESS = 0.6  # mean confidence below which a line is not worth another reading
_UNSURE_LETTER = 0.9  # confidence, below which an unknown word is read again
_WORD_VARIANTS = 3  # that a word gets; a number gets them all
_TRIES, _REWARD = 8, 3  # readings that a page's words get at first, and again for each word that they mend
_NEAR = 4  # words, within which two are read again as one strip
_CONTEXT = 6  # heights: a shorter word beside them is read with them
_REJOINED_WORD = 3  # Zipf frequency


class LineReader:
    """For one page. Where all of it is soft, reading words again only doubles the wait, so it is given up."""

    def __init__(self, recogniser: ScriptRecogniser, tongue: Language) -> None:
        self._recogniser, self._lexicon = recogniser, tongue.lexicon
        self._units = {unit.casefold() for unit in vocabulary(tongue).units.values()}
        self._tries_left, self._prices = _TRIES, 0

    def spans(self, region: Region, company: Company = Company.NONE) -> list[Span]:
        """Each number is as most readings have it, and doubted where they do not agree."""
        if region.finder is Finder.SEGMENTS:
            return [Span(region.text, 0, 1, [region.confidence] * len(region.text))]
        pixels = region.strip()
        earlier = region.reading and self._recogniser.reconsidered(region.reading, pixels)
        reading = region.reading = earlier or self._recogniser.read(pixels)
        if reading.script == "Latin":
            spans = self._rejoined(spans_of(reading, pixels, self._lexicon))
            return self._rejoined(self._voted(spans, region, reading, company))
        reading = self._with_room_for_accents(region, reading)
        return self._voted(spaced_spans(reading, pixels), region, reading, company)

    def _with_room_for_accents(self, region: Region, reading: Reading) -> Reading:
        """A doubted line is read again from a taller strip, which holds breathings and vowel signs whole."""
        if reading.confidence >= _SURE_IN_OTHER_SCRIPT or UNCLEAR in reading.text:
            return reading
        taller = self._recogniser.read(reshaped(region, _ROOM_FOR_ACCENTS).strip())
        is_whole = taller.script == reading.script and len(taller.text) > 0.9 * len(reading.text)
        return taller if is_whole and taller.confidence > reading.confidence else reading

    def _voted(self, spans: list[Span], region: Region, reading: Reading, company: Company) -> list[Span]:
        if mean_confidence(spans) < _HOPELESS:
            return [replace(span, doubted=has_figures(span.text)) for span in spans]
        spans = _joined([self._shaped(span, i > 0 and spans[i - 1].text[-1].isdigit()) for i, span in enumerate(spans)])
        is_latin = reading.script == "Latin"
        readings = {i: [s] for i, s in enumerate(spans) if has_figures(s.text) or (is_latin and self._is_unsure(s))}
        stops = [i for i, pair in enumerate(pairwise(spans)) if is_latin and _may_hide_stop(*pair)]
        readings = dict(sorted((readings | {i: [spans[i]] for i in stops}).items()))
        company = self._company(reading.text.strip(), company)

        def vote(i: int) -> Vote:
            return Vote(readings[i], lambda text: self._likelihood(text, company, i in stops), company)

        def count(other: Reading, among: list[int]) -> None:
            found = _in_places_of(spans, other)
            for i in among:
                readings[i].append(self._shaped(found[i], False))

        unsettled = list(readings)
        for other in reading.others:
            count(other, unsettled)
        for variant in VARIANTS[len(reading.others) :]:
            unsettled = [i for i in unsettled if self._is_open(vote(i), len(readings[i]), i in stops)]
            for run in _runs(unsettled):
                self._tries_left -= not any(has_figures(spans[i].text) for i in run)
                count(variant.read(region, self._recogniser, *_with_context(spans, run, region.length)), run)
        words = []
        for i, span in enumerate(spans):
            if i not in readings:
                words.append(span)
                continue
            result = vote(i)
            self._tries_left += _REWARD * (self._is_unsure(span) and self._is_known(result.winner.text))
            is_closed = result.winner.text.count(" ") < span.text.count(" ")  # two numbers may have become one
            for word in _words(result.winner):
                follows_dash = bool(words) and words[-1].text[-1] in "-–—−"
                doubted = result.doubts(word) or (is_closed and has_figures(word.text))
                words.append(with_small_marks(replace(word, doubted=doubted), region, follows_dash))
        return words

    def _company(self, line: str, by_place: Company) -> Company:
        self._prices += len(_CENTS.findall(line))
        if self._prices >= _MANY_PRICES and _UNROUND_SUM.search(line):
            return Company.PRICE_COLUMN
        return Company.PRICES if by_place is Company.NONE and _CURRENCY.search(line) else by_place

    def _is_open(self, vote: Vote, readings: int, may_hide_stop: bool) -> bool:
        if has_figures(vote.winner.text):
            return not vote.is_unanimous
        may_try = readings <= _WORD_VARIANTS and self._tries_left > 0
        return may_try and (may_hide_stop or (self._is_unsure(vote.winner) and not vote.is_seconded))

    def _is_known(self, text: str) -> bool:
        return all(self._lexicon.knows(word.strip(_MARKS + "-")) for word in text.split())

    def _is_unsure(self, word: Span) -> bool:
        is_weak = any(map(str.isalpha, word.text)) and min(word.confidences) < _UNSURE_LETTER
        return is_weak and not self._is_known(word.text)

    def _likelihood(self, text: str, company: Company, may_hide_stop: bool) -> float:
        """The recogniser drops a stop far more often than it invents one."""
        if not has_figures(text):
            return 1 if self._is_known(text) and not (may_hide_stop and text.isalpha()) else UNLIKELY
        lacks_cents = company is Company.PRICE_COLUMN and sum(map(str.isdigit, text)) > 1 and not _DECIMAL.search(text)
        return UNLIKELY if lacks_cents or is_broken_number(text) or likelier(text, self._units, False) else 1

    def _shaped(self, span: Span, follows_number: bool) -> Span:
        """With the look-alikes that make it a number, where they were the recogniser's second choice."""
        text = likelier(span.text, self._units, follows_number)
        if not (text and was_offered(text, span.text, span.seconds)):
            return span
        settled = [
            value if new == old else 1.0 for value, new, old in zip(span.confidences, text, span.text, strict=True)
        ]
        return replace(span, text=text, confidences=settled, seconds="")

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


def _may_hide_stop(word: Span, following: Span) -> bool:
    """A doubted last letter before a capital may have swallowed the end of a sentence."""
    return word.text.isalpha() and word.confidences[-1] < _UNSURE_LETTER and following.text.istitle()


def _joined(spans: list[Span]) -> list[Span]:
    """Figures with only a gap between them are voted on together, since the gap may be no space at all."""
    joined = spans[:1]
    for span in spans[1:]:
        last = joined[-1]
        if re.fullmatch(r"\W?[\d ]*\d\.?", last.text) and re.match(r"[.,]?\d", span.text):
            points = (*last.points, 0.0, *span.points) if last.points and span.points else ()
            confidences = [*last.confidences, 1.0, *span.confidences]
            joined[-1] = Span(f"{last.text} {span.text}", last.start, span.end, confidences, points=points)
        else:
            joined.append(span)
    return joined


def _runs(indices: list[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for i in indices:
        if runs and i - runs[-1][-1] < _NEAR:
            runs[-1].append(i)
        else:
            runs.append([i])
    return runs


def _with_context(spans: list[Span], run: list[int], length: float) -> tuple[float, float]:
    """The part of a strip of this length that holds the run, and a word either side."""
    first, last = run[0], run[-1]
    first -= first > 0 and (spans[first].start - spans[first - 1].start) * length < _CONTEXT
    last += last + 1 < len(spans) and (spans[last + 1].end - spans[last].end) * length < _CONTEXT
    return extent(spans, first, last)


def _in_places_of(spans: list[Span], reading: Reading) -> list[Span]:
    """What another reading has in the place of each span."""
    inked: list[list[int]] = [[] for _ in spans]
    for index, place in enumerate(reading.places.tolist()):
        if not reading.text[index].isspace():
            inked[min(range(len(spans)), key=lambda i: max(spans[i].start - place, place - spans[i].end))].append(index)
    parts = [slice(own[0], own[-1] + 1) if own else slice(0) for own in inked]
    return [
        Span(reading.text[p], s.start, s.end, reading.confidences[p].tolist(), reading.seconds[p], reading.points[p])
        for s, p in zip(spans, parts, strict=True)
    ]


def _words(span: Span) -> Iterator[Span]:
    step = (span.end - span.start) / max(1, len(span.text))
    for word in re.finditer(r"\S+", span.text):
        start, end = word.span()
        yield Span(word[0], span.start + start * step, span.start + end * step, span.confidences[start:end])
