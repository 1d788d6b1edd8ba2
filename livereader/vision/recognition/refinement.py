"""After all the looks: regions that still read badly are read again, parted or lengthened."""

from dataclasses import replace

import numpy as np
from rapidfuzz import fuzz

from livereader.language.lexicon import Lexicon
from livereader.vision.detection.bridges import unbridged
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.detection.unexplained import faint_strokes
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.view import STRIP_HEIGHT
from livereader.vision.recognition.best_regions import HOPELESS, POORLY_READ, WELL_READ, BestRegions
from livereader.vision.recognition.number_shapes import has_figures
from livereader.vision.recognition.variants import VARIANTS, reshaped

_LONG = 12  # heights
_FAINT = 0.7  # the detector's mean probability
_SAME_TEXT = 60  # likeness, of 100


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _are_alike(one: str, other: str) -> bool:
    return fuzz.ratio(_letters(one), _letters(other)) > _SAME_TEXT


_SCRAP = 4  # letters and digits
_PLAIN, _OBVIOUS = 0.985, 0.9  # the recogniser's mean confidence, and the detector's mean probability


def _read_again(region: Region, best: BestRegions) -> Region:
    """With the best reading among its variants. The others are kept for the vote.

    An icon or an ornament may read as a few letters, but seldom as the same ones twice. So those count only where
    another reading bears them out, and they are a number, a word, or well read.
    """
    assert region.reading
    tried = [region.reading]

    def is_borne_out(own: Region) -> bool:
        letters = _letters(own.text)
        if len(letters) > _SCRAP or (own.reading is tried[0] and (own.confidence > _PLAIN or own.certainty > _OBVIOUS)):
            return True
        is_number = letters.isdigit() or sum(map(str.isdigit, letters)) > 1
        is_meant = is_number or (len(letters) > 2 and best.lexicon.knows(letters))
        return (is_meant or own.confidence > WELL_READ) and sum(_are_alike(letters, r.text) for r in tried) > 1

    def believed() -> list[Region]:
        return list(filter(is_borne_out, (replace(region, reading=reading) for reading in tried)))

    for variant in VARIANTS:
        if any(own.is_legible and own.confidence > POORLY_READ for own in believed()):
            break
        tried.append(variant.read(region, best.recogniser))
    if chosen := max(believed(), key=best.worth, default=replace(region, reading=None)).reading:
        return replace(region, reading=replace(chosen, others=tuple(r for r in tried if r is not chosen)))
    return replace(region, reading=replace(tried[0], confidences=tried[0].confidences.clip(max=HOPELESS)))


_RETRIES = 400  # heights of print, in all, that are read again: a blurred page would take minutes


def _retry(best: BestRegions) -> None:
    spent = 0.0
    for i, region in sorted(enumerate(best.kept), key=lambda pair: pair[1].length):
        is_hopeless = region.confidence < HOPELESS and (region.length > _LONG or region.certainty < _FAINT)
        if not is_hopeless and spent < _RETRIES:
            best.kept[i] = region = _read_again(region, best)
            spent += region.length * len(region.reading.others) if region.reading else 0


_HALVES, _HALF = (-0.19, 0.21), 0.48  # heights: how far below the middle each lies, and its own height


def _part_doubles(best: BestRegions) -> None:
    """Two lines may stand so close, as a date stamp's do, that they were found as one."""
    for region in list(best.kept):
        if region.is_legible or region.certainty < _FAINT or not 2 < region.length < _LONG:
            continue
        xs, ys, heights = region.curve.xs, region.curve.ys, region.curve.heights
        upper, lower = (best.read(replace(region, curve=Curve(xs, ys + d * heights, _HALF * heights))) for d in _HALVES)
        worse, better = sorted((upper.confidence, lower.confidence))
        gain = min(best.worth(upper), best.worth(lower)) - best.worth(region) / 2
        if worse > HOPELESS and better > POORLY_READ and gain > 1 and not _are_alike(upper.text, lower.text):
            best.kept = [*(r for r in best.kept if r is not region), upper, lower]


