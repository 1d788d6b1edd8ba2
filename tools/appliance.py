"""What `make appliance` does once all is installed: models, and a service that starts at boot without a login."""

import getpass
import os
import subprocess
import sys
from pathlib import Path

from livereader.places import settings_file
from livereader.settings import load_settings
from tools.first_run import COMMAND
from tools.sample import save_sample

# WirePlumber gives Bluetooth only to someone who is logged in. Its settings changed form at version 0.5.
_HEADLESS_BLUETOOTH = {
    "wireplumber/bluetooth.lua.d/80-livereader.lua": 'bluez_monitor.properties["with-logind"] = false\n',
    "wireplumber/wireplumber.conf.d/80-livereader.conf": (
        "wireplumber.profiles = { main = { monitor.bluez.seat-monitoring = disabled } }\n"
    ),
}


def _headset_settings(wants_microphone: bool) -> dict[str, str]:
    """In WirePlumber 0.5 a headset's microphone outranks a USB one, and its use costs the headset's good sound."""
    setting = f"bluetooth.autoswitch-to-headset-profile = {str(wants_microphone).lower()}"
    return {"wireplumber/wireplumber.conf.d/81-livereader.conf": f"wireplumber.settings = {{ {setting} }}\n"}


def unit(command: str) -> str:
    escaped = command.replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%")
    return Path(__file__).with_name("livereader.service").read_text().replace("@COMMAND@", f'"{escaped}"')


def main() -> int:
    home = settings_file().parent.parent
    for name, content in {
        "systemd/user/livereader.service": unit(COMMAND),
        **(_HEADLESS_BLUETOOTH | _headset_settings(load_settings().headset_mic)),
    }.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(content)
    steps = [
        [COMMAND, "models", "get"],
        [COMMAND, "read", str(save_sample(Path("build/sample.jpg"))), "-o", "build/sample.wav"],  # fills the caches
        [*["sudo"] * bool(os.getuid()), "loginctl", "enable-linger", getpass.getuser()],
        ["systemctl", "--user", "daemon-reload"],
        ["systemctl", "--user", "enable", "livereader"],
        ["systemctl", "--user", "restart", "livereader"],
    ]
    for step in steps:
        if subprocess.run(step, check=False).returncode:
            print(f"This step failed: {' '.join(step)}. Mend the cause, and run it all again.", file=sys.stderr)
            return 3
    print("The reader is running, and starts at every boot. To stop it: systemctl --user stop livereader")
    return 0


if __name__ == "__main__":
    sys.exit(main())
