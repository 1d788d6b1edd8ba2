"""What comes by post: letters, invoices, utility bills and bank statements."""

from tools.generator import pairs, prose, tables, values, wording
from tools.generator.sheet import BOLD, CENTRED, RIGHT, Sheet, beside, columns, div


def facts(sheet: Sheet, width: float) -> str:
    found = values.facts(sheet, sheet.randint(2, 6))
    match sheet.randrange(6):
        case 0:
            return pairs.inline_stack(sheet, found, sheet.aligned("left|left|right"))
        case 1:
            return pairs.overs(sheet, found[:3], is_upright=True)
    return pairs.stack(sheet, found, width)


def _sender(sheet: Sheet) -> str:
    is_headed = sheet.chance(0.5)
    name = prose.heading(sheet, 1.1, 2, "margin-bottom:.2em", wording.firm(sheet)) if is_headed else ""
    lines = wording.address(sheet, "" if is_headed else wording.firm(sheet))
    if sheet.chance(0.4):
        return name + sheet.text(lines + f"\n{values.phone(sheet)}" + sheet.maybe(0.6, f"\n{values.email(sheet)}"))
    contacts = values.some_of(sheet, values.CONTACTS, sheet.randint(0, 3))
    return name + sheet.text(lines) + pairs.inline_stack(sheet, contacts, sheet.maybe(0.5, "margin-top:.7em"))


def letterhead(sheet: Sheet, other: str = "") -> str:
    """The sender, perhaps with something unrelated standing level."""
    if not other and sheet.chance(0.35):
        line = sheet.pick(", | • | - ").join(wording.address(sheet).replace(",", "").split("\n"))
        name = prose.heading(sheet, 1.3, 2.4, text=wording.firm(sheet))
        return div(name + sheet.text(line, sheet.size(0.7, 1)), sheet.aligned("center|center|left"))
    other = other or sheet.choice((div(""), prose.picture(sheet, sheet.uniform(2, 5), "width:6em")))
    if sheet.chance(0.5):
        return beside((div(_sender(sheet)), div(other)), 3)
    return beside((div(other), div(_sender(sheet), sheet.maybe(0.6, RIGHT))), 3)


def _recipient(sheet: Sheet) -> str:
    return wording.address(sheet, wording.person(sheet) + sheet.maybe(0.3, "\n" + wording.firm(sheet)))


def footer(sheet: Sheet, width: float) -> str:
    size = sheet.size(0.65, 0.9)
    match sheet.randrange(5):
        case 0:
            parts = [sheet.text(wording.address(sheet, wording.firm(sheet)))]
            parts += [pairs.inline_stack(sheet, values.some_of(sheet, values.CONTACTS, 3))]
            parts += [pairs.inline_stack(sheet, values.facts(sheet, 3))] * (width > 40)
            return beside(parts, 2, size)
        case 1:
            contacts = values.some_of(sheet, values.CONTACTS, sheet.randint(2, 3))
            return beside((pairs.inline(sheet, pair) for pair in contacts), 1.5, size + "justify-content:center")
        case 2:
            return sheet.block(
                "margin-row", f"Page {sheet.randint(1, 2)} of {sheet.randint(2, 4)}", size + sheet.aligned()
            )
    return sheet.text(wording.prose(sheet, sheet.number(6, 50)), size + sheet.maybe(0.5, CENTRED))


def _stack(sheet: Sheet, width: float) -> str:
    stack = pairs.stack(sheet, values.facts(sheet, sheet.randint(2, 6)), width)
    return div(stack, f"margin:1em 0 1em {sheet.choice((0, 0, 2, 4))}em")