_FURTHER = 0.8  # heights: a character more
_INKED = 0.55  # of the line's own contrast


def grown(region: Region) -> Region | None:
    """A character longer at each end where the ink goes on beyond it; None where it does not."""
    share = _FURTHER / region.length
    strip = region.view.strip(region.part(-share, 1 + share).curve, region.slant)
    end = int(_FURTHER * STRIP_HEIGHT)
    middle = strip[STRIP_HEIGHT // 4 : -STRIP_HEIGHT // 4]
    least = _INKED * np.ptp(middle[:, end:-end])
    before, after = (
        np.ptp(middle[:, beyond]) > least for beyond in (np.s_[end * 2 // 3 : end], np.s_[-end : -end * 2 // 3])
    )
    return region.part(-share * before, 1 + share * after) if before or after else None


_ONE_MORE = 0.7  # sure characters
_SHORT_WORD = 3  # letters


def _may_go_on(region: Region, lexicon: Lexicon) -> bool:
    words = region.text.split() if region.is_legible else []
    is_cut = any(len(word) <= _SHORT_WORD or not lexicon.knows(word) for word in words[:1] + words[-1:])
    return region.length < _LONG and (is_cut or has_figures(region.text[:1] + region.text[-1:]))


def _complete(best: BestRegions) -> None:
    """The detector may stop short of a date's last figure, or of a name's first letters."""
    for region in list(best.kept):
        while region in best.kept and _may_go_on(region, best.lexicon) and (longer := grown(region)):
            met = [r for r in best.kept + best.given if r is not region and r.covers(longer)[[0, -1]].any()]
            if any(r.is_legible or r.is_line_shaped for r in met):
                break
            if best.worth(best.read(longer)) <= best.worth(region) + _ONE_MORE:
                break
            best.kept = [longer if r is region else r for r in best.kept if r not in met]
            region = longer


# In heights.
_FAINT_REACH, _LEAST_FAINT = 14, 1.4  # beyond a region's last letter, and the length of the print that is sought there
_WITH_GROUND, _FAINT_MARGIN = 1.25, 0.5


def _faint_beyond(region: Region, start: float) -> Region | None:
    """Its own end from this share on, where that gave no letters; or else faint strokes further along its row."""
    if (1 - start) * region.length > _LEAST_FAINT:
        return region.part(start, 1 + _FAINT_MARGIN / region.length)
    row = region.part(start, start + _FAINT_REACH / region.length)
    first, last = faint_strokes(row.view.raw_strip(reshaped(row, _WITH_GROUND).curve))
    return reshaped(row.part(first, last), 1, _FAINT_MARGIN) if (last - first) * row.length > _LEAST_FAINT else None


def _read_faint_print(best: BestRegions) -> None:
    """Dim print is lost beside bright print, as a dark total on a dark band is, until it is read by itself."""
    for region in [r for r in best.kept if r.is_legible and r.length < _LONG]:
        assert region.reading
        start = float(region.reading.places[len(region.reading.text.rstrip()) - 1]) + _FAINT_MARGIN / region.length
        others = [r for r in best.kept if r is not region]
        faint = _faint_beyond(region, start)
        if not faint or any(other.covers(faint).any() for other in others + best.given):
            continue
        if len(_letters(best.read(faint).text)) > 2 and (faint := _read_again(faint, best)).confidence > HOPELESS:
            faint.finder = Finder.FAINT
            best.kept = [*others, best.read(region.part(0, start)) if region.covers(faint).any() else region, faint]


def refine(best: BestRegions) -> None:
    parts = [part for region in best.kept for part in unbridged(region, best.kept)]
    best.kept = [part if part.reading else best.read(part) for part in parts]
    for step in (_part_doubles, _retry, _complete, _read_faint_print):
        step(best)
