"""Faults in the midst of a book, on the real command and a real sound server."""

import os
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
import time

import pytest
import soundfile

from livereader.library.books import Library
from livereader.places import data_folder, settings_file
from tests.capture.scenes import view, words
from tests.helpers import QUIET, VOICE, card, jpeg, run, saved, say, written
from tools.driving import COMMAND, LoopbackCamera, Reader
from tools.pages import prose

SENTENCES = [f"This is sentence number {number} of the book." for number in range(1, 61)]


def heard(reader):
    texts = [event["text"] for event in reader.named("speak")]
    return " ".join(text for text, before in zip(texts, [None, *texts], strict=False) if text != before)


def seconds_of_sound(path):
    sound, rate = soundfile.read(path, always_2d=True)
    return (abs(sound[:, 0]) > 0.01).sum() / rate


def test_a_page_is_heard_through_a_sound_server_and_steered_through_its_microphone(sound_server, tmp_path):
    soundfile.write(tmp_path / "said.wav", say("Next page."), 16000)
    pages = saved(tmp_path / "a.png", card(prose(1, 8), 600)), written(tmp_path / "b.txt", "The second page is short.")
    with sound_server.record(tmp_path / "ear.wav"), Reader("read", *pages) as reader:
        reader.wait("speak", after=reader.wait("page", page=2)["seen"] + 1.5)
        subprocess.run(["paplay", "-d", "mouth", tmp_path / "said.wav"], check=True)
        assert reader.wait("command")["source"] == "voice"
        assert reader.wait("speak", page=2) and reader.process.wait() == 0
    assert seconds_of_sound(tmp_path / "ear.wav") > 1.5


def test_when_the_sound_server_dies_and_returns_no_sentence_is_skipped(sound_server, tmp_path):
    with Reader("read", written(tmp_path / "a.txt", " ".join(SENTENCES[:8])), "--rate", 400) as reader:
        reader.wait("speak", text=SENTENCES[1])
        sound_server.kill()
        lost = reader.wait("error", message="The speaker has gone. Reading waits until it is back.")
        sound_server.start()
        assert reader.process.wait(120) == 0
        reader.wait("end")
    assert heard(reader) == " ".join(SENTENCES[:8]) and len(reader.named("speak", after=lost["seen"])) >= 5


def test_a_wrong_settings_file_is_spoken(sound_server, tmp_path):
    settings_file().parent.mkdir(parents=True)
    settings_file().write_text("volume = 70")
    with sound_server.record(tmp_path / "ear.wav"):
        result = run("read", "a.txt")
    assert result.returncode == 2 and "from 1 to 10" in result.stderr and seconds_of_sound(tmp_path / "ear.wav") > 2


def test_the_doctor_prints_and_speaks_its_findings(sound_server, tmp_path):
    settings_file().parent.mkdir(parents=True)
    settings_file().write_text("rate = 600")
    with LoopbackCamera(jpeg(view())) as camera, sound_server.record(tmp_path / "ear.wav"):
        result = run("doctor", "--camera", camera.url)
    findings = dict(line.split(": ", 1) for line in result.stdout.splitlines()[:7])
    assert findings["Camera"] == "It works, with 1600 by 1200 pixels." and findings["Speaker"] == "It works."
    assert "not muted" in findings["Microphone"] and result.returncode == 3
    assert '--speaker "default"' in result.stdout and seconds_of_sound(tmp_path / "ear.wav") > 2


def test_without_a_microphone_it_says_so_and_reads(tmp_path):
    with Reader("read", written(tmp_path / "a.txt", "Hello there."), "--speaker", "null", "--rate", 500) as reader:
        assert reader.process.wait() == 0
        assert reader.wait("error")["message"].startswith("There is no microphone") and reader.wait("speak")


def test_a_camera_that_stalls_or_vanishes_is_announced_and_reopened_while_speech_goes_on():
    with (
        LoopbackCamera(jpeg(view(0))) as camera,
        Reader("live", "--mode", "book", "--camera", camera.url, *QUIET) as reader,
    ):
        reader.wait("page", page=1)
        camera.jpeg = None
        stalled = reader.wait("error", message="The camera has stopped. Check its cable.")["seen"]
        reader.wait("speak", after=stalled)
        camera.jpeg = jpeg(view(1))
        back = reader.wait("page", page=2)["seen"]
        camera.is_plugged = False
        reader.wait("error", after=back)
        camera.jpeg, camera.is_plugged = jpeg(view(2)), True
        assert reader.wait("page", page=3)["text"].split() == " ".join(words(2)).split()
    assert " ".join([*words(0), *words(1), *words(2)]).startswith(heard(reader))


