"""The benchmark: the reader beside two whole-page peers, on all cores and pinned to one. Linux only."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import fmean, median

import cv2
import numpy as np
import psutil
import soundfile
from rapidfuzz.distance import Levenshtein

from livereader.catalogue import model_named
from livereader.vision.image.scaling import resized
from tools.driving import COMMAND, LoopbackCamera, Reader
from tools.glance_time import glance_figures
from tools.growth_time import print_growth
from tools.pages import book_page, made_invoice, made_packet, photographed, prose
from tools.phone_time import phone_figures
from tools.question_time import question_figures
from tools.timeline import Span, save_picture, save_trace

Figures = dict[str, float]

_ROWS = {
    "first": "First word (s)",
    "page": "Whole page (s)",
    "shared": "Whole page, while also speaking it (s)",
    "errors": "Character errors (%)",
    "packet": "A packet's first word (s)",
    "slowest packet": "The slowest packet's (s)",
    "whole packet": "All a packet's looks, while it is spoken (s)",
    "packet wait": "Longest wait within any packet, at 300 words a minute (s)",
    "invoice": "An invoice's first word (s)",
    "slowest invoice": "The slowest invoice's (s)",
    "whole invoice": "All an invoice's looks, while it is spoken (s)",
    "invoice wait": "Longest wait within any invoice, at 300 words a minute (s)",
    "silence": "Longest wait within a book page, at 300 words a minute (s)",
    "stop": 'From "stop" to its effect (s)',
    "repeat": 'From "repeat" to its first word (s)',
    "glance": "At a glance: from a label in view to its first word (s)",
    "slowest glance": "The slowest of five labels (s)",
    "idle glance": "At a glance: an unchanged view (% of one core)",
    "answer": "From the end of a spoken question to the start of its answer (s)",
    "meaning": "The same for the first question that needs the sentence model (s)",
    "phone stop": "On a phone: from a typed stop to silence (s)",
    "phone guide": "On a phone: from a frame to its guidance (s)",
    "phone slowest": "The slowest of nine prompts (s)",
    "effort": "Processor time for a minute of speech (s)",
    "peak": "Peak memory (MB)",
    "both": "Peak memory, after both listeners have heard questions (MB)",
    "all": "The same with the sentence model (MB)",
    "cold": "From process start to the first word (s)",
    "piper": "The same, over the piper command's time for one sentence",
}
_QUIET = ("--speaker", "null", "--rate", "180", "--mic", "none")
_LISTENING = 25  # seconds of reading over which waits are looked for


def _pictures_in(folder: Path) -> list[Path]:
    return sorted(path for kind in ("*.jpg", "*.jpeg", "*.png") for path in folder.glob(kind))


def _made_pages(folder: Path, count: int = 4) -> list[Path]:
    """Photographs of 12 megapixels, each with its text beside it."""
    for seed in range(count):
        paragraphs = [prose(10 * seed + number, 5) for number in range(5)]
        pixels = photographed(book_page(paragraphs), curl=0.015 * (seed + 1), tilt=2 * seed - 3, seed=seed)
        cv2.imwrite(str(folder / f"{seed}.jpg"), cv2.resize(pixels, (3000, 4000), interpolation=cv2.INTER_CUBIC))
        (folder / f"{seed}.txt").write_text(" ".join(paragraphs))
    return sorted(folder.glob("*.jpg"))


def _errors(texts: list[str], paths: list[Path]) -> Figures:
    def plain(text: str) -> str:
        return " ".join(re.sub(r"\s*[-–—]\s*", "", text.casefold()).translate(str.maketrans("“”‘’", "\"\"''")).split())

    truths = [path.with_suffix(".txt") for path in paths]
    pairs = [
        (plain(text), plain(truth.read_text())) for text, truth in zip(texts, truths, strict=True) if truth.exists()
    ]
    return (
        {"errors": 100 * fmean(min(1, Levenshtein.distance(*pair) / len(pair[1])) for pair in pairs)} if pairs else {}
    )


def _peer(name: str, paths: list[Path]) -> Figures:
    command = [sys.executable, "-m", "tools.peers", name, str(time.time()), *map(str, paths)]
    found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    texts, pages, firsts = zip(*found.pop("pages"), strict=True)
    return {"first": median(firsts), "page": median(pages), **_errors(list(texts), paths), **found}


def _traced(*arguments: object) -> Reader:
    """At 300 words a minute. Its stopwatch loads numpy before the reader can limit numpy's threads."""
    command, environment = [sys.executable, "-m", "tools.traced"], {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    flags = ("--speaker", "null", "--rate", 300)
    return Reader("read", *arguments, *flags, command=command, env=environment, stderr=subprocess.DEVNULL)


def _spans(reader: Reader) -> list[Span]:
    reader.process.terminate()  # a background job ignores SIGINT
    spans: list[Span] = reader.wait("end")["spans"]
    return spans


def _longest_wait(spans: list[Span]) -> float:
    """The speaker takes 20 ms at a time, and a card's buffer rides out a late turn; a wait is what never comes back."""
    played = [span for span in spans if span[0] == "play" and span[2] < _LISTENING]
    behind = np.cumsum([after[1] - before[2] for before, after in pairwise(played)])
    return max(0.0, float(np.diff(np.minimum.accumulate(behind[::-1])[::-1]).max()))


def _listened(paths: list[Path], scratch: Path) -> tuple[Figures, list[Span]]:
    soundfile.write(scratch / "room.wav", np.random.default_rng(0).normal(0, 0.002, 16000 * 60), 16000)
    with _traced(*paths[:2], "--mic", scratch / "room.wav") as reader:
        reader.wait("speak")
        time.sleep(_LISTENING)
        sent = reader.tell("repeat")
        figures = {"repeat": reader.wait("speak", after=reader.wait("command", after=sent)["seen"])["seen"] - sent}
        stopped = reader.tell("stop")
        figures["stop"] = reader.wait("command", after=stopped)["seen"] - stopped
        figures["peak"] = reader.peak_memory
        spans = _spans(reader)
    return figures | {"silence": _longest_wait(spans)}, spans


def _everyday(folder: Path | None, scratch: Path) -> Figures:
    """From the photographs in the folder's `packets` and `invoices`, or else from made ones."""
    figures: Figures = {}
    for name, draw in (("packet", made_packet), ("invoice", made_invoice)):
        paths = _pictures_in(folder / f"{name}s") if folder else []
        for seed in range(0 if paths else 3):
            paths.append(scratch / f"{name}-{seed}.jpeg")
            cv2.imwrite(str(paths[-1]), resized(draw(seed), 2.5))
        times = []
        for path in paths:
            with _traced(path, "--mic", "none") as reader:
                ready, speak, page = (reader.wait(event)["seen"] for event in ("ready", "speak", "page"))
                time.sleep(1.5)  # for the speech that the last look has given
                times.append((speak - ready, page - ready, _longest_wait(_spans(reader))))
        firsts, wholes, waits = zip(*times, strict=True)
        figures |= {name: median(firsts), f"slowest {name}": max(firsts), f"whole {name}": median(wholes)}
        figures[f"{name} wait"] = max(waits)
    return figures


def _own(paths: list[Path], scratch: Path) -> tuple[Figures, list[Span]]:
    firsts, pages, colds, ratios, texts = [], [], [], [], []
    for path in paths:
        with Reader("read", path, *_QUIET) as reader:
            ready, speak, page = (reader.wait(name) for name in ("ready", "speak", "page"))
        firsts.append(speak["seen"] - ready["seen"])
        pages.append(page["seen"] - ready["seen"])
        colds.append(speak["seen"])
        ratios.append(speak["seen"] / _piper_start(scratch))  # side by side, since a shared machine's speed drifts
        texts.append(page["text"])
    with Reader("read", paths[0], "-o", scratch / "speech.wav", "--rate", 180) as reader:
        reader.wait("ready")
        began = sum(psutil.Process(reader.process.pid).cpu_times()[:2])
        effort = sum(os.wait4(reader.process.pid, 0)[2][:2]) - began
    with Reader("read", paths[0], *paths, *_QUIET) as reader:  # the first page only warms it up, as it does the peers
        reader.wait("speak")
        reader.tell("stop")
        ends = [reader.wait("page", page=number + 1)["seen"] for number in range(len(paths) + 1)]
    figures, spans = _listened(paths, scratch)
    figures |= {"first": median(firsts), "page": median(np.diff(ends)), "shared": median(pages), "cold": median(colds)}
    figures |= {"piper": median(ratios), **_errors(texts, paths), **question_figures(paths, scratch)}
    figures |= glance_figures() | phone_figures(scratch)
    return figures | {"effort": effort / (soundfile.info(scratch / "speech.wav").duration / 60)}, spans


def _piper_start(scratch: Path) -> float:
    command = [str(Path(sys.executable).with_name("piper")), "-m", str(model_named("en_US-ljspeech-medium").path)]
    began = time.monotonic()
    subprocess.run([*command, "-f", scratch / "piper.wav"], input=b"The ferry leaves at noon.", check=True)
    return time.monotonic() - began


def _watching(seconds: float = 15) -> float:
    """The share of one core spent on an unchanged page from a 720p camera at 30 frames a second."""
    page = resized(photographed(book_page([prose(1, 3)])[:500]), 0.85)
    scene = np.full((720, 1280), 55, np.uint8)
    scene[100 : 100 + len(page), 50 : 50 + page.shape[1]] = page
    with (
        LoopbackCamera(cv2.imencode(".jpg", cv2.merge([scene] * 3))[1].tobytes(), rate=30) as camera,
        Reader("live", "--mode", "book", "--no-save", "--camera", camera.url, *_QUIET) as reader,
    ):
        reader.wait("page")
        reader.tell("stop")
        time.sleep(2)
        process = psutil.Process(reader.process.pid)
        return float(process.cpu_percent(seconds))


def _table(title: str, columns: dict[str, Figures]) -> None:
    """Of the figures that every column has."""
    print(f"\n| {title} | {' | '.join(columns)} |\n|{' --- |' * (len(columns) + 1)}")
    for name, label in _ROWS.items():
        if not all(name in figures for figures in columns.values()):
            continue
        digits = {"peak": 0, "both": 0, "all": 0, "errors": 1, "effort": 1, "idle glance": 1}.get(name, 2)
        cells = [f"{figures[name]:.{digits}f}" for figures in columns.values()]
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    about = "JPEG or PNG pages, each with its text in NAME.txt if known; perhaps with folders `packets` and `invoices`"
    parser.add_argument("folder", nargs="?", type=Path, help=about)
    parser.add_argument("--trace", type=Path, help="save the stages' timeline, in Chrome's trace format")
    parser.add_argument("--picture", type=Path, help="draw the stages' overlap as a PNG")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        os.environ["LIVEREADER_DATA"] = os.environ["XDG_CONFIG_HOME"] = name
        paths = _pictures_in(options.folder) if options.folder else _made_pages(scratch)
        if not paths:
            parser.error(f"{options.folder} holds no JPEG or PNG file")
        allowed = os.sched_getaffinity(0)
        subprocess.run([*COMMAND, "read", paths[0], "-o", scratch / "speech.wav"], check=True)  # warms every cache
        print(f"Watching an unchanged page takes {_watching():.1f}% of one core.")
        print_growth(scratch)
        for cores in (allowed, {min(allowed)}):
            os.sched_setaffinity(0, cores)
            own, spans = _own(paths, scratch)
            own |= _everyday(options.folder, scratch)
            peers = {f"{peer} + Piper": _peer(peer, paths) for peer in ("RapidOCR", "Tesseract")}
            _table(f"On {len(cores)} of {len(allowed)} cores", {"livereader": own, **peers})
            alone = {name: value for name, value in own.items() if not all(name in peer for peer in peers.values())}
            _table("The reader alone", {"Result": alone})
            for path, save in ((options.trace, save_trace), (options.picture, save_picture)):
                if path and cores == allowed:
                    save(path, spans)


if __name__ == "__main__":
    main()
