"""Stages: the user's labels are made, listed and deleted, and a thing that has one is called by it."""

import asyncio
from asyncio import Queue
from collections.abc import Sequence
from contextlib import suppress

from livereader.document import NOWHERE, SKIPPED, Line
from livereader.language.profile import Language
from livereader.library.database import StorageError
from livereader.library.labels import Label
from livereader.library.shelf import Shelf
from livereader.messages import Announcement, Glanced, InView, LabelRequest, Named, News
from livereader.questions.appearance import appearance_of, is_same_thing
from livereader.questions.pieces import pieces_of
from livereader.reading.book_names import names_meant
from livereader.runtime import Workers
from livereader.stages.queue_items import LineItem, Lines, PageEnd, PageLine, Tell
from livereader.vision.engine import OcrEngine
from livereader.vision.image.picture import Picture

_LONGEST_HOLD = 2.0  # seconds for which a page's lines wait, so that its name can come first
_PROSE = 9  # words in a page's first line, from which it is taken for a book's, and nothing waits


class Namer:
    def __init__(self, shelf: Shelf, tongue: Language, ocr: OcrEngine, workers: Workers, tell: Tell) -> None:
        self._shelf, self._tongue, self._ocr, self._tell = shelf, tongue, ocr, tell
        self._disk, self._vision = workers.disk, workers.vision
        self._labels: list[Label] = []
        self._named_by_barcode: set[int] = set()  # pages
        self._in_view = ""  # the name of what is being glanced at

    async def load(self) -> None:
        with suppress(StorageError):  # it is told to whoever next uses the library
            self._labels = await self._disk(self._shelf.labels)

    def _name_of(self, lines: Sequence[Line]) -> str:
        """Empty where two names fit."""
        if not self._labels:
            return ""
        seen = appearance_of(pieces_of(lines))
        names = {label.name for label in self._labels if is_same_thing(label.appearance, seen)}
        return names.pop() if len(names) == 1 else ""

    def tell(self, news: News) -> None:
        """Passes the camera's news on, and names what is glanced at once for as long as it stays in view."""
        self._tell(news)
        if isinstance(news, InView) and not news.texts:
            self._in_view = ""
        elif isinstance(news, Glanced) and (name := self._name_of(news.lines)) and name != self._in_view:
            self._in_view = name
            self._tell(Announcement(f"{name}.", self._tongue.code))

    async def name_by_barcode(self, page: int, picture: Picture) -> None:
        """Before the print is read, since that can take a slow machine far longer than lines may be held."""
        self._named_by_barcode.discard(page)
        if not any(label.appearance.product for label in self._labels):
            return
        if name := self._name_of(await self._vision(self._ocr.barcodes, picture)):
            self._named_by_barcode.add(page)
            self._tell(Named(page, name))

    async def name_pages(self, lines: Lines, named: Lines) -> None:
        held, until, clock = list[LineItem](), 0.0, asyncio.get_running_loop().time
        while True:
            try:
                async with asyncio.timeout_at(until if held else None):
                    item = await lines.get()
            except TimeoutError:
                await _release(held, named)
                continue
            if item is None:
                break
            held.append(item)
            if isinstance(item, PageLine) and self._may_need_name(item):
                until = until or clock() + _LONGEST_HOLD * (
                    len(item.line.words) < _PROSE and item.line.kind not in SKIPPED
                )
                if clock() < until:
                    continue
            elif isinstance(item, PageEnd):
                until = 0.0
                if item.page in self._named_by_barcode:
                    self._named_by_barcode.remove(item.page)
                elif item.is_fresh and (name := self._name_of(item.lines)):
                    self._tell(Named(item.page, name))
            await _release(held, named)
        await _release(held, named)
        await named.put(None)

    def _may_need_name(self, item: PageLine) -> bool:
        return bool(self._labels) and item.line.box != NOWHERE and item.page not in self._named_by_barcode

    def _reply(self, request: LabelRequest) -> str:
        prompt, names = self._tongue.prompt, list(dict.fromkeys(label.name for label in self._shelf.labels()))
        if request.action == "labels":
            return prompt("labels", names="; ".join(names)) if names else prompt("no_labels")
        if request.action == "label":
            if not (appearance := appearance_of(request.pieces)).is_telling:
                return prompt("nothing_to_label")
            self._shelf.library.labels.add(request.name, appearance)
            return prompt("labelled", name=request.name)
        if len(fitting := names_meant(request.name, names, self._tongue)) != 1:
            return prompt("no_such_label", name=request.name)
        self._shelf.library.labels.delete(fitting[0])
        return prompt("unlabelled", name=fitting[0])

    async def keep_labels(self, requests: Queue[LabelRequest]) -> None:
        while True:
            request = await requests.get()
            try:
                reply = Announcement(await self._disk(self._reply, request), self._tongue.code)
            except StorageError as error:
                reply = Announcement(str(error))
            await self.load()
            self._in_view = request.name if request.action == "label" else self._in_view
            self._tell(reply)


async def _release(held: list[LineItem], named: Lines) -> None:
    while held:
        await named.put(held.pop(0))


async def refuse(requests: Queue[LabelRequest], tongue: Language, tell: Tell) -> None:
    """For a reader without a library."""
    while await requests.get():
        tell(Announcement(tongue.prompt("not_paired"), tongue.code))
