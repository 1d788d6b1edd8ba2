"""The bytes of a web page or a mail's part as characters, where the encoding that it declares may be wrong."""

import codecs
import io
import re

from livereader.files import limits
from livereader.files.decoding import DecodedText, Notify

_DECLARED = re.compile(rb"(?i)<(?:meta|\?xml)[^<>]{0,200}?(?:charset|encoding)\s*=\s*[\"']?([\w-]+)")
_STRAY = re.compile("[\udc80-\udcff]")  # a byte that is not UTF-8


def decoded(data: bytes, declared: str | None = None) -> str:
    """By a byte-order mark, else as UTF-8 if it is valid as such, else as declared, else as browsers do."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    stated = _DECLARED.search(data)
    name = (declared or (stated[1].decode() if stated else "")).lower()
    if not name.startswith(("iso-2022", "utf-7")) and not (declared and name.startswith("utf-16")):
        text = data.decode("utf-8-sig", "surrogateescape")
        strays, beyond_ascii = len(_STRAY.findall(text)), len(text) - len(text.encode("ascii", "ignore"))
        if name == "utf-8" or strays <= beyond_ascii / (10 if name else 2):
            return _STRAY.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    wider = {"iso8859-1": "cp1252", "iso8859-9": "cp1254", "gb2312": "gb18030", "ascii": "cp1252"}
    try:
        return data.decode(wider.get(codecs.lookup(name).name, name), "replace")
    except (LookupError, ValueError):
        return data.decode("cp1252", "replace")


def page_text(data: bytes, encoding: str, notify: Notify) -> str:
    """A page that declares no encoding, or whose encoding the user names, is decoded as a text file is."""
    if _DECLARED.search(data) and not encoding:
        return decoded(data)
    text = DecodedText(io.BytesIO(data), encoding, notify)
    return "".join(iter(lambda: text.readline(limits.LARGEST_PART), ""))
