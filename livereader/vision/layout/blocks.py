"""Blocks and their kinds, decided line by line from each row's shape and words."""

import math
import re
from dataclasses import dataclass, replace
from statistics import median

from livereader.document import BLANK, Box, Kind, Line, Word, table_line
from livereader.language.labels import is_label, is_value, names_figure
from livereader.language.paragraphs import BULLET, ends_sentence, is_broken
from livereader.language.profile import Language
from livereader.vision.detection.regions import Region
from livereader.vision.layout.accounting import Account, Fate, Ledger
from livereader.vision.layout.blanks import blank_below
from livereader.vision.layout.elements import Mark, Recognised, Strip
from livereader.vision.layout.margins import FOLIO, NOTE_MARK, PAGE_OF
from livereader.vision.layout.reading_order import Role
from livereader.vision.layout.row_features import RowFeatures

_RELATION = re.compile(r"[=≤≥≈≠∑∫√]")
_LONG_WORD = re.compile(r"[^\W\d_]{4,}")
_OWN_LABEL = re.compile(r"(?:[^\W\d_][\w.']* ?){1,4}: ?\S")
_ONE_LINE = {Kind.TABLE_ROW, Kind.PAGE_NUMBER, Kind.RUNNING_HEADER, Kind.EQUATION, Kind.ANSWER_BLANK}
_ROLES = {Role.MARGIN: Kind.MARGIN_NOTE, Role.OTHER: Kind.OTHER_PRINT, Role.FACING: Kind.OTHER_PRINT,
          Role.INSET: Kind.CAPTION, Role.LABEL: Kind.CAPTION, Role.FOOTNOTE: Kind.FOOTNOTE,
          Role.LINE_NUMBER: Kind.LINE_NUMBER}  # fmt: skip


@dataclass(frozen=True)
class _Placed:
    line: Line
    features: RowFeatures
    opens_block: bool = True
    follows_verse: bool = False


_WHOLE_LINES = 0.8  # share of known words among those that begin and end the lines
_FEW_WIDTHS = 4  # lines: too few to show the page's usual letter width
_SMALL_PRINT = 0.92  # of the usual letter width
_PROSE_LINE = 20  # characters
_LINE_SHAPED = 6  # width over height
_HEADER_WORDS = 12  # words at most
_TITLE_WORDS, _EMPHATIC_WORDS = 10, 14  # words at most

# Gaps, in line pitches.
_ANSWER_GAP = 1.7  # below a question
_LABEL_GAP = 1.8  # down to its value
_EQUATION_GAP = 1.3
_NEXT_LINE_GAP = 1.3
_RUN_ON_GAP = 2.3  # the widest that a sentence runs on across
_BLOCK_GAP = 1.4
_FOOTNOTE_GAP = 1.2
_HEADING_GAP = 1.3
_FULL_HEADING_GAP = 1.7  # below a full line that opens a column

# Sizes, against the page's usual print.
_LARGEST_PAGE_NUMBER = 1.6
_LARGEST_HEADER = 1.35
_LARGEST_RECURRING_HEADER = 1.15
_HEADING_SIZE = 1.45
_CONTINUED_HEADING_SIZE = 1.35
_SAME_SIZE = 0.05  # by which two lines of one heading may differ
_MOST_SHRINKING = 0.7  # against the line before, within one block
_MOST_GROWTH = 1.45  # likewise

# Indents, and room left at a line's end, in line heights.
_INDENT = 0.5
_EQUATION_INDENT = 2
_HANGING_INDENT = 2.5
_SOME_ROOM = 1
_SHORT_LINE_ROOM = 2
_HEADING_ROOM = 3
_ROOM_PER_LETTER = 0.45  # that a word needs
_ROOM_TO_SPARE = 1.2  # besides its letters


def _would_have_fitted(last: _Placed, text: str) -> bool:
    return last.features.room > _ROOM_PER_LETTER * len(text.partition(" ")[0]) + _ROOM_TO_SPARE


