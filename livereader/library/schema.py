"""The library's tables, as the steps from each format to the next."""

import sqlite3
from contextlib import closing

# Step i takes a library from format i to format i + 1. A released step is never changed: add another.
# A step only adds tables, indexes and columns, so that `show_as_newest` can stand in for it.
MIGRATIONS = [
    """
    CREATE TABLE books (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL UNIQUE COLLATE NOCASE,
        named INTEGER NOT NULL,
        used REAL NOT NULL,
        page INTEGER, word INTEGER,
        bookmark_page INTEGER, bookmark_word INTEGER
    );
    CREATE TABLE pages (
        book INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
        number INTEGER NOT NULL,
        source TEXT,
        lines TEXT,
        PRIMARY KEY (book, number)
    );
    CREATE TABLE pictures (
        book INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
        number INTEGER NOT NULL,
        jpeg BLOB NOT NULL,
        PRIMARY KEY (book, number)
    )
    """,
    "-- A page's lines may now hold doubts, table cells and headings, which an older release cannot read",
    # From here on a page's `number` only names it, to its picture and to places, and never changes.
    # A file stands behind the pages without a file whose numbers are at most `follows`, and then by `position`.
    """
    CREATE TABLE files (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        book INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
        follows INTEGER NOT NULL,
        position INTEGER NOT NULL,
        path BLOB NOT NULL,
        size INTEGER NOT NULL,
        stamp TEXT NOT NULL,
        encoding TEXT NOT NULL,
        is_whole INTEGER NOT NULL DEFAULT 0
    );
    ALTER TABLE pages ADD COLUMN file INTEGER REFERENCES files;
    ALTER TABLE pages ADD COLUMN number_in_file INTEGER;
    CREATE UNIQUE INDEX pages_of_files ON pages (file, number_in_file);
    CREATE INDEX pages_in_order ON pages (book, file, number_in_file, number)
    """,
    # A page's lines may now be barcodes too.
    "CREATE TABLE labels (id INTEGER PRIMARY KEY, name TEXT NOT NULL, appearance TEXT NOT NULL)",
    # A page without a file stands by its number, unless it has been moved. The nameless bookmark stays in `books`.
    """
    CREATE TABLE bookmarks (
        book INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
        name TEXT NOT NULL,
        page INTEGER NOT NULL,
        word INTEGER NOT NULL,
        PRIMARY KEY (book, name)
    );
    CREATE TABLE moved_pages (
        book INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
        number INTEGER NOT NULL,
        standing REAL NOT NULL,
        PRIMARY KEY (book, number)
    )
    """,
]


def upgrade(connection: sqlite3.Connection, version: int) -> None:
    for statement in ";\n".join(MIGRATIONS[version:]).split(";"):
        connection.execute(statement)
    connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


def _defaults(connection: sqlite3.Connection, table: str) -> dict[str, str]:
    """Of each column, as SQL. Empty where there is no such table."""
    columns = connection.execute(f"PRAGMA main.table_info({table})")
    return {name: default or "NULL" for _, name, _, _, default, _ in columns}


def show_as_newest(connection: sqlite3.Connection) -> None:
    """For a disk that cannot take the upgrade: views in memory supply the tables and columns that it would add."""
    with closing(sqlite3.connect(":memory:")) as newest:
        upgrade(newest, 0)
        for (table,) in newest.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall():
            held, wanted = _defaults(connection, table), _defaults(newest, table)
            if held.keys() != wanted.keys():
                columns = ", ".join(name if name in held else f"{value} AS {name}" for name, value in wanted.items())
                rows = f"FROM main.{table}" if held else "WHERE 0"
                connection.execute(f"CREATE TEMP VIEW {table} AS SELECT {columns} {rows}")
