"""Microsoft's compound files, in which old Word documents and Outlook's messages are kept."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

import olefile

from livereader.errors import InputError
from livereader.files import limits


@contextmanager
def parsing() -> Iterator[None]:
    """Offsets in a damaged file lead anywhere."""
    try:
        yield
    except (OSError, struct.error, LookupError, ValueError, OverflowError, RecursionError) as error:
        raise InputError(limits.DAMAGED) from error


class Compound:
    def __init__(self, file: BinaryIO) -> None:
        limits.check_size(file.seek(0, 2), limits.LARGEST_FILE)
        file.seek(0)
        with parsing():
            self._file = olefile.OleFileIO(file)
            self.names = ["/".join(path) for path in self._file.listdir(storages=True)]
        limits.check_count(len(self.names))

    def read(self, name: str) -> bytes:
        """Empty where there is no such stream."""
        with parsing():
            if self._file.get_type(name) != olefile.STGTY_STREAM:
                return b""
            limits.check_size(size := self._file.get_size(name), limits.LARGEST_FILE)
            if len(data := self._file.openstream(name).read()) < size:
                raise InputError(limits.DAMAGED)
            return data
