"""The list of models in `models/`, and fetching them."""

import hashlib
import tempfile
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from livereader.errors import InputError, MissingError, reason
from livereader.places import models_folder, shipped

SECOND_LISTENER, SENTENCE_MODEL = "whisper-tiny", "minilm"
_CHECKSUMS = "SHA256SUMS"  # of the files that were made from a download
_TIMEOUT = 30  # seconds without a byte


@dataclass(frozen=True)
class Download:
    url: str
    size: int
    sha256: str = ""
    md5: str = ""  # where the publisher gives nothing stronger

    @property
    def name(self) -> str:
        return self.url.rpartition("/")[2]


@dataclass(frozen=True)
class Model:
    name: str
    kind: str  # voice, listener, transcriber or matcher
    files: list[Download]
    language: str
    licence: str
    checked: bool
    pace: int = 170

    @property
    def size(self) -> int:
        return sum(file.size for file in self.files)

    @property
    def path(self) -> Path:
        return models_folder() / (f"{self.name}.onnx" if self.kind == "voice" else self.name)

    @property
    def installed(self) -> bool:
        return self.path.exists()


@cache
def catalogue() -> dict[str, Model]:
    return {
        name: Model(name, kind, [Download(**file) for file in entry.pop("files")], **entry)
        for kind in ("voice", "listener", "transcriber", "matcher")
        for name, entry in tomllib.loads((shipped("models") / f"{kind}s.toml").read_text("utf-8")).items()
    }


def model_named(name: str) -> Model:
    if name not in catalogue():
        raise InputError(f"There is no model {name}. For the names, run: livereader models list")
    return catalogue()[name]


def _is_right(path: Path, file: Download) -> bool:
    if not path.is_file() or path.stat().st_size != file.size:
        return False
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256" if file.sha256 else "md5").hexdigest() == (file.sha256 or file.md5)


def _checksums(folder: Path) -> str:
    files = sorted(path for path in folder.iterdir() if path.name != _CHECKSUMS)
    return "".join(f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in files)


def is_whole(model: Model) -> bool:
    if model.kind in ("transcriber", "matcher"):
        try:
            return (model.path / _CHECKSUMS).read_bytes() == _checksums(model.path).encode()
        except OSError:
            return False
    if model.kind == "listener":  # its archive is not kept
        return (model.path / "am" / "final.mdl").is_file()
    return all(_is_right(models_folder() / file.name, file) for file in model.files)


def _download(file: Download, target: Path, progress: Callable[[int], object]) -> None:
    import http.client
    import urllib.request

    try:
        with urllib.request.urlopen(file.url, timeout=_TIMEOUT) as answer, target.open("wb") as written:
            while written.tell() <= file.size and (block := answer.read(1 << 18)):
                written.write(block)
                progress(len(block))
    except (OSError, http.client.HTTPException) as error:
        cause = reason(error) if isinstance(error, OSError) else "the connection broke"
        raise MissingError(f"{file.name} could not be fetched: {cause}. Check the network and the disk.") from error
    if not _is_right(target, file):
        raise MissingError(f"{file.name} arrived cut short or with the wrong checksum, and was thrown away. Try again.")


def fetch(model: Model, progress: Callable[[int], object], convert: Callable[[Path, Path], None] | None = None) -> None:
    """Nothing appears under the model's own name until all of it has arrived and been checked.

    `convert` makes the model's folder from the folder of downloads, which are then not kept.
    """
    import shutil
    import zipfile

    try:
        models_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".fetching-", dir=models_folder()) as temporary:
            folder = Path(temporary)
            for file in model.files:
                _download(file, folder / file.name, progress)
            if convert:
                convert(folder, made := folder / model.name)
                (made / _CHECKSUMS).write_bytes(_checksums(made).encode())
                shutil.rmtree(model.path, ignore_errors=True)
            elif model.kind == "listener":
                with zipfile.ZipFile(folder / model.files[0].name) as archive:
                    archive.extractall(folder)
                shutil.rmtree(model.path, ignore_errors=True)
            else:
                (folder / f"{model.path.name}.json").replace(f"{model.path}.json")
            (folder / model.path.name).replace(model.path)
    except OSError as error:
        raise MissingError(
            f"{model.name} cannot be stored in {models_folder()}: {reason(error)}. "
            "Make room, or set LIVEREADER_MODELS to another folder."
        ) from error
