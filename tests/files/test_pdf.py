import random
import textwrap

import numpy as np
import pypdfium2
import pytest
import segno

from livereader.document import SKIPPED, Kind, blocks_of
from livereader.files import pdf
from livereader.language.profile import language
from livereader.library.books import Library
from livereader.library.current_book import CurrentBook
from livereader.reading.composer import Composer
from livereader.settings import default_settings
from livereader.stages.keep import _add
from livereader.stages.queue_items import Capture
from livereader.text_and_json import page_record, text_of
from livereader.vision.engine import OcrEngine
from livereader.vision.image.typeset import stored_picture
from tests.files.pdfs import annotation, lines, text, write

STORY = (
    "The keeper climbed the stairs each night and lit the lamp, and then he sat by the window with his book until the "
    "morning came. Nobody thanked him for it, and he did not expect that they would. In spring the supply boat brought "
    "flour and oil, and he wrote it all down in the book beside the door. When the wind was in the west he could hear "
    "the bells of the town, and he thought of his sister, who kept a shop there and had never once seen the tower. "
    "In the worst winter that anyone could recall he counted"
)
DOSE = ["Take 15 ml of the mixture in the morning and at night.", "Shake the bottle well before you pour from it."]


def lines_of(picture, ocr, reader=None):
    reader = reader or ocr.reader()
    return [line for batch in ocr.batches(picture) for part in batch for line in reader.read(part)] + reader.turn_page()


@pytest.fixture
def read(tmp_path, ocr):
    def pages(*contents, **options):
        reader = ocr.reader()
        found = [
            lines_of(page(), ocr, reader) for page in pdf.pdf_pages(write(tmp_path / "a.pdf", *contents, **options))
        ]
        return found if len(found) > 1 else found[0]

    return pages


def blocks(page, kind=None):
    records = page_record(page)["blocks"]
    return [record.get("cells", record["text"]) for record in records if kind in (None, record["kind"])]


def words(page):
    return " ".join(text_of([line for line in page if line.kind not in SKIPPED]).split())


def scanned(tmp_path, content):
    page = pypdfium2.PdfDocument(write(tmp_path / "scan.pdf", content))[0]
    return np.array(page.render(scale=2, grayscale=True).to_pil().convert("L"))


@pytest.mark.parametrize("is_shuffled", [False, True])
def test_columns_are_read_in_turn_however_they_are_stored(read, is_shuffled):
    wrapped = textwrap.wrap(STORY, 36)
    page = [text(60, 130, "The Keeper", 18, "B"), *lines(60, 170, wrapped[:8]), *lines(270, 170, wrapped[8:])]
    if is_shuffled:
        random.Random(1).shuffle(page)
    found = read(page)
    assert words(found) == f"The Keeper {STORY}" and blocks(found, Kind.HEADING) == ["The Keeper"]


def test_an_ordinary_page_loads_no_model(tmp_path):
    ocr = OcrEngine(default_settings())
    (page,) = (draw() for draw in pdf.pdf_pages(write(tmp_path / "a.pdf", lines(60, 170, textwrap.wrap(STORY, 70)))))
    assert words(lines_of(page, ocr)) == STORY and not {"recogniser", "detector", "_network"} & set(vars(ocr))


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_table_stored_by_columns_keeps_its_rows_at_any_rotation(read, rotation):
    table = [["Date", "Details", "Paid out", "Paid in"], ["2 May", "Market", "20.00", ""], ["3 May", "Pay", "", "9.50"]]
    page = [cell for i, column in enumerate(zip(*table, strict=True)) for cell in lines(60 + 90 * i, 200, column, 18)]
    found = read(page, keys=f"/Rotate {rotation}/CropBox[20 30 580 800]")
    assert blocks(found) == table and found[-1].headings == tuple(table[0])


def test_wrapped_cells_stay_in_their_rows(read):
    table = [
        [["Medicine"], ["How to take it"], ["Warnings"]],
        [
            ["Aspirin"],
            ["Take one tablet with water", "after breakfast every day"],
            ["Do not take it with other", "pills"],
        ],
        [["Statin"], ["Take two tablets at night", "before you go to bed"], ["Tell your doctor about any", "new pain"]],
    ]
    page = [
        line
        for i, row in enumerate(table)
        for x, cell in zip((60, 130, 290), row, strict=True)
        for line in lines(x, 200 + 34 * i - 7 * len(cell), cell, font="R" if i else "B")
    ]
    assert blocks(read(page)) == [[" ".join(cell) for cell in row] for row in table]


