"""Tables with and without headings, and what they hold."""

from collections.abc import Callable, Sequence

from tools.generator import values, wording
from tools.generator.sheet import BOLD, CENTRED, NOWRAP, RULE, Sheet, columns, div, marked

LONGEST_UNBROKEN = 13  # characters of a cell that never wraps


def _is_figures(text: str) -> bool:
    return sum(map(str.isdigit, text)) > sum(map(str.isalpha, text))


def table(sheet: Sheet, headings: Sequence[str], rows: Sequence[Sequence[str]], style: str = "width:100%") -> str:
    group = next(sheet.groups)
    lines = sheet.pick(f"||border:{RULE};|border:{RULE};|border-bottom:{RULE};|border-left:{RULE};border-right:{RULE};")
    shared = f"{lines}padding:{sheet.scale(0.04, 0.9):.2f}em {sheet.scale(0.3, 1.1):.2f}em;"
    body = f"{shared}vertical-align:{sheet.pick('top|top|top|middle')};{sheet.value_style}"
    head = f"{shared}vertical-align:{sheet.pick('bottom|bottom|middle|top')};{sheet.maybe(0.7, BOLD)}"
    head += sheet.choice(("", f"border-bottom:{RULE};", sheet.dark(), f"background:{sheet.tint()};"))
    head += sheet.maybe(0.25, sheet.size(0.75, 1))
    words, figures = sheet.aligned("left|" * 6 + "center"), sheet.aligned("right|right|right|center|left")
    is_figure = [_is_figures("".join(column[1:])) for column in zip(headings or rows[0], *rows, strict=True)]
    sides = [figures if flag and index else words for index, flag in enumerate(is_figure)]
    if sheet.chance(0.15):
        sides = [sheet.aligned("left|left|center|right") for _ in sides]
    is_uneven, colon = sheet.chance(0.15), sheet.maybe(0.2, sheet.colon)
    levels = [f"vertical-align:{sheet.pick('top|top|middle|bottom')};" * is_uneven for _ in sides]
    own_side, stripe = sheet.maybe(0.25, CENTRED), sheet.maybe(0.15, sheet.tint())
    html, row, breaks = "", next(sheet.groups), sheet.chance(0.3)
    for column, text in enumerate(map(sheet.label_case, headings)):
        text = ("\v".join(text.rsplit(" ", 1)) if breaks else text) + colon * bool(text)
        html += marked(sheet.new("column-heading", row, group, column), text, head + sides[column] + own_side, "td")
    for index, cells in enumerate(rows):
        row = next(sheet.groups)
        html += f'<tr style="background:{stripe if index % 2 else "none"}">'
        for column, text in enumerate(cells):
            own = body + sides[column] + levels[column] + (NOWRAP if len(text) <= LONGEST_UNBROKEN else "")
            html += sheet.cell(text, row, column, group, own, "td")
    return f'<table style="{style}"><tr>{html}</table>'


def goods(sheet: Sheet, width: float) -> tuple[str, int]:
    """An invoice's items, and their sum in cents."""
    stock = {
        "No.|#|Item|Pos.": 0.3,
        "Code|Item no.|SKU|Product code": 0.25 * (width > 40),
        "Date": 0.12 * (width > 44),
        "Description|Item|Details|Product|Item description|Service": 1,
        "Qty|Quantity|Hours|Units": 0.85,
        "Unit price|Price|Rate|Unit cost|Price each": 0.85,
        "VAT|Tax|Disc.|Tax rate": 0.25 * (width > 40),
        "Amount|Total|Line total|Net amount": 1,
    }
    kept = [index for index, share in enumerate(stock.values()) if sheet.chance(share)]
    if sheet.chance(0.1):
        kept = [3, 7]
    if kept[:2] == [3, 4] and sheet.chance(0.3):
        kept[:2] = 4, 3
    sign, wordy, rows, total = sheet.maybe(0.5, sheet.currency), sheet.choice((0, 0, 0.3, 0.8)), [], 0
    for index in range(sheet.number(1, 12)):
        number, price = sheet.number(1, 12), sheet.number(80, 40000)
        more = sheet.maybe(wordy, sheet.pick("\n|, | - ") + wording.phrase(sheet, 3, 18))
        cells = [str(index + 1), values.code(sheet), values.date(sheet), wording.ware(sheet) + more, str(number)]
        cells += [
            sign + values.amount(sheet, price),
            sheet.pick("0%|5%|20%"),
            sign + values.amount(sheet, number * price),
        ]
        rows.append([cells[column] for column in kept])
        total += number * price
    return table(sheet, [sheet.pick(list(stock)[column]) for column in kept], rows), total


