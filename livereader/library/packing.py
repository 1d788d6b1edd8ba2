"""A page's lines as the JSON that is stored.

A line and a word are each a list. A new field goes at its end, and what was stored before then gets the default.
"""

import json
from collections.abc import Callable, Sequence
from typing import Any

from livereader.document import Box, Kind, Line, Word

_LATER_FIELDS: dict[str, Callable[[Any], Any]] = {"cell_sizes": tuple, "headings": tuple}  # each with its unpacking


def packed(lines: Sequence[Line]) -> str:
    def row(line: Line) -> list[object]:
        words = [[word.text, word.box, word.confidence, word.apart, word.doubted] for word in line.words]
        return [line.block, line.kind, line.box, line.language, words, *(getattr(line, name) for name in _LATER_FIELDS)]

    return json.dumps([*map(row, lines)], separators=(",", ":"))


def unpacked(text: str) -> tuple[Line, ...]:
    lines = []
    for block, kind, box, code, stored_words, *values in json.loads(text):
        words = tuple(Word(word, Box(*at), *rest) for word, at, *rest in stored_words)
        later = {name: unpack(value) for (name, unpack), value in zip(_LATER_FIELDS.items(), values, strict=False)}
        lines.append(Line(words, block, Kind(kind), Box(*box), code, **later))
    return tuple(lines)