def letter(sheet: Sheet) -> str:
    width = sheet.uniform(28, 48)
    recipient, day = sheet.text(_recipient(sheet)), sheet.text(values.date(sheet), sheet.aligned("left|left|right"))
    opening = sheet.choice(
        (
            [day, recipient],
            [recipient, day],
            [beside((recipient, div(facts(sheet, width / 2))), 3)],
            [beside((recipient, day), 3)],
            [recipient, pairs.overs(sheet, values.facts(sheet, 3))],
            [pairs.inline_stack(sheet, values.facts(sheet, 2)), recipient],
        )
    )
    greeting = sheet.text(
        f"Dear {sheet.choice((wording.person(sheet), 'Customer', 'Sir or Madam'))}{sheet.pick(',|,|:|')}"
    )
    subject = sheet.maybe(
        0.6, sheet.block("heading", wording.title(sheet, 9), BOLD + sheet.maybe(0.3, sheet.size(1, 1.5)))
    )
    extras = (prose.listing, prose.listing, _stack, _stack, prose.captioned_table, prose.two_boxes)
    has_side = width > 40 and sheet.chance(0.3)
    own_width = width - 15 * has_side
    body = prose.flow(sheet, own_width, sheet.number(40, 280), extras * sheet.randint(0, 1), sheet.choice((0, 0, 0.4)))
    if has_side:
        side = sheet.spaced((prose.text_box(sheet, 12), facts(sheet, 12)), 1, 2, sheet.maybe(0.6, sheet.frame()))
        body = beside((div(body, "flex:1"), div(side, "flex:0 0 14em")), sheet.uniform(1.3, 3))
    name = wording.person(sheet) + sheet.maybe(0.7, "\n" + wording.title(sheet, 3))
    closing = sheet.text(sheet.pick("Yours sincerely,|Yours faithfully|Kind regards,|Sincerely,|With best wishes"))
    closing += sheet.text(name, f"margin-top:{sheet.uniform(1, 3.5):.1f}em")
    parts = [sheet.maybe(0.85, letterhead(sheet)), *opening, *sheet.sample((greeting, subject), 2), body]
    parts += [div(closing, sheet.maybe(0.2, "margin-left:55%")), sheet.maybe(0.5, footer(sheet, width))]
    return sheet.paper(sheet.spaced(parts, 0.8, 2.2), width)


def _parties(sheet: Sheet, width: float) -> str:
    names = sheet.pick("Bill to,Ship to|From,To|Sold to,Deliver to|Invoice to,Supply address|Seller,Client").split(",")
    above = sheet.maybe(0.6, BOLD) + sheet.maybe(0.25, sheet.dark() + "padding:.15em;")
    below, is_level = f"margin-top:{sheet.scale(0.03, 0.8):.2f}em", sheet.chance(0.15)
    parts = []
    for name in names[: sheet.randint(1, 2)]:
        pair = name, _recipient(sheet)
        if is_level:
            parts.append(pairs.level(sheet, pair, 1))
        else:
            parts.append(pairs.over(sheet, pair, above, below) if sheet.chance(0.85) else sheet.text(pair[1]))
    if len(parts) == 2 and sheet.chance(0.15):
        parts.append(pairs.over(sheet, ("Instructions", wording.phrase(sheet, 3, 10)), above, below))
    elif len(parts) == 1 or (width > 48 and sheet.chance(0.5)):
        parts.insert(sheet.choice((0, len(parts), len(parts))), div(facts(sheet, width / (len(parts) + 1))))
    return sheet.choice((beside, columns))(parts, sheet.uniform(1.5, 4))


def _strip(sheet: Sheet, width: float) -> str:
    found = values.facts(sheet, sheet.randint(2, int(width / 10)))
    match sheet.randrange(5):
        case 0:
            return beside((pairs.level(sheet, pair, sheet.uniform(0.4, 1.5)) for pair in found[:3]), 2.5)
        case 1:
            return columns((pairs.stack(sheet, values.facts(sheet, sheet.randint(2, 5)), width / 2) for _ in "ab"), 3)
    return div(pairs.overs(sheet, found), sheet.maybe(0.35, sheet.frame()))


