"""Libraries on really full or read-only disks, and kills. `python -m` runs a scene in a process of its own."""

import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from random import Random

from livereader.document import plain_line
from livereader.library import database, schema
from livereader.library.books import Library
from livereader.library.packing import packed
from livereader.messages import Place
from livereader.places import data_folder

PAGES = 6


def picture(book, number):
    return (f"picture of {book} ".encode() + Random(number).randbytes(50)) * 2000


def lines(book, number):
    return (plain_line(f"text-of-{book} {number} " * 150, 1),)


def make_library(version):
    """The pages of "gone" and "kept" alternate in the file."""
    data_folder().mkdir(exist_ok=True)
    with closing(sqlite3.connect(data_folder() / "library.sqlite")) as connection, connection:
        steps = ";\n".join(schema.MIGRATIONS[:version])
        connection.executescript(f"PRAGMA auto_vacuum = FULL; {steps}\n; PRAGMA user_version = {version}")
        connection.executemany("INSERT INTO books VALUES (?, ?, 1, 1, 2, 3, 4, 5)", [(1, "gone"), (2, "kept")])
        for number in range(1, PAGES + 1):
            for book, name in ((1, "gone"), (2, "kept")):
                text = packed(lines(name, number))
                connection.execute("INSERT INTO pages (book, number, lines) VALUES (?, ?, ?)", (book, number, text))
                connection.execute("INSERT INTO pictures VALUES (?, ?, ?)", (book, number, picture(name, number)))


def assert_whole(library, name):
    book = library.need(name)
    assert (book.pages, book.place, book.bookmarks.get("")) == (PAGES, Place(2, 3), Place(4, 5))
    for n in range(1, PAGES + 1):
        assert (library.lines(book.id, n), library.picture(book.id, n)) == (lines(name, n), picture(name, n))
    assert library._database.rows("PRAGMA integrity_check") == [("ok",)]


def assert_deleted(library):
    assert [book.name for book in library.books()] == ["kept"]
    assert_whole(library, "kept")
    content = (data_folder() / "library.sqlite").read_bytes()
    assert b"gone" not in content and len(content) < 1.4 * PAGES * len(picture("kept", 1))


def killed_at(count, action):
    """Runs it in a child that gets SIGKILL before SQLite's statement of that number. Returns whether it did."""
    if not (child := os.fork()):
        connect, left = sqlite3.connect, iter(range(count, -1, -1))

        def traced(*arguments, **options):
            connection = connect(*arguments, **options)
            connection.execute("PRAGMA cache_size = 1")  # so that half a transaction has reached the file
            connection.set_trace_callback(lambda _: next(left) or os.kill(os.getpid(), signal.SIGKILL))
            return connection

        database.sqlite3.connect = traced
        try:
            action()
            os._exit(0)
        finally:
            os._exit(1)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL)
    return bool(status)


def _afresh(version):
    for path in data_folder().glob("*"):
        path.unlink()
    make_library(version)


def _fill_disk():
    with suppress(OSError), (data_folder() / "filling").open("ab", buffering=0) as file:
        while True:
            file.write(bytes(4096))
    assert os.statvfs(data_folder()).f_bavail == 0


def _mount(*options):
    data_folder().mkdir(exist_ok=True)
    subprocess.run(["mount", *options, data_folder()], check=True)


def upgrade_killed():
    for version in (1, 2):
        count = 0
        _afresh(version)
        while killed_at(count := count + 1, Library):
            with closing(Library()) as library:
                assert_whole(library, "gone"), assert_whole(library, "kept")
            _afresh(version)
        assert count > 10


def _delete_killed(is_full):
    count, was_killed = 0, True
    while was_killed:
        _afresh(len(schema.MIGRATIONS))
        Library().close()
        if is_full:
            _fill_disk()
        was_killed = killed_at(count := count + 1 + count // (8 if is_full else 2), lambda: Library().delete(1))
        with closing(Library()) as library:
            if library.find("gone"):
                assert_whole(library, "gone"), assert_whole(library, "kept")
            else:
                assert_deleted(library)
    assert count > 30


def delete_killed():
    _delete_killed(is_full=False)


def delete_killed_on_a_full_disk():
    _mount("-t", "tmpfs", "-o", "size=3m", "tmpfs")
    _delete_killed(is_full=True)


def full_disk():
    """No reserve has been set aside, and the upgrade finds no room."""
    _mount("-t", "tmpfs", "-o", "size=3m", "tmpfs")
    for version in range(1, len(schema.MIGRATIONS) + 1):
        _afresh(version)
        _fill_disk()
        with closing(Library()) as library:
            assert_whole(library, "gone")
            library.delete(1)
            assert_deleted(library)
        with closing(Library()) as library:
            assert library.add_page(None, "kept", picture("kept", 7)) == (2, 7)


def read_only_disk():
    _mount("-t", "tmpfs", "tmpfs")
    for version in range(1, len(schema.MIGRATIONS) + 1):
        _afresh(version)
        _mount("-o", "remount,bind,ro")
        with closing(Library()) as library:
            assert_whole(library, "gone"), assert_whole(library, "kept")
        _mount("-o", "remount,bind,rw")


if __name__ == "__main__":
    globals()[sys.argv[1]]()
