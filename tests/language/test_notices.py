import ast
import re
from functools import cache
from pathlib import Path

import pytest

import livereader
from livereader.language.notices import translated, translations
from livereader.language.profile import language
from livereader.messages import Announcement, Utterance
from livereader.reading.composer import Composer
from livereader.reading.conductor import InitialState
from tests.reading.stage import Stage

SOURCE = Path(livereader.__file__).parent
# What these say is printed, shown on the phone, or put into a book. None of it is spoken as a notice.
NEVER_SPOKEN = re.compile(r"web/|exports/|cli/(?!aloud|doctor|main)|catalogue|capture/guidance/retake|vision/overlay")
# SQL, the doctor's sample, and words that stand in a document's own text for a part of it.
NO_NOTICE = re.compile(
    r"[A-Z]{3,} .*(\?|main\.)$|This sentence is long|Embedded content|It is not read here|Open it in your contacts"
    r"|End of the quotation|That is not it"
)


def texts_in(path):
    """Its strings, other than docstrings, with {} for what an f-string fills in."""
    passed = set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Expr):
            passed.add(node.value)
        elif isinstance(node, ast.JoinedStr):
            passed.update(node.values)
            yield "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in passed:
            yield re.sub(r"\{\w+\}", "{}", node.value)


@cache
def sentences_in_the_source():
    paths = [path for path in SOURCE.rglob("*.py") if not NEVER_SPOKEN.match(path.relative_to(SOURCE).as_posix())]
    pieces = (
        piece for path in paths for text in texts_in(path) for piece in re.split(r"(?<=[.?])(?: |(?=\{\}))", text)
    )
    bare = {re.sub(r"^(?:\{\}:? ?)+(?=[A-Z])", "", piece.strip()) for piece in pieces}
    is_sentence = re.compile(r"(?:[A-Z][A-Za-z']*|espeak-ng|headset_mic|\{\}),? .*[a-z]{2}.*[.?]|[A-Z][a-z]+ [a-z]+\.")
    has_command = re.compile(r"Run: .+|[A-Z][a-z']* .*(?:run|with|option|in|or): .+|It .* as \{\}|Some .* as \{\}")
    found = {text for text in bare if is_sentence.fullmatch(text) or has_command.fullmatch(text)}
    return {"Run: {}" if text.startswith("Run: ") else text for text in found if not NO_NOTICE.match(text)}


@pytest.mark.parametrize("code", ["es", "id"])
def test_every_sentence_that_can_be_spoken_has_its_translation(code):
    entries = translations(language(code))
    assert len(sentences_in_the_source()) > 150
    assert sorted(sentences_in_the_source() - entries.keys()) == []
    assert entries.keys() == translations(language("es")).keys()
    for english, own in entries.items():
        marks = [f"x{index}" for index in range(english.count("{}"))]
        assert all(mark in own.format(*marks) for mark in marks), english
        assert translated(Announcement(english.format(*marks)), language(code)).text == own.format(*marks)


def test_a_pages_error_is_told_in_the_listeners_language_with_its_name_and_cause():
    error = "Scan 2.pdf: It cannot be opened: permission denied. Tesseract failed. Run: livereader doctor"
    ((phrase,),) = (news.phrases for news in Composer(language("en"), language("es"), False).remark(error))
    told = "Scan 2.pdf: No se puede abrir: permiso denegado. Tesseract ha fallado. Ejecuta: livereader doctor"
    assert (phrase.text, phrase.language) == (told, "es")


def test_greetings_and_notices_are_translated_and_what_has_no_entry_stays_english():
    stage = Stage(InitialState((Announcement("No camera was found."),)), lang="id")
    for text in ("The library is damaged.", "Something new."):
        stage.tell(Announcement(text))
    stage.play()
    assert stage.prompts == ["Kamera tidak ditemukan.", "Perpustakaan rusak.", "Something new."]
    assert [utterance.language for utterance in stage.of_kind(Utterance)] == ["id", "id", "en"]
