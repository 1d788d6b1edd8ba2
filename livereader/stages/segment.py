"""Stage: from each picture to its strips, in reading order."""

from collections.abc import Sequence

from livereader.errors import ReaderError, explained
from livereader.runtime import Worker
from livereader.stages.parcels import Capture, Captures, PageEnd, PagePart, Strips
from livereader.vision.picture import Picture
from livereader.vision.sight import Part, Sight


async def _pass_on(capture: Capture, strips: Strips, sight: Sight, vision: Worker) -> None:
    content, error = capture.content, None
    parts: Sequence[Part] = ()
    await vision.give_way()
    try:
        parts = (capture.parts or await vision(sight.segment, content)) if isinstance(content, Picture) else content
    except Exception as fault:  # one bad page must not end the book
        error = explained(fault, capture.name)
    for part in parts:
        await strips.put(PagePart(capture.page, part))
    await strips.put(PageEnd(capture.page, capture.name, isinstance(content, Picture) or not capture.is_stored, error))


async def segment(captures: Captures, strips: Strips, sight: Sight, vision: Worker) -> None:
    while (capture := await captures.get()) is not None:
        if isinstance(capture, ReaderError):
            await strips.put(capture)
        else:
            await _pass_on(capture, strips, sight, vision)
        del capture  # its pixels are not held while the next page is awaited
        await strips.join()  # finding the next page's lines must not hold up the reading of this one's
    await strips.put(None)
