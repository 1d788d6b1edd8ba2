"""Language identification: by the words' script, and by how many are among each language's commonest."""

import re
import tomllib
import unicodedata
from collections import Counter
from dataclasses import dataclass
from functools import cache

from livereader.language.profile import Language, language, language_codes
from livereader.places import shipped


@dataclass(frozen=True)
class Guess:
    code: str
    name: str
    is_plain: bool  # beyond the doubt that a name or a quotation would raise

    @property
    def language(self) -> Language | None:
        """None for one that can be noticed but has no file."""
        return language(self.code) if self.code in language_codes() else None


def words_in(text: str) -> list[str]:
    """The vowel signs of Devanagari are marks, which a pattern for letters leaves out.

    A possessive's ending is no word: it would count for Czech.
    """
    return re.findall(r"(?:[^\W\d_]|[\u0900-\u0963])+", re.sub(r"['’]s\b", "", text.lower()))


def script_of(words: list[str]) -> str:
    """The script of most letters, as Unicode names it."""
    if words and all(map(str.isascii, words)):
        return "Latin"
    names = Counter(unicodedata.name(letter, "?").split()[0] for word in words for letter in word)
    return names.most_common(1)[0][0].title() if names else ""


def known_share(words: list[str], tongue: Language) -> float:
    """Of the letters, those in the language's words. Without a word list, its commonest words must show it."""
    if not tongue.word_list:
        return min(1.0, 5 * sum(word in tongue.common_words for word in words) / max(1, len(words)))
    return sum(len(word) for word in words if tongue.lexicon.knows(word)) / max(1, sum(map(len, words)))


@cache
def _common_words() -> dict[tuple[str, str], frozenset[str]]:
    others = tomllib.loads((shipped("config") / "other-languages.toml").read_text("utf-8"))
    unfiled = {(code, entry["name"]): entry["common_words"] for code, entry in others.items()}
    filed = {(tongue.code, tongue.name): tongue.common_words for tongue in map(language, language_codes())}
    return {key: frozenset(words) for key, words in (unfiled | filed).items()}


def named_languages() -> dict[str, str]:
    """The code for each English name."""
    return {name: code for code, name in _common_words()}


def guess_language(words: list[str], current: Language) -> Guess:
    """The current language wins a draw."""
    votes = {key: [word for word in words if word in common] for key, common in _common_words().items()}
    own = current.code, current.name
    best = max(votes, key=lambda key: (len(votes[key]), key == own, key[0] in language_codes()))
    varied = sum(len(word) > 1 for word in set(votes[best]))
    against = 0 if best == own else len(set(votes[own]) - set(votes[best]))
    lead = len(votes[best]) - (0 if best == own else len(votes[own]))
    return Guess(*best, is_plain=varied >= 3 + 2 * against and lead >= 2 and len(votes[best]) >= len(words) / 7)


_SHOWS_SCRIPT = 8  # words


def guess_by_script(words: list[str], current: Language) -> Guess | None:
    """Where most of the words are in a script that is neither Latin nor the current language's."""
    script = script_of(words)
    likely = [
        t for t in map(language, language_codes()) if t.script == script and script not in ("Latin", current.script)
    ]
    if not likely or sum(script_of([word]) == script for word in words) < max(_SHOWS_SCRIPT, 0.7 * len(words)):
        return None
    best = max(likely, key=lambda tongue: (sum(word in tongue.common_words for word in words), bool(tongue.word_list)))
    return Guess(best.code, best.name, is_plain=True)
