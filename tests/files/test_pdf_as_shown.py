import os
import pty
import subprocess

import pypdf
import pypdfium2

from livereader.places import data_folder
from tests.files.pdfs import HEIGHT, annotation, text, write
from tests.helpers import run
from tools.bare_pdf import bare_pdf
from tools.driving import COMMAND


def printed(path, *options):
    return " ".join(run("text", *options, path).stdout.split())


def test_text_that_is_painted_over_is_left_out_and_struck_text_is_said_to_be(tmp_path):
    cover, strike = f"q 1 g 150 {HEIGHT - 104} 80 16 re f Q\n", f"q 72 {HEIGHT - 136.5} m 100 {HEIGHT - 136.5} l S Q\n"
    underline = f"q 72 {HEIGHT - 182} m 140 {HEIGHT - 182} l S Q\n"
    page = [text(72, 100, "Please come on"), text(152, 100, "12 March"), cover, text(152, 100, "27 April.")]
    page += [text(72, 140, "£640 £685 is the rent."), strike, text(72, 180, "Sign it today."), underline]
    wanted = "Please come on 27 April. (crossed out: £640) £685 is the rent. Sign it today."
    assert printed(write(tmp_path / "a.pdf", page)) == wanted


def at(y, words):
    return f"BT /F 12 Tf 72 {y} Td ({words}) Tj ET "


def test_a_layer_that_is_switched_off_is_left_out_though_other_text_shows_there(tmp_path):
    content = at(700, "Now due: 30 pounds") + f"/OC /L BDC {at(700, 'Paid in full, thank you')} EMC"
    layers = "/OCProperties<</OCGs[5 0 R]/D<</OFF[5 0 R]>>>>"
    old = "<</Type/OCG/Name(Old)>>"
    path = bare_pdf(tmp_path / "a.pdf", content, catalogue=layers, resources="/Properties<</L 5 0 R>>", others=[old])
    assert printed(path) == "Now due: 30 pounds"


def test_a_pictures_description_is_read_in_its_place(tmp_path):
    image = "q 300 0 0 200 72 480 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID C0> EI Q"
    content = at(700, "Before it.") + f"/Figure <</MCID 0>> BDC {image} EMC " + at(440, "After it.")
    tree = "<</Type/StructTreeRoot/K 6 0 R/ParentTree<</Nums[0[6 0 R]]>>>>"
    figure = "<</Type/StructElem/S/Figure/Alt(The second door)/P 5 0 R/Pg 3 0 R/K 0>>"
    marked = "/MarkInfo<</Marked true>>/StructTreeRoot 5 0 R"
    path = bare_pdf(tmp_path / "a.pdf", content, catalogue=marked, page="/StructParents 0", others=[tree, figure])
    assert printed(path) == "Before it. Picture: The second door After it."


def test_a_field_is_read_as_it_is_shown(tmp_path):
    keys = "/Subtype/Widget/FT/Tx/T(a)/V(0.2)/AA<</F<</S/JavaScript/JS(AFPercent_Format)>>>>/AP<</N 6 0 R>>"
    shown = "<</Subtype/Form/BBox[0 0 99 20]/Length 30>>stream\nBT /F 12 Tf (20\\045) Tj ET    \nendstream"
    widget = annotation(110, 147, 100, 20, keys)
    form, page = "/AcroForm<</Fields[5 0 R]>>", "/Annots[5 0 R]"
    path = bare_pdf(tmp_path / "a.pdf", at(700, "Rate:"), catalogue=form, page=page, others=[widget, shown])
    assert printed(path) == "Rate: 20%"


def editable(folder, words):
    """PDFium adds the table of objects that pypdf needs."""
    pypdfium2.PdfDocument(write(folder / "bare.pdf", [text(72, 100, words)])).save(folder / "whole.pdf")
    return pypdf.PdfWriter(clone_from=folder / "whole.pdf")


def test_the_files_of_a_portfolio_are_read(tmp_path):
    writer = editable(tmp_path, "Cover.")
    writer.add_attachment("in.pdf", write(tmp_path / "in.pdf", [text(72, 100, "Inside.")]).read_bytes())
    writer.write(tmp_path / "a.pdf")
    assert printed(tmp_path / "a.pdf") == "Cover. Attachment: in.pdf Inside."


def test_a_locked_file_opens_with_a_password_that_is_neither_shown_nor_stored(tmp_path):
    writer, path = editable(tmp_path, "Pay is £9."), tmp_path / "a.pdf"
    writer.encrypt("heron42", algorithm="AES-256")
    writer.write(path)
    (secret := tmp_path / "secret").write_text("wrong\n")
    assert (
        "--password-file" in run("text", path).stderr and "wrong" in run("text", "--password-file", secret, path).stderr
    )
    secret.write_text("heron42\r\n")
    run("read", path, "--book", "Pay", "--password-file", secret, "-o", tmp_path / "a.wav", "--voice", "espeak")
    assert "£9" in run("books", "find", "pay").stdout
    assert not any(b"heron42" in file.read_bytes() for file in data_folder().rglob("*") if file.is_file())
    ours, theirs = pty.openpty()
    with subprocess.Popen([*COMMAND, "text", path], stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True):
        seen = b""
        while b"Password for a.pdf" not in seen:
            seen += os.read(ours, 999)
        os.write(ours, b"heron42\n")
        while "£9".encode() not in seen:
            seen += os.read(ours, 999)
    os.close(ours)
    os.close(theirs)
    assert b"heron42" not in seen
