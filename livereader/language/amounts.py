"""Everything with digits in it, as a person would say it: money, dates, times, units and the rest."""

import re
from collections.abc import Callable, Iterable
from functools import cache

from livereader.language.numbers import cardinal, digits, ordinal, quantity, year
from livereader.language.profile import Language

Match = re.Match[str]


def any_of(words: Iterable[str]) -> str:
    """A pattern for one of the words, or for nothing at all where there are none."""
    return "(?:" + ("|".join(map(re.escape, sorted(words, key=len, reverse=True))) or "(?!)") + ")"


class _Amounts:
    def __init__(self, tongue: Language) -> None:
        self._tongue, self._say = tongue, tongue.spoken
        say = self._say
        decimal, group = re.escape(say["decimal_mark"]), f"[{say['thousands_marks']}]"
        number = rf"(?:\d{{1,3}}(?:{group}\d{{2}})*(?:{group}\d{{3}})+(?!\d)|\d+)(?:{decimal}\d+)?"
        self._units, self._currencies = say.get("units", {}), say.get("currencies", {})
        self._months = {short: name for name in say.get("months", ()) for short in (name, name[:3], name[:4])}
        month, money, scale = any_of(self._months), any_of(self._currencies), any_of(say.get("scales", {}))
        nth, unit = any_of(say.get("ordinal_endings", ())), any_of(self._units)
        start, end = r"(?<![\w.,])", r"(?!\w|[.,]\d)"
        rules: list[tuple[str, Callable[[Match], str]]] = [
            (rf"{start}(\d{{4}})-(\d\d)-(\d\d){end}", lambda m: self._date(m, m[3], m[2], m[1])),
            (rf"{start}(\d\d?)([/.-])(\d\d?)\2(\d{{4}}|(?<=/)\d\d){end}", self._numeric_date),
            (rf"{start}(?:\+\d{{1,3}}[ .-]?)?(?:\(\d{{2,5}}\) ?|\d{{1,5}}[ .-]){{0,4}}\d{{3,8}}{end}", self._phone),
            (rf"(?<![\w)])[-−](?=(?:{money})?\d)", lambda _: say["minus"] + " "),
            (rf"(?<=\d) ?[-–] ?(?={money}\d)", lambda _: f" {say['to']} "),
            (rf"(?<!\w)({money})\.? ?({number})(?: ?({scale})\b)?", lambda m: self._money(m[1], m[2], m[3])),
            (rf"{start}({number}) ?({money})(?!\w)", lambda m: self._money(m[2], m[1], None)),
            (rf"{start}(\d\d?)(?:[:.]([0-5]\d))? ?([apAP])(?:\.[mM]\.|[mM]\b)", self._time),
            (r"(?<=\d:\d\d) ?[-–] ?(?=\d)", lambda _: f" {say['to']} "),
            (rf"{start}([01]?\d|2[0-4]):([0-5]\d)(){end}(?!:\d)", self._time),
            (rf"\b({month})\.? (\d\d?){nth}?{end}(?![-–]\d)", self._month_day),
            (rf"{start}(?:[Tt]he )?(\d\d?)(?:{nth}(?: of)?)? ({month})\b(?:\.(?= \d))?", self._day_month),
            (rf"{start}(\d{{1,9}}){nth}(?!\w)", lambda m: ordinal(int(m[1]), tongue)),
            (rf"(?<![\w/.,])(?:(\d+)[ -])?(\d\d?)[/⁄](\d{{1,3}})(?![\w/])(?: ?({unit})(?!\w))?", self._fraction),
            (rf"{start}({number}) ?– ?({number}){end}|{start}(?<!-)({number})-({number})(?![\d-])", self._range),
            (rf"{start}({number})[ \u202f-]?({unit})(?:/({unit}))?(?![\w'’])(?:\.(?= [a-z]))?", self._measure),
            (rf"\b({unit})/({unit})\b", lambda m: f"{self._units[m[1]][1]} {say['per']} {self._units[m[2]][0]}"),
            (r"(?<=\d) ?[x×] ?(?=\d)", lambda _: f" {say['by']} "),
            (r"['’]?\b(1\d\d0|20\d0|[2-9]0)['’]?s\b", self._decade),
            (rf"{start}(1[1-9]\d\d|20\d\d){end}(?= ?(\w*))", self._year),
            (r"(?<![\d.])\d+(?:\.\d+){2,}", lambda m: self._dotted(m[0], number)),
            (r"\b(?=\w*\d)(?=\w*[A-Z])[A-Z\d]{2,}\b", self._code),
            (rf"(?<![\w.]){decimal}(\d+)", lambda m: f"{say['point']} {digits(m[1], tongue)}"),
            (r"(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])", lambda _: " "),
            (number, lambda m: quantity(m[0], tongue)),
        ]
        self._rules = [(re.compile(pattern), rule) for pattern, rule in rules]

    def __call__(self, text: str) -> str:
        for pattern, rule in self._rules:
            text = pattern.sub(rule, text)
        return text

    def _day(self, day: int) -> str:
        return ordinal(day, self._tongue) if self._say.get("ordinal_days") else cardinal(day, self._tongue)

    def _date(self, match: Match, day: str, month: str, when: str) -> str:
        if not (self._months and 1 <= int(month) <= 12 and 1 <= int(day) <= 31):
            return re.sub(r"\D", ", ", match[0])
        named = self._say["date"].format(day=self._day(int(day)), month=self._say["months"][int(month) - 1])
        return f"{named} {year(int(when), self._tongue) if len(when) == 4 else quantity(when, self._tongue)}"

    def _numeric_date(self, match: Match) -> str:
        first, second = int(match[1]), int(match[3])
        if first <= 12 and second <= 12 and first != second and self._say.get("either_date_order"):
            return f"{first}, {second}, {match[4]}"  # a guess at the month could make someone miss an appointment
        day, month = (match[3], match[1]) if second > 12 else (match[1], match[3])
        return self._date(match, day, month, match[4])

    def _month_day(self, match: Match) -> str:
        day = int(match[2])
        return f"{self._months[match[1]]} {self._day(day)}" if 1 <= day <= 31 else match[0]

    def _day_month(self, match: Match) -> str:
        day = int(match[1])
        return self._say["date"].format(day=self._day(day), month=self._months[match[2]]) if day <= 31 else match[0]

    def _phone(self, match: Match) -> str:
        text, groups = match[0], re.findall(r"\d+", match[0])
        sizes = [len(group) for group in groups]
        is_marked = text[0] in "+(0" and sum(sizes) >= 8 and text[1] != "."
        is_local = sizes == [3, 4] and "-" in text and not text.endswith("00")
        if not (is_marked or is_local or sizes[-3:] == [3, 3, 4] or sizes == [4] * 4):
            return text
        return (self._say["symbols"]["+"] + " ") * (text[0] == "+") + ", ".join(digits(g, self._tongue) for g in groups)

    def _money(self, sign: str, amount: str, scale: str | None) -> str:
        one, many, *coins = self._currencies[sign]
        whole, _, decimals = amount.partition(self._say["decimal_mark"])
        if scale:
            return f"{quantity(amount, self._tongue)} {self._say['scales'][scale]} {many}"
        if decimals and (len(decimals) != 2 or not coins):
            return f"{quantity(amount, self._tongue)} {many}"
        cents = int(decimals or 0)
        parts = [f"{self._count(whole)} {one if whole == '1' else many}"] * bool(whole.strip("0") or not cents)
        parts += [f"{self._count(str(cents))} {coins[cents != 1]}"] if cents else []
        return f" {self._say['and']} ".join(parts)

    def _count(self, amount: str) -> str:
        return self._say["one"] if amount == "1" and "one" in self._say else quantity(amount, self._tongue)

    def _time(self, match: Match) -> str:
        hour, minute = cardinal(int(match[1]), self._tongue), int(match[2] or 0)
        if not minute:
            words = hour if match[3] else self._say["full_hour"].format(hour=hour)
        else:
            lead = self._say["oh"] + " " if minute < 10 and "oh" in self._say else ""
            words = self._say["time"].format(hour=hour, minute=lead + cardinal(minute, self._tongue))
        return f"{words} {match[3].upper()}.M." if match[3] else words

    def _fraction(self, match: Match) -> str:
        whole, top, bottom, unit = match[1], int(match[2]), int(match[3]), self._units.get(match[4])
        names = self._say.get("fractions", {}).get(str(bottom))
        if names and top < bottom:
            part = f"{self._count(str(top))} {names[top != 1]}"
        elif top < bottom and "plural_ending" in self._say:
            name = ordinal(bottom, self._tongue).removeprefix(self._count("1") + " ")
            part = f"{cardinal(top, self._tongue)} {name}{self._say['plural_ending'] * (top != 1)}"
        else:
            return match[0].replace("⁄", "/")
        words = f"{quantity(whole, self._tongue)} {self._say['and']} {part}" if whole else part
        return f"{words} {unit[bool(whole)]}" if unit else words

    def _range(self, match: Match) -> str:
        low, high = match[1] or match[3], match[2] or match[4]
        return f"{low} {self._say['to']} {high}"

    def _measure(self, match: Match) -> str:
        words = f"{self._count(match[1])} {self._units[match[2]][match[1] != '1' and '-' not in match[0]]}"
        return f"{words} {self._say['per']} {self._units[match[3]][0]}" if match[3] else words

    def _decade(self, match: Match) -> str:
        if "plural_ending" not in self._say:
            return match[0]
        return re.sub("y$", "ie", year(int(match[1]), self._tongue)) + self._say["plural_ending"]

    def _year(self, match: Match) -> str:
        """Before a plural, as in "1500 people", four digits are a count."""
        following = match[2]
        is_count = re.fullmatch(r"[a-z]{3,}[^sui]s", following) or following in self._say.get("plurals", ())
        dated = re.search(rf"(?i)\b{any_of(self._say.get('year_words', ()))} $", match.string[: match.start()])
        return match[1] if is_count and not dated else year(int(match[1]), self._tongue)

    def _dotted(self, text: str, number: str) -> str:
        return text if re.fullmatch(number, text) else text.replace(".", f" {self._say['point']} ")

    def _code(self, match: Match) -> str:
        """As in B12 or XK40O7: a letter O and a zero must not sound alike."""
        parts = re.findall(r"\d+|\D", match[0])
        whole = len(parts) == 2
        return " ".join(p if not p.isdecimal() or (whole and len(p) < 3) else digits(p, self._tongue) for p in parts)


@cache
def amounts_for(tongue: Language) -> Callable[[str], str]:
    return _Amounts(tongue)
