"""What a thing is: its kind, known by the words on it, and that kind's main facts as they are printed."""

from collections.abc import Sequence
from math import log2
from statistics import median

from livereader.document import SKIPPED, UNCLEAR, Kind
from livereader.language.profile import Language
from livereader.language.spoken import DOUBT
from livereader.questions.answer import Answer, closed, quotation, shortened
from livereader.questions.by_label import by_label
from livereader.questions.fields import Field, Fields
from livereader.questions.letterhead import senders
from livereader.questions.question import Query
from livereader.questions.search import IN_PASSING, LABELLED
from livereader.questions.vocabulary import KindOfThing, words_in

_LONGEST = 170  # characters of quotations
_LONGEST_TITLE = 70  # characters of one line
_MOST_TITLE_LINES = 6
_FEWEST_CUES = 2
_WORDS_PER_CUE = 100  # a novel has such words too, but fewer
_LARGEST = 1.5  # doublings of the usual letter's size, beyond which print is no more prominent
_PROMINENT = 0.55  # as the third line of a page is, or a line half as large again as the rest
_LETTERHEAD = 4  # fields from the top

Fact = tuple[Field, ...]


def _kind_of(page: Fields) -> KindOfThing | None:
    words, vocabulary = tuple(word for field in page.all for word in field.words), page.vocabulary

    def cues(kind: KindOfThing) -> int:
        return sum(any(vocabulary.places(cue, words)) for cue in kind.cues if words_in(cue)[0] in page.words)

    count, kind = max(((cues(kind), kind) for kind in vocabulary.kinds), key=lambda one: one[0])
    return kind if count >= max(_FEWEST_CUES, min(len(kind.cues) / 4, len(words) / _WORDS_PER_CUE)) else None


def _may_name(field: Field) -> bool:
    is_detail = any(value.classes - {"measure", "number", "count", "code"} for value in field.values)
    has_word = any(len(word) > 2 and word.isalpha() for word in field.words)
    is_read = UNCLEAR not in field.text and 2 * field.text.count(DOUBT) <= len(field.words)
    return (
        has_word
        and is_read
        and not (is_detail or field.is_label or ":" in field.text or field.piece.kind in (*SKIPPED[1:], Kind.CODE))
    )


def prominent(page: Fields) -> list[Field]:
    """The most prominent first: large, a heading, or near the top."""
    usual = median(field.piece.size for field in page.all)

    def prominence(index: int, field: Field) -> float:
        size = min(_LARGEST, log2(field.piece.size / usual)) if usual and field.piece.size else 0
        is_heading, is_sentence = field.piece.kind is Kind.HEADING, field.text.endswith(".")
        return size + 1 / (1 + index / 3) + (is_heading - is_sentence - field.piece.is_cell) / 4

    named = [(prominence(*one), one[1]) for one in enumerate(page.all) if len(one[1].text) <= _LONGEST_TITLE]
    ranked = sorted((one for one in named if _may_name(one[1])), key=lambda one: -one[0])[:_MOST_TITLE_LINES]
    return [field for place, (score, field) in enumerate(ranked) if score >= _PROMINENT or place < 2] or page.all[:1]


def _subject(page: Fields) -> list[Fact]:
    """A letter's heading beside its greeting, or else its first sentence. Without a greeting, the first headings."""
    fields, greetings = page.all, page.vocabulary.greetings
    at = next((index for index, field in enumerate(fields) if not greetings.isdisjoint(field.words[:1])), None)
    headings = [field for field in fields[1:] if field.piece.kind is Kind.HEADING and _may_name(field)]
    if at is None:
        return [(field,) for field in headings[:1]]
    before = [field for field in headings if 1 < fields.index(field) < at]
    after = [field for field in fields[at + 1 : at + 2] if ":" not in field.text]
    return [(field,) for field in (after if set(after) & set(headings) else before[-1:] + after)]


def _facts(name: str, pages: Sequence[Fields]) -> list[Fact]:
    page = pages[0]
    if name == "title":
        return [(field,) for field in prominent(page)]
    if name == "sender":
        top = [field for field in page.all[:_LETTERHEAD] if _may_name(field) and len(field.text) <= _LONGEST_TITLE]
        if names := top[:1] + senders(page)[:1]:
            return [(name,) for name in names]
    topic = page.vocabulary.topics[name]
    answer = by_label([Query(topic, (), topic.values)], pages)
    if answer and (answer.rank < IN_PASSING or name in ("strength", "due_date", "total")):
        return [answer.fields]
    return _subject(page) if name == "subject" else []


def gist_of(pages: Sequence[Fields], tongue: Language) -> Answer:
    """Facts are taken in the kind's order of importance while there is room, and said in the page's order."""
    kind, page = _kind_of(pages[0]), pages[0]
    found = {name: _facts(name, pages) for name in (kind.facts if kind else ("title",))}
    by_turns = sorted(
        ((turn, fact) for facts in found.values() for turn, fact in enumerate(facts)), key=lambda t: t[0] // 2
    )
    kept, said = list[Fact](), ""
    for _, fact in by_turns or [(0, (page.all[0],))]:
        text = closed(quotation(fact))
        if not said or (len(said) + len(text) < _LONGEST and not set(words_in(text)) <= set(words_in(said))):
            kept.append(fact)
            said += text + " "
    order = {field: index for index, field in enumerate(field for one in pages for field in one.all)}
    kept.sort(key=lambda fact: order.get(fact[0], len(order)))
    parts = [
        quotation(fact) if following and following[0].piece.block == fact[-1].piece.block else closed(quotation(fact))
        for fact, following in zip(kept, [*kept[1:], None], strict=True)
    ]
    quote = shortened(" ".join(parts), 2 * _LONGEST)
    called = tongue.questions.get("kinds", {}).get(kind.name, {}).get("called", "") if kind else ""
    return Answer(((kept[0][0].piece.page, quote),), kept[0], LABELLED, kind=called)
