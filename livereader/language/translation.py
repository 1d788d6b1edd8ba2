"""Translating a sentence: through Apertium where it has the pair, else through the user's LibreTranslate server."""

import asyncio
import os
import re
import shutil
from pathlib import Path
from typing import Self

from livereader.errors import MissingError
from livereader.language.libretranslate import LibreTranslate
from livereader.language.profile import Language, language
from livereader.settings import Settings
from livereader.system import how_to_install, kill_group

_TIMEOUT = 20  # seconds for one sentence, with Apertium's start on a Pi
_RESERVED = re.compile(r"[\\\[\]^$/@<>{}]")  # in Apertium's stream format
_TILDE = "[~]"  # passed through as formatting, since even an escaped one is swallowed


def _apertium_mode(source: Language, target: Language) -> Path | None:
    if not (program := shutil.which("apertium-wblank-mode")):
        return None
    folder = Path(program).parent.parent / "share" / "apertium" / "modes"
    names = f"{source.tesseract}-{target.tesseract}", f"{source.code}-{target.code}"
    return next((path for name in names if (path := folder / f"{name}.mode").is_file()), None)


class _Apertium:
    """Its pipeline stays running. A null byte makes each of its programs pass on what it holds."""

    def __init__(self, mode: Path) -> None:
        self._mode = mode
        self._process: asyncio.subprocess.Process | None = None

    async def translated(self, text: str) -> str:
        pipe = asyncio.subprocess.PIPE
        self._process = process = self._process or await asyncio.create_subprocess_exec(
            *("bash", "-c", 'exec bash <(apertium-wblank-mode -z "$0") -n', self._mode),
            stdin=pipe,
            stdout=pipe,
            stderr=asyncio.subprocess.DEVNULL,
            env={**os.environ, "LC_ALL": "C.UTF-8"},
            start_new_session=True,
        )
        assert process.stdin and process.stdout
        escaped = _RESERVED.sub(r"\\\g<0>", text.replace("\0", " ")).replace("~", _TILDE)
        try:
            process.stdin.write(escaped.encode() + b".[][\n]\0")
            answer = await asyncio.wait_for(process.stdout.readuntil(b"\0"), _TIMEOUT)
        except (OSError, EOFError, asyncio.LimitOverrunError) as error:
            await self.close()
            raise MissingError(f"Apertium has stopped. Install its pair {self._mode.stem} again.") from error
        translation = re.sub(r"\.?\[\]\[\n\]\s*\0", "", answer.decode("utf-8", "replace"))
        return re.sub(r"\\(.)", r"\1", translation.replace(_TILDE, "~"))

    async def close(self) -> None:
        process, self._process = self._process, None
        if process:
            kill_group(process)
            await process.communicate()


def keeps_numbers(original: str, translation: str) -> bool:
    """In any order, and with either language's marks for decimals and thousands."""

    def numbers(text: str) -> list[list[str]]:
        return sorted(re.split("[.,]", number) for number in re.findall(r"\d+(?:[.,]\d+)*", text))

    return numbers(original) == numbers(translation)


class Translator:
    def __init__(self, settings: Settings) -> None:
        self.target = language(settings.translate)
        self._pipelines: dict[str, _Apertium] = {}
        address = settings.translation_server
        self._server = LibreTranslate(address, settings.translation_key) if address else None

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        for pipeline in self._pipelines.values():
            await pipeline.close()

    async def translated(self, text: str, source: Language) -> str:
        if source.code not in self._pipelines and (mode := _apertium_mode(source, self.target)):
            self._pipelines[source.code] = _Apertium(mode)
        if source.code in self._pipelines:
            result = await self._pipelines[source.code].translated(text)
        elif self._server:
            result = await self._server.translated(text, source.code, self.target.code)
        else:
            pair = "-".join(sorted((source.tesseract, self.target.tesseract)))
            raise MissingError(
                f"Nothing here translates {source.name} into {self.target.name}. " + how_to_install("apertium", pair)
            )
        return " ".join(result.split()) or text
