"""The whole graph over a book of slow pictures, in virtual time."""

import asyncio
from random import Random

import pytest

from livereader import graph
from livereader.document import Entry
from livereader.errors import InputError
from livereader.files.sheets import FilePage
from livereader.filing import page_walk
from livereader.messages import Command
from livereader.reading.conductor import InitialState
from livereader.vision.image.picture import Picture
from tests.fakes import Bench, in_virtual_time

PAGES, LINES = 40, 10
SENTENCES = [f"Page {page} has line {line} here." for page in range(1, PAGES + 1) for line in range(LINES)]


@pytest.fixture
def listen(monkeypatch):
    """Runs a listener's coroutine, which is given a way to speak, beside the reader. Returns the bench."""

    def file_pages(*_):
        for page in range(1, PAGES + 1):
            text = "\n".join(SENTENCES[LINES * (page - 1) : LINES * page])
            entries = [Entry(f"Chapter {page // 10 + 1}", is_listed=True)] * (page % 10 == 1)
            yield FilePage(page, "book", lambda text=text: Picture(text.encode()), entries)
            yield from [InputError("A file is lost.")] * (page == 20)

    def run(listener):
        bench, tells = Bench([]), []
        bench.aloud.initial = InitialState(can_jump=True)
        monkeypatch.setattr(page_walk, "file_pages", file_pages)
        monkeypatch.setattr(graph, "_commands", lambda *arguments: tells.append(arguments[-1]))

        async def both():
            reading = asyncio.create_task(graph.read_aloud(bench.resources, bench.aloud))
            await asyncio.sleep(0.6)
            await listener(bench, lambda name, argument="": tells[0](Command(name, "key", argument)))
            await reading

        in_virtual_time(both())
        return bench

    return run


def pages_done(bench):
    return [event["page"] for event in bench.events if event["event"] == "page"]


@pytest.mark.parametrize(
    ("name", "argument", "page"), [("to-chapter", "4", 31), ("to-page", "25", 25), ("next-page", "", 2)]
)
def test_a_jump_costs_one_page_and_the_old_one_is_not_read_on(listen, name, argument, page):
    async def listener(bench, say):
        before = len(bench.texts("speak"))
        say(name, argument)
        while len(bench.texts("speak")) == before:
            await asyncio.sleep(0.05)
        assert bench.texts("speak")[before] == f"Page {page} has line 0 here." and set(pages_done(bench)) <= {page}

    bench = listen(listener)
    assert bench.texts("speak")[-LINES * (PAGES - page + 1) :] == SENTENCES[LINES * (page - 1) :]
    assert len(set(pages_done(bench))) == len(pages_done(bench)) and bench.messages == ["A file is lost."]


def test_a_long_search_says_so_and_can_be_stopped(listen):
    async def listener(bench, say):
        say("find", "page 39 has")
        await asyncio.sleep(8)
        assert bench.texts("say")[0].startswith("More pages must be read first.")
        say("pause")
        await asyncio.sleep(100)
        say("resume")

    assert list(dict.fromkeys(listen(listener).texts("speak"))) == SENTENCES


@pytest.mark.parametrize("seed", range(12))
def test_however_one_jumps_about_reading_runs_on_without_a_gap_and_ends(listen, seed):
    chance, starts = Random(seed), []
    names = [
        "to-page",
        "next-page",
        "previous-page",
        "back",
        "forward",
        "previous-chapter",
        "top",
        "where",
        "next-word",
    ]

    async def listener(bench, say):
        for _ in range(25):
            starts.append(len(bench.texts("speak")))
            say(chance.choice(names), str(chance.randint(1, 30)))
            await asyncio.sleep(chance.choice((0.05, 0.3, 1, 5)))
        starts.append(len(bench.texts("speak")))
        say("to-page", "1")

    heard = [SENTENCES.index(text) for text in listen(listener).texts("speak")]
    assert heard[starts[-1] :] == list(range(len(SENTENCES)))
    for index in set(range(1, len(heard))) - set(starts):
        assert heard[index] - heard[index - 1] in (0, 1) or heard[index] == heard[index - 1] // LINES * LINES
