"""Entering files in a book before any page is read: each once, in its place, and as it now is."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from livereader.errors import Notice, ReaderError
from livereader.files import limits
from livereader.files.sheets import FilePage, files_in, page_count, pages_in, unopened
from livereader.filing.matching import Match, matches
from livereader.filing.moved_places import OldPlace
from livereader.filing.older_pages import Claim, OlderPages
from livereader.library.books import Library, Part
from livereader.library.copies import Original, StoredFile, shred
from livereader.library.current_book import CurrentBook
from livereader.library.database import StorageError
from livereader.messages import Place

_MOST_NAMED = 3  # files in notices of one kind
_CHANGED = "It has changed, so its new pages replace the old ones."
_MOVED = "It is already in this book."
_NAMESAKE = "This book holds another file of this name. Both are kept."
_INSERTED = "It is new, and has been put among the stored pages."
_OLDER = "Some pages that were stored before may be from it. They are kept, so some may come twice."
_UNREADABLE = "It has changed, and has no page that can be read. The old pages are kept."
_NO_COPY = "The library has no copy of it, so do not delete it."
_NOT_REPLACED = "It has changed, and its new pages are read after the old ones."
_SENTENCE_GONE = {
    "place": "Your place was in what has changed, and is now at the top of a page nearby.",
    "bookmark": "The bookmark was in what has changed, and is now at the top of a page nearby.",
}


@dataclass
class Intake:
    is_new: bool  # the book
    notices: list[str] = field(default_factory=list)
    errors: list[ReaderError] = field(default_factory=list)
    files: list[StoredFile] = field(default_factory=list)  # to be copied, where they have not been
    unstored: list[Path] = field(default_factory=list)  # since the library cannot be written


@dataclass
class _Entry:
    """What is to be done with one file. Working it out may be slow, so the library is not locked meanwhile."""

    original: Original
    encoding: str
    match: Match | None
    claim: Claim = field(default_factory=Claim)
    pages: int = 0  # to be listed at once, since places behind them are found by counting
    marks: dict[str, Place] = field(default_factory=dict)  # by the numbers of pages in the file
    notices: list[str] = field(default_factory=list)

    @property
    def has_standing(self) -> bool:
        return bool(self.match or self.claim.pages)

    @property
    def is_held(self) -> bool:
        """Whether the book has all of it already, as it now is."""
        return not self.match.has_changed if self.match else 0 < len(self.claim.pages) == self.pages


def _refusal(path: Path, encoding: str) -> ReaderError | None:
    found = next((page for page in pages_in(path, path.name, encoding) if not isinstance(page, Notice)), None)
    return None if isinstance(found, FilePage) else found


def _originals(paths: Iterable[Path], encoding: str, errors: list[ReaderError]) -> list[Original]:
    originals: dict[Path, Original] = {}
    for path in files_in(paths):
        if isinstance(path, ReaderError):
            errors.append(path)
            continue
        try:
            original = Original.at(path.parent.resolve() / path.name)
        except OSError as error:
            errors.append(unopened(path, error))
            continue
        # A film among the photographs must not be copied only to be refused.
        if original.size > limits.LARGEST_FILE and (refusal := _refusal(path, encoding)):
            errors.append(refusal)
        else:
            originals[original.path] = original
    return list(originals.values())


def _plan_change(library: Library, entry: _Entry, old: Part) -> None:
    assert old.file
    file, path = old.file, entry.original.path
    entry.pages = page_count(path, entry.encoding)
    entry.notices.append(_CHANGED if entry.pages else _UNREADABLE)
    in_file = {page.number: number for number, page in old.pages.items()}
    for mark, at in library.marks(file.book).items():
        if entry.pages and (number := in_file.get(at.page)):
            pages = len(old.pages) if file.is_whole or not file.readable else page_count(file.readable, file.encoding)
            lines = library.lines(file.book, at.page) or ()
            before = OldPlace(Place(number, at.word), old.pages[number].fingerprint, lines, max(number, pages))
            found = Place(1, 0) if before.is_at_end else before.found_in(path, entry.encoding, entry.pages)
            entry.marks[mark] = found or before.nearby(entry.pages)
            entry.notices += [] if found else [_SENTENCE_GONE[mark.partition(" ")[0]]]


def _plan(library: Library, parts: list[Part], originals: list[Original], encoding: str) -> list[_Entry]:
    stored = {part.file: part for part in parts if part.file}
    found, older = matches(originals, list(stored)), OlderPages(parts)
    other_names = {file.name for file in stored.keys() - {match.file for match in found.values()}}
    entries = []
    for original in originals:
        match = found.get(original)
        entries.append(entry := _Entry(original, encoding or (match.file.encoding if match else ""), match))
        if not match:
            entry.claim = older.claim(original.path, encoding)
            entry.notices += [_OLDER] * entry.claim.may_leave_some
        elif match.has_changed:
            _plan_change(library, entry, stored[match.file])
        if not match or match.file.original.path != original.path:
            entry.notices += [_MOVED] * bool(match) + [_NAMESAKE] * (original.path.name in other_names)
    last_placed = max((index for index, entry in enumerate(entries) if entry.has_standing), default=-1)
    for entry in entries[: last_placed + 1]:
        if not entry.match:
            entry.pages = page_count(entry.original.path, encoding)
            entry.notices += [_INSERTED] * bool(entry.pages and not entry.claim.pages)
    return entries


def _enter(library: Library, book: int, entry: _Entry, following: StoredFile | None) -> StoredFile:
    files, old = library.files, entry.match.file if entry.match else None
    if entry.match and old and not entry.match.has_changed:
        files.update(file := replace(old, original=entry.original, encoding=entry.encoding))
        return file
    if old and not entry.pages:
        return old
    if entry.claim.pages:
        standing = files.standing_at(book, min(number for number, _ in entry.claim.pages.values()))
    else:
        standing = files.standing(neighbour) if (neighbour := old or following) else files.standing_at(book, None)
    file = files.add(book, entry.original, entry.encoding, standing)
    files.adopt(file, entry.claim.pages)
    numbers = [files.page(book, file.id, number) for number in range(1, entry.pages + 1)]
    for mark, place in entry.marks.items():
        library.set_mark(book, mark, Place(numbers[place.page - 1], place.word))
    if old:
        files.remove(old)
    return file


def _enter_all(library: Library, book: int, entries: list[_Entry]) -> list[StoredFile]:
    """A new file goes before the next one given that the book already holds, as in its folder."""
    placed = {index: _enter(library, book, entry, None) for index, entry in enumerate(entries) if entry.has_standing}
    return [
        placed.get(index) or _enter(library, book, entry, next((placed[i] for i in placed if i > index), None))
        for index, entry in enumerate(entries)
    ]


def _shortened(alike: list[str]) -> list[str]:
    return alike if len(alike) <= _MOST_NAMED else [f"{alike[0]} The same holds for {len(alike) - 1} more files."]


def _notices(entries: list[_Entry]) -> list[str]:
    told = []
    for notice in dict.fromkeys(notice for entry in entries for notice in entry.notices):
        told += _shortened([f"{entry.original.path.name}: {notice}" for entry in entries if notice in entry.notices])
    return told


def _parts(library: Library, name: str) -> list[Part]:
    return library.parts(stored.id) if (stored := library.find(name)) else []


def take_in(library: Library, name: str, paths: Iterable[Path], encoding: str) -> Intake:
    intake = Intake(not library.find(name))
    originals = _originals(paths, encoding, intake.errors)
    while originals and not intake.files:
        parts = _parts(library, name)
        entries = _plan(library, parts, originals, encoding)
        try:
            with library.transaction():
                is_current = [part.file for part in _parts(library, name)] == [part.file for part in parts]
                files = _enter_all(library, library.use(None, name), entries) if is_current else []
        except StorageError:  # the cause is told when the first page or place cannot be stored
            unstored = [entry for entry in entries if not entry.is_held]
            for entry in unstored:
                entry.notices = [_NO_COPY] + [_NOT_REPLACED] * bool(entry.match)
            intake.unstored, intake.notices = [entry.original.path for entry in unstored], _notices(unstored)
            return intake
        intake.files, intake.notices = files, _notices(entries)
        for entry, file in zip(entries, files, strict=False):
            if entry.match and entry.match.file.id != file.id:
                with suppress(StorageError):  # it still goes with its book
                    shred(entry.match.file.copy)
    return intake


def make_copies(book: CurrentBook, files: list[StoredFile]) -> str:
    """On a thread of its own, while the book is read. Returns what went wrong, if anything did."""
    troubles = []
    for file in files:
        try:
            if file.id not in book.discarded:
                file.make_copy()
            if file.id in book.discarded:
                shred(file.copy)
        except StorageError as error:
            if file.id not in book.discarded and not file.copy.exists():
                troubles.append(f"{file.name}: {_NO_COPY} {error}")
    return " ".join(_shortened(troubles))
