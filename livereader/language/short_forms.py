"""Roman numerals, abbreviations and words in capitals, written out."""

import re

from roman_numerals import InvalidRomanNumeralError, RomanNumeral

from livereader.document import Kind
from livereader.language.numbers import cardinal, ordinal
from livereader.language.profile import Language
from livereader.language.values.amounts import is_plural
from livereader.language.values.rule import Match, word_after
from livereader.language.values.vocabulary import any_of, vocabulary

_CAPITALS = re.compile(r"\b([^\W\d_a-z]{2,})('?s|'[A-Z]{1,2})?\b")
_ROMAN = re.compile(r"(?:(\b[^\W\d_]+)\.? )?\b([IVXLCDM]+|(?<= )[ivxl]{2,}|(?<= )(?:I[Il]{1,2}|lI))\b(?![-'’]\w)")


def _roman(match: Match, tongue: Language, kind: Kind | None) -> str:
    before, numeral, text = match[1] or "", match[2], match.string
    try:
        value = int(RomanNumeral.from_string(numeral.upper() if numeral.islower() else numeral.replace("l", "I")))
    except InvalidRomanNumeralError:
        return match[0]
    lead, rest = match[0][: -len(numeral)], text[match.end() :]
    is_pronoun = numeral == "I" and re.match(r" [a-z]", rest) and not before[:1].isupper()
    counted = before.casefold() in [*tongue.chapter_words, *tongue.spoken.get("numbered", ())]
    if counted and not is_pronoun and (value < 100 or len(numeral) > 1) and numeral != "L":
        return lead + cardinal(value, tongue)
    is_medical = numeral == "IV" and not set(re.findall(r"\w+", text.lower())).isdisjoint(
        tongue.spoken.get("medical_words", ())
    )
    if not (numeral.isupper() or numeral.islower()) or (is_medical and before not in tongue.spoken.get("rulers", ())):
        return match[0]  # "Il" is a misread II only where something is counted
    if before.capitalize() in tongue.spoken.get("rulers", ()) and value < 40 and not rest.startswith(". "):
        is_ruler = numeral != "I" or not re.match(r" (?:am|have|think|know|said|told|shall|will)\b", rest)
    else:
        is_ruler = before.istitle() and len(before) > 3 and 1 < value < 30 and len(numeral) > 1 and numeral.isupper()
    if is_ruler and lead.endswith(before + " "):
        return lead + tongue.spoken.get("ruler", "{}").format(ordinal(value, tongue))
    is_label = not text[: match.start(2)].strip() and (
        not rest.strip(" .") or (kind is Kind.HEADING and rest[0] in ".:")
    )
    if is_label and value < 100 and (kind in (Kind.HEADING, Kind.PAGE_NUMBER) or len(numeral) > 1):
        return cardinal(value, tongue)
    return match[0]


def _abbreviations(text: str, tongue: Language) -> str:
    say = tongue.spoken
    numbered, titles, others = (say.get(name, {}) for name in ("before_numbers", "titles", "abbreviations"))

    def before_number(match: Match) -> str:
        before, counted = match.string[: match.start()].split()[-1:], word_after(match.string, match.end() + 1)
        may_be_word = not before or before[0][-1] in '?!.:"“' or before[0].lower() in say.get("before_no", ())
        is_word = match[1].lower() == "no" and may_be_word and is_plural(counted, vocabulary(tongue))
        return match[0] if is_word else numbered[match[1].lower()] + " "

    text = re.sub(rf"(?i)(?<![\w.])({any_of(numbered)})\. *(?=\d|[IVX]+\b)", before_number, text)
    after_dates = say.get("after_dates", {})
    text = re.sub(
        rf"(?<=\d) ?({any_of(after_dates)})\.(?=( *$)?)",
        lambda m: f" {after_dates[m[1]]}" + "." * (m[2] is not None),
        text,
    )

    def expanded(match: Match) -> str:
        short, after = match[1], text[match.end() :]
        follows_name = re.search(r"(?:\S [A-Z]\w+|\d\w*) +$", text[: match.start()])
        is_title = short in titles and (short not in others or (re.match(r" [A-Z]", after) and not follows_name))
        if not (match[2] or is_title) and "." not in short:
            return match[0]
        return (titles if is_title else others)[short] + "." * bool(match[2] and not after.strip())

    return re.sub(rf"(?<![\w.'’])({any_of(titles | others)})(\.?)(?![\w'’])", expanded, text)


def _capitals(match: Match, tongue: Language) -> str:
    """A word in capitals is a word; an acronym that cannot be pronounced is spelled."""
    word, text = match[1], match.string
    shouted = len(re.findall(r"\b[A-Z]{2,}\b", text)) > max(1, len(text.split()) / 2)
    known = tongue.lexicon.knows(word)
    listed = word in tongue.spoken.get("acronyms", ()) and not (shouted and word in tongue.spoken.get("also_words", ()))
    unsayable = not re.search("[AEIOUY]", word) or (len(word) <= 3 and tongue.lexicon.zipf(word) < 4.0)
    if word.isascii() and (listed or (unsayable and not (shouted and known and re.search("[AEIOUY]", word)))):
        return " ".join(word) + ("'s" if match[2] else "")
    return match[0].lower()


def _rates(text: str, tongue: Language) -> str:
    """As in "mg/kg" and "tablets/day", where no number stands directly before."""
    if "/" not in text:
        return text
    words, periods = vocabulary(tongue), tongue.spoken.get("periods", {})

    def said(match: Match) -> str:
        above, below = (words.units.get(part) for part in match.groups())
        if (
            not (
                (match[2] in periods and len(match[2]) > 1)
                or (below and (above or len(match[2]) > 1) and match[1].islower())
            )
            or match[1].lower() in periods
        ):
            return f"{match[1]} {words.mark('/')} {match[2]}" if len(match[0]) == 3 else match[0]  # as in p/m
        first = words.measure(above, "", "5") if above else match[1]
        return f"{first} {words.word('per')} {periods.get(match[2]) or words.measure(below or '', '', '1')}"

    return re.sub(r"\b([^\W\d]+)/([^\W\d]+)\b", said, text)


def written_out(text: str, tongue: Language, kind: Kind | None) -> str:
    text = _ROMAN.sub(lambda match: _roman(match, tongue, kind), _rates(text, tongue))
    text = _abbreviations(text, tongue)
    text = re.sub(r"\b(?:[A-Z]\.){2,}|\b[A-Z]\.(?= [A-Z])", lambda m: m[0].replace(".", " ").strip(), text)
    return _CAPITALS.sub(lambda match: _capitals(match, tongue) if match[1].isupper() else match[0], text)
