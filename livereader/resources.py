"""What the graph is wired to. Tests put fakes in place of the devices."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field

from livereader.capture.watcher import Watcher
from livereader.devices.cameras import Camera
from livereader.devices.gpio import Button
from livereader.devices.microphones import Microphone
from livereader.devices.speakers import Speaker
from livereader.errors import ReaderError
from livereader.events import Events
from livereader.files.sheets import Sheet
from livereader.filing.page_walk import Files
from livereader.library.current_book import CurrentBook
from livereader.library.shelf import Shelf
from livereader.listening.command_spotting import CommandSpotter
from livereader.listening.echo import Echo
from livereader.questions.meaning.matcher import Matcher
from livereader.reading.conductor import InitialState
from livereader.runtime import Workers
from livereader.settings import Settings
from livereader.speech.sound import Samples
from livereader.speech.voices import Voices
from livereader.stages.conduct import Dispatcher
from livereader.vision.engine import OcrEngine
from livereader.vision.image.picture import Picture


@dataclass
class PageResources:
    """All that is needed to turn pages into text."""

    settings: Settings
    events: Events
    workers: Workers
    ocr: OcrEngine
    sheets: Iterator[Sheet | ReaderError] = field(default_factory=lambda: iter(()))
    files: Files = field(default_factory=Files)  # before `sheets`, and unlike them in any order
    watcher: Watcher | None = None  # in place of `sheets`
    camera: Camera | None = None
    full_size: Callable[[], Awaitable[Picture | None]] | None = None  # of a camera whose frames are small
    current_book: CurrentBook | None = None
    matcher: Matcher = field(default_factory=Matcher)


@dataclass
class SpeechResources:
    """All that is needed to speak it, and to be steered."""

    voices: Voices
    speaker: Speaker
    initial: InitialState
    write: Callable[[Samples], object] | None = None
    microphone: Microphone | None = None
    spotter: CommandSpotter | None = None
    echo: Echo | None = None
    shelf: Shelf | None = None
    copying: Future[str] | None = None  # of files into the library; it gives what went wrong
    keyboard: bool = False
    attach: Callable[[Dispatcher], None] | None = None  # is given the dispatcher, by which to steer and to watch
    button: Button | None = None
    shut_down: asyncio.Event = field(default_factory=asyncio.Event)
    remembers: bool = False  # whether a change of rate or volume is stored
