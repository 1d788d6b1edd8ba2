"""Both listeners together, with the real Whisper."""

import shutil
from concurrent.futures import Future
from types import SimpleNamespace

import numpy as np
import pytest

from livereader.catalogue import SECOND_LISTENER, is_whole, model_named
from livereader.errors import MissingError
from livereader.language.commands import FREE_WORDS
from livereader.language.profile import language
from livereader.listening.command_spotting import CommandSpotter, spotter_for
from livereader.runtime import Worker
from tests.helpers import run, say
from tests.listening.rooms import heard, in_a_room, joined
from tools.pages import prose


@pytest.fixture(scope="module", autouse=True)
def whisper():
    assert run("models", "get", SECOND_LISTENER).returncode == 0
    return model_named(SECOND_LISTENER).path


class Scripted:
    """A first listener that takes whatever it hears for `words`, and says so `late` blocks after, as Vosk does."""

    name = "scripted"

    def __init__(self, words="", late=20):
        self._words, self._late, self._quiet = words, late, 999

    def hear(self, samples):
        self._quiet = 0 if np.abs(samples).max() > 0.03 else self._quiet + 1
        return [(self._words, True)] if self._quiet == self._late else []


def both(first=None, wake_word="", worker=None):
    spotter = CommandSpotter(first or Scripted(), language("en"), wake_word)
    spotter.load_second_listener(worker or Worker("second"))
    return spotter


def meanings(spotter, sounds):
    return [(c.name, c.argument.lower()) for c in heard(spotter, in_a_room([*sounds, np.zeros(32000)]))]


def test_free_words_and_numbers_reach_their_commands_and_stop_acts_once():
    said = {
        "What is the total?": ("ask", "what is the total"),
        "Find the harbor.": ("find", "the harbor"),
        "Stop.": ("pause", ""),
        "Open book Treasure Island.": ("open", "treasure island"),
        "Go to page twenty three.": ("to-page", "23"),
        "Glasses mode.": ("mode", "glasses"),
    }
    spotter = spotter_for(language("en"), "", pytest.fail)
    spotter.load_second_listener(Worker("second"))
    assert meanings(spotter, map(say, said)) == list(said.values())


def test_it_overrules_the_first_listener_whose_late_word_is_no_second_command():
    assert meanings(both(Scripted("faster", late=35)), [say("Banana."), say("Next page.")]) == [("next-page", "")]


def test_a_command_is_heard_through_a_fan():
    word = np.pad(say("Previous page."), (64000, 32000))
    fan = np.convolve(np.random.default_rng(0).normal(0, 1, len(word)), 0.9 ** np.arange(60), "same")
    noisy = word + 0.4 * word[64000:-32000].std() * fan / fan.std()
    assert meanings(both(), [noisy]) == [("previous-page", "")]


def test_free_words_may_come_after_a_hesitation_and_so_may_another_command():
    sounds = [joined(say("Find"), 0.9, say("winter.")), joined(say("How much?"), 0.9, say("Next page."))]
    assert meanings(both(), sounds) == [("find", "winter"), ("next-page", "")]


def test_a_question_that_opens_or_follows_a_run_of_talk_is_part_of_it():
    question, talk = say("What is the total?"), say(prose(1, 2))
    assert meanings(both(), [joined(joined(question, 0.42, talk), 2, question)]) == []


def test_the_wake_word_applies_to_questions():
    sounds = [say("What is the total?"), say("Computer, when does it expire?")]
    assert meanings(both(wake_word="computer"), sounds) == [("ask", "when does it expire")]


def test_where_it_never_answers_the_first_listeners_word_stands():
    spotter = both(Scripted("repeat"), worker=SimpleNamespace(submit=lambda *_: Future()))
    blocks = in_a_room([np.pad(say("Repeat."), (0, 48000))])
    assert [command.name for block in blocks for command in spotter.commands(block)] == ["repeat"]


def test_an_utterance_that_was_the_readers_own_is_dropped_though_its_opinion_comes_later():
    spotter, blocks = both(), in_a_room([say("Next page.")])
    assert heard(spotter, blocks[:38]) == []
    spotter.distrust()
    assert heard(spotter, blocks[38:]) == []


def test_without_it_a_question_is_told_once_what_to_fetch(models):
    spotter = spotter_for(language("en"), "", pytest.fail)
    spotter.load_second_listener(Worker("second"))
    assert meanings(spotter, [say("How much is the coffee?")] * 2 + [say("Repeat.")]) == [("repeat", "")]
    (notice,) = spotter.take_notices()
    assert notice.text.endswith("livereader models get whisper-tiny")


def test_a_damaged_copy_is_noticed_and_named(whisper, models):
    copy = shutil.copytree(whisper, models / SECOND_LISTENER)
    assert is_whole(model_named(SECOND_LISTENER))
    (copy / "encoder-2.onnx").write_bytes(b"cut short")
    assert not is_whole(model_named(SECOND_LISTENER))
    with pytest.raises(MissingError, match="models get whisper-tiny"):
        both()


@pytest.mark.parametrize("wake_word", ["", "computer"])
def test_a_question_is_heard_whatever_its_first_word_and_a_statement_is_not(wake_word):
    questions = ["Can I take it with food?", "Does it have to go in the fridge?", "Are there any warnings?"]
    sounds = [say(f"{wake_word}, {text}".strip(", ")) for text in questions] + [say("I will put the kettle on.")]
    assert meanings(both(wake_word=wake_word), sounds) == [("ask", text.lower()) for text in questions]


def test_each_phrase_for_studying_and_filing_is_heard():
    commands = language("en").commands
    names = [*commands][[*commands].index("next-chapter") : [*commands].index("capture")]
    said = {
        f"{commands[name][0].capitalize()}.": (name, "") for name in [*names, "labels"] if name not in FREE_WORDS
    } | {
        "Go to chapter seventy one.": ("to-chapter", "71"),
        "Go to chapter the flood.": ("to-chapter", "the flood"),
        "Set bookmark.": ("bookmark", ""),
        "Set bookmark kitchen.": ("bookmark", "kitchen"),
        "Go to bookmark kitchen.": ("to-bookmark", "kitchen"),
        "Save as gas bill.": ("save", "gas bill"),
        "Call this green tea.": ("label", "green tea"),
        "Delete label green tea.": ("unlabel", "green tea"),
    }
    spotter = spotter_for(language("en"), "", pytest.fail)
    spotter.load_second_listener(Worker("second"))
    assert meanings(spotter, [np.pad(say(text), (0, 16000)) for text in said]) == list(said.values())
