"""An equation in MathML or in Word's markup as one line. What a line cannot show by signs alone, it says in words."""

import re
from xml.etree.ElementTree import Element

from livereader.files.archive import attribute
from livereader.files.runs import shifted

_ROOTS = {"": "square", "2": "square", "3": "cube"}
_OPERATORS = {"∑": "the sum", "∏": "the product", "∫": "the integral", "⋃": "the union", "⋂": "the intersection"}
_SIGNS = {"-": " − ", "⋅": " × ", "·": " × ", "!": " factorial "} | {sign: f" {sign} " for sign in "+=−"}


def _closed(part: str, name: str) -> str:
    """Brackets are not heard, so a part of several terms says where it ends."""
    part = " ".join(part.split())
    return f"{part} " if re.fullmatch(r"−? ?[\w.]*", part) else f"{part}, end of {name}, "


def _power(base: str, high: str) -> str:
    if re.fullmatch(r"\d|[^\W\d]", base.strip()) and high.strip() in ("2", "3"):
        return f" {base.strip()}{shifted(high.strip(), 1)} "
    if high.strip() in ("′", "″", "'", "°", ""):
        return base + high
    return f" {base} to the power of {_closed(high, 'power')}"


def _index(base: str, low: str) -> str:
    low = low.strip()
    return base + shifted(low, -1) + " " if low.isdecimal() or not low else f" {base} sub {_closed(low, 'subscript')}"


def _limited(operator: str, low: str, high: str) -> str:
    limits = f" from {low} to {high}" if high.strip() else f" over {low}" * bool(low.strip())
    return f" {_OPERATORS.get(operator.strip(), operator)}{limits} of "


def _fraction(above: str, below: str) -> str:
    above, below = " ".join(above.split()), " ".join(below.split())
    if above.isdecimal() and below.isdecimal():
        return f" {above}/{below} "
    is_simple = above.isalnum() and below.isalnum()
    return f" {above} over {below} " if is_simple else f" the fraction {above} over {below}, end of fraction, "


def _root(base: str, degree: str) -> str:
    name = f"the {_ROOTS[degree.strip()]} root" if degree.strip() in _ROOTS else f"root {degree}"
    return f" {name} of {_closed(base, 'root')}"


def _line(element: Element) -> str:
    tag = element.tag
    if tag in ("annotation", "annotation-xml", "mphantom", "del") or tag.endswith("Pr"):
        return ""
    parts = [_line(child) for child in element if not child.tag.endswith("Pr")]
    has_no_bar = attribute(element, "fPr/type") == "noBar" or element.get("linethickness", "").rstrip("px") == "0"
    match tag, parts:
        case "f" | "mfrac", [above, below]:
            return f" {above} above {below} " if has_no_bar else _fraction(above, below)
        case ("msubsup" | "munderover", [sign, low, high]) if sign.strip() in _OPERATORS:
            return _limited(sign, low, high)
        case "msup" | "sSup", [base, high]:
            return _power(base, high)
        case "msub" | "sSub", [base, low]:
            return _index(base, low)
        case "msubsup" | "sSubSup", [base, low, high]:
            return _power(_index(base, low), high)
        case ("mroot", [base, degree]) | ("rad", [degree, base]):
            return _root(base, degree)
        case "msqrt" | "rad", _:
            return _root("".join(parts), "")
        case "nary", [low, high, body]:
            return _limited(attribute(element, "naryPr/chr") or "∫", low, high) + f"{body} "
        case "d" | "mfenced", _:
            opening = attribute(element, "dPr/begChr") or element.get("open", "(")
            return opening + ", ".join(parts) + (attribute(element, "dPr/endChr") or element.get("close", ")"))
        case "m" | "mr" | "eqArr" | "mtable" | "mtr" | "func" | "mmultiscripts" | "sPre" | "nary", _:
            return f" {' '.join(parts)} "
        case "mover" | "munder" | "munderover" | "limUpp" | "limLow", [base, *around]:
            return f" {base} ({', '.join(around)}) "
    if parts:
        return "".join(parts)
    text = (element.text or "").strip("\n\t\u2061\u2062\u2063")
    text = text if tag == "mtext" else "".join(_SIGNS.get(sign, sign) for sign in text)
    return f" {text} " if tag == "mo" and text not in "()[]" else text


def equation(element: Element) -> str:
    return " ".join(_line(element).split()).removesuffix(",")
