"""OpenDocument text, spreadsheets and slides, as LibreOffice saves them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from xml.etree.ElementTree import Element

from livereader.document import Kind
from livereader.errors import InputError
from livereader.files import limits
from livereader.files.archive import Archive, attribute, resolved
from livereader.files.equations import equation
from livereader.files.flow import Fault, Item, Paragraph, aside, at_depth, margins, picture, slide
from livereader.files.grids import MOST_COLUMNS, grid_items
from livereader.files.numbering import BULLET, bullet, integer, numeral
from livereader.files.runs import TICKED, UNTICKED, Look, Runs
from livereader.files.tables import WIDEST_SPAN, Cell, table

_UNPRINTED = {"tracked-changes", "ruby-text", "script", "binary-data", "number", "event-listeners"}
_SIGNS = {"s": " ", "tab": " ", "line-break": "\n"}
_SHAPES = {"frame", "custom-shape", "rect", "ellipse", "circle", "polygon", "path", "line", "connector", "caption", "g"}
_MOST_REPEATS = 100  # of one row
_REPEATS = "More repeats of this row or its cells are left out here. Ask the sender for a PDF of it."


@dataclass
class _List:
    """The numbering of a list, with the lists within it."""

    style: Element | None
    counts: dict[int, int] = field(default_factory=dict)

    def _level(self, depth: int) -> Element | None:
        return None if self.style is None else self.style.find(f"*[@level='{depth}']")

    def marker(self, depth: int, start: str | None) -> str:
        level = self._level(depth)
        if level is None or "num-format" not in level.attrib:
            sign = BULLET if level is None else level.get("bullet-char", BULLET * level.tag.endswith("image"))
            return bullet(sign, attribute(level, "text-properties", "font-name") or "")
        number = integer(start, self.counts.get(depth, integer(level.get("start-value"), 1) - 1) + 1)
        self.counts = {outer: count for outer, count in self.counts.items() if outer < depth} | {depth: number}
        shown = range(max(1, depth + 1 - integer(level.get("display-levels"), 1)), depth + 1)
        forms = ((each, attribute(self._level(each), ".", "num-format")) for each in shown)
        repeats = level.get("num-letter-sync") == "true"
        numbers = ".".join(numeral(self.counts.get(each, 1), form, repeats) for each, form in forms if form)
        return level.get("num-prefix", "") + numbers + level.get("num-suffix", "") if level.get("num-format") else ""


def _is_hidden(element: Element) -> bool:
    """By a condition too, as it stood when the file was saved."""
    own = [element, *(element.iter("hidden-paragraph") if element.tag in ("p", "h") else ())]
    is_collapsed = element.get("visibility", "visible") != "visible"
    return element.get("display") == "none" or is_collapsed or any(one.get("is-hidden") == "true" for one in own)


class _Document:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._styles: dict[tuple[str, str], Element] = {}
        self._lists: dict[str, _List] = {}  # by id, and the latest of each style
        self._controls: dict[str, Element] = {}
        self._outline = _List(None)

    def _learn(self, style: Element) -> None:
        self._styles[style.get("family", style.tag), style.get("name", "")] = style
        if style.tag == "outline-style":
            self._outline = _List(style)

    def _lineage(self, family: str, element: Element) -> list[Element]:
        styles: list[Element] = []
        name = element.get("style-name", "")
        while (style := self._styles.get((family, name))) is not None and style not in styles:
            styles.append(style)
            name = style.get("parent-style-name", "")
        return styles

    def items(self) -> Iterator[Item]:
        shared = self._archive.tree("styles.xml")
        for style in [*shared.findall("styles/*"), *shared.findall("automatic-styles/*")]:
            self._learn(style)
        parts = [part for part in shared.findall("master-styles/*/*") if part.get("display") != "false"]
        header, footer = (margins(self._blocks(p for p in parts if end in p.tag)) for end in ("header", "footer"))
        yield from header
        for element in self._archive.stream("content.xml", "automatic-styles", "text"):
            if element.tag in ("style", "list-style"):
                self._learn(element)
            else:
                yield from self._blocks([element])
        yield from footer

    def pages(self, kind: str) -> Iterator[Item]:
        """Of a spreadsheet or a presentation."""
        for style in self._archive.tree("styles.xml").findall("styles/*"):
            self._learn(style)
        count = 0
        for element in self._archive.stream("content.xml", "automatic-styles", kind):
            properties = [
                own
                for style in self._lineage("table" if element.tag == "table" else "drawing-page", element)
                for own in style
            ]
            if element.tag in ("style", "list-style"):
                self._learn(element)
            elif any(own.get("display") == "false" or own.get("visibility") == "hidden" for own in properties):
                continue
            elif element.tag == "table" and (items := [*grid_items(self._texts(element))]):
                yield from (Paragraph(element.get("name", ""), Kind.HEADING), *items)
                yield from aside(self._blocks(element.iter("annotation")), Kind.MARGIN_NOTE)
            elif element.tag == "page":
                yield from self._slide(element, count := count + 1)

    def _texts(self, sheet: Element) -> Iterator[list[str]]:
        """Each cell holds its value as it is displayed."""

        def repeated(elements: Iterable[Element]) -> list[Element]:
            counts = ((one, integer(one.get("number-columns-repeated"), 1)) for one in elements)
            return list(islice((one for one, count in counts for _ in range(count)), MOST_COLUMNS))

        hidden = {index for index, column in enumerate(repeated(sheet.iter("table-column"))) if _is_hidden(column)}
        for row in (row for row in sheet.iter("table-row") if not _is_hidden(row)):
            text = {cell: Cell([*self._blocks(cell.findall("p"))]).text for cell in row}
            texts = (
                [text[cell] for index, cell in enumerate(repeated(row)) if index not in hidden]
                if any(text.values())
                else []
            )
            repeats = integer(row.get("number-rows-repeated"), 1)
            self._archive.faults += [Fault(_REPEATS)] * bool(texts and repeats > _MOST_REPEATS)
            yield from [texts] * min(repeats, _MOST_REPEATS if texts else 1)

    def _slide(self, page: Element, number: int) -> list[Item]:
        shapes = [shape for shape in page if shape.tag != "notes" and shape.get("class") != "page-number"]
        title = Cell([*self._blocks(shape for shape in shapes if shape.get("class") == "title")]).text
        items = self._blocks(shape for shape in shapes if shape.get("class") != "title")
        notes = self._blocks(page.findall("notes/frame[@class='notes']"))
        return slide(number, [*[Paragraph(title, Kind.HEADING)] * bool(title), *items], notes)

    def _blocks(self, elements: Iterable[Element], within: _List | None = None, depth: int = 0) -> Iterator[Item]:
        for element in elements:
            if element.tag in _UNPRINTED or element.tag.endswith("-source") or _is_hidden(element):
                continue
            if element.tag in ("p", "h"):
                yield from self._paragraph(element, None)
            elif element.tag == "list":
                yield from self._list(element, within, depth + 1)
            elif element.tag == "numbered-paragraph":
                style = self._styles.get(("list-style", element.get("style-name", "")))
                numbering = self._lists.setdefault(element.get("list-id", ""), _List(style))
                yield from self._item(element, numbering, min(10, integer(element.get("level"), 1)))
            elif element.tag == "table":
                yield from table(list(self._rows(element, False)))
            elif element.tag == "forms":
                self._controls |= {control.get("id", ""): control for control in element.iter()}
            elif element.tag == "control":
                yield Paragraph(self._control(element))
            elif element.tag in _SHAPES:
                yield from self._shape(element)
            else:
                yield from self._blocks(element)

    def _list(self, element: Element, numbering: _List | None, depth: int) -> Iterator[Item]:
        if numbering is None:
            name = element.get("style-name", "")
            latest = f"style {name}" if element.get("continue-numbering") == "true" else ""
            earlier = self._lists.get(element.get("continue-list") or latest or "none")
            numbering = _List(self._styles.get(("list-style", name)), dict(earlier.counts) if earlier else {})
            self._lists[f"style {name}"] = self._lists[element.get("id", "unnamed")] = numbering
            if earlier and (first := element.get("continue-list")):
                self._lists[first] = numbering
        for item in element:
            yield from self._item(item, numbering, depth)

    def _item(self, item: Element, numbering: _List, depth: int) -> Iterator[Item]:
        content = [child for child in item if child.tag not in ("number", "soft-page-break")]
        if content and content[0].tag in ("p", "h") and item.tag != "list-header":
            yield from self._paragraph(content.pop(0), numbering.marker(depth, item.get("start-value")))
        yield from self._blocks(content, numbering, depth)

    def _rows(self, element: Element, is_header: bool) -> Iterator[list[Cell]]:
        for row in element:
            if row.tag != "table-row":
                yield from self._rows(row, is_header or row.tag == "table-header-rows")
                continue
            cells: list[Cell] = []
            is_shortened = False
            for cell in row.findall("table-cell"):
                spans = (integer(cell.get(f"number-{way}-spanned"), 1) for way in ("columns", "rows"))
                made = Cell(list(self._blocks(cell)), next(spans), next(spans), is_header)
                repeats, room = integer(cell.get("number-columns-repeated"), 1), max(1, WIDEST_SPAN - len(cells))
                cells += [made] * min(repeats, room)
                is_shortened |= repeats > room and bool(made.text)
            repeats = integer(row.get("number-rows-repeated"), 1)
            yield from [cells] * min(repeats, _MOST_REPEATS)
            if is_shortened or (repeats > _MOST_REPEATS and any(cell.text for cell in cells)):
                yield [Cell([Fault(_REPEATS)])]

    def _paragraph(self, element: Element, marker: str | None) -> list[Item]:
        if _is_hidden(element):
            return []
        runs, styles = Runs(), self._lineage("paragraph", element)
        self._inline(element, runs, styles)
        names = {style.get("name") for style in styles}
        if element.tag == "h" and marker is None and element.get("is-list-header") != "true":
            is_unnumbered = any(style.get("list-style-name") == "" for style in styles[:1])
            start = element.get("start-value") if element.get("restart-numbering") == "true" else None
            depth = min(10, integer(element.get("outline-level"), 1))
            marker = "" if is_unnumbered else self._outline.marker(depth, start).strip(BULLET)
        if element.tag == "h" or "Title" in names:
            return at_depth(
                runs.items(Kind.HEADING, marker or ""), integer(element.get("outline-level"), element.tag == "h")
            )
        kind = Kind.LIST_ITEM if marker else Kind.CAPTION if "Caption" in names else Kind.PARAGRAPH
        return runs.items(kind, marker or "")

    def _inline(self, element: Element, runs: Runs, styles: list[Element]) -> None:
        own = {k: v for style in reversed(styles) for p in style.findall("text-properties") for k, v in p.items()}
        if own.get("display") == "none" or element.get("is-hidden") == "true":
            return
        position = own.get("text-position", "0")
        look = Look(
            -1 if position.startswith(("sub", "-")) else 0 if re.match(r"0+(\.0*)?(%|\s|$)", position) else 1,
            own.get("text-line-through-style", "none") != "none",
            own.get("font-weight") in ("bold", "700"),
            re.sub(r"(?<=[a-z])\d+$", "", own.get("font-name", "")),
        )
        runs.add(re.sub(r"\s+", " ", element.text or ""), look)
        for child in element:
            self._child(child, runs, styles, look)
            runs.add(re.sub(r"\s+", " ", child.tail or ""), look)

    def _child(self, child: Element, runs: Runs, styles: list[Element], look: Look) -> None:
        if child.tag in _SIGNS:
            runs.add(_SIGNS[child.tag], look)
        elif child.tag == "note":
            runs.add_mark(mark := child.findtext("note-citation", ""))
            runs.after += aside(self._blocks(child.findall("note-body")), Kind.FOOTNOTE, mark)
        elif child.tag == "annotation":
            runs.after += aside(self._blocks(child), Kind.MARGIN_NOTE)
        elif child.tag == "control":
            runs.add(self._control(child))
        elif child.tag == "fieldmark" and child.get("type", "").endswith("CHECKBOX"):
            is_ticked = attribute(child, "param[@name='Checkbox_Checked']", "value") == "true"
            runs.add(TICKED if is_ticked else UNTICKED)
        elif child.tag in _SHAPES:
            if (formula := self._formula(child)) is None:
                runs.after += self._shape(child)
            else:
                runs.add(f" {equation(formula)} ")
        elif child.tag not in _UNPRINTED and child.get("display") != "none":
            self._inline(child, runs, self._lineage("text", child) + styles)

    def _control(self, place: Element) -> str:
        control = self._controls.get(place.get("control", ""), place)
        if control.tag in ("checkbox", "radio"):
            state = control.get("current-state") or control.get("current-selected") or control.get("state")
            return (TICKED if state in ("checked", "true") else UNTICKED) + control.get("label", "") + " "
        chosen = attribute(control, "option[@current-selected='true']", "label")
        return f" {chosen or control.get('current-value') or control.get('value') or control.get('label', '')} "

    def _formula(self, frame: Element) -> Element | None:
        link = attribute(frame, "object", "href")
        root = self._archive.tree(resolved("", f"{link}/content.xml")) if link else frame.find("object/math")
        return root if root is not None and root.tag == "math" else None

    def _shape(self, shape: Element) -> Iterator[Item]:
        description = shape.findtext("desc") or shape.findtext("title") or ""
        is_picture = shape.find("table") is None and any(c.tag in ("image", "object", "object-ole") for c in shape)
        if description or is_picture:
            yield picture(description, self._archive.enclosure(resolved("", attribute(shape, "image", "href") or "")))
        yield from self._blocks(shape)


def odt_items(archive: Archive) -> Iterator[Item]:
    if archive.tree("META-INF/manifest.xml").find(".//encryption-data") is not None:
        raise InputError(limits.LOCKED)
    media_type = archive.read("mimetype").decode("latin-1") if "mimetype" in archive else ""
    kind = next((kind for kind in ("spreadsheet", "presentation") if kind in media_type), "")
    return _Document(archive).pages(kind) if kind else _Document(archive).items()
