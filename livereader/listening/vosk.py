"""Vosk as the listener, held to the words of the commands."""

import json
from collections import deque
from pathlib import Path

from livereader.errors import MissingError
from livereader.speech.sound import HEARING_RATE, Samples, as_pcm

UNKNOWN = "[unk]"
# A partial result is renewed only every six blocks, so that it stands does not show that the speaker has stopped.
_SETTLED = 4  # blocks of quiet, without which "stop" may be just the start of more talk
_QUIET, _REMEMBERED = 0.25, 40  # of the loudest block among so many
_SURE = 0.7


class VoskListener:
    name = "Vosk"

    def __init__(self, folder: Path, phrases: list[str]) -> None:
        import vosk

        vosk.SetLogLevel(-2)
        try:
            model = vosk.Model(str(folder))
        except Exception as error:  # it raises nothing narrower
            raise MissingError(f"The model {folder.name} is damaged. Delete {folder} and get it again.") from error
        # Without a word for all other speech, everything would be forced onto a command.
        known = [p for p in [*phrases, UNKNOWN] if all(model.vosk_model_find_word(word) >= 0 for word in p.split())]
        if not set(known) - {UNKNOWN}:
            raise MissingError(f"The model {folder.name} knows no command. Check the wake word and the language.")
        self._recogniser = vosk.KaldiRecognizer(model, HEARING_RATE, json.dumps(known, ensure_ascii=False))
        self._recogniser.SetWords(True)
        self._given, self._levels = "", deque[float](maxlen=_REMEMBERED)

    def hear(self, samples: Samples) -> list[tuple[str, bool]]:
        self._levels.append(float(samples.std()))
        if self._recogniser.AcceptWaveform(as_pcm(samples)):
            result, self._given = json.loads(self._recogniser.Result()), ""
            is_sure = all(word["conf"] >= _SURE for word in result.get("result", ()))
            return [(result["text"] if is_sure else "", True)]
        partial = json.loads(self._recogniser.PartialResult())["partial"]
        if partial in ("", self._given) or max([*self._levels][-_SETTLED:]) > _QUIET * max(self._levels):
            return []
        self._given = partial
        return [(partial, False)]
