"""The seeded set of made pages, and the committed scores against which a change is judged."""

import json
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import cache, partial
from pathlib import Path

from livereader.vision.image.picture import Picture
from tools.accuracy.kept import Group, groups_in, kept, lines_of
from tools.accuracy.scoring import Score, scores
from tools.generator.browser import KINDS, Printer
from tools.generator.camera import Bend, photograph
from tools.generator.truth import MadePage

Scores = dict[str, Score]

BASELINE = Path(__file__).with_name("baseline.json")
NAMES = [f"{kind} {seed}" for seed in range(16) for kind in KINDS]
_STRENGTHS = (0.5, 0, 1, 0.7)  # of the camera's bend, in turn


def made_scores(names: Iterable[str]) -> Iterator[tuple[str, Scores]]:
    with ExitStack() as opened:
        printer = cache(lambda: opened.enter_context(Printer()))  # kept pages need no browser

        def read(kind: str, seed: int) -> tuple[MadePage, list[Group]]:
            page, pixels = printer().picture(kind, seed)
            bend = Bend.random(seed * len(KINDS) + KINDS.index(kind), page.width, page.height, _STRENGTHS[seed % 4])
            return page, groups_in(Picture(photograph(pixels, bend, seed)))

        for name in names:
            kind, seed = name.split()
            page, groups = kept(name.encode(), partial(read, kind, int(seed)))
            yield name, scores(lines_of(groups), page)


def baseline() -> dict[str, Scores]:
    return json.loads(BASELINE.read_text()) if BASELINE.exists() else {}


def keep_as_baseline(pages: dict[str, Scores]) -> None:
    rows = (f"{json.dumps(name)}: {json.dumps(own)}" for name, own in pages.items())
    BASELINE.write_text("{\n" + ",\n".join(rows) + "\n}\n")


def shares(pages: Iterable[Scores]) -> dict[str, float]:
    """Of each measure that any of the pages has, how much is right."""
    sums: dict[str, tuple[float, float]] = {}
    for measure, (right, count) in (item for own in pages for item in own.items()):
        before = sums.get(measure, (0, 0))
        sums[measure] = before[0] + right, before[1] + count
    return {measure: right / count for measure, (right, count) in sums.items() if count}
