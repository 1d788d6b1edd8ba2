"""Reading a strip in whatever scripts it holds: Latin letters and figures by the network, other runs by Tesseract."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from livereader.document import UNCLEAR
from livereader.errors import MissingError
from livereader.language.profile import Language, language, language_codes
from livereader.system import how_to_install
from livereader.vision.geometry.arrays import Colour, Floats, Grey
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.colour import strongest_grey
from livereader.vision.recognition.recogniser import LatinRecogniser, Network, Sampler
from livereader.vision.recognition.script_classifier import SCRIPTS, script_probabilities
from livereader.vision.recognition.script_runs import with_other_runs
from livereader.vision.recognition.tesseract import Tesseract, installed_languages
from livereader.vision.recognition.word_gaps import Span, mean_confidence, word_gaps


def _languages_in(script: str) -> list[Language]:
    return [tongue for tongue in map(language, language_codes()) if tongue.script == script]


def missing_script(script: str, usual: Language) -> MissingError:
    remedy = "To add its language, see Languages in the manual."
    if likely := [usual] if usual.script == script else _languages_in(script):
        remedy = how_to_install("tesseract", likely[0].tesseract)
    return MissingError(f"There is print in {script} script. {remedy}")


class OtherScripts:
    """The Tesseracts of one engine. None is started, or looked for, before a strip needs it."""

    def __init__(self) -> None:
        self._started: dict[Language, Tesseract] = {}

    @cached_property
    def _installed(self) -> list[str]:
        return installed_languages()

    def languages_in(self, script: str) -> list[Language]:
        return [tongue for tongue in _languages_in(script) if tongue.tesseract in self._installed]

    def words(self, strip: Grey | Colour, tongue: Language) -> list[Span]:
        if tongue not in self._started:
            self._started[tongue] = Tesseract(tongue)
        return self._started[tongue].words(strip)


_STEPS = 6  # of the network, in one height
_PLAIN = 0.9  # probability from which a step shows its script
_SHOWN = 2.0  # heights of plain steps that show a script
_SHOWN_IF_SHORT = 0.5  # or this share of a strip that the network reads poorly
_EXPECTED = 5  # heights of it that have been read on this page, from which a script is expected
_POORLY_READ, _WELL_READ = 0.8, 0.98  # the network's confidence
_SETTLED = 0.12  # lead of a script's best language, in summed mean confidences, from which the others are left
_MODERN = 0.01  # confidence added for a language with a word list: a dead one's model is surer than it should be
_CONFIRMED = 0.93  # Tesseract's confidence, from which it has found its script
_CREDIBLE = 0.89  # Tesseract's confidence, below which a script not yet found may be spoilt Latin print
_PATIENCE = 4  # strips that it reads worse, after which a script that it has not found is given up
_LIKELY = 0.3  # mean probability of an expected script, from which a poor strip is offered to Tesseract
_UNREAD = 0.75  # confidence that a run is in a script which cannot be read: any fair Latin reading outdoes it
_LONG_RUN, _SURELY_UNREAD = 14, 0.96  # letters, and the confidence that spares so long a run all further readings


class ScriptRecogniser:
    """For one page, since it learns which scripts the page has, and which of a script's languages reads it best."""

    def __init__(self, network: Network, others: OtherScripts, tongue: Language, is_named: bool) -> None:
        self._network, self._others, self._tongue, self._is_named = network, others, tongue, is_named
        self._latin = LatinRecogniser(network, tongue.letters)
        self._seen: dict[str, float] = defaultdict(float, {tongue.script: _EXPECTED})
        self._merits: dict[Language, float] = defaultdict(float)
        self._failures: Counter[str] = Counter()

    def read(self, strip: Grey | Colour) -> Reading:
        return self._reading(strip, *self._network.run(strip))

    def read_each(self, samplers: Sequence[Sampler]) -> list[Reading]:
        outputs = self._network.run_each(samplers)
        return [self._reading(sample(), *output) for sample, output in zip(samplers, outputs, strict=True)]

    def _reading(self, strip: Grey | Colour, scores: Floats, features: Floats) -> Reading:
        latin = self._latin.decoded(scores)
        if self._tongue.script in SCRIPTS:
            probabilities = script_probabilities(features)
            script, foreign = self._script(probabilities, latin), 1 - probabilities[:, 0]
        else:  # the classifier has never seen it
            script, foreign = self._tongue.script, np.full(len(scores), 0.5, np.float32)
        if script == "Latin":
            return latin

        def part(start: float, end: float) -> Grey | Colour:
            return strip[:, int(start * strip.shape[1]) : math.ceil(end * strip.shape[1])]

        return with_other_runs(
            latin,
            foreign,
            word_gaps(strongest_grey(strip)).mean(axis=1),
            script,
            lambda start, end: self._run(part(start, end), script),
            lambda start, end: self._latin.read(part(start, end)),
        )

    def reconsidered(self, reading: Reading, strip: Grey) -> Reading:
        """An earlier reading, or a new one where it is poor and the page has since shown another script."""
        if reading.script != "Latin":
            self._seen[reading.script] += (reading.confidence > _CONFIRMED) * strip.shape[1] / len(strip)
        elif reading.confidence < _POORLY_READ and self._expected():
            return self.read(strip)
        return reading

    def _expected(self) -> list[str]:
        return [script for script, length in self._seen.items() if script != "Latin" and length >= _EXPECTED]

    def _script(self, probabilities: Floats, latin: Reading) -> str:
        is_poor, length = latin.confidence < _POORLY_READ, len(probabilities) / _STEPS
        there = probabilities[(latin.places * len(probabilities)).astype(int)] > _PLAIN
        is_latin = np.array([c.isascii() and c.isalnum() for c in latin.text], bool) & (latin.confidences > _WELL_READ)
        shown = (probabilities > _PLAIN).sum(axis=0) / _STEPS - there[is_latin].sum(axis=0) / 3
        best = 1 + int(shown[1:].argmax())
        is_shown = shown[best] >= (min(_SHOWN, max(1.2, _SHOWN_IF_SHORT * length)) if is_poor else _SHOWN)
        if is_shown and shown[best] > _SHOWN_IF_SHORT * length and self._is_open(SCRIPTS[best]):
            return SCRIPTS[best]
        for script in self._expected():
            own = probabilities[:, SCRIPTS.index(script)]
            if own.max() > _PLAIN or (is_poor and own.mean() > _LIKELY):
                return script
        return SCRIPTS[best] if is_shown and self._is_open(SCRIPTS[best]) else "Latin"

    def _is_open(self, script: str) -> bool:
        return self._failures[script] < _PATIENCE or bool(self._seen[script])

    def _run(self, part: Grey | Colour, script: str) -> list[Span]:
        if not (languages := self._others.languages_in(script)):
            count = 2 * part.shape[1] // len(part)
            confidence = _SURELY_UNREAD if count >= _LONG_RUN else _UNREAD
            return [Span(UNCLEAR * count, 0, 1, [confidence] * count)] if count else []
        if self._is_named and self._tongue in languages:
            languages = [self._tongue]
        lead = max(self._merits[tongue] for tongue in languages)
        tried = {t: self._others.words(part, t) for t in languages if self._merits[t] > lead - _SETTLED}
        for tongue, words in tried.items():
            self._merits[tongue] += (mean_confidence(words) + _MODERN * bool(tongue.word_list)) * min(
                1, part.shape[1] / 480
            )
        words = tried[max(tried, key=lambda tongue: self._merits[tongue])]
        if mean_confidence(words) > _CONFIRMED:
            self._seen[script] += sum(len(word.text) for word in words) / 2
        self._failures[script] += mean_confidence(words) < _POORLY_READ
        return words if self._seen[script] or mean_confidence(words) > _CREDIBLE else []
