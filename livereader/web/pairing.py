"""The phones that may use the library. Each holds a key in a cookie, of which only the hash is kept here."""

import hashlib
import json
import re
import secrets
import time
from contextlib import suppress
from pathlib import Path

from livereader.places import data_folder, private_folder, replacing

_MAKES = re.compile("iPhone|iPad|Android")


def _file() -> Path:
    return data_folder() / "phones.json"


def _hash(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


def paired_phones() -> dict[str, str]:
    """Their descriptions, by hash, the oldest first. A damaged file pairs none."""
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(_file().read_bytes()))
    return {}


def keep_paired(phones: dict[str, str]) -> None:
    """Raises OSError."""
    private_folder(data_folder())
    with replacing(_file(), private=True) as partial:
        partial.write_text(json.dumps(phones), "utf-8")


def is_paired(key: str) -> bool:
    """The file is read each time, so that revoking acts on a server that is running."""
    return bool(key) and _hash(key) in paired_phones()


def pair(browser: str) -> str:
    """Returns the new key."""
    key, make = secrets.token_urlsafe(32), _MAKES.search(browser)
    description = f"{make[0] if make else 'A browser'}, paired on {time.strftime('%Y-%m-%d at %H:%M')}"
    keep_paired(paired_phones() | {_hash(key): description})
    return key
