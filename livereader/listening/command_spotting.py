"""From the microphone's sound to commands, through whichever listeners are installed.

The first listener is held to a grammar, and is quick: its "stop" acts at once. Its other commands wait for the second
listener, which alone can hear free words.
"""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Protocol

from livereader.catalogue import SECOND_LISTENER, catalogue
from livereader.errors import MissingError
from livereader.language.commands import FREE_WORDS, TAKES_ARGUMENT, command_in, has_free_words, page_numbers
from livereader.language.profile import Language, language
from livereader.listening.arbitration import chosen_words, is_unfinished
from livereader.listening.endpoints import END, FRAME, PER_SECOND
from livereader.listening.second_listener import Opinion, SecondListener
from livereader.listening.sphinx import SphinxListener
from livereader.listening.talk import Setting
from livereader.listening.utterances import Utterance, Utterances
from livereader.listening.vosk import UNKNOWN, VoskListener
from livereader.messages import Announcement, Command
from livereader.runtime import Worker, release_memory
from livereader.speech.sound import Samples

# In frames after an utterance:
_AFTER_FREE_WORDS = 0.5 * PER_SECOND  # of quiet, without which they were the start of more talk
_FIRST_HAS_HEARD = 1 * PER_SECOND  # within which a word from Vosk is about that utterance
_PATIENCE = 3 * PER_SECOND  # for either listener, after which the other's word stands

_BETWEEN_REMINDERS = 300 * PER_SECOND  # frames


class Listener(Protocol):
    name: str

    def hear(self, samples: Samples) -> list[tuple[str, bool]]:
        """The words of the utterance in progress, with whether it has ended."""
        ...


