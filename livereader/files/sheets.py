"""Files and folders as a run of pages, loaded one at a time. The content decides the format, not the name."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import BinaryIO, cast

from natsort import natsorted, ns

from livereader.document import Entry, Line, printable
from livereader.errors import InputError, NoTextError, Notice, ReaderError, reason, unexpected
from livereader.files import limits
from livereader.files.decoding import Notify
from livereader.files.flow import Enclosure, pages_of
from livereader.files.formats import document_items
from livereader.files.images import UnknownFormatError, pictures_in
from livereader.files.marked_text import marked_items
from livereader.files.plain import text_pages
from livereader.vision.image.picture import Picture

Content = Picture | tuple[Line, ...]
Undrawn = Callable[[], Picture | InputError]  # it must be called before the next page is asked for
_Found = Undrawn | tuple[Line, ...] | ReaderError | list[Entry]  # entries come before the page that they lead to


@dataclass(frozen=True)
class Sheet:
    name: str  # for messages
    content: Content


@dataclass(frozen=True)
class FilePage:
    """A picture is drawn or decoded only by `sheet`, so passing over a page costs little."""

    number: int
    name: str
    found: Undrawn | tuple[Line, ...]
    entries: Sequence[Entry] = ()

    @property
    def lines(self) -> tuple[Line, ...] | None:
        return self.found if isinstance(self.found, tuple) else None

    def sheet(self) -> Sheet | InputError:
        try:
            content = self.found if isinstance(self.found, tuple) else self.found()
        except Exception as fault:  # one bad page must not end the book
            content = _failure(fault)
        return InputError(f"{self.name}: {content}") if isinstance(content, InputError) else Sheet(self.name, content)


def unopened(name: Path | str, error: OSError) -> InputError:
    return InputError(f"{name}: It cannot be opened: {reason(error)}. Check its name and permissions.")


def _failure(fault: Exception) -> InputError:
    if isinstance(fault, InputError):
        return fault
    return InputError(f"The reader failed on it, with {unexpected(fault)}. Ask the sender for a PDF of it.")


def _enclosed(enclosure: Enclosure, encoding: str, notify: Notify, depth: int, sizes: list[int]) -> Iterator[_Found]:
    """An attachment that cannot be read is named, and what follows it is still read."""
    name = printable(enclosure.name)
    try:
        limits.check_depth(depth, limits.DEEPEST_ENCLOSURE)
        limits.check_count(len(sizes))
        with TemporaryFile(prefix="livereader-") as copy:
            sizes.append(copy.write(enclosure.load()))
            limits.check_size(sum(sizes), limits.LARGEST_UNPACKED)
            file = cast(BinaryIO, getattr(copy, "file", copy))  # Windows wraps it
            for content in _contents(file, encoding, notify, depth, sizes):
                yield type(content)(f"{name}: {content}") if isinstance(content, ReaderError) else content
    except OSError as error:
        yield unopened(name, error)
    except Exception as fault:
        yield InputError(f"{name}: {_failure(fault)}")


def _contents(file: BinaryIO, encoding: str, notify: Notify, depth: int, sizes: list[int]) -> Iterator[_Found]:
    """`depth` counts the files that enclose this one, and `sizes` gathers the bytes of each that was unpacked."""
    file.seek(0)
    head = file.read(1024)
    if not head:
        raise InputError("The file is empty. Copy it again.")

    def unpacked(found: Iterable[_Found | Enclosure]) -> Iterator[_Found]:
        for page in found:
            yield from _enclosed(page, encoding, notify, depth + 1, sizes) if isinstance(page, Enclosure) else [page]

    if (items := document_items(file, encoding, notify)) is not None:
        yield from unpacked(pages_of(items))
    elif head.lstrip().startswith(b"%PDF-") or (b"%PDF-1." in head and b"\0" in head):
        from livereader.files.pdf import attached_items, pdf_pages

        yield from pdf_pages(file)
        yield from unpacked(pages_of(attached_items(file)))
    else:
        try:
            yield from pictures_in(file, notify)
        except UnknownFormatError:
            items = marked_items(file, encoding, notify)
            yield from text_pages(file, encoding, notify) if items is None else unpacked(pages_of(items))


def pages_in(path: Path, name: str, encoding: str) -> Iterator[FilePage | ReaderError]:
    """The file stays open, so it is read to its end though it is moved or deleted meanwhile."""
    count, has_error, notices, entries = 0, False, list[str](), list[Entry]()
    try:
        with path.open("rb") as file:
            for found in _contents(file, encoding, notices.append, 0, []):
                while notices:
                    yield Notice(f"{name}: {notices.pop(0)}")
                if isinstance(found, ReaderError):
                    has_error |= not isinstance(found, Notice)
                    yield type(found)(f"{name}: {found}")
                elif isinstance(found, list):
                    entries = found
                else:
                    count += 1
                    yield FilePage(count, name if count == 1 else f"{name}, page {count}", found, entries)
                    entries = []
        yield from (Notice(f"{name}: {notice}") for notice in notices)
        if not (count or has_error):
            yield NoTextError(f"{name}: No text was found in it.")
    except OSError as error:
        yield unopened(path if path.name == name else name, error)
    except Exception as fault:  # the other files are still worth having
        yield InputError(f"{name}: {_failure(fault)}")


def page_count(path: Path, encoding: str) -> int:
    return sum(isinstance(page, FilePage) for page in pages_in(path, path.name, encoding))


def files_in(paths: Iterable[Path], within: frozenset[Path] = frozenset()) -> Iterator[Path | InputError]:
    for path in paths:
        try:
            inside = [p for p in path.iterdir() if _is_visible(p)] if path.is_dir() else None
            is_special = inside is None and path.exists() and not path.is_file()
        except OSError as error:
            yield unopened(path, error)
            continue
        if is_special:
            yield InputError(f"{path}: It is a device or a pipe. Save its content to a file first.")
        elif inside is None:
            yield path
        elif not inside:
            yield InputError(f"{path}: The folder is empty. Put the pages into it.")
        elif path.resolve() not in within:  # a link may lead back up
            yield from files_in(natsorted(inside, alg=ns.PATH | ns.IGNORECASE), within | {path.resolve()})


def file_pages(paths: Iterable[Path], encoding: str) -> Iterator[FilePage | ReaderError]:
    """A bad file or page is yielded as an error, so that the others are still read."""
    for path in files_in(paths):
        yield from [path] if isinstance(path, InputError) else pages_in(path, path.name, encoding)


def sheets_of(paths: Iterable[Path], encoding: str = "") -> Iterator[Sheet | ReaderError]:
    return (page.sheet() if isinstance(page, FilePage) else page for page in file_pages(paths, encoding))


def _is_visible(path: Path) -> bool:
    return not path.name.startswith(".") and path.name.lower() not in ("thumbs.db", "desktop.ini")
