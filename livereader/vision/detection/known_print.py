"""From a file's own words to regions that carry them: less their leaders, and parted where a column may begin."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise, takewhile
from statistics import median

import numpy as np

from livereader.document import BLANK, UNCLEAR, Box, Word, printable
from livereader.vision.detection.known_words import TOUCHING, WORD_GAP, Placed, lines_of, words_of
from livereader.vision.detection.regions import Finder, Known, Region
from livereader.vision.geometry.arrays import Floats, Grey
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.typeset import Origin, Run
from livereader.vision.image.view import View

_RULE = re.compile(r"(_{3,}|[.·…]{4,}|…{2,})")
_DOTS = re.compile(r"[.·…]+")
_FEWEST_DOTS = 4


def _parted_at_rules(word: Placed) -> Iterator[Placed]:
    if not _RULE.search(word.text):
        yield word
        return
    start, advance = 0, (word.right - word.left) / len(word.text)
    for part in filter(None, _RULE.split(word.text)):
        left, start = word.left + start * advance, start + len(part)
        yield replace(word, text=part, left=left, right=word.left + start * advance)


def _without_leaders(words: list[Placed]) -> list[Placed]:
    """A rule is a blank to be filled, unless it leads to a figure. That then opens a cell, whatever the gap."""
    if not any(_DOTS.fullmatch(word.text) or _RULE.search(word.text) for word in words):
        return words
    groups: list[list[Placed]] = []
    for word in words:
        is_rule = bool(_DOTS.fullmatch(word.text) or _RULE.fullmatch(word.text))
        if is_rule and groups and (_DOTS.fullmatch(groups[-1][-1].text) or _RULE.fullmatch(groups[-1][-1].text)):
            groups[-1].append(word)
        else:
            groups.append([word])
    kept: list[Placed] = []
    is_led = False
    for group, following in zip(groups, [*groups[1:], None], strict=True):
        text = "".join(word.text for word in group)
        is_short_leader = _DOTS.fullmatch(text) and following and following[0] is words[-1] and words[-1].text.isdigit()
        if is_short_leader and kept and group[0].left - kept[-1].right > TOUCHING * group[0].size:
            is_led = True
        elif not (_RULE.search(text) or len(group) >= _FEWEST_DOTS):
            kept += [replace(word, apart=is_led) for word in group]
            is_led = False
        elif following and "_" not in text and re.match(r"\W?\d|[ivxlc]+$|[A-Z]-?\d", following[0].text):
            is_led = bool(kept)
        elif following and "_" not in text and len(text) == _FEWEST_DOTS:  # an ellipsis and a full stop
            kept += group
        else:
            kept.append(replace(group[0], text=BLANK, right=group[-1].right))
    return kept


_MARKER = re.compile(r"[•●○◦■□▪▶►◆·*–]|\(?(\d{1,2}|[a-z]|[ivx]{1,4})\)|(\d{1,2}|[a-z]|[ivx]{1,4})\.|\[\w{1,8}\]")
TICK_BOXES = ("☐", "☑", "☒")
_CHANNEL_REACH, _CHANNEL_WIDTH = 3, 0.5  # ems above or below; and ems that must stay white


def _is_channel(last: Placed, word: Placed, places: Floats, fewest_rows: int) -> bool:
    """Whether the gap between two words runs on, up or down. `places` has words' ends and baselines, from the top."""
    reach = _CHANNEL_REACH * last.size
    start, end = np.searchsorted(places[:, 2], (last.baseline - reach, last.baseline + reach))
    lefts, rights, baselines = places[start:end].T
    xs = np.linspace(last.right, word.left, 12)
    for drops in ((baselines - last.baseline) / last.size, (last.baseline - baselines) / last.size):
        is_near = (drops > 0.5) & (drops < _CHANNEL_REACH)
        is_white = ~((lefts[is_near, None] < xs) & (xs < rights[is_near, None])).any(axis=0)
        rows = [{*np.round(drops[is_near & side]).tolist()} for side in (lefts < xs[0], rights > xs[-1])]
        if is_white.mean() * (xs[-1] - xs[0]) > _CHANNEL_WIDTH * last.size and min(map(len, rows)) >= fewest_rows:
            return True
    return False


