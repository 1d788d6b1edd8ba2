"""Commands about the book's chapters: going to one, listing them, and telling where one is and how much is left."""

from collections.abc import Sequence
from statistics import mean

from livereader import messages as m
from livereader.document import Entry
from livereader.language.commands import contains_words, searchable
from livereader.language.contents import chapter_meant, chapters_among
from livereader.language.profile import Language
from livereader.reading import searches
from livereader.reading.answers import duration, whereabouts
from livereader.reading.book import PAGE, PARAGRAPH, Book, Goal
from livereader.reading.moves import Host, Moves
from livereader.reading.narrator import Narrator

CHAPTER_COMMANDS = ("to-chapter", "next-chapter", "previous-chapter", "contents", "time-left", "where")
_PAUSES = 1.08  # the time that speech takes, against that of its words alone


class Chapters:
    """From the files' outline, or else from the headings that have been read."""

    def __init__(self, book: Book, narrator: Narrator, moves: Moves, host: Host, tongue: Language) -> None:
        self._book, self._narrator, self._moves, self._host, self._tongue = book, narrator, moves, host, tongue
        self.outline: Sequence[Entry] | None = None  # until it has been looked for

    def _all(self) -> Sequence[Entry]:
        book = self._book
        if self.outline:
            return self.outline
        starts = searches.headings(book)(range(len(book)))
        return chapters_among([Entry(book.text(PARAGRAPH, i), page=PAGE(book[i])) for i in starts], self._tongue)

    def _start(self, chapter: Entry) -> Goal:
        """Where its page shows its first words or its title, or else that page's top."""
        book, wanted = self._book, searchable(chapter.opening or chapter.title)
        headings = searches.headings(book)(span := book.span(chapter.page))
        for index in book.starts(PARAGRAPH, span):
            text = searchable(book.text(PARAGRAPH, index))
            is_alike = index in headings and text and (contains_words(text, wanted) or contains_words(wanted, text))
            if f"{text} ".startswith(f"{wanted} ") or (is_alike and not chapter.opening):
                return index
        return book.missing(chapter.page, chapter.page + 1) or book.from_page(chapter.page)

    def _begun(self, chapters: Sequence[Entry]) -> int:
        """How many begin at or before the phrase being heard."""
        page, here = self._moves.here.page, self._narrator.current
        starts = [self._start(chapter) for chapter in chapters if chapter.page == page]
        return sum(one.page < page for one in chapters) + sum(isinstance(at, int) and at <= here for at in starts)

    def obey(self, name: str, argument: str, title: str) -> None:
        if not self._book and name in ("where", "time-left"):
            self._host.say("nothing_yet")
        elif name == "where":
            chapters, book = self._all(), self._book
            names = [title, *(chapter.title for chapter in chapters[: self._begun(chapters)][-1:])]
            self._host.tell(whereabouts(book, self._narrator.current, [*dict.fromkeys(names)], self._tongue))
        elif name == "time-left":
            self._tell_time_left()
        elif name == "contents":
            self._tell_contents()
        else:
            self._go(name, argument)

    def _go(self, name: str, argument: str) -> None:
        pages_seen, chapter = -1, None

        def find() -> Goal:
            """Without an outline, the chapter may be on a page that is still to come."""
            nonlocal pages_seen, chapter
            if not chapter and pages_seen != len(self._book.numbers):
                pages_seen, chapters = len(self._book.numbers), self._all()
                place = self._begun(chapters) - 2 * (name == "previous-chapter")
                beside = chapters[place] if 0 <= place < len(chapters) else None
                chapter = chapter_meant(argument, chapters, self._tongue) if name == "to-chapter" else beside
            if chapter:
                return self._start(chapter)
            if self.outline:
                return None
            here = self._moves.here.page
            return self._book.missing(
                here if name == "next-chapter" else 1, here if name == "previous-chapter" else None
            )

        prompt = {"to-chapter": "no_such_chapter", "next-chapter": "last_chapter"}.get(name, "first_chapter")
        self._moves.move(find, lambda: self._host.say(prompt if self._all() else "no_chapters", name=argument), True)

    def _tell_contents(self) -> None:
        chapters, prompt = self._all(), self._tongue.prompt
        said = [prompt("chapter_count", count=len(chapters)) if chapters else prompt("no_chapters")]
        said += [prompt("only_so_far")] * bool(not self.outline and self._book.missing(1))
        self._host.tell(" ".join([*said, *(chapter.title.rstrip(".") + "." for chapter in chapters)]))

    def _words_until(self, end: Entry | None) -> float:
        """A page that has not been read counts as an average one."""
        book, here = self._book, self._narrator.current
        stop = self._start(end) if end else len(book)
        last = end.page - 1 if end else book.last_page or max(book.numbers, default=0)
        stop = stop if isinstance(stop, int) else book.span(last).stop
        sizes = [_words(book.phrases[span.start : span.stop]) for span in map(book.span, book.numbers)]
        unread = sum(page not in book.numbers for page in range(PAGE(book[here]) + 1, last + 1))
        return _words(book.phrases[here:stop]) + unread * mean(sizes or [_words(book.phrases)])

    def _tell_time_left(self) -> None:
        chapters, tongue = self._all(), self._tongue
        begun = self._begun(chapters)
        ends = {"left_in_chapter": chapters[begun]} if 0 < begun < len(chapters) else {}
        self._host.tell(
            " ".join(
                tongue.prompt(prompt, time=duration(_PAUSES * self._words_until(end) / self._narrator.rate, tongue))
                for prompt, end in (*ends.items(), ("left_in_book", None))
            )
        )


def _words(phrases: Sequence[m.Phrase]) -> int:
    return sum(len(phrase.text.split()) for phrase in phrases)
