"""Whether some words are a label, such as "Total due". The page's language need not be known yet."""

import re
from functools import cache

from livereader.language.profile import Language, language, language_codes

_LONGEST_LABEL = 5  # words


@cache
def _label_words() -> frozenset[str]:
    return frozenset(word for code in language_codes() for word in language(code).label_words)


def is_label(text: str) -> bool:
    words = re.findall(r"[^\W\d_]+|#", text.casefold())
    if not words or len(words) > _LONGEST_LABEL or re.search(r"\d(?![\d.,]* ?%)|: ?\w", text):
        return False
    return text.rstrip().endswith(":") or not _label_words().isdisjoint((words[0], words[-1]))


@cache
def _date_labels() -> re.Pattern[str]:
    spoken = [language(code).spoken for code in language_codes()]
    words = {word for own in spoken for name in ("expiry_words", "date_words") for word in own.get(name, ())}
    return re.compile(rf"\b(?:{'|'.join(sorted(word.replace(' ', ' ?') for word in words))})\b")


def names_date(text: str) -> bool:
    """Whether it holds a date's label, such as "Use by"."""
    return bool(_date_labels().search(text.casefold()))


@cache
def _letter_openings() -> tuple[str, ...]:
    return tuple(f"{word} " for code in language_codes() for word in language(code).letter_words)


def shows_letter(text: str) -> bool:
    """Whether it opens as only a line of a letter or a bill does."""
    return text[:1].isupper() and (re.sub("[,:]", "", text.casefold()) + " ").startswith(_letter_openings())


def is_readout_label(text: str) -> bool:
    return any(text.casefold().rstrip(".:") in language(code).readout_labels for code in language_codes())


def is_unit(text: str) -> bool:
    return any(text.casefold() in language(code).readout_units for code in language_codes())


def names_figure(text: str, tongue: Language) -> bool:
    """Whether it begins as a numbered caption does."""
    label = re.match(r"([^\W\d_]+)\.? ?\d", text)
    return bool(label and label[1].casefold() in tongue.caption_words)
