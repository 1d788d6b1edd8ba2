"""A book as EPUB 3, with headings, tables, a contents list, the printed page numbers and accessibility metadata."""

import re
import time
import uuid
import zipfile
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from livereader.document import FURNITURE, SKIPPED, Kind, Line, printed_numbers
from livereader.exports.passages import Passage, Table, passages_of
from livereader.language.lexicon import Lexicon
from livereader.language.paragraphs import ends_sentence, rejoined
from livereader.language.profile import Language, language
from livereader.language.values.classes import is_value
from livereader.text_and_json import language_of

_LONGEST_FILE = 60_000  # characters, beyond which braille displays and old readers are slow to open one
_REMARKS = {Kind.PICTURE: "picture", Kind.UNREADABLE: "unreadable", Kind.CUT_OFF: "cut_off"}
_TAGS = {Kind.FOOTNOTE: '<aside role="note"><p>{}</p></aside>'} | dict.fromkeys(
    (Kind.MARGIN_NOTE, Kind.OTHER_PRINT, *FURNITURE), "<aside><p>{}</p></aside>"
)
_CONTAINER = """<?xml version="1.0"?>
<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles><rootfile full-path="book.opf" media-type="application/oebps-package+xml"/></rootfiles>
</container>"""


def _document(title: str, code: str, body: str) -> str:
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE html>\n'
        f'<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops" lang="{code}" '
        f'xml:lang="{code}"><head><title>{escape(title)}</title></head><body>\n{body}\n</body></html>'
    )


def _navigation(kind: str, role: str, heading: str, links: list[tuple[str, str]]) -> str:
    items = "\n".join(f'<li><a href="{target}">{escape(text)}</a></li>' for target, text in links)
    return f'<nav epub:type="{kind}" role="{role}"><h1>{heading}</h1><ol>\n{items}\n</ol></nav>\n' if links else ""


def _package(title: str, code: str, files: int, has_pages: bool) -> str:
    features = ["tableOfContents", "structuralNavigation", "readingOrder", "displayTransformability"]
    facts = [
        ("dcterms:modified", time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())),
        ("schema:accessMode", "textual"),
        ("schema:accessModeSufficient", "textual"),
        ("schema:accessibilityHazard", "none"),
        (
            "schema:accessibilitySummary",
            "Machine-read, not proofread. Pictures are not described.",
        ),
        *(
            ("schema:accessibilityFeature", name)
            for name in features + ["pageNavigation", "pageBreakMarkers"] * has_pages
        ),
    ]
    parts = range(1, files + 1)
    return "\n".join(
        [
            '<?xml version="1.0" encoding="utf-8"?>',
            f'<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="id" xml:lang="{code}">',
            '<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">',
            f'<dc:identifier id="id">{uuid.uuid4().urn}</dc:identifier>',
            f"<dc:title>{escape(title)}</dc:title><dc:language>{code}</dc:language>",
            *(f'<meta property="{name}">{value}</meta>' for name, value in facts),
            "</metadata><manifest>",
            '<item id="nav" href="nav.xhtml" media-type="application/xhtml+xml" properties="nav"/>',
            *(f'<item id="part{n}" href="part{n}.xhtml" media-type="application/xhtml+xml"/>' for n in parts),
            "</manifest><spine>",
            *(f'<itemref idref="part{n}"/>' for n in parts),
            "</spine></package>",
        ]
    )


def _second_page_start(passages: list[Passage | Table]) -> int:
    """On a spread: the first passage that lies nearer to the last one's column than to the first's."""
    lefts = [passage.box.left for passage in passages]
    return next((i for i, left in enumerate(lefts) if abs(left - lefts[-1]) < abs(left - lefts[0])), len(lefts) - 1)


def _table(table: Table) -> str:
    def cell(text: str, row: int, column: int) -> str:
        if table.is_headed and text and not (row and (column or is_value(text))):
            return f'<th scope="{"row" if row else "col"}">{escape(text)}</th>'
        return f"<td>{escape(text)}</td>"

    rows = [f"<tr>{''.join(cell(t, r, c) for c, t in enumerate(row))}</tr>\n" for r, row in enumerate(table.rows)]
    head = f"<thead>{rows.pop(0)}</thead>" if table.is_headed and len(rows) > 1 else ""
    return f"<table>{head}<tbody>{''.join(rows)}</tbody></table>"


