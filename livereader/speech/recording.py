"""Speech written to a sound file, or streamed as MP3."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from livereader.errors import InputError
from livereader.places import writing
from livereader.speech.sound import RATE, Samples, as_pcm

SOUND_FORMATS = (".wav", ".mp3", ".flac", ".ogg")


class Mp3:
    """A constant bit rate, so that a player knows the length and can seek without a header."""

    def __init__(self) -> None:
        import lameenc

        self._encoder = lameenc.Encoder()
        self._encoder.set_bit_rate(64)
        self._encoder.set_in_sample_rate(RATE)
        self._encoder.set_channels(1)
        self._encoder.set_quality(5)
        self._encoder.silence()
        self._encoder.encode(b"")  # it refuses to flush what it never began

    def encode(self, samples: Samples) -> bytes:
        return bytes(self._encoder.encode(as_pcm(samples)))

    def flush(self) -> bytes:
        return bytes(self._encoder.flush())


@contextmanager
def encoding(partial: Path) -> Iterator[Callable[[Samples], object]]:
    """Write in the format of the file's extension. Raises OSError."""
    if partial.suffix.lower() == ".mp3":
        encoder = Mp3()
        with partial.open("wb") as file:
            yield lambda samples: file.write(encoder.encode(samples))
            file.write(encoder.flush())
        return
    import soundfile

    try:
        with soundfile.SoundFile(partial, "w", RATE, 1) as sound:
            yield lambda samples: sound.write(samples.clip(-1, 1))
    except soundfile.LibsndfileError as error:
        raise OSError("the disk is full or refuses it") from error


@contextmanager
def sound_file(path: Path) -> Iterator[Callable[[Samples], object]]:
    if path.suffix.lower() not in SOUND_FORMATS:
        raise InputError(f"Speech cannot be saved as {path.name}. End the name in {', '.join(SOUND_FORMATS)}.")
    with writing(path) as partial, encoding(partial) as write:
        yield write
