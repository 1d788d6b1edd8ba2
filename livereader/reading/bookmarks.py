"""A book's bookmarks, by name. The nameless one has the empty name."""

from collections.abc import Mapping

from livereader import messages as m
from livereader.language.profile import Language
from livereader.reading.book import Book
from livereader.reading.book_names import names_meant
from livereader.reading.moves import Host, Moves

BOOKMARK_COMMANDS = ("bookmark", "to-bookmark", "bookmarks", "unmark")


class Bookmarks:
    def __init__(self, places: Mapping[str, m.Place], book: Book, moves: Moves, host: Host, tongue: Language) -> None:
        self.places = dict(places)
        self._book, self._moves, self._host, self._tongue = book, moves, host, tongue

    def _meant(self, words: str) -> str | None:
        """Without words, the nameless one, or else the only one."""
        if not words:
            return "" if "" in self.places else next(iter(self.places)) if len(self.places) == 1 else None
        named = [name for name in self.places if name]
        return found[0] if len(found := names_meant(words, named, self._tongue)) == 1 else None

    def _tell_names(self, before: str = "") -> None:
        names = [name or self._tongue.prompt("nameless") for name in sorted(self.places, key=self.places.__getitem__)]
        listed = self._tongue.prompt("bookmarks", names="; ".join(names))
        self._host.tell(f"{before} {listed}".strip() if names else self._tongue.prompt("no_bookmark"))

    def obey(self, command: str, words: str) -> list[m.Effect]:
        say, name = self._host.say, self._meant(words)
        if command == "bookmark" and not self._book:
            say("nothing_yet")
        elif command == "bookmark":
            self.places[words] = self._moves.here
            say("bookmarked_as" if words else "bookmarked", name=words)
            return [m.Bookmarked(self._moves.here, words)]
        elif command == "bookmarks" or name is None:
            self._tell_names(self._tongue.prompt("no_such_bookmark", name=words) * bool(words))
        elif command == "unmark":
            del self.places[name]
            say("unmarked", name=name or self._tongue.prompt("nameless"))
            return [m.Bookmarked(None, name)]
        else:
            place = self.places[name]
            self._moves.move(lambda: self._book.at(place), lambda: say("no_bookmark"))
        return []
