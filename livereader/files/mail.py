"""Mail: who sent it and when, one form of its body, and its attachments. Also mailboxes and saved web archives."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from email import policy
from email.message import Message
from email.utils import parsedate_to_datetime
from functools import partial
from itertools import groupby, pairwise

from livereader.document import Kind, blocks_of
from livereader.files import limits
from livereader.files.calendar import calendar_items
from livereader.files.declared_encoding import decoded
from livereader.files.flow import Enclosure, Fault, Item, Paragraph, date_text, picture, until_fault
from livereader.files.html import QUOTED, UNQUOTED, html_items
from livereader.files.mime import Part
from livereader.files.plain import text_pages

_LOGO = 50_000  # bytes: a smaller picture within the body is named and not recognised
_UNPRINTED = ("pkcs7-signature", "pgp-signature", "/css", "applefile")
_CALENDARS, _CARDS = ("text/calendar", "application/ics"), ("text/vcard", "text/x-vcard")
_QUOTE_MARKS = re.compile(r">+(?: >+)*(?: (?!\d)|(?=[^\W\d])|$)")  # but not "> 5"
_ENCRYPTED = "It is encrypted or sealed. Open it in your mail program, and save its text or print it as a PDF."
_CHANGED = Fault("The message is damaged, so words and numbers in it may be wrong or missing. Ask for another copy.")
_CUT = Fault("The message is cut short here. Save it again from your mail program.")
_MAY_BE_CUT = "The message may be cut short here. Save it again from your mail program."
_UNCLOSED = re.compile(r"(?is)<(title|style|script|textarea)\b(?!.*</\1\s*>)|<!--(?!.*-->)")
_HTML_END = re.compile(r"(?i)</(?:html|body)\s*>")
_SENTENCE_END = re.compile(r"[.!?。][\"'”’)]*\s*\Z|\n\s*\Z")


def _header(message: Message, name: str) -> str:
    raw = next((value for key, value in message.raw_items() if key.lower() == name.lower()), "")
    raw = " ".join(decoded(raw.encode("utf-8", "surrogateescape"), message.get_content_charset()).split())
    if name == "Date":
        try:
            date = parsedate_to_datetime(raw)
        except (ValueError, OverflowError):
            return raw
        return f"{date_text(date)}, {date:%H:%M}"
    text = str(policy.default.header_factory("Subject", raw))  # as free text, so that a faulty address is kept
    return (
        text if name == "Subject" else re.sub(r"^\(([^()]*)\)$", r"\1", text.translate(str.maketrans("<>", "()", '"')))
    )


@dataclass
class _Body:
    """What a part gives, with the parts within it."""

    items: list[Item] = field(default_factory=list)
    attachments: list[Part] = field(default_factory=list)
    is_changed: bool = False
    is_cut: bool = False

    @property
    def has_text(self) -> bool:
        return any(item.text if isinstance(item, Paragraph) else not isinstance(item, Fault) for item in self.items)

    @property
    def is_sound(self) -> bool:
        return not (self.is_changed or self.is_cut or any(isinstance(item, Fault) for item in self.items))


def plain_body(text: str, is_flowed: bool = False, joint: str = " ") -> Iterator[Item]:
    """ "> 5" is quoted only beside another line that is. In flowed text, a space at a line's end joins the next."""
    lines = text.split("\n")
    marked = [bool(_QUOTE_MARKS.match(line)) for line in lines]
    quoted = [
        line.startswith(">") and (is_flowed or any(marked[max(0, i - 1) : i + 2])) for i, line in enumerate(lines)
    ]
    for is_quoted, group in groupby(zip(quoted, lines, strict=True), lambda pair: pair[0]):
        own = "\n".join(re.sub(r"^>+(?: >+)* ?", "", line) if is_quoted else line for _, line in group)
        own = re.sub(r"(?<!^--) \n", joint, own, flags=re.MULTILINE) if is_flowed else own
        blocks = [
            block for page in text_pages(io.BytesIO(own.encode("utf-8-sig", "replace"))) for block in blocks_of(page)
        ]
        items = [Paragraph(" ".join(line.text for line in block.lines), block.kind) for block in blocks]
        yield from [QUOTED, *items, UNQUOTED] if is_quoted and items else items


def _plain(part: Part, text: str) -> Iterator[Item]:
    flow, deletes = (str(part.headers.get_param(name, "")).lower() for name in ("format", "delsp"))
    return plain_body(text, flow == "flowed" or deletes == "yes", "" if deletes == "yes" else " ")


def _linked(whole: Part, link: str) -> Enclosure | None:
    """A style sheet that was saved with the page. A link may be relative to the page's own address."""
    for part in whole.parts if link else ():
        names = [str(part.headers.get(name, "")).strip("<> ") for name in ("Content-Location", "Content-ID")]
        if part.kind == "text/css" and any(
            f"/{name}".endswith("/" + link.lstrip("./")) or link == f"cid:{name}" for name in names
        ):
            return Enclosure(link, part.content)
    return None


def _is_unfinished(part: Part, text: str) -> bool:
    """For a message of one part, which has no closing boundary to miss. A whole one ends with a line end."""
    last_line = bytes(part.body[-100:]).rstrip(b"\r\n").rpartition(b"\n")[2]
    ends_line = bytes(part.body[-1:]) in (b"", b"\n")
    if part.transfer_encoding == "base64":
        if last_line.endswith(b"=") or (ends_line and len(last_line) not in (64, 72, 76)):
            return False
    elif ends_line and not (part.transfer_encoding == "quoted-printable" and last_line.endswith(b"=")):
        return False
    if part.kind == "text/html" and re.search(r"(?i)<(?:html|body)\b", text):
        return not _HTML_END.search(text)
    return not (ends_line or _SENTENCE_END.search(text[-100:]) or text.endswith(">"))


