"""EPUB 2 and 3: the chapters in the order of the spine, each unpacked when its turn comes."""

from collections.abc import Iterator
from functools import partial

from livereader.document import printable
from livereader.errors import InputError
from livereader.files import limits
from livereader.files.archive import Archive, attribute, resolved
from livereader.files.flow import Enclosure, Fault, Item
from livereader.files.html import decoded, html_items


def _linked(archive: Archive, chapter: str, link: str) -> Enclosure | None:
    return archive.enclosure(resolved(chapter, link))


def _chapter(archive: Archive, name: str, media_type: str) -> Iterator[Item]:
    """One that is lost or damaged is named, and the rest is read."""
    if media_type.startswith("image/") and "svg" not in media_type:
        yield Enclosure(name, partial(archive.read, name))
        return
    try:
        yield from html_items(decoded(archive.read(name)), partial(_linked, archive, name), is_xhtml=True)
    except InputError as error:
        yield Fault(f"{printable(name)}: {error}")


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
    for item in spine:
        if item is None:
            yield Fault(limits.PART_LOST)
        elif (chapter := resolved(name, item.get("href", ""))) in chapters:
            chapters.remove(chapter)
            yield from _chapter(archive, chapter, item.get("media-type", ""))
