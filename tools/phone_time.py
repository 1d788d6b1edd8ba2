"""The benchmark's phone, on loopback: how soon "stop" silences it, and how soon guidance follows its frame."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

import cv2
import numpy as np
import soundfile

from livereader.capture.turns.held_camera import HeldCamera
from livereader.capture.turns.trigger import Outcome
from livereader.capture.watcher import Watcher
from livereader.events import Events
from livereader.messages import Guidance
from livereader.settings import default_settings
from livereader.startup import page_resources, warmed_voices
from livereader.vision.image.frame import Frame
from livereader.web.session import Session
from tools.pages import book_page, prose
from tools.phone import Server, film, phone

_TRIES = 9
# A typed "stop" goes to the reader and back, as a spoken one does. The button does not wait for that.
_STOP = """async () => {
  while (!played() || played() >= speaker.received) await pause(20);
  const began = performance.now();
  send("command", { phrase: "stop" });
  while (speaker.pieces.length) await pause(1);
  return (performance.now() - began) / 1000 + audio.outputLatency;
}"""


def _misplaced(shift: int) -> Any:
    page = cv2.cvtColor((book_page([prose(n, 4) for n in range(4)])[:1000] * 0.85).astype(np.uint8), cv2.COLOR_GRAY2BGR)
    return cv2.warpAffine(page, np.array([[1.0, 0, 200 + shift], [0, 1, 100]]), (1600, 1200), borderValue=(60, 60, 60))


def phone_figures(scratch: Path) -> dict[str, float]:
    """Guidance is timed from its frame's arrival until the phone has reported its first sound as played."""
    frames: dict[str, float] = {}
    delays: list[float] = []
    see, note = Watcher.see, Session._note_event

    def seen(watcher: Watcher, frame: Frame) -> Iterator[Outcome]:
        for outcome in see(watcher, frame):
            frames.update({outcome.say: frame.time} if isinstance(outcome, Guidance) else {})
            yield outcome

    def noted(session: Session, event: dict[str, object]) -> None:
        delays.extend([time.monotonic() - frames[str(event["say"])]] if event["event"] == "guide" else [])
        note(session, event)

    resources = page_resources(default_settings(), Events())
    resources.ocr.warm_up()
    server, video = (
        Server(resources, warmed_voices(resources.settings, False)),
        film(scratch / "a.y4m", _misplaced(700)),
    )
    soundfile.write(scratch / "room.wav", np.zeros(16000), 16000)
    with (
        patch.object(Watcher, "see", seen),
        patch.object(Session, "_note_event", noted),
        patch.object(HeldCamera, "_has_waited", return_value=False),  # or it would read the page as it lies, and stop
        phone(video, scratch / "room.wav") as page,
    ):
        page.goto(server.start().plain)
        page.get_by_role("button", name="Start live reading").click()
        while len(delays) <= _TRIES:
            film(video, _misplaced(700 if len(delays) % 2 else -700))
            page.wait_for_timeout(200)
        page.locator("#file").set_input_files({"name": "a", "mimeType": "text/plain", "buffer": prose(0, 40).encode()})
        stops = []
        for _ in range(_TRIES):
            page.wait_for_timeout(1000)
            stops.append(page.evaluate(_STOP))
            page.get_by_role("button", name="Continue").click()
    server.close()
    del delays[0]  # it waits for "Ready" to end
    return {"phone guide": median(delays), "phone slowest": max(delays), "phone stop": median(stops)}