def test_fields_and_annotations_are_read_with_their_labels(read):
    page = lines(60, 200, ["Day:", "Fasting needed:", "Bring a driver:", "Allergies:"], 30)
    added = [
        annotation(160, 204, 120, 16, "/Subtype/Widget/FT/Tx/T(a)/V(Tuesday)"),
        annotation(160, 232, 12, 12, "/Subtype/Widget/FT/Btn/T(b)/V/Yes/AS/Yes"),
        annotation(160, 262, 12, 12, "/Subtype/Widget/FT/Btn/T(c)/V/Off/AS/Off"),
        annotation(160, 294, 120, 16, "/Subtype/Widget/FT/Tx/T(d)"),
        annotation(60, 400, 200, 18, "/Subtype/FreeText/DA(/Helv 11 Tf)/Contents(Moved to room 12.)"),
        annotation(400, 200, 20, 20, "/Subtype/Text/Contents(Ring first.)"),
    ]
    found = read(page, annotations=added)
    assert [" ".join(line.text for line in block.lines) for block in blocks_of(found)] == [
        *("Day: Tuesday", "Fasting needed: ☒", "Bring a driver: ☐", "Allergies: ____"),
        *("Moved to room 12.", "Ring first."),
    ]


def test_drawn_boxes_are_ticked_or_not(read):
    shapes = "60 640 10 10 re 60 620 10 10 re S 62 642 m 68 648 l 62 648 m 68 642 l S\n"
    assert blocks(read([shapes, *lines(76, 201, ["By post", "By phone"], 20)])) == ["☒ By post", "☐ By phone"]


def test_raised_and_lowered_figures_do_not_join_a_number(read):
    def shifted(y, before, figure, rise, after):
        parts = (f"/R 11 Tf ({before}) Tj", f"/R 7 Tf {rise} Ts ({figure}) Tj", f"/R 11 Tf 0 Ts ({after}) Tj")
        return f"BT 60 {y} Td {' '.join(parts)} ET\n"

    page = [
        shifted(600, r"The fee is \24325", "1", 4, " a year."),
        shifted(570, "It gives off CO", "2", -2, " at once."),
        shifted(540, "Come on the 21", "st", 4, " of May."),
    ]
    assert words(read(page)) == "The fee is £25¹ a year. It gives off CO₂ at once. Come on the 21st of May."


@pytest.mark.parametrize(
    ("initial", "rest", "opening"), [("W", "inter came", "Winter came"), ("A", "man came", "A man came")]
)
def test_a_dropped_capital_opens_its_line(read, initial, rest, opening):
    beside = lines(95 if initial == "W" else 86, 200, [f"{rest} early to the valley that", "year, and the sheep were"])
    page = [*beside, text(60, 228, "brought down from the hills."), text(60, 214, initial, 34)]
    assert (
        words(read(page)) == f"{opening} early to the valley that year, and the sheep were brought down from the hills."
    )


def test_a_sentence_runs_on_past_a_footnote_a_footer_and_a_header(read):
    def framed(number, body):
        return [text(60, 40, "Tales of the Coast", 9), *body, text(270, 810, f"Page {number} of 2", 9)]

    first = [*lines(60, 600, textwrap.wrap(STORY, 70)), text(60, 770, "1 He was paid by the town.", 8)]
    pages = read(framed(1, first), framed(2, [text(60, 100, "ships from the window.")]))
    assert blocks(pages[0], Kind.FOOTNOTE) == ["1 He was paid by the town."]
    composer, given = Composer(language("en"), language("en"), whole_sentences=True), []
    for number, page in enumerate(pages, 1):
        given += [part for line in page for part in composer.add(number, line)] + composer.end_page(number)
    said = " ".join(phrase.text for part in given for phrase in part.phrases if phrase.kind not in SKIPPED)
    assert "he counted ships from the window." in said and "paid by the town" in said and "Page" not in said


def test_a_heading_and_a_last_line_near_the_edges_are_not_skipped(read):
    body = textwrap.wrap(f"{STORY} ships. {STORY} ships.", 60)
    page = [text(60, 70, "Results", font="B"), *lines(60, 100, body), text(60, 780, "Ring us by Friday.")]
    assert words(read(page)) == f"Results {' '.join(body)} Ring us by Friday."


