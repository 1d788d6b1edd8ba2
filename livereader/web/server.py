"""The routes."""

import asyncio
import base64
import hashlib
import io
import json
import logging
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlencode

from aiohttp import web

from livereader.errors import InputError, reason
from livereader.events import Events
from livereader.files.images import pictures_in
from livereader.graph import read_aloud
from livereader.language.profile import language
from livereader.messages import Announcement
from livereader.questions.answer import Answer
from livereader.reading.conductor import InitialState
from livereader.resources import PageResources, SpeechResources
from livereader.speech.playback import Playback
from livereader.speech.recording import Mp3
from livereader.speech.voices import Voices
from livereader.stages.queue_items import LineItem
from livereader.vision.image.picture import Picture
from livereader.web.guard import Guard, RefusalError
from livereader.web.pages import Page, Pages

LARGEST_BODY = 40_000_000  # bytes
_UPLOAD_TIME = 120  # seconds
_MOST_STREAMS = 10
_LONGEST_QUESTION = 200  # characters
_FILES = Path(__file__).parent / "phone"


def _phone_page() -> tuple[str, str]:
    """The page with its style and script inside it, and the policy that lets nothing else run or load."""
    page, policy = (_FILES / "page.html").read_text("utf-8"), "default-src 'none'; connect-src 'self'; media-src 'self'"
    for tag, name in (("style", "page.css"), ("script", "page.js")):
        content = (_FILES / name).read_text("utf-8")
        page = page.replace(f"<{tag}></{tag}>", f"<{tag}>{content}</{tag}>")
        policy += f"; {tag}-src 'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
    return page, policy + "; img-src data:; frame-ancestors 'none'; base-uri 'none'"


def _picture_in(body: bytes) -> Picture:
    try:
        if body[:64].lstrip().startswith(b"{"):
            body = base64.b64decode(json.loads(body)["image"].rpartition("base64,")[2])
    except (ValueError, KeyError, AttributeError, RecursionError) as error:
        raise RefusalError(400, 'The JSON holds no picture. Send {"image": BASE64}.') from error
    try:
        picture = next(pictures_in(io.BytesIO(body)))()
        if isinstance(picture, InputError):
            raise picture
        picture.pixels(1)  # a JPEG shows that it is cut short only when it is decoded
    except InputError as error:
        raise RefusalError(400, str(error)) from error
    return picture


async def _body_of(request: web.Request) -> bytes:
    too_large = RefusalError(413, "The picture is larger than 40 megabytes. Send a smaller one.")
    if (request.content_length or 0) > LARGEST_BODY:
        raise too_large
    if request.headers.get("Expect", "").lower() == "100-continue" and request.transport:
        request.transport.write(b"HTTP/1.1 100 Continue\r\n\r\n")
    try:
        return await asyncio.wait_for(request.read(), _UPLOAD_TIME)
    except web.HTTPRequestEntityTooLarge:
        raise too_large from None
    except TimeoutError:
        raise RefusalError(408, "The picture took too long to arrive. Move nearer to the router.") from None


async def _ask_for_nothing_yet(_: web.Request) -> None:
    """A client that waits for leave to send its body gets it only after the checks."""


async def _no_lines() -> AsyncIterator[LineItem]:
    for item in list[LineItem]():
        yield item


class _Phone:
    """A speaker that is an HTTP response. It takes sound as fast as the client does."""

    def __init__(self, response: web.StreamResponse) -> None:
        self.encoder, self._response = Mp3(), response

    async def run(self, playback: Playback, changed: Callable[[bool], None]) -> None:
        while True:
            await playback.until(lambda: not playback.is_empty)
            await self._response.write(self.encoder.encode(playback.pull(max(playback.buffered, 1))))
            await asyncio.sleep(0)


