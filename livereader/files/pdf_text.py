"""The characters of a PDF's page, as runs with their places in its picture."""

import cmath
import ctypes
import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import groupby
from statistics import median
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from livereader.document import printable
from livereader.files.pdf_appearance import Appearance, Bounds, address
from livereader.files.symbol_fonts import SYMBOL
from livereader.vision.geometry.arrays import Grey
from livereader.vision.image.typeset import Origin, Run


class Placing:
    """From the page's points to its picture's pixels, as complex numbers, whatever its rotation and crop."""

    def __init__(self, page: pdfium.PdfPage, width: int, height: int) -> None:
        self.width, self.height = width, height
        converter = pdfium.PdfPosConv(page, (0, 0, width, height, 0))
        self._corner, other = (complex(*converter.to_page(*at)).conjugate() for at in ((0, 0), (width, height)))
        self.turn = cmath.rect(abs(complex(width, height) / (other - self._corner)), math.radians(page.get_rotation()))

    def point(self, x: float, y: float) -> complex:
        return (complex(x, -y) - self._corner) * self.turn

    def extent(self, bounds: Bounds, direction: complex = 1) -> tuple[float, float, float, float]:
        """The left, top, right and bottom, for print that runs in this direction."""
        first, second = self.point(*bounds[:2]) / direction, self.point(*bounds[2:]) / direction
        (left, right), (top, bottom) = sorted((first.real, second.real)), sorted((first.imag, second.imag))
        return left, top, right, bottom


class _Style(NamedTuple):
    size: float
    angle: int
    font: str
    is_bold: bool
    origin: Origin


_BOLD = re.compile(r"bold|black|heavy|demi|-medi\b|-mediital|cm(ss)?bx|sfbx|sfsx", re.IGNORECASE)
_SKEW = 8  # degrees within which print counts as level or upright


def _style(text: pdfium.PdfTextPage, index: int, placing: Placing, is_covered: bool) -> _Style:
    matrix, name = raw.FS_MATRIX(), ctypes.create_string_buffer(128)
    raw.FPDFText_GetMatrix(text, index, matrix)
    raw.FPDFText_GetFontInfo(text, index, name, len(name), None)
    size = raw.FPDFText_GetFontSize(text, index)
    along = complex(matrix.a, -matrix.b) * math.copysign(1, size)
    size = abs(size * (matrix.a * matrix.d - matrix.b * matrix.c) * placing.turn) / (abs(along) or 1)
    angle = math.degrees(cmath.phase(along * placing.turn))
    square = 90 * round(angle / 90)
    mode = raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(text, index))
    colour = [ctypes.c_uint(255) for _ in "rgba"]
    raw.FPDFText_GetFillColor(text, index, *colour)
    is_clear = mode == raw.FPDF_TEXTRENDERMODE_FILL and not colour[3].value
    origin = Origin.HIDDEN if is_covered or is_clear or mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE else Origin.PRINT
    font, angle = name.value.decode("latin-1") or "unnamed", square if abs(angle - square) < _SKEW else round(angle)
    return _Style(max(0.01, round(size, 2)), angle % 360, font, bool(_BOLD.search(font)), origin)


# Symbol fonts give their own codes, plain or from U+F000 on.
_WINGDINGS = dict.fromkeys(b"opqr\xa8", "☐") | dict.fromkeys(b"x\xfd\xfe", "☒") | {0xFB: "✗", 0xFC: "✓"}
_WINGDINGS_2 = dict.fromkeys(b"\xa3*", "☐") | dict.fromkeys(b"QRST", "☒") | {0x4F: "✗", 0x50: "✓"}
_TEX_LARGE = dict(enumerate("()[]⌊⌋⌈⌉{}⟨⟩|‖/\\()()[]⌊⌋⌈⌉{}⟨⟩/\\")) | dict(
    zip(b"PXQYRZhinopqrs", "∑∑∏∏∫∫[]{}√√√√", strict=True)
)
_HYPHENS = "\x02\ufffe\xad"  # PDFium's marks for one at a line's end, and the soft one


