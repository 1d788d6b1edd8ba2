"""Text files, in the usual encodings, cut into pages."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

from livereader.document import Kind, Line, plain_line
from livereader.errors import InputError
from livereader.language.paragraphs import BULLET, ends_sentence

_SAMPLE = 1 << 20  # bytes from which the encoding is judged
_PAGE = 400  # words, after which a page ends with its paragraph
_LONGEST_LINE = 20_000  # characters read at once
_MARKS = [("utf-32", codecs.BOM_UTF32_LE), ("utf-32", codecs.BOM_UTF32_BE), ("utf-8-sig", codecs.BOM_UTF8),
          ("utf-16", codecs.BOM_UTF16_LE), ("utf-16", codecs.BOM_UTF16_BE)]  # fmt: skip
_LEGACY = ["cp1251", "cp1253", "koi8_r", "iso8859_7", "utf_16_le", "utf_16_be"]


def _encoding(sample: bytes) -> str | None:
    for name, mark in _MARKS:
        if sample.startswith(mark):
            return name
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    decoded = sample.decode("utf-8", "replace")
    damaged, beyond_ascii = decoded.count("\ufffd"), sum(map(len, re.findall(r"[^\0-\x7f]+", decoded)))
    if len(re.findall(rb"[\0-\x08\x0e-\x1a]", sample)) <= len(sample) / 50 + 1:
        if damaged <= beyond_ascii / 2:
            return "utf-8"
        if damaged < len(sample) / 5:  # a few accents among Latin letters: too few for statistics
            return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_LEGACY).best()
    return best.encoding if best and best.coherence else None


def _paragraphs(text: io.TextIOWrapper) -> Iterator[list[str] | None]:
    """The lines of each paragraph, or None at a form feed."""
    lines: list[str] = []
    rest = ""
    while (read := text.readline(_LONGEST_LINE)) or rest:
        line, rest = rest + read, ""
        if len(read) == _LONGEST_LINE and " " in line:
            line, _, rest = line.rpartition(" ")
        for index, part in enumerate(line.split("\f")):
            before = lines[-1] if lines else ""
            unwrapped = (len(before) < 45 or len(before) > 120 or len(lines) > 60) and not part[:1].islower()
            opens = unwrapped and (ends_sentence(before) or len(before) < 30)
            if lines and (index or not part.strip() or opens or BULLET.match(part.lstrip())):
                yield lines
                lines = []
            if index:
                yield None
            if part.strip():
                lines.append(part.strip())
    if lines:
        yield lines


def kind_of(lines: list[str]) -> Kind:
    """For text that has no shape to go by."""
    if BULLET.match(lines[0]) and any(map(str.isalnum, lines[0])):
        return Kind.LIST_ITEM
    titled = len(lines) == 1 and len(lines[0].split()) <= 8 and lines[0][0].isupper() and lines[0][-1].isalnum()
    return Kind.HEADING if titled else Kind.PARAGRAPH


def text_pages(file: BinaryIO) -> Iterator[tuple[Line, ...]]:
    file.seek(0)
    encoding = _encoding(file.read(_SAMPLE))
    if not encoding:
        raise InputError("It is not a picture, a PDF or a text file. Save it as one of those.")
    file.seek(0)
    page: list[Line] = []
    for block, lines in enumerate(_paragraphs(io.TextIOWrapper(file, encoding, "replace")), 1):
        if lines:
            page += [line for text in lines if (line := plain_line(text, block, kind_of(lines))).words]
        if page and (not lines or sum(len(line.words) for line in page) >= _PAGE):
            yield tuple(page)
            page = []
    if page:
        yield tuple(page)
