"""`live`, `read` and `resume`."""

import argparse
import asyncio
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from dataclasses import replace

from livereader.cli.options import settings_of
from livereader.errors import InputError, MissingError
from livereader.events import Events
from livereader.filing.book_pages import count_unread_pages
from livereader.filing.intake import Intake, make_copies, take_in
from livereader.filing.page_walk import Files
from livereader.graph import read_aloud
from livereader.language.profile import language
from livereader.library.crash_marker import begin_reading, end_reading, interrupted_book
from livereader.library.current_book import CurrentBook
from livereader.library.database import StorageError
from livereader.library.shelf import Shelf
from livereader.messages import Announcement
from livereader.resources import PageResources, SpeechResources
from livereader.runtime import Worker
from livereader.settings import mode_named, remember
from livereader.startup import OutputOptions, page_resources, speech_resources
from livereader.system import on_termination

_GRACE = 3.0  # seconds in which to say goodbye after SIGTERM


def _first_book(options: argparse.Namespace, shelf: Shelf) -> tuple[CurrentBook | None, Intake | None]:
    is_live = options.command == "live"
    if options.book is not None and not options.book.strip():
        raise InputError("A book's name cannot be empty. Give it one, as in: --book Emma")
    if (is_live and options.no_save) or (options.command == "read" and not options.book):
        return None, None
    library = shelf.library
    if options.command == "resume":
        stored = library.need(options.book)
        return CurrentBook(library, stored.name, stored), None
    if not is_live:
        intake = take_in(library, options.book, options.paths, options.encoding)
        return CurrentBook(library, options.book, library.find(options.book)), intake
    if options.carry_on:
        book = CurrentBook(library, None, interrupted_book(library))
        begin_reading()
    else:
        book = CurrentBook(library, options.book, library.find(options.book) if options.book else None)
    count_unread_pages(book)  # the camera's pages follow them all
    return book, None


def _begin_copies(book: CurrentBook, intake: Intake, opened: ExitStack) -> Future[str]:
    """However the reading ends, they are finished first."""
    copying = Worker("copies", niceness=5).submit(make_copies, book, intake.files)
    opened.callback(copying.result)
    return copying


def _add_camera(resources: PageResources, options: argparse.Namespace, opened: ExitStack, troubles: list[str]) -> None:
    from livereader.capture.guidance.viewfinder import Viewfinder
    from livereader.capture.watcher import Watcher
    from livereader.devices.cameras import open_camera
    from livereader.devices.gpio import Lamp

    settings, lamp = resources.settings, None
    mode = mode_named("plate" if resources.ocr.wants_plates else settings.mode)
    viewfinder = Viewfinder(options.picture) if options.picture else None
    resources.camera = open_camera(settings.camera, settings.camera_mirrored, settings.camera_turn)
    opened.callback(resources.camera.close)
    if settings.lamp_pin:
        try:
            lamp = Lamp(settings.lamp_pin)
            opened.callback(lamp.close)
        except MissingError as error:
            troubles.append(str(error))
    resources.watcher = Watcher(
        mode, language(settings.listener_language).interface, resources.ocr, lamp.switch if lamp else None
    )
    resources.watcher.show = viewfinder


def _greet(
    resources: PageResources, aloud: SpeechResources, options: argparse.Namespace, troubles: list[str], is_new: bool
) -> None:
    tongue, initial = language(resources.settings.listener_language).interface, aloud.initial
    greetings = [*initial.greetings, *map(Announcement, troubles)]
    if resources.watcher:
        greetings.append(Announcement(tongue.prompt("ready"), tongue.code))
    if stored := resources.current_book.stored if resources.current_book and not is_new else None:
        greetings.append(Announcement(tongue.prompt("resuming", book=stored.name), tongue.code))
        place = stored.place if initial.attended else None
        initial = replace(initial, stored_pages=stored.pages, place=place, bookmarks=stored.bookmarks)
    mode, title = resources.watcher.mode if resources.watcher else None, stored.name if stored else options.book or ""
    initial = replace(initial, mode=mode, title=title, can_jump=initial.attended and not mode)
    aloud.initial = replace(initial, greetings=tuple(greetings) * initial.attended)


def _on_sigterm(aloud: SpeechResources) -> None:
    loop, task = asyncio.get_running_loop(), asyncio.current_task()
    assert task

    def terminate() -> None:
        aloud.shut_down.set()
        loop.call_later(_GRACE, task.cancel)

    on_termination(terminate if aloud.initial.attended else task.cancel)


async def _read(options: argparse.Namespace, events: Events) -> None:
    resources = page_resources(settings_of(options), events)
    resources.files = Files(options.paths, options.encoding) if options.command == "read" else Files()
    outputs, troubles = OutputOptions(options.output, attended=bool(options.speaker or not options.output)), list[str]()
    with ExitStack() as opened:
        shelf = Shelf(is_read_only=getattr(options, "no_save", False))
        opened.callback(shelf.close)
        intake = copying = None
        try:
            resources.current_book, intake = _first_book(options, shelf)
        except StorageError as error:
            if options.command == "resume":
                raise
            troubles.append(str(error))
        if resources.current_book and intake:
            copying = _begin_copies(resources.current_book, intake, opened)
            resources.files = Files(intake.unstored, options.encoding)
            troubles += intake.notices
        if options.command == "live":
            _add_camera(resources, options, opened, troubles)
        for trouble in troubles:
            events.warn(trouble)
        for refusal in intake.errors if intake else ():  # at once, since the listener may never reach the end
            events.fail(refusal)
            troubles.append(str(refusal))
        aloud = await speech_resources(resources, outputs, opened)
        aloud.keyboard, aloud.shelf, aloud.copying = outputs.attended, shelf, copying
        aloud.remembers = outputs.attended and not getattr(options, "no_save", False)
        chosen = {name: value for name in ("rate", "voice") if (value := getattr(options, name))}
        if chosen and aloud.remembers:
            with suppress(OSError):  # a full disk is announced at the first page
                remember(**chosen)
        _greet(resources, aloud, options, troubles, bool(intake and intake.is_new))
        _on_sigterm(aloud)
        try:
            await read_aloud(resources, aloud)
        except asyncio.CancelledError:
            if options.command == "live":
                opened.close()  # Ctrl-C is how a live recording ends, so it is kept
            raise
        untold = copying.result() if copying and not copying.done() else ""
        if getattr(options, "carry_on", False) and not aloud.shut_down.is_set():
            end_reading()
        if events.failure and not events.has_text:
            raise events.failure  # no file is left that holds only an apology
    if untold:
        raise StorageError(untold)


def run(options: argparse.Namespace, events: Events) -> None:
    try:
        asyncio.run(_read(options, events))
    except asyncio.CancelledError:
        raise KeyboardInterrupt from None
