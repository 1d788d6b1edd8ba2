"""A camera over a book or a desk: each page is taken once, when it has come to lie, and never in mid-turn."""

from collections.abc import Iterator

from livereader.capture.frames.motion import changed
from livereader.capture.frames.page_matching import shared_print
from livereader.capture.frames.recent_frames import Choice
from livereader.capture.guidance.advice import OPPOSITE, Advice, advice_for
from livereader.capture.guidance.scene import Scene
from livereader.capture.turns.last_page import SAME, SAME_IN_PART
from livereader.capture.turns.trigger import CaptureTrigger, Outcome, Rig, Shot
from livereader.settings import Mode
from livereader.vision.image.frame import Frame

# Seconds.
_LOOK_INTERVAL = 1.0  # at a page that lies, while fingers fidget or the lens finds its focus
_BLURRED_LOOK_INTERVAL = 3.0  # where the preview shows no change of focus
_LONGEST_FIDGET = 1.0  # of movement, after which a page counts as lying if it shows the same print this much apart
_FAULT_GRACE = 1.8  # in which a hand or a blur mostly goes by itself, and a lifted leaf falls
_KEEP_FAULTY_AFTER = 0.6  # after which a faulty page is kept, in case it is turned before it is read
_NO_PAGE_AFTER = 1.5  # of stillness after which a picture without text counts as having no page

_FIDGET = 0.035  # of the picture
_HALF_TURNED = 0.2  # of the print: so much of the last spread still shows under a lifted leaf


