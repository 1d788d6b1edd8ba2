"""From a typed or heard phrase to a command."""

import re
import unicodedata
from functools import cache

from livereader.language.numbers import cardinal
from livereader.language.profile import Language, language

TAKES_ARGUMENT = ("to-page", "find")
_TYPED_ONLY = {"quit": "quit", "pause or continue": "toggle"}
_LAST_PAGE = 999  # the highest number that can be said


def _plain(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", text).casefold()))


@cache
def page_numbers(tongue: Language) -> dict[str, int]:
    return {_plain(cardinal(number, tongue)): number for number in range(1, _LAST_PAGE + 1)}


def _number(words: str, tongue: Language) -> int | None:
    if re.fullmatch(r"[0-9]{1,6}", words):
        return int(words)
    numbers = page_numbers(tongue)
    return numbers.get(words) or numbers.get(words.replace(" and ", " "))


def command_in(phrase: str, tongue: Language, typed: bool = False) -> tuple[str, str] | None:
    """The command's name and argument. English is understood whatever the language."""
    words = _plain(phrase)
    if typed and words in _TYPED_ONLY:
        return _TYPED_ONLY[words], ""
    for candidate in (tongue, language("en")):
        for name, phrases in candidate.commands.items():
            for known in map(_plain, phrases):
                if name not in TAKES_ARGUMENT and words == known:
                    return name, ""
                if name in TAKES_ARGUMENT and words.startswith(known + " "):
                    rest = words[len(known) + 1 :]
                    if name == "find":
                        return name, rest
                    if number := _number(rest, candidate):
                        return name, str(number)
    return None


def contains_words(text: str, words: str) -> bool:
    return f" {_plain(words)} " in f" {_plain(text)} "


def searchable(text: str) -> str:
    """Case, accents and punctuation do not count in a search."""
    return _plain("".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)))
