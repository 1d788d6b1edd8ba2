"""A few words in large print: signs, posters, covers, notes and the displays of instruments."""

from tools.generator import pairs, prose, screens, values, wording
from tools.generator.sheet import BOLD, CENTRED, FONTS, MONO, NOWRAP, RIGHT, SANS, Sheet, beside, columns, div, family

READINGS = (
    (("SYS", "mmHg", 95, 180), ("DIA", "mmHg", 55, 110), ("PULSE", "/min", 50, 120)),
    (("SYS", "mmHg", 95, 180), ("DIA", "mmHg", 55, 110), ("PUL", "bpm", 50, 120)),
    (("Temp", "°C", 5, 35), ("Humidity", "%", 20, 90)),
    (("IN", "°F", 55, 85), ("OUT", "°F", 10, 99)),
    (("SpO2", "%", 88, 99), ("PR", "bpm", 50, 120)),
    (("Weight", "kg", 3, 120),),
    (("Glucose", "mg/dL", 60, 240),),
    (("Sale", "$", 10, 90), ("Volume", "Litres", 5, 60)),
)


def _display(sheet: Sheet) -> str:
    """Each reading is a row of its label, its number and its unit."""
    large = f"{family(sheet.choice(SANS + MONO))}{sheet.size(2.2, 6)}line-height:1.05;"
    large += f"{NOWRAP}{sheet.maybe(0.6, BOLD)}{RIGHT}"
    place, readings = sheet.pick("left|left|right|around|around|over"), sheet.choice(READINGS)
    table = None if place == "over" else next(sheet.groups)
    level, has_units, rows = sheet.pick("center|start|end"), sheet.chance(0.85), []
    for name, unit, least, most in readings:
        row, places = next(sheet.groups), int(len(readings) < 3 and sheet.chance(0.5))
        label = sheet.cell(name, row, 0, table)
        figure = sheet.cell(f"{sheet.uniform(least, most):.{places}f}", row, 1, table, large)
        after = sheet.cell(unit * has_units, row, 2, table, "font-size:.85em")
        if place == "over":
            rows.append(div(label + beside((figure, after), 0.4, "align-items:baseline;justify-content:start")))
        elif place == "around":
            rows.append(beside((label, div(figure, "flex:1"), div(after, "width:3em")), 0.6, f"align-items:{level}"))
        else:
            areas = "'a b' 'c b'" if place == "left" else "'b a' 'b c'"
            cells = div(label, "grid-area:a;align-self:end") + div(figure, "grid-area:b") + div(after, "grid-area:c")
            sizes = "5em 1fr" if place == "left" else "1fr 5em"
            rows.append(div(cells, f"display:grid;grid-template-areas:{areas};grid-template-columns:{sizes};gap:0 1em"))
    brand = sheet.maybe(
        0.7, sheet.text(sheet.pick(wording.SURNAMES).upper(), BOLD + sheet.size(1, 1.8) + sheet.aligned())
    )
    clock = sheet.maybe(0.3, beside((sheet.text(values.date(sheet, "%m/%d")), sheet.text(values.time(sheet))), 2))
    keys = beside(map(sheet.text, sheet.several("MEM|SET|MODE|START\vSTOP|ON/OFF|TARE|UNIT", sheet.randint(0, 3))), 2)
    is_across = place == "over" and sheet.chance(0.5)
    body = beside(rows, 2.5) if is_across else sheet.spaced(rows, 0.3, 0.8)
    return sheet.paper(sheet.spaced((brand, clock, body, keys), 0.6, 2.5), sheet.uniform(14, 22) + 12 * is_across)


def _hours(sheet: Sheet, width: float) -> str:
    days = sheet.pick("Monday,Tuesday,Wednesday,Thursday,Friday,Saturday,Sunday|Mon - Fri,Sat,Sun|Weekdays,Weekends")
    form = sheet.pick("{}am - {}pm|{}:00 - 1{}:30|{}.30 to {}.00")
    found = [
        (day, form.format(sheet.randint(7, 9), sheet.randint(4, 9)) if sheet.chance(0.85) else "Closed")
        for day in days.split(",")
    ]
    return div(pairs.stack(sheet, found, width), "text-align:left")


def _scrap(sheet: Sheet, width: float) -> str:
    style = family(sheet.choice((sheet.font, sheet.choice(FONTS)))) + sheet.size(0.8, 1.8) + sheet.maybe(0.4, BOLD)
    match sheet.randrange(10):
        case 0:
            return _hours(sheet, width)
        case 1:
            return pairs.inline_stack(sheet, values.facts(sheet, sheet.randint(1, 3)))
        case 2:
            return prose.picture(sheet, sheet.uniform(3, 12))
        case 3:
            return div(prose.listing(sheet, width), "text-align:left")
        case 4:
            return sheet.text(f"{values.date(sheet)}\n{values.time(sheet)}\n{wording.street(sheet)}", style)
        case 5:
            return sheet.text(sheet.choice((values.phone, values.website, values.money, wording.person))(sheet), style)
    return sheet.text(sheet.choice((str, str, str.upper))(wording.phrase(sheet, 1, 16)), style)


def sign(sheet: Sheet) -> str:
    width, sort = (
        sheet.uniform(16, 36),
        sheet.pick("display|display|display|note|street|screen|warning|poster|poster|poster"),
    )
    if sort == "display":
        return _display(sheet)
    if sort == "screen":
        return screens.window(sheet)
    if sort == "warning":
        text = sheet.choice((str, str.upper, str.upper))(wording.phrase(sheet, 3, 9))
        return sheet.paper(
            sheet.text(text, sheet.size(2, 3) + sheet.maybe(0.7, BOLD) + sheet.maybe(0.7, CENTRED)), width
        )
    if sort == "note":
        name = sheet.pick(wording.FIRST_NAMES)
        parts = [sheet.text(f"{name},"), prose.flow(sheet, width, sheet.number(8, 50), (prose.listing,))]
        parts.append(sheet.text(wording.person(sheet), sheet.aligned()))
        loose = sheet.maybe(
            0.5, f"word-spacing:{sheet.scale(0.4, 2.2):.1f}em;line-height:{sheet.uniform(1.3, 2.2):.1f}"
        )
        return sheet.paper(sheet.spaced(parts, 0.5, 1.5), width * (1 + bool(loose)), loose)
    title = prose.heading(sheet, 1.8, width / 6, text=sheet.choice((wording.firm, wording.title))(sheet))
    parts = [_scrap(sheet, width) for _ in range(sheet.randint(0, 4))]
    if sort == "street":
        parts = [div(part, f"width:fit-content;max-width:60%;margin-left:{sheet.randrange(40)}%") for part in parts]
    elif width > 26 and sheet.chance(0.4):
        parts.append(columns((_scrap(sheet, width / 2) for _ in "ab"), 3))
    parts.insert(min(len(parts), sheet.choice((0, 0, 1))), title)
    style = sheet.maybe(0.7, CENTRED) + sheet.maybe(0.35, sheet.dark())
    return sheet.paper(sheet.spaced(parts, 0.4, sheet.scale(1, 6)), width, style)
