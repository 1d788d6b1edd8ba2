"""Commands about the stored book: saving what was read, and repairing a book that was taken with the camera."""

from collections.abc import Mapping
from dataclasses import replace

from livereader import messages as m
from livereader.document import Line
from livereader.reading.asking import GLANCE
from livereader.reading.book import Book, Missing
from livereader.reading.moves import Host, Moves
from livereader.settings import Mode

REPAIRS = ("delete-page", "retake-page", "insert-page")


class Keeping:
    def __init__(self, book: Book, moves: Moves, host: Host, effects: list[m.Effect]) -> None:
        self._book, self._moves, self._host, self._effects = book, moves, host, effects
        self._repair: m.BookRequest | None = None  # that waits for its new page
        self.glanced: tuple[Line, ...] = ()

    @property
    def is_repairing(self) -> bool:
        return bool(self._repair)

    def save(self, name: str, page: int, mode: Mode | None, bookmarks: Mapping[str, m.Place]) -> None:
        """Where each sheet replaces the last, they need not belong together, so only this one is saved."""
        sheet = page if mode and (mode.replaces or page == GLANCE) else None
        lines = self.glanced * (page == GLANCE)
        self._effects.append(m.BookRequest("save", name, self._moves.here, sheet, lines, dict(bookmarks)))

    def repair(self, name: str) -> None:
        """Of the page being read. A new page is taken as any other, and then put in its place."""
        request = m.BookRequest(name, place=m.Place(self._moves.here.page, 0))
        if name == "delete-page":
            self._effects.append(request)
            return
        self._repair = request
        self._moves.hold_for(lambda: Missing(0))
        self._host.say("show_new_page" if name == "insert-page" else "show_page_again")
        self._effects.append(m.Aim("new"))

    def page_taken(self, page: int) -> None:
        if self._repair and self._repair.sheet is None:
            self._repair = replace(self._repair, sheet=page)

    def page_done(self, page: int) -> None:
        if (repair := self._repair) and repair.sheet == page:
            self._effects.append(repair)
            self._repair = None
            self._moves.hold_for(lambda: self._book.from_page(page))

    def cancel(self) -> bool:
        """A repair whose page has not been taken. Returns whether there was one."""
        is_open = bool(self._repair and self._repair.sheet is None)
        if is_open:
            self._repair = None
            self._moves.give_up()
        return is_open
