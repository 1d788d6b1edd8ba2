"""The vote among several readings of one word or number.

The recogniser's confidence says little about whether a figure is right. Whether readings that fail differently agree
says much.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from livereader.vision.recognition.number_shapes import Company, is_broken_number, numbers_in
from livereader.vision.recognition.word_gaps import Span

UNLIKELY = 0.15  # of its vote, that is left to an unknown word or a misshapen number

# Shares of the votes.
_UNANIMOUS, _CLEAR_LEAD = 0.95, 0.72
_ENOUGH = 1.9  # votes, of which a certain reading has one
_LEAST_SURE = 0.8  # confidence of the least sure figure, below which even the best reading stays in doubt
_DROPPED_POINT = 0.2  # of its vote, that is left to a reading which only lacks the point that another has
_CONSIDERED, _MOST_ODDS = 0.01, 2  # votes, for a point that was only nearly read
_WITH_UNIT = re.compile(r"[\d.,]+[a-zµμ]{2,3}\W?")  # a letter of its unit may change it a thousandfold


class _Ballot(NamedTuple):
    span: Span
    weight: float
    is_read: bool  # or only nearly

    @property
    def figures(self) -> tuple[str, ...]:
        return _figures(self.span)


def _figures(span: Span) -> tuple[str, ...]:
    return tuple(number[0] for number in numbers_in(span.text))


def _sureness(span: Span, counts: Callable[[str], bool] = str.isalnum) -> float:
    """Of its least sure character that counts."""
    return min((value for c, value in zip(span.text, span.confidences, strict=True) if counts(c)), default=0.0)


def _nearly_read(span: Span, company: Company) -> Iterator[_Ballot]:
    """A whole number with each point that the recogniser considered, since it often drops one and seldom invents it."""
    for number in numbers_in(span.text):
        for i in range(number.start() + 1, number.end()) if number[0].isdigit() and span.points else ():
            odds = span.points[i] * (company.value if i == number.end() - 2 else 1)
            if odds > _CONSIDERED:
                confidences = [*span.confidences[:i], 1.0, *span.confidences[i:]]
                pointed = Span(f"{span.text[:i]}.{span.text[i:]}", span.start, span.end, confidences)
                yield _Ballot(pointed, min(odds, _MOST_ODDS) * _sureness(span), is_read=False)


def _leading(ballots: list[_Ballot], choice: Callable[[_Ballot], Hashable]) -> list[_Ballot]:
    groups: dict[Hashable, list[_Ballot]] = defaultdict(list)
    for ballot in ballots:
        groups[choice(ballot)].append(ballot)
    return max(groups.values(), key=_votes)


def _votes(ballots: list[_Ballot]) -> float:
    return sum(ballot.weight for ballot in ballots)


class Vote:
    """`likelihood` tells, from 0 to 1, how far a text is what may be printed in this place."""

    def __init__(self, readings: list[Span], likelihood: Callable[[str], float], company: Company) -> None:
        read = [_Ballot(span, _sureness(span), is_read=True) for span in readings]
        unpointed = {re.sub(r"(?<=\d)[.,](?=\d)", "", f) for b in read for f in b.figures if not f.isdigit()}
        self._ballots = []
        for ballot in (*read, *(nearly for span in readings for nearly in _nearly_read(span, company))):
            lacks_point = any(figure.isdigit() and figure in unpointed for figure in ballot.figures)
            weight = ballot.weight * likelihood(ballot.span.text) * (_DROPPED_POINT if lacks_point else 1)
            self._ballots.append(ballot._replace(weight=weight))
        # The figures are chosen first, so that doubt about the letters beside them does not split their vote.
        self._backers = _leading(self._ballots, lambda ballot: ballot.figures)
        alike = [ballot.span for ballot in _leading(self._backers, lambda ballot: ballot.span.text)]
        self.winner = replace(alike[0], confidences=np.mean([span.confidences for span in alike], axis=0).tolist())
        self.is_seconded = len(alike) > 1
        self._likelihood = likelihood

    @property
    def is_unanimous(self) -> bool:
        return _votes(self._backers) >= max(_ENOUGH, _UNANIMOUS * _votes(self._ballots))

    def doubts(self, word: Span) -> bool:
        """Of one of the winner's words."""
        figures = set(_figures(word))
        backers = [ballot for ballot in self._ballots if figures <= set(ballot.figures)]
        is_clear = (
            any(b.is_read for b in backers)
            and len(backers) > 1
            and _votes(backers) >= _CLEAR_LEAD * _votes(self._ballots)
        )
        counts = str.isalnum if _WITH_UNIT.fullmatch(word.text) else str.isnumeric
        sureness = max((_sureness(b.span, counts) for b in backers if not is_broken_number(b.span.text)), default=0)
        is_sure = is_clear and sureness >= _LEAST_SURE and self._likelihood(word.text) == 1
        return bool(figures) and not is_sure
