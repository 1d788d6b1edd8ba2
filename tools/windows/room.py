"""A private PulseAudio, which gives Wine a speaker that can be listened to and a microphone that can be spoken to."""

import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

_RATE = 16_000
_MODULES = [
    "module-native-protocol-unix",
    "module-null-sink sink_name=speaker norewinds=1",
    "module-null-sink sink_name=mouth norewinds=1",
    "module-remap-source source_name=microphone master=mouth.monitor",
]
_START = 10  # seconds


class Room:
    def __init__(self, address: str) -> None:
        self.address = address

    def say(self, recording: Path) -> None:
        subprocess.run(["paplay", "-s", self.address, "-d", "mouth", recording], check=True)

    def loudest(self, seconds: float) -> float:
        """What comes out of the speaker from now on, as a share of full scale."""
        how = ["--raw", "--format=float32le", "--channels=1", f"--rate={_RATE}", "--latency-msec=50"]
        command = ["parec", "-s", self.address, "-d", "speaker.monitor", *how]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as recorder:
            assert recorder.stdout
            sound = recorder.stdout.read(4 * int(seconds * _RATE))
            recorder.kill()
        return float(np.abs(np.frombuffer(sound, np.float32)).max(initial=0))


@contextmanager
def private_room() -> Iterator[Room]:
    with TemporaryDirectory() as folder:
        command = ["pulseaudio", "-n", "--exit-idle-time=-1", "--use-pid-file=no", *(f"-L{m}" for m in _MODULES)]
        own = {"HOME": folder, "XDG_RUNTIME_DIR": folder, "PATH": "/usr/bin"}
        with subprocess.Popen(command, env=own, stderr=subprocess.DEVNULL) as server:
            try:
                room, deadline = Room(f"unix:{folder}/pulse/native"), time.monotonic() + _START
                choose = ["pactl", "-s", room.address, "set-default-source", "microphone"]
                while subprocess.run(choose, capture_output=True, check=False).returncode:
                    if time.monotonic() > deadline:
                        raise TimeoutError("PulseAudio did not start.")
                    time.sleep(0.1)
                yield room
            finally:
                server.kill()
