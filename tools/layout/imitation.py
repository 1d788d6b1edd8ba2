"""A made page as the detector or a PDF would give it: its words run together into pieces, with their usual faults."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from livereader.document import BLANK
from livereader.layout.pieces import Piece
from tools.generator.camera import Bend
from tools.generator.truth import MadePage, TrueWord

FACING, STRAY = -1, -2  # in place of a block: print of the facing page, and a scrap that belongs to nothing

# In ems.
_HEIGHT, _MIDDLE = 1.15, 0.3  # of a line, and its middle above the baseline
_FILE_GAP = 0.66  # from which a file's words are parted
_INITIAL = 1.7  # times the size of the word beside it

_MARK = re.compile(r"\W|\(?\w{1,2}[.)]")


@dataclass(frozen=True)
class Placed:
    word: TrueWord
    line: int  # counted through the page
    run: int  # counted through the page: the lines between two breaks that the writer made


Run = list[Placed]


@dataclass(frozen=True)
class Imitation:
    pieces: list[Piece]  # the pictures come last
    runs: list[Run]  # the words of each piece of print
    pictures: list[int]  # the block of each picture


def _lines(page: MadePage) -> list[Run]:
    lines, run = list[Run](), 0
    for _, words in groupby(page.words, lambda word: word.block):
        last: TrueWord | None = None
        for word in words:
            follows_initial = last and len(last.text) < 3 and last.size > _INITIAL * word.size
            if not last or not (follows_initial or abs(word.baseline - last.baseline) < 0.5 * word.size):
                lines.append([])
                run += not last or word.follows_break
            lines[-1].append(Placed(word, len(lines), run))
            last = word
    return lines


def _parted(line: Run, widest: float, fragility: float, chance: random.Random) -> list[Run]:
    runs = [line[:1]]
    for last, placed in pairwise(line):
        a, b = last.word, placed.word
        gap, is_alike = (b.left - a.right) / min(a.size, b.size), max(a.size, b.size) < _INITIAL * min(a.size, b.size)
        if fragility:
            is_joined = gap < widest * chance.uniform(0.8, 1.2) and chance.random() > fragility * (0.5 + 2 * gap)
        else:  # a file's loose lines and bullets are known
            is_joined = gap < 2 * widest or (last is line[0] and bool(_MARK.fullmatch(a.text)))
        runs += [] if is_joined and is_alike else [[]]
        runs[-1].append(placed)
    return runs


def _run_together(runs: list[Run], page: MadePage, widest: float, chance: random.Random) -> list[Run]:
    """Neighbouring cells that stand close are found as one. Unrelated print seldom is, since gutters are sought."""
    runs = sorted(runs, key=lambda run: run[0].word.left)
    lefts, baselines, sizes = np.array([(r[0].word.left, r[0].word.baseline, r[0].word.size) for r in runs]).T
    rights = np.array([run[-1].word.right for run in runs])
    gaps = (lefts - rights[:, None]) / sizes
    is_close = (gaps > -0.2) & (gaps < 1.2 * widest) & (np.abs(baselines - baselines[:, None]) < 0.3 * sizes)
    is_close &= np.abs(np.log(sizes / sizes[:, None])) < 0.35
    for first, second in np.argwhere(np.triu(is_close, 1))[::-1].tolist():
        if runs[first] and runs[second] and (a := runs[first][-1].word.block) != (b := runs[second][0].word.block):
            is_one_row = page.blocks[a].row is not None and page.blocks[a].row == page.blocks[b].row
            if gaps[first, second] < widest * chance.uniform(*((0.6, 1.2) if is_one_row else (0.1, 0.6))):
                runs[first], runs[second] = runs[first] + runs[second], []
    return [run for run in runs if run]


def _with_leaders(runs: list[Run], page: MadePage, chance: random.Random) -> list[Run]:
    """The detector takes some of a dot leader for print, and may run all the way to its number."""
    runs = sorted(runs, key=lambda run: (run[0].word.block, run[0].line, run[0].word.left))
    for index, (run, following) in enumerate(pairwise(list(runs))):
        a, b = run[-1].word, following[0].word
        is_led = b.left > a.right + 2 * a.size and abs(a.baseline - b.baseline) < 0.3 * a.size
        if is_led and page.blocks[a.block].row is not None and page.blocks[a.block].row == page.blocks[b.block].row:
            reach = chance.choice((0, 0, chance.random(), 1, 1)) * (b.left - a.right - 0.4 * a.size)
            dots = "." * chance.choice((0, int(reach / a.size)))
            runs[index] = [
                *runs[index][:-1],
                replace(run[-1], word=replace(a, text=a.text + dots, right=a.right + reach)),
            ]
            if chance.random() < 0.3 and reach < b.left - a.right - 2 * a.size:
                longer = replace(
                    b, text=chance.choice(("", "..", "...")) + b.text, left=b.left - chance.uniform(0, a.size)
                )
                runs[index + 1] = [replace(following[0], word=longer), *following[1:]]
    return runs


def _cropped(runs: list[Run], page: MadePage, chance: random.Random) -> list[Run]:
    """By the picture's edges, on a thing that is held too close."""
    left, right = page.width * chance.uniform(-0.2, 0.2), page.width * chance.uniform(0.75, 1.2)
    top, bottom = page.height * chance.uniform(-0.3, 0.3), page.height * chance.uniform(0.6, 1.3)
    kept = ([p for p in run if left < p.word.left < right and top < p.word.baseline < bottom] for run in runs)
    return [run for run in kept if run] or runs


