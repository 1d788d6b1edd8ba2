"""A stored book is the whole of its files, each once, in order and as it now is."""

import json
import shutil
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from livereader.document import plain_line
from livereader.files import limits, pdf, plain
from livereader.files.sheets import sheets_of
from livereader.filing.book_pages import count_unread_pages
from livereader.filing.fingerprints import fingerprint
from livereader.filing.intake import make_copies, take_in
from livereader.library.books import Library, Origin
from livereader.library.current_book import CurrentBook
from livereader.messages import Place
from livereader.places import data_folder
from tests.files import pdfs
from tests.filing.books import NAME, exported, pages_taken, saved_as, store
from tests.helpers import QUIET, card, jpeg, run, written
from tools.driving import Reader

PAGES = [f"This is page {n} of the tale." for n in range(1, 31)]
SONGS = {"one": ["Song one.", "Sing the chorus.", "Rest."], "two": ["Song two.", "Sing the chorus.", "The end."]}


def copies():
    return [path.read_bytes() for path in data_folder().glob("copies/*/*")]


def typeset(path, *pages):
    return pdfs.write(path, *(pdfs.lines(60, 200, [text]) for text in pages))


def set_marks(**marks):
    """By pages in reading order."""
    library = Library()
    book = library.need(NAME).id
    numbers = [page.number for part in library.parts(book) for page in part.pages.values()]
    for mark, (page, word) in marks.items():
        library.set_mark(book, mark, Place(numbers[page - 1], word))


def marks():
    book = Library().need(NAME)
    return book.place, book.bookmarks.get("")


@pytest.mark.parametrize("heard", [0, 2])
def test_a_folder_that_was_left_at_once_is_whole_after_its_originals_are_gone(tmp_path, heard):
    (folder := tmp_path / "tale").mkdir()
    for number in range(3):
        written(folder / f"part{number * 5}.txt", *PAGES[10 * number : 10 * number + 10])
    store(folder, pages=heard)
    shutil.rmtree(folder)
    assert Library().need(NAME).may_have_more
    assert saved_as(tmp_path / "a.json") == {"Recognising": (30, 30), "Saving": (30, 30)}
    assert [page["text"] for page in json.loads((tmp_path / "a.json").read_text())["pages"]] == PAGES
    assert saved_as(tmp_path / "a.txt") == {"Saving": (30, 30)} and not Library().need(NAME).may_have_more


def test_unread_pages_reach_an_epub_a_pdf_and_speech(tmp_path):
    for suffix in ("epub", "pdf"):
        store(written(tmp_path / f"{suffix}.txt", "It opens here.", f"Its {suffix} ends here."), pages=0)
        saved_as(tmp_path / f"a.{suffix}")
    with zipfile.ZipFile(tmp_path / "a.epub") as book:
        assert any(b"Its epub ends here." in book.read(name) for name in book.namelist())
    assert "Its pdf ends here." in [draw().identity for draw in pdf.pdf_pages(tmp_path / "a.pdf")][-1]
    store(written(tmp_path / "c.txt", "Last."), pages=0)
    assert saved_as(tmp_path / "a.wav") == {"Recognising": (5, 5), "Saving": (5, 5)}


def test_the_command_copies_the_file_though_it_is_left_at_once_and_resume_and_open_book_read_on(tmp_path):
    file, quickly = written(tmp_path / "a.txt", *PAGES), ("--rate", 600, "--voice", "espeak", *QUIET)
    with Reader("read", file, "--book", "Tale", *quickly) as reader:
        reader.wait("speak")
        reader.tell("quit")
        assert reader.process.wait() == 0
    assert copies() == [file.read_bytes()]
    store(file, pages=0)
    file.unlink()
    with Reader("resume", NAME, *quickly) as reader:
        reader.wait("speak", after=reader.tell("go to page 30") if reader.wait("speak") else 0, text=PAGES[-1])
    store(written(file, "Another file."), pages=0)
    store(written(tmp_path / "b.txt", "The last of it."), pages=0)
    (tmp_path / "b.txt").unlink()
    with Reader("resume", "Tale", *quickly) as reader:
        reader.wait("ready")
        reader.wait("speak", after=reader.tell(f"open book {NAME}"), text="The last of it.")


