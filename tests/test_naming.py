"""When a labelled thing's name is heard. Each call on the vision thread takes a tenth of a second."""

from dataclasses import replace

import pytest

from livereader.document import Box, Kind, plain_line
from livereader.graph import read_aloud
from livereader.library.shelf import Shelf
from livereader.questions.appearance import appearance_of
from livereader.questions.pieces import pieces_of
from tests.fakes import Bench, FakeOcrEngine, in_virtual_time

FRONT, CODE = "Zorvex tablets\nKeep dry.", "Barcode: 9506000134352"


def lines_on(text):
    lines = (
        plain_line(row, block, Kind.CODE if row == CODE else Kind.PARAGRAPH)
        for block, row in enumerate(text.splitlines(), 1)
    )
    return [replace(line, box=Box(0.1, 0.1 * line.block, 0.9, 0.1 * line.block + 0.05)) for line in lines]


class Packets(FakeOcrEngine):
    def __init__(self, further_looks):
        self._further_looks = further_looks

    def batches(self, picture):
        first, *rest = lines_on(picture.content.decode())
        yield from [[first], *[[]] * self._further_looks, rest]

    def barcodes(self, picture):
        return [line for line in lines_on(picture.content.decode()) if line.kind is Kind.CODE]


def heard(pages, further_looks):
    bench = Bench(pages)
    bench.resources.ocr, bench.aloud.shelf = Packets(further_looks), Shelf(is_read_only=False)
    bench.aloud.shelf.library.labels.add("heart pills", appearance_of(pieces_of(lines_on(f"{FRONT}\n{CODE}"))))
    in_virtual_time(read_aloud(bench.resources, bench.aloud))
    bench.aloud.shelf.close()
    return [event["text"] for event in bench.events if event["event"] in ("say", "speak")]


@pytest.mark.parametrize(
    ("page", "further_looks"), [(FRONT, 10), (f"{FRONT}\n{CODE}", 0), (f"Made in Kent.\n{CODE}", 50)]
)
def test_the_name_is_said_first_and_once_and_a_barcode_gives_it_however_slow_the_print_is(page, further_looks):
    said = heard([page], further_looks)
    assert said[0] == "heart pills." and said.count("heart pills.") == 1
    assert said[1].startswith(page.split()[0])


def test_print_does_not_wait_long_for_its_name_which_is_then_said_late():
    said = heard(["Zorvex tablets.\nKeep dry."], further_looks=50)
    assert said[0] == "Zorvex tablets." and "heart pills." in said


def test_a_later_thing_is_named_when_reading_reaches_it():
    said = heard(["Plum jam.\nServe it cold.", f"Made in Kent.\n{CODE}"], further_looks=0)
    named = said.index("heart pills.")
    assert said[:2] == ["Plum jam.", "Serve it cold."] and said[named + 1] == "Made in Kent."
