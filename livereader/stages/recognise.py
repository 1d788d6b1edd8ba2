"""Stage: from strips to lines, each passed on as soon as it is read."""

from collections.abc import Callable
from dataclasses import replace

from livereader.capture.frames.cross_check import CrossCheck
from livereader.document import Kind, Line
from livereader.errors import NoTextError, ReaderError, explained
from livereader.events import Events
from livereader.runtime import Worker
from livereader.stages.queue_items import Lines, PageElement, PageEnd, PageLine, Remark, Strips
from livereader.text_and_json import text_of
from livereader.vision.engine import OcrEngine

_ILLEGIBLE = "There is print, but none of it can be read. Take it again, steadily and in good light."


class _Page:
    def __init__(self, lines: Lines, ocr: OcrEngine, vision: Worker, events: Events) -> None:
        self._lines, self._ocr, self._vision, self._events = lines, ocr, vision, events
        self._reader = ocr.reader()
        self._read: list[Line] = []
        self._fault: Exception | None = None
        self._cross_check: CrossCheck | None = None

    async def _pass_on(self, page: int, lines: list[Line]) -> None:
        for line in lines:
            self._read.append(line)
            if line.words:
                self._events.has_text = True
                self._events.emit("line", page=page, text=line.text)
            await self._lines.put(PageLine(page, line))

    async def _guarded(self, page: int, read: Callable[[], list[Line]]) -> None:
        await self._vision.give_way()
        try:
            lines = await self._vision(
                lambda: [self._cross_check.retried(line) if self._cross_check else line for line in read()]
            )
        except Exception as fault:  # the page's other lines are still worth having
            lines = (
                []
                if self._fault or isinstance(fault, ReaderError)
                else [Line((), -len(self._read) - 1, Kind.UNREADABLE)]
            )
            self._fault = fault
        for notice in self._reader.take_notices():
            self._events.warn(notice)
            await self._lines.put(Remark(notice))
        await self._pass_on(page, lines)

    async def add(self, item: PageElement) -> None:
        if item.ticket and item.ticket.is_void:
            return
        if cross_check := item.cross_check:
            cross_check.note(item.part)
        self._cross_check = cross_check
        if isinstance(item.part, Line) and item.part.language and not item.is_fresh:
            await self._pass_on(item.page, [item.part])
        else:
            await self._guarded(item.page, lambda: self._reader.read(item.part))

    async def end(self, end: PageEnd) -> None:
        await self._guarded(end.page, self._reader.turn_page)
        if ticket := end.ticket:
            ticket.order.finish(ticket)
        if ticket and ticket.is_void:
            self._reader.take_refusal()
            self._read, self._fault, self._cross_check = [], None, None
            await self._lines.put(PageEnd(end.page, end.name, is_fresh=False, is_dropped=True))
            return
        error = end.error or (explained(self._fault, end.name) if self._fault else self._reader.take_refusal())
        text = text_of(self._read)
        if end.is_fresh:
            self._events.emit("page", page=end.page, text=text)
        accounts = tuple(self._reader.take_accounts())
        await self._lines.put(replace(end, error=error, lines=tuple(self._read), accounts=accounts))
        if error or not text:
            has_print = any(line.kind is Kind.UNREADABLE for line in self._read)
            await self.fail(error or NoTextError(f"{end.name}: {_ILLEGIBLE if has_print else self._ocr.nothing_found}"))
        self._read, self._fault, self._cross_check = [], None, None

    async def fail(self, error: ReaderError) -> None:
        self._events.fail(error)
        await self._lines.put(Remark(str(error)))


async def recognise(strips: Strips, lines: Lines, ocr: OcrEngine, vision: Worker, events: Events) -> None:
    page = _Page(lines, ocr, vision, events)
    while (item := await strips.get()) is not None:
        if isinstance(item, PageElement):
            await page.add(item)
        elif isinstance(item, PageEnd):
            await page.end(item)
        else:
            await page.fail(item)
        strips.task_done()
    await lines.put(None)
