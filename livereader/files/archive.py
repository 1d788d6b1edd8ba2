"""The zip files of XML that e-books and office files are, read within limits. Nothing is unpacked to disk."""

import posixpath
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import BinaryIO
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from livereader.errors import InputError
from livereader.files import limits
from livereader.files.flow import Enclosure, Fault, Item, until_fault

_CHUNK = 1 << 16  # bytes parsed at once
_MARKUP = (".xml", ".rels", ".opf", ".html", ".xhtml", ".htm")


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, LookupError, ValueError, RuntimeError) as error:
        raise InputError(limits.DAMAGED) from error


def resolved(base: str, link: str) -> str:
    """The name of the part that a link in the part `base` leads to."""
    return posixpath.normpath(posixpath.join("/", posixpath.dirname(base), unquote(link.partition("#")[0]))).lstrip("/")


def attribute(element: Element | None, path: str, name: str = "val") -> str | None:
    found = None if element is None else element.find(path)
    return None if found is None else found.get(name)


class _Tree:
    """Names lose their namespaces, which differ between versions of a format. The children of `within` are given.

    What is nested too deeply is passed over, and a fault follows the child that held it.
    """

    def __init__(self, within: tuple[str, ...]) -> None:
        self._builder, self._within = TreeBuilder(), within
        self.root = Element("")
        self._done: list[Element | Fault] = []
        self._open: list[Element] = []
        self._excess = 0  # levels that are open beyond the limit
        self._has_passed_over = False
        self._parser = expat.ParserCreate(namespace_separator=" ")
        self._parser.buffer_text = True
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.CharacterDataHandler, self._parser.EntityDeclHandler = self._data, self._refuse

    def parse(self, chunks: Iterator[bytes]) -> Iterator[Element | Fault]:
        """At damage, whatever is open is closed and given before the error is raised."""
        try:
            with _unpacking():
                for chunk in chunks:
                    self._parser.Parse(chunk if self._open else chunk.lstrip())
                    yield from self._taken()
                self._parser.Parse(b"", True)
        except InputError:
            self._parser.buffer_text = False  # which hands over the text that it held
            self._excess = 0
            while self._open:
                self._end("")
            yield from self._taken()
            raise
        yield from self._taken()

    def _taken(self) -> list[Element | Fault]:
        done, self._done = self._done, []
        return done

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) >= limits.DEEPEST:
            self._excess, self._has_passed_over = self._excess + 1, True
            return
        # Of two with one name, such as a slide's id and that of its link, the one with a namespace stays.
        plain = {name.rpartition(" ")[2]: attributes[name] for name in sorted(attributes, key=len)}
        self._open.append(self._builder.start(tag.rpartition(" ")[2], plain))
        self.root = self._open[0]

    def _data(self, text: str) -> None:
        if not self._excess:
            self._builder.data(text)

    def _end(self, _: str) -> None:
        if self._excess:
            self._excess -= 1
            return
        element = self._builder.end(self._open.pop().tag)
        if is_given := 0 < len(self._open) <= 3 and self._open[-1].tag in self._within:
            self._open[-1].remove(element)
            self._done.append(element)
        if self._has_passed_over and (is_given or not self._open):
            self._done.append(Fault(limits.too_deep()))
            self._has_passed_over = False

    def _refuse(self, *_: object) -> None:
        raise InputError("It defines XML entities, which can grow without limit. Ask the sender for a PDF of it.")


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name.replace("\\", "/")).lower()


def _name_of(part: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 without setting the flag that says so."""
    with suppress(UnicodeError):
        return part.filename if part.flag_bits & 0x800 else part.filename.encode("cp437").decode()
    return part.filename


class Archive:
    def __init__(self, file: BinaryIO) -> None:
        with _unpacking():
            self._zip = zipfile.ZipFile(file)
        self.faults: list[Fault] = []  # that have yet to be told
        parts = self._zip.infolist()
        self._parts = {_key(_name_of(part)): part for part in parts}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    @property
    def names(self) -> list[str]:
        return sorted(self._parts)

    def head(self, name: str) -> bytes:
        return next(self._chunks(name), b"")

    def check_sizes(self) -> None:
        """By the stated sizes, beyond which no part is unpacked."""
        limits.check_count(len(self._parts))
        limits.check_size(sum(part.file_size for part in self._parts.values()), limits.LARGEST_UNPACKED)
        for name, part in self._parts.items():
            if name.endswith(_MARKUP):
                limits.check_size(part.file_size, limits.LARGEST_PART)

    def _chunks(self, name: str) -> Iterator[bytes]:
        with _unpacking():
            part = self._parts[_key(name)]
            limits.check_size(part.file_size, limits.LARGEST_PART)
            if part.flag_bits & 1:
                raise InputError(limits.LOCKED)
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without bound
                raise InputError(limits.DAMAGED)
            with self._zip.open(part) as file:
                while chunk := file.read(_CHUNK):
                    yield chunk

    def read(self, name: str) -> bytes:
        return b"".join(self._chunks(name))

    def enclosure(self, name: str) -> Enclosure | None:
        return Enclosure(posixpath.basename(name), lambda: self.read(name)) if name in self else None

    def tree(self, name: str) -> Element:
        """As much of it as is undamaged. Empty where there is no such part."""
        tree = _Tree(())
        try:
            if name in self:
                self.faults += [fault for fault in tree.parse(self._chunks(name)) if isinstance(fault, Fault)]
        except InputError as error:
            self.faults.append(Fault(limits.PART_LOST if str(error) == limits.DAMAGED else str(error)))
        return tree.root

    def stream(self, name: str, *within: str) -> Iterator[Element]:
        """The children of the named elements near the root, each as soon as it has been parsed."""
        for found in _Tree(within).parse(self._chunks(name)):
            if isinstance(found, Fault):
                self.faults.append(found)
            else:
                yield found

    def with_faults(self, items: Iterator[Item]) -> Iterator[Item]:
        """The document's items, and between them the faults that were met in parsing it."""
        for item in chain(until_fault(items), [None]):
            faults, self.faults = self.faults, []
            yield from faults
            yield from [item] if item else ()
