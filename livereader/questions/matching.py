"""The fields of a page that fit a query, each with how closely."""

from collections.abc import Iterator
from itertools import takewhile

from livereader.language.values.classes import Value
from livereader.questions.fields import Field, Label
from livereader.questions.label_values import holders_of, text_after
from livereader.questions.letterhead import senders
from livereader.questions.search import IN_PASSING, MOST_SPARE, SECOND_BEST, UNLABELLED, Match, Search
from livereader.questions.unlabelled import unlabelled

_FARTHEST = 4  # words from a label to its value, without fillers
_GENERAL = ("date", "time", "price")  # topics whose labels also stand within those of others


def _is_rival(search: Search, label: Label, field: Field, value: Value) -> bool:
    """Whether the value is that label's rather than ours: "Total savings", but not "Total including tax"."""
    is_other = label.topic is not search.topic and not label.is_second_best and label.topic.name not in _GENERAL
    if label.topic.name == "total" and any(o.topic is search.topic and o.start == label.end for o in field.labels):
        return False  # "Total minimum due"
    takes_it = value.classes & set(label.topic.values)
    return bool(is_other and takes_it) and search.vocabulary.including.isdisjoint(field.words[: label.start])


def _is_taken(search: Search, field: Field, value: Value, label_start: int, label_end: int, value_start: int) -> bool:
    if not search.topic:
        return False
    is_aside = not search.vocabulary.including.isdisjoint(field.words[max(0, label_start - 2) : label_start])
    is_total = any(label.topic.name == "total" and label.end <= label_start for label in field.labels)
    return (is_aside and is_total) or any(
        _is_rival(search, label, field, value)
        for label in field.labels
        if label.end > label_start - 2
        and field.tokens[label.start].start < value_start
        and (label.start, label.end) != (label_start, label_end)
    )


def _reaches(search: Search, field: Field, label_end: int, value: Value) -> bool:
    """Whether a value is near enough to be the label's. A bare number is a sum of money only right after it."""
    between = search.spare(field.plain_words(label_end, value.start))
    if "money" in search.query.values and "count" in value.classes:
        return not between
    return between <= _FARTHEST or ("duration" in value.classes and len(search.wanted(field)) == 1)


def _labelled(search: Search, field: Field, start: int, end: int, rank: int) -> Match | None:
    first, last = field.tokens[start].start, field.tokens[end - 1].end
    wanted, before = search.wanted(field), field.plain_words(0, first)
    after = next((value for value in wanted if value.start >= last and _reaches(search, field, last, value)), None)
    ahead = next((v for v in wanted[::-1] if v.start < first and len(field.plain_words(v.end, first)) <= 2), None)
    is_last = end == len(field.words) and not search.spare(before)
    if ahead and search.topic and not (search.topic.of_the_thing or field.opens_with_value or is_last):
        ahead = None
    spare = search.spare(before + field.plain_words(last, after.start if after else None))
    if spare and rank == SECOND_BEST and not search.wants_text:
        return None  # "Balance" may be the total, but "Gift card balance" is not
    rank = rank if spare <= MOST_SPARE else IN_PASSING
    if search.wants_text and (text := text_after(search, field, end, spare=search.spare(before))):
        quoted, has_more = text
        found = " ".join(one.text for one in quoted)[last:]
        return Match(quoted, found, rank, search.spare(before), has_more) if search.holds_subject(quoted) else None
    ahead = None if search.query.values == ("code",) else ahead
    counts = ahead and search.query.values == ("count",) and not field.has_colon_after(end)
    after = None if counts else after  # "15 tablets"
    holders = [] if after or counts else holders_of(search, field)
    if after or (ahead and not holders):
        value = after or ahead
        assert value
        fields, rank, limit = [field], rank if after or counts else max(rank, SECOND_BEST), value.start
        if field.piece.heading:
            fields = search.row(field)
        elif field.piece.is_cell and not search.topic:  # an item's price, and then its sum
            fields += takewhile(lambda cell: cell.opens_with_value, search.fields.rest_of_block(field))
    elif holders:
        value = next(value for holder in holders for value in search.wanted(holder))
        fields, limit = sorted([field, *holders], key=search.fields.all.index), len(field.text)
        fields = search.row(field) if holders[0].piece.heading else fields
    else:
        return None
    if _is_taken(search, field, value, start, end, max(limit, last)) or not search.holds_subject(fields):
        return None
    return Match(tuple(fields), value.text, rank, spare)


def _in_column(search: Search, field: Field) -> Match | None:
    """A cell whose label is its column's heading."""
    heading = Field(field.piece.heading, field.piece, search.vocabulary)
    if not heading.text or not (search.wants_text or search.wanted(field)):
        return None
    row, labels = search.fields.block(field), search.labels(heading)
    if not labels or not search.holds_subject(row):
        return None
    column = [other for other in search.fields.all if other.piece.heading == heading.text]
    if len(column) == 1 and search.holds_subject([field]):
        return Match((field,), field.text, max(labels[0][2], SECOND_BEST))
    is_chosen = search.query.subject and not search.holds_subject([heading])
    return Match(tuple(search.row(field)), field.text, SECOND_BEST) if is_chosen else None


def matches(search: Search) -> Iterator[Match]:
    for field in search.fields.all:
        for start, end, rank in search.labels(field):
            if match := _labelled(search, field, start, end, rank):
                yield match
        if match := _in_column(search, field) or unlabelled(search, field):
            yield match
    if search.topic and search.topic.name == "sender" and not search.query.subject:
        yield from (Match((field,), field.text, UNLABELLED) for field in senders(search.fields))
