"""Labels, and made-up values that suit them."""

import datetime
from collections.abc import Callable, Mapping

from tools.generator import wording
from tools.generator.sheet import Sheet

Pair = tuple[str, str]


def date(sheet: Sheet, form: str = "") -> str:
    day = datetime.date(1985, 1, 1) + datetime.timedelta(sheet.randrange(16000))
    return day.strftime(form or sheet.date_form)


def stamped_date(sheet: Sheet) -> str:
    form = sheet.pick("%d %b|%d %b|%d %b|%d %b %y|%d %b %Y|%d/%m/%y|%m/%Y|%b %Y|%d.%m.%Y|%d%b%y|%Y-%m-%d|%d %m %Y")
    return date(sheet, form).upper()


def time(sheet: Sheet) -> str:
    ending = sheet.pick(f"||:{sheet.randrange(60):02}| PM| am")
    return f"{sheet.randint(1, 12 if ' ' in ending else 23):02}:{sheet.randrange(60):02}{ending}"


def amount(sheet: Sheet, cents: int) -> str:
    return f"{cents / 100:,.2f}" if sheet.decimal_mark == "." else f"{cents / 100:.2f}".replace(".", ",")


def money(sheet: Sheet) -> str:
    return sheet.currency + amount(sheet, sheet.number(50, 300000))


def code(sheet: Sheet) -> str:
    shape = sheet.pick(
        "######|########|AA#####|A-####|####-####|AAA/##/####|############|#### #### ##|###|A#A###|#####"
    )
    stock = {"#": "0123456789", "A": "ABCDEFHKLMNPRSTVW"}
    return "".join(sheet.choice(stock.get(mark, mark)) for mark in shape)


def phone(sheet: Sheet) -> str:
    shape = sheet.pick("(###) 555-01##|###-555-01##|01632 960###|0#-555 01##|+44 20 7946 0###|###/555-01##")
    return "".join(str(sheet.randint(1, 9)) if mark == "#" else mark for mark in shape)


def website(sheet: Sheet) -> str:
    return f"www.{sheet.pick(wording.SURNAMES).lower()}.example"


def email(sheet: Sheet) -> str:
    return f"{sheet.pick(wording.FIRST_NAMES)}@{sheet.pick(wording.SURNAMES)}.example".lower()


def count(sheet: Sheet) -> str:
    return str(sheet.number(1, 60))


def weight(sheet: Sheet) -> str:
    return sheet.pick(f"{sheet.number(20, 900)}{sheet.pick('g| g|ml| ml| oz')}|{sheet.uniform(0.1, 3):.3f} kg")


def grams(sheet: Sheet) -> str:
    return f"{sheet.scale(0.1, 60):.1f}g"


def words(sheet: Sheet) -> str:
    return wording.title(sheet, 4)


VALUES: dict[str, Callable[[Sheet], str]] = {
    "Date|Invoice date|Due date|Date of issue|Statement date|Pay by|Date of birth|Date received|Start date|Order date|"
    "Delivery date|Effective date|Valid until|Date required": date,
    "Invoice No|Invoice number|Invoice #|Account number|Account No.|Order No.|Reference|Our ref|Your ref|Customer ID|"
    "PO number|Policy number|Tax ID|VAT Reg No|Project code|Serial no.|Sort code|Batch|Client no.|Meter number": code,
    "Name|To|From|Attention|Contact|Prepared by|Approved by|Patient|Customer|Requested by|cc|Salesperson|Full name|"
    "Account holder|Received by": wording.person,
    "Company|Firm|Supplier|Employer|Bank|Manufacturer|Agency|Client|Ship via": wording.firm,
    "Phone|Tel|Fax|Telephone|Fax number|Mobile|Tel. No.|Home phone|Business phone": phone,
    "Subject|Re|Title|Department|Project|Description|Purpose|Type|Status|Brand|Position|Method|Product|Terms": words,
    "Pages|Quantity|Age|Number of pages|No. of copies|Room|Ext.|Units|Total pages including cover|Size|Days": count,
    "Amount|Amount due|Balance|Cost|Fee|Credit limit|Minimum payment|Previous balance|Estimated cost|Budget": money,
    "City|Town|Location|Region|Branch|Place of birth|Division|State": lambda sheet: sheet.pick(wording.PLACES),
    "Address|Street|Site|Delivery address": wording.street,
    "Email|E-mail": email,
    "Time|Arrival|Time sent": time,
    "Enclosed|Approved|Urgent|Renewal|Payment terms": lambda sheet: sheet.pick("Yes|No|N/A|None|Net 30|X|See below"),
}
COMMONNESS = (4, 5, 4, 2, 3, 4, 2, 2, 1, 1, 0.7, 0.7, 1)  # of each entry above
CONTACTS = {
    "Tel|Phone|T|Tel No": phone,
    "Fax|F": phone,
    "Email|E": email,
    "Web|Website": website,
    "Tax ID|Reg No": code,
}
TILL_VALUES: dict[str, Callable[[Sheet], str]] = {
    "Receipt #|Invoice No|Bill No|Inv No.|Doc No.|Slip|Order #|Check|Trans|Ref": code,
    "Date|Date|Printed|Bill date": date,
    "Closed|Entry time|Date/Time": lambda sheet: f"{date(sheet, '%d/%m/%y')} {time(sheet)}",
    "Type|Mode|Payment|Card type": lambda sheet: sheet.pick("Cash|Adult|Debit|Contactless|Dine in|Sale"),
    "Time": time,
    "Cashier|Server|Staff|Operator|Served by|Salesperson": lambda sheet: sheet.pick(wording.FIRST_NAMES + "|01|Admin"),
    "Table|Till|Counter|Terminal|Store|Reg": count,
    "Guests|Pax|Covers|Shift": count,
    "Member|Card No|Auth code|Approval|Customer": code,
}


