"""What differs between Linux, Windows and macOS. The Windows parts have run only under Wine, and macOS never."""

import asyncio
import contextlib
import ctypes
import glob
import os
import select
import shutil
import signal
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

_INSTALL = {
    "espeak-ng": {
        "linux": "Install Debian's package espeak-ng.",
        "win32": "Run: winget install eSpeak-NG.eSpeak-NG",
        "darwin": "Run: brew install espeak-ng",
    },
    "tesseract": {
        "linux": "Install Debian's package tesseract-ocr-{data} with tesseract-ocr.",
        "win32": "Install Tesseract, and put {data}.traineddata into its tessdata folder. "
        "For Tesseract, run: winget install UB-Mannheim.TesseractOCR",
        "darwin": "Run: brew install tesseract tesseract-lang",
    },
    "portaudio": {
        "linux": "Install Debian's package libportaudio2.",
        "win32": "Run: pip install --force-reinstall sounddevice",
        "darwin": "Run: pip install --force-reinstall sounddevice",
    },
    "apertium": {
        "linux": "Install Debian's package apertium-{data} if there is one, or set translation_server.",
        "win32": "Set translation_server to a LibreTranslate server.",
        "darwin": "Set translation_server to a LibreTranslate server.",
    },
}
_WINDOWS_FOLDERS = {"espeak-ng": "eSpeak NG", "tesseract": "Tesseract-OCR"}  # their installers may leave PATH alone
_HOMEBREW = "/opt/homebrew/bin"
# The console gives these keys as two characters. Each becomes what a terminal sends; the empty ones have no use.
_WINDOWS_KEYS = {"H": "\x1b[A", "P": "\x1b[B", "M": "\x1b[C", "K": "\x1b[D", "G": "\x1b[H", "I": "\x1b[5~"}
_WINDOWS_KEYS |= {"Q": "\x1b[6~", **dict.fromkeys("ORSstuvw\x84\x85\x86\x8d\x91\x92\x93", "")}
_POLL = 0.02  # seconds between looks at the input of Windows, which cannot be waited on


def is_linux() -> bool:
    return sys.platform == "linux"


def how_to_install(name: str, data: str = "") -> str:
    """A sentence of advice. `data` is the language or pair that the program needs."""
    return _INSTALL[name].get(sys.platform, _INSTALL[name]["linux"]).format(data=data)


def how_to_allow(device: str) -> str:
    """A sentence to add where the camera or the microphone gives nothing; empty where no permission is needed."""
    return {
        "win32": f" In the privacy settings, let desktop apps use the {device}.",
        "darwin": f" In System Settings, under Privacy and Security, let the terminal use the {device}.",
    }.get(sys.platform, "")


def program(name: str) -> str | None:
    folders: list[str] = []
    if sys.platform == "win32":
        roots = [os.environ.get(root) for root in ("PROGRAMFILES", "PROGRAMFILES(X86)")]
        roots += [str(Path(local, "Programs"))] if (local := os.environ.get("LOCALAPPDATA")) else []
        folders = [str(Path(root, _WINDOWS_FOLDERS[name])) for root in roots if root]
    elif sys.platform == "darwin":
        folders = [_HOMEBREW]
    return shutil.which(name) or shutil.which(name, path=os.pathsep.join(folders))


def camera_interface() -> str:
    """The name of OpenCV's constant. DirectShow is no choice: it falls back to a slow, unpacked format."""
    return {"linux": "CAP_V4L2", "win32": "CAP_MSMF", "darwin": "CAP_AVFOUNDATION"}.get(sys.platform, "CAP_ANY")


def sans_font() -> str:
    return {"win32": "arial.ttf", "darwin": "Arial.ttf"}.get(sys.platform, "DejaVuSans.ttf")


def prepare_environment() -> None:
    """Before OpenCV is imported. With hardware transforms, a camera can take ten seconds to open."""
    if sys.platform == "win32":
        os.environ.setdefault("OPENCV_VIDEOIO_MSMF_ENABLE_HW_TRANSFORMS", "0")


def output_encoding(given: str) -> str:
    """ASCII is a locale that nobody has set. Windows gives a file or pipe a code page, which lacks most scripts."""
    is_windows_own = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
    return "utf-8" if given == "ascii" or is_windows_own else given


def expanded(path: Path) -> list[Path]:
    """The shells of Windows leave `*.jpg` for the program to expand."""
    if sys.platform == "win32" and {"*", "?"} & set(str(path)):
        from natsort import natsorted, ns

        found = glob.glob(str(path).replace("[", "[[]"))  # noqa: PTH207 (Path.glob takes no absolute pattern)
        return natsorted(map(Path, found), alg=ns.PATH | ns.IGNORECASE) or [path]
    return [path]


def on_termination(callback: Callable[[], object]) -> None:
    """Calls it in the running loop at SIGTERM. Windows has none that can be caught, and Ctrl-Break stands in."""
    loop = asyncio.get_running_loop()
    if sys.platform == "win32":
        signal.signal(signal.SIGBREAK, lambda *_: loop.call_soon_threadsafe(callback))
    else:
        loop.add_signal_handler(signal.SIGTERM, callback)


def kill_group(process: asyncio.subprocess.Process) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):  # macOS gives the second for a group of zombies
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)


_M_ARENA_MAX, _HEAPS = -8, 2


def share_heaps() -> None:
    """Call it before any thread starts. With a heap each, threads hold hundreds of MB that no trimming gives back."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):  # only glibc has it
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, _HEAPS)


def trim_heap() -> None:
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):  # only glibc has it
            ctypes.CDLL(None).malloc_trim(0)


def is_background_job() -> bool:
    """The shell would stop such a job if it read its terminal."""
    if sys.platform != "win32":
        with contextlib.suppress(OSError):  # it is not our controlling terminal, so reading it cannot stop us
            return os.tcgetpgrp(0) != os.getpgrp()
    return False


@contextlib.contextmanager
def single_keys() -> Iterator[None]:
    """The terminal passes on each key at once, and does not show it."""
    if sys.platform == "win32":
        yield
    else:
        import termios
        import tty

        before = termios.tcgetattr(0)
        tty.setcbreak(0)
        try:
            yield
        finally:
            with contextlib.suppress(termios.error):
                termios.tcsetattr(0, termios.TCSADRAIN, before)


def has_input(is_terminal: bool) -> bool:
    """Whether `read_input` would return at once. It waits a moment for that."""
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        time.sleep(_POLL)
        try:  # a read that waits on a pipe would hold up every library that is loaded meanwhile
            return bool(msvcrt.kbhit() if is_terminal else _winapi.PeekNamedPipe(msvcrt.get_osfhandle(0))[0])
        except OSError:  # a file, or the end
            return True
    else:
        return bool(select.select([0], [], [], 0.5)[0])


def read_input(is_terminal: bool) -> bytes | None:
    """UTF-8, with keys as a terminal sends them. None is the end."""
    if sys.platform == "win32" and is_terminal:
        import msvcrt

        if (key := msvcrt.getwch()) in "\0à":
            second = msvcrt.getwch()
            key = _WINDOWS_KEYS.get(second, "" if key == "\0" else key + second)
        return key.encode(errors="replace")
    return os.read(0, 4096) or None
