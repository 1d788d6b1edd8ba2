"""Stage: each sentence into the listener's language. One that cannot be translated goes on as it was."""

import asyncio
from dataclasses import replace

from livereader.document import Kind
from livereader.errors import ReaderError
from livereader.events import Events
from livereader.language.profile import Language, language
from livereader.language.sentences import clauses
from livereader.language.translation import Translator, keeps_numbers
from livereader.messages import NoMorePages, Phrase, Phrases
from livereader.stages.compose import Sentences

_RETRY = 30  # seconds for which a translator that failed is left alone, so that its timeouts do not hold up speech


def _notice(first: Phrase, prompt: str, target: Language) -> Phrases:
    return Phrases(
        (replace(first, text=target.interface.prompt(prompt), language=target.interface.code, printed=False),)
    )


async def _translated(sentence: Phrases, translator: Translator) -> list[Phrases]:
    first, original, target = sentence.phrases[0], " ".join(p.text for p in sentence.phrases), translator.target
    text = await translator.translated(original, language(first.language))
    if not keeps_numbers(original, text):
        return [_notice(first, "numbers_changed", target), sentence]
    parts, first = enumerate(clauses(text.split(), target)), replace(first, language=target.code)
    return [Phrases(tuple(replace(first, text=" ".join(part), pause=first.pause * (not i)) for i, part in parts))]


async def translate(sentences: Sentences, translated: Sentences, translator: Translator, events: Events) -> None:
    target, clock = translator.target, asyncio.get_running_loop().time
    failed_at: dict[str, float] = {}

    async def attempt(sentence: Phrases) -> list[Phrases]:
        first = sentence.phrases[0]
        is_wanted = first.printed and first.language != target.code and first.kind is not Kind.PAGE_NUMBER
        if not is_wanted or clock() < failed_at.get(first.language, -1e9) + _RETRY:
            return [sentence]
        try:
            given = await _translated(sentence, translator)
        except ReaderError as error:
            is_news, failed_at[first.language] = first.language not in failed_at, clock()
            if is_news:
                events.warn(str(error))
            return [*[_notice(first, "not_translated", target)] * is_news, sentence]
        failed_at.pop(first.language, None)
        return given

    async with translator:
        while not isinstance(news := await sentences.get(), NoMorePages):
            for piece in await attempt(news) if isinstance(news, Phrases) else [news]:
                await translated.put(piece)
    await translated.put(news)