def test_pages_that_have_been_read_are_not_drawn_again(tmp_path, monkeypatch):
    file, drawn, content = typeset(tmp_path / "a.pdf", *PAGES[:3]), [], pdf._content
    store(file, pages=0)
    library = Library()
    book = CurrentBook(library, NAME, library.need(NAME))
    first = next(iter(pages_taken(book)))
    book.add(1, [plain_line(PAGES[0], 1)], first.origin)
    file.unlink()
    monkeypatch.setattr(pdf, "_content", lambda page: drawn.append(page) or content(page))
    assert exported(tmp_path) == PAGES[:3] and len(drawn) == 2


def test_a_photograph_is_stored_once_and_is_still_its_pages_picture(tmp_path):
    (file := tmp_path / "a.jpg").write_bytes(photograph := jpeg(card("The ferry is late.")))
    store(file)
    file.unlink()
    assert Library().picture(1, 1) == photograph and exported(tmp_path) == ["The ferry is late."]
    assert photograph[1000:1100] not in (data_folder() / "library.sqlite").read_bytes()


def test_two_files_keep_a_page_that_they_share_and_a_file_keeps_its_own_repeats(tmp_path):
    for name, pages in SONGS.items():
        store(written(tmp_path / name, *pages))
    store(written(tmp_path / "three", "Again.", "Again."), written(tmp_path / "encore", *SONGS["one"]))
    assert exported(tmp_path) == [*SONGS["one"], *SONGS["two"], "Again.", "Again.", *SONGS["one"]]


def test_a_file_is_stored_once_though_it_is_touched_moved_or_renamed(tmp_path):
    file = written(tmp_path / "a.txt", *PAGES[:3])
    assert store(file, file) == "" and store(file) == "" and store(written(file, *PAGES[:3])) == ""
    (tmp_path / "elsewhere").mkdir()
    assert store(moved := file.rename(tmp_path / "elsewhere" / "b.txt")) == "b.txt: It is already in this book."
    assert exported(tmp_path) == PAGES[:3] and len(copies()) == 1
    assert "has changed" in store(written(moved, "New.")) and exported(tmp_path) == ["New."]


def test_two_files_of_one_name_are_both_kept_and_that_is_told(tmp_path):
    (tmp_path / "other").mkdir()
    store(written(tmp_path / "bill.txt", "Pay 5."))
    assert "Both are kept" in store(written(tmp_path / "other" / "bill.txt", "Pay 9."))
    assert exported(tmp_path) == ["Pay 5.", "Pay 9."]


def test_a_file_that_is_new_in_its_folder_takes_its_place_and_renumbering_replaces_nothing(tmp_path):
    (folder := tmp_path / "scans").mkdir()
    written(folder / "1", "First."), written(folder / "2", "Last one. Here.")
    store(folder)
    set_marks(place=(2, 2))
    (folder / "2").rename(folder / "3")
    written(folder / "2", "Second.", "Third.")
    assert "2: It is new" in store(folder, pages=0) and marks() == (Place(4, 2), None)
    assert exported(tmp_path) == ["First.", "Second.", "Third.", "Last one. Here."]


