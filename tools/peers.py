"""Whole-page recognition followed by Piper, measured as the reader is. It prints one JSON object.

Each peer has the best case: its models loaded, the picture decoded, and only twelve words to say at first.
"""

import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import cv2

from livereader.catalogue import model_named
from livereader.runtime import cores


def _recogniser(name: str) -> Callable[[Any], str]:
    def tesseract(pixels: Any) -> str:
        picture, alone = cv2.imencode(".bmp", pixels)[1].tobytes(), {**os.environ, "OMP_THREAD_LIMIT": "1"}
        return subprocess.run(
            ["tesseract", "-", "-"], input=picture, capture_output=True, env=alone, check=True
        ).stdout.decode()

    if name == "Tesseract":
        return tesseract
    from rapidocr import RapidOCR

    rapid: Any = RapidOCR(
        params={"Global.log_level": "error", "EngineConfig.onnxruntime.intra_op_num_threads": cores()}
    )
    return lambda pixels: " ".join(rapid(pixels).txts or ())


def main(name: str, launched: str, *paths: str) -> None:
    import onnxruntime
    from piper import PiperConfig, PiperVoice

    # Left to itself, onnxruntime would spread over cores that this process has been kept from.
    options, model = onnxruntime.SessionOptions(), model_named("en_US-ljspeech-medium").path
    options.intra_op_num_threads = cores()
    config = PiperConfig.from_dict(json.loads(model.with_suffix(".onnx.json").read_bytes()))
    voice, recognise = (
        PiperVoice(session=onnxruntime.InferenceSession(model, options), config=config),
        _recogniser(name),
    )

    def spoken(path: str) -> tuple[str, float, float]:
        pixels, began = cv2.imread(path), time.monotonic()
        text, page = recognise(pixels), time.monotonic() - began
        next(iter(voice.synthesize(" ".join(text.split()[:12]) or "No text.")))
        return text, page, time.monotonic() - began

    spoken(paths[0])
    cold = time.time() - float(launched)
    pages = [spoken(path) for path in paths]
    began = sum(os.times()[:4])
    minutes = (
        sum(len(chunk.audio_float_array) / chunk.sample_rate for chunk in voice.synthesize(spoken(paths[0])[0])) / 60
    )
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)) / 1024
    print(json.dumps({"pages": pages, "cold": cold, "peak": peak, "effort": (sum(os.times()[:4]) - began) / minutes}))


if __name__ == "__main__":
    main(*sys.argv[1:])
