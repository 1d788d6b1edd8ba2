"""A story that runs on into the next column is followed there, past the boxes and captions that stand between."""

from collections.abc import Callable

import numpy as np

from livereader.language.paragraphs import ends_sentence
from livereader.layout.blocks import Block, Unit
from livereader.layout.levelling import Sheet
from livereader.layout.relations import Role

_FEWEST_LINES = 3
_ALIKE = 0.12  # by which the widths of one story's columns may differ, and the sizes of their print by twice that
_NARROWEST = 12  # line heights: a table's cells may be narrower
_WIDEST_GUTTER, _BREAK = 2.5, 1.5  # line heights: between two columns, and below the last line of one


def _measure(block: Block, sheet: Sheet) -> tuple[float, float]:
    return float(np.median(sheet.widths[block.pieces])), float(np.median(sheet.heights[block.pieces]))


def _are_alike(first: Block, second: Block, sheet: Sheet) -> bool:
    (width, height), (other_width, other_height) = _measure(first, sheet), _measure(second, sheet)
    return abs(other_width / width - 1) < _ALIKE and abs(other_height / height - 1) < 2 * _ALIKE


def _is_text(unit: Unit) -> bool:
    return len(unit) == 1 and unit[0].role is Role.PARAGRAPH and len(unit[0].lines) >= _FEWEST_LINES


def _is_under(above: Unit, below: Unit) -> bool:
    a, b = above[0], below[0]
    return -_BREAK < b.top - a.bottom < _BREAK and a.left < b.right and b.left < a.right


def is_next_paragraph(first: Unit, second: Unit) -> bool:
    """Whether one stands right under the other, in the same column of running text."""
    above, below = sorted((first, second), key=lambda unit: unit[0].top)
    if not (_is_text(above) and _is_text(below) and _is_under(above, below)):
        return False
    widths = [block.right - block.left for block in (above[0], below[0])]
    return abs(above[0].left - below[0].left) < 1 and min(widths) > max(_NARROWEST, (1 - _ALIKE) * max(widths))


def with_stories_whole(units: list[Unit], sheet: Sheet, text_of: Callable[[Block], str]) -> list[Unit]:
    """A column that ends on a full line, in mid-sentence as far as is known, goes on in the like one beside it."""
    units = list(units)
    for index in range(len(units) - 2):
        own, following = units[index][0], units[index + 1]
        if not _is_text(units[index]) or _is_under(units[index], following) or _are_alike(own, following[0], sheet):
            continue
        if sheet.rights[own.pieces[-1]] < own.right - 1 or ends_sentence(text_of(own)):
            continue
        for start in range(index + 2, len(units)):
            block = units[start][0]
            is_beside = -1 < block.left - own.right < _WIDEST_GUTTER and block.top < own.bottom
            if is_beside and _is_text(units[start]) and _are_alike(own, block, sheet):
                end = start + 1
                while end < len(units) and _is_under(units[end - 1], units[end]):
                    end += 1
                if sheet.lefts[block.pieces[0]] < block.left + 0.5:  # it opens no paragraph
                    passed = units[index + 1 : start]
                    passed.sort(key=lambda unit: unit[0].bottom > following[0].top)  # from the top
                    units[index + 1 : end] = units[start:end] + passed
                break
    return units
