from dataclasses import replace

import pytest

from livereader.document import Word, plain_line, table_line
from livereader.language.profile import language
from livereader.questions.answering import answer_to
from livereader.questions.pieces import pieces_of
from tests.layout.typed import typed_lines

BILL = """Harbour Water Ltd
Account number: 55-20871 Date: 3 March 2031
Previous balance | £80.00
Sub total | £41.00
Total savings | £3.00
VAT | £8.20
Total including VAT | £49.20
Please pay by 24 March 2031.
Tel: 020 7946 0011 Fax: 020 7946 0012"""
LETTER = """Elm Road Surgery
12 May 2031
Dear Mrs Okafor,
Your appointment with Dr Singh is on 9 June at 10:30. It will last about 20 minutes.
If you cannot come, please call us on 0113 496 0000. A missed visit costs £15.
Yours sincerely,
Ann Whitby"""
PACKET = """Tomato Soup
Ingredients: tomatoes, water, cream, salt. Contains milk.
# Typical values | Per 100g | Per can
Energy | 51kcal | 204kcal
Fat | 2.1g | 8.4g
of which saturates | 0.2g | 0.8g
Salt | 0.6g | 2.4g
Heat for 3 minutes.
MFG 01/29 EXP 03/31 LOT A4471
400g"""
PHARMACY = """28 Amoxicillin 500mg capsules
Take ONE capsule THREE times a day. Finish the course.
Mr Tom Reed
Dispensed: 04/02/2031"""
MENU = """Tea | 2.20
Iced tea | 3.10
Ham sandwich | 5.50
Egg sandwich | 4.90
Soup of the day
Cheeseburger | 8.00"""
STORY = "The total silence lasted until 1914. He gave a call to 20 men, and the date was never set."


def answer(page, question, tongue="en"):
    """A line is a block, a bar parts cells, and # marks a row of headings."""
    lines, headings = [], ()
    for block, text in enumerate(page.split("\n")):
        cells = text.removeprefix("# ").split(" | ")
        headings = tuple(cells) if text.startswith("# ") else headings
        row = table_line([[Word(word) for word in cell.split()] for cell in cells], block, headings)
        lines.append(replace(row if len(cells) > 1 else plain_line(text, block), language=tongue))
    return written(lines, question, tongue)


def written(lines, question, tongue="en"):
    found = answer_to(question, pieces_of(lines), language(tongue))
    return found and found.written(language(tongue), page=1)


@pytest.mark.parametrize(
    ("page", "question", "quoted"),
    [
        (BILL, "What's the total?", "Total including VAT £49.20."),
        (BILL, "how much do I owe", "Total including VAT £49.20."),
        (BILL, "how much is the tax", "VAT £8.20."),
        (BILL, "how much tax do I pay", "VAT £8.20."),
        (BILL, "when is it due", "Please pay by 24 March 2031."),
        (BILL, "what is the date", "Date: 3 March 2031."),
        (BILL, "what is my account number", "Account number: 55-20871."),
        (BILL, "what is the phone number", "Tel: 020 7946 0011."),
        (BILL, "who is it from", "Without a label: Harbour Water Ltd."),
        (LETTER, "when is my appointment", "Your appointment with Dr Singh is on 9 June at 10:30."),
        (LETTER, "what time is the appointment", "Your appointment with Dr Singh is on 9 June at 10:30."),
        (LETTER, "what is the phone number", "If you cannot come, please call us on 0113 496 0000."),
        (LETTER, "who is it from", "Yours sincerely Ann Whitby."),
        (LETTER, "who is it for", "Dear Mrs Okafor."),
        (PACKET, "when does the soup expire", "EXP 03/31."),
        (PACKET, "how much salt is there", "Salt, Per 100g 0.6g, Per can 2.4g."),
        (PACKET, "how many calories are there", "Energy, Per 100g 51kcal, Per can 204kcal."),
        (PACKET, "what are the ingredients", "Ingredients: tomatoes, water, cream, salt. Contains milk."),
        (PACKET, "how long do I heat it", "Heat for 3 minutes."),
        (PACKET, "how much does it weigh", "Without a label: 400g."),
        (PHARMACY, "how many should I take", "Take ONE capsule THREE times a day. Finish the course."),
        (PHARMACY, "how often do I take it", "Take ONE capsule THREE times a day. Finish the course."),
        (PHARMACY, "how many capsules are there", "28 Amoxicillin 500mg capsules."),
        (PHARMACY, "what is the strength", "Without a label: 28 Amoxicillin 500mg capsules."),
        (MENU, "how much is the tea", "Tea 2.20."),
        (MENU, "how much does a cheese burger cost", "Cheeseburger 8.00."),
        (MENU, "how much is a sandwich", "Ham sandwich 5.50. Also: Egg sandwich 4.90."),
        ("2 tbsp | olive oil\n1 tsp | salt", "how much oil do I need", "2 tbsp, olive oil."),
        ("Total credit limit | $900\nTotal minimum due | $50", "what is the minimum payment", "Total minimum due $50."),
        ("First name | Ann\nLast name ____\nTown | Leeds", "what is the last name", "Last name ____."),
        ("Appointment day: | Tuesday", "when is the appointment", "Appointment day: Tuesday."),
        ("Stir well. Bake for twenty minutes.", "how long do I bake it", "Stir well. Bake for twenty minutes."),
        ("Invoice number | #4417", "what is the invoice number", "Invoice number #4417."),
        ("#4417\n3 March 2031", "what is the invoice number", "Without a label: #4417."),
        ("Invoice $ 14.20 total", "what is the total", "Invoice $ 14.20 total."),
        (
            "Bill to\nFrost Ltd\n2 Low Road\nLeeds\nAsh and Sons\n14 Mill Lane",
            "who is it from",
            "Without a label: Ash and Sons.",
        ),
        ("Bolts 12/48\n28-12-30 18:52 till four", "what is the date", "Without a label: 28-12-30 18:52 till four."),
        ("Milk tea\n240 ml (95 kcal)", "how many calories", "Without a label: 240 ml (95 kcal)."),
        ("Shipping Method Rail", "what is the shipping method", "Shipping Method Rail."),
        ("Discount | $5.00\nTotal | $20.00", "what is the discount", "Discount $5.00."),
        (MENU, "how much is a cup of tea", "Tea 2.20."),
        (PHARMACY, "how many pills are there", "28 Amoxicillin 500mg capsules."),
        ("Table | 16", "what is the table number", "Table 16."),
        ("Green tea 2 0.60 | 1.20", "how much was the tea", "Green tea 2 0.60, 1.20."),
        ("Sodlum 20mg", "how much sodium is there", "Sodlum 20mg."),
    ],
)
def test_the_answer_is_the_print_with_its_label(page, question, quoted):
    assert answer(page, question) == quoted


