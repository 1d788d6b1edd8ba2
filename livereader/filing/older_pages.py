"""Formats 1 and 2 stored a file's pages without the file. When it is read into the book again, they become its own."""

from dataclasses import dataclass, field
from pathlib import Path

from livereader.files.sheets import FilePage, Sheet, pages_in
from livereader.filing.fingerprints import fingerprint
from livereader.library.books import Part


@dataclass
class Claim:
    pages: dict[int, tuple[int, str]] = field(default_factory=dict)  # by number in the file: number and fingerprint
    may_leave_some: bool = False  # of its pages, or of an older form of it, in the book beside it


class OlderPages:
    """Only an unbroken run that the file begins with is claimed, so no other page is ever moved or lost."""

    def __init__(self, parts: list[Part]) -> None:
        self._pages = [page for part in parts if not part.file for page in part.pages.values()]
        self._free = {page.fingerprint: index for index, page in enumerate(self._pages) if page.fingerprint}
        self._all = dict(self._free)

    def claim(self, path: Path, encoding: str) -> Claim:
        run: dict[int, tuple[int, str]] = {}
        last, has_more = None, False
        for page in pages_in(path, path.name, encoding) if self._free else ():
            if not (isinstance(page, FilePage) and isinstance(sheet := page.sheet(), Sheet)):
                continue
            index = self._free.get(own := fingerprint(sheet.content))
            if index is not None and (last is None or index == last + 1):
                run[page.number], last = (self._pages[index].number, own), index
            elif last is None or self._all.get(own, last + 1) > last:  # those formats left a repeated page out
                has_more = True
                break
        if last is None:
            return Claim(may_leave_some=has_more and self._shares_text(path, encoding))
        is_followed = last + 1 in self._free.values()
        if has_more and is_followed and len(run) == 1:  # two files may well share a cover
            return Claim(may_leave_some=True)
        for _, own in run.values():
            del self._free[own]
        return Claim(run, has_more and is_followed)

    def _shares_text(self, path: Path, encoding: str) -> bool:
        pages = (page for page in pages_in(path, path.name, encoding) if isinstance(page, FilePage))
        return any(page.lines and fingerprint(page.lines) in self._free for page in pages)
