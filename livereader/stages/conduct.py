"""Stage: gives the conductor its news, and carries out what it decides. Nothing here ever waits on data."""

import asyncio
from asyncio import Queue
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from livereader import messages as m
from livereader.events import Events
from livereader.reading.conductor import Conductor
from livereader.speech.playback import Playback
from livereader.speech.sound import chime
from livereader.stages.compose import Sentences
from livereader.stages.page_order import PageOrder

T = TypeVar("T")


def put_newest(queue: Queue[T], item: T) -> None:
    """A full queue drops its oldest."""
    if queue.full():
        queue.get_nowait()
        queue.task_done()
    queue.put_nowait(item)


@dataclass
class Dispatcher:
    """`tell` acts at once, so a command never stands in a queue."""

    conductor: Conductor
    playback: Playback
    events: Events
    utterances: Queue[m.Utterance]
    aims: Queue[m.Aim | m.Switch]
    changes: Queue[m.Moved | m.Bookmarked | m.Adjusted]
    book_requests: Queue[m.BookRequest]
    label_requests: Queue[m.LabelRequest]
    questions: Queue[m.Question]
    surveys: Queue[m.Survey]
    order: PageOrder = field(default_factory=PageOrder)
    ready: asyncio.Event = field(default_factory=asyncio.Event)
    finished: asyncio.Event = field(default_factory=asyncio.Event)
    observer: Callable[[m.News | m.Effect], None] = lambda _: None
    fault: Exception | None = None

    def start(self) -> None:
        self._carry_out(self.conductor.start(asyncio.get_running_loop().time()))

    def open_book(self, opened: m.BookOpened) -> None:
        self.order = PageOrder()
        while not self.surveys.empty():
            self.surveys.get_nowait()
        self.tell(opened)

    def tell(self, news: m.News) -> None:
        try:
            self._carry_out(self.conductor.handle(news, asyncio.get_running_loop().time()))
            self.observer(news)
        except Exception as fault:  # raised in a callback it would only be logged, and leave the reader mute
            self.fault = fault
            self.ready.set()
            self.finished.set()

    def _carry_out(self, effects: list[m.Effect]) -> None:
        for effect in effects:
            self.observer(effect)
            match effect:
                case m.Utterance():
                    put_newest(self.utterances, effect)  # only dead ones are ever pushed out
                case m.Hush(floor):
                    self.playback.hush(floor)
                case m.Chime(name):
                    self.playback.mix_in(chime(name))
                case m.Aim() | m.Switch():
                    put_newest(self.aims, effect)
                case m.BookRequest():
                    put_newest(self.book_requests, effect)
                case m.Want(page):
                    self.order.want(page)
                case m.Survey():
                    put_newest(self.surveys, effect)
                case m.LabelRequest():
                    put_newest(self.label_requests, effect)
                case m.Question():
                    if (effect.command and not effect.is_overheard) or not self.questions.full():
                        put_newest(self.questions, effect)  # one that is awaited is never pushed out by talk
                case m.Event(name, fields):
                    self.events.emit(name, **fields)
                case m.Ready():
                    self.events.emit("ready")
                    self.ready.set()
                case m.Finish():
                    self.finished.set()
                case _:
                    if isinstance(effect, m.Adjusted) and effect.setting == "volume":
                        self.playback.volume = effect.value
                    put_newest(self.changes, effect)


async def conduct(sentences: Sentences, dispatcher: Dispatcher) -> None:
    while True:
        dispatcher.tell(await sentences.get())
