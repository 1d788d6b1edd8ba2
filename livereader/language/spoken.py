"""Printed text as the words that a person reading it aloud would say."""

import re
import unicodedata
from functools import cache

from livereader.document import BLANK, UNCLEAR, Kind
from livereader.language.numbers import cardinal
from livereader.language.profile import Language
from livereader.language.short_forms import written_out
from livereader.language.tick_boxes import BOXES, with_boxes_said
from livereader.language.values.codes import MASKED
from livereader.language.values.figures import LOWERED, RAISED, VULGAR, level
from livereader.language.values.token import TokenClass
from livereader.language.values.tokeniser import tokens
from livereader.language.values.vocabulary import Vocabulary, vocabulary

DOUBT = "\u2063"  # an invisible mark before a word that may be wrong

_VALUE = "0"  # holds a value's place among the words, which have no other digit
_NEAR = 20  # characters
_BULLET = re.compile(rf"^\s*(?!{MASKED})(?:[•●○◦■□▪▶►◆*]+|[#·]+(?!\d)|[–-](?=\s(?!\W?\d+[.,°]|[$£€])))\s*")
_LEADER = re.compile(r"(?:\.{4,}|(?:\. ){4,}|…{2,})(?=\s*\S)")
_KEPT = ".,;:!?'-…—¿¡।"  # the punctuation that shapes the voice's tune
_ORDINARY = re.compile(rf"[^{RAISED}{LOWERED}{VULGAR}⁺⁻⁽⁾″ºª˚…]+")  # the rest would lose its meaning under NFKC


def _regular(text: str) -> str:
    text = _ORDINARY.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub("[\u00ad\u200b\u2060\ufeff\ufe00-\ufe0f]", "", text).replace("’", "'")
    return _LEADER.sub(", ", _BULLET.sub("", " ".join(text.split())))


@cache
def _number_words(tongue: Language) -> tuple[str, ...]:
    return tuple(f" {cardinal(number, tongue)} " for number in (*range(2, 13), *range(20, 100, 10)))


def _values_apart(text: str, words: Vocabulary, date_order: str) -> tuple[str, list[str]]:
    """The text with a digit in place of each value, and the values' words, which no later rule can then touch."""
    doubts = [match.start() - count for count, match in enumerate(re.finditer(DOUBT, text))]
    possibly, rest, values = words.word("possibly"), "", list[str]()
    for token in tokens(text.replace(DOUBT, ""), words.tongue, date_order):
        own = [place - token.start for place in doubts if token.start <= place < token.end]
        if token.kind is TokenClass.WORDS:
            rest += "".join(f"{possibly} " * (place in own) + sign for place, sign in enumerate(token.text))
            continue
        said = f"{possibly} " * bool(own) + token.said
        # "20 5mg" must not sound like twenty-five milligrams.
        _, value, between = rest[-_NEAR:].rpartition(_VALUE)
        abuts = bool(value) and not any(c.isalpha() or c in ",.;:!?" or words.symbol(c) for c in between)
        abuts |= token.text[0].isdecimal() and f" {rest[-_NEAR:].lower()}".endswith(
            _number_words(words.tongue)
        )  # "twenty 5mg"
        is_aside = token.kind is TokenClass.NOTE_MARK
        is_led = bool(values) and values[-1].endswith(tuple(words.weekdays))
        rest += "," * bool(is_aside or (abuts and not is_led)) + _VALUE + "," * is_aside
        values.append(said)
    return rest, values


def _sounded(character: str, words: Vocabulary) -> str:
    if character in _KEPT or character == _VALUE or unicodedata.category(character)[0] in "LM":
        return character
    return f" {words.symbol(character)} "


def spoken(text: str, tongue: Language, kind: Kind | None = Kind.PARAGRAPH, date_order: str = "") -> str:
    """Empty where there is nothing to say. `date_order` is "dmy" or "mdy" where the page's is known."""
    words = vocabulary(tongue)
    if kind is Kind.PLATE:
        said = [cardinal(int(c), tongue) if c.isdecimal() else c for c in text if c.isalnum()]
        return ", ".join(said + [words.word("unclear")] * (UNCLEAR in text)) + "."
    text = re.sub(f"{BLANK[:3]}+", f" {words.word('blank')} ", _regular(text))
    text, values = _values_apart(text.replace(UNCLEAR, f" {words.word('unclear')} "), words, date_order)
    text = re.sub(f"#(?= ?{_VALUE})", f" {words.word('number')} ", text)
    text = with_boxes_said(re.sub(rf"(?<=\w){_VALUE}|{_VALUE}(?=\w)", f" {_VALUE} ", text), words)
    text = written_out(text, tongue, kind)
    text = re.sub(r"\. ?\. ?\.", "…", re.sub(r" -+ |--+|–", " — ", text)).replace(tongue.question_mark, "?")
    text = re.sub(r"(?<=\w) ?… ?(?=\w)", ", ", text)  # the voices run straight over an ellipsis
    text = "".join(_sounded(character, words) for character in re.sub(r"[()\[\]{}]+", ", ", text))
    said_values = iter(values)
    text = re.sub(rf"(?<![\s'-]){_VALUE}", f" {_VALUE}", re.sub(r"(?<!\w)'|'(?!\w)", "", text))
    text = re.sub(_VALUE, lambda _: next(said_values), text)
    text = re.sub(r"\s+([.,;:!?…।])", r"\1", " ".join(text.split()))
    text = re.sub(r",+(?=[.,;:!?])|(?<=[.;:!?]),+|^[.,;:!?…— -]+", "", text)
    return text if any(map(str.isalpha, text)) else ""


def _spelled_word(word: str, words: Vocabulary) -> list[str]:
    word = re.sub(f"[⁻{RAISED}]+", lambda match: "^" + level(match[0]), word.rstrip(".,;:"))
    word = level(re.sub(f"(?<=\\d)(?=[{VULGAR}])", "+", word))
    if not any(map(str.isdigit, word)):
        return [name for c in word if (name := c.upper() if c.isalnum() else c if c in BOXES else words.symbol(c))]
    names = {words.decimal_mark: words.word("point"), "·": words.word("point"), "^": words.word("raised")}
    said = [c.upper() if c.isalnum() else names.get(c) or words.mark(c) for c in word.strip("\"“”‘’'!?")]
    if word[0] in "-–":
        said[0] = words.word("minus")
    return said


def spelled(text: str, tongue: Language, is_phonetic: bool = False) -> list[str]:
    """Letter by letter, and digit by digit with every sign. The voice names a capital between commas."""
    words = vocabulary(tongue)
    said = [
        [words.word("possibly")] * (DOUBT in word)
        + [words.word("unclear")] * (word == UNCLEAR)
        + _spelled_word(word.replace(DOUBT, ""), words)
        for word in text.split()
    ]
    alphabet = {name[0].upper(): name for name in tongue.interface.prompt("alphabet").split()} if is_phonetic else {}
    return [", ".join(alphabet.get(sign, sign) for sign in word) + "." for word in said if word]
