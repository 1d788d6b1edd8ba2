"""The one gate for leaving things out. Whatever was recognised and is not spoken has passed `Gate.reason`."""

import re
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from livereader.document import BLANK, Word
from livereader.language.labels import is_label, shows_letter
from livereader.language.profile import Language
from livereader.language.values.classes import classes_in, is_value
from livereader.layout.folios import is_folio, names_page, without_folio

_VITAL = {"money", "measure", "date"}  # classes of value
_RULE_OR_ORNAMENT = re.compile(r"[-‐–—―_=~.·…,:;'\"‘’“”`^|¦/\\()\[\]{}<>«»•●○◦■□▪▫◆◇♦❦❧─━═│ ]+|[-=+|*─━═ ]{12,}")
_MEANT = re.compile(rf"{BLANK}|([*•] ?){{3,5}}")  # a space for an answer, or a break between scenes
_PAGES_BACK = 5  # on which a running header is sought; it may stand on left-hand pages only
_HEADER_WORDS = 25  # at most
_FEWEST_LETTERS = 6  # in print that can be a repeat: a figure or a short word may well stand twice and mean two things


class Reason(StrEnum):
    REPEAT = "repeat"
    RUNNING_HEADER = "running header"
    PAGE_NUMBER = "page number"
    LINE_NUMBER = "line number"
    FACING_PAGE = "facing page"
    NOT_PRINT = "not print"


@dataclass(frozen=True)
class Evidence:
    """What is known of some print besides its words. With none of it, only a rule or an ornament is left out."""

    margin: str = ""  # `top` or `bottom`, for a short row that stands there clear of the text
    is_on_work: bool = False  # it stands in the margin of a book or a paper, as far as the layout can tell
    is_furniture: bool = False  # even on one page, its place and size show it to be no part of the text
    counts_lines: bool = False  # it is one of the numbers that count up down a side
    is_in_repeat: bool = False  # its whole block, heading included, has the words of an earlier one
    is_beyond_spine: bool = False  # among lines that the spine or the picture's edge cuts off
    is_speck: bool = False  # nothing shows that it is print: it may be a stain or an icon
    is_pattern: bool = False  # one mark over and over, as a spiral binding is


def wording(text: str) -> str:
    """Case, spaces and the marks between words do not count. Those in or before a number do."""
    return "".join(re.findall(r"[^\W_]|[$£€¥₹%<>+☐☒]|[-−.,/:](?=\d)", text.casefold()))


def repeated(passages: Sequence[Sequence[str]]) -> list[list[bool]]:
    """For each block of each passage, whether it only says again what came before under the same heading.

    So it is where a run of blocks follows itself, as on a blister strip, and where a whole passage comes twice. But
    new print before a passage may be its heading, unless it is the thing's name, which comes first.
    """
    seen, result = list[tuple[str, ...]](), list[list[bool]]()
    for passage in passages:
        own, flags = [*map(wording, passage)], [False] * len(passage)
        for size in range(1, len(own) // 2 + 1):
            for start in range(size, len(own) - size + 1):
                run = own[start : start + size]
                # A last heading that opens new print must be heard again, so the run starts where the passage does.
                if run == own[:size] and (start == size or flags[start - 1]):
                    flags[start : start + size] = [_is_worded(run)] * size
        kept = tuple(text for text, is_repeat in zip(own, flags, strict=True) if not is_repeat)
        is_unheaded = kept in seen and (kept in (seen[0], seen[-1]) or all(result[-1]))
        result.append([True] * len(own) if is_unheaded and _is_worded(kept) else flags)
        seen.append(kept)
    return result


def _is_worded(texts: Sequence[str]) -> bool:
    return sum(map(str.isalpha, "".join(texts))) >= _FEWEST_LETTERS


class Gate:
    """For a run of pages, since a running header is known by its return. Give it all of a page's print, in order."""

    def __init__(self) -> None:
        self._margins: deque[set[tuple[str, str]]] = deque([set()], _PAGES_BACK + 1)
        self._spoken: set[str] = set()
        self._is_letter = False

    def turn_page(self) -> None:
        self._margins.append(set())
        self._spoken, self._is_letter = set(), False

    def reason(self, words: Sequence[Word], evidence: Evidence, tongue: Language) -> Reason | None:
        """Why these words are not to be spoken, or None where they are."""
        text = " ".join(word.text for word in words)
        self._is_letter |= shows_letter(text)
        reason = self._reason(text, words, evidence, tongue)
        if not reason:
            self._spoken.add(wording(text))
        return reason

    def _reason(self, text: str, words: Sequence[Word], evidence: Evidence, tongue: Language) -> Reason | None:
        if evidence.is_pattern or (_RULE_OR_ORNAMENT.fullmatch(text) and not _MEANT.fullmatch(text)):
            return Reason.NOT_PRINT
        if evidence.is_speck or evidence.is_beyond_spine:
            is_vital = _VITAL & classes_in(text, tongue) and wording(text) not in self._spoken
            return None if is_vital else Reason.FACING_PAGE if evidence.is_beyond_spine else Reason.NOT_PRINT
        if evidence.is_in_repeat and wording(text) in self._spoken and "money" not in classes_in(text, tongue):
            return Reason.REPEAT  # two like prices are two things bought
        if evidence.counts_lines and text.isdigit() and not self._is_letter:
            return Reason.LINE_NUMBER
        return self._in_margin(text, words, evidence, tongue) if evidence.margin else None

    def _in_margin(self, text: str, words: Sequence[Word], evidence: Evidence, tongue: Language) -> Reason | None:
        is_work = evidence.is_on_work and not self._is_letter
        if names_page(text) or (is_work and is_folio(text)):
            return Reason.PAGE_NUMBER
        title = without_folio(words)
        has_folio = title != text and not is_label(title)  # "Invoice number" does not number the page
        key = evidence.margin, wording(title if has_folio else text)
        has_recurred = any(key in margins for margins in list(self._margins)[:-1])
        self._margins[-1].add(key)
        values = _VITAL & classes_in(text, tongue)
        is_letters_own = values and self._is_letter  # another letter's may be alike
        if len(words) > _HEADER_WORDS or is_value(title) or is_letters_own:
            return None
        if has_recurred and not text.endswith((",", ":", "!", "?")):  # a greeting recurs on loose sheets
            return Reason.RUNNING_HEADER
        is_furniture = is_work and (has_folio or evidence.is_furniture)
        return Reason.RUNNING_HEADER if is_furniture and values <= {"date"} else None  # a journal gives its date
