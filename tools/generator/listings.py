"""Menus, price lists and pages of contents: names, each with a figure some way off."""

from collections.abc import Callable, Sequence

from tools.generator import books, prose, tables, values, wording
from tools.generator.sheet import BOLD, CENTRED, NOWRAP, RIGHT, WHOLE, Sheet, beside, columns, div

Entry = tuple[str, str, str]  # a name, its figure and any description


def _design(sheet: Sheet, places: str) -> Callable[[Sequence[Entry]], str]:
    """A way of setting entries, with the figure in one of those places."""
    place, gap = sheet.pick(places), sheet.choice((0, sheet.scale(0.15, 1.6)))
    leader = sheet.maybe(0.4, "border-bottom:2px dotted;")
    name_style, figure_style = (
        sheet.maybe(0.35, BOLD) + sheet.maybe(0.3, "padding-left:1em;text-indent:-1em;"),
        NOWRAP + sheet.maybe(0.3, BOLD),
    )
    note_style = sheet.size(0.75, 0.95) + sheet.maybe(0.5, sheet.italic) + "margin-bottom:.5em;"
    hang, lower = sheet.uniform(2.4, 4.5), sheet.pick("baseline|last baseline|last baseline")
    before = f"{sheet.maybe(0.3, sheet.size(1.1, 1.3))}{sheet.maybe(0.4, RIGHT)}"
    near, is_tabbed, step = sheet.uniform(0.6, 2), sheet.chance(0.5), sheet.choice((0, 0, 0, 0, 1.5))

    def entries(found: Sequence[Entry]) -> str:
        table, html = next(sheet.groups), ""
        for name, figure, note in found:
            row = next(sheet.groups)
            if is_tabbed and name[0].isdigit():
                number, rest = name.split(" ", 1)
                name = beside((div(number, f"flex:0 0 {hang - 0.6:.1f}em"), div(rest, "flex:1")), 0)
            inset = sheet.choice((0, step, step)) * (place != "before")
            first = sheet.cell(name, row, int(place == "before"), table, f"{name_style}margin-left:{inset}em")
            second = sheet.cell(figure, row, int(place != "before"), table, figure_style + before * (place == "before"))
            if place == "before":
                line = beside(
                    (div(second, f"flex:0 0 {hang - 0.8:.1f}em"), div(first, "flex:1")), 0.8, "align-items:baseline"
                )
                own = f"margin-left:{hang:.1f}em"
            elif place == "far":
                line = beside((first, div("", f"flex:1;min-width:.6em;{leader}"), second), 0.3, f"align-items:{lower}")
                own = "margin-right:3.5em"
            else:
                own = CENTRED * (place == "centre")
                line = beside(
                    (first, second), near, f"align-items:last baseline;justify-content:{'center' if own else 'start'}"
                )
            html += div(line + sheet.text(note, note_style + own) * bool(note), f"margin-bottom:{gap:.2f}em;{WHOLE}")
        return html

    return entries


def _in_columns(sheet: Sheet, sections: list[str], number: int) -> str:
    share = -(-len(sections) // number)
    parts = [sheet.spaced(sections[i : i + share], 1, 1.6) for i in range(0, len(sections), share)]
    return columns(parts, sheet.scale(1.2, 5))


def menu(sheet: Sheet) -> str:
    number = sheet.choice((1, 1, 2, 2, 3))
    width, entries = (
        number * sheet.uniform(17, 24 if number > 1 else 50),
        _design(sheet, "far|far|far|far|far|near|centre"),
    )
    described, case = sheet.choice((0, 0, 0.5, 1)), sheet.choice((str, str.title, str.upper))
    sign, places = sheet.maybe(0.5, sheet.currency), sheet.choice((None, None, None, -3))
    head = BOLD + sheet.size(1, 1.6) + sheet.aligned("left|center") + "margin-bottom:.4em"
    is_recipe, is_numbered = sheet.chance(0.4 if number == 1 else 0.15), sheet.chance(0.15)
    courses = "Breakfast|Starters|Soups|Salads|Main courses|From the grill|Sides|Specials|Desserts|Hot drinks|Wine"
    sections = []
    for course in sheet.several(courses, number * sheet.randint(1, 3)):
        found = []
        for index in range(sheet.randint(3, 12 if number == 1 else 9)):
            name = f"{index + 1}. " * is_numbered + case(wording.dish(sheet))
            price = sign + values.amount(sheet, sheet.number(30, 600) * 5)[:places]
            note = sheet.maybe(described, wording.foods(sheet, sheet.randint(3, 9)))
            found.append(
                (case(sheet.pick(wording.FOODS)), values.weight(sheet), "") if is_recipe else (name, price, note)
            )
        if sheet.chance(0.08):
            rows = [[name, price, sign + values.amount(sheet, sheet.number(300, 3000))] for name, price, _ in found]
            body = tables.table(sheet, ["", *sheet.pick("Small,Large|Glass,Bottle|Half,Full").split(",")], rows)
        else:
            body = entries(found)
        sections.append(sheet.maybe(0.92, sheet.block("heading", case(course), head)) + body)
    title = sheet.maybe(0.8, prose.heading(sheet, 1.5, 3, CENTRED, sheet.choice(("Menu", wording.firm(sheet)))))
    foot = sheet.maybe(0.4, sheet.text(wording.prose(sheet, sheet.number(5, 25)), CENTRED + sheet.size(0.7, 1)))
    return sheet.paper(sheet.spaced((title, _in_columns(sheet, sections, number), foot), 0.8, 2), width)


def contents(sheet: Sheet) -> str:
    number = sheet.choice((1, 1, 1, 2, 2, 3))
    width, entries = (
        number * sheet.uniform(15, 22 if number > 1 else 38),
        _design(sheet, "far|far|far|before|before|near"),
    )
    numbering, described = sheet.pick("||{1}. |{0}.{1} |Chapter {1}: |{1} "), sheet.choice((0, 0, 0, 0.6, 1))
    case, longest = sheet.choice((str, str.title, str.upper)), sheet.choice((4, 7, 13))
    head, page, sections = BOLD + sheet.size(1, 1.5) + "margin-bottom:.4em", sheet.number(1, 200), []
    parts = number * sheet.randint(1, 3)
    for part in range(1, parts + 1):
        found = []
        for index in range(1, sheet.randint(4, 8 if parts > 1 else 24)):
            page += sheet.number(1, 25)
            note = sheet.maybe(
                described, sheet.choice((wording.person(sheet), wording.prose(sheet, sheet.number(5, 18))))
            )
            found.append((numbering.format(part, index) + case(wording.title(sheet, longest)), str(page), note))
        photo = sheet.maybe(0.15 * (number > 1), prose.picture(sheet, sheet.uniform(4, 10), "margin-bottom:.7em"))
        sections.append(
            photo + sheet.maybe(0.8, sheet.block("heading", case(wording.title(sheet, 4)), head)) + entries(found)
        )
    title = prose.heading(
        sheet,
        1.3,
        3,
        sheet.aligned("left|center") + "margin-bottom:.8em",
        sheet.pick("Contents|Table of contents|In this issue"),
    )
    return books.leaves(sheet, [sheet.maybe(0.85, title) + _in_columns(sheet, sections, number)], width)
