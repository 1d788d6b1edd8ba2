"""What cannot be read is told in its place, and all around it is read."""

import io

import pytest
from PIL import Image

from livereader.files import sheets
from tests.files.documents import docx, epub, read, xml, zipped


def word(text):
    return f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>"


def nested(opening, inside, closing, depth):
    return opening * depth + inside + closing * depth


def odt(body):
    content = xml("o:document-content", f"<o:body><o:text>{body}</o:text></o:body>")
    return {"META-INF/manifest.xml": xml("manifest", ""), "content.xml": content}


def page(middle):
    return f"<p>Before.</p>{middle}<p>After.</p>"


def mail(middle):
    parts = f"--a\n\nBefore.\n--a\n{middle}\n--a\n\nAfter.\n--a--\n"
    return f"MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=a\n\n{parts}"


MULTIPARTS = "".join(f"Content-Type: multipart/mixed; boundary={n}x\n\n--{n}x\n" for n in range(1100)) + "\nDeep."
DEEP = {
    "html": page(nested("<div>", "Deep.", "</div>", 3000)),
    "html left open": page("<section>" + "<div>" * 3000 + "Deep.</section>"),
    "html spans": page(nested("<span>", "Deep.", "</span>", 3000)),
    "html tables": page(nested("<table><tr><td>", "Deep.", "</td></tr></table>", 200)),
    "html equation": page(f"<math>{nested('<mrow>', '<mn>1</mn>', '</mrow>', 200)}</math>"),
    "docx": docx(word("Before.") + nested("<w:sdt>", word("Deep."), "</w:sdt>", 5000) + word("After.")),
    "docx tables": docx(
        word("Before.") + nested("<w:tbl><w:tr><w:tc>", word("Deep."), "</w:tc></w:tr></w:tbl>", 99) + word("After.")
    ),
    "docx notes": docx(
        word("Before.") + '<w:p><w:r><w:commentReference w:id="0"/></w:r></w:p>' + word("After."),
        comments="".join(
            f'<w:comment w:id="{n}"><w:p><w:r><w:commentReference w:id="{n + 1}"/></w:r></w:p></w:comment>'
            for n in range(500)
        ),
    ),
    "odt": odt(page(nested("<t:list><t:list-item>", "<t:p>Deep.</t:p>", "</t:list-item></t:list>", 200))),
    "odt frames": odt(page(nested("<t:p><d:frame><d:text-box>", "Deep.", "</d:text-box></d:frame></t:p>", 200))),
    "rtf": "{\\rtf1 Before.\\par " + nested("{", "Deep \\{ \\bin1 }", "}", 500) + "\\par After.}",
    "epub": epub("<p>Before.</p>", nested("<div>", "Deep.", "</div>", 3000), "<p>After.</p>"),
    "mail": mail(MULTIPARTS + "".join(f"\n--{n}x--" for n in reversed(range(1100)))),
    "mail in html": mail("Content-Type: text/html\n\n" + nested("<div>", "Deep.", "</div>", 3000)),
}


@pytest.mark.parametrize("name", DEEP)
def test_only_what_is_nested_too_deeply_is_left_out(tmp_path, name):
    before, error, after = read(tmp_path, DEEP[name])
    assert (before, after) == ("Before.", "After.") and "levels deep is left out here" in error


def test_messages_within_messages_end_at_the_limit_and_the_next_attachment_is_read(tmp_path):
    inner = "Content-Type: message/rfc822\n\n" * 30 + "\nDeep."
    found = read(tmp_path, mail(f"{inner}\n--a\nContent-Type: text/plain; name=b\n\nLast."))
    assert found[:2] == ["Before.", "After."] and "more than 10 levels" in found[-3] and found[-1] == "Last."


def test_elements_left_open_in_many_tables_are_not_taken_for_nesting(tmp_path):
    assert read(tmp_path, "<table><tr><td><div>Tea.</table>" * 2500) == ["Tea."] * 2500


def test_a_docx_is_read_up_to_its_damage(tmp_path):
    *found, error = read(tmp_path, docx(word("One.") + word("Two & three.")))
    assert found == ["One.", "Two"] and "damaged" in error


def test_a_damaged_header_or_a_missing_note_costs_nothing_else(tmp_path):
    link = '<Relationship Id="h" Type="a/header" Target="header.xml"/>'
    error, text = read(tmp_path, docx(word("One."), link, header="<w:p"))
    assert "left out" in error and text == "One."
    body = '<w:p><w:r><w:t>One.</w:t><w:commentReference w:id="1"/></w:r></w:p>' + word("Two.")
    one, error, two = read(tmp_path, docx(body))
    assert (one, two) == ("One.", "Two.") and "left out" in error


def test_a_chapter_that_is_damaged_or_unlisted_is_told_and_the_next_is_read(tmp_path):
    book = epub("<p>One.</p>", "<p>Two.</p>", "<p>Three.</p>")
    data = bytearray(zipped(book))
    data[data.index(b"part 1.xhtml") + 20] ^= 0xFF
    unlisted = book | {"b/book.opf": book["b/book.opf"].replace('id="c1"', 'id="other"')}
    for content in (bytes(data), unlisted):
        one, error, three = read(tmp_path, content)
        assert (one, three) == ("One.", "Three.") and "damaged" in error


def test_rows_repeated_beyond_the_limit_are_told(tmp_path):
    row = '<t:table-row t:number-rows-repeated="500"><t:table-cell><t:p>Tea.</t:p></t:table-cell></t:table-row>'
    *rows, error = read(tmp_path, odt(f"<t:table>{row}</t:table>"))
    assert rows == ["Tea."] * 100 and "More repeats" in error


def test_a_strike_counts_however_many_other_rules_come_first(tmp_path):
    rules = "".join(f".a{n}{{display:block}}" for n in range(1001))
    assert read(tmp_path, f"<style>{rules}i{{text-decoration:line-through}}</style><i>30</i>") == ["(crossed out: 30)"]


def test_the_further_frames_of_a_picture_are_told(tmp_path):
    file = io.BytesIO()
    Image.new("L", (9, 9)).save(file, "GIF", save_all=True, append_images=[Image.new("L", (9, 9), 255)])
    notice, picture = read(tmp_path, file.getvalue())
    assert "only the first is read" in notice and picture == "to be recognised"


def test_a_fault_of_ours_in_one_file_does_not_end_the_others(tmp_path, monkeypatch):
    (tmp_path / "a").write_text("<p>One.")
    (tmp_path / "b").write_text("Two.")
    monkeypatch.setattr(sheets, "pages_of", lambda _: {}["private"])
    error, sheet = sheets.sheets_of([tmp_path / "a", tmp_path / "b"])
    assert "KeyError" in str(error) and "private" not in str(error) and sheet.content[0].text == "Two."
