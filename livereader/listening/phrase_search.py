"""How likely Whisper finds each of some phrases, whatever their case, and the words that follow one."""

import heapq
import itertools
import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from livereader.listening.whisper import END, Decoding, Floats, Whisper

_HOPELESS = -9.0  # logarithm of a likelihood, as is every score here
# Told what to expect, Whisper hears a command through noise, but also in other words. Untold, it does neither.
_PROMPTED_SHARE = 0.7
_MOST_STEPS = 16  # each takes a few milliseconds
_MOST_TOKENS = 24  # of free words
_ENDINGS = (".", "?", "!", "...")
_TITLE = re.compile(r"\b(Mrs?|Ms|Dr|St)$")
_OUT_OF_REACH = 5.0  # below the best phrase so far


@dataclass(frozen=True)
class Beginning:
    """The start of a transcript, decoded with and without a prompt."""

    plain: Decoding
    prompted: Decoding
    tokens: tuple[int, ...] = ()
    text: str = ""
    score: float = 0.0

    @cached_property
    def next_scores(self) -> Floats:
        return (1 - _PROMPTED_SHARE) * self.plain.scores + _PROMPTED_SHARE * self.prompted.scores

    def extended(self, whisper: Whisper, token: int) -> "Beginning":
        plain = whisper.continued(self.plain, [token])
        prompted = plain if self.prompted is self.plain else whisper.continued(self.prompted, [token])
        score = self.score + float(self.next_scores[token])
        return Beginning(plain, prompted, (*self.tokens, token), self.text + whisper.text(token), score)


def _plain(text: str) -> str:
    return text.lower().replace(",", "").replace("¿", "").replace("¡", "")


def _next_tokens(whisper: Whisper, text: str, phrases: list[str]) -> set[int]:
    """Those that lead on towards a phrase. A comma may stand between words."""
    written = _plain(text)
    rests = {f" {phrase}"[len(written) :] for phrase in phrases if f" {phrase}".startswith(written)}
    pieces = {rest[:length] for rest in rests for length in range(1, len(rest) + 1)}
    if not text:
        pieces |= {" ¿", " ¡"}
    elif text[-1].isalpha() and any(rest.startswith(" ") for rest in rests):
        pieces.add(",")
    return {token for piece in pieces for token in whisper.spellings(piece)}


def beginnings(whisper: Whisper, start: Beginning, phrases: list[str]) -> dict[str, list[Beginning]]:
    """The ways in which the sound may begin with each phrase, likeliest first. Hopeless phrases are left out."""
    found: dict[str, list[Beginning]] = {}
    waiting: list[tuple[float, int, Beginning, int]] = []
    order, current, least = itertools.count(), start, _HOPELESS
    for _ in range(_MOST_STEPS):
        scores = current.score + current.next_scores
        for token in _next_tokens(whisper, current.text, phrases):
            if scores[token] > least:
                heapq.heappush(waiting, (-scores[token], next(order), current, token))
        if not waiting or -waiting[0][0] < least:
            break
        *_, before, token = heapq.heappop(waiting)
        current = before.extended(whisper, token)
        if (phrase := _plain(current.text).strip()) in phrases and not current.text.endswith(","):
            found.setdefault(phrase, []).append(current)
            least = max(least, current.score - _OUT_OF_REACH)
    return found


def score_as_whole(whisper: Whisper, ways: list[Beginning]) -> float:
    """That the phrase was all that was said."""
    endings = [END, *(token for mark in _ENDINGS for token in whisper.spellings(mark))]
    return math.log(sum(math.exp(way.score) * np.exp(way.next_scores[endings]).sum() for way in ways) + 1e-30)


def finished(whisper: Whisper, rest: Beginning, opening: str) -> Beginning | None:
    """To the end of one sentence, since after that it tends to repeat itself. None where it runs on."""
    for _ in range(_MOST_TOKENS):
        token = int(rest.next_scores.argmax())
        mark = whisper.text(token)
        if token == END or (mark.istitle() and mark.split() == opening.split()[:1]):
            return rest
        may_be_decimal = mark == "." and rest.text[-1:].isdigit()
        if mark in _ENDINGS and not may_be_decimal and not (mark == "." and _TITLE.search(rest.text)):
            return rest
        longer = rest.extended(whisper, token)
        if may_be_decimal and not whisper.text(int(longer.next_scores.argmax())).isdigit():
            return rest
        rest = longer
    return None
