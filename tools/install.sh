#!/bin/sh
# Install what is missing for a user, a developer, the ARM or Windows check or an appliance. Else it needs no network.
set -eu
role=$1

packages="ca-certificates libportaudio2 libpulse0 libatomic1 espeak-ng liblouis20 liblouis-data"
extras=""
case $role in
developer)
    packages="$packages pulseaudio pulseaudio-utils libasound2-plugins pipewire pipewire-pulse wireplumber
        fonts-dejavu-core fonts-noto-core fonts-liberation libfribidi0
        tesseract-ocr tesseract-ocr-ell tesseract-ocr-grc tesseract-ocr-rus tesseract-ocr-hin apertium apertium-eng-spa
        chromium epubcheck default-jre-headless ffmpeg systemd iproute2"
    extras="[dev]"
    ;;
arm)
    packages="qemu-user-static"
    ;;
windows)
    packages="wine wine64 gcc-mingw-w64-x86-64-win32"
    extras="[windows]"
    ;;
appliance)
    packages="$packages pipewire-audio pipewire-alsa"
    if grep -qs "Raspberry Pi" /proc/device-tree/model; then packages="$packages python3-picamera2 python3-lgpio"; fi
    extras="[gpio]"
    ;;
esac

# The Pi's camera library comes from apt, and only the system's own Python can load it.
python=python3
if [ "$role" = appliance ]; then python=/usr/bin/python3; fi
has_pip=yes
if ! "$python" -c "import ensurepip" 2>/dev/null; then has_pip=no packages="$packages python3 python3-venv"; fi

debian_packages() {
    command -v apt-get >/dev/null || return 0
    missing=""
    for package in $packages; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q "ok installed" || missing="$missing $package"
    done
    if [ -z "$missing" ]; then return; fi
    echo "Installing Debian packages:$missing"
    as_root=""
    if [ "$(id -u)" != 0 ]; then as_root=sudo; fi
    if ! { $as_root apt-get update -qq &&
        $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing >/dev/null; }; then
        echo "They could not be installed. As root, run: apt-get install$missing" >&2
        exit 3
    fi
}

python_packages() {
    if ! "$python" -c "import sys; sys.exit(sys.version_info < (3, 11))"; then
        echo "livereader needs Python 3.11 or newer. Install it as python3." >&2
        exit 3
    fi
    stamp=.venv/installed-$role
    if [ -f "$stamp" ] && [ ! pyproject.toml -nt "$stamp" ]; then return; fi
    echo "Installing livereader into .venv. This takes a few minutes."
    if [ "$role" = appliance ]; then
        "$python" -m venv --clear --system-site-packages .venv
        # The copy from apt is built for the system's numpy, and fails beside the newer one that OpenCV needs.
        .venv/bin/pip install -q --disable-pip-version-check --ignore-installed --only-binary :all: simplejpeg
    elif [ ! -x .venv/bin/pip ]; then
        "$python" -m venv .venv
    fi
    .venv/bin/pip install -q --disable-pip-version-check --use-pep517 -e ".$extras"
    .venv/bin/python -m compileall -q livereader
    touch "$stamp" .venv/installed-user
}

if [ "$role" = developer ] && [ $has_pip = yes ]; then # each takes a minute, and neither needs the other
    python_packages &
    trap wait EXIT
    debian_packages
    wait $!
else
    debian_packages
    if [ "$role" = arm ]; then exit; fi
    python_packages
fi

.venv/bin/livereader models get en_US-ljspeech-medium >/dev/null ||
    if [ "$role" = user ]; then echo "Going on with the plain voice." >&2; else exit 3; fi
if [ "$role" = developer ]; then .venv/bin/livereader models get whisper-tiny minilm >/dev/null; fi
