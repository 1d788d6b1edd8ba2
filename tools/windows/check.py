"""Uses the reader under Wine as its user would. Wine is not Windows: this finds faults, and cannot rule them out."""

import argparse
import json
import os
import pty
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

import cv2
import numpy as np
import soundfile

from livereader.places import models_folder
from tools.arm.probe import spoken
from tools.driving import LoopbackCamera, Reader
from tools.pages import book_page, photographed, prose
from tools.windows.room import Room, private_room
from tools.windows.wine import windows_path, windows_python, wine_environment

_FOLDER = Path("build/windows").absolute()
_FILES = _FOLDER / "files"
# Wine's console takes no keys from its terminal until it is first peeked at, which asking for their number does not do.
_ENTRY = """
import ctypes, msvcrt
console, room = ctypes.c_void_p(msvcrt.get_osfhandle(0)), ctypes.create_string_buffer(32)
ctypes.windll.kernel32.PeekConsoleInputW(console, room, 1, room)
from livereader.cli.main import main
main()
"""
_PARAGRAPHS = [prose(seed) for seed in range(4)]
_AUDIBLE = 0.05  # of full scale
_PATIENCE = 120  # seconds
_INTERRUPTED = 130  # the exit status


class TrialError(Exception):
    pass


def _expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise TrialError(otherwise)


class Windows:
    def __init__(self, python: Path, room: Room) -> None:
        self.room, self._command = room, ["wine", str(python), "-c", _ENTRY]
        folders = {"LIVEREADER_MODELS": windows_path(models_folder()), "LIVEREADER_DATA": windows_path(_FILES / "data")}
        environment = wine_environment(_FOLDER / "prefix") | folders | {"PULSE_SERVER": room.address}
        self._how: dict[str, Any] = {"env": environment, "cwd": _FILES}

    def output(self, *arguments: str) -> str:
        done = subprocess.run([*self._command, *arguments], input=b"", capture_output=True, check=False, **self._how)
        _expect(not done.returncode, f"{arguments[0]} ended with {done.returncode}: {done.stderr.decode()}")
        return done.stdout.decode()

    def reader(self, *arguments: str) -> Reader:
        return Reader(*arguments, command=self._command, stderr=subprocess.DEVNULL, **self._how)

    @contextmanager
    def console(self) -> Iterator[tuple[list[str], dict[str, Any], Callable[[str], object]]]:
        """The command and the arguments of a process with a terminal of its own, and a function that types there."""
        keyboard, terminal = pty.openpty()
        try:
            how = self._how | {"stdin": terminal, "stderr": subprocess.DEVNULL}
            yield ["setsid", "--ctty", *self._command], how, lambda keys: os.write(keyboard, keys.encode())
        finally:
            os.close(terminal)
            os.close(keyboard)

    def shut_down(self) -> None:
        subprocess.run(["wineserver", "-k"], env=self._how["env"], check=False)


def text(windows: Windows) -> None:
    _expect(_PARAGRAPHS[0] in windows.output("text", "*.jpg"), "the photograph was misread")
    _expect("Café" in windows.output("text", "book.txt"), "an accent was lost")
    _expect("147.90" in windows.output("text", "bill.txt", "--ask", "how much do I owe"), "the answer is wrong")


def library(windows: Windows) -> None:
    windows.output("read", "page.jpg", "--book", "Ferry", "--output", "page.wav")
    _expect(soundfile.info(_FILES / "page.wav").duration > len(_PARAGRAPHS), "the recording is too short")
    _expect("Ferry" in windows.output("books", "list"), "the book is not listed")
    for kind in ("epub", "mp3", "pdf"):
        windows.output("books", "export", "Ferry", "-o", f"ferry.{kind}")
    for kind in ("epub", "pdf"):
        _expect(_PARAGRAPHS[0] in windows.output("text", f"ferry.{kind}"), f"the {kind} does not hold the page")