def _is_loose(last: Placed, word: Placed, near: list[float], places: Floats) -> bool:
    """Whether a wide gap is a justified line's: like those `near` it, and not part of a channel."""
    is_stop = last.text[-1] in ".:;?!,"
    gap = (word.left - last.right) / last.size
    if not (near and gap < (3 if is_stop else 1.5) * median(near) and 0 < word.order - last.order < 4):
        return False
    is_lower = [own.text[0].islower() and own.text[1:2].isalpha() for own in (last, word)]
    if word.text[-1].isdigit() and (last.text[-1].isdigit() or is_lower[0]):
        return not (last.text[-1].isdigit() or _is_channel(last, word, places, 1))
    return not _is_channel(last, word, places, 2 if is_stop or any(is_lower) else 1)


def _pieces(words: list[Placed], places: Floats) -> Iterator[list[Placed]]:
    """A line is parted at each gap that may be a column's. A bullet and a tick box stay with their words."""
    gaps = [(b.left - a.right) / max(a.size, b.size) for a, b in pairwise(words)]
    start, boxes_lead = 0, words[-1].text not in TICK_BOXES
    for i, (gap, (last, word)) in enumerate(zip(gaps, pairwise(words), strict=True)):
        if word.text in TICK_BOXES or last.text in TICK_BOXES:
            is_joined = (last.text in TICK_BOXES) == boxes_lead != (word.text in TICK_BOXES)
        else:
            is_marked = i == start and _MARKER.fullmatch(last.text) and any(map(str.isalpha, word.text))
            near = gaps[max(0, i - 2) : i] + gaps[i + 1 : i + 3]
            is_joined = bool(gap < WORD_GAP or is_marked or word.apart or _is_loose(last, word, near, places))
        if not is_joined:
            yield words[start : i + 1]
            start = i + 1
    yield words[start:]


_INITIAL = 1.7  # times the size of the lines beside it
_INITIAL_GAP = 1.5  # of their ems
_WORD_INITIALS = "AIOÀEY"


def _with_initials(items: list[Placed], zipf: Callable[[str], float]) -> list[Placed]:
    """A dropped capital opens the first line beside it. It is a word itself in "A man"."""
    usual = median(item.size for item in items)
    for initial in [i for i in items if i.size > _INITIAL * usual and re.fullmatch(r"\W?[^\W\d_]", i.text)]:
        beside = [
            item
            for item in items
            if -0.5 < (item.left - initial.right) / item.size < _INITIAL_GAP and initial.size > _INITIAL * item.size
            if -0.8 * initial.size < item.baseline - initial.baseline < 0.2 * initial.size
        ]
        if not (
            beside and initial.text.isupper() and (first := min(beside, key=lambda i: i.baseline)).text[0].isalpha()
        ):
            continue
        rest = first.text.strip(".,;:")
        stands_alone = initial.text[-1] in _WORD_INITIALS and zipf(rest) > zipf(initial.text[-1] + rest)
        opened = [replace(first, text=initial.text + " " * stands_alone + first.text, left=initial.left)]
        items = opened + [item for item in items if item is not initial and item is not first]
    return items


def _without_filled_rules(items: list[Placed]) -> list[Placed]:
    """What a field is laid over, a printed rule or box, says less than the field."""
    entries = [item for item in items if item.run.origin is Origin.ENTRY]

    if not entries:
        return items

    def is_under_entry(item: Placed) -> bool:
        return any(
            entry.left < item.right
            and item.left < entry.right
            and abs(entry.baseline - item.baseline) < 0.7 * item.size
            for entry in entries
        )

    return [
        item
        for item in items
        if item.run.origin is Origin.ENTRY
        or not (re.fullmatch(r"[_.…□☐❑❏]{2,}|[□☐❑❏]", item.text) and is_under_entry(item))
    ]


_HEIGHT, _MIDDLE = 1.15, 0.3  # ems: a line's height as the detector would give it, and its middle above the baseline
_MARGIN = 0.02  # ems of paper at either end. Its ends are exact, so a narrower gap parts cells than in a photograph


