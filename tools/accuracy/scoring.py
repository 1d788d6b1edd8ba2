"""Scores a reading of a made-up page, from its text alone.

Tokens are matched by their text, in any order, and each measure looks only at those matched. So a misread or lost word
costs characters and nothing else, and a block read too early costs order and nothing else.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Levenshtein

from livereader.document import SKIPPED, Kind, Line
from tools.generator.truth import MadePage

Score = tuple[float, float]  # right, out of
TOKEN = re.compile(r"[^\W\d_]+|\d+(?:[.,]\d+)*")  # so "Date:12.50" is two, however it is spaced
UNHEARD = re.compile(r"[\s_•–—-]+|\.{3,}")
QUOTES = str.maketrans("“”‘’", "\"\"''")
UNSPOKEN = ("margin-row", "line-number")
CELLS = ("cell", "column-heading")
LEAST_LIKENESS = 70  # percent, of a misread token or heading to the true one
LONGEST_GUESS = 3  # tokens in a row that are matched only by their neighbours


class Found(NamedTuple):
    """A true token, and where it was read."""

    word: int  # index in the page's words
    turn: int  # among the tokens found, in the order of reading
    line: int
    column: int  # in that line


def plain(text: str) -> str:
    """Without the spaces, hyphens, rules and styles of quotation mark that a listener does not hear."""
    return UNHEARD.sub("", unicodedata.normalize("NFKC", text).translate(QUOTES))


def tokens_of(text: str) -> list[str]:
    return TOKEN.findall(unicodedata.normalize("NFKC", text).casefold())


def spoken(lines: Sequence[Line]) -> list[Line]:
    return [line for line in lines if line.kind not in SKIPPED]


def characters(reading: str, truth: str) -> Score:
    return max(0, len(truth) - Levenshtein.distance(reading, truth)), len(truth)


def scores(lines: Sequence[Line], page: MadePage) -> dict[str, Score]:
    """A header or line number that is spoken costs its characters, as does any other line that is not."""
    lines = spoken(lines)
    words = [
        (word.text, number, column)
        for number, line in enumerate(lines)
        for column, cell in enumerate(line.cells)
        for word in cell
    ]
    read = [(token, index) for index, (text, _, _) in enumerate(words) for token in tokens_of(text)]
    # Print that should not be spoken comes last, so that it never takes a number from the text.
    printed = sorted(enumerate(page.words), key=lambda item: page.blocks[item[1].block].kind in UNSPOKEN)
    true = [(token, index) for index, word in printed for token in tokens_of(word.text)]
    matches = _matches([token for token, _ in read], [token for token, _ in true])

    places: dict[int, int] = {}  # of words read, among the true words
    found: dict[int, Found] = {}
    for own, other in sorted(matches.items()):
        word, true_word = read[own][1], true[other][1]
        places.setdefault(word, true_word)
        if page.blocks[page.words[true_word].block].kind not in UNSPOKEN:
            found[other] = Found(true_word, len(found), *words[word][1:])
    in_order = [found[index] for index in sorted(found)]
    by_block = {block: list(own) for block, own in groupby(in_order, lambda token: page.words[token.word].block)}
    pairs, rows = _records(page)
    return {
        "order": _order(in_order, page),
        "blocks": _blocks(by_block, lines, page),
        "cells": _cells(rows, by_block, lines, page),
        "pairs": _pairs(pairs, by_block, lines, page),
        "characters": _characters([(text, line) for text, line, _ in words], places, page),
    }


def _matches(read: list[str], true: list[str]) -> dict[int, int]:
    """Which true token each token read is: by the longest shared runs, then by likeness, then by neighbours."""
    matches: dict[int, int] = {}
    free = set(range(len(true)))

    def take(start: int, other: int, length: int) -> None:
        for step in range(length):
            if start + step not in matches and other + step in free:
                matches[start + step] = other + step
                free.remove(other + step)

    for length, start, other in sorted(_shared_runs(read, true), key=lambda run: (-run[0], abs(run[1] - run[2]))):
        if sum(start + step not in matches and other + step in free for step in range(length)) > 1:
            take(start, other, length)
    for likeness in (100, LEAST_LIKENESS):
        candidates, expected = {other: true[other] for other in sorted(free)}, 0
        for index, token in enumerate(read):
            if index not in matches:
                alike = process.extract(token, candidates, scorer=fuzz.ratio, score_cutoff=likeness, limit=None)
                if alike:
                    _, other = min((abs(other - expected), other) for _, _, other in alike)
                    take(index, other, 1)
                    del candidates[other]
            expected = matches.get(index, expected) + 1
    for (start, first), (end, last) in pairwise([(-1, -1), *sorted(matches.items()), (len(read), len(true))]):
        if end - start == last - first <= LONGEST_GUESS + 1:
            take(start + 1, first + 1, end - start - 1)
    return matches


def _shared_runs(read: list[str], true: list[str]) -> list[tuple[int, int, int]]:
    """The length and both starts of every run of two or more tokens."""
    starts, runs = defaultdict(list), []
    for other, couple in enumerate(pairwise(true)):
        starts[couple].append(other)
    for start, couple in enumerate(pairwise(read)):
        for other in starts[couple]:
            if not (start and other and read[start - 1] == true[other - 1]):
                length, most = 2, min(len(read) - start, len(true) - other)
                while length < most and read[start + length] == true[other + length]:
                    length += 1
                runs.append((length, start, other))
    return runs


def _records(page: MadePage) -> tuple[list[list[int]], list[list[int]]]:
    """The blocks of each label with its value, and those of each other row."""
    headed = {block.table for block in page.blocks if block.kind == "column-heading"}
    records = defaultdict(list)
    for index, block in enumerate(page.blocks):
        if block.kind == "cell":
            records[block.row].append(index)
    pairs: list[list[int]] = []
    rows: list[list[int]] = []
    for cells in records.values():
        (pairs if len(cells) == 2 and page.blocks[cells[0]].table not in headed else rows).append(cells)
    return pairs, rows


def _order(tokens: list[Found], page: MadePage) -> Score:
    """How often the right thing follows a printed line or a block. Steps within a record belong to other measures."""
    steps = []
    for one, following in pairwise(tokens):
        word, next_word = page.words[one.word], page.words[following.word]
        row = page.blocks[word.block].row
        is_right = following.turn == one.turn + 1
        is_end = word.block != next_word.block or abs(word.baseline - next_word.baseline) > word.size / 2
        if (row is None or row != page.blocks[next_word.block].row) and (is_end or not is_right):
            steps.append(is_right)
    return sum(steps), len(steps)


def _between_breaks(tokens: list[Found], page: MadePage) -> list[list[Found]]:
    parts = [[tokens[0]]]
    for one, following in pairwise(tokens):
        if any(word.follows_break for word in page.words[one.word + 1 : following.word + 1]):
            parts.append([])
        parts[-1].append(following)
    return parts


def _blocks(by_block: dict[int, list[Found]], lines: list[Line], page: MadePage) -> Score:
    """A block is right if it shares nothing with another, and is split only where its writer broke a line."""
    holders = {block: {lines[token.line].block for token in tokens} for block, tokens in by_block.items()}
    sharers = Counter(holder for own in holders.values() for holder in own)
    verdicts = [
        all(sharers[holder] == 1 for holder in holders[block])
        and all(len({lines[token.line].block for token in part}) == 1 for part in _between_breaks(tokens, page))
        for block, tokens in by_block.items()
        if page.blocks[block].kind not in CELLS
    ]
    return sum(verdicts), len(verdicts)


def _pairs(pairs: list[list[int]], by_block: dict[int, list[Found]], lines: list[Line], page: MadePage) -> Score:
    """Of a value with line breaks, such as an address, only the first line need be with the label."""
    verdicts = []
    for label, value in pairs:
        if label in by_block and value in by_block:
            tokens = by_block[label] + _between_breaks(by_block[value], page)[0]
            is_unbroken = all(following.turn == one.turn + 1 for one, following in pairwise(tokens))
            verdicts.append(is_unbroken and len({lines[token.line].block for token in tokens}) == 1)
    return sum(verdicts), len(verdicts)


def _cells(rows: list[list[int]], by_block: dict[int, list[Found]], lines: list[Line], page: MadePage) -> Score:
    """A true row and a row read are the same if each holds more of the other's cells than any other row does."""

    def row_of(token: Found) -> tuple[int, int | None]:
        line = lines[token.line]
        return line.block, token.line if line.kind is Kind.TABLE_ROW else None

    headings: dict[int | None, dict[int, str]] = defaultdict(lambda: defaultdict(str))
    for word in page.words:
        if (block := page.blocks[word.block]).kind == "column-heading":
            headings[block.table][block.column] += plain(word.text).casefold()
    cells = [(row, cell) for row, own in enumerate(rows) for cell in own if cell in by_block]
    partners: dict[int, tuple[int, int | None]] = {}
    for (row, read_row), _ in Counter((row, row_of(by_block[cell][0])) for row, cell in cells).most_common():
        if row not in partners and read_row not in partners.values():
            partners[row] = read_row
    right = 0
    for row, cell in cells:
        tokens, block = by_block[cell], page.blocks[cell]
        is_right = all(row_of(token) == partners.get(row) for token in tokens)
        if is_right and block.table in headings:
            line, columns = lines[tokens[0].line], {token.column for token in tokens}
            heading = "".join(line.headings[min(columns) : min(columns) + 1])
            is_right = len(columns) == 1 and _is_heading_of(heading, block.column, headings[block.table])
        right += is_right
    return right, len(cells)


def _is_heading_of(heading: str, column: int, headings: dict[int, str]) -> bool:
    heading = plain(heading).casefold()
    own = fuzz.ratio(heading, headings.get(column, ""))
    return own >= LEAST_LIKENESS and all(own >= fuzz.ratio(heading, other) for other in headings.values())


def _characters(words: list[tuple[str, int]], places: dict[int, int], page: MadePage) -> Score:
    """The words read, each given with its line, are first put into the true order. One without a match stays put."""
    placed, place = [], 0
    for _, line in groupby(range(len(words)), lambda index: words[index][1]):
        own = list(line)
        place = next((places[index] for index in own if index in places), place)
        for index in own:
            place = places.get(index, place)
            placed.append((place, index))
    reading = "".join(plain(words[index][0]) for _, index in sorted(placed))
    truth = "".join(plain(word.text) for word in page.words if page.blocks[word.block].kind not in UNSPOKEN)
    return characters(reading, truth)
