"""What many tests need: the command, pages on disk, and the reading of a picture."""

import subprocess
from functools import cache

import cv2
import numpy as np
import zxingcpp
from rapidfuzz.distance import Levenshtein

from livereader.catalogue import model_named
from livereader.document import Kind, blocks_of
from livereader.language.profile import language
from livereader.language.spoken import spoken
from livereader.messages import Utterance
from livereader.reading.composer import Composer
from livereader.speech.piper import PiperVoice
from livereader.speech.sound import resampled
from livereader.text_and_json import text_of
from livereader.vision.image.picture import Picture
from tools.driving import COMMAND
from tools.pages import Sheet

QUIET = ("--speaker", "null", "--mic", "none")
VOICE = model_named("en_US-ljspeech-medium").path
SERIF = "DejaVuSerif.ttf"


def run(*arguments, **how):
    command = [*COMMAND, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL, **how)
    assert "Traceback" not in result.stderr
    return result


def card(text, height=360, font=""):
    sheet = Sheet(1000, height, font)
    sheet.text(text, 80, 70, 840)
    return sheet.pixels


def saved(path, pixels):
    cv2.imwrite(str(path), pixels)
    return path


def jpeg(pixels):
    return cv2.imencode(".jpg", pixels)[1].tobytes()


def written(path, *pages):
    path.write_text("\f".join(pages))
    return path


def lines_in(ocr, pixels):
    reader = ocr.reader()
    parts = [part for batch in ocr.batches(Picture(np.ascontiguousarray(pixels))) for part in batch]
    return [line for part in parts for line in reader.read(part)] + reader.turn_page()


def said(lines):
    """The words that would be spoken for one page."""
    composer = Composer(language("en"), language("en"), False)
    given = [phrases for line in lines for phrases in composer.add(1, line)] + composer.end_page(1)
    return " ".join(spoken(p.text, language("en"), p.kind) for phrases in given for p in phrases.phrases)


def text_in(ocr, pixels):
    return " ".join(text_of(lines_in(ocr, pixels)).split())


def kinds_of(lines):
    return [block.kind for block in blocks_of(lines)]


def errors(reading, truth):
    reading, truth = " ".join(reading.split()), " ".join(truth.split())
    return Levenshtein.distance(reading, truth) / len(truth)


def speech(voices, text, rate=180):
    utterance = Utterance(0, (text,), language("en").code, rate, kind=Kind.PARAGRAPH)
    return np.concatenate([sound for _, sound in voices.speak(utterance)])


@cache
def _steady_voice():
    voice = PiperVoice(VOICE, 180)
    voice.config.noise_scale = voice.config.noise_w_scale = 0.0
    return voice


def say(text):
    """At the microphone's rate, and the same at every run."""
    return resampled(np.concatenate([sound for _, sound in _steady_voice().speak([text], 160)]), 22050, 16000)


def with_code(pixels, content, kind="QRCode", scale=6, **options):
    """The picture, with a barcode below it."""
    code = zxingcpp.create_barcode(content, getattr(zxingcpp.BarcodeFormat, kind), **options)
    bars = np.array(code.to_image(scale=scale))
    below = np.full((len(bars) + 80, *pixels.shape[1:]), pixels[0, 0], np.uint8)
    below[40:-40, 80 : 80 + bars.shape[1]] = bars if pixels.ndim == 2 else bars[..., None]
    return np.vstack((pixels, below))
