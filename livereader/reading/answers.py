"""The wording of what the reader tells about the book and about itself."""

from collections.abc import Collection

from livereader.language.profile import Language
from livereader.reading.book import PAGE, Book

_DEPTHS = ("at_top", "a_quarter_down", "half_way_down", "three_quarters_down", "at_bottom")
_FOLLOWED_BY = {"to-page": "a_number", "find": "some_words", "open": "a_name", "label": "a_name", "unlabel": "a_name"}
_TOO_FAR = 12  # pages: a greater jump is a misread number, or a deliberate one


def whereabouts(book: Book, index: int, title: str, pages: int, tongue: Language) -> str:
    page, share = PAGE(book[index]), book.share_down(index)
    if numbers := book.numbers.get(page):
        position = share * len(numbers)  # a spread holds two pages
        place, share = tongue.prompt("where_printed", number=numbers[int(position)]), position % 1
    else:
        place = tongue.prompt("where_counted", number=page, count=max(page, pages))
    return f"{title}. " * bool(title) + f"{place} {tongue.prompt(_DEPTHS[round(4 * share)])}"


def _how_to_say(name: str, tongue: Language) -> str:
    phrases = tongue.commands[name]
    if name == "ask":
        return tongue.prompt("a_question")
    if name in _FOLLOWED_BY:
        return f"{phrases[0]} {tongue.prompt(_FOLLOWED_BY[name])}"
    return "; ".join(phrases) if name == "mode" else phrases[0]


def command_list(tongue: Language, unavailable: Collection[str]) -> str:
    phrases = [_how_to_say(name, tongue) for name in tongue.commands if name not in unavailable]
    return f"{tongue.prompt('help')} {'; '.join(phrases)}."


def page_order_warning(book: Book, page: int, tongue: Language) -> str | None:
    """From the printed numbers: a page that was skipped, repeated or turned back."""
    numbers, last = book.numbers[page], book.numbers.get(page - 1)
    if not (numbers and last) or abs(numbers[0] - last[-1]) > _TOO_FAR:
        return None
    # Where only one number of a spread was found, the step from spread to spread is two or three.
    steps = [
        after[0] - book.numbers[p - 1][-1] for p, after in book.numbers.items() if after and book.numbers.get(p - 1)
    ]
    spreads = any(len(found) == 2 for found in book.numbers.values()) or steps[:-1].count(2) > steps.count(1)
    allowed = 1 + spreads * ((len(numbers) == 1) + (len(last) == 1))
    if set(numbers) & set(last):
        return tongue.prompt("repeated_page", number=numbers[0])
    if numbers[0] < last[0]:
        return tongue.prompt("earlier_page", number=numbers[0], last=last[0])
    return tongue.prompt("skipped_page", number=numbers[0], last=last[-1]) if numbers[0] - last[-1] > allowed else None
