"""A long book read aloud under random commands. It fails if memory, threads or open files grow."""

import argparse
import os
import random
import sys
import tempfile
import time
from pathlib import Path

import cv2
import numpy as np
import psutil
import soundfile

from livereader.document import plain_line
from livereader.exports.pdf import write_pdf
from livereader.language.profile import language
from tools.driving import Reader
from tools.pages import book_page, made_invoice, made_packet, photographed, prose

_SETTLED = 20  # pages, after which nothing should grow
_MOST_GROWTH = 1.1
_LEAVING = ("quit", "open", "close", "mode")  # commands that would end this book


def _phrase(chance: random.Random, pages: int) -> str:
    name = chance.choice(
        [name for name in language("en").commands if name not in _LEAVING] + ["next-page", "resume"] * 4
    )
    arguments = {"to-page": chance.randint(1, pages), "find": "wooden bridge", "ask": "is the total", "save": "Soak"}
    arguments |= {"to-chapter": 1} | dict.fromkeys(("bookmark", "to-bookmark", "unmark", "label", "unlabel"), "soup")
    argument = f" {arguments[name]}" if name in arguments else ""
    return language("en").commands[name][0] + argument


def _make_page(stem: Path, number: int) -> None:
    """Of each ten: a packet, an invoice, a PDF, a web page, and six pages of a book."""
    if number % 10 == 4:
        write_pdf(stem.with_suffix(".pdf"), "Letter", [([plain_line(prose(number, 6), 1)], None)])
    elif number % 10 == 6:
        stem.with_suffix(".html").write_text(f"<!doctype html><html><h1>Notice</h1><p>{prose(number, 6)}</html>")
    else:
        draw = {2: made_packet, 8: made_invoice}.get(number % 10)
        pixels = draw(number) if draw else photographed(book_page([prose(number, 4)])[:480], seed=number)
        cv2.imwrite(str(stem.with_suffix(".jpg")), pixels)


def _soak(folder: Path, pages: int, chance: random.Random) -> bool:
    (folder / "book").mkdir()
    for number in range(1, pages + 1):
        _make_page(folder / "book" / str(number), number)
    soundfile.write(folder / "room.wav", np.random.default_rng(0).normal(0, 0.002, 16000 * pages), 16000)
    wanted, rows = sorted({_SETTLED, *range(100, pages, 100), pages}), list[tuple[float, int, int]]()
    print("| Pages | Seconds | Memory (MB) | Threads | Open files |\n| --- | --- | --- | --- | --- |")
    with Reader("read", folder / "book", "--book", "Soak", "--speaker", "null", "--mic", folder / "room.wav") as reader:
        process, ready = psutil.Process(reader.process.pid), reader.wait("ready")["seen"]
        reader.wait("answer", after=reader.tell("can I bring my dog"))  # so that every model is loaded from the start
        for count in wanted:
            samples = []
            # After "save", pages come from the library, and so give `line` events but no `page` event.
            while len({event["page"] for event in reader.named("line")}) < count:
                reader.wait("command", after=reader.tell(_phrase(chance, count)), timeout=10)
                samples.append((process.memory_info().rss / 2**20, process.num_threads(), process.num_fds()))
                time.sleep(chance.uniform(0.05, 0.8))
            rows.append((max(s[0] for s in samples), max(s[1] for s in samples), min(s[2] for s in samples)))
            print(
                f"| {count} | {reader.now - ready:.0f} | {rows[-1][0]:.0f} | {rows[-1][1]} | {rows[-1][2]} |",
                flush=True,
            )
        reader.wait("speak", after=reader.tell("go to page 1"))
        print(f"\n{len(reader.named('command'))} commands were obeyed, with {len(reader.named('error'))} errors.")
        is_flat = all(last <= _MOST_GROWTH * first + 1 for first, last in zip(rows[0], rows[-1], strict=True))
        return is_flat and not reader.named("error")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if options.pages < 2 * _SETTLED:
        parser.error(f"it takes at least {2 * _SETTLED} pages to show growth")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LIVEREADER_DATA"] = os.environ["XDG_CONFIG_HOME"] = folder
        return 0 if _soak(Path(folder), options.pages, random.Random(options.seed)) else 1


if __name__ == "__main__":
    sys.exit(main())
