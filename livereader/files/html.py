"""HTML, parsed as a browser parses it. No script runs, and nothing is fetched."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from html import escape
from xml.etree.ElementTree import Element

from selectolax.lexbor import LexborHTMLParser, LexborNode

from livereader.document import BLANK, Entry, Kind
from livereader.errors import InputError
from livereader.files import limits
from livereader.files.declared_encoding import decoded
from livereader.files.equations import equation
from livereader.files.flow import Enclosure, Fault, Item, Paragraph, aside, at_depth, described, picture
from livereader.files.numbering import BULLET, integer, numeral
from livereader.files.runs import TICKED, UNTICKED, Look, Runs
from livereader.files.styles import Styles, fits_screen
from livereader.files.tables import Cell, table


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_UNPRINTED = _names("head title script style template noembed noframes datalist rp rt xml -comment")
_CONTAINERS = _names("div ul ol dl menu blockquote section article aside nav main header footer figure center table")
_KINDS = {f"h{n}": Kind.HEADING for n in range(1, 7)} | {"figcaption": Kind.CAPTION, "caption": Kind.CAPTION}
_BLOCKS = _CONTAINERS | _names("p li dt dd pre hr address form fieldset legend details summary dialog tr td th")
_APART = _names("button label option time")  # drawn apart from their neighbours, though no space is between
_VOID = _names("area base br col embed hr img input link meta param source track wbr")
_TAG_STYLES = {"sup": {"vertical-align": "super"}, "sub": {"vertical-align": "sub"}, "pre": {"white-space": "pre"}}
_TAG_STYLES |= {tag: {"font-weight": "bold"} for tag in ("b", "strong")}
_TAG_STYLES |= {tag: {"text-decoration": "line-through"} for tag in ("s", "strike", "del")}
_LIST_STYLES = {"decimal": "1", "decimal-leading-zero": "01", "lower-alpha": "a", "lower-latin": "a", "none": "",
                "upper-alpha": "A", "upper-latin": "A", "lower-roman": "i", "upper-roman": "I"}  # fmt: skip
_NOUGHT = re.compile(r"0(\.0*)?[a-z%]*")
_NOTE = re.compile(r"(?i)(?:^|\s)(?:doc-)?(?:foot|end|rear)note(?:\s|$)")
_END_OF_BLOCK, _END_OF_ITEM, _END_OF_QUOTE = (
    "block",
    "item",
    "quote",
)  # other elements end with a space, or with nothing
_LEFT_OUT = "livereader-left-out"
_ORNAMENT = 8  # pixels: a picture no wider or higher than this is a spacer or a tracker
QUOTED, UNQUOTED = Paragraph("Quoted:"), Paragraph("End of the quotation.")
_TABLE = 3  # levels that a table or a note counts for
_AROUND = 10  # levels of elements that may stand around and within the deepest container
_UNSTYLED = "Some of its styles are lost, so crossed-out print may not be told. Ask the sender for a PDF of it."

Anchors = dict[str, list[Entry]]  # the lines of a book's contents that lead to each id


def _shallow(text: str) -> str:
    """With a mark in place of each container that is nested too deeply, since parsing takes the square of the depth."""
    kept, start = [], 0
    stack, counts = list[str](), Counter[str]()
    for tag in re.finditer(rf"(?i)<(/?)({'|'.join(_CONTAINERS)})(?![\w:-])(?![^<>]*/>)", text):
        name, was_deep = tag[2].lower(), len(stack) > limits.DEEPEST_HTML
        if not tag[1]:
            stack.append(name)
            counts[name] += 1
        elif counts[name]:
            counts[closed := stack.pop()] -= 1
            while closed != name:  # it closes those that were left open within it
                counts[closed := stack.pop()] -= 1
        if len(stack) > limits.DEEPEST_HTML and not was_deep:
            kept += [text[start : tag.start()], f"<{_LEFT_OUT}></{_LEFT_OUT}>"]
        elif was_deep and len(stack) <= limits.DEEPEST_HTML:
            start = tag.start() if len(stack) < limits.DEEPEST_HTML else text.find(">", tag.end()) + 1 or len(text)
    return "".join(kept) + ("" if len(stack) > limits.DEEPEST_HTML else text[start:])


def _without_cdata(found: re.Match[str]) -> str:
    return re.sub(r"<!\[CDATA\[|\]\]>", "", found[1]) if found[1] else escape(found[2])


def _parsed(text: str, is_xhtml: bool) -> LexborHTMLParser:
    if is_xhtml:
        text = re.sub(r"(?s)(<style.*?</style>)|<!\[CDATA\[(.*?)(?:\]\]>|\Z)", _without_cdata, text)
    text = _shallow(text)
    if is_xhtml:  # to HTML, <title/> opens an element that never ends
        text = re.sub(r"<([\w:]+)(\s[^<>]*)?/>", lambda m: m[0] if m[1] in _VOID else f"{m[0][:-2]}></{m[1]}>", text)
    return LexborHTMLParser(re.sub(r"(?s)\A([^<]*(?:<\?xml[^>]*>\s*)?)<!DOCTYPE[^>\[]*\[.*?\]\s*>", r"\1", text))


def _children(node: LexborNode) -> Iterator[LexborNode]:
    child = node.first_child
    while child is not None:
        yield child
        child = child.next


def _element(node: LexborNode, depth: int = 0) -> Element:
    limits.check_depth(depth)
    element = Element((node.tag or "").rpartition(":")[2], {k: v or "" for k, v in node.attributes.items()})
    element.text = node.text(deep=False).strip()
    element.extend([_element(child, depth + 1) for child in _children(node) if child.is_element_node])
    return element


@dataclass
class _Counter:
    style: str  # how one is written, a bullet, or nothing
    number: int = 1
    step: int = 1


@dataclass(frozen=True)
class _Context:
    look: Look
    kind: Kind = Kind.PARAGRAPH
    keeps_lines: bool = False
    counter: _Counter | None = None
    in_note: bool = False
    depth: int = 1  # of a heading
    is_visible: bool = True
    has_size: bool = True
    parts_children: bool = False


class _Paragraphs:
    """Gathers text until a block ends."""

    def __init__(self) -> None:
        self.runs, self.marker = Runs(), ""
        self.pictures: list[Paragraph] = []  # whose descriptions stand among the runs

    def end(self, context: _Context) -> list[Item]:
        kind = context.kind
        runs, pictures, self.runs, self.pictures = self.runs, self.pictures, Runs(), []
        if kind is not Kind.HEADING and pictures and runs.text.split() == " ".join(p.text for p in pictures).split():
            runs = Runs(after=[*pictures, *runs.after])
        if not runs.text.strip():
            return runs.after
        marker, self.marker = self.marker, ""
        items = runs.items(Kind.LIST_ITEM if marker and kind is Kind.PARAGRAPH else kind, marker)
        return at_depth(items, context.depth) if kind is Kind.HEADING else items


class _Page:
    def __init__(self, tree: LexborHTMLParser, linked: Callable[[str], Enclosure | None], anchors: Anchors) -> None:
        self._linked, self._anchors = linked, anchors
        self.faults: list[Fault] = []
        nodes = (
            node for node in tree.css("link[rel~=stylesheet], style") if fits_screen(node.attributes.get("media") or "")
        )
        self._styles = Styles(tree, [self._sheet(node) for node in nodes])
        self.faults += [Fault(_UNSTYLED)] * (not self._styles.is_whole)

    def _sheet(self, node: LexborNode) -> str:
        link = self._linked(node.attributes.get("href") or "") if node.tag == "link" else None
        try:
            return decoded(link.load()) if link else node.text()
        except InputError:
            self.faults.append(Fault(_UNSTYLED))
            return ""

    def _style(self, node: LexborNode) -> dict[str, str]:
        """A page that hides its whole body waits for a script to show it."""
        own, style = node.attributes, _TAG_STYLES.get(node.tag or "", {}) | self._styles.of(node)
        if node.tag in ("html", "body"):
            return {name: value for name, value in style.items() if name not in ("display", "visibility")}
        is_flat = style.get("overflow") == "hidden" and _NOUGHT.fullmatch(style.get("max-height", ""))
        return style | {"display": "none"} if is_flat or own.get("hidden", "until-found") != "until-found" else style

    def _shown(self, node: LexborNode, *tags: str) -> list[LexborNode]:
        return [child for child in _children(node) if child.tag in tags and self._style(child).get("display") != "none"]

    def items(self, root: LexborNode, outer: _Context, depth: int = 0) -> Iterator[Item]:
        """A loop and not a recursion, since pages nest deeper than Python does."""
        if depth > limits.DEEPEST:
            yield Fault(limits.too_deep(limits.DEEPEST // _TABLE))
            return
        text = _Paragraphs()
        stack: list[tuple[Iterator[LexborNode], _Context, str]] = [(_children(root), outer, _END_OF_BLOCK)]
        while stack:
            children, context, ending = stack[-1]
            if (node := next(children, None)) is None:
                stack.pop()
                if ending in (_END_OF_BLOCK, _END_OF_ITEM, _END_OF_QUOTE):
                    yield from (*text.end(context), *[UNQUOTED] * (ending == _END_OF_QUOTE))
                    text.marker = "" if ending == _END_OF_ITEM else text.marker
                else:
                    text.runs.add(ending)
                continue
            if node.is_text_node:
                words = node.text_content or "" if context.is_visible and context.has_size else ""
                text.runs.add(words if context.keeps_lines else re.sub(r"\s+", " ", words), context.look)
                continue
            if (
                not node.is_element_node
                or node.tag in _UNPRINTED
                or (style := self._style(node)).get("display") == "none"
            ):
                continue
            if node.tag == _LEFT_OUT or len(stack) > limits.DEEPEST_HTML + _AROUND:
                yield from text.end(context)
                yield Fault(limits.too_deep(limits.DEEPEST_HTML))
                continue
            tag, own = node.tag or "", node.attributes
            roles = " ".join(own.get(name) or "" for name in ("epub:type", "role", "class"))
            is_block = tag in _BLOCKS or tag in _KINDS
            if is_block:
                yield from text.end(context)
            if not depth:
                yield from self._anchors.get(own.get("id") or own.get("name") or "", ())
            inner = _within(node, context, style, roles)
            if tag == "li":
                text.marker = f"{text.marker.strip(BULLET)} {_marker(node, context.counter, style)}".strip()
            if is_block and tag != "table" and not context.in_note and _NOTE.search(roles):
                content = self.items(node, replace(inner, in_note=True), depth + _TABLE)
                yield from aside(content, Kind.FOOTNOTE, text.marker.strip(BULLET))
                text.marker = ""
            elif tag == "table":
                if marker := text.marker.strip(BULLET):
                    yield Paragraph(marker, Kind.LIST_ITEM)
                text.marker = ""
                yield from self._table(node, inner, depth + _TABLE)
            elif "pagebreak" in roles and not is_block and re.fullmatch(r"\W*(\d*|[ivxlc]+)\W*", node.text()):
                text.runs.add(" " * bool(node.text()))
            elif not self._add_whole(node, text):
                # A style may set two figures apart that have no space between them.
                is_apart = tag in _APART or style.get("display", "inline") != "inline" or "pagenum" in roles
                is_apart |= context.parts_children or style.get("float", "none") != "none"
                is_quote = tag == "blockquote" and (own.get("type") == "cite" or "quote" in roles)
                yield from [QUOTED] * is_quote
                follows_raised = inner.look.rise > context.look.rise and text.runs.parts and text.runs.parts[-1][1].rise
                text.runs.add(" " * bool(is_apart or follows_raised))
                ending = _END_OF_ITEM if tag == "li" else _END_OF_BLOCK if is_block else " " * is_apart
                stack.append((_children(node), inner, _END_OF_QUOTE if is_quote else ending))

    def _add_whole(self, node: LexborNode, text: _Paragraphs) -> bool:
        """Adds an element that is not read through its children, if it is one."""
        tag, own = (node.tag or "").rpartition(":")[2], node.attributes
        if tag == "br":
            text.runs.add("\n")
        elif tag == "img" or (tag == "input" and own.get("type") == "image"):
            self._add_picture(own, text)
        elif tag == "svg":
            image = node.css_first("image")
            link = "" if image is None else image.attributes.get("href") or image.attributes.get("xlink:href") or ""
            labels = " ".join(part.text(separator=" ") for part in node.css("title, desc, text"))
            if link or labels.strip() or own.get("aria-label"):
                text.runs.after.append(picture(f"{own.get('aria-label') or ''} {labels}", self._linked(link)))
        elif tag in ("iframe", "frame", "embed") or (tag == "object" and own.get("data") and node.child is None):
            text.runs.after.append(Paragraph(f"Embedded content, not read. {own.get('title') or ''}", Kind.MARGIN_NOTE))
        elif tag == "a" and node.text().strip("\ufe0e\ufe0f \n") in (
            "↩",
            "¶",
        ):  # links back to a note's mark or a heading
            text.runs.add(" ")
        elif tag == "math":
            try:
                text.runs.add(f" {equation(_element(node))} ")
            except InputError as error:
                text.runs.after.append(Fault(str(error)))
        elif tag in ("input", "select", "textarea"):
            text.runs.add(f" {_control(node)} ")
        else:
            return False
        return True

    def _add_picture(self, own: dict[str, str | None], text: _Paragraphs) -> None:
        description = own.get("alt") or own.get("aria-label") or own.get("title") or ""
        item = picture(description, self._linked(own.get("src") or ""))
        if described(description):
            text.pictures.append(item)
            text.runs.add(item.text if len(item.text) == 1 and item.text.isalpha() else f" {item.text} ")  # an initial
            return
        side = min(integer((own.get(name) or "").removesuffix("px"), _ORNAMENT + 1) for name in ("width", "height"))
        if side > _ORNAMENT and own.get("role") != "presentation" and (item.source or description or "alt" not in own):
            text.runs.after.append(item)

    def _table(self, node: LexborNode, context: _Context, depth: int) -> Iterator[Item]:
        for caption in self._shown(node, "caption"):
            yield from self.items(caption, replace(context, kind=Kind.CAPTION), depth)
        rows = []
        for name in ("thead", "tbody", "tfoot"):
            for group in self._shown(node, name):
                lines = self._shown(group, "tr")
                for index, row in enumerate(lines):
                    cells = self._shown(row, "td", "th")
                    rows.append([self._cell(cell, name, len(lines) - index, context, depth) for cell in cells])
        yield from table(rows)

    def _cell(self, node: LexborNode, group: str, rows_left: int, context: _Context, depth: int) -> Cell:
        items = list(self.items(node, _within(node, context, self._style(node), ""), depth))
        columns, rows = (integer(node.attributes.get(name), 1) for name in ("colspan", "rowspan"))
        is_heading = group == "thead" or (group == "tbody" and node.tag == "th")
        return Cell(items, columns, min(rows or rows_left, rows_left), is_heading)


def _within(node: LexborNode, outer: _Context, style: dict[str, str], roles: str) -> _Context:
    tag, own, look, counter = node.tag or "", node.attributes, outer.look, outer.counter
    position = "" if tag in _BLOCKS else style.get("vertical-align", "")
    is_small = re.match(r"0?\.\d|[1-8]\d%|(x+-)?small", style.get("font-size", ""))
    if (
        tag == "sup"
        or position == "super"
        or "noteref" in roles
        or (is_small and re.match(r"(text-)?top|[\d.]*[1-9]", position))
    ):
        look = look._replace(rise=1)
    elif tag == "sub" or position == "sub":
        look = look._replace(rise=-1)
    if "line-through" in style.get("text-decoration", ""):
        look = look._replace(is_struck=True)
    if weight := style.get("font-weight"):
        look = look._replace(is_bold=weight.startswith("bold") or integer(weight) >= 600)
    if font := style.get("font-family") or own.get("face"):
        look = look._replace(font=font.partition(",")[0])
    if tag in ("ol", "ul", "menu"):
        step = -1 if "reversed" in own else 1
        first = sum(child.tag == "li" for child in _children(node)) if step < 0 else 1
        usual = (own.get("type") or "1") if tag == "ol" else BULLET
        counter = _Counter(_list_style(style, usual), integer(own.get("start"), first), step)
    kind = Kind.HEADING if own.get("role") == "heading" else _KINDS.get(tag, outer.kind)
    keeps_lines = outer.keeps_lines or style.get("white-space", "").startswith("pre")
    depth = int(tag[1]) if _KINDS.get(tag) is Kind.HEADING else integer(own.get("aria-level"), outer.depth)
    is_visible = {"visible": True, "hidden": False, "collapse": False}.get(
        style.get("visibility", ""), outer.is_visible
    )
    has_size = not _NOUGHT.fullmatch(size) if (size := style.get("font-size")) else outer.has_size or "font" in style
    parts_children = bool(re.search("flex|grid|box", style.get("display", "")))
    return _Context(look, kind, keeps_lines, counter, outer.in_note, depth, is_visible, has_size, parts_children)


def _list_style(style: dict[str, str], usual: str) -> str:
    words = f"{style.get('list-style-type', '')} {style.get('list-style', '')}".split()
    return next((_LIST_STYLES[word] for word in words if word in _LIST_STYLES), usual)


def _marker(item: LexborNode, counter: _Counter | None, style: dict[str, str]) -> str:
    counter = counter or _Counter(BULLET)
    number = integer(item.attributes.get("value"), counter.number)
    counter.number = number + counter.step
    form = _list_style(style, counter.style)
    return form if form in ("", BULLET) else f"{numeral(number, form)}."


def _control(node: LexborNode) -> str:
    """What a form's field shows."""
    own, kind = node.attributes, (node.attributes.get("type") or "").lower()
    if node.tag == "select":
        return ", ".join(option.text() for option in node.css("option[selected]") or node.css("option")[:1])
    if kind in ("checkbox", "radio"):
        return TICKED if "checked" in own else UNTICKED
    if kind in ("hidden", "password"):
        return BLANK * (kind == "password")
    return node.text().strip() or own.get("value") or f"{own.get('placeholder') or ''} {BLANK}"


def html_items(
    text: str,
    linked: Callable[[str], Enclosure | None] = lambda _: None,
    is_xhtml: bool = False,
    anchors: Anchors | None = None,
) -> Iterator[Item]:
    """`linked` gives the pictures and style sheets that came in the same file."""
    limits.check_size(len(text), limits.LARGEST_PART)
    tree = _parsed(text, is_xhtml or text.lstrip().startswith("<?xml") or "/xhtml" in text[:1000])
    if tree.root is not None:
        page = _Page(tree, linked, anchors or {})
        yield from page.faults
        yield from page.items(tree.root, _Context(Look()))
