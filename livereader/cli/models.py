"""`models`: list and fetch voices, listeners and the sentence model."""

import argparse
import signal

from livereader.catalogue import SECOND_LISTENER, SENTENCE_MODEL, Model, catalogue, fetch, is_whole, model_named
from livereader.cli.options import settings_of
from livereader.cli.progress import progress
from livereader.errors import InputError, ReaderError
from livereader.events import Events
from livereader.language.profile import language, language_codes
from livereader.places import models_folder


def _models_for(name: str) -> list[Model]:
    if name not in language_codes():
        return [model_named(name)]
    tongue = language(name)
    if not (tongue.voice or tongue.listener):
        raise InputError(f"There is no model for {tongue.name}. The plain voice, espeak-ng, speaks it.")
    names = tongue.voice, tongue.listener, SECOND_LISTENER if tongue.commands else ""
    return [model_named(model) for model in (*names, SENTENCE_MODEL if name == "en" else "") if model]


def _fetch(model: Model) -> None:
    from livereader.listening import whisper_graphs
    from livereader.questions.meaning import minilm_graphs

    builders = {SECOND_LISTENER: whisper_graphs.build, SENTENCE_MODEL: minilm_graphs.build}
    with progress(model.name, model.size) as advance:
        fetch(model, advance, builders.get(model.name))


def _list() -> None:
    for model in catalogue().values():
        facts = [f"{language(model.language).name} {model.kind}", f"{model.size / 1e6:.0f} MB", model.licence]
        facts += ["download not tried by this project"] * (not model.checked)
        print(f"{model.name}: {'installed' if model.installed else 'not installed'}; {'; '.join(facts)}")
    print(f"They are kept in {models_folder()}")


def run(options: argparse.Namespace, events: Events) -> None:
    settings = settings_of(options)
    if options.action != "get":
        _list()
        return
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that a half download is cleared away
    for model in [model for name in options.names or [settings.listener_language] for model in _models_for(name)]:
        try:
            if not is_whole(model):
                events.note(f"Fetching {model.name}, {model.size / 1e6:.0f} MB.")
                _fetch(model)
            print(f"{model.name} is installed.")
        except ReaderError as error:
            events.fail(error)
