"""The wiring, and the only place that makes queues. A page goes this way:

1. `load` or `frame` gives captures, and `keep_pictures` stores each.
2. `segment` finds its strips, `recognise` reads them, and `keep_text` stores the lines.
3. `name_pages` says a thing's label, `compose` makes phrases of them, and `translate` may change their language.
4. `conduct` puts them in the book, takes commands from `listen`, `keys` and `presses`, and asks for utterances.
   `answer` works on its questions.
5. `synthesise` makes sound, and `play` reports back what has been heard.
"""

import asyncio
from asyncio import Queue
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from livereader.devices.microphones import Sound
from livereader.filing.book_pages import count_unread_pages
from livereader.filing.librarian import Librarian, Opening
from livereader.filing.page_walk import Files, PageWalk
from livereader.language.profile import language
from livereader.language.translation import Translator
from livereader.library.current_book import CurrentBook
from livereader.messages import BookOpened
from livereader.reading.composer import Composer
from livereader.reading.conductor import Conductor
from livereader.reading.narrator import IN_FLIGHT
from livereader.resources import PageResources, SpeechResources
from livereader.speech.playback import Playback
from livereader.stages.answer import answer
from livereader.stages.choose_book import choose_book, note_unsaved
from livereader.stages.compose import Sentences, compose
from livereader.stages.conduct import Dispatcher, conduct
from livereader.stages.frame import Frames, frame, watch
from livereader.stages.keep import Storer, keep_copies, keep_pictures, keep_places, keep_text
from livereader.stages.keys import keys, presses, shut_down
from livereader.stages.listen import listen, load_second_listener, pick_up
from livereader.stages.load import load, replay, survey
from livereader.stages.name_things import Namer, refuse
from livereader.stages.page_order import PageOrder
from livereader.stages.play import play, save
from livereader.stages.queue_items import Captures, LineItem, Lines, Strips, Tell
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


def _lines(start: Start, resources: PageResources, captures: Captures, tell: Tell, namer: Namer | None) -> Lines:
    store = Storer(resources.workers.disk, resources.events, tell)
    strips: Strips = Queue(8)
    lines: Lines = Queue(8)
    if resources.current_book:
        kept: Captures = Queue(_TURNED_AHEAD if resources.watcher else 1)
        start(keep_pictures(captures, kept, resources.current_book, store))
        captures = kept
    start(
        segment(
            captures, strips, resources.ocr, resources.workers.vision, tell, namer.name_by_barcode if namer else None
        )
    )
    start(recognise(strips, lines, resources.ocr, resources.workers.vision, resources.events))
    if not resources.current_book:
        return lines
    stored: Lines = Queue(8)
    start(keep_text(lines, stored, resources.current_book, store))
    return stored


def lines_of(
    start: Start, resources: PageResources, dispatcher: Dispatcher | None = None, namer: Namer | None = None
) -> Lines:
    """The first half alone, for files. Without a dispatcher to ask for others, their pages come in order."""
    captures: Captures = Queue(1)
    walk, disk = PageWalk(resources.current_book, resources.files, resources.sheets), resources.workers.disk
    tell: Tell = dispatcher.tell if dispatcher else lambda _: None
    start(load(captures, walk, dispatcher.order if dispatcher else PageOrder(), disk, resources.events, tell))
    if dispatcher:
        start(survey(dispatcher.surveys, walk, language(resources.settings.listener_language).interface, disk, tell))
    return _lines(start, resources, captures, tell, namer)


def _last_picture(book: CurrentBook | None) -> bytes | None:
    return book.last_picture() if book else None


def _lines_seen(
    start: Start,
    resources: PageResources,
    dispatcher: Dispatcher,
    frames: Frames,
    namer: Namer | None,
    keeps_view: bool,
) -> Lines:
    assert resources.watcher
    tell = namer.tell if namer else dispatcher.tell
    captures: Captures = Queue(1 if resources.current_book else _TURNED_AHEAD)
    start(
        frame(
            frames,
            dispatcher.aims,
            captures,
            resources.watcher,
            PageWalk(resources.current_book, resources.files, iter(())),
            None if keeps_view else partial(_last_picture, resources.current_book),
            resources.full_size,
            resources.workers,
            resources.events,
            tell,
        )
    )
    return _lines(start, resources, captures, tell, namer)


def _lines_known(start: Start, items: AsyncIterator[LineItem]) -> Lines:
    lines: Lines = Queue(8)
    start(replay(lines, items))
    return lines


def _through(start: Start, lines: Lines, stage: Callable[[Lines, Lines], Coroutine[Any, Any, None]]) -> Lines:
    passed: Lines = Queue(8)
    start(stage(lines, passed))
    return passed


