"""A spreadsheet's number as its format displays it. A date is given with its month's name, whatever its order."""

import re
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal, InvalidOperation, localcontext
from fractions import Fraction

from babel.numbers import format_decimal

from livereader.files.flow import date_text

BUILT_IN = {
    1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??",
    14: "d-m-y", 15: "d-m-y", 16: "d-m", 17: "m-y", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss",
    22: "d-m-y h:mm", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss", 48: "0.0E+0",
} | dict.fromkeys((5, 6, 37, 38, 41, 42), "#,##0") | dict.fromkeys((7, 8, 39, 40, 43, 44), "#,##0.00")  # fmt: skip
_PIECE = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|(\[[hms]+\])|\[[^\]]*\]|[_*].|(?i:(general))|(.)', re.DOTALL
)
_FIGURE = re.compile(r"[#0?][#0?,]*(?:\.[#0?]*)?(?:[Ee][+-]0+)?,*|\.[#0?]+")
_GENERAL_DIGITS = 11
_LITERAL = 0xF0000  # literal text is moved this far up while the codes around it are read


def _sections(pattern: str) -> list[str]:
    pieces = _PIECE.finditer(pattern)
    moved = (
        "".join(chr(_LITERAL + min(ord(c), 0xFFFF)) for c in p[1] or p[2] or p[3] or "")
        or p[4]
        or p[6]
        or "@" * bool(p[5])
        for p in pieces
    )
    return "".join(moved).split(";")


def _restored(text: str) -> str:
    return " ".join("".join(chr(ord(c) - _LITERAL) if ord(c) >= _LITERAL else c for c in text).split())


def _general(number: Decimal) -> str:
    return (
        f"{number:f}" if number == number.to_integral() else f"{Decimal(f'{number:.{_GENERAL_DIGITS}g}').normalize():f}"
    )


def _moment(days: Decimal, code: str, epoch: datetime) -> str:
    seconds = round(days * 86400)
    if "[" in code:  # a length of time
        return f"{seconds // 3600} h {seconds // 60 % 60} min" + f" {seconds % 60} sec" * ("s" in code)
    when, has_time = epoch + timedelta(seconds=seconds), bool(re.search("[hs]", code))
    date = f"{when:%A}" if set(re.findall("[dmy]+", code)) in ({"ddd"}, {"dddd"}) else date_text(when)
    if "d" not in code:
        date = " ".join([f"{when:%B}"] * ("m" in code and not has_time) + [str(when.year)] * ("y" in code))
    elif "y" not in code:
        date = date.removesuffix(f" {when.year}")
    hour = f"{when.hour % 12 or 12}" if "am/pm" in code else f"{when.hour}"
    time = f"{hour}:{when:%M}" + f":{when:%S}" * ("s" in code) + f" {'ap'[when.hour >= 12]}m" * ("am/pm" in code)
    time = time if "h" in code else f"{when.minute} min {when.second} sec"
    return ", ".join(filter(None, (date, time * has_time)))


def _figure(number: Decimal, code: str) -> str:
    number *= 100 ** code.count("%")
    if parts := re.search(r"[#0? ]*\?+/(\?+|\d+)", code):
        part = Fraction(number).limit_denominator(int(parts[1].replace("?", "9")))
        whole, rest = divmod(part, 1)
        return code.replace(parts[0], f"{whole or ''} {rest or ''}".strip() or "0")
    if not (found := [*_FIGURE.finditer(code)]):
        return code.replace("@", _general(number))
    if len(found) > 1:  # as in a telephone number's 000-0000
        digits = list(f"{round(number):0{code.count('0')}}")
        filled = re.sub("[#0?]", lambda _: digits.pop() if digits else "", code[::-1])[::-1]
        return "".join(digits) + filled
    pattern = found[0][0].rstrip(",")
    number /= 1000 ** (len(found[0][0]) - len(pattern))
    with localcontext(rounding=ROUND_HALF_UP, prec=60):
        text = format_decimal(
            number, pattern.replace("?", "#").replace("e", "E").replace("E-", "E").rstrip("."), locale="en"
        )
    if not number and "0" not in pattern:  # as where accountants show a dash
        text = ""
    return code[: found[0].start()] + text + code[found[0].end() :]


def displayed(stored: str, pattern: str, epoch: datetime) -> str:
    """As it is stored, where it is no number or its format cannot show it."""
    try:
        number, sections = Decimal(f"{Decimal(stored):.15g}"), _sections(pattern or "General")
        index = 1 if number < 0 else 2 if not number else 0
        is_own = 0 < index < len(sections) and not re.search(r"\[[<>=]", pattern)
        code = sections[index if is_own else 0]
        if re.search("[dmyhs]", code.lower()) and not re.search("[#?]", code):
            return _moment(number, code.lower(), epoch)
        text = _restored(_figure(abs(number), code))
    except (InvalidOperation, ValueError, OverflowError, ZeroDivisionError):
        return stored
    # Red print alone cannot be heard.
    is_signed = is_own and re.search(r"[-−(]|[CD]R", text)
    return "-" * (number < 0 and bool(text) and not is_signed) + text
