"""Standard input: single keys from a terminal, or whole phrases from a pipe."""

import codecs
import os
import re
import select
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress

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
_KEY = re.compile(r"\x1b[\[O][\d;]*[A-Za-z~]|.", re.DOTALL)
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
        return (line[:_LONGEST] for line in lines if line.strip())


@contextmanager
def _single_keys(descriptor: int) -> Iterator[None]:
    import termios
    import tty

    before = termios.tcgetattr(descriptor)
    tty.setcbreak(descriptor)
    try:
        yield
    finally:
        with suppress(termios.error):
            termios.tcsetattr(descriptor, termios.TCSADRAIN, before)


def _show(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


def _read(wake: int, parser: Keys | _Lines, deliver: Callable[[str], object]) -> None:
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    with suppress(OSError, RuntimeError):  # the input was closed, or the event loop was
        while wake not in select.select([0, wake], [], [])[0]:
            data = os.read(0, 4096)
            for phrase in parser.feed(decoder.decode(data) if data else "\n" * isinstance(parser, _Lines)):
                deliver(phrase)
            if not data:
                break
    os.close(wake)


@contextmanager
def typing(keys: Mapping[str, str], deliver: Callable[[str, str], object]) -> Iterator[None]:
    """Calls `deliver` with each phrase and its source, from a thread of its own."""
    is_terminal = os.isatty(0)
    if is_terminal and not _is_foreground():
        yield  # the shell would stop a job that reads its terminal from the background
        return
    parser, source = (Keys(keys, _show), "key") if is_terminal else (_Lines(), "stdin")
    wake, waker = os.pipe()
    try:
        with _single_keys(0) if is_terminal else nullcontext():
            arguments = (wake, parser, lambda phrase: deliver(phrase, source))
            threading.Thread(target=_read, args=arguments, name="keyboard", daemon=True).start()
            yield
    finally:
        os.close(waker)


def _is_foreground() -> bool:
    try:
        return os.tcgetpgrp(0) == os.getpgrp()
    except OSError:
        return True  # it is not our controlling terminal, so reading it cannot stop us
