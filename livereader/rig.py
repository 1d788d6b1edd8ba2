"""What the graph is wired to. Tests put fakes in place of the devices."""

import asyncio
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from livereader.capture.watcher import Watcher
from livereader.devices.cameras import Camera
from livereader.devices.gpio import Button
from livereader.devices.microphones import Microphone
from livereader.devices.speakers import Speaker
from livereader.errors import ReaderError
from livereader.events import Events
from livereader.files.sheets import Sheet
from livereader.library.shelf import Shelf
from livereader.reading.conductor import Outset
from livereader.runtime import Workers
from livereader.settings import Settings
from livereader.speech.echo import Echo
from livereader.speech.hearing import Hearing
from livereader.speech.sound import Samples
from livereader.speech.voices import Voices
from livereader.vision.sight import Sight


@dataclass
class Rig:
    """All that is needed to turn pages into text."""

    settings: Settings
    events: Events
    workers: Workers
    sight: Sight
    sheets: Iterator[Sheet | ReaderError] = field(default_factory=lambda: iter(()))
    watcher: Watcher | None = None  # in place of `sheets`
    camera: Camera | None = None
    shelf: Shelf | None = None


@dataclass
class Audience:
    """All that is needed to speak it, and to be steered."""

    voices: Voices
    speaker: Speaker
    outset: Outset
    write: Callable[[Samples], object] | None = None
    microphone: Microphone | None = None
    hearing: Hearing | None = None
    echo: Echo | None = None
    keyboard: bool = False
    button: Button | None = None
    shut_down: asyncio.Event = field(default_factory=asyncio.Event)
    remembers: bool = False  # whether a change of rate or volume is stored
