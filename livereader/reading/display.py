"""The sheet being read, for a screen."""

from itertools import groupby
from typing import TypedDict

from livereader.document import UNCLEAR
from livereader.language.profile import Language
from livereader.language.spoken import DOUBT
from livereader.reading.book import PAGE, PARAGRAPH, SENTENCE, Book


class ShownParagraph(TypedDict):
    language: str
    sentences: list[str]


class Shown(TypedDict):
    paragraphs: list[ShownParagraph]
    current: int  # the sentence being heard, counted through them all


def shown(book: Book, index: int, tongue: Language) -> Shown:
    span = book.span(PAGE(book[index])) if book else range(0)
    paragraphs, numbers = list[ShownParagraph](), list[int]()
    for _, paragraph in groupby(book.phrases[span.start : span.stop], PARAGRAPH):
        phrases, sentences = list(paragraph), []
        for number, own in groupby(phrases, SENTENCE):
            text = " ".join(phrase.text for phrase in own).replace(DOUBT, f"[{tongue.prompt('possibly')}] ")
            sentences.append(text.replace(UNCLEAR, f"[{tongue.prompt('unclear')}]"))
            numbers.append(number)
        paragraphs.append({"language": phrases[0].language, "sentences": sentences})
    return {"paragraphs": paragraphs, "current": numbers.index(SENTENCE(book[index])) if book else 0}
