import json
from pathlib import Path

import pytest

from livereader.document import Kind, Word, plain_line, table_line
from tools.accuracy.labelled import scores_for, set_aside
from tools.accuracy.scoring import scores
from tools.generator.truth import MadePage, TrueBlock, TrueWord

PRINTED = [
    (TrueBlock("margin-row", None, None, 0), "Page 1 of 2"),
    (TrueBlock("paragraph", None, None, 0), "Anna Holt\n4 River Road"),
    (TrueBlock("paragraph", None, None, 0), "We have mended the garden gate."),
    (TrueBlock("paragraph", None, None, 0), "Please pay within a month."),
    *((TrueBlock("column-heading", 0, 0, i), text) for i, text in enumerate(["Item", "Paid out", "Paid in"])),
    (TrueBlock("cell", 1, 0, 0), "Brass hinge"),
    (TrueBlock("cell", 1, 0, 1), "4.50"),
    (TrueBlock("cell", 2, 0, 0), "Refund"),
    (TrueBlock("cell", 2, 0, 2), "1.25"),
    (TrueBlock("cell", 3, 1, 0), "Total due:"),
    (TrueBlock("cell", 3, 1, 1), "3.25"),
    (TrueBlock("cell", 4, 1, 0), "Date:"),
    (TrueBlock("cell", 4, 1, 1), "2 May"),
]
WORDS = tuple(
    TrueWord(text, 0, 1, 40 * block + 20 * number, 16, False, block, bool(number and not place))
    for block, (_, printed) in enumerate(PRINTED)
    for number, line in enumerate(printed.split("\n"))
    for place, text in enumerate(line.split())
)
PAGE = MadePage("bill", 0, 100, 700, WORDS, tuple(block for block, _ in PRINTED), {})
READING = """Anna Holt 4 River Road
We have mended the garden gate.
Please pay within a month.
Item|Paid out|Paid in
Brass hinge|4.50|
Refund||1.25
Total due: 3.25
Date: 2 May"""


def lines_of(reading):
    headings = ("Item", "Paid out", "Paid in")
    return [plain_line("Page 1 of 2", -1, Kind.PAGE_NUMBER)] + [
        table_line([[Word(word) for word in cell.split()] for cell in text.split("|")], block, headings)
        if "|" in text
        else plain_line(text, block)
        for block, text in enumerate(reading.splitlines())
    ]


def fallen(found):
    assert all(whole for _, whole in found.values())
    return {name for name, (right, whole) in found.items() if right < whole}


@pytest.mark.parametrize(
    ("right", "wrong", "measures"),
    [
        ("", "", set()),
        ("Holt 4", "Holt\n4", set()),
        ("due: 3.25", "due:3.25", set()),
        ("garden", "qarden", {"characters"}),
        ("4.50", "9.80", {"characters"}),
        ("Please pay within a month.\n", "", {"characters"}),
        ("Anna", "Page 1 of 2\nAnna", {"characters"}),
        ("Total due: 3.25\nDate: 2 May", "Date: 2 May\nTotal due: 3.25", {"order"}),
        ("gate.\nPlease", "gate. Please", {"blocks"}),
        ("mended the", "mended\nthe", {"blocks"}),
        ("Refund||1.25", "Refund|1.25|", {"cells"}),
        ("hinge|4.50|", "hinge||\n|4.50|", {"cells"}),
        ("due: 3.25", "due:\n3.25", {"pairs"}),
        ("3.25\nDate: 2 May", "2 May\nDate: 3.25", {"pairs", "order"}),
    ],
)
def test_each_measure_falls_with_its_own_fault(right, wrong, measures):
    assert fallen(scores(lines_of(READING.replace(right, wrong)), PAGE)) == measures


def test_an_empty_reading_has_no_characters_right():
    right, whole = scores([], PAGE)["characters"]
    assert right == 0 < whole


@pytest.mark.parametrize(
    ("right", "wrong", "measures"),
    [
        ("", "", set()),
        ("garden gate", "gate garden", {"characters", "facts"}),
        ("Date: 2", "Date:\n2", {"pairs"}),
        ("hinge|4.50|", "hinge||\n|4.50|", {"items"}),
        ("due: 3.25", "due:\n3.25", {"totals"}),
        ("3.25", "13.25", {"characters", "words", "totals", "fields"}),
    ],
)
def test_each_label_of_a_picture_finds_its_own_fault(tmp_path, right, wrong, measures):
    labels = {"pairs": [["Date:", "2 May"], ["Paid in", "1.25"]], "items": [["Brass hinge", "4.50"]], "total": "$3.25"}
    (tmp_path / "bill.json").write_text(json.dumps(labels))
    (tmp_path / "bill-folded.txt").write_text("Page 1 of 2\n" + READING.replace("|", " "))
    (tmp_path / "bill-folded.facts").write_text("garden gate\n4 River Road\n")
    assert fallen(scores_for(tmp_path / "bill-folded.jpg", lines_of(READING.replace(right, wrong)))) == measures


@pytest.mark.parametrize(("reading", "measures"), [("Use by: 04 NOV", set()), ("Use by 16% 04 NOV", {"expiries"})])
def test_a_use_by_date_must_follow_its_label(tmp_path, reading, measures):
    (tmp_path / "pie.json").write_text(json.dumps({"fields": {"date": "--11-04", "printed": "04 NOV"}}))
    assert fallen(scores_for(tmp_path / "pie.jpg", lines_of(reading))) == measures


def test_the_first_of_every_four_is_set_aside():
    assert set_aside(map(Path, "fedcba")) == [Path("a"), Path("e")]
