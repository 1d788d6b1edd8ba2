from livereader.document import plain_line
from livereader.filing.librarian import Librarian
from livereader.filing.page_walk import Files, PageWalk
from livereader.language.profile import language
from livereader.library.books import Library
from livereader.library.shelf import Shelf
from livereader.messages import BookRequest, Place
from tests.files.documents import epub, xml, zipped

EN = language("en")


def scanned(*texts):
    library = Library()
    for text in texts:
        library.add_page(None, "Scan", [plain_line(text, 1)])
    return library, library.need("Scan").id


def opened():
    shelf = Shelf(is_read_only=False)
    book = shelf.take(shelf.library.need("Scan"))
    PageWalk(book, Files(), iter(())).slot(99)
    return Librarian(shelf, book, Files(), EN)


def texts(library, book):
    return [library.lines(book, page.number)[0].text for part in library.parts(book) for page in part.pages.values()]


def test_pages_are_inserted_replaced_and_deleted_and_marks_stay_on_their_sentences():
    library, book = scanned("One.", "The cat sat. The dog ran far.", "Four.")
    library.set_mark(book, "bookmark dog", Place(2, 3))
    library.set_mark(book, "place", Place(3, 0))
    for text, page in (("Two.", 2), ("Half.", 2), ("Nought.", 1)):
        library.add_page(book, None, [plain_line(text, 1)])
        opened().reply(BookRequest("insert-page", place=Place(page, 0), sheet=library.need("Scan").pages))
    library.add_page(book, None, [plain_line("A lost line. The cat sat. The dog ran for.", 1)])
    assert opened().reply(BookRequest("retake-page", place=Place(5, 0), sheet=7)).greeting == "The page is replaced."
    opened().reply(BookRequest("delete-page", place=Place(3, 0)))
    library.add_page(book, None, [plain_line("Five.", 1)])
    assert [text[:4] for text in texts(library, book)] == ["Noug", "One.", "Two.", "A lo", "Four", "Five"]
    assert (library.need("Scan").bookmarks, library.need("Scan").place) == ({"dog": Place(4, 6)}, Place(5, 0))


def test_sheets_that_were_not_being_stored_are_saved_and_found_by_their_words():
    librarian = Librarian(Shelf(is_read_only=True), None, Files(), EN)
    for page, text in enumerate(["A flyer.", "Harbour Gas. Ask for Okonjo.", "Turn over."], 1):
        librarian.remember(page, [plain_line(text, 1)])
    replies = [librarian.reply(BookRequest("save", "gas bill", sheet=sheet)) for sheet in (2, 2, 3)]
    assert replies == ["Saved as gas bill.", "Saved as gas bill.", "Added to gas bill."]
    assert texts(Library(), Library().need("gas bill").id) == ["Harbour Gas. Ask for Okonjo.", "Turn over."]
    assert librarian.reply(BookRequest("save", "Gas Bill")).startswith("There is already a book named gas bill.")
    opening = librarian.reply(BookRequest("open", "okonjo"))
    assert (opening.book.stored.name, opening.place) == ("gas bill", Place(1, 2))


def test_the_outline_comes_from_an_epubs_navigation_even_within_a_part(tmp_path):
    parts = epub("<p>Before.</p>", "<p>Start.</p>" + "<p>Word after word.</p>" * 140 + '<p id="two">Here it is.</p>')
    listed = '<item id="n" href="toc.ncx" media-type="application/x-dtbncx+xml"/></manifest>'
    parts["b/book.opf"] = parts["b/book.opf"].replace("</manifest>", listed)
    point = '<navPoint><navLabel><text>{}</text></navLabel><content src="text/part%201.xhtml{}"/></navPoint>'
    parts["b/toc.ncx"] = xml("ncx", f"<navMap>{point.format('First', '')}{point.format('Second', '#two')}</navMap>")
    (tmp_path / "a.epub").write_bytes(zipped(parts))
    entries = [entry for own in PageWalk(None, Files([tmp_path / "a.epub"]), iter(())).outline() for entry in own]
    assert [(e.title, e.page, e.opening) for e in entries] == [("First", 1, "Start."), ("Second", 2, "Here it is.")]
