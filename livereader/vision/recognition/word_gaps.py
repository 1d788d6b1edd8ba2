"""Word gaps: the ink parts a line into words, gives each its box, and restores spaces that were dropped."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

import numpy as np

from livereader.document import UNCLEAR
from livereader.language.lexicon import Lexicon
from livereader.vision.geometry.arrays import Floats, Grey, runs
from livereader.vision.geometry.reading import Reading

_RUN_TOGETHER = re.compile(r"""[a-z]{2}[.?!,](["“”]?[A-Z](?=[a-z'’ ])|["”][a-z])(?!\S*[.@/]\w)""")  # at rest."Then
_NUMBERED_TITLE = re.compile(r"^\d+(?:\.\d+)+(?=[A-Z][a-z]{3})")  # 5.3Restoration, with a bullet lost between
_HINT = 0.05  # the ink alone would also part letter-spaced and typewritten words


@dataclass(frozen=True)
class Span:
    """A word within a strip. `start` and `end` are shares of the strip's width."""

    text: str
    start: float
    end: float
    confidences: list[float]
    seconds: str = ""  # the recogniser's second choice for each character
    points: tuple[float, ...] = ()  # how likely a point is before each character
    doubted: bool = False


def mean_confidence(spans: list[Span]) -> float:
    return fmean([value for span in spans for value in span.confidences] or [0])


def placed(spans: Iterable[Span], start: float, end: float) -> list[Span]:
    """Words of the part of a strip between these shares of it, as they lie in the whole."""
    return [replace(s, start=start + s.start * (end - start), end=start + s.end * (end - start)) for s in spans]


def extent(spans: list[Span], first: int, last: int) -> tuple[float, float]:
    """The part of the strip that holds these words, cut in the middle of the gaps round them."""
    start = (spans[first - 1].end + spans[first].start) / 2 if first else 0.0
    return start, (spans[last].end + spans[last + 1].start) / 2 if last + 1 < len(spans) else 1.0


