import pytest

from livereader.files import limits
from tests.files.documents import compound, docx, read, xml, zipped

OFFICE = b"\xd0\xcf\x11\xe0" + bytes(600)
KINDLE = bytes(60) + b"BOOKMOBI" + bytes(10) + (100).to_bytes(4) + bytes(30)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (OFFICE, "damaged"),
        (compound({"EncryptedPackage": b"x"}), "password"),
        (compound({"Workbook": b"x"}), "spreadsheet"),
        (compound({"PowerPoint Document": b"x"}), "slide show"),
        ({"xl/workbook.bin": ""}, "spreadsheet"),
        ({"a.txt": "Hello"}, "zip archive"),
        (KINDLE + b"\0\0", "Kindle"),
        (KINDLE + b"\0\2", "DRM"),
        (xml("data", "<a>1</a>"), "XML file"),
        ({"content.xml": "", "META-INF/manifest.xml": xml("manifest", "<encryption-data/>")}, "password"),
        ("MIME-Version: 1.0\nContent-Type: application/pkcs7-mime\n\nAAAA", "encrypted"),
        (zipped(docx(""))[:-30], "damaged"),
        ({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}, "entities"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_what_is_not_read_is_named(tmp_path, content, cause):
    (error,) = read(tmp_path, content)
    assert error.startswith("error: file: It") and cause in error


def test_a_part_that_unpacks_beyond_the_limit_is_refused_before_anything_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_PART", limits.MEGABYTE)
    (error,) = read(tmp_path, docx("<w:p><w:r><w:t>Hello</w:t></w:r></w:p>", footnotes=" " * 3 * limits.MEGABYTE))
    assert "3 megabytes, and the limit is 1" in error


@pytest.mark.parametrize("text", ["<3 you all.", "Use <p> for a paragraph.", "<ann@example.org> wrote to us."])
def test_text_with_angle_brackets_stays_text(tmp_path, text):
    assert read(tmp_path, text) == [text]
