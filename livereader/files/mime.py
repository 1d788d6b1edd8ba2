"""A message's parts. Python's own parser gives up at deep nesting, and passes over what lies behind a damaged line."""

import re
from email import message_from_bytes
from email.message import Message
from email.parser import BytesHeaderParser
from functools import cached_property
from itertools import pairwise

from livereader.files.transfer_encodings import Decoded, from_base64, from_quoted_printable, looks_like_base64

_BLANK_LINE = re.compile(rb"\A\r?\n|\n\r?\n")
_HEADER = re.compile(rb"[!-9;-~]+:|[ \t]|From ")
_CONTENT_HEADER = re.compile(rb"(?im)^Content-(?:Type|Transfer-Encoding):")
_HEADER_REMAINS = re.compile(rb"(?im)^Content\S*:|\S:\s*(?:multipart|text)/|\b(?:boundary|charset)=|: base64\s*$")
_LOST_LINE_END = re.compile(rb"[^\t\n -~](?=Content-[\w-]+: )")
_ANY_BOUNDARY = re.compile(rb"(?m)^--(\S+)\s*\nContent-")
_MEDIA_TYPE = re.compile(r"\s*[\w.+-]+/[\w.+-]+\s*(;|\(|$)", re.ASCII)
_CONTROLS = re.compile(rb"[\0-\x08\x0b\x0e-\x1a\x1c-\x1f\x7f]")
_AS_IT_IS = ("", "7bit", "8bit", "binary", "7-bit", "8-bit", "x-uuencode", "uuencode", "uue", "x-uue")


def _split(data: memoryview) -> tuple[bytes, memoryview, bool]:
    """The headers and the body, and whether the headers are damaged."""
    blank = _BLANK_LINE.search(data)
    head, joins = _LOST_LINE_END.subn(b"\n", bytes(data[: blank.end() if blank else len(data)]))
    lines = head.rstrip(b"\r\n").splitlines(keepends=True)
    stray = next((index for index, line in enumerate(lines) if not _HEADER.match(line)), None)
    if stray is not None and not (blank and _HEADER_REMAINS.search(b"".join(lines[stray:]))):
        head = b"".join(lines[:stray])  # the body follows without a blank line
        return head, data[len(head) :], False
    return (
        b"".join(filter(_HEADER.match, lines)),
        data[blank.end() :] if blank else data[:0],
        bool(joins) or stray is not None,
    )


class Part:
    """`is_changed` and `is_cut` grow truer as its parts or its content are taken."""

    def __init__(self, data: memoryview, is_cut: bool = False, within: str = "") -> None:
        self.within = within  # the type of the multipart that holds it
        usual_type = "message/rfc822" if within == "multipart/digest" else "text/plain"
        head, self.body, is_mended = _split(data)
        self.headers: Message = BytesHeaderParser().parsebytes(head)
        self.headers.set_default_type(usual_type)
        self.kind = self.headers.get_content_type()
        self.is_cut = is_cut or not (within or self.body or bytes(data[-1:]) == b"\n")  # among its headers
        self.is_changed = is_mended or bool(_CONTROLS.search(head))
        self.is_changed |= not _MEDIA_TYPE.match(str(self.headers.get("Content-Type", usual_type)))
        if self.is_changed and self.kind == "text/plain" and _ANY_BOUNDARY.match(self.body):
            self.kind = "multipart/mixed"  # the header that said so is what is damaged

    def _delimiters(self, boundary: bytes) -> list[re.Match[bytes]]:
        return list(re.finditer(rb"(?m)^--%s(--)?[ \t]*(?:\r?\n|\Z)" % re.escape(boundary), self.body))

    @cached_property
    def parts(self) -> list["Part"]:
        """Of a multipart; none where it has no boundary to go by."""
        stated = (self.headers.get_boundary() or "").encode("utf-8", "replace")
        found = self._delimiters(stated) if stated else []
        if all(line[1] for line in found) and (other := _ANY_BOUNDARY.search(self.body)):
            found = self._delimiters(other[1])
        if not found:
            return []
        spans = [(line.end(), after.start()) for line, after in pairwise(found)]
        is_open = not found[-1][1]
        spans += [(found[-1].end(), len(self.body))] * is_open
        if header := _CONTENT_HEADER.search(self.body, 0, found[0].start()):  # the first boundary is damaged
            self.is_changed = True
            spans.insert(0, (header.start(), found[0].start()))
        if not is_open and (header := _CONTENT_HEADER.search(self.body, found[-1].end())):  # or the one after the last
            self.is_changed = True
            spans.append((header.start(), len(self.body)))
        self.is_cut |= is_open
        return [
            Part(self.body[start : self._before_line_end(start, end)], is_open and end == len(self.body), self.kind)
            for start, end in spans
        ]

    def _before_line_end(self, start: int, end: int) -> int:
        """The one before a boundary belongs to the boundary."""
        tail = bytes(self.body[max(start, end - 2) : end])
        return end - len(tail) + len(re.sub(rb"\r?\n\Z", b"", tail))

    @property
    def transfer_encoding(self) -> str:
        return str(self.headers.get("Content-Transfer-Encoding", "")).partition(";")[0].strip().lower()

    def _decoded(self, raw: bytes) -> Decoded:
        name, is_text = self.transfer_encoding, self.kind.startswith("text/")
        if name == "base64":
            return from_base64(raw, is_text)
        if name == "quoted-printable":
            return from_quoted_printable(raw, self.kind == "text/html")
        if "uue" in name:
            content = message_from_bytes(b"Content-Transfer-Encoding: uue\n\n" + raw).get_payload(decode=True)
            return Decoded(content if isinstance(content, bytes) else raw)
        # The header that names the encoding may be what is damaged.
        is_named_badly = name not in _AS_IT_IS or any(str(v).strip().endswith("base64") for v in self.headers.values())
        if (is_named_badly or self.is_changed) and looks_like_base64(raw):
            return from_base64(raw, is_text)._replace(is_changed=True)
        if name not in _AS_IT_IS and re.search(rb"=\r?\n|=[0-9A-F]{2}", raw):
            return from_quoted_printable(raw, False)._replace(is_changed=True)
        return Decoded(raw, is_changed=not name.isascii())

    def content(self) -> bytes:
        data, is_changed, is_cut = self._decoded(bytes(self.body))
        charset = self.headers.get_content_charset() or ""
        if self.kind.startswith("text/") and (charset or self.headers.get_filename() is None):
            is_changed |= not charset.startswith(("utf-16", "utf-32", "iso-2022")) and bool(_CONTROLS.search(data))
            is_changed |= charset in ("utf-8", "us-ascii") and self._has_stray_bytes(data, charset)
        self.is_changed |= is_changed
        self.is_cut |= is_cut
        return data

    def _has_stray_bytes(self, data: bytes, charset: str) -> bool:
        if charset == "us-ascii" and self.transfer_encoding not in ("base64", "quoted-printable"):
            return False  # often claimed for a code page
        try:
            data.decode()
        except UnicodeDecodeError as error:
            self.is_cut |= error.reason == "unexpected end of data"
            return error.reason != "unexpected end of data"
        return False
