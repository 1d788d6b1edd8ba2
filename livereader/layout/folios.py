"""How a page's own number is written."""

import re
from collections.abc import Sequence

from livereader.document import Word

_PAGE = r"(?:page|pg\.|seite|página|pagina|pág\.|halaman|hal\.|стр\.|страница|σελίδα|पृष्ठ):?"
_OF = r"(?:of|von|de|sur|di|dari|из|από|/)"
_NUMBERED = rf"{_PAGE} ?\|? ?\d{{1,4}}(?: ?{_OF} ?\d{{1,4}})?"
_BARE = re.compile(r"[-–—(\[ ]*(\d{1,4}|(?=[ivxl])l?x{0,3}(ix|iv|v?i{0,3}))[-–—)\] ]*")
_NAMED = re.compile(rf"\W*(?:{_NUMBERED}|[1-9]\d? {_OF} [1-9]\d?|[1-9]\d?/[1-9]\d?)\W*", re.I)
_WITHIN = re.compile(rf"(?:^|[-–—|,·•] ){_NUMBERED}$|{_PAGE} \d+ {_OF} \d+", re.I)
_DIVIDERS = ("|", "·", "•")


def is_folio(text: str) -> bool:
    return bool(_BARE.fullmatch(text) or _NAMED.fullmatch(text))


def names_page(text: str) -> bool:
    """Whether it says in so many words that it is one, as "Page 2 of 3" does."""
    return bool(_NAMED.fullmatch(text) and _WITHIN.search(text))


def holds_folio(text: str) -> bool:
    """Of a piece of a running header."""
    return is_folio(text) or without_folio([Word(word) for word in text.split()]) != text


def without_folio(words: Sequence[Word]) -> str:
    """A row's text less the page's number: one that is called so, or that stands apart at either end."""
    texts = [word.text for word in words]
    if len(words) > 1 and is_folio(texts[0]) and (words[1].apart or texts[1] in _DIVIDERS):
        return " ".join(texts[1:])
    if len(words) > 1 and is_folio(texts[-1]) and (words[-1].apart or texts[-2] in _DIVIDERS):
        return " ".join(texts[:-1])
    return _WITHIN.sub("", " ".join(texts)).strip()
