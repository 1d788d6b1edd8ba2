"""What was last picked out for the listener, be it a word, a cell or an answer, to be heard again or spelled."""

from livereader import messages as m
from livereader.language.profile import Language, language
from livereader.language.spoken import spelled
from livereader.reading.book import SENTENCE, Book
from livereader.reading.moves import Host, Moves
from livereader.reading.narrator import Narrator
from livereader.reading.review import WORD_COMMANDS, Spot, cell_step, word_step


class Studying:
    def __init__(self, book: Book, narrator: Narrator, moves: Moves, host: Host, tongue: Language) -> None:
        self._book, self._narrator, self._moves, self._host, self._tongue = book, narrator, moves, host, tongue
        self._picked: tuple[m.Announcement, str] | None = None  # as it was said, and the part of it to spell
        self._sentence: int | None = None  # that was being heard then
        self._spot: Spot | None = None
        self._spelled = ""

    @property
    def _current_sentence(self) -> int | None:
        return SENTENCE(self._book[self._narrator.current]) if self._book else None

    @property
    def picked(self) -> tuple[m.Announcement, str] | None:
        """Until reading has reached another sentence."""
        return self._picked if self._sentence == self._current_sentence else None

    @property
    def spot(self) -> Spot | None:
        return self._spot._replace(phrase=self._narrator.current) if self._spot and self.picked else None

    def pick(self, said: m.Announcement, item: str) -> None:
        self._picked, self._sentence, self._spot, self._spelled = (said, item), self._current_sentence, None, ""
        self._narrator.announce(said, self._host.now)

    def forget(self) -> None:
        self._picked, self._spelled = None, ""

    def review(self, name: str) -> None:
        """Reading waits at the word's phrase or the cell's row."""
        book, narrator = self._book, self._narrator
        if name in WORD_COMMANDS:
            step = word_step(name, book, narrator.current, self.spot)
        else:
            step = cell_step(name, book, narrator.current, self.spot, self._tongue)
        if isinstance(step, str):
            self._host.say(step)
            return
        self._moves.go(step.spot.phrase)
        narrator.paused, phrase = True, book[step.spot.phrase]
        code = phrase.row.language if phrase.row and step.spot.is_cell else phrase.language
        self.pick(m.Announcement(step.said, code), step.item)
        self._spot = step.spot

    def spell(self, text: str, code: str) -> None:
        """Asked twice running, with the phonetic alphabet."""
        tongue, is_again = language(code), text == self._spelled
        self._spelled = "" if is_again else text
        self._host.tell(" ".join(spelled(text, tongue, is_again)) or self._tongue.prompt("blank"), code)