def _misread(text: str, chance: random.Random) -> str:
    place = chance.randrange(len(text))
    faults = (text.rstrip(":."), text[:place] + chance.choice("ilo.1 ") + text[place + 1 :], text.replace(" ", "", 1))
    return chance.choice(faults).strip() or text


def _text(run: Run) -> str:
    return " ".join(placed.word.text for placed in run)


def _size(run: Run) -> float:
    return max(run, key=lambda placed: len(placed.word.text)).word.size


def _typeset(runs: list[Run], page: MadePage, chance: random.Random) -> list[Piece]:
    """Most files store their words in reading order, some line by line across the page, and a few anyhow."""
    keys: list[Callable[[Run], tuple[float, ...]]] = [
        lambda run: (run[0].word.block, run[0].line, run[0].word.left),
        lambda run: (round(run[0].word.baseline), run[0].word.left),
        lambda run: (round(run[0].word.left), run[0].word.baseline),
        lambda _: (chance.random(),),
    ]
    key = chance.choices(keys, (12, 4, 2, 2))[0]
    orders = np.argsort(sorted(range(len(runs)), key=lambda index: key(runs[index]))).tolist()
    empty = chance.choice((0, 0, 0.4)) * (page.kind == "form")  # the share of its fields that are left blank
    texts = [BLANK if page.blocks[run[0].word.block].column and chance.random() < empty else _text(run) for run in runs]
    return [
        Piece(
            np.array([run[0].word.left, run[-1].word.right]),
            np.full(2, run[0].word.baseline - _MIDDLE * _size(run)),
            _HEIGHT * _size(run),
            text,
            all(placed.word.is_bold for placed in run),
            order,
        )
        for run, text, order in zip(runs, texts, orders, strict=True)
    ]


def _lowness(letters: str) -> float:
    return np.mean([1 if c in "gjpqy,." else 0.4 if c in "acemnorsuvwxz" else 0 for c in letters]).item()


def _detected(runs: list[Run], chance: random.Random) -> list[Piece]:
    """Their heights follow their letters, and the shorter they are the less sure is their slope."""
    growth, noise, pieces = chance.uniform(0.85, 1.25), chance.triangular(0.4, 2, 0.8), []
    tipping = chance.uniform(0, 0.4)
    misreading, is_shouted = chance.choice((0, 0.03, 0.2)), chance.random() < 0.06
    for run in runs:
        text, size, left, right = _text(run), _size(run), run[0].word.left, run[-1].word.right
        length, descends = max(1, (right - left) / size), bool(re.search("[gjpqy(]", text))
        height = _HEIGHT * size * growth * (1.05 if descends else 0.95) * (1 + 0.1 / length)
        height *= chance.lognormvariate(0, noise * (0.055 + 0.08 / length**0.5))
        left, right = (x + way * height * chance.gauss(0.13, 0.07 * noise) for x, way in ((left, -1), (right, 1)))
        xs = np.linspace(left, max(right, left + 0.3 * height), 2 + int(length / 4))
        middle = run[-1].word.baseline - size * (0.38 - 0.06 * descends + chance.gauss(0, 0.045 * noise))
        slope = chance.gauss(0, noise * (0.002 + 0.07 / (1 + length) ** 1.2))
        slope += tipping * (_lowness(text[-2:]) - _lowness(text[:2])) / (1 + length) ** 1.3
        text = _misread(text, chance) if chance.random() < misreading else text
        pieces.append(Piece(xs, middle + slope * (xs - xs.mean()), height, text.upper() if is_shouted else text))
    return pieces


def _bent(pieces: list[Piece], page: MadePage, chance: random.Random) -> list[Piece]:
    """And turned back until the print runs about level, as the reader does."""
    bend = Bend.random(chance.getrandbits(31), page.width, page.height, chance.choice((0.1, 0.4, 0.7, 1.0, 1.3, 1.7)))
    counts = [len(piece.xs) for piece in pieces]
    xs, ys = np.concatenate([piece.xs for piece in pieces]), np.concatenate([piece.ys for piece in pieces])
    points, lower = (x + 1j * y for x, y in (bend(xs, ys), bend(xs, ys + 1)))
    ends = np.cumsum(counts)
    direction = (points[ends - 1] - points[ends - counts]).sum()
    turned = points / np.exp(1j * (np.angle(direction) + chance.gauss(0, chance.choice((0.003, 0.03)))))
    scales, stiffness = np.abs(lower - points), chance.choice((0.3, 1.0, 2.5))
    result = []
    for piece, end, count in zip(pieces, ends.tolist(), counts, strict=True):
        own, height = turned[end - count : end], piece.height * scales[end - 1]
        length, middle = (own[-1].real - own[0].real) / height, own.imag.mean()
        sloping = 0 if piece.is_picture else length**2 / (length**2 + stiffness**2)  # short print is taken to be level
        onward = np.maximum.accumulate(own.real) + 0.01 * np.arange(count)
        result.append(replace(piece, xs=onward, ys=middle + sloping * (own.imag - middle), height=float(height)))
    return result


