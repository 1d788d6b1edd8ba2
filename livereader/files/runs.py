"""A paragraph put together from runs of text, so that raised, lowered and crossed-out print keeps its meaning."""

import re
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from livereader.document import Kind
from livereader.files.flow import Item, Paragraph
from livereader.files.symbol_fonts import in_font

TICKED, UNTICKED = " ☒ ", " ☐ "
_RAISED = str.maketrans("0123456789+-−–=()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾")
_LOWERED = str.maketrans("0123456789+-−–=()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₋₌₍₎")
_FIGURES = re.compile(r"[-−–+=()0-9,.\s]+")
_ENDING = re.compile(r"(?i)st|nd|rd|th|ers?|res?|ère|[eè]mes?|mes?|lles?|[ºª°®™©]")  # as in 1st and Mme
_ORDINAL = re.compile(r"(?:^|\s)(?:(?:\d{1,3}|[IVX]+)e|(?:\d{1,3}\.|[Nn]\.?)[oa]|\d{1,3}o)$")
_OWN_MARKER = re.compile(r"\s*(?:[☐☒•]|(?:\d+\.)+\s)")


class Look(NamedTuple):
    rise: int = 0  # 1 above the line, -1 below it
    is_struck: bool = False
    is_bold: bool = False
    font: str = ""


def shifted(text: str, rise: int, before: str = "") -> str:
    """Raised or lowered text, in a form that cannot be taken for a part of the number before it."""
    mark = text.strip()
    if not (mark and rise):
        return text
    if _FIGURES.fullmatch(text):
        return text.translate(_RAISED if rise > 0 else _LOWERED)
    if rise < 0:
        return " " + text if before[-1:].isdigit() else text
    if _ENDING.fullmatch(mark) or (len(mark) == 1 and _ORDINAL.search(before[-8:] + mark)):
        return text
    return f" ({mark}) " if mark[0].isalnum() and len(mark.split()) == 1 else f" {mark} "


@dataclass
class Runs:
    """`after` is what is anchored in the paragraph and read behind it: notes, pictures and text boxes."""

    parts: list[tuple[str, Look]] = field(default_factory=list)
    after: list[Item] = field(default_factory=list)

    def add(self, text: str, look: Look | None = None) -> None:
        if text:
            self.parts.append((in_font(text, look.font), look) if look else (text, Look()))

    def add_mark(self, mark: str) -> None:
        """A note's mark. Two in a row stay two."""
        follows_mark = bool(self.parts) and self.parts[-1][1].rise > 0
        self.add(" " * follows_mark + mark, Look(rise=1))

    @property
    def text(self) -> str:
        pieces = [""]
        for (rise, is_struck), parts in groupby(self.parts, lambda part: part[1][:2]):
            piece = shifted("".join(text for text, _ in parts), rise, pieces[-1])
            pieces.append(f" (crossed out: {piece.strip()}) " if is_struck and piece.strip() else piece)
        return re.sub("[☐☑☒]", lambda box: UNTICKED if box[0] == "☐" else TICKED, "".join(pieces))

    def items(self, kind: Kind = Kind.PARAGRAPH, marker: str = "") -> list[Item]:
        text = self.text
        if not text.strip() and not any(map(str.isalnum, marker)):
            return self.after
        if marker == "•" and _OWN_MARKER.match(text):
            marker = ""
        is_bold = all(look.is_bold for part, look in self.parts if part.strip())
        return [Paragraph(f"{marker} {text}".strip(), kind, is_bold), *self.after]
