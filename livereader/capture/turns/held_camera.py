"""A camera on the head or in the hand. It is never still, so the best recent view is kept and read in good time."""

from collections.abc import Iterator
from dataclasses import dataclass

from livereader.capture.frames.recent_frames import Choice
from livereader.capture.guidance.advice import OPPOSITE, Advice, advice_for, is_large_enough, was_followed
from livereader.capture.guidance.scene import Scene
from livereader.capture.turns.trigger import CaptureTrigger, Outcome, Rig, Shot
from livereader.settings import Mode
from livereader.vision.image.frame import Frame

# Seconds.
_FIRST_LOOK = 0.25  # of frames, from which the first is chosen
_LOOK_INTERVAL = 0.7  # at a view that keeps changing
_IDLE_LOOK_INTERVAL = 1.3  # at a changing view that held nothing new
_SOONEST_LOOK = 0.3
_MOVE_TIME = 1.5  # for following an instruction; a blur meanwhile is no fault
_BETTER_FRAME_WAIT = 1.5  # where nothing is wrong that the holder could be told
_THING_GUIDING_TIME, _PAGE_GUIDING_TIME = 3.0, 4.5  # after which the print is read as it is
_LONGEST_GUIDING = 15.0

_MORE = 1.15  # times the letters


@dataclass
class _Candidate:
    """The best view so far of print that can be read."""

    choice: Choice
    scene: Scene
    first_seen: float
    progress_at: float  # when advice was last followed


def _is_readable(scene: Scene) -> bool:
    """Print that is sharp and large, and yet gives no words, may be in another script."""
    return scene.is_legible or (bool(scene.text) and scene.is_page and not scene.defect and is_large_enough(scene))


class HeldCamera(CaptureTrigger):
    def __init__(self, mode: Mode, rig: Rig) -> None:
        super().__init__(mode, rig)
        self._is_reading = False  # the last page is being heard
        self._start_over()

    def _start_over(self) -> None:
        self._best: _Candidate | None = None
        self._advice: Advice | None = None
        self._told: tuple[str, Scene] | None = None  # the last direction, and the scene that it was for
        self._looked = self._motion.thumbnail
        self._looked_at: float | None = None
        self._has_looked = self._was_still = False

    @property
    def _is_alert(self) -> bool:
        return self._is_recorded or not self._is_reading

    def aim(self, want: str) -> None:
        self._is_reading = want == "rest"
        if want in ("any", "now") or not self._is_recorded:  # what a recording gives must not depend on the speech
            super().aim("new" if want == "rest" else want)
            self._coach.start_over()
            self._start_over()

    def _watch(self, frame: Frame) -> Iterator[Outcome]:
        now, is_still = frame.time, self._motion.still_for >= self._mode.settling
        if not (self._is_alert and frame.still):
            return
        if self._is_time_to_look(now, is_still):
            if shot := self._look(now, is_still):
                yield shot
                return
        elif self._is_on_its_way(now, is_still):
            return
        if self._best and self._has_waited(self._best, now):
            yield self._take(self._best.choice, self._best.scene)
        elif self._advice and not self._is_reading and (guidance := self._coach.say(self._advice, now)):
            self._told = (guidance.advice, self.scene) if guidance.advice in OPPOSITE else None
            yield guidance

    def _is_on_its_way(self, now: float, is_still: bool) -> bool:
        return not is_still and self._coach.expects_move(now) and self._motion.moving_for < _MOVE_TIME

    def _is_time_to_look(self, now: float, is_still: bool) -> bool:
        self._looked_at = now if self._looked_at is None else self._looked_at
        waited = now - self._looked_at
        if not self._has_looked:
            return len(self._recent) > 1 and (is_still or waited > _FIRST_LOOK)
        if self._is_on_its_way(now, is_still):
            return False
        has_changed = self._motion.differs_from(self._looked)
        has_come_to_rest = is_still and (not self._was_still or self._motion.still_for < waited)
        if has_changed and has_come_to_rest and self._coach.expects_move(now):
            return waited > _SOONEST_LOOK
        may_clear = self.scene.defect == "blurred" or self._best
        is_idle = not (self._best or (self._advice and (self.scene.text or has_come_to_rest)))
        return bool(has_changed or may_clear) and waited > (_IDLE_LOOK_INTERVAL if is_idle else _LOOK_INTERVAL)

    def _look(self, now: float, is_still: bool) -> Shot | None:
        assert self._looked_at is not None
        choice = self._recent.sharpest(now - self._motion.still_for if is_still else self._looked_at)
        self._looked, self._looked_at, self._was_still = self._motion.thumbnail, now, is_still
        was_well = self._advice is None or self.scene.is_legible
        scene, shared = self._assessed(choice)
        self._advice = None
        self._has_looked = not self._tries_lamp(scene.defect, now)
        if not self._has_looked:
            return None
        if self._is_old(scene, shared):
            if self._best and not self._best.scene.is_clear:  # it was a poor view of the same
                self._best = None
            return None
        self._advice = advice = advice_for(scene, guided=True)
        # A thing has no margins to show that all of it is there, so it must have stopped coming into view.
        has_arrived = is_still or scene.is_page or (self._best and scene.letters < _MORE * self._best.scene.letters)
        if not advice and scene.is_clear and has_arrived:
            is_bettered = self._best and not scene.is_page and self._best.scene.worth > scene.worth and not is_still
            return self.finish() if is_bettered else self._take(choice, scene)
        if was_well and not (is_still or scene.is_legible) and advice and advice.name not in OPPOSITE:
            self._coach.wait(now + _IDLE_LOOK_INTERVAL / 2)  # it may be only a jolt
        if _is_readable(scene):
            self._consider(choice, scene, now)
        if advice and advice.name == "blurred" and not is_still:
            self._advice = Advice("hold")
        if self._best and advice and advice.name not in OPPOSITE and not scene.is_legible:
            self._advice = None  # one bad frame does not stop the reading
        if self._best and self._told and was_followed(*self._told, scene):
            self._best.progress_at, self._told = now, None
        return None

    def _consider(self, choice: Choice, scene: Scene, now: float) -> None:
        if not self._best:
            self._best = _Candidate(choice, scene, now, now)
        elif scene.worth >= self._best.scene.worth or (scene.is_legible and not self._advice and self._told):
            self._best.choice, self._best.scene = choice, scene

    def _has_waited(self, best: _Candidate, now: float) -> bool:
        wait = _PAGE_GUIDING_TIME if best.scene.is_page else _THING_GUIDING_TIME
        if best.scene.is_legible and not advice_for(best.scene, guided=True):
            wait = _BETTER_FRAME_WAIT
        return now - best.progress_at > wait or now - best.first_seen > _LONGEST_GUIDING

    def finish(self) -> Shot | None:
        return self._take(self._best.choice, self._best.scene) if self._best else None

    def _take(self, choice: Choice, scene: Scene) -> Shot:
        self._is_reading, self._best, self._advice, self._told = True, None, None, None
        self._rig.light(False)  # glasses run on a battery
        return super()._take(choice, scene)
