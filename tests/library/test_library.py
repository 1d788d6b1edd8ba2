import sqlite3
import threading

import pytest

from livereader.document import Box, Kind, Line, Word, plain_line
from livereader.library import schema
from livereader.library.books import Library
from livereader.library.database import StorageError
from livereader.messages import Place
from livereader.places import data_folder
from tests.helpers import QUIET, card, jpeg, run
from tools.driving import Reader

LINE = Line(
    (Word("Tea", Box(0.1, 0.2, 0.3, 0.4), 0.9), Word("2.50", apart=True)), 3, Kind.TABLE_ROW, Box(0, 0, 1, 1), "en"
)
# A library as format 1 stores it. Each later format must open it whole.
FORMAT_1 = """
CREATE TABLE books (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    named INTEGER NOT NULL, used REAL NOT NULL, page INTEGER, word INTEGER,
    bookmark_page INTEGER, bookmark_word INTEGER);
CREATE TABLE pages (book INTEGER NOT NULL REFERENCES books ON DELETE CASCADE, number INTEGER NOT NULL, source TEXT,
    lines TEXT, PRIMARY KEY (book, number));
CREATE TABLE pictures (book INTEGER NOT NULL REFERENCES books ON DELETE CASCADE, number INTEGER NOT NULL,
    jpeg BLOB NOT NULL, PRIMARY KEY (book, number));
INSERT INTO books VALUES (1, 'Menu', 1, 5.0, 1, 1, 1, 0);
INSERT INTO pages VALUES (1, 1, NULL,
    '[[3,"table-row",[0,0,1,1],"en",[["Tea",[0.1,0.2,0.3,0.4],0.9,false],["2.50",[0,0,0,0],1.0,true]]]]');
INSERT INTO pictures VALUES (1, 1, x'ffd8');
PRAGMA user_version = 1;
"""


@pytest.fixture
def format_1():
    data_folder().mkdir()
    sqlite3.connect(data_folder() / "library.sqlite").executescript(FORMAT_1)


@pytest.mark.parametrize("later_steps", [[], ["ALTER TABLE books ADD COLUMN author TEXT"]])
def test_format_1_opens_whole_also_through_a_migration(format_1, monkeypatch, later_steps):
    monkeypatch.setattr(schema, "MIGRATIONS", schema.MIGRATIONS + later_steps)
    library = Library()
    book = library.need("menu")
    assert (book.pages, book.place, book.bookmarks.get("")) == (1, Place(1, 1), Place(1, 0))
    assert (library.lines(1, 1), library.picture(1, 1)) == ((LINE,), b"\xff\xd8")
    assert library._database.rows("PRAGMA user_version") == [(len(schema.MIGRATIONS),)]


def test_a_migration_that_fails_changes_nothing(format_1, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(StorageError):
        patch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, "DELETE FROM pages; NONSENSE"])
        Library()
    assert Library().lines(1, 1) == (LINE,)


def test_a_newer_or_damaged_library_is_refused_and_left_alone(format_1):
    path = data_folder() / "library.sqlite"
    sqlite3.connect(path).execute("PRAGMA user_version = 99")
    with pytest.raises(StorageError, match="newer"):
        Library()
    path.write_bytes(b"rubbish" * 999)
    with pytest.raises(StorageError, match="damaged"):
        Library()
    assert path.read_bytes() == b"rubbish" * 999


def test_a_read_only_library_is_still_read(format_1):
    library = Library()
    library._database.rows("PRAGMA query_only = ON")
    with pytest.raises(StorageError, match="permissions"):
        library.set_mark(1, "place", Place(1, 0))
    assert library.lines(1, 1) == (LINE,)


def test_two_readers_at_once_lose_no_page():
    def add(reader):
        library = Library()
        for number in range(25):
            library.add_page(None, "Shared", [plain_line(f"{reader} {number}", 1)], None)

    threads = [threading.Thread(target=add, args=(reader,)) for reader in "ab"]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    library = Library()
    assert len({library.lines(library.need("Shared").id, n)[0].text for n in range(1, 51)}) == 50


def test_a_deleted_book_leaves_no_trace_in_the_file():
    Library().add_page(None, "Bank'; DROP TABLE books;--", [plain_line("sortcode", 1)], None)
    assert run("books", "delete", "bank'; drop table books;--").returncode == 0
    assert Library().books() == [] and b"sortcode" not in (data_folder() / "library.sqlite").read_bytes()


def test_a_page_that_was_only_captured_is_recognised_at_the_next_start():
    Library().add_page(None, "Later", jpeg(card("The ferry is late.")), None)
    with Reader("resume", "Later", "--rate", 600, *QUIET) as reader:
        assert reader.wait("speak")["text"] == "The ferry is late." and reader.process.wait() == 0
    assert Library().lines(1, 1)[0].text == "The ferry is late."
