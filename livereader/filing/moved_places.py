"""Where a place lies in a file that has changed. Pages are given by their numbers in the file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from livereader.document import Line
from livereader.files.sheets import FilePage, Sheet, pages_in
from livereader.filing.fingerprints import fingerprint
from livereader.filing.page_sentences import sentence_text, sentences_on
from livereader.language.commands import searchable
from livereader.messages import Place
from livereader.text_and_json import language_of

_NEAR = 2  # pages to each side of where one is expected that are drawn and compared with it
_HELD = 0.85  # of a sentence's words that its page shows as they are spoken; others are joined or added


def _may_hold(lines: Sequence[Line], words: set[str]) -> bool:
    """Composing a page costs far more than this."""
    return len(words.intersection(searchable(" ".join(line.text for line in lines)).split())) >= _HELD * len(words)


@dataclass(frozen=True)
class OldPlace:
    place: Place
    fingerprint: str | None
    lines: tuple[Line, ...]
    pages: int  # that the file had

    @property
    def is_at_end(self) -> bool:
        sentences = sentences_on(self.lines, language_of(self.lines))
        return self.place.page == self.pages and bool(sentences) and self.place.word > sentences[-1][-1].place.word

    def nearby(self, pages: int) -> Place:
        """For want of better, in a file of so many pages. It errs towards hearing something twice."""
        return Place(max(1, self.place.page + min(0, pages - self.pages)), 0)

    def found_in(self, path: Path, encoding: str, pages: int) -> Place | None:
        """On the same page or else the same sentence: the one after the same sentence, and then the nearest."""
        found = self._candidates(path, encoding, pages)
        best = min(
            found, key=lambda c: (c[0], *(abs(a - b) for a, b in zip(c[1], self.place, strict=True))), default=None
        )
        return best and best[1]

    def _candidates(self, path: Path, encoding: str, pages: int) -> Iterator[tuple[int, Place]]:
        """Each behind its rank."""
        code = language_of(self.lines)
        heard = [own for own in sentences_on(self.lines, code) if own[0].place.word <= self.place.word]
        before, sought = ["", "", *map(sentence_text, heard)][-2:]
        words, expected = set(searchable(sought).split()), (self.place.page, self.place.page + pages - self.pages)
        for page in pages_in(path, path.name, encoding):
            if not isinstance(page, FilePage):
                continue
            is_compared = page.lines is not None or any(abs(page.number - number) <= _NEAR for number in expected)
            if is_compared and isinstance(sheet := page.sheet(), Sheet):
                if fingerprint(sheet.content) == self.fingerprint:
                    yield 0, Place(page.number, self.place.word)
                elif page.lines and _may_hold(page.lines, words):
                    last = ""
                    for sentence in sentences_on(page.lines, code):
                        if sentence_text(sentence) == sought:
                            yield 1 if last == before else 2, Place(page.number, sentence[0].place.word)
                        last = sentence_text(sentence)
