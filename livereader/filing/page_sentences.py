"""A stored page's sentences, with the places that the reader gives them."""

from collections.abc import Sequence
from itertools import groupby

from rapidfuzz import fuzz

from livereader.document import Line
from livereader.language.profile import language
from livereader.messages import Phrase
from livereader.reading.book import SENTENCE
from livereader.reading.composer import Composer
from livereader.text_and_json import language_of

_ALIKE = 70  # percent of its letters that a sentence shares with another reading of it


def sentences_on(lines: Sequence[Line], code: str = "") -> list[list[Phrase]]:
    tongue = language(code or language_of(lines))
    composer = Composer(tongue, tongue.interface, False)
    given = [phrases for line in lines for phrases in composer.add(1, line)] + composer.end_page(1)
    return [list(own) for _, own in groupby((phrase for phrases in given for phrase in phrases.phrases), SENTENCE)]


def sentence_text(sentence: list[Phrase]) -> str:
    return " ".join(phrase.text for phrase in sentence)


def same_sentence(word: int, old: Sequence[Line], new: Sequence[Line]) -> int:
    """Where a place's sentence begins in another reading of its page. Else the top, so that nothing is missed."""
    sought = "".join([sentence_text(own) for own in sentences_on(old) if own[0].place.word <= word][-1:])
    likeness = {own[0].place.word: fuzz.ratio(sentence_text(own), sought) for own in sentences_on(new)}
    fitting = (start for start in likeness if likeness[start] >= _ALIKE)
    return min(fitting, key=lambda start: (-likeness[start], abs(start - word)), default=0)
