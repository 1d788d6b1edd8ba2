"""Word 97 to 2003, as it would be printed with all tracked changes accepted. The format is MS-DOC."""

import re
import struct
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise

from livereader.document import Kind
from livereader.errors import InputError
from livereader.files import limits
from livereader.files.compound import Compound, parsing
from livereader.files.flow import Item, Paragraph, aside, at_depth, margins, picture
from livereader.files.numbering import BULLET
from livereader.files.runs import Look, Runs
from livereader.files.symbol_fonts import in_font
from livereader.files.tables import Cell, table
from livereader.files.word_fields import OpenFields

Properties = dict[int, bytes]

_DELETED, _HIDDEN, _BOLD, _STRUCK, _RISE, _FONT, _SYMBOL = 0x0800, 0x083C, 0x0835, 0x0837, 0x2A48, 0x4A4F, 0x6A09
_STYLE, _IN_TABLE, _ROW_END, _LIST = 0, 0x2416, 0x2417, 0x460B
_CHARACTER_PAGES, _PARAGRAPH_PAGES, _FONTS, _PIECES = 12, 13, 15, 33  # places in the file's list of tables
_WORD_97 = 0xC0  # the first version with this layout
_SIGNS = {"\x0b": "\n", "\x0c": "\n", "\x0e": " ", "\x1e": "-", "\x1f": "", "\x05": "", "\x03": "", "\x04": ""}
_TOO_OLD = "It is from Word 95 or earlier. Open it in Word or LibreOffice, and save it as DOCX or as a PDF."


def _properties(data: bytes) -> Properties:
    found, at = {}, 0
    while at + 2 < len(data):
        (name,) = struct.unpack_from("<H", data, at)
        size = (1, 1, 2, 4, 2, 2, data[at + 2] + 1, 3)[name >> 13]
        size = int.from_bytes(data[at + 2 : at + 4], "little") + 1 if name == 0xD608 else size  # a table's columns
        found[name], at = data[at + 2 : at + 2 + size], at + 2 + size
    return found


def _number(properties: Properties, name: int) -> int:
    return int.from_bytes(properties.get(name, b"")[:2], "little")


class _Formatting:
    """Of characters or of paragraphs, by the offset of the text in the file."""

    def __init__(self, stream: bytes, index: bytes, of_paragraphs: bool) -> None:
        found, count = [(0, Properties())], (len(index) - 4) // 8
        for number in struct.unpack_from(f"<{count}I", index, 4 * count + 4) if index else ():
            page = stream[(number & 0x3FFFFF) * 512 :][:512] if count < len(stream) / 512 else b""
            for place, start in enumerate(struct.unpack_from(f"<{page[511]}I", page)):
                at = 2 * page[4 * page[511] + 4 + place * (13 if of_paragraphs else 1)]
                if not (at and of_paragraphs):
                    found.append((start, _properties(page[at + 1 : at + 1 + page[at]]) if at else {}))
                    continue
                data = page[at + 1 : at + 2 * page[at]] if page[at] else page[at + 2 : at + 2 + 2 * page[at + 1]]
                found.append((start, _properties(data[2:]) | {_STYLE: data[:2]}))
        self._found = sorted(found, key=lambda one: one[0])

    def at(self, offset: int) -> Properties:
        return self._found[bisect_right(self._found, offset, key=lambda one: one[0]) - 1][1]


