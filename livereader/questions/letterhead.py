"""Whom a page is from, where no label says so: the name of a firm, or one over an address, that heads its column."""

import re

from livereader.document import NOWHERE, Box
from livereader.questions.fields import Field, Fields

_STREET = re.compile(r"\W?\d{1,5}[A-Za-z]?,? [A-Z][^\W\d]+ [A-Z]")
_LONGEST_NAME = 7  # words
_ADDRESS_LINES = 3  # above a name, in which "Bill to" may stand


def _is_name(field: Field, fields: Fields) -> bool:
    if field.values or field.labels or field.piece.heading or not 0 < len(field.words) <= _LONGEST_NAME:
        return False
    if not field.vocabulary.companies.isdisjoint(field.words[1:][-2:]):
        return True
    following = fields.after(field)
    return field.text[0].isupper() and bool(following and _STREET.match(following.text))


def _is_addressed(field: Field, fields: Fields) -> bool:
    above = [field]
    for _ in range(_ADDRESS_LINES):
        above += [other for other in fields.all if other not in above and fields.after(other) in above]
    above += [other for other in fields.all if other.is_label and other.piece.is_cell and fields.beside(other) in above]
    return any(label.topic.name in ("recipient", "delivery") for other in above for label in other.labels)


def _is_over(box: Box, other: Box) -> bool:
    return box.top < other.top and box.left < other.right and other.left < box.right


def senders(fields: Fields) -> list[Field]:
    names = [field for field in fields.all if _is_name(field, fields) and not _is_addressed(field, fields)]
    if not names or names[0].piece.box == NOWHERE:
        return names[:1]
    return [name for name in names if not any(_is_over(other.piece.box, name.piece.box) for other in names)]