def statement(sheet: Sheet) -> str:
    headings = sheet.pick("Paid out,Paid in|Debit,Credit|Withdrawals,Deposits|Money out,Money in").split(",")
    form, balance, rows = sheet.pick("%d %b|%d/%m/%y|%m/%d|%d %b %y"), sheet.number(50000, 900000), []
    dated = sheet.choice((1, 1, 0.6))
    for _ in range(sheet.number(3, 24)):
        change = sheet.number(100, 40000) * sheet.choice((-1, -1, 1))
        balance += change
        name = sheet.pick("||Card payment |Direct debit |Transfer ") + wording.firm(sheet)
        name += sheet.maybe(0.15, f"\nRef {values.code(sheet)}")
        sides = [values.amount(sheet, abs(change)), ""][:: -1 if change > 0 else 1]
        day = sheet.maybe(dated, values.date(sheet, form))
        rows.append([day, name, *sides, sheet.maybe(dated, values.amount(sheet, balance))])
    return table(sheet, ["Date", sheet.pick("Description|Details|Transaction"), *headings, "Balance"], rows)


def _column_of_figures(sheet: Sheet) -> Callable[[Sheet], str]:
    most, places, unit = sheet.scale(9, 90000), sheet.choice((0, 0, 1, 2, 3)), sheet.pick("||||||%| kg| mm")
    return lambda _: f"{sheet.scale(most / 30, most):,.{places}f}{unit}"


def _remark(sheet: Sheet) -> str:
    return wording.phrase(sheet, 2, 16)


