"""Which values a text holds, and what each may be: money, a date, a measure, a count or a code."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from livereader.language.profile import Language
from livereader.language.values.token import Token, TokenClass
from livereader.language.values.tokeniser import tokens

_CERTAIN = {
    TokenClass.MONEY: {"money"},
    TokenClass.DATE: {"date"},
    TokenClass.TIME: {"time"},
    TokenClass.TELEPHONE: {"telephone", "code"},
}
# What speech must say literally may still be taken for a value by its shape: after "EXP", 03/27 is a date.
_SHAPES = re.compile(
    r"(?P<date>(?<![\d/.-])(?:\d\d?([/.-])(?:\d\d?|[A-Z]{2,3})\2\d\d(?:\d\d)?|[01]\d[/-](?:20)?[1-3]\d)(?![\d/-]))"
    r"|(?P<telephone>(?<![\w(])\+?(?=(?:[ ()-]*\d){8})\(?\d[\d ()-]{6,16}\d(?![.,]?\d)(?:x\d+)?)"
    r"|(?P<decimal>\d[\d,.]*[.,]\d\d(?![.,]?\w))"
    r"|(?P<whole>(?<!\w)\d+(?:,\d{3})*(?![.,/]?\w))"
    r"|(?P<number>(?<!\w)(?:\d+(?:[.,/]\d+)+|[½¼¾⅓⅔⅛])(?!\w))"
    r"|(?P<code>[A-Z]*\d[\w/-]*)"
)
_SHAPE_CLASSES = {
    "telephone": {"telephone", "code"},
    "decimal": {"money", "number"},
    "whole": {"count", "number", "code"},
}
_SPARE_LETTERS = 3  # more than its digits, which a value's unit or month may have


@dataclass(frozen=True)
class Value:
    text: str
    start: int
    end: int
    classes: frozenset[str]
    unit: str = ""


def _classes(token: Token, tongue: Language) -> set[str]:
    if token.kind is TokenClass.ADDRESS:
        return {"email" if "@" in token.text else "web"}
    if token.kind is TokenClass.RANGE and not token.unit:
        return next(
            (_CERTAIN[t.kind] for t in tokens(re.split("[-–]", token.text)[-1], tongue) if t.kind in _CERTAIN), set()
        )
    return _CERTAIN.get(token.kind) or ({"measure"} if token.unit else set())


def _by_shape(text: str) -> Iterator[Value]:
    for found in _SHAPES.finditer(text):
        shape = str(found.lastgroup)
        classes = _SHAPE_CLASSES.get(shape, {shape})
        is_numbered = "code" in classes and text[: found.start()].endswith("#")
        yield Value(found[0], *found.span(), frozenset({"numbered", "code"} if is_numbered else classes))


def values_in(text: str, tongue: Language) -> list[Value]:
    """From left to right."""
    rest, found = text, []
    for token in tokens(text, tongue):
        if classes := _classes(token, tongue):
            found.append(Value(token.text, token.start, token.end, frozenset(classes), token.unit.lower()))
            rest = rest[: token.start] + "|" * len(token.text) + rest[token.end :]
    return sorted([*found, *_by_shape(rest)], key=lambda value: value.start)


def classes_in(text: str, tongue: Language) -> set[str]:
    """Of the values that are written in figures."""
    values = values_in(text, tongue) if any(map(str.isnumeric, text)) else []
    return {name for value in values for name in value.classes}


def is_value(text: str) -> bool:
    """Mostly figures: an amount, a measure, a date or a code."""
    digits = sum(map(str.isdigit, text))
    return digits > 0 and sum(map(str.isalpha, text)) <= digits + _SPARE_LETTERS


def is_price(text: str) -> bool:
    """Whether it ends in a figure with two decimals."""
    return bool(re.search(r"\d[.,]\d\d$", text))


def may_be_currency(text: str) -> bool:
    """A sign or a short code that stands by itself, as at the far side of an amount's cell."""
    return bool(re.fullmatch(r"[$£€¥₹]|[A-Z]{2,3}", text))
