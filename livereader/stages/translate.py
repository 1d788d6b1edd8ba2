"""Stage: each sentence into the listener's language. One that cannot be translated goes on as it was."""

import asyncio
from dataclasses import replace

from livereader.document import Kind
from livereader.errors import ReaderError
from livereader.events import Events
from livereader.language.profile import language
from livereader.language.sentences import clauses
from livereader.language.translation import Translator
from livereader.messages import NoMorePages, Phrases
from livereader.stages.compose import Sentences

_RETRY = 30  # seconds for which a translator that failed is left alone, so that its timeouts do not hold up speech


async def translate(sentences: Sentences, translated: Sentences, translator: Translator, events: Events) -> None:
    target, clock = translator.target, asyncio.get_running_loop().time
    failed_at: dict[str, float] = {}
    async with translator:
        while not isinstance(news := await sentences.get(), NoMorePages):
            first = news.phrases[0] if isinstance(news, Phrases) else None
            wanted = first and first.printed and first.language != target.code and first.kind is not Kind.PAGE_NUMBER
            if (
                isinstance(news, Phrases)
                and first
                and wanted
                and clock() > failed_at.get(first.language, -1e9) + _RETRY
            ):
                try:
                    text = await translator.translated(" ".join(p.text for p in news.phrases), language(first.language))
                    parts = enumerate(clauses(text.split(), target))
                    failed_at.pop(first.language, None)
                    first = replace(first, language=target.code)
                    news = Phrases(
                        tuple(replace(first, text=" ".join(p), pause=first.pause * (not i)) for i, p in parts)
                    )
                except ReaderError as error:
                    if first.language not in failed_at:
                        events.warn(str(error))
                        said = target.interface.prompt("not_translated")
                        notice = replace(first, text=said, language=target.interface.code, printed=False)
                        await translated.put(Phrases((notice,)))
                    failed_at[first.language] = clock()
            await translated.put(news)
    await translated.put(news)
