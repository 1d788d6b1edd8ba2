import pytest

from livereader.errors import MissingError
from livereader.exports import liblouis
from livereader.library.books import Library
from tests.capture.scenes import view, words
from tests.helpers import QUIET, jpeg, run, written
from tools.driving import LoopbackCamera, Reader
from tools.pages import prose

PLAIN = (*QUIET, "--voice", "espeak")


def test_a_file_is_saved_with_its_bookmark_and_then_found_renamed_and_put_into_braille(tmp_path):
    file = written(tmp_path / "a.txt", f"Harbour Gas\n\nAsk for Okonjo at 10.\n\n{prose(1, 30)}", "The last page.")
    with Reader("read", file, *PLAIN) as reader:
        reader.wait("speak")
        reader.tell("stop\nset bookmark top\nsave as gas bill")
        reader.wait("say", text="Saved as gas bill.")
    file.unlink()
    assert list(Library().need("gas bill").bookmarks) == ["top"]
    assert run("books", "find", "okonjo").stdout == "gas bill, page 1: Ask for Okonjo at 10.\n"
    assert [run("books", *rest).returncode for rest in (["find", "zebra"], ["rename", "gas bill", " "])] == [1, 2]
    assert run("books", "rename", "gas bill", "Gas").stdout == "gas bill is now named Gas.\n"
    run("books", "export", "Gas", "-o", tmp_path / "a.brf")
    pages = [page.split("\r\n")[:-1] for page in (tmp_path / "a.brf").read_bytes().decode("ascii").split("\f")[:-1]]
    assert pages[0][:3] == [",H>B\\R ,GAS".center(40).rstrip(), "", "  ,ASK = ,OKONJO AT #AJ4"]
    assert len(pages) > 1 and all(len(page) == 25 and max(map(len, page)) == 40 for page in pages)
    assert pages[1][-1].strip() == "#B"


def test_without_liblouis_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr(liblouis.ctypes.util, "find_library", lambda _: "not-there")
    with pytest.raises(MissingError, match="apt install liblouis"):
        liblouis.Liblouis()


def test_a_skipped_page_is_put_in_its_place_with_the_camera():
    with (
        LoopbackCamera(jpeg(view(1))) as camera,
        Reader("live", "--mode", "book", "--book", "Scan", "--camera", camera.url, *PLAIN) as reader,
    ):
        reader.wait("page", page=1)
        reader.wait("command", after=reader.tell("insert a page"))
        camera.jpeg = jpeg(view(0, x=0.05))
        inserted = reader.wait("say", text="The page is inserted.")["seen"]
        assert " ".join(words(0)).startswith(reader.wait("speak", after=inserted, page=1)["text"])
    assert Library().need("Scan").pages == 2
