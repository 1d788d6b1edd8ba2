import pytest

from livereader.language.lexicon import lexicon_for


def repaired(word, doubted, code="en"):
    return lexicon_for(code).repaired(word, [0.5 if i in doubted else 1.0 for i in range(len(word))], False)


def test_a_doubted_word_becomes_the_nearest_common_one():
    assert repaired("govemment,", {4}) == "government,"
    assert repaired("adii", {3}, "id") == "adil"


@pytest.mark.parametrize("word", ["B12", "XK-40O7", "l/min", "Marten", "1O5"])
def test_numbers_codes_and_names_stay_as_printed(word):
    assert repaired(word, range(9)) == word


def test_a_confident_word_stays_though_it_is_unknown():
    assert repaired("govemment", ()) == "govemment"
