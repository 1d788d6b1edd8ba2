"""PocketSphinx as the listener. Its English model comes in its own wheel."""

import re
from collections import deque
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from livereader.errors import InputError
from livereader.speech.sound import HEARING_RATE, Samples, as_pcm

_FRAME = HEARING_RATE // 50  # samples: 20 ms, the unit of the four lengths below
_LEAD, _EARLY, _END, _LONGEST = 10, 9, 20, 150
_PHONE = 1e-8  # the chance of each phone in speech that is no command
_MEANS = "41.0,-5.3,-0.1,5.1,2.5,-4.1,-1.4,-1.8,-5.1,-2.1,-6.5,-1.4,1.2"
_PHONES = "AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N NG OW OY P R S SH T TH UH UW V W Y Z ZH"
_SMALL = "one two three four five six seven eight nine"
_TEENS = "ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"


class _Endpoints:
    """Cuts the sound into utterances, by its level above the room's own."""

    def __init__(self) -> None:
        self.frames: deque[Samples] = deque(maxlen=_LONGEST + _LEAD + _END)
        self.length = self.quiet = 0  # frames since the utterance began, and since it was last loud
        self._levels: deque[float] = deque(maxlen=150)
        self._peak = 0.0

    def add(self, frame: Samples) -> None:
        level = 10 * np.log10(float(np.var(frame[1:] - 0.9 * frame[:-1])) + 1e-10)  # decibels, with hum left out
        self._levels.append(level)
        self.frames.append(frame)
        floor = max(-75.0, sorted(self._levels)[len(self._levels) // 8])
        if self.quiet >= _END:
            self.length = 0
        self._peak = max(self._peak, level) if self.length else level
        is_loud = level > max(floor + 9, self._peak - 32)
        self.quiet = 0 if is_loud else self.quiet + 1
        self.length += bool(self.length or is_loud)

    def utterance(self) -> Samples | None:
        """None where it is too long or too short for a command."""
        if not 7 <= self.length - self.quiet <= _LONGEST:
            return None
        return np.concatenate(list(self.frames)[-self.length - _LEAD :])


def _pronunciations(dictionary: Path, words: set[str]) -> list[tuple[str, str]]:
    """Only our words: the whole dictionary takes a tenth of a second and 20 MB."""
    pattern = rf"\n((?:{'|'.join(map(re.escape, words))})(?:\(\d\))?) (.*)"
    found = re.findall(pattern, "\n" + dictionary.read_text("utf-8"))
    if missing := words - {word for word, _ in found}:
        raise InputError(f"The listener does not know the word {min(missing)}. Choose a more common English word.")
    return found


def _either(words: Iterable[str]) -> str:
    return "( " + " | ".join(words) + " )"


class SphinxListener:
    name = "PocketSphinx"

    def __init__(self, phrases: list[str], numbered: list[str]) -> None:
        """A number follows each of the `numbered` phrases."""
        import pocketsphinx

        folder = Path(pocketsphinx.get_model_path("en-us"))
        self._decoder = pocketsphinx.Decoder(
            hmm=str(folder / "en-us"), lm=None, dict=None, loglevel="FATAL", bestpath=False, **OPTIONS
        )
        words = set(" ".join([*phrases, *numbered, _SMALL, _TEENS, _TENS, "hundred and"]).split())
        others = [(f"_{phone}", phone) for phone in _PHONES.split()]
        for word, phones in _pronunciations(folder / "cmudict-en-us.dict", words) + others:
            self._decoder.add_word(word, phones, update=False)
        # A bare grammar takes any word for a command. The loop of phones gives other speech somewhere to go.
        arcs: list[tuple[object, ...]] = [(state, 2, _PHONE, word) for word, _ in others for state in (0, 2)]
        arcs.append((2, 1, 1.0))
        states = iter(range(8, 10_000))
        for phrase in [*phrases, *numbered]:
            path = [0, *(next(states) for _ in phrase.split()[1:]), 3 if phrase in numbered else 1]
            arcs += [(a, b, 1.0, word) for a, b, word in zip(path, path[1:], phrase.split(), strict=False)]
        for start in (3, 5):  # before any number, and after "hundred"
            arcs += [(start, 1, 0.1, word) for word in f"{_SMALL} {_TEENS} {_TENS}".split()]
            arcs += [(start, 6, 0.1, word) for word in _TENS.split()]
        arcs += [(start, end, 0.1, word) for word in _SMALL.split() for start, end in ((3, 4), (6, 1))]
        arcs += [(4, 5, 1.0, "hundred"), (4, 1, 1.0, "hundred"), (4, 7, 1.0, "hundred"), (7, 5, 1.0, "and")]
        self._decoder.add_fsg("commands", self._decoder.create_fsg("commands", 0, 1, arcs))
        self._decoder.activate_search("commands")
        self._endpoints = _Endpoints()

    def hear(self, samples: Samples) -> list[tuple[str, bool]]:
        results = []
        for frame in samples.reshape(-1, _FRAME):
            self._endpoints.add(frame)
            quiet = self._endpoints.quiet
            if self._endpoints.length and quiet in (_EARLY, _END):
                sound = self._endpoints.utterance()
                results.append(("" if sound is None else self._decoded(sound), quiet == _END))
        return results

    def _decoded(self, sound: Samples) -> str:
        self._decoder.start_utt()
        self._decoder.process_raw(as_pcm(sound * (0.5 / np.abs(sound).max())), full_utt=True)
        self._decoder.end_utt()
        guess = self._decoder.hyp()
        return guess.hypstr if guess and "_" not in guess.hypstr else ""
OPTIONS={}
