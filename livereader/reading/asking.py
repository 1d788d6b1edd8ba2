"""Questions during reading: which print they are about, whether they are meant for us, and where answers stand."""

from collections.abc import Sequence

from livereader.document import NOWHERE, Line, Piece
from livereader.language.commands import searchable
from livereader.language.profile import Language
from livereader.messages import Announcement, Command, Event
from livereader.questions.answer import Answer
from livereader.questions.answering import answer_to
from livereader.questions.pieces import pieces_of
from livereader.questions.question import is_about_print, is_brief
from livereader.reading.book import PAGE, Book

GLANCE = 0  # the page number of the last thing seen at a glance
_NEARBY = 5  # pages on either side, which are searched where the one being read does not say
_ASKED_AGAIN = 15.0  # seconds within which a question that was passed over counts when it is repeated


class Asking:
    def __init__(self, book: Book, tongue: Language) -> None:
        self._book, self._tongue = book, tongue
        self._pages: dict[int, tuple[Piece, ...]] = {}
        self._passed_over = ("", -_ASKED_AGAIN)
        self.last: Answer | None = None

    def add(self, page: int, lines: Sequence[Line]) -> None:
        self._pages[page] = pieces_of(lines, page)

    def is_meant(self, question: Command, page: int, now: float) -> bool:
        """Whether a question that the microphone caught is put to the reader, rather than to someone in the room."""
        words, (last_words, then) = searchable(question.argument), self._passed_over
        self._passed_over = (words, now)
        is_repeated = words == last_words and now - then < _ASKED_AGAIN
        if is_repeated or not is_brief(words):
            return is_repeated
        if is_about_print(words, self._tongue):
            return True
        answer = answer_to(words, self._pages.get(page) or self._pieces_so_far(page), self._tongue)
        return bool(answer and not answer.is_in_passing)

    def _pieces_so_far(self, page: int) -> list[Piece]:
        phrases = [phrase for phrase in self._book.phrases if PAGE(phrase) == page and phrase.printed]
        return [Piece(phrase.text, page, phrase.paragraph, NOWHERE, phrase.language) for phrase in phrases]

    def reply(self, question: str, page: int, is_one_document: bool) -> Announcement:
        """From a camera, the page before may be another thing altogether, so it is never searched."""
        answer = answer_to(question, self._pages.get(page, ()), self._tongue)
        if not answer and is_one_document and page != GLANCE:
            nearby = range(max(1, page - _NEARBY), page + _NEARBY + 1)
            pieces = [piece for other in nearby if other != page for piece in self._pages.get(other, ())]
            answer = answer_to(question, pieces, self._tongue)
        self.last = answer
        if not answer:
            event = Event("answer", {"question": question, "text": ""})
            return Announcement(self._tongue.prompt("no_answer"), self._tongue.code, event)
        event = Event("answer", {"question": question, "text": answer.written(self._tongue, page)})
        return Announcement(answer.said(self._tongue, page), answer.place.language, event)

    def place_of(self, answer: Answer) -> int | None:
        """Phrases do not know their lines, so it is found by its words, and by how far down its page it stands."""
        piece, pieces = answer.place, self._pages[answer.place.page]
        lengths = [len(other.text.split()) for other in pieces]
        above = sum(lengths[: pieces.index(piece)]) + len(piece.text.partition(answer.fields[0].text)[0].split())
        return self._book.nearest(answer.fields[0].text, piece.page, above / sum(lengths))
