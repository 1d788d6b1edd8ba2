"""Numbers are read again before they are passed on, since a wrong number sounds as right as a right one.

The recogniser's confidence does not tell. Readings that fail differently do, by whether they agree.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from livereader.language.profile import Language
from livereader.language.values.vocabulary import vocabulary
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.arrays import Colour, Grey
from livereader.vision.recognition.number_shapes import is_broken_number, likelier, was_offered
from livereader.vision.recognition.points import Company, may_lack_point, with_agreed_point, with_offered_point
from livereader.vision.recognition.recogniser import Recogniser
from livereader.vision.recognition.retries import closed_up, reshaped
from livereader.vision.recognition.small_marks import with_small_marks
from livereader.vision.recognition.word_gaps import Span, extent

_FIGURES = re.compile(r"(?:(?<![\w)])[-−–])?(?:(?<![\w.])\.)?\d+(?:[.,:/]\d+)*|[¼-¾⅐-⅞⁰¹²³⁴-⁹]")


def has_figures(text: str) -> bool:
    return any(map(str.isnumeric, text))


def _figures(text: str) -> tuple[str, ...]:
    return tuple(_FIGURES.findall(text))


_WIDE_PRINT, _SQUEEZE = 1.6, 0.6  # characters for each height, below which print is squeezed more than stretched


def _witnesses(region: Region, width: float) -> Iterator[tuple[Region, Grey | Colour]]:
    """Each differs from the first reading in its margins and its scale, and some in colour or sharpness too."""
    wide = reshaped(region, 1.12, 0.15)
    yield wide, wide.view.strip(wide.curve, 1.4 * width)
    tight = reshaped(region, 0.92, 0.1)
    yield tight, tight.view.raw_strip(tight.curve, 1.15 * width)
    roomy = reshaped(region, 1.3, 0.3)
    yield roomy, roomy.view.strip(roomy.curve, 1.75 * width)
    yield wide, closed_up(wide.view.strip(wide.curve, 1.6 * width))


_FEW = 5  # characters, which say little of their width
_CONTEXT = 6  # heights of a long line, either side of a number, beyond which it is cut at a word's end
_SURE_FIGURE = 0.97  # confidence of the least sure figure, from which two readings that agree are enough
_LEAST_SURE = 0.8  # likewise, below which even the best reading stays in doubt
_HOPELESS = 0.6  # likewise: where all readings are as poor, and all differ, no more are made
_CLEAR_LEAD = 0.72  # share of the votes
_MISSHAPEN = 0.15  # weight of a reading that is shaped like no number
_PRICE = re.compile(r"\d[.,]\d\d$")
_UNROUND_SUM = re.compile(r"[$£€] ?\d{3,}[1-9]$")  # on a page of prices with cents, it has probably lost its point
_MANY_PRICES = 4


class NumberCheck:
    def __init__(self, recogniser: Recogniser, tongue: Language) -> None:
        self._recogniser = recogniser
        self._prices = 0  # met on this page
        self._units = {unit.casefold() for unit in vocabulary(tongue).units.values()}

    def checked(self, spans: list[Span], region: Region, company: Company) -> list[Span]:
        """The spans, with each number as most readings have it, and doubted where they do not agree."""
        if company is Company.NONE and any(span.text in "$£€¥₹" for span in spans):
            company = Company.PRICES
        self._prices += sum(bool(_PRICE.search(span.text)) for span in spans)
        if self._prices >= _MANY_PRICES and _UNROUND_SUM.search(" ".join(span.text for span in spans)):
            company = Company.PRICE_COLUMN
        spans = [self._shaped(span, i > 0 and spans[i - 1].text[-1].isdigit()) for i, span in enumerate(spans)]
        result = list(spans)
        is_wide = _FEW < len(region.text) < _WIDE_PRINT * region.length
        for first, last in _stretches(spans, region.length):
            readings = {i: [spans[i]] for i in range(first, last + 1) if has_figures(spans[i].text)}
            for part, strip in _witnesses(region.part(*extent(spans, first, last)), _SQUEEZE if is_wide else 1):
                for i, other in self._read_again(spans, region, part, strip).items():
                    if i in readings:
                        readings[i].append(self._shaped(other, False))
                if all(self._is_done(own, company) for own in readings.values()):
                    break
            for i, own in readings.items():
                span = with_small_marks(
                    self._chosen(with_agreed_point(own, company)), region, i > 0 and spans[i - 1].text[-1] in "-–—−"
                )
                result[i] = with_offered_point(span, own, company)
        return [word for span in result for word in _words(span)]

    def _read_again(self, spans: list[Span], region: Region, part: Region, strip: Grey | Colour) -> dict[int, Span]:
        """What another reading has in the place of each span."""
        reading = self._recogniser.read(strip)
        places = (part.curve.left + reading.places * part.curve.width - region.curve.left) / region.curve.width
        found: dict[int, list[int]] = {i: [] for i in range(len(spans))}
        for index, place in enumerate(places.tolist()):
            found[min(found, key=lambda i: max(spans[i].start - place, place - spans[i].end))].append(index)
        others = {}
        for i, indices in found.items():
            inked = [index for index in indices if not reading.text[index].isspace()]
            own = slice(inked[0], inked[-1] + 1) if inked else slice(0)
            confidences = reading.confidences[own].tolist()
            others[i] = Span(
                reading.text[own], spans[i].start, spans[i].end, confidences, reading.seconds[own], reading.points[own]
            )
        return others

    def _shaped(self, span: Span, follows_number: bool) -> Span:
        variant = likelier(span.text, self._units, follows_number)
        if not (variant and was_offered(variant, span.text, span.seconds)):
            return span
        settled = [
            value if new == old else 1.0 for value, new, old in zip(span.confidences, variant, span.text, strict=True)
        ]
        return replace(span, text=variant, confidences=settled, seconds="")

    def _is_misshapen(self, text: str) -> bool:
        return is_broken_number(text) or likelier(text, self._units, False) is not None

    def _is_settled(self, readings: list[Span]) -> bool:
        agree = len({_figures(span.text) for span in readings}) == 1
        is_sure = sum(_sureness(span) >= _SURE_FIGURE for span in readings) > 1
        return agree and is_sure and not self._is_misshapen(readings[0].text)

    def _is_done(self, readings: list[Span], company: Company) -> bool:
        """Whether further readings could change neither its figures nor its doubt."""
        is_hopeless = len({_figures(s.text) for s in readings}) == len(readings) > 1 and all(
            _sureness(span) < _HOPELESS for span in readings
        )
        return is_hopeless or (self._is_settled(readings) and not may_lack_point(readings, company))

    def _chosen(self, readings: list[Span]) -> Span:
        if self._is_settled(readings):
            return readings[0]
        weights = [_sureness(span) * (_MISSHAPEN if self._is_misshapen(span.text) else 1) for span in readings]
        votes: dict[tuple[str, ...], float] = defaultdict(float)
        for span, weight in zip(readings, weights, strict=True):
            votes[_figures(span.text)] += weight
        winner = max(votes, key=votes.__getitem__)
        backers = [i for i, span in enumerate(readings) if _figures(span.text) == winner]
        best = readings[max(backers, key=lambda i: weights[i] + 0.1 * (i == 0))]
        is_clear = votes[winner] >= _CLEAR_LEAD * sum(votes.values()) and len(backers) > 1
        is_sure = is_clear and _sureness(best) >= _LEAST_SURE and not self._is_misshapen(best.text)
        return replace(best, doubted=not is_sure and bool(winner))


def _sureness(span: Span) -> float:
    """Of its least sure figure or mark between figures. A reading without figures is judged by its letters."""
    places = [i for match in _FIGURES.finditer(span.text) for i in range(*match.span())] or range(len(span.text))
    return min((span.confidences[i] for i in places), default=0.0)


def _stretches(spans: list[Span], length: float) -> Iterator[tuple[int, int]]:
    """The first and the last of each run of words that is read again: the numbers, and a word either side."""
    numbers = [i for i, span in enumerate(spans) if has_figures(span.text)]
    while numbers:
        count = 1
        while count < len(numbers) and numbers[count] - numbers[count - 1] < 4:
            count += 1
        first, last, numbers = numbers[0], numbers[count - 1], numbers[count:]
        first -= first > 0 and (spans[first].start - spans[first - 1].start) * length < _CONTEXT
        last += last + 1 < len(spans) and (spans[last + 1].end - spans[last].end) * length < _CONTEXT
        yield first, last


def _words(span: Span) -> Iterator[Span]:
    """Another reading may have found a space in it."""
    step = (span.end - span.start) / max(1, len(span.text))
    for word in re.finditer(r"\S+", span.text):
        start, end = word.span()
        doubted = span.doubted and has_figures(word[0])
        yield Span(
            word[0], span.start + start * step, span.start + end * step, span.confidences[start:end], doubted=doubted
        )