def facts(sheet: Sheet, number: int) -> list[Pair]:
    """A fifth of the labels are words that no list of labels would hold."""
    chosen = sheet.choices(list(VALUES), COMMONNESS, k=number)
    return [(wording.title(sheet, 4) if sheet.chance(0.2) else sheet.pick(key), VALUES[key](sheet)) for key in chosen]


def some_of(sheet: Sheet, stock: Mapping[str, Callable[[Sheet], str]], number: int) -> list[Pair]:
    return [(sheet.pick(key), stock[key](sheet)) for key in sheet.sample(list(stock), min(number, len(stock)))]


def totals(sheet: Sheet, cents: int, is_paid: bool) -> tuple[list[tuple[str, int]], int]:
    """Labels with sums that add up, and which of them is the total."""
    rate = sheet.choice((5, 6, 8, 10, 20))
    additions = [
        (0.3, "Discount|Savings|Less discount|Voucher|Total discount", -cents // 10),
        (0.25, "Service charge|Service 10%|Tip" if is_paid else "Shipping|Delivery|Shipping & handling", cents // 10),
        (0.7, f"Tax|VAT|GST|Sales tax|VAT {rate}%|GST @ {rate}%|Tax ({rate}%)|Total tax|Add GST", cents * rate // 100),
        (0.35 * is_paid, "Rounding|Rounding adj.|Rounding adjustment|Round", sheet.randint(-2, 2)),
    ]
    lines = [(sheet.pick(labels), value) for share, labels, value in additions if sheet.chance(share)]
    total = cents + sum(value for _, value in lines)
    if lines:
        lines.insert(
            0, (sheet.pick("Subtotal|Sub total|Sub-total|Net amount|Total excl. tax|Total sales|Gross"), cents)
        )
    if is_paid and sheet.chance(0.2):
        lines.append((sheet.pick("Total (inclusive of tax)|Total before rounding|Total sales|After discount"), total))
    place = len(lines)
    names = "Total|Total|Total|Grand total|Total due|Amount due|Balance due|Total to pay|Net total|Total amount|"
    lines.append(
        (
            sheet.pick(
                names
                + "Summe|Totale|Te betalen|Importe|Due|Total incl. GST|Total payable|Total sales (inclusive of tax)"
            ),
            total,
        )
    )
    if is_paid and sheet.chance(0.85):
        given = total + -total % sheet.choice((1, 500, 1000, 5000))
        lines.append((sheet.pick("Cash|Cash|Paid|Tendered|Card|Cash tendered|Payment|Debit card"), given))
        if given > total or sheet.chance(0.5):
            lines.append((sheet.pick("Change|Change|Change due|Balance"), given - total))
    if is_paid and sheet.chance(0.25):
        names = f"Tax included|Total includes {rate}% GST|You saved|Total savings|Net of VAT|Points value"
        lines.append((sheet.pick(names), total * rate // (100 + rate)))
    for index, (_, value) in enumerate(lines):
        if index != place and sheet.chance(0.08):
            lines[index] = wording.title(sheet, 3), value
    return lines, place
