"""Opening what the graph is wired to: devices first, so that a missing one is told at once, then the models."""

import asyncio
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from livereader.devices.gpio import Button
from livereader.devices.microphones import Microphone, RoomMicrophone, open_microphone
from livereader.devices.speakers import NoSpeaker, NullSpeaker, SoundCard, Speaker
from livereader.errors import MissingError, ReaderError
from livereader.events import Events
from livereader.files.sheets import Sheet
from livereader.language.profile import language
from livereader.messages import Announcement
from livereader.places import models_folder
from livereader.reading.conductor import Outset
from livereader.rig import Audience, Rig
from livereader.runtime import Workers, release_memory
from livereader.settings import Settings
from livereader.speech.echo import Echo
from livereader.speech.hearing import Hearing, hearing_for
from livereader.speech.recording import sound_file
from livereader.speech.sound import chime
from livereader.speech.voices import Voices
from livereader.vision.sight import Sight


@dataclass(frozen=True)
class Wishes:
    output: Path | None = None
    attended: bool = True  # false where the speech only goes to `output`


def rig_for(settings: Settings, events: Events, sheets: Iterator[Sheet | ReaderError] | None = None) -> Rig:
    language(settings.listener_language)  # an unknown code is refused before anything is loaded
    return Rig(settings, events, Workers(), Sight(settings), sheets or iter(()))


def warmed_voices(settings: Settings, must_keep_up: bool) -> Voices:
    voices = Voices(settings.voice, language(settings.listener_language), must_keep_up)
    voices.warm_up()
    return voices


def _speaker(name: str, wishes: Wishes, opened: ExitStack) -> Speaker:
    if not wishes.attended:
        return NoSpeaker()
    if name == "null":
        return NullSpeaker()
    card = SoundCard(name)
    opened.callback(card.close)
    return card


def _microphone(name: str, speaker: Speaker, opened: ExitStack) -> tuple[Microphone, Echo | None]:
    echo = Echo() if isinstance(speaker, SoundCard) else None
    microphone = open_microphone(name, echo)
    if not isinstance(microphone, RoomMicrophone):
        return microphone, None
    opened.callback(microphone.close)
    if isinstance(speaker, SoundCard):
        speaker.echo = echo
    return microphone, echo


def _is_news(listener: str) -> bool:
    """Which listener is in use is spoken when it changes, and not at every start."""
    note = models_folder() / "prepared" / "listener"
    with suppress(OSError):
        if note.read_text() == listener:
            return False
    with suppress(OSError):
        note.write_text(listener)
    return True


async def audience_for(rig: Rig, wishes: Wishes, opened: ExitStack) -> Audience:
    """What it opens is closed with `opened`. A fault of the microphone or the button costs only that device."""
    settings, events, workers = rig.settings, rig.events, rig.workers
    tongue = language(settings.listener_language).interface
    write = opened.enter_context(sound_file(wishes.output)) if wishes.output else None
    speaker = _speaker(settings.speaker, wishes, opened)
    if rig.watcher and isinstance(speaker, SoundCard):
        speaker.prelude = chime("waiting")  # on a Pi the models take long enough to load for it to seem dead
    greetings: list[Announcement] = []

    def excuse(message: str, code: str = "en") -> None:
        events.warn(message)
        greetings.append(Announcement(message, code))

    def listener() -> tuple[Microphone | None, Echo | None, Hearing | None]:
        if not wishes.attended or settings.mic == "none":
            return None, None, None
        try:
            microphone, echo = _microphone(settings.mic, speaker, opened)
        except MissingError:
            excuse(tongue.prompt("no_microphone"), tongue.code)
            return None, None, None
        hearing = hearing_for(tongue, settings.wake_word, excuse)
        events.note(text := tongue.prompt("listening", listener=hearing.name))
        greetings.extend([Announcement(text, tongue.code)] * _is_news(hearing.name))
        return microphone, echo, hearing

    voices, (microphone, echo, hearing), _ = await asyncio.gather(
        workers.speech(warmed_voices, settings, wishes.attended),
        workers.hearing(listener),
        workers.vision(rig.sight.warm_up),
    )
    release_memory()
    for notice in voices.take_notices():
        excuse(notice.text, notice.language)
    button = None
    if settings.button_pin and wishes.attended:
        try:
            button = Button(settings.button_pin)
        except MissingError as error:
            excuse(str(error))
    outset = Outset(tuple(greetings) * wishes.attended, attended=wishes.attended)
    return Audience(voices, speaker, outset, write, microphone, hearing, echo, button=button)
