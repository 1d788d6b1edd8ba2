"""The benchmark's spoken questions: how soon each is answered, and the memory that both listeners take."""

from pathlib import Path
from statistics import median

import numpy as np
import soundfile

from livereader.catalogue import SECOND_LISTENER, SENTENCE_MODEL, model_named
from livereader.speech.piper import PiperVoice
from livereader.speech.sound import Samples, resampled
from tools.driving import Reader
from tools.pages import prose

_ASKED = {
    "What is the total?": "Total: $14.20.",
    "What is the phone number?": "Phone: 020 7946 0011.",
    "How much is the hot chocolate?": "Hot chocolate $4.00.",
    "Can I bring my dog?": "Dogs are welcome in the garden.",  # the only one that loads the sentence model
}
_RATE = 16000  # samples a second
_FIRST, _APART = 14, 6  # seconds
_AUDIBLE = 0.02  # of full scale


def _recording() -> tuple[Samples, list[float]]:
    """With the second at which each question ends."""
    voice, ends = PiperVoice(model_named("en_US-ljspeech-medium").path, 180), []
    room = np.random.default_rng(0).normal(0, 0.002, _RATE * (_FIRST + _APART * len(_ASKED))).astype(np.float32)
    for index, question in enumerate(_ASKED):
        sound = resampled(np.concatenate([sound for _, sound in voice.speak([question], 160)]), 22050, _RATE)
        start = _RATE * (_FIRST + _APART * index)
        room[start : start + len(sound)] += sound
        ends.append((start + int(np.flatnonzero(np.abs(sound) > _AUDIBLE)[-1])) / _RATE)
    return room, ends


def question_figures(paths: list[Path], scratch: Path) -> dict[str, float]:
    """The questions are about a bill that is being read, after which two photographs have been recognised."""
    if missing := [name for name in (SECOND_LISTENER, SENTENCE_MODEL) if not model_named(name).installed]:
        print(f"No question is asked. For that, run: livereader models get {' '.join(missing)}")
        return {}
    room, ends = _recording()
    soundfile.write(scratch / "questions.wav", room, _RATE)
    (scratch / "bill.txt").write_text("\n\n".join([prose(0, 20), *_ASKED.values()]))
    listening = ("--speaker", "null", "--rate", 180, "--mic", scratch / "questions.wav")
    with Reader("read", scratch / "bill.txt", *paths[:2], *listening) as reader:
        began = reader.wait("ready")["seen"]
        *by_label, by_meaning = _ASKED.values()
        answered = [reader.wait("answer", text=text)["seen"] - began for text in by_label]
        figures = {"answer": median(np.subtract(answered, ends[:-1])), "both": reader.peak_memory}
        last = reader.wait("answer", text=by_meaning)["seen"] - began
        return figures | {"meaning": last - ends[-1], "all": reader.peak_memory}
