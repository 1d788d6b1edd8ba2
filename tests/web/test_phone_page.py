import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.helpers import card, saved, written
from tools.pages import prose

TEXT = "<b>Bold</b> is only text. " + prose(1, 3)
QUIETLY = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture
def phone(serve):
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIETLY)
        page = browser.new_page(viewport={"width": 375, "height": 740}, is_mobile=True)
        page.requested, link = [], serve()
        page.on("request", lambda request: page.requested.append(request.url.removeprefix(link)))
        page.on("filechooser", lambda _: None)  # from the start, or a quick key would open the real dialogue
        page.goto(link)
        yield page
        browser.close()


def choose(phone, path):
    with phone.expect_file_chooser() as chooser:
        phone.keyboard.press("Enter")
    chooser.value.set_files(path)


def until(phone, condition):
    while not phone.evaluate(f"(speech => {condition})(document.getElementById('speech'))"):
        phone.wait_for_timeout(50)


def test_a_page_is_sent_seen_heard_and_steered_by_keyboard_alone(phone, tmp_path):
    phone.keyboard.press("Tab")
    expect(phone.get_by_role("button", name="Take a picture")).to_be_focused()
    choose(phone, saved(tmp_path / "page.jpg", card(TEXT)))
    expect(phone.locator("#text")).to_have_text(TEXT)
    until(phone, "!speech.paused && speech.currentTime > 1")
    expect(phone.get_by_role("button", name="Pause")).to_be_focused()
    phone.keyboard.press("Space")
    until(phone, "speech.paused")
    for key in ("Tab", "Tab", "ArrowDown", "Shift+Tab", "Enter"):
        phone.keyboard.press(key)
    until(phone, "!speech.paused && speech.playbackRate == 1.25")
    for key in ("Tab",) * 5:
        phone.keyboard.press(key)
    with phone.expect_download() as download:
        phone.keyboard.press("Enter")
    assert download.value.path().read_text() == TEXT + "\n"
    assert not [address for address in phone.requested if address.startswith("http")]
    assert phone.evaluate("document.documentElement.scrollWidth") <= 375
    for scheme in ("light", "dark"):
        phone.emulate_media(color_scheme=scheme)
        assert Axe().run(phone).response["violations"] == []


def test_a_question_is_answered_aloud_and_go_there_reads_on_from_the_answer(phone, tmp_path):
    phone.keyboard.press("Tab")
    choose(phone, saved(tmp_path / "bill.jpg", card(prose(1, 3) + " Total: $14.20")))
    until(phone, "!speech.paused && speech.currentTime > 0.2")
    field = phone.get_by_label("Ask about the page")
    field.fill("What is the <i>fax</i> number & more?")
    field.press("Enter")
    expect(phone.locator("#answer")).to_have_text(
        "I found no answer to that on the page. That does not mean no, or none."
    )
    until(phone, "speech.paused && reply.currentTime > 0")
    phone.keyboard.type("what is the total\n")
    expect(phone.locator("#answer")).to_have_text("Total: $14.20.")
    until(phone, "reply.ended && reply.currentTime > 1 && !speech.paused && speech.currentTime > 0.2")
    assert Axe().run(phone).response["violations"] == []
    for key in ("Tab", "Tab", "Enter"):
        phone.keyboard.press(key)
    until(phone, "speech.src.includes('question=what') && !speech.paused && speech.currentTime > 0")


def test_a_refusal_and_a_blank_page_are_announced(phone, tmp_path):
    phone.keyboard.press("Tab")
    choose(phone, written(tmp_path / "letter.jpg", "not a picture"))
    expect(phone.get_by_role("alert")).to_contain_text("It is not a picture.")
    choose(phone, saved(tmp_path / "blank.jpg", card("")))
    expect(phone.get_by_role("alert")).to_contain_text("No text was found.")
    assert Axe().run(phone).response["violations"] == []
