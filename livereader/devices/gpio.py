"""A button and a lamp on a Raspberry Pi's pins."""

import warnings
from collections.abc import Callable
from typing import Any

from livereader.errors import MissingError

_HOLD = 0.8  # seconds


def _device(kind: str, pin: int, **how: object) -> Any:
    try:
        import gpiozero
    except ImportError as error:
        raise MissingError("The button and the lamp need gpiozero. Install it with: pip install gpiozero") from error
    try:
        with warnings.catch_warnings(action="ignore"):  # one for each kind of pin driver that it tries
            return getattr(gpiozero, kind)(pin, **how)
    except Exception as error:  # each pin driver has errors of its own
        raise MissingError(f"Pin {pin} cannot be used. Check the setting, and install python3-lgpio.") from error


class Button:
    """A press pauses or resumes, and a long press reads the page. `deliver` is called from gpiozero's thread."""

    def __init__(self, pin: int) -> None:
        self.deliver: Callable[[str], object] = lambda _: None
        self._was_held = False
        self._button = _device("Button", pin, bounce_time=0.05, hold_time=_HOLD)
        self._button.when_held, self._button.when_released = self._held, self._released

    def _held(self) -> None:
        self._was_held = True
        self.deliver("capture")

    def _released(self) -> None:
        if not self._was_held:
            self.deliver("toggle")
        self._was_held = False

    def close(self) -> None:
        self._button.close()


class Lamp:
    """Plain on and off: dimming by pulses would draw bands across the picture."""

    def __init__(self, pin: int) -> None:
        self._led = _device("LED", pin)

    def switch(self, on: bool) -> None:
        self._led.value = on

    def close(self) -> None:
        self._led.close()
