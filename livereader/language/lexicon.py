"""Which words exist, from wordfreq's lists; and the repair of a word that the recogniser doubts."""

import json
import re
from collections.abc import Sequence
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path

from livereader.places import prepared

_RAREST = 2.0  # Zipf frequency: once in ten million words. Rarer entries are mostly misspellings
_DOUBT = 0.9  # a letter's confidence below which it may be wrong
_LOOK_ALIKES = ("iljtf", "ceoa", "mnrhu", "bh", "gqy", "uv")
_LETTERS = re.compile(r"(\W*)([^\W\d_]{3,})(\W*)")


class Lexicon:
    def __init__(self, bands: list[list[str]]) -> None:
        """`bands[i]` holds the words whose Zipf frequency is 9 - i / 100."""
        self._zipf: dict[str, float] = {}
        for index, band in enumerate(bands):
            self._zipf.update(dict.fromkeys(band, 9 - index / 100))

    def zipf(self, word: str) -> float:
        """The logarithm of its uses in a billion words, or 0 for a word that is not listed."""
        return self._zipf.get(word.casefold().replace("’", "'"), 0.0)

    def knows(self, word: str) -> bool:
        """Lists hold many stray pairs and triples of letters, so a short word must be a common one."""
        return self.zipf(word) >= {1: 5.5, 2: 4.5, 3: 3.2}.get(len(word), _RAREST)

    @cached_property
    def _by_length(self) -> dict[int, list[str]]:
        groups: dict[int, list[str]] = {}
        for word in self._zipf:
            groups.setdefault(len(word), []).append(word)
        return groups

    def repaired(self, text: str, confidences: Sequence[float], opens_sentence: bool) -> str:
        """The listed word nearest to a doubted one. Numbers, codes, names and confident words stay as they are."""
        match = _LETTERS.fullmatch(text)
        if not match:
            return text
        before, word, after = match.groups()
        sure = [value >= _DOUBT for value in confidences[len(before) : len(before) + len(word)]]
        plain = word.islower() or (opens_sentence and word.istitle())
        if all(sure) or not plain or self.knows(word) or "-" in before + after:
            return text
        best = self._nearest(word.lower(), sure)
        return text if best is None else before + (best if word.islower() else best.capitalize()) + after

    def _nearest(self, word: str, sure: list[bool]) -> str | None:
        from rapidfuzz import process
        from rapidfuzz.distance import Indel, LCSseq

        choices = [other for length in range(len(word) - 1, len(word) + 2) for other in self._by_length.get(length, ())]
        scores = {}
        for other, _, _ in process.extract(word, choices, scorer=Indel.distance, score_cutoff=3, limit=None):
            # Only doubted letters may go, and a letter may only come in beside a doubted one.
            edits = LCSseq.editops(word, other)
            places = [sure[max(0, e.src_pos - (e.tag == "insert")) : e.src_pos + 1] for e in edits]
            shorter, longer = sorted((len(word), len(other)))
            likeness = LCSseq.similarity(word, other) * shorter / longer**2
            if not any(all(near) for near in places) and likeness >= 0.55 and other.isalpha() and self.knows(other):
                swapped = {(word[e.src_pos] if e.tag == "delete" else other[e.dest_pos]) for e in edits}
                looks_alike = len(swapped) > 1 and any(swapped <= set(group) for group in _LOOK_ALIKES)
                scores[other] = likeness + 0.06 * self._zipf[other] + 0.1 * looks_alike
        best = max(scores, key=scores.__getitem__, default=None)
        return best if best and scores[best] >= 0.85 else None


def _bands(content: Path | bytes) -> list[list[str]]:
    return json.loads(content.read_bytes() if isinstance(content, Path) else content)


@cache
def lexicon_for(code: str) -> Lexicon:
    """An empty lexicon, which repairs nothing, where `code` is empty."""
    package = find_spec("wordfreq")
    if not (code and package and package.origin):
        return Lexicon([])

    def common_words(_: Path) -> bytes:
        import wordfreq  # slow to import and large in memory, so its list is kept in a plainer form

        bands = wordfreq.get_frequency_list.__wrapped__(code)  # past its cache, which would hold the list for ever
        return json.dumps(bands[: round((9 - _RAREST) * 100) + 1], ensure_ascii=False).encode()

    return Lexicon(prepared(Path(package.origin).parent, f"{code}.json", common_words, _bands))
