"""From the matches to what is said."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from livereader.document import UNCLEAR, Piece
from livereader.language.profile import Language
from livereader.language.spoken import DOUBT
from livereader.questions.fields import Fields
from livereader.questions.matching import matches
from livereader.questions.question import queries_of
from livereader.questions.search import IN_PASSING, UNLABELLED, Match, Search
from livereader.questions.vocabulary import vocabulary_of, words_in

_MOST_QUOTES = 3
_BRIEF = 130  # characters, beyond which a third match is not quoted
_LONGEST_QUOTE = 320  # characters


@dataclass(frozen=True)
class Answer:
    quotes: tuple[tuple[int, str], ...]  # each one's page, and its print with the marks for doubted and unclear words
    place: Piece  # where the first stands
    opening: str  # its first field
    rank: int
    has_more: bool

    @property
    def is_in_passing(self) -> bool:
        """Whether the words asked for only stand in a sentence, rather than as a label."""
        return self.rank == IN_PASSING

    def said(self, tongue: Language, page: int) -> str:
        """To someone who is on this page."""
        parts = [tongue.prompt("answer_unlabelled")] * (self.rank == UNLABELLED)
        for index, (its_page, quote) in enumerate(self.quotes):
            parts += [tongue.prompt("answer_also")] * bool(index)
            parts += [tongue.prompt("answer_on_page", number=its_page)] * (its_page != page)
            parts.append(quote if quote.endswith((".", "!", "?", "…")) else quote + ".")
            page = its_page
        return " ".join(parts + [tongue.prompt("answer_goes_on")] * self.has_more)

    def written(self, tongue: Language, page: int) -> str:
        text = self.said(tongue, page).replace(DOUBT, f"[{tongue.prompt('possibly')}] ")
        return text.replace(UNCLEAR, f"[{tongue.prompt('unclear')}]")


def _quote(match: Match) -> str:
    text = ""
    for index, field in enumerate(match.fields):
        names_row = not index and len(match.fields) > 1 and not field.opens_with_value
        needs_comma = index > 1 or field.piece.heading or (index and match.fields[0].values)
        text += ", " if text and needs_comma and text[-1] not in ",.:;" else " "
        text += f"{field.piece.heading} " * (not names_row) + field.text
        text = text.strip()
    return " ".join(text.split())


def _shortened(quote: str) -> str:
    """Never within a value, so it ends after a word in letters."""
    if len(quote) <= _LONGEST_QUOTE:
        return quote
    words = quote[:_LONGEST_QUOTE].split()[:-1]
    while len(words) > 1 and not words[-1].strip(",;").isalpha():
        words.pop()
    return " ".join(words).rstrip(",;") + "…"


def _best(found: list[Match]) -> list[Match]:
    """Those of the best rank, each value once. An exact label leaves no room for longer ones."""
    found = sorted(found, key=lambda match: (match.rank, match.spare_words))
    first, kept = found[0], list[Match]()
    for match in found:
        is_new = all(words_in(match.value) != words_in(o.value) and match.fields != o.fields for o in kept)
        if is_new and match.rank == first.rank and (first.spare_words or not match.spare_words):
            kept.append(match)
    return kept


def answer_to(question: str, pieces: Sequence[Piece], tongue: Language) -> Answer | None:
    """None where the pages do not say."""
    vocabulary = vocabulary_of(tongue.code, *sorted({piece.language for piece in pieces}))
    pages = [Fields(list(page), vocabulary) for _, page in groupby(pieces, lambda piece: piece.page)]
    for query in queries_of(question, vocabulary):
        if found := [match for page in pages for match in matches(Search(page, query, vocabulary))]:
            best = _best(found)
            quotes = [_shortened(_quote(match)) for match in best[:_MOST_QUOTES]]
            quotes = quotes if sum(map(len, quotes)) <= _BRIEF else quotes[:2]
            has_more = len(best) > len(quotes) or best[0].has_more or any(quote.endswith("…") for quote in quotes)
            first = best[0].fields[0]
            placed = tuple((match.fields[0].piece.page, quote) for match, quote in zip(best, quotes, strict=False))
            return Answer(placed, first.piece, first.text, best[0].rank, has_more)
    return None
