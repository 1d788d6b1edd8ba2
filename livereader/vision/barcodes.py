"""Barcodes in a picture, as lines. A check digit or error correction makes them surer than any print."""

from dataclasses import replace

import zxingcpp

from livereader.document import Box, Kind, Line, plain_line
from livereader.language.barcodes import code_contents
from livereader.language.profile import Language
from livereader.vision.geometry.arrays import Grey

SIDE = 2000  # pixels, from which a picture need not be decoded any larger
_FIRST_BLOCK = 1_000_000  # beyond any block of print
# Codabar, Code 39 and Interleaved 2 of 5 need no check digit, so stripes and tables can pass for them.
_CHECKED = zxingcpp.barcode_formats_from_str("EANUPC, Code128, DataBar, QRCode, DataMatrix")


def _box(code: zxingcpp.Barcode, grey: Grey) -> Box:
    place, (height, width) = code.position, grey.shape
    corners = (place.top_left, place.top_right, place.bottom_left, place.bottom_right)
    points = [(min(1, max(0, corner.x / width)), min(1, max(0, corner.y / height))) for corner in corners]
    return Box.around(Box(*point, *point) for point in points)


def barcodes_in(grey: Grey, tongue: Language) -> list[Line]:
    """From the top down, each once."""
    found: dict[str, Box] = {}
    for code in sorted(zxingcpp.read_barcodes(grey, _CHECKED), key=lambda code: code.position.top_left.y):
        name = tongue.prompt("qr_code" if code.format == zxingcpp.BarcodeFormat.QRCode else "barcode")
        is_binary = code.content_type == zxingcpp.ContentType.Binary
        is_gs1 = code.content_type == zxingcpp.ContentType.GS1
        for text in [tongue.prompt("code_for_machines")] if is_binary else code_contents(code.text, is_gs1, tongue):
            found.setdefault(f"{name}: {text}", _box(code, grey))
    lines = []
    for block, (text, box) in enumerate(found.items(), _FIRST_BLOCK):
        words = tuple(replace(word, box=box) for word in plain_line(text, block).words)
        lines.append(Line(words, block, Kind.CODE, box, tongue.code))
    return lines
