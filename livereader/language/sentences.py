"""Where sentences end, and where a speaker may breathe within one."""

import re

import sentencex

from livereader.language.profile import Language
from livereader.language.spoken import DOUBT
from livereader.language.tick_boxes import BOXES
from livereader.language.values.token import TokenClass
from livereader.language.values.tokeniser import tokens

_CLOSERS = "\"'”’»)]"
_OPENERS = "\"'“‘«([¿¡—–-"
_END = re.compile(r"(.*?)([.!?…।;\u037e]+)[\"'”’»)\]]*(?:(?<=\D[.!?”\"])\d{1,2}|[¹²³⁰⁴-⁹*†‡]+|\[\d+\])?")
_LONGEST_CLAUSE = 22  # words
_LONGEST_VALUE = 4  # words
_OPEN_VALUE = re.compile(r"(?:[\d¼-¾⅐-⅞/×$£€−–-]|^x)$")


def _within_values(words: list[str], tongue: Language) -> set[int]:
    """The index of each word that goes on with a value which began before it."""
    text = " ".join(words).replace(DOUBT, "")
    if not any(map(str.isnumeric, text)):
        return set()
    values = [token for token in tokens(text, tongue) if token.kind is not TokenClass.WORDS]
    return {i + 1 for v in values for i in range(text.count(" ", 0, v.start), text.count(" ", 0, v.end))}


def _unbreakable(words: list[str], tongue: Language) -> set[int]:
    """The words before which no phrase may end: within a value, and among tick boxes and their labels."""
    boxes = [index for index, word in enumerate(words) if not set(word).isdisjoint(BOXES)]
    if not boxes:
        return _within_values(words, tongue)
    last_label = range(boxes[-1] + 1, min(len(words), boxes[-1] + _LONGEST_CLAUSE))
    end = next((index for index in last_label if words[index][-1] in ",;:."), last_label.stop)
    return _within_values(words, tongue) | set(range(boxes[0], end + 1))


def may_go_on(words: list[str]) -> bool:
    """Whether the next line could hold the rest of a value, as after "Take 1 -". A figure alone is a whole reading."""
    return len(words) > 1 and bool(_OPEN_VALUE.search(words[-1]))


def ends_before(words: list[str], index: int, tongue: Language, opens: bool) -> bool:
    """Whether a sentence ends before this word. `opens` says that the word before it is the sentence's first."""
    if not ends_between(words[index - 1].replace(DOUBT, ""), words[index].replace(DOUBT, ""), tongue, opens):
        return False
    first = max(0, index - _LONGEST_VALUE)
    return index - first not in _within_values(words[first : index + _LONGEST_VALUE], tongue)


def ends_between(word: str, following: str, tongue: Language, opens: bool) -> bool:
    """By these two words alone."""
    match, following = _END.fullmatch(word), following.lstrip(_OPENERS)
    if not match or following[:1].islower() or (following and not following[0].isalnum() and following[0] in ".,;"):
        return False
    stem, marks = match[1].lstrip(_OPENERS), match[2]
    if word[-1].isdecimal() and stem.lower() in tongue.spoken.get("before_numbers", {}):  # "Max.4", and no note's mark
        return False
    if marks[-1] == ";":
        return tongue.question_mark == ";"
    if marks != "." or (word[-1] in _CLOSERS and len(stem) > 1):
        return True
    if stem.lower() in tongue.spoken.get("before_numbers", {}).keys() - tongue.spoken.get("may_be_last", ()):
        return not re.match(r"\d|[IVX]+\b", following)
    is_initial = re.fullmatch(r"(?:\w\.)*\w", stem) and stem.isupper() and (stem != "I" or following[1:2] == ".")
    is_label = opens and re.fullmatch(r"\d{1,3}(\.\d+)*|[IVX]+|[a-z]", stem)
    is_ordinal = tongue.spoken.get("ordinal_stop") and re.fullmatch(r"\d\d?", stem)
    if stem in tongue.spoken.get("titles", {}) or is_initial or is_label or is_ordinal:
        return False
    if stem in tongue.spoken.get("abbreviations", {}) or re.fullmatch(r"(?:\d+)?[ap]\.m", stem):
        return stem not in tongue.spoken.get("never_last", ()) and tongue.lexicon.zipf(following.strip(",")) > 5.5
    if tongue.lexicon.zipf(stem) > 4.6 and stem.islower():  # the library also knows "sat." and "in." as abbreviations
        return True
    return len(sentencex.segment(tongue.numbers, f"Xxxx {stem}. {following or 'Xxxx'}")) > 1


def _may_part(word: str, following: str) -> bool:
    """Never within an amount, a date or a name, whose words are spoken together."""
    return following.lstrip(_OPENERS)[:1].isalpha() and not re.search(r"\d$|\.$", word)


def _breath(words: list[str], index: int, tongue: Language) -> int:
    """How natural a break before this word is: 2 at punctuation, 1 before a linking word, else 0."""
    if not _may_part(words[index - 1], words[index]):
        return -1
    if words[index - 1].rstrip(_CLOSERS).endswith((",", ";", ":", "—", "!", "?", "…")):
        return 2
    if words[index] in tongue.break_words and words[index - 1].lower() not in tongue.break_words:
        return 1
    is_plain = words[index].islower() or all(word.isupper() for word in words[max(0, index - 3) : index + 1])
    return 0 if is_plain and not any(map(str.isdigit, words[index - 1])) else -1


def clauses(words: list[str], tongue: Language) -> list[list[str]]:
    parts: list[list[str]] = []
    start, unbreakable = 0, _unbreakable(words, tongue)
    for index in range(1, len(words) - 1):
        if index in unbreakable and index - start < 3 * _LONGEST_CLAUSE:
            continue
        length, remaining = index - start, len(words) - index
        least = 2 if length < 12 or length + remaining <= _LONGEST_CLAUSE else 1 if length < _LONGEST_CLAUSE else 0
        if length >= 2 * _LONGEST_CLAUSE or (length >= 2 and _breath(words, index, tongue) >= least):
            parts.append(words[start:index])
            start = index
    return [*parts, words[start:]]


def opening_length(words: list[str], tongue: Language, fewest: int = 2) -> int:
    """How many words make a short first phrase that ends at a natural break; 0 if there are too few yet."""
    unbreakable = _unbreakable(words[: 9 + _LONGEST_VALUE], tongue)
    places = [i for i in range(fewest, min(len(words), 9)) if i not in unbreakable and _breath(words, i, tongue) >= 0]
    best = max(places, key=lambda index: _breath(words, index, tongue) - 0.2 * abs(index - 5), default=0)
    return best if best and (len(words) >= 6 or _breath(words, best, tongue) > 0) else 0