def speaker(windows: Windows) -> None:
    with windows.reader("read", "book.txt", "--mic", "none") as reader:
        reader.wait("speak", timeout=_PATIENCE)
        _expect(windows.room.loudest(3) > _AUDIBLE, "nothing came out of the speaker")
        reader.wait("command", reader.tell("stop"))
        time.sleep(2)
        _expect(windows.room.loudest(1) < _AUDIBLE, "it went on speaking after stop")


def listeners(windows: Windows) -> None:
    """Free words need the second listener."""
    with windows.reader("read", "book.txt") as reader:
        reader.wait("speak", timeout=_PATIENCE)
        time.sleep(10)
        for phrase, command in (("Stop.", "pause"), ("Find the garden.", "find")):
            sound, rate = spoken(phrase)
            soundfile.write(_FILES / "command.wav", np.pad(sound, rate // 2), rate)
            said = reader.now
            windows.room.say(_FILES / "command.wav")
            reader.wait("command", said, command=command, source="voice")


def keys(windows: Windows) -> None:
    """And the end by Control C."""
    with windows.console() as (command, how, press), Reader("read", "book.txt", command=command, **how) as reader:
        reader.wait("speak", timeout=_PATIENCE)
        for key in ("r", "\x1b[C", " "):
            pressed = reader.now
            press(key)
            reader.wait("command", pressed, source="key")
        press("\x03")
        reader.wait("end")
        _expect(reader.process.wait(_PATIENCE) == _INTERRUPTED, f"it ended with {reader.process.returncode}")


def camera(windows: Windows) -> None:
    with (
        LoopbackCamera((_FILES / "page.jpg").read_bytes()) as camera,
        windows.reader("live", "--camera", camera.url, "--mic", "none") as reader,
    ):
        _expect(_PARAGRAPHS[0] in reader.wait("page", timeout=_PATIENCE)["text"], "the page was misread")


def server(windows: Windows) -> None:
    """And its end by Control C."""
    with windows.console() as (command, how, press):
        process = subprocess.Popen([*command, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True, **how)
        try:
            assert process.stdout
            address = process.stdout.readline().removeprefix("Open ").strip().rstrip("/")
            _expect(address.startswith("http://127.0.0.1:"), "it gave no address")
            _expect("https://" in process.stdout.readline(), "it gave no secure address")
            request = Request(f"{address}/api/pages", (_FILES / "page.jpg").read_bytes(), method="PUT")
            links = json.load(urlopen(request, timeout=_PATIENCE))
            _expect(urlopen(address + links["speech_url"], timeout=_PATIENCE).read(), "it gave no speech")
            _expect(_PARAGRAPHS[0] in json.load(urlopen(address + links["text_url"]))["text"], "the page was misread")
            press("\x03")
            _expect(process.wait(_PATIENCE) == _INTERRUPTED, f"it ended with {process.returncode}")
        finally:
            process.kill()


_TRIALS = {trial.__name__: trial for trial in (text, library, speaker, listeners, keys, camera, server)}


def _make_files() -> None:
    shutil.rmtree(_FILES, ignore_errors=True)
    _FILES.mkdir(parents=True)
    cv2.imwrite(str(_FILES / "page.jpg"), photographed(book_page(_PARAGRAPHS)))
    (_FILES / "book.txt").write_text("\n\n".join(["Café", *(prose(seed) for seed in range(40))]))
    (_FILES / "bill.txt").write_text("Northern Water\n\nAmount due: $147.90\n")


def _holds(name: str, windows: Windows) -> bool:
    try:
        _TRIALS[name](windows)
    except (TrialError, OSError, subprocess.TimeoutExpired) as error:
        print(f"{name}: WRONG, {error}", flush=True)
        return False
    print(f"{name}: right", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=_TRIALS, default=list(_TRIALS))
    names = parser.parse_args().only
    _make_files()
    try:
        python = windows_python(_FOLDER / "python")
    except subprocess.CalledProcessError:
        sys.exit("Python for Windows or its wheels could not be fetched. Check the network.")
    with private_room() as room:
        windows = Windows(python, room)
        try:
            verdicts = [_holds(name, windows) for name in names]
        finally:
            windows.shut_down()
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