def _amount_due(sheet: Sheet) -> str:
    pair = sheet.pick("Amount due|Total to pay|Please pay|Your new balance|Balance due"), values.money(sheet)
    large = sheet.size(1.2, 2.4) + BOLD
    html = (
        pairs.over(sheet, pair, "", large) if sheet.chance(0.5) else pairs.level(sheet, pair, sheet.scale(1, 6), large)
    )
    return div(html, sheet.frame() + sheet.maybe(0.4, CENTRED))


def _note(sheet: Sheet, width: float) -> str:
    name = sheet.pick("Terms|Notes|Payment details|How to pay|Remarks|Terms and conditions|Questions?")
    body = facts(sheet, width) if sheet.chance(0.4) else sheet.text(wording.prose(sheet, sheet.number(4, 40)))
    return sheet.block("heading", name, BOLD + "margin-bottom:.3em") + body


def _charges(sheet: Sheet, width: float) -> str:
    names = "Previous balance|Payment received|Standing charge|Electricity used|Gas used|Line rental|Calls|Interest|VAT"
    lines = [(name, sheet.number(100, 40000)) for name in sheet.several(names, sheet.randint(2, 6))]
    lines.append((sheet.pick("Total|New balance|Total charges|Closing balance"), sum(cents for _, cents in lines)))
    title = sheet.maybe(0.7, prose.heading(sheet, 1, 1.4, "margin-bottom:.4em"))
    return title + pairs.sums(sheet, lines, len(lines) - 1, width)


def bill(sheet: Sheet) -> str:
    width, sort = sheet.uniform(36, 70), sheet.pick("Invoice|Invoice|Tax invoice|Quotation|Your bill|Statement")
    sheet.leading = sheet.triangular(1.1, 1.9, 1.25)
    title = prose.heading(sheet, 1.4, 3, "margin-bottom:.3em", sort)
    if sheet.chance(0.6):
        parts = [letterhead(sheet, title + sheet.maybe(0.6, facts(sheet, width / 2)))]
    else:
        parts = sheet.sample((letterhead(sheet), div(title, sheet.aligned())), 2)
    parts += sheet.sample((_parties(sheet, width), sheet.maybe(0.55, _strip(sheet, width))), 2)
    if sort == "Statement":
        parts += [sheet.maybe(0.5, columns((_note(sheet, width / 2), _charges(sheet, width / 2)), 3))]
        parts += [tables.statement(sheet)]
    elif sort == "Your bill":
        for _ in range(sheet.randint(1, 3)):
            main = _charges(sheet, width / 2) if sheet.chance(0.7) else tables.any_table(sheet, width / 2)
            side = sheet.choice((_amount_due(sheet), _note(sheet, width / 2), prose.text_box(sheet, width / 2)))
            parts.append(columns(sheet.sample((main, side), 2), sheet.uniform(1.5, 4)))
        parts.append(sheet.maybe(0.3, _charges(sheet, width)))
    else:
        goods, cents = tables.goods(sheet, width)
        own_width = width if sheet.chance(0.12) else sheet.uniform(14, 26)
        sums = pairs.sums(sheet, *values.totals(sheet, cents, is_paid=False), own_width)
        if own_width < width and sheet.chance(0.4):
            sums = beside((div(_note(sheet, width - own_width), "flex:1"), div(sums)), sheet.uniform(2, 8))
        parts.append(goods + div(sums, f"margin-top:{sheet.scale(0.1, 14):.1f}em"))
        parts.append(sheet.maybe(0.15, beside((div(""), _amount_due(sheet)), 0)))
    notes = columns((_note(sheet, width / 2) for _ in range(sheet.randint(1, 2))), 3)
    parts += [
        sheet.maybe(0.5, notes),
        sheet.maybe(0.1, pairs.signatures(sheet, 0.5)),
        sheet.maybe(0.5, footer(sheet, width)),
    ]
    return sheet.paper(sheet.spaced(parts, 0.9, sheet.uniform(1.5, 4)), width)
