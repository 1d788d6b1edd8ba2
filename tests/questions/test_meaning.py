"""With the real sentence model."""

import shutil

import pytest

from livereader.catalogue import SENTENCE_MODEL, is_whole, model_named
from livereader.language.profile import language
from livereader.questions.answering import answer_to, is_put_to_reader
from livereader.questions.meaning.matcher import Matcher
from livereader.questions.pieces import pieces_of
from tests.helpers import run, written
from tools.pages import prose
from tools.questions.scores import baseline, question_shares
from tools.questions.things import lines_in, things

CREAM = """# Calmaderm Cream
Soothes dry and itchy skin.

# How to use
Wash and dry the skin. Rub in a thin layer twice a day. Wash your hands afterwards.

# Warnings
Keep away from the eyes. Stop if a rash appears.

# Storage
Do not freeze. Use within 3 months of opening.

Packed on 02/03/2030"""
LETTER = """Fernhill Opticians

Dear Ms Adeyemi,

Your new glasses are ready. We will keep them until 14 May 2031.

The balance of £62.00 is payable when you collect them. There is free parking behind the shop."""
EN = language("en")


@pytest.fixture(scope="module")
def matcher():
    assert run("models", "get", SENTENCE_MODEL).returncode == 0
    return Matcher()


def reply(question, printed, matcher):
    answer = answer_to(question, pieces_of(lines_in(printed)), EN, matcher)
    return answer.written(EN, 1) if answer else ""


@pytest.mark.parametrize(
    ("question", "printed", "wanted"),
    [
        ("can I put it in the freezer", CREAM, "Do not freeze."),
        ("how long does it last once I've opened it", CREAM, "Use within 3 months of opening."),
        ("how do I apply it", CREAM, "Wash and dry the skin. Rub in a thin layer twice a day. Wash your hands after"),
        ("are there any warnings", CREAM, "Warnings. Keep away from the eyes. Stop if a rash appears."),
        ("is there somewhere to leave the car", LETTER, "There is free parking behind the shop."),
        ("what's left for me to pay", LETTER, "£62.00"),
    ],
)
def test_a_question_in_other_words_gets_the_print_and_never_a_yes_or_a_no(matcher, question, printed, wanted):
    answer = reply(question, printed, matcher)
    assert wanted in answer and len(answer) < len(printed) * 0.8 and not answer.startswith(("Yes", "No"))


def test_what_is_not_printed_is_never_answered_as_sure(matcher):
    assert "02/03" not in reply("when does it expire", CREAM, matcher)
    for question in ("how many calories are there", "what is the wifi password", "which platform do I need"):
        assert reply(question, LETTER, matcher).partition(":")[0] in ("", "The nearest is")


def test_a_long_document_is_searched_whole(matcher):
    printed = "\n\n".join([*(prose(seed, 8) for seed in range(30)), "Dogs are allowed in the garden if on a lead."])
    assert "on a lead" in reply("can I bring my dog", printed, matcher)


def test_talk_is_told_from_a_question_about_the_print(matcher):
    def is_meant(question):
        return is_put_to_reader(question, pieces_of(lines_in(CREAM)), EN, matcher)

    assert all(map(is_meant, ["can i freeze it", "are there any warnings", "tell me what this is"]))
    assert not any(map(is_meant, ["do you want some toast", "did you lock the door", "is your sister coming"]))


def test_the_made_questions_that_were_set_aside_keep_their_baseline(matcher):
    shares = question_shares((thing for thing in things() if thing.is_set_aside), matcher)
    assert all(shares[measure] > before - 0.04 for measure, before in baseline()["set aside"].items())


def test_text_prints_a_guess_and_ends_as_where_there_is_no_answer(matcher, tmp_path):
    # Three places fit about equally, so that none is near being sure on any processor.
    printed = "Open at nine." + "".join(f"\n\nPets are welcome in the {place}." for place in ("bar", "garden", "rooms"))
    result = run("text", "--ask", "can I bring my dog", written(tmp_path / "a.txt", printed))
    assert result.stdout.startswith("The nearest is:") and result.returncode == 1


def test_without_the_model_or_with_a_damaged_one_words_still_answer_and_it_is_said_once(matcher, monkeypatch, tmp_path):
    whole = model_named(SENTENCE_MODEL).path
    monkeypatch.setenv("LIVEREADER_MODELS", str(tmp_path))
    without = Matcher()
    assert reply("what is the balance", LETTER, without) and not without.take_notice()
    notices = [reply("can I park", LETTER, without) + without.take_notice() for _ in range(2)]
    assert notices[0].endswith("models get minilm") and notices[1] == ""
    shutil.copytree(whole, damaged := model_named(SENTENCE_MODEL).path)
    (damaged / "layer-3.onnx").write_bytes(b"torn")
    assert not reply("can I park", LETTER, without) and "damaged" in without.take_notice()
    assert not is_whole(model_named(SENTENCE_MODEL))
