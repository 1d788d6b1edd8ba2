"""A client for LibreTranslate's `POST /translate`. It is the only code that sends a page's text anywhere."""

import asyncio
from urllib.parse import urlsplit

from livereader.document import printable
from livereader.errors import InputError, MissingError

_TIMEOUT = 10  # seconds
_LONGEST_WAIT = 3  # seconds that a busy server may ask for, beyond which the original is read


class LibreTranslate:
    def __init__(self, address: str, key: str) -> None:
        if urlsplit(address).scheme not in ("http", "https"):
            raise InputError("The setting translation_server must begin with http:// or https://.")
        self._url, self._key = address.rstrip("/").removesuffix("/translate") + "/translate", key

    async def _post(self, request: dict[str, str]) -> tuple[int, str, dict[str, object]]:
        import aiohttp

        try:
            async with (
                aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(_TIMEOUT)) as session,
                session.post(self._url, json=request, allow_redirects=False) as response,  # text goes only where told
            ):
                try:
                    answer = await response.json(content_type=None)
                except ValueError:
                    answer = None
                return (
                    response.status,
                    response.headers.get("Retry-After", "1"),
                    answer if isinstance(answer, dict) else {},
                )
        except (aiohttp.ClientError, TimeoutError) as error:
            raise MissingError("The translation server does not answer. Check translation_server.") from error

    async def translated(self, text: str, source: str, target: str) -> str:
        request = {"q": text, "source": source, "target": target, "format": "text"}
        request |= {"api_key": self._key} if self._key else {}
        status, wait, answer = await self._post(request)
        if status == 429 and wait.isdecimal() and int(wait) <= _LONGEST_WAIT:
            await asyncio.sleep(int(wait))
            status, wait, answer = await self._post(request)
        if status == 200 and isinstance(result := answer.get("translatedText"), str):
            return printable(result)
        cause, words = printable(str(answer.get("error", f"status {status}")))[:200], text.split()
        if status == 400 and "limit" in cause and len(words) > 1:  # the server caps a request's characters
            halves = " ".join(words[: len(words) // 2]), " ".join(words[len(words) // 2 :])
            return " ".join([await self.translated(half, source, target) for half in halves])
        status = 403 if status == 400 and "key" in cause.lower() else status  # as it answers a missing key
        remedy = {403: "Check translation_key.", 429: "Try again later."}.get(status, "Check translation_server.")
        raise MissingError(f"The translation server refused: {cause.rstrip('.')}. {remedy}")
