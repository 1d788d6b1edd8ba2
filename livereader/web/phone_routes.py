"""The routes by which the phone page is a camera, a microphone and a speaker. They are ordinary requests."""

import asyncio
import base64
import hashlib
import json
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from aiohttp import web

from livereader.devices.phone import frame_of
from livereader.errors import InputError
from livereader.language.commands import command_in
from livereader.language.notices import translated
from livereader.library.shelf import Shelf
from livereader.messages import Announcement, Command, Place
from livereader.resources import PageResources
from livereader.runtime import detached
from livereader.speech.sound import Samples, as_pcm
from livereader.speech.voices import Voices
from livereader.web.bodies import body_of, picture_in
from livereader.web.guard import Guard, RefusalError
from livereader.web.mp3_speech import speech_of
from livereader.web.session import Session

MOST_PHONES = 4
LIFE = 60 * 60  # seconds for which a phone that is not heard from keeps its document
FRAME_SIDE, LARGEST_FRAME, MOST_FRAMES = 1280, 1_000_000, 15  # pixels; bytes; in a second
_SECOND = 1.0
_LARGEST_SOUND, _LARGEST_MESSAGE = 128_000, 2000  # bytes
_LONGEST_POLL, _GONE = 5.0, 3.0  # seconds: that a request for news waits; without one, after which a phone has gone
_NOTICES = ("camera_refused", "camera_missing", "camera_needs_https", "camera_lost", "microphone_refused",
            "reader_back", "document_lost", "file_too_large")  # fmt: skip


def _encoded(samples: Samples) -> str:
    return base64.b64encode(as_pcm(samples)).decode()


async def _message(request: web.Request, **kinds: type) -> dict[str, Any]:
    """A field that is left out is empty."""
    with suppress(ValueError, AttributeError, RecursionError):
        given = json.loads(await body_of(request, _LARGEST_MESSAGE) or "{}")
        fields = {name: given.get(name, kind()) for name, kind in kinds.items()}
        if all(type(fields[name]) is kind for name, kind in kinds.items()):
            return fields
    raise RefusalError(400, f"The request must be JSON, with: {', '.join(kinds)}.")


