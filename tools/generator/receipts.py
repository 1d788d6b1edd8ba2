"""Till receipts."""

from tools.generator import pairs, values, wording
from tools.generator.sheet import BOLD, CENTRED, MONO, NOWRAP, RIGHT, SANS, Sheet, beside, div, marked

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
        html = ""
        name += sheet.maybe(0.4, f"\n({values.code(sheet)})")
    html += sheet.text(case(wording.address(sheet, name)))
    contacts = values.some_of(sheet, values.CONTACTS, sheet.randint(0, 3))
    if len(contacts) > 1 and sheet.chance(0.25):
        html += beside((pairs.inline(sheet, pair) for pair in contacts[:2]), 1, "justify-content:center")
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
        number = 2 if len("".join(sum(facts[:2], ()))) < width * 1.5 and sheet.chance(0.85) else 1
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


def _items(sheet: Sheet, width: float) -> tuple[str, int]:
    """The goods, and their sum in cents."""
    is_split = sheet.chance(0.42)  # an item takes two lines
    shape = sheet.pick("nqpa|nqpa|nqpa|npqa|nqpda|nqa|na|na" if is_split else "na|na|na|qna|qna|qna|nqa|nqpa|qnpa")
    names = {
        "n": "Item|Description|Product",
        "q": "Qty",
        "p": "Price|U/P|Each|Rate",
        "d": "Disc",
        "a": "Amount|Total|Amt",
    }
    quantity = sheet.pick("{}|{}|{}|{} x|{}x|{}.00|{} pc")
    widths = {"q": 1 + 0.4 * len(quantity), "p": sheet.uniform(3.6, 5), "d": 3.2, "a": sheet.uniform(4, 5.5)}
    styles = {key: f"flex:0 0 {size:.1f}em;{RIGHT}{NOWRAP}" for key, size in widths.items()} | {"n": "flex:1;"}
    if shape[0] == "q":
        styles["q"] += sheet.aligned("left|left|center")
    table, lines, total = next(sheet.groups), [], 0
    has_tax_codes, sign = sheet.chance(0.35), sheet.maybe(0.2, sheet.currency.strip())
    tax_style = f"flex:0 0 {sheet.uniform(1.3, 2.2):.1f}em;{RIGHT}"
    is_headed = sheet.chance(0.8 if len(shape) > 3 else 0.4 if len(shape) > 2 else 0.2)
    if is_headed:
        row, unit = next(sheet.groups), sheet.maybe(0.2, f"\v({sheet.currency.strip()})")
        texts = [sheet.label_case(sheet.pick(names[key])) + unit * (key in "pa") for key in shape]
        cells = [
            marked(sheet.new("column-heading", row, table, i), texts[i], styles[key]) for i, key in enumerate(shape)
        ]
        rule = sheet.maybe(0.6, "border-bottom:1px dashed;padding-bottom:.3em;margin-bottom:.3em;")
        lines.append(beside([*cells, div("", tax_style) * has_tax_codes], 0.4, rule + sheet.maybe(0.4, BOLD)))
    make, case = sheet.choice((wording.dish, wording.ware)), sheet.choice((str.upper, str.upper, str.title, str))
    has_codes, is_name_last, notes = sheet.chance(0.4), sheet.chance(0.25), sheet.choice((0, 0, 0.25))
    room = width if is_split else width - sum(widths.get(key, 0) for key in shape) - 2 * has_tax_codes
    longest = max(6, int(room * 1.6)) if sheet.chance(0.6) else 99
    gap, indent, sums_below = sheet.choice((0, 0, 0, 0.3, 0.8)), sheet.uniform(0, width / 3), sheet.chance(0.6)
    for _ in range(sheet.number(15, 70) if sheet.chance(0.04) else sheet.number(1, 12)):
        row, number, price = next(sheet.groups), sheet.choice((1, 1, 1, 2, 3, 6)), sheet.number(40, 6000)
        total += number * price
        name, code = case(make(sheet))[:longest].strip(), str(sheet.number(1000, 10**10)) * has_codes
        texts_by_key = {"n": name, "q": quantity.format(number), "p": values.amount(sheet, price), "d": "0.00"}
        texts_by_key["a"] = sign + values.amount(sheet, number * price)
        blocks = {key: sheet.new("cell", row, table, column) for column, key in enumerate(shape)}
        tax = marked(blocks["a"], sheet.pick("SR|SR|S|T|ZR|A|*"), tax_style) * has_tax_codes
        parts = [marked(blocks[key], texts_by_key[key], styles[key]) for key in shape]
        if is_split and shape == "na" and not is_headed:
            each = f"{number} {sheet.pick('x|@|X')} {texts_by_key['p']}"
            if sums_below:
                sheet.blocks[blocks["a"]] = sheet.blocks[sheet.new("cell", row, table, 2)]
                middle = sheet.cell(each, row, 1, table, f"flex:1;margin-left:{indent:.1f}em")
                html = parts[0] + beside((middle, parts[1], tax), 0.4)
            else:
                below = marked(blocks["n"], f"<i data-break></i>{each}", "margin-left:1.5em") * (number > 1)
                html = beside((*parts, tax), 0.4) + below
        elif is_split:
            start = marked(blocks["n"], f"<i data-break></i>{code}", "flex:1") if code else div("", "flex:1")
            figures = beside((start, *parts[1:], tax), 0.4)
            named = marked(blocks["n"], f"<i data-break></i>{name}")
            html = figures + named if code and is_name_last else named + figures
        else:
            note = f"<i data-break></i>{sheet.pick('- |+ |No |* ')}{case(sheet.pick(wording.FOODS))}"
            below = marked(blocks["n"], note, f"margin-left:{1 + widths['q'] * (shape[0] == 'q'):.1f}em")
            html = beside((*parts, tax), 0.4) + sheet.maybe(notes, below)
        lines.append(div(html, f"margin-bottom:{gap}em"))
    return "".join(lines), total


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
    own_width = width if sheet.chance(0.6) else max(14, width * sheet.uniform(0.55, 0.9))
    html = pairs.sums(sheet, lines, total, own_width)
    tally = sheet.pick("Items|Total qty|Item count|Qty|No. of items"), values.count(sheet)
    if width - own_width > 6 and sheet.chance(0.5):
        return beside((pairs.inline(sheet, tally), html), 1)
    before = sheet.maybe(0.25, pairs.level(sheet, tally, sheet.scale(0.5, 6)))
    return before + div(html, sheet.maybe(0.25, f"margin-right:{sheet.uniform(1, 3):.1f}em"))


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
    width = sheet.uniform(19, 29)
    items, cents = _items(sheet, width)
    sections = [_head(sheet), sheet.maybe(0.9, _details(sheet, width)), items]
    sheet.colon = sheet.choice((sheet.colon, sheet.colon, ""))
    sections.append(_payment(sheet, cents, width))
    after = [sheet.maybe(0.4, _tax_summary(sheet, cents)), sheet.maybe(0.25, _details(sheet, width))]
    sheet.shuffle(after)
    sections += [*after, sheet.maybe(0.9, _foot(sheet))]
    if sheet.chance(0.1):  # only part of it was photographed
        sections = sections[sheet.randint(0, 2) : sheet.randint(4, 6)]
    rule = f"border-bottom:{sheet.pick('1px dashed|1px solid|3px double|2px dotted')};"
    ruled = sheet.choice((0, 0.5, 0.9))
    parts = [div(part, sheet.maybe(ruled, rule + "padding-bottom:.35em")) for part in sections if part]
    narrowed = sheet.maybe(0.6 if sheet.font in MONO else 0.2, f"transform:scaleX({sheet.uniform(0.65, 0.95):.2f});")
    return sheet.paper(sheet.spaced(parts, 0.05, sheet.choice((0.4, 1.2, 2))), width, narrowed + "transform-origin:0 0")
