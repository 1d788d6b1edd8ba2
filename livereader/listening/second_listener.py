"""Whisper's opinion of one utterance: which command it may have been, with any free words."""

import math
from pathlib import Path

import numpy as np

from livereader.language.commands import MAY_TAKE_NAME, TAKES_ARGUMENT
from livereader.language.profile import Language
from livereader.listening.noise_reduction import without_noise
from livereader.listening.phrase_search import Beginning, beginnings, finished, score_as_whole
from livereader.listening.whisper import Whisper
from livereader.speech.sound import Samples

Opinion = dict[str, float]  # what may have been said after the wake word, with the logarithm of its likelihood

_PEAK = 0.5  # of full scale
_EXAMPLES = 4  # of commands with free words, which follow the fixed phrases in a prompt
_MOST_OPENINGS = 2  # that are tried for free words
_WORTH_FINISHING = -5.0  # the least score of an opening
_MUMBLED = -2.0  # the least score for each token of free words
_SHORTEST_QUESTION = 14_000  # samples, with the quiet around it
_UNCONVINCING = -2.5  # the score of the best known phrase, below which it may be some other question
_CLEAR = -0.8  # the least score for each token of such a question
_ANY_QUESTION = -2.0  # the score that it is given


class SecondListener:
    def __init__(self, folder: Path, tongue: Language, wake_word: str) -> None:
        self._whisper, self._language, self._wake_word = Whisper(folder), tongue.code, wake_word
        self._wake_words = [wake_word] * bool(wake_word)
        said = {name: [f"{wake_word} {p}".strip().lower() for p in known] for name, known in tongue.commands.items()}
        self._whole = [phrase for name in said if name not in TAKES_ARGUMENT for phrase in said[name]]
        self._openings = [phrase for name in (*TAKES_ARGUMENT, *MAY_TAKE_NAME) for phrase in said.get(name, ())]
        phrases = [f"{p}." for name, known in tongue.commands.items() if name not in TAKES_ARGUMENT for p in known]
        examples = [f"{wake_word} {example}".strip() for example in tongue.examples]
        self._commands_prompt = self._prompt(phrases + examples[:_EXAMPLES])
        self._free_prompt = self._prompt(examples)

    def _prompt(self, sentences: list[str]) -> list[int]:
        return self._whisper.tokens("".join(f" {sentence[0].upper()}{sentence[1:]}" for sentence in sentences))

    def opinion(self, sounds: list[Samples]) -> Opinion:
        """`sounds` are ways of cutting the same utterance."""
        said = sorted((pair for sound in sounds for pair in self._opinion(sound).items()), key=lambda pair: pair[1])
        return dict(said)  # of two scores for the same words, the higher stays

    def _opinion(self, sound: Samples) -> Opinion:
        whisper, sound = self._whisper, without_noise(sound)
        encoded = whisper.encoded(sound * (_PEAK / np.abs(sound).max()))
        plain, prompted = (whisper.begun(encoded, self._language, prompt) for prompt in ([], self._commands_prompt))
        found = beginnings(whisper, Beginning(plain, prompted), self._whole + self._openings + self._wake_words)
        opinion = {phrase: score_as_whole(whisper, ways) for phrase, ways in found.items() if phrase != self._wake_word}
        for opening in [phrase for phrase in found if phrase in self._openings][:_MOST_OPENINGS]:
            if free := self._with_free_words(opening, found[opening]):
                opinion = free | opinion
                break
        if len(sound) > _SHORTEST_QUESTION and max(opinion.values(), default=-math.inf) < _UNCONVINCING:
            opinion |= self._any_question(
                found[self._wake_word][0] if self._wake_word in found else Beginning(plain, plain)
            )
        return {text.removeprefix(self._wake_word).strip(): score for text, score in opinion.items()}

    def _any_question(self, begun: Beginning) -> Opinion:
        """Whatever its first word. Whisper is not told what to expect, so its question mark is its own opinion."""
        whisper = self._whisper
        if self._wake_word and not (begun.tokens and begun.score > _UNCONVINCING):
            return {}
        if begun.tokens:  # or it would take the wake word for a sentence
            begun = begun.extended(whisper, whisper.tokens(",")[0])
        rest = finished(whisper, Beginning(begun.plain, begun.plain), begun.text)
        if not rest or rest.score < _CLEAR * len(rest.tokens):
            return {}
        if not self._wake_word and whisper.text(int(rest.next_scores.argmax())) != "?":
            return {}
        return {f"{self._wake_word} {rest.text.strip(' ,').lower()}?": _ANY_QUESTION}

    def _with_free_words(self, opening: str, ways: list[Beginning]) -> Opinion:
        """Scored by the opening alone, since any number of words may follow it."""
        whisper, score, begun = self._whisper, math.log(sum(math.exp(way.score) for way in ways)), ways[0]
        if score < _WORTH_FINISHING:
            return {}
        prompted = whisper.begun(begun.plain.sound, self._language, self._free_prompt, begun.tokens)
        if not (rest := finished(whisper, Beginning(begun.plain, prompted), begun.text)) or not rest.tokens:
            return {}
        if rest.text[0].isalnum() or rest.score < _MUMBLED * len(rest.tokens):
            return {}
        return {opening + rest.text: score}
