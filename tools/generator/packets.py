"""Food packets and medicine labels: small panels, packed side by side."""

from collections.abc import Sequence

from tools.generator import pairs, prose, tables, values, wording
from tools.generator.sheet import BOLD, CENTRED, FONTS, MONO, NOWRAP, RULE, SANS, Sheet, beside, div, family

EXPIRY = "Use by|Use by|Use by|Use by|Best before|Best before end|Best by|Expiry date|EXP|Use before|Sell by|BB"
DIRECTIONS = (
    "Take ONE tablet twice a day|Take two capsules every 6 hours with water|Do not exceed the stated dose|"
    "Keep out of the sight and reach of children|May cause drowsiness|Take with or after food|For external use only|"
    "Store below 25°C|Read the leaflet before use|Complete the course|Apply thinly to the skin at night"
)


def _stamp(sheet: Sheet) -> str:
    batch = f"L{sheet.pick('| ')}{sheet.randrange(365):03} {sheet.choice('ABCK')} {values.time(sheet)[:5]}"
    return sheet.choice((batch, batch, values.time(sheet)[:5], values.code(sheet)))


def _dates(sheet: Sheet, _: float) -> str:
    """The label is printed with the packet. The date is stamped later, larger and never quite in its place."""
    found = [(sheet.pick(EXPIRY), values.stamped_date(sheet))]
    if sheet.chance(0.25):
        found.insert(sheet.randint(0, 1), (sheet.pick("Display until|Packed on|Made on"), values.stamped_date(sheet)))
    ink = family(sheet.choice(SANS + MONO)) + sheet.size(1, 2.2) + sheet.maybe(0.4, BOLD) + NOWRAP + "line-height:1.1;"
    side = sheet.aligned("left|center|center")
    if sheet.chance(0.1):  # all stamped together
        after = sheet.maybe(0.5, sheet.text(_stamp(sheet)))
        return div(beside((pairs.inline_stack(sheet, found), after), 1.5, "flex-wrap:wrap;row-gap:0"), ink)
    if len(found) == 1 and sheet.chance(0.2):  # a wide window, anywhere in which the stamp may land
        above = sheet.aligned("left|left|center")
        below = f"{ink}margin-top:{sheet.scale(0.2, 1.6):.2f}em;{sheet.aligned('center|center|right')}"
        html = pairs.over(sheet, found[0], above, below, f"min-width:{sheet.uniform(8, 15):.1f}em")
    elif sheet.chance(0.74):
        below = f"{ink}margin:{sheet.scale(0.08, 1.7):.2f}em 0 0 {sheet.choice((0, sheet.uniform(0, 2))):.1f}em"
        html = beside((pairs.over(sheet, pair, "", below, "flex:1") for pair in found), sheet.uniform(1, 3))
    else:
        table, gap = next(sheet.groups), sheet.scale(0.4, 4)
        style = f"align-items:{sheet.pick('baseline|center|start')};margin-bottom:.3em"
        html = "".join(pairs.level(sheet, pair, gap, ink, style, table) for pair in found)
    stamp = f"{sheet.size(0.55, 1.4)}{NOWRAP}margin:{sheet.scale(0.1, 0.6):.2f}em 0 0 {sheet.uniform(0, 2):.1f}em"
    html += sheet.maybe(0.65, sheet.text(_stamp(sheet), stamp))
    advice = sheet.text(sheet.pick(wording.ADVICE), f"{sheet.maybe(0.6, BOLD)}margin:{sheet.scale(0.1, 1.2):.2f}em 0")
    html = sheet.choices((html + advice, advice + html, html), (6, 1, 3))[0]
    return div(html, side + sheet.maybe(0.3, "background:#fff;color:#000;padding:.5em"))


def _lozenges(sheet: Sheet, width: float) -> str:
    names = ["Energy", "Fat", "Saturates", "Sugars", "Salt"][: 5 if width > 13 and sheet.chance(0.85) else 1]
    style = f"border:{RULE};border-radius:1em;padding:.3em {sheet.uniform(0.15, 0.6):.2f}em;min-width:3.2em;"
    style += f"display:flex;flex-direction:column;justify-content:space-between;{NOWRAP}"
    small, large, has_levels = sheet.size(0.65, 0.9), sheet.size(0.9, 1.3) + BOLD, sheet.chance(0.2)
    parts = []
    for name in names:
        row, energy = next(sheet.groups), sheet.number(40, 600)
        value = f"{energy * 4}kJ\n{energy}kcal" if name == "Energy" else values.grams(sheet)
        cells = [(sheet.label_case(name), small), (value, small if name == "Energy" else large)]
        cells += [(sheet.pick("LOW|MED|HIGH"), small)] * has_levels + [(values.count(sheet) + "%", "margin-top:.2em")]
        parts.append(div("".join(sheet.cell(text, row, i, None, own) for i, (text, own) in enumerate(cells)), style))
    above = sheet.text(
        f"{sheet.pick('Each serving|One portion|Per slice|A third of a pack')} {sheet.pick('provides|contains')}", small
    )
    note = f"of an adult's daily intake{sheet.pick('*|.')}\n"
    note += f"Per 100g: Energy {sheet.number(200, 2000)}kJ / {sheet.number(50, 500)}kcal"
    strip = sheet.maybe(0.8, above) + beside(parts, sheet.uniform(0, 0.4), "justify-content:center;margin:.2em 0")
    if len(names) == 1:
        content = beside(
            (div(strip), sheet.text(note.replace("\n", " "), small + "width:7em")), 0.8, "align-items:center"
        )
    else:
        content = strip + sheet.maybe(0.85, sheet.text(note, small))
    return div(content, CENTRED + "line-height:1.1")


