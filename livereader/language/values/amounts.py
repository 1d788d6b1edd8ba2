"""Money, measures, fractions, ordinals and plain numbers."""

import re
from dataclasses import replace

from livereader.language.numbers import cardinal, digits, ordinal, year
from livereader.language.values.figures import (
    LONGEST_NUMBER,
    LOWERED,
    RAISED,
    VULGAR,
    Figure,
    counted,
    fraction,
    level,
    quantity,
)
from livereader.language.values.rule import END, NO_LETTER, START, Match, Rule, follows, token, word_after, words_before
from livereader.language.values.token import Token, TokenClass
from livereader.language.values.vocabulary import Vocabulary, any_of

_PLAIN_BOTTOMS = (2, 3, 4, 8)  # 5/6 alone may be a score, a date or a strength
_MIXED_BOTTOMS = (*_PLAIN_BOTTOMS, 5, 6, 10, 12, 16, 32, 64)
_YEARS = range(1100, 2100)
_MOST_INCHES = 200  # a larger number before a quotation mark ends a quotation
_LONGEST_LABEL = 4  # words, as in: Width 12"
_LEAST_CAPITAL_GRAMS = 10  # 4G and 5G are networks
_TERM, _OPERATOR = r"(?:\d{0,6}[xyzn][²³]?|\d{1,6})", r"(?: ?[+−=] ?| [-–] )"


