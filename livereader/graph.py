"""The wiring, and the only place that makes queues. A page goes this way:

1. `load` or `frame` gives captures, and `keep_pictures` stores each.
2. `segment` finds its strips, `recognise` reads them, and `keep_text` stores the lines.
3. `compose` makes phrases of them, and `translate` may change their language.
4. `conduct` puts them in the book, takes commands from `listen`, `keys` and `presses`, and asks for utterances.
5. `synthesise` makes sound, and `play` reports back what has been heard.
"""

import asyncio
from asyncio import Queue
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager
from typing import Any

from livereader.devices.cameras import Frame
from livereader.devices.microphones import Sound
from livereader.language.profile import language
from livereader.language.translation import Translator
from livereader.reading.composer import Composer
from livereader.reading.conductor import Conductor
from livereader.reading.narrator import IN_FLIGHT
from livereader.rig import Audience, Rig
from livereader.speech.playback import Playback
from livereader.stages.compose import Sentences, compose
from livereader.stages.conduct import Podium, conduct
from livereader.stages.frame import frame, watch
from livereader.stages.keep import Scribe, keep_pictures, keep_places, keep_text
from livereader.stages.keys import keys, presses
from livereader.stages.listen import listen, pick_up
from livereader.stages.load import load
from livereader.stages.parcels import Captures, Lines, Strips
from livereader.stages.play import play, save
from livereader.stages.recognise import recognise
from livereader.stages.segment import segment
from livereader.stages.synthesise import synthesise
from livereader.stages.translate import translate

Start = Callable[[Coroutine[Any, Any, object]], None]

_TURNED_AHEAD = 40  # pages from a camera that may wait, as JPEG files, to be recognised


@asynccontextmanager
async def running() -> AsyncIterator[Start]:
    """Stages run until the block ends. If one fails, all end, and its error is raised."""
    tasks: list[asyncio.Task[object]] = []
    try:
        async with asyncio.TaskGroup() as group:
            yield lambda stage: tasks.append(group.create_task(stage))
            for task in tasks:
                task.cancel()
    except BaseExceptionGroup as errors:
        raise errors.exceptions[0] from errors.exceptions[0].__cause__


def _lines(start: Start, rig: Rig, captures: Captures, scribe: Scribe) -> Lines:
    strips: Strips = Queue(8)
    lines: Lines = Queue(8)
    if rig.shelf:
        kept: Captures = Queue(_TURNED_AHEAD if rig.watcher else 1)
        start(keep_pictures(captures, kept, rig.shelf, scribe))
        captures = kept
    start(segment(captures, strips, rig.sight, rig.workers.vision))
    start(recognise(strips, lines, rig.sight.reader(), rig.workers.vision, rig.events))
    if not rig.shelf:
        return lines
    stored: Lines = Queue(8)
    start(keep_text(lines, stored, rig.shelf, scribe))
    return stored


def lines_of(start: Start, rig: Rig) -> Lines:
    """The first half alone, for files."""
    captures: Captures = Queue(1)
    start(load(captures, rig.sheets, rig.shelf, rig.workers.disk, rig.events))
    return _lines(start, rig, captures, Scribe(rig.workers.disk, rig.events, lambda _: None))


def sentences_of(start: Start, rig: Rig, lines: Lines) -> Sentences:
    settings = rig.settings
    composed: Sentences = Queue(16)
    interface = language(settings.listener_language).interface
    start(compose(lines, composed, Composer(language(settings.page_language), interface, bool(settings.translate))))
    if not settings.translate:
        return composed
    translated: Sentences = Queue(16)
    start(translate(composed, translated, Translator(settings), rig.events))
    return translated


async def read_aloud(rig: Rig, audience: Audience) -> None:
    """Returns when all has been heard, or the listener has shut the reader down."""
    settings, events, workers = rig.settings, rig.events, rig.workers
    tongue, playback = language(settings.listener_language).interface, Playback(settings.volume)
    podium = Podium(Conductor(settings, audience.outset), playback, events, Queue(IN_FLIGHT), Queue(1), Queue(64))
    tell, scribe = podium.tell, Scribe(workers.disk, events, podium.tell)
    async with running() as start:
        if audience.write:
            start(save(playback, audience.write))
        start(play(playback, audience.speaker, events, tell))
        start(synthesise(podium.utterances, playback, audience.voices, workers.speech, events, tell))
        start(keep_places(podium.changes, rig.shelf, audience.remembers, scribe))
        podium.start()
        await podium.ready.wait()

        captures: Captures = Queue(_TURNED_AHEAD if rig.watcher and not rig.shelf else 1)
        if rig.watcher:
            frames: Queue[Frame | None] = Queue(1)
            start(watch(frames, rig.watcher.camera, tongue, events, tell))
            start(frame(frames, podium.aims, captures, rig.watcher, rig.shelf, workers, events, tell))
        else:
            start(load(captures, rig.sheets, rig.shelf, workers.disk, events))
        start(conduct(sentences_of(start, rig, _lines(start, rig, captures, scribe)), podium))
        if audience.microphone and audience.hearing:
            sounds: Queue[Sound] = Queue(100)
            start(pick_up(sounds, audience.microphone, tongue, events, tell))
            start(listen(sounds, audience.hearing, audience.echo, workers.hearing, tell))
        if audience.keyboard:
            start(keys(settings.keys, tongue, events, tell))
        if audience.button:
            start(presses(audience.button, tell))
        await podium.finished.wait()
        await podium.changes.join()
    if podium.fault:
        raise podium.fault
