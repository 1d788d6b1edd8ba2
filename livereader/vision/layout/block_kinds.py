"""The kind of block that a line opens, by its row's shape and its words."""

import math
import re

from livereader.document import BLANK, Kind, Line
from livereader.language.labels import is_label, is_value, names_figure
from livereader.language.paragraphs import BULLET, ends_sentence
from livereader.language.profile import Language
from livereader.vision.layout.block_breaks import BLOCK_GAP, SOME_ROOM
from livereader.vision.layout.margins import FOLIO, NOTE_MARK, PAGE_OF
from livereader.vision.layout.reading_order import Role
from livereader.vision.layout.row_features import RowFeatures

_RELATION = re.compile(r"[=≤≥≈≠∑∫√]")
_LONG_WORD = re.compile(r"[^\W\d_]{4,}")
_ROLES = {Role.MARGIN: Kind.MARGIN_NOTE, Role.OTHER: Kind.OTHER_PRINT, Role.FACING: Kind.OTHER_PRINT,
          Role.INSET: Kind.CAPTION, Role.LABEL: Kind.CAPTION, Role.FOOTNOTE: Kind.FOOTNOTE,
          Role.LINE_NUMBER: Kind.LINE_NUMBER}  # fmt: skip

_HEADER_WORDS = 12  # words at most
_TITLE_WORDS, _EMPHATIC_WORDS = 10, 14  # words at most

# Gaps, in line pitches.
_EQUATION_GAP = 1.3
_FOOTNOTE_GAP = 1.2
_HEADING_GAP = 1.3
_FULL_HEADING_GAP = 1.7  # below a full line that opens a column

# Sizes, against the page's usual print.
_LARGEST_PAGE_NUMBER = 1.6
_LARGEST_HEADER = 1.35
_LARGEST_RECURRING_HEADER = 1.15
_HEADING_SIZE = 1.45

# In line heights.
_EQUATION_INDENT = 2
_HEADING_ROOM = 3  # left at its end


class BlockKinds:
    """For a run of pages, since a running header is known by its return."""

    def __init__(self) -> None:
        self._outermost: list[set[str]] = [set()]  # the top and bottom lines of this page and the last few

    def turn_page(self) -> None:
        self._outermost = [*self._outermost[-4:], set()]

    def own_kind(self, line: Line, features: RowFeatures, language: Language) -> Kind | None:
        """The kind of a line that is a block by itself."""
        text = line.text
        if text == BLANK:
            return Kind.ANSWER_BLANK
        if features.outermost and (kind := self._furniture(line, features, language)):
            return kind
        is_formula = _RELATION.search(text) and re.search(r"[^\W\d_]", text) and not _LONG_WORD.search(text)
        if is_formula and (features.indent > _EQUATION_INDENT or features.gap_above > _EQUATION_GAP):
            return Kind.EQUATION
        cells = sum(word.apart for word in line.words) + 1
        labelled = (
            cells == 2 and line.words[1].apart and re.fullmatch(r"\W|\(?\w{1,2}[.)]|\d+(\.\d+)+\.?", line.words[0].text)
        )
        return Kind.TABLE_ROW if cells > 1 and not labelled and features.role is Role.BODY else None

    def _furniture(self, line: Line, features: RowFeatures, language: Language) -> Kind | None:
        """Speech skips these, so a line must show a page number or have stood there before; else it is a heading."""
        text = line.text
        if FOLIO.fullmatch(text) or PAGE_OF.fullmatch(text):
            return Kind.PAGE_NUMBER if features.size < _LARGEST_PAGE_NUMBER else None
        if not features.is_running and (len(line.words) > _HEADER_WORDS or features.size > _LARGEST_HEADER):
            return None
        wording = re.sub(r"[\W\d]", "", text).casefold()
        is_chapter = line.words[0].text.casefold() in language.chapter_words
        seen = wording in set().union(*self._outermost[:-1]) and not is_chapter
        # A title or a greeting may recur on loose sheets.
        seen = seen and features.size < _LARGEST_RECURRING_HEADER and text[-1] not in ".,:!?"
        self._outermost[-1].add(wording)
        set_apart = len(line.words) > 1 and (
            (line.words[1].apart and FOLIO.fullmatch(line.words[0].text))
            or (line.words[-1].apart and FOLIO.fullmatch(line.words[-1].text))
        )
        return Kind.RUNNING_HEADER if seen or set_apart or features.is_running else None


def opening_kind(line: Line, features: RowFeatures, small: bool, before: Kind | None, language: Language) -> Kind:
    """`before` is the kind of what it follows."""
    text = line.text
    if features.role in _ROLES:
        return _ROLES[features.role]
    is_set_off = small or before is Kind.PICTURE or features.gap_above > BLOCK_GAP or text.isupper()
    if (is_set_off and names_figure(text, language)) or (before is Kind.PICTURE and small):
        return Kind.CAPTION
    after_note = before is Kind.FOOTNOTE and not features.opens_column
    if NOTE_MARK.match(text) and (after_note or (small and features.low and features.gap_above > _FOOTNOTE_GAP)):
        return Kind.FOOTNOTE
    stands_alone = (
        features.gap_below
        > (_HEADING_GAP if features.room > SOME_ROOM or not features.opens_column else _FULL_HEADING_GAP)
        or features.room > _HEADING_ROOM
    )
    titled = (
        len(line.words) <= _TITLE_WORDS
        and text[-1] not in ".,;-"
        and text[-2:-1] not in ".,?!"
        and not text[0].islower()
    )
    is_title = features.is_emphatic and len(line.words) <= _EMPHATIC_WORDS and text[-1] not in ".,;"
    if is_title and not is_value(text) and (features.in_prose or not is_label(text)):
        return Kind.HEADING
    if features.is_emphatic is False and features.in_prose:
        stands_alone = _HEADING_GAP < features.gap_below < math.inf and not ends_sentence(text)
    titled &= not (features.is_emphatic is False and BULLET.match(text) and features.gap_below < BLOCK_GAP)
    titled &= features.outermost != "bottom"
    if features.size > _HEADING_SIZE or (
        titled and stands_alone and features.gap_above > _HEADING_GAP and BLANK not in text
    ):
        return Kind.HEADING
    return Kind.LIST_ITEM if BULLET.match(text) else Kind.PARAGRAPH
