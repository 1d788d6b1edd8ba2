"""Questions during reading: which print they are about, which one is being worked on, and where its answer stands."""

from collections.abc import Sequence

from livereader.document import NOWHERE, Line, Piece
from livereader.language.commands import has_opening, searchable
from livereader.language.profile import Language
from livereader.messages import Answered, Command, Question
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
        self.waiting: Command | None = None  # for its page to be recognised
        self.awaited: Question | None = None  # whose answer is being worked out
        self.last: Answered | None = None  # that quoted something

    def add(self, page: int, lines: Sequence[Line]) -> None:
        self._pages[page] = pieces_of(lines, page)

    def pieces(self, page: int) -> tuple[Piece, ...]:
        """Of a page that is still being recognised, what has come so far."""
        phrases = (phrase for phrase in self._book.phrases if PAGE(phrase) == page and phrase.printed)
        return self._pages.get(page) or tuple(Piece(p.text, page, p.paragraph, NOWHERE, p.language) for p in phrases)

    def cancel(self) -> None:
        self.waiting = self.awaited = None

    def is_plainly_meant(self, question: Command, now: float) -> bool:
        """Whether a question that the microphone caught is put to the reader, by its words or by being repeated."""
        words, (last_words, then) = searchable(question.argument), self._passed_over
        self._passed_over = (words, now)
        is_plain = is_brief(words) and has_opening(words, self._tongue) and is_about_print(words, self._tongue)
        return is_plain or (words == last_words and now - then < _ASKED_AGAIN)

    def overheard(self, question: Command, page: int) -> list[Question]:
        """It may have been put to someone in the room, so reading goes on while the page is searched."""
        return [Question(question, page, self.pieces(page), is_overheard=True)] * is_brief(question.argument)

    def put(self, page: int, is_one_document: bool) -> Question:
        """The one that waits. From a camera, the page before may be another thing altogether, so it is not searched."""
        others = range(max(1, page - _NEARBY), page + _NEARBY + 1) if is_one_document and page != GLANCE else ()
        nearby = tuple(piece for other in others if other != page for piece in self._pages.get(other, ()))
        self.waiting, self.awaited = None, Question(self.waiting, page, self._pages.get(page, ()), nearby)
        return self.awaited

    def takes(self, answered: Answered) -> bool:
        """False where another command has come since its question."""
        if answered.question is not self.awaited:
            return False
        self.awaited, self.last = None, answered if answered.place else None
        return True

    def place_of(self, answered: Answered) -> int | None:
        """Phrases do not know their lines, so it is found by its words, and by how far down its page it stands."""
        piece = answered.place
        if not piece or piece not in (pieces := self._pages.get(piece.page, ())):
            return None
        lengths = [len(other.text.split()) for other in pieces]
        above = sum(lengths[: pieces.index(piece)]) + len(piece.text.partition(answered.opening)[0].split())
        return self._book.nearest(answered.opening, piece.page, above / sum(lengths))
