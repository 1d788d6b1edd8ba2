"""Numbers in words, by the Unicode CLDR's rules for the language."""

import re
from functools import cache, lru_cache

from unicode_rbnf import FormatPurpose, RbnfEngine

from livereader.language.profile import Language


@cache
def _engine(code: str) -> RbnfEngine:
    return RbnfEngine.for_language(code)


def _words(number: int, tongue: Language, purpose: FormatPurpose, rules: str) -> str:
    """`rules` is the key under which the language's file may name a rule set of its own choice."""
    engine, chosen = _engine(tongue.numbers), tongue.spoken.get(rules, "spellout-numbering")
    return engine.format_number(number, purpose, ruleset_names=[chosen]).text.replace("\u00ad", "")


@lru_cache(maxsize=4096)
def cardinal(number: int, tongue: Language) -> str:
    return _words(number, tongue, FormatPurpose.CARDINAL, "cardinal_rules").replace(",", "")


def ordinal(number: int, tongue: Language) -> str:
    if "ordinal_rules" not in tongue.spoken:
        return cardinal(number, tongue)
    return _words(number, tongue, FormatPurpose.ORDINAL, "ordinal_rules")


def year(number: int, tongue: Language) -> str:
    if "year_rules" not in tongue.spoken:
        return cardinal(number, tongue)
    return _words(number, tongue, FormatPurpose.YEAR, "year_rules")


def in_date(number: int, tongue: Language) -> str:
    """A day or a year, in a language that inflects them there; else empty."""
    if "date_rules" in tongue.spoken:
        return _words(number, tongue, FormatPurpose.ORDINAL, "date_rules")
    forms, last = tongue.spoken.get("date_ordinals", {}), number % 100
    if not forms or str(number) in forms:
        return forms.get(str(number), "")
    parts = [last] if last <= 20 else [last - last % 10, last % 10]
    lead = [cardinal(number - last, tongue)] * (number > 100)
    return " ".join(lead + [forms[str(part)] for part in parts if part])


def digits(text: str, tongue: Language) -> str:
    return " ".join(cardinal(int(digit), tongue) for digit in re.findall(r"\d", text))