@pytest.mark.parametrize(
    ("page", "question"),
    [
        (BILL, "when does it expire"),
        (BILL, "how much is the shipping"),
        (LETTER, "what is the total"),
        (LETTER, "when does it expire"),
        (PACKET, "how much sugar is there"),
        (PACKET, "what is the price"),
        (PHARMACY, "when does it expire"),
        (MENU, "how much is the soup"),
        (MENU, "how much is a chicken sandwich"),
        (MENU, "what is the total"),
        (STORY, "what is the total"),
        (STORY, "what is the phone number"),
        (STORY, "what is the date"),
        ("Sub total | 4.00", "what is the total"),
        ("Fax: 020 7946 0012", "what is the phone number"),
        ("Mfg. date 01/2029", "when does it expire"),
        ("Subtotal\nTotal\n4.00\n4.80", "what is the total"),
        ("Gift card balance | 4.00\nTotal credit limit | $900", "what is the total"),
        (BILL, "how much is a cup"),
        ("Date of incident: 2 May 2031", "where was the incident"),
        ("Licence No. 4741 Passport No. ____", "what is the passport number"),
        ("", "what is the total"),
        (BILL, "?"),
    ],
)
def test_nothing_is_answered_where_the_page_does_not_say(page, question):
    assert answer(page, question) is None


def test_a_doubt_is_quoted_with_its_number():
    row = table_line([[Word("Total")], [Word("14.20", doubted=True)]], 0)
    assert written([row], "what is the total") == "Total [possibly] 14.20."


def test_a_label_takes_the_value_below_it_and_not_the_next_one_read():
    lines = typed_lines("Total          Tax\n4.80           0.80")
    assert [written(lines, f"what is the {label}") for label in ("total", "tax")] == ["Total 4.80.", "Tax 0.80."]


@pytest.mark.parametrize(
    ("tongue", "page", "question", "quoted"),
    [
        ("es", "Subtotal | 10,00 €\nTotal a pagar | 12,10 €", "¿Cuál es el total?", "Total a pagar 12,10 €."),
        ("es", "Caducidad: 12/05/2031", "cuándo caduca", "Caducidad: 12/05/2031."),
        ("es", "Café con leche | 1,80 €", "cuánto cuesta el café con leche", "Café con leche 1,80 €."),
        ("es", "Caducidad: 12/05/2031", "when does it expire", "Caducidad: 12/05/2031."),
        ("id", "Nasi goreng | Rp 25.000", "berapa harga nasi goreng", "Nasi goreng Rp 25.000."),
        ("id", "Baik digunakan sebelum 12/05/2031", "kapan kedaluwarsa", "Baik digunakan sebelum 12/05/2031."),
    ],
)
def test_questions_and_labels_in_other_languages(tongue, page, question, quoted):
    assert answer(page, question, tongue) == quoted