class Amounts:
    def __init__(self, words: Vocabulary) -> None:
        self._words, self._tongue, self._say = words, words.tongue, words.tongue.spoken

    def rules(self) -> list[Rule]:
        """In the order in which they are tried."""
        words, say = self._words, self._say
        point = f"[{re.escape(words.decimal_mark)}·]"
        sign, scale, unit = any_of(words.currencies), any_of(say.get("scales", ())), any_of(words.units)
        nth = any_of(words.listed("ordinal_endings"))
        leading = rf"(?<![\w.,…·)\]%°”]){point}\d+{END}"
        plain = rf"{START}\d+(?:[.,·]\d+|'\d{{3}}(?!\d))*"
        spaced = rf"{START}[1-9]\d{{0,2}}(?: \d{{3}})+(?:{point}\d+)?{END}(?![-/:]\d)"
        # Where a space does not usually part thousands, "2 500 mg" may be two of 500 mg. "2 000 mg" cannot be.
        surely_spaced = spaced if " " in say["thousands_marks"] else rf"(?=\d+ (?:0|\d{{3}} \d{{3}})){spaced}"
        figure = rf"(?P<figure>(?>{surely_spaced}|{plain}|{leading}))"
        price = rf"(?P<figure>(?>{spaced}(?! ?{unit}\b)|{plain}|{point}\d+{END}))"
        part = (
            rf"{START}(?<!\d/)(?:(?P<whole>\d{{1,4}})(?:[ -]|(?!\d)))?"
            rf"(?P<part>[{VULGAR}]|[{RAISED}]{{1,2}}[/⁄][{LOWERED}]{{1,2}}|[1-9]\d?[/⁄][1-9]\d{{0,2}}){END}(?!/\d)"
        )
        # A figure may follow a unit, as in 1lb4oz, but after a capital it makes a code.
        in_unit = (
            rf"(?P<gap>[ -]?)(?P<unit>{unit})(?:(?<!\w)|(?=[xX]\d)|{NO_LETTER}(?!'\w|(?<=[A-Z])\d|-[a-z](?<=[A-Z]..)))"
        )
        in_unit += r"(?:(?<=[a-z])\.(?= [a-z]))?"
        scaled = rf"(?: ?(?P<scale>{scale})(?![\w/]))?"
        # With a currency, a comma before two figures is a decimal mark in any language.
        foreign = rf"{START}(?P<whole>[1-9]\d{{0,2}}(?:[ .]\d{{3}})+|\d+),(?P<cents>\d\d){END}"
        foreigners = (rf"{foreign} ?(?P<sign>{sign}){NO_LETTER}(?! ?\d)", rf"(?P<sign>{sign}) ?{foreign}")
        return [
            *(Rule(pattern, self._foreign_money) for pattern in foreigners if words.decimal_mark != ","),
            Rule(
                rf"(?<![\w.,])(?=(?:{_TERM}{_OPERATOR})?\d+[xyzn]){_TERM}(?:{_OPERATOR}{_TERM})+{END}(?!\w| ?{unit}\b)",
                self._algebra,
            ),
            Rule(rf"(?P<sign>{sign})(?:(?<=[a-z])\.)? ?(?P<minus>[-−–] ?)?{price}(?:[.,]-+|/-)?{scaled}", self._money),
            Rule(rf"{price}(?:,-+)?{scaled}(?: (?!{sign} ?\d))?(?P<sign>{sign}){NO_LETTER}", self._money),
            Rule(rf"{START}(\d{{1,3}}) ?°(?: ?(\d\d?) ?['′](?: ?(\d\d?(?:\.\d+)?) ?(?:[\"″]|''))?)", self._angle),
            Rule(rf"{START}(\d\d?) ?['′][ -]?(1[01]|\d)(?:(\.\d+|[{VULGAR}]))?{END}(?: ?(?:[\"”″]|''))?", self._height),
            Rule(rf"(?:{part}|{figure})(?P<unit>[\"”″′']|'')(?![^\Wx])", self._feet_or_inches),
            Rule(
                rf"(?:{part}|{figure})(?P<unit>{any_of(say.get('joined_units', ()))}){NO_LETTER}(?!\d|\.m)",
                self._joined,
            ),
            Rule(rf"{START}(?<!\d/)([1-9]\d?)/([1-9]\d{{0,3}}){nth}s?(?!\w)", self._named_fraction),
            Rule(rf"{part}{in_unit}", self._measure),
            Rule(rf"{figure}(?P<unit>{nth})(?!\w)", self._ordinal),
            Rule(rf"{figure}{in_unit}", self._measure),
            Rule(part, self._fraction),
            Rule(r"(?<!\w)'?(1\d\d0|20\d0|[2-9]0)'?s\b", self._decade),
            Rule(rf"(?<![\w%])(?P<unit>%){figure}", self._measure),
            Rule(rf"(?P<figure>{spaced})", self._spaced_count),
            Rule(figure, self._number),
        ]

    def _figure(self, match: Match) -> Figure | None:
        """None for figures around a slash that need not be a fraction."""
        found = match.groupdict()
        if not found.get("part"):
            return quantity(found["figure"], self._words)
        whole, (top, bottom) = found["whole"] or "", map(int, re.split("[/⁄]", level(found["part"])))
        if "/" in found["part"] and found["part"].isascii():
            unit = self._words.units.get(found.get("unit") or "", found.get("unit") or "")
            in_inches = unit in ('"', "”", "″", "in") or word_after(match.string, match.end()).startswith("inch")
            is_usual = bottom in (_MIXED_BOTTOMS if whole or in_inches else _PLAIN_BOTTOMS)
            is_reduced = top < bottom and (top % 2 or bottom % 2)
            labels = self._words.listed("not_before_fractions") + self._words.listed("expiry_words")
            if not (is_usual and is_reduced) or (not unit and follows(match.string, match.start(), labels, 2)):
                return None
        return fraction(whole, top, bottom, self._words) if bottom else None

    def _amount(self, kind: TokenClass, match: Match, figure: Figure, said: str, unit: str = "") -> Token:
        return Token(kind, match[0], match.start(), said, figure.size, unit, figure.said)

    def _algebra(self, match: Match) -> Token:
        def said(piece: str) -> str:
            if piece.isascii() and piece.isalnum():
                return cardinal(int(piece), self._tongue) if piece.isdecimal() else piece
            return self._words.symbol("−" if piece in "-–" else piece)

        return token(TokenClass.SUM, match, " ".join(map(said, re.findall(r"[0-9]+|\S", match[0]))))

    def _foreign_money(self, match: Match) -> Token:
        return self._money(match, re.sub(r"\D", "", match["whole"]) + self._words.decimal_mark + match["cents"])

    def _money(self, match: Match, printed: str = "") -> Token:
        words, sign, figure = self._words, match["sign"], quantity(printed or match["figure"], self._words)
        whole, _, decimals = figure.plain.partition(".")
        if figure.plain.isdecimal() and figure.plain[0] != "0" and len(whole) <= LONGEST_NUMBER and figure.size:
            figure = figure._replace(said=cardinal(int(whole), self._tongue))  # however long, it is no code
        if match.groupdict().get("scale"):
            figure = Figure(f"{figure.said} {self._say['scales'][match['scale']]}", "5", figure.size)
            said = words.money(sign, figure.said, figure.plain)
        elif len(decimals) == 2 and len(whole) <= LONGEST_NUMBER and (coins := words.coins(sign)):
            main, cents = (Figure(cardinal(int(n), self._tongue), str(int(n))) for n in (whole, decimals))
            parts = [words.money(sign, counted(main, words), main.plain)] * (main.plain != "0" or cents.plain == "0")
            parts += [f"{counted(cents, words)} {coins[cents.plain != '1']}"] * (cents.plain != "0")
            said = f" {words.word('and')} ".join(parts)
        else:
            said = words.money(sign, counted(figure, words), figure.plain)
        amount = self._amount(TokenClass.MONEY, match, figure, said, sign)
        return negative(amount, words) if match.groupdict().get("minus") else amount

    def _measure(self, match: Match) -> Token | None:
        figure, unit = self._figure(match), self._words.units[match["unit"]]
        if not figure or (match["unit"] == "m" and self._counts(match)):  # "5m people" are not metres
            return None
        count = "1" if match.groupdict().get("gap") == "-" else figure.plain  # a 5-km walk
        said = self._words.measure(
            unit, counted(figure, self._words) if "part" not in match.re.groupindex else figure.said, count
        )
        return self._amount(TokenClass.MEASURE, match, figure, said, unit)

    def _joined(self, match: Match) -> Token | None:
        """A unit that is also a word or a letter, and so counts only where it touches its number."""
        figure, unit = self._figure(match), match["unit"]
        if not figure or figure.size is None:
            return None
        least, most = {"G": (_LEAST_CAPITAL_GRAMS, 1e4), "p": (0, 359)}.get(unit, (0, 1e4))  # 720p is a picture's size
        is_ordinal = self._is_ordinal(figure, unit) and not re.match(r" ?\d+ ?lb", match.string[match.end() :])
        if is_ordinal or not (least <= figure.size <= most or "." in figure.plain):
            return None
        said = f"{figure.said} {self._say['joined_units'][unit][figure.plain != '1']}"
        return self._amount(TokenClass.MEASURE, match, figure, said, {"G": "g", "in": "″"}.get(unit, unit))

    def _feet_or_inches(self, match: Match) -> Token | None:
        figure, mark, text = self._figure(match), match["unit"], match.string
        if not figure or not figure.size:
            return None
        if mark not in "′″":
            quotes = "'‘" if mark == "'" else '"“'
            is_quoted = re.search(rf"(?<!\w)[{quotes}](?! )", text[: match.start()])
            goes_on = re.match(r" ?[a-zA-Z×\d(]", text[match.end() :]) or (
                mark == '"' and text.count(" ") < _LONGEST_LABEL
            )
            is_led = re.search(r"(?::|\d\S? ?[x×-]) ?$", text[: match.start()])
            if "plural_ending" not in self._say or is_quoted or not (goes_on or is_led) or figure.size > _MOST_INCHES:
                return None
        unit = "ft" if mark in ("'", "′") else "″"
        return self._amount(
            TokenClass.MEASURE, match, figure, self._words.measure(unit, figure.said, figure.plain), unit
        )

    def _height(self, match: Match) -> Token | None:
        if "plural_ending" not in self._say and match[0][-1].isdigit():
            return None
        words, rest = self._words, match[3] or ""
        feet, inches = quantity(match[1], words), quantity(match[2] + rest * rest.isascii(), words)
        if not rest.isascii():
            top, bottom = map(int, level(rest).split("⁄"))
            inches = fraction(match[2], top, bottom, words)
        said = f"{words.measure('ft', feet.said, feet.plain)} {words.measure('″', inches.said, inches.plain)}"
        return self._amount(
            TokenClass.MEASURE, match, Figure(said, size=int(match[1]) + int(match[2]) / 12), said, "ft"
        )

    def _angle(self, match: Match) -> Token:
        words = self._words
        degrees, minutes, seconds = (quantity(n, words) if n else None for n in match.groups())
        parts = [
            words.measure(u, n.said, n.plain) for u, n in (("°", degrees), ("min", minutes), ("sec", seconds)) if n
        ]
        return token(TokenClass.MEASURE, match, " ".join(parts))

    def _fraction(self, match: Match) -> Token | None:
        figure = self._figure(match)
        return figure and self._amount(TokenClass.FRACTION, match, figure, figure.said)

    def _named_fraction(self, match: Match) -> Token:
        figure = fraction("", int(match[1]), int(match[2]), self._words)
        return self._amount(TokenClass.FRACTION, match, figure, figure.said)

    def _is_ordinal(self, figure: Figure, ending: str) -> bool:
        """The ending must be the word's own: 11st is a weight."""
        if not figure.plain.isdecimal() or not figure.size or figure.plain[0] == "0" or figure.size > 1e9:
            return False
        is_listed = ending in self._words.listed("ordinal_endings")
        return is_listed and (not ending.isascii() or ordinal(int(figure.plain), self._tongue).endswith(ending.lower()))

    def _ordinal(self, match: Match) -> Token | None:
        figure = quantity(match["figure"], self._words)
        if not self._is_ordinal(figure, match["unit"]):
            return None
        return token(TokenClass.ORDINAL, match, ordinal(int(figure.plain), self._tongue), figure.size)

    def _decade(self, match: Match) -> Token | None:
        if "plural_ending" not in self._say:
            return None
        said = re.sub("y$", "ie", year(int(match[1]), self._tongue)) + self._say["plural_ending"]
        return token(TokenClass.DATE, match, said, int(match[1]))

    def _counts(self, match: Match) -> bool:
        return is_plural(word_after(match.string, match.end()), self._words)

    def _spaced_count(self, match: Match) -> Token | None:
        figure = quantity(match[0], self._words)
        return self._amount(TokenClass.NUMBER, match, figure, figure.said) if self._counts(match) else None

    def _is_keyed_in(self, match: Match) -> bool:
        """As in "your PIN is 2500" and "583920 is your code", but not "call 200 people"."""
        text, listed = match.string, self._words.listed
        start = match.start() - 4 * bool(re.search(r"(?<!\d)\d{3}[ -]$", text[: match.start()]))  # its second half
        before = [word for word in words_before(text, start, 4) if word not in listed("linking_words")]
        after = re.findall(r"[^\W\d]+", re.split(r"[.,;\d]", text[match.end() : match.end() + 50])[0].lower())
        is_named_after = (
            bool(after) and after[0] in listed("linking_words") and not set(after).isdisjoint(listed("secret_words"))
        )
        is_named = not set(before[-1:]).isdisjoint(listed("dialled_words") + listed("secret_words"))
        return (is_named or (is_named_after and len(match[0]) > 3)) and not self._counts(match)

    def _number(self, match: Match) -> Token:
        text, figure, listed = match[0], quantity(match[0], self._words), self._words.listed
        if text.isdecimal() and len(text) > 3 and follows(match.string, match.start(), listed("code_words")):
            return token(TokenClass.CODE, match, digits(text, self._tongue))
        if text.isdecimal() and len(text) > 2 and self._is_keyed_in(match):
            return token(TokenClass.CODE, match, digits(text, self._tongue))
        is_year = text.isdecimal() and len(text) == 4 and int(text) in _YEARS
        if is_year and (not self._counts(match) or follows(match.string, match.start(), listed("year_words"))):
            return self._amount(TokenClass.NUMBER, match, figure, year(int(text), self._tongue))
        return self._amount(
            TokenClass.LITERAL if figure.size is None else TokenClass.NUMBER, match, figure, figure.said
        )


def is_plural(word: str, words: Vocabulary) -> bool:
    """A number before one is a count, as in "1500 people"."""
    return bool(re.fullmatch(r"[a-z]{3,}[^sui]s", word)) or word in words.listed("plurals")


def negative(amount: Token, words: Vocabulary) -> Token:
    minus, size = words.word("minus"), amount.size
    said = f"{minus} {amount.figure if amount.kind is TokenClass.NUMBER else amount.said}"  # a year has no sign
    return replace(amount, said=said, figure=f"{minus} {amount.figure}", size=size and -size)
