"""The goods on a till receipt, each on one line or on two."""

from tools.generator import values, wording
from tools.generator.sheet import BOLD, CENTRED, NOWRAP, RIGHT, Sheet, beside, div, marked

BREAK = "<i data-break></i>"  # the next word opens a new line of its block
HEADINGS = {
    "code": "Code|Item no|PLU",
    "name": "Item|Description|Product|Item name",
    "count": "Qty",
    "price": "Price|U/P|Each|Rate|U.Price",
    "discount": "Disc|D%",
    "sum": "Amount|Total|Amt",
}
ONE_LINE = "name sum|" * 4 + "count name sum|" * 3 + "name count sum|name count price sum|" * 2
ONE_LINE += "count name price sum|code name sum|code name count price sum"
TWO_LINES = "name count price sum|" * 3 + "name price count sum|name count price discount sum|name count sum"


class Till:
    """One till's way of printing items."""

    def __init__(self, sheet: Sheet, width: float) -> None:
        self.sheet, self.table, self.cents = sheet, next(sheet.groups), 0
        self.is_split = sheet.chance(0.3)
        self.keys = sheet.pick(TWO_LINES if self.is_split else ONE_LINE).split()
        self.count_form = sheet.pick("{}|{}|{}|{}|{} x|{}x|{}.00|{} pc")
        widths = {"code": 3.8, "count": 0.7 + 0.4 * len(self.count_form), "discount": 2.8}
        widths |= {"price": sheet.uniform(3.2, 5), "sum": sheet.uniform(3.6, 5.5)}
        self.styles = {key: f"flex:0 0 {size:.1f}em;{NOWRAP}{RIGHT * (key != 'code')}" for key, size in widths.items()}
        self.styles["name"] = "flex:1;"
        self.indent = 0.0
        if self.keys[0] == "count":
            self.styles["count"] += sheet.aligned("left|right|center")
            self.indent = widths["count"] + 0.5
        self.tax_style = sheet.maybe(0.3, f"flex:0 0 {sheet.uniform(1.2, 2.2):.1f}em;{RIGHT}")
        self.is_headed = sheet.chance({2: 0.15, 3: 0.4}.get(len(self.keys), 0.8))
        self.sign = sheet.maybe(0.25, sheet.currency.strip())
        self.make, self.case = sheet.choice((wording.dish, wording.ware)), sheet.choice((str.upper, str.title, str))
        self.word_length = sheet.choice((4, 6, 20, 20))  # characters, beyond which words are cut short
        room = width - (0 if self.is_split else sum(widths.get(key, 0) for key in self.keys) + 2)
        self.name_length = max(6, int(room * 1.7)) if sheet.chance(0.7) else 99
        self.has_codes, self.is_name_last = sheet.chance(0.45), sheet.chance(0.3)
        self.is_count_in_name = len(self.keys) == 2 and sheet.chance(0.3)
        # Where a plain list puts "2 x 1.50", if anywhere.
        self.multiples = sheet.pick("||||above|below|with-sum|with-sum") if self.keys == ["name", "sum"] else ""
        self.multiples_indent, self.noted = sheet.uniform(1, width / 3), sheet.choice((0, 0, 0.25, 0.6))

    def headings(self) -> str:
        sheet = self.sheet
        row, unit = next(sheet.groups), sheet.maybe(0.2, f"\v({sheet.currency.strip()})")
        cells = []
        for column, key in enumerate(self.keys):
            text = sheet.label_case(sheet.pick(HEADINGS[key])) + unit * (key in ("price", "sum"))
            cells.append(marked(sheet.new("column-heading", row, self.table, column), text, self.styles[key]))
        rule = sheet.maybe(0.6, "border-bottom:1px dashed;padding-bottom:.4em;margin-bottom:.4em;")
        return beside([*cells, div("", self.tax_style) * bool(self.tax_style)], 0.5, rule + sheet.maybe(0.3, BOLD))

    def item(self) -> str:
        sheet = self.sheet
        row, number, price = next(sheet.groups), sheet.choice((1, 1, 1, 2, 3, 6)), sheet.number(40, 6000)
        self.cents += number * price
        name = self.case(" ".join(word[: self.word_length] for word in self.make(sheet).split()))
        texts = {
            "code": str(sheet.randint(1000, 999999)),
            "name": (f"{number} " * self.is_count_in_name + name)[: self.name_length],
            "count": self.count_form.format(number),
            "price": values.amount(sheet, price),
            "discount": "0.00",
            "sum": self.sign + values.amount(sheet, number * price),
        }
        each = f"{number} {sheet.pick('x|@')} {texts['price']}"
        has_middle = self.multiples == "with-sum" and not self.is_headed
        keys = ["name", "price", "sum"] if has_middle else self.keys
        blocks = {key: sheet.new("cell", row, self.table, column) for column, key in enumerate(keys)}
        parts = [marked(blocks[key], texts[key], self.styles[key]) for key in self.keys]
        if self.tax_style:
            parts.append(marked(blocks["sum"], sheet.pick("SR|SR|S|T|Z|A|*"), self.tax_style))

        def more(text: str, style: str) -> str:
            return marked(blocks["name"], BREAK + text, style)

        inset = f"margin-left:{self.multiples_indent:.1f}em;flex:1"
        if has_middle and (number > 1 or self.has_codes):
            return parts[0] + beside((marked(blocks["price"], each, inset), *parts[1:]), 0.5)
        if self.is_split:
            code = str(sheet.number(1000, 10**11)) * self.has_codes
            figures = beside((more(code, "flex:1") if code else div("", "flex:1"), *parts[1:]), 0.5)
            named = more(texts["name"], "")
            return figures + named if code and self.is_name_last else named + figures
        if number > 1 and self.multiples == "above":
            return more(each, inset) + beside((more(texts["name"], "flex:1"), *parts[1:]), 0.5)
        if number > 1 and self.multiples == "below":
            return beside(parts, 0.5) + more(each, inset)
        note = sheet.pick("||- |+ |No |* ") + self.case(sheet.pick(wording.FOODS))
        return beside(parts, 0.5) + sheet.maybe(self.noted, more(note, f"margin-left:{self.indent + 1:.1f}em"))

    def reduction(self) -> str:
        sheet = self.sheet
        row, cents = next(sheet.groups), sheet.randint(1, self.cents // 4)
        self.cents -= cents
        texts = self.case(sheet.pick("Discount|Promo|Price cut|Offer")), sheet.pick("-{}|{}-|({})")
        name = sheet.cell(texts[0], row, self.keys.index("name"), self.table, f"flex:1;margin-left:{self.indent}em")
        column = 2 if self.multiples == "with-sum" and not self.is_headed else len(self.keys) - 1
        amount = sheet.cell(texts[1].format(values.amount(sheet, cents)), row, column, self.table)
        return beside((name, amount, div("", self.tax_style) * bool(self.tax_style)), 0.5)


def items(sheet: Sheet, width: float) -> tuple[str, int]:
    """The goods, and their sum in cents."""
    till = Till(sheet, width)
    gap, reduced, grouped = (
        sheet.choice((0, 0, 0, 0, 0.3, 0.8)),
        sheet.choice((0, 0, 0.2)),
        sheet.choice((0, 0, 0, 0.2)),
    )
    group_style = sheet.choice(("", BOLD, CENTRED))
    lines = [till.headings()] if till.is_headed else []
    for _ in range(sheet.number(15, 110) if sheet.chance(0.04) else sheet.number(1, 14)):
        if sheet.chance(grouped):
            name = sheet.pick("GROCERY|DRINKS|** TAKE AWAY **|Household|-- Eat in --|PRODUCE")
            lines.append(sheet.block("heading", name, group_style))
        lines.append(div(till.item() + (till.reduction() if sheet.chance(reduced) else ""), f"margin-bottom:{gap}em"))
    return "".join(lines), till.cents
