"""The server: plain HTTP on one port, and the same over HTTPS on another."""

import asyncio
import logging
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from aiohttp import web

from livereader.errors import InputError, reason
from livereader.language.profile import language
from livereader.resources import PageResources
from livereader.speech.voices import Voices
from livereader.web.certificate import context_for, own_certificate
from livereader.web.guard import Guard
from livereader.web.phone_page import phone_page
from livereader.web.phone_routes import PhoneRoutes
from livereader.web.picture_routes import PictureRoutes


@dataclass(frozen=True)
class ServerOptions:
    host: str
    port: int
    https_port: int | None = None  # else the next after `port`, if that is free
    certificate: Path | None = None
    key: Path | None = None
    stores: bool = False  # what a paired phone reads live


class Links(NamedTuple):
    """To the phone page."""

    plain: str
    secure: str  # empty where HTTPS could not be started


async def _ask_for_nothing_yet(_: web.Request) -> None:
    """A client that waits for leave to send its body gets it only after the checks."""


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


async def _start_https(runner: web.AppRunner, options: ServerOptions, name: str) -> int:
    """Returns its port."""
    names = (name, "localhost", "127.0.0.1", f"{socket.gethostname()}.local")
    context = context_for(options.certificate or own_certificate(names), options.key)
    port = options.https_port if options.https_port is not None else options.port and (options.port + 1) % (1 << 16)
    await (site := web.TCPSite(runner, options.host, port, ssl_context=context)).start()
    return site.port


@asynccontextmanager
async def serving(resources: PageResources, voices: Voices, options: ServerOptions) -> AsyncIterator[Links]:
    logging.getLogger("aiohttp").setLevel(logging.CRITICAL)  # it would print a traceback for a malformed request
    guard, (page, policy) = Guard(options.host), phone_page(language(resources.settings.listener_language).interface)
    pictures, phones = (
        PictureRoutes(resources, voices, guard.token),
        PhoneRoutes(resources, voices, guard, options.stores),
    )

    async def home(_: web.Request) -> web.Response:
        return web.Response(text=page, content_type="text/html", headers={"Content-Security-Policy": policy})

    app = web.Application(middlewares=[guard.middleware])
    app.on_response_prepare.append(_keep_private)
    app.router.add_get("/", home)
    for routes in (pictures, phones):
        routes.add_to(app.router, _ask_for_nothing_yet)
    runner = web.AppRunner(app, handler_cancellation=True, access_log=None, shutdown_timeout=0.2, auto_decompress=False)
    await runner.setup()
    name, path, secure = _reachable_name(options.host), "/" + f"?token={guard.token}" * bool(guard.token), ""
    forgetting = asyncio.create_task(phones.forget_idle())
    try:
        try:
            await web.TCPSite(runner, options.host, options.port).start()
        except OSError as error:
            where = f"Port {options.port} on {options.host}"
            raise InputError(f"{where} cannot be used: {reason(error)}. Choose another --port or --host.") from error
        plain = f"http://{name}:{runner.addresses[0][1]}{path}"
        try:
            secure = f"https://{name}:{await _start_https(runner, options, name)}{path}"
        except OSError as error:
            trouble = f"HTTPS cannot be started: {reason(error)}. Choose another --https-port, and check the disk."
            if options.https_port is not None:
                raise InputError(trouble) from error
            resources.events.warn(trouble)
        yield Links(plain, secure)
    finally:
        forgetting.cancel()
        pictures.pages.forget_all()
        await runner.cleanup()
        await phones.forget_all()
