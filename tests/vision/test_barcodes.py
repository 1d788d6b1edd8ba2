import numpy as np
import pytest
from PIL import Image

from livereader.document import Kind
from livereader.language.barcodes import code_contents
from livereader.language.profile import language
from livereader.questions.answering import answer_to
from livereader.questions.pieces import pieces_of
from tests.capture.scenes import Watching, label
from tests.helpers import card, lines_in, run, said, with_code

EN, NUMBER = language("en"), "9506000134352"


def reply(question, lines):
    return answer_to(question, pieces_of(lines), EN).written(EN, 1)


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        (
            "BCD\n002\n1\nSCT\n\nTarn Water\nDE02120300000000202051\nEUR84.2\n\n\nBill 77",
            ["payment to Tarn Water, amount to pay €84.20, reference Bill 77"],
        ),
        ("upi://pay?pa=tea@bank&pn=Tea%20Stall&am=40", ["payment to Tea Stall, amount to pay ₹40.00"]),
        ("https://www.example.org/offer?utm_source=box&id=99", ["website example.org"]),
        ("https://bank.example@thief.example/pay", ["website thief.example"]),
        (
            f"https://id.example/01/0{NUMBER}/10/AB1?17=310200",
            ["website id.example", "expiry February 2031, batch AB1", f"0{NUMBER}"],
        ),
        ("http://[broken", ["http://[broken"]),
        ("<b>$(reboot)</b>\nsecond line", ["<b>$(reboot)</b> second line"]),
    ],
)
def test_a_code_is_put_into_words(content, wanted):
    assert code_contents(content, False, EN) == wanted


def test_a_data_matrix_outranks_the_printed_expiry(ocr):
    printed = card("Zorvex tablets for adults. EXP 01/29", 200)
    lines = lines_in(ocr, with_code(printed, f"(01)0{NUMBER}(17)310430(10)K77", "DataMatrix", gs1=True))
    assert reply("when does it expire", lines) == "Barcode: expiry 30 April 2031."
    assert reply("what is the batch number", lines) == "batch K77."
    assert said(lines).startswith("Zorvex") and "nine five zero" not in said(lines)


def test_a_product_number_is_said_when_there_is_little_else_or_it_is_asked_for(ocr):
    alone = lines_in(ocr, with_code(card("", 60), NUMBER, "EAN13", 4))
    assert said(alone).startswith("Barcode: nine five zero six zero")
    amid = lines_in(ocr, with_code(card("Green tea with lemon and a little honey", 200), NUMBER, "EAN13", 4))
    assert amid[-1].kind is Kind.CODE and "Barcode" not in said(amid)
    assert reply("what is the barcode", amid) == f"Barcode: {NUMBER}."


def test_a_code_is_found_in_a_pdf_and_at_a_glance(ocr, tmp_path):
    Image.fromarray(with_code(card("Scan me", 200), "https://example.org/a")).save(tmp_path / "a.pdf", resolution=150)
    assert run("text", tmp_path / "a.pdf").stdout.endswith("QR code: website example.org\n")
    watching = Watching(ocr, "glance")
    scene = label(("Menu", 56))
    scene[200:390, 110:500] = with_code(np.full((1, 390, 3), 200, np.uint8), "https://example.org/a", scale=4)[:190]
    watching.show(scene, 1)
    assert watching.glanced == ["Menu", "QR code: website example.org"]