class FixedCamera(CaptureTrigger):
    def __init__(self, mode: Mode, rig: Rig) -> None:
        super().__init__(mode, rig)
        self._looked, self._looked_at = self._motion.thumbnail, -_LOOK_INTERVAL
        self._assessed_view, self._assessed_at = self._looked, self._looked_at
        self._is_stale = True  # the view has changed since it was assessed
        self._is_old_page = self._is_half_turned = False
        self._waiting: tuple[Choice, Scene] | None = None  # the best view of a page that has not been taken
        self._lain_from = self._lain_until = 0.0
        self._probe: Choice | None = None  # of a view that does not come to rest
        self._steady_at = self._sharpness = 0.0

    @property
    def _is_alert(self) -> bool:
        return self._is_stale or bool(self._waiting) or (self.scene.defect == "blurred" and not self._is_old_page)

    def aim(self, want: str) -> None:
        if want in ("any", "now"):  # it is always looking for a new page
            super().aim(want)
            self._coach.start_over()
            self._is_stale = True

    def _watch(self, frame: Frame) -> Iterator[Outcome]:
        now, motion = frame.time, self._motion
        self._is_stale |= motion.differs_from(self._looked) or self._recent.is_sharper_than(self._sharpness)
        is_still = motion.still_for >= self._mode.settling
        if is_still or not self._steady_at:
            self._probe, self._steady_at = None, now
        is_steady = is_still or (bool(frame.still) and self._shows_same_print(now))
        # Only a fidget can have changed a picture that has been still since it was assessed.
        is_due = now - self._looked_at > _LOOK_INTERVAL or (self._is_stale and motion.still_for < now - self._looked_at)
        may_clear = self.scene.defect == "blurred" or (self._waiting and not self.scene.is_clear)
        if is_steady and frame.still and is_due and (self._is_stale or (may_clear and not self._is_old_page)):
            yield from self._look(now, is_still)
        if is_steady and (self._looked_at == now or motion.still_for >= now - self._looked_at):
            if outcome := self._decide(now):
                yield outcome
        elif now - self._steady_at > self._mode.patience and (guidance := self._coach.say(Advice("hold"), now)):
            yield guidance

    def _shows_same_print(self, now: float) -> bool:
        """A book in restless hands, or under a camera that sways."""
        if (
            now - (self._probe.frame.time if self._probe else self._steady_at + _LONGEST_FIDGET / 2)
            < _LONGEST_FIDGET / 2
        ):
            return False
        earlier, self._probe = self._probe, self._recent.sharpest(now - _LONGEST_FIDGET / 4)
        if is_same := bool(earlier and shared_print(earlier.fingerprint, self._probe.fingerprint) >= SAME):
            self._steady_at = now
        return is_same

    def _is_as_assessed(self, choice: Choice, now: float) -> bool:
        """Only fingers have moved. Judging takes the processor from the reading of the page before."""
        has_moved = changed(self._assessed_view, self._motion.thumbnail).mean() > _FIDGET
        if has_moved or self._want == "any" or self._recent.is_sharper_than(self._sharpness):
            return False
        if self._is_old_page:
            return self.scene.is_page and self._rig.last_page.shared(choice.fingerprint) >= SAME
        if self._waiting and self.scene.is_legible:
            return shared_print(self._waiting[0].fingerprint, choice.fingerprint) >= SAME
        return self.scene.defect == "blurred" and now - self._assessed_at < _BLURRED_LOOK_INTERVAL

    def _look(self, now: float, is_still: bool) -> Iterator[Shot]:
        choice = self._probe or self._recent.sharpest(now - self._motion.still_for)
        waiting = self._waiting
        if self._is_as_assessed(choice, now):
            self._looked, self._looked_at, self._is_stale = self._motion.thumbnail, now, False
            return
        self._assessed_view, self._assessed_at = self._motion.thumbnail, now
        if waiting and shared_print(waiting[0].fingerprint, choice.fingerprint) < SAME_IN_PART:
            has_lain = self._lain_until - self._lain_from > _KEEP_FAULTY_AFTER and not self._is_half_turned
            if has_lain and waiting[1].is_legible and not self._mode.replaces:
                yield self._take(*waiting)  # it was turned before it was put right, and must not be lost
            waiting = None
        self._looked, self._looked_at, self._is_stale = self._motion.thumbnail, now, False
        self._sharpness = choice.sharpness
        scene, shared = self._assessed(choice)
        self._is_old_page, self._is_half_turned = self._is_old(scene, shared), _HALF_TURNED < shared < SAME
        if self._is_old_page:
            self._coach.start_over()
        if not waiting:
            self._lain_from = now - (self._mode.settling if is_still else _LONGEST_FIDGET / 2)
        if self._is_old_page or not scene.text:
            self._waiting = None if self._is_old_page else waiting
        elif waiting and scene.is_faulty and waiting[1].worth > scene.worth:
            self._waiting = waiting
        else:
            self._waiting = choice, scene

    def _decide(self, now: float) -> Outcome | None:
        if self._is_old_page:
            return None
        if self._tries_lamp(self.scene.defect, now):
            self._is_stale = True
            return None
        if not self._waiting:
            return self._reminder(now)
        (choice, scene), lain, self._lain_until = self._waiting, now - self._lain_from, now
        if scene.is_legible and not scene.is_faulty and not self._is_half_turned:
            return self._take(choice, scene)
        advice = advice_for(scene, guided=False)
        if advice and advice.name in OPPOSITE:
            return self._take(choice, scene) if lain > self._mode.patience else self._coach.say(advice, now)
        if lain < _FAULT_GRACE:
            return None
        if advice and not scene.is_legible and lain <= self._mode.patience:
            return self._coach.say(advice, now)
        return self._take(choice, scene) if scene.is_page or scene.is_legible else None

    def _reminder(self, now: float) -> Outcome | None:
        """An empty desk needs no comment, unless a page was asked for or the camera cannot see."""
        defect = self.scene.defect
        if self._motion.still_for < _NO_PAGE_AFTER and not (
            defect == "blurred" and now - self._lain_from > _NO_PAGE_AFTER
        ):
            return None
        if self._mode.replaces and not defect:
            self._rig.last_page.forget()  # the sheet was taken away, so it is read if it comes back
        return self._coach.say(Advice(defect or "no-page"), now) if defect or self._want == "any" else None

    def finish(self) -> Shot | None:
        return self._take(*self._waiting) if self._waiting and self._waiting[1].is_legible else None

    def _take(self, choice: Choice, scene: Scene) -> Shot:
        self._waiting, self._is_old_page = None, True
        return super()._take(choice, scene)
