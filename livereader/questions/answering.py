"""Which way a question is answered: with the gist, by its words, or by its meaning."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from livereader.document import Piece
from livereader.language.profile import Language
from livereader.questions.answer import Answer
from livereader.questions.by_label import by_label
from livereader.questions.fields import Fields
from livereader.questions.gist import gist_of
from livereader.questions.meaning.excerpts import by_meaning
from livereader.questions.meaning.matcher import Matcher
from livereader.questions.meaning.signals import LIKELY
from livereader.questions.question import asks_identity, is_literal, queries_of
from livereader.questions.search import LABELLED, NEAREST
from livereader.questions.vocabulary import vocabulary_of, words_in

_SURELY_IDENTITY = 0.85  # chance
_FAMILIAR, _USUAL = 0.5, 0.9  # chances that a question is one of those in the phrasebook


def pages_of(pieces: Sequence[Piece], tongue: Language) -> list[Fields]:
    vocabulary = vocabulary_of(tongue.code, *sorted({piece.language for piece in pieces}))
    return [Fields(list(page), vocabulary) for _, page in groupby(pieces, lambda piece: piece.page)]


def answer_to(
    question: str, pieces: Sequence[Piece], tongue: Language, matcher: Matcher | None = None
) -> Answer | None:
    """None where the pages do not say. The matcher is not loaded for a question that its own words settle."""
    if not (pages := pages_of(pieces, tongue)):
        return None
    vocabulary = pages[0].vocabulary
    queries = queries_of(question, vocabulary)
    if asks_identity(question, vocabulary):
        return gist_of(pages, tongue)
    labelled = by_label(queries, pages)
    if labelled and (labelled.rank == LABELLED or not queries[0].subject) and is_literal(question, vocabulary):
        return labelled
    if not (matcher and matcher.understands(tongue, pieces)):
        return labelled
    asked = matcher.asked(question, vocabulary)
    is_from = asked.is_meant("sender") or (queries and queries[0].is_only("sender") and not asked.is_meant("maker"))
    if is_from and not labelled:
        return gist_of(pages, tongue)
    if asked.identity > LIKELY:
        return replace(gist_of(pages, tongue), rank=LABELLED if asked.identity > _SURELY_IDENTITY else NEAREST)
    if asked.is_meant("total") and (total := by_label(queries_of("total", vocabulary), pages)):
        labelled = labelled or total
    return by_meaning(asked, matcher.weighed(asked, pages), labelled)


def is_put_to_reader(question: str, pieces: Sequence[Piece], tongue: Language, matcher: Matcher | None) -> bool:
    """Of one that was overheard: the page answers it, or it is one that people ask of print."""
    if not (pages := pages_of(pieces, tongue)):
        return False
    vocabulary = pages[0].vocabulary
    labelled = by_label(queries_of(question, vocabulary), pages)
    if asks_identity(question, vocabulary) or (labelled and not labelled.is_in_passing):
        return True
    if not (matcher and matcher.understands(tongue, pieces)):
        return False
    known = matcher.asked(question, vocabulary).chance_of(lambda intent: intent.form != "talk")
    answer = answer_to(question, pieces, tongue, matcher) if known > _FAMILIAR else None
    points_at_print = any(any(vocabulary.places(cue, words_in(question))) for cue in vocabulary.cues)
    return bool(answer and not answer.is_guess) or (known > _USUAL and (points_at_print or bool(answer)))
