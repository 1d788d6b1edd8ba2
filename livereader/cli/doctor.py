"""`doctor`: check each part, and print and speak what was found and what to do."""

import argparse
import asyncio
import shutil
import tempfile
import time
from collections.abc import Callable
from contextlib import closing, suppress

import numpy as np

from livereader.capture.frames.image_quality import lighting_fault
from livereader.catalogue import SECOND_LISTENER, SENTENCE_MODEL, catalogue, is_whole
from livereader.cli.announce import say
from livereader.cli.options import settings_of
from livereader.devices.cameras import open_camera, usb_cameras
from livereader.devices.microphones import NO_MICROPHONE, RoomMicrophone, Sound, open_microphone
from livereader.devices.opencv_camera import answering_cameras
from livereader.devices.pi_camera import has_pi_camera
from livereader.devices.portaudio import device_names
from livereader.devices.sound_server import CONNECTING, Routes, is_bluetooth
from livereader.devices.speakers import SoundCard
from livereader.document import Kind, printable
from livereader.errors import InputError, MissingError, ReaderError, reason
from livereader.events import Events
from livereader.language.profile import language
from livereader.library.books import Library
from livereader.listening.command_spotting import spotter_for
from livereader.messages import Utterance
from livereader.places import data_folder
from livereader.questions.meaning.matcher import NO_SENTENCE_MODEL
from livereader.settings import Settings, default_settings
from livereader.speech.sound import RATE
from livereader.startup import warmed_voices
from livereader.system import how_to_allow, is_linux
from livereader.vision.engine import OcrEngine

_LEAST_ROOM = 200e6  # bytes
_PAGE_SIZE = 1e6  # bytes of a stored picture, roughly
_TRIAL = "This sentence is long enough to show whether the voice keeps up with the listener."


def _camera(settings: Settings) -> str:
    with closing(open_camera(settings.camera)) as camera:
        frames = [
            frame for _ in range(8) if (frame := camera.read(True))
        ]  # the first are taken before it finds its exposure
    if not (frames and frames[-1].still):
        raise MissingError("It gives no picture. Check its cable.")
    if lighting_fault(frames[-1].preview, frames[-1].preview[:, :, 1]):
        raise MissingError("Its picture is dark. Uncover the lens, or switch on a light.")
    height, width = frames[-1].still.pixels().shape
    return f"It works, with {width} by {height} pixels." + " That is too few for small print." * (
        height * width < 1280 * 720
    )


def _speaker(settings: Settings) -> str:
    if settings.speaker == "null":
        return "It is set to null, so nothing is heard."
    with closing(SoundCard(settings.speaker)) as card:
        if card.watcher.wait_for(lambda routes: routes.output or routes.is_dummy, CONNECTING).is_dummy:
            raise MissingError("There is none: the sound server plays into nothing. Connect a headset or a speaker.")
    return "It works."


def _bluetooth(is_asked_for: bool, source: str) -> str:
    """Which microphone is really in use, since some systems switch a headset without being asked."""
    if not is_linux():
        return "If a Bluetooth headset's microphone is the one in use, speech has telephone quality."
    if is_bluetooth(source):
        remedy = "Set headset_mic to false, and choose" if is_asked_for else "Choose"
        return f"It is the Bluetooth headset's, so speech has telephone quality. {remedy} another for better sound."
    if is_asked_for:
        return "headset_mic is true: a Bluetooth headset's microphone is asked for, but is not in use."
    return "headset_mic is false: a Bluetooth headset keeps its full sound, and its microphone is not asked for."


def _microphone(settings: Settings) -> str:
    if settings.mic == "none":
        return "It is set to none, so only the keys work."
    sounds: list[Sound] = []
    try:
        microphone = open_microphone(settings.mic, headset_mic=settings.headset_mic)
    except MissingError as error:
        raise MissingError(f"{error} {_bluetooth(settings.headset_mic, '')}") from error
    with closing(microphone):
        with suppress(TimeoutError):
            asyncio.run(asyncio.wait_for(microphone.run(sounds.append, lambda _: None), 1.0))
        routes = microphone.routes if isinstance(microphone, RoomMicrophone) else Routes()
    bluetooth = _bluetooth(settings.headset_mic, "" if routes.is_monitor else routes.source)
    if routes.is_monitor:
        raise MissingError(f"{NO_MICROPHONE} {bluetooth}")
    if not any(np.any(sound.heard) for sound in sounds):
        raise MissingError(
            f"It gives only silence. Check that it is not muted.{how_to_allow('microphone')} {bluetooth}"
        )
    return f"It works. {bluetooth}"


