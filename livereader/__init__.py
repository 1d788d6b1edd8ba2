"""An offline reading machine for blind people. Only the names in `__all__` are public."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from livereader.document import Box, Kind, Line, Word
from livereader.errors import ReaderError

__all__ = ["Box", "Kind", "Line", "ReaderError", "Word", "read_aloud", "read_lines"]


def read_lines(path: str | PathLike[str], *, lang: str | None = None) -> Iterator[Line]:
    """Each line of a picture, PDF, text file or folder, in reading order, as soon as it is recognised."""
    from livereader.api import lines_in  # late, so that importing the package loads no numerical library

    return lines_in(Path(path), lang)


def read_aloud(
    *paths: str | PathLike[str],
    output: str | PathLike[str] | None = None,
    speaker: str | None = None,
    rate: int | None = None,
    voice: str | None = None,
    lang: str | None = None,
) -> None:
    """Speak the files, and return when all has been heard. With `output` and no `speaker`, only save the speech."""
    from livereader.api import speak_files

    flags = {"speaker": speaker, "rate": rate, "voice": voice, "lang": lang}
    speak_files([Path(path) for path in paths], None if output is None else Path(output), flags)
