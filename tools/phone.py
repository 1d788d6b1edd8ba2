"""Chromium as a phone, with files for its camera and its microphone, beside a server in this process."""

import asyncio
import shutil
import threading
from collections.abc import Iterator
from contextlib import AbstractAsyncContextManager, contextmanager
from pathlib import Path
from typing import Any

import cv2
from playwright.sync_api import Page, sync_playwright

from livereader.resources import PageResources
from livereader.speech.voices import Voices
from livereader.vision.geometry.arrays import Colour
from livereader.web.server import Links, ServerOptions, serving

_QUIETLY = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


class Server:
    def __init__(self, resources: PageResources, voices: Voices) -> None:
        self.loop, self._equipment = asyncio.new_event_loop(), (resources, voices)
        self._serving: AbstractAsyncContextManager[Links] | None = None
        threading.Thread(target=self.loop.run_forever, daemon=True).start()

    def start(self, port: int = 0, **options: Any) -> Links:
        self.stop()
        starting = serving(*self._equipment, ServerOptions("127.0.0.1", port, **options))
        links, self._serving = asyncio.run_coroutine_threadsafe(starting.__aenter__(), self.loop).result(), starting
        return links

    def stop(self) -> None:
        if running := self._serving:
            self._serving = None
            asyncio.run_coroutine_threadsafe(running.__aexit__(None, None, None), self.loop).result()

    def close(self) -> None:
        self.stop()
        self.loop.call_soon_threadsafe(self.loop.stop)


def film(path: Path, scene: Colour) -> Path:
    """A video of one frame. Chromium reads it again for each frame, so writing it anew changes what the camera sees."""
    head = f"YUV4MPEG2 W{scene.shape[1]} H{scene.shape[0]} F10:1 Ip A1:1 C420jpeg\nFRAME\n"
    with path.open("r+b" if path.exists() else "wb") as file:
        file.write(head.encode() + cv2.cvtColor(scene, cv2.COLOR_BGR2YUV_I420).tobytes())
    return path


@contextmanager
def phone(video: Path | None = None, sound: Path | None = None) -> Iterator[Page]:
    """Without a video, it refuses the camera."""
    flags = ["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream" + "=deny" * (not video)]
    flags += [
        f"--use-file-for-fake-{kind}-capture={path}" for kind, path in (("video", video), ("audio", sound)) if path
    ]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIETLY + flags)
        context = browser.new_context(viewport={"width": 375, "height": 740}, is_mobile=True, ignore_https_errors=True)
        try:
            yield context.new_page()
        finally:
            browser.close()
