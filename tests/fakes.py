"""Stand-ins for time, threads, models and hardware, with which the graph runs hours of reading in a moment."""

import asyncio
import selectors
from types import SimpleNamespace

import numpy as np

from livereader.devices.speakers import NullSpeaker
from livereader.document import plain_line
from livereader.events import Events
from livereader.files.sheets import Sheet
from livereader.reading.conductor import InitialState
from livereader.resources import PageResources, SpeechResources
from livereader.settings import default_settings
from livereader.speech.sound import RATE
from livereader.vision.image.picture import Picture


class _Leaping(selectors.DefaultSelector):
    now = 0.0

    def select(self, timeout=None):
        assert timeout is not None, "every task waits, and nothing will ever wake one"
        self.now += timeout
        return super().select(0)


def in_virtual_time(work):
    """The clock leaps to the next timer whenever nothing is ready. No task may outlive the work."""

    async def checked():
        result = await work
        assert asyncio.all_tasks() == {asyncio.current_task()}
        return result

    selector = _Leaping()
    loop = asyncio.SelectorEventLoop(selector)
    loop.time = lambda: selector.now
    with asyncio.Runner(loop_factory=lambda: loop) as runner:
        return runner.run(checked())


class TimedWorker:
    def __init__(self, seconds):
        self.seconds, self.jobs = seconds, 0

    @property
    def is_busy(self):
        return self.jobs > 0

    async def __call__(self, function, *arguments, **named):
        self.jobs += 1
        try:
            await asyncio.sleep(self.seconds)
        finally:
            self.jobs -= 1
        return function(*arguments, **named)

    def submit(self, function):
        function()

    async def give_way(self):
        pass


class FakeOcrEngine:
    """A picture's bytes are its text. The word "fault" in a page or a line makes that step raise."""

    nothing_found = "No text was found."

    def batches(self, picture):
        if picture.content == b"fault":
            raise ZeroDivisionError("private words")
        yield [plain_line(text, block) for block, text in enumerate(picture.content.decode().splitlines(), 1)]

    def reader(self):
        return SimpleNamespace(
            read=lambda line: [line] if "fault" not in line.text else 1 / 0,
            turn_page=list,
            take_notices=list,
            take_accounts=list,
            take_refusal=lambda: None,
        )


class FakeVoices:
    def __init__(self):
        self.said = []

    def speak(self, utterance):
        self.said.append(" ".join(utterance.parts))
        for index, text in enumerate(utterance.parts):
            yield index, np.full(len(text.split()) * RATE // 10, 0.1, np.float32)

    def take_notices(self):
        return []


class Bench:
    """Resources made of fakes, and the events that they give."""

    def __init__(self, pages, speaker=None):
        self.events, self.messages = [], []
        workers = SimpleNamespace(
            **{
                name: TimedWorker(0.01)
                for name in ("speech", "hearing", "second_listener", "questions", "disk", "preview")
            }
        )
        workers.vision = TimedWorker(0.1)
        sheets = (Sheet(f"page{n}.jpg", Picture(text.encode())) for n, text in enumerate(pages, 1))
        events = Events(self.events.append, self.messages.append)
        self.resources = PageResources(default_settings(), events, workers, FakeOcrEngine(), sheets)
        self.button = SimpleNamespace(deliver=None, close=lambda: None)
        self.aloud = SpeechResources(FakeVoices(), speaker or NullSpeaker(), InitialState(), button=self.button)

    def texts(self, name):
        return [event["text"] for event in self.events if event["event"] == name]
