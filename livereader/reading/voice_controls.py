"""Faster and slower, louder and quieter."""

from livereader import messages as m
from livereader.reading.moves import Host
from livereader.reading.narrator import Narrator
from livereader.settings import RATES, VOLUMES


class VoiceControls:
    def __init__(self, volume: int, narrator: Narrator, host: Host, effects: list[m.Effect]) -> None:
        self._volume, self._narrator, self._host, self._effects = volume, narrator, host, effects

    def change_volume(self, step: int) -> None:
        if self._volume + step not in VOLUMES:
            self._host.say("loudest" if step > 0 else "quietest")
            return
        self._volume += step
        self._effects += [m.Adjusted("volume", self._volume), m.Chime("done")]

    def change_rate(self, step: int, was_silent: bool) -> None:
        old = self._narrator.rate
        rate = min(RATES[-1], max(RATES[0], old + step * (20 if old + step < 300 else 50)))
        if rate == old:
            self._host.say("fastest" if step > 0 else "slowest")
            return
        self._narrator.rate = rate
        self._effects.append(m.Adjusted("rate", rate))
        if was_silent:
            self._host.say("rate", rate=rate)
