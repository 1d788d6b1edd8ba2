"""What a barcode holds, in words. Its content is only ever text: nothing is opened or fetched."""

import calendar
import re
from urllib.parse import parse_qs, urlsplit

from livereader.language.profile import Language

_PRODUCT = re.compile(r"\d{8}|\d{12,14}")
_ELEMENT = re.compile(r"\((\d{2,4})\)([^(]*)")
_DATES = {"17": "code_expiry", "15": "code_best_before", "11": "code_made", "13": "code_packed"}  # GS1's identifiers
_LONGEST = 300  # characters of free text
_LITTLE = 5  # words of print, beside which a product number is still worth saying


def is_product_number(digits: str) -> bool:
    """By its length and its check digit."""
    weighed = (int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(reversed(digits)))
    return bool(_PRODUCT.fullmatch(digits)) and digits.isascii() and sum(weighed) % 10 == 0


def product_number(said: str) -> str:
    """From what a barcode says, if that is all; without the zeros that some kinds of barcode put first."""
    numbers = re.findall(r"\d+", said) if said[-1:].isdigit() else []
    return numbers[0].lstrip("0") if len(numbers) == 1 and is_product_number(numbers[0]) else ""


def goes_unsaid(said: str, words_of_print: int) -> bool:
    return words_of_print > _LITTLE and bool(product_number(said))


def _date(digits: str, tongue: Language) -> str:
    """YYMMDD, where day 00 stands for the whole month."""
    if not re.fullmatch(r"\d\d(0[1-9]|1[0-2])\d\d", digits):
        return ""
    year, month, day = 2000 + int(digits[:2]), int(digits[2:4]), int(digits[4:])
    months = tongue.spoken.get("months", calendar.month_name[1:])
    return f"{day or ''} {months[month - 1]} {year}".strip() if day <= calendar.monthrange(year, month)[1] else ""


def _gs1(elements: dict[str, str], tongue: Language) -> list[str]:
    """The serial number is left out: it is long, and only a pharmacy's computer needs it."""
    dates = {prompt: _date(elements.get(identifier, ""), tongue) for identifier, prompt in _DATES.items()}
    facts = [
        tongue.prompt(prompt, value=value)
        for prompt, value in (dates | {"code_batch": elements.get("10")}).items()
        if value
    ]
    return [text for text in (", ".join(facts), elements.get("01", "")) if text]


def _payment(payee: str, currency: str, amount: str, reference: str, tongue: Language) -> str:
    if sum_ := re.fullmatch(r"(\d+)(?:\.(\d\d?))?", amount):
        sign = {"EUR": "€", "INR": "₹"}.get(currency, currency + " ")
        amount = f"{sign}{sum_[1]}{tongue.spoken.get('decimal_mark', '.')}{sum_[2] or '':0<2}"
    facts = {"code_payee": payee, "code_amount": amount, "code_reference": reference}
    return ", ".join(tongue.prompt(prompt, value=value) for prompt, value in facts.items() if value)


def _web_address(text: str, tongue: Language) -> list[str]:
    """A GS1 Digital Link names its product in its path."""
    try:
        address = urlsplit(text)
        host, query = address.hostname or "", {key: own[0] for key, own in parse_qs(address.query).items()}
    except ValueError:
        return []
    if address.scheme == "upi":
        payee, currency = query.get("pn") or query.get("pa", ""), query.get("cu", "INR")
        return [_payment(payee, currency, query.get("am", ""), query.get("tr") or query.get("tn", ""), tongue)]
    if address.scheme not in ("http", "https") or not host:
        return []
    path = address.path.partition("/01/")[2]
    elements = dict(re.findall(r"([^/]+)/([^/]+)", f"01/{path}")) | query
    link = tongue.prompt("code_link", value=host.removeprefix("www."))
    return [link, *(_gs1(elements, tongue) if is_product_number(elements.get("01", "")) else ())]


def code_contents(text: str, is_gs1: bool, tongue: Language) -> list[str]:
    """One text for each thing that it says. A product number stands alone, so that it can go unsaid."""
    rows = [row.strip() for row in text.splitlines()] + [""] * 32
    if is_gs1:
        found = _gs1(dict(_ELEMENT.findall(text)), tongue)
    elif rows[0] == "BCD" and rows[3] in ("SCT", "INST"):  # the European Payments Council's
        found = [_payment(rows[5], rows[7][:3], rows[7][3:], rows[9] or rows[10], tongue)]
    elif rows[0] == "SPC":  # a Swiss QR bill
        found = [_payment(rows[5], rows[19], rows[18], rows[28] or rows[29], tongue)]
    else:
        found = _web_address(text.strip(), tongue)
    plain = " ".join(text.split())
    more = "… " + tongue.prompt("answer_goes_on") if len(plain) > _LONGEST else ""
    return [*filter(None, found)] or [plain[:_LONGEST].rpartition(" ")[0] + more if more else plain]
