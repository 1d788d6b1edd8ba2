"""Spoken guidance: when advice is given, and in what words. One thing at a time, with time to act on it."""

from livereader.capture.guidance.advice import OPPOSITE, Advice
from livereader.capture.guidance.scene import Scene
from livereader.language.profile import Language
from livereader.messages import Announcement, Guidance
from livereader.settings import Mode

_REACTION = 2.6  # seconds allowed for hearing an instruction and beginning to move
_SOONEST = 1.2  # seconds between two instructions, however fast the first was followed
_FIRST_SILENCE = 3.2  # the most seconds between two prompts, until "read page" has been offered
_LONGEST_SILENCE = 60.0  # seconds between reminders to someone who seems to have put the book away
_BACKOFF = 1.5  # times by which the wait grows with each repeat
_OFFER_LENGTH = 4.0  # seconds that the offer of "read page" takes to say
_SMALLER = {"much": "some", "some": "little", "little": "little"}
_STUCK = {"closer": "stuck_small", "hold": "stuck_moving"}


class Coach:
    def __init__(self, mode: Mode, tongue: Language) -> None:
        self._mode, self._tongue = mode, tongue
        self._last = Advice("")
        self._said_at = -_LONGEST_SILENCE
        self._repeats = 0
        self._has_moved = self._has_offered = False
        self._began: float | None = None

    def moved(self) -> None:
        self._has_moved = True

    def wait(self, now: float) -> None:
        self._said_at = now

    def start_over(self) -> None:
        self._last, self._began, self._repeats = Advice(""), None, 0
        self._has_offered = False

    def is_listening(self, now: float) -> bool:
        """Whether the last instruction has been acted on, or has had its time."""
        return now - self._said_at > (_SOONEST if self._has_moved or self._last.name not in OPPOSITE else _REACTION)

    def expects_move(self, now: float) -> bool:
        """Whether a direction was given so lately that the page may be on its way."""
        return self._last.name in OPPOSITE and now - self._said_at < _REACTION

    def say(self, advice: Advice, now: float) -> Guidance | None:
        """None where it is too soon."""
        is_repeat = advice.name == self._last.name and not (self._has_moved and advice.name in OPPOSITE)
        # What is said again and again without effect is said less and less often.
        wait = min(_LONGEST_SILENCE, _REACTION * _BACKOFF ** max(0, self._repeats - 1 + 3 * (not self._mode.guided)))
        if self._mode.guided and not self._has_offered and advice.name != "no-page":
            wait = min(wait, _FIRST_SILENCE)
        if not self.is_listening(now) or (is_repeat and now - self._said_at < wait):
            return None
        if OPPOSITE.get(advice.name) == self._last.name:  # the last move went too far
            advice = Advice(advice.name, _SMALLER[self._last.amount if advice.amount == "much" else advice.amount])
        self._began = now if self._began is None else self._began
        words = [self._wording(advice)]
        self._said_at, self._repeats = now, self._repeats + 1 if is_repeat else 0
        if self._mode.guided and now - self._began >= self._mode.patience - _SOONEST and advice.name != "no-page":
            cause = _STUCK.get(advice.name, "stuck_cut_off" if advice.name in OPPOSITE else "")
            words += [self._tongue.prompt(name) for name in (cause, "offer") if name]
            self._began, self._has_offered = now, True
            self._said_at += _OFFER_LENGTH
        self._last, self._has_moved = advice, False
        expires = self._mode.guided or advice.name != "blurred"  # under a fixed camera, the page may be turned unread
        return Guidance("covered" if advice.name == "hand" else advice.name, advice.amount, " ".join(words), expires)

    def caveat(self, scene: Scene) -> Announcement | None:
        """What the listener must know of a picture that is read in spite of a fault."""
        prompt, words = self._tongue.prompt, list[str]()
        if sides := scene.lost_sides:
            words.append(prompt(f"cut_off_{sides[0]}" if len(sides) == 1 else "cut_off"))
        if scene.defect in ("hand", "glare"):
            words.append(prompt("hand" if scene.defect == "hand" else "glare_hides"))
        if scene.blurred_part or scene.defect == "blurred":
            words.append(prompt(f"blurred_{scene.blurred_part}" if scene.blurred_part else "blurred"))
        advice = "blurred" if scene.blurred_part else "covered" if scene.defect == "hand" else scene.defect
        event = Guidance(advice, "some", " ".join(words)).event if advice else None
        return Announcement(" ".join(words), self._tongue.code, event) if words else None

    def _wording(self, advice: Advice) -> str:
        prompt = self._tongue.prompt
        is_fixed = not self._mode.guided and advice.name in ("up", "down", "closer", "farther")
        name = self._mode.nothing if advice.name == "no-page" else "fixed_" * is_fixed + advice.name
        text = prompt(name, subject=self._mode.subject and prompt(self._mode.subject), amount=prompt(advice.amount))
        return " ".join(text.split()).replace(" .", ".")
