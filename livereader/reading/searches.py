"""Ways through a book that may have to wait for pages. Each is called again as they come, and goes on where it was."""

from collections.abc import Callable

from livereader.document import Kind
from livereader.language.commands import searchable
from livereader.messages import Place
from livereader.reading.book import PARAGRAPH, SENTENCE, Book, Goal, Missing

Find = Callable[[], Goal]
Among = Callable[[range], list[int]]  # the phrases of a page at which something that is sought begins


def onward(book: Book, after: Place, among: Among) -> Find:
    page = after.page

    def find() -> Goal:
        nonlocal page
        while not book.is_beyond(page):
            if found := [index for index in among(book.span(page)) if book[index].place > after]:
                return found[0]
            if missing := book.missing(page, page + 1):
                return missing
            page += 1
        return None

    return find


def backward(book: Book, before: Place, among: Among) -> Find:
    page = before.page

    def find() -> Goal:
        nonlocal page
        while page > 0:
            if page < before.page and (missing := book.missing(page, page + 1)):
                return missing
            if found := [index for index in among(book.span(page)) if book[index].place < before]:
                return found[-1]
            page -= 1
        return None

    return find


def holding(book: Book, words: str) -> Among:
    """Sentences, with one that began on the page before."""
    wanted = f" {searchable(words)}"

    def among(span: range) -> list[int]:
        starts = [*(book.start(SENTENCE, index) for index in span[:1]), *book.starts(SENTENCE, span)]
        return [index for index in starts if wanted in f" {searchable(book.text(SENTENCE, index))}"]

    return among


def headings(book: Book) -> Among:
    return lambda span: [index for index in book.starts(PARAGRAPH, span) if book[index].kind is Kind.HEADING]


def tables(book: Book) -> Among:
    def opens(index: int) -> bool:
        row, before = book[index].row, book[index - 1].row if index else None
        return bool(row and not (before and row.goes_on_from(before)))

    return lambda span: [index for index in book.starts(PARAGRAPH, span) if opens(index)]


def numbered_page(book: Book, number: int) -> Goal:
    """By its printed number, which is sought where the nearest one suggests. Else by counting."""
    if (page := book.printed_page(number)) is not None:
        return book.from_page(page)
    known = [(abs(number - own[0]), page, own) for page, own in book.numbers.items() if own]
    if not known:
        return book.missing(number, number + 1) or (book.from_page(number) if number in book.numbers else None)
    _, page, own = min(known)
    likely = max(1, min(page + (number - own[0]) // len(own), book.last_page or page + number))
    if missing := book.missing(likely, likely + 1) or _nearest_missing(book, likely):
        return missing
    return book.from_page(number) if number in book.numbers else None


def _nearest_missing(book: Book, page: int) -> Missing | None:
    around = [book.missing(page), *(Missing(other) for other in range(1, page) if other not in book.numbers)]
    return min(filter(None, around), key=lambda missing: abs(missing.page - page), default=None)
