"""From a page's rows, as they are read, to its lines and blocks. Each passes the gate on its way."""

from collections.abc import Sequence
from dataclasses import replace

from livereader.document import Box, Kind, Line, Word, table_line
from livereader.language.paragraphs import BULLET, ends_sentence, is_broken
from livereader.language.profile import Language
from livereader.layout.headings import Headings
from livereader.layout.kinds import opening_kind, own_kind
from livereader.layout.omissions import Evidence, Gate, Reason
from livereader.layout.relations import Role
from livereader.layout.rows import Placement, TablePlace

# These stay on the page, where a question finds them, and speech skips them.
_SKIPPED_AS = {
    Reason.RUNNING_HEADER: Kind.RUNNING_HEADER,
    Reason.PAGE_NUMBER: Kind.PAGE_NUMBER,
    Reason.LINE_NUMBER: Kind.LINE_NUMBER,
}
_ONE_LINE = {Kind.TABLE_ROW, Kind.PAGE_NUMBER, Kind.RUNNING_HEADER, Kind.LINE_NUMBER, Kind.EQUATION, Kind.ANSWER_BLANK}
_WORDS_WEIGHT = 4  # what the words add to the logarithm of the odds that a block goes on, or take from it


def evidence_of(placement: Placement) -> Evidence:
    return Evidence(
        placement.margin,
        placement.is_on_work,
        placement.is_furniture,
        counts_lines=placement.role is Role.LINE_NUMBER,
        is_in_repeat=placement.is_repeat,
    )


def _goes_on(last: Line, text: str, placement: Placement) -> bool:
    """A book's page is laid out before it is read, so its words have their say here."""
    before = last.text
    if last.kind in _ONE_LINE:
        return False
    if BULLET.match(text) and not is_broken(before):
        is_listed = ends_sentence(before) or last.kind is Kind.LIST_ITEM
        return placement.joins > _WORDS_WEIGHT * is_listed and not placement.follows_break
    runs_on = text[0].islower() and not ends_sentence(before) and last.kind is not Kind.HEADING
    is_whole = is_broken(before) or not placement.follows_break
    return is_whole and placement.joins + _WORDS_WEIGHT * (runs_on + (runs_on and is_broken(before))) > 0


class Gatherer:
    """For a run of pages. Give it each page's rows in order, then call `turn_page`."""

    def __init__(self, tongue: Language) -> None:
        self.tongue, self.gate = tongue, Gate()
        self._headings = Headings()
        self._blocks = 0
        self._last: Line | None = None

    def turn_page(self) -> None:
        self.gate.turn_page()
        self._headings.turn_page()
        self._blocks, self._last = 0, None

    def mark(self, kind: Kind, box: Box, words: tuple[Word, ...] = ()) -> Line:
        """A block of its own, which does not end the one before it."""
        self._blocks += 1
        return Line(words, self._blocks, kind, box)

    def line(
        self, cells: Sequence[Sequence[Word]], placement: Placement, evidence: Evidence, kind: Kind | None = None
    ) -> tuple[Line | None, Reason | None]:
        """The line, if it stays on the page, and why it is not spoken, if it is not. `kind` outranks its role."""
        if not (placement.table and (placement.table.is_header or placement.table.has_header)):
            cells = [own for cell in cells for own in Line(tuple(cell), 0).cells if own]  # a leader parts cells too
        row = table_line(cells, self._blocks + 1)
        reason = self.gate.reason(row.words, evidence, self.tongue)
        if reason and reason not in _SKIPPED_AS:
            return None, reason
        line, last = Line(row.words, row.block, box=row.box), self._last
        if reason:
            is_next = last and last.kind is _SKIPPED_AS[reason] is Kind.LINE_NUMBER
            line = replace(line, kind=_SKIPPED_AS[reason], block=line.block - bool(is_next))
        elif len(cells) > 1:
            cells, headings = self._headings.headed(cells, placement.table or TablePlace())
            line = replace(table_line(cells, row.block, headings), kind=kind or Kind.TABLE_ROW)
        else:
            self._headings.note_text()
            own = own_kind(line.text, placement)
            if last and not own and kind in (None, last.kind) and _goes_on(last, line.text, placement):
                line = replace(line, block=last.block, kind=last.kind)
            else:
                line = replace(line, kind=kind or own or opening_kind(line.text, placement, self.tongue))
        self._blocks, self._last = max(self._blocks, line.block), line
        return line, reason
