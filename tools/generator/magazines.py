"""Magazines and newspapers: stories in columns, among pictures and boxes."""

from tools.generator import books, prose, wording
from tools.generator.sheet import BOLD, CENTRED, SANS, SERIF, WHOLE, Sheet, beside, div, family


def _pull_quote(sheet: Sheet, _: float) -> str:
    style = f"{sheet.size(1.2, 1.7)}{sheet.choice((BOLD, sheet.italic))}{sheet.maybe(0.5, CENTRED)}line-height:1.15;"
    return sheet.text(f"“{wording.phrase(sheet, 6, 16)}”", f"{style}padding:.6em 0;{WHOLE}")


def _box(sheet: Sheet, width: float) -> str:
    return div(
        prose.text_box(sheet, width), f"{sheet.frame()}{family(sheet.choice(SANS))}margin:.6em 0;{sheet.size(0.85, 1)}"
    )


def _headline(sheet: Sheet, width: float) -> str:
    kicker = sheet.maybe(0.25, sheet.text(wording.phrase(sheet, 1, 2).upper(), sheet.size(0.8, 1.1)))
    title = prose.heading(sheet, 1.3, max(1.5, min(4.5, width / 9)), "margin-bottom:.25em", wording.title(sheet, 8))
    summary = sheet.maybe(
        0.4, sheet.text(wording.prose(sheet, sheet.number(8, 28)), sheet.size(1.05, 1.4) + "margin-bottom:.5em")
    )
    author = sheet.maybe(0.4, sheet.text(f"By {wording.person(sheet)}", sheet.size(0.8, 1) + sheet.maybe(0.5, BOLD)))
    return div(kicker + title + summary + author, sheet.aligned("left|left|center") + "margin-bottom:.6em")


def _round_a_picture(sheet: Sheet, column: float, gutter: float, lines: int) -> str:
    """Two columns, both cut into by a picture between them. The picture is read after them."""
    top, height, cut = (
        sheet.randint(2, lines // 3) * sheet.leading,
        lines * sheet.leading * 0.4,
        column * sheet.uniform(0.25, 0.45),
    )
    sides = []
    for side in ("right", "left"):
        hole = div("", f"float:{side};height:{top:.1f}em") + div(
            "", f"float:{side};clear:both;width:{cut:.1f}em;height:{height:.1f}em"
        )
        text = prose.continued(sheet) + prose.flow(sheet, column, column * lines * prose.WORDS_PER_EM)
        sides.append(div(prose.clipped(sheet, hole + text, lines), "flex:1"))
    content = prose.picture(sheet, height - 1.6) if sheet.chance(0.6) else _pull_quote(sheet, cut)
    place = f"position:absolute;top:{top + 0.8:.1f}em;left:{column - cut + 1:.1f}em;width:{2 * cut + gutter - 2:.1f}em"
    return beside([*sides, div(content, place)], gutter, "position:relative")


def _story(sheet: Sheet, number: int, column: float, gutter: float, lines: int, is_headed: bool) -> str:
    width = number * column + (number - 1) * gutter
    top = _headline(sheet, width) if is_headed else ""
    if number == 2 and column > 17 and lines > 20 and sheet.chance(0.35):
        return top + _round_a_picture(sheet, column, gutter, lines)
    start = sheet.maybe(0.4, prose.opening(sheet)) if is_headed else prose.continued(sheet)
    stock = (prose.figure, prose.figure, _pull_quote, _box, prose.listing, prose.wrapped_picture)
    extras = sheet.sample(stock, sheet.choice((0, 0, 1, 2)))
    photo = ""
    if lines > 22 and sheet.chance(0.4):
        height = sheet.randint(7, lines // 2)
        photo = div(
            prose.picture(sheet, height * sheet.leading) + sheet.maybe(0.8, prose.caption(sheet, "")), "margin:.6em 0"
        )
        lines -= height + 2
    text = start + prose.flow(
        sheet, column, number * column * lines * prose.WORDS_PER_EM, extras, sheet.choice((0, 0.2)), 0.1
    )
    body = prose.clipped(sheet, text, lines, number, gutter)
    return sheet.choice((top + photo + body, photo + top + body, top + body + photo))


def _stories(sheet: Sheet, number: int, column: float, gutter: float, lines: int, is_headed: bool) -> str:
    """Cuts the space in two, across or down, until each part holds one story."""
    if number > 2 and sheet.chance(0.35):
        left = sheet.choice((1, number - 1, number // 2))
        parts = [
            div(
                _stories(sheet, own, column, gutter, lines, headed),
                f"flex:0 0 {own * column + (own - 1) * gutter:.2f}em",
            )
            for own, headed in ((left, is_headed), (number - left, True))
        ]
        return beside(parts, gutter)
    if lines > 28 and sheet.chance(0.35):
        upper = sheet.randint(10, lines - 16)
        rule = f"margin-top:{sheet.uniform(0.6, 1.6):.1f}em;" + sheet.maybe(
            0.5, "border-top:1px solid;padding-top:.5em"
        )
        if sheet.chance(0.25):
            lower = prose.two_boxes(sheet, number * column)
        else:
            lower = _stories(sheet, number, column, gutter, lines - upper - 5, True)
        return _stories(sheet, number, column, gutter, upper, is_headed) + div(lower, rule)
    if number > 2 and lines > 20 and sheet.chance(0.3):
        return _stepped(sheet, number, column, gutter, lines, is_headed)
    return _story(sheet, number, column, gutter, lines, is_headed)


def _stepped(sheet: Sheet, number: int, column: float, gutter: float, lines: int, is_headed: bool) -> str:
    """One story, with a picture over or under only some of its columns."""
    covered, height, parts = sheet.randint(1, number - 1), sheet.randint(7, lines // 2), []
    for own, has_picture in sheet.sample(((covered, True), (number - covered, False)), 2):
        own_lines = lines - (height + 3) * has_picture
        text = prose.continued(sheet) + prose.flow(
            sheet, column, own * column * own_lines * prose.WORDS_PER_EM, headed=0.1
        )
        content = [prose.clipped(sheet, text, own_lines, own, gutter)]
        if has_picture:
            photo = prose.picture(sheet, height * sheet.leading) + prose.caption(sheet, "")
            content.insert(sheet.choice((0, 0, 1)), photo)
        parts.append(div(sheet.spaced(content, 0.5, 0.8), f"flex:0 0 {own * column + (own - 1) * gutter:.2f}em"))
    return (_headline(sheet, number * column) if is_headed else "") + beside(parts, gutter)


def magazine(sheet: Sheet) -> str:
    sheet.font, sheet.leading = sheet.choice(SERIF * 2 + SANS), sheet.triangular(1.05, 1.5, 1.2)
    sheet.set_paragraphs(indented=0.8, justified=0.6)
    sheet.indent = min(sheet.indent, 1.5)
    sheet.hyphenates = sheet.chance(0.8)
    pages = 1 + sheet.chance(0.2)
    number = sheet.choice((2, 2, 3, 3, 3, 4, 5)[: 7 if pages == 1 else 4])
    column, gutter = sheet.uniform(11.5, 16) + sheet.uniform(0, 40) / number**2, sheet.scale(0.7, 2.4)
    lines = sheet.randint(24, 60 if number * pages < 5 else 46)
    bodies = [
        _stories(sheet, number, column, gutter, lines, sheet.chance(0.35 if page else 0.7)) for page in range(pages)
    ]
    return books.leaves(sheet, bodies, number * column + (number - 1) * gutter)
