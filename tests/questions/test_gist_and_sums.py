import pytest

from livereader.language.profile import language
from livereader.questions.answering import answer_to
from livereader.questions.pieces import pieces_of
from tools.questions.things import lines_in


def reply(question, printed, code="en"):
    answer = answer_to(question, pieces_of(lines_in(printed)), language(code))
    return answer.written(language(code), 1) if answer else ""


@pytest.mark.parametrize(
    ("printed", "gist"),
    [
        (
            "Tarn Water Ltd\n\nAccount number: 4471\n\nAmount due | £31.20\n\nPlease pay by 4 May 2031.",
            "It looks like a bill. Tarn Water Ltd. Amount due £31.20. Please pay by 4 May 2031.",
        ),
        (
            "Elm School\n\n2 May 2031\n\nDear parents,\n\n# Summer fair\n\nWe are holding it in June.\n\nYours, Ann",
            "It looks like a letter. Elm School. Summer fair.",
        ),
        (
            "# Zorvex\n\nLot: 77\n\nSwallow whole.\n\nAsk your pharmacist.\n\nEach tablet contains 20 mg.",
            "It looks like a medicine. Zorvex. Swallow whole. Each tablet contains 20 mg.",
        ),
        (
            "# Pea Soup\n\nIngredients: peas, water.\n\nBest before 12/03/2031",
            "It looks like food or drink. Pea Soup. Best before 12/03/2031.",
        ),
        ("# WET PAINT", "WET PAINT."),
    ],
)
def test_what_is_this_gives_the_kind_and_its_main_facts(printed, gist):
    assert reply("What's this?", printed) == gist


def test_the_gist_is_asked_for_in_many_ways_but_not_by_a_question_with_a_topic():
    printed = "# Pea Soup\n\nNet weight 400 g"
    assert all("Pea Soup" in reply(q, printed) for q in ("what are these", "which tin is this", "what am I holding"))
    assert reply("what size is this", printed) == "Net weight 400 g."
    assert "Pea Soup" in reply("¿Qué es esto?", printed, "es")


@pytest.mark.parametrize(
    ("printed", "total"),
    [
        ("Sub total | 15.00\nNet total | 17.49\nCash | 20.00\nChange | 2.51", "Net total 17.49."),
        ("Total | 17.93\nTax | 1.08\nRounded total | 19.00\nCash | 19.00\nChange | 0.00", "Rounded total 19.00."),
        ("Total | 8.00\nCash | 10.00\nChange | 2.00\nTotal | 7.55 | 0.45", "Total 8.00."),
        ("Tea | 2.00\nBun | 1.15\nDue | 3.15\nPay | 5.00\nChange | 1.85", "Due 3.15."),
        ("Tea | 2.00\nBun | 1.15\nSumma | 3.15", "Summa 3.15."),
        ("Total Oty | 3\nTotal | 12.37", "Total 12.37."),
        ("Total | 13.00\nCash | 20.00\nChange | 2.00", "Total [possibly] 13.00."),
        ("Subtotal | 10.00\nVAT | 2.00\nTotal | 72.00", "Total [possibly] 72.00."),
        ("Tea | 2.00\nBun | 1.15\nTotal | 8.15", "Total [possibly] 8.15."),
        ("Subtotal | 10.00\nDiscount | 1.00\nVAT | 1.80\nTotal | 10.80", "Total 10.80."),
        ("Savings | 3.00\nCash | 5.00\nChange | 2.00", ""),
    ],
)
def test_the_total_is_the_amount_that_the_others_explain_and_is_doubted_where_they_disagree(printed, total):
    assert reply("what is the total", printed) == total
