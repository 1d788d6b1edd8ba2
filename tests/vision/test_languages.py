import json
import os
import re
import subprocess
from dataclasses import replace

import cv2
import numpy as np
import pytest

from livereader.document import plain_line
from livereader.language.profile import language
from livereader.settings import default_settings
from livereader.text_and_json import language_of, text_of
from livereader.vision.engine import OcrEngine
from livereader.vision.recognition.tesseract import Tesseract
from tests.helpers import SERIF, card, errors, lines_in, run, saved, text_in, written
from tests.vision.texts import FINNISH, TEXTS
from tools.pages import photographed

MOST_ERRORS = {"id": 0.01, "es": 0.01, "fr": 0.01, "de": 0.01, "el": 0.03, "ru": 0.03, "grc": 0.06, "hi": 0.06}


def page(code):
    font = "NotoSansDevanagari-Regular.ttf" if code == "hi" else SERIF
    return photographed(cv2.resize(card(TEXTS[code], 520, font), None, fx=1.3, fy=1.3), curl=0.03)


@pytest.mark.parametrize("code", ["fr", "grc"])
def test_a_bent_page_in_a_named_language(code):
    reading = text_of(lines_in(OcrEngine(replace(default_settings(), lang=code)), page(code)))
    assert errors(reading, TEXTS[code]) <= MOST_ERRORS[code]


@pytest.mark.parametrize("code", MOST_ERRORS)
def test_a_page_in_another_language_is_noticed_from_its_first_line(ocr, code):
    lines = lines_in(ocr, page(code))
    assert {line.language for line in lines} == {code}
    assert errors(text_of(lines), TEXTS[code]) <= MOST_ERRORS[code]


def test_a_book_goes_from_english_to_russian_and_back(tmp_path):
    english = "The keeper went down to the harbour, and the ferry was already there. It had waited for him all night."
    paths = [saved(tmp_path / f"{n}.png", p) for n, p in enumerate([card(english), page("ru"), card(english)])]
    first, second, third = run("text", *paths).stdout.strip().split("\n\n")
    assert first == third == english and errors(second, TEXTS["ru"]) < 0.03


def test_a_quotation_does_not_change_the_language(ocr):
    text = "He said that it was de la casa and left for the station, where the train to Los Angeles was waiting."
    assert language_of(lines_in(ocr, card(text))) == "en"


def test_a_shop_name_with_a_possessive_is_not_held_back_to_see_its_language(ocr):
    line = plain_line("KENYON'S MEAT MARKET", 1)
    assert [own.text for own in ocr.reader().read(line)] == [line.text]


def test_a_language_without_a_file_is_named_and_still_read(tmp_path):
    result = run("text", written(tmp_path / "a.txt", FINNISH))
    assert result.stdout.strip() == FINNISH and "seems to be Finnish" in result.stderr


def test_another_script_is_read_whichever_language_was_named():
    lines = lines_in(OcrEngine(replace(default_settings(), lang="en")), page("ru"))
    assert errors(text_of(lines), TEXTS["ru"]) < 0.03


MIXED = "The sign on the door said закрыто до утра and nothing more."


def test_a_run_of_another_script_inside_a_line(ocr):
    assert text_in(ocr, card(MIXED, 200, SERIF)) == MIXED


def test_figures_and_latin_words_inside_another_script(ocr):
    text = "Файл report.txt содержит 1205 строк и стоит 14.50 рублей."
    assert text_in(ocr, card(text, 200, SERIF)) == text


def test_a_run_in_a_missing_script_is_unclear_and_announced_once(tmp_path):
    path = saved(tmp_path / "page.png", card(MIXED, 200, SERIF))
    result = run("text", "--spoken", path, path, env={**os.environ, "TESSDATA_PREFIX": str(tmp_path)})
    assert result.returncode == 0 and result.stderr.count("tesseract-ocr-rus") == 1
    assert len(re.findall(r"said,? unclear,? and nothing more", result.stdout)) == 2


def test_english_never_starts_tesseract_however_blurred(monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", lambda arguments, **_: pytest.fail(f"{arguments} was started"))
    text = "Making the most of it .......... 18\nThe keeper went down to the harbour."
    ocr = OcrEngine(default_settings())
    assert "harbour" in text_in(ocr, card(text))
    assert lines_in(ocr, cv2.GaussianBlur(card(text), (0, 0), 3.2))


def test_a_tesseract_that_has_died_is_started_again():
    tesseract, strip = Tesseract(language("ru")), card("закрыто до утра", 130, SERIF)[62:110, 60:400]
    assert [word.text for word in tesseract.words(strip)] == ["закрыто", "до", "утра"]
    tesseract._process.kill()
    tesseract._process.wait()
    assert len(tesseract.words(strip)) == 3


@pytest.mark.parametrize(("code", "named"), [("el", False), ("hi", False), ("ru", True)])
def test_a_missing_script_names_its_package(tmp_path, code, named):
    path = saved(tmp_path / "page.png", page(code))
    result = run("text", path, *["--lang", code] * named, env={**os.environ, "TESSDATA_PREFIX": str(tmp_path)})
    package = {"ru": "rus", "el": "ell", "hi": "hin"}[code]
    assert (result.returncode, result.stdout) == (3, "") and f"tesseract-ocr-{package}" in result.stderr


@pytest.mark.parametrize("code", ["ru", "hi"])
def test_another_script_upside_down(ocr, code):
    assert errors(text_of(lines_in(ocr, np.rot90(page(code), 2))), TEXTS[code]) <= MOST_ERRORS[code]


def test_english_below_a_script_that_cannot_be_read_is_not_lost(tmp_path):
    english = "The keeper went down to the harbour, and the ferry was already there.\n12 May 1998"
    path = saved(tmp_path / "page.png", np.vstack([card(TEXTS["ru"], 520, SERIF), card(english, font=SERIF)]))
    result = run("text", "--format", "json", path, env={**os.environ, "PATH": ""})
    assert result.returncode == 3 and "tesseract-ocr" in result.stderr
    blocks = json.loads(result.stdout)["pages"][0]["blocks"]
    assert "unreadable" in [block["kind"] for block in blocks]
    assert " ".join(block["text"] for block in blocks).split() == english.split()


def test_a_short_english_page_after_another_language(tmp_path):
    result = run("text", "--spoken", written(tmp_path / "a.txt", TEXTS["es"], "Swallow 0.5 tablets daily."))
    assert "point five" in result.stdout
