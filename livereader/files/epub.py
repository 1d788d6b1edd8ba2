"""EPUB 2 and 3: the chapters in the order of the spine, each unpacked when its turn comes."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from selectolax.lexbor import LexborHTMLParser

from livereader.document import Entry, printable
from livereader.errors import InputError
from livereader.files import limits
from livereader.files.archive import Archive, attribute, resolved
from livereader.files.declared_encoding import decoded
from livereader.files.flow import Enclosure, Fault, Item
from livereader.files.html import Anchors, html_items

_LARGEST_CONTENTS = 300_000  # bytes: deep nesting in a larger one would take long to parse


def _linked(archive: Archive, chapter: str, link: str) -> Enclosure | None:
    return archive.enclosure(resolved(chapter, link))


def _chapter(archive: Archive, name: str, media_type: str, anchors: Anchors) -> Iterator[Item]:
    """One that is lost or damaged is named, and the rest is read."""
    if media_type.startswith("image/") and "svg" not in media_type:
        yield Enclosure(name, partial(archive.read, name))
        return
    try:
        text = decoded(archive.read(name))
        yield from (entry for anchor, own in anchors.items() if not anchor or anchor not in text for entry in own)
        yield from html_items(text, partial(_linked, archive, name), True, {a: own for a, own in anchors.items() if a})
    except InputError as error:
        yield Fault(f"{printable(name)}: {error}")


def _links(text: str, is_ncx: bool) -> Iterator[tuple[str, Entry]]:
    """Of a navigation document, or of EPUB 2's NCX file."""
    tree = LexborHTMLParser(re.sub(r"<content([^<>]*)/>", r"<content\1></content>", text))
    own = [nav for nav in tree.css("nav") if "toc" in (nav.attributes.get("epub:type") or "")] or tree.css("nav")
    for node in tree.css("navmap navpoint") if is_ncx else [link for nav in own[:1] for link in nav.css("a")]:
        label, link = (node.css_first("navlabel"), node.css_first("content")) if is_ncx else (node, node)
        depth, above = 0, node.parent
        while above is not None:
            depth, above = depth + (above.tag in ("navmap", "navpoint", "li")), above.parent
        if label is not None and link is not None and (title := " ".join(printable(label.text()).split())):
            yield link.attributes.get("src" if is_ncx else "href") or "", Entry(title, depth, is_listed=True)


def _contents(archive: Archive, name: str, package: Element) -> dict[str, Anchors]:
    """For each part. A book whose contents are damaged is still read, and its headings serve."""
    items, found = package.findall("manifest/item"), dict[str, Anchors]()
    navigation = [item for item in items if "nav" in item.get("properties", "").split()]
    for item in (navigation or [item for item in items if "dtbncx" in item.get("media-type", "")])[:1]:
        with suppress(InputError):
            data = archive.read(part := resolved(name, item.get("href", "")))
            for link, entry in _links(decoded(data), not navigation) if len(data) < _LARGEST_CONTENTS else ():
                target = resolved(part, link) if link.partition("#")[0] else part
                found.setdefault(target, {}).setdefault(unquote(link.partition("#")[2]), []).append(entry)
    return found


def epub_items(archive: Archive) -> Iterator[Item]:
    name = resolved("", attribute(archive.tree("META-INF/container.xml"), ".//rootfile", "full-path") or "")
    package = archive.tree(name)
    parts = {item.get("id"): item for item in package.iterfind("manifest/item")}
    spine = [parts.get(entry.get("idref")) for entry in package.iterfind("spine/itemref")]
    chapters = {resolved(name, item.get("href", "")) for item in spine if item is not None}
    if not chapters:
        raise InputError(limits.DAMAGED)
    # Books without DRM list their scrambled fonts here too.
    locks = archive.tree("META-INF/encryption.xml").iter("CipherReference")
    if any(resolved("", lock.get("URI", "")) in chapters for lock in locks) or "META-INF/sinf.xml" in archive:
        raise InputError(limits.DRM)
    contents = _contents(archive, name, package)
    for item in spine:
        if item is None:
            yield Fault(limits.PART_LOST)
        elif (chapter := resolved(name, item.get("href", ""))) in chapters:
            chapters.remove(chapter)
            yield from _chapter(archive, chapter, item.get("media-type", ""), contents.get(chapter, {}))