class _Text:
    """The body, written out file by file."""

    def __init__(self, archive: zipfile.ZipFile, title: str) -> None:
        self.files, self.codes = 0, Counter[str]()
        self.contents: list[tuple[str, str]] = []
        self.pages: list[tuple[str, str]] = []
        self._archive, self._title = archive, title
        self._body: list[str] = []
        self._open_word = ""  # the last of a paragraph that stops in mid-sentence
        self._open = 0  # that paragraph's place in the body
        self._furniture: set[tuple[str, ...]] = set()

    @property
    def code(self) -> str:
        return next(iter(self.codes.most_common(1)), ("en", 0))[0]

    def _target(self, name: str) -> str:
        return f"part{self.files + 1}.xhtml#{name}"

    def flush(self) -> None:
        self.files += 1
        self._archive.writestr(
            f"part{self.files}.xhtml", _document(self._title, self.code, "\n".join(self._body) or "<p/>")
        )
        self._body, self._open_word = [], ""

    def _page_marks(self, numbers: Sequence[int]) -> str:
        marks = ""
        for number in numbers:
            name = f"page{len(self.pages) + 1}"
            self.pages.append((self._target(name), str(number)))
            marks += f'<span id="{name}" epub:type="pagebreak" role="doc-pagebreak" aria-label="{number}"/>'
        return marks

    def _is_kept(self, passage: Passage | Table, numbers: Sequence[int]) -> bool:
        """A header, or a page number that gives no page mark, is kept once: it may be the only place that says so."""
        if isinstance(passage, Table) or passage.kind not in SKIPPED:
            return True
        wording = tuple(word for word in re.findall(r"\w+", passage.text) if word not in map(str, numbers))
        if passage.kind is Kind.LINE_NUMBER or not wording or wording in self._furniture:
            return False
        self._furniture.add(wording)
        return True

    def _run_on(self, text: str, marks: str, lexicon: Lexicon) -> None:
        whole = rejoined(self._open_word, text.split()[0], lexicon)
        joint = whole.removesuffix(text.split()[0]) if whole else self._open_word + " "
        before = self._body[self._open].removesuffix(escape(self._open_word) + "</p>")
        self._body[self._open] = f"{before}{escape(joint)}{marks}{escape(text)}</p>"

    def _add(self, passage: Passage | Table, numbers: Sequence[int], tongue: Language) -> None:
        kind, text = (Kind.TABLE_ROW, "") if isinstance(passage, Table) else (passage.kind, passage.text)
        text = f"[{tongue.prompt(_REMARKS[kind])}]" if kind in _REMARKS else text
        runs_on = self._open_word and kind is Kind.PARAGRAPH and text[:1].islower()
        if not runs_on and kind not in FURNITURE and sum(map(len, self._body)) > _LONGEST_FILE:
            self.flush()
        marks = self._page_marks(numbers)
        if runs_on:
            self._run_on(text, marks, tongue.lexicon)
        elif isinstance(passage, Table):
            self._body.append(f"<div>{marks}</div>" * bool(marks) + _table(passage))
        elif kind is Kind.HEADING:
            name = f"heading{len(self.contents) + 1}"
            self.contents.append((self._target(name), text))
            self._body.append(f'<h1 id="{name}">{marks}{escape(text)}</h1>')
        else:
            self._body.append(_TAGS.get(kind, "<p>{}</p>").format(marks + escape(text)))
        if kind not in FURNITURE:  # which waits until the paragraph is over
            self._open = self._open if runs_on else len(self._body) - 1
            self._open_word = text.split()[-1] if kind is Kind.PARAGRAPH and text and not ends_sentence(text) else ""

    def add_page(self, lines: Sequence[Line]) -> None:
        code, numbers = language_of(lines), printed_numbers(lines)
        self.codes[code] += len(lines)
        passages = [passage for passage in passages_of(lines) if self._is_kept(passage, numbers)]
        if not passages:
            self._body += [f"<div>{self._page_marks(numbers)}</div>"] * bool(numbers)
            return
        body = (i for i, passage in enumerate(passages) if isinstance(passage, Table) or passage.kind not in FURNITURE)
        first = next(body, 0) if self._open_word else 0
        starts = list(zip(numbers, (first, max(first, _second_page_start(passages))), strict=False))
        for index, passage in enumerate(passages):
            self._add(passage, [number for number, start in starts if start == index], language(code))


def write_epub(path: Path, title: str, pages: Iterable[Sequence[Line]]) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/epub+zip", zipfile.ZIP_STORED)
        archive.writestr("META-INF/container.xml", _CONTAINER)
        text = _Text(archive, title)
        for lines in pages:
            text.add_page(lines)
        text.flush()
        contents = _navigation("toc", "doc-toc", "Contents", text.contents or [("part1.xhtml", title)])
        page_list = _navigation("page-list", "doc-pagelist", "Pages", text.pages)
        archive.writestr("nav.xhtml", _document(title, text.code, contents + page_list))
        archive.writestr("book.opf", _package(title, text.code, text.files, bool(text.pages)))
