"""Where the value of a label is: in the row that the layout made of them, or else right after it."""

from itertools import takewhile

from livereader.document import BLANK, TICKED, UNCLEAR, UNTICKED
from livereader.questions.fields import Field
from livereader.questions.search import MOST_SPARE, Search

_LONGEST_LABEL = 10  # words
_RUN_ON = 8  # fields


def _is_bare_value(search: Search, field: Field) -> bool:
    return field.opens_with_value and search.wanted(field)[:1] == field.values[:1] and len(field.plain_words()) <= 2


def holders_of(search: Search, field: Field) -> list[Field]:
    """The fields that hold the value of a label that stands alone."""
    if field.piece.heading:
        return [other for other in search.fields.block(field) if other is not field and search.wanted(other)]
    if field.piece.is_cell:
        rest = search.fields.rest_of_block(field)
        cells = list(takewhile(lambda cell: cell.opens_with_value or cell.text == UNCLEAR, rest))
        if any(map(search.wanted, cells)):
            return cells
        if (row := search.fields.block(field))[1:] == [field] and _is_bare_value(search, row[0]):
            return row[:1]  # "2 tbsp", and then "olive oil"
    if len(field.plain_words()) > _LONGEST_LABEL or (field.values and search.topic) or field.text.endswith(("!", "?")):
        return []
    if not ((value := search.fields.after(field)) and _is_bare_value(search, value)):
        return []
    further = search.fields.after(value)  # of labels in one stack and values in another, which is whose?
    is_stack = further and _is_bare_value(search, further) and further.values[0].classes == value.values[0].classes
    return [] if is_stack and field in search.fields.labels_before else [value]


def _is_heading(search: Search, field: Field) -> bool:
    return field.piece.is_cell and any(other.piece.heading == field.text for other in search.fields.all)


def text_after(search: Search, field: Field, end: int, spare: int) -> tuple[tuple[Field, ...], bool] | None:
    """For a value in words, whose label must open the field. Also whether it goes on."""
    has_colon, is_alone = field.has_colon_after(end), end == len(field.words)
    if is_alone and not spare and field.text.endswith((BLANK, TICKED, UNTICKED)):
        return (field,), False
    is_known = search.topic or (end > 1 and len(field.words) <= end + MOST_SPARE)
    if spare > has_colon or not (has_colon or is_alone or (is_known and field.text[0].isupper() and not spare)):
        return None
    if search.query.values == ("text",) and not search.topic and spare:
        return None  # "Date of incident" says neither who nor where
    if field.piece.heading and is_alone:
        return None if search.topic else (tuple(search.row(field)), False)
    fields = [field]
    if is_alone:
        is_row = field.piece.is_cell and search.fields.rest_of_block(field)
        value = search.fields.beside(field) or search.fields.after(field)
        is_label = bool(search.topic) or has_colon or is_row
        if not (is_label and value) or value.is_label or ":" in value.text.rstrip("0123456789:"):
            return None
        if _is_heading(search, field) and value.piece.heading != field.text:
            return None
        fields.append(value)
    if not (search.topic and search.topic.runs_on):
        return tuple(fields), False
    last = fields[-1]
    rest = [other for other in search.fields.rest_of_block(last) if not last.piece.is_cell or other.piece is last.piece]
    rest = list(takewhile(lambda other: ":" not in other.text, rest))
    return (*fields, *rest[:_RUN_ON]), len(rest) > _RUN_ON
