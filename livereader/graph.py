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
from livereader.stages.frame import Frames, frame, watch
from livereader.stages.keep import Scribe, keep_pictures, keep_places, keep_text
from livereader.stages.keys import keys, presses, shut_down
from livereader.stages.listen import listen, pick_up
from livereader.stages.load import load, replay
from livereader.stages.parcels import Captures, Lines, Parcel, Strips, Tell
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


def _lines(start: Start, rig: Rig, captures: Captures, tell: Tell) -> Lines:
    scribe = Scribe(rig.workers.disk, rig.events, tell)
    strips: Strips = Queue(8)
    lines: Lines = Queue(8)
    if rig.shelf:
        kept: Captures = Queue(_TURNED_AHEAD if rig.watcher else 1)
        start(keep_pictures(captures, kept, rig.shelf, scribe))
        captures = kept
    start(segment(captures, strips, rig.sight, rig.workers.vision))
    start(recognise(strips, lines, rig.sight, rig.workers.vision, rig.events))
    if not rig.shelf:
        return lines
    stored: Lines = Queue(8)
    start(keep_text(lines, stored, rig.shelf, scribe))
    return stored


def lines_of(start: Start, rig: Rig, tell: Tell = lambda _: None) -> Lines:
    """The first half alone, for files."""
    captures: Captures = Queue(1)
    start(load(captures, rig.sheets, rig.shelf, rig.workers.disk, rig.events))
    return _lines(start, rig, captures, tell)


def _lines_seen(start: Start, rig: Rig, podium: Podium) -> Lines:
    assert rig.camera and rig.watcher
    frames: Frames = Queue(1)
    captures: Captures = Queue(1 if rig.shelf else _TURNED_AHEAD)
    start(watch(frames, rig.camera, rig.watcher, rig.events, podium.tell))
    start(frame(frames, podium.aims, captures, rig.watcher, rig.shelf, rig.workers, rig.events, podium.tell))
    return _lines(start, rig, captures, podium.tell)


def _lines_known(start: Start, parcels: AsyncIterator[Parcel]) -> Lines:
    lines: Lines = Queue(8)
    start(replay(lines, parcels))
    return lines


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


def _commands(start: Start, rig: Rig, audience: Audience, tell: Tell) -> None:
    tongue = language(rig.settings.listener_language).interface
    if audience.microphone and audience.hearing:
        sounds: Queue[Sound] = Queue(100)
        start(pick_up(sounds, audience.microphone, tongue, rig.events, tell))
        start(listen(sounds, audience.hearing, audience.echo, rig.workers.hearing, tell))
    if audience.keyboard:
        start(keys(rig.settings.keys, tongue, rig.events, tell))
    if audience.button:
        start(presses(audience.button, tell))


async def read_aloud(rig: Rig, audience: Audience, known: AsyncIterator[Parcel] | None = None) -> None:
    """Returns when all has been heard, or the reader is shut down. `known` lines stand in for the rig's pages."""
    events, playback = rig.events, Playback(rig.settings.volume)
    podium = Podium(Conductor(rig.settings, audience.outset), playback, events, Queue(IN_FLIGHT), Queue(1), Queue(64))
    tell = podium.tell
    async with running() as start:
        if audience.write:
            start(save(playback, audience.write))
        start(play(playback, audience.speaker, events, tell))
        start(synthesise(podium.utterances, playback, audience.voices, rig.workers.speech, events, tell))
        start(keep_places(podium.changes, rig.shelf, audience.remembers, Scribe(rig.workers.disk, events, tell)))
        start(shut_down(audience.shut_down, tell))
        podium.start()
        await podium.ready.wait()
        if known:
            lines = _lines_known(start, known)
        else:
            lines = _lines_seen(start, rig, podium) if rig.watcher else lines_of(start, rig, tell)
        start(conduct(sentences_of(start, rig, lines), podium))
        _commands(start, rig, audience, tell)
        await podium.finished.wait()
        await podium.changes.join()
    if podium.fault:
        raise podium.fault
