"""Limits on documents, well above real files, and the errors for those that cannot be read."""

from livereader.errors import InputError

MEGABYTE = 1_000_000
LARGEST_PART = 100 * MEGABYTE  # of markup that is parsed as one
LARGEST_FILE = 250 * MEGABYTE  # of mail or RTF, which carry their pictures and attachments as text
LARGEST_UNPACKED = 2000 * MEGABYTE
MOST_PARTS = 50_000
MOST_CHARACTERS, MOST_SHAPES = 100_000, 200_000  # on one page of a PDF; a newspaper's has 30,000 characters
LONGEST_ROLL = 60  # widths of a tall picture
DEEPEST = 150  # levels of XML elements, RTF groups and HTML tables or notes
DEEPEST_HTML = 2000  # levels of elements: careless pages leave hundreds open
DEEPEST_ENCLOSURE = 10  # files within files

DAMAGED = "It is damaged or cut short. Copy it again, or ask the sender for another copy."
PART_LOST = "A part of it is damaged or missing, and is left out here. Ask the sender for another copy."
DRM = "It is under DRM, a seller's copy protection. Read it in the seller's app, or ask for a copy without DRM."
LOCKED = "It is locked with a password. Open it in the program that made it, and save a copy without one."


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"It holds {size // MEGABYTE} megabytes, and the limit is {limit // MEGABYTE}. Save it in smaller parts."
        )


def check_count(parts: int) -> None:
    if parts > MOST_PARTS:
        raise InputError(f"It has more than {MOST_PARTS} parts. Save it in smaller pieces.")


def check_page(shapes: int = 0, characters: int = 0) -> None:
    if shapes > MOST_SHAPES or characters > MOST_CHARACTERS:
        raise InputError(
            f"This page has more than {MOST_CHARACTERS} characters or {MOST_SHAPES} shapes. "
            "Ask the sender for it on smaller pages."
        )


def too_deep(limit: int = DEEPEST) -> str:
    return f"A part that is nested more than {limit} levels deep is left out here. Ask the sender for a PDF of it."


def check_depth(depth: int, limit: int = DEEPEST) -> None:
    if depth > limit:
        raise InputError(too_deep(limit))
