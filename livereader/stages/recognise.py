"""Stage: from strips to lines, each passed on as soon as it is read."""

from collections.abc import Callable
from dataclasses import replace

from livereader.document import Kind, Line
from livereader.errors import NoTextError, ReaderError, explained
from livereader.events import Events
from livereader.library.records import text_of
from livereader.runtime import Worker
from livereader.stages.parcels import Lines, PageEnd, PageLine, PagePart, Remark, Strips
from livereader.vision.sight import Sight


class _Page:
    def __init__(self, lines: Lines, sight: Sight, vision: Worker, events: Events) -> None:
        self._lines, self._sight, self._vision, self._events = lines, sight, vision, events
        self._reader = sight.reader()
        self._read: list[Line] = []
        self._fault: Exception | None = None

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
            lines = await self._vision(read)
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

    async def add(self, parcel: PagePart) -> None:
        if isinstance(parcel.part, Line) and parcel.part.language:  # from the library
            await self._pass_on(parcel.page, [parcel.part])
        else:
            await self._guarded(parcel.page, lambda: self._reader.read(parcel.part))

    async def end(self, end: PageEnd) -> None:
        await self._guarded(end.page, self._reader.turn_page)
        error = end.error or (explained(self._fault, end.name) if self._fault else None)
        text = text_of(self._read)
        if end.is_fresh:
            self._events.emit("page", page=end.page, text=text)
        await self._lines.put(replace(end, error=error, lines=tuple(self._read)))
        if error or not text:
            await self.fail(error or NoTextError(f"{end.name}: {self._sight.nothing_found}"))
        self._read, self._fault = [], None

    async def fail(self, error: ReaderError) -> None:
        self._events.fail(error)
        await self._lines.put(Remark(str(error)))


async def recognise(strips: Strips, lines: Lines, sight: Sight, vision: Worker, events: Events) -> None:
    page = _Page(lines, sight, vision, events)
    while (parcel := await strips.get()) is not None:
        if isinstance(parcel, PagePart):
            await page.add(parcel)
        elif isinstance(parcel, PageEnd):
            await page.end(parcel)
        else:
            await page.fail(parcel)
        strips.task_done()
    await lines.put(None)
