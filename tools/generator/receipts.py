"""Till receipts."""

from tools.generator import packets, pairs, prose, till_items, values, wording
from tools.generator.sheet import BOLD, CENTRED, MONO, NOWRAP, SANS, Sheet, beside, div, marked

FAREWELLS = (
    "Thank you|Thank you for shopping with us|Please come again|Keep this receipt for your records|Customer copy|"
    "Goods may be exchanged within 14 days|No refunds without a receipt|Have a nice day!|All prices include tax|"
    "Tell us how we did today|*** Thank you ***|Open every day 8am - 10pm"
)


def _head(sheet: Sheet) -> str:
    case, name = sheet.choice((str, str.upper)), wording.firm(sheet)
    if sheet.chance(0.6):
        html = sheet.block("heading", case(name), sheet.choice((BOLD, BOLD + sheet.size(1.1, 1.8), sheet.size(1.3, 2))))
        name = ""
    else:
        html = sheet.maybe(0.3, prose.picture(sheet, sheet.uniform(2, 5), "margin:0 30% .6em"))
        name += sheet.maybe(0.4, f"\n({values.code(sheet)})")
    html += sheet.text(case(wording.address(sheet, name)))
    contacts = values.some_of(sheet, values.CONTACTS, sheet.randint(0, 3))
    if len(contacts) > 1 and len("".join(contacts[0] + contacts[1])) < 38 and sheet.chance(0.5):
        html += beside((pairs.inline(sheet, pair, style=NOWRAP) for pair in contacts[:2]), 1, "justify-content:center")
    else:
        html += pairs.inline_stack(sheet, contacts)
    if sheet.chance(0.55):
        title = case(sheet.pick("Tax Invoice|Receipt|Sales Receipt|Cash Bill|Invoice|Dine In|Take Away|- Cash Sale -"))
        html += sheet.block("heading", title, f"margin-top:{sheet.random():.1f}em;{sheet.maybe(0.6, BOLD)}{CENTRED}")
    return div(html, sheet.maybe(0.88, CENTRED))


def _details(sheet: Sheet, width: float) -> str:
    facts = values.some_of(sheet, values.TILL_VALUES, sheet.randint(2, 7))
    match sheet.randrange(6):
        case 0:
            return pairs.stack(sheet, facts, width)
        case 1:
            return pairs.inline_stack(sheet, facts)
    is_tabbed, lines = sheet.chance(0.45), []
    tab = f"flex:0 0 {sheet.randint(50, 62)}%;"
    label_width = sheet.maybe(0.3, f"display:grid;grid-template-columns:minmax({sheet.uniform(3, 5):.1f}em,auto) 1fr;")
    while facts:
        number = sheet.choice((1, 2, 2, 2, 2, 2 if is_tabbed else 3))
        while number > 1 and len("".join(sum(facts[:number], ()))) > width * 1.65 - 3 * number:
            number -= 1
        line, facts = facts[:number], facts[number:]
        parts = []
        for index, pair in enumerate(line):
            own = NOWRAP + (tab if is_tabbed and not index else "")
            if pair[0] in ("Date", "Time") and sheet.chance(0.35):
                parts.append(sheet.text(pair[1], own))
            elif label_width:
                parts.append(pairs.level(sheet, pair, 0.5, "", own + label_width))
            else:
                parts.append(pairs.inline(sheet, pair, style=own))
        lines.append(beside(parts, 1, "justify-content:start" if is_tabbed else ""))
    return "".join(lines)


def _scraps(sheet: Sheet) -> str:
    """Lines of codes and times, which stand level and have no labels."""
    makers = (values.code, values.code, values.date, values.time, values.count, wording.person)
    lines = []
    for _ in range(sheet.randint(1, 2)):
        parts = [sheet.text(make(sheet), NOWRAP) for make in sheet.sample(makers, sheet.randint(2, 3))]
        if sheet.chance(0.4):
            parts[-1] = pairs.inline(sheet, values.some_of(sheet, values.TILL_VALUES, 1)[0], style=NOWRAP)
        lines.append(beside(parts, 1.5, "flex-wrap:wrap;row-gap:0"))
    return "".join(lines)


def _tax_summary(sheet: Sheet, cents: int) -> str:
    headings = sheet.pick(
        "GST Summary,Amount,Tax|Tax code,%,Amount,Tax|Rate,Net,VAT|VAT rate,Net,VAT,Gross|Tax summary,Amt(RM),Tax(RM)"
    ).split(",")
    rows = [[sheet.label_case(heading) for heading in headings]]
    for name in sheet.several(sheet.pick("SR 6%|ZR 0%|Total") + "|S = 6%|A 20%", sheet.randint(1, 2)):
        rows.append(
            [name, *("6" if text == "%" else values.amount(sheet, sheet.number(1, cents)) for text in headings[1:])]
        )
    table, side, html = next(sheet.groups), sheet.aligned("right|right|center|left"), ""
    for index, cells in enumerate(rows):
        row, kind = next(sheet.groups), "cell" if index else "column-heading"
        html += "<tr>" + "".join(
            marked(sheet.new(kind, row, table, column), text, f"{side}padding-left:.7em" if column else "", "td")
            for column, text in enumerate(cells)
        )
    title = sheet.maybe(0.25, sheet.block("heading", sheet.label_case("Tax analysis"), sheet.maybe(0.5, CENTRED)))
    return (
        f'{title}<table style="width:{sheet.randint(70, 100)}%;{sheet.maybe(0.2, "outline:1px solid")}">{html}</table>'
    )


