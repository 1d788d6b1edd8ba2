"""Outlook's messages: the headers, one form of the body, and the attachments."""

import struct
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from functools import partial

from compressed_rtf import decompress

from livereader.document import Kind
from livereader.files import limits
from livereader.files.compound import Compound, parsing
from livereader.files.declared_encoding import decoded
from livereader.files.flow import Enclosure, Fault, Item, Paragraph, date_text, until_fault
from livereader.files.html import html_items
from livereader.files.mail import header_items, plain_body
from livereader.files.rtf import rtf_items

_SENT, _DELIVERED, _START, _CODE_PAGE = 0x0039, 0x0E06, 0x0060, 0x3FFD  # properties


def _numbers(table: bytes, is_inner: bool) -> dict[int, int]:
    entries = table[24 if is_inner else 32 :]
    return {name: value for _, name, _, value in struct.iter_unpack("<HHIQ", entries[: len(entries) // 16 * 16])}


def _time(ticks: int | None) -> str:
    if not ticks:
        return ""
    when = (datetime(1601, 1, 1, tzinfo=UTC) + timedelta(microseconds=ticks // 10)).astimezone()
    return f"{date_text(when)}, {when:%H:%M}"


def _message(file: Compound, root: str, depth: int) -> Iterator[Item]:
    numbers = _numbers(file.read(f"{root}__properties_version1.0"), bool(root))

    def binary(name: str, within: str = root) -> bytes:
        return file.read(f"{within}__substg1.0_{name}0102")

    def text(name: str, within: str = root) -> str:
        wide, narrow = (file.read(f"{within}__substg1.0_{name}{kind}") for kind in ("001F", "001E"))
        page = f"cp{numbers.get(_CODE_PAGE, 1252) & 0xFFFF}"
        return (wide.decode("utf-16-le", "replace") or decoded(narrow, page)).rstrip("\0")

    address = next((own for own in map(text, ("5D01", "0C1F")) if "@" in own), "")
    sender = f"{text('0C1A')} ({address})" if text("0C1A") not in ("", address) and address else text("0C1A") or address
    sent = _time(numbers.get(_SENT) or numbers.get(_DELIVERED))
    headers = {"From": sender, "To": text("0E04"), "Cc": text("0E03"), "Date": sent, "Subject": text("0037")}
    headers |= {name: headers[name].translate(str.maketrans("<>", "()")) for name in ("To", "Cc")}
    yield from header_items(headers | {"When": _time(numbers.get(_START))})
    if page := text("1013") or decoded(binary("1013")):
        yield from until_fault(html_items(page))
    elif text("1000").strip() or not binary("1009"):
        yield from plain_body(text("1000").replace("\r\n", "\n"))
    else:
        try:
            rich = decompress(binary("1009"))
        except Exception:  # it raises nothing narrower
            rich = b""
        yield from rtf_items(rich) if b"{" in rich else [Fault(limits.PART_LOST)]
    folders = (name + "/" for name in file.names if name.startswith(f"{root}__attach") and "/" not in name[len(root) :])
    for folder in sorted(folders):
        name, inner = text("3707", folder) or text("3001", folder) or "without a name", f"{folder}__substg1.0_3701000D"
        yield Paragraph(f"Attachment: {name}", Kind.HEADING)
        if inner not in file.names:
            yield Enclosure(name, partial(binary, "3701", folder))
        elif depth < limits.DEEPEST_ENCLOSURE:
            yield from _message(file, inner + "/", depth + 1)
        else:
            yield Fault(limits.too_deep(limits.DEEPEST_ENCLOSURE))


def outlook_items(file: Compound) -> Iterator[Item]:
    with parsing():
        yield from _message(file, "", 0)
