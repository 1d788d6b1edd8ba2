"""An answer: quotations from the print, and the few words that are said around them."""

from collections.abc import Sequence
from dataclasses import dataclass

from livereader.document import UNCLEAR, Piece
from livereader.language.profile import Language
from livereader.language.spoken import DOUBT
from livereader.questions.fields import Field
from livereader.questions.search import IN_PASSING, NEAREST, UNLABELLED

_LEADS = {UNLABELLED: "answer_unlabelled", NEAREST: "answer_nearest"}  # prompts


def quotation(fields: Sequence[Field]) -> str:
    """Each cell comes after its column's heading, but for the one that names the row."""
    text = ""
    for index, field in enumerate(fields):
        names_row = not index and len(fields) > 1 and not field.opens_with_value
        needs_comma = field.piece.heading or (index > 1 and field.piece.is_cell) or (index and fields[index - 1].values)
        text += ", " if text and needs_comma and text[-1] not in ",.:;" else " "
        text += f"{field.piece.heading} " * (not names_row) + field.text
        text = text.strip()
    return " ".join(text.split())


def closed(quote: str) -> str:
    return quote if quote.endswith((".", "!", "?", "…", ":")) else quote.rstrip(",;") + "."


def shortened(quote: str, longest: int) -> str:
    """Never within a value, so it ends after a word in letters."""
    if len(quote) <= longest:
        return quote
    words = quote[:longest].split()[:-1]
    while len(words) > 1 and not words[-1].strip(",;").isalpha():
        words.pop()
    return " ".join(words).rstrip(",;") + "…"


@dataclass(frozen=True)
class Answer:
    quotes: tuple[tuple[int, str], ...]  # each one's page, and its print with the marks for doubted and unclear words
    fields: tuple[Field, ...]  # of the first
    rank: int
    has_more: bool = False
    kind: str = ""  # what the thing is called, where that was asked

    @property
    def place(self) -> Piece:
        return self.fields[0].piece

    @property
    def value(self) -> str:
        """What the first quotation gives after its label's colon, or else its figures, or else all of it."""
        quote = self.quotes[0][1]
        figures = [DOUBT * (DOUBT in field.text) + value.text for field in self.fields for value in field.values]
        return quote.partition(": ")[2] or " ".join(figures) or quote

    @property
    def is_in_passing(self) -> bool:
        """Whether the words asked for only stand in a sentence, rather than as a label."""
        return self.rank == IN_PASSING

    @property
    def is_guess(self) -> bool:
        return self.rank == NEAREST

    def said(self, tongue: Language, page: int) -> str:
        """To someone who is on this page."""
        parts = [tongue.prompt(_LEADS[self.rank])] if self.rank in _LEADS else []
        parts += [tongue.prompt("answer_kind", kind=self.kind)] * bool(self.kind)
        for index, (its_page, quote) in enumerate(self.quotes):
            parts += [tongue.prompt("answer_also")] * bool(index)
            parts += [tongue.prompt("answer_on_page", number=its_page)] * (its_page != page)
            parts.append(closed(quote))
            page = its_page
        return " ".join(parts + [tongue.prompt("answer_goes_on")] * self.has_more)

    def written(self, tongue: Language, page: int) -> str:
        text = self.said(tongue, page).replace(DOUBT, f"[{tongue.prompt('possibly')}] ")
        return text.replace(UNCLEAR, f"[{tongue.prompt('unclear')}]")