def _payment(sheet: Sheet, cents: int, width: float) -> str:
    lines, total = values.totals(sheet, cents, is_paid=True)
    own_width = width if sheet.chance(0.6) else max(13, width * sheet.uniform(0.55, 0.95))
    html = pairs.sums(sheet, lines, total, own_width)
    stock = {"Items|Item count|No. of items": values.count, "Qty|Total qty": values.count, "Points": values.count}
    tallies = values.some_of(sheet, stock, sheet.choice((1, 1, 2, 3)))
    if width - own_width > 6 and sheet.chance(0.5):
        return beside((pairs.inline_stack(sheet, tallies, NOWRAP), html), 1)
    before = sheet.maybe(0.25, beside((pairs.level(sheet, pair, sheet.scale(0.5, 6)) for pair in tallies[:2]), 2))
    if sheet.chance(0.08):  # one line in large print, wherever it happens to fall
        pair = lines[total][0], sheet.maybe(0.5, sheet.currency) + values.amount(sheet, lines[total][1])
        style = sheet.size(1, 1.7) + f"justify-content:{sheet.pick('center|start|end')};{sheet.maybe(0.5, BOLD)}"
        return before + pairs.level(sheet, pair, sheet.scale(0.5, 3), NOWRAP, style)
    return before + div(html, sheet.maybe(0.3, f"margin-right:{sheet.uniform(1, 4):.1f}em"))


def _foot(sheet: Sheet) -> str:
    case = sheet.choice((str, str.upper))
    parts = [sheet.text(case("\n".join(sheet.several(FAREWELLS, sheet.randint(1, 3)))))]
    if sheet.chance(0.35):
        parts.append(sheet.text(case(wording.prose(sheet, sheet.number(8, 40)))))
    if sheet.chance(0.3):
        parts.append(sheet.text(f"{values.date(sheet)} {values.time(sheet)} {values.code(sheet)}"))
    if sheet.chance(0.2):
        parts.append(sheet.text(values.website(sheet)))
    sheet.shuffle(parts)
    return sheet.spaced(parts, 0.5, 1.3, sheet.maybe(0.85, CENTRED))


def receipt(sheet: Sheet) -> str:
    sheet.font = sheet.choice(MONO * 4 + SANS + ("Liberation Serif",))
    sheet.leading = sheet.triangular(1, 1.6, 1.15)
    sheet.colon = sheet.pick(":|:| :||")
    sheet.label_style = sheet.maybe(0.08, BOLD)
    sheet.label_case = sheet.choice((str, str.title, str.upper, str.upper))
    sheet.is_cramped, sheet.is_till = sheet.chance(0.12), True
    width = sheet.uniform(18, 29)
    items, cents = till_items.items(sheet, width)
    details = sheet.sample((sheet.maybe(0.85, _details(sheet, width)), sheet.maybe(0.3, _scraps(sheet))), 2)
    sections = [_head(sheet), "".join(details), sheet.maybe(0.94, items)]
    sheet.colon = sheet.choice((sheet.colon, sheet.colon, ""))
    payment = _payment(sheet, cents, width)
    if sheet.chance(0.2):  # the totals run on from the goods
        sections[-1] += payment
    else:
        sections.append(payment)
    after = [sheet.maybe(0.4, _tax_summary(sheet, cents)), sheet.maybe(0.25, _details(sheet, width))]
    after += [sheet.maybe(0.25, _scraps(sheet)), sheet.maybe(0.12, div(packets.barcode(sheet, width), "margin:0 20%"))]
    sheet.shuffle(after)
    sections += [*after, sheet.maybe(0.9, _foot(sheet))]
    if sheet.chance(0.1):  # only part of it was photographed
        sections = sections[sheet.randint(0, 2) : sheet.randint(4, 6)]
    rule = f"border-bottom:{sheet.pick('1px dashed|1px solid|3px double|2px dotted')};"
    ruled = sheet.choice((0, 0.5, 0.9))
    parts = [div(part, sheet.maybe(ruled, rule + "padding-bottom:.35em")) for part in sections if part]
    narrowed = sheet.maybe(0.6 if sheet.font in MONO else 0.2, f"transform:scaleX({sheet.uniform(0.65, 0.95):.2f});")
    return sheet.paper(
        sheet.spaced(parts, 0.05, sheet.choice((0.1, 0.4, 1.2, 1.2, 2))), width, narrowed + "transform-origin:0 0"
    )
