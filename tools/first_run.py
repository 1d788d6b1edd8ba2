"""What `make run` does once all is installed."""

import os
import shlex
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from livereader.catalogue import SECOND_LISTENER, SENTENCE_MODEL, model_named
from livereader.devices.microphones import RoomMicrophone
from livereader.devices.speakers import SoundCard
from livereader.errors import MissingError
from livereader.language.profile import language
from tools.sample import save_sample

COMMAND = str(Path(sys.executable).with_name("livereader"))


def _opens(device: Callable[[], SoundCard | RoomMicrophone]) -> bool:
    try:
        device().close()
    except MissingError:
        return False
    return True


def main() -> int:
    missing = [
        name for name in (language("en").listener, SECOND_LISTENER, SENTENCE_MODEL) if not model_named(name).installed
    ]
    if missing and _opens(lambda: RoomMicrophone("default", None)):
        subprocess.run([COMMAND, "models", "get", *missing], check=False)  # PocketSphinx stands in if it fails
    arguments = shlex.split(os.environ.get("ARGS", ""))
    if not arguments:
        arguments = ["read", str(save_sample(Path("build/sample.jpg")))]
        print("Reading a sample page. The first start takes longer than later ones.", flush=True)
        if not _opens(lambda: SoundCard("default")):
            speech = Path("build/sample.wav").absolute()
            status = subprocess.run([COMMAND, *arguments, "-o", speech], check=False).returncode
            if not status:
                print(f"No speaker was found, so the speech has been saved as {speech}")
            return status
    os.execv(COMMAND, [COMMAND, *arguments])


if __name__ == "__main__":
    sys.exit(main())
