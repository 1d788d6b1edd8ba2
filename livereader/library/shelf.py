"""The stored books, for a reader that is running and may change from one to another."""

from livereader.library.books import Library, StoredBook
from livereader.library.current_book import CurrentBook
from livereader.library.labels import Label


class Shelf:
    """The library is opened only when it is needed, since opening makes one."""

    def __init__(self, is_read_only: bool, stores_new: bool = True) -> None:
        self.is_read_only, self._stores_new = is_read_only, stores_new and not is_read_only
        self._opened: Library | None = None

    @property
    def library(self) -> Library:
        self._opened = self._opened or Library()
        return self._opened

    def books(self) -> list[StoredBook]:
        """The one used last comes first."""
        return self.library.books() if Library.exists() else []

    def labels(self) -> list[Label]:
        return self.library.labels.all() if Library.exists() else []

    def take(self, stored: StoredBook | None) -> CurrentBook | None:
        """Without a stored book, a new one."""
        if not (stored or self._stores_new):
            return None
        return CurrentBook(self.library, stored.name if stored else None, stored, self.is_read_only)

    def close(self) -> None:
        if self._opened:
            self._opened.close()
