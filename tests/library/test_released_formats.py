"""What a listener stored with a released format still means the same. The folders beside this are never made again.

A place is a page and a count of the composer's words, so a change to the composer can shift it unseen.
`places.tsv` has a page, the first and last count of a run, and the opening of the sentence that they led to.
"""

import asyncio
import csv
import json
import shutil
import sqlite3
import tomllib
from collections import deque
from contextlib import closing
from functools import cache
from pathlib import Path

import pytest

from livereader import messages as m
from livereader.document import Box, Line, Word
from livereader.language.profile import language
from livereader.library.books import Library
from livereader.library.current_book import CurrentBook
from livereader.places import data_folder
from livereader.reading.composer import Composer
from livereader.reading.conductor import Conductor, InitialState
from livereader.settings import load_settings
from livereader.stages.compose import compose
from livereader.stages.queue_items import PageEnd, PageLine
from tests.filing.books import pages_taken
from tests.helpers import QUIET, run
from tools.driving import Reader

REWORDED = {"A line here cannot be read.": "Some print in the middle cannot be read."}  # the reader's own remarks


def stored_by_the_release():
    return closing(sqlite3.connect(data_folder() / "library.sqlite"))


@pytest.fixture(autouse=True, params=["format_1", "format_2"])
def frozen(own_folders, request):
    frozen = Path(__file__).with_name(request.param)
    data_folder().mkdir()
    shutil.copy(frozen / "remembered.json", data_folder())
    with stored_by_the_release() as connection:
        connection.executescript((frozen / "library.sql").read_text("utf-8"))
    return frozen


def frozen_sentences(frozen):
    with (frozen / "places.tsv").open(encoding="utf-8") as file:
        runs = list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    # The reader's own remark on the unreadable line has been reworded since.
    runs = [[*run[:3], run[3].replace("A line here", "Some print in the middle")] for run in runs]
    runs = [(*place, REWORDED.get(text, text)) for *place, text in runs]
    return {(int(page), word): text for page, first, last, text in runs for word in range(int(first), int(last) + 1)}


def store_a_copy_for_each(places, bookmarks):
    """Before today's code opens the library, so that each goes through any migration."""
    with stored_by_the_release() as connection, connection:
        for book, (place, bookmark) in enumerate(zip(places, bookmarks, strict=True), 2):
            connection.execute("INSERT INTO books VALUES (?, ?, 1, 0, ?, ?, ?, ?)", (book, book, *place, *bookmark))
            connection.execute("INSERT INTO pages SELECT ?, number, source, lines FROM pages WHERE book = 1", [book])


@cache
def composed(pages):
    lines, news = asyncio.Queue(), asyncio.Queue()
    for number, page in enumerate(pages, 1):
        for item in [*(PageLine(number, line) for line in page), PageEnd(number, "", False, lines=page)]:
            lines.put_nowait(item)
    lines.put_nowait(None)
    asyncio.run(compose(lines, news, Composer(language("en"), language("en"), False)))
    return [news.get_nowait() for _ in range(news.qsize())]


def heard(conductor, effects, length):
    """The first `length` characters that are spoken."""
    effects, parts = deque(effects), []
    while effects and len(" ".join(parts)) < length:
        if isinstance(utterance := effects.popleft(), m.Utterance):
            parts += filter(None, utterance.parts)
            for part in range(len(utterance.parts) + 1):
                effects += conductor.handle(m.Heard(utterance.id, part), 0.0)
    return " ".join(parts)[:length]


def test_every_place_and_bookmark_leads_to_the_same_sentence(frozen):
    sentences, settings = frozen_sentences(frozen), load_settings(frozen / "settings.toml")
    places, bookmarks = list(sentences), list(reversed(sentences))
    store_a_copy_for_each(places, bookmarks)
    library, resumed, returned = Library(), {}, {}
    for book, place, bookmark in zip(sorted(library.books(), key=lambda b: b.id)[1:], places, bookmarks, strict=True):
        conductor = Conductor(
            settings, InitialState(stored_pages=book.pages, place=book.place, bookmarks=book.bookmarks)
        )
        effects = conductor.start(0.0)
        for news in composed(tuple(page.content for page in pages_taken(CurrentBook(library, book.name, book)))):
            if not isinstance(news, m.NoMorePages):  # or the reader would end after the last sentence
                effects += conductor.handle(news, 0.0)
        resumed[place] = heard(conductor, effects, len(sentences[place]))
        effects = conductor.handle(m.Command("to-bookmark", "key"), 0.0)
        returned[bookmark] = heard(conductor, effects, len(sentences[bookmark]))
    assert resumed == sentences
    assert returned == sentences


def test_every_word_picture_and_source_is_kept():
    with stored_by_the_release() as connection:
        pages = connection.execute(
            "SELECT number, lines, jpeg FROM pages JOIN pictures USING (book, number)"
        ).fetchall()
    library = Library()
    book = library.need("lock")
    assert book.pages == len(pages) > 2 and library.parts(book.id)[0].pages[1].fingerprint == "5e" * 32
    for number, rows, picture in pages:
        lines = tuple(
            Line(
                tuple(Word(text, Box(*at), *rest) for text, at, *rest in words),
                block,
                kind,
                Box(*box),
                code,
                *map(tuple, table),
            )
            for block, kind, box, code, words, *table in json.loads(rows)
        )
        assert (library.lines(book.id, number), library.picture(book.id, number)) == (lines, picture)


def test_the_exported_text_is_whole(tmp_path, frozen):
    assert run("books", "export", "Lock", "-o", tmp_path / "Lock.txt").returncode == 0
    assert (tmp_path / "Lock.txt").read_text() == (frozen / "text.txt").read_text()


def test_the_command_resumes_at_the_place_and_finds_the_bookmark(frozen):
    with Reader("resume", "Lock", "--config", frozen / "settings.toml", "--voice", "espeak", *QUIET) as reader:
        assert reader.wait("speak")["text"].startswith("Dr. Voss rang")
        reader.wait("speak", after=reader.tell("go to bookmark"), text="He came on Tuesday.")


def test_every_setting_and_what_was_remembered_keep_their_values(frozen):
    written = tomllib.loads((frozen / "settings.toml").read_text())
    settings, remembered = load_settings(frozen / "settings.toml"), load_settings()
    assert written.pop("keys").items() <= settings.keys.items()
    assert {name: getattr(settings, name) for name in written} == written
    assert (remembered.rate, remembered.volume, remembered.voice) == (450, 5, "espeak")
