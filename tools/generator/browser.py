"""Chromium lays out each made-up page, and its DOM gives the truth."""

import base64
import json
import math
import shutil
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Self

import cv2
import numpy as np
from numpy.typing import NDArray
from playwright.sync_api import sync_playwright

from tools.generator import books, forms, leaflets, listings, magazines, packets, post, receipts, screens, signs
from tools.generator.sheet import STYLES, Sheet
from tools.generator.truth import MadePage, TrueBlock, TrueWord

DESIGNS: dict[str, Callable[[Sheet], str]] = {
    "letter": post.letter,
    "bill": post.bill,
    "receipt": receipts.receipt,
    "form": forms.form,
    "menu": listings.menu,
    "packet": packets.packet,
    "medicine": packets.medicine,
    "chat": screens.chat,
    "magazine": magazines.magazine,
    "contents": listings.contents,
    "book": books.book,
    "report": books.report,
    "sign": signs.sign,
    "leaflet": leaflets.leaflet,
}
KINDS = tuple(DESIGNS)
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-lcd-text",
    "--font-render-hinting=none",  # so that words keep their places when the picture is enlarged
]
ENLARGEMENT = 2.0  # of a picture, which makes the em of plain text 32 pixels
MOST_PIXELS = 12e6  # in a picture, as from a phone


class Printer:
    """One tab, which makes any number of pages. The same kind and seed always give the same page."""

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            playwright = stack.enter_context(sync_playwright())
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
            stack.callback(browser.close)
            tab = browser.new_page()
            script = Path(__file__).with_name("measure.js").read_text(encoding="utf-8")
            tab.set_content(f"<!doctype html><style>{STYLES}</style><script>{script}</script><body>")
            self._session = tab.context.new_cdp_session(tab)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def page(self, kind: str, seed: int) -> MadePage:
        attempts = (self._attempt(kind, seed, attempt) for attempt in count())
        return next(page for page in attempts if page)

    def picture(self, kind: str, seed: int) -> tuple[MadePage, NDArray[np.uint8]]:
        """The page, measured in the pixels of its picture, and that picture in BGR."""
        page = self.page(kind, seed)
        scale = min(ENLARGEMENT, math.sqrt(MOST_PIXELS / (page.width * page.height)))
        clip = {"x": 0, "y": 0, "width": page.width, "height": page.height, "scale": scale}
        shot = self._session.send(
            "Page.captureScreenshot", {"clip": clip, "captureBeyondViewport": True, "optimizeForSpeed": True}
        )
        pixels = np.asarray(cv2.imdecode(np.frombuffer(base64.b64decode(shot["data"]), np.uint8), cv2.IMREAD_COLOR))
        words = tuple(
            replace(w, left=w.left * scale, right=w.right * scale, baseline=w.baseline * scale, size=w.size * scale)
            for w in page.words
        )
        pictures = {
            block: (left * scale, top * scale, right * scale, bottom * scale)
            for block, (left, top, right, bottom) in page.pictures.items()
        }
        return replace(page, width=pixels.shape[1], height=pixels.shape[0], words=words, pictures=pictures), pixels

    def _attempt(self, kind: str, seed: int, attempt: int) -> MadePage | None:
        """None where the random design does not fit its page."""
        sheet = Sheet(f"{kind} {seed} {attempt}")
        html = DESIGNS[kind](sheet).replace("\n", "<br data-break>").replace("\v", "<br>")
        answer = self._session.send("Runtime.evaluate", {"expression": f"measure({json.dumps(html)})"})
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["result"]["description"])
        if answer["result"]["value"] is None:
            return None
        width, height, order, words, pictures = json.loads(answer["result"]["value"])
        place = {block: index for index, block in enumerate(order)}
        blocks = _without_lone_parts([sheet.blocks[block] for block in order])
        true_words = [
            TrueWord(text, left, right, baseline, size, is_bold, place[block], follows_break)
            for text, left, right, baseline, size, is_bold, block, follows_break in words
        ]
        true_words.sort(key=lambda word: word.block)
        boxes = {place[block]: tuple(box) for block, *box in pictures}
        return MadePage(kind, seed, math.ceil(width), math.ceil(height), tuple(true_words), blocks, boxes)


def _without_lone_parts(blocks: list[TrueBlock]) -> tuple[TrueBlock, ...]:
    """One row is no table, and a label with no value is a paragraph."""
    cells = Counter(block.row for block in blocks)
    headed = {block.table for block in blocks if block.kind == "column-heading"}
    blocks = [
        TrueBlock("paragraph", None, None, 0)
        if block.kind == "cell" and cells[block.row] == 1 and block.table not in headed
        else block
        for block in blocks
    ]
    rows = Counter(table for table, _ in {(block.table, block.row) for block in blocks})
    return tuple(
        replace(block, table=None) if block.kind == "cell" and rows[block.table] == 1 else block for block in blocks
    )