@lru_cache(4096)
def _character(code: int, font: str) -> str:
    own = code - 0xF000 if 0xF000 <= code <= 0xF0FF else code
    if own <= 0xFF and own != ord(" ") and "ingdings" in font:
        return (_WINGDINGS_2 if re.search(r"ingdings.?2", font) else _WINGDINGS).get(own, "•")
    if own != code and "Symbol" in font:
        return SYMBOL.get(own, chr(code))
    if code < ord("~") and re.search("CMEX|MathExtension", font):
        return _TEX_LARGE.get(code, "|")
    if code == ord("0") and re.search("CMSY|MathSymbols", font):
        return "′"
    character = chr(min(code, 0x10FFFF))
    if character in _HYPHENS:
        return "-"
    return unicodedata.normalize("NFKC", character) if "ﬀ" <= character <= "ﬆ" else character


_ACCENTS = {accent: unicodedata.normalize("NFKD", accent)[-1] for accent in "´˜¯˘˙¨˚˝¸˛"}
_ACCENTS |= {"`": "\u0300", "ˆ": "\u0302", "ˇ": "\u030c"}
_WIDEST_GAP, _NARROWEST_SPACE = 0.4, 0.11  # ems between two characters of a run; and that PDFium may call a space
_SAME_BASELINE = 0.12  # ems


@dataclass
class _Open:
    """A run that may yet grow. Its places are along its own direction, and down from that."""

    style: _Style
    text: str
    left: float
    right: float
    baseline: float
    is_mapped: bool
    last_left: float
    is_struck: bool
    ends_word: bool = False

    def takes_accent(self, character: str, left: float, right: float) -> bool:
        """TeX sets an accent as a character of its own, over its letter."""
        last = self.text[-1]
        if not (character in _ACCENTS or last in _ACCENTS):
            return False
        letter, accent = (last, character) if character in _ACCENTS else (character, last)
        overlap = min(right, self.right) - max(left, self.last_left)
        if not letter.isalpha() or overlap < 0.5 * min(right - left, self.right - self.last_left):
            return False
        self.text = self.text[:-1] + unicodedata.normalize("NFC", letter.replace("ı", "i") + _ACCENTS[accent])
        self.right = max(right, self.right)
        return True

    def run(self) -> Run:
        size, angle, font, is_bold, origin = self.style
        start = complex(self.left, self.baseline) * cmath.rect(1, math.radians(angle))
        text = self.text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        facts = (angle, font, is_bold, origin, self.ends_word, self.is_mapped)
        return Run(text, start.real, start.imag, max(0.1, self.right - self.left), size, *facts)


def _is_seen(changed: Grey, extent: tuple[float, float, float, float]) -> bool:
    """By the middle of its box, which its neighbours' edges do not reach."""
    left, top, right, bottom = extent
    margin = (right - left) / 4
    return bool(changed[max(0, int(top)) : int(bottom) + 1, max(0, int(left + margin)) : int(right - margin) + 1].any())


_SPACES = frozenset(map(ord, " \t\r\n\xa0\u2002\u2003\u2009\u202f\u3000\u200b\ufeff"))


def _quick(function: Any, result: Any, *outputs: Any) -> Callable[..., Any]:
    """For a call on each character. It takes plain addresses, and keeps the interpreter's lock."""
    prototype = ctypes.PYFUNCTYPE(result, ctypes.c_void_p, ctypes.c_int, *outputs)
    return prototype(ctypes.cast(function, ctypes.c_void_p).value or 0)


_code_at = _quick(raw.FPDFText_GetUnicode, ctypes.c_uint)
_owner_at = _quick(raw.FPDFText_GetTextObject, ctypes.c_size_t)
_is_generated_at = _quick(raw.FPDFText_IsGenerated, ctypes.c_int)
_is_unmapped_at = _quick(raw.FPDFText_HasUnicodeMapError, ctypes.c_int)
_get_origin_at = _quick(raw.FPDFText_GetCharOrigin, ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)
_get_box_at = _quick(raw.FPDFText_GetLooseCharBox, ctypes.c_int, ctypes.c_void_p)


def codes_of(text: pdfium.PdfTextPage) -> list[int]:
    return list(map(partial(_code_at, address(text.raw)), range(text.count_chars())))


