"""What Word's, Excel's and PowerPoint's XML files share."""

from xml.etree.ElementTree import Element

from livereader.files.archive import Archive, resolved

Links = dict[str, tuple[str, str]]  # by its id, the type and the target of each link to another part


def is_on(element: Element | None) -> bool:
    return element is not None and element.get("val") not in ("0", "false", "off")


def links_of(archive: Archive, part: str) -> Links:
    folder, _, name = part.rpartition("/")
    return {
        link.get("Id", ""): (link.get("Type", "").rpartition("/")[2], resolved(part, link.get("Target", "")))
        for link in archive.tree(f"{folder}/_rels/{name}.rels".lstrip("/"))
        if link.get("TargetMode") != "External"
    }


def main_part(archive: Archive, usual: str) -> str:
    return dict(links_of(archive, "").values()).get("officeDocument", usual)
