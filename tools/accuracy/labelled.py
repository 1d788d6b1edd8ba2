"""Scores a reading of a real picture against whichever labels lie beside it.

NAME.txt    a transcript in reading order; gives characters, which count order too, and words, which do not
NAME.facts  one a line, each of which must be read whole; gives facts
NAME.json   any of words, pairs (label, value), items (name, sum), total and fields; gives words, pairs, items, totals,
            fields and expiries. Pictures of one sheet, NAME-VIEW, may share it.
"""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from rapidfuzz import fuzz

from livereader.document import Line, blocks_of
from tools.accuracy.scoring import Score, characters, plain, spoken, tokens_of

LEAST_LIKENESS = 88  # percent, of a name or a pair to what was read
LONGEST_VALUE = 60  # characters of a value that must follow its label; the rest may be a block of its own
FIGURE = re.compile(r"\d+(?:[.,]\d+)*")
TOTAL_LABEL = re.compile(r"total|due|amount|balance|pay|paid|summe", re.IGNORECASE)
EXPIRY_LABEL = r"(?:use ?by|best ?(?:before|by)(?: ?end)?|exp(?:iry|ires)?(?: ?date)?)\W*"


def set_aside(pictures: Iterable[Path]) -> list[Path]:
    """The quarter at which nobody looks: the first of every four, by name."""
    return sorted(pictures)[::4]


def scores_for(picture: Path, lines: Sequence[Line]) -> dict[str, Score]:
    found: dict[str, Score] = {}
    heard = spoken(lines)
    if (transcript := picture.with_suffix(".txt")).exists():
        # A transcript may or may not hold the page's header and number.
        readings = [" ".join(line.text for line in own) for own in (lines, heard)]
        truth = transcript.read_text("utf-8")
        found["characters"] = max(characters(plain(own).casefold(), plain(truth).casefold()) for own in readings)
        found["words"] = _words(readings[0], truth)
    if (facts := picture.with_suffix(".facts")).exists():
        text = " ".join(line.text for line in heard)
        wanted = [fact for fact in facts.read_text("utf-8").splitlines() if fact.strip()]
        found["facts"] = _share(_search(fact, text) is not None for fact in wanted)
    for labels in (picture.with_suffix(".json"), picture.with_name(picture.stem.split("-")[0] + ".json")):
        if labels.exists():
            return found | _against(json.loads(labels.read_text("utf-8")), heard)
    return found


def _against(labels: dict[str, Any], lines: list[Line]) -> dict[str, Score]:
    blocks = [" ".join(line.text for line in block.lines) for block in blocks_of(lines)]
    text, fields = " ".join(blocks), dict(labels.get("fields", {}))
    found: dict[str, Score] = {}
    if "words" in labels:
        found["words"] = _words(text, " ".join(labels["words"]))
    if "pairs" in labels:
        headed = [
            f"{heading} {' '.join(word.text for word in cell)}"
            for line in lines
            for heading, cell in zip(line.headings, line.cells, strict=False)
        ]
        pairs = [(_bare(name), _bare(value)) for name, value in labels["pairs"]]
        places = [_bare(place) for place in blocks + headed]
        wanted = [name + value[:LONGEST_VALUE] for name, value in pairs if name and value]
        found["pairs"] = _share(any(_holds(place, pair) for place in places) for pair in wanted)
    if "items" in labels:
        names = [_bare(name) for name, _ in labels["items"]]
        found["items"] = _share(
            any(_search(cost, block) and _is_only_item(_bare(name), names, _bare(block)) for block in blocks)
            for name, cost in labels["items"]
        )
    if total := FIGURE.search(labels.get("total") or fields.get("total", "")):
        fields["total"] = total[0]
        found["totals"] = _share([any(_is_total(total[0], block) for block in blocks)])
    if "printed" in fields:  # a use-by date, which the field "date" has only in a standard form
        fields["date"] = fields.pop("printed")
        found["expiries"] = _share([any(_search(fields["date"], block, EXPIRY_LABEL) for block in blocks)])
    if fields:
        found["fields"] = _share(_has_value(value, text, labels) for value in fields.values())
    return found


def _share(verdicts: Iterable[bool]) -> Score:
    every = list(verdicts)
    return sum(every), len(every)


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _words(reading: str, truth: str) -> Score:
    """In any order. Some labels have lost their spaces, so a longer word may be anywhere within the reading."""
    wanted, read, joined = Counter(tokens_of(truth)), Counter(tokens_of(reading)), _bare(reading)
    for word in wanted:
        if word.isalpha() and len(word) > 3:
            read[word] = joined.count(word)
    return (wanted & read).total(), wanted.total()


def _search(fact: str, text: str, before: str = "") -> re.Match[str] | None:
    """Finds it whatever its case and punctuation, but not as a part of a longer number."""
    parts = [
        rf"(?<!\d)(?<!\d[.,]){re.sub('[.,]', '[.,]', token)}(?![.,]?\d)" if token[0].isdigit() else r"\W*".join(token)
        for token in tokens_of(fact)
    ]
    pattern = r"\W*".join(parts) or re.escape(fact)
    return re.search(before + pattern, unicodedata.normalize("NFKC", text).casefold())


def _holds(text: str, part: str) -> bool:
    compare = fuzz.partial_ratio if len(text) > len(part) else fuzz.ratio
    return compare(part, text) >= LEAST_LIKENESS


def _is_only_item(name: str, names: list[str], block: str) -> bool:
    others = (other for other in names if not _holds(other, name) and not _holds(name, other))
    return _holds(block, name) and not any(_holds(block, other) for other in others)


def _is_total(figure: str, block: str) -> bool:
    """It follows a total's label, with no other amount between them."""
    return any(
        _search(figure, block[label.end() :], r"^(?:(?!\d[.,]\d\d).)*?") for label in TOTAL_LABEL.finditer(block)
    )


def _has_value(value: str, text: str, labels: dict[str, Any]) -> bool:
    """The labels of some meters lack the decimal point, or are rounded."""
    figures = [figure.replace(",", ".") for figure in FIGURE.findall(text)]
    if labels.get("rounded_to_whole"):
        return any(figure.count(".") == 1 and abs(float(figure) - float(value)) < 1 for figure in figures)
    if not labels.get("decimal_known", True):
        return any(_bare(figure).lstrip("0") == _bare(value).lstrip("0") for figure in figures)
    return _search(value, text) is not None
