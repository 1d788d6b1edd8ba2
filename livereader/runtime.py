"""Threads and model sessions. Every thread count and priority is set here."""

import asyncio
import contextlib
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache, partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from livereader.errors import MissingError
from livereader.places import prepared
from livereader.system import trim_heap

if TYPE_CHECKING:
    from onnxruntime import InferenceSession

P = ParamSpec("P")
T = TypeVar("T")
Item = TypeVar("Item")

_loading = threading.Lock()
_MOST_THREADS = 4  # for one model: these are too small to gain from more
_POOL = 256 << 20  # bytes, of which only those used take memory; a pool grown piece by piece wastes a third
_STOCK = 20 << 20  # bytes: as much as the arrays that precede a page's first word
_HOPS = 10  # turns of the event loop in which a line that has just been read becomes a call to the voice
_PATIENCE = 30  # waits of 5 ms


def cores() -> int:
    """The cores this process may use, which in a container or under `taskset` is fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def threads() -> int:
    """For one piece of work that can be shared out."""
    return min(_MOST_THREADS, cores())


def in_parallel(function: Callable[[Item], T], items: Sequence[Item]) -> list[T]:
    """On threads of its own, which have the caller's priority."""
    with ThreadPoolExecutor(threads()) as pool:
        return list(pool.map(function, items))


def _lower_priority(niceness: int) -> None:
    if sys.platform == "linux":  # the only system on which a thread has a priority of its own
        with contextlib.suppress(OSError):
            thread = threading.get_native_id()
            os.setpriority(os.PRIO_PROCESS, thread, os.getpriority(os.PRIO_PROCESS, thread) + niceness)


class Worker:
    """One thread for heavy calls. Threads that a call starts, such as a session's pool, inherit its priority."""

    def __init__(self, name: str, niceness: int = 0, yields_to: "Worker | None" = None) -> None:
        self._thread = ThreadPoolExecutor(1, name, _lower_priority, (niceness,))
        self._senior, self._calls = yields_to, 0

    async def __call__(self, function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        self._calls += 1
        try:
            return await asyncio.wrap_future(self._thread.submit(function, *args, **kwargs))
        finally:
            self._calls -= 1

    @property
    def is_busy(self) -> bool:
        return self._calls > 0

    def submit(self, function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        """For a caller on another thread, which looks for the result later."""
        return self._thread.submit(function, *args, **kwargs)

    async def give_way(self) -> None:
        """Wait a little while the senior worker is busy. Two models that share the cores each run at a third."""
        for _ in range(_PATIENCE if self._senior else 0):
            for _ in range(_HOPS):
                await asyncio.sleep(0)
            if not (self._senior and self._senior.is_busy):
                return
            await asyncio.sleep(0.005)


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
    """Speech outranks the second listener and questions, then comes recognition, and last the preview."""

    def __init__(self) -> None:
        self.speech = Worker("speech")
        self.hearing = Worker("hearing")
        self.second_listener = Worker("second-listener", niceness=4)
        self.questions = Worker("questions", niceness=4)
        self.disk = Worker("disk")
        self.vision = Worker("vision", niceness=8, yields_to=self.speech)
        self.preview = Worker("preview", niceness=10)


def kernel(function: Callable[P, T]) -> Callable[P, T]:
    """Compile with numba at the first call. That costs half a second and 100 MB, so reading aloud has no kernels."""

    @cache
    def compiled() -> Callable[P, T]:
        import numba

        return numba.njit(nogil=True, cache=True)(function)

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        return compiled()(*args, **kwargs)

    return call


@cache
def _share_memory() -> None:
    """One pool of working memory for all the models, since they seldom run at once."""
    import onnxruntime as ort

    place = ort.OrtMemoryInfo("Cpu", ort.OrtAllocatorType.ORT_ARENA_ALLOCATOR, 0, ort.OrtMemType.DEFAULT)
    ort.create_and_register_allocator(place, ort.OrtArenaCfg({"initial_chunk_size_bytes": _POOL}))


def _loaded(content: Path | bytes, level: str, saved: str = "", is_serial: bool = False) -> "InferenceSession":
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.graph_optimization_level = getattr(onnxruntime.GraphOptimizationLevel, level)
    options.optimized_model_filepath = saved
    options.intra_op_num_threads = 1 if is_serial else threads()
    options.log_severity_level = 4
    options.enable_mem_pattern = False  # every input has another shape
    options.execution_order = onnxruntime.ExecutionOrder.PRIORITY_BASED  # it frees large layers sooner
    options.add_session_config_entry("session.use_env_allocators", "1")
    options.add_session_config_entry("session.force_spinning_stop", "1")  # an idle pool must cost no battery
    return onnxruntime.InferenceSession(content, options, ["CPUExecutionProvider"], enable_fallback=False)


def fused(graph: bytes) -> bytes:
    """The graph with its constants folded and its operations merged, or as it was where the disk is full."""
    with contextlib.suppress(Exception), tempfile.TemporaryDirectory() as folder:
        _loaded(graph, "ORT_ENABLE_EXTENDED", saved := f"{folder}/fused.onnx")
        return Path(saved).read_bytes()
    return graph


def session(
    model: Path, part: str, adapt: Callable[[Path], bytes], for_pictures: bool = False, is_serial: bool = False
) -> "InferenceSession":
    """Load `adapt(model)`. The adapted graph is fused once and kept on disk, named after `part`.

    A call to one that `is_serial` uses only the calling thread.
    """
    import onnxruntime

    with _loading:
        _share_memory()
    # The last level lays pictures out for this very processor, so it is not kept. It does nothing for a voice.
    load = partial(_loaded, level="ORT_ENABLE_ALL" if for_pictures else "ORT_DISABLE_ALL", is_serial=is_serial)
    try:
        return prepared(model, f"{part}.onnx", lambda source: fused(adapt(source)), load, onnxruntime.__version__)
    except Exception as error:  # neither onnx's nor onnxruntime's errors share a narrower base
        raise MissingError(f"The model {model} is damaged. Delete it and install it again.") from error


def small_session(model: Path) -> "InferenceSession":
    """Load a graph as it is, to run on the calling thread alone. It keeps no working memory between calls."""
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.intra_op_num_threads = 1
    options.log_severity_level = 4
    options.enable_mem_pattern = options.enable_cpu_mem_arena = False
    return onnxruntime.InferenceSession(model, options, ["CPUExecutionProvider"], enable_fallback=False)


def stock_heap() -> None:
    """Leave memory in this thread's heap for a picture's arrays, since each fresh page of it costs microseconds.

    glibc gives the first large block straight back to the system, and keeps the next of that size.
    """
    for _ in range(2):
        bytearray(_STOCK)


def release_memory() -> None:
    """Give freed memory back to the system. glibc otherwise keeps the most that each thread has ever used."""
    trim_heap()
