"""The gate: print that differs in a digit, a unit or a word is spoken, and true repeats and headers are not."""

import random
import textwrap

import pytest

from livereader.document import UNCLEAR, Word
from livereader.language.profile import language
from livereader.layout.gathering import Gatherer
from livereader.layout.omissions import Evidence, Gate, Reason, repeated
from tests.layout.typed import spoken_text, typed_lines
from tools.pages import prose

LINES = (
    "Take {digit} tablets every {hours} hours",
    "Each capsule holds {digit}00 {unit} of aspirin",
    "{who} take {digit}.5 {unit} after meals",
    "Use {when} 1{digit} March 2031",
)
MARGIN_LINES = (
    "1{digit} March 2031",
    "Amount due: £{digit}10.20",
    "Invoice number                                      104{digit}",
    "Account 447{digit}",
    "Your dose is {digit} {unit} for {who}",
    "Flat {digit}, Mill Lane",
)
CHOICES = {
    "digit": "2 3 4 5 6",
    "hours": "four six",
    "unit": "mg ml mcg g",
    "who": "Adults Children",
    "when": "before after",
}


def near_twins(chance, forms):
    """Two lines that differ in one place. A figure goes up by one, as a page's number does."""
    form = chance.choice(forms)
    changed = chance.choice([name for name in CHOICES if f"{{{name}}}" in form])
    places = {name: chance.randrange(len(own.split()) - 1) for name, own in CHOICES.items()}
    return [
        form.format(**{name: own.split()[places[name] + step * (name == changed)] for name, own in CHOICES.items()})
        for step in (0, 1)
    ]


def heard(pages, **how):
    gatherer = Gatherer(language("en"))
    return " ".join(spoken_text(typed_lines(page, gatherer, **how)) for page in pages)


def body(seed, sentences=14):
    return "\n".join(textwrap.wrap(prose(seed, sentences), 62))


@pytest.mark.parametrize("seed", range(60))
def test_on_a_packet_each_line_that_differs_is_spoken_and_a_true_repeat_once(seed):
    chance = random.Random(seed)
    first, second = near_twins(chance, LINES)
    gap = "\n" * chance.randint(2, 6)
    text = heard([gap.join([first] * chance.randint(1, 4) + [second])], is_packet=True)
    assert (text.count(first), text.count(second)) == (1, 1)


@pytest.mark.parametrize("seed", range(30))
def test_the_same_dose_under_another_heading_is_no_repeat(seed):
    chance = random.Random(seed)
    dose, gap = near_twins(chance, LINES)[0], "\n" * chance.randint(1, 5)
    text = heard([gap.join(["Morning", dose, "Evening", dose])], is_packet=True)
    assert text == f"Morning {dose} Evening {dose}"


def test_the_same_dose_beside_another_heading_is_no_repeat():
    passages = [["Sniffle Drops"], ["Adults"], ["Take two drops"], ["Children"], ["Take two drops"], ["Sniffle Drops"]]
    assert repeated(passages) == [[False]] * 5 + [[True]]


def test_the_name_of_a_second_packet_is_no_running_header():
    assert heard(["Tomato Soup\n\n\nServes two\nHeat gently"] * 2, is_packet=True).count("Tomato Soup") == 2


def test_two_like_prices_are_two_things_bought():
    assert heard(["Black coffee 2.50\nBlack coffee 2.50"], is_packet=True).count("2.50") == 2


@pytest.mark.parametrize("seed", range(60))
def test_in_the_margins_of_two_letters_each_line_that_differs_is_spoken(seed):
    chance = random.Random(seed)
    tops, feet = near_twins(chance, MARGIN_LINES), near_twins(chance, MARGIN_LINES)
    greeting, text = chance.choice(("", "Dear Ms Stone,\n\n")), body(seed, chance.randint(4, 16))
    pages = [f"{top}\n\n\n{greeting}{text}\n\n\n\n{foot}" for top, foot in zip(tops, feet, strict=True)]
    assert heard(pages).split() == " ".join(pages).split()


@pytest.mark.parametrize("seed", range(30))
def test_a_running_header_is_heard_once_at_most_and_all_the_text_is(seed):
    chance, title = random.Random(seed), "Tales of the Coast"
    start, design = chance.randint(2, 300), chance.choice(("{title:58}{number}", "{number:<22}{title}", "{title:^62}"))
    texts = [body(10 * seed + page) for page in range(4)]
    pages = [f"{design.format(title=title, number=start + page)}\n\n\n{text}" for page, text in enumerate(texts)]
    text = heard(pages)
    assert (
        text.count(title) <= 1
        and text.split(title)[-1].split()[-len(" ".join(texts).split()) :] == " ".join(texts).split()
    )


def reason(text, **evidence):
    return Gate().reason([Word(word) for word in text.split()], Evidence(**evidence), language("en"))


@pytest.mark.parametrize("text", ["5 mg", "£4.20", "3 March 2031"])
def test_a_dose_an_amount_or_a_date_is_never_taken_for_a_speck_or_for_the_facing_page(text):
    assert reason(text, is_speck=True) is reason(text, is_beyond_spine=True) is None
    assert (reason("ii", is_speck=True), reason("ing the", is_beyond_spine=True)) == (
        Reason.NOT_PRINT,
        Reason.FACING_PAGE,
    )


@pytest.mark.parametrize("text", ["£", "%", "→", "+", UNCLEAR, "☒"])
def test_a_sign_by_itself_is_print_and_a_rule_is_not(text):
    assert reason(text) is None and reason("- - - - -") is Reason.NOT_PRINT
