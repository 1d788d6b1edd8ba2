"""Watching a camera, in whichever mode is chosen."""

from collections.abc import Callable, Iterator

from livereader.capture.frames.page_matching import Fingerprint
from livereader.capture.glances.glance import Glance
from livereader.capture.guidance.assessment import PageAssessor, PlateAssessor
from livereader.capture.guidance.scene import Scene
from livereader.capture.turns.fixed_camera import FixedCamera
from livereader.capture.turns.held_camera import HeldCamera
from livereader.capture.turns.last_page import LastPage
from livereader.capture.turns.trigger import CaptureTrigger, Outcome, Rig, Shot
from livereader.errors import NoTextError
from livereader.language.profile import Language
from livereader.settings import Mode
from livereader.vision.engine import OcrEngine
from livereader.vision.image.frame import PREVIEW_SIDE, Frame
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import fitted


class Watcher:
    nothing_seen = NoTextError("The video shows no print that can be read. Film it closer, and in good light.")

    def __init__(
        self, mode: Mode, tongue: Language, ocr: OcrEngine, lamp: Callable[[bool], None] | None = None
    ) -> None:
        self.tongue, self._ocr = tongue, ocr
        self.show: Callable[[Frame, Scene, bool], None] | None = None  # for a sighted helper
        assessor = PlateAssessor(ocr) if ocr.wants_plates else PageAssessor(ocr)
        self._rig = Rig(tongue, assessor, LastPage(ocr.language), lamp)
        self.switch(mode)

    def switch(self, mode: Mode) -> None:
        self.mode = mode
        self._rig.light(False)
        self._trigger: CaptureTrigger = (
            Glance(mode, self._rig, self._ocr)
            if mode.glances
            else (HeldCamera if mode.guided else FixedCamera)(mode, self._rig)
        )

    @property
    def is_resting(self) -> bool:
        """Nothing is likely to be read soon, so frames may come slowly and without a still."""
        return not self._trigger.needs_stills

    def aim(self, want: str) -> None:
        self._trigger.aim(want)

    def open_book(self, last: Picture | None) -> None:
        """`last` is the page that was taken for it before, if any."""
        self._rig.last_page.forget()
        self.switch(self.mode)
        if last:
            self._rig.last_page.keep(Fingerprint.of(fitted(last.pixels(PREVIEW_SIDE), PREVIEW_SIDE)), Scene())

    def see(self, frame: Frame) -> Iterator[Outcome]:
        """The work for each outcome is done only when it is asked for."""
        if self.show:
            self.show(frame, self._trigger.scene, self.mode.guided)
        yield from self._trigger.see(frame)

    def finish(self) -> Shot | None:
        return self._trigger.finish()