def two_medoids(values: Floats) -> tuple[float, float]:
    """The two values that stand best for all: each is the median of its side of the best split."""
    ordered = np.sort(values)
    totals = np.concatenate((np.zeros(1), np.cumsum(ordered)))
    splits = np.arange(min(1, len(ordered) - 1), len(ordered))

    def cost(start: Floats | int, end: Floats | int) -> Floats:
        middle: Floats = np.add(start, end) // 2
        return totals[end] + totals[start] - 2 * totals[middle] + ordered[middle] * (2 * middle - start - end)

    split = splits[np.argmin(cost(0, splits) + cost(splits, len(ordered)))]
    return ordered[split // 2], ordered[(split + len(ordered)) // 2]


_GAP_CONTRAST = 0.35  # of the way from the paper's contrast to the ink's
_FEWEST_GAPS = 4  # that can be sorted into narrow and wide
_OF_WIDE_GAP = 0.7  # a word gap's least width, against the usual wide gap
_OF_NARROW_GAP = 2.5  # and against the usual narrow one
_GAPS_PER_HEIGHT = 6  # a word gap is at least the strip's height over this


def word_gaps(strip: Grey) -> Floats:
    """The start and end of each gap between words, and of the margins, as shares of the strip's width."""
    letters = strip[8:-8]
    contrast = letters.max(axis=0).astype(np.float64) - letters.min(axis=0)
    paper, ink = two_medoids(contrast)
    gaps = runs(contrast < paper + _GAP_CONTRAST * (ink - paper))
    widths = (gaps[:, 1] - gaps[:, 0]).astype(np.float64)
    margins = (gaps[:, 0] == 0) | (gaps[:, 1] == len(contrast))
    if np.count_nonzero(~margins) < _FEWEST_GAPS:
        return gaps[margins] / len(contrast)
    narrow, wide = two_medoids(np.minimum(widths[~margins], len(strip) / 2))
    return gaps[
        margins | (widths >= max(_OF_WIDE_GAP * wide, _OF_NARROW_GAP * narrow, len(strip) / _GAPS_PER_HEIGHT))
    ] / len(contrast)


_CERTAIN = 0.99  # confidence
_FAINT = 0.2  # of the line's contrast


def _shows_through(reading: Reading, strip: Grey) -> Floats:
    """Whether each character is both doubted and far fainter than the line, as print from the other side is."""
    contrast = np.ptp(strip, axis=0) / (strip.max(axis=0) + 1.0)  # which a shadow does not change
    columns = (reading.places * len(contrast)).astype(int).clip(0, len(contrast) - 1)
    nearby = np.array([contrast[max(0, column - 8) : column + 9].max() for column in columns])
    is_letter = np.array([not letter.isspace() for letter in reading.text], bool)
    return is_letter & (reading.confidences < _CERTAIN) & (nearby < _FAINT * np.quantile(contrast, 0.8))


_LETTERS = re.compile(r"[^\W\d_]{5,}")
_NEARLY_READ = 0.2  # the probability of a space
_MOSTLY_KNOWN = 0.7  # of a word's letters


def _word_starts(reading: Reading, lexicon: Lexicon) -> Iterator[int]:
    """Within an unknown word, the spaces that were nearly read, if they part it mostly into known words."""
    for run in _LETTERS.finditer(reading.text):
        cuts = [i for i in range(run.start() + 2, run.end() - 1) if reading.spaces[i] > _NEARLY_READ]
        parts = [reading.text[start:end] for start, end in pairwise([run.start(), *cuts, run.end()])]
        known = filter(lexicon.knows, parts)
        if cuts and not lexicon.knows(run[0]) and sum(map(len, known)) > _MOSTLY_KNOWN * len(run[0]):
            yield from cuts


def spans_of(reading: Reading, strip: Grey, lexicon: Lexicon) -> list[Span]:
    gaps, text, places = word_gaps(strip), reading.text, reading.places
    middles, half_letter = gaps.mean(axis=1), 0.22 * len(strip) / strip.shape[1]
    run_together = {max(range(*m.span(1)), key=lambda i: reading.spaces[i]) for m in _RUN_TOGETHER.finditer(text)}
    run_together |= {match.end() for match in _NUMBERED_TITLE.finditer(text)} | {*_word_starts(reading, lexicon)}
    groups: list[list[int]] = [[]]
    for i in np.flatnonzero(~_shows_through(reading, strip)).tolist():
        letter = text[i]
        between = i and np.any((places[i - 1] < middles) & (middles < places[i]))
        if letter.isspace() or i in run_together or (between and reading.spaces[i] > _HINT and letter not in ",.;:!?)"):
            groups.append([])
        if not letter.isspace():
            groups[-1].append(i)

    def snapped(place: float, edges: Floats) -> float:
        nearest = float(edges[np.abs(edges - place).argmin()]) if len(edges) else place
        return nearest if abs(nearest - place) < 2 * half_letter else place

    return [
        Span(
            "".join(text[i] for i in group),
            snapped(places[group[0]] - half_letter, gaps[:, 1]),
            snapped(places[group[-1]] + half_letter, gaps[:, 0]),
            reading.confidences[group].tolist(),
            "".join(reading.seconds[i : i + 1] for i in group),
            tuple(point for i in group for point in reading.points[i : i + 1]),
        )
        for group in groups
        if group
    ]


def spaced_spans(reading: Reading, strip: Grey) -> list[Span]:
    """By the reading's own spaces, for scripts whose ink does not show the gaps as Latin print's does."""
    half_letter = 0.22 * len(strip) / strip.shape[1]
    spans = []
    for word in re.finditer(f"{UNCLEAR}[{UNCLEAR} ]*|\\S+", reading.text):
        start, end = reading.places[word.start()] - half_letter, reading.places[word.end() - 1] + half_letter
        text = UNCLEAR if UNCLEAR in word[0] else word[0]
        spans.append(Span(text, float(start), float(end), reading.confidences[word.start() :][: len(text)].tolist()))
    return spans
