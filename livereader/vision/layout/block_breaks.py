"""Whether a line goes on with the block before it."""

import math
import re
from dataclasses import dataclass

from livereader.document import Kind, Line
from livereader.language.labels import is_label, is_value
from livereader.language.paragraphs import BULLET, ends_sentence, is_broken
from livereader.vision.layout.reading_order import Role
from livereader.vision.layout.row_features import RowFeatures

_OWN_LABEL = re.compile(r"(?:[^\W\d_][\w.']* ?){1,4}: ?\S")
_ONE_LINE = {Kind.TABLE_ROW, Kind.PAGE_NUMBER, Kind.RUNNING_HEADER, Kind.EQUATION, Kind.ANSWER_BLANK}
PROSE_LINE = 20  # characters

# Gaps, in line pitches.
BLOCK_GAP = 1.4
_LABEL_GAP = 1.8  # down to its value
_NEXT_LINE_GAP = 1.3
_RUN_ON_GAP = 2.3  # the widest that a sentence runs on across

# Sizes, against the page's usual print.
_CONTINUED_HEADING_SIZE = 1.35
_SAME_SIZE = 0.05  # by which two lines of one heading may differ
_MOST_SHRINKING = 0.7  # against the line before, within one block
_MOST_GROWTH = 1.45  # likewise

# Indents, and room left at a line's end, in line heights.
SOME_ROOM = 1
_SHORT_LINE_ROOM = 2
_INDENT = 0.5
_HANGING_INDENT = 2.5
_ROOM_PER_LETTER = 0.45  # that a word needs
_ROOM_TO_SPARE = 1.2  # besides its letters


@dataclass(frozen=True)
class Placed:
    line: Line
    features: RowFeatures
    opens_block: bool = True
    follows_verse: bool = False


def _would_have_fitted(last: Placed, text: str) -> bool:
    return last.features.room > _ROOM_PER_LETTER * len(text.partition(" ")[0]) + _ROOM_TO_SPARE


_RAGGED, _UNEVEN = 2.2, 0.25  # raggedness: more than wrapping leaves, and as much as it may


def is_new_verse(last: Placed, text: str, features: RowFeatures) -> bool:
    """Whether the line before was ended in mid-sentence by its writer. A wrapped line has no room to spare."""
    before = last.line.text
    if is_broken(before) or last.line.kind is not Kind.PARAGRAPH or ends_sentence(before):
        return features.raggedness == math.inf and not is_broken(before)
    are_capitalised = last.opens_block and all(line.lstrip("\"'“‘«")[:1].isupper() for line in (before, text))
    if last.follows_verse:
        return are_capitalised or features.raggedness > _RAGGED
    is_cut_short = features.raggedness > _RAGGED and _would_have_fitted(last, text)
    is_turn = are_capitalised and features.raggedness > _UNEVEN and not before[-1].isalnum()
    return is_cut_short or is_turn or features.raggedness == math.inf


def continues(last: Placed, line: Line, features: RowFeatures) -> bool:
    before, text = last.line.text, line.text
    if last.line.kind in _ONE_LINE or features.role is not last.features.role or features.stands_apart:
        return False
    if features.role in (Role.FOOTNOTE, Role.LINE_NUMBER):
        return True
    if features.is_emphatic and last.line.kind is Kind.HEADING:
        is_alike = abs(features.size / last.features.size - 1) < _SAME_SIZE and not text[0].isdigit()
        return is_alike and features.gap_above < BLOCK_GAP and not (features.opens_column or is_label(text))
    is_below_label = features.gap_above < _LABEL_GAP and not last.features.in_prose and not BULLET.match(text)
    if is_below_label and last.opens_block and is_label(before) and not is_label(text):
        return True
    is_entry = _OWN_LABEL.match(text) or (is_value(last.line.words[-1].text) and text[0].isupper())
    if is_entry and not features.in_prose and not is_broken(before):
        return False
    if last.features.outermost == "top" and last.features.room > _SHORT_LINE_ROOM:
        return False
    runs_on = is_broken(before) or (
        text[0].islower() and not BULLET.match(text) and not (ends_sentence(before) and last.features.room > SOME_ROOM)
    )
    if is_new_verse(last, text, features):
        return False
    is_after_title = last.features.is_emphatic and last.line.kind is Kind.HEADING
    if is_after_title or (features.is_emphatic and not last.features.is_emphatic and not runs_on):
        return False
    if features.opens_column:
        full = (
            last.features.room < _SHORT_LINE_ROOM
            and features.indent < _INDENT
            and not ends_sentence(before)
            and text[0].isalpha()
        )
        return last.line.kind is Kind.PARAGRAPH and (
            runs_on or (full and len(before) > PROSE_LINE and features.gap_below < _NEXT_LINE_GAP)
        )
    if runs_on:
        return features.gap_above < _RUN_ON_GAP
    if features.gap_above > BLOCK_GAP or not _MOST_SHRINKING < features.size / last.features.size < _MOST_GROWTH:
        return False
    if last.line.kind is Kind.HEADING:
        return min(features.size, last.features.size) > _CONTINUED_HEADING_SIZE
    if last.line.kind is Kind.CAPTION:
        return True
    if BULLET.match(text) and (ends_sentence(before) or last.line.kind is Kind.LIST_ITEM):
        return False
    hanging = last.line.kind is Kind.LIST_ITEM and features.indent < _HANGING_INDENT
    return not (_would_have_fitted(last, text) or (features.indent > _INDENT and ends_sentence(before) and not hanging))
