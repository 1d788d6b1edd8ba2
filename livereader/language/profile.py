"""A language, as its one file in `config/languages` describes it."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from livereader.errors import InputError
from livereader.language.lexicon import Lexicon, lexicon_for
from livereader.places import shipped


@dataclass(frozen=True, eq=False)
class Language:
    """`config/languages/en.toml` explains each field."""

    code: str
    name: str
    script: str
    tesseract: str
    espeak: str
    numbers: str
    letters: str = ""
    voice: str = ""
    listener: str = ""
    word_list: str = ""
    common_words: list[str] = field(default_factory=list)
    caption_words: list[str] = field(default_factory=list)
    chapter_words: list[str] = field(default_factory=list)
    letter_words: list[str] = field(default_factory=list)
    label_words: list[str] = field(default_factory=list)
    readout_labels: list[str] = field(default_factory=list)
    readout_units: list[str] = field(default_factory=list)
    break_words: list[str] = field(default_factory=list)
    question_mark: str = "?"
    spoken: dict[str, Any] = field(default_factory=dict)
    examples: list[str] = field(default_factory=list)
    commands: dict[str, list[str]] = field(default_factory=dict)
    questions: dict[str, Any] = field(default_factory=dict)
    prompts: dict[str, str] = field(default_factory=dict)

    @property
    def lexicon(self) -> Lexicon:
        return lexicon_for(self.word_list)

    @property
    def interface(self) -> "Language":
        """The language in which prompts are spoken and commands understood."""
        return self if self.prompts else language("en")

    def prompt(self, name: str, /, **values: object) -> str:
        return (self.prompts if name in self.prompts else language("en").prompts)[name].format(**values)


@cache
def language_codes() -> list[str]:
    return sorted(path.stem for path in (shipped("config") / "languages").glob("*.toml"))


@cache
def language(code: str) -> Language:
    if code not in language_codes():
        raise InputError(f"There is no language {code}. Choose one of: {', '.join(language_codes())}.")
    return Language(code, **tomllib.loads((shipped("config") / "languages" / f"{code}.toml").read_text("utf-8")))
