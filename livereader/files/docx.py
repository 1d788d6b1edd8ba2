"""Word's DOCX files, as they would be printed with all tracked changes accepted."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from xml.etree.ElementTree import Element

from livereader.document import Kind
from livereader.errors import InputError
from livereader.files import limits
from livereader.files.archive import Archive, attribute
from livereader.files.equations import equation
from livereader.files.flow import Fault, Item, Paragraph, aside, at_depth, margins, picture, until_fault
from livereader.files.numbering import bullet, integer, numeral
from livereader.files.office import Links, is_on, links_of, main_part
from livereader.files.runs import TICKED, UNTICKED, Look, Runs
from livereader.files.symbol_fonts import in_font
from livereader.files.tables import Cell, table
from livereader.files.word_fields import OpenFields, field_result

_UNPRINTED = {"del", "moveFrom", "pPr", "rPr", "sdtPr", "sdtEndPr", "rt"}
_SIGNS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_NUMERALS = {"lowerLetter": "a", "upperLetter": "A", "lowerRoman": "i", "upperRoman": "I", "decimalZero": "01"}
_SECTION = re.compile(rb"(?s)<(?:\w+:)?sectPr\b(?:/>|.{0,5000}?sectPr>)")
_DEEPEST_NOTE = 3  # notes within notes
_RAISED = 4  # half-points by which text must be moved to count as raised or lowered


def _content(element: Iterable[Element]) -> Iterator[Element]:
    """Of content that is stored in two forms, one."""
    for child in element:
        if child.tag == "AlternateContent":
            forms = sorted(child, key=lambda form: form.find(".//t") is None)
            yield from _content(forms[0] if forms else ())
        elif child.tag not in _UNPRINTED:
            yield child


def _outermost(element: Iterable[Element], *tags: str) -> Iterator[Element]:
    """Through content controls and other wrappers."""
    for child in _content(element):
        yield from [child] if child.tag in tags else _outermost(child, *tags)


class _Lists:
    def __init__(self, numbering: Element) -> None:
        self._lists = {item.get("numId"): item for item in numbering.findall("num")}
        self._patterns = {item.get("abstractNumId"): item for item in numbering.findall("abstractNum")}
        self._counts: dict[Element, dict[int, int]] = {}  # lists with one pattern count together
        self._begun: set[tuple[str, int]] = set()

    def marker(self, name: str, depth: int | None, style: str) -> str:
        instance = self._lists.get(name)
        pattern = self._patterns.get(attribute(instance, "abstractNumId"))
        if instance is None or pattern is None:
            return ""
        if link := attribute(pattern, "numStyleLink"):
            pattern = next((p for p in self._patterns.values() if attribute(p, "styleLink") == link), pattern)
        levels = {integer(lvl.get("ilvl")): lvl for lvl in [*pattern.findall("lvl"), *instance.findall("*/lvl")]}
        if depth is None:
            depth = next((index for index, level in levels.items() if attribute(level, "pStyle") == style), 0)
        counts = self._counts.setdefault(pattern, {})
        restart = attribute(instance, f"lvlOverride[@ilvl='{depth}']/startOverride")
        if restart and (name, depth) not in self._begun:
            counts[depth] = integer(restart) - 1
        self._begun.add((name, depth))
        for index in levels:
            start = integer(attribute(levels[index], "start"))
            if index < depth:
                counts.setdefault(index, start)
            elif index == depth:
                counts[index] = counts.get(index, start - 1) + 1
            elif depth < integer(attribute(levels[index], "lvlRestart"), index):
                counts.pop(index, None)
        level = levels.get(depth)
        text = attribute(level, "lvlText") or ""
        if level is None or attribute(level, "numFmt") == "bullet":
            return bullet(text, attribute(level, "rPr/rFonts", "ascii") or "")

        def number(match: re.Match[str]) -> str:
            index = int(match[1]) - 1
            form = "" if is_on(level.find("isLgl")) else attribute(levels.get(index), ".//numFmt") or ""
            return "" if form == "none" else numeral(counts.get(index, 1), _NUMERALS.get(form, "1"), True)

        return re.sub(r"%(\d)", number, text)


@dataclass
class _Story:
    """One part that holds text: the body, a header, or the notes."""

    links: Links
    fields: OpenFields = field(default_factory=OpenFields)
    carried: Runs | None = None  # of a paragraph whose end is deleted or hidden, and which the next goes on


def _left_over(story: _Story) -> list[Item]:
    runs, story.carried = story.carried, None
    return runs.items() if runs else []


class _Document:
    def __init__(self, archive: Archive) -> None:
        self._archive, self._main = archive, main_part(archive, "word/document.xml")
        self._body = _Story(links_of(archive, self._main))
        self._parts = dict(self._body.links.values())
        self._styles = {s.get("styleId", ""): s for s in self._tree("styles").findall("style")}
        self._lists, self._settings = _Lists(self._tree("numbering")), self._tree("settings")
        self._note_counts: dict[str, int] = {}
        self._open_notes = 0
        self._notes, self._lineage = cache(self._load_notes), cache(self._load_lineage)

    def _tree(self, kind: str) -> Element:
        return self._archive.tree(self._parts.get(kind, f"word/{kind}.xml"))

    def _load_notes(self, kind: str) -> tuple[dict[str | None, Element], _Story]:
        story = _Story(links_of(self._archive, self._parts.get(f"{kind}s", f"word/{kind}s.xml")))
        return {note.get("id"): note for note in self._tree(f"{kind}s")}, story

    def _load_lineage(self, name: str | None) -> list[Element]:
        """A style, and those on which it is based."""
        styles: list[Element] = []
        while (style := self._styles.get(name or "")) is not None and style not in styles:
            styles.append(style)
            name = attribute(style, "basedOn")
        return styles

    def items(self) -> Iterator[Item]:
        yield from self._margins("header")
        yield from until_fault(self._blocks(self._archive.stream(self._main, "body"), self._body))
        yield from self._margins("footer")

    @cached_property
    def _shown_margins(self) -> set[str]:
        """The ids of the headers and footers that a section uses. It inherits those that it does not name."""
        shown, held = set[str](), dict[tuple[bytes, bytes], str]()
        try:
            sections = _SECTION.findall(self._archive.read(self._main))
        except InputError:  # it is told where the text breaks off
            sections = []
        for section in sections:
            for kind, rest in re.findall(rb"<(?:\w+:)?(header|footer)Reference([^>]*)>", section):
                own = dict(re.findall(rb"(\w+)=[\"']([^\"']*)", rest))
                held[kind, own.get(b"type", b"default")] = own.get(b"id", b"").decode(errors="replace")
            has_first = re.search(rb"titlePg(?![^>]*=.(?:0|false|off))", section)
            used = [
                b"default",
                *[b"first"] * bool(has_first),
                *[b"even"] * is_on(self._settings.find("evenAndOddHeaders")),
            ]
            shown |= {name for (_, page), name in held.items() if page in used}
        return shown if sections else set(self._body.links)

    def _margins(self, kind: str) -> list[Item]:
        links = self._body.links
        parts = sorted({part for name, (link, part) in links.items() if link == kind and name in self._shown_margins})
        stories = ((self._archive.tree(part), _Story(links_of(self._archive, part))) for part in parts)
        return margins(item for tree, story in stories for item in self._blocks(tree, story))

    def _blocks(self, elements: Iterable[Element], story: _Story) -> Iterator[Item]:
        for element in _outermost(elements, "p", "tbl", "altChunk"):
            if element.tag == "p":
                yield from self._paragraph(element, story)
                continue
            yield from _left_over(story)
            if element.tag == "tbl":
                yield from self._table(element, story)
            elif enclosure := self._archive.enclosure(story.links.get(element.get("id", ""), ("", ""))[1]):
                yield enclosure
            else:
                yield Fault(limits.PART_LOST)
        yield from _left_over(story)

    def _table(self, element: Element, story: _Story) -> Iterator[Item]:
        styles = self._lineage(attribute(element, "tblPr/tblStyle"))
        shown = attribute(element, "tblPr/tblLook", "firstRow") in ("1", "true")
        marks_first = shown and any(style.find("tblStylePr[@type='firstRow']") is not None for style in styles)
        rows: list[list[Cell]] = []
        for row in _outermost(element, "tr"):
            if row.find("trPr/del") is not None:
                continue
            skipped = integer(attribute(row, "trPr/gridBefore"))
            cells = [Cell(columns=skipped)] if skipped else []
            for cell in _outermost(row, "tc"):
                items = list(self._blocks(cell, story))
                if marks_first and not rows:
                    items = [replace(i, is_bold=True) if isinstance(i, Paragraph) else i for i in items]
                span = integer(attribute(cell, "tcPr/gridSpan"), 1)
                cells.append(Cell(items, span, is_heading=is_on(row.find("trPr/tblHeader"))))
            rows.append(cells)
        return table(rows)

    def _paragraph(self, element: Element, story: _Story) -> list[Item]:
        name = attribute(element, "pPr/pStyle") or ""
        styles = self._lineage(name)

        def setting(path: str) -> str | None:
            return next(filter(None, (attribute(source, f"pPr/{path}") for source in [element, *styles])), None)

        runs, story.carried = story.carried or Runs(), None
        self._inline(element, runs, styles, story)
        if any(is_on(element.find(f"pPr/rPr/{name}")) for name in ("del", "moveFrom", "vanish")):
            story.carried = runs
            return []
        depth = setting("numPr/ilvl")
        marker = self._lists.marker(setting("numPr/numId") or "", integer(depth) if depth else None, name)
        names = [(attribute(style, "name") or "").lower() for style in styles] or [name.lower()]
        named = next(filter(None, (re.fullmatch(r"heading ?(\d)|title", each) for each in names)), None)
        if (level := integer(setting("outlineLvl"), 9)) < 9 or named:
            return at_depth(runs.items(Kind.HEADING, marker), int(named[1] or 0) if named else level + 1)
        return runs.items(Kind.CAPTION if "caption" in names else Kind.LIST_ITEM if marker else Kind.PARAGRAPH, marker)

    def _inline(self, element: Element, runs: Runs, styles: list[Element], story: _Story) -> None:
        for child in _content(element):
            if child.tag == "r":
                self._run(child, runs, styles, story)
            elif child.tag == "oMath":
                runs.add(f" {equation(child)} ")
            elif child.tag == "fldSimple" and child.find(".//t") is None:
                runs.add(field_result(child.get("instr", "")))
            elif (box := child.find("sdtPr/checkbox")) is not None:
                runs.add(TICKED if is_on(box.find("checked")) else UNTICKED)
            else:
                self._inline(child, runs, styles, story)

    def _run(self, run: Element, runs: Runs, styles: list[Element], story: _Story) -> None:
        sources = [run, *self._lineage(attribute(run, "rPr/rStyle")), *styles]
        own = {each.tag: each for source in reversed(sources) for group in source.findall("rPr") for each in group}
        moved = integer(attribute(own.get("position"), "."))
        rise = {"superscript": 1, "subscript": -1}.get(attribute(own.get("vertAlign"), ".") or "", 0)
        look = Look(
            rise or (moved >= _RAISED) - (moved <= -_RAISED),
            is_on(own.get("strike")) or is_on(own.get("dstrike")),
            is_on(own.get("b")),
            attribute(own.get("rFonts"), ".", "ascii") or "",
        )
        for child in _content(run):
            if child.tag == "fldChar":
                _field(child, runs, story.fields)
            elif story.fields.takes(child.text or "") or is_on(own.get("vanish")):
                continue
            elif child.tag == "t" or child.tag in _SIGNS:
                runs.add(_SIGNS.get(child.tag) or child.text or "", look)
            elif child.tag == "sym" and re.fullmatch(r"[0-9a-fA-F]{1,4}", code := child.get("char", "")):
                runs.add(in_font(chr(int(code, 16)), child.get("font", "")), look._replace(font=""))
            elif child.tag in ("footnoteReference", "endnoteReference", "commentReference"):
                self._note(child, runs)
            elif child.tag in ("drawing", "pict", "object"):
                runs.after += self._drawing(child, story)
            elif child.tag == "ruby":
                self._inline(child, runs, styles, story)

    def _note(self, reference: Element, runs: Runs) -> None:
        kind, mark = reference.tag.removesuffix("Reference"), ""
        if kind != "comment" and reference.get("customMarkFollows") not in ("1", "true"):
            start = integer(attribute(self._settings, f"{kind}Pr/numStart"), 1)
            number = self._note_counts[kind] = self._note_counts.get(kind, start - 1) + 1
            form = attribute(self._settings, f"{kind}Pr/numFmt") or ("lowerRoman" if kind == "endnote" else "")
            runs.add_mark(mark := numeral(number, _NUMERALS.get(form, "1"), True))
        notes, story = self._notes(kind)
        if (name := reference.get("id")) not in notes or self._open_notes >= _DEEPEST_NOTE:
            runs.after.append(Fault(limits.too_deep(_DEEPEST_NOTE) if name in notes else limits.PART_LOST))
            return
        content, notes[name] = notes[name], Element("")  # once, for a note may refer to itself
        self._open_notes += 1
        runs.after += aside(
            self._blocks(content, story), Kind.MARGIN_NOTE if kind == "comment" else Kind.FOOTNOTE, mark
        )
        self._open_notes -= 1

    def _drawing(self, element: Element, story: _Story) -> Iterator[Item]:
        def part(path: str, name: str) -> str:
            return story.links.get(attribute(element, path, name) or "", ("", ""))[1]

        names = ((".//docPr", "descr"), (".//docPr", "title"), (".//*[@alt]", "alt"))
        description = next(filter(None, (attribute(element, *name) for name in names)), "")
        has_picture = any(each.tag in ("blip", "imagedata", "chart", "relIds", "OLEObject") for each in element.iter())
        if description or has_picture:
            yield picture(description, self._archive.enclosure(part(".//blip", "embed") or part(".//imagedata", "id")))
        for box in _outermost(element, "txbxContent"):
            yield from self._blocks(box, story)
        yield from (Paragraph(art.get("string", "")) for art in element.iter("textpath"))
        for linked in (part(".//relIds", "dm"), part(".//chart", "id")):  # a diagram's words, and a chart's titles
            for label in self._archive.tree(linked).iter("p"):
                yield Paragraph("".join(" " if e.tag == "br" else e.text or "" for e in _outermost(label, "t", "br")))


def _field(sign: Element, runs: Runs, fields: OpenFields) -> None:
    """The state of a form's box or menu is stored with its opening sign."""
    runs.add(fields.mark(sign.get("fldCharType", ""), runs))
    if (box := sign.find("ffData/checkBox")) is not None:
        state = box.find("checked")
        runs.add(TICKED if is_on(box.find("default") if state is None else state) else UNTICKED)
    elif entries := sign.findall("ffData/ddList/listEntry"):
        chosen = attribute(sign, "ffData/ddList/result") or attribute(sign, "ffData/ddList/default")
        runs.add(entries[integer(chosen) % len(entries)].get("val", ""))


def docx_items(archive: Archive) -> Iterator[Item]:
    return _Document(archive).items()