def barcode(sheet: Sheet, _: float) -> str:
    bars = "background:repeating-linear-gradient(90deg,#000 0 2px,#fff 0 5px,#000 0 6px,#fff 0 8px)"
    digits = sheet.pick("{} {:06} {:06}|{}{:03.0f} {:04}").format(5, sheet.randrange(10**4), sheet.randrange(10**4))
    return prose.picture(sheet, sheet.uniform(2.5, 6), "min-width:7em;" + bars) + sheet.text(digits, CENTRED + NOWRAP)


def _prices(sheet: Sheet, width: float) -> str:
    price = sheet.currency + values.amount(sheet, sheet.number(50, 2000))
    stock = [
        (
            sheet.pick("Price per kg|Unit price|Price/kg|Per lb"),
            sheet.currency + values.amount(sheet, sheet.number(99, 3000)),
        ),
        (sheet.pick("Weight|Net weight|Net wt|Net"), values.weight(sheet)),
        (sheet.pick("Price|Pack price|Total price|You pay"), price),
        (sheet.pick(EXPIRY), values.stamped_date(sheet)),
    ]
    found = sheet.sample(stock, sheet.randint(1, max(1, min(4, int(width / 6)))))
    return pairs.overs(sheet, found, is_upright=sheet.chance(0.2))


def _batch(sheet: Sheet, width: float) -> str:
    found = [
        (sheet.pick("Batch No.|Lot|B. No.|Lot no"), values.code(sheet)),
        (sheet.pick("Mfg. Date|MFD|Packed|Production date"), values.stamped_date(sheet)),
        (sheet.pick("Exp. Date|EXP|Expiry|Use by|Best before"), values.stamped_date(sheet)),
        (sheet.pick("M.R.P.|Price"), values.money(sheet)),
    ][sheet.randint(0, 1) : sheet.randint(3, 4)]
    sheet.value_style, sheet.is_typed = family(sheet.choice(MONO + SANS)) + sheet.size(1, 1.3), sheet.chance(0.5)
    html = pairs.stack(sheet, found, max(width, 17)) if sheet.chance(0.7) else pairs.inline_stack(sheet, found)
    sheet.value_style, sheet.is_typed = "", False
    return html


def _scrap(sheet: Sheet, _: float) -> str:
    text = sheet.choice(
        (
            sheet.pick(wording.ADVICE),
            values.weight(sheet),
            values.code(sheet),
            wording.phrase(sheet, 1, 5),
            values.money(sheet),
            sheet.pick("NEW|V|UK|GB 204|2 for 1|100%"),
        )
    )
    return sheet.text(text, sheet.size(0.7, 2) + sheet.maybe(0.5, BOLD) + sheet.aligned())


def _small_print(sheet: Sheet, width: float) -> str:
    name = sheet.pick("Ingredients|Ingredients|Storage|Allergy advice|Directions|Warning|To cook|Made by")
    text = wording.prose(sheet, sheet.number(6, int(width * 2) + 6))
    if name == "Ingredients":
        text = wording.foods(sheet, sheet.number(4, 24)) + "."
    elif name == "Made by":
        text = wording.address(sheet, wording.firm(sheet))
    if sheet.chance(0.4):
        return div(pairs.inline(sheet, (name, text)), sheet.size(0.75, 1))
    return div(
        sheet.maybe(0.75, sheet.block("heading", sheet.label_case(name), BOLD)) + sheet.text(text), sheet.size(0.75, 1)
    )


def _nutrition(sheet: Sheet, width: float) -> str:
    return sheet.maybe(0.5, prose.heading(sheet, 1, 1.6, text="Nutrition information")) + tables.nutrition(sheet, width)


