"""From a file's runs of characters, stored in any order, to lines of words."""

import re
from bisect import bisect_left, insort
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf
from typing import NamedTuple

from livereader.vision.image.typeset import Origin, Run


@dataclass(frozen=True)
class Placed:
    """A run or a word, in the view in which it lies level."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    order: int
    run: Run  # its last
    apart: bool = False


_RISE, _DROP = 0.62, 0.42  # ems by which a raised or a lowered figure may leave its baseline
_LEVEL = 0.3  # ems between the baselines of two words of a line
_SMALLER = 0.95  # of the size of its line, for a raised or lowered figure
TOUCHING, WORD_GAP = 0.12, 0.66  # ems: within a word, and between the words of a plain line
_REACH = 2.5  # ems: the widest gap that may turn out to lie within a piece
_LARGEST_RATIO = 2.2  # of two sizes in one line


def _misfit(item: Placed, main: Placed, right: float) -> float:
    """How badly it follows a line, which ends at `right` and whose last full-sized run is `main`."""
    small, large = sorted((item, main), key=lambda own: own.size)
    gap, rise = (item.left - right) / large.size, (large.baseline - small.baseline) / large.size
    is_level = abs(rise) < _LEVEL * (1.5 if item.run.origin is not Origin.PRINT else 1)
    is_figure = (small.size < _SMALLER * large.size and gap < 0.6) or (abs(gap) < TOUCHING and small.text.isdigit())
    is_printed_over = gap < -0.6 and item.order != main.order + 1 and not is_figure
    if gap > _REACH or is_printed_over or large.size > _LARGEST_RATIO * small.size:
        return inf
    return abs(rise) + 0.1 * abs(gap) if is_level or (is_figure and -_DROP < rise < _RISE) else inf


class _End(NamedTuple):
    baseline: float
    line: int
    main: Placed  # its last full-sized run
    right: float


def lines_of(items: list[Placed]) -> list[list[Placed]]:
    lines: list[list[Placed]] = []
    ends: list[_End] = []  # of the lines that may still grow, from the top
    for item in sorted(items, key=lambda item: item.left):
        reach = _RISE * _LARGEST_RATIO * item.size
        near = slice(bisect_left(ends, (item.baseline - reach,)), bisect_left(ends, (item.baseline + reach,)))
        ends[near] = growing = [e for e in ends[near] if item.left - e.right < _REACH * _LARGEST_RATIO * e.main.size]
        if any(_is_double(item, lines[end.line][-1]) for end in growing):
            continue
        misfit, line, end = min(((_misfit(item, e.main, e.right), e.line, e) for e in growing), default=(inf, 0, None))
        if misfit == inf or not end:
            insort(ends, _End(item.baseline, len(lines), item, item.right))
            lines.append([item])
            continue
        is_figure = item.size < 1.01 * end.main.size and abs(item.baseline - end.baseline) > _SHIFT * end.main.size
        main = end.main if is_figure and item.run.origin is Origin.PRINT else item
        del ends[near.start + growing.index(end)]
        insort(ends, _End(main.baseline, line, main, max(end.right, item.right)))
        lines[line].append(item)
    return lines


def _is_double(item: Placed, other: Placed) -> bool:
    """Bold print and shadows are made by printing twice."""
    reach = min(0.15 * item.size, 0.4 * (item.right - item.left))
    return item.text == other.text and abs(item.left - other.left) + abs(item.baseline - other.baseline) < reach


_SHIFT = 0.12  # ems from the baseline
_RAISED = str.maketrans("0123456789+-−–=()abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ")
_LOWERED = str.maketrans("0123456789+-−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎")
_PRICE = re.compile(r"[$£€]\d[\d,]*")
_SHIFTED_REACH = 8  # runs either side, among which the line's own baseline is sought


def _with_figures(line: list[Placed]) -> Iterator[Placed]:
    """Raised and lowered figures get characters of their own. The letters of "1st" and "Mme" stay as they are."""
    if len({(item.size, item.baseline) for item in line}) == 1:
        yield from line
        return
    for index, item in enumerate(line):
        others = [*line[max(0, index - _SHIFTED_REACH) : index][::-1], *line[index + 1 : index + _SHIFTED_REACH]]
        main = next((other for other in others if item.size < _SMALLER * other.size), None)
        if not main and index and abs(item.left - others[0].right) < TOUCHING * item.size:
            main = (
                others[0] if others[0].baseline - item.baseline > _LEVEL * item.size > 0.28 * others[0].size else None
            )
        if not main or Origin.PRINT is not item.run.origin or Origin.PRINT is not main.run.origin:
            yield item
            continue
        rise, text = (main.baseline - item.baseline) / main.size, item.text
        if rise > 1.5 * _SHIFT and not re.search(r"[^\W\d]{2}|[$£€]", text):
            is_pence = re.fullmatch(r"\d\d", text) and index and re.fullmatch(r"[$£€]?\d[\d,]*\.", line[index - 1].text)
            text = text if is_pence and _PRICE.match(line[index - 1].text) else text.translate(_RAISED)
        elif rise < -0.7 * _SHIFT:
            text = text.translate(_LOWERED)
        is_shifted = abs(rise) > 0.7 * _SHIFT
        yield replace(item, text=text, baseline=main.baseline, size=main.size) if is_shifted else item


def _phrases(line: list[Placed]) -> Iterator[list[Placed]]:
    """A line may yet reach across a gutter, to print of another size."""
    starts = [i for i, (a, b) in enumerate(pairwise(line), 1) if b.left - a.right > WORD_GAP * max(a.size, b.size)]
    return (line[start:end] for start, end in pairwise([0, *starts, len(line)]))


def words_of(line: list[Placed]) -> list[Placed]:
    words: list[Placed] = []
    for item in (item for phrase in _phrases(line) for item in _with_figures(phrase)):
        last = words[-1] if words else None
        is_alike = last and last.run.origin is item.run.origin and not last.run.ends_word
        if last and is_alike and item.left - last.right < TOUCHING * max(item.size, last.size):
            main = max(last, item, key=lambda own: own.size)
            text, right = last.text + item.text, max(item.right, last.right)
            words[-1] = Placed(text, last.left, right, main.baseline, main.size, item.order, item.run)
        else:
            words.append(item)
    return words
