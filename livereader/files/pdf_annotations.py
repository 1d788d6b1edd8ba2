"""What lies on a PDF's page and is no part of its text: a form's fields, typed additions and comments."""

import cmath
import ctypes
import math
import re
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from livereader.document import BLANK, printable
from livereader.files.pdf_appearance import Bounds
from livereader.files.pdf_text import Placing
from livereader.vision.image.typeset import Origin, Run

_UNSHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_WITHOUT_COMMENT = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_WIDGET)
_TICKED = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
_FILLED = (raw.FPDF_FORMFIELD_TEXTFIELD, raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX)


def _string(getter: Callable[..., int], *arguments: object) -> str:
    buffer = ctypes.create_string_buffer(max(2, getter(*arguments, None, 0)))
    getter(*arguments, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), len(buffer))
    return buffer.raw[:-2].decode("utf-16-le", "replace")


def _formatted(form: Any, widget: Any) -> str:
    """What a field with a format shows, such as 20% for 0.2. Its script is not run: the text is that of its picture."""
    if not _string(raw.FPDFAnnot_GetFormAdditionalActionJavaScript, form, widget, raw.FPDF_ANNOT_AACTION_FORMAT):
        return ""
    drawing = _string(raw.FPDFAnnot_GetAP, widget, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL).partition("BT")[2]
    strings = re.findall(r"\(((?:\\.|[^\\()])*)\)|<((?:[0-9A-Fa-f]{2})+)>", drawing)
    data = b"".join(bytes.fromhex(hexadecimal) or _unescaped(plain) for plain, hexadecimal in strings)
    text = data.replace(b"\xa0", "€".encode("cp1252")).decode("cp1252", "replace")  # so it is in PDF's own encoding
    return text.strip() if text.isprintable() and re.search(r"\d", text) else ""  # or the font has codes of its own


def _unescaped(text: str) -> bytes:
    plain = re.sub(r"\\(?:([0-3]?[0-7]{1,2})|(.))", lambda sign: sign[2] or chr(int(sign[1], 8)), text)
    return plain.encode("cp1252", "replace")


def _field_text(form: Any, widget: Any) -> str:
    """A button says nothing. Without a form's dictionary, a widget's own keys have to do."""
    kind = raw.FPDFAnnot_GetFormFieldType(form, widget) if form else -1
    state, value = (_string(raw.FPDFAnnot_GetStringValue, widget, key) for key in (b"AS", b"V"))
    if kind in _TICKED or (kind < 0 and state):
        return "☒" if (state != "Off" if state else raw.FPDFAnnot_IsChecked(form, widget)) else "☐"
    if kind not in _FILLED:
        return value if kind < 0 else ""
    if kind != raw.FPDF_FORMFIELD_TEXTFIELD:
        options = range(raw.FPDFAnnot_GetOptionCount(form, widget))
        if chosen := [i for i in options if raw.FPDFAnnot_IsOptionSelected(form, widget, i)]:
            return ", ".join(_string(raw.FPDFAnnot_GetOptionLabel, form, widget, i) for i in chosen).strip() or BLANK
    elif raw.FPDFAnnot_GetFormFieldFlags(form, widget) & raw.FPDF_FORMFLAG_TEXT_PASSWORD:
        return ""
    value = _string(raw.FPDFAnnot_GetFormFieldValue, form, widget).strip()
    return (value and _formatted(form, widget)) or value or BLANK


_ADVANCE, _PITCH = 0.5, 1.2  # ems for each character, and from line to line
_ONE_LINE = 2.6  # ems: in a lower field, the text stands in the middle


def set_in(text: str, extent: tuple[float, float, float, float], em: float, angle: int) -> Iterator[Run]:
    """The text as it would stand in its field."""
    left, top, right, bottom = extent
    is_low = bottom - top < _ONE_LINE * em
    paragraphs = [" ".join(printable(line).split()) for line in ([text] if is_low else text.splitlines())]
    room = len(text) if is_low else max(1, int((right - left) / (_ADVANCE * em)))
    lines = [
        line for own in paragraphs for line in textwrap.wrap(own, room, break_long_words=False, break_on_hyphens=False)
    ]
    em = em if is_low else min(em, (bottom - top) / (_PITCH * max(1, len(lines))))
    for row, line in enumerate(lines):
        advance = (right - left) / len(line) if line in "☐☒" else min(_ADVANCE * em, (right - left) / len(line))
        baseline = (top + bottom) / 2 + 0.3 * em if is_low else top + em * (1 + _PITCH * row)
        for word in re.finditer(r"\S+", line):
            start = complex(left + word.start() * advance, baseline) * cmath.rect(1, math.radians(angle))
            yield Run(word[0], start.real, start.imag, len(word[0]) * advance, em, angle, origin=Origin.ENTRY)


@contextmanager
def _annotation(page: pdfium.PdfPage, index: int) -> Iterator[Any]:
    annotation = raw.FPDFPage_GetAnnot(page, index)
    try:
        yield annotation
    finally:
        raw.FPDFPage_CloseAnnot(annotation)


def struck_out(page: pdfium.PdfPage) -> list[Bounds]:
    """The lines of annotations that strike text out."""
    lines, quad = list[Bounds](), raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        with _annotation(page, index) as annotation:
            is_shown = not raw.FPDFAnnot_GetFlags(annotation) & _UNSHOWN
            if is_shown and raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_STRIKEOUT:
                for place in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
                    raw.FPDFAnnot_GetAttachmentPoints(annotation, place, quad)
                    middle = (quad.y1 + quad.y3) / 2
                    lines.append((min(quad.x1, quad.x2), middle, max(quad.x1, quad.x2), middle))
    return lines


def added_runs(page: pdfium.PdfPage, placing: Placing, em: float, angle: int) -> tuple[list[Run], bool]:
    """In print of the page's usual size and direction; and whether a stamp or a pen has left words only as shapes."""
    runs: list[Run] = []
    is_stamped = False
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        with _annotation(page, index) as annotation:
            kind, box = raw.FPDFAnnot_GetSubtype(annotation), raw.FS_RECTF()
            if raw.FPDFAnnot_GetFlags(annotation) & _UNSHOWN or not raw.FPDFAnnot_GetRect(annotation, box):
                continue
            extent = placing.extent((box.left, box.bottom, box.right, box.top), cmath.rect(1, math.radians(angle)))
            contents = _string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents").strip()
            is_stamped |= kind in (raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_WATERMARK)
            is_stamped |= kind == raw.FPDF_ANNOT_FREETEXT and not contents
            if kind in (raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_FREETEXT):
                text = _field_text(page.formenv, annotation) if kind == raw.FPDF_ANNOT_WIDGET else contents
                runs += set_in(text, extent, em, angle) if text and extent[2] > extent[0] + 1 else ()
            elif contents and kind not in _WITHOUT_COMMENT:
                at = placing.point(box.left, box.top)
                runs.append(Run(contents, at.real, at.imag, em, em, origin=Origin.COMMENT))
    return runs, is_stamped
