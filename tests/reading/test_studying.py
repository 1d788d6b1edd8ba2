import pytest

from livereader import messages as m
from livereader.document import Entry, Kind, Word, plain_line, table_line
from livereader.language.contents import chapter_meant, chapters_among
from livereader.language.profile import language
from livereader.reading.conductor import InitialState
from livereader.settings import mode_named
from tests.reading.stage import Stage

EN, HEADINGS = language("en"), ("Month", "Units", "Cost")


def row(block, *cells):
    return table_line([[Word(cell)] * bool(cell) for cell in cells], block, HEADINGS)


def bill(**how):
    stage = Stage(**how)
    stage.lines([plain_line("Gas", 1, Kind.HEADING), plain_line("Ask for Okonjo. Tel: 020 7946 0381", 2)])
    rows = [row(3, *HEADINGS), row(4, "May", "41", "£12.30"), row(5, "June", "", "£11.10")]
    stage.lines([plain_line("Charges", 1, Kind.HEADING), plain_line("Ask again.", 2), *rows, plain_line("End.", 6)])
    stage.tell(m.NoMorePages())
    stage.next_said()
    return stage


def said(stage, *commands):
    """What sounds first after each."""
    found = []
    for command in commands:
        stage.command(*command.split(" ", 1))
        found.append(" ".join(stage.of_kind(m.Utterance)[-1].parts) if stage.is_announcing else stage.next_said())
        stage.play(1)
    return found


def test_word_by_word_over_sentences_and_reading_goes_on_from_there():
    stage = bill()
    steps = ["forward", "first-word", "next-word", "next-word", "next-word", "previous-word"]
    assert said(stage, *steps)[1:] == ["Ask", "for", "Okonjo.", "Tel", "Okonjo."]
    assert said(stage, "spell", "spell", "repeat") == [
        "O, K, O, N, J, O.",
        "Oscar, Kilo, Oscar, November, Juliet, Oscar.",
        "Okonjo.",
    ]
    assert said(stage, "resume") == ["Ask for Okonjo."]


def test_a_cell_is_said_with_the_heading_that_changed():
    stage = bill()
    assert said(stage, "first-cell")[0].startswith("This is not a table.")
    steps = [
        "next-table",
        "cell-below",
        "next-cell",
        "cell-below",
        "cell-below",
        "next-cell",
        "next-cell",
        "cell-above",
    ]
    assert said(stage, *steps)[1:] == [
        *("May", "Units, 41", "June, blank", "This is the bottom row."),
        *("Cost, £11.10", "This is the end of the row.", "May, £12.30"),
    ]
    assert "next cell" in said(stage, "help")[0] and said(stage, "resume")[0].startswith("May")


def test_an_answer_is_repeated_and_spelled_until_reading_has_gone_on():
    stage = bill()
    answer, again, spelling = said(stage, "ask what is the phone number", "repeat", "spell")
    assert answer == again == "Tel: 020 7946 0381." and spelling == "0, 2, 0. 7, 9, 4, 6. 0, 3, 8, 1."
    assert [event.name for event in stage.of_kind(m.Event)].count("answer") == 2
    assert said(stage, "forward", "repeat") == ["Ask for Okonjo."] * 2


def test_headings_serve_as_chapters_and_a_search_can_be_repeated():
    stage = bill()
    assert said(stage, "contents", "next-chapter", "next-chapter") == [
        "Chapters: 2. Gas. Charges.",
        "Charges",
        "This is the last chapter.",
    ]
    assert said(stage, "where")[0] == "Charges. Sheet 2 of 2, at the top."
    assert said(stage, "previous-heading", "next-heading", "to-chapter 1") == ["Gas", "Charges", "Gas"]
    assert said(stage, "time-left") == ["About a minute left in this chapter. About a minute left in all."]
    assert said(stage, "find-again", "find ask", "find-again") == [
        "Nothing has been searched for yet.",
        "Ask for Okonjo.",
        "Ask again.",
    ]


def test_bookmarks_have_names_and_the_stored_one_has_none():
    stage = bill(initial=InitialState(bookmarks={"": m.Place(2, 1)}))
    assert said(stage, "bookmark kitchen", "to-bookmark", "to-bookmark kitchens") == [
        "Bookmark kitchen set.",
        "Ask again.",
        "Gas",
    ]
    assert said(stage, "to-bookmark attic") == [
        "There is no bookmark attic. The bookmarks are: kitchen; the nameless one."
    ]
    stage.command("unmark", "kitchen")
    assert stage.of_kind(m.Bookmarked) == [m.Bookmarked(m.Place(1, 0), "kitchen"), m.Bookmarked(None, "kitchen")]


def test_help_is_short_and_more_help_has_every_command():
    short, full = said(bill(initial=InitialState(mode=mode_named("book"))), "help", "more-help")
    assert short.count(";") < 7 and short.endswith("more help.")
    assert all(phrases[0] in full for name, phrases in EN.commands.items() if name != "ask")


@pytest.mark.parametrize(
    ("titles", "words", "meant"),
    [
        (["Preface", "Chapter I. Rain", "Chapter II. Snow"], "2", "Chapter II. Snow"),
        (["Preface", "Chapter One", "Chapter Twenty-One"], "21", "Chapter Twenty-One"),
        (["Preface", "1 Rain", "2 Snow"], "1", "1 Rain"),
        (["Rain", "Snow"], "2", "Snow"),
        (["Rain", "The Knight"], "night", "The Knight"),
        (["Chapter 1", "Chapter 2"], "3", None),
    ],
)
def test_a_chapter_is_known_by_the_number_in_its_title_its_place_or_its_sound(titles, words, meant):
    assert chapter_meant(words, [*map(Entry, titles)], EN) == (meant and Entry(meant))


def test_chapters_are_the_highest_level_with_several_entries_or_those_so_called():
    def titles(*entries):
        return [entry.title for entry in chapters_among([Entry(*entry) for entry in entries], EN)]

    assert titles(("Report", 1), ("Aims", 2), ("Detail", 3), ("Costs", 2)) == ["Report", "Aims", "Costs"]
    assert len(titles(("Part 1", 1), ("Chapter 1", 2), ("Part 2", 1), ("Chapter 2", 2), ("Note", 3))) == 4
    assert titles(("Own", 1, True), ("Heading", 1)) == ["Own"]


def scanned(*numbers):
    stage = Stage(InitialState(mode=mode_named("book")))
    for page, number in enumerate(numbers, 1):
        stage.tell(m.PageTaken(page, replaces=False))
        stage.page(f"Words of {number}.", (number,))
    stage.play()
    return stage


def test_skipped_and_repeated_pages_are_told_when_asked():
    assert said(scanned(7, 9, 9, 10), "check-pages") == ["Page 7 is followed by page 9. Page 9 was taken twice."]
    assert said(scanned(7, 8), "check-pages") == ["The printed page numbers are in order."]


def test_a_spoken_deletion_must_be_said_twice_and_a_repair_can_be_given_up():
    stage = scanned(7, 9)
    for count in (0, 1):
        stage.command("delete-page", source="voice", words="delete this page")
        assert len(stage.of_kind(m.BookRequest)) == count
    assert said(stage, "retake-page", "pause")[1] == "The pages stay as they are."
    stage.tell(m.PageTaken(3, replaces=False))
    stage.page("More.")
    assert len(stage.of_kind(m.BookRequest)) == 1