def sentences_of(start: Start, resources: PageResources, lines: Lines) -> Sentences:
    settings = resources.settings
    composed: Sentences = Queue(16)
    interface = language(settings.listener_language).interface
    composer = Composer(language(settings.page_language), interface, bool(settings.translate), settings.date_order)
    start(compose(lines, composed, composer))
    if not settings.translate:
        return composed
    translated: Sentences = Queue(16)
    start(translate(composed, translated, Translator(settings), resources.events))
    return translated


def _commands(start: Start, resources: PageResources, aloud: SpeechResources, playback: Playback, tell: Tell) -> None:
    tongue = language(resources.settings.listener_language).interface
    if aloud.microphone and aloud.spotter:
        sounds: Queue[Sound] = Queue(100)
        start(pick_up(sounds, aloud.microphone, tongue, resources.events, tell))
        start(listen(sounds, aloud.spotter, aloud.echo, resources.workers.hearing, tell))
        start(load_second_listener(aloud.spotter, playback, resources.workers.second_listener, resources.events, tell))
    if aloud.keyboard:
        start(keys(resources.settings.keys, tongue, resources.events, tell))
    if aloud.button:
        start(presses(aloud.button, tell))


async def _books(
    resources: PageResources,
    aloud: SpeechResources,
    dispatcher: Dispatcher,
    frames: Frames,
    known: AsyncIterator[LineItem] | None,
) -> None:
    """The stages that belong to one book, which start afresh when another is opened."""
    tell, disk = dispatcher.tell, resources.workers.disk
    tongue, store = language(resources.settings.listener_language).interface, Storer(disk, resources.events, tell)
    namer = Namer(aloud.shelf, tongue, resources.ocr, resources.workers, tell) if aloud.shelf else None
    opening = Opening(resources.current_book)
    if namer:
        await namer.load()
    while True:
        librarian = Librarian(aloud.shelf, opening.book, resources.files, tongue) if aloud.shelf else None
        async with running() as start:
            start(keep_places(dispatcher.changes, opening.book, aloud.remembers, store))
            if known:
                lines = _lines_known(start, known)
            elif resources.watcher:
                lines = _lines_seen(start, resources, dispatcher, frames, namer, keeps_view=bool(opening.greeting))
                if librarian and not librarian.is_storing:
                    lines = _through(start, lines, partial(note_unsaved, librarian=librarian, disk=disk))
            else:
                lines = lines_of(start, resources, dispatcher, namer)
            if namer:
                start(namer.keep_labels(dispatcher.label_requests))
                lines = _through(start, lines, namer.name_pages)
            else:
                start(refuse(dispatcher.label_requests, tongue, tell))
            start(conduct(sentences_of(start, resources, lines), dispatcher))
            opening = await choose_book(dispatcher.book_requests, librarian, tongue, disk, tell)
            await dispatcher.changes.join()
        if opening.book and resources.watcher:  # the camera's pages follow them all
            await disk(count_unread_pages, opening.book)
        resources = replace(resources, current_book=opening.book, files=Files(), sheets=iter(()))
        dispatcher.open_book(_news_of(opening))


def _news_of(opening: Opening) -> BookOpened:
    if not (stored := opening.book and opening.book.stored):
        return BookOpened()
    return BookOpened(stored.name, stored.pages, opening.place or stored.place, stored.bookmarks, opening.greeting)


async def read_aloud(
    resources: PageResources, aloud: SpeechResources, known: AsyncIterator[LineItem] | None = None
) -> None:
    """Returns when all has been heard, or the reader is shut down. `known` lines stand in for the files' pages."""
    events, playback = resources.events, Playback(resources.settings.volume)
    dispatcher = Dispatcher(
        Conductor(resources.settings, aloud.initial),
        playback,
        events,
        utterances=Queue(IN_FLIGHT),
        aims=Queue(16),
        changes=Queue(64),
        book_requests=Queue(1),
        label_requests=Queue(4),
        questions=Queue(4),
        surveys=Queue(1),
    )
    tongue = language(resources.settings.listener_language).interface
    tell = dispatcher.tell
    async with running() as start:
        if aloud.write:
            start(save(playback, aloud.write))
        start(play(playback, aloud.speaker, events, tell))
        start(synthesise(dispatcher.utterances, playback, aloud.voices, resources.workers, events, tell))
        start(shut_down(aloud.shut_down, tell))
        start(answer(dispatcher.questions, resources.matcher, tongue, resources.workers.questions, events, tell))
        dispatcher.start()
        if aloud.attach:
            aloud.attach(dispatcher)
        await dispatcher.ready.wait()
        frames: Frames = Queue(1)
        if resources.camera and resources.watcher:
            start(watch(frames, resources.camera, resources.watcher, events, tell))
        start(_books(resources, aloud, dispatcher, frames, known))
        if aloud.copying:
            start(keep_copies(aloud.copying, events, tell))
        _commands(start, resources, aloud, playback, tell)
        await dispatcher.finished.wait()
        await dispatcher.changes.join()
    if dispatcher.fault:
        raise dispatcher.fault
