"""The things in this folder's text files, each with its questions.

A thing opens with "=== name". Its print follows: an empty line ends a block, "# " opens a heading, and " | " parts
cells. After "---" come the questions, as "kind: question = what the answer must hold", with " / " between
alternatives; nothing after the sign means that the thing does not say. {money}, {date}, {time}, {phone} and {code}
are filled in from a seed, and {money:fee} can be named again as {fee}.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import NamedTuple

from livereader.document import Kind, Line, Word, plain_line, table_line
from livereader.language.profile import language

_SLOT = re.compile(r"\{(\w+)(?::(\w+))?\}")


class Question(NamedTuple):
    kind: str  # identity, value, passage, yes-no or absent
    words: str
    wanted: tuple[str, ...]


@dataclass(frozen=True)
class Thing:
    name: str
    lines: list[Line]
    questions: list[Question]
    is_set_aside: bool  # nothing is fitted to these, and nobody looks at their answers


def _value(kind: str, chance: Random) -> str:
    number = chance.randint
    return {
        "money": f"£{number(3, 260)}.{number(0, 99):02}",
        "date": f"{number(1, 28)} {chance.choice(language('en').spoken['months'])} {number(2027, 2029)}",
        "time": f"{number(1, 5)}.{number(2, 11) * 5} pm",
        "phone": f"01632 960{number(100, 999)}",
        "code": f"{chance.choice(('AK', 'RT', 'MB'))}{number(100000, 999999)}",
    }[kind]


def _filled(text: str, chance: Random) -> str:
    named: dict[str, str] = {}

    def value(slot: re.Match[str]) -> str:
        if not slot[2] and slot[1] in named:
            return named[slot[1]]
        named[slot[2] or ""] = _value(slot[1], chance)
        return named[slot[2] or ""]

    return _SLOT.sub(value, text)


def lines_in(printed: str) -> Iterator[Line]:
    block, was_plain = 0, False
    for text in printed.splitlines():
        is_plain = bool(text) and not text.startswith("# ") and " | " not in text
        block += not (is_plain and was_plain)
        was_plain = is_plain
        if " | " in text:
            yield table_line([[*map(Word, cell.split())] for cell in text.split(" | ")], block)
        elif text:
            yield plain_line(text.removeprefix("# "), block, Kind.PARAGRAPH if is_plain else Kind.HEADING)


def _question(line: str) -> Question:
    kind, _, rest = line.partition(": ")
    words, _, wanted = rest.partition(" =")
    return Question(kind, words, tuple(filter(None, wanted.strip().split(" / "))))


def things(seed: int = 0) -> list[Thing]:
    texts = [path.read_text("utf-8") for path in sorted(Path(__file__).parent.glob("*.txt"))]
    found = []
    for index, entry in enumerate("".join(texts).split("=== ")[1:]):
        name, _, rest = entry.partition("\n")
        printed, _, asked = _filled(rest, Random(f"{name} {seed}")).partition("---\n")
        found.append(Thing(name, [*lines_in(printed)], [*map(_question, asked.splitlines())], index % 4 == 0))
    return found
