import platform
import subprocess
import sys

import pytest

THREADS_AFTER_THE_COMMAND = """
import contextlib, ctypes, threading
from livereader.cli.main import main

with contextlib.suppress(SystemExit):
    main()
together = threading.Barrier(7)
for _ in range(6):
    threading.Thread(target=lambda: (bytearray(10_000), together.wait())).start()
together.wait()
ctypes.CDLL(None).malloc_stats()
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc gives threads heaps of their own")
def test_the_threads_of_the_command_share_two_heaps():
    result = subprocess.run([sys.executable, "-c", THREADS_AFTER_THE_COMMAND, "--help"], capture_output=True, text=True)
    assert result.stderr.count("Arena ") == 2
