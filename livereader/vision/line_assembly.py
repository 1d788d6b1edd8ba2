"""From a page's strips to its lines, in whatever language the page turns out to be.

A line that fits the language in use goes on at once. One that does not is held until a few more have shown why.
"""

from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import fmean

from livereader.document import UNCLEAR, Kind, Line, Word
from livereader.errors import MissingError
from livereader.language.identification import Guess, guess_by_script, guess_language, known_share, script_of, words_in
from livereader.language.profile import Language
from livereader.vision.detection.regions import Finder
from livereader.vision.page_lines import PageLines
from livereader.vision.recognition.postprocessing import Postprocessor
from livereader.vision.recognition.scripts import ScriptRecogniser, missing_script
from livereader.vision.strips.accounting import Account, is_print
from livereader.vision.strips.elements import Mark, Recognised, Strip, as_known

_ENOUGH_WORDS, _ENOUGH_LINES = 16, 4  # that are held before a decision
_MOSTLY_KNOWN = 0.7  # of the letters, in known words
_LIKELIER = 0.6  # Zipf units for each word
_FEWEST_UNREAD = 8  # letters, about, for which a missing script is announced


@dataclass(frozen=True)
class _Held:
    part: Strip | Mark | Line
    recognised: Recognised

    @property
    def words(self) -> list[Word]:
        return self.recognised.words


