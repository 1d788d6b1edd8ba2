"""Weighing the two listeners' opinions of an utterance. Scores are logarithms of Whisper's likelihoods."""

from livereader.language.commands import command_in, has_free_words
from livereader.language.profile import Language
from livereader.listening.second_listener import Opinion

_LIKELY = -3.5  # the least score of a command
_LIKELY_AFTER_TALK = 0.5
_AGREEMENT = 1.5  # added where the first listener heard the same
# Added for each letter of a whole phrase: a long one is rare in Whisper's training, and seldom fits by chance.
_LETTER, _MOST_LETTERS = 0.2, 10
_UNFINISHED = -1.5  # the least score of an opening with nothing after it


def chosen_words(first: str, opinion: Opinion, tongue: Language, after_talk: bool) -> str:
    """The words of the command that was said, or none."""
    agreed, best, least = command_in(first, tongue), "", _LIKELY_AFTER_TALK if after_talk else _LIKELY
    if agreed and tongue.code != "en":  # the thresholds were measured in English, which Whisper hears best
        return first
    for words, score in opinion.items():
        found = command_in(words, tongue)
        if not found or (after_talk and has_free_words(found)):
            continue
        score += _AGREEMENT * (found == agreed)
        score += _LETTER * min(_MOST_LETTERS, len(words)) * (not has_free_words(found))
        if score > least:
            best, least = words, score
    return best


def is_unfinished(opinion: Opinion, tongue: Language) -> bool:
    """Someone has said "find" or "how much", and is thinking what."""
    return any(score > _UNFINISHED and not command_in(words, tongue) for words, score in opinion.items())
