"""What a sighted reader does not see is not read, and what is seen is not lost."""

import pytest

from tests.files.documents import docx, epub, read, xml, zipped

MAIL = "MIME-Version: 1.0\nContent-Type: "


@pytest.mark.parametrize(
    ("page", "shown"),
    [
        ("<style>.a{display:none}</style><p>Take <b class=a>1</b>5 mg", ["Take 5 mg"]),
        ("<p>Take <i style='visibility:hidden'>1<b style='visibility:visible'>5</b></i> mg", ["Take 5 mg"]),
        ("<div style='font-size:0'>spam<p style='font-size:9pt'>Hello</div>", ["Hello"]),
        ("<style>body{display:none} @media print{p{display:none}}</style><p>Here", ["Here"]),
        ("<style>.m{display:none} @media (max-width:600px){.m{display:block}}</style><p>Once<p class=m>Once", ["Once"]),
        (
            "<style>.p.now{text-decoration:none} .p{text-decoration:line-through}</style><p><b class='p now'>£20",
            ["£20"],
        ),
        (
            "<style>b{text-decoration:line-through!important}</style><p><b style='text-decoration:none'>9",
            ["(crossed out: 9)"],
        ),
        ("<div style='display:flex'><span>x 2</span><span>15.00</span></div>", ["x 2 15.00"]),
        ("<p>No 1042<span style='float:right'>85.00</span>", ["No 1042 85.00"]),
        ("<blockquote type=cite>Cancel?</blockquote>No.", ["Quoted:", "Cancel?", "End of the quotation.", "No."]),
    ],
)
def test_a_web_page_follows_its_cascade(tmp_path, page, shown):
    assert read(tmp_path, page) == shown


def test_a_mail_has_one_body_with_its_quotations_its_style_sheets_and_its_euro_sign(tmp_path):
    reply = f"{MAIL}text/plain; charset=latin1; format=flowed\n\n> Pay \n> 5?\nPay \x8025.\n".encode("latin-1")
    assert read(tmp_path, reply) == ["Quoted:", "Pay 5?", "End of the quotation.", "Pay €25."]
    forms = "".join(f"--b\nContent-Type: text/{kind}\n\nToday.\n" for kind in ("plain", "x-amp-html", "html"))
    assert read(tmp_path, f"{MAIL}multipart/alternative; boundary=b\n\n{forms}--b--\n") == ["Today."]
    page = '--b\nContent-Type: text/html\n\n<link rel=stylesheet href="cid:s"><p>$30\n'
    sheet = "--b\nContent-Type: text/css\nContent-ID: <s>\n\np{text-decoration:line-through}\n--b--\n"
    assert read(tmp_path, f"{MAIL}multipart/related; boundary=b\n\n{page}{sheet}") == ["(crossed out: $30)"]


def field(code):
    return (
        f'<r><fldChar fldCharType="begin"/></r><r><instrText>{code}</instrText></r><r><fldChar fldCharType="end"/></r>'
    )


def test_words_fields_without_a_result_and_its_symbols_are_drawn_or_announced(tmp_path):
    codes = (r"EQ \f(1,2)", r'SYMBOL 109 \f "Symbol"', 'XE "index"', "DATE")
    signs = '<r><sym font="Symbol" char="F0AD"/><sym font="Webdings" char="F021"/></r>'
    body = "".join(f"<p>{content}</p>" for content in (*map(field, codes), signs))
    assert read(tmp_path, docx(body)) == ["1/2", "μ", "(a value that is not stored in the file)", "↑ (symbol)"]
    assert read(tmp_path, r'{\rtf1 50 {\field{\*\fldinst SYMBOL 109 \\f "Symbol"}{\fldrslt}}g}') == ["50 μg"]


def test_moved_text_hidden_sections_and_unused_headers_are_left_out(tmp_path):
    body = (
        "<p><pPr><rPr><moveFrom/></rPr></pPr><moveFrom><r><t>Old</t></r></moveFrom></p>"
        "<p><pPr><rPr><del/></rPr></pPr><r><t>One </t></r></p><p><r><t>line</t></r></p>"
        '<sectPr><headerReference type="default" r:id="a"/><headerReference type="first" r:id="b"/></sectPr>'
    )
    links = "".join(f'<Relationship Id="{name}" Type="x/header" Target="{name}.xml"/>' for name in "ab")
    headers = {"a": "<p><r><t>Clinic</t></r></p>", "b": "<p><r><t>Draft</t></r></p>"}
    assert read(tmp_path, docx(body, links, **headers)) == ["margin-note: Clinic", "One line"]
    text = '<section is-hidden="true"><p>Refused</p></section><p><hidden-paragraph is-hidden="true"/>£4</p><p>Yes</p>'
    odt = {"META-INF/manifest.xml": xml("m", ""), "content.xml": xml("d", f"<body><text>{text}</text></body>")}
    assert read(tmp_path, odt) == ["Yes"]
    rtf = r"{\rtf1\ansicpg1250{\fonttbl{\f1\fcharset0 A;}}\f1{\mvf Old }\'a325\column 50}"
    assert read(tmp_path, rtf) == ["£25 50"]


def test_an_epubs_cdata_and_a_name_in_unmarked_utf_8(tmp_path):
    parts = epub("<p><![CDATA[2 < 3]]></p>")
    parts["b/book.opf"] = parts["b/book.opf"].replace("part%200", "part%20í")
    parts["b/text/part XX.xhtml"] = parts.pop("b/text/part 0.xhtml")
    assert read(tmp_path, zipped(parts).replace(b"part XX", "part í".encode())) == ["2 < 3"]


@pytest.mark.parametrize(
    ("markup", "line"),
    [
        ("<mroot><mn>27</mn><mn>3</mn></mroot>", "the cube root of 27"),
        (
            "<msup><mn>2</mn><mrow><mi>n</mi><mo>-</mo><mn>1</mn></mrow></msup><mi>y</mi>",
            "2 to the power of n − 1, end of power, y",
        ),
        (
            "<mfrac><mi>x</mi><mrow><mn>2</mn><mo>!</mo></mrow></mfrac>",
            "the fraction x over 2 factorial, end of fraction",
        ),
    ],
)
def test_an_equation_says_where_its_parts_end(tmp_path, markup, line):
    assert read(tmp_path, f"<p><math>{markup}</math>") == [line]
