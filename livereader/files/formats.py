"""Tells documents apart by their content. Each reader is imported when a file needs it."""

import os
import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, BinaryIO

from livereader.errors import InputError
from livereader.files import limits
from livereader.files.decoding import Notify
from livereader.files.flow import Item

if TYPE_CHECKING:
    from livereader.files.archive import Archive

_HEAD = 16_384  # bytes by which a format is known
_AS_PDF = "Open it in the program that made it, and save it as a PDF."
_UNPACK = "Unpack it, and give the files that are in it."
_SPREADSHEET, _SLIDES = ("a spreadsheet in an old or binary format", _AS_PDF), ("an old slide show", _AS_PDF)
_E_BOOK = "Get the book as an EPUB, or convert it with Calibre."
_SIGNATURES = {
    rb".{60}(BOOKMOBI|TEXtREAd)": ("a Kindle or Mobipocket book", _E_BOOK),
    rb"AT&TFORM": ("a DjVu book", _AS_PDF),
    rb"ITSF\x03|ITOLITLS": ("a Microsoft help file or e-book", _E_BOOK),
    rb"\xffWPC": ("a WordPerfect document", _AS_PDF),
    rb"%!PS": ("a PostScript file", "Convert it to a PDF with ps2pdf."),
    rb"\x78\x9f\x3e\x22": ("an Outlook winmail.dat file", "Ask the sender to attach the files in another way."),
    rb"\x1f\x8b\x08|Rar!\x1a|7z\xbc\xaf|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd|.{257}ustar[\0 ]": ("an archive", _UNPACK),
    rb"ID3[\2-\4]|OggS\0|fLaC\0|RIFF.{4}(WAVE|AVI )|\x1aE\xdf\xa3|.{4}ftyp(M4|mp4|isom|qt)": (
        "a sound or video recording",
        "Open it in a media player.",
    ),
}
_OFFICE_PARTS = {
    "PowerPoint Document": _SLIDES,
    "Workbook": _SPREADSHEET,
}
_ZIP_PARTS = {
    "xl/workbook.bin": _SPREADSHEET,
    "Index/Document.iwa": ("an Apple Pages, Numbers or Keynote file", _AS_PDF),
    "FixedDocumentSequence.fdseq": ("an XPS document", _AS_PDF),
    "FixedDocSeq.fdseq": ("an XPS document", _AS_PDF),
}
_PROLOGUE = re.compile(r"(?s)(?:\s|<\?.*?>|<!--.*?(?:-->|\Z))*+")
_HTML = re.compile(
    r"(?i)<(?:!doctype\s+html|html|head|body|meta|title|link|base|style|script|div|p|h[1-6]|table|ul|ol|dl|span|font"
    r"|center|pre|section|article|main|header|nav|form|blockquote|br|hr|img|a|b|i|strong|em)(?:\s|/?>)"
)
_HTML_WITHIN = re.compile(r"(?i)<(?:html|body)[\s>]|</(?:p|div|span|li|td|h[1-6]|figure)>")
_HEADER = re.compile(r"([!-9;-~]+):.*\n(?:[ \t].*\n)*")
_MAIL_ONLY = {"mime-version", "message-id", "received", "return-path", "content-type", "delivered-to"}
_MAIL_ONLY |= {"content-transfer-encoding"}


def _unread(name: str, remedy: str) -> InputError:
    return InputError(f"It is {name}, which cannot be read here. {remedy}")


def _compound(file: BinaryIO) -> Iterator[Item]:
    from livereader.files.compound import Compound

    compound = Compound(file)
    if any("DRMEncrypted" in name for name in compound.names):
        raise InputError(limits.DRM)
    if "EncryptedPackage" in compound.names:
        raise InputError(limits.LOCKED)
    if "WordDocument" in compound.names:
        from livereader.files.doc import doc_items

        return doc_items(compound)
    if any(name.startswith("__substg1.0_") for name in compound.names):
        from livereader.files.outlook import outlook_items

        return outlook_items(compound)
    found = (kind for part, kind in _OFFICE_PARTS.items() if part in compound.names)
    raise _unread(*next(found, ("an old Microsoft Office file", _AS_PDF)))


def _daisy(archive: "Archive") -> Iterator[Item]:
    from livereader.files.dtbook import dtbook_items

    books = [name for name in archive.names if name.endswith(".xml") and b"<dtbook" in archive.head(name)]
    if not books:
        raise _unread("a zip archive", _UNPACK)
    return (item for name in books for item in dtbook_items(archive.read(name)))


