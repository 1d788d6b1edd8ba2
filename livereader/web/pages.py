"""The pages that phones have sent: each is recognised once, kept in memory for a while, and then forgotten."""

import asyncio
import secrets
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from dataclasses import replace

from livereader.capture.guidance.retake import retake_advice
from livereader.errors import explained
from livereader.events import Events
from livereader.files.sheets import Sheet
from livereader.graph import lines_of, running
from livereader.language.profile import Language
from livereader.questions.answer import Answer
from livereader.questions.answering import answer_to
from livereader.questions.pieces import pieces_of
from livereader.resources import PageResources
from livereader.runtime import release_memory
from livereader.stages.queue_items import LineItem, PageEnd, PageLine, Remark
from livereader.text_and_json import text_of, with_doubts
from livereader.vision.image.picture import Picture
from livereader.web.guard import RefusalError

MOST_WAITING = 8  # pages that are arriving, or not yet recognised
MOST_KEPT = 50
LIFE = 15 * 60  # seconds
_AT_ONCE = 2


class Page:
    def __init__(self) -> None:
        self.done = False
        self.work: set[asyncio.Task[object]] = set()  # its recognition, and each stream of its speech
        self.speech: dict[str, bytes] = {}  # that has been made whole
        self._line_items: list[LineItem] = []
        self._grown = asyncio.Event()

    def add(self, item: LineItem | None) -> None:
        if item is None:
            self.done = True
        else:
            self._line_items.append(item)
        self._grown.set()
        self._grown.clear()

    async def answer(self, question: str, tongue: Language, resources: PageResources) -> Answer | None:
        """It waits for the whole page, whose last line may be the one that is sought."""
        lines = [item.line async for item in self.items() if isinstance(item, PageLine)]
        return await resources.workers.questions(answer_to, question, pieces_of(lines), tongue, resources.matcher)

    def start_of(self, answer: Answer) -> int:
        """The index of the item with which its block begins."""
        blocks = [item.line.block if isinstance(item, PageLine) else None for item in self._line_items]
        return blocks.index(answer.place.block)

    async def items(self, given: int = 0) -> AsyncIterator[LineItem]:
        """All but those given already, and on as they are recognised."""
        while given < len(self._line_items) or not self.done:
            if given == len(self._line_items):
                await self._grown.wait()
                continue
            given += 1
            yield self._line_items[given - 1]

    def report(self) -> dict[str, object]:
        lines = [item.line for item in self._line_items if isinstance(item, PageLine)]
        message = " ".join(item.text for item in self._line_items if isinstance(item, Remark))
        return {
            "text": text_of(with_doubts(lines)),
            "done": self.done,
            "message": message,
            "language": lines[-1].language if lines else "",
        }


class Pages:
    def __init__(self, resources: PageResources) -> None:
        self._resources, self._pages = resources, dict[str, Page]()
        self._arriving, self._turns = 0, asyncio.Semaphore(_AT_ONCE)

    @contextmanager
    def room(self) -> Iterator[None]:
        """Held while a picture arrives, since it takes memory from its first byte."""
        if self._arriving + sum(not page.done for page in self._pages.values()) >= MOST_WAITING:
            raise RefusalError(429, "The reader is busy with other pages. Try again in a few seconds.")
        self._arriving += 1
        try:
            yield
        finally:
            self._arriving -= 1

    def add(self, picture: Picture) -> str:
        if len(self._pages) >= MOST_KEPT:
            self.forget(next(name for name, page in self._pages.items() if page.done))
        name, page = secrets.token_urlsafe(16), Page()
        self._pages[name] = page
        page.work.add(task := asyncio.create_task(self._recognise(page, picture)))
        task.add_done_callback(page.work.discard)
        asyncio.get_running_loop().call_later(LIFE, self.forget, name)
        return name

    def need(self, name: str) -> Page:
        if name not in self._pages:
            raise RefusalError(404, "This page is unknown, or has expired. Send the picture again.")
        return self._pages[name]

    def forget(self, name: str) -> None:
        if page := self._pages.pop(name, None):
            for task in page.work:
                task.cancel()
            page.add(None)  # for a question that waits for a recognition which never began

    def forget_all(self) -> None:
        for name in list(self._pages):
            self.forget(name)

    async def _recognise(self, page: Page, picture: Picture) -> None:
        name = "The photograph"
        resources = replace(
            self._resources, sheets=iter([Sheet(name, picture)]), events=Events(messages=lambda _: None)
        )
        try:
            async with self._turns, running() as start:
                lines, ends = lines_of(start, resources), list[PageEnd]()
                while (item := await lines.get()) is not None:
                    ends += [item] if isinstance(item, PageEnd) and not item.error else []
                    page.add(item)
                if ends and (advice := await resources.workers.vision(retake_advice, picture, ends[0].lines)):
                    page.add(Remark(advice))
        except Exception as fault:
            page.add(Remark(str(explained(fault, name))))
        finally:
            page.add(None)
            asyncio.get_running_loop().call_later(0.5, release_memory)
