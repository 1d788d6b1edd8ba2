"""espeak-ng: a plain voice that speaks every language, and keeps up on any machine."""

import shutil
import subprocess
from collections.abc import Iterator, Sequence

import numpy as np

from livereader.errors import MissingError
from livereader.speech.piper import Piece
from livereader.speech.sound import RATE

_WAV_HEADER = 44  # bytes


class EspeakVoice:
    fastest = 400  # words a minute
    sample_rate = RATE

    def __init__(self, name: str) -> None:
        if not shutil.which("espeak-ng"):
            raise MissingError("The program espeak-ng is missing. Install Debian's package espeak-ng.")
        self._name = name

    def speak(self, texts: Sequence[str], rate: float) -> Iterator[Piece]:
        command = ["espeak-ng", "--stdout", "--stdin", "-b", "1", "-z", "-v", self._name, "-s", str(round(rate))]
        for index, text in enumerate(texts):
            result = subprocess.run(command, input=text.encode(), capture_output=True, timeout=30, check=False)
            if result.returncode:
                raise MissingError(f"espeak-ng cannot speak {self._name}. Install Debian's package espeak-ng again.")
            sound = np.frombuffer(result.stdout[_WAV_HEADER:], "<i2").astype(np.float32) / 32768
            yield index, np.pad(sound, (0, round(RATE * 25 / rate)))
