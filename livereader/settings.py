"""Settings: the shipped defaults, then the user's file, then what was remembered, then flags."""

import difflib
import json
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from livereader.errors import InputError, reason
from livereader.places import data_folder, private_folder, replacing, settings_file, shipped

RATES = range(100, 601)  # words a minute
VOLUMES = range(1, 11)
MODES = ("glasses", "book", "desk", "glance")
CONTENTS = ("page", "plate")
_PINS = range(28)
_ALLOWED: dict[str, range | tuple[object, ...]] = {
    "rate": RATES,
    "volume": VOLUMES,
    "mode": MODES,
    "content": CONTENTS,
    "date_order": ("region", "day-first", "month-first", "numbers"),
    "guidance": ("words", "tones"),
    "camera_turn": (0, 90, 180, 270),
    "button_pin": _PINS,
    "lamp_pin": _PINS,
}
_KINDS = {int: "a whole number", str: "text in quotes", bool: "true or false", dict: "a table"}
_REMEMBERED = ("rate", "volume", "voice")


@dataclass(frozen=True)
class Settings:
    """`config/defaults.toml` explains each."""

    rate: int
    volume: int
    voice: str
    read_headers: bool
    speaker: str
    mic: str
    wake_word: str
    lang: str
    usual_lang: str
    translate: str
    translation_server: str
    translation_key: str
    content: str
    mode: str
    camera: str
    camera_mirrored: bool
    camera_turn: int
    guidance: str
    button_pin: int
    lamp_pin: int
    keys: dict[str, str]
    headset_mic: bool = False
    date_order: str = "region"
    say_what_it_is: bool = False

    @property
    def page_language(self) -> str:
        """The language that a page is taken to be in until it shows otherwise."""
        return self.usual_lang if self.lang == "auto" else self.lang

    @property
    def listener_language(self) -> str:
        return self.translate or self.page_language


@dataclass(frozen=True)
class Mode:
    """The files in `config/modes` explain each."""

    guided: bool
    replaces: bool
    patience: float
    settling: float
    tremor: float
    nothing: str
    subject: str
    after_page: str
    glances: bool = False


@cache
def mode_named(name: str) -> Mode:
    return Mode(**_table(shipped("config") / "modes" / f"{name}.toml"))


def _table(path: Path) -> dict[str, Any]:
    try:
        content = path.read_bytes()
        return tomllib.loads(content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"The settings file {path} cannot be opened: {reason(error)}. Check its name.") from error
    except UnicodeError as error:
        raise InputError(f"The settings file {path} is not UTF-8 text. Save it as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"The settings file {path} is not valid TOML: {error}. Mend that line.") from error


def _checked(values: Mapping[str, Any], defaults: Mapping[str, Any], origin: str) -> dict[str, Any]:
    for name, value in values.items():
        if name not in defaults:
            likely = difflib.get_close_matches(name, defaults, 1)
            remedy = f"Did you mean {likely[0]}?" if likely else "Remove it."
            raise InputError(f"There is no setting {name}, {origin}. {remedy}")
        kind, allowed = type(defaults[name]), _ALLOWED.get(name)
        if type(value) is kind and (allowed is None or value in allowed):
            continue
        if isinstance(allowed, range):
            wanted = f"a whole number from {allowed[0]} to {allowed[-1]}"
        else:
            wanted = "one of " + ", ".join(map(str, allowed)) if allowed else _KINDS[kind]
        raise InputError(f"The setting {name}, {origin}, must be {wanted}.")
    for key, phrase in values.get("keys", {}).items():
        if not isinstance(phrase, str) or not re.fullmatch(
            r".|space|enter|left|right|up|down|home|page-(up|down)", key
        ):
            raise InputError(
                f"The key {key}, {origin}, must be one character or a key's name, with a command in quotes."
            )
    return dict(values)


def _remembered_file() -> Path:
    return data_folder() / "remembered.json"


def _remembered(defaults: Mapping[str, Any]) -> dict[str, Any]:
    with suppress(OSError, ValueError, KeyError, AttributeError, InputError):  # damaged: the next change rewrites it
        stored = json.loads(_remembered_file().read_bytes())
        return _checked({name: value for name, value in stored.items() if name in _REMEMBERED}, defaults, "")
    return {}


def _defaults() -> dict[str, Any]:
    return _table(shipped("config") / "defaults.toml")


def default_settings() -> Settings:
    return Settings(**_defaults())


def load_settings(config: Path | None = None, **flags: object) -> Settings:
    """A flag that is None was not given."""
    defaults, path = _defaults(), config or settings_file()
    written = _checked(_table(path), defaults, f"in {path}") if config or path.is_file() else {}
    remembered = _remembered(defaults)
    # Whoever edits the file, or names one, expects to hear the difference.
    file_wins = written and remembered and (config or path.stat().st_mtime > _remembered_file().stat().st_mtime)
    chosen = remembered | written if file_wins else written | remembered
    given = _checked({name: value for name, value in flags.items() if value is not None}, defaults, "as an option")
    return Settings(**defaults | chosen | given | {"keys": defaults["keys"] | written.get("keys", {})})


def remember(**values: object) -> None:
    """Raises OSError."""
    private_folder(data_folder())
    with replacing(_remembered_file(), private=True) as partial:
        partial.write_text(json.dumps(_remembered(_defaults()) | values))
