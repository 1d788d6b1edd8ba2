import os
import pty
import queue
import subprocess

import pytest
from gpiozero import Device
from gpiozero.pins.mock import MockFactory

from livereader.devices.gpio import Button, Lamp
from livereader.devices.keyboard import Keys
from livereader.language.commands import command_in
from livereader.language.profile import language
from livereader.settings import default_settings
from tests.helpers import QUIET, written
from tools.driving import COMMAND
from tools.pages import prose


@pytest.fixture
def pins(monkeypatch):
    monkeypatch.setattr(Device, "pin_factory", MockFactory())
    yield Device.pin_factory
    Device.pin_factory.reset()


def test_a_press_pauses_and_a_long_press_reads_the_page(pins):
    button, pressed = Button(17), queue.Queue()
    button.deliver = pressed.put
    pins.pin(17).drive_low()
    pins.pin(17).drive_high()
    pins.pin(17).drive_low()
    assert [pressed.get(timeout=5), pressed.get(timeout=5)] == ["toggle", "capture"]
    pins.pin(17).drive_high()
    assert pressed.empty()
    button.close()


def test_the_lamp_switches_its_pin(pins):
    lamp = Lamp(27)
    lamp.switch(True)
    assert pins.pin(27).state
    lamp.switch(False)
    assert not pins.pin(27).state


def test_each_key_is_a_command_any_phrase_can_be_typed_and_a_number_can_be_mended():
    keys = Keys(default_settings().keys, lambda _: None)
    assert list(keys.feed("\x1b[6~g19\x7f2\rN/x\x1b")) == ["next page", "go to page 12", "next page"]
    assert list(keys.feed("g4\x1b[[A\r")) == ["go to page 4"]  # F1 on the Linux console
    assert [phrase.strip() for phrase in keys.feed(":check the pages\r")] == ["check the pages"]
    phrases = [p + "1" * p.endswith(" ") for p in default_settings().keys.values() if p.strip()]
    assert all(command_in(phrase, language("en"), typed=True) for phrase in phrases)


def test_a_terminal_gives_single_keys_and_is_left_as_it_was(tmp_path):
    import termios

    master, terminal = pty.openpty()
    before, book = termios.tcgetattr(terminal), written(tmp_path / "a.txt", prose(1, 9), "Second page here.")
    command = [*COMMAND, "read", book, *QUIET, "--events"]
    with subprocess.Popen(command, stdin=terminal, stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if '"speak"' in line)
        os.write(master, b"n")
        assert '"source": "key"' in next(line for line in process.stdout if '"command"' in line)
        spoken = [line for line in process.stdout if '"speak"' in line]
        assert len(spoken) < 4 and "Second page here." in spoken[-1]
        assert process.wait() == 0
    assert termios.tcgetattr(terminal) == before
