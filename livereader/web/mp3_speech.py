"""Speech as MP3: given piece by piece as it is made, or whole."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Sequence
from dataclasses import replace

from livereader.document import plain_line
from livereader.events import Events
from livereader.graph import read_aloud
from livereader.messages import Announcement
from livereader.reading.conductor import InitialState
from livereader.resources import PageResources, SpeechResources
from livereader.speech.playback import Playback
from livereader.speech.recording import Mp3
from livereader.speech.voices import Voices
from livereader.stages.queue_items import LineItem, PageEnd, PageLine

Write = Callable[[bytes], Awaitable[None]]


class _Mp3Speaker:
    """It takes sound as fast as it can be written."""

    def __init__(self, write: Write) -> None:
        self.encoder, self._write = Mp3(), write

    async def run(self, playback: Playback, changed: Callable[[bool], None]) -> None:
        while True:
            await playback.until(lambda: not playback.is_empty)
            await self._write(self.encoder.encode(playback.pull(max(playback.buffered, 1))))
            await asyncio.sleep(0)


async def each(items: Iterable[LineItem]) -> AsyncIterator[LineItem]:
    for item in items:
        yield item


async def write_speech(
    write: Write,
    lines: AsyncIterator[LineItem],
    first: tuple[Announcement, ...],
    resources: PageResources,
    voices: Voices,
) -> None:
    speaker, resources = _Mp3Speaker(write), replace(resources, events=Events(messages=lambda _: None))
    await read_aloud(resources, SpeechResources(voices, speaker, InitialState(first, attended=False)), lines)
    await write(speaker.encoder.flush())


async def speech_of(paragraphs: Sequence[tuple[str, str]], resources: PageResources, voices: Voices) -> bytes:
    """Each is its text and its language."""
    pieces: list[bytes] = []

    async def write(piece: bytes) -> None:
        pieces.append(piece)

    lines = [replace(plain_line(text, block), language=code) for block, (text, code) in enumerate(paragraphs)]
    items: list[LineItem] = [*(PageLine(1, line) for line in lines), PageEnd(1, "", is_fresh=False)]
    await write_speech(write, each(items), (), resources, voices)
    return b"".join(pieces)
