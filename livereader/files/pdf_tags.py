"""A tagged PDF's descriptions of its pictures."""

import ctypes
from collections.abc import Iterator
from itertools import islice
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from livereader.files.flow import described
from livereader.files.pdf_appearance import Bounds

_MOST_ELEMENTS = 20_000  # of a page


def _elements(tree: Any) -> Iterator[Any]:
    waiting = [raw.FPDF_StructTree_GetChildAtIndex(tree, i) for i in range(raw.FPDF_StructTree_CountChildren(tree))]
    while waiting:
        if element := waiting.pop():
            yield element
            waiting += _children(element)


def _children(element: Any) -> list[Any]:
    count = raw.FPDF_StructElement_CountChildren(element)
    return [child for index in range(count) if (child := raw.FPDF_StructElement_GetChildAtIndex(element, index))]


def _marks(element: Any) -> set[int]:
    count = raw.FPDF_StructElement_GetMarkedContentIdCount(element)
    return {raw.FPDF_StructElement_GetMarkedContentIdAtIndex(element, index) for index in range(count)} - {-1}


def descriptions(page: pdfium.PdfPage, objects: list[tuple[pdfium.PdfObject, Bounds]]) -> list[tuple[str, Bounds]]:
    """Each with the place of what it describes. That of mere text, such as a link, is left out."""
    if not (tree := raw.FPDF_StructTree_GetForPage(page)):
        return []
    found, drawn = [], dict[int, list[Bounds]]()
    for item, bounds in objects:
        if item.type != raw.FPDF_PAGEOBJ_TEXT:
            drawn.setdefault(raw.FPDFPageObj_GetMarkedContentID(item.container or item), []).append(bounds)
    for element in islice(_elements(tree), _MOST_ELEMENTS):
        if (size := raw.FPDF_StructElement_GetAltText(element, None, 0)) > 2:
            raw.FPDF_StructElement_GetAltText(element, buffer := ctypes.create_string_buffer(size), size)
            marks = _marks(element).union(*map(_marks, _children(element)))
            boxes = [bounds for mark in marks for bounds in drawn.get(mark, ())]
            if boxes and (text := described(buffer.raw[:-2].decode("utf-16-le", "replace"))):
                lefts, bottoms, rights, tops = zip(*boxes, strict=True)
                found.append((text, (min(lefts), min(bottoms), max(rights), max(tops))))
    raw.FPDF_StructTree_Close(tree)
    return found
