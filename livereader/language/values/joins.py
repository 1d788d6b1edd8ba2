"""Two values with only a sign between them: a range, a ratio, a sum, or else the two with the sign named."""

import re

from livereader.language.values.amounts import is_plural
from livereader.language.values.codes import HOURS
from livereader.language.values.figures import whole_number
from livereader.language.values.rule import follows, word_after, words_before
from livereader.language.values.signs import AMOUNTS
from livereader.language.values.token import Token, TokenClass
from livereader.language.values.vocabulary import Vocabulary

_SIGN = re.compile(r" ?[-–—−/⁄:xX×*^+=÷±~·] ?|[^\w\s()\[\]]")
_WIDEST_SPACED_RANGE = 20  # the ratio of its ends, beyond which "1 - 250" is more likely an item and its price
_PER_DIMENSIONS = ("volume", "mass", "duration")
_Joint = tuple[TokenClass, str]


class Joins:
    def __init__(self, words: Vocabulary) -> None:
        self._words = words

    def joined(self, left: Token, right: Token, text: str) -> Token | None:
        """None where they are two values."""
        gap = text[left.end : right.start]
        is_raised = right.kind in (TokenClass.SUM, TokenClass.LITERAL) and not right.text.isascii()
        if not gap and is_raised and not right.text[0].isdecimal():
            kind, said = right.kind, f"{left.said} {right.said}"
        elif not _SIGN.fullmatch(gap) or TokenClass.NOTE_MARK in (left.kind, right.kind) or gap in (": ", " · "):
            return None
        else:
            kind, said = self._said(left, gap, right, text)
        unit = right.unit or left.unit
        return Token(kind, text[left.start : right.end], left.start, said, unit=unit)

    def _said(self, left: Token, gap: str, right: Token, text: str) -> _Joint:
        words, sign = self._words, gap.strip()
        if sign == "~" and self._is_range(left, gap, right, text):
            return TokenClass.RANGE, self._range(left, right)
        if sign in "-–—−":
            return self._dashed(left, gap, right, text)
        if sign in "/⁄":
            kind, word = self._slashed(left, right, text)
        elif sign == ":" and self._is_ratio(left, right, text):
            kind, word = TokenClass.RATIO, words.word("to")
        elif sign in "xX×" or (sign == "*" and "=" in text[right.end :]):
            kind, word = TokenClass.SUM, words.word("by" if self._is_size(left, right, text) else "times")
        elif sign == "^":
            kind, word = TokenClass.SUM, words.word("power")
        else:
            kind, word = TokenClass.SUM if sign in "+=÷±" else TokenClass.LITERAL, words.mark(sign)
        return kind, f"{left.said} {word} {right.said}"

    def _dashed(self, left: Token, gap: str, right: Token, text: str) -> _Joint:
        words = self._words
        is_result = left.kind is TokenClass.SUM and "=" in left.text
        if "−" in gap or is_result or re.match(r"[\d\s.,+−×÷*/()x$£€-]*=", text[right.end :]):
            return TokenClass.SUM, f"{left.said} {words.word('minus')} {right.said}"
        if self._is_range(left, gap, right, text):
            return TokenClass.RANGE, self._range(left, right)
        is_code = gap == "-" and left.text.isdecimal() and right.text.isdecimal()
        first, second = (whole_number(v.text, words, 2) if is_code else v.said for v in (left, right))
        return TokenClass.LITERAL, f"{first} {words.mark('-')} {second}"

    def _range(self, left: Token, right: Token) -> str:
        words, low, high = self._words, left.said, right.said
        if left.kind is TokenClass.MONEY and right.kind is TokenClass.NUMBER:  # £5-10
            low, high = left.figure, words.money(left.unit, right.figure, "5")
        elif left.kind is TokenClass.NUMBER and (right.unit or (right.said == right.figure and len(right.text) > 2)):
            low = left.figure  # and not a year
        elif left.kind is right.kind is TokenClass.NUMBER and left.said == left.figure:
            high = right.figure
        return f"{low} {words.word('to')} {high}"

    def _is_range(self, left: Token, gap: str, right: Token, text: str) -> bool:
        kinds, words = {left.kind, right.kind}, self._words
        if kinds in ({TokenClass.TIME}, {TokenClass.DATE}):
            return True
        if left.text[0] == "0" and re.fullmatch(HOURS, text[left.start : right.end]):
            return True
        if kinds <= {TokenClass.TIME, TokenClass.NUMBER} and max(left.size or 0, right.size or 0) <= 24:
            openers = [*words.listed("opening_words"), *map(str.lower, words.weekday_forms)]
            if TokenClass.TIME in kinds or follows(text, left.start, openers, 2):
                return True
        if left.size is None or right.size is None or not kinds <= {*AMOUNTS, TokenClass.ORDINAL}:
            return False
        labels = words.listed("code_words") + words.listed("expiry_words")
        if not right.unit and not left.unit and follows(text, left.start, labels, 2):
            return False
        if follows(text, left.start, words.listed("not_before_ranges")):
            return False
        if left.unit and right.unit:
            is_alike = left.unit == right.unit or words.dimension(left.unit) == words.dimension(right.unit) != ""
            return is_alike and (left.kind is TokenClass.MEASURE or left.size < right.size or " " not in gap)
        if left.text.isdecimal() and right.text.isdecimal():
            if _is_shortened(left.text, right.text, gap):
                return True
            if any(re.match(r"0\d", end.text) for end in (left, right)) or len(right.text) > len(left.text) + 2:
                return False
        is_far = right.size > _WIDEST_SPACED_RANGE * max(1, left.size) or right.text.startswith(right.unit or "\0")
        return left.size < right.size and not (" " in gap and is_far and right.kind is not TokenClass.MEASURE)

    def _slashed(self, left: Token, right: Token, text: str) -> _Joint:
        words = self._words
        if right.unit == "mmHg" or follows(text, left.start, words.listed("pressure_words"), 4):
            return TokenClass.RATIO, words.word("over")
        above, below = words.dimension(left.unit), words.dimension(right.unit)
        is_content = above in ("mass", "energy") or left.unit in words.listed("dose_units")
        is_price = left.kind is TokenClass.MONEY
        if below in _PER_DIMENSIONS and (is_price or (is_content and (above != below or _is_base(left, right)))):
            return TokenClass.RATIO, words.word("per")
        return TokenClass.RATIO if right.unit else TokenClass.LITERAL, words.mark("/")

    def _is_size(self, left: Token, right: Token, text: str) -> bool:
        """As in a 3 × 3 grid. But 2 x 3 tablets are six."""
        following = word_after(text, right.end)
        if self._words.dimension(right.unit) == "length" or following.startswith("inch"):
            return True
        are_counts = all(end.text.isdecimal() and (end.size or 0) > 1 for end in (left, right))
        return are_counts and following.islower() and not is_plural(following, self._words) and "=" not in text

    def _is_ratio(self, left: Token, right: Token, text: str) -> bool:
        """And not a chapter and its verse."""
        near = {*words_before(text, left.start, 3), word_after(text, right.end).lower()}
        is_dilution = left.text == "1" and right.text.endswith("00")
        is_plain = left.kind is right.kind is TokenClass.NUMBER
        return is_plain and (is_dilution or not near.isdisjoint(self._words.listed("ratio_words")))


def _is_base(left: Token, right: Token) -> bool:
    """As in 5 g/100 g, or 10 mg/1 g. But 50 mg/100 mg are the strengths of two drugs."""
    return right.unit == "g" and (right.size == 100 or (left.unit in ("mg", "mcg", "μg") and right.size == 1))


def _is_shortened(low: str, high: str, gap: str) -> bool:
    """As in 1914-18, and in pages 123–45."""
    is_years = len(low) == 4 and low[:2] in ("15", "16", "17", "18", "19", "20") and len(high) <= 2
    is_pages = gap == "–" and len(high) == 2 and len(low) == 3
    return (is_years or is_pages) and high > low[-len(high) :]
