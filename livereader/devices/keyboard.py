"""Standard input: single keys from a terminal, or whole phrases from a pipe."""

import codecs
import os
import re
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress

from livereader import system
from livereader.document import printable

_NAMED = {
    " ": "space",
    "\n": "enter",
    "\r": "enter",
    "\x1b[A": "up",
    "\x1b[B": "down",
    "\x1b[C": "right",
    "\x1b[D": "left",
    "\x1b[H": "home",
    "\x1b[1~": "home",
    "\x1b[5~": "page-up",
    "\x1b[6~": "page-down",
}
_KEY = re.compile(r"\x1b(?:\[\[?|O)[\d;]*[A-Za-z~]|.", re.DOTALL)  # the Linux console's F1 has two brackets
_LONGEST = 1000  # characters of a phrase


class Keys:
    """Turns what a terminal sends into phrases. A key whose phrase ends in a space opens a line to be typed."""

    def __init__(self, phrases: Mapping[str, str], show: Callable[[str], object]) -> None:
        self._phrases, self._show = phrases, show
        self._line: str | None = None

    def feed(self, text: str) -> Iterator[str]:
        for sequence in _KEY.findall(text):
            key = _NAMED.get(sequence.replace("\x1bO", "\x1b["), sequence)
            if self._line is None:
                phrase = self._phrases.get(key) or self._phrases.get(key.lower(), "")
                if phrase.endswith(" "):
                    self._line = phrase
                    self._show(phrase)
                elif phrase:
                    yield phrase
            elif key in ("enter", "\x1b"):
                line, self._line = self._line, None
                self._show("\n")
                yield from [line] * (key == "enter")
            elif key in ("\x7f", "\b"):
                self._line = self._line[:-1]
                self._show("\b \b")
            elif printable(sequence) == sequence:
                self._line += sequence
                self._show(sequence)


class _Lines:
    def __init__(self) -> None:
        self._rest = ""

    def feed(self, text: str) -> Iterator[str]:
        *lines, rest = (self._rest + text).split("\n")
        self._rest = rest[:_LONGEST]
        return (line[:_LONGEST].rstrip("\r") for line in lines if line.strip())


def _show(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


def _read(parser: Keys | _Lines, deliver: Callable[[str], object], over: threading.Event) -> None:
    decoder, is_terminal = codecs.getincrementaldecoder("utf-8-sig")("replace"), isinstance(parser, Keys)
    with suppress(OSError, RuntimeError):  # the input was closed, or the event loop was
        while not over.is_set():
            if not system.has_input(is_terminal) or over.is_set():
                continue
            data = system.read_input(is_terminal)
            for phrase in parser.feed("\n" * (not is_terminal) if data is None else decoder.decode(data)):
                deliver(phrase)
            if data is None:
                return


@contextmanager
def typing(keys: Mapping[str, str], deliver: Callable[[str, str], object]) -> Iterator[None]:
    """Calls `deliver` with each phrase and its source, from a thread of its own."""
    is_terminal = os.isatty(0)
    if is_terminal and system.is_background_job():
        yield
        return
    parser, source = (Keys(keys, _show), "key") if is_terminal else (_Lines(), "stdin")
    over = threading.Event()
    with system.single_keys() if is_terminal else nullcontext():
        arguments = (parser, lambda phrase: deliver(phrase, source), over)
        threading.Thread(target=_read, args=arguments, name="keyboard", daemon=True).start()
        try:
            yield
        finally:
            over.set()