@pytest.mark.parametrize(
    ("pages", "place", "is_lost"),
    [
        (["Take 10 mg.", "Sit down. Drink water. Rest.", "Call us."], Place(3, 2), False),
        (["New.", "Take 10 mg.", "More.", "Do sit right down. Drink water. Rest.", "Call us."], Place(5, 4), False),
        (["Drink water. Take 10 mg. Sit down. Drink water."], Place(2, 7), False),
        (["Take 10 mg.", "Sit down. Drink milk. Rest.", "Call us."], Place(3, 0), True),
        (["Take nothing."], Place(2, 0), True),
    ],
)
def test_a_changed_file_amid_a_book_replaces_its_pages_and_places_stay_on_their_sentences(
    tmp_path, pages, place, is_lost
):
    file = written(tmp_path / "b", "Take 5 mg.", "Sit down. Drink water. Rest.", "Call us.")
    store(written(tmp_path / "a", "Before."), file, written(tmp_path / "c", "After it. The end."))
    set_marks(place=(3, 2), bookmark=(5, 2))
    told = store(written(file, *pages), pages=0)
    assert "b: It has changed, so its new pages replace" in told and ("Your place was in" in told) == is_lost
    assert marks() == (place, Place(len(pages) + 2, 2))
    assert exported(tmp_path) == ["Before.", *pages, "After it. The end."]
    assert not any(b"5 mg" in path.read_bytes() for path in data_folder().rglob("*") if path.is_file())


def test_a_changed_file_that_had_been_heard_to_its_end_starts_again(tmp_path):
    store(file := written(tmp_path / "a", "Take 5 mg.", "Call us."))
    set_marks(place=(2, 2))
    store(written(file, "Take 10 mg.", "Call us.", "Goodbye."), pages=0)
    assert marks() == (Place(1, 0), None)


def test_a_place_in_a_changed_pdf_follows_its_page(tmp_path):
    store(file := typeset(tmp_path / "a.pdf", *PAGES[:3]))
    set_marks(bookmark=(2, 3))
    store(typeset(file, "A new cover.", *PAGES[:3]), pages=0)
    assert marks() == (None, Place(3, 3))


def test_a_file_that_has_become_unreadable_does_not_replace_its_pages(tmp_path):
    store(file := written(tmp_path / "a", "Take 5 mg."))
    assert "The old pages are kept" in store(written(file)) and exported(tmp_path) == ["Take 5 mg."]


def test_the_encoding_is_kept_with_the_file_and_can_be_put_right(tmp_path):
    (file := tmp_path / "a").write_bytes("Pay ¤5.\fPay ¤9.".encode("latin-1"))
    store(file, pages=0, encoding="iso-8859-15")
    assert exported(tmp_path) == ["Pay €5.", "Pay €9."]
    store(file)
    assert exported(tmp_path) == ["Pay €5.", "Pay €9."]
    store(file, pages=0, encoding="latin-1")
    assert exported(tmp_path) == ["Pay ¤5.", "Pay ¤9."]


@pytest.mark.parametrize("words", [10, 60])
def test_a_release_that_cuts_other_pages_neither_loses_nor_repeats_a_paragraph(tmp_path, monkeypatch, words):
    monkeypatch.setattr(plain, "_PAGE", 20)
    store(written(tmp_path / "a", "\n\n".join(PAGES)), pages=0)
    library = Library()
    book = CurrentBook(library, NAME, library.need(NAME))
    for _, page in zip(range(8), pages_taken(book), strict=False):
        book.add(page.page, page.content, page.origin)
    set_marks(place=(8, 0))
    monkeypatch.setattr(plain, "_PAGE", words)
    assert exported(tmp_path) == PAGES and marks()[0]


def test_readers_that_store_one_file_at_once_make_one_copy(tmp_path):
    file, together = written(tmp_path / "a", *PAGES), threading.Barrier(3)

    def read(_):
        together.wait()
        library = Library()
        intake = take_in(library, NAME, [file], "")
        book = CurrentBook(library, NAME, library.need(NAME))
        for page in pages_taken(book):
            if page.origin:
                book.add(page.page, page.content, page.origin)
        return intake.notices, make_copies(book, intake.files)

    assert list(ThreadPoolExecutor(3).map(read, range(3))) == [([], "")] * 3
    assert exported(tmp_path) == PAGES and copies() == [file.read_bytes()]


def test_reading_does_not_wait_for_the_copy_and_a_copy_that_was_never_made_is_told(tmp_path):
    file, told = written(tmp_path / "a", *PAGES), []
    store(file, pages=1, copies=False)
    moved = file.rename(tmp_path / "b")
    found = exported(tmp_path, told)
    assert 0 < len(found) < 30 and found == PAGES[: len(found)] and "a: Not all of it was stored" in told[0]
    store(moved.rename(file), pages=0)
    assert exported(tmp_path) == PAGES


