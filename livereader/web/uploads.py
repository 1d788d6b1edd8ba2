"""The files that make up a phone's document. They lie in a private temporary folder until the document ends."""

import re
import shutil
import tempfile
from pathlib import Path

from livereader.document import printable
from livereader.errors import InputError, Notice, ReaderError
from livereader.files.sheets import FilePage, page_count, pages_in
from livereader.vision.image.picture import Picture
from livereader.web.guard import RefusalError

MOST_FILES, MOST_BYTES = 50, 200_000_000  # in one document


def _file_name(given: str) -> str:
    """It is only for messages, and for the library if the document is saved."""
    return "file " * (not given[:1].isalnum()) + re.sub(r'[\\/:*?"<>|]', " ", printable(given))[:60].strip(". ")


def _photograph(path: Path) -> Picture | None:
    """Raises where nothing in the file can be read."""
    pages = pages_in(path, path.name, "")
    first = next(page for page in pages if not isinstance(page, Notice))
    sheet = first.sheet() if isinstance(first, FilePage) else first
    if isinstance(sheet, ReaderError):
        raise InputError(str(sheet))
    with path.open("rb") as file:
        is_pdf = b"%PDF" in file.read(1024)
    return sheet.content if isinstance(sheet.content, Picture) and not is_pdf else None


class Uploads:
    """For the disk's thread."""

    def __init__(self) -> None:
        self.paths: list[Path] = []
        self.pages = 0
        self._takes_more = False

    def add(self, name: str, content: bytes, joins: bool) -> tuple[int, Picture | None]:
        """Photographs join those before; anything else begins a new document, unless it `joins`.

        Returns its first page's number, and its picture if it is a photograph.
        """
        path = Path(tempfile.mkdtemp(prefix="livereader-")) / _file_name(name).strip()
        try:
            path.write_bytes(content)
            picture = _photograph(path)
            if not (joins or (picture and self._takes_more)):
                self.clear()
            if len(self.paths) >= MOST_FILES or sum(own.stat().st_size for own in (*self.paths, path)) > MOST_BYTES:
                raise RefusalError(413, "This document is full. Save it, or begin a new one.")
        except BaseException:
            shutil.rmtree(path.parent, ignore_errors=True)
            raise
        first, self._takes_more = self.pages + 1, bool(picture)
        self.paths.append(path)
        self.pages += page_count(path, "") if picture else 0  # nothing follows any other file
        return first, picture

    def close_document(self) -> None:
        self._takes_more = False

    def clear(self) -> None:
        for path in self.paths:
            shutil.rmtree(path.parent, ignore_errors=True)
        self.paths, self.pages, self._takes_more = [], 0, False
