"""Pages and spreads of books, papers, manuals and transcripts."""

from collections.abc import Callable

from tools.generator import prose, tables, values, wording
from tools.generator.sheet import BOLD, CENTRED, MONO, RIGHT, SANS, SERIF, Sheet, beside, columns, div

Body = Callable[[Sheet, float, int], str]  # given the width and the number of lines
TECHNICAL = (prose.figure, prose.figure, prose.equation, prose.equation, prose.listing, prose.listing, prose.program)
TECHNICAL_AND_RARER = (
    *TECHNICAL,
    prose.captioned_table,
    prose.wrapped_picture,
    prose.quotation,
    prose.two_boxes,
    prose.ingredients,
)


def _room(width: float, lines: int) -> float:
    """In words."""
    return width * lines * prose.WORDS_PER_EM


def _start(sheet: Sheet) -> str:
    if sheet.chance(0.8):
        return sheet.maybe(0.75, prose.continued(sheet))
    side = sheet.aligned("center|center|left")
    number = prose.heading(sheet, 1, 1.8, "margin-bottom:.8em", f"Chapter {sheet.randint(1, 30)}")
    title = div(
        sheet.maybe(0.6, number) + prose.heading(sheet, 1.2, 2.2), f"{side}padding:{sheet.uniform(0, 6):.1f}em 0 2em"
    )
    return title + sheet.maybe(0.5, prose.opening(sheet))


def _novel(sheet: Sheet, width: float, lines: int) -> str:
    words = _room(width, lines) * (sheet.uniform(0.02, 0.5) if sheet.chance(0.1) else 1)
    extras = (prose.verse, prose.quotation) if sheet.chance(0.15) else ()
    text = prose.flow(sheet, width, words, extras, sheet.choice((0, 0, 0, 0.3)), sheet.choice((0, 0.3, 0.8)))
    return prose.clipped(sheet, _start(sheet) + text, lines)


def _textbook(sheet: Sheet, width: float, lines: int) -> str:
    start = prose.figure(sheet, width) if sheet.chance(0.25) else ""
    text = prose.flow(sheet, width, _room(width, lines), sheet.sample(TECHNICAL_AND_RARER, 4), 0.25)
    return prose.clipped(sheet, (start + prose.continued(sheet) if start else _start(sheet)) + text, lines)


def _noted_column(sheet: Sheet, width: float, lines: int) -> str:
    notes = sheet.maybe(0.7, prose.footnotes(sheet))
    text = prose.continued(sheet) + prose.flow(sheet, width, _room(width, lines), headed=0.2)
    return prose.clipped(sheet, text, lines - sheet.randint(3, 7) * bool(notes)) + div(notes, role="late")


def _two_columns(sheet: Sheet, width: float, lines: int) -> str:
    if sheet.chance(0.2):
        return div(columns((_noted_column(sheet, width / 2, lines) for _ in "ab"), sheet.scale(1, 3)), role="leaf")
    text = prose.flow(
        sheet, width / 2, _room(width, lines), sheet.sample(TECHNICAL_AND_RARER, sheet.randint(0, 3)), 0.25
    )
    across = sheet.maybe(0.25, sheet.choice((prose.figure, prose.captioned_table))(sheet, width))
    lines = lines * 2 // 3 if across else lines
    return across + prose.clipped(sheet, prose.continued(sheet) + text, lines, 2, sheet.scale(0.9, 3))


