"""The command, as its user runs it."""

import json
import signal
import subprocess
import sys

import cv2
import numpy as np
import pytest
import soundfile

from livereader.library.books import Library
from livereader.places import data_folder
from tests.capture.scenes import room, view, words
from tests.helpers import QUIET, card, jpeg, run, saved, say, written
from tools.driving import LoopbackCamera, Reader
from tools.pages import book_page, prose


def test_text_prints_a_paragraph_a_line_and_one_bad_file_loses_no_other(tmp_path):
    page = saved(tmp_path / "a.jpg", book_page([prose(1, 2), prose(2, 2)], "The Quay")[:600])
    result = run("text", page, tmp_path / "missing.jpg", written(tmp_path / "b.txt", "Clear\a \x1b[2Jtext\x1b[0m."))
    assert result.stdout == f"The Quay\n\n{prose(1, 2)}\n\n{prose(2, 2)}\n\nClear text.\n"
    assert result.returncode == 2 and "missing.jpg" in result.stderr


def test_json_has_kinds_boxes_and_confidences_and_the_picture_is_drawn(tmp_path):
    result = run(
        "text", saved(tmp_path / "a.png", card(prose(1, 2))), "--format", "json", "--picture", tmp_path / "o.png"
    )
    (block,) = json.loads(result.stdout)["pages"][0]["blocks"]
    word = block["lines"][0]["words"][0]
    assert (block["kind"], block["text"], word["text"]) == ("paragraph", prose(1, 2), "The")
    assert word["confidence"] > 0.9 and word["box"][0] == pytest.approx(0.08, abs=0.01)
    assert np.ptp(cv2.imread(str(tmp_path / "o.png")), axis=2).max() > 150


def test_spoken_prints_what_would_be_said_a_sentence_a_line(tmp_path):
    result = run("text", "--spoken", written(tmp_path / "a.txt", "Dr. Lee paid $5. He left in 1999."))
    assert result.stdout == "Doctor Lee paid five dollars.\nHe left in nineteen ninety-nine.\n"


@pytest.mark.parametrize(
    ("arguments", "status", "named"),
    [
        ("text blank.png", 1, "blank.png"),
        ("read blank.png -o out.wav", 1, "blank.png"),
        ("read a.txt --rate 900 -o out.wav", 2, "rate"),
        ("read a.txt --lang xx -o out.wav", 2, "xx"),
        ("read a.txt -o out.doc", 2, "out.doc"),
        ("read a.txt -o nowhere/out.wav", 2, "nowhere"),
        ("read a.txt --config bad.toml -o out.wav", 2, "Did you mean rate?"),
        ("read a.txt --speed 3", 2, "--speed"),
        ("resume Emma --speaker null", 2, "Emma"),
        ("books delete Emma", 2, "Emma"),
        ("models get nothing", 2, "nothing"),
        ("listen --mic gone.wav", 2, "gone.wav"),
        ("read a.txt", 3, "speaker"),
        ("read a.txt --voice nobody -o out.wav", 3, "nobody"),
        ("live --camera 63 --speaker null", 3, "camera 63"),
    ],
)
def test_bad_input_gives_one_message_its_status_and_no_file(tmp_path, arguments, status, named):
    saved(tmp_path / "blank.png", card(""))
    written(tmp_path / "a.txt", "Hello.")
    written(tmp_path / "bad.toml", "rat = 3")
    result = run(*arguments.split(), cwd=tmp_path)
    assert (result.returncode, result.stdout) == (status, "")
    assert named in result.stderr and len(result.stderr.splitlines()) == 1
    assert not [*tmp_path.glob("out*"), *tmp_path.glob(".*")]


@pytest.mark.parametrize("name", ["a.wav", "a.mp3"])
def test_speech_is_saved_and_nothing_is_stored(tmp_path, name):
    assert run("read", written(tmp_path / "a.txt", prose(1, 3)), "-o", tmp_path / name, "--rate", 200).returncode == 0
    assert soundfile.info(tmp_path / name).duration == pytest.approx(len(prose(1, 3).split()) * 60 / 200, rel=0.15)
    assert not data_folder().exists()


