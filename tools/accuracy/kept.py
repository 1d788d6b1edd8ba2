"""A picture's pieces and their words, kept on disk, so that a change to the layout is scored without the models."""

import hashlib
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar

import livereader
from livereader.document import UNCLEAR, Line, Word
from livereader.language.profile import language
from livereader.layout.gathering import Gatherer, evidence_of
from livereader.layout.page import laid_out
from livereader.layout.pieces import Array, Piece
from livereader.layout.prominence import prominent_first, with_repeats_known
from livereader.places import replacing
from livereader.settings import default_settings
from livereader.vision.detection.regions import Region
from livereader.vision.engine import OcrEngine
from livereader.vision.image.picture import Picture
from livereader.vision.recognition.postprocessing import Postprocessor
from livereader.vision.strips.arranging import pieces_in
from livereader.vision.strips.elements import Part, Strip
from livereader.vision.strips.findings import Surface

T = TypeVar("T")

ROOT = Path(livereader.__file__).parent.parent
FOLDER = ROOT / ".accuracy"


@dataclass(frozen=True)
class Group:
    """The print of one finding that runs one way."""

    words: dict[Piece, list[Word]]
    rules: Array | None
    is_packet: bool


@cache
def _engine() -> OcrEngine:
    return OcrEngine(default_settings())


@cache
def _version() -> bytes:
    """Of all that comes before the layout."""
    sources = [*(ROOT / "livereader" / "vision").rglob("*.py"), *(ROOT / "tools" / "generator").glob("*.*")]
    return hashlib.sha256(b"".join(path.read_bytes() for path in [*sorted(sources), Path(__file__)])).digest()


def groups_in(picture: Picture) -> list[Group]:
    ocr, groups = _engine(), []
    recogniser = ocr.recogniser()
    reader = Postprocessor(recogniser, ocr.language)

    def read(region: Region) -> str:
        region.reading = region.reading or recogniser.read(region.strip())
        return region.text

    for found in ocr.analyser(picture).findings():
        part = Part.PROSE if found.surface is Surface.PROSE else Part.SCATTERED
        for regions in filter(None, found.groups):
            pieces, rules = pieces_in(regions, found.surface, read)
            readings = [reader.recognised(Strip.of(region, part, region in found.unsure)) for region in regions]
            words = [[] if own.is_speck else [w for w in own.words if w.text != UNCLEAR] for own in readings]
            groups.append(Group(dict(zip(pieces, words, strict=True)), rules, found.surface is Surface.PACKET))
    return groups


def kept(name: bytes, make: Callable[[], T]) -> T:
    path = FOLDER / f"{hashlib.sha256(_version() + name).hexdigest()[:24]}.pickle"
    if not path.exists():
        FOLDER.mkdir(exist_ok=True)
        with replacing(path) as partial:
            partial.write_bytes(pickle.dumps(make()))
    return pickle.loads(path.read_bytes())


def lines_of(groups: list[Group]) -> list[Line]:
    gatherer, lines = Gatherer(language("en")), []
    for group in groups:
        rows = laid_out(list(group.words), group.rules)
        for row in with_repeats_known(prominent_first(rows)) if group.is_packet else rows:
            cells = [[word for piece in column for word in group.words[piece]] for column in row.columns]
            if any(cells) and (line := gatherer.line(cells, row.placement, evidence_of(row.placement))[0]):
                lines.append(line)
    return lines
