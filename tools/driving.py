"""Driving the reader from outside, for the measurements and the tests: its process, and a camera on loopback."""

import json
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Self

COMMAND = [str(Path(sys.executable).with_name("livereader"))]


class Reader:
    """A running reader and its events. Each gains `seen`: the seconds from the process's start to its arrival."""

    def __init__(self, *arguments: object, command: Sequence[str] = COMMAND, **how: Any) -> None:
        self.events: list[dict[str, Any]] = []
        self._started, self._changed, self._over = time.monotonic(), threading.Condition(), False
        words, how = [*command, *map(str, arguments), "--events"], {"stdin": subprocess.PIPE, **how}
        self.process = subprocess.Popen(words, stdout=subprocess.PIPE, text=True, **how)
        threading.Thread(target=self._collect, daemon=True).start()

    def _collect(self) -> None:
        assert self.process.stdout
        with self.process.stdout as lines:
            for line in lines:
                with self._changed:
                    self.events.append({**json.loads(line), "seen": self.now})
                    self._changed.notify_all()
        with self._changed:
            self._over = True
            self._changed.notify_all()

    @property
    def now(self) -> float:
        return time.monotonic() - self._started

    @property
    def peak_memory(self) -> float:
        """In megabytes, on Linux."""
        return int(Path(f"/proc/{self.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024

    def named(self, name: str, after: float = 0, **fields: object) -> list[dict[str, Any]]:
        return [e for e in self.events if e["event"] == name and e["seen"] > after and fields.items() <= e.items()]

    def wait(self, name: str, after: float = 0, timeout: float = 90, **fields: object) -> dict[str, Any]:
        with self._changed:
            self._changed.wait_for(lambda: self._over or self.named(name, after, **fields), timeout)
        if not (found := self.named(name, after, **fields)):
            raise TimeoutError(f"No {name} event with {fields} came. The last were {self.events[-4:]}")
        return found[0]

    def tell(self, phrase: str) -> float:
        assert self.process.stdin
        sent = self.now
        self.process.stdin.write(phrase + "\n")
        self.process.stdin.flush()
        return sent

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        if self.process.stdin:
            with suppress(OSError):
                self.process.stdin.close()


class LoopbackCamera:
    """A network camera that shows `jpeg`. While that is None it stalls, and while `is_plugged` is false it hangs up."""

    def __init__(self, jpeg: bytes | None, rate: float = 10) -> None:
        self.jpeg, self.is_plugged = jpeg, True
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), self._handler(rate))
        self.url = f"http://127.0.0.1:{self._server.server_port}/camera.mjpg"

    def _handler(self, rate: float) -> Callable[..., BaseHTTPRequestHandler]:
        camera = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self) -> None:
                with suppress(OSError):
                    self.wfile.write(
                        b"HTTP/1.0 200 OK\r\nContent-Type: multipart/x-mixed-replace; boundary=next\r\n\r\n"
                    )
                    while camera.is_plugged:
                        if jpeg := camera.jpeg:
                            head = f"--next\r\nContent-Type: image/jpeg\r\nContent-Length: {len(jpeg)}\r\n\r\n"
                            self.wfile.write(head.encode() + jpeg + b"\r\n")
                        time.sleep(1 / rate)

        return Handler

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.is_plugged = False
        self._server.shutdown()
        self._server.server_close()