class _Routes:
    def __init__(self, resources: PageResources, voices: Voices, token: str) -> None:
        self.pages = Pages(resources)
        self._resources, self._voices, self._query = resources, voices, f"?token={token}" if token else ""
        self._page, self._policy = _phone_page()
        self._streams, self._tongue = 0, language(resources.settings.listener_language).interface

    async def home(self, _: web.Request) -> web.Response:
        return web.Response(
            text=self._page, content_type="text/html", headers={"Content-Security-Policy": self._policy}
        )

    async def put(self, request: web.Request) -> web.Response:
        with self.pages.room():
            name = self.pages.add(await self._resources.workers.disk(_picture_in, await _body_of(request)))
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
        return await self._stream(request, self.pages.need(request.match_info["id"]), _no_lines(), said)

    async def speech(self, request: web.Request) -> web.StreamResponse:
        answer = await self._answer_to(request) if "question" in request.query else None
        page = self.pages.need(request.match_info["id"])
        return await self._stream(request, page, page.items(page.start_of(answer) if answer else 0))

    async def _stream(
        self, request: web.Request, page: Page, lines: AsyncIterator[LineItem], *first: Announcement
    ) -> web.StreamResponse:
        task = asyncio.current_task()
        if self._streams >= _MOST_STREAMS:
            raise RefusalError(429, "The reader is speaking to too many phones. Try again in a few seconds.")
        assert task
        response = web.StreamResponse(headers={"Content-Type": "audio/mpeg"})
        phone, resources = _Phone(response), replace(self._resources, events=Events(messages=lambda _: None))
        self._streams += 1
        page.work.add(task)
        try:
            with suppress(ConnectionError):  # the client has gone
                await response.prepare(request)
                initial = InitialState(first, attended=False)
                await read_aloud(resources, SpeechResources(self._voices, phone, initial), lines)
                await response.write_eof(phone.encoder.flush())
        finally:
            self._streams -= 1
            page.work.discard(task)
        return response


async def _keep_private(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(
        {"Cache-Control": "no-store", "Referrer-Policy": "no-referrer", "X-Content-Type-Options": "nosniff"}
    )


def _reachable_name(host: str) -> str:
    """For a wildcard, the address that other devices see. Connecting a UDP socket picks it, and sends nothing."""
    if host not in ("", "0.0.0.0", "::"):
        return f"[{host}]" if ":" in host else host
    with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect(("224.0.0.251", 9))
        return str(probe.getsockname()[0])
    return f"{socket.gethostname()}.local"


@asynccontextmanager
async def serving(resources: PageResources, voices: Voices, host: str, port: int) -> AsyncIterator[str]:
    """Yields the link to the phone page."""
    logging.getLogger("aiohttp").setLevel(logging.CRITICAL)  # it would print a traceback for a malformed request
    guard = Guard(host)
    routes = _Routes(resources, voices, guard.token)
    app = web.Application(middlewares=[guard.middleware], client_max_size=LARGEST_BODY + 1)
    app.on_response_prepare.append(_keep_private)
    app.router.add_get("/", routes.home)
    app.router.add_put("/api/pages", routes.put, expect_handler=_ask_for_nothing_yet)
    app.router.add_get("/api/pages/{id}", routes.text)
    app.router.add_delete("/api/pages/{id}", routes.delete)
    app.router.add_get("/api/pages/{id}/speech.mp3", routes.speech, allow_head=False)
    app.router.add_get("/api/pages/{id}/answer", routes.answer)
    app.router.add_get("/api/pages/{id}/answer.mp3", routes.spoken_answer, allow_head=False)
    runner = web.AppRunner(app, handler_cancellation=True, access_log=None, shutdown_timeout=0.2, auto_decompress=False)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
        except OSError as error:
            raise InputError(
                f"Port {port} on {host} cannot be used: {reason(error)}. Choose another --port or --host."
            ) from error
        yield f"http://{_reachable_name(host)}:{runner.addresses[0][1]}/" + f"?token={guard.token}" * bool(guard.token)
    finally:
        routes.pages.forget_all()
        await runner.cleanup()
