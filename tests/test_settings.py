import os

import pytest

from livereader.errors import InputError
from livereader.places import data_folder, settings_file
from livereader.settings import load_settings, remember


def write(text, encoding="utf-8"):
    settings_file().parent.mkdir(parents=True, exist_ok=True)
    settings_file().write_text(text, encoding)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_flags_outrank_the_file_which_outranks_the_defaults(encoding):
    write('rate = 200\nvolume = 3\n[keys]\nx = "repeat"', encoding)
    settings = load_settings(rate=300, voice=None)
    assert (settings.rate, settings.volume, settings.voice) == (300, 3, "default")
    assert (settings.keys["x"], settings.keys["n"]) == ("repeat", "next page")


def test_the_later_of_a_spoken_change_and_an_edit_holds():
    write("rate = 200")
    os.utime(settings_file(), (0, 0))
    remember(rate=260)
    assert load_settings().rate == 260
    os.utime(data_folder() / "remembered.json", (0, 0))
    write("rate = 220")
    assert load_settings().rate == 220


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("colour = 1", "no setting colour"),
        ("rate = true", "rate.*100 to 600"),
        ('mode = "x"', "glasses"),
        ("rate =", "line 1"),
    ],
)
def test_a_wrong_setting_is_named(text, told):
    write(text + "\n")
    with pytest.raises(InputError, match=told):
        load_settings()
