import io
import struct
import zlib

import numpy as np
import pillow_heif
import pytest
from PIL import Image

from livereader.errors import InputError
from livereader.files.sheets import sheets_of
from livereader.text_and_json import text_of
from tests.helpers import card, jpeg, text_in, written

TEXT = "The ferry leaves the north quay at seven."
PAGE = Image.fromarray(card(TEXT))
BLACK = Image.new("L", PAGE.size)
INK = Image.fromarray(255 - card(TEXT))
SIDEWAYS = Image.Exif()
SIDEWAYS[0x0112] = 6


def contents(*paths):
    return [getattr(sheet, "content", sheet) for sheet in sheets_of(paths)]


@pytest.mark.parametrize(
    ("image", "how"),
    [
        (Image.merge("RGBA", (BLACK, BLACK, BLACK, INK)), {"format": "PNG"}),
        (Image.fromarray(card(TEXT).astype(np.uint16) * 40 + 900), {"format": "PNG"}),
        (PAGE.convert("RGB").quantize(8), {"format": "PNG"}),
        (PAGE.convert("CMYK"), {"format": "JPEG"}),
        (PAGE, {"format": "JPEG", "exif": SIDEWAYS}),
        (PAGE, {"format": "WEBP"}),
        (PAGE.convert("RGB"), {"format": "HEIF"}),
        (PAGE, {"format": "PDF"}),
    ],
)
def test_a_page_reads_the_same_however_it_was_saved_or_named(ocr, tmp_path, image, how):
    pillow_heif.register_heif_opener()
    image.save(tmp_path / "page.txt", **how)
    (picture,) = contents(tmp_path / "page.txt")
    assert text_in(ocr, picture.pixels()) == TEXT


def test_a_tiff_has_pages(tmp_path):
    Image.new("L", (9, 9), 255).save(tmp_path / "a.tif", save_all=True, append_images=[Image.new("L", (9, 9))])
    assert [picture.pixels().max() for picture in contents(tmp_path / "a.tif")] == [255, 0]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [(name, "Un café près de la forêt.") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")]
    + [("cp1251", "Каждое утро сторож спускается в гавань со своей собакой, и они долго смотрят на воду.")],
)
def test_text_files_in_the_usual_encodings(tmp_path, encoding, text):
    (tmp_path / "a.jpg").write_bytes((text + "\r\n").encode(encoding))
    assert text_of(contents(tmp_path / "a.jpg")[0]) == text


def test_a_folder_goes_in_natural_order(tmp_path):
    (tmp_path / "book").mkdir()
    for name in ("page10", "page2", "Page1", ".hidden"):
        written(tmp_path / "book" / name, name)
    assert [sheet.name for sheet in sheets_of([tmp_path / "book"])] == ["Page1", "page2", "page10"]


def huge_png(width=20_000, height=20_000):
    file = io.BytesIO()
    BLACK.save(file, "PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + file.getvalue()[24:29]
    return file.getvalue()[:12] + header + struct.pack(">I", zlib.crc32(header)) + file.getvalue()[33:]


def locked_pdf():
    lock = f"<</Filter/Standard/V 1/R 2/P -4/O<{'ab' * 32}>/U<{'cd' * 32}>>>"
    objects = (
        f"1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj 2 0 obj<</Type/Pages/Count 0/Kids[]>>endobj 3 0 obj{lock}endobj"
    )
    return f"%PDF-1.4\n{objects}\ntrailer<</Root 1 0 R/Encrypt 3 0 R/ID[<aa><aa>]>>".encode()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n" + bytes(50), "damaged"),
        (b"%PDF-1.7\n" + bytes(50), "damaged"),
        (locked_pdf(), "password"),
        (huge_png(), "400 megapixels"),
        (huge_png(576, 100_000), "60 times as tall"),
        (bytes(range(256)) * 9, "not a picture"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_cause_and_the_next_is_still_read(tmp_path, content, cause):
    (tmp_path / "bad").write_bytes(content)
    error, lines = contents(tmp_path / "bad", written(tmp_path / "good", "Fine."))
    assert str(error).startswith("bad: ") and cause in str(error) and lines[0].text == "Fine."


def test_a_jpeg_that_is_cut_short_is_not_read_in_part(tmp_path):
    (tmp_path / "a.jpg").write_bytes(jpeg(card(TEXT))[:5000])
    with pytest.raises(InputError, match="cut short"):
        contents(tmp_path / "a.jpg")[0].pixels()
