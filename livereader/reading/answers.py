"""The wording of what the reader tells about the book and about itself."""

from collections.abc import Iterable, Sequence

from livereader.language.profile import Language
from livereader.messages import Phrase
from livereader.reading.book import PAGE, Book
from livereader.reading.review import Spot

_DEPTHS = ("at_top", "a_quarter_down", "half_way_down", "three_quarters_down", "at_bottom")
_FOLLOWED_BY = {"to-page": "a_number", "to-chapter": "a_number", "find": "some_words"}
_FOLLOWED_BY |= dict.fromkeys(("open", "save", "label", "unlabel"), "a_name")
_WITH_CAMERA = ("capture", "mode", "close", "delete-page", "retake-page", "insert-page")
_TOO_FAR = 12  # pages: a greater jump is a misread number, or a deliberate one


def whereabouts(book: Book, index: int, names: Sequence[str], tongue: Language) -> str:
    """After the names of the book and the chapter."""
    page, share = PAGE(book[index]), book.share_down(index)
    if numbers := book.numbers.get(page):
        position = share * len(numbers)  # a spread holds two pages
        place, share = tongue.prompt("where_printed", number=numbers[int(position)]), position % 1
    else:
        place = tongue.prompt("where_counted", number=page, count=max(page, book.last_page or 0, *book.numbers))
    return " ".join(
        [*(f"{name.rstrip('.')}." for name in names if name), place, tongue.prompt(_DEPTHS[round(4 * share)])]
    )


def duration(minutes: float, tongue: Language) -> str:
    """As exact as an estimate can be."""
    if minutes < 1.5:
        return tongue.prompt("a_minute")
    if minutes < 120:
        return tongue.prompt("minutes", count=round(minutes) if minutes < 20 else 5 * round(minutes / 5))
    return tongue.prompt("hours", count=round(minutes / 60))


def _how_to_say(name: str, tongue: Language) -> str:
    phrases = tongue.commands[name]
    if name == "ask":
        return tongue.prompt("a_question")
    if name in _FOLLOWED_BY:
        return f"{phrases[0]} {tongue.prompt(_FOLLOWED_BY[name])}"
    return "; ".join(phrases) if name == "mode" else phrases[0]


def _command_list(names: Iterable[str], tongue: Language) -> str:
    return f"{tongue.prompt('help')} {'; '.join(_how_to_say(name, tongue) for name in names)}."


def full_help(has_camera: bool, tongue: Language) -> str:
    return _command_list((name for name in tongue.commands if has_camera or name not in _WITH_CAMERA), tongue)


def short_help(phrase: Phrase | None, spot: Spot | None, is_paused: bool, has_camera: bool, tongue: Language) -> str:
    """What fits the moment."""
    if spot:
        names = ["next-cell", "cell-below"] if spot.is_cell else ["next-word", "previous-word"]
        names += ["spell", "resume"]
    elif phrase:
        names = [
            "resume" if is_paused else "pause",
            "repeat",
            "first-cell" if phrase.row else "next-page",
            "ask",
            "where",
        ]
    else:
        names = [*["capture", "mode"] * has_camera, "books", "open"]
    return _command_list([*names, "more-help"], tongue)


def page_order_warning(book: Book, page: int, tongue: Language, prefix: str = "") -> str | None:
    """From the printed numbers: a page that was skipped, repeated or turned back. `prefix` opens the prompt's name."""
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
        return tongue.prompt(f"{prefix}repeated_page", number=numbers[0])
    if numbers[0] < last[0]:
        return tongue.prompt(f"{prefix}earlier_page", number=numbers[0], last=last[0])
    return (
        tongue.prompt(f"{prefix}skipped_page", number=numbers[0], last=last[-1])
        if numbers[0] - last[-1] > allowed
        else None
    )


def page_order_report(book: Book, tongue: Language) -> str:
    warnings = [page_order_warning(book, page, tongue, "checked_") for page in sorted(book.numbers)]
    if not any(book.numbers.values()):
        return tongue.prompt("no_page_numbers")
    return " ".join(filter(None, warnings)) or tongue.prompt("pages_in_order")
