"""Excel's workbooks: each sheet that is shown, with the values that were last worked out. No formula is run."""

import re
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element

from livereader.document import Kind
from livereader.files import limits
from livereader.files.archive import Archive, attribute
from livereader.files.cell_formats import BUILT_IN, displayed
from livereader.files.flow import Fault, Item, Paragraph
from livereader.files.grids import MOST_COLUMNS, grid_items
from livereader.files.numbering import integer
from livereader.files.office import is_on, links_of, main_part
from livereader.files.runs import Look, Runs

_NOT_WORKED_OUT = "(a formula with no stored result)"
_TOO_WIDE = f"Its columns after the first {MOST_COLUMNS} are left out. Save it in smaller parts."


def _text(holder: Element | None) -> str:
    runs = Runs()
    for run in () if holder is None else (holder, *holder.findall("r")):
        rise = {"superscript": 1, "subscript": -1}.get(attribute(run, "rPr/vertAlign") or "", 0)
        text = re.sub("_x([0-9A-F]{4})_", lambda code: chr(int(code[1], 16)), run.findtext("t", ""))
        runs.add(text, Look(rise, is_on(run.find("rPr/strike"))))
    return runs.text


def _column(reference: str, following: int) -> int:
    letters = re.match("[A-Z]{0,3}", reference)
    return (
        sum(26**place * (ord(c) - 64) for place, c in enumerate(reversed(letters[0] if letters else ""))) or following
    )


class _Workbook:
    def __init__(self, archive: Archive) -> None:
        self._archive, name = archive, main_part(archive, "xl/workbook.xml")
        self._book, self._links = archive.tree(name), links_of(archive, name)
        parts = dict(self._links.values())
        self._strings = [*map(_text, archive.tree(parts.get("sharedStrings", "xl/sharedStrings.xml")))]
        styles = archive.tree(parts.get("styles", "xl/styles.xml"))
        formats = BUILT_IN | {integer(f.get("numFmtId")): f.get("formatCode", "") for f in styles.findall("numFmts/*")}
        struck = {index for index, font in enumerate(styles.findall("fonts/*")) if is_on(font.find("strike"))}
        self._styles = {
            index: (formats.get(integer(style.get("numFmtId")), ""), integer(style.get("fontId")) in struck)
            for index, style in enumerate(styles.findall("cellXfs/*"))
        }
        is_mac = attribute(self._book, "workbookPr", "date1904") in ("1", "true")
        self._epoch = datetime(1904, 1, 1) if is_mac else datetime(1899, 12, 30)

    def _cell(self, cell: Element) -> str:
        stored, (pattern, is_struck) = cell.findtext("v", ""), self._styles.get(integer(cell.get("s")), ("", False))
        match cell.get("t", "n"):
            case "s":
                text = "".join(self._strings[(index := integer(stored, -1)) : index + 1])
            case "inlineStr":
                text = _text(cell.find("is"))
            case "b":
                text = "TRUE" if stored == "1" else "FALSE"
            case "n":
                text = (
                    displayed(stored, pattern, self._epoch)
                    if stored
                    else _NOT_WORKED_OUT * (cell.find("f") is not None)
                )
            case _:
                text = stored
        return f"(crossed out: {text})" if is_struck and text else text

    def _rows(self, part: str, faults: list[Fault]) -> Iterator[list[str]]:
        hidden, last = list[range](), 0
        for element in self._archive.stream(part, "cols", "sheetData"):
            if element.get("hidden") in ("1", "true"):
                hidden += [range(integer(element.get("min")), integer(element.get("max")) + 1)] * (element.tag == "col")
                last += element.tag == "row"
            elif element.tag == "row":
                yield from [[]] * ((number := integer(element.get("r"), last + 1)) > last + 1)
                last, column, texts = number, 0, dict[int, str]()
                for cell in element.findall("c"):
                    column = _column(cell.get("r", ""), column + 1)
                    if (text := self._cell(cell)) and not any(column in span for span in hidden):
                        texts[column] = text
                faults[:] = [Fault(_TOO_WIDE)] if max(texts, default=0) > MOST_COLUMNS else faults
                yield [texts.get(column, "") for column in range(1, min(MOST_COLUMNS, max(texts, default=0)) + 1)]

    def items(self) -> Iterator[Item]:
        sheets = [sheet for sheet in self._book.findall("sheets/sheet") if sheet.get("state", "visible") == "visible"]
        for sheet in sheets:
            part, faults = self._links.get(sheet.get("id", ""), ("", ""))[1], list[Fault]()
            if part not in self._archive:
                yield Fault(limits.PART_LOST)
                continue
            items = [*grid_items(self._rows(part, faults)), *faults]
            yield from [Paragraph(sheet.get("name", ""), Kind.HEADING)] * bool(items and len(sheets) > 1)
            yield from items
            notes = self._archive.tree(dict(links_of(self._archive, part).values()).get("comments", "none"))
            for note in notes.iter("comment"):
                yield Paragraph(f"{note.get('ref')}: {_text(note.find('text'))}", Kind.MARGIN_NOTE)


def xlsx_items(archive: Archive) -> Iterator[Item]:
    return _Workbook(archive).items()