def _nutrition_facts(sheet: Sheet, width: float) -> str:
    """The American panel: a nutrient runs on into its weight, and a percentage stands far off."""
    names = "Total Fat|Saturated Fat|Trans Fat|Cholesterol|Sodium|Total Carbohydrate|Dietary Fiber|Sugars|Protein"
    table, has_shares, lines = next(sheet.groups), sheet.chance(0.75), []
    for name in sheet.several(names, sheet.randint(4, 9)):
        row, is_main = next(sheet.groups), not name.startswith(("Sat", "Trans", "Diet", "Sug"))
        cells = [sheet.cell(name, row, 0, table, BOLD if is_main else "margin-left:1em")]
        cells.append(sheet.cell(f"{sheet.number(1, 300)}{sheet.pick('g|g|mg')}", row, 1, table, "flex:1"))
        cells.append(sheet.cell(sheet.maybe(0.8 * has_shares, values.count(sheet) + "%"), row, 2, table, BOLD))
        lines.append(beside(cells, 0.3, f"border-top:{RULE};padding:.15em 0;{NOWRAP}"))
    servings = [("Serving size", values.weight(sheet)), ("Servings per container", values.count(sheet))]
    top = prose.heading(sheet, 1.3, 2, text="Nutrition Facts") + pairs.inline_stack(sheet, servings)
    top += pairs.level(sheet, ("Calories", str(sheet.number(20, 600))), 0.4, "", sheet.size(1, 1.6))
    top += sheet.text("% Daily Value*" * has_shares, "text-align:right;font-size:.8em")
    return div(top + "".join(lines), f"min-width:{min(width, 16):.1f}em")


def _particulars(sheet: Sheet, width: float) -> str:
    """An importer's sticker, whose values wrap."""
    found = [
        ("Product name", wording.dish(sheet)),
        ("Ingredients", wording.foods(sheet, sheet.number(3, 18))),
        ("Net weight", values.weight(sheet)),
        ("Imported by", f"{wording.firm(sheet)}, {wording.street(sheet)}"),
        ("Storage", sheet.pick(wording.ADVICE)),
        (sheet.pick(EXPIRY), values.stamped_date(sheet)),
    ]
    return div(pairs.stack(sheet, [pair for pair in found if sheet.chance(0.7)] or found, width), sheet.size(0.7, 1))


def _picture(sheet: Sheet, _: float) -> str:
    return prose.picture(sheet, sheet.uniform(2, 7), "min-width:3em")


def _directions(sheet: Sheet, _: float) -> str:
    text = sheet.pick(". |.\n").join(sheet.several(DIRECTIONS, sheet.randint(1, 3))) + "."
    return sheet.text(sheet.choice((str, str.upper))(text), sheet.maybe(0.4, BOLD) + sheet.aligned("left|left|center"))


def _dosage(sheet: Sheet, _: float) -> str:
    ages = sheet.several(
        "Under 2 years|2 to 6 years|6 to 12 years|Adults and children over 12|The elderly", sheet.randint(2, 4)
    )
    rows = [
        [
            age,
            sheet.pick(
                "Ask a doctor|5 ml|10 ml up to 4 times a day|One tablet|Do not use|2 tablets every 4 to 6 hours"
            ),
        ]
        for age in ages
    ]
    return tables.table(sheet, ["Age", "Dose"] * sheet.chance(0.6), rows)


def _panels(sheet: Sheet, width: float, wanted: Sequence[prose.Part]) -> list[str]:
    """Bands of one to three panels, each with one or two parts."""
    waiting, bands = sheet.sample(wanted, len(wanted)), []
    while waiting:
        number = min(len(waiting), sheet.randint(1 + (width > 24), max(1, min(3, int(width / 12)))))
        panels = []
        for _ in range(number):
            taken = 2 if len(waiting) > number and sheet.chance(0.25) else 1
            parts = [part(sheet, width / number) for part in waiting[:taken]]
            style = f"max-width:{100 if number == 1 else 130 // number}%;{sheet.maybe(0.18, sheet.frame())}"
            panels += [div(sheet.spaced(parts, 0.3, 1), style + "min-width:min-content")] if parts else []
            waiting = waiting[taken:]
        style = f"align-items:{sheet.pick('start|start|center|end')};"
        style += f"justify-content:{sheet.pick('space-between|space-around|center|center')}"
        bands.append(beside(panels, sheet.scale(0.8, 3), style))
    return bands


def _name(sheet: Sheet, name: str, below: str) -> str:
    brand = sheet.text(sheet.pick(wording.SURNAMES), family(sheet.choice(FONTS)) + sheet.size(1, 2))
    html = sheet.maybe(0.5, brand) + prose.heading(sheet, 1.5, 3.5, text=name)
    return div(html + sheet.maybe(0.6, sheet.text(below, sheet.size(0.9, 1.4))), sheet.aligned("center|center|left"))


