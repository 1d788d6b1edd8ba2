"""The phone page, with its style, its scripts and a button for each command inside it."""

import base64
import hashlib
from html import escape
from pathlib import Path

from livereader.language.commands import MAY_TAKE_NAME, TAKES_ARGUMENT
from livereader.language.profile import Language

_FILES = Path(__file__).parent / "phone"
_PARTS = {"style": ("page.css",), "script": ("link.js", "speaker.js", "live.js", "page.js")}
_COMMON = ("pause", "resume", "repeat", "capture", "back", "forward", "previous-page", "next-page", "slower", "faster")


def _buttons(name: str, tongue: Language) -> str:
    """One that needs more words opens the field with its phrase."""
    phrases = [] if name == "ask" else tongue.commands[name][: None if name == "mode" else 1]
    whole = [(phrase, phrase) for phrase in phrases if name not in TAKES_ARGUMENT]
    opened = [(f"{phrase} ", f"{phrase}…") for phrase in phrases if name in (*TAKES_ARGUMENT, *MAY_TAKE_NAME)]
    return "".join(
        f'<button type="button" lang="{tongue.code}" name="{name}" value="{escape(phrase)}">'
        f"{escape(label[0].upper() + label[1:])}</button>\n"
        for phrase, label in whole + opened
    )


def phone_page(tongue: Language) -> tuple[str, str]:
    """With the policy that lets nothing else run or load."""
    page, policy = (_FILES / "page.html").read_text("utf-8"), "default-src 'none'; connect-src 'self'"
    for mark, names in (("common", _COMMON), ("others", [name for name in tongue.commands if name not in _COMMON])):
        page = page.replace(f"<!-- {mark} -->", "".join(_buttons(name, tongue) for name in names))
    for tag, files in _PARTS.items():
        content = "".join((_FILES / name).read_text("utf-8") for name in files)
        page = page.replace(f"<{tag}></{tag}>", f"<{tag}>{content}</{tag}>")
        policy += f"; {tag}-src 'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
    return page, policy + "; img-src data:; frame-ancestors 'none'; base-uri 'none'"
