"""A folder that holds Python for Windows with the reader in it, and the way to start that under Wine."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

# Rust's standard library asks this one function of a library that Wine 8 lacks.
_PROCESS_PRNG = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return SystemFunction036(data, (ULONG) size); }
"""
# No Mono, Gecko or debugger is wanted. Wine's own C runtime lacks the complex functions that numpy calls.
_OVERRIDES = "mscoree=;mshtml=;ucrtbase=n,b;winedbg.exe=d"


def _make_python(folder: Path) -> None:
    if not shutil.which("micromamba"):
        sys.exit("Python for Windows comes from conda-forge. Install micromamba, and run this again.")
    create = ["micromamba", "create", "-qy", "-p", str(folder), "--platform=win-64", "-c", "conda-forge", "python=3.11"]
    subprocess.run(create, check=True)
    compiler = ["x86_64-w64-mingw32-gcc", "-shared", "-xc", "-", "-o", str(folder / "bcryptprimitives.dll")]
    subprocess.run([*compiler, "-ladvapi32"], input=_PROCESS_PRNG, text=True, check=True)


def windows_python(folder: Path) -> Path:
    """The reader is installed afresh each time, from a wheel as a user gets it. uv can choose for another system."""
    if not (folder / "bcryptprimitives.dll").is_file():
        shutil.rmtree(folder, ignore_errors=True)
        _make_python(folder)
    install = [sys.executable, "-m", "uv", "pip", "install", "-q", "--system-certs", "--reinstall-package=livereader"]
    target = [
        "--python-platform=x86_64-pc-windows-msvc",
        "--python-version=3.11",
        f"--target={folder}/Lib/site-packages",
    ]
    subprocess.run([*install, *target, "."], check=True)
    return folder / "python.exe"


def windows_path(path: Path) -> str:
    return "Z:" + str(path.absolute()).replace("/", "\\")


def wine_environment(prefix: Path) -> dict[str, str]:
    own = {"WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": _OVERRIDES}
    return {"PATH": os.environ["PATH"], "HOME": str(prefix.parent), "LANG": "C.UTF-8", **own}
