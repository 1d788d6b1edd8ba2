"""The answer that a question's own words find: a label with its value, or a value that needs none."""

from collections.abc import Iterable, Sequence

from livereader.document import Kind
from livereader.language.spoken import DOUBT
from livereader.questions.answer import Answer, quotation, shortened
from livereader.questions.fields import Fields
from livereader.questions.matching import matches
from livereader.questions.question import Query
from livereader.questions.search import UNLABELLED, Match, Search
from livereader.questions.sums import checked_totals
from livereader.questions.vocabulary import words_in

_MOST_QUOTES = 3
_BRIEF = 130  # characters, beyond which a third match is not quoted
_LONGEST_QUOTE = 320  # characters


def _best(found: list[Match]) -> list[Match]:
    """Those of the best rank, each value once. An exact label leaves no room for longer ones.

    A barcode outranks print.
    """
    coded = [match for match in found if match.fields[0].piece.kind is Kind.CODE and match.rank < UNLABELLED]
    found = sorted(coded or found, key=lambda match: (match.rank, match.spare_words))
    first, kept = found[0], list[Match]()
    for match in found:
        is_new = all(words_in(match.value) != words_in(o.value) and match.fields != o.fields for o in kept)
        if is_new and match.rank == first.rank and (first.spare_words or not match.spare_words):
            kept.append(match)
    return kept


def _quote(match: Match) -> str:
    text = quotation(match.fields)
    if match.is_doubted and DOUBT not in text:
        start = text.rfind(" ", 0, max(0, text.rfind(match.value))) + 1
        text = text[:start] + DOUBT + text[start:]
    return shortened(text, _LONGEST_QUOTE)


def matches_on(query: Query, page: Fields) -> list[Match]:
    found = [*matches(Search(page, query, page.vocabulary))]
    has_code = any(match.fields[0].piece.kind is Kind.CODE for match in found)
    return checked_totals(page, found) if query.is_only("total") and not has_code else found


def by_label(queries: Iterable[Query], pages: Sequence[Fields]) -> Answer | None:
    for query in queries:
        if found := [match for page in pages for match in matches_on(query, page)]:
            best = _best(found)
            quotes = [_quote(match) for match in best[:_MOST_QUOTES]]
            quotes = quotes if sum(map(len, quotes)) <= _BRIEF else quotes[:2]
            has_more = len(best) > len(quotes) or best[0].has_more or any(quote.endswith("…") for quote in quotes)
            placed = tuple((match.fields[0].piece.page, quote) for match, quote in zip(best, quotes, strict=False))
            return Answer(placed, best[0].fields, best[0].rank, has_more)
    return None
