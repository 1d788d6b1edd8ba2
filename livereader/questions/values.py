"""The values in a field, with those that only a question's vocabulary knows: "2 tablets", or "tomorrow"."""

import re
from dataclasses import replace

from livereader.language.profile import Language
from livereader.language.spoken import DOUBT
from livereader.language.values.classes import Value, values_in
from livereader.questions.vocabulary import Vocabulary

_WORD = re.compile(r"(?<!\w)[^\W\d_]+(?!\w)")
_NEXT_WORD = re.compile(r" ?([^\W\d_]+)")


def _with_unit(value: Value, text: str, vocabulary: Vocabulary) -> Value:
    if value.unit in vocabulary.unit_words:
        return replace(value, classes=frozenset({vocabulary.unit_words[value.unit]}))
    word = _NEXT_WORD.match(text, value.end) if "number" in value.classes else None
    if word and (kind := vocabulary.unit_words.get(word[1].casefold().removesuffix("s"))):
        return Value(text[value.start : word.end()], value.start, word.end(), frozenset({kind}))
    return value


def askable_values(text: str, tongue: Language, vocabulary: Vocabulary) -> list[Value]:
    text = text.replace(DOUBT, " ")
    figures = values_in(text, tongue)
    found = [_with_unit(value, text, vocabulary) for value in figures]
    for word in _WORD.finditer(text):
        kind = vocabulary.value_words.get(word[0].casefold())
        if kind and not any(value.start <= word.start() < value.end for value in figures):
            value = _with_unit(Value(word[0], *word.span(), frozenset({kind})), text, vocabulary)
            found += [value] * ("number" not in value.classes)  # "two" counts only in "two tablets"
    return sorted(found, key=lambda value: value.start)
