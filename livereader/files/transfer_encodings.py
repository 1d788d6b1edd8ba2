"""Base64 and quoted-printable, decoded so that damage is noticed and costs only the bytes that it hit."""

import re
from binascii import a2b_base64, a2b_qp
from collections import Counter
from typing import NamedTuple

from livereader.document import UNCLEAR

_UNCLEAR = UNCLEAR.encode()
_ALPHABET = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_FOREIGN = re.compile(rb"[^A-Za-z0-9+/]")
_BASE64_LINE = re.compile(rb"(?m)^[A-Za-z0-9+/]{60,}\r?$")
_BAD_ESCAPE = re.compile(rb"=(?![0-9A-Fa-f]{2}|\r?\n|\Z)")
_SPACE = b" \t\r\n"


class Decoded(NamedTuple):
    data: bytes
    is_changed: bool = False
    is_cut: bool = False


def looks_like_base64(raw: bytes) -> bool:
    return len(lines := _BASE64_LINE.findall(raw)) > 1 and sum(map(len, lines)) > 0.6 * len(raw)


def _groups(signs: bytes, is_text: bool) -> bytes:
    """Four signs give three bytes. Text gets a mark for a group that holds a foreign sign; a file keeps its length."""
    signs = signs.rstrip(b"=")
    signs = signs[:-1] if len(signs) % 4 == 1 else signs
    data = bytearray(a2b_base64(_FOREIGN.sub(b"A", signs) + b"=="))
    if is_text:
        for group in sorted({sign.start() // 4 for sign in _FOREIGN.finditer(signs)}, reverse=True):
            data[3 * group : 3 * group + 3] = _UNCLEAR
    return bytes(data)


def _is_clean(signs: bytes) -> bool:
    return not signs.rstrip(b"=").translate(None, _ALPHABET)


def from_base64(raw: bytes, is_text: bool) -> Decoded:
    """A line of the wrong length would shift all that follows, so each line is then decoded by itself."""
    signs = raw.translate(None, _SPACE)
    if not signs or (_is_clean(signs) and not len(signs) % 4 and not is_text):
        return Decoded(_groups(signs, is_text))
    lines = [own for line in raw.split(b"\n") if (own := line.translate(None, _SPACE))]
    widths = Counter(map(len, lines[:-1]))
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    is_padded_within = any(line.endswith(b"=") and not len(line) % 4 for line in lines[:-1])
    if not is_padded_within and (width % 4 or 2 * count <= len(lines) - 1 or count == len(lines) - 1):
        return Decoded(_groups(signs, is_text), not _is_clean(signs), bool(len(signs) % 4))
    pieces, is_changed = [], False
    for number, line in enumerate(lines, 1):
        is_aligned = not len(line) % 4 or (number == len(lines) and len(line) < width)
        pieces.append(
            _groups(line, is_text) if is_aligned else _UNCLEAR if is_text else bytes(3 * round(len(line) / 4))
        )
        is_changed |= not (is_aligned and _is_clean(line))
    return Decoded(b"".join(pieces), is_changed, not is_changed and bool(len(lines[-1]) % 4))


def from_quoted_printable(raw: bytes, is_html: bool) -> Decoded:
    raw = re.sub(rb"=[ \t]+(?=\r?\n)", b"=", raw)  # relays may pad a line that is continued
    whole = re.sub(rb"=[0-9A-F]\Z", b"", raw)
    is_careless = is_html and b"=3D" not in whole  # some senders leave the signs in their tags as they are
    is_changed = not is_careless and bool(_BAD_ESCAPE.search(whole))
    is_changed |= not whole.isascii() and bool(re.search(rb"=[89A-F][0-9A-F]", whole))  # a sender escapes all or none
    return Decoded(a2b_qp(_BAD_ESCAPE.sub(b"=3D", whole)), is_changed, whole != raw or raw.endswith(b"="))
