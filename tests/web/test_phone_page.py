import re
from urllib.parse import urlsplit

import cv2
import numpy as np
import pytest
import soundfile
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from livereader.language.profile import language
from livereader.library.books import Library
from livereader.web import guard
from tests.capture.scenes import view, words
from tests.files import pdfs
from tests.helpers import card, run, saved, say, written
from tools.pages import prose
from tools.phone import film, phone

TEXT = "<b>Bold</b> is only text. " + prose(1, 2)
SENTENCES = [f"This is sentence number {number} of the letter." for number in range(1, 21)]
expect.set_options(timeout=90_000)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).press("Enter")


def choose(page, path):
    with page.expect_file_chooser() as chooser:
        press(page, "Choose a file")
    chooser.value.set_files(path)


def says(page, text):
    """The page shows the reader's own words once the phone has reported them as begun."""
    expect(page.locator("#said")).to_contain_text(text)


def marks(page, text):
    expect(page.locator("#text .current")).to_contain_text(text)


def ask(page, words):
    page.get_by_label("Ask about the page").fill(words)
    page.keyboard.press("Enter")


@pytest.fixture
def page(server):
    with phone() as own:
        own.on("filechooser", lambda _: None)  # from the start, or a quick key would open the real dialogue
        own.goto(server.start().plain)
        yield own


def test_two_pictures_are_one_document_that_outlasts_a_reload_and_is_stored_only_when_saved(page, tmp_path):
    choose(page, saved(tmp_path / "one.jpg", card(TEXT)))
    expect(page.locator("#text")).to_have_text(TEXT)
    choose(page, saved(tmp_path / "two.jpg", card(f"Turn to the back. Total: $14.20. {prose(2, 3)}")))
    marks(page, "Total")
    press(page, "Stop")
    page.reload()
    expect(page.locator("#text")).to_contain_text("Turn to the back.")
    ask(page, "what is the total")
    says(page, "Total: $14.20.")
    press(page, "Previous page")
    marks(page, "<b>Bold</b>")
    with page.expect_download() as download:
        press(page, "Download text")
    assert download.value.path().read_text() == TEXT + "\n" and not Library.exists()
    press(page, "Save as…")
    page.keyboard.type("letter\n")
    says(page, "Saved as letter.")
    assert Library().need("letter").pages == 2


def test_every_command_has_a_button_and_the_page_is_accessible_at_twice_the_size(page, tmp_path):
    pdfs.write(tmp_path / "a.pdf", pdfs.lines(72, 700, SENTENCES[:3]))
    choose(page, tmp_path / "a.pdf")
    marks(page, SENTENCES[1])
    assert set(page.locator("button[name]").evaluate_all("all => all.map(b => b.name)")) == set(language("en").commands)
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert Axe().run(page).response["violations"] == []
    page.evaluate("document.documentElement.style.fontSize = '200%'")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    expect(page.get_by_role("alert")).to_be_empty()


def test_what_goes_wrong_is_said_in_the_readers_voice(page, tmp_path):
    press(page, "Start live reading")
    says(page, "The browser does not allow the camera.")
    (tmp_path / "noise.jpg").write_bytes(np.random.default_rng(0).bytes(4000))
    choose(page, tmp_path / "noise.jpg")
    says(page, "noise.jpg: ")
    choose(page, saved(tmp_path / "blank.jpg", card("")))
    marks(page, "No text was found.")
    choose(page, saved(tmp_path / "blurred.jpg", cv2.GaussianBlur(card(prose(1, 4)), (0, 0), 5)))
    says(page, "The photograph is blurred.")
    expect(page.get_by_role("alert")).to_be_empty()


def test_after_a_restart_of_the_server_it_goes_on_from_its_sentence(page, server, tmp_path):
    choose(page, written(tmp_path / "a.txt", " ".join(SENTENCES)))
    marks(page, SENTENCES[2])
    page.wait_for_function("lostWords")
    server.stop()
    says(page, "The reader does not answer.")
    place = page.locator("#text .current").inner_text()
    server.start(urlsplit(page.url).port)
    says(page, "The reader is back.")
    assert page.locator("#text .current").inner_text() in (place, SENTENCES[SENTENCES.index(place.strip()) + 1] + " ")
    marks(page, SENTENCES[SENTENCES.index(place.strip()) + 2])


def test_a_page_is_guided_into_view_heard_steered_by_voice_and_turned(server, tmp_path):
    video, room = film(tmp_path / "camera.y4m", view(0, x=0.35)), tmp_path / "room.wav"
    soundfile.write(room, np.pad(say("Set bookmark."), (48000, 48000)), 16000)
    with phone(video, room) as page:
        page.goto(server.start().secure)
        routes = []
        page.on("request", lambda request: routes.append(urlsplit(request.url).path))
        press(page, "Start live reading")
        says(page, "Book left")
        film(video, view(0))
        expect(page.locator("#text")).to_have_text(" ".join(words(0)))
        says(page, "Bookmark set.")
        film(video, view(1, x=0.02))
        for _ in range(5):  # until the frames of the old page have passed
            with page.expect_response(re.compile("/frame")):
                pass
        press(page, "Next page")
        expect(page.locator("#text")).to_have_text(" ".join(words(1)))
        assert "/api/phone/picture" in routes and not Library.exists()


def test_a_phone_stays_paired_until_it_is_revoked_and_an_unpaired_one_reaches_no_book(server, monkeypatch):
    monkeypatch.setattr(guard, "is_loopback", lambda _: False)
    Library().add_page(None, "<i>Diary</i>", [])
    plain, secure = server.start()
    with phone() as page:
        page.goto(plain)
        press(page, "List books")
        says(page, "Only a paired phone can use the library.")
        page.goto(secure)
        expect(page).to_have_url(re.compile("/$"))
        server.start(https_port=urlsplit(secure).port)
        page.reload()
        press(page, "List books")
        says(page, "<i>Diary</i>")
        assert run("phones").stdout.startswith("1: ") and run("phones", "revoke", "2").returncode == 2
        run("phones", "revoke", "1")
        expect(page.get_by_role("alert")).to_contain_text("The link is incomplete or out of date.")
