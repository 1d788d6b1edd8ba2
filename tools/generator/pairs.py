"""The ways in which labels stand to their values."""

from collections.abc import Sequence

from tools.generator import values, wording
from tools.generator.sheet import BOLD, NOWRAP, RIGHT, RULE, WHOLE, Sheet, beside, div, marked
from tools.generator.values import Pair

UNDERLINED = f"border-bottom:{RULE};"


def label(sheet: Sheet, text: str) -> str:
    return sheet.label_case(text) + sheet.colon


def value_style(sheet: Sheet) -> str:
    if not sheet.is_typed:
        return sheet.value_style
    return f"{sheet.value_style}position:relative;top:{sheet.triangular(-0.5, 0.25, -0.12):.2f}em;"


def inline(sheet: Sheet, pair: Pair, table: int | None = None, style: str = "") -> str:
    """A label and its value in one run of text."""
    row = next(sheet.groups)
    name = sheet.label_case(pair[0]) + (sheet.colon or sheet.maybe(0.7, ":"))
    first = sheet.cell(name, row, 0, table, sheet.label_style, "span")
    space = "" if sheet.is_cramped and name.endswith(":") else " "
    return div(first + space + sheet.cell(pair[1], row, 1, table, sheet.value_style, "span"), style)


def inline_stack(sheet: Sheet, pairs: Sequence[Pair], style: str = "") -> str:
    table = next(sheet.groups)
    return div("".join(inline(sheet, pair, table) for pair in pairs), style)


def stack(sheet: Sheet, pairs: Sequence[Pair], width: float, is_ruled: bool = False) -> str:
    """Labels down one side, and values in line beside them."""
    table = next(sheet.groups)
    is_spread = width < 32 and not is_ruled and sheet.chance(0.25)
    has_colon_column = bool(sheet.colon) and sheet.chance(0.25)
    gap = sheet.scale(0.4, 1.5 if has_colon_column else max(1.5, width / 4))
    padding = sheet.scale(0.1, 0.8) if sheet.is_typed or sheet.chance(0.4) else 0
    border = sheet.maybe(0.15, sheet.pick(f"border:{RULE};padding-left:.3em;|{UNDERLINED}"))
    shared = f"padding:{padding:.2f}em .2em;{border}vertical-align:{sheet.pick('baseline|baseline|baseline|middle')};"
    if (is_ruled or sheet.chance(0.2)) and not any(len(value) > 24 or "\n" in value for _, value in pairs):
        shared += "vertical-align:bottom;"
    wraps = sheet.chance(0.2) or max(len(name) for name, _ in pairs) > width * 0.9
    first = f"{shared}{sheet.label_style}{sheet.maybe(0.22, RIGHT)}padding-right:{gap:.2f}em;"
    first += f"width:{sheet.uniform(6, 10) + gap:.1f}em;" if wraps else NOWRAP + ("" if is_spread else "width:1px;")
    second = shared + (RIGHT if is_spread or (not is_ruled and sheet.chance(0.12)) else "")
    second += f"padding-left:{sheet.scale(0.3, 2):.2f}em;" if has_colon_column else ""
    second += sheet.maybe(0.15 * is_ruled, "text-align:center;")
    bullet = sheet.maybe(0.05, sheet.pick("•|*|-"))
    wander = sheet.choice((0, 0, 2.5, 6)) if sheet.is_typed else 0
    rows = []
    for name, value in pairs:
        row = next(sheet.groups)
        block = sheet.new("cell", row, table)
        cells = marked(block, bullet, shared + "width:1.8em", "td") if bullet else ""
        cells += marked(block, sheet.label_case(name) if has_colon_column else label(sheet, name), first, "td")
        cells += marked(block, ":", shared + "width:1px", "td") if has_colon_column else ""
        filled = sheet.cell(value, row, 1, table, f"{value_style(sheet)}padding-left:{sheet.uniform(0, wander):.1f}em")
        own = second + NOWRAP * (len(value) < 16)
        rows.append(f'<tr>{cells}<td style="{own}">{div(filled, UNDERLINED if is_ruled else "")}</td></tr>')
    return f'<table style="{"width:100%" if is_spread or is_ruled else ""}">{"".join(rows)}</table>'


