"""Stages: requests about the stored books are answered, until one is to be opened; and what is not stored is noted."""

from asyncio import Queue

from livereader.errors import InputError
from livereader.filing.librarian import Librarian, Opening
from livereader.language.profile import Language
from livereader.messages import Announcement, BookRequest
from livereader.runtime import Worker
from livereader.stages.queue_items import Lines, PageEnd, Tell


async def choose_book(
    requests: Queue[BookRequest], librarian: Librarian | None, tongue: Language, disk: Worker, tell: Tell
) -> Opening:
    while True:
        request = await requests.get()
        try:
            reply = await disk(librarian.reply, request) if librarian else tongue.prompt("not_paired")
        except InputError as error:
            tell(Announcement(str(error)))
            continue
        if isinstance(reply, Opening):
            return reply
        tell(Announcement(reply, tongue.code))


async def note_unsaved(lines: Lines, noted: Lines, librarian: Librarian, disk: Worker) -> None:
    while (item := await lines.get()) is not None:
        if isinstance(item, PageEnd) and item.is_fresh:
            await disk(librarian.remember, item.page, item.lines)
        await noted.put(item)
    await noted.put(None)
