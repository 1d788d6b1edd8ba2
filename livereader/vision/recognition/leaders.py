"""Rules and dots within a line: a blank for an answer, or a leader to a number, which means nothing to the ear."""

import re
from dataclasses import replace

from livereader.document import BLANK, UNCLEAR, Word
from livereader.vision.detection.regions import Region
from livereader.vision.strips.blanks import is_empty, rule_at

RULE = re.compile(r"_{2,}|[.·…]{4,}|…{2,}")
_DOTS = ".·…_"
_FEWEST_DOTS = 2
_LAST_NUMBER = re.compile(r"(.*?)([.·…_]*)(\d{1,4})")


def _count(marks: str) -> int:
    return len(marks) + 2 * marks.count("…")


def without_leader(columns: list[list[Word]]) -> list[list[Word]]:
    """Of one row. A single point that stands close before the number may be its own, and stays."""
    places = [(i, j) for i, column in enumerate(columns) for j in range(len(column))]
    if not places or not (last := _LAST_NUMBER.fullmatch((number := columns[places[-1][0]][-1]).text)):
        return columns
    title, dots, figures = last.groups()
    if title and (_count(dots) < 2 or not title[-1].isalpha()):
        return columns
    result, count = [list(column) for column in columns], _count(dots)
    for i, j in [] if title else reversed(places[:-1]):
        stem = (text := columns[i][j].text).rstrip(_DOTS)
        count += _count(text[len(stem) :])
        result[i][j : j + 1] = [replace(columns[i][j], text=stem)] if stem else []
        if stem:
            break
    words = [word for column in result for word in column]
    if count < _FEWEST_DOTS or not (title or len(words) > 1) or any(word.text == BLANK for word in words):
        return columns
    kept = replace(number, text="." * (dots == ".") + figures, apart=True)
    result[places[-1][0]][-1:] = [replace(number, text=title), kept] if title else [kept]
    return result


def with_blanks(placed: list[tuple[Word, Region, Region]]) -> list[Word]:
    """Add the spaces left for answers. A rule that leads to a closing number is a dot leader, and is dropped.

    Each word comes with its own stretch of its region, and with that region.
    """
    words: list[Word] = []
    for i, (word, own, region) in enumerate(placed):
        for j, part in enumerate(re.split(f"({RULE.pattern})", word.text)):
            if part:
                words.append(replace(word, text=BLANK if j % 2 else part))
        view, curve = region.view, own.curve
        end = placed[i + 1][1].curve_in(view).left if i + 1 < len(placed) else curve.right + 5 * curve.height
        if space := rule_at(view, region.curve, curve.right + 0.15 * curve.height, end):
            words.append(Word(BLANK if is_empty(view, region.curve, space) else UNCLEAR, view.box_of(space)))
    words = [w for i, w in enumerate(words) if not (i and words[i - 1].text == BLANK and not w.text.strip("._"))]
    if len(words) > 2 and words[-2].text == BLANK and re.fullmatch(r"\W?[\d.,]*\d|[ivxlc]+", words[-1].text):
        words[-2:] = [replace(words[-1], apart=True)]
    return words
