"""From a page's strips and their words to its lines and blocks, with an account of what became of each region."""

import re
from dataclasses import replace
from statistics import median

from livereader.document import BLANK, Box, Kind, Line, Word, table_line
from livereader.language.paragraphs import ends_sentence
from livereader.language.profile import Language
from livereader.vision.detection.regions import Region
from livereader.vision.layout.accounting import Account, Fate, Ledger
from livereader.vision.layout.blanks import blank_below
from livereader.vision.layout.block_breaks import PROSE_LINE, Placed, continues, is_new_verse
from livereader.vision.layout.block_kinds import BlockKinds, opening_kind
from livereader.vision.layout.elements import Mark, Recognised, Strip
from livereader.vision.layout.reading_order import Role

_WHOLE_LINES = 0.8  # share of known words among those that begin and end the lines
_FEW_WIDTHS = 4  # lines: too few to show the page's usual letter width
_SMALL_PRINT = 0.92  # of the usual letter width
_LINE_SHAPED = 6  # width over height
_ANSWER_GAP = 1.7  # line pitches below a question


class BlockBuilder:
    """Give it a page's parts in reading order, then call `turn_page`."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self._kinds = BlockKinds()
        self._blocks = 0
        self._last: Placed | None = None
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
        self._kinds.turn_page()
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
        self._last, self._after_picture, self._lost_line = Placed(line, strip.features), False, False
        return line

    def _lines(self, strip: Strip, words: list[Word]) -> list[Line]:
        line, features = Line(tuple(words), 0, box=Box.around(r.box for r in strip.regions)), strip.features
        letter_width = sum(cell.width for cell in strip.curves) / len(line.text)
        small = len(self._letter_widths) > _FEW_WIDTHS and letter_width < _SMALL_PRINT * median(self._letter_widths)
        own_kind = self._kinds.own_kind(line, features, self.language)
        if self._last and not own_kind and continues(self._last, line, features):
            line = replace(line, block=self._last.line.block, kind=self._last.line.kind)
        else:
            before = Kind.PICTURE if self._after_picture else self._last.line.kind if self._last else None
            kind = own_kind or opening_kind(line, features, small, before, self.language)
            line = replace(line, block=self._new_block(), kind=kind)
        if line.kind is Kind.PARAGRAPH and len(line.text) > PROSE_LINE:
            self._letter_widths.append(letter_width)
        last = self._last
        is_verse = bool(last and is_new_verse(last, line.text, features))
        self._last = Placed(line, features, not last or last.line.block != line.block, is_verse)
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
