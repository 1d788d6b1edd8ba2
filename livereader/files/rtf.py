"""Rich Text Format, parsed here: the libraries for it lose tables, notes and raised figures."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from livereader.document import Kind
from livereader.errors import InputError
from livereader.files import limits
from livereader.files.flow import Fault, Item, aside, margins, picture
from livereader.files.numbering import BULLET, bullet
from livereader.files.runs import TICKED, UNTICKED, Look, Runs
from livereader.files.tables import Cell, table
from livereader.files.word_fields import field_result

_TOKEN = re.compile(rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([0-9a-fA-F]{2})|\\(.)|([{}])|([^\\{}\r\n]+)", re.DOTALL)
_SIGNS = {"tab": "\t", "line": "\n", "emdash": "—", "endash": "–", "bullet": "•", "lquote": "‘", "rquote": "’",
          "ldblquote": "“", "rdblquote": "”", "emspace": " ", "enspace": " ", "qmspace": " ", "~": " ", "_": "-",
          "\\": "\\", "{": "{", "}": "}", "column": " "}  # fmt: skip
_CODE_PAGES = {0: 1252, 77: 10000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258, 177: 1255,
               178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250, 2: 28591}  # fmt: skip
_SKIPPED = {"colortbl", "info", "nonshppict", "shprslt", "listtable", "listoverridetable", "revtbl", "xe", "tc",
            "pn", "nonesttables", "ftnsep", "ftnsepc", "aftnsep", "aftnsepc", "objdata", "filetbl"}  # fmt: skip
_SILENT = {"fonttbl", "stylesheet", "fldinst", "pict", "sn", "sv", "ffl"}  # their text is a setting
_WRAPPERS = {"shppict", "shpinst", "picprop", "formfield", "nesttableprops", "do", "moMath", "moMathPara", "mmath"}
_STORIES = re.compile(r"footnote|annotation|shptxt|dptxbxtext|(header|footer)[lrf]?")
_TYPED_MARKER = re.compile(r"(?:[•–-]|\(?\w{1,3}[.)]) ?\t")
_EDGE = 60  # twips within which the edges of cells are the same


@dataclass
class _Table:
    rows: list[tuple[list[list[Item]], list[int], bool]] = field(default_factory=list)  # cells, edges, is header
    cells: list[list[Item]] = field(default_factory=list)
    content: list[Item] = field(default_factory=list)

    def items(self) -> Iterator[Item]:
        """A cell spans the columns whose right edges it covers, where its row has fewer cells than the fullest."""
        grid = max((edges for _, edges, _ in self.rows), key=len, default=[])
        rows = []
        for cells, edges, is_header in self.rows:
            ends = [sum(line <= edge + _EDGE for line in grid) for edge in edges]
            spans = [end - start for start, end in zip([0, *ends], ends, strict=False)]
            spans = spans if len(cells) == len(edges) < len(grid) else [1] * len(cells)
            rows.append([Cell(cell, span, is_heading=is_header) for cell, span in zip(cells, spans, strict=True)])
        yield from table(rows)
        yield from (item for cell in [*self.cells, self.content] for item in cell)


@dataclass
class _Story:
    """The body, or a note, header or text box."""

    name: str
    done: list[Item] = field(default_factory=list)
    runs: Runs = field(default_factory=Runs)
    marker: Runs = field(default_factory=Runs)
    tables: list[_Table] = field(default_factory=list)  # the outermost first

    def at(self, depth: int) -> list[Item]:
        """Where a paragraph goes that is so many tables deep. Deeper tables have ended."""
        depth = min(depth, limits.DEEPEST)  # deeper tables lose only their shape
        self.tables += [_Table() for _ in range(depth - len(self.tables))]
        while len(self.tables) > depth:
            items = self.tables.pop().items()
            (self.tables[-1].content if self.tables else self.done).extend(items)
        return self.tables[-1].content if self.tables else self.done


@dataclass
class _Group:
    story: _Story
    target: str = ""  # where its text goes, unless into the paragraph
    look: Look = field(default_factory=Look)
    font: int | None = None
    is_hidden: bool = False
    is_deleted: bool = False
    fallback: int = 1  # characters after a Unicode one that stand in for it
    style: int = 0
    kind: Kind = Kind.PARAGRAPH
    table_depth: int = 0
    field_start: tuple[int, int] | None = None  # the paragraph, and how many runs it had


class _Reader:
    def __init__(self) -> None:
        self.body = _Story("")
        self.groups = [_Group(self.body)]
        self.footers: list[Item] = []
        self._headers: list[Item] = []
        self._page, self._usual_font = 1252, 0
        self._font_pages: dict[int | None, int] = {}
        self._font_names: dict[int | None, str] = {}
        self._style_names: dict[int, str] = {}
        self._bytes, self._units = bytearray(), ""
        self._to_skip = self._notes = 0
        self._is_optional = self._is_header = False
        self._edges: list[int] = []
        self._property = self._description = self._code = ""
        self._form: dict[str, int] = {}
        self._choices: list[str] = []

    def add_bytes(self, data: bytes) -> None:
        skipped = min(self._to_skip, len(data))
        self._to_skip -= skipped
        if data[skipped:] and self.groups[-1].target not in ("skip", "pict"):
            self._bytes += data[skipped:]

    def flush(self) -> None:
        """Bytes are gathered first, since a character may have several."""
        if self._bytes:
            font = self.groups[-1].font
            page = self._font_pages.get(self._usual_font if font is None else font, self._page)
            try:
                name = codecs.lookup({10000: "mac-roman", 28591: "latin-1"}.get(page, f"cp{page}")).name
            except LookupError:
                name = "cp1252"
            self._add(self._bytes.decode(name, "replace"))
            self._bytes.clear()

    def _add(self, text: str) -> None:
        group = self.groups[-1]
        look = group.look._replace(font=self._font_names.get(group.font, "").partition(";")[0])
        if group.target == "fonttbl":
            self._font_names[group.font] = self._font_names.get(group.font, "") + text
        elif group.target == "stylesheet":
            self._style_names[group.style] = self._style_names.get(group.style, "") + text
        elif group.target == "sn":
            self._property = text
        elif group.target == "sv" and self._property == "wzDescription":
            self._description += text
        elif group.target == "fldinst":
            self._code += text
        elif group.target == "ffl":
            self._choices[-1] += text
        elif group.target == "marker":
            group.story.marker.add(text, look)
        elif not (group.target or group.is_hidden or group.is_deleted):
            group.story.runs.add(text, look)

    def open(self) -> None:
        self.groups.append(replace(self.groups[-1]))
        self._to_skip = 0

    def leave_out(self) -> None:
        """A group that is nested too deeply."""
        after, fault = self.groups[-1].story.runs.after, Fault(limits.too_deep())
        after += [fault] * (after[-1:] != [fault])

    def close(self) -> None:
        group, outer = self.groups[-1], self.groups[-2]
        self._to_skip = 0
        if group.story is not outer.story:
            self._end_paragraph(group.table_depth)
            group.story.at(0)
            self._place(group.story, outer.story)
        elif group.target == "pict" != outer.target and not group.is_deleted:
            group.story.runs.after.append(picture(self._description))
            self._description = ""
        elif group.target == "fldinst" != outer.target and self._form:
            self._add_form_field(outer.story.runs)
        elif group.field_start is not None and outer.field_start != group.field_start:
            self._end_field(group)
        self.groups.pop()

    def _end_field(self, group: _Group) -> None:
        runs, code, self._code = group.story.runs, self._code, ""
        if group.field_start == (id(runs), len(runs.parts)) and not (group.is_hidden or group.is_deleted):
            runs.add(field_result(code))

    def finish(self) -> None:
        self.flush()
        while len(self.groups) > 1:
            self.close()
        self._end_paragraph(0)

    def _place(self, story: _Story, outer: _Story) -> None:
        if story.name.startswith("header"):
            self.body.done += [item for item in margins(story.done) if item not in self._headers]
            self._headers += margins(story.done)
        elif story.name.startswith("footer"):
            self.footers += story.done
        elif story.name in ("footnote", "annotation"):
            outer.runs.after += aside(story.done, Kind.FOOTNOTE if story.name == "footnote" else Kind.MARGIN_NOTE)
        else:
            outer.runs.after += story.done

    def _add_form_field(self, runs: Runs) -> None:
        form, choices, self._form, self._choices = self._form, self._choices, {}, []
        result = form.get("ffres", 25)
        result = form.get("ffdefres", 0) if result == 25 else result  # 25 stands for "as by default"
        if form.get("fftype") == 1:
            runs.add(TICKED if result else UNTICKED)
        elif 0 <= result < len(choices):
            runs.add(choices[result])

    def _end_paragraph(self, depth: int) -> None:
        group, story = self.groups[-1], self.groups[-1].story
        marker, kind = story.marker.text.strip(), group.kind
        marker = bullet(marker) if len(marker) == 1 and (marker == "o" or not marker.isalnum()) else marker
        if re.match(r"(?i)heading \d|title;", self._style_names.get(group.style, "").strip()):
            kind = Kind.HEADING
        elif kind is not Kind.HEADING and (marker or kind is Kind.LIST_ITEM):
            kind, marker = Kind.LIST_ITEM, marker or BULLET
        elif kind is Kind.PARAGRAPH and _TYPED_MARKER.match(story.runs.text):
            kind = Kind.LIST_ITEM
        story.at(depth).extend(story.runs.items(kind, marker))
        story.runs, story.marker = Runs(), Runs()

    def obey(self, word: str, number: int | None) -> None:
        group = self.groups[-1]
        is_optional, self._is_optional = self._is_optional, word == "*"
        if group.target == "skip":
            return
        if word in _SKIPPED:
            group.target = "skip"
        elif word in _SILENT:
            group.target = word
            self._choices += [""] * (word == "ffl")
        elif word in ("listtext", "pntext"):
            group.target = "marker"
        elif word == "upr":  # the same text twice, of which the one in Unicode is read
            group.target = word
        elif word == "ud":
            group.target = ""
        elif _STORIES.fullmatch(word):
            self.groups[-1] = _Group(_Story(word), fallback=group.fallback, is_deleted=group.is_deleted)
        elif is_optional and word not in _WRAPPERS:
            group.target = "skip"
        elif word == "u" and number is not None:
            self._units += chr(number % 0x10000)
            if not "\ud800" <= self._units[-1] < "\udc00":
                self._add(self._units.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
                self._units = ""
            self._to_skip = group.fallback
        elif word in _SIGNS:
            if self._to_skip:
                self._to_skip -= 1
            else:
                self._add(_SIGNS[word])
        else:
            self._set(word, 1 if number is None else number, group)
            if group.target in ("", "marker"):
                self._lay_out(word, number or 0, group)

    def _set(self, word: str, number: int, group: _Group) -> None:
        match word:
            case "ansicpg" | "mac" | "pc" | "pca":
                self._page = {"mac": 10000, "pc": 437, "pca": 850}.get(word, number)
            case "field":
                group.field_start, self._code = (id(group.story.runs), len(group.story.runs.parts)), ""
            case "deff":
                self._usual_font = number
            case "fcharset" if number in _CODE_PAGES:
                self._font_pages[group.font] = _CODE_PAGES[number]
            case "f":
                group.font = number
            case "uc":
                group.fallback = max(0, number)
            case "s":
                group.style = number
            case "plain":
                group.look, group.font, group.is_hidden, group.is_deleted = Look(), None, False, False
            case "super" | "up" | "msup":
                group.look = group.look._replace(rise=int(number != 0))
            case "sub" | "dn" | "msub" | "nosupersub":
                group.look = group.look._replace(rise=-(number != 0 and word != "nosupersub"))
            case "b":
                group.look = group.look._replace(is_bold=number != 0)
            case "strike" | "striked":
                group.look = group.look._replace(is_struck=number != 0)
            case "v":
                group.is_hidden = number != 0
            case "deleted" | "mvf":
                group.is_deleted = number != 0
            case "fftype" | "ffres" | "ffdefres":
                self._form[word] = number

    def _lay_out(self, word: str, number: int, group: _Group) -> None:
        story = group.story
        match word:
            case "par" | "sect" | "page" | "\n" | "\r" if not group.target:
                self._end_paragraph(group.table_depth)
            case "pard":
                group.style, group.kind, group.table_depth = 0, Kind.PARAGRAPH, 0
            case "outlinelevel" if number < 9:
                group.kind = Kind.HEADING
            case "ls" if number and group.kind is Kind.PARAGRAPH:
                group.kind = Kind.LIST_ITEM
            case "intbl" | "itap":
                group.table_depth = max(0, number) if word == "itap" else max(1, group.table_depth)
            case "trowd":
                self._edges, self._is_header = [], False
            case "trhdr":
                self._is_header = True
            case "cellx":
                self._edges.append(number)
            case "cell" | "nestcell":
                self._end_paragraph(1 if word == "cell" else max(2, group.table_depth))
                story.tables[-1].cells.append(story.tables[-1].content)
                story.tables[-1].content = []
            case "row" | "nestrow" if story.tables:
                story.tables[-1].rows.append((story.tables[-1].cells, self._edges, self._is_header))
                story.tables[-1].cells = []
            case "mden":
                story.runs.add("/")
            case "chftn" if story.name == "footnote":
                story.runs.add(f"{self._notes} ")
            case "chftn":
                self._notes += 1
                story.runs.add_mark(str(self._notes))


def _end_of_group(data: bytes, position: int) -> int:
    """Of the one that has just been opened."""
    depth = 1
    while depth and (token := _TOKEN.search(data, position)):
        position = token.end() + (max(0, int(token[2] or 0)) if token[1] == b"bin" else 0)
        depth += (token[5] == b"{") - (token[5] == b"}")
    return position


def rtf_items(data: bytes) -> Iterator[Item]:
    reader, position = _Reader(), data.index(b"{")
    while token := _TOKEN.search(data, position):
        word, number, code, sign, brace, text = token.groups()
        position = token.end()
        if code or text:
            reader.add_bytes(text or bytes([int(code, 16)]))
            continue
        reader.flush()
        if brace == b"{" and len(reader.groups) >= limits.DEEPEST:
            reader.leave_out()
            position = _end_of_group(data, position)
        elif brace == b"{":
            reader.open()
        elif brace:
            if len(reader.groups) > 1:  # some programs close the document too early, and go on
                reader.close()
        elif word == b"bin":
            position += max(0, int(number or 0))
        else:
            reader.obey((word or sign).decode("latin-1"), int(number) if number else None)
        yield from reader.body.done
        reader.body.done.clear()
    is_whole = len(reader.groups) == 1
    reader.finish()
    yield from reader.body.done
    yield from margins(reader.footers)
    if not is_whole:
        raise InputError(limits.DAMAGED)
