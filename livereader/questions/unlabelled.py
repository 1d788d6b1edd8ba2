"""Values that no label names, and that may still be what was asked for."""

import re

from livereader.language.spoken import DOUBT
from livereader.language.values.classes import Value
from livereader.questions.fields import Field
from livereader.questions.search import UNLABELLED, Match, Search


def _is_labelled(search: Search, field: Field, value: Value) -> bool:
    """As something else, in the field itself or by a label that stands alone before it."""
    labels = [*field.labels, *search.fields.labels_before.get(field, ())]
    return any(label.topic is not search.topic and value.classes & set(label.topic.values) for label in labels)


def unlabelled(search: Search, field: Field) -> Match | None:
    topic = search.topic
    if not topic or topic.unlabelled < 0 or search.query.subject or field.piece.heading:
        return None
    values = [value for value in search.wanted(field) if topic.values[0] in value.classes]
    is_stamp = field.opens_with_value and [value.classes for value in field.values[:2]] == [{"date"}, {"time"}]
    is_alone = is_stamp or sum(len(word) > 2 for word in field.plain_words()) <= topic.unlabelled
    if not values or not is_alone or _is_labelled(search, field, values[0]):
        return None
    is_named = topic.not_on and re.search(r"[^\W\d]{3}: *$", field.text[: values[0].start].rstrip(DOUBT))
    if is_named or not search.fields.words.isdisjoint(topic.not_on):
        return None
    return Match((field,), values[0].text, UNLABELLED)
