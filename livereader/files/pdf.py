"""A PDF's pages: each one's picture, with its own words where it has some."""

import logging
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import median, mode
from typing import BinaryIO

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from livereader.document import Box, Entry, printable
from livereader.errors import InputError
from livereader.files.pdf_annotations import added_runs
from livereader.files.pdf_text import Placing, address, runs_of, stored_text
from livereader.vision.image.picture import Picture
from livereader.vision.image.typeset import Origin, TypesetPage

logging.getLogger("pypdfium2").setLevel(logging.ERROR)  # it warns of its own build on meeting an XFA form

_SCAN_SIDE, _TYPESET_SIDE = 2800, 2000  # pixels along a drawn page's long side: 240 and 170 to the inch on A4
_REOPEN = 25  # pages; PDFium keeps all that it has parsed until the document is closed
_SCAN = 0.4  # of the page, that pictures cover
_WHOLE_PAGE = 0.8  # likewise
_SMALLEST_FIGURE = 0.02  # likewise
_USUAL_EM = 1 / 80  # of the page's long side
_DEEPEST = 8  # forms within forms, and levels of an outline
_MOST_ENTRIES = 5000  # of an outline


def _area(box: Box) -> float:
    return (box.right - box.left) * (box.bottom - box.top)


def _images(page: pdfium.PdfPage) -> tuple[list[Box], set[int]]:
    """Their boxes, and the addresses of the text objects that a picture of the whole page is drawn over."""
    side = 10_000
    placing = Placing(page, *(max(1, round(side * own / max(page.get_size()))) for own in page.get_size()))
    boxes, texts, covered = [], [], set[int]()
    for item in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_TEXT], _DEEPEST):
        if item.type == raw.FPDF_PAGEOBJ_TEXT:
            texts.append(address(item.raw))
            continue
        bounds, container = item.get_bounds(), item.container
        while container is not None:
            bounds, container = container.get_matrix().on_rect(*bounds), container.container
        edges = np.array(placing.extent(bounds)) / ((placing.width, placing.height) * 2)
        boxes.append(Box(*edges.clip(0, 1).round(4).tolist()))
        covered.update(texts if _area(boxes[-1]) > _WHOLE_PAGE else ())
    return boxes, covered


def _content(page: pdfium.PdfPage) -> Picture:
    text, (images, covered) = page.get_textpage(), _images(page)
    is_scan = sum(map(_area, images)) > _SCAN
    side = _SCAN_SIDE if is_scan or not text.count_chars() else _TYPESET_SIDE
    pixels = np.array(page.render(scale=side / max(page.get_size()), grayscale=True).to_pil().convert("L"))
    placing = Placing(page, *pixels.shape[::-1])
    runs = runs_of(text, placing, covered)
    em = median(run.size for run in runs) if runs else _USUAL_EM * side
    added, is_stamped = added_runs(page, placing, em, mode([run.angle for run in runs if not run.angle % 90] or [0]))
    if not (runs or added):
        return Picture(pixels)
    is_hidden = 2 * sum(run.origin is Origin.HIDDEN for run in runs) > len(runs)
    is_told_by_text = runs and (is_hidden or not (is_scan or is_stamped))
    identity = " ".join([stored_text(text), *(run.text for run in added)]) if is_told_by_text else ""
    figures = tuple(box for box in images if _SMALLEST_FIGURE < _area(box) < _WHOLE_PAGE)
    return TypesetPage(pixels, None, (*runs, *added), figures, is_scan or is_stamped or not runs, identity)


def _opened(file: BinaryIO | Path) -> pdfium.PdfDocument:
    try:
        document = pdfium.PdfDocument(file)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise InputError("The PDF is protected by a password. Save a copy without one.") from error
        raise InputError("The PDF is damaged or cut short. Copy or download it again.") from error
    if document.get_formtype() != raw.FORMTYPE_NONE:
        document.init_forms()
    return document


def _drawn(document: pdfium.PdfDocument, index: int) -> Picture | InputError:
    try:
        with closing(document[index]) as page:
            return _content(page)
    except pdfium.PdfiumError:
        return InputError("This page of the PDF is damaged. Copy or download it again.")


def _outline(document: pdfium.PdfDocument) -> dict[int, list[Entry]]:
    """By the index of the page that they lead to."""
    found: dict[int, list[Entry]] = {}
    for mark in islice(document.get_toc(_DEEPEST), _MOST_ENTRIES):
        with suppress(pdfium.PdfiumError, UnicodeError):
            target, title = mark.get_dest(), " ".join(printable(mark.get_title()).split())
            if target and title and (index := target.get_index()) is not None:
                found.setdefault(index, []).append(Entry(title, mark.level + 1, is_listed=True))
    return found


def pdf_pages(file: BinaryIO | Path) -> Iterator[Callable[[], Picture | InputError] | list[Entry]]:
    """Each is drawn when it is called, which must be before the next is asked for. Its outline's entries precede it."""
    first, count, outline = 0, 1, None
    while first < count:
        with _opened(file) as document:
            count, outline = len(document), _outline(document) if outline is None else outline
            for index in range(first, min(count, first + _REOPEN)):
                if index in outline:
                    yield outline[index]
                yield partial(_drawn, document, index)
        first += _REOPEN
