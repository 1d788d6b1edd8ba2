"""Progress on standard error: a bar on a terminal, and otherwise a plain line at each quarter."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from livereader.document import printable
from livereader.events import print_message


@contextmanager
def progress(label: str, total: int) -> Iterator[Callable[[int], object]]:
    """Yields a function to call with each amount that has been done."""
    if sys.stderr.isatty():
        from tqdm import tqdm

        layout = "{desc}: {percentage:.0f}% {bar:20}"
        with tqdm(desc=printable(label), total=total, bar_format=layout, mininterval=1, leave=False) as bar:
            yield bar.update
        return
    done = 0

    def advance(amount: int) -> None:
        nonlocal done
        before, done = 4 * done // total, done + amount
        if before < 4 * done // total < 4:
            print_message(f"{label}: {100 * done // total}%")

    yield advance
