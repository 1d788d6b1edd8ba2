import struct
import time
from datetime import datetime

import pytest

from livereader.files.cell_formats import displayed
from tests.files.documents import compound, read, xml

PRICES = [["Item", "Price"], {"Item": "Café", "Price": "1,50"}, {"Item": "Tea, large", "Price": "2,00"}]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")])
@pytest.mark.parametrize("title", ["", "Prices"])
def test_a_table_reads_the_same_however_it_is_saved(tmp_path, separator, encoding, end, title):
    rows = [[title, ""], [], ["Item", "Price"], ["Café", '"1,50"'], ["", ""], ['"Tea, large"', '"2,00"'], []]
    text = end.join(separator.join(row) for row in rows)
    assert read(tmp_path, text.encode(encoding)) == [title] * bool(title) + PRICES


@pytest.mark.parametrize(
    "text",
    [
        "Dear Ann, hello.\nWe came, we saw.\nLove, Tom",
        "Milch 1,99\nBrot 2,49\nKäse 3,10",
        "\tOne line\n\tand another",
        "Take 2*3 of part #5.\n# 7 screws",
    ],
)
def test_plain_text_is_neither_a_table_nor_markdown(tmp_path, text):
    assert " ".join(line.rpartition(": ")[2] for line in read(tmp_path, text)).split() == text.split()


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_markdown_loses_its_marks(tmp_path, encoding, end):
    text = "# Ducks\n\n**Feed** [them](http://a.example) 2*3*4 <name>.\n\n- [x] ~~5~~\n\n|A|B|\n|-|-|\n|1|2|\n"
    assert read(tmp_path, text.replace("\n", end).encode(encoding)) == [
        *(
            "heading: Ducks",
            "Feed them 2×3×4 <name>.",
            "list-item: ☒ (crossed out: 5)",
            ["A", "B"],
            {"A": "1", "B": "2"},
        )
    ]


@pytest.mark.parametrize(
    ("stored", "pattern", "shown"),
    [
        ("0.045", "0.0%", "4.5%"),
        ("1820.505", '"£"#,##0.00', "£1,820.51"),
        ("-5", "[$€-407] 0.00;[Red][$€-407] 0.00", "-€ 5.00"),
        ("-5", "0;(0)", "(5)"),
        ("0", '_("$"* 0.00_);_("$"* \\(0.00\\);_("$"* "-"??_)', "$-"),
        ("0.30000000000000004", "General", "0.3"),
        ("123456789012", "", "123456789012"),
        ("46462.4375", "dd/mm/yyyy hh:mm", "16 March 2027, 10:30"),
        ("46462", "mmm-yy", "March 2027"),
        ("0.75", "h:mm AM/PM", "6:00 pm"),
        ("1.5", "[h]:mm", "36 h 0 min"),
        ("1.5", "# ?/?", "1 1/2"),
        ("42", "00000", "00042"),
        ("5550147", "000-0000", "555-0147"),
        ("12", '0 "days"', "12 days"),
        ("1e99", "d-m-y", "1e99"),
    ],
)
def test_a_number_is_given_as_it_is_displayed(stored, pattern, shown):
    assert displayed(stored, pattern, datetime(1899, 12, 30)) == shown


def links(*targets):
    return xml("r", "".join(f'<l Id="{name}" Type="x/{kind}" Target="{name}.xml"/>' for name, kind in targets))


def test_a_workbook_leaves_out_what_is_hidden_and_runs_no_formula(tmp_path):
    rows = (
        '<row r="1"><c r="B1" t="s"><v>0</v></c><c r="C1" t="s"><v>1</v></c><c r="D1" t="s"><v>1</v></c></row>'
        '<row r="2"><c r="B2" t="inlineStr"><is><t>Holiday</t></is></c><c s="1"><f>A9</f><v>0.045</v></c></row>'
        '<row hidden="1"><c r="B3"><v>7</v></c></row><row><c r="B4"><f>1+1</f></c><c><v>3</v></c></row>'
    )
    parts = {
        "xl/workbook.xml": xml("w", '<sheets><sheet r:id="a"/><sheet r:id="a" state="hidden"/></sheets>'),
        "xl/_rels/workbook.xml.rels": links(("a", "worksheet")),
        "xl/sharedStrings.xml": xml("s", "<si><t>Pot</t></si><si><t>Rate</t></si>"),
        "xl/styles.xml": xml("s", '<cellXfs><xf/><xf numFmtId="10"/></cellXfs>'),
        "xl/a.xml": xml("w", f'<cols><col min="4" max="4" hidden="1"/></cols><sheetData>{rows}</sheetData>'),
    }
    assert read(tmp_path, parts)[1:] == [
        {"Pot": "Holiday", "Rate": "4.50%"},
        {"Pot": "(a formula with no stored result)", "Rate": "3"},
    ]


def open_document(kind, content):
    body = xml("d", f"<body><{kind}>{content}</{kind}></body>")
    return {
        "mimetype": f"application/vnd.oasis.opendocument.{kind}",
        "META-INF/manifest.xml": "<m/>",
        "content.xml": body,
    }


def test_an_open_spreadsheet_gives_its_displayed_values(tmp_path):
    rest = '<table-cell number-columns-repeated="16000"/>'
    rows = [
        f"<table-row><table-cell><p>{a}</p></table-cell><table-cell><p>{b}</p></table-cell>{rest}</table-row>"
        for a, b in (("Pot", "Rate"), ("Car", "2%"))
    ]
    sheet = f'<table name="Savings">{"".join(rows)}<table-row number-rows-repeated="1000000">{rest}</table-row></table>'
    assert read(tmp_path, open_document("spreadsheet", sheet)) == [
        "heading: Savings",
        ["Pot", "Rate"],
        {"Pot": "Car", "Rate": "2%"},
    ]