def sums(sheet: Sheet, lines: Sequence[tuple[str, int]], total: int, width: float) -> str:
    """A stack of amounts, in which the line at `total` may stand out."""
    table, currency = next(sheet.groups), sheet.currency.strip()
    sign = sheet.pick("none|none|joined|joined|total|column|label")
    has_colon_column = bool(sheet.colon) and sheet.chance(0.25)
    padding = f"padding:{sheet.scale(0.05, 0.5) if sheet.chance(0.15 if sheet.is_till else 0.6) else 0:.2f}em 0;"
    first = padding + sheet.label_style + sheet.maybe(0.42, RIGHT) + sheet.maybe(0.8, NOWRAP)
    second = f"{padding}{RIGHT}{NOWRAP}width:{sheet.uniform(3, max(4, min(10, width / 3))):.1f}em;padding-left:.6em;"
    strong = sheet.maybe(0.6, BOLD) + sheet.maybe(0.4, sheet.size(1.1, 1.7))
    strong += sheet.maybe(0.4, f"border-top:1px {sheet.pick('solid|dashed')};padding-top:.4em;padding-bottom:.4em;")
    strong_value = sheet.maybe(0.15, sheet.size(1.2, 1.9) + BOLD)
    is_ragged, drift = sheet.chance(0.12), sheet.triangular(-0.3, 0.3) if sheet.chance(0.15) else 0
    doubled = sheet.maybe(0.4 * sheet.is_till, sheet.pick("letter-spacing:.45em|transform:scaleY(1.9);margin:.5em 0"))
    strong, doubled_label = "" if doubled else strong, sheet.maybe(0.7, doubled)
    rows = []
    for index, (name, cents) in enumerate(lines):
        row = next(sheet.groups)
        left, right = sheet.new("cell", row, table), sheet.new("cell", row, table, 1)
        own = strong if index == total else sheet.maybe(0.06, "padding-top:1em;")
        name = sheet.label_case(name) + (sheet.maybe(0.7, f" ({currency})") if sign == "label" else "")
        figure = values.amount(sheet, cents)
        if sign == "joined" or (sign == "total" and index == total):
            figure = "-" * (cents < 0) + sheet.currency + figure.lstrip("-")
        if index != total and sheet.chance(0.03):
            name, figure = sheet.choice(((name, ""), ("", figure)))
        if index == total and doubled:
            name, figure = div(name + sheet.colon * (not has_colon_column), doubled_label), div(figure, doubled)
        elif name and not has_colon_column:
            name += sheet.colon
        indent = f"padding-left:{sheet.choice((0, 0, 1.2, 3)) * is_ragged}em;"
        cells = marked(left, name, first + own + indent, "td")
        cells += (
            marked(left, ":" * bool(name), f"{padding}{own}width:1px;padding-left:.5em", "td")
            if has_colon_column
            else ""
        )
        cells += (
            marked(right, currency * bool(figure), f"{padding}{own}width:1px;padding-left:1em", "td")
            if sign == "column"
            else ""
        )
        own += f"{strong_value if index == total else ''}position:relative;top:{drift:.2f}em"
        rows.append(f"<tr>{cells}{marked(right, figure, second + own, 'td')}</tr>")
    return f'<table style="width:{width:.1f}em;max-width:100%;margin-left:auto">{"".join(rows)}</table>'


def over(sheet: Sheet, pair: Pair, above: str, below: str, style: str = "") -> str:
    """A label over its value, each in the style given."""
    row = next(sheet.groups)
    first = sheet.cell(label(sheet, pair[0]), row, 0, None, sheet.label_style + above)
    return div(first + sheet.cell(pair[1], row, 1, None, value_style(sheet) + below), WHOLE + style)


def overs(sheet: Sheet, pairs: Sequence[Pair], is_upright: bool = False) -> str:
    """Several labels over their values, all in one style."""
    above = sheet.maybe(0.5, sheet.size(0.7, 1)) + sheet.maybe(0.5, BOLD)
    below = f"margin-top:{sheet.scale(0.03, 0.6):.2f}em;" + sheet.maybe(0.25, sheet.size(1, 1.5))
    style = sheet.aligned("left|left|left|left|center|right")
    parts = [over(sheet, pair, above, below, style + sheet.maybe(not is_upright, "flex:1;")) for pair in pairs]
    return sheet.spaced(parts, 0.9, 1.3) if is_upright else beside(parts, sheet.uniform(1.2, 3))


def over_grid(sheet: Sheet, width: float, blank: float) -> str:
    """Labels over their values, in rows and columns with no boxes, which are read across."""
    number, above = sheet.randint(1, max(2, min(4, int(width / 14)))), sheet.size(0.7, 1)
    drop = sheet.scale(0.1, 0.8)
    below = f"margin-top:{drop:.2f}em;min-height:1.2em;{sheet.maybe(0.4, BOLD)}{sheet.maybe(0.5, UNDERLINED)}"
    found = values.facts(sheet, number * sheet.randint(2, 5))
    fields = [over(sheet, (name, sheet.maybe(1 - blank, value)), above, below) for name, value in found]
    grid = f"display:grid;grid-template-columns:repeat({number},1fr);gap:{drop + sheet.uniform(-0.1, 1):.2f}em 1.5em"
    return div("".join(fields), grid)


def level(sheet: Sheet, pair: Pair, gap: float, filled: str = "", style: str = "", table: int | None = None) -> str:
    """A label with its value after it. `filled` is the style of the space for the value."""
    row = next(sheet.groups)
    first = sheet.cell(label(sheet, pair[0]), row, 0, table, sheet.label_style)
    second = div(sheet.cell(pair[1], row, 1, table, value_style(sheet)), filled)
    return div(first + second, f"display:flex;align-items:baseline;gap:{gap:.2f}em;{style}")


