"""The words of questions and labels, from the `[questions]` tables of the language files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from rapidfuzz import fuzz, process

from livereader.language.commands import searchable
from livereader.language.profile import language

Words = tuple[str, ...]

_TOKEN = re.compile(r"[^\W\d_]+|\d+|#")
_MISREAD = 80  # percent of letters that a misread or misheard word shares with the right one
_SHORTEST_MISREAD = 5  # letters
_SHORTEST_VERB = 4  # letters
_PLURAL = 50  # percent of letters that any word shares with its plural
_WORDS_REMEMBERED = 4096


class Token(NamedTuple):
    word: str
    start: int
    end: int


def tokens_in(text: str) -> list[Token]:
    return [Token(searchable(match[0]) or match[0], *match.span()) for match in _TOKEN.finditer(text)]


def words_in(text: str) -> Words:
    return tuple(token.word for token in tokens_in(text))


@dataclass(frozen=True, eq=False)
class Topic:
    """Something that is often asked for. `config/languages/en.toml` explains each field."""

    name: str
    values: tuple[str, ...]
    asked: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    otherwise: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    unlabelled: int = -1
    not_on: tuple[str, ...] = ()
    never: tuple[str, ...] = ()
    of_the_thing: bool = False
    runs_on: bool = False
    in_talk: bool = False


class KindOfThing(NamedTuple):
    name: str
    cues: list[str]
    facts: list[str]


class Vocabulary:
    """That of some languages together, since the question's need not be the page's."""

    def __init__(self, codes: Sequence[str]) -> None:
        tables = [language(code).questions for code in codes]
        self._lexicons = [language(code).lexicon for code in codes]

        def listed(name: str) -> frozenset[str]:
            return frozenset(word for table in tables for entry in table.get(name, ()) for word in words_in(entry))

        def classed(name: str) -> dict[str, str]:
            return {word: kind for table in tables for kind, words in table.get(name, {}).items() for word in words}

        self.fillers, self.things, self.including = listed("fillers"), listed("things"), listed("including")
        self.pointers, self.companies = listed("pointers"), listed("companies")
        self.optional, self.yes_or_no = listed("optional"), listed("yes_or_no")
        self.greetings = listed("greetings")
        self.identity = [pattern for table in tables for pattern in table.get("identity", ())]
        self.passages = [words_in(opening) for table in tables for opening in table.get("passages", ())]
        self.kinds = [_kind(name, tables) for name in language("en").questions["kinds"]]
        self._synonyms = {frozenset(pair) for table in tables for pair in table.get("synonyms", ())}
        self.cues = [cue for table in tables for cue in table.get("cues", ())]
        self.unit_words, self.value_words = classed("unit_words"), classed("value_words")
        self.forms = {words_in(form): tuple(kinds) for t in tables for form, kinds in t.get("forms", {}).items()}
        self.topics = {name: _topic(name, tables) for name in language("en").questions["topics"]}
        self._labels: dict[str, list[tuple[Topic, str, bool]]] = {}  # by their first word, and with their spaces lost
        for topic in self.topics.values():
            for phrase in (*topic.labels, *topic.otherwise):
                for key in {_phrase(phrase)[0], "".join(_phrase(phrase))}:
                    self._labels.setdefault(key, []).append((topic, phrase, phrase not in topic.labels))
        self._keys_like = lru_cache(_WORDS_REMEMBERED)(self._find_keys_like)

    def _find_keys_like(self, word: str) -> list[str]:
        near = process.extract(word, list(self._labels), scorer=fuzz.ratio, score_cutoff=_PLURAL, limit=None)
        return [key for key, *_ in near if self.is_same(key, word)]

    def labels_begun_in(self, words: Words) -> list[tuple[Topic, str, bool]]:
        """Each with its topic, and whether it is only second best."""
        return list(dict.fromkeys(label for w in words for key in self._keys_like(w) for label in self._labels[key]))

    def is_same(self, word: str, other: str) -> bool:
        """But for a plural, or for a letter in what is no word. "Sodium" is not "podium"."""
        short, long = sorted((word, other), key=len)
        if word == other or (len(short) > 2 and long in (short + "s", short + "es", short[:-1] + "ies")):
            return True
        is_near = len(long) >= _SHORTEST_MISREAD and word.isalpha() and fuzz.ratio(word, other) >= _MISREAD
        return is_near and not all(any(lexicon.zipf(w) > 2.5 for lexicon in self._lexicons) for w in (word, other))

    def is_akin(self, word: str, other: str) -> bool:
        """The same, a synonym, or the same verb in the past."""
        short, long = sorted((word, other), key=len)
        is_past = len(short) >= _SHORTEST_VERB and long in (short + "d", short + "ed")
        return (
            is_past or self.is_same(word, other) or {word.removesuffix("s"), other.removesuffix("s")} in self._synonyms
        )

    def places(self, phrase: str, words: Words) -> Iterator[tuple[int, int]]:
        """Where the phrase stands among the words, even with its spaces lost."""
        wanted = _phrase(phrase)
        for start, word in enumerate(words):
            there = words[start : start + len(wanted)]
            if len(wanted) > 1 and word == "".join(wanted):
                yield start, start + 1
            elif len(there) == len(wanted) and all(map(self.is_same, wanted, there)):
                yield start, start + len(wanted)


_phrase = cache(words_in)


def _topic(name: str, tables: list[dict[str, Any]]) -> Topic:
    fields: dict[str, Any] = {}
    for table in tables:
        for key, value in table.get("topics", {}).get(name, {}).items():
            fields[key] = (*fields.get(key, ()), *value) if isinstance(value, list) else value
    return Topic(name, **fields)


def _kind(name: str, tables: list[dict[str, Any]]) -> KindOfThing:
    own = [table.get("kinds", {}).get(name, {}) for table in tables]
    return KindOfThing(name, [cue for entry in own for cue in entry.get("cues", ())], own[0]["facts"])


@cache
def vocabulary_of(*codes: str) -> Vocabulary:
    return Vocabulary(list(dict.fromkeys(("en", *codes))))
