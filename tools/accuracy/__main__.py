"""Score the made pages and questions against the baseline, and any folders of labelled pictures: make accuracy"""

import argparse
import sys
from pathlib import Path

from tqdm import tqdm

from livereader.files.sheets import Sheet, sheets_of
from livereader.vision.image.picture import Picture
from tools.accuracy.kept import Group, groups_in, kept, lines_of
from tools.accuracy.labelled import scores_for, set_aside
from tools.accuracy.made import NAMES, Scores, baseline, keep_as_baseline, made_scores, shares
from tools.generator.browser import KINDS
from tools.questions import scores as questions

_PICTURES = (".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp", ".heic")
_TOLERANCE = 0.01  # by which a measure over all the made pages may fall short, as it may on another processor
_ASKED = 0.03  # the same for the questions, which are fewer


def _line(title: str, now: dict[str, float], before: dict[str, float]) -> str:
    changes = {measure: f" ({100 * (now[measure] - before[measure]):+.1f})" for measure in now.keys() & before}
    return f"{title}: " + ", ".join(
        f"{measure} {share:.1%}{changes.get(measure, '')}" for measure, share in now.items()
    )


def _made(keeps: bool) -> list[str]:
    """Returns the measures that have fallen."""
    pages, old = dict(tqdm(made_scores(NAMES), total=len(NAMES), leave=False, disable=None)), baseline()
    for kind in (*KINDS, ""):
        now, before = (shares(own[name] for name in own if name.startswith(kind)) for own in (pages, old))
        print(_line(kind or f"All {len(pages)} made pages", now, before))
    if keeps:
        keep_as_baseline(pages)
    return [measure for measure in before if not keeps and now[measure] < before[measure] - _TOLERANCE]


def _questions(keeps: bool) -> list[str]:
    """Returns the measures that have fallen."""
    now, old = questions.all_shares(), questions.baseline()
    for title in now:
        print(_line(f"Questions, {title}", now[title], old[title]))
    if keeps:
        questions.keep_as_baseline(now)
    fallen = (measure for title in now for measure in now[title] if now[title][measure] < old[title][measure] - _ASKED)
    return [] if keeps else [f"questions {measure}" for measure in fallen]


def _picture_scores(path: Path) -> Scores:
    def read() -> list[Group]:
        sheet = next(sheets_of([path]))
        if not (isinstance(sheet, Sheet) and isinstance(sheet.content, Picture)):
            sys.exit(f"{path} cannot be read as a picture. Take it out of the folder.")
        return groups_in(sheet.content)

    return scores_for(path, lines_of(kept(path.read_bytes(), read)))


def _labelled(folder: Path) -> None:
    if not (pictures := sorted(path for path in folder.glob("*") if path.suffix.lower() in _PICTURES)):
        sys.exit(f"{folder} holds no pictures. Name a folder of pictures with their labels beside them.")
    found = {path: _picture_scores(path) for path in tqdm(pictures, leave=False, disable=None)}
    if not any(found.values()):
        sys.exit(f"{folder} holds no labels. Put NAME.txt, NAME.facts or NAME.json beside each picture.")
    aside = set_aside(pictures)
    for title, own in (("", [path for path in pictures if path not in aside]), (" set aside", aside)):
        print(_line(f"{folder.name}, {len(own)} pictures{title}", shares(map(found.__getitem__, own)), {}))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="of labelled pictures, scored instead of the made pages")
    parser.add_argument("--keep", action="store_true", help="make these scores the baseline")
    options = parser.parse_args()
    for folder in options.folders:
        _labelled(folder)
    if not options.folders and (fallen := _made(options.keep) + _questions(options.keep)):
        sys.exit(f"Below the baseline: {', '.join(fallen)}.")


if __name__ == "__main__":
    main()
