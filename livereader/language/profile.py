"""A language, as its one file in `config/languages` describes it."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any

from livereader.errors import InputError
from livereader.language.lexicon import Lexicon, lexicon_for
from livereader.places import shipped


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    name: str
    voice: str  # a Piper voice in the list of models
    listener: str  # a Vosk model in the list of models
    word_list: str  # wordfreq's code
    caption_words: list[str]
    chapter_words: list[str]
    break_words: list[str]
    commands: dict[str, list[str]]
    prompts: dict[str, str]

    @property
    def lexicon(self) -> Lexicon:
        return lexicon_for(self.word_list)

    def prompt(self, name: str, **values: object) -> str:
        return self.prompts[name].format(**values)


def language_codes() -> list[str]:
    return sorted(path.stem for path in (shipped("config") / "languages").glob("*.toml"))


def _table(code: str) -> dict[str, Any]:
    return tomllib.loads((shipped("config") / "languages" / f"{code}.toml").read_text("utf-8"))


@cache
def language(code: str) -> Language:
    if code not in language_codes():
        raise InputError(f"There is no language {code!r}. Choose one of: {', '.join(language_codes())}.")
    return Language(code, **_table(code))