def _runs(text: pdfium.PdfTextPage, codes: list[int], placing: Placing, appearance: Appearance) -> Iterator[_Open]:
    styles: dict[int, tuple[_Style, complex, complex, complex]] = {}  # of each text object
    run: _Open | None = None
    handle, box, x, y, is_spaced = address(text.raw), raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double(), False
    box_at, x_at, y_at = map(ctypes.addressof, (box, x, y))
    has_strikes = len(appearance.strikes) > 0
    for index, code in enumerate(codes):
        if code in _SPACES:
            is_spaced = True
            if run and not _is_generated_at(handle, index):
                run.ends_word = True
            continue
        owner = _owner_at(handle, index)
        if owner not in styles:
            style = _style(text, index, placing, owner in appearance.under_scan)
            direction = cmath.rect(1, math.radians(style.angle))
            styles[owner] = style, direction, placing.point(0, 0) / direction, placing.turn / direction
        style, direction, corner, turn = styles[owner]
        _get_origin_at(handle, index, x_at, y_at)
        _get_box_at(handle, index, box_at)
        start = placing.point(x.value, y.value)
        if not (-style.size < start.real < placing.width and 0 < start.imag < placing.height + style.size):
            continue
        changed = appearance.changes.get(owner) if style.origin is Origin.PRINT else None
        if changed is not None and not _is_seen(changed, placing.extent(text.get_charbox(index))):
            continue
        is_struck = has_strikes and appearance.is_struck(
            (box.left + box.right) / 2, y.value, style.size / abs(placing.turn)
        )
        start, character = start / direction, _character(code, style.font)
        left = start.real
        first, second = box.left * turn.real + box.bottom * turn.imag, box.right * turn.real + box.top * turn.imag
        right = left + 0.7 * style.size if style.angle % 90 else max(left, corner.real + first, corner.real + second)
        is_mapped = not _is_unmapped_at(handle, index)
        if run:
            em = max(style.size, right - left)
            drop = abs(start.imag - run.baseline) / em
            if drop < 0.5 and run.takes_accent(character, left, right):
                is_spaced = False
                continue
            gap = max(left - run.right, run.left - right) / em
            run.ends_word |= is_spaced and _NARROWEST_SPACE < gap < _WIDEST_GAP and drop < _SAME_BASELINE
            is_next = not run.ends_word and gap < _WIDEST_GAP and drop < _SAME_BASELINE
            if is_next and is_struck == run.is_struck and (style is run.style or style == run.style):
                run.text, run.is_mapped, run.last_left = run.text + character, run.is_mapped and is_mapped, left
                run.left, run.right, is_spaced = min(left, run.left), max(right, run.right), False
                continue
            yield run
        run, is_spaced = _Open(style, character, left, right, start.imag, is_mapped, left, is_struck), False
    if run:
        yield run


_LIKELY_ADVANCE = (0.15, 1.5)  # ems for each character


def _with_strikes_told(runs: list[Run], struck: list[bool]) -> Iterator[Run]:
    for is_struck, group in groupby(zip(struck, runs, strict=True), lambda pair: pair[0]):
        own = [run for _, run in group]
        if is_struck and any(sign.isalnum() for run in own for sign in run.text):
            own[0] = own[0]._replace(text=f"(crossed out: {own[0].text}")
            own[-1] = own[-1]._replace(text=f"{own[-1].text})", ends_word=True)
        yield from own


def runs_of(text: pdfium.PdfTextPage, codes: list[int], placing: Placing, appearance: Appearance) -> list[Run]:
    found, advances = list(_runs(text, codes, placing, appearance)), defaultdict(list)
    runs = [run.run() for run in found]
    for run in runs:
        advances[run.font, run.size].append(run.length / len(run.text))
    # A font that is drawn in the file, as old TeX's are, has a scale of its own.
    usual = {key: median(values) for key, values in advances.items()}
    odd = {key: 2 * at for key, at in usual.items() if not _LIKELY_ADVANCE[0] < at / key[1] < _LIKELY_ADVANCE[1]}
    runs = [
        run._replace(size=size) if (size := odd.get((run.font, run.size))) and run.origin is Origin.PRINT else run
        for run in runs
    ]
    return list(_with_strikes_told(runs, [run.is_struck for run in found]))


def stored_text(codes: list[int]) -> str:
    """Its lines in the order in which they are stored. Stored books know a page by exactly this."""
    whole = "".join([chr(code) if code < 0x10FFFF else "\U0010ffff" for code in codes])
    whole = re.sub("[\x02\ufffe]", "-\n", whole).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return "\n".join(filter(None, (" ".join(printable(line).split()) for line in re.split("[\r\n]", whole))))
