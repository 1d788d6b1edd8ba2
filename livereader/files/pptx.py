"""PowerPoint's slides: each one's title, its other shapes in their stored order, and then its notes."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from livereader.document import Kind
from livereader.files import limits
from livereader.files.archive import Archive, attribute
from livereader.files.equations import equation
from livereader.files.flow import Fault, Item, Paragraph, picture, slide
from livereader.files.numbering import BULLET, integer, numeral
from livereader.files.office import Links, links_of, main_part
from livereader.files.runs import Look, Runs
from livereader.files.tables import Cell, table

_FURNITURE = ("sldNum", "sldImg")
_NUMERALS = {"alphaLc": "a", "alphaUc": "A", "romanLc": "i", "romanUc": "I"}


def _role(shape: Element) -> str:
    return attribute(shape, "*/nvPr/ph", "type") or ""


def _paragraphs(body: Element | None, kind: Kind) -> Iterator[Item]:
    counts: dict[int, int] = {}
    for paragraph in () if body is None else body.findall("p"):
        runs, level, numbering = Runs(), integer(attribute(paragraph, "pPr", "lvl")), paragraph.find("pPr/buAutoNum")
        for run in paragraph:
            rise, strike = integer(attribute(run, "rPr", "baseline")), attribute(run, "rPr", "strike") or "noStrike"
            look = Look(
                (rise > 0) - (rise < 0), strike != "noStrike", font=attribute(run, "rPr/latin", "typeface") or ""
            )
            text = {"br": "\n", "m": f" {equation(run)} " if run.tag == "m" else ""}.get(run.tag)
            runs.add(text or run.findtext("t", ""), look)
        marker = BULLET * (paragraph.find("pPr/buChar") is not None)
        if runs.text.strip():
            before = counts.get(level, integer(attribute(numbering, ".", "startAt"), 1) - 1)
            counts = {outer: count for outer, count in counts.items() if outer < level}
            if numbering is not None:
                counts[level] = before + 1
                marker = numeral(before + 1, _NUMERALS.get(numbering.get("type", "")[:7], "1")) + "."
        yield from runs.items(Kind.LIST_ITEM if marker and kind is Kind.PARAGRAPH else kind, marker)


def _table(element: Element) -> Iterator[Item]:
    has_header = attribute(element, "tblPr", "firstRow") in ("1", "true")

    def cell(own: Element, is_first: bool) -> Cell:
        spans = (integer(own.get(name), 1) for name in ("gridSpan", "rowSpan"))
        return Cell(
            [*_paragraphs(own.find("txBody"), Kind.PARAGRAPH)], next(spans), next(spans), has_header and is_first
        )

    rows = enumerate(element.findall("tr"))
    return table(
        [[cell(c, not i) for c in row.findall("tc") if not (c.get("hMerge") or c.get("vMerge"))] for i, row in rows]
    )


def _shapes(shapes: Iterable[Element], archive: Archive, links: Links) -> Iterator[Item]:
    for shape in sorted(shapes, key=lambda shape: "itle" not in _role(shape) or _role(shape) == "subTitle"):
        if attribute(shape, "*/cNvPr", "hidden") in ("1", "true") or _role(shape) in _FURNITURE:
            continue
        if shape.tag in ("grpSp", "AlternateContent"):
            yield from _shapes(shape if shape.tag == "grpSp" else next(iter(shape), ()), archive, links)
        elif (grid := shape.find("graphic/graphicData/tbl")) is not None:
            yield from _table(grid)
        elif shape.tag in ("pic", "graphicFrame"):
            yield picture(attribute(shape, "*/cNvPr", "descr") or "")
            for path, name in ((".//relIds", "dm"), (".//chart", "id")):  # a diagram's words, and a chart's titles
                linked = archive.tree(links.get(attribute(shape, path, name) or "", ("", "none"))[1])
                yield from (Paragraph("".join(t.text or "" for t in p.iter("t"))) for p in linked.iter("p"))
        else:
            yield from _paragraphs(
                shape.find("txBody"), Kind.HEADING if _role(shape) in ("title", "ctrTitle") else Kind.PARAGRAPH
            )


def pptx_items(archive: Archive) -> Iterator[Item]:
    name = main_part(archive, "ppt/presentation.xml")
    slides, number = links_of(archive, name), 0
    for entry in archive.tree(name).findall("sldIdLst/sldId"):
        part = slides.get(entry.get("id", ""), ("", "none"))[1]
        if part not in archive:
            yield Fault(limits.PART_LOST)
        elif (root := archive.tree(part)).get("show") not in ("0", "false"):
            links, number = links_of(archive, part), number + 1
            notes = archive.tree(dict(links.values()).get("notesSlide", "none")).findall("cSld/spTree/sp")
            own = (shape for shape in notes if _role(shape) in ("body", ""))
            yield from slide(number, _shapes(root.findall("cSld/spTree/*"), archive, links), _shapes(own, archive, {}))
