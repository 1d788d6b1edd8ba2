"""Dates, times of day, and runs of weekdays."""

import re

from livereader.language.numbers import cardinal, in_date, ordinal, year
from livereader.language.values.figures import literal, whole_number
from livereader.language.values.rule import END, NO_LETTER, START, Match, Rule, follows, token, word_after, words_before
from livereader.language.values.token import Token, TokenClass
from livereader.language.values.vocabulary import Vocabulary, any_of

_LABEL_LENGTH = 4  # words before a date in which its label is sought
_ALONE, _ENDS = rf"{START}(?<!\d[/-])", rf"{END}(?![/-]\d)"
_FULL_DATE = rf"{START}(?<!\d/)(\d\d?)([/.-])(\d\d?)\2((?:1[5-9]|2[01])\d\d|\d\d){END}(?!\2\d)"
_SHORT_DATE = rf"{START}(?<!\d/)(?=0|\d\d/0)(\d\d)(/)(\d\d)(){END}(?!/\d)"  # without a nought it may be a score
NUMERIC_DATE = (_FULL_DATE, _SHORT_DATE)


def is_expiry(match: Match, words: Vocabulary) -> bool:
    return follows(match.string, match.start(), words.listed("expiry_words"), _LABEL_LENGTH)


def possible_orders(match: Match, words: Vocabulary) -> set[str]:
    """For a match of `NUMERIC_DATE`: "dmy", "mdy" or both. None where it may as well be something else."""
    first, mark, second, last = int(match[1]), match[2], int(match[3]), match[4]
    if not last and (second > 12 or is_expiry(match, words)):  # a month and a year
        return set()
    if len(last) == 2 and mark != "/":  # a sort code or a version, unless it is labelled
        labels = words.listed("expiry_words") + words.listed("date_words")
        if not follows(match.string, match.start(), labels, _LABEL_LENGTH):
            return set()
    readings = {"dmy": (first, second), "mdy": (second, first)}
    return {order for order, (day, month) in readings.items() if 1 <= day <= 31 and 1 <= month <= 12}