def _narrow_print(sheet: Sheet, _: float) -> str:
    advice = ". ".join(sheet.several(wording.ADVICE, sheet.randint(2, 4)))
    text = sheet.choice((advice, wording.prose(sheet, sheet.randint(8, 22))))
    return sheet.text(text, f"width:{sheet.uniform(6, 12):.1f}em;{sheet.size(0.7, 1)}{sheet.aligned('left|center')}")


def _crowded_dates(sheet: Sheet, width: float) -> str:
    """Other print stands close beside the date, and its lines fall between those of the label and the date."""
    stock = (_narrow_print, _narrow_print, _lozenges, _lozenges, barcode, barcode, _prices, _scrap)
    panels = [div(part(sheet, width / 2)) for part in sheet.sample(stock, 1 + (width > 30 and sheet.chance(0.5)))]
    panels.insert(sheet.choice((0, 1, len(panels))), div(_dates(sheet, width / 2)))
    return beside(panels, sheet.scale(0.6, 3), f"justify-content:center;align-items:{sheet.pick('start|center|end')}")


def packet(sheet: Sheet) -> str:
    sheet.font, sheet.leading = sheet.choice(SANS), sheet.uniform(1.05, 1.3)
    sheet.colon = sheet.pick("|||:")
    is_back = sheet.chance(0.3)
    width = sheet.uniform(18, 42) + 8 * is_back
    stock: list[prose.Part] = [barcode, _scrap, _small_print]
    if is_back:
        stock += [_small_print, _small_print, _nutrition, _nutrition, _nutrition_facts, _nutrition_facts]
        stock += [_batch, _particulars, prose.listing, prose.ingredients]
    else:
        stock += [_lozenges, _lozenges, _prices, _scrap, _scrap, _picture]
    is_dated, is_crowded = sheet.chance(0.4 if is_back else 0.9), sheet.chance(0.55)
    wanted = sheet.sample(stock, sheet.randint(2, 7) - 2 * (is_dated and is_crowded))
    bands = _panels(sheet, width, wanted + [_dates] * (is_dated and not is_crowded))
    bands.insert(sheet.randint(0, len(bands)), _crowded_dates(sheet, width) * (is_dated and is_crowded))
    name = sheet.maybe(0.65, _name(sheet, wording.dish(sheet), wording.phrase(sheet, 3, 12)))
    bands.insert(sheet.choice((0, 0, 0, 0, len(bands))), name)
    return sheet.paper(sheet.spaced(bands, 0.1, sheet.scale(0.3, 3)), width, sheet.maybe(0.3, sheet.dark()))


def medicine(sheet: Sheet) -> str:
    sheet.font, sheet.leading = sheet.choice(SANS + MONO[:1]), sheet.uniform(1.05, 1.35)
    drug = sheet.pick("Paracetamol|Ibuprofen|Amoxicillin|Metformin|Aspirin|Cetirizine|Omeprazole|Warfarin")
    name = f"{drug} {sheet.choice((5, 20, 75, 250, 500))}{sheet.pick('mg| mg')} {sheet.pick('tablets|capsules|syrup')}"
    width = sheet.uniform(19, 38)
    if sheet.chance(0.55):
        stock = [_directions, _directions, _dosage, _batch, _batch, _small_print, barcode, _scrap, prose.text_box]
        bands = _panels(sheet, width, sheet.sample(stock, sheet.randint(1, 5)))
        bands.insert(0, _name(sheet, name, f"{values.count(sheet)} {sheet.pick('tablets|doses')} for oral use"))
        return sheet.paper(sheet.spaced(bands, 0.4, 2), width)
    stock_facts = {"Rx|Rx No|Ref": values.code, "Qty|Quantity": values.count, "Refills": values.count}
    stock_facts |= {
        "Date filled|Date": values.date,
        "Discard after|Exp": values.date,
        "Prescriber|Doctor": wording.person,
    }
    found = values.some_of(sheet, stock_facts, sheet.choice((2, 4, 6)))
    lines = [beside((pairs.inline(sheet, pair) for pair in found[i : i + 2]), 1.5) for i in range(0, len(found), 2)]
    patient = beside((sheet.text(wording.person(sheet), BOLD), sheet.text(values.date(sheet))), 2)
    shop = sheet.text(
        f"{wording.firm(sheet)}\n{wording.street(sheet)} {values.phone(sheet)}", sheet.size(0.7, 1) + sheet.aligned()
    )
    middle = [prose.heading(sheet, 1, 1.3, text=name) + _directions(sheet, width), patient, "".join(lines)]
    sheet.shuffle(middle)
    middle.insert(sheet.choice((0, 3)), shop)
    return sheet.paper(sheet.spaced(middle, 0.2, 1), width)
