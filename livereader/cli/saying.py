"""Speaking a few sentences outside a reading: the error that ends the program, or the doctor's findings."""

import asyncio
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from livereader.devices.speakers import SoundCard
from livereader.errors import ReaderError
from livereader.events import Events
from livereader.graph import read_aloud
from livereader.language.profile import language
from livereader.messages import Announcement
from livereader.outfit import rig_for
from livereader.reading.conductor import Outset
from livereader.rig import Audience
from livereader.settings import default_settings, load_settings
from livereader.speech.voices import Voices


def _any_speaker(name: str) -> SoundCard:
    try:
        return SoundCard(name)
    except ReaderError:
        return SoundCard("default")


def _any_voices(name: str) -> Voices:
    try:
        return Voices(name, language("en"), must_keep_up=False)
    except ReaderError:
        return Voices("default", language("en"), must_keep_up=False)


def say(sentences: list[str], config: Path | None, speaker: str | None) -> None:
    """What went wrong may be the settings, the speaker or the voice, so each gives way to its default."""
    try:
        settings = load_settings(config)
    except ReaderError:
        settings = default_settings()
    if (speaker := speaker or settings.speaker) == "null":
        return
    with closing(_any_speaker(speaker)) as card:
        rig = rig_for(replace(settings, lang="en", translate=""), Events(messages=lambda _: None))
        outset = Outset(tuple(map(Announcement, sentences)))
        asyncio.run(read_aloud(rig, Audience(_any_voices(settings.voice), card, outset)))