def _annotated(sheet: Sheet, width: float, lines: int) -> str:
    """Text with notes in one margin."""
    side, margin, gap = sheet.pick("left|right"), sheet.uniform(6, 10), sheet.uniform(0.8, 2)
    look = sheet.size(0.7, 0.9) + sheet.maybe(0.4, sheet.italic) + sheet.maybe(0.4 * (side == "left"), RIGHT)
    place = f"float:{side};clear:both;width:{margin - gap:.1f}em;margin-{side}:-{margin:.1f}em;margin-bottom:1em"
    parts = []
    for _ in range(max(3, lines // 7)):
        note = sheet.block("margin-note", wording.phrase(sheet, 2, 28), look + "line-height:1.2")
        parts.append(sheet.maybe(0.15, prose.heading(sheet, 1, 1.3, "margin:.8em 0 .4em")))
        parts.append(sheet.maybe(0.7, div(note, place, "late")))
        parts.append(prose.paragraph(sheet, wording.prose(sheet, int(_room(width - margin, sheet.randint(3, 11))))))
    return div(div("".join(parts), f"margin-{side}:{margin:.1f}em;display:flow-root"), role="leaf")


def _poems(sheet: Sheet, width: float, lines: int) -> str:
    title = sheet.maybe(0.6, prose.heading(sheet, 1, 1.6, sheet.aligned("center|left")))
    return prose.clipped(sheet, title + prose.verse(sheet, width, sheet.randint(2, 8)), lines)


def _play(sheet: Sheet, width: float, lines: int) -> str:
    cast, form = sheet.several(wording.FIRST_NAMES.upper(), 3), sheet.pick("{}. |{}: |<b>{}</b> |{}\n")
    style = sheet.pick("padding-left:1.5em;text-indent:-1.5em;|text-indent:1em;|margin-bottom:.6em;")
    parts = []
    for _ in range(lines * 2 // 3):
        if sheet.chance(0.12):
            parts.append(
                sheet.text(f"[{wording.prose(sheet, sheet.number(3, 14))}]", f"{sheet.italic}{CENTRED}margin:.5em")
            )
        parts.append(
            sheet.text(form.format(sheet.choice(cast)) + wording.prose(sheet, sheet.number(2, int(width * 1.5))), style)
        )
    return prose.clipped(sheet, "".join(parts), lines)


def _entries(sheet: Sheet, width: float, lines: int) -> str:
    """A dictionary, an index or a list of references."""
    sort = sheet.pick("dictionary|index|references")
    number = 1 if sort == "references" else max(2, int(width / sheet.uniform(11, 16)))
    entries = []
    for _ in range(lines * number // (1 if sort == "index" else 2)):
        if sort == "dictionary":
            text = f"<b>{sheet.pick(wording.NOUNS)}</b> {sheet.pick('n.|v.|adj.')} "
            text += wording.prose(sheet, sheet.number(3, 26)).lower()
        elif sort == "index":
            text = ", ".join([wording.thing(sheet), *(str(sheet.randint(1, 400)) for _ in range(sheet.number(1, 6)))])
        else:
            text = f"{wording.person(sheet)} ({sheet.randint(1950, 2024)}). {wording.title(sheet, 12)}. "
            text += f"{wording.firm(sheet)}, {sheet.pick(wording.PLACES)}."
        entries.append(sheet.text(text, "padding-left:1.2em;text-indent:-1.2em"))
    return prose.clipped(sheet, "".join(entries), lines, number, sheet.uniform(1, 2.5))


def _exercises(sheet: Sheet, width: float, lines: int) -> str:
    parts = []
    for _ in range(max(1, lines // 10)):
        lists = [div(prose.listing(sheet, width / 2), "flex:1") for _ in range(sheet.choice((1, 1, 2)))]
        parts += [prose.heading(sheet, 1, 1.3, "margin:.6em 0 .3em"), prose.flow(sheet, width, sheet.number(6, 50))]
        parts.append(beside(lists, sheet.uniform(1.5, 3)))
    return "".join(parts)


def _plates(sheet: Sheet, width: float, lines: int) -> str:
    return "".join(prose.figure(sheet, width) for _ in range(1 + lines // 32)) + prose.flow(
        sheet, width, sheet.randint(0, 60)
    )


def _numbered_lines(sheet: Sheet, width: float, lines: int) -> str:
    """A transcript, draft or long poem, with numbers down one side."""
    sort = sheet.pick("transcript|draft|poem")
    step = sheet.choice((1, 1, 5)) if sort != "poem" else 5
    first, parts = 1 if sort == "transcript" else sheet.choice((1, 1, 41, 236)), []
    lines = min(lines, 25) if sort == "transcript" else lines
    for index in range(lines // 6 + 1 if sort != "transcript" else lines):
        if sort == "poem":
            verses = (wording.phrase(sheet, 4, max(4, int(width / 4.5))) + sheet.pick(",||;|.") for _ in range(6))
            parts.append(sheet.text("\n".join(verses), f"margin-bottom:{sheet.leading:.2f}em"))
        elif sort == "transcript":
            text = (
                f'<span style="margin-right:1em">{"QA"[index % 2]}.</span> {wording.prose(sheet, sheet.number(1, 30))}'
            )
            parts.append(sheet.text(text, "text-indent:3em"))
        else:
            parts.append(sheet.text(wording.prose(sheet, int(_room(width, sheet.randint(3, 10)))), "text-indent:2em"))
    numbers = "".join(
        sheet.block("line-number", str(number) if number % step == 0 else "", f"height:{sheet.leading:.2f}em")
        for number in range(first, first + lines)
    )
    text = div(prose.clipped(sheet, "".join(parts), lines), "flex:1")
    return beside((text, div(numbers, RIGHT)), sheet.uniform(0.8, 3), sheet.maybe(0.8, "flex-direction:row-reverse"))


def _tables(sheet: Sheet, width: float, lines: int) -> str:
    parts = []
    for _ in range(1 + (lines > 34 and sheet.chance(0.6))):
        table = tables.timetable(sheet, width) if sheet.chance(0.15) else prose.captioned_table(sheet, width)
        parts += [sheet.maybe(0.6, prose.flow(sheet, width, sheet.number(10, 80), headed=0.5)), table]
    return sheet.spaced([*parts, sheet.maybe(0.5, prose.flow(sheet, width, sheet.number(10, 80)))], 0.5, 1.5)


def _part_title(sheet: Sheet, width: float, _: int) -> str:
    title = prose.heading(
        sheet, 1.6, 3.5, f"{sheet.aligned()}margin:{sheet.uniform(0, 4):.1f}em 0 {sheet.scale(0.5, 4):.1f}em"
    )
    summary = prose.flow(sheet, width, sheet.number(8, 70)) + sheet.maybe(0.4, prose.listing(sheet, width))
    return title + sheet.maybe(0.7, summary)


def _paper(sheet: Sheet, width: float, lines: int) -> str:
    authors = [
        sheet.text(f"{wording.person(sheet)}\n{wording.firm(sheet)}\n{values.email(sheet)}")
        for _ in range(sheet.randint(1, 3))
    ]
    top = prose.heading(sheet, 1.3, 2, "margin-bottom:.8em", wording.title(sheet, 14))
    top += beside(authors, 2, "justify-content:space-around;margin-bottom:1.5em")
    abstract = sheet.block("heading", "Abstract", BOLD + CENTRED) + prose.quotation(sheet, width)
    body = _two_columns if width > 36 else _textbook
    return div(top, CENTRED) + sheet.maybe(0.7, abstract) + body(sheet, width, max(14, lines - 16))


def leaves(sheet: Sheet, bodies: list[str], width: float) -> str:
    """One page, or the two of a spread, with their running headers and page numbers."""
    first = sheet.number(1, 300) * 2 + (len(bodies) == 1 and sheet.chance(0.5))
    look = sheet.size(0.7, 1) + sheet.choice(("", "", BOLD, sheet.italic)) + sheet.maybe(0.2, "letter-spacing:.1em;")
    case, rule = sheet.choice((str.upper, str.title, str)), sheet.maybe(0.2, "border-bottom:1px solid;")
    design, gap = sheet.pick("centre|centre|close|far|below|below|foot|only-number|none|both"), sheet.uniform(0.8, 2.8)
    is_number_centred, pages = sheet.chance(0.5), []
    for number, body in enumerate(bodies, first):
        title, turn = case(wording.title(sheet, 3 + int(width / 12))), -1 if number % 2 else 1
        close = '<span style="margin-left:1.2em"></span> '.join((str(number), title)[::turn])
        alone = (
            ("", sheet.pick("{}|{}|{}|- {} -|Page {}").format(number), "")
            if is_number_centred
            else (str(number), "", "")
        )
        top, bottom = {
            "centre": ((str(number), title, ""), None),
            "close": ((close, "", ""), None),
            "far": ((str(number), "", title), None),
            "below": (("", title, ""), alone),
            "foot": (None, (close, "", "")),
            "only-number": (None, alone),
            "none": (None, None),
            "both": ((title, "", values.date(sheet, "%B %Y")), (str(number), "", wording.firm(sheet))),
        }[design]
        head = prose.margin_row(sheet, top[::turn], f"{look}{rule}margin-bottom:{gap:.1f}em") if top else ""
        foot = (
            prose.margin_row(sheet, bottom[::turn], f"{look}margin-top:auto;padding-top:{gap:.1f}em") if bottom else ""
        )
        pages.append(div(head + div(body) + foot, f"width:{width:.1f}em;flex:none;display:flex;flex-direction:column"))
    gutter = sheet.scale(2, 10)
    return sheet.paper(beside(pages, gutter), width * len(pages) + gutter * (len(pages) - 1))


def book(sheet: Sheet) -> str:
    sheet.font = sheet.choice(SERIF * 4 + SANS)
    sheet.set_paragraphs(indented=0.85, justified=0.8)
    sorts: list[Body] = [
        _novel,
        _textbook,
        _annotated,
        _poems,
        _play,
        _entries,
        _exercises,
        _plates,
        _numbered_lines,
        _two_columns,
    ]
    body = sheet.choices(sorts, (11, 8, 4.5, 2, 1.5, 2, 2, 3, 1.2, 1.5))[0]
    width, lines = sheet.uniform(20, 36) + 8 * (body in (_annotated, _two_columns)), sheet.randint(22, 44)
    noted = sheet.choice((0, 0, 0.8))
    facing = sheet.choice((body, body, body, _part_title, _plates, _textbook, _tables))
    pages = sheet.sample((body, facing), 2) if sheet.chance(0.45) else [body]
    bodies = [own(sheet, width, lines) + sheet.maybe(noted, prose.footnotes(sheet)) for own in pages]
    return leaves(sheet, bodies, width)


def report(sheet: Sheet) -> str:
    sheet.set_paragraphs(indented=0.45, justified=0.5)
    sorts: list[Body] = [_tables, _two_columns, _paper, _textbook, _numbered_lines, _exercises, _annotated]
    body = sheet.choices(sorts, (8, 3, 2, 3, 3, 1, 1.5))[0]
    width, lines = sheet.uniform(32, 60 if body is _tables else 50), sheet.randint(26, 52)
    if body is _numbered_lines or sheet.chance(0.1):
        sheet.leading, lines = sheet.uniform(1.4, 2.2), sheet.randint(20, 30)
        sheet.font = sheet.choice((sheet.font, MONO[0]))
    return leaves(sheet, [body(sheet, width, lines) + sheet.maybe(0.25, prose.footnotes(sheet))], width)
