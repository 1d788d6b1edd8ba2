"""A token's class is taken from the words around it."""

import pytest

from livereader.language.profile import language
from livereader.language.spoken import spoken
from livereader.language.translation import keeps_numbers


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Your code is 583920.", "five eight three nine two zero"),
        ("Your code is 583 920.", "five eight three, nine two zero"),
        ("4821 is your one-time passcode.", "four eight two one"),
        ("PIN: 2500", "two five zero zero"),
        ("Call 999 or ext. 204.", "nine nine nine or extension two zero four"),
        ("We call 200 people a day.", "two hundred people"),
        ("Give Morphine IV every hour.", "Morphine I V"),
        ("Give Henry IV his due.", "Henry the fourth"),
        ("Not for type Il diabetes", "type two"),
        ("No. 3 days later she went.", "No. three days"),
        ("Bus No. 12 leaves.", "number twelve"),
        ("Solve 2x + 1 = 7.", "two x plus one equals seven"),
        ("What is 3x - 4?", "three x minus four"),
        ("Take 2x - 250 mg", "times"),
        ("It is 7 250,00 € now.", "seven thousand two hundred fifty euros now"),
        ("€1.234,56", "one thousand two hundred thirty-four euros and fifty-six cents"),
        ("Flat 4-11", "four dash eleven"),
        ("I thought… never mind", "thought, never"),
    ],
)
def test_english(text, words):
    assert words in spoken(text, language("en"))


@pytest.mark.parametrize(
    ("code", "text", "words"),
    [
        (
            "pl",
            "21 marca 2027 r. w domu",
            "dwudziestego pierwszego marca dwa tysiące dwudziestego siódmego roku w domu",
        ),
        ("ru", "14 марта 2027 г.", "четырнадцатого марта две тысячи двадцать седьмого года."),
    ],
)
def test_a_date_is_inflected(code, text, words):
    assert spoken(text, language(code)) == words


def test_a_translation_must_keep_every_number():
    assert keeps_numbers("Take 2.5 mg, 10~20 times", "10~20 veces, 2,5 mg")
    assert not keeps_numbers("10~20 mg", "1020 mg") and not keeps_numbers("2.5 mg", "5.2 mg")