def test_a_file_that_changes_before_it_is_copied_is_told(tmp_path):
    library = Library()
    intake = take_in(library, NAME, [file := written(tmp_path / "a", "One.")], "")
    written(file, "Another.")
    assert "a: The library has no copy" in make_copies(CurrentBook(library, NAME, None), intake.files)
    assert copies() == []


def test_what_cannot_be_read_is_not_kept(tmp_path, monkeypatch):
    (tmp_path / "a.rar").write_bytes(b"Rar!\x1a\x07")
    assert "It is an archive" in store(tmp_path / "a.rar") and "cannot be opened" in store(tmp_path / "missing")
    monkeypatch.setattr(limits, "LARGEST_FILE", 3)
    assert "It is an archive" in store(tmp_path / "a.rar", pages=0)
    assert Library().books() == [] and copies() == []


def test_damage_is_told_again_by_an_export(tmp_path):
    assert "damaged" in store(written(tmp_path / "a", "{\\rtf1 Take 5 mg.\\par"))
    result = run("books", "export", NAME, "-o", tmp_path / "out.txt")
    assert result.returncode == 2 and "a: It is damaged" in result.stderr
    assert (tmp_path / "out.txt").read_text() == "Take 5 mg.\n"


def test_an_export_is_whole_though_the_library_cannot_be_written(tmp_path):
    store(written(tmp_path / "a", *PAGES), pages=2)
    library = Library()
    library._database.rows("PRAGMA query_only = ON")
    assert exported(tmp_path, library=library) == PAGES


def test_files_that_a_library_cannot_take_are_left_to_be_read_and_that_is_told(tmp_path):
    store(held := written(tmp_path / "held", "Held."))
    library, new = Library(), [written(tmp_path / str(n), f"New {n}.") for n in range(5)]
    library._database.rows("PRAGMA query_only = ON")
    intake = take_in(library, NAME, [held, *new], "")
    assert intake.unstored == new
    assert intake.notices == ["0: The library has no copy of it, so do not delete it. The same holds for 4 more files."]


def test_a_cameras_pages_follow_the_unread_ones(tmp_path):
    store(written(tmp_path / "a", *PAGES[:3]), pages=0)
    library = Library()
    count_unread_pages(book := CurrentBook(library, NAME, library.need(NAME)))
    book.add(book.stored.pages + 1, [plain_line("Taken.", 1)], None)
    store(written(tmp_path / "b", "Later."), pages=0)
    assert book.stored.pages == 3 and exported(tmp_path) == [*PAGES[:3], "Taken.", "Later."]


def stored_without_files(folder, pages):
    """As formats 1 and 2 did."""
    for sheet in sheets_of([written(folder / "older", *pages)]):
        Library().add_page(None, NAME, sheet.content, Origin(fingerprint(sheet.content)))


@pytest.mark.parametrize(
    ("older", "again", "expected", "is_told"),
    [
        ("ABC", "ABC", "ABC", False),
        ("A", "ABC", "ABC", False),
        ("XAB", "ABAC", "XABAC", False),
        ("ABXY", "ABC", "ABCXY", True),
        ("XCYAB", "ACB", "XCYACB", False),
        ("XCY", "ACB", "XCYACB", True),
        ("AXY", "ABC", "AXYABC", True),
    ],
)
def test_a_file_read_again_into_an_older_book_completes_its_pages_and_loses_none(
    tmp_path, older, again, expected, is_told
):
    older, again, expected = ([f"Here is part {letter} now." for letter in own] for own in (older, again, expected))
    stored_without_files(tmp_path, older)
    set_marks(place=(len(older), 1))
    told = store(file := written(tmp_path / "a", *again), pages=0)
    assert ("may come twice" in told) == is_told and expected[marks()[0].page - 1] == older[-1]
    assert exported(tmp_path) == expected
    assert store(file) == "" and exported(tmp_path) == expected
