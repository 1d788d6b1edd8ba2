"""How the time grows with a page's content: each kind at a usual size, and at ten times that."""

import subprocess
import time
from pathlib import Path
from random import Random

import cv2

from tools.bare_pdf import bare_pdf
from tools.driving import COMMAND
from tools.pages import Sheet

_COLUMNS = 20
_WIDTH = 860  # points


def _cells(path: Path, count: int) -> Path:
    chance, places = Random(0), (divmod(index, _COLUMNS) for index in range(count))
    cells = [f"BT /F 7 Tf {30 + 41 * x} {40 + 11 * y} Td ({chance.uniform(0, 999):.2f}) Tj ET" for y, x in places]
    return bare_pdf(path.with_suffix(".pdf"), "\n".join(cells), (_WIDTH, 80 + 11 * count // _COLUMNS))


def _rules(path: Path, count: int) -> Path:
    chance = Random(0)
    starts = [(chance.randrange(40, 760), chance.randrange(40, 900)) for _ in range(count)]
    rules = [f"{x} {y} m {x + chance.choice((0, 60))} {y + chance.choice((0, 40))} l S" for x, y in starts]
    title = "BT /F 14 Tf 72 1040 Td (A plan of the garden) Tj ET"
    return bare_pdf(path.with_suffix(".pdf"), "\n".join([title, *rules]), (_WIDTH, 1100))


def _roll(path: Path, count: int) -> Path:
    chance, sheet = Random(0), Sheet(576, 40 * count + 40, size=22)
    for y in range(20, 40 * count, 40):
        sheet.text(f"{chance.choice(('Milk', 'Bread', 'Apples'))} {chance.choice(('small', 'large'))}", 30, y)
        sheet.text(f"{chance.uniform(1, 99):.2f}", 470, y)
    cv2.imwrite(str(path.with_suffix(".png")), sheet.pixels)
    return path.with_suffix(".png")


def _seconds(path: Path) -> float:
    began = time.monotonic()
    subprocess.run([*COMMAND, "text", path], check=True, capture_output=True)
    return time.monotonic() - began


def print_growth(scratch: Path) -> None:
    print("\n| Page | Usual size (s) | Ten times that (s) |\n| --- | --- | --- |")
    kinds = (
        ("A PDF of 400 cells", _cells, 400),
        ("A PDF of 1,000 rules", _rules, 1000),
        ("A till roll of 25 items", _roll, 25),
    )
    for name, make, count in kinds:
        usual, tenfold = (_seconds(make(scratch / "growth", size)) for size in (count, 10 * count))
        print(f"| {name} | {usual:.1f} | {tenfold:.1f} |", flush=True)
