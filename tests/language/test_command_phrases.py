import pytest

from livereader.language.commands import command_in
from livereader.language.profile import language
from livereader.messages import Command


@pytest.mark.parametrize(
    ("said", "command"),
    [
        (" What's the total?", ("ask", "What's the total?")),
        ("How much is the 0.5 l bottle", ("ask", "How much is the 0.5 l bottle")),
        ("Where am I?", ("where", "")),
        ("Which books are there?", ("books", "")),
        ("Find, winter garden.", ("find", "winter garden")),
        ("Open book: Birds of Kenya.", ("open", "birds of kenya")),
        ("Desk mode.", ("mode", "desk")),
        ("Book mode", ("mode", "book")),
        ("Go there!", ("to-answer", "")),
        ("What?", None),
        ("Open book.", None),
        ("ask your mother", None),
        ("However much it rains", None),
    ],
)
def test_a_transcript_becomes_a_command_with_its_argument(said, command):
    assert command_in(said, language("en")) == command


def test_a_typed_question_may_have_any_form_and_a_mode_keeps_its_name_in_another_language():
    assert command_in("ask Sodium?\x1b[2J", language("en"), typed=True) == ("ask", "Sodium?")
    assert command_in("modo vistazo", language("es")) == ("mode", "glance")


def test_the_event_has_an_argument_only_where_the_command_has():
    assert Command("find", "voice", "rain", at=0.0).fields == {
        "command": "find",
        "source": "voice",
        "at": 0.0,
        "argument": "rain",
    }
    assert Command("pause", "key").fields == {"command": "pause", "source": "key"}


def test_typed_words_are_a_question_unless_they_are_nearly_a_command():
    def typed(phrase):
        return command_in(phrase, language("en"), typed=True)

    assert typed("does it contain nuts") == ("ask", "does it contain nuts") and typed("Side effects")[0] == "ask"
    assert not any(map(typed, ["nxet page", "go to page nought", "gibberish"]))
    assert command_in("does it contain nuts", language("en")) is None