def _models(settings: Settings) -> str:
    OcrEngine(settings).warm_up()
    name = language(settings.listener_language).voice if settings.voice == "default" else settings.voice
    if (model := catalogue().get(name)) and not is_whole(model):
        state = "is damaged" if model.installed else "is not installed"
        raise MissingError(f"The voice {name} {state}. Run: livereader models get {name}")
    return "The recogniser and the voice are in order."


def _listeners(settings: Settings) -> str:
    first, second = _first_listener(settings), catalogue()[SECOND_LISTENER]
    if not second.installed:
        remedy = language(settings.listener_language).prompt("no_second_listener", model=second.name)
        return f"{first.removesuffix('.')}. {remedy}"
    if not is_whole(second):
        raise MissingError(f"The model {second.name} is damaged. Run: livereader models get {second.name}")
    return first


def _questions(_: Settings) -> str:
    model = catalogue()[SENTENCE_MODEL]
    if model.installed and not is_whole(model):
        raise MissingError(f"The model {model.name} is damaged. Run: livereader models get {model.name}")
    return "The sentence model is in order." if model.installed else NO_SENTENCE_MODEL


def _first_listener(settings: Settings) -> str:
    tongue, troubles = language(settings.listener_language).interface, list[str]()
    if spotter_for(tongue, settings.wake_word, troubles.append).name == "Vosk":
        return "Vosk is in use."
    if troubles:
        raise MissingError(troubles[0])
    return f"PocketSphinx is in use. Vosk hears better. To get it, run: livereader models get {tongue.listener or 'en'}"


def _disk(_: Settings) -> str:
    folder = next(folder for folder in (data_folder(), *data_folder().absolute().parents) if folder.exists())
    try:
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise MissingError(
            f"{folder} cannot be written: {reason(error)}. Set LIVEREADER_DATA to another folder."
        ) from error
    if Library.exists():
        with closing(Library()) as library:
            library.books()
    if (free := shutil.disk_usage(folder).free) < _LEAST_ROOM:
        raise MissingError(f"Only {free / 1e6:.0f} megabytes are free. Delete a book, or other files.")
    return f"There is room for about {float(f'{free / _PAGE_SIZE:.1g}'):,.0f} pages."


def _speed(settings: Settings) -> str:
    voices, started = warmed_voices(settings, must_keep_up=False), time.monotonic()
    pieces = voices.speak(Utterance(0, (_TRIAL,), settings.listener_language, settings.rate, kind=Kind.PARAGRAPH))
    lead = sum(len(sound) for _, sound in pieces) / RATE / (time.monotonic() - started)
    if lead < 1.2:
        raise MissingError("The voice cannot keep up on this computer. Use a lower rate, or: --voice espeak")
    return f"Speech is made {lead:.0f} times as fast as it is heard."


_CHECKS: dict[str, Callable[[Settings], str]] = {
    "Camera": _camera,
    "Speaker": _speaker,
    "Microphone": _microphone,
    "Models": _models,
    "Listener": _listeners,
    "Questions": _questions,
    "Disk": _disk,
    "Speed": _speed,
}


def _list_devices() -> None:
    cameras = usb_cameras() if is_linux() else answering_cameras()
    names = ["--camera pi"] * has_pi_camera() + [f"--camera {number}, {name}" for number, name in cameras.items()]
    with suppress(MissingError):
        names += [f'--speaker "{name}"' for name in device_names("output")]
        names += [f'--mic "{name}"' for name in device_names("input")]
    print("Devices, by the names that the options take:" if names else "No device was found.")
    for name in names:
        print(printable(name))


def run(options: argparse.Namespace, events: Events) -> None:
    findings: list[str] = []
    faults: list[ReaderError] = []

    def report(part: str, finding: str | ReaderError) -> None:
        if isinstance(finding, ReaderError):
            faults.append(finding)
        text = str(finding).replace("run: livereader doctor", "see the list at the end.")
        findings.append(f"{part}: {'Problem. ' * isinstance(finding, ReaderError)}{text}")
        print(printable(findings[-1]), flush=True)

    try:
        settings = settings_of(options)
    except InputError as error:
        settings = default_settings()
        report("Settings", error)
    for part, check in _CHECKS.items():
        try:
            report(part, check(settings))
        except ReaderError as error:
            report(part, error)
    _list_devices()
    with suppress(ReaderError):  # without a speaker or a voice, the findings say why
        say(findings, options)
    if faults:
        events.fail(type(faults[0])(f"{len(faults)} of the checks found a problem. Each line above says what to do."))
