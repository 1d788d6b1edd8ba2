"""A text file's bytes as characters. Where the encoding is a guess that may be wrong, the listener is told."""

import codecs
import io
import re
import unicodedata
from collections.abc import Callable
from typing import BinaryIO

from livereader.errors import InputError
from livereader.files.code_pages import TOKEN, Guess, guess_code_page

Notify = Callable[[str], object]

_SAMPLE = 1 << 18  # bytes from which the encoding is judged
_MARKS = [("utf-32", codecs.BOM_UTF32_LE), ("utf-32", codecs.BOM_UTF32_BE), ("utf-8", codecs.BOM_UTF8),
          ("utf-16", codecs.BOM_UTF16_LE), ("utf-16", codecs.BOM_UTF16_BE)]  # fmt: skip
_STRAYS = re.compile("[\udc80-\udcff]+")  # bytes that are not UTF-8, as `surrogateescape` keeps them
_CONTROLS = re.compile("[\0-\x08\x0e-\x1a]")
_DAMAGED = "Some of its characters are damaged, or are not in {}. If words sound wrong, name another with --encoding."


def _is_binary(text: str) -> bool:
    return len(_CONTROLS.findall(text)) > len(text) / 50 + 1


def _unmarked_utf_16(sample: bytes) -> str | None:
    """Its spaces, figures and line ends hold a zero byte each, on the side that shows the byte order."""
    if b"\0" not in sample:
        return None
    texts = {name: sample.decode(name, "replace") for name in ("utf-16-le", "utf-16-be")}
    plain = {name: len(re.findall("[\t-\r -~]", text)) for name, text in texts.items()}
    name = max(plain, key=plain.__getitem__)
    text = "".join(texts[name].split())
    unprintable = sum(not sign.isprintable() or sign == "\ufffd" for sign in text)
    return name if plain[name] > max(1, len(text) / 500) and unprintable <= len(text) / 50 else None


_SOME_UTF_8 = 0.25  # of the words beyond ASCII; far fewer of a code page's words are valid UTF-8 by chance


def _is_utf_8(sample: bytes) -> bool:
    """Though perhaps with stray bytes, as where text from two files was put together."""
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(sample, len(sample) < _SAMPLE)
    if not (strays := sum(map(len, _STRAYS.findall(text)))):
        return True
    words = [token.decode("utf-8", "surrogateescape") for token in TOKEN.findall(sample) if not token.isascii()]
    valid = sum(not _STRAYS.search(word) for word in words)
    return len(re.findall("[^\0-\x7f]", text)) >= 3 * strays or valid >= _SOME_UTF_8 * len(words)


def _is_one_byte_a_letter(encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)
    return (
        all(decoder("replace").decode(bytes([byte])) for byte in range(256)) and codecs.lookup(encoding).name != "utf-8"
    )


def _assumed(guess: Guess) -> str:
    advice = f", as in: --encoding {guess.rival.name} for {guess.rival.use}" if guess.rival else " with --encoding"
    return f"{guess.page.name}, {guess.page.use}. If letters or signs are wrong, name another encoding{advice}."


class DecodedText:
    """A byte-order mark decides; then valid UTF-8, unless `encoding` could be mistaken for it; then `encoding`."""

    def __init__(self, file: BinaryIO, encoding: str, notify: Notify) -> None:
        self._notify, self._has_notified = notify, False
        self._stray_encoding = encoding if encoding and _is_one_byte_a_letter(encoding) else ""
        file.seek(0)
        self._encoding = self._chosen(file.read(_SAMPLE), encoding)
        file.seek(0)
        errors = "surrogateescape" if self._encoding == "utf-8" else "replace"
        self._text = io.TextIOWrapper(file, self._encoding, errors)

    def _chosen(self, sample: bytes, given: str) -> str:
        if marked := next((name for name, mark in _MARKS if sample.startswith(mark)), None):
            return marked
        if given and not self._stray_encoding:
            return given
        if unmarked := _unmarked_utf_16(sample):
            return unmarked
        if _is_binary(sample.decode("latin-1")):
            raise InputError("It is not a picture, a PDF or a text file. Save it as one of those.")
        if sample.isascii() and b"\x1b$B" in sample:
            return "iso-2022-jp"
        if _is_utf_8(sample):
            return "utf-8"
        if given:
            return given
        guess = guess_code_page(sample)
        if not guess.is_sure:
            self._notify_once(f"It does not say what its encoding is, so it is read as {_assumed(guess)}")
        return guess.page.name

    def _notify_once(self, notice: str) -> None:
        if not self._has_notified:
            self._notify(notice)
        self._has_notified = True

    def _without_strays(self, line: str) -> str:
        if not self._stray_encoding:
            words = [word for word in line.split() if word.isascii() or _STRAYS.search(word)]
            guess = guess_code_page(
                re.sub("[^\0-\x7f\udc80-\udcff]", "", " ".join(words)).encode(errors="surrogateescape")
            )
            self._stray_encoding = guess.page.name
            self._notify_once(f"Some of it is not UTF-8, and that is read as {_assumed(guess)}")

        def decoded(strays: re.Match[str]) -> str:
            return strays[0].encode(errors="surrogateescape").decode(self._stray_encoding, "replace")

        return _STRAYS.sub(decoded, line)

    def detach(self) -> None:
        """So that the file stays open."""
        self._text.detach()

    def readline(self, longest: int) -> str:
        """The next line, or about `longest` characters of it. At the file's end it is empty."""
        try:
            line = self._text.readline(longest)
        except UnicodeError as error:  # as from UTF-16 without its mark
            raise InputError(f"It is not in {self._encoding}. Leave out --encoding, or name another.") from error
        if _STRAYS.search(line):
            line = self._without_strays(line)
        if "\ufffd" in line:
            self._notify_once(_DAMAGED.format(self._encoding))
        return unicodedata.normalize("NFC", line.replace("\ufeff", ""))
