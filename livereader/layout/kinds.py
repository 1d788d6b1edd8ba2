"""The kind of block that a line opens: its role on the page, where its words bear that out."""

import re

from livereader.document import BLANK, Kind
from livereader.language.labels import names_figure
from livereader.language.paragraphs import BULLET
from livereader.language.profile import Language
from livereader.language.values.classes import is_price, is_value
from livereader.layout.relations import Role
from livereader.layout.rows import Placement

NOTE_MARK = re.compile(r"[*∗†‡§¶¹²³⁴-⁹ᵃᵇᶜᵈ]|\d{1,2}[ .]?[^\W\d]")
_RELATION = re.compile(r"[=≤≥≈≠∑∫√]")
_LETTER, _LONG_WORD = re.compile(r"[^\W\d_]"), re.compile(r"[^\W\d_]{4,}")
_AS_PLACED = {Role.CAPTION: Kind.CAPTION, Role.MARGIN_NOTE: Kind.MARGIN_NOTE, Role.FACING_PAGE: Kind.OTHER_PRINT}


def own_kind(text: str, placement: Placement) -> Kind | None:
    """Of a line that is a block by itself."""
    if text == BLANK:
        return Kind.ANSWER_BLANK
    is_formula = _RELATION.search(text) and _LETTER.search(text) and not _LONG_WORD.search(text)

    return (
        Kind.EQUATION
        if is_formula and not is_price(text) and (placement.joins <= 0 or placement.follows_break)
        else None
    )


def opening_kind(text: str, placement: Placement, tongue: Language) -> Kind:
    role = placement.role
    if role in _AS_PLACED:
        return _AS_PLACED[role]
    if names_figure(text, tongue) and (role is Role.HEADING or re.search(r"\d[.:]? +[A-Z]|\d$", text[:20])):
        return Kind.CAPTION
    if role is Role.FOOTNOTE and NOTE_MARK.match(text):  # it is announced as one
        return Kind.FOOTNOTE
    is_title = role is Role.HEADING or (role is Role.MARGIN_ROW and placement.margin == "top")
    if is_title and not text.endswith((",", ";")) and not (is_value(text) and len(text) > 3):
        return Kind.HEADING
    return Kind.LIST_ITEM if BULLET.match(text) else Kind.PARAGRAPH
