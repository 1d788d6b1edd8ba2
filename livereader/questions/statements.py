"""A page as statements, each of which makes sense by itself: a sentence, a table's row, or a few lines of a label."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from livereader.document import SKIPPED, Kind, Piece
from livereader.questions.answer import quotation
from livereader.questions.fields import Field, Fields
from livereader.questions.vocabulary import Words

_LONGEST = 150  # characters up to which cells or lines are joined
_LONGEST_HEADING = 8  # words


@dataclass(frozen=True, eq=False)
class Statement:
    fields: tuple[Field, ...]
    heading: "Statement | None"  # under which it stands

    @property
    def piece(self) -> Piece:
        return self.fields[0].piece

    @cached_property
    def text(self) -> str:
        return quotation(self.fields)

    @cached_property
    def words(self) -> Words:
        return tuple(word for field in self.fields for word in field.words)

    @cached_property
    def classes(self) -> frozenset[str]:
        """Of its values."""
        return frozenset(name for field in self.fields for value in field.values for name in value.classes)

    @property
    def is_heading(self) -> bool:
        is_marked = self.text.endswith(":") or (self.piece.kind is Kind.HEADING and ":" not in self.text)
        return is_marked and len(self.words) <= _LONGEST_HEADING

    @property
    def is_sentence(self) -> bool:
        return self.text.endswith((".", "!", "?"))


def _goes_on(run: list[Field], field: Field) -> bool:
    last = run[-1]
    if last.piece.block != field.piece.block or sum(len(one.text) for one in (*run, field)) > _LONGEST:
        return False
    if field.piece.is_cell:
        return True
    is_new = field.piece is last.piece or ":" in field.text or (field.values and any(one.values for one in run))
    return not (is_new or last.text.endswith((".", "!", "?")))


def _runs(fields: Fields) -> Iterator[list[Field]]:
    run: list[Field] = []
    for field in fields.all:
        if run and not _goes_on(run, field):
            yield run
            run = []
        run.append(field)
    yield from filter(None, [run])


def statements_of(fields: Fields) -> list[Statement]:
    statements: list[Statement] = []
    heading = None
    for run in _runs(fields):
        if any(field.words for field in run) and run[0].piece.kind not in SKIPPED[1:]:
            statement = Statement(tuple(run), None)
            heading = statement if statement.is_heading else heading
            statements.append(statement if statement.is_heading else Statement(tuple(run), heading))
    return statements
