import pytest
from hypothesis import settings, strategies
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from livereader import messages as m
from livereader.language.profile import language
from livereader.reading.conductor import InitialState
from livereader.reading.narrator import IN_FLIGHT
from livereader.settings import mode_named
from tests.reading.stage import Stage


def three_pages(until="Two is here.", **how):
    stage = Stage(**how)
    stage.page("Ant is here. Bee is here.\nCat is here.", (11,))
    stage.page("One is here.\nSix is here. Two is here. Ten is here.\nEnd is here.", (12,))
    stage.page("Red is here. Tan is here.", (13,))
    stage.tell(m.NoMorePages())
    while stage.step() != until:
        pass
    return stage


@pytest.mark.parametrize(
    ("name", "argument", "then"),
    [
        ("repeat", "", "Two is here."),
        ("back", "", "Six is here."),
        ("forward", "", "Ten is here."),
        ("next-paragraph", "", "End is here."),
        ("previous-paragraph", "", "One is here."),
        ("next-page", "", "Red is here."),
        ("previous-page", "", "Ant is here."),
        ("top", "", "One is here."),
        ("to-page", "13", "Red is here."),
        ("to-page", "1", "Ant is here."),
        ("to-page", "40", "There is no page 40."),
        ("find", "tan is", "Tan is here."),
        ("find", "bee", "Bee is here."),
        ("find", "zebra", "zebra was not found."),
        ("spell", "", "T, W, O."),
        ("where", "", "Page 12, half way down."),
        ("to-bookmark", "", "No bookmark is set."),
        ("capture", "", "The camera is not in use."),
        ("help", "", "You can say:"),
        ("faster", "", "Two is here."),
    ],
)
def test_each_command_starts_from_the_sentence_being_heard(name, argument, then):
    stage = three_pages()
    stage.command(name, argument)
    assert stage.next_said() == then


@pytest.mark.parametrize(
    ("until", "name", "why"),
    [
        ("Ant is here.", "previous-page", "This is the first page."),
        ("Ant is here.", "back", "This is the beginning."),
        ("Red is here.", "next-page", "This is the last page."),
        ("Tan is here.", "forward", "There is nothing after this."),
    ],
)
def test_what_cannot_be_done_says_why_and_reading_goes_on(until, name, why):
    stage = three_pages(until)
    stage.command(name)
    assert [stage.next_said(), stage.next_said()] == [why, until]


def test_stop_silences_and_continue_takes_up_the_phrase_that_was_cut():
    stage = Stage()
    stage.page("Short one.\nWhen the rain came, the keeper left, and nobody saw him go.")
    while stage.step() != "the keeper left,":
        pass
    stage.command("pause")
    assert stage.is_silent
    stage.command("resume")
    assert stage.next_said() == "the keeper left,"


def test_a_late_report_of_dead_sound_does_not_move_the_place():
    stage = three_pages()
    dead = stage.of_kind(m.Utterance)[-1]
    stage.command("pause")
    stage.tell(m.Heard(dead.id, 1))
    stage.command("resume")
    assert stage.next_said() == "Two is here."


def test_a_bookmark_is_stored_and_found_again():
    stage = three_pages()
    for name in ("bookmark", "next-page", "to-bookmark"):
        stage.command(name)
    assert stage.of_kind(m.Bookmarked) == [m.Bookmarked(m.Place(2, 6))]
    assert stage.next_said() == "Two is here."


def test_shutting_down_by_voice_must_be_said_twice():
    stage = three_pages()
    stage.command("quit", source="voice", words="shut down reader")
    assert stage.next_said() == "Say it once more to shut down."
    stage.command("quit", source="voice", words="shut down reader")
    stage.play()
    assert stage.prompts[-1] == "Goodbye." and stage.of_kind(m.Finish)


def test_a_command_that_the_page_itself_has_just_said_is_not_obeyed():
    stage = Stage()
    stage.page("Then stop. It rained all day. And all night. And the next day too.")
    stage.step()
    stage.command("pause", source="voice", words="stop")
    assert not stage.is_silent
    stage.play(4)
    stage.command("pause", source="voice", words="stop")
    assert stage.is_silent


def test_next_page_waits_for_a_page_that_is_still_being_recognised():
    stage = Stage()
    stage.page("One. Two. Three.")
    stage.step()
    stage.command("next-page")
    assert m.Chime("waiting") in stage.effects
    stage.page("Four.")
    assert stage.next_said() == "Four."


@pytest.mark.parametrize(("read_headers", "heard"), [(False, ["Body."]), (True, ["Birds 4", "Body."])])
def test_running_headers_are_spoken_only_when_asked(read_headers, heard):
    stage = Stage(read_headers=read_headers)
    stage.page("Body.", header="Birds 4")
    stage.play()
    assert stage.heard == heard


def test_a_sentence_and_a_word_are_joined_over_the_page():
    stage = Stage()
    stage.page("Wait for it. More. And more. And yet more. The ferry was cross-")
    stage.page("ing the bay.")
    stage.play()
    assert " ".join(stage.heard).endswith("The ferry was crossing the bay.")


