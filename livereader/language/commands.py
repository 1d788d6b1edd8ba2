"""From a typed or heard phrase to a command."""

import difflib
import re
import unicodedata
from functools import cache

from livereader.document import printable
from livereader.language.numbers import cardinal
from livereader.language.profile import Language, language

FREE_WORDS = ("find", "open", "save", "to-chapter", "label", "unlabel", "ask")  # which a grammar cannot hear
MAY_TAKE_NAME = ("bookmark", "to-bookmark", "unmark")
TAKES_ARGUMENT = ("to-page", *FREE_WORDS)
MODES = ("glasses", "book", "desk", "glance")  # in the order of a language's phrases for `mode`
_TYPED_QUESTION = "ask "  # before a question of any form
_TYPED_ONLY = {"quit": "quit", "pause or continue": "toggle"}
_MISTYPED = 0.75  # likeness to a command, from which typed words are not taken for a question
_LAST_PAGE = 999  # the highest number that can be said


def _plain(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", text).casefold()))


@cache
def page_numbers(tongue: Language) -> dict[str, int]:
    return {_plain(cardinal(number, tongue)): number for number in range(1, _LAST_PAGE + 1)}


def number_in(words: str, tongue: Language) -> int | None:
    words = words.strip()
    if re.fullmatch(r"[0-9]{1,6}", words):
        return int(words)
    numbers = page_numbers(tongue)
    return numbers.get(words) or numbers.get(words.replace(" and ", " "))


def _whole_phrase(words: str, tongue: Language) -> tuple[str, str] | None:
    for name, phrases in tongue.commands.items():
        known = [_plain(phrase) for phrase in phrases]
        if name not in TAKES_ARGUMENT and words in known:
            return name, MODES[known.index(words)] if name == "mode" else ""
    return None


def _with_argument(phrase: str, tongue: Language) -> tuple[str, str] | None:
    words = _plain(phrase)
    for name in (*MAY_TAKE_NAME, *TAKES_ARGUMENT):
        for opening in map(_plain, tongue.commands.get(name, ())):
            if not words.startswith(opening + " "):
                continue
            rest = words[len(opening) + 1 :]
            if name == "to-chapter":
                return name, str(number_in(rest, tongue) or rest)
            if name != "to-page":
                return name, phrase if name == "ask" else rest
            if number := number_in(rest, tongue):
                return name, str(number)
    return None


def command_in(phrase: str, tongue: Language, typed: bool = False) -> tuple[str, str] | None:
    """The command's name and argument, from typed or transcribed words. English is understood in every language."""
    phrase = " ".join(printable(phrase).split())
    words = _plain(phrase)
    if typed and words in _TYPED_ONLY:
        return _TYPED_ONLY[words], ""
    if typed and words.startswith(_TYPED_QUESTION):
        return "ask", re.sub(r"^\W*\w+\W+", "", phrase)
    tongues = (tongue, language("en"))
    found = [*(_whole_phrase(words, one) for one in tongues), *(_with_argument(phrase, one) for one in tongues)]
    is_question = (phrase.endswith("?") or (typed and not _is_mistyped(words, tongue))) and words.count(
        " "
    ) >= 2 - typed
    return next(filter(None, found), ("ask", phrase) if is_question else None)


def _is_mistyped(words: str, tongue: Language) -> bool:
    known = [_plain(phrase) for name, phrases in tongue.commands.items() if name != "ask" for phrase in phrases]
    return any(words.startswith(phrase + " ") and " " in phrase for phrase in known) or bool(
        difflib.get_close_matches(words, known, 1, _MISTYPED)
    )


def has_opening(question: str, tongue: Language) -> bool:
    """Whether it begins as those do that a listener is held to."""
    openings = (*tongue.commands.get("ask", ()), *language("en").commands["ask"])
    return any(_plain(question).startswith(_plain(opening) + " ") for opening in openings)


def has_free_words(command: tuple[str, str] | None) -> bool:
    return bool(command and (command[0] in FREE_WORDS or (command[0] in MAY_TAKE_NAME and command[1])))


def contains_words(text: str, words: str) -> bool:
    return f" {_plain(words)} " in f" {_plain(text)} "


def searchable(text: str) -> str:
    """Case, accents and punctuation do not count in a search."""
    return _plain("".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)))