class PhoneRoutes:
    def __init__(self, resources: PageResources, voices: Voices, guard: Guard, stores: bool) -> None:
        self._resources, self._voices, self._guard, self._stores = resources, voices, guard, stores
        self._sessions: dict[tuple[str, str], Session] = {}
        self._frames: dict[Session, deque[float]] = {}  # when each phone's last ones came

    def add_to(self, router: web.UrlDispatcher, expect: Callable[[web.Request], Any]) -> None:
        for name in ("join", "news", "played", "command", "notice", "start", "frame", "picture", "sound", "speech"):
            router.add_post(f"/api/phone/{name}", getattr(self, name), expect_handler=expect)
        router.add_put("/api/phone/files", self.file, expect_handler=expect)

    def _key(self, request: web.Request) -> tuple[str, str]:
        """Another site cannot make a browser send these headers."""
        if not 16 <= len(phone := request.headers.get("X-Phone", "")) <= 64 or not request.headers.get("X-Page"):
            raise RefusalError(400, "This address is for the phone page. Open the link that the reader printed.")
        return self._guard.standing_of(request), phone

    def _session(self, request: web.Request) -> Session:
        if not (session := self._sessions.get(self._key(request))):
            raise RefusalError(410, "The reader no longer knows this phone. Load the page again.")
        if session.page != request.headers["X-Page"]:
            raise RefusalError(409, "The reader is now open in another tab. To use it here, load the page again.")
        session.seen_at = time.monotonic()
        return session

    async def _forget(self, key: tuple[str, str]) -> None:
        if session := self._sessions.pop(key, None):
            self._frames.pop(session, None)
            await session.close()

    async def forget_idle(self) -> None:
        while True:
            await asyncio.sleep(LIFE / 60)
            for key in [key for key, own in self._sessions.items() if time.monotonic() - own.seen_at > LIFE]:
                await self._forget(key)

    async def forget_all(self) -> None:
        for key in list(self._sessions):
            await self._forget(key)

    async def _make_room(self) -> None:
        """The phone that has been away longest gives way."""
        while len(self._sessions) >= MOST_PHONES:
            away = {
                key: own
                for key, own in self._sessions.items()
                if not own.polls and time.monotonic() - own.seen_at > _GONE
            }
            if not away:
                raise RefusalError(429, f"The reader serves {MOST_PHONES} phones at most. Close the page on another.")
            await self._forget(min(away, key=lambda key: away[key].seen_at))

    async def join(self, request: web.Request) -> web.Response:
        """A page that has been loaded anew cannot sound until it is touched, so reading waits for it."""
        response = web.Response(content_type="application/json")
        self._key(request)
        self._guard.pair(request, response)
        if (key := self._key(request)) not in self._sessions:
            await self._make_room()
        is_new, shelf = (
            key not in self._sessions,
            Shelf(is_read_only=False, stores_new=self._stores) if key[0] else None,
        )
        session = self._sessions.setdefault(key, Session(self._resources, self._voices, shelf))
        is_reloaded, session.page = session.page != request.headers["X-Page"], request.headers["X-Page"]
        async with session.turn:
            if is_new:
                await asyncio.shield(session.start())
            elif is_reloaded:
                session.tell(Command("pause", "phone"))
        session.stir()
        response.text = json.dumps({"isNew": is_new, "isPaired": bool(key[0]) and request.secure})
        return response

    async def news(self, request: web.Request) -> web.Response:
        """It waits until there is something that the phone has not had."""
        known, session = await _message(request, stream=str, received=int, view=str), self._session(request)
        until, session.polls = time.monotonic() + _LONGEST_POLL, session.polls + 1
        try:
            while not (news := self._news(self._session(request), known, time.monotonic() >= until)):
                with suppress(TimeoutError):
                    await asyncio.wait_for(session.stirred(), until - time.monotonic())
        finally:
            session.polls, session.seen_at = session.polls - 1, time.monotonic()
        return web.json_response(news)

    def _news(self, session: Session, known: dict[str, Any], is_due: bool) -> dict[str, object] | None:
        speaker, camera = session.speaker, session.camera
        view = {"sheet": session.shown, "said": session.said, "place": session.place, "isLive": bool(camera)}
        view["wantsPicture"] = bool(camera and camera.wants_full_size)
        version, chime = hashlib.sha256(json.dumps(view).encode()).hexdigest()[:16], speaker.take_chime()
        start, sound = speaker.sound_after(known["stream"], known["received"])
        if not (is_due or len(sound) or len(chime) or (speaker.stream, version) != (known["stream"], known["view"])):
            return None
        news = {"stream": speaker.stream, "start": start, "sound": _encoded(sound), "chime": _encoded(chime)}
        return news | {"version": version, "view": view if version != known["view"] else None}

    async def played(self, request: web.Request) -> web.Response:
        report = await _message(request, stream=str, position=int)
        self._session(request).speaker.note_played(report["stream"], report["position"])
        return web.json_response({})

    async def command(self, request: web.Request) -> web.Response:
        """Words that are no command are a question."""
        phrase, session = (await _message(request, phrase=str))["phrase"].strip(), self._session(request)
        name, argument = command_in(phrase, session.tongue, typed=True) or ("ask", phrase)
        session.tell(Command(name, "phone", argument))
        return web.json_response({})

    async def notice(self, request: web.Request) -> web.Response:
        """What only the page can know is said in the reader's voice."""
        name, session = (await _message(request, name=str))["name"], self._session(request)
        if name not in _NOTICES:
            raise RefusalError(400, f"The notices are: {', '.join(_NOTICES)}.")
        session.tell(Announcement(session.tongue.prompt(f"phone_{name}"), session.tongue.code))
        return web.json_response({})

    async def start(self, request: web.Request) -> web.Response:
        """With a page, it carries on in the files that have been sent again. Without, it begins a new document."""
        wanted, session = await _message(request, live=bool, torch=bool, page=int, word=int), self._session(request)

        async def start() -> None:
            async with session.turn:
                if not wanted["page"]:
                    await session.new_document()
                place = Place(wanted["page"], wanted["word"]) if wanted["page"] > 0 else None
                await session.start(place, wanted["live"], wanted["torch"])
                if not place:
                    session.tell(Announcement(session.tongue.prompt("ready"), session.tongue.code))

        await asyncio.shield(start())
        return web.json_response({})

    async def file(self, request: web.Request) -> web.Response:
        """With `again`, it is only gathered, for `start`."""
        session, is_again = self._session(request), "again" in request.query
        content = await body_of(request)

        async def add() -> int:
            async with session.turn:
                page = await session.add_file(request.query.get("name", ""), content, is_again)
                if not is_again:
                    await session.start(Place(page, 0) if page > 1 else None)
                return page

        try:
            return web.json_response({"page": await asyncio.shield(add())})
        except (InputError, RefusalError) as error:
            session.tell(said := translated(Announcement(str(error)), session.tongue))
            return web.json_response({"error": said.text, "message": said.text, "isSpoken": True}, status=400)

    async def frame(self, request: web.Request) -> web.Response:
        session, now = self._session(request), time.monotonic()
        times = self._frames.setdefault(session, deque(maxlen=MOST_FRAMES))
        if len(times) == MOST_FRAMES and now - times[0] < _SECOND:
            raise RefusalError(429, f"Send at most {MOST_FRAMES} frames a second.")
        times.append(now)
        picture = await detached(picture_in, await body_of(request, LARGEST_FRAME), FRAME_SIDE)
        if camera := session.camera:
            camera.give(await detached(frame_of, picture))
        return web.json_response(
            {"isLit": bool(camera and camera.is_lit), "isResting": not camera or camera.is_resting}
        )

    async def picture(self, request: web.Request) -> web.Response:
        session = self._session(request)
        picture = await detached(picture_in, await body_of(request))
        if session.camera:
            session.camera.give_full_size(picture)
        return web.json_response({})

    async def sound(self, request: web.Request) -> web.Response:
        session, body = self._session(request), await body_of(request, _LARGEST_SOUND)
        session.microphone.give(np.frombuffer(body, "<i2", len(body) // 2).astype(np.float32) / 32768)
        return web.json_response({})

    async def speech(self, request: web.Request) -> web.Response:
        """Of the sheet being read; or of the words that the page keeps for when it has lost the reader."""
        wanted, session = await _message(request, lost=bool), self._session(request)
        paragraphs = [
            (" ".join(one["sentences"]), one["language"]) for one in (session.shown or {"paragraphs": []})["paragraphs"]
        ]
        texts = [(session.tongue.prompt("phone_reader_lost"), session.tongue.code)] if wanted["lost"] else paragraphs
        return web.Response(body=await speech_of(texts, self._resources, self._voices), content_type="audio/mpeg")
