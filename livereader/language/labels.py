"""Whether some words are a label, such as "Total due", or a value. The page's language need not be known yet."""

import re
from functools import cache

from livereader.language.profile import Language, language, language_codes

_LONGEST_LABEL = 5  # words
_SPARE_LETTERS = 3  # more than its digits, which a value's unit or month may have
_AMOUNT = re.compile(r"\W{0,3}[A-Z]{0,3} ?\d[\d,. ']*[.,]\d\d ?\W{0,2}[A-Z]{0,3}|\W?[$£€¥₹] ?\d[\d,.]*")


@cache
def _label_words() -> frozenset[str]:
    return frozenset(word for code in language_codes() for word in language(code).label_words)


def is_value(text: str) -> bool:
    """Mostly figures: an amount, a measure, a date or a code."""
    digits = sum(map(str.isdigit, text))
    return digits > 0 and sum(map(str.isalpha, text)) <= digits + _SPARE_LETTERS


def is_amount(text: str) -> bool:
    return bool(_AMOUNT.fullmatch(text.strip()))


def ends_in_amount(text: str) -> bool:
    return bool(re.search(r"(?:\d[.,]\d\d|[$£€¥₹] ?\d+) ?[$£€]?$", text.strip()))


def is_label(text: str) -> bool:
    words = re.findall(r"[^\W\d_]+|#", text.casefold())
    if not words or len(words) > _LONGEST_LABEL or re.search(r"\d(?![\d.,]* ?%)|: ?\w", text):
        return False
    return text.rstrip().endswith(":") or not _label_words().isdisjoint((words[0], words[-1]))


def is_readout_label(text: str) -> bool:
    return any(text.casefold().rstrip(".:") in language(code).readout_labels for code in language_codes())


def is_unit(text: str) -> bool:
    return any(text.casefold() in language(code).readout_units for code in language_codes())


def names_figure(text: str, tongue: Language) -> bool:
    """Whether it begins as a numbered caption does."""
    label = re.match(r"([^\W\d_]+)\.? ?\d", text)
    return bool(label and label[1].casefold() in tongue.caption_words)