class CommandSpotter:
    def __init__(self, listener: Listener, tongue: Language, wake_word: str = "") -> None:
        self.name = listener.name
        self._listener, self._tongue, self._wake_word = listener, tongue, wake_word
        self._utterances = Utterances(minds_talk=not wake_word)
        self._stopped = False  # on a partial result, until the first listener ends that utterance
        self._notices: list[Announcement] = []
        self._next_reminder = 0  # frames

    def load_second_listener(self, worker: Worker) -> None:
        """Where it is installed. `worker` will do its listening."""
        if not (model := catalogue()[SECOND_LISTENER]).installed:
            return
        listener = SecondListener(model.path, self._tongue, self._wake_word)
        release_memory()

        def ask(sounds: list[Samples]) -> Future[Opinion]:
            opinion = worker.submit(listener.opinion, sounds)
            worker.submit(release_memory)  # apart, so that the opinion does not wait for it
            return opinion

        self._utterances.ask_second = ask

    def wait_for_second_listener(self) -> None:
        """For a recording, which comes faster than it was spoken."""
        if second := self._utterances.latest.second:
            second.result()

    def distrust(self) -> None:
        """What is being heard now is the reader's own voice."""
        self._utterances.latest.is_void |= self._utterances.latest.quiet_after < END

    def take_notices(self) -> list[Announcement]:
        notices, self._notices = self._notices, []
        return notices

    def commands(self, samples: Samples) -> list[Command]:
        utterances = self._utterances
        for frame in samples.reshape(-1, FRAME):
            utterances.add(frame)
        said = [self._at_once(text, ended) for text, ended in self._listener.hear(samples)]
        while utterances.undecided and (words := self._decision(utterances.undecided[0])) is not None:
            utterance = utterances.undecided.popleft()
            if not (utterance.has_stopped and self._name(words) == "pause"):
                said.append(words)
            if not (words or utterance.has_stopped):
                self._set_aside(utterance)
            utterance.withdraw()
        found = [(words, command_in(words, self._tongue)) for words in said if words]
        at = round(utterances.now / PER_SECOND, 2)
        return [Command(command[0], "voice", command[1], words, at) for words, command in found if command]

    def _name(self, words: str) -> str:
        return found[0] if words and (found := command_in(words, self._tongue)) else ""

    def _at_once(self, text: str, ended: bool) -> str:
        """Note the first listener's words, and return them if they are not to wait."""
        words = text.removeprefix(self._wake_word).strip() if text.startswith(self._wake_word) else ""
        name, latest = self._name(words), self._utterances.latest
        is_new_stop = name == "pause" and not self._stopped
        self._stopped = (self._stopped or is_new_stop) and not ended
        if self._utterances.undecided:
            latest.first, latest.first_is_final = words, ended
            latest.has_stopped |= is_new_stop
            return words if is_new_stop else ""
        # Either that utterance has been decided without them, or the endpoints missed one that Vosk could hear.
        if name == "pause":
            return words if is_new_stop and latest.quiet_after > _FIRST_HAS_HEARD else ""
        return words if ended and name not in FREE_WORDS and latest.quiet_after > _PATIENCE else ""

    def _decision(self, utterance: Utterance) -> str | None:
        """The command's words; empty for talk, and None while it is too soon to say."""
        setting, is_followed = self._utterances.setting(utterance), utterance is not self._utterances.latest
        is_overdue, opinion = self._utterances.now - utterance.end > _PATIENCE, utterance.opinion
        if not is_followed and utterance.quiet_after < END:
            return None
        if utterance.is_void or setting is Setting.WITHIN_TALK:
            return ""
        if utterance.second and opinion is None and not is_overdue:
            return None
        first = "" if self._name(utterance.first) in FREE_WORDS else utterance.first
        if opinion is None:
            words = first if utterance.first_is_final else ""
        else:
            words = chosen_words(first, opinion, self._tongue, setting is Setting.AFTER_TALK)
        if not self._name(words):
            return "" if utterance.first_is_final or is_followed or is_overdue else None
        if has_free_words(command_in(words, self._tongue)) and utterance.quiet_after < _AFTER_FREE_WORDS:
            return "" if is_followed else None
        return words

    def _set_aside(self, utterance: Utterance) -> None:
        """It was no command. So it was talk, unless it opens one that is still to come."""
        utterances = self._utterances
        is_alone = utterances.setting(utterance) is Setting.QUIET and not utterance.is_void
        if is_alone and is_unfinished(utterance.opinion or {}, self._tongue):
            utterances.note_opening(utterance)
            return
        utterances.note_talk(utterance)
        is_unheard = is_alone and not utterances.ask_second and self._name(utterance.first) in FREE_WORDS
        if is_unheard and utterances.now >= self._next_reminder:
            self._next_reminder = utterances.now + _BETWEEN_REMINDERS
            text = self._tongue.prompt("no_second_listener", model=SECOND_LISTENER)
            self._notices.append(Announcement(text, self._tongue.code))


def _phrases(tongue: Language, wake_word: str) -> tuple[list[str], list[str], list[str]]:
    """Those that stand alone, those that a number follows, and the openings of free words.

    The first listener minds the openings only so that it can say what is missing.
    """
    said = {name: [f"{wake_word} {p}".strip().lower() for p in known] for name, known in tongue.commands.items()}
    free = [] if catalogue()[SECOND_LISTENER].installed else [p for name in FREE_WORDS for p in said.get(name, ())]
    openings = [phrase for phrase in free if not any(phrase != other and phrase.startswith(other) for other in free)]
    alone = [phrase for name in said if name not in TAKES_ARGUMENT for phrase in said[name]]
    return alone, said.get("to-page", []), openings


def spotter_for(tongue: Language, wake_word: str, excuse: Callable[[str], None]) -> CommandSpotter:
    """Vosk in the listener's own language, else Vosk in English, else PocketSphinx."""
    wake_word = wake_word.strip().lower()
    for candidate in (tongue.interface, language("en")):
        model = catalogue().get(candidate.listener)
        if model and model.installed:
            phrases, numbered, openings = _phrases(candidate, wake_word)
            phrases += [f"{phrase} {number}" for phrase in numbered for number in list(page_numbers(candidate))[:130]]
            phrases += [f"{opening} {UNKNOWN}" for opening in openings]
            try:
                return CommandSpotter(VoskListener(model.path, phrases), candidate, wake_word)
            except MissingError as error:
                excuse(str(error))
                break
    return CommandSpotter(SphinxListener(*_phrases(language("en"), wake_word)), language("en"), wake_word)
