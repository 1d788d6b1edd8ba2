"""Where files live, and how one is replaced without ever being half written."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import platformdirs

from livereader.errors import InputError, reason
from livereader.system import trim_heap

T = TypeVar("T")

_PACKAGE = Path(__file__).parent


def shipped(folder: str) -> Path:
    """`config` or `models`: inside the package in a wheel, beside it in a checkout."""
    beside = _PACKAGE.parent / folder
    return beside if (_PACKAGE.parent / "pyproject.toml").is_file() else _PACKAGE / "shipped" / folder


def models_folder() -> Path:
    return Path(os.environ.get("LIVEREADER_MODELS") or platformdirs.user_cache_path("livereader") / "models")


def data_folder() -> Path:
    return Path(os.environ.get("LIVEREADER_DATA") or platformdirs.user_data_path("livereader"))


def settings_file() -> Path:
    return platformdirs.user_config_path("livereader") / "settings.toml"


def private_folder(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)


@contextmanager
def replacing(path: Path, private: bool = False) -> Iterator[Path]:
    """Yield a path to write to, which becomes `path` only if the block ends well."""
    partial = path.with_name(f".{os.urandom(6).hex()}.partial{path.suffix}")
    try:
        partial.touch(0o600 if private else 0o666, exist_ok=False)
        yield partial
        with partial.open("r+b") as written:  # Windows flushes only a file that is open for writing
            os.fsync(written.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def prepared(
    source: Path, name: str, make: Callable[[Path], bytes], load: Callable[[Path | bytes], T], maker: str = ""
) -> T:
    """Load what `make` derives from `source`. It is kept on disk, and made again if it is outdated or damaged."""
    facts = source.stat()
    version = hashlib.sha256(f"{facts.st_size} {facts.st_mtime_ns} {maker}".encode()).hexdigest()[:12]
    kept = models_folder() / "prepared" / f"{source.stem}.{version}.{name}"
    with suppress(Exception):
        return load(kept)
    content = make(source)
    try:
        kept.parent.mkdir(parents=True, exist_ok=True)
        versions = set(kept.parent.glob(f"{source.stem}.{'?' * len(version)}.{name}"))
        for outdated in versions - {kept}:  # another reader may have just made this one, and be about to load it
            outdated.unlink(missing_ok=True)
        with replacing(kept) as partial:
            partial.write_bytes(content)
    except OSError:  # a full or read-only disk only makes the next start slower
        return load(content)
    del content  # a model that is loaded from bytes would hold on to them
    trim_heap()
    return load(kept)


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """`replacing`, for a file that the user named: a failure is explained."""
    try:
        with replacing(path) as partial:
            yield partial
    except OSError as error:
        raise InputError(f"{path} cannot be written: {reason(error)}. Choose another place for it.") from error
