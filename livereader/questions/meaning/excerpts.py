"""From the statements' chances to what is quoted, and whether it is offered as sure, as a guess or not at all."""

from dataclasses import replace

import numpy as np

from livereader.document import Kind
from livereader.questions.answer import Answer, closed, shortened
from livereader.questions.meaning.matcher import Weighed
from livereader.questions.meaning.signals import Asked
from livereader.questions.search import IN_PASSING, NEAREST, UNLABELLED
from livereader.questions.statements import Statement

_SURE = 0.75  # chance that an excerpt answers
_WORTH_SAYING = 0.2  # chance
_SECOND = 0.06  # chance from which a guess is followed by another
_OUTWEIGHS = 5  # times likelier than what the question's words found
_BRIEF, _PASSAGE = 205, 410  # characters


def _text(statements: list[Statement]) -> str:
    return " ".join(closed(statement.text) for statement in statements)


def _with_what_it_opens(statements: list[Statement], index: int) -> range:
    """A heading, or "Made by:", is no answer by itself."""
    return range(index, min(len(statements), index + 1 + statements[index].is_heading))


def _section(statements: list[Statement], index: int) -> range:
    """Under one heading. Where there is none, or the section is long, one paragraph or one list."""
    own = statements[index]
    heading = own if own.is_heading else own.heading
    whole = [i for i, other in enumerate(statements) if heading and heading in (other, other.heading)]
    is_title = 2 * len(whole) > len(statements) and len(_text([statements[i] for i in whole])) > _PASSAGE
    if len(whole) > 1 and not is_title and len(_text(statements[whole[0] : index + 1])) <= _PASSAGE:
        return range(whole[0], whole[-1] + 1)

    def belongs(other: Statement) -> bool:
        is_listed = own.piece.kind is other.piece.kind in (Kind.LIST_ITEM, Kind.TABLE_ROW)
        return other.piece.page == own.piece.page and (is_listed or other.piece.block == own.piece.block)

    start, end = index, _with_what_it_opens(statements, index).stop
    while start and belongs(statements[start - 1]) and len(_text(statements[start - 1 : end])) <= _PASSAGE:
        start -= 1
    while end < len(statements) and belongs(statements[end]):
        end += 1
    return range(start, end)


def _fitting(statements: list[Statement], span: range) -> range:
    while len(span) > 1 and len(_text(statements[span.start : span.stop])) > _PASSAGE:
        span = span[:-1]
    return span


def _agrees(labelled: Answer, weighed: Weighed) -> bool:
    own = [not set(labelled.fields).isdisjoint(statement.fields) for statement in weighed.statements]
    chance, best = weighed.chances[own].sum(), weighed.chances.max(initial=0)
    return bool(chance * (1 if labelled.rank in (IN_PASSING, UNLABELLED) else _OUTWEIGHS) >= best)


def by_meaning(asked: Asked, weighed: Weighed, labelled: Answer | None) -> Answer | None:
    """What the question's words found is kept where the meaning bears it out."""
    statements, chances = weighed
    if labelled and not (labelled.is_in_passing or asked.wants_passage) and _agrees(labelled, weighed):
        return labelled
    likely = [int(index) for index in np.argsort(-chances) if chances[index] >= _SECOND]
    wholes = [(_section if asked.wants_passage else _with_what_it_opens)(statements, index) for index in likely]
    spans = {_fitting(statements, whole): whole for whole in wholes}
    ranked = sorted(spans, key=lambda span: -chances[span].sum())
    if not ranked or (chance := chances[ranked[0]].sum()) < _WORTH_SAYING:
        return replace(labelled, rank=NEAREST) if labelled else None
    room, quotes = _PASSAGE if asked.wants_passage or asked.wants_yes_or_no else _BRIEF, list[tuple[int, str]]()
    for span in [span for span in ranked if span == ranked[0] or not set(span) & set(ranked[0])][
        : 1 + (chance < _SURE)
    ]:
        quote = shortened(_text(statements[span.start : span.stop]), _PASSAGE)
        if (room := room - len(quote)) >= 0 or not quotes:
            quotes.append((statements[span.start].piece.page, quote))
    has_more = spans[ranked[0]] != ranked[0] or quotes[0][1].endswith("…")
    return Answer(
        tuple(quotes), statements[ranked[0].start].fields, IN_PASSING if chance >= _SURE else NEAREST, has_more
    )
