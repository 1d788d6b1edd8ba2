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

from livereader.document import Box, Entry, Kind, printable
from livereader.errors import InputError
from livereader.files import limits, passwords
from livereader.files.flow import Enclosure, Item, Paragraph
from livereader.files.pdf_annotations import added_runs, set_in, struck_out
from livereader.files.pdf_appearance import DEEPEST, Bounds, address, appearance_of, level_rules, placed_objects
from livereader.files.pdf_tags import descriptions
from livereader.files.pdf_text import Placing, codes_of, runs_of, stored_text
from livereader.vision.geometry.arrays import Grey
from livereader.vision.image.picture import Picture
from livereader.vision.image.typeset import Origin, TypesetPage

logging.getLogger("pypdfium2").setLevel(logging.ERROR)  # it warns of its own build on meeting an XFA form

_SCAN_SIDE, _TYPESET_SIDE = 2800, 2000  # pixels along a drawn page's long side: 240 and 170 to the inch on A4
_REOPEN = 25  # pages; PDFium keeps all that it has parsed until the document is closed
_SCAN, _WHOLE_PAGE, _SMALLEST_FIGURE = 0.4, 0.8, 0.02  # shares of the page that pictures cover
_FEW_RULES = 8  # fewer than the bars of any barcode
_USUAL_EM = 1 / 80  # of the page's long side
_FOR_PROGRAMS = (".xml", ".joboptions", ".json", ".swf")
_MOST_ENTRIES = 5000  # of an outline


def _area(box: Box) -> float:
    return (box.right - box.left) * (box.bottom - box.top)


def _images(page: pdfium.PdfPage, objects: list[tuple[pdfium.PdfObject, Bounds]]) -> tuple[list[Box], set[int]]:
    """Their boxes, and the addresses of the text objects that a picture of the whole page is drawn over."""
    side = 10_000
    placing = Placing(page, *(max(1, round(side * own / max(page.get_size()))) for own in page.get_size()))
    boxes, texts, covered = [], [], set[int]()
    for item, bounds in objects:
        if item.type == raw.FPDF_PAGEOBJ_TEXT:
            texts.append(address(item.raw))
        elif item.type == raw.FPDF_PAGEOBJ_IMAGE:
            edges = np.array(placing.extent(bounds)) / ((placing.width, placing.height) * 2)
            boxes.append(Box(*edges.clip(0, 1).round(4).tolist()))
            covered.update(texts if _area(boxes[-1]) > _WHOLE_PAGE else ())
    return boxes, covered


def _content(page: pdfium.PdfPage) -> Picture:
    limits.check_page(shapes=raw.FPDFPage_CountObjects(page))
    objects = list(islice(placed_objects(page), limits.MOST_SHAPES + 1))  # with those that are nested
    text = page.get_textpage()
    limits.check_page(len(objects), text.count_chars())
    images, covered = _images(page, objects)
    is_scan = sum(map(_area, images)) > _SCAN
    side = _SCAN_SIDE if is_scan or not text.count_chars() else _TYPESET_SIDE

    def draw() -> Grey:
        return np.array(page.render(scale=side / max(page.get_size()), grayscale=True).to_numpy())

    pixels = draw()
    placing, appearance = Placing(page, *pixels.shape[::-1]), appearance_of(objects, covered, pixels, draw)
    appearance.strikes = np.vstack((appearance.strikes, np.reshape(struck_out(page), (-1, 4))))
    codes = codes_of(text)
    runs = runs_of(text, codes, placing, appearance)
    em = median(run.size for run in runs) if runs else _USUAL_EM * side
    added, is_stamped = added_runs(page, placing, em, mode([run.angle for run in runs if not run.angle % 90] or [0]))
    if not (runs or added):
        return Picture(pixels)
    is_hidden = 2 * sum(run.origin is Origin.HIDDEN for run in runs) > len(runs)
    is_told_by_text = runs and (is_hidden or not (is_scan or is_stamped))
    identity = " ".join([stored_text(codes), *(run.text for run in added)]) if is_told_by_text else ""
    for words, bounds in descriptions(page, objects):
        added += set_in(f"Picture: {words}", placing.extent(bounds), em, 0)
    figures = tuple(box for box in images if _SMALLEST_FIGURE < _area(box) < _WHOLE_PAGE)
    shapes = sum(item.type != raw.FPDF_PAGEOBJ_TEXT for item, _ in objects)
    is_plain = not (added or is_stamped) and shapes <= min(_FEW_RULES, len(level_rules(objects)))
    return TypesetPage(pixels, None, (*runs, *added), figures, is_scan or is_stamped or not runs, identity, is_plain)


def opened(file: BinaryIO | Path) -> pdfium.PdfDocument:
    for password in (None, *passwords.known):
        try:
            document = pdfium.PdfDocument(file, password)
        except pdfium.PdfiumError as error:
            if error.err_code == raw.FPDF_ERR_SECURITY:
                raise InputError(limits.DRM) from error
            if error.err_code != raw.FPDF_ERR_PASSWORD:
                raise InputError("The PDF is damaged or cut short. Copy or download it again.") from error
            continue
        if document.get_formtype() != raw.FORMTYPE_NONE:
            document.init_forms()
        return document
    problem = "The password is wrong." if passwords.known else "The PDF is protected by a password."
    raise passwords.LockedError(f"{problem} Open it in a terminal, or give the password with --password-file.")


def _drawn(document: pdfium.PdfDocument, index: int) -> Picture | InputError:
    try:
        with closing(document[index]) as page:
            return _content(page)
    except InputError as error:
        return error
    except pdfium.PdfiumError:
        return InputError("This page of the PDF is damaged. Copy or download it again.")


def _outline(document: pdfium.PdfDocument) -> dict[int, list[Entry]]:
    """By the index of the page that they lead to."""
    found: dict[int, list[Entry]] = {}
    for mark in islice(document.get_toc(DEEPEST), _MOST_ENTRIES):
        with suppress(pdfium.PdfiumError, UnicodeError):
            target, title = mark.get_dest(), " ".join(printable(mark.get_title()).split())
            if target and title and (index := target.get_index()) is not None:
                found.setdefault(index, []).append(Entry(title, mark.level + 1, is_listed=True))
    return found


def pdf_pages(file: BinaryIO | Path) -> Iterator[Callable[[], Picture | InputError] | list[Entry]]:
    """Each is drawn when it is called, which must be before the next is asked for. Its outline's entries precede it."""
    first, count, outline = 0, 1, None
    while first < count:
        with opened(file) as document:
            count, outline = len(document), _outline(document) if outline is None else outline
            for index in range(first, min(count, first + _REOPEN)):
                if index in outline:
                    yield outline[index]
                yield partial(_drawn, document, index)
        first += _REOPEN


def attached_items(file: BinaryIO | Path) -> Iterator[Item]:
    """The files of a portfolio, and any others. Those that are only for programs are passed over."""
    with opened(file) as document:
        for attachment in map(document.get_attachment, range(document.count_attachments())):
            if not (name := attachment.get_name()).lower().endswith(_FOR_PROGRAMS):
                yield Paragraph(f"Attachment: {name}", Kind.HEADING)
                yield Enclosure(name, partial(_data, attachment))


def _data(attachment: pdfium.PdfAttachment) -> bytes:
    try:
        return bytes(attachment.get_data())
    except pdfium.PdfiumError as error:
        raise InputError(limits.DAMAGED) from error