def test_killed_at_any_moment_the_library_is_whole_and_the_place_is_kept(tmp_path):
    pages = [saved(tmp_path / f"{n}.png", card(" ".join(SENTENCES[6 * n : 6 * n + 6]))) for n in range(10)]
    chance, last = random.Random(1), 0
    for _ in range(5):
        with Reader("read", *pages, "--book", "Numbers", "--rate", 500, *QUIET) as reader:
            reader.wait("speak")
            time.sleep(chance.uniform(0.1, 2.5))
        numbers = [int(word) for word in heard(reader).split() if word.isdecimal()]
        assert not numbers or last - 1 <= numbers[0] <= last + 1
        last = max([last, *numbers])
        assert sqlite3.connect(data_folder() / "library.sqlite").execute("PRAGMA integrity_check").fetchone() == ("ok",)
    assert run("read", *pages, "--book", "Numbers", "-o", tmp_path / "rest.wav", "--voice", "espeak").returncode == 0
    assert run("books", "export", "Numbers", "-o", tmp_path / "a.txt").returncode == 0
    assert last > 2 and (tmp_path / "a.txt").read_text().split() == " ".join(SENTENCES).split()


def test_sigterm_says_goodbye_and_resume_keeps_the_place_the_bookmark_and_the_rate(tmp_path):
    with Reader(
        "read", written(tmp_path / "a.txt", " ".join(SENTENCES)), "--book", "../x", "--rate", 400, *QUIET
    ) as reader:
        reader.wait("speak", text=SENTENCES[2])
        reader.wait("command", after=reader.tell("stop"))
        reader.wait("command", after=reader.tell("set bookmark\nfaster"), command="faster")
        reader.process.send_signal(signal.SIGTERM)
        assert reader.process.wait() == 0
    stopped_at = reader.named("speak")[-1]["text"]
    with Reader("resume", *QUIET) as reader:
        assert reader.wait("speak")["text"] == stopped_at
        reader.wait("speak", after=reader.tell("find number 40"), text=SENTENCES[39])
        reader.wait("speak", after=reader.tell("go to bookmark"), text=stopped_at)
    assert '"rate": 450' in (data_folder() / "remembered.json").read_text()
    assert {path.stat().st_mode & 0o077 for path in [data_folder(), *data_folder().iterdir()]} == {0}
    assert run("books").stdout == "../x: 1 page, heard to page 1\n" and not (tmp_path / "x").exists()


def test_the_appliance_goes_on_after_a_crash_and_starts_afresh_after_a_shutdown():
    with LoopbackCamera(jpeg(view(0))) as camera:
        arguments = "live", "--carry-on", "--mode", "book", "--camera", camera.url, "--rate", 450, *QUIET
        with Reader(*arguments) as reader:
            reader.wait("speak", text=words(0)[1].split(". ")[0] + ".")
            reader.wait("command", after=reader.tell("set bookmark"))
            while not Library().books()[0].bookmarks.get(""):
                time.sleep(0.05)
        place = reader.named("speak")[-1]["text"]
        with Reader(*arguments) as reader:
            assert place.startswith(reader.wait("speak")["text"])
            reader.wait("speak", after=reader.now)
            reader.tell("quit")
            assert reader.process.wait() == 0 and not reader.named("capture")
        with Reader(*arguments) as reader:
            reader.wait("page", page=1)
    assert [book.pages for book in Library().books()] == [1, 1]


def test_a_library_that_cannot_be_written_is_announced_and_reading_goes_on(tmp_path):
    data_folder().write_text("a file, where a folder must be")
    with Reader("read", written(tmp_path / "a.txt", "Hello there."), "--book", "B", "--rate", 600, *QUIET) as reader:
        assert reader.wait("error")["message"].startswith("The library cannot be used")
        assert reader.wait("speak")["text"] == "Hello there."


def test_damaged_prepared_models_are_made_again(tmp_path, models):
    page = saved(tmp_path / "a.png", card("The ferry is late."))
    assert run("text", page).stdout == "The ferry is late.\n"
    for path in (models / "prepared").iterdir():
        path.write_bytes(path.read_bytes()[:1000])
    assert run("text", page).stdout == "The ferry is late.\n"


def test_without_any_voice_the_remedy_is_named(tmp_path, models):
    result = run("read", "a.txt", "-o", tmp_path / "a.wav", env={**os.environ, "PATH": ""})
    assert result.returncode == 3 and "livereader models get en_US-ljspeech-medium" in result.stderr


def test_after_set_up_it_needs_no_network(tmp_path, models):
    offline = [shutil.which("unshare"), "--map-root-user", "--net"]
    if subprocess.run([*offline, "true"]).returncode:
        pytest.skip("this machine allows no network namespace")
    for path in (VOICE, f"{VOICE}.json"):
        shutil.copy(path, models)
    soundfile.write(tmp_path / "room.wav", say("Louder."), 16000)
    page = saved(tmp_path / "a.png", card("It costs $5 to cross."))
    with Reader(
        "read", page, "--speaker", "null", "--mic", tmp_path / "room.wav", command=[*offline, *COMMAND]
    ) as reader:
        assert reader.process.wait() == 0
        reader.wait("end")
    assert heard(reader) == "It costs $5 to cross." and not reader.named("error")


def test_a_fault_of_its_own_ends_with_the_status_at_which_the_service_restarts():
    script = "from livereader.cli import books, main; books.run = lambda *_: {}['private']; main.main()"
    result = subprocess.run([sys.executable, "-c", script, "books"], capture_output=True, text=True)
    assert result.returncode == 3 and "KeyError" in result.stderr and "private" not in result.stderr