def test_slides_come_with_their_titles_first_and_their_notes(tmp_path):
    def shape(role, text):
        return f'<sp><nvSpPr><nvPr><ph type="{role}"/></nvPr></nvSpPr><txBody><p><r><t>{text}</t></r></p></txBody></sp>'

    def frame(role, text):
        return f'<frame class="{role}"><text-box><p>{text}</p></text-box></frame>'

    parts = {
        "ppt/presentation.xml": xml("p", '<sldIdLst><sldId r:id="a" id="256"/><sldId id="257" r:id="b"/></sldIdLst>'),
        "ppt/_rels/presentation.xml.rels": links(("a", "slide"), ("b", "slide")),
        "ppt/_rels/a.xml.rels": links(("n", "notesSlide")),
        "ppt/a.xml": xml("s", f"<cSld><spTree>{shape('body', 'Rain')}{shape('title', 'Plan')}</spTree></cSld>"),
        "ppt/b.xml": f'<s show="0"><cSld><spTree>{shape("body", "Hidden")}</spTree></cSld></s>',
        "ppt/n.xml": xml("s", f"<cSld><spTree>{shape('body', 'Smile')}{shape('sldNum', '1')}</spTree></cSld>"),
    }
    page = f"<page>{frame('outline', 'Rain')}{frame('title', 'Plan')}<notes>{frame('notes', 'Smile')}</notes></page>"
    for content in (parts, open_document("presentation", page)):
        assert read(tmp_path, content) == [
            "heading: Slide 1: Plan",
            "Rain",
            "margin-note: Notes:",
            "margin-note: Smile",
        ]


def test_an_old_word_file_leaves_out_deletions_and_the_codes_of_fields(tmp_path):
    text = "Take 15 \x13HYPERLINK x\x14mg\x15.\r".encode("cp1252")
    head = bytearray(1024)
    struct.pack_into("<2xH", head, 0, 0xC1)
    struct.pack_into("<I", head, 76, len(text))
    struct.pack_into("<II", head, 154 + 8 * 12, 21, 12)
    struct.pack_into("<II", head, 154 + 8 * 33, 0, 21)
    formats = struct.pack("<4I3B", 1536, 1541, 1542, 1536 + len(text), 0, 50, 0).ljust(100, b"\0") + b"\3\0\x08\1"
    pieces = struct.pack("<BIII2xI2x", 2, 16, 0, len(text), 0x40000000 + 2 * 1536) + struct.pack("<3I", 1536, 2000, 2)
    streams = {"WordDocument": bytes(head) + formats.ljust(511, b"\0") + b"\3" + text, "0Table": pieces}
    assert read(tmp_path, compound(streams)) == ["Take 5 mg."]
    assert "damaged" in read(tmp_path, compound(streams | {"0Table": pieces[:9]}))[0]


def test_outlooks_and_apples_messages(tmp_path):
    fields = {"0C1A": "Ann", "0037": "Rent", "1000": "It is £5.\r\n"}
    outlook = compound({f"__substg1.0_{name}001F": text.encode("utf-16-le") for name, text in fields.items()})
    apple = "70\nFrom: Ann\nSubject: Rent\nMIME-Version: 1.0\n\nIt is £5.\n"
    apple += '<?xml version="1.0"?>\n<!DOCTYPE plist>\n<plist/>'
    assert (
        read(tmp_path, outlook)
        == read(tmp_path, apple)
        == ["list-item: From: Ann", "heading: Subject: Rent", "It is £5."]
    )


@pytest.fixture
def in_new_york(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "EST5")
        time.tzset()
        yield
    time.tzset()


def test_an_invitation_is_given_in_the_listeners_time_alone_or_in_a_mail(tmp_path, in_new_york):
    event = "SUMMARY:Review\nDTSTART;TZID=Europe/Berlin:20270316T030000\nDURATION:PT45M\n"
    event += "LOCATION:Room 2\nRRULE:FREQ=WEEKLY;COUNT=3"
    calendar = f"BEGIN:VCALENDAR\nMETHOD:CANCEL\nBEGIN:VEVENT\n{event}\nEND:VEVENT\nEND:VCALENDAR\n"
    said = ["When: Monday 15 March 2027, 21:00 until 21:45", "Repeats: every week, 3 times", "Where: Room 2"]
    for content in (calendar, f"MIME-Version: 1.0\nContent-Type: text/calendar\n\n{calendar}"):
        assert read(tmp_path, content) == ["heading: Cancelled: Review", *(f"list-item: {fact}" for fact in said)]
    assert "damaged" in read(tmp_path, calendar[:60])[0]


def test_a_daisy_book_alone_or_zipped(tmp_path):
    level = "<h1>One</h1><p>Go<noteref>1</noteref><pagenum>7</pagenum></p>"
    level += '<note><p>Why</p></note><list type="ol"><li>A</li></list>'
    book = f"<dtbook><head><meta/></head><book><doctitle>Emma</doctitle><level1>{level}</level1></book></dtbook>"
    for content in (book, {"emma/text.xml": book, "emma/book.smil": "<smil/>"}):
        assert read(tmp_path, content) == ["heading: Emma", "heading: One", "Go¹", "footnote: Why", "list-item: 1. A"]
