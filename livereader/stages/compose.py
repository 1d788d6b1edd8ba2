"""Stage: from lines to phrases."""

from asyncio import Queue

from livereader.document import first_heading, printed_numbers
from livereader.messages import NoMorePages, PageDone, Phrases
from livereader.reading.composer import Composer
from livereader.stages.parcels import Lines, PageEnd, PageLine

Sentences = Queue[Phrases | PageDone | NoMorePages]


async def compose(lines: Lines, sentences: Sentences, composer: Composer) -> None:
    while (parcel := await lines.get()) is not None:
        news: list[Phrases | PageDone] = []
        if isinstance(parcel, PageLine):
            news += composer.add(parcel.page, parcel.line)
        elif isinstance(parcel, PageEnd):
            news += composer.end_page(parcel.page)
            news.append(PageDone(parcel.page, printed_numbers(parcel.lines), first_heading(parcel.lines)))
        else:
            news += composer.remark(parcel.text)
        for item in news:
            await sentences.put(item)
    await sentences.put(NoMorePages())
