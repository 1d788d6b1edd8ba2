"""The routes for programs: a picture goes up, and its text, its speech and answers about it come back."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

from aiohttp import web

from livereader.language.profile import language
from livereader.messages import Announcement
from livereader.questions.answer import Answer
from livereader.resources import PageResources
from livereader.speech.voices import Voices
from livereader.stages.queue_items import LineItem
from livereader.web.bodies import body_of, picture_in
from livereader.web.guard import RefusalError
from livereader.web.mp3_speech import each, write_speech
from livereader.web.pages import Page, Pages

_MOST_STREAMS = 10
_KEPT_SPEECH = 2  # recordings for each page
_LONGEST_QUESTION = 200  # characters


def _ranged(request: web.Request, sound: bytes) -> web.Response:
    headers = {"Content-Type": "audio/mpeg", "Accept-Ranges": "bytes"}
    try:
        start, end, _ = request.http_range.indices(len(sound))
    except ValueError:  # several ranges, or none that can be understood
        return web.Response(body=sound, headers=headers)
    if start >= end:
        return web.Response(status=416, headers={"Content-Range": f"bytes */{len(sound)}"})
    headers["Content-Range"] = f"bytes {start}-{end - 1}/{len(sound)}"
    return web.Response(status=206, body=sound[start:end], headers=headers)


class PictureRoutes:
    def __init__(self, resources: PageResources, voices: Voices, token: str) -> None:
        self.pages = Pages(resources)
        self._resources, self._voices, self._query = resources, voices, f"?token={token}" if token else ""
        self._streams, self._tongue = 0, language(resources.settings.listener_language).interface

    def add_to(self, router: web.UrlDispatcher, expect: Callable[[web.Request], Any]) -> None:
        router.add_put("/api/pages", self.put, expect_handler=expect)
        router.add_get("/api/pages/{id}", self.text)
        router.add_delete("/api/pages/{id}", self.delete)
        router.add_get("/api/pages/{id}/speech.mp3", self.speech, allow_head=False)
        router.add_get("/api/pages/{id}/answer", self.answer)
        router.add_get("/api/pages/{id}/answer.mp3", self.spoken_answer, allow_head=False)

    async def put(self, request: web.Request) -> web.Response:
        with self.pages.room():
            name = self.pages.add(await self._resources.workers.disk(picture_in, await body_of(request)))
        address = f"/api/pages/{name}"
        paths = {"text_url": "", "speech_url": "/speech.mp3", "answer_url": "/answer"}
        links = {key: address + path + self._query for key, path in paths.items()}
        return web.json_response({"id": name, **links}, status=202)

    async def text(self, request: web.Request) -> web.Response:
        return web.json_response(self.pages.need(request.match_info["id"]).report())

    async def delete(self, request: web.Request) -> web.Response:
        self.pages.need(request.match_info["id"])
        self.pages.forget(request.match_info["id"])
        return web.Response(status=204)

    async def _answer_to(self, request: web.Request) -> Answer | None:
        page, question = self.pages.need(request.match_info["id"]), request.query.get("question", "").strip()
        if not question or len(question) > _LONGEST_QUESTION:
            raise RefusalError(400, f"Give a question of up to {_LONGEST_QUESTION} letters, such as: what is the total")
        return await page.answer(question, self._tongue, self._resources)

    async def answer(self, request: web.Request) -> web.Response:
        answer, address = await self._answer_to(request), f"/api/pages/{request.match_info['id']}"
        query = (self._query + "&" if self._query else "?") + urlencode({"question": request.query["question"]})
        return web.json_response(
            {
                "found": bool(answer and not answer.is_guess),
                "text": answer.written(self._tongue, page=1) if answer else self._tongue.prompt("no_answer"),
                "speech_url": f"{address}/answer.mp3{query}",
                "place_url": f"{address}/speech.mp3{query}" if answer else None,
            }
        )

    async def spoken_answer(self, request: web.Request) -> web.StreamResponse:
        said = Announcement(self._tongue.prompt("no_answer"), self._tongue.code)
        if answer := await self._answer_to(request):
            said = Announcement(answer.said(self._tongue, page=1), answer.place.language)
        return await self._stream(request, self.pages.need(request.match_info["id"]), each(()), said)

    async def speech(self, request: web.Request) -> web.StreamResponse:
        answer = await self._answer_to(request) if "question" in request.query else None
        page = self.pages.need(request.match_info["id"])
        return await self._stream(request, page, page.items(page.start_of(answer) if answer else 0))

    async def _stream(
        self, request: web.Request, page: Page, lines: AsyncIterator[LineItem], *first: Announcement
    ) -> web.StreamResponse:
        """A player that asks for a part of a finished page's speech waits until all of it has been made."""
        task, name = asyncio.current_task(), f"{request.path} {request.query.get('question', '')}"
        if "Range" in request.headers and name in page.speech:
            return _ranged(request, page.speech[name])
        if self._streams >= _MOST_STREAMS:
            raise RefusalError(429, "The reader is speaking to too many phones. Try again in a few seconds.")
        assert task
        is_part = page.done and request.headers.get("Range", "bytes=0-") != "bytes=0-"
        response, made = web.StreamResponse(headers={"Content-Type": "audio/mpeg"}), bytearray()

        async def write(piece: bytes) -> None:
            made.extend(piece)
            if piece and not is_part:
                await response.write(piece)

        self._streams += 1
        page.work.add(task)
        try:
            with suppress(ConnectionError):  # the client has gone
                if not is_part:
                    await response.prepare(request)
                await write_speech(write, lines, first, self._resources, self._voices)
                page.speech = dict([*page.speech.items(), (name, bytes(made))][-_KEPT_SPEECH:])
        finally:
            self._streams -= 1
            page.work.discard(task)
        return _ranged(request, bytes(made)) if is_part else response
