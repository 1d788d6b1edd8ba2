"""Small documents for the tests, and what is read from them."""

import io
import struct
import zipfile

from livereader.document import Kind
from livereader.files.sheets import sheets_of


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def xml(root, content):
    names = " ".join(f'xmlns:{p}="urn:{p}"' for p in ("w", "r", "m", "o", "t", "s", "d"))
    return f'<?xml version="1.0"?><{root} xmlns="urn:usual" {names}>{content}</{root}>'


def docx(body, links="", **parts):
    files = {f"word/{name}.xml": xml(name, content) for name, content in parts.items()}
    files["word/_rels/document.xml.rels"] = xml("Relationships", links)
    return files | {"word/document.xml": xml("w:document", f"<w:body>{body}</w:body>")}


def epub(*chapters):
    items = "".join(f'<item id="c{n}" href="text/part%20{n}.xhtml"/>' for n in reversed(range(len(chapters))))
    spine = "".join(f'<itemref idref="c{n}"/>' for n in range(len(chapters)))
    return {
        "META-INF/container.xml": xml("container", '<rootfiles><rootfile full-path="b/book.opf"/></rootfiles>'),
        "b/book.opf": xml("package", f"<manifest>{items}</manifest><spine>{spine}</spine>"),
    } | {f"b/text/part {n}.xhtml": xml("html", chapter) for n, chapter in enumerate(chapters)}


def sheets(folder, content):
    """The file's name says nothing of its format."""
    data = zipped(content) if isinstance(content, dict) else content.encode() if isinstance(content, str) else content
    (folder / "file").write_bytes(data)
    return sheets_of([folder / "file"])


def _shown(line):
    if line.kind is Kind.TABLE_ROW:
        cells = [" ".join(word.text for word in cell) for cell in line.cells]
        return dict(zip(line.headings, cells, strict=True)) if line.headings and not line.is_header else cells
    return line.text if line.kind is Kind.PARAGRAPH else f"{line.kind}: {line.text}".strip()


def read(folder, content):
    """Paragraphs as text, other blocks behind their kind, rows as cells, and errors behind "error"."""
    found = []
    for sheet in sheets(folder, content):
        if isinstance(sheet, Exception):
            found.append(f"error: {sheet}")
        else:
            found += map(_shown, sheet.content) if isinstance(sheet.content, tuple) else ["to be recognised"]
    return found


def compound(streams):
    """Microsoft's compound file, of a few small streams."""
    free, end = 0xFFFFFFFF, 0xFFFFFFFE

    def chain(first, count):
        return [*range(first + 1, first + count), end][:count]

    def entry(name, kind, right, child, start, size):
        wide = name.encode("utf-16-le") + b"\0\0"
        return struct.pack("<64sHBBIII36xIQ", wide, len(wide), kind, 1, free, right, child, start, size)

    def table(numbers):
        return struct.pack("<128I", *numbers, *[free] * (128 - len(numbers)))

    small, small_chains, entries = b"", [], []
    for number, (name, data) in enumerate(streams.items(), 1):
        entries.append(entry(name, 2, number + 1 if number < len(streams) else free, free, len(small) // 64, len(data)))
        small_chains += chain(len(small) // 64, -(-len(data) // 64))
        small += data + bytes(-len(data) % 64)
    folder = b"".join([entry("Root Entry", 5, free, 1, 6, len(small)), *entries]).ljust(2048, b"\0")
    head = struct.pack(
        "<8s16x5H6x9I", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6, 0, 1, 2, 0, 4096, 1, 1, end, 0
    )
    chains = table([0xFFFFFFFD, end, *chain(2, 4), *chain(6, -(-len(small) // 512))])
    return head + table([0])[:436] + chains + table(small_chains) + folder + small + bytes(-len(small) % 512)
