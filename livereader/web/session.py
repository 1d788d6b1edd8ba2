"""One phone's reader: the whole graph, with the phone as its devices. It outlasts a reload of the phone's page."""

import asyncio
import secrets
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from livereader import messages as m
from livereader.capture.guidance.retake import retake_advice
from livereader.capture.watcher import Watcher
from livereader.devices.phone import PhoneCamera, PhoneMicrophone, PhoneSpeaker
from livereader.errors import explained
from livereader.events import Events, print_message
from livereader.filing.page_walk import Files
from livereader.graph import read_aloud
from livereader.language.profile import language
from livereader.library.shelf import Shelf
from livereader.listening.command_spotting import spotter_for
from livereader.reading.conductor import InitialState
from livereader.reading.display import Shown
from livereader.resources import PageResources, SpeechResources
from livereader.runtime import release_memory
from livereader.settings import mode_named
from livereader.speech.voices import Voices
from livereader.stages.conduct import Dispatcher
from livereader.vision.image.picture import Picture
from livereader.web.uploads import Uploads


class Session:
    def __init__(self, resources: PageResources, voices: Voices, shelf: Shelf | None) -> None:
        self.tongue = language(resources.settings.listener_language).interface
        self.uploads, self.microphone = Uploads(), PhoneMicrophone()
        self.speaker = PhoneSpeaker("", self.stir)
        self.camera: PhoneCamera | None = None
        self.page = ""  # the load of the phone's page that it belongs to
        self.seen_at, self.polls = time.monotonic(), 0
        self.said = ""  # the reader's own last words
        self.place: m.Place | None = None
        self.bookmarks: dict[str, m.Place] = {}
        self.turn = asyncio.Lock()  # for whatever changes the document
        self._resources, self._voices, self._shelf = resources, voices, shelf
        self._stirred, self._attached = asyncio.Event(), asyncio.Event()
        self._dispatcher: Dispatcher | None = None
        self._run: asyncio.Task[None] | None = None
        self._photographs: dict[int, Picture] = {}  # by page, until it has been read

    def stir(self) -> None:
        self._stirred.set()
        self._stirred.clear()

    async def stirred(self) -> None:
        await self._stirred.wait()

    def tell(self, news: m.News) -> None:
        if self._dispatcher:
            self._dispatcher.tell(news)

    @property
    def shown(self) -> Shown | None:
        return self._dispatcher.conductor.shown if self._dispatcher else None

    async def add_file(self, name: str, content: bytes, joins: bool) -> int:
        """Returns the number of its first page."""
        page, picture = await self._resources.workers.disk(self.uploads.add, name, content, joins)
        if page == 1:
            self._photographs, self.bookmarks = {}, {}
        if picture and not joins:
            self._photographs[page] = picture
        return page

    async def new_document(self) -> None:
        await self._stop()
        await self._resources.workers.disk(self.uploads.clear)
        self._photographs, self.bookmarks = {}, {}

    async def start(self, place: m.Place | None = None, is_live: bool = False, has_torch: bool = False) -> None:
        """The graph starts afresh, on the files that have been sent and then, if live, on the camera."""
        await self._stop()
        self.place, self.said = place, ""
        self.camera, self.speaker = (
            PhoneCamera(self.stir) if is_live else None,
            PhoneSpeaker(secrets.token_hex(4), self.stir),
        )
        if is_live:
            self.uploads.close_document()
        self._attached.clear()
        self._run = asyncio.create_task(self._read(has_torch))
        await self._attached.wait()

    async def _read(self, has_torch: bool) -> None:
        """After "shut down reader" or a fault, the phone is left with a reader that has nothing open."""
        trouble = ""
        try:
            await read_aloud(*await self._equipped(has_torch))
        except Exception as fault:
            print_message(trouble := str(explained(fault, "The phone's reader")))
        finally:
            self._attached.set()
            if self.camera:
                self.camera.close()
        if trouble and not (self.camera or self.uploads.paths):  # it would only fail again
            return
        await self._resources.workers.disk(self.uploads.clear)
        self.camera, self.speaker, self.place = None, PhoneSpeaker(secrets.token_hex(4), self.stir), None
        self._attached.clear()
        self._run = asyncio.create_task(self._read(False))
        await self._attached.wait()
        if trouble:
            self.tell(m.Announcement(trouble))

    async def _equipped(self, has_torch: bool) -> tuple[PageResources, SpeechResources]:
        settings, camera, paths = self._resources.settings, self.camera, list[Path](self.uploads.paths)
        resources = replace(self._resources, events=Events(self._note_event, lambda _: None), files=Files(paths))
        initial = InitialState(place=self.place, bookmarks=self.bookmarks, can_jump=not camera, stays_open=True)
        aloud = SpeechResources(self._voices, self.speaker, initial, shelf=self._shelf, attach=self._attach)
        if camera:
            mode = mode_named("plate" if resources.ocr.wants_plates else settings.mode)
            resources.watcher = Watcher(mode, self.tongue, resources.ocr, camera.light if has_torch else None)
            resources.camera, resources.full_size = camera, camera.full_size
            if self._shelf and not paths:
                resources.current_book = await resources.workers.disk(self._shelf.take, None)
            aloud.initial, aloud.microphone = (
                replace(initial, mode=mode, stored_pages=self.uploads.pages),
                self.microphone,
            )
            aloud.spotter = await resources.workers.hearing(spotter_for, self.tongue, settings.wake_word, print_message)
        return resources, aloud

    def _attach(self, dispatcher: Dispatcher) -> None:
        self._dispatcher, dispatcher.observer = dispatcher, self._observe
        self._attached.set()

    def _note_event(self, event: dict[str, object]) -> None:
        if event["event"] in ("say", "answer", "guide") or event.get("page") == 0:
            self.said = str(event.get("text") or event.get("say") or self.tongue.prompt("no_answer"))

    def _observe(self, message: m.News | m.Effect) -> None:
        match message:
            case m.Moved(place):
                self.place = place
            case m.Bookmarked(place, name):
                self.bookmarks = {own: at for own, at in (self.bookmarks | {name: place}).items() if at}
            case m.Adjusted(setting, value):
                changed = {setting: value}
                self._resources = replace(self._resources, settings=replace(self._resources.settings, **changed))  # type: ignore[arg-type]
            case m.BookOpened():
                self.uploads.close_document()
            case m.PageDone(page, lines=lines) if page in self._photographs:
                loop, worker = asyncio.get_running_loop(), self._resources.workers.vision
                advice = asyncio.wrap_future(
                    worker.submit(retake_advice, self._photographs.pop(page), lines), loop=loop
                )
                advice.add_done_callback(self._advise)
        self.stir()

    def _advise(self, advice: asyncio.Future[str]) -> None:
        if not advice.exception() and advice.result():
            self.tell(m.Announcement(advice.result()))

    async def _stop(self) -> None:
        while run := self._run:
            self._run = self._dispatcher = None
            run.cancel()
            with suppress(asyncio.CancelledError):
                await run
        if self.camera:
            self.camera.close()

    async def close(self) -> None:
        self.page = ""
        self.stir()
        await self.new_document()
        if self._shelf:
            await self._resources.workers.disk(self._shelf.close)
        release_memory()
