"""One reading from two: the network's Latin words and figures, and another recogniser's runs between them."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from statistics import fmean

import numpy as np

from livereader.document import UNCLEAR
from livereader.vision.geometry.arrays import Floats, runs
from livereader.vision.geometry.reading import Reading
from livereader.vision.recognition.word_gaps import Span, mean_confidence, placed

# In the network's steps, of which a letter takes about three.
_WIDEST_STEP = 6  # from letter to letter within a word
_HALF_LETTER = 2
_SHORTEST_RUN, _LATIN_WORD = 2.5, 7

_LEGIBLE, _BARELY_LEGIBLE = 0.82, 0.7  # the other recogniser's mean confidence
_CLEAR, _CERTAIN = 0.85, 0.97  # the network's mean confidence in a word


def _words(latin: Reading, steps: int) -> Iterator[Span]:
    """The network leaves no space where it passes over letters that it lacks."""
    groups: list[list[int]] = [[]]
    for i, letter in enumerate(latin.text):
        if letter.isspace() or (groups[-1] and (latin.places[i] - latin.places[i - 1]) * steps > _WIDEST_STEP):
            groups.append([])
        groups[-1] += [i] * (not letter.isspace())
    for group in filter(None, groups):
        start, end = latin.places[group[0]] - _HALF_LETTER / steps, latin.places[group[-1]] + _HALF_LETTER / steps
        text = "".join(latin.text[i] for i in group)
        yield Span(text, max(0.0, float(start)), min(1.0, float(end)), latin.confidences[group].tolist())


def _foreignness(start: float, end: float, foreign: Floats) -> float:
    return float(foreign[min(int(start * len(foreign)), len(foreign) - 1) : int(end * len(foreign)) + 1].mean())


def _is_latin(word: Span, foreign: Floats) -> bool:
    """One or two letters, or a lone figure, may only look like another script's."""
    figures, letters = sum(map(str.isdigit, word.text)), sum(map(str.isalpha, word.text))
    confidence = fmean([v for c, v in zip(word.text, word.confidences, strict=True) if c.isalnum()] or [0])
    is_number = figures > 1 and not letters and confidence > _CERTAIN
    if is_number or (letters > 4 and word.text.isascii() and min(word.confidences) > _CERTAIN):
        most = 0.95
    else:
        most = 0.5 if figures + letters > 2 else 0.25 if figures + letters else 0
    return confidence > _CLEAR and _foreignness(word.start, word.end, foreign) < most


def _reading_of(words: list[Span], script: str) -> Reading:
    text = "".join(word.text + " " for word in words)
    places = [np.append(np.linspace(w.start, w.end, 2 * len(w.text) + 1)[1::2], w.end) for w in words]
    confidences = np.array([value for word in words for value in (*word.confidences, 1.0)])
    return Reading(text, np.concatenate(places).clip(0, 1), confidences, np.zeros(len(text)), script=script)


def _is_better(found: list[Span], own: list[Span], foreignness: float) -> bool:
    if not any(c.isalnum() or c == UNCLEAR for word in found for c in word.text):
        return False
    if UNCLEAR in found[0].text:
        return foreignness > 0.7
    theirs, ours = mean_confidence(found), mean_confidence(own) if own else 0.7
    is_legible = theirs > _LEGIBLE or (theirs > _BARELY_LEGIBLE and foreignness > 0.9)
    return is_legible and foreignness + 2 * (theirs - ours) > 0.5


def _latin_words(
    latin: Reading, foreign: Floats, gaps: Floats, read_latin: Callable[[float, float], Reading]
) -> list[Span]:
    """Letters of another script round a Latin word spoil the network's reading of it, so it is read alone."""
    steps = len(foreign)
    words = list(_words(latin, steps))
    for first, last in runs(foreign < 0.7).tolist():
        start = float(max(gaps[gaps < (first + _HALF_LETTER) / steps], default=0))
        end = float(min(gaps[gaps > (last - _HALF_LETTER) / steps], default=1))
        own = [word for word in words if start < (word.start + word.end) / 2 < end]
        is_word = last - first >= _LATIN_WORD and 0 < end - start < 0.9 and foreign[first:last].min() < 0.1
        if is_word and mean_confidence(own) < _CERTAIN:
            alone = placed(_words(read_latin(start, end), round((end - start) * steps)), start, end)
            if mean_confidence(alone) > max(_CLEAR, mean_confidence(own)):
                words = sorted([*(word for word in words if word not in own), *alone], key=lambda word: word.start)
    return words


def with_other_runs(
    latin: Reading,
    foreign: Floats,
    gaps: Floats,
    script: str,
    read: Callable[[float, float], list[Span]],
    read_latin: Callable[[float, float], Reading],
) -> Reading:
    """`foreign` has each step's probability of not being Latin. Word gaps and runs are in shares of the width."""
    words = _latin_words(latin, foreign, gaps, read_latin)
    kept = [word for word in words if _is_latin(word, foreign)]
    result, has_other = list(kept), False
    for before, after in pairwise([Span("", 0, 0, []), *kept, Span("", 1, 1, [])]):
        start, end = before.end, after.start
        own = [word for word in words if word not in kept and before.start <= word.start and word.end <= after.end]
        is_run = (end - start) * len(foreign) >= _SHORTEST_RUN
        foreignness = _foreignness(start, end, foreign) if is_run else 0
        is_worth_reading = foreignness > 0.3 or any(c.isalnum() for word in own for c in word.text)
        found = read(start, end) if is_run and is_worth_reading else []
        if _is_better(found, own, foreignness):
            own = placed(found, start, end)
            has_other = True
        place = result.index(after) if after.text else len(result)
        result[place:place] = own
    return _reading_of(result, script) if has_other else latin
