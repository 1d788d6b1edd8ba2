import pytest
from hypothesis import given, settings, strategies

from livereader.document import Kind
from livereader.language.commands import TAKES_ARGUMENT, command_in
from livereader.language.profile import language, language_codes
from livereader.language.spoken import spoken

ENGLISH = {
    "It cost $12.50.": "It cost twelve dollars and fifty cents.",
    "£3 million": "three million pounds",
    "in 1987": "in nineteen eighty-seven",
    "1500 people": "one thousand five hundred people",
    "the 1960s": "the nineteen sixties",
    "on 2024-03-05": "on the fifth of March twenty twenty-four",
    "at 7:05 pm": "at seven oh five PM",
    "the 21st": "the twenty-first",
    "pp. 10–12": "pages ten to twelve",
    "5 mg or 1 kg": "five milligrams or one kilogram",
    "15%": "fifteen percent",
    "2½ cups": "two and one half cups",
    "call 555-0142": "call five five five, zero one four two",
    "Chapter XIV": "Chapter fourteen",
    "Henry VIII": "Henry the eighth",
    "Dr. Lee of Elm St.": "Doctor Lee of Elm Street.",
    "the BBC said STOP": "the B B C said stop",
    "ann@example.org": "ann at example dot org",
    "• Milk": "Milk",
    "as shown.12 Then": "as shown. note twelve, Then",
    "Preface ........ 9": "Preface, nine",
    "vitamin B12": "vitamin B twelve",
    "[[raw]] 😀 text": "raw, text",
    "?!…": "",
}


@pytest.mark.parametrize(("printed", "said"), ENGLISH.items())
def test_english(printed, said):
    assert spoken(printed, language("en")).replace("P M", "PM") == said


@pytest.mark.parametrize(
    ("code", "printed", "said"),
    [
        ("es", "El Sr. Gil pagó 12,50 €", "El señor Gil pagó doce euros y cincuenta céntimos"),
        ("id", "Rp 25.000 untuk 3 kg", "dua puluh lima ribu rupiah untuk tiga kilogram"),
        ("fr", "Mme Roy a 21 ans", "madame Roy a vingt-et-un ans"),
        ("de", "z.B. 1,5 l", "zum Beispiel eins Komma fünf Liter"),
        ("el", "Πού είναι τα 3;", "Πού είναι τα τρία?"),
        ("ru", "В 20 домах", "В двадцать домах"),
        ("hi", "₹5 में", "पाँच रुपये में"),
    ],
)
def test_other_languages(code, printed, said):
    assert spoken(printed, language(code)) == said


def test_a_plate_is_spoken_character_by_character():
    assert spoken("AO40", language("en"), Kind.PLATE) == "A, O, four, zero."


@settings(derandomize=True, deadline=None, max_examples=400)
@given(strategies.text("0123456789 .,:/-–$€%½IVXmkg[]°²'s(+", max_size=24) | strategies.text(), strategies.data())
def test_any_text_in_any_language_leaves_no_digit_and_no_phoneme_bracket(text, data):
    said = spoken(text, language(data.draw(strategies.sampled_from(language_codes()))))
    assert not set(said) & set("0123456789[]")


@pytest.mark.parametrize("code", ["es", "id"])
def test_a_translated_interface_is_whole_and_its_phrases_are_understood(code):
    tongue, english = language(code), language("en")
    assert tongue.prompts.keys() == english.prompts.keys() and tongue.commands.keys() == english.commands.keys()
    for name, phrases in tongue.commands.items():
        argument = "12" if name in TAKES_ARGUMENT else ""
        assert {command_in(f"{phrase} {argument}", tongue)[0] for phrase in phrases} == {name}


def test_page_numbers_can_be_said_in_words_and_english_serves_every_language():
    assert command_in("Go to page one hundred and twelve", language("fr")) == ("to-page", "112")
    assert command_in("quit", language("en")) is None
