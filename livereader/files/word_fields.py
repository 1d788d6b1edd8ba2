"""What a field of Word shows when it stores no result, and Word draws it from its code."""

import re

from livereader.files.runs import Runs, shifted
from livereader.files.symbol_fonts import in_font

_SHOWN_ONLY_AS_STORED = re.compile(
    r"REF|DATE|TIME|IF|QUOTE|MERGEFIELD|DOCPROPERTY|DOCVARIABLE|LISTNUM|AUTONUM\w*|SEQ|=.*"
)
_DRAWN = (["SYMBOL"], ["EQ"])
_NOT_STORED = " (a value that is not stored in the file) "
_INNERMOST = re.compile(r"\\(\w)((?:\s*\\\w+)*)\s*\(([^()]*)\)")


def _drawn(match: re.Match[str]) -> str:
    """One switch of an EQ field."""
    name, options, parts = match[1].lower(), match[2].lower(), re.split("[,;]", match[3])
    if name == "f" and len(parts) == 2:
        return f" {'/'.join(part.strip() if part.strip().isalnum() else f'[{part}]' for part in parts)} "
    if name == "r":
        return f" √[{parts[-1]}] " if len(parts) == 1 or not parts[0] else f" root {parts[0]} of [{parts[-1]}] "
    if name == "s":
        return shifted(" ".join(parts), -1 if "do" in options else 1).replace("(", "[").replace(")", "]")
    return f" {' '.join(parts)} "


def field_result(code: str) -> str:
    name, _, rest = code.strip().partition(" ")
    match name.upper():
        case "SYMBOL":
            number, font = (
                re.match(r"\s*(0x[\da-fA-F]{1,4}|[1-9]\d{0,4})\b", rest),
                re.search(r'\\f\s*(?:"([^"]*)"|(\S+))', rest),
            )
            sign = chr(int(number[1], 0)) if number else "\ufffd"
            if "\\u" not in rest and not font:
                sign = sign.encode("latin-1", "replace").decode("cp1252", "replace")
            return in_font(sign, font[1] or font[2] or "") if font else sign
        case "EQ":
            while (inner := _INNERMOST.sub(_drawn, rest)) != rest:
                rest = inner
            return rest
        case "MACROBUTTON" | "GOTOBUTTON":
            return rest.strip().partition(" ")[2]
    return _NOT_STORED if _SHOWN_ONLY_AS_STORED.fullmatch(name.upper()) and "\\h" not in rest else ""


class OpenFields:
    """Fields lie within one another. Each gives its code first, and then the result that it has stored, if any."""

    def __init__(self) -> None:
        self._codes: list[str] = []
        self._results: list[tuple[Runs, int] | None] = []  # where each began

    def takes(self, text: str) -> bool:
        """Whether the text is part of a code, which is not printed."""
        if is_code := None in self._results:
            self._codes[-1] += text
        return is_code

    def mark(self, kind: str, runs: Runs) -> str:
        """Returns what is to be printed for it."""
        if kind == "begin":
            self._codes.append("")
            self._results.append(None)
        elif kind == "separate" and self._results:
            self._results[-1] = runs, len(runs.parts)
        elif self._results:
            code, result = self._codes.pop(), self._results.pop()
            is_empty = not result or (result[0] is runs and result[1] == len(runs.parts) and code.split()[:1] in _DRAWN)
            return field_result(code) if is_empty and None not in self._results else ""
        return ""
