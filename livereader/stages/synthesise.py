"""Stage: from utterances to sound, a few seconds ahead of the speaker."""

from asyncio import Queue, sleep

from livereader.errors import ReaderError, unexpected
from livereader.events import Events
from livereader.messages import Announcement, Utterance
from livereader.runtime import Workers
from livereader.speech.playback import Audio, Playback
from livereader.speech.sound import RATE, silence
from livereader.speech.voices import Voices
from livereader.stages.queue_items import Tell

_ENOUGH_AHEAD = 1.5  # seconds of sound, beyond which recognition has more need of the processor
_POLL = 0.02  # seconds


async def _say(utterance: Utterance, playback: Playback, voices: Voices, workers: Workers) -> None:
    pieces, opened = voices.speak(utterance), -1
    while utterance.id >= playback.floor and (piece := await workers.speech(next, pieces, None)):
        part, sound = piece
        await playback.add(Audio(utterance.id, sound, part if part > opened else None))
        opened = max(opened, part)
        while workers.vision.is_busy and playback.buffered > _ENOUGH_AHEAD * RATE:
            await sleep(_POLL)


async def synthesise(
    utterances: Queue[Utterance], playback: Playback, voices: Voices, workers: Workers, events: Events, tell: Tell
) -> None:
    while True:
        utterance = await utterances.get()
        try:
            await _say(utterance, playback, voices, workers)
        except ReaderError:
            raise
        except Exception as fault:
            events.warn(f"The voice failed: {unexpected(fault)}. The plain voice takes over.")
            await workers.speech(voices.fall_back, "voice_damaged")
            await _say(utterance, playback, voices, workers)
        await playback.add(Audio(utterance.id, silence(0), len(utterance.parts)))
        for notice in voices.take_notices():
            events.warn(notice.text)
            tell(Announcement(notice.text, notice.language))
