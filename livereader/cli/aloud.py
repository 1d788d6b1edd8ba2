"""`live`, `read` and `resume`."""

import argparse
import asyncio
import signal
from contextlib import ExitStack, suppress
from dataclasses import replace

from livereader.cli.options import settings_of
from livereader.errors import InputError, MissingError
from livereader.events import Events
from livereader.files.sheets import sheets_of
from livereader.graph import read_aloud
from livereader.language.profile import language
from livereader.library.books import Library
from livereader.library.database import StorageError
from livereader.library.shelf import Shelf
from livereader.library.unfinished import begin_reading, end_reading, unfinished_book
from livereader.messages import Announcement
from livereader.outfit import Wishes, audience_for, rig_for
from livereader.rig import Audience, Rig
from livereader.settings import mode_named, remember

_GRACE = 3.0  # seconds in which to say goodbye after SIGTERM


def _shelf(options: argparse.Namespace, opened: ExitStack) -> Shelf | None:
    is_live = options.command == "live"
    if options.book is not None and not options.book.strip():
        raise InputError("A book's name cannot be empty. Give it one, as in: --book Emma")
    if (is_live and options.no_save) or (options.command == "read" and not options.book):
        return None
    library = Library()
    opened.callback(library.close)
    if options.command == "resume":
        stored = library.need(options.book)
        return Shelf(library, stored.name, stored)
    if is_live and options.carry_on:
        cut_short = unfinished_book(library)
        begin_reading()
        return Shelf(library, None, cut_short)
    return Shelf(library, options.book, library.find(options.book) if options.book else None)


def _add_camera(rig: Rig, options: argparse.Namespace, opened: ExitStack, troubles: list[str]) -> None:
    from livereader.capture.judge import PageJudge, PlateJudge
    from livereader.capture.viewfinder import Viewfinder
    from livereader.capture.watcher import Watcher
    from livereader.devices.cameras import open_camera
    from livereader.devices.gpio import Lamp

    settings, lamp = rig.settings, None
    mode = mode_named("plate" if rig.sight.wants_plates else settings.mode)
    viewfinder = Viewfinder(options.picture, mode.guided) if options.picture else None
    rig.camera = open_camera(settings.camera, settings.camera_mirrored, settings.camera_turn)
    opened.callback(rig.camera.close)
    if settings.lamp_pin:
        try:
            lamp = Lamp(settings.lamp_pin)
            opened.callback(lamp.close)
        except MissingError as error:
            troubles.append(str(error))
    judge = PlateJudge(rig.sight) if rig.sight.wants_plates else PageJudge(rig.sight)
    rig.watcher = Watcher(mode, language(settings.listener_language).interface, judge, lamp.switch if lamp else None)
    rig.watcher.show = viewfinder


def _greet(rig: Rig, audience: Audience, options: argparse.Namespace, troubles: list[str]) -> None:
    tongue, outset = language(rig.settings.listener_language).interface, audience.outset
    greetings = [*outset.greetings, *map(Announcement, troubles)]
    if rig.watcher:
        greetings.append(Announcement(tongue.prompt("ready"), tongue.code))
    if stored := rig.shelf.stored if rig.shelf else None:
        greetings.append(Announcement(tongue.prompt("resuming", book=stored.name), tongue.code))
        place = stored.place if outset.attended else None
        outset = replace(outset, stored_pages=stored.pages, place=place, bookmark=stored.bookmark)
    mode, title = rig.watcher.mode if rig.watcher else None, stored.name if stored else options.book or ""
    audience.outset = replace(outset, greetings=tuple(greetings) * outset.attended, mode=mode, title=title)


def _on_sigterm(audience: Audience) -> None:
    loop, task = asyncio.get_running_loop(), asyncio.current_task()
    assert task

    def terminate() -> None:
        audience.shut_down.set()
        loop.call_later(_GRACE, task.cancel)

    loop.add_signal_handler(signal.SIGTERM, terminate if audience.outset.attended else task.cancel)


async def _read(options: argparse.Namespace, events: Events) -> None:
    rig = rig_for(settings_of(options), events, sheets_of(getattr(options, "paths", ())))
    wishes, troubles = Wishes(options.output, attended=bool(options.speaker or not options.output)), list[str]()
    with ExitStack() as opened:
        try:
            rig.shelf = _shelf(options, opened)
        except StorageError as error:
            if options.command == "resume":
                raise
            troubles.append(str(error))
        if options.command == "live":
            _add_camera(rig, options, opened, troubles)
        for trouble in troubles:
            events.warn(trouble)
        audience = await audience_for(rig, wishes, opened)
        audience.keyboard = wishes.attended
        audience.remembers = wishes.attended and not getattr(options, "no_save", False)
        chosen = {name: value for name in ("rate", "voice") if (value := getattr(options, name))}
        if chosen and audience.remembers:
            with suppress(OSError):  # a full disk is announced at the first page
                remember(**chosen)
        _greet(rig, audience, options, troubles)
        _on_sigterm(audience)
        try:
            await read_aloud(rig, audience)
        except asyncio.CancelledError:
            if options.command == "live":
                opened.close()  # Ctrl-C is how a live recording ends, so it is kept
            raise
        if getattr(options, "carry_on", False) and not audience.shut_down.is_set():
            end_reading()
        if events.failure and not events.has_text:
            raise events.failure  # no file is left that holds only an apology


def run(options: argparse.Namespace, events: Events) -> None:
    try:
        asyncio.run(_read(options, events))
    except asyncio.CancelledError:
        raise KeyboardInterrupt from None
