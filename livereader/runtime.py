"""Threads and model sessions. Every thread count and priority is set here."""

import asyncio
import contextlib
import ctypes
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from livereader.errors import MissingError
from livereader.places import prepared

if TYPE_CHECKING:
    from onnxruntime import InferenceSession

P = ParamSpec("P")
T = TypeVar("T")


def cores() -> int:
    """The cores this process may use, which in a container or under `taskset` is fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _lower_priority(niceness: int) -> None:
    if sys.platform == "linux":  # the only system on which a thread has a priority of its own
        with contextlib.suppress(OSError):
            thread = threading.get_native_id()
            os.setpriority(os.PRIO_PROCESS, thread, os.getpriority(os.PRIO_PROCESS, thread) + niceness)


class Worker:
    """One thread for heavy calls. Threads that a call starts, such as a session's pool, inherit its priority."""

    def __init__(self, name: str, niceness: int = 0) -> None:
        self._thread = ThreadPoolExecutor(1, name, _lower_priority, (niceness,))

    async def __call__(self, function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        return await asyncio.wrap_future(self._thread.submit(function, *args, **kwargs))


async def detached(function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """For a call that may hang in a driver: its thread keeps neither other work nor the exit waiting."""
    future: Future[T] = Future()
    future.set_running_or_notify_cancel()

    def call() -> None:
        try:
            future.set_result(function(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=call, daemon=True).start()
    return await asyncio.wrap_future(future)


class Workers:
    """Speech outranks recognition, which outranks the preview."""

    def __init__(self) -> None:
        self.speech = Worker("speech")
        self.hearing = Worker("hearing")
        self.disk = Worker("disk")
        self.vision = Worker("vision", niceness=8)
        self.preview = Worker("preview", niceness=10)


def session(model: Path, part: str, adapt: Callable[[Path], bytes], threads: int = 4) -> "InferenceSession":
    """Load `adapt(model)` for at most `threads` cores. The adapted graph is kept on disk, named after `part`."""
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = min(threads, cores())
    options.log_severity_level = 4
    options.enable_mem_pattern = False  # every input has another shape
    options.add_session_config_entry("session.force_spinning_stop", "1")  # an idle pool must cost no battery
    load = partial(onnxruntime.InferenceSession, sess_options=options, providers=["CPUExecutionProvider"])
    try:
        return prepared(model, f"{part}.onnx", adapt, load)
    except Exception as error:  # neither onnx's nor onnxruntime's errors share a narrower base
        raise MissingError(f"The model {model} is damaged. Delete it and install it again.") from error


def release_memory() -> None:
    """Give freed memory back to the system. glibc otherwise keeps the most that each thread has ever used."""
    with contextlib.suppress(OSError, AttributeError):
        ctypes.CDLL(None).malloc_trim(0)
