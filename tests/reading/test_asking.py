import pytest

from livereader import messages as m
from livereader.document import Kind, plain_line
from livereader.language.profile import language
from livereader.questions.meaning.matcher import Matcher
from livereader.reading.book_names import book_list, books_named, which_book
from livereader.reading.conductor import InitialState
from livereader.settings import mode_named
from tests.reading.stage import Stage

BILL = "Here is your bill. It covers the spring.\nThe dog was washed twice, at 10:30.\nTotal: $14.20\nThank you."
NO_ANSWER = "I found no answer to that on the page. That does not mean no, or none."
MATCHER = Matcher()
BOOKS = ["Emma", "Garden Birds", "Sea Birds", "The Knight's Tale"]


def reading(text=BILL, initial=None, **settings):
    stage = Stage(initial, **settings)
    stage.page(text)
    stage.next_said()
    return stage


def reply(stage, question, source="key"):
    """What is said before the reading goes on."""
    stage.prompts.clear()
    heard = len(stage.heard)
    stage.command("ask", question, source, question)
    while len(stage.heard) == heard and not stage.is_silent:
        stage.step()
    return " ".join(stage.prompts)


def test_reading_stays_where_it_was_until_go_there():
    stage = reading()
    assert reply(stage, "what is the total") == "Total: $14.20."
    assert stage.heard == ["Here is your bill."] * 2
    assert m.Event("answer", {"question": "what is the total", "text": "Total: $14.20."}) in stage.effects
    stage.command("to-answer")
    assert stage.next_said().startswith("Total:")


def test_a_paused_reader_answers_and_stays_paused():
    stage = reading()
    stage.command("pause")
    assert reply(stage, "when does it expire") == NO_ANSWER and stage.is_silent
    stage.command("to-answer")
    assert stage.next_said() == "No question has been answered yet."


def test_a_question_waits_for_the_end_of_its_page():
    stage = Stage()
    stage.command("ask", "what is the total")
    assert m.Chime("waiting") in stage.effects and stage.is_silent
    stage.page(BILL)
    stage.play()
    assert " ".join(stage.prompts) == "Total: $14.20."


def test_another_page_of_a_file_may_answer_but_an_earlier_capture_may_not():
    desk = InitialState(mode=mode_named("desk"))
    for initial, said in ((None, "On sheet 1: Total: $14.20."), (desk, NO_ANSWER)):
        stage = reading(initial=initial)
        stage.page("This is another letter. It is short.")
        stage.command("next-page")
        stage.next_said()
        assert reply(stage, "what is the total") == said


def test_a_question_is_about_the_last_glance():
    stage = reading(initial=InitialState(mode=mode_named("desk")))
    stage.play()
    stage.tell(m.Glanced((plain_line("Best before 12/05/2031", 0, Kind.PARAGRAPH),)))
    assert reply(stage, "when does it expire") == "Best before 12/05/2031."
    assert reply(stage, "what is the total") == NO_ANSWER


@pytest.mark.parametrize(
    "question",
    [
        "what time is it",
        "where is the dog",
        "who was that",
        "what did you say",
        "how many people are coming",
        "how much do you love me",
        "what is your name",
        "what shall we have for dinner",
        "where is it",
        "when are you coming home",
    ],
)
def test_a_question_to_someone_in_the_room_changes_nothing(question):
    stage = reading()
    stage.matcher, before = MATCHER, list(stage.effects)
    stage.command("ask", question, "voice", question)
    assert [effect for effect in stage.effects if not isinstance(effect, m.Question)] == before


def test_a_question_that_print_often_answers_or_one_that_is_repeated_gets_a_reply():
    stage = reading()
    assert reply(stage, "when does it expire", "voice") == NO_ANSWER
    assert reply(stage, "how much is the lemonade", "voice") == NO_ANSWER
    assert [reply(stage, "who is the groomer", "voice") for _ in range(2)] == ["", NO_ANSWER]
    assert reply(reading(wake_word="computer"), "who is the groomer", "voice") == NO_ANSWER


@pytest.mark.parametrize(
    ("words", "nearest", "sentence"),
    [
        ("night", "knight", "A knight rode by."),
        ("catherine", "katharine", "Katharine kept a notebook."),
        ("note book", "notebook", "Katharine kept a notebook."),
        ("room twenty one", "room 21", "It lay in room 21."),
    ],
)
def test_find_falls_back_on_what_sounds_alike_and_says_so(words, nearest, sentence):
    stage = reading("It was late. A knight rode by. Katharine kept a notebook. It lay in room 21.")
    stage.tell(m.NoMorePages())
    stage.command("find", words)
    assert [stage.next_said(), stage.next_said()] == [f"The nearest is {nearest}.", sentence]


def test_no_number_sounds_like_another():
    stage = reading("It was late. It lay in room 12345.")
    stage.tell(m.NoMorePages())
    stage.command("find", "room 12346")
    assert stage.next_said() == "room 12346 was not found."


@pytest.mark.parametrize(
    ("words", "found"),
    [("emma", [0]), ("garden berds", [1]), ("see birds", [2]), ("birds", [1, 2]), ("number three", [2]), ("fish", [])],
)
def test_a_book_is_known_by_its_name_its_sound_or_its_number(words, found):
    assert books_named(words, BOOKS, language("en")) == found


def test_books_are_listed_with_their_numbers():
    assert book_list(BOOKS[:2], language("en")) == "The books are: number 1, Emma; number 2, Garden Birds."
    assert which_book("birds", BOOKS, [1, 2], language("en")).startswith("Which one? number 2, Garden Birds;")


def test_a_finished_book_that_is_opened_with_the_glasses_starts_again():
    stage = Stage(InitialState(mode=mode_named("glasses")))
    stage.tell(m.BookOpened("Emma", stored_pages=1, place=m.Place(1, 3)))
    stage.page("Emma was handsome.")
    stage.play()
    assert "Here it is from the start." in stage.prompts and stage.heard == ["Emma was handsome."]


def test_nothing_is_read_while_an_answer_is_worked_out_and_a_later_command_drops_it():
    stage = reading()
    stage.answers_at_once = False
    stage.command("ask", "what is the total")
    assert stage.is_silent
    stage.command("forward")
    stage.answer(stage.of_kind(m.Question)[-1])
    assert stage.next_said() == "It covers the spring." and not stage.prompts


@pytest.mark.parametrize(
    ("mode", "wanted", "is_told"), [("desk", True, True), ("desk", False, False), ("book", True, False)]
)
def test_a_setting_has_each_thing_introduced_once_it_is_known(mode, wanted, is_told):
    stage = Stage(InitialState(mode=mode_named(mode)), say_what_it_is=wanted)
    stage.tell(m.PageTaken(1, mode_named(mode).replaces))
    stage.page("Tarn Water Ltd\nHere is your bill.\nAmount due: $14.20")
    assert stage.of_kind(m.Utterance)[0].parts == ("Tarn Water Ltd",)
    stage.play()
    assert ("It looks like a bill." in stage.prompts) == is_told and stage.heard[-1] == "Amount due: $14.20"
