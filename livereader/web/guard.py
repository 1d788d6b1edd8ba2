"""Who may ask, and how a refusal is worded. Every request passes through here."""

import ipaddress
import secrets
import socket
from contextlib import suppress
from urllib.parse import urlsplit

from aiohttp import web
from aiohttp.typedefs import Handler

from livereader.errors import unexpected
from livereader.events import print_message
from livereader.web.pairing import is_paired, pair

_COOKIE, _KEY = "__Host-livereader", web.RequestKey("pairing", str)
_KEPT = 400 * 24 * 3600  # seconds, the most that browsers allow; each visit renews it
_RETRY = 3  # seconds
_MESSAGES = {404: "There is nothing at this address. Check the link.", 405: "This address does not take that method."}


class RefusalError(Exception):
    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def _answer(status: int, message: str) -> web.Response:
    headers = {429: {"Retry-After": str(_RETRY)}, 401: {"WWW-Authenticate": "Bearer"}}.get(status)
    return web.json_response({"error": message, "message": message}, status=status, headers=headers)


class Guard:
    def __init__(self, host: str) -> None:
        self.token = "" if is_loopback(host) else secrets.token_urlsafe(16)
        machine = socket.gethostname().lower()
        self._names = {host.lower(), "localhost"} | ({machine, f"{machine}.local"} if self.token else set())

    def _is_own_host(self, request: web.Request) -> bool:
        """A page elsewhere can point its own name at this address, but then its name is in the Host header."""
        own = request.get_extra_info("sockname", ("",))[0]
        with suppress(ValueError):
            name = urlsplit(f"//{request.headers.get('Host', '')}").hostname or ""
            return name in {*self._names, own} or is_loopback(name)
        return False

    def _check(self, request: web.Request) -> None:
        origin = request.headers.get("Origin")
        if not self._is_own_host(request) or origin not in (None, f"{request.scheme}://{request.host}"):
            raise RefusalError(403, "This request comes from another site. Open the link that the reader printed.")
        if is_paired(request.cookies.get(_COOKIE, "")) and request.secure:
            request[_KEY] = request.cookies[_COOKIE]
            return
        given = request.query.get("token") or request.headers.get("Authorization", "").removeprefix("Bearer ")
        if self.token and not secrets.compare_digest(given.encode(errors="replace"), self.token.encode()):
            raise RefusalError(401, "The link is incomplete or out of date. Open the one that the reader printed.")

    def standing_of(self, request: web.Request) -> str:
        """Empty for whoever may not use the library. This computer needs no pairing."""
        return request.get(_KEY) or "local" * is_loopback(request.remote or "")

    def pair(self, request: web.Request, response: web.Response) -> None:
        """Whoever has come with the token over HTTPS. A key that was sent in the clear would be worth nothing."""
        if self.token and request.secure:
            with suppress(OSError):  # it can still read, without the library
                request[_KEY] = request.get(_KEY) or pair(request.headers.get("User-Agent", ""))
                response.set_cookie(_COOKIE, request[_KEY], max_age=_KEPT, secure=True, httponly=True, samesite="Lax")

    @web.middleware
    async def middleware(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            self._check(request)
            return await handler(request)
        except RefusalError as refusal:
            return _answer(refusal.status, str(refusal))
        except web.HTTPException as error:
            return _answer(error.status, _MESSAGES.get(error.status, f"{error.reason}."))
        except Exception as fault:
            print_message(message := f"The reader failed, with {unexpected(fault)}. Send the picture again.")
            return _answer(500, message)
