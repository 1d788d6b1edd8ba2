"""The sample page. `python -m tools.sample OUT.jpg` saves it."""

import sys
from pathlib import Path

import cv2

from tools.pages import book_page, photographed

HEADING = "A Page That Speaks"
PARAGRAPHS = [
    "This page was bent like an open book and then photographed. You are hearing its first lines while the reader "
    "is still working out the last ones.",
    "You can steer with your voice. To hold the reading, say the word stop, and to go on, say the word continue. "
    "The space bar does both. The letter H lists every command, and the letter Q ends the program.",
    "Numbers are spoken as a person would say them. The ferry leaves at 7:45, costs $12.50, and has run since 1987. "
    "It carries 240 people across 3 km of water.",
    "When you are ready, point a camera at a book of your own. A voice will tell you which way to move it, and a "
    "click means that you may put it down and listen.",
]


def save_sample(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(cv2.imencode(".jpg", photographed(book_page(PARAGRAPHS, HEADING)[:1000]))[1].tobytes())
    return path


if __name__ == "__main__":
    save_sample(Path(sys.argv[1]))