def test_line_numbers_are_set_aside_but_a_list_keeps_its_own(read):
    wrapped = textwrap.wrap(STORY, 60)
    found = read([*lines(40, 200, map(str, range(1, len(wrapped) + 1)), 24), *lines(80, 200, wrapped, 24)])
    assert words(found) == STORY and blocks(found, Kind.LINE_NUMBER)[0].startswith("1 2 3")
    steps = ["Open the door", "Find the switch", "Turn it off", "Close the door"]
    assert words(read([*lines(40, 200, "1234"), *lines(80, 200, steps)])).startswith("1 Open the door 2 Find")


def test_a_contents_page_keeps_each_title_with_its_number(read):
    titles = ["The coast " + ". " * 40, "A long night in the tower, and what came", "of it " + ". " * 44]
    page = [*lines(60, 200, titles), text(370, 200, "3"), text(370, 228, "17")]
    assert blocks(read(page)) == [["The coast", "3"], ["A long night in the tower, and what came of it", "17"]]


def test_white_on_white_is_not_read(read):
    assert words(read([text(60, 200, DOSE[0]), text(60, 300, "Take it all.", state="1 g")])) == DOSE[0]


def test_a_scan_and_its_stamp_are_both_read(read, tmp_path):
    stamp = "This copy was made by the records office."
    assert words(read([text(60, 700, stamp)], scan=scanned(tmp_path, lines(60, 200, DOSE)))) == " ".join([*DOSE, stamp])


@pytest.mark.parametrize("dose", ["15", "75"])
def test_hidden_text_is_used_only_where_the_picture_agrees(read, tmp_path, dose):
    hidden = lines(60, 200, [line.replace("15", dose) for line in DOSE], state="3 Tr")
    found = read(hidden, scan=scanned(tmp_path, lines(60, 200, DOSE)))
    is_recognised = any(word.confidence < 1 for line in found for word in line.words)
    assert words(found) == " ".join(DOSE) and is_recognised == (dose == "75")


def test_print_in_a_wrongly_mapped_font_is_recognised(read):
    page = [text(60, 150, "About your medicine", 16, "B"), *lines(60, 200, DOSE, 18, size=13, font="W")]
    assert words(read(page)) == " ".join(["About your medicine", *DOSE])


def test_pages_are_loaded_one_at_a_time(tmp_path, monkeypatch):
    loaded, content = [], pdf._content
    monkeypatch.setattr(pdf, "_content", lambda page: loaded.append(page) or content(page))
    pages = pdf.pdf_pages(write(tmp_path / "a.pdf", *[lines(60, 200, DOSE)] * 5))
    assert next(pages)().identity == "\n".join(DOSE) and len(loaded) == 1


def test_a_page_stored_before_it_is_read_keeps_its_own_words_and_then_only_its_text(tmp_path, ocr):
    (page,) = (draw() for draw in pdf.pdf_pages(write(tmp_path / "a.pdf", lines(60, 200, DOSE))))
    library = Library()
    book = CurrentBook(library, "Dose", None)
    _add(book, Capture(1, "a.pdf", page))
    number = library.need("Dose").id
    found = lines_of(stored_picture(library.picture(number, 1)), ocr)
    assert found == lines_of(page, ocr)
    book.finish(1, found)
    assert library.picture(number, 1) is None and words(library.lines(number, 1)) == " ".join(DOSE)
    library.close()


def test_a_table_of_many_cells_keeps_every_row_whole(read):
    rows = [[f"{100 + row}.{10 + column}" for column in range(10)] for row in range(110)]
    cells = [text(40 + 52 * x, 30 + 7 * y, cell, size=5) for y, row in enumerate(rows) for x, cell in enumerate(row)]
    assert blocks(read(cells)) == rows


@pytest.mark.parametrize(
    "part", [text(20, 20, "word " * 200, size=1), "9 9 m 9 20 l S " * 2000], ids=["words", "shapes"]
)
def test_a_page_beyond_the_limits_is_refused_and_the_next_is_read(tmp_path, ocr, part):
    parts = [f"1 0 0 1 0 -2 cm {part}"] * 101
    refusal, page = (page() for page in pdf.pdf_pages(write(tmp_path / "a.pdf", parts, lines(72, 100, DOSE))))
    assert "more than 100000 characters or 200000 shapes" in str(refusal)
    assert words(lines_of(page, ocr)) == " ".join(DOSE)


def test_a_code_that_is_drawn_with_shapes_is_read(read):
    modules = np.argwhere(np.array(segno.make_qr("Gate 12").matrix))
    squares = [f"{100 + 3 * x} {500 - 3 * y} 3 3 re f\n" for y, x in modules]
    assert blocks(read([*lines(72, 100, DOSE), *squares]), "code") == ["QR code: Gate 12"]