def _zipped(file: BinaryIO) -> Iterator[Item]:
    from livereader.files.archive import Archive

    archive = Archive(file)
    for part, kind in _ZIP_PARTS.items():
        if part in archive:
            raise _unread(*kind)
    media_type = archive.read("mimetype") if "mimetype" in archive else b""
    if b"opendocument" in media_type and not re.search(b"text|spreadsheet|presentation", media_type):
        raise _unread("a drawing", _AS_PDF)
    items: Callable[[Archive], Iterator[Item]]
    if "META-INF/container.xml" in archive:
        from livereader.files.epub import epub_items

        items = epub_items
    elif "META-INF/manifest.xml" in archive and (b"opendocument" in media_type or "content.xml" in archive):
        from livereader.files.odt import odt_items

        items = odt_items
    elif "xl/workbook.xml" in archive:
        from livereader.files.xlsx import xlsx_items

        items = xlsx_items
    elif "ppt/presentation.xml" in archive:
        from livereader.files.pptx import pptx_items

        items = pptx_items
    elif "[Content_Types].xml" in archive or "word/document.xml" in archive:
        from livereader.files.docx import docx_items

        items = docx_items
    else:
        items = _daisy
    archive.check_sizes()
    return archive.with_faults(items(archive))


def _is_mail(text: str) -> bool:
    """A memo also begins with From and To, and is a text file."""
    text = re.sub(r"\A(?:From \S+ .*|\d{1,10} *)\n", "", re.sub(r"\r\n?", "\n", text.lstrip()))
    head = text.partition("\n\n")[0].splitlines()
    strays = [line for line in head if not _HEADER.match(line + "\n") and not line.startswith((" ", "\t"))]
    if 0 < len(strays) <= len(head) / 4 and len({line.partition(":")[0].lower() for line in head} & _MAIL_ONLY) > 1:
        return True  # though a header is damaged
    names, position = set(), 0
    while header := _HEADER.match(text, position):
        names.add(header[1].lower())
        position = header.end()
    if names & _MAIL_ONLY:
        return len(names) > 1 or "multipart/" in text[:position]
    is_encoded = bool(re.search(r"=\?[\w-]+\?[bqBQ]\?|(?mi:^from:.*<\S+@\S+>)", text[:position]))
    return is_encoded and {"from", "subject"} <= names <= {"from", "to", "cc", "date", "subject"}


def _whole(file: BinaryIO, limit: int) -> bytes:
    limits.check_size(file.seek(0, os.SEEK_END), limit)
    file.seek(0)
    return file.read()


def document_items(file: BinaryIO, encoding: str, notify: Notify) -> Iterator[Item] | None:
    """None where it may be a picture, a PDF or plain text. A known format that is not read is refused by its name."""
    file.seek(0)
    head = file.read(_HEAD)
    if head.startswith((b"PK\3\4", b"PK\5\6")):
        return _zipped(file)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return _compound(file)
    if head.startswith(b"\xeaDRMION"):
        raise InputError(limits.DRM)
    for signature, kind in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            first_record = int.from_bytes(head[78:82])
            is_locked = head[60:68] == b"BOOKMOBI" and any(head[first_record + 12 : first_record + 14])
            raise InputError(limits.DRM) if is_locked else _unread(*kind)
    is_wide = head.startswith((b"\xff\xfe", b"\xfe\xff"))
    text = head.decode("utf-16" if is_wide else "utf-8-sig", "replace")
    if text.lstrip().startswith("{\\rtf") and not is_wide:
        from livereader.files.rtf import rtf_items

        return rtf_items(_whole(file, limits.LARGEST_FILE))
    if _is_mail(text):
        from livereader.files.mail import mail_items

        data = _whole(file, limits.LARGEST_FILE)
        return mail_items(data.decode("utf-16", "replace").encode() if is_wide else data)
    if text.lstrip().upper().startswith("BEGIN:VCALENDAR"):
        from livereader.files.calendar import calendar_items
        from livereader.files.declared_encoding import decoded

        return calendar_items(decoded(_whole(file, limits.LARGEST_PART)))
    if text.lstrip().startswith("<") and "<dtbook" in text:
        from livereader.files.dtbook import dtbook_items

        return dtbook_items(_whole(file, limits.LARGEST_PART))
    markup = _PROLOGUE.sub("", text, count=1)
    is_fragment = markup.startswith("<") and not markup.startswith("<svg")
    if _HTML.match(markup) or (is_fragment and _HTML_WITHIN.search(markup)):
        from livereader.files.declared_encoding import page_text
        from livereader.files.html import html_items

        return html_items(page_text(_whole(file, limits.LARGEST_PART), encoding, notify))
    if text.lstrip().startswith("<?xml") or markup.startswith("<svg"):
        if "adobe.com/adept" in text:
            raise InputError(limits.DRM)
        raise _unread("an XML file", _AS_PDF)
    return None