def test_standard_input_steers_and_its_end_changes_nothing(tmp_path):
    with Reader("read", written(tmp_path / "a.txt", prose(1, 9), "Second page here."), *QUIET) as reader:
        reader.wait("page", page=2)
        reader.tell("gibberish\nnext page")
        reader.process.stdin.close()
        assert reader.wait("speak", page=2)["text"] == "Second page here." and reader.process.wait() == 0
        reader.wait("end")
    assert [(event["command"], event["source"]) for event in reader.named("command")] == [("next-page", "stdin")]
    assert reader.events[0]["event"] == "ready" and "not a command" in reader.named("error")[0]["message"]


def test_ctrl_c_ends_it_with_every_queue_full(tmp_path):
    page = saved(tmp_path / "a.jpg", book_page([prose(n, 5) for n in range(5)]))
    with Reader("read", *[page] * 500, *QUIET, stderr=subprocess.PIPE) as reader:
        reader.wait("speak")
        reader.process.send_signal(signal.SIGINT)
        assert reader.process.wait(30) == 130 and reader.process.stderr.read() == ""


def test_listen_shows_what_it_hears(tmp_path, models):
    soundfile.write(tmp_path / "said.wav", np.pad(say("Next page."), 16000), 16000)
    result = run("listen", "--mic", tmp_path / "said.wav")
    assert result.stdout.startswith('"next page": next-page') and "PocketSphinx" in result.stderr


def test_reading_does_not_load_numba(tmp_path):
    script = "import sys, livereader; print(*[line.text for line in livereader.read_lines(sys.argv[1])], *sys.modules)"
    page = saved(tmp_path / "page.png", book_page([prose(1, 8)]))
    printed = subprocess.run([sys.executable, "-c", script, page], capture_output=True, text=True).stdout
    assert printed.startswith(prose(1, 8)) and "numba" not in printed.split()


def test_help_loads_no_model_and_completion_knows_the_options():
    script = "import sys; from livereader.cli.main import parser; print(parser().format_help(), 'numpy' in sys.modules)"
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "examples:" in printed and printed.endswith("False\n")
    assert run("--version").stdout.startswith("livereader 0.") and "--no-save" in run("--completion", "bash").stdout


def test_a_video_of_sheets_is_read_to_its_end_and_leaves_nothing(tmp_path):
    video = cv2.VideoWriter(str(tmp_path / "a.avi"), cv2.VideoWriter.fourcc(*"MJPG"), 5, (1600, 1200))
    for scene in [view(0)] * 20 + [room("plain")] * 3 + [view(1, degrees=180)] * 25:
        video.write(scene)
    video.release()
    arguments = (
        "--mode",
        "desk",
        "--no-save",
        "--rate",
        600,
        "--picture",
        tmp_path / "seen.jpg",
        "-o",
        tmp_path / "a.wav",
    )
    result = run("live", "--camera", tmp_path / "a.avi", *arguments, "--events")
    pages = [event["text"] for event in map(json.loads, result.stdout.splitlines()) if event["event"] == "page"]
    assert result.returncode == 0 and [text.split() for text in pages] == [" ".join(words(n)).split() for n in (0, 1)]
    assert not data_folder().exists() and cv2.imread(str(tmp_path / "seen.jpg")).shape[1] == 640


def test_next_page_at_a_desk_takes_the_sheet_again_and_the_book_is_named_by_its_heading():
    with (
        LoopbackCamera(jpeg(book_page([prose(1, 9)], "Harbour Notes")[:900])) as camera,
        Reader("live", "--mode", "desk", "--camera", camera.url, *QUIET) as reader,
    ):
        reader.wait("page", page=1)
        reader.tell("next page")
        assert reader.wait("speak", page=2)["text"] == "Harbour Notes"
    assert [(book.name, book.pages) for book in Library().books()] == [("Harbour Notes", 2)]