def _facing(runs: list[Run], chance: random.Random) -> list[Run]:
    """The starts or ends of another page's lines, squeezed as they fall away from the spine."""
    size, squeeze, on_left = _size(runs[len(runs) // 2]), chance.uniform(0.5, 1), chance.random() < 0.5
    lefts, rights = [run[0].word.left for run in runs], [run[-1].word.right for run in runs]
    reach, gap, drop = (size * chance.uniform(*span) for span in ((3, 11), (1.2, 6), (-1, 1)))
    edge, start = (max(rights), min(lefts) - gap) if on_left else (min(lefts), max(rights) + gap)
    found = []
    for run in runs:
        words = [p.word for p in run if max(abs(p.word.left - edge), abs(p.word.right - edge)) < reach]
        moved = [
            replace(w, left=start + (w.left - edge) * squeeze, right=start + (w.right - edge) * squeeze) for w in words
        ]
        moved = [replace(word, baseline=word.baseline + drop, block=FACING) for word in moved]
        found += [[Placed(word, -run[0].line, -run[0].run) for word in moved]] * bool(moved)
    return found


def _strays(runs: list[Run], page: MadePage, chance: random.Random) -> list[Run]:
    """Stamps, handwriting and specks, wherever there is room."""
    places = np.array([(run[0].word.left, run[-1].word.right, run[0].word.baseline, _size(run)) for run in runs])
    found = []
    for index in range(chance.choice((0, 0, 1, 2, 6, 16))):
        model = chance.choice(chance.choice(runs)).word
        text, size = chance.choice((model.text, model.text[:2], "e", "1", "R")), model.size * chance.uniform(0.6, 2)
        x, y = chance.uniform(-0.05, 1) * page.width, chance.uniform(-0.05, 1.05) * page.height
        right = x + 0.55 * size * len(text)
        is_level = np.abs(places[:, 2] - y) < np.maximum(size, places[:, 3])
        if not (is_level & (places[:, 0] < right + size) & (places[:, 1] > x - size)).any():
            found.append([Placed(TrueWord(text, x, right, y, size, False, STRAY, False), -9000 - index, -9000 - index)])
    return found


def _within_view(runs: list[Run], page: MadePage, chance: random.Random) -> tuple[list[Run], float]:
    """Some pages are seen only as far as a band at their top, and the detector misses a few short pieces."""
    baselines, missing = sorted({run[0].word.baseline for run in runs}), chance.choice((0, 0, 0.03, 0.12))
    lowest = baselines[min(len(baselines) - 1, chance.randint(2, 14))] if chance.random() < 0.1 else page.height
    kept = [r for r in runs if r[0].word.baseline <= lowest and chance.random() > 2 * missing / (1 + len(_text(r)) / 2)]
    return kept or runs, lowest


def imitated(page: MadePage, seed: int) -> Imitation:
    chance = random.Random(seed)
    is_file = chance.random() < (0.3 if page.kind in ("letter", "bill", "report", "form", "contents") else 0.1)
    widest = _FILE_GAP if is_file else chance.triangular(0.55, 1.4, 0.7)
    fragility = 0 if is_file else chance.choice((0.001, 0.004, 0.02, 0.1))
    runs = [run for line in _lines(page) for run in _parted(line, widest, fragility, chance)]
    if page.kind in ("contents", "menu") and chance.random() < 0.4:
        runs = _with_leaders(runs, page, chance)
    runs, lowest = _run_together(runs, page, widest, chance), float(page.height)
    if not is_file:
        runs, lowest = _within_view(_cropped(runs, page, chance) if chance.random() < 0.08 else runs, page, chance)
    facing = _facing(runs, chance) if not is_file and page.kind == "book" and chance.random() < 0.15 else []
    runs += facing + ([] if is_file else _strays(runs, page, chance))
    found_share = 1 if is_file else chance.choice((0, 0.8, 1))
    pictures = [block for block, box in page.pictures.items() if box[3] < lowest and chance.random() < found_share]
    pieces = _typeset(runs, page, chance) if is_file else _detected(runs, chance)
    slope = chance.choice((-1, 1)) * chance.uniform(0.05, 0.3)
    for index, run in enumerate(runs):
        if run[0].word.block == FACING:
            pieces[index] = replace(own := pieces[index], ys=own.ys + slope * (own.xs - own.xs.mean()))
    pieces += [Piece.picture(*page.pictures[block]) for block in pictures]
    return Imitation(pieces if is_file else _bent(pieces, page, chance), runs, pictures)