_RAGGED, _UNEVEN = 2.2, 0.25  # raggedness: more than wrapping leaves, and as much as it may


def _is_new_verse(last: _Placed, text: str, features: RowFeatures) -> bool:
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


class BlockBuilder:
    """Give it a page's parts in reading order, then call `turn_page`."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self._outermost: list[set[str]] = [set()]  # the top and bottom lines of this page and the last few
        self._blocks = 0
        self._last: _Placed | None = None
        self._facing: list[tuple[Line, list[Region]]] = []
        self._letter_widths: list[float] = []
        self._headings: tuple[str, ...] = ()
        self._after_picture = self._lost_line = False
        self._ledger = Ledger()

    def turn_page(self) -> tuple[list[Line], list[Account]]:
        """End the page. Returns the lines that were kept for its end, and what became of each of its regions."""
        ledger, is_whole = self._ledger, self._facing_lines_are_whole()
        lines = [line for line, _ in self._facing if is_whole]
        for _, regions in self._facing:
            ledger.enter(regions, Fate.READ_AFTER if is_whole else Fate.FACING_PAGE)
        if ledger.unannounced:
            lines.append(Line((), self._new_block(), Kind.UNREADABLE, Box.around(ledger.unannounced)))
        self._facing, self._ledger = [], Ledger()
        self._outermost = [*self._outermost[-4:], set()]
        self._blocks, self._last, self._letter_widths = 0, None, []
        self._after_picture = self._lost_line = False
        return lines, ledger.accounts

    def _facing_lines_are_whole(self) -> bool:
        """Half-words at the lines' ends show that it is the facing page. Figures show nothing of the kind."""
        ends = [word.text.strip(".,;:") for line, _ in self._facing for word in (line.words[0], line.words[-1])]
        whole = sum(self.language.lexicon.knows(end) or any(map(str.isdigit, end)) for end in ends)
        return whole >= _WHOLE_LINES * len(ends)

    def mark(self, mark: Mark) -> Line:
        self._after_picture |= mark.kind is Kind.PICTURE
        return Line((), self._new_block(), mark.kind, mark.box)

    def lines(self, strip: Strip, recognised: Recognised) -> list[Line]:
        words, role = recognised.words, strip.features.role
        read = [region for region in strip.regions if region not in recognised.unread]
        text = " ".join(word.text for word in words)
        if words and not (any(map(str.isalnum, text)) or re.fullmatch(rf"{BLANK}|([*•] ?){{3,5}}|[☐☑☒✓✗]", text)):
            self._ledger.enter(strip.regions, Fate.NOT_PRINT)  # an ornament or a printed rule
            return []
        if not words and self._is_lost_line(strip):
            return self._unreadable(strip)
        self._ledger.enter_unread(strip, recognised.unread if words else strip.regions)
        if not words:
            return []
        lines = [self._table_row(strip, recognised)] if strip.features.table else self._lines(strip, words)
        if role is Role.FACING:
            self._facing.append((lines[0], read))
            return []
        self._ledger.enter(read, Fate.READ_AFTER if role is Role.OTHER else Fate.READ)
        return lines

    def _table_row(self, strip: Strip, recognised: Recognised) -> Line:
        table = strip.features.table
        assert table
        if table.is_header:
            self._headings = tuple(" ".join(word.text for word in cell) for cell in recognised.columns)
        is_headed = (table.is_header or table.has_header) and len(self._headings) == table.columns
        line = table_line(recognised.columns, self._new_block(), self._headings if is_headed else ())
        if strip.features.role is Role.OTHER:
            line = replace(line, kind=Kind.OTHER_PRINT)
        self._last, self._after_picture, self._lost_line = _Placed(line, strip.features), False, False
        return line

    def _lines(self, strip: Strip, words: list[Word]) -> list[Line]:
        line, features = Line(tuple(words), 0, box=Box.around(r.box for r in strip.regions)), strip.features
        letter_width = sum(cell.width for cell in strip.curves) / len(line.text)
        small = len(self._letter_widths) > _FEW_WIDTHS and letter_width < _SMALL_PRINT * median(self._letter_widths)
        own_kind = self._own_kind(line, features)
        if self._last and not own_kind and self._continues(self._last, line, features):
            line = replace(line, block=self._last.line.block, kind=self._last.line.kind)
        else:
            line = replace(line, block=self._new_block(), kind=own_kind or self._opening_kind(line, features, small))
        if line.kind is Kind.PARAGRAPH and len(line.text) > _PROSE_LINE:
            self._letter_widths.append(letter_width)
        last = self._last
        is_verse = bool(last and _is_new_verse(last, line.text, features))
        self._last = _Placed(line, features, not last or last.line.block != line.block, is_verse)
        self._after_picture = self._lost_line = False
        asks = line.text.endswith("?") or (line.kind is Kind.LIST_ITEM and ends_sentence(line.text))
        asks &= not (strip.is_known and features.in_prose)  # there, a rule belongs to a table or to the footnotes
        if asks and features.gap_below > _ANSWER_GAP and (blank := blank_below(strip.view, strip.curves[0])):
            box = strip.view.box_of(blank)
            return [line, Line((Word(BLANK, box),), self._new_block(), Kind.ANSWER_BLANK, box)]
        return [line]

    def _new_block(self) -> int:
        self._blocks += 1
        return self._blocks

    def _is_lost_line(self, strip: Strip) -> bool:
        """Whether it is shaped like a line of running text, whose gap the listener must hear of in its place."""
        is_long = any(region.length > _LINE_SHAPED for region in strip.regions)
        return is_long and not strip.doubted and strip.features.role is Role.BODY and strip.features.in_prose

    def _unreadable(self, strip: Strip) -> list[Line]:
        """Several in a row are worth only one word."""
        self._ledger.enter(strip.regions, Fate.ANNOUNCED)
        was_told, self._lost_line = self._lost_line, True
        box = Box.around(region.box for region in strip.regions)
        return [] if was_told else [Line((), self._new_block(), Kind.UNREADABLE, box)]

    def _own_kind(self, line: Line, features: RowFeatures) -> Kind | None:
        """The kind of a line that is a block by itself."""
        text = line.text
        if text == BLANK:
            return Kind.ANSWER_BLANK
        if features.outermost and (kind := self._furniture(line, features)):
            return kind
        is_formula = _RELATION.search(text) and re.search(r"[^\W\d_]", text) and not _LONG_WORD.search(text)
        if is_formula and (features.indent > _EQUATION_INDENT or features.gap_above > _EQUATION_GAP):
            return Kind.EQUATION
        cells = sum(word.apart for word in line.words) + 1
        labelled = (
            cells == 2 and line.words[1].apart and re.fullmatch(r"\W|\(?\w{1,2}[.)]|\d+(\.\d+)+\.?", line.words[0].text)
        )
        return Kind.TABLE_ROW if cells > 1 and not labelled and features.role is Role.BODY else None

    def _furniture(self, line: Line, features: RowFeatures) -> Kind | None:
        """Speech skips these, so a line must show a page number or have stood there before; else it is a heading."""
        text = line.text
        if FOLIO.fullmatch(text) or PAGE_OF.fullmatch(text):
            return Kind.PAGE_NUMBER if features.size < _LARGEST_PAGE_NUMBER else None
        if not features.is_running and (len(line.words) > _HEADER_WORDS or features.size > _LARGEST_HEADER):
            return None
        wording = re.sub(r"[\W\d]", "", text).casefold()
        is_chapter = line.words[0].text.casefold() in self.language.chapter_words
        seen = wording in set().union(*self._outermost[:-1]) and not is_chapter
        # A title or a greeting may recur on loose sheets.
        seen = seen and features.size < _LARGEST_RECURRING_HEADER and text[-1] not in ".,:!?"
        self._outermost[-1].add(wording)
        set_apart = len(line.words) > 1 and (
            (line.words[1].apart and FOLIO.fullmatch(line.words[0].text))
            or (line.words[-1].apart and FOLIO.fullmatch(line.words[-1].text))
        )
        return Kind.RUNNING_HEADER if seen or set_apart or features.is_running else None

    def _continues(self, last: _Placed, line: Line, features: RowFeatures) -> bool:
        before, text = last.line.text, line.text
        if last.line.kind in _ONE_LINE or features.role is not last.features.role or features.stands_apart:
            return False
        if features.role in (Role.FOOTNOTE, Role.LINE_NUMBER):
            return True
        if features.is_emphatic and last.line.kind is Kind.HEADING:
            is_alike = abs(features.size / last.features.size - 1) < _SAME_SIZE and not text[0].isdigit()
            return is_alike and features.gap_above < _BLOCK_GAP and not (features.opens_column or is_label(text))
        is_below_label = features.gap_above < _LABEL_GAP and not last.features.in_prose and not BULLET.match(text)
        if is_below_label and last.opens_block and is_label(before) and not is_label(text):
            return True
        is_entry = _OWN_LABEL.match(text) or (is_value(last.line.words[-1].text) and text[0].isupper())
        if is_entry and not features.in_prose and not is_broken(before):
            return False
        if last.features.outermost == "top" and last.features.room > _SHORT_LINE_ROOM:
            return False
        runs_on = is_broken(before) or (
            text[0].islower()
            and not BULLET.match(text)
            and not (ends_sentence(before) and last.features.room > _SOME_ROOM)
        )
        if _is_new_verse(last, text, features):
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
                runs_on or (full and len(before) > _PROSE_LINE and features.gap_below < _NEXT_LINE_GAP)
            )
        if runs_on:
            return features.gap_above < _RUN_ON_GAP
        if features.gap_above > _BLOCK_GAP or not _MOST_SHRINKING < features.size / last.features.size < _MOST_GROWTH:
            return False
        if last.line.kind is Kind.HEADING:
            return min(features.size, last.features.size) > _CONTINUED_HEADING_SIZE
        if last.line.kind is Kind.CAPTION:
            return True
        if BULLET.match(text) and (ends_sentence(before) or last.line.kind is Kind.LIST_ITEM):
            return False
        hanging = last.line.kind is Kind.LIST_ITEM and features.indent < _HANGING_INDENT
        return not (
            _would_have_fitted(last, text) or (features.indent > _INDENT and ends_sentence(before) and not hanging)
        )

    def _opening_kind(self, line: Line, features: RowFeatures, small: bool) -> Kind:
        text = line.text
        if features.role in _ROLES:
            return _ROLES[features.role]
        is_set_off = small or self._after_picture or features.gap_above > _BLOCK_GAP or text.isupper()
        if (is_set_off and names_figure(text, self.language)) or (self._after_picture and small):
            return Kind.CAPTION
        after_note = self._last is not None and self._last.line.kind is Kind.FOOTNOTE and not features.opens_column
        if NOTE_MARK.match(text) and (after_note or (small and features.low and features.gap_above > _FOOTNOTE_GAP)):
            return Kind.FOOTNOTE
        stands_alone = (
            features.gap_below
            > (_HEADING_GAP if features.room > _SOME_ROOM or not features.opens_column else _FULL_HEADING_GAP)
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
        titled &= not (features.is_emphatic is False and BULLET.match(text) and features.gap_below < _BLOCK_GAP)
        titled &= features.outermost != "bottom"
        if features.size > _HEADING_SIZE or (
            titled and stands_alone and features.gap_above > _HEADING_GAP and BLANK not in text
        ):
            return Kind.HEADING
        return Kind.LIST_ITEM if BULLET.match(text) else Kind.PARAGRAPH
