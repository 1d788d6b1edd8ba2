"""What has been seen at a glance. Each line keeps its number until it has been out of view for a while."""

from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from rapidfuzz import fuzz

from livereader.capture.frames.wording import is_piece, is_within, letters_of, numbers_in
from livereader.document import Word
from livereader.language.lexicon import Lexicon

# Seconds.
_FORGOTTEN = 8.0  # out of view
_LONGEST_UNREAD = 40.0  # for which a line counts as in view because its companions are
_BLINK = 0.8  # for which it does without them, as through a jolt

_COMPANY = 0.5  # of the characters of its companions
_RIVAL_HEIGHT = 0.7  # of its own: a stranger as tall as this may have taken its place
_NEARLY_ALL = 80  # likeness, of 100, from which a line that has grown is not said again from its start

_numbers = count()


@dataclass(eq=False)
class SeenLine:
    words: list[Word]
    is_confirmed: bool = False
    holds_back: bool = False  # the lines below it wait for one more look, to be heard in order
    is_notice: bool = False  # the reader's own words
    is_code: bool = False
    sightings: int = 0
    unsaid: slice = field(default_factory=lambda: slice(None))  # those of its words that no other line has had
    number: int = field(default_factory=lambda: next(_numbers))
    height: float = 0.0
    centre: complex = 0
    block: int = 0  # and its row and column: where it last stood
    row: int = 0
    column: int = 0
    read_at: float = 0.0
    in_view_at: float = 0.0
    companions: set["SeenLine"] = field(default_factory=set)

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


class Likeness(NamedTuple):
    """What is known of a reading, which tells how far it may differ from a line that it repeats."""

    is_cut: bool
    is_clear: bool
    is_minor: bool  # beside larger print


class GlanceMemory:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._lines: list[SeenLine] = []
        self._in_view: list[SeenLine] = []  # as of the last whole look
        self._read: list[SeenLine] = []  # in this look, in their order

    @property
    def in_view(self) -> list[SeenLine]:
        """Those that can be said, in their order."""
        lines, held = [], set[int]()
        for line in self._read:
            held |= {line.block} if line.holds_back and not line.is_confirmed else set()
            lines += [line] * (line.block not in held or line.sightings > 1)
        lines += [line for line in self._in_view if line not in self._read and not self._is_replaced(line)]
        return [line for line in lines if line.is_confirmed]

    @property
    def has_unconfirmed(self) -> bool:
        return any(not line.is_confirmed for line in self._read)

    @property
    def has_unread(self) -> bool:
        """Whether something counts as in view only because it has not been missing for long."""
        return any(line not in self._read and not self._has_company(line) for line in self._in_view)

    def known(self, text: str, likeness: Likeness) -> list[SeenLine]:
        """The confirmed lines that say all that this one does.

        A rare word that differs a little is a misreading while the line stays in view. Afterwards it may be another
        medicine.
        """
        lines = [line for line in self._lines if line.is_confirmed and not (line.is_notice or line.is_code)]
        for line in sorted(lines, key=lambda line: -fuzz.ratio(line.text, text)):
            has_stayed = line in self._in_view
            may_be_piece = likeness.is_cut or (has_stayed and likeness.is_minor and not numbers_in(text))
            if may_be_piece and is_piece(text, line.text):
                return [line]
            if is_within(text, line.text, self._lexicon, has_stayed or not likeness.is_clear):
                return [line]
        parts = [line for line in self.in_view if is_within(line.text, text, self._lexicon)]
        parts.sort(key=lambda line: text.find(line.text))
        return parts if parts and is_within(text, " ".join(line.text for line in parts), self._lexicon) else []

    def line_of(self, words: list[Word]) -> SeenLine:
        """A new line; or the unconfirmed one for which an earlier frame gave just the same."""
        new = SeenLine(words)
        for line in self._lines:
            if (letters_of(line.text), numbers_in(line.text)) == (letters_of(new.text), numbers_in(new.text)):
                return line
        self._lines.append(new)
        return new

    def confirm(self, line: SeenLine) -> None:
        for other in self.in_view:
            size, is_same_place = len(other.words), abs(other.centre - line.centre) < line.height
            if is_same_place and numbers_in(other.text) and numbers_in(line.text) and other not in self._read:
                self.forget(other)  # a display that returns to its last value has changed again
            elif fuzz.ratio(other.text, line.text) >= _NEARLY_ALL and numbers_in(other.text) == numbers_in(line.text):
                if line.text.startswith(other.text + " "):
                    line.unsaid = slice(size, None)
                elif line.text.endswith(" " + other.text):
                    line.unsaid = slice(-size)
        line.is_confirmed = True

    def forget(self, line: SeenLine) -> None:
        for lines in (self._lines, self._in_view, self._read):
            lines[:] = [other for other in lines if other is not line]

    def begin_look(self, now: float) -> None:
        self._lines = [line for line in self._lines if line in self._in_view or now - line.in_view_at < _FORGOTTEN]
        self._read = []

    def read(self, line: SeenLine, now: float) -> None:
        if line not in self._read:
            self._read.append(line)
            line.sightings, line.read_at, line.in_view_at = line.sightings + 1, now, now

    def end_look(self, now: float) -> None:
        """No two frames give all the same lines, so one that is missed stays while its companions do."""
        missed = [line for line in self._lines if line not in self._read and not self._is_replaced(line)]
        accompanied = [line for line in missed if self._has_company(line) and now - line.read_at < _LONGEST_UNREAD]
        blinking = [line for line in missed if line in self._in_view and now - line.in_view_at < _BLINK]
        for line in accompanied:
            line.in_view_at = now
        self._in_view = list(dict.fromkeys([*self._read, *accompanied, *blinking]))
        for line in self._read:
            line.companions = {other for other in self._read if other is not line and other.is_confirmed}

    def still_there(self, now: float) -> None:
        """The view is as it was at the last look."""
        for line in self._in_view:
            if line in self._read or self._has_company(line):
                line.in_view_at = now
        self._in_view = [line for line in self._in_view if now - line.in_view_at < _BLINK]

    def _has_company(self, line: SeenLine) -> bool:
        present = sum(len(other.text) for other in line.companions if other in self._read)
        return present > _COMPANY * sum(len(other.text) for other in line.companions)

    def _is_replaced(self, line: SeenLine) -> bool:
        strangers = [other for other in self._read if other.is_confirmed and other not in line.companions]
        if not self._has_company(line):
            return bool(strangers) and not any(other in self._in_view for other in self._read)
        return any(
            abs(o.centre - line.centre) < 2 * line.height and o.height > _RIVAL_HEIGHT * line.height for o in strangers
        )
