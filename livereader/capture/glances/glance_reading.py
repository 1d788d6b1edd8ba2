"""One look in glance mode: from a frame to the lines that are sure enough to be said."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import count
from statistics import median

from rapidfuzz import fuzz

from livereader.capture.frames.cross_check import CrossCheck, words_of
from livereader.capture.frames.page_matching import Fingerprint, shared_print
from livereader.capture.frames.recent_frames import Choice
from livereader.capture.frames.ruled_areas import blurred_share
from livereader.capture.frames.wording import letters_of, numbers_in
from livereader.capture.glances.glance_memory import GlanceMemory, Likeness, SeenLine
from livereader.document import Word
from livereader.vision.detection.regions import Region
from livereader.vision.engine import OcrEngine
from livereader.vision.image.colour import plain_grey
from livereader.vision.quick_look.legibility import CLEAR, LEGIBLE, may_be_cut, sampled, sureness
from livereader.vision.quick_look.print_finding import (
    FULL_PAGE,
    Sighting,
    closer_view,
    large_print,
    length_of,
    thickness_of,
    whole_view,
)
from livereader.vision.quick_look.short_print import ShortPrint
from livereader.vision.quick_look.text_blocks import TextBlock
from livereader.vision.recognition.number_shapes import has_figures
from livereader.vision.second_look import COLOUR_SIDE

_QUICK_LENGTH, _THOROUGH_LENGTH = 90, 300  # line heights that are read
_MOST_LETTERS = 600  # of short text: a bill or a menu with more is a page
_STILL_A_PAGE = 0.5  # of that, for a page that is partly out of view
_THINNEST = 3.5  # pixels of the preview, in a line's core
_MUCH_FINE_PRINT = 100  # letters
_HEADING = 1.35  # times the height of a page's usual line
_PAGE_SAMPLES = 3
_OTHER_PAGE = 0.05  # of the print, shared
_MINOR = 0.6  # of the height of the tallest line in view
_SCRAP, _SCRAP_SIGHTINGS = 4, 3  # letters, and the looks that must give so few alike
_ALIKE = 93  # likeness, of 100, between the letters that two frames give
_SURE_LETTER = 0.9  # the recogniser's confidence


def _text(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def _doubting(words: list[Word]) -> list[Word]:
    return [replace(word, doubted=True) if has_figures(word.text) else word for word in words]


class GlanceReader:
    def __init__(self, ocr: OcrEngine, memory: GlanceMemory, page_notice: str) -> None:
        self.has_unclear_print = False  # at the last look
        self._ocr, self._memory, self._page_notice = ocr, memory, page_notice
        self._page: Fingerprint | None = None
        self._blocks, self._rows = count(), count()

    def look(self, choice: Choice, is_thorough: bool, is_last: bool) -> Iterator[None]:
        """It pauses after each block. At the last look at a view, what frames have not agreed on is said with doubt."""
        now, memory = choice.frame.time, self._memory
        cross_check = CrossCheck(choice.still, choice.neighbour, self._ocr) if choice.neighbour else None
        memory.begin_look(now)
        for block in self._blocks_in(choice, is_thorough):
            number = next(self._blocks)
            for strip in block:
                row = next(self._rows)
                for column, regions in enumerate(strip.columns):
                    for line in (
                        line for region in regions for line in self._lines_of(region, cross_check, is_last, now)
                    ):
                        line.block, line.row, line.column = number, row, column
            yield
        for code in self._ocr.barcodes(choice.still):
            line = memory.line_of(list(code.words))
            line.is_confirmed = line.is_code = True
            line.block, line.row = next(self._blocks), next(self._rows)
            memory.read(line, now)
        memory.end_look(now)

    def _blocks_in(self, choice: Choice, is_thorough: bool) -> Iterator[TextBlock]:
        preview, colour, detector = choice.frame.preview, choice.still.colour(COLOUR_SIDE), self._ocr.detector
        short = ShortPrint(self._ocr, colour, _THOROUGH_LENGTH if is_thorough else _QUICK_LENGTH)
        whole = Sighting.of(whole_view(colour, max(preview.shape)), detector)

        @cache
        def closer() -> Sighting | None:
            view = closer_view(colour, plain_grey(preview))
            return Sighting.of(view, detector) if view else None

        # Fine print shows only in scraps, and may prove to be a page.
        is_fine = sum(length_of(blob) for blob in whole.found if thickness_of(blob) < _THINNEST) > _MUCH_FINE_PRINT
        close = closer() if is_fine else None
        if page := next(filter(self._is_page, filter(None, (close, whole))), None):
            yield from self._page_in(page, short, choice, is_thorough)
            return
        yield from short.blocks(whole.regions([b for b in whole.found if not close or thickness_of(b) >= _THINNEST]))
        if is_thorough and not short.legible:
            yield from short.blocks(large_print(colour, detector))
        if is_thorough:
            yield from short.displays()
        if (is_thorough or is_fine) and (close := closer()):
            if self._is_page(close):
                yield from self._page_in(close, short, choice, is_thorough)
                return
            yield from short.blocks(close.regions(close.found))
        self.has_unclear_print = bool(short.unread) or (
            is_thorough and not short.legible and blurred_share(preview, colour) > 0
        )

    def _is_page(self, sighting: Sighting) -> bool:
        was_page = any(line.is_notice for line in self._memory.in_view)
        return sighting.prose >= FULL_PAGE or sighting.letters >= _MOST_LETTERS * (_STILL_A_PAGE if was_page else 1)

    def _page_in(self, sighting: Sighting, short: ShortPrint, choice: Choice, is_thorough: bool) -> Iterator[TextBlock]:
        """Its headings tell one letter from the next."""
        samples = sampled(sighting, sighting.long_lines or sighting.found, _PAGE_SAMPLES, self._ocr.recogniser())
        self.has_unclear_print = not any(sureness(sample) >= LEGIBLE for sample in samples)
        if not self.has_unclear_print:
            self._notice_page(choice, is_thorough)
            yield []
        least = _HEADING * median(sample.height for sample in samples) if samples else 0
        short_lines = [blob for blob in sighting.found if not any(blob is line for line in sighting.long_lines)]
        headings = [region for region in sighting.regions(short_lines) if region.height > least]
        for block in short.blocks(headings) if is_thorough else ():
            yield [strip for strip in block if all(region.confidence >= CLEAR for region in strip.regions)]

    def _notice_page(self, choice: Choice, is_steady: bool) -> None:
        words, memory = [Word(self._page_notice)], self._memory
        if is_steady:
            if self._page and shared_print(self._page, choice.fingerprint) < _OTHER_PAGE:
                memory.forget(memory.line_of(words))
            self._page = choice.fingerprint
        notice = memory.line_of(words)
        notice.is_confirmed = notice.is_notice = True
        notice.block = next(self._blocks)
        memory.read(notice, choice.frame.time)

    def _lines_of(self, region: Region, cross_check: CrossCheck | None, is_last: bool, now: float) -> list[SeenLine]:
        assert region.reading
        memory, cut = self._memory, may_be_cut(region)
        is_clear = region.confidence >= CLEAR and region.reading.confidences.min() >= _SURE_LETTER
        is_minor = region.height < _MINOR * max((line.height for line in memory.in_view), default=0)
        likeness = Likeness(cut, is_clear, is_minor)
        words = [] if (lines := memory.known(region.text, likeness)) else words_of(region, self._ocr)
        if words and not (lines := memory.known(_text(words), likeness)):
            lines = [memory.line_of(words)]
        for line in lines:
            line.height, line.centre = region.height, region.centre
            memory.read(line, now)
            is_scrap = is_minor and len(letters_of(line.text)) <= _SCRAP and not has_figures(line.text)
            if line.is_confirmed or (not is_last and (cut or (is_scrap and line.sightings < _SCRAP_SIGHTINGS))):
                continue
            # A number that the picture's edge cuts is not made whole by being seen twice.
            agreed = None if cut else self._agreed(line, words, region, cross_check, is_clear)
            line.holds_back = not (agreed or is_last) and line.sightings == 1
            if agreed or is_last:
                line.words = agreed or _doubting(words)
                memory.confirm(line)
        return lines

    def _agreed(
        self, line: SeenLine, words: list[Word], region: Region, cross_check: CrossCheck | None, is_clear: bool
    ) -> list[Word] | None:
        """Plain words need no second frame. A number is sure where two frames agree, and one of them has no doubt."""
        text, lexicon = _text(words), self._ocr.language.lexicon
        if is_clear and not has_figures(text) and all(lexicon.knows(letters_of(word.text)) for word in words):
            return words
        others = cross_check.words(region) if cross_check else []
        other = _text(others)
        if numbers_in(other) != numbers_in(text) or fuzz.ratio(letters_of(other), letters_of(text)) < _ALIKE:
            if line.words is words:
                return None
            others = line.words  # as an earlier look had it
        return min(words, others, key=lambda own: sum(word.doubted for word in own))
