"""What is known about numbers: 0 and not O among digits, and a unit after a dose. It never invents a character."""

import re
from collections.abc import Collection
from enum import Enum
from itertools import product

_FIGURES = re.compile(r"(?:(?<![\w)])[-−–])?(?:(?<![\w.])\.)?\d+(?:[.,:/]\d+)*|[¼-¾⅐-⅞⁰¹²³⁴-⁹]")
_TWINS = {"O": "0", "o": "0", "l": "1", "I": "1", "|": "1", "0": "Oo", "9": "g", "1": "l"}
_NUMBER_AND_UNIT = re.compile(r"\W{0,2}(\d+(?:[.,:/]\d+)*)?([^\W\d_]{1,4}|%)?\W{0,2}")
_MOST_TWINS = 7  # characters in one word that might be their look-alikes
_BROKEN = re.compile(r"\d[.,]{2}\d|\d[.,]?[OoIlS|][.,]?\d\W*$|[$£€]\d+:\d|\d[.,][a-z]{2}\b")


def has_figures(text: str) -> bool:
    return any(map(str.isnumeric, text))


def numbers_in(text: str) -> list[re.Match[str]]:
    """A decimal comma is given as a point. Before three figures the two mean different things, and stay apart."""
    return list(_FIGURES.finditer(re.sub(r"(?<=\d),(?=\d\d?(?!\d))", ".", text)))


class Company(Enum):
    """What stands round a number. The value is how many times likelier that makes a point before its cents."""

    PRICE_COLUMN = 500  # the other cells of its column have two decimals
    PRICES = 100  # it follows a currency sign, or there are prices in its row
    NONE = 1


def _is_well_formed(text: str, units: Collection[str], follows_number: bool) -> bool:
    match = _NUMBER_AND_UNIT.fullmatch(text)
    if not match or (match[2] and match[2].casefold() not in units):
        return False
    return bool(match[1] or (match[2] and follows_number))


def likelier(text: str, units: Collection[str], follows_number: bool) -> str | None:
    """The number or unit that it would be if a few characters were their look-alikes, as 2.62OZ for 2.620Z."""
    if sum(c in _TWINS for c in text) > _MOST_TWINS or _is_well_formed(text, units, follows_number):
        return None
    if not any(map(str.isdigit, text)) and not re.fullmatch(r"O(?:mg|g|%)\W?", text):
        return None
    variants = ("".join(letters) for letters in product(*(c + _TWINS.get(c, "") for c in text)))
    formed = [v for v in variants if _is_well_formed(v, units, follows_number) and (len(v) > 2 or not v.isdigit())]
    return min(formed, key=lambda variant: sum(a != b for a, b in zip(text, variant, strict=True)), default=None)


def was_offered(variant: str, text: str, seconds: str) -> bool:
    """Whether each character that differs was the recogniser's second choice."""
    return len(seconds) == len(text) and all(
        new == old or new.casefold() == second.casefold()
        for new, old, second in zip(variant, text, seconds, strict=True)
    )


def is_broken_number(text: str) -> bool:
    """Two points in a row, a letter among the figures, or a point with no figure after it."""
    return bool(_BROKEN.search(text))