class LineAssembler:
    """Give it a page's parts in order, then call `turn_page`."""

    def __init__(
        self, usual: Language, recogniser_for: Callable[[Language], ScriptRecogniser], may_switch: bool
    ) -> None:
        self.language = self._usual = usual
        self._recogniser_for, self._may_switch = recogniser_for, may_switch
        self._postprocessor: Postprocessor | None = None  # text files need none
        self._lines = PageLines(usual)
        self._held: list[_Held] = []
        self._codes: list[Line] = []  # they follow all the print
        self._recent: deque[str] = deque(maxlen=2 * _ENOUGH_WORDS)
        self._notices: list[str] = []
        self._noticed: set[str] = set()
        self._is_settled = False  # a line of this page was plainly in the language
        self._letters_read = 0  # on this page
        self._letters_unread: Counter[str] = Counter()  # on this page, for each missing script
        self._accounts: list[Account] = []
        self._refusal: MissingError | None = None

    def take_refusal(self) -> MissingError | None:
        """Why much of the page that was turned last could not be read."""
        refusal, self._refusal = self._refusal, None
        return refusal

    def take_accounts(self) -> list[Account]:
        """What became of each region of the page that was turned last."""
        accounts, self._accounts = self._accounts, []
        return accounts

    def take_notices(self) -> list[str]:
        notices, self._notices = self._notices, []
        return notices

    def read(self, part: Strip | Mark | Line) -> list[Line]:
        if isinstance(part, Line) and part.kind is Kind.PLATE:
            return [replace(part, language=self.language.code)]
        if isinstance(part, Line) and part.kind is Kind.CODE:
            self._codes.append(part)
            return []
        held = self._recognised(part)
        words = [] if held.recognised.is_speck else words_in(" ".join(word.text for word in held.words))
        self._held.append(held)
        self._recent += words
        if len(self._held) == 1 and (not words or self._fits(held, words)):
            return self._released()
        if sum(len(held.words) for held in self._held) < _ENOUGH_WORDS and len(self._held) < _ENOUGH_LINES:
            return []
        return self._decided()

    def turn_page(self) -> list[Line]:
        lines = self._decided() if self._held else []
        self._announce_missing_scripts()
        self._is_settled = False
        self._recent.clear()
        if self._postprocessor:
            self._postprocessor.turn_page(self._recogniser_for(self.language))
        last, self._accounts = self._lines.turn_page()
        codes, self._codes = self._codes, []
        return lines + [replace(line, language=self.language.code) for line in last] + codes

    def _announce_missing_scripts(self) -> None:
        """A page that is mostly in one is refused. For less, there is one notice in a run of pages."""
        for script, count in self._letters_unread.items():
            if count < _FEWEST_UNREAD:
                continue
            if count > self._letters_read:
                self._refusal = missing_script(script, self.language)
            elif script not in self._noticed:
                self._notices.append(str(missing_script(script, self.language)))
            self._noticed.add(script)
        self._letters_read = 0
        self._letters_unread.clear()

    def _recognised(self, part: Strip | Mark | Line) -> _Held:
        if not isinstance(part, Strip):
            return _Held(part, Recognised([list(part.words) if isinstance(part, Line) else []], []))
        if part.is_known:
            return _Held(part, as_known(part))
        tongue = self.language
        self._postprocessor = self._postprocessor or Postprocessor(self._recogniser_for(tongue), tongue)
        for region in part.regions if tongue is not self._usual else ():
            if region.reading and region.finder is not Finder.SEGMENTS and region.reading.script == "Latin":
                region.reading = None  # it was read with the usual language's letters
        return _Held(part, self._postprocessor.recognised(part))

    def _fits(self, held: _Held, words: list[str]) -> bool:
        if self._is_usual_again(words):
            return False
        self._is_settled |= _is_plainly_in(words, self.language)
        is_plausible = known_share(words, self.language) > _MOSTLY_KNOWN or _is_known_but_for_names(
            held.words, self.language
        )
        is_plausible |= len(words) == 1 and words[0].isascii()  # a heading, which no wait would place in a language
        is_own = guess_language(list(self._recent), self.language).code == self.language.code
        return is_own and script_of(words) == self.language.script and (is_plausible or self._is_settled)

    def _is_usual_again(self, words: list[str]) -> bool:
        """Of a page too short to show its language, after one in another."""
        if self._is_settled or self.language is self._usual or not words:
            return False
        usual, own = (fmean(map(tongue.lexicon.zipf, words)) for tongue in (self._usual, self.language))
        return usual > own + _LIKELIER and known_share(words, self._usual) > _MOSTLY_KNOWN

    def _decided(self) -> list[Line]:
        recent = list(self._recent)
        guess = guess_by_script(recent, self.language) or guess_language(recent, self.language)
        if not guess.is_plain and self._is_usual_again(recent):
            guess = Guess(self._usual.code, self._usual.name, is_plain=True)
        if guess.is_plain and guess.code != self.language.code and self._may_switch:
            self._switch(guess)
        self._is_settled |= guess.is_plain
        return self._released()

    def _switch(self, guess: Guess) -> None:
        if not (tongue := guess.language):
            if guess.code not in self._noticed:
                self._notices.append(
                    f"This seems to be {guess.name}, and is read as {self.language.name}. "
                    "To add the language, see Languages in the manual."
                )
            self._noticed.add(guess.code)
            return
        self._postprocessor = None
        self.language = self._lines.gatherer.tongue = tongue
        self._held = [self._recognised(item.part) for item in self._held]
        self._recent.clear()
        self._recent += words_in(" ".join(word.text for item in self._held for word in item.words))

    def _released(self) -> list[Line]:
        lines: list[Line] = []
        for held in self._held:
            if isinstance(held.part, Strip):
                self._count_letters(held.part, held.words)
                lines += self._lines.lines(held.part, held.recognised)
            else:
                lines.append(self._lines.mark(held.part) if isinstance(held.part, Mark) else held.part)
        self._held = []
        return [replace(line, language=self.language.code) for line in lines]

    def _count_letters(self, strip: Strip, words: list[Word]) -> None:
        self._letters_read += sum(len(word.text) for word in words if word.text != UNCLEAR)
        for region in strip.regions:
            if region.reading and UNCLEAR in region.text and (words or is_print(region, strip)):
                self._letters_unread[region.reading.script] += region.text.count(UNCLEAR)


_PLAINLY_KNOWN = 0.75  # of the letters, in known words
_SHORT_WORD = 3  # letters
_ENOUGH_LONGER_WORDS = 3  # words


def _is_plainly_in(words: list[str], tongue: Language) -> bool:
    return (
        known_share(words, tongue) > _PLAINLY_KNOWN
        and sum(len(word) > _SHORT_WORD for word in words) >= _ENOUGH_LONGER_WORDS
    )


_COMMON_WORD = 4  # Zipf frequency above which a capitalised word is not taken for a name
_NEARLY_ALL_KNOWN = 0.9  # of the letters, in known words


def _is_known_but_for_names(words: list[Word], tongue: Language) -> bool:
    common = words_in(
        " ".join(w.text for w in words if not w.text.istitle() or tongue.lexicon.zipf(w.text) > _COMMON_WORD)
    )
    return any(len(word) > _SHORT_WORD for word in common) and known_share(common, tongue) > _NEARLY_ALL_KNOWN
