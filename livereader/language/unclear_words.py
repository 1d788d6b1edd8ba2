"""Words with the marks by which the listener is told that they may be wrong, or could not be made out."""

from collections.abc import Sequence

from livereader.document import UNCLEAR, Word
from livereader.language.profile import Language
from livereader.language.spoken import DOUBT

_UNCLEAR_WORD = 0.55  # confidence


def _is_unclear(word: Word, tongue: Language) -> bool:
    is_poor = word.confidence < _UNCLEAR_WORD and len(word.text) > 2 and not word.doubted
    return is_poor and not tongue.lexicon.knows(word.text.strip(".,;:"))


def marked_words(words: Sequence[Word], tongue: Language) -> list[str]:
    """A run of unclear words gives one mark."""
    marked: list[str] = []
    for word in words:
        if not _is_unclear(word, tongue):
            marked.append(DOUBT * word.doubted + word.text)
        elif marked[-1:] != [UNCLEAR]:
            marked.append(UNCLEAR)
    return marked