def _text(part: Part, is_alone: bool, whole: Part) -> _Body:
    is_html = part.kind == "text/html"
    text = decoded(part.content(), part.headers.get_content_charset() or (None if is_html else "utf-8"))
    text = text.replace("\r\n", "\n")
    if is_html and part.is_changed:  # a damaged end tag would hide all that follows
        text = _UNCLOSED.sub("<br ", text, count=1)
    items = list(until_fault(html_items(text, partial(_linked, whole)) if is_html else _plain(part, text)))
    lacks_parts = part.kind.startswith("multipart/")
    if not part.is_cut and (lacks_parts or (is_alone and _is_unfinished(part, text))):
        items.append(Fault(_MAY_BE_CUT, is_sure=False))
    return _Body(items, [], part.is_changed, part.is_cut)


def _several(part: Part, depth: int, whole: Part) -> _Body:
    whole = part if part.kind == "multipart/related" else whole
    bodies = [_body(child, depth + 1, whole) for child in part.parts]
    read = bodies
    if part.kind == "multipart/alternative":  # the last is the richest, but a plainer one that is sound is better
        read = [max(reversed(bodies), key=lambda form: (form.has_text, form.is_sound))] if bodies else []
    return _Body(
        [item for body in read for item in body.items],
        [attachment for body in bodies for attachment in body.attachments],
        part.is_changed or any(body.is_changed for body in bodies),
        part.is_cut or any(body.is_cut for body in bodies),
    )


def _body(part: Part, depth: int, whole: Part) -> _Body:
    """`whole` holds the parts to which a page may link."""
    kind, headers = part.kind, part.headers
    if depth > limits.DEEPEST:
        return _Body([Fault(limits.too_deep())])
    if kind == "multipart/encrypted" or kind.endswith("pkcs7-mime"):
        return _Body([Fault(_ENCRYPTED)])
    if kind.startswith("multipart/") and part.parts:
        return _several(part, depth, whole)
    is_attached = headers.get_content_disposition() == "attachment" or headers.get_filename()
    if (kind in ("text/html", "text/plain") or kind.startswith(("multipart/", "message/delivery"))) and not is_attached:
        return _text(part, not depth, whole)
    if (
        part.within == "multipart/alternative"
        and kind.startswith("text/")
        and kind not in _CALENDARS
        and not is_attached
    ):
        return _Body(is_cut=part.is_cut)  # the body once more, for a watch or for a mail program that runs scripts
    is_inset = (
        headers["Content-ID"] or headers["Content-Location"]
    ) and headers.get_content_disposition() != "attachment"
    if is_inset and kind.startswith("image/") and len(part.body) < _LOGO * 4 / 3:
        return _Body([picture()] * (part.within != "multipart/related"), is_cut=part.is_cut)  # or the page names it
    return _Body(attachments=[] if kind.endswith(_UNPRINTED) else [part], is_cut=part.is_cut)


def _attached(part: Part, depth: int) -> Iterator[Item]:
    name = str(policy.default.header_factory("Subject", part.headers.get_filename() or "without a name"))
    if part.kind in _CALENDARS:
        yield from until_fault(calendar_items(decoded(part.content(), part.headers.get_content_charset())))
        return
    yield Paragraph(f"Attachment: {name}", Kind.HEADING)
    if part.kind in _CARDS:
        yield Paragraph("It is not read here. Open it in your contacts program.")
        return
    content = part.content()
    yield from [_CHANGED] * part.is_changed
    if part.kind == "message/rfc822":
        yield from _message(Part(memoryview(content + b"\n")), depth + 1)
        return
    if part.kind.startswith("text/") and (charset := part.headers.get_content_charset()):
        content = decoded(content, charset).encode("utf-8-sig", "replace")
    yield Enclosure(name, partial(bytes, content))


def header_items(headers: dict[str, str]) -> list[Item]:
    kinds = {"Subject": Kind.HEADING}
    return [Paragraph(f"{name}: {text}", kinds.get(name, Kind.LIST_ITEM)) for name, text in headers.items() if text]


def _message(message: Part, depth: int) -> Iterator[Item]:
    """Changed bytes are told first, since they may be anywhere."""
    if depth > limits.DEEPEST_ENCLOSURE:
        yield Fault(limits.too_deep(limits.DEEPEST_ENCLOSURE))
        return
    body = _body(message, 0, message)
    yield from [_CHANGED] * body.is_changed
    yield from header_items(
        {name: _header(message.headers, name) for name in ("From", "To", "Cc", "Bcc", "Date", "Subject")}
    )
    yield from body.items
    calendars = [part for part in body.attachments if part.kind in _CALENDARS]
    twins = [part for before, part in pairwise(calendars) if part.content().split() == before.content().split()]
    for part in (part for part in body.attachments if part not in twins):  # an invitation often comes in two forms
        yield from _attached(part, depth)
    yield from [_CUT] * (body.is_cut or any(part.is_cut for part in body.attachments))


def mail_items(data: bytes) -> Iterator[Item]:
    data = data.removeprefix(b"\xef\xbb\xbf").lstrip()
    if size := re.match(rb"(\d{1,10}) *\r?\n", data):  # Apple's form, with a list of properties behind the message
        data = re.sub(rb"(?s)<\?xml[^>]*>\s*<!DOCTYPE plist(?!.*<!DOCTYPE plist).*", b"", data[size.end() :])
    data = data if b"\n" in data else data.replace(b"\r", b"\n")
    for message in re.split(rb"(?<=\n)(?=From \S+ +\w{3} \w{3} )", data) if data.startswith(b"From ") else [data]:
        yield from _message(Part(memoryview(message)), 0)
