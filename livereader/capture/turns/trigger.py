"""Deciding when to take a picture: what a held camera, a fixed one and a glance have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from livereader.capture.frames.motion import Motion
from livereader.capture.frames.recent_frames import Choice, RecentFrames
from livereader.capture.guidance.assessment import FrameAssessor
from livereader.capture.guidance.coach import Coach
from livereader.capture.guidance.scene import Scene
from livereader.capture.turns.last_page import LastPage
from livereader.language.profile import Language
from livereader.messages import Announcement, Glanced, Guidance, InView
from livereader.settings import Mode
from livereader.vision.engine import Element
from livereader.vision.image.colour import plain_grey
from livereader.vision.image.frame import Frame
from livereader.vision.image.picture import Picture


@dataclass(frozen=True)
class Shot:
    picture: Picture
    neighbour: Picture | None  # another frame of the same moment
    replaces: bool  # reading leaves the page before at once
    caveat: Announcement | None = None
    parts: list[Element] | None = None  # where its lines have been found in assessing it


Outcome = Shot | Guidance | Announcement | InView | Glanced


@dataclass
class Rig:
    """What outlasts a change of mode."""

    tongue: Language
    assessor: FrameAssessor
    last_page: LastPage
    lamp: Callable[[bool], None] | None
    is_lit: bool = field(default=False, init=False)

    def light(self, on: bool) -> bool:
        """Whether that changed anything."""
        if not self.lamp or on == self.is_lit:
            return False
        self.lamp(on)
        self.is_lit = on
        return True


_MOMENT = 0.7  # seconds for which "read page" waits for a second frame


class CaptureTrigger(ABC):
    def __init__(self, mode: Mode, rig: Rig) -> None:
        self.scene = Scene()  # as it was last assessed
        self._mode, self._rig = mode, rig
        self._motion, self._recent, self._coach = Motion(mode.tremor), RecentFrames(), Coach(mode, rig.tongue)
        self._want = "new"  # as in `Aim`
        self._asked_at: float | None = None
        self._is_recorded = False

    @property
    def needs_stills(self) -> bool:
        """Otherwise nothing is likely to be read soon, so frames may come slowly and small."""
        return self._want == "now" or self._is_alert

    @property
    @abstractmethod
    def _is_alert(self) -> bool: ...

    def aim(self, want: str) -> None:
        if self._want != "now":
            self._want, self._asked_at = want, None

    def see(self, frame: Frame) -> Iterator[Outcome]:
        """The work for each outcome is done only when it is asked for."""
        grey, now, self._is_recorded = plain_grey(frame.preview), frame.time, frame.is_recorded
        self._motion.add(grey, now)
        self._recent.add(frame, grey)
        if not self._motion.still_for:
            self._coach.moved()
        if self._want != "now":
            yield from self._watch(frame)
            return
        self._asked_at = now if self._asked_at is None else self._asked_at
        if frame.still and (len(self._recent) > 1 or now - self._asked_at > _MOMENT):
            yield self._take(self._recent.sharpest(self._asked_at - _MOMENT), Scene())

    @abstractmethod
    def _watch(self, frame: Frame) -> Iterator[Outcome]: ...

    def finish(self) -> Shot | None:
        """At the end of a recording: the page that was still waiting for a better picture."""
        return None

    def _assessed(self, choice: Choice) -> tuple[Scene, float]:
        """Its scene, and the share of its print that is the last page's."""
        shared = self._rig.last_page.shared(choice.fingerprint) if self._want != "any" else 0.0
        if not (self._rig.last_page.is_surely(shared) and self.scene.text):
            self.scene = self._rig.assessor.scene(choice.frame, self._motion.trace)
        return self.scene, shared

    def _is_old(self, scene: Scene, shared: float) -> bool:
        last = self._rig.last_page
        return self._want != "any" and (last.is_surely(shared) or last.is_shown(scene, shared, self._mode.guided))

    def _tries_lamp(self, defect: str, now: float) -> bool:
        if is_switched := defect in ("dark", "covered") and self._rig.light(True):
            self._coach.wait(now)  # for the camera to find its exposure
        return is_switched

    def _take(self, choice: Choice, scene: Scene) -> Shot:
        self._rig.last_page.keep(choice.fingerprint, scene)
        # A recording cannot wait for a page to be heard, so its pages queue.
        replaces = self._mode.replaces and (self._want != "new" or not self._is_recorded)
        self._want = "new"
        self._coach.start_over()
        picture = replace(choice.still, prose=scene.text if scene.is_page and scene.pitch else None)
        return Shot(picture, choice.neighbour, replaces, self._coach.caveat(scene), scene.parts)
