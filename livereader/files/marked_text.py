"""Text files that are more than text: tables with separators, and Markdown. Each is known by its content."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import BinaryIO

from livereader.files import limits
from livereader.files.decoding import DecodedText, Notify
from livereader.files.flow import Fault, Item
from livereader.files.grids import grid_items

_SAMPLE = 30_000  # characters
_LARGEST = 20 * limits.MEGABYTE
_SEPARATORS = "\t;,|"
_STATED = re.compile(r'"?sep=(.)"?\n')
_MARKDOWN = re.compile(
    r"(?m)^#{1,6} +[^\W\d].*[^#\s]$|^#{2,6} +\S|^(?:```|~~~)\w*$|^ *\|? *:?-{3,}:? *\|[-|: ]*$|^\|[-|: ]+\|$"
    r"|^\w.*\n={3,}$"
    r"|(?<![\w*])\*\*[^\W_][^*\n]*\*\*(?![\w*])|\[[^\]\n]+\]\((?:https?:|#|\.|\w+[./])[^)\s]*\)|^[-*] \[[ xX]\] "
)
_UNCLOSED = "A quotation mark in it is never closed, so cells may have run together. Save the table again."
csv.field_size_limit(_LARGEST)


def _read(file: BinaryIO, encoding: str, notify: Notify, most: int) -> str:
    text, lines, size = DecodedText(file, encoding, notify), [], 0
    while size < most and (line := text.readline(most)):
        lines.append(line)
        size += len(line)
    text.detach()
    return "".join(lines)


def _rows(text: str, separator: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True))


def _columns(sample: str, separator: str) -> int:
    """How many it would make; 0 where the text is no table by it. Prose, verse and prices have commas too."""
    rows = [row for row in _rows(sample, separator) if any(map(str.strip, row))]
    wide = [row for row in rows if sum(bool(cell.strip()) for cell in row[1:])]
    width, count = Counter(map(len, wide)).most_common(1)[0] if wide else (0, 0)
    if count < 2 or count < 0.7 * len(wide) or len(rows) - len(wide) > max(2, len(rows) // 4):
        return 0
    if not any(row[0].strip() for row in wide):  # they are only indented
        return 0
    is_spaced = 2 * len(re.findall(re.escape(separator) + " ", sample)) > sample.count(separator)
    is_prose = is_spaced and (
        width < 3 or count < max(3, len(wide)) or bool(re.search(r"(?m)[a-z]{3}[.!?,;]$", sample))
    )
    are_prices = separator == "," and all(row[0][-1:].isdigit() and re.match(r"\d{2,3}\b", row[1]) for row in wide)
    return 0 if is_prose or (are_prices and " " in wide[0][0]) else width


def _table(text: str, separator: str) -> Iterator[Item]:
    rows = _rows(_STATED.sub("", text, count=1) if _STATED.match(text) else text, separator)
    yield from [Fault(_UNCLOSED)] * bool(
        rows and rows[-1] and text.count('"') % 2 and "\n" in rows[-1][-1].rstrip("\n")
    )
    yield from grid_items(rows, has_header=True)


def _markdown(text: str) -> Iterator[Item]:
    from markdown_it import MarkdownIt

    from livereader.files.html import html_items

    text = re.sub(r"(?m)^(\s*[-*] )\[([ xX])\] ", lambda box: f"{box[1]}{'☐' if box[2] == ' ' else '☒'} ", text)
    # A star between figures is a sign, and a word in angle brackets is mostly no tag.
    text = re.sub(r"(?<=\d)\*(?=\d)", "×", text)
    parser = MarkdownIt("commonmark", {"html": bool(re.search(r"</\w+>|<br|<img|<!--", text))})
    return html_items(parser.enable(["table", "strikethrough"]).render(text))


def marked_items(file: BinaryIO, encoding: str, notify: Notify) -> Iterator[Item] | None:
    """None for plain text."""
    sample = _read(file, encoding, lambda _: None, _SAMPLE)
    stated, widths = _STATED.match(sample), {separator: _columns(sample, separator) for separator in _SEPARATORS}
    is_markdown = bool(_MARKDOWN.search(sample)) and not any(widths[separator] > 2 for separator in "\t;,")
    if not (stated or is_markdown or any(widths.values())):
        return None
    limits.check_size(file.seek(0, io.SEEK_END), _LARGEST)
    text = _read(file, encoding, notify, _LARGEST)
    # A comma may be a decimal mark, so any other separator that fits comes first.
    separator = stated[1] if stated else next((one for one in _SEPARATORS if widths[one]), "")
    return _markdown(text) if is_markdown and not stated else _table(text, separator)
