"""A page's regions and what became of them, its words, its blocks and their order, drawn on its picture."""

from collections.abc import Sequence
from pathlib import Path

import cv2

from livereader.document import Box, Kind, Line, blocks_of
from livereader.errors import InputError
from livereader.layout.omissions import Reason
from livereader.places import writing
from livereader.vision.geometry.arrays import Colour, Grey
from livereader.vision.image.scaling import resized
from livereader.vision.strips.accounting import Account, Disposition

_SIDE = 2000  # pixels
_WORD, _DOUBTED, _BLOCK, _ORDER = (90, 190, 90), (0, 200, 255), (40, 40, 220), (200, 0, 200)
_DISPOSITIONS: dict[Disposition | Reason, tuple[int, int, int]] = {
    Disposition.READ: (230, 120, 20),
    Disposition.READ_AFTER: (160, 160, 0),
    Disposition.ANNOUNCED: (0, 110, 255),
    **dict.fromkeys(Reason, (200, 90, 140)),
    Reason.FACING_PAGE: (60, 90, 140),
    Reason.NOT_PRINT: (110, 110, 110),
}


def check_picture_name(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".jpg", ".jpeg"):
        raise InputError(f"A picture cannot be saved as {path.name}. End the name in .png or .jpg.")


def save_picture(path: Path, picture: Colour) -> None:
    with writing(path) as partial:
        partial.write_bytes(cv2.imencode(path.suffix.lower(), picture)[1].tobytes())


def annotated(grey: Grey, lines: Sequence[Line], accounts: Sequence[Account]) -> Colour:
    picture = cv2.cvtColor(resized(grey, _SIDE / max(grey.shape)), cv2.COLOR_GRAY2BGR)
    height, width = picture.shape[:2]

    def outline(box: Box, colour: tuple[int, int, int], thickness: int) -> tuple[int, int]:
        corner = round(box.left * width), round(box.top * height)
        cv2.rectangle(picture, corner, (round(box.right * width), round(box.bottom * height)), colour, thickness)
        return corner

    for account in accounts:
        left, _ = outline(account.box, _DISPOSITIONS[account.disposition], 1)
        below = left, round(account.box.bottom * height) + 11
        label = f"{account.disposition}, {account.finder} look"
        cv2.putText(
            picture, label, below, cv2.FONT_HERSHEY_SIMPLEX, 0.4, _DISPOSITIONS[account.disposition], 1, cv2.LINE_AA
        )
    for line in lines:
        for word in line.words:
            outline(word.box, _DOUBTED if word.doubted else _WORD, 1 + 2 * word.doubted)
    last = None
    for number, block in enumerate(blocks_of(lines), 1):
        corner = outline(block.box, _BLOCK, 2)
        if last:
            cv2.line(picture, last, corner, _ORDER, 1, cv2.LINE_AA)
        label = str(number) if block.kind is Kind.PARAGRAPH else f"{number} {block.kind}"
        cv2.putText(
            picture, label, (corner[0], max(20, corner[1] - 5)), cv2.FONT_HERSHEY_SIMPLEX, 0.8, _BLOCK, 2, cv2.LINE_AA
        )
        last = corner
    return picture
