"""Stage: from lines to phrases."""

from asyncio import Queue

from livereader.document import first_heading, printed_numbers
from livereader.messages import NoMorePages, PageDone, PageDropped, Phrases
from livereader.reading.composer import Composer
from livereader.stages.queue_items import Lines, PageEnd, PageLine

Sentences = Queue[Phrases | PageDone | PageDropped | NoMorePages]


async def compose(lines: Lines, sentences: Sentences, composer: Composer) -> None:
    while (item := await lines.get()) is not None:
        news: list[Phrases | PageDone | PageDropped] = []
        if isinstance(item, PageLine):
            news += composer.add(item.page, item.line)
        elif isinstance(item, PageEnd) and item.is_dropped:
            composer.drop_page(item.page)
            news.append(PageDropped(item.page))
        elif isinstance(item, PageEnd):
            news += composer.end_page(item.page)
            news.append(PageDone(item.page, printed_numbers(item.lines), first_heading(item.lines), item.lines))
        else:
            news += composer.remark(item.text)
        for piece in news:
            await sentences.put(piece)
    await sentences.put(NoMorePages())