@pytest.mark.parametrize(
    ("numbers", "warning"),
    [((8,), None), ((10,), "A page may have been skipped."), ((7,), "This is page 7 again."), ((), None)],
)
def test_a_book_notices_a_wrong_turn_and_asks_for_the_next(numbers, warning):
    stage = Stage(InitialState(mode=mode_named("book")))
    for page, printed in enumerate([(7,), numbers], 1):
        stage.tell(m.PageTaken(page, replaces=False))
        stage.page("Some words.", printed)
    stage.play()
    assert stage.prompts[-2:] == [warning] * bool(warning) + ["Turn the page."]


def test_a_new_sheet_replaces_the_one_being_read():
    stage = Stage(InitialState(mode=mode_named("desk")))
    for page, text in enumerate(["Old one. Old two.", "New one."], 1):
        stage.tell(m.PageTaken(page, replaces=True))
        stage.page(text)
        stage.step()
    stage.play()
    assert stage.heard == ["Old one.", "New one."]


def test_the_newest_guidance_wins_and_tones_can_stand_for_it():
    left, up = m.Guidance("left", "much", "Left."), m.Guidance("up", "some", "Up.")
    worded, toned = (Stage(InitialState(mode=mode_named("glasses")), guidance=kind) for kind in ("words", "tones"))
    for stage in (worded, toned):
        stage.tell(left)
        stage.tell(up)
        stage.play()
    assert worded.prompts == ["Up."]
    assert not toned.prompts and toned.of_kind(m.Chime) == [m.Chime("left much"), m.Chime("up some")]


def test_a_blurred_page_under_a_fixed_camera_is_told_even_behind_a_long_announcement():
    stage = Stage(InitialState(mode=mode_named("book")))
    stage.tell(m.Guidance("blurred", "some", "Blurred.", expires=False))
    stage.tell(m.Announcement("One. Two. Three. Four.", "en"))
    stage.play()
    assert "Blurred." in stage.prompts and "Four." in stage.prompts


@pytest.mark.parametrize(("place", "first"), [(m.Place(2, 7), "Two is here."), (m.Place(3, 6), "Ant is here.")])
def test_a_stored_book_goes_on_from_its_place_or_starts_again_if_finished(place, first):
    assert three_pages(first, initial=InitialState(stored_pages=3, place=place)).heard == [first]


STILL = ["pause", "resume", "toggle", "faster", "slower", "louder", "quieter", "where", "help", "spell", "bookmark"]


class Listening(RuleBasedStateMachine):
    """Any sequence ends, and without a moving command nothing is skipped. Only a phrase that was cut is repeated."""

    names = STILL

    def __init__(self):
        super().__init__()
        self.stage, self.printed, self.cuts = Stage(), [], 0

    @rule(count=strategies.integers(0, 4))
    def page(self, count):
        sentences = [f"Page {self.stage.pages} has line {number} here." for number in range(count)]
        self.printed += sentences
        self.stage.page(" ".join(sentences))

    @rule(data=strategies.data())
    def command(self, data):
        name = data.draw(strategies.sampled_from(self.names))
        self.stage.command(name, {"to-page": "2", "find": "line 3", "to-chapter": "2"}.get(name, ""))
        self.cuts += 1

    @rule(works=strategies.booleans())
    def speaker(self, works):
        self.stage.tell(m.SpeakerChanged(works))
        self.cuts += 1

    @rule(steps=strategies.integers(1, 6))
    def play(self, steps):
        self.stage.play(steps)

    @invariant()
    def is_bounded(self):
        assert len({utterance.id for utterance, _ in self.stage._sound}) <= IN_FLIGHT

    def teardown(self):
        stage = self.stage
        stage.tell(m.SpeakerChanged(True))
        stage.tell(m.NoMorePages())
        stage.command("resume")
        stage.play()
        assert stage.of_kind(m.Finish)
        if self.names is STILL:
            heard = [text for text, before in zip(stage.heard, [None, *stage.heard], strict=False) if text != before]
            assert heard == self.printed
            assert len(stage.heard) - len(heard) <= self.cuts + 1


class Roaming(Listening):
    names = (*language("en").commands, "toggle")


Listening.TestCase.settings = Roaming.TestCase.settings = settings(derandomize=True, deadline=None, max_examples=150)
TestListening, TestRoaming = Listening.TestCase, Roaming.TestCase


def test_a_picture_that_takes_long_is_sounded_only_while_the_listener_waits_in_silence():
    stage = Stage()
    stage.tell(m.StillLooking())
    assert stage.of_kind(m.Chime) == [m.Chime("waiting")]
    stage.page("Ant is here.")
    stage.tell(m.StillLooking())
    stage.play()
    stage.command("pause")
    stage.tell(m.StillLooking())
    assert stage.of_kind(m.Chime).count(m.Chime("waiting")) == 1
