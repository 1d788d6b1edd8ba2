"""Stages: the newest frame from the camera, and from frames to guidance and captures."""

import asyncio
from asyncio import Queue
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import suppress

from livereader.capture.turns.full_size import enlarged
from livereader.capture.turns.trigger import Outcome, Shot
from livereader.capture.watcher import Watcher
from livereader.devices.cameras import Camera
from livereader.errors import MissingError, explained
from livereader.events import Events
from livereader.filing.page_walk import PageWalk
from livereader.messages import Aim, Announcement, Glanced, PageTaken, Switch
from livereader.runtime import Worker, Workers, detached
from livereader.settings import mode_named
from livereader.stages.conduct import put_newest
from livereader.stages.load import load_pages
from livereader.stages.page_order import PageOrder
from livereader.stages.queue_items import Capture, Captures, Tell
from livereader.vision.image.frame import Frame
from livereader.vision.image.picture import Picture

Frames = Queue[Frame | None]

_INTERVAL, _RESTING_INTERVAL = 0.08, 0.18  # seconds from one frame until the next is asked for
_RETRY = 1.0  # seconds


async def _reopened(camera: Camera) -> Frame | None:
    while True:
        await detached(camera.close)
        await asyncio.sleep(_RETRY)
        with suppress(MissingError):
            await detached(camera.open)
            return await detached(camera.read, True)


async def watch(frames: Frames, camera: Camera, watcher: Watcher, events: Events, tell: Tell) -> None:
    tongue = watcher.tongue
    while True:
        try:
            taken = await detached(camera.read, not watcher.is_resting)
        except MissingError:
            events.warn(text := tongue.prompt("camera_lost"))
            tell(Announcement(text, tongue.code))
            taken = await _reopened(camera)
            tell(Announcement(tongue.prompt("camera_back"), tongue.code))
        if taken is None:
            await frames.put(None)
            return
        put_newest(frames, taken)
        if taken.is_recorded:
            await frames.join()
        else:
            await asyncio.sleep(_RESTING_INTERVAL if watcher.is_resting else _INTERVAL)


async def _each(frames: Frames) -> AsyncIterator[Frame]:
    """A recording waits for each frame to be done with, even one that is dropped because another book is opened."""
    while (taken := await frames.get()) is not None:
        try:
            yield taken
        finally:
            frames.task_done()


async def _outcomes(taken: Frame, watcher: Watcher, preview: Worker) -> AsyncIterator[Outcome]:
    outcomes = watcher.see(taken)
    while outcome := await preview(next, outcomes, None):
        yield outcome


def _packed(picture: Picture | None) -> Picture | None:
    return picture and Picture(picture.jpeg(), prose=picture.prose)


async def frame(
    frames: Frames,
    aims: Queue[Aim | Switch],
    captures: Captures,
    watcher: Watcher,
    walk: PageWalk,
    last_picture: Callable[[], bytes | None] | None,
    full_size: Callable[[], Awaitable[Picture | None]] | None,
    workers: Workers,
    events: Events,
    tell: Tell,
) -> None:
    """The camera's pages follow those of `walk`. Without `last_picture`, the watcher still knows the page in view."""
    page = await load_pages(captures, walk, PageOrder(), workers.disk, events, tell)
    if last_picture:
        last = await workers.disk(last_picture)
        await workers.preview(watcher.open_book, Picture(last) if last else None)
    if page:
        watcher.aim("rest")  # until the stored pages have been heard

    async def pass_on(outcome: Outcome) -> None:
        nonlocal page
        if not isinstance(outcome, Shot):
            events.has_text |= isinstance(outcome, Glanced)
            tell(outcome)
            return
        if full_size and (full := await full_size()):
            outcome = await workers.preview(enlarged, outcome, full)
        page += 1
        if captures.full():
            tell(Announcement(watcher.tongue.prompt("too_many_pages"), watcher.tongue.code))
        events.emit("capture", page=page)
        tell(PageTaken(page, outcome.replaces))
        if outcome.caveat:
            tell(outcome.caveat)
        # Many pages may wait, so they are packed.
        picture, neighbour = [await workers.preview(_packed, one) for one in (outcome.picture, outcome.neighbour)]
        assert picture
        await captures.put(Capture(page, f"Page {page}", picture, parts=outcome.parts, neighbour=neighbour))

    has_failed = False
    async for taken in _each(frames):
        while not aims.empty():
            request = aims.get_nowait()
            watcher.aim(request.want) if isinstance(request, Aim) else watcher.switch(mode_named(request.mode))
        try:
            async for outcome in _outcomes(taken, watcher, workers.preview):
                await pass_on(outcome)
            has_failed = False
        except Exception as fault:  # the next frame may be fine
            if not has_failed:
                events.warn(message := str(explained(fault, "The camera's picture")))
                tell(Announcement(message))
            has_failed = True
    if shot := await workers.preview(watcher.finish):
        await pass_on(shot)
    if not (page or events.has_text):
        await captures.put(watcher.nothing_seen)
    await captures.put(None)
