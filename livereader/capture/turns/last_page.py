"""What was taken last, so that it is not read twice."""

from livereader.capture.frames.page_matching import Fingerprint, shared_print
from livereader.capture.frames.wording import is_piece, is_same_thing
from livereader.capture.guidance.scene import Scene
from livereader.language.profile import Language

SAME, SAME_IN_PART = 0.88, 0.4  # shares of the print
_MUCH_MORE = 1.4  # times the print of a faulty picture, for which its page is read again
_KEPT_LINES = 60


class LastPage:
    def __init__(self, tongue: Language) -> None:
        self._tongue = tongue
        self.forget()

    def forget(self) -> None:
        self._fingerprint: Fingerprint | None = None
        self._scene, self._wording = Scene(), list[str]()

    def keep(self, fingerprint: Fingerprint, scene: Scene) -> None:
        """A thing that is read again, for print that had not shown, keeps the lines of its earlier views."""
        adds_to_it = set(scene.wording[:1]) & set(self._wording) and scene.letters > _MUCH_MORE * self._scene.letters
        earlier = self._wording if adds_to_it else []
        self._fingerprint, self._scene, self._wording = fingerprint, scene, [*scene.wording, *earlier][:_KEPT_LINES]

    def shared(self, fingerprint: Fingerprint) -> float:
        return shared_print(self._fingerprint, fingerprint) if self._fingerprint else 0.0

    def is_surely(self, shared: float) -> bool:
        """Without a look at the print. Two tins, or two cars in one street, may look much the same."""
        return shared >= SAME and not self._scene.is_faulty and not self._wording

    def is_shown(self, scene: Scene, shared: float, is_held: bool) -> bool:
        if scene.parts:  # a plate, in which every character counts
            return scene.wording == self._scene.wording
        if scene.wording and self._wording and self._scene.defect != "blurred":
            is_known = shared >= SAME_IN_PART or any(
                is_piece(line, old) for line in scene.wording for old in self._wording
            )
            is_worse_view = is_known and scene.lost_sides
            return bool(is_worse_view) or is_same_thing(scene.wording, self._wording, self._tongue.lexicon)
        if self._scene.is_faulty and self._is_bettered(scene):
            return False
        is_hidden = is_held or scene.defect or self._scene.defect or scene.blurred_part or self._scene.blurred_part
        return shared >= (SAME_IN_PART if is_hidden else SAME)

    def _is_bettered(self, scene: Scene) -> bool:
        is_sharper = (self._scene.defect == "blurred" or bool(self._scene.blurred_part)) and not scene.is_faulty
        return scene.is_legible and (is_sharper or scene.letters > _MUCH_MORE * self._scene.letters)