class Dates:
    def __init__(self, words: Vocabulary, order: str) -> None:
        """`order` is that of day, month and year in figures, such as "dmy". It is empty where that is not known."""
        self._words, self._tongue, self._say, self._order = words, words.tongue, words.tongue.spoken, order

    def rules(self) -> list[Rule]:
        words = self._words
        short = [form for form in words.month_forms if form.lower() not in map(str.lower, words.months)]
        month = rf"(?P<month>{any_of(short)}\.(?=[ ,]*['\d])|{any_of(words.month_forms)}){NO_LETTER}"
        nth = any_of([*words.listed("ordinal_endings"), *["."] * bool(self._say.get("ordinal_stop"))])
        day = rf"(?P<day>\d\d?)(?P<nth>{nth})?(?: ?[-–] ?(?P<last>\d\d?){nth}?)?"
        full_year, weekday = r"(?:1[5-9]|2[01])\d\d", any_of(words.weekday_forms)
        no_amount = rf"{END}(?!:\d| ?(?:{any_of(words.units)}|[ap]m|[AP]M)(?!\w))"
        any_year = rf"(?:(?:[ /.-]|, ?)?'?(?P<year>{full_year}|(?<!, )\d\d(?![-–/]\d| [a-z])){no_amount})?"
        meridiem = r" ?(?P<half>[apAP])(?:\.[mM]\b(?:\.(?! [A-Z]|$))?|[mM]\b)"
        date_or_time = rf"\d\d?(?:[:./]\d\d| ?[-–]| ?(?i:[ap]\.?m)\b|{nth}? {any_of(words.month_forms)})"
        clock_word = re.escape(self._say["full_hour"].format(hour="").strip())
        return [
            Rule(rf"{_ALONE}({full_year})([/.-])(\d\d?)\2(\d\d?){END}(?!\2\d)", self._year_first),
            *(Rule(pattern, self._numeric) for pattern in NUMERIC_DATE),
            Rule(rf"{_ALONE}(?P<month>\d\d?)[/.-](?P<year>20\d\d){_ENDS}", self._month_and_year),
            Rule(rf"{_ALONE}(?P<year>20\d\d)[/.-](?P<month>\d\d){_ENDS}", self._month_and_year),
            Rule(rf"{START}(?P<year>{full_year})[/-]?{month}[/-]?(?P<day>\d\d?){END}", self._named),
            Rule(rf"{START}(?:[Tt]he )?{day}(?: of)?[ /.-]?{month}{any_year}", self._named),
            Rule(rf"{month}[ /-]?(?P<year>{full_year}|'\d\d){no_amount}", self._named),
            Rule(rf"{month}[ /-]?{day}{no_amount}(?![-–/]\d)(?:(?:, ?| )(?P<year>{full_year}){END})?", self._named),
            Rule(rf"{START}(?P<hour>[01]?\d)(?:[:.](?P<minute>[0-5]\d))?{meridiem}", self._time),
            Rule(rf"{START}(?<!\d:)(\d\d?):([0-5]\d):([0-5]\d){END}(?!:\d)", self._with_seconds),
            Rule(
                rf"{START}(?<!\d:)(?P<hour>[01]?\d|2[0-4]):(?P<minute>[0-5]\d){END}(?!:\d)(?: {clock_word}\b)?",
                self._time,
            ),
            Rule(rf"(?i:{any_of(words.listed('named_times'))})\b", lambda m: token(TokenClass.TIME, m, m[0].lower())),
            Rule(rf"({weekday})\.?(?=[,:]? {date_or_time})", self._weekday),
        ]

    def weekday_range(self) -> Rule:
        day, to, also = any_of(self._words.weekday_forms), self._words.word("to"), self._words.word("and")
        link = rf"(?: ?[-–—] ?| {to} |(?P<both> ?& ?| {also} ))"
        return Rule(rf"(?P<first>{day})\.?{link}(?P<last>{day}){NO_LETTER}(?:\.(?= \d))?", self._weekdays)

    def _day(self, day: str) -> str:
        plain = (ordinal if self._say.get("ordinal_days") else cardinal)(int(day), self._tongue)
        return in_date(int(day), self._tongue) or plain

    def _year(self, text: str) -> str:
        text = text.lstrip("'")
        return year(int(text), self._tongue) if len(text) == 4 else whole_number(text, self._words) if text else ""

    def _date(self, match: Match, day: str, month: int, when: str, day_first: bool = True) -> Token:
        name = self._words.months[month - 1]
        if not day:
            return token(TokenClass.DATE, match, f"{name} {self._year(when)}")
        form = self._say.get("date", "{day} {month}") if day_first else "{month} {day}" + "," * bool(when)
        said = (len(when) == 4 and in_date(int(when), self._tongue)) or self._year(when)
        return token(TokenClass.DATE, match, f"{form.format(day=day, month=name)} {said}".strip())

    def _year_first(self, match: Match) -> Token | None:
        if not (1 <= int(match[3]) <= 12 and 1 <= int(match[4]) <= 31):
            return None
        return self._date(match, self._day(match[4]), int(match[3]), match[1])

    def _numeric(self, match: Match) -> Token | None:
        orders, is_certain = possible_orders(match, self._words), len(match[4]) == 4
        if not orders:
            return None
        if is_certain and (len(orders) == 1 or int(match[1]) == int(match[3])):
            order = min(orders)
        elif self._order in orders:
            order = self._order
        else:  # a guess could make someone miss an appointment
            return token(TokenClass.DATE, match, self._as_printed(match))
        day, month = (match[1], match[3]) if order == "dmy" else (match[3], match[1])
        return self._date(match, self._day(day), int(month), match[4], order == "dmy")

    def _as_printed(self, match: Match) -> str:
        said = literal(match[0].removesuffix(match[4]), self._words)
        return f"{said} {self._year(match[4])}".strip()

    def _month_and_year(self, match: Match) -> Token | None:
        month, when = match["month"], match["year"]
        spans_years = match[0].startswith(when) and int(month) > int(when[2:])  # as 2003-04 does
        is_certain = (month[0] == "0" and len(month) == 2 and not spans_years) or is_expiry(match, self._words)
        return self._date(match, "", int(month), when) if is_certain and 1 <= int(month) <= 12 else None

    def _named(self, match: Match) -> Token | None:
        found, form = match.groupdict(), match["month"].rstrip(".")
        month, when = self._words.month_forms[form] + 1, found["year"] or ""
        days = [day for day in (found.get("day"), found.get("last")) if day]
        may_be_a_word = form.islower() and form != self._words.months[month - 1] and not when
        if may_be_a_word or not all(1 <= int(day) <= 31 for day in days):
            return None
        day_first = not match[0].startswith(form)
        if not (day_first or when or found.get("nth") or found.get("last")):
            may_be_year = is_expiry(match, self._words) or form != self._words.months[month - 1]
            if may_be_year and len(days[0]) == 2:
                return self._date(match, "", month, days[0])
        named = (ordinal(int(day), self._tongue) if found.get("nth") else self._day(day) for day in days)
        said = f" {self._words.word('to')} ".join(named)
        return self._date(match, said, month, when, day_first)

    def _time(self, match: Match) -> Token | None:
        half, text = match.groupdict().get("half"), match.string
        near = [*words_before(text, match.start(), 3), word_after(text, match.end()).lower()]
        if not half and set(near) & set(self._words.listed("ratio_words")):
            return None
        hour, minute = cardinal(int(match["hour"]), self._tongue), int(match["minute"] or 0)
        if not minute:
            said = hour if half else self._say["full_hour"].format(hour=hour)
        else:
            lead = f"{self._say.get('oh') or cardinal(0, self._tongue)} " * (minute < 10)
            said = self._say["time"].format(hour=hour, minute=lead + cardinal(minute, self._tongue))
        return token(TokenClass.TIME, match, f"{said} {half.upper()} M" if half else said)

    def _with_seconds(self, match: Match) -> Token:
        counts = zip(("h", "min", "sec"), map(int, match.groups()), strict=True)
        said = (self._words.measure(unit, cardinal(count, self._tongue), str(count)) for unit, count in counts)
        return token(TokenClass.TIME, match, " ".join(said))

    def _weekday(self, match: Match) -> Token | None:
        if "weekdays" not in self._say:  # the CLDR's short forms are too like other words to be trusted alone
            return None
        return token(TokenClass.WEEKDAYS, match, self._words.weekdays[self._words.weekday_forms[match[1]]])

    def _weekdays(self, match: Match) -> Token | None:
        if match["both"] and "weekdays" not in self._say:
            return None
        names = (self._words.weekdays[self._words.weekday_forms[match[end]]] for end in ("first", "last"))
        return token(TokenClass.WEEKDAYS, match, f" {self._words.word('and' if match['both'] else 'to')} ".join(names))
