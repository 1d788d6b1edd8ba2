"""The one layout: a page's pieces in, and its rows out, in reading order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf

from livereader.layout.blocks import Block, Unit, units_of
from livereader.layout.levelling import levelled
from livereader.layout.margins import Margins, is_margin_row, with_facing_page_checked, with_margin_rows_joined
from livereader.layout.order import in_order
from livereader.layout.pieces import Array, Piece
from livereader.layout.relations import Relation, Role, scores_of
from livereader.layout.rows import Placement, Row
from livereader.layout.stories import with_stories_whole
from livereader.layout.tables import table_rows

READ_AFTER = (Role.MARGIN_NOTE, Role.FACING_PAGE)
_AT_FOOT = (Role.FOOTNOTE, Role.MARGIN_ROW)
_MAY_BE_NOTE = 0.1  # probability
_UNLINKED_ODDS = -1.5  # the logarithm of the odds that a block goes on where no edge leads


class _Page:
    def __init__(self, pieces: Sequence[Piece], rules: Array | None) -> None:
        self._pieces, self._sheet = pieces, levelled(pieces, rules)
        self._scores = scores = with_facing_page_checked(scores_of(pieces, self._sheet), self._sheet)
        ends = zip(scores.edges.firsts.tolist(), scores.edges.seconds.tolist(), strict=True)
        self._edge_of = {pair: index for index, (a, b) in enumerate(ends) for pair in ((a, b), (b, a))}
        self._margins = Margins(pieces, self._sheet, scores)

    def _text(self, block: Block) -> str:
        return " ".join(self._pieces[index].text or "" for index in block.pieces)

    def _odds(self, above: list[int], below: list[int], relation: Relation) -> float:
        edges = [self._edge_of[a, b] for a in above for b in below if (a, b) in self._edge_of]
        return float(self._scores.relations[edges, relation].mean()) if edges else _UNLINKED_ODDS

    def _gap(self, above: list[int], below: list[int]) -> float:
        sheet = self._sheet
        is_under = (
            sheet.lefts[below].min() < sheet.rights[above].max()
            and sheet.lefts[above].min() < sheet.rights[below].max()
        )
        gap = (sheet.tops[below].min() - sheet.bottoms[above].max()) / sheet.heights[above + below].min()
        return float(gap) if is_under and sheet.levels[below].max() > sheet.levels[above].min() else inf

    def _unwrapped(self, lines: list[list[int]]) -> list[list[int]]:
        """A cell's lines are read as one, since a dot leader in the last may yet make a row of them."""
        whole = lines[:1]
        for above, line in pairwise(lines):
            whole[-1:] = [whole[-1] + line] if self._odds(above, line, Relation.WRAP) > 0 else [whole[-1], line]
        return whole

    def _lines(self, block: Block, last: list[int]) -> Iterator[tuple[list[list[int]], Placement]]:
        """`last` is the row before it."""
        role = Role.PARAGRAPH if block.role is Role.LINE_NUMBER else block.role  # those that count are taken out
        if role is Role.PARAGRAPH and block.roles[Role.FOOTNOTE] > _MAY_BE_NOTE:  # its opening mark will tell
            role = Role.FOOTNOTE
        placement = self._margins.placed([block], Placement(role))
        lines = self._unwrapped(block.lines) if role is Role.CELL else block.lines
        for line in lines:
            joins = self._odds(last, line, Relation.BLOCK)
            follows_break = joins > 0 > self._odds(last, line, Relation.WRAP)
            joins = min(joins, 0) if line is lines[0] else max(joins, 1)
            yield [line], replace(placement, joins=joins, follows_break=follows_break)
            last = line

    def _ordered(self, units: list[Unit]) -> list[Unit]:
        """The body, the notes beside it, what stands at its foot, and the facing page."""
        asides = [[unit for unit in units if all(block.role is role for block in unit)] for role in READ_AFTER]
        taken = {unit[0] for group in asides for unit in group}
        groups = [unit for unit in units if unit[0] not in taken], *asides
        body, notes, facing = (in_order(group, self._scores) for group in groups)
        foot = max((index + 1 for index, unit in enumerate(body) if unit[0].role not in _AT_FOOT), default=len(body))
        units = body[:foot] + notes + body[foot:] + facing
        return with_margin_rows_joined(with_stories_whole(units, self._sheet, self._text))

    def rows(self) -> list[Row]:
        units = units_of(self._sheet, self._scores)
        numbers = self._margins.line_numbers(units, self._text)
        units = self._ordered([unit for unit in units if unit not in numbers])
        tabled, found = table_rows(units, self._scores, self._text), list[tuple[list[list[int]], Placement]]()
        for index, unit in enumerate(units):
            if is_margin_row(unit):
                found.append(([block.pieces for block in unit], self._margins.placed(unit, Placement(Role.MARGIN_ROW))))
            elif index in tabled:
                cells, place = tabled[index]
                columns = [[piece for cell in column for piece in cell.pieces] for column in cells]
                found.append((columns, self._margins.placed(unit, Placement(Role.CELL, place))))
            else:
                found += self._lines(unit[0], found[-1][0][-1] if found else [])
        found += [([unit[0].pieces], Placement(Role.LINE_NUMBER)) for unit in numbers]
        flat = [[piece for column in columns for piece in column] for columns, _ in found]
        gaps = [inf, *(self._gap(above, below) for above, below in pairwise(flat)), inf]
        return [
            Row(
                [[self._pieces[i] for i in column] for column in columns],
                replace(own, gap_above=above, gap_below=below),
            )
            for (columns, own), (above, below) in zip(found, pairwise(gaps), strict=True)
        ]


def laid_out(pieces: Sequence[Piece], rules: Array | None = None) -> list[Row]:
    """Every piece is in exactly one row. `rules` has the two ends of each straight edge that runs along the print."""
    return _Page(pieces, rules).rows() if pieces else []