def filled_lines(sheet: Sheet, width: float, lines: int, blank: float) -> str:
    """Lines of one or more fields on rules, which are read across. `blank` is the share left empty."""
    most = sheet.randint(1, max(1, min(4, int(width / 15))))
    rule, is_even = sheet.maybe(0.75, UNDERLINED), sheet.chance(0.3)
    table = next(sheet.groups) if most == 1 else None
    found = []
    for _ in range(lines):
        fields = []
        for name, value in values.facts(sheet, most if is_even else sheet.randint(1, most)):
            filled = f"flex:1 0 auto;min-width:3em;{rule}padding-left:{sheet.scale(0.1, 4 if rule else 1.5):.1f}em"
            share = "flex:1" if is_even else f"flex:{sheet.uniform(1, 2):.1f} 1 auto"
            fields.append(level(sheet, (name, sheet.maybe(1 - blank, value)), 0.35, filled, share, table))
        found.append(beside(fields, sheet.uniform(0.5, 2) if rule else 2.5))
    gap = sheet.uniform(0.3, 1.6)
    return sheet.spaced(found, gap, gap * 1.2)


def boxes(sheet: Sheet, width: float, lines: int, blank: float) -> str:
    """A grid of boxes, each with its label in a corner."""
    above, is_level = sheet.size(0.6, 0.95), sheet.chance(0.2)
    style = f"border:{RULE};margin:0 -1px -1px 0;padding:.15em .4em .3em;{sheet.aligned('left|left|left|center')}"
    drop, wander = sheet.uniform(0.25, 1), sheet.choice((0, 1, 3))
    found = []
    for _ in range(lines):
        fields = []
        for name, value in values.facts(sheet, sheet.randint(1, max(1, int(width / (18 if is_level else 11))))):
            pair, own = (name, sheet.maybe(1 - blank, value)), f"{style}flex:{sheet.choice((1, 1, 2))} 1 6em;"
            below = f"min-height:1.2em;margin:{drop:.2f}em 0 0 {sheet.uniform(0, wander):.1f}em"
            own += "padding:.5em" if is_level else ""
            fields.append(level(sheet, pair, drop + 0.3, "", own) if is_level else over(sheet, pair, above, below, own))
        found.append(beside(fields, 0))
    return "".join(found)


def long_answer(sheet: Sheet) -> str:
    name = sheet.pick(f"Comments|Remarks|Message|Notes|Reason|Summary|Special instructions|{wording.title(sheet)}")
    pair = (name if sheet.chance(0.8) else wording.phrase(sheet, 5, 10), wording.prose(sheet, sheet.number(2, 60)))
    leading = f"line-height:{sheet.uniform(1.1, 2):.2f};"
    match sheet.randrange(4):
        case 0:
            return inline(sheet, pair, style=leading)
        case 1:
            return level(sheet, pair, sheet.scale(0.6, 5), "flex:1 1 0;min-width:55%;" + leading)
    below = f"{leading}margin:{sheet.uniform(0.3, 1):.1f}em 0 0 {sheet.choice((0, 0, 1, 4))}em;"
    return over(sheet, pair, "", below + sheet.maybe(0.4, "text-decoration:underline"))


def ticks(sheet: Sheet, width: float) -> str:
    options = sheet.choice((["Yes", "No"], [wording.phrase(sheet, 1, 2) for _ in range(sheet.randint(2, 5))]))
    form = sheet.pick("{0} {1}|{0} {1}|{1} {0}")
    options = [form.format(sheet.pick("☐|☐|☒"), option) for option in options]
    question = sheet.choice((label(sheet, wording.title(sheet, 4)), wording.phrase(sheet, 4, 8) + "?"))
    if len(question + "".join(options)) < width * 1.3:
        row, gap = next(sheet.groups), sheet.uniform(0.8, 3)
        answer = " ".join(f'<span style="margin-left:{gap:.1f}em;{NOWRAP}">{option}</span>' for option in options)
        parts = sheet.cell(question, row, 0, None, sheet.label_style), sheet.cell(answer, row, 1, None)
        return beside(parts, 0, sheet.maybe(0.7, "justify-content:start"))
    items = "".join(sheet.block("list-item", option, "margin-top:.3em") for option in options)
    return sheet.text(question, sheet.label_style) + div(items, f"margin-left:{sheet.randrange(4)}em")


def signatures(sheet: Sheet, blank: float) -> str:
    """Values on rules, with their labels underneath."""
    names = [
        ("Signature|Signed|Name|Approved by|Manager", wording.person),
        ("Title", values.words),
        ("Date", values.date),
    ]
    above = f"border-top:{RULE};{sheet.size(0.7, 1)}"
    style = f"display:flex;flex-direction:column-reverse;flex:0 1 14em;{sheet.aligned('left|center')}"
    pairs = [(sheet.pick(name), sheet.maybe(0.8 - blank, make(sheet))) for name, make in names[:: sheet.randint(1, 2)]]
    return beside((over(sheet, pair, above, "min-height:1.2em", style) for pair in pairs), 2, "margin-top:2em")
