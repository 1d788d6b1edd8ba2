"""What a request brings, within limits."""

import asyncio
import base64
import io
import json

from aiohttp import web

from livereader.errors import InputError
from livereader.files.images import pictures_in
from livereader.vision.image.picture import Picture
from livereader.web.guard import RefusalError

LARGEST_BODY = 40_000_000  # bytes
_UPLOAD_TIME = 120  # seconds


def picture_in(body: bytes, longest_side: int | None = None) -> Picture:
    try:
        if body[:64].lstrip().startswith(b"{"):
            body = base64.b64decode(json.loads(body)["image"].rpartition("base64,")[2])
    except (ValueError, KeyError, AttributeError, RecursionError) as error:
        raise RefusalError(400, 'The JSON holds no picture. Send {"image": BASE64}.') from error
    try:
        picture = next(pictures_in(io.BytesIO(body)))()
        if isinstance(picture, InputError):
            raise picture
        if longest_side and max(picture.size) > longest_side:
            raise RefusalError(413, f"A frame may be {longest_side} pixels long at most.")
        picture.pixels(1)  # a JPEG shows that it is cut short only when it is decoded
    except InputError as error:
        raise RefusalError(400, str(error)) from error
    return picture


async def body_of(request: web.Request, largest: int = LARGEST_BODY) -> bytes:
    size = "40 megabytes" if largest == LARGEST_BODY else f"{largest} bytes"
    too_large = RefusalError(413, f"It is larger than {size}. Send a smaller one.")
    if (request.content_length or 0) > largest:
        raise too_large
    if request.headers.get("Expect", "").lower() == "100-continue" and request.transport:
        request.transport.write(b"HTTP/1.1 100 Continue\r\n\r\n")
    body = bytearray()
    try:
        async with asyncio.timeout(_UPLOAD_TIME):
            while len(body) <= largest and (more := await request.content.readany()):
                body += more
    except TimeoutError:
        raise RefusalError(408, "The picture took too long to arrive. Move nearer to the router.") from None
    if len(body) > largest:
        raise too_large
    return bytes(body)
