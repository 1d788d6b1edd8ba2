from livereader.document import Kind, Line, Word, plain_line
from livereader.language.profile import language
from livereader.reading.composer import Composer


def phrases(*lines, whole=True):
    composer = Composer(language("en"), language("en"), whole)
    given = [news for line in lines for news in composer.add(1, line)] + composer.end_page(1)
    return [phrase for news in given for phrase in news.phrases]


def sentences(*lines):
    found = {}
    for phrase in phrases(*lines):
        found[phrase.sentence] = f"{found.get(phrase.sentence, '')} {phrase.text}".strip()
    return list(found.values())


def test_sentences_run_over_lines_and_abbreviations_end_none():
    lines = "Dr. Lee met J. R. Hartley at 5 p.m. on the well-", "known bridge, e.g. for exam-", "ple. Then he left."
    assert sentences(*(plain_line(text, 1) for text in lines)) == [
        "Dr. Lee met J. R. Hartley at 5 p.m. on the well-known bridge, e.g. for example.",
        "Then he left.",
    ]


def test_a_caption_waits_for_the_end_of_the_sentence_that_it_interrupts():
    lines = plain_line("The ferry went", 1), plain_line("Figure 2. A ferry.", 2, Kind.CAPTION), plain_line("home.", 3)
    assert sentences(*lines)[0] == "The ferry went home."


def test_a_page_opens_with_a_short_phrase_before_its_sentence_has_ended():
    composer = Composer(language("en"), language("en"), False)
    opening, *_ = composer.add(1, plain_line("When the rain came, the keeper of the light went out to", 1))
    assert opening.phrases[0].text == "When the rain came,"


def test_pauses_grow_from_sentence_to_paragraph_to_heading_to_scene():
    blocks = [
        ("One. Two.", Kind.PARAGRAPH),
        ("Three.", Kind.PARAGRAPH),
        ("Part", Kind.HEADING),
        ("* * *", Kind.PARAGRAPH),
    ]
    lines = [plain_line(text, block, kind) for block, (text, kind) in enumerate([*blocks, ("Four.", Kind.PARAGRAPH)])]
    pauses = [phrase.pause for phrase in phrases(*lines)][1:]
    assert len(pauses) == 4 and pauses == sorted(set(pauses))


def test_a_very_long_sentence_is_broken_and_nothing_is_lost():
    text = " ".join(["the keeper walked to the light and"] * 30)
    parts = [phrase.text for phrase in phrases(plain_line(text, 1))]
    assert " ".join(parts) == text and max(len(part.split()) for part in parts) <= 25


def test_an_equation_that_reads_badly_is_said_to_be_unclear():
    equation = Line((Word("x"), Word("=", confidence=0.6), Word("2y")), 1, Kind.EQUATION)
    assert sentences(equation) == ["Equation. It is unclear."]


def test_what_cannot_be_read_is_told_and_never_guessed():
    doubted = Line((Word("A"), Word("xqzvk", confidence=0.3), Word("day.")), 1)
    marks = [Line((), block, kind) for block, kind in enumerate((Kind.UNREADABLE, Kind.PICTURE), 2)]
    assert sentences(doubted, *marks) == ["A \ufffd day.", "A line here cannot be read.", "Picture."]


def early_phrases(*lines):
    composer = Composer(language("en"), language("en"), False)
    return [phrase for line in lines for news in composer.add(1, line) for phrase in news.phrases]


def test_a_short_opening_is_followed_at_once_by_more_but_not_for_ever():
    heading = plain_line("Gravy", 1, Kind.HEADING)
    text = plain_line("Pour off the liquid in which the chicken has been roasted, and from it skim the fat and", 2)
    said = [phrase.text for phrase in early_phrases(heading, text)]
    assert said == ["Gravy", "Pour off the liquid", "in which the chicken has been roasted,"]


def test_a_line_of_capitals_starts_before_its_sentence_has_ended():
    assert early_phrases(plain_line("KEEP OUT OF THE REACH AND SIGHT OF", 1))[0].text == "KEEP OUT OF THE REACH"


def test_a_numbered_caption_tells_of_the_picture_that_opens_a_page_and_keeps_its_place():
    picture = Line((), 1, Kind.PICTURE)
    (numbered,) = early_phrases(picture, plain_line("Fig.3 A ferry.", 2, Kind.CAPTION))
    named, plain = early_phrases(picture, plain_line("A ferry.", 2, Kind.CAPTION))
    assert (numbered.text, named.text, plain.text) == ("Fig.3 A ferry.", "Picture.", "A ferry.")
    assert numbered.place == plain.place


def test_a_short_first_line_is_said_without_waiting_for_the_next_unless_a_value_may_go_on():
    def opening(text):
        given = Composer(language("en"), language("en"), False).add(1, plain_line(text, 1))
        return [phrase.text for news in given for phrase in news.phrases]

    assert opening("Corner Fish Bar") == ["Corner Fish Bar"]
    assert opening("Take 1 -") == opening("£939") == opening("-£") == []