class _Document:
    def __init__(self, file: Compound) -> None:
        stream = file.read("WordDocument")
        version, flags = struct.unpack_from("<2xH6xH", stream)
        if flags & 0x100 or version < _WORD_97:
            raise InputError(limits.LOCKED if flags & 0x100 else _TOO_OLD)
        tables = file.read("1Table" if flags & 0x200 else "0Table")

        def part(place: int) -> bytes:
            start, size = struct.unpack_from("<II", stream, 154 + 8 * place)
            return tables[start : start + size]

        self._characters = _Formatting(stream, part(_CHARACTER_PAGES), False)
        self._paragraphs = _Formatting(stream, part(_PARAGRAPH_PAGES), True)
        self._fonts, self._signs, self._notes = [*_font_names(part(_FONTS))], [*_signs(stream, part(_PIECES))], 0
        # The body, footnotes, headers, nothing, comments, endnotes, text boxes, and the headers' text boxes.
        self._stories = [*pairwise(accumulate(struct.unpack_from("<8I", stream, 76), initial=0))]

    def _font(self, number: int) -> str:
        return "".join(self._fonts[number : number + 1])

    def _add(self, sign: str, own: Properties, runs: Runs) -> None:
        rise = {1: 1, 2: -1}.get(_number(own, _RISE), 0)
        look = Look(
            rise, bool(_number(own, _STRUCK) & 1), bool(_number(own, _BOLD) & 1), self._font(_number(own, _FONT))
        )
        if _SYMBOL in own:
            font, code = struct.unpack("<HH", own[_SYMBOL])
            runs.add(in_font(chr(code), self._font(font)), look._replace(font=""))
        elif sign == "\x02":
            self._notes += 1
            runs.add_mark(str(self._notes))
        elif sign in "\x01\x08":
            runs.after += [picture()] * (sign == "\x01")
        else:
            runs.add(_SIGNS.get(sign, sign), look if _FONT in own else look._replace(font=""))

    def _paragraphs_of(self, story: int) -> Iterator[tuple[list[Item], str, Properties]]:
        """Each with the mark that ends it."""
        runs, fields, self._notes = Runs(), OpenFields(), 0
        for sign, offset in self._signs[slice(*self._stories[story])]:
            own = self._characters.at(offset)
            if sign in "\x13\x14\x15":
                runs.add(fields.mark({"\x13": "begin", "\x14": "separate"}.get(sign, "end"), runs))
            elif fields.takes(sign) or ((_number(own, _DELETED) | _number(own, _HIDDEN)) & 1 and sign != "\x07"):
                continue
            elif sign not in "\r\x07":
                self._add(sign, own, runs)
            else:
                style = _number(whole := self._paragraphs.at(offset), _STYLE)
                is_listed = 0 < _number(whole, _LIST) < 0x7FF and not 0 < style < 10
                kind = Kind.HEADING if 0 < style < 10 else Kind.LIST_ITEM if is_listed else Kind.PARAGRAPH
                yield at_depth(runs.items(kind, BULLET * is_listed), style), sign, whole
                runs = Runs()
        yield runs.items(), "\r", {}

    def _story(self, story: int) -> Iterator[Item]:
        rows, cells, content = list[list[Cell]](), list[Cell](), list[Item]()
        for items, mark, own in self._paragraphs_of(story):
            if _number(own, _ROW_END):
                rows, cells = [*rows, cells], []
            elif mark == "\x07":
                cells, content = [*cells, Cell(content + items)], []
            elif _number(own, _IN_TABLE):
                content += items
            else:
                yield from (*table([*rows, cells] if cells else rows), *content, *items)
                rows, cells, content = [], [], []

    def items(self) -> Iterator[Item]:
        yield from margins([*self._story(2), *self._story(7)])
        yield from self._story(0)
        yield from self._story(6)
        for story, kind in ((1, Kind.FOOTNOTE), (5, Kind.FOOTNOTE), (4, Kind.MARGIN_NOTE)):
            yield from (
                note for item in self._story(story) for note in aside([item], kind) if note != Paragraph("", kind)
            )


def _font_names(data: bytes) -> Iterator[str]:
    at = 4
    while at < len(data):
        yield data[at + 40 : at + 1 + data[at]].decode("utf-16-le", "replace").partition("\0")[0]
        at += 1 + data[at]


def _signs(stream: bytes, pieces: bytes) -> Iterator[tuple[str, int]]:
    """All the characters, each with its offset in the file."""
    while pieces[0] == 1:
        pieces = pieces[3 + struct.unpack_from("<H", pieces, 1)[0] :]
    count = (struct.unpack_from("<I", pieces, 1)[0] - 4) // 12
    ends = struct.unpack_from(f"<{count + 1}I", pieces, 5)
    if ends[-1] > len(stream) or sorted(ends) != list(ends):
        raise InputError(limits.DAMAGED)
    for index, (first, end) in enumerate(pairwise(ends)):
        (place,) = struct.unpack_from("<2xI", pieces, 9 + 4 * count + 8 * index)
        start, width = ((place & 0x3FFFFFFF) // 2, 1) if place & 0x40000000 else (place, 2)
        data = stream[start : start + width * (end - first)]
        text = data.decode("cp1252", "replace") if width == 1 else data.decode("utf-16-le", "replace")
        if len(data) < width * (end - first):
            raise InputError(limits.DAMAGED)
        text = re.sub("[\U00010000-\U0010ffff]", "\\g<0>\x1f", text)  # it counts as two
        yield from zip(text, range(start, start + len(data), width), strict=False)


def doc_items(file: Compound) -> Iterator[Item]:
    with parsing():
        yield from _Document(file).items()
