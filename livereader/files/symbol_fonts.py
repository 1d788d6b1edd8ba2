"""Fonts that draw other signs than their codes name: "mg" in Symbol is a microgram."""

UNDRAWN = " (symbol) "  # stands for a sign that has no character

# From 0x20 to 0x7E, and from 0xA0 to 0xFE. The pieces of tall brackets are given as whole ones.
_LOW = " !∀#∃%&∋()*+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼"
_HIGH = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑(|([|[{{{|\ufffd⟩∫∫|∫)|)]|]}}}"
SYMBOL = dict(zip((*range(0x20, 0x7F), *range(0xA0, 0xFF)), _LOW + _HIGH, strict=True))
_BULLETS = dict.fromkeys("lmnstuvw§Ø\x9e\x9f¡¢¤ªv", "•")
_WINGDINGS = _BULLETS | dict(zip("opqr¨xýþûüJLàèßçáéâê(*«", "☐☐☐☐☐☒☒☒✗✓☺☹→→←←↑↑↓↓☎✉★", strict=True))
_WINGDINGS_2 = dict.fromkeys("\x95\x96\x97\x98¡¢", "•") | dict(zip("£*0OPQRST", "☐☐☐✗✓☒☒☒☒", strict=True))


def in_font(text: str, font: str) -> str:
    font = font.lower().strip("'\" ")
    if font != "symbol" and not font.startswith(("wingdings", "webdings")):
        return text
    text = "".join(chr(ord(sign) - 0xF000) if "\uf020" <= sign <= "\uf0ff" else sign for sign in text)
    if font == "symbol":
        return text.translate(SYMBOL)
    signs = {"wingdings": _WINGDINGS, "wingdings 2": _WINGDINGS_2}.get(font, {})
    return "".join(sign if sign.isspace() or sign > "ÿ" else signs.get(sign, UNDRAWN) for sign in text)
