"""Contracted Unified English Braille, through the system's liblouis."""

import ctypes
import ctypes.util

from livereader.errors import MissingError

_TABLES = b"en-us-brf.dis,en-ueb-g2.ctb"
_LOG_OFF = 60000
_MOST_CELLS = 40  # for one character: one that braille lacks is written as its code
_MISSING = "Braille needs liblouis. On Debian, run: sudo apt install liblouis20 liblouis-data"


class Liblouis:
    def __init__(self) -> None:
        try:
            self._library = ctypes.CDLL(ctypes.util.find_library("louis") or "liblouis")
        except OSError as error:
            raise MissingError(_MISSING) from error
        self._library.lou_setLogLevel(_LOG_OFF)
        self._size = self._library.lou_charSize()  # bytes
        self._encoding = f"utf-{8 * self._size}-le"
        self.braille("a")

    def braille(self, text: str) -> str:
        """In the ASCII characters that stand for cells in a BRF file."""
        printed = text.encode(self._encoding, "replace")
        length, room = ctypes.c_int(len(printed) // self._size), ctypes.c_int(_MOST_CELLS * (len(text) + 1))
        cells = ctypes.create_string_buffer(room.value * self._size)
        translate = self._library.lou_translateString
        if not translate(_TABLES, printed, ctypes.byref(length), cells, ctypes.byref(room), None, None, 0):
            raise MissingError(_MISSING)
        return cells.raw[: room.value * self._size].decode(self._encoding).translate(_UPPER)


_UPPER = {code: code - 0x20 for code in range(0x60, 0x7F)} | {0xA0: 0x20}