_TYPED_RULE = re.compile(r"[-=–—─━═~+|]{6,}")


def _box(word: Placed, view: View) -> Box:
    (a, b, c), (d, e, f) = view.matrix.tolist()
    top, bottom = word.baseline - 0.85 * word.size, word.baseline + 0.25 * word.size
    corners = (word.left, top), (word.left, bottom), (word.right, top), (word.right, bottom)
    return view.box_around([a * x + b * y + c for x, y in corners], [d * x + e * y + f for x, y in corners])


def _region(piece: list[Placed], view: View) -> Region | None:
    sized = [word for word in piece for _ in word.text]
    main = sorted(sized, key=lambda word: word.size)[len(sized) // 2]
    right = max(word.right for word in piece)
    xs, ys = [piece[0].left - _MARGIN * main.size, right + _MARGIN * main.size], [main.baseline] * 2
    is_hidden = main.run.origin is Origin.HIDDEN
    if is_hidden:  # a scan's lines may lean or bend
        middles, feet = np.array([((w.left + w.right) / 2, w.baseline - _MIDDLE * w.size) for w in piece]).T
        xs = np.linspace(xs[0], xs[1], 2 + len(piece) // 3).tolist()
        bend = np.polynomial.Polynomial.fit(middles, feet, min(2, len(set(middles)) // 3), domain=[xs[0], xs[-1]])
        ys = (bend(np.array(xs)) + _MIDDLE * main.size).tolist()
    directions = [unicodedata.bidirectional(word.text[0]) for word in piece]
    if directions.count("R") + directions.count("AL") > directions.count("L"):
        piece = piece[::-1]
    words = [Word(text, _box(word, view), apart=word.apart) for word in piece for text in _legible(word.text).split()]
    curve = Curve(np.array(xs), np.array(ys) - _MIDDLE * main.size, np.full(len(xs), _HEIGHT * main.size))
    is_bold = sum(word.run.is_bold for word in sized) > 0.9 * len(sized)
    is_mapped = all(word.run.is_mapped for word in piece)
    entered = len([*takewhile(lambda word: word.run.origin is Origin.ENTRY, reversed(piece))])
    known = Known(tuple(words), main.order, is_bold, main.run.font, is_hidden, is_mapped, entered)
    is_print = words and not _TYPED_RULE.fullmatch("".join(word.text for word in words))
    return Region(view, curve, Finder.FILE, known=known) if is_print else None


_CODES = re.compile("[\0-\x1f\x7f-\x9f\ufffd\ue000-\uf8ff]")


def _legible(text: str) -> str:
    """A shape that the font gives no character for becomes the replacement character."""
    return printable(_CODES.sub(UNCLEAR, text))


def known_regions(pixels: Grey, runs: list[Run], zipf: Callable[[str], float]) -> list[list[Region]]:
    """For each direction, with that of the most print first. The regions of one direction share a view."""
    by_angle: dict[int, list[tuple[int, Run]]] = defaultdict(list)
    for order, run in enumerate(runs):
        by_angle[run.angle].append((order, run))
    groups = []
    for angle, own in sorted(by_angle.items(), key=lambda pair: -sum(len(run.text) for _, run in pair[1])):
        view = View.of(pixels, angle, 1.0)
        xs, ys = view.in_view(*np.array([(run.x, run.y) for _, run in own]).T)
        placed = zip(own, xs.tolist(), ys.tolist(), strict=True)
        items = [Placed(run.text, x, x + run.length, y, run.size, order, run) for (order, run), x, y in placed]
        items = _without_filled_rules([part for item in items for part in _parted_at_rules(item)])
        lines = [_without_leaders(words_of(line)) for line in lines_of(_with_initials(items, zipf))]
        words = sorted((word for line in lines for word in line), key=lambda word: word.baseline)
        places = np.array([(word.left, word.right, word.baseline) for word in words], order="F")
        groups.append(
            [region for line in lines if line for piece in _pieces(line, places) if (region := _region(piece, view))]
        )
    return [group for group in groups if group]
