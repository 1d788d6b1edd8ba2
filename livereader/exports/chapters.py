"""An MP3's title and chapter marks: one at each heading, or at each page in a book without headings."""

from pathlib import Path
from typing import Any

_MOST = 255  # entries in an ID3 table of contents


class Chapters:
    def __init__(self) -> None:
        self._headings: list[tuple[float, str]] = []
        self._pages: dict[int, float] = {}
        self._in_heading = False

    def add(self, seconds: float, page: int, heading: str) -> None:
        """For each phrase as it begins. `heading` is its text where it belongs to one."""
        self._pages.setdefault(page, seconds)
        if heading and self._in_heading:
            start, text = self._headings.pop()
            self._headings.append((start, f"{text} {heading}"[:120]))
        elif heading:
            self._headings.append((seconds, heading))
        self._in_heading = bool(heading)

    def _marks(self, title: str) -> list[tuple[float, str]]:
        marks = self._headings or [(seconds, f"Page {page}") for page, seconds in self._pages.items()]
        marks = [(0.0, marks[0][1]), *marks[1:]] if marks and marks[0][0] < 2 else [(0.0, title), *marks]
        return marks[:: -(-len(marks) // _MOST)]

    def tag(self, path: Path, title: str, length: float) -> None:
        import mutagen.id3

        id3: Any = mutagen.id3
        tags, marks = id3.ID3(), self._marks(title)
        # mutagen saves frames in the order of their sizes, which some players keep. So the ids make all sizes equal.
        sizes = [len(text.encode("utf-16")) for _, text in marks]
        names = [f"chapter{number:03}" + "_" * (max(sizes) - size) for number, size in enumerate(sizes)]
        tags.add(id3.TIT2(text=[title]))
        tags.add(
            id3.CTOC(
                element_id="contents", flags=id3.CTOCFlags.TOP_LEVEL | id3.CTOCFlags.ORDERED, child_element_ids=names
            )
        )
        for name, (start, text), end in zip(names, marks, [*(start for start, _ in marks[1:]), length], strict=True):
            times = {"start_time": round(start * 1000), "end_time": round(end * 1000)}
            tags.add(
                id3.CHAP(element_id=name, sub_frames=[id3.TIT2(encoding=id3.Encoding.UTF16, text=[text])], **times)
            )
        try:
            tags.save(path, v2_version=3)  # more players know it than version 4
        except id3.error as error:
            raise OSError("the disk is full or refuses it") from error
