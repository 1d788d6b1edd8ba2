"""The command's entry: it runs one subcommand, and turns every way of ending into a message and a status."""

import argparse
import codecs
import gc
import io
import os
import sys
from contextlib import suppress
from importlib import import_module

from livereader import system
from livereader.cli.options import parser
from livereader.errors import MissingError, ReaderError, reason, unexpected
from livereader.events import Events, print_event

_INTERRUPTED = 130
_MODULES = {"live": "aloud", "read": "aloud", "resume": "aloud"}


def _run(options: argparse.Namespace, events: Events) -> int:
    try:
        # Only now are the numerical libraries imported, so `--help` answers at once.
        if "password_file" in options:
            import_module("livereader.cli.unlocking").unlock(options)
        import_module(f"livereader.cli.{_MODULES.get(options.command, options.command)}").run(options, events)
    except ReaderError as error:
        failure = error
    except BrokenPipeError:  # as under `head`
        return 0
    except OSError as error:
        failure = MissingError(f"The reader cannot go on: {reason(error)}. Check the disk, and run: livereader doctor")
    except Exception as fault:
        failure = MissingError(f"The reader has failed, with {unexpected(fault)}. Run: livereader doctor")
    else:
        return events.failure.status if events.failure else 0
    if failure is not events.failure:
        events.warn(str(failure))
        if options.command in _MODULES and (options.speaker or not options.output):
            with suppress(Exception):  # it has been printed, and the fault may be the speaker's own
                import_module("livereader.cli.announce").say([str(failure)], options)
    return failure.status


def _keep_every_character() -> None:
    """What the output's encoding lacks is printed as its code."""
    if sys.getfilesystemencoding() == "ascii" and "utf8" not in sys._xoptions:  # names of files and books need it too
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = system.output_encoding(codecs.lookup(stream.encoding).name)
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def main() -> None:
    _keep_every_character()
    system.prepare_environment()
    system.share_heaps()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its pool spins, and our matrices are small
    gc.set_threshold(50_000)  # start-up makes many objects that last, and each collection stops every thread
    sys.setswitchinterval(0.001)  # seconds for which the sound callback may be kept from the interpreter
    options = parser().parse_args()
    if "paths" in options:
        options.paths = [path for pattern in options.paths for path in system.expanded(pattern)]
    events = Events(print_event if getattr(options, "events", False) else None)
    try:
        status = _run(options, events)
    except KeyboardInterrupt:
        status = _INTERRUPTED
    events.emit("end")
    with suppress(OSError):
        sys.stdout.flush()
    os._exit(status)  # all is stored by now, and a model's call in another thread must not hold up the exit