def any_table(sheet: Sheet, width: float) -> str:
    """Of figures, of words or of both, and sometimes mostly empty."""
    makers: list[Callable[[Sheet], str]]
    first: Callable[[Sheet], str]
    first = sheet.choice((values.words, values.words, wording.person, values.code, values.count, values.date))
    number = sheet.randint(1, max(1, min(9, int(width / 6) - 1)))
    match sheet.pick("figures|figures|figures|mixed|mixed|words|remarks|times|marks|lines|lines|contacts|courses"):
        case "figures":
            makers = [_column_of_figures(sheet) for _ in range(number)]
        case "mixed":
            stock = (values.words, values.date, values.money, values.count, values.code, _remark, wording.person)
            makers = [sheet.choice(stock) for _ in range(number // 2 + 1)]
        case "words":
            makers = [lambda _: wording.phrase(sheet, 1, 2)] * (number * 2 // 3 + 1)
        case "remarks":
            makers = [_remark] * (number // 3 + 1)
        case "lines":
            count, longest = sheet.randint(2, 3), sheet.randint(2, 3)
            makers = [lambda _: "\n".join(wording.phrase(sheet, 2, longest) for _ in range(count))] * (number // 2 + 2)
        case "contacts":
            first, makers = wording.person, [wording.firm]
            makers += [values.phone] * min(2, number // 2)
        case "courses":
            brief = (values.count, values.code, values.time, values.words, values.date)
            makers = [lambda _: wording.phrase(sheet, 4, 12), *sheet.choices(brief, k=number - 1)]
        case "times":
            first, makers = (lambda _: sheet.pick(wording.PLACES)), [lambda _: values.time(sheet)[:5]] * number
        case _:
            makers = [lambda _: sheet.pick("Yes|No|X|-|n/a|1|2")] * number
    filled = sheet.choice((1, 1, 1, 0.85, 0.6, 0.3)) if len(makers) > 1 else 1
    rows = [[first(sheet), *(sheet.maybe(filled, make(sheet)) for make in makers)] for _ in range(sheet.number(2, 24))]
    if len(rows) > 5 and len(makers) > 1 and sheet.chance(0.15):  # groups of rows, each named once
        for index, row in enumerate(rows):
            row[0] *= index % 3 == 0
    year = sheet.randint(1950, 2020)
    headings = [wording.phrase(sheet, 1, 2) + sheet.maybe(0.1, sheet.pick(" (%)| (kg)| no.")) for _ in rows[0]]
    if sheet.chance(0.12):
        headings[1:] = [str(year + index) for index in range(len(makers))]
    if sheet.chance(0.12) and len(makers) > 1:
        headings[0] = ""
    if filled == 1 and sheet.chance(0.15):
        headings = []
    if sheet.chance(0.15):
        rows = rows[: sheet.randint(2, 7)]
    return table(sheet, headings, rows, sheet.pick("width:100%|width:100%|margin:auto|"))


def register(sheet: Sheet, width: float) -> str:
    """A form's table, with few of its rows and columns filled in."""
    keys = sheet.choices(list(values.VALUES), values.COMMONNESS, k=sheet.randint(2, max(2, int(width / 9))))
    shares = [1, *(sheet.choice((0, 0.5, 1, 1)) for _ in keys[1:])]
    rows = [
        [sheet.maybe(share, values.VALUES[key](sheet)) for key, share in zip(keys, shares, strict=True)]
        for _ in range(sheet.number(1, 9))
    ]
    html = table(sheet, [sheet.pick(key) for key in keys], rows)
    return div(html, f"padding-bottom:{sheet.uniform(0, 6):.1f}em")


def timetable(sheet: Sheet, width: float) -> str:
    days = sheet.pick("Monday Tuesday Wednesday Thursday Friday|Mon Tue Wed Thu Fri Sat Sun").split()[: int(width / 8)]
    filled, has_rooms = sheet.uniform(0.3, 1), sheet.chance(0.4)
    rows = []
    for hour in range(8, 8 + sheet.randint(3, 9)):
        lessons = [wording.phrase(sheet, 1, 2) + has_rooms * f"\nRoom {values.count(sheet)}" for _ in days]
        rows.append([f"{hour}:00", *(sheet.maybe(filled, lesson) for lesson in lessons)])
    return table(sheet, [sheet.pick("Time|"), *days], rows)


def _listed_nutrients(sheet: Sheet, rows: list[list[str]], width: float) -> str:
    """Each amount right after its name, in one list or in two."""
    half, sides = len(rows) // 2, []
    for own in (rows[:half], rows[half:]) if width > 20 else (rows,):
        html, group = sheet.block("heading", sheet.pick("Amount per serving|Nutrition facts"), BOLD), next(sheet.groups)
        for name, amount, *_ in own:
            row, inset = next(sheet.groups), sheet.maybe(0.3, "padding-left:1em;")
            cells = (sheet.cell(text, row, column, group, "", "span") for column, text in enumerate((name, amount)))
            html += div(" ".join(cells), f"{inset}border-top:{RULE}")
        sides.append(html)
    return columns(sides, sheet.scale(0.6, 2))


def nutrition(sheet: Sheet, width: float) -> str:
    names = (
        "Energy|Fat|of which saturates|Carbohydrate|of which sugars|Fibre|Protein|Salt|Sodium|Calcium|Iron|Vitamin C"
    )
    headings = ["Per 100g", sheet.pick("Per serving|Per pack|Each slice"), sheet.pick("%RI*|% Daily value")]
    number = sheet.randint(1, 3 if width > 20 else 2)
    rows = [
        [name, values.grams(sheet), values.grams(sheet), values.count(sheet) + "%"][: number + 1]
        for name in sheet.several(names, sheet.randint(4, 10))
    ]
    if sheet.chance(0.25):
        return _listed_nutrients(sheet, rows, width)
    has_headings = number > 1 or sheet.chance(0.5)
    return table(sheet, [sheet.pick("Typical values|Nutrition|"), *headings[:number]] * has_headings, rows)
