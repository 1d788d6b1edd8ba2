"""The numbers and bullets that a program puts before list items and notes."""

from roman_numerals import RomanNumeral

from livereader.files.symbol_fonts import in_font

BULLET = "•"


def integer(text: str | None, default: int = 0) -> int:
    """An attribute's value, which may be anything."""
    try:
        return int((text or "")[:10])
    except ValueError:
        return default


def numeral(number: int, style: str, repeats_letter: bool = False) -> str:
    """`style` is how one is written: 1, 01, a, A, i or I. After aa comes ab, or with `repeats_letter` bb."""
    if style in ("i", "I") and 0 < number < 4000:
        text = str(RomanNumeral(number))
    elif style in ("a", "A") and 0 < number < 700:
        rounds, letter = divmod(number - 1, 26)
        last = chr(ord("A") + letter)
        text = last * (rounds + 1) if repeats_letter or not rounds else chr(ord("A") + rounds - 1) + last
    else:
        return f"{number:02}" if style == "01" else str(number)
    return text.lower() if style.islower() else text


def bullet(sign: str, font: str = "") -> str:
    """A tick box or a tick says something. Other bullets differ only in looks."""
    sign = in_font(sign, font).strip()
    return sign if sign in ("", "☐", "☒", "☑", "✓", "✗") else BULLET
