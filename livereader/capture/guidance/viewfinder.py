"""The viewfinder, for a sighted helper: what the camera sees, with the framing drawn on it, kept fresh in a file."""

from contextlib import suppress
from pathlib import Path

import cv2

from livereader.capture.guidance.advice import advice_for
from livereader.capture.guidance.scene import Scene
from livereader.errors import InputError
from livereader.places import writing
from livereader.vision.geometry.arrays import Colour
from livereader.vision.image.frame import Frame
from livereader.vision.overlay import check_picture_name, save_picture

_INTERVAL = 0.5  # seconds
_GOOD, _BAD = (0, 170, 0), (0, 0, 230)


def framed(preview: Colour, scene: Scene, guided: bool) -> Colour:
    picture, (height, width) = preview.copy(), preview.shape[:2]
    advice = advice_for(scene, guided)
    if text := scene.text:
        corners = (int(text.left * width), int(text.top * height)), (int(text.right * width), int(text.bottom * height))
        cv2.rectangle(picture, *corners, _BAD if advice or scene.lost_sides else _GOOD, 2)
    rims = {"left": picture[:, :6], "right": picture[:, -6:], "top": picture[:6], "bottom": picture[-6:]}
    for side in scene.cut:
        rims[side][:] = _BAD
    label = (advice.name if advice else "cut off" if scene.lost_sides else "good") + (
        f", {scene.pitch:.0f} pixels a line" if scene.pitch else ""
    )
    picture = cv2.copyMakeBorder(picture, 0, 32, 0, 0, cv2.BORDER_CONSTANT, value=(255, 255, 255))
    cv2.putText(picture, label, (8, height + 23), cv2.FONT_HERSHEY_SIMPLEX, 0.7, (0, 0, 0), 1, cv2.LINE_AA)
    return picture


class Viewfinder:
    def __init__(self, path: Path) -> None:
        check_picture_name(path)
        with writing(path):  # so that a bad place is refused at the start
            pass
        self._path, self._shown_at = path, -_INTERVAL

    def __call__(self, frame: Frame, scene: Scene, guided: bool) -> None:
        if frame.time - self._shown_at >= _INTERVAL:
            self._shown_at = frame.time
            with suppress(InputError):  # a full disk must not stop the reading
                save_picture(self._path, framed(frame.preview, scene, guided))
