"""From a page's strips and their words to its lines, with an account of what became of each region."""

from collections.abc import Sequence
from dataclasses import replace

from livereader.document import BLANK, UNCLEAR, Box, Kind, Line, Word
from livereader.language.paragraphs import ends_sentence
from livereader.language.profile import Language
from livereader.layout.gathering import Gatherer, evidence_of
from livereader.layout.omissions import Evidence, Reason
from livereader.layout.relations import Role
from livereader.vision.detection.regions import Region
from livereader.vision.strips.accounting import LOST_LINE, Account, Disposition, is_print
from livereader.vision.strips.blanks import blank_below
from livereader.vision.strips.elements import WHOLE, Mark, Part, Recognised, Strip
from livereader.vision.strips.patterns import is_pattern

_KINDS = {Part.OTHER: Kind.OTHER_PRINT, Part.FACING_FRAGMENT: Kind.OTHER_PRINT, Part.LABEL: Kind.CAPTION}
_WHOLE_LINES = 0.8  # share of known words among those that begin and end the lines
_ANSWER_GAP = 0.9  # line heights of paper below a question
_FEW_SHAPES = 3  # different characters, as which a pattern may be read


def _within(box: Box, section: Box) -> Box:
    height = section.bottom - section.top
    return box._replace(top=section.top + box.top * height, bottom=section.top + box.bottom * height)


def _placed(words: Sequence[Word], section: Box) -> list[Word]:
    return list(words) if section is WHOLE else [replace(word, box=_within(word.box, section)) for word in words]


class PageLines:
    """For a run of pages. Give it each page's parts in reading order, then call `turn_page`."""

    def __init__(self, tongue: Language) -> None:
        self.gatherer = Gatherer(tongue)
        self._facing: list[tuple[Strip, Recognised]] = []
        self._accounts: list[Account] = []
        self._unannounced: list[Box] = []  # print that cannot be read, of which the listener has not been told
        self._follows_lost_line = False

    def turn_page(self) -> tuple[list[Line], list[Account]]:
        """Returns the lines that were kept for its end, and what became of each of its regions."""
        is_cut = not self._facing_lines_are_whole()
        lines = [line for strip, own in self._facing for line in self._read(strip, own, is_cut)]
        if self._unannounced:
            lines.append(self.gatherer.mark(Kind.UNREADABLE, Box.around(self._unannounced)))
        accounts, self._accounts, self._facing, self._unannounced = self._accounts, [], [], []
        self._follows_lost_line = False
        self.gatherer.turn_page()
        return lines, accounts

    def _facing_lines_are_whole(self) -> bool:
        """Half-words at the lines' ends show that it is the facing page. Figures show nothing of the kind."""
        ends = [own.words[end].text.strip(".,;:") for _, own in self._facing for end in (0, -1)]
        whole = sum(self.gatherer.tongue.lexicon.knows(end) or any(map(str.isdigit, end)) for end in ends)
        return whole >= _WHOLE_LINES * len(ends)

    def mark(self, mark: Mark) -> Line:
        return self.gatherer.mark(mark.kind, _within(mark.box, mark.section))

    def lines(self, strip: Strip, recognised: Recognised) -> list[Line]:
        if all(word.text == UNCLEAR for word in recognised.words) and not strip.is_known:
            return self._unread(strip)
        if strip.placement.role is Role.FACING_PAGE and strip.part is Part.PROSE:  # a packet has none
            self._facing.append((strip, recognised))
            return []
        return self._read(strip, recognised, strip.part is Part.FACING_FRAGMENT)

    def _enter(self, strip: Strip, regions: list[Region], disposition: Disposition | Reason) -> None:
        self._accounts += [
            Account(_within(region.box, strip.section), region.finder, disposition) for region in regions
        ]

    def _enter_unread(self, strip: Strip, region: Region) -> None:
        if strip.part in (Part.CUT, Part.LABEL) or is_print(region, strip):  # with the cut or the picture, or by itself
            self._enter(strip, [region], Disposition.ANNOUNCED)
        else:
            evidence = Evidence(is_speck=True, is_beyond_spine=strip.part is Part.FACING_FRAGMENT)
            reason = self.gatherer.gate.reason([], evidence, self.gatherer.tongue)
            self._enter(strip, [region], reason or Disposition.ANNOUNCED)

    def _unread(self, strip: Strip) -> list[Line]:
        """A line of running text is missed in its place, once for several in a row. Other print waits for the end."""
        for region in strip.regions:
            self._enter_unread(strip, region)
        boxes = [_within(region.box, strip.section) for region in strip.regions if is_print(region, strip)]
        if boxes and strip.part is Part.PROSE and any(region.length > LOST_LINE for region in strip.regions):
            was_told, self._follows_lost_line = self._follows_lost_line, True
            return [] if was_told else [self.gatherer.mark(Kind.UNREADABLE, Box.around(boxes))]
        self._unannounced += boxes
        return []

    def _read(self, strip: Strip, recognised: Recognised, is_beyond_spine: bool) -> list[Line]:
        shapes = {character for word in recognised.words for character in word.text}
        may_be_pattern = len(shapes) <= _FEW_SHAPES and not (strip.is_known or strip.placement.table)
        evidence = replace(
            evidence_of(strip.placement),
            margin=strip.placement.margin if strip.section is WHOLE else "",
            is_beyond_spine=is_beyond_spine,
            is_speck=recognised.is_speck,
            is_pattern=may_be_pattern and all(map(is_pattern, strip.regions)),
        )
        columns = [_placed(column, strip.section) for column in recognised.columns]
        line, reason = self.gatherer.line(columns, strip.placement, evidence, _KINDS.get(strip.part))
        unclear = [word.box for word in recognised.words if word.text == UNCLEAR]
        for region in recognised.unread:
            self._enter_unread(strip, region)
            if is_print(region, strip) and region.box not in unclear:
                self._unannounced.append(_within(region.box, strip.section))
        disposition = Disposition.READ_AFTER if line and line.kind is Kind.OTHER_PRINT else Disposition.READ
        self._enter(
            strip, [region for region in strip.regions if region not in recognised.unread], reason or disposition
        )
        self._follows_lost_line &= not line
        return [line, *self._answer_blank(strip, line)] if line else []

    def _answer_blank(self, strip: Strip, line: Line) -> list[Line]:
        """In a file's running text, a rule belongs to a table or to the footnotes."""
        asks = line.text.endswith("?") or (line.kind is Kind.LIST_ITEM and ends_sentence(line.text))
        first = strip.regions[0]
        has_room = strip.placement.gap_below > _ANSWER_GAP and not (strip.is_known and strip.placement.joins > 0)
        if not (asks and has_room and (blank := blank_below(first.view, first.curve))):
            return []
        box = _within(first.view.box_of(blank), strip.section)
        return [self.gatherer.mark(Kind.ANSWER_BLANK, box, (Word(BLANK, box),))]
