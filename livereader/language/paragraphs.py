"""Lines run together into paragraphs, with words that a line end broke made whole."""

import re
from collections.abc import Iterable

from livereader.document import Block, Line, blocks_of
from livereader.language.lexicon import Lexicon

BULLET = re.compile(r"[•●○◦■□▪▶►◆·*–-]\s|[•●■▪▶►]|\(?(\d{1,2}|[a-z]|[ivx]{1,4})[.)]\s")
_HEAD = re.compile(r"([^\W_]+)[-‐\u00ad]$")
_TAIL = re.compile(r"[^\W_]+")
_SENTENCE_END = re.compile(r"[.!?…:।;][\"'”’»)\]]*(\d{0,2}|[⁰¹²³⁴-⁹][⁰¹²³⁴-⁹,⁻]*)$")


def is_broken(text: str) -> bool:
    return bool(_HEAD.search(text))


def ends_sentence(text: str) -> bool:
    return bool(_SENTENCE_END.search(text))


def rejoined(first: str, second: str, lexicon: Lexicon) -> str | None:
    """One word from the two sides of a line end, as from "exam-" and "ple"; None where they are two words."""
    head, tail = _HEAD.search(first), _TAIL.match(second)
    if not (head and tail):
        stem = first.removesuffix(".")  # a faint hyphen is easily missed, or read as a full stop
        if not (tail and stem.isalpha() and second[0].islower() and lexicon.zipf(stem + tail[0]) >= 3):
            return None
        return None if lexicon.knows(stem) and lexicon.knows(tail[0]) else stem + second
    left, right = head[1], tail[0]
    if left[-1].isdigit() or right[0].isdigit() or (right[0].isupper() and not left.isupper()):
        return first + second
    parts = min(lexicon.zipf(part) if lexicon.knows(part) else 0 for part in (left, right))
    whole = lexicon.zipf(left + right)
    # Two common words whose closed form is rare or unknown are a compound with a real hyphen.
    return first + second if parts >= 3.3 and whole < min(2.6, parts - 2) else first[:-1] + second


def block_text(block: Block, lexicon: Lexicon) -> str:
    words: list[str] = []
    for line in block.lines:
        following = [word.text for word in line.words]
        if words and following and (whole := rejoined(words[-1], following[0], lexicon)):
            words[-1], following = whole, following[1:]
        words += following
    return " ".join(words)


def page_text(lines: Iterable[Line], lexicon: Lexicon) -> str:
    """All that is on the page: a paragraph a line, with a blank line between."""
    return "\n\n".join(filter(None, (block_text(block, lexicon) for block in blocks_of(lines))))
