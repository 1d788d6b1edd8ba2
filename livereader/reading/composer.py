"""From lines, as they are recognised, to phrases that can be spoken."""

import re
from dataclasses import dataclass, field, replace

from livereader.document import NOWHERE, SKIPPED, Kind, Line
from livereader.language.barcodes import goes_unsaid
from livereader.language.labels import names_figure
from livereader.language.notices import translated
from livereader.language.paragraphs import ends_sentence, is_broken, rejoined
from livereader.language.profile import Language, language
from livereader.language.sentences import clauses, ends_before, may_go_on, opening_length
from livereader.language.values.date_order import DateOrder
from livereader.messages import Announcement, Phrase, Phrases, Place, Row
from livereader.reading.heard_words import heard_words, row_of, whereabouts

_REMARKS = {Kind.PICTURE: "picture", Kind.UNREADABLE: "unreadable", Kind.CUT_OFF: "cut_off"}
_ASIDES = {Kind.CAPTION, Kind.FOOTNOTE, Kind.MARGIN_NOTE, Kind.OTHER_PRINT, Kind.PICTURE, Kind.CUT_OFF, *SKIPPED}
_ONE_LINE = (Kind.TABLE_ROW, Kind.PLATE, Kind.CODE)
_LONGEST_SENTENCE = 45  # words that are held back while its end is awaited
_HEAD_START = 8  # words of a page that are not held back: they are heard while its other lines are found
_BEYOND = 1_000_000  # words: a place behind all on its page
_SHORT_LINE = 9  # words
# Seconds. The voice adds about a fifth of a second of its own.
_SENTENCE, _ELLIPSIS, _ROW, _PARAGRAPH, _HEADING, _SCENE = 0.12, 0.4, 0.25, 0.4, 0.6, 0.85
_SCENE_BREAK = re.compile(r"(?:[*•#~⁂❦§] ?){3,}|[⁂❦*#]")


@dataclass
class _Block:
    """The block being composed."""

    number: int
    kind: Kind
    tongue: Language
    paragraph: int
    words: list[str] = field(default_factory=list)  # not yet given out
    sentence: int | None = None  # where a part of the open sentence has been given out
    last_word: str = ""
    row: Row | None = None

    @property
    def is_open(self) -> bool:
        """Whether it stops in mid-sentence, as at the foot of a column."""
        word = self.last_word
        return self.kind is Kind.PARAGRAPH and any(map(str.isalpha, word)) and not ends_sentence(word)


class Composer:
    """An aside, such as a caption, never splits a sentence: it waits for that sentence's end."""

    def __init__(
        self, usual: Language, interface: Language, whole_sentences: bool, date_order: str = "numbers"
    ) -> None:
        self._usual, self._interface, self._whole = usual, interface, whole_sentences
        self._block: _Block | None = None
        self._carried: _Block | None = None  # the last page ended within it
        self._waiting: list[Line] = []
        self._place = Place(0, 0)
        self._sentences = self._paragraphs = 0
        self._pause = 0.0
        self._led_in = 0  # the last page whose other print was introduced
        self._words_given = 0  # of this page, that are on their way to be spoken
        self._words_taken = 0  # of this page
        self._out: list[Phrases] = []
        self._dates = DateOrder(date_order)

    def add(self, page: int, line: Line) -> list[Phrases]:
        self._turn_to(page)
        if line.kind is Kind.CODE and goes_unsaid(line.text, self._words_taken):
            return []
        self._words_taken += len(line.words)
        tongue = self._tongue_of(line)
        self._dates.note(line.text, tongue)
        is_new = not self._block or line.block != self._block.number
        within_sentence = self._block and self._block.is_open and line.kind in _ASIDES
        if is_new and (within_sentence or (line.kind is Kind.PICTURE and not self._words_given)):
            self._waiting.append(line)
        else:
            if not self._words_given and line.kind is Kind.CAPTION and names_figure(line.text, tongue):
                self._leave_pictures_to_caption()
            self._take(line)
        return self._given(may_wait=True)

    def _leave_pictures_to_caption(self) -> None:
        """A page's opening caption tells of its picture. The unsaid word still counts, as stored places expect."""
        if all(line.kind is Kind.PICTURE for line in self._waiting):
            self._close()
            self._advance(len(self._waiting))
            self._waiting = []

    def remark(self, text: str) -> list[Phrases]:
        """An error, which is worded in English, told after the last page."""
        self._carried, error = None, translated(Announcement(text), self._interface)
        self._sentences, self._paragraphs = self._sentences + 1, self._paragraphs + 1
        facts = (self._sentences, self._paragraphs, Kind.UNREADABLE, error.language, _PARAGRAPH)
        self._out.append(Phrases((Phrase(error.text, self._advance(1), *facts, printed=False, is_error=True),)))
        return self._given(may_wait=False)

    def _turn_to(self, page: int) -> None:
        if page != self._place.page or self._place.word >= _BEYOND:
            is_next = page == self._place.page + 1 and self._place.word < _BEYOND
            self._carried = self._carried if is_next else None
            self._place, self._words_given, self._words_taken = Place(page, 0), 0, 0
            self._dates.turn_page()

    def drop_page(self, page: int) -> None:
        """It will come again from its top."""
        self._block, self._waiting, self._out, self._place = None, [], [], Place(page, _BEYOND)

    def end_page(self, page: int) -> list[Phrases]:
        self._turn_to(page)
        block = self._block
        if block and block.is_open:
            if block.sentence is None:
                self._release()  # before the sentence that runs over the page, so that it can be joined
            self._give(block, len(block.words), ends=False)
            self._carried, self._block = block, None
        self._close()
        self._release()
        return self._given(may_wait=False)

    def _given(self, may_wait: bool) -> list[Phrases]:
        """A date such as 03/07 waits for another that shows the page's order, and all that follows waits with it."""
        given: list[Phrases] = []
        for phrases in self._out:
            text, tongue = " ".join(p.text for p in phrases.phrases), language(phrases.phrases[0].language)
            if may_wait and self._dates.is_awaited(text, tongue):
                break
            order = self._dates.of(text, tongue)
            given.append(Phrases(tuple(replace(phrase, date_order=order) for phrase in phrases.phrases)))
        del self._out[: len(given)]
        return given

    def _tongue_of(self, line: Line) -> Language:
        return language(line.language) if line.language else self._usual

    def _take(self, line: Line) -> None:
        tongue = self._tongue_of(line)
        words = heard_words(line, tongue)
        block = self._block
        if not block or line.block != block.number:
            if block and block.is_open and line.kind is Kind.PARAGRAPH and line.text[:1].islower():
                block.number = line.block
            else:
                self._close()
                self._release()
                block = self._open(line, tongue)
        if line.kind in _REMARKS or _SCENE_BREAK.fullmatch(line.text) or _is_doubted_equation(line):
            return
        block.tongue, block.row = tongue, row_of(line, tongue)
        if words and block.last_word and (whole := rejoined(block.last_word, words[0], tongue.lexicon)):
            block.words[-1:], words = [whole], words[1:]
        checked = max(1, len(block.words))
        block.words += words
        block.last_word = block.words[-1] if block.words else block.last_word
        self._give_finished(block, checked)

    def _open(self, line: Line, tongue: Language) -> _Block:
        carried = self._carried
        if line.kind not in _ASIDES:
            self._carried = None
            runs_on = carried and (line.text[:1].islower() or carried.last_word.strip(",").islower())
            if carried and runs_on and line.kind is Kind.PARAGRAPH:
                carried.number, self._block = line.block, carried
                return carried
        self._paragraphs += 1
        self._block = _Block(line.block, line.kind, tongue, self._paragraphs)
        if line.kind not in SKIPPED:
            pause = {Kind.HEADING: _HEADING, Kind.TABLE_ROW: _ROW, Kind.LIST_ITEM: _ROW}.get(line.kind, _PARAGRAPH)
            self._pause = max(self._pause, _SCENE if _SCENE_BREAK.fullmatch(line.text) else pause)
        prompt = self._interface.prompt
        if line.kind is Kind.UNREADABLE and line.box != NOWHERE:
            self._remark(self._block, prompt("unreadable_at", where=prompt(whereabouts(line.box))))
        elif line.kind in _REMARKS or line.kind in (Kind.EQUATION, Kind.FOOTNOTE):
            name = "unclear_equation" if _is_doubted_equation(line) else _REMARKS.get(line.kind, line.kind.value)
            self._remark(self._block, prompt(name))
        elif line.kind is Kind.OTHER_PRINT and self._led_in != self._place.page:
            self._led_in = self._place.page
            self._remark(self._block, prompt("other_print"))
        return self._block

    def _give_finished(self, block: _Block, index: int) -> None:
        while index < len(block.words):
            opens = index == 1 and block.sentence is None
            if ends_before(block.words, index, block.tongue, opens):
                self._give(block, index, ends=True)
                self._release()
                index = 0
            index += 1
        if len(block.words) > _LONGEST_SENTENCE * (3 if self._whole else 1):
            self._give(block, len(block.words) - len(clauses(block.words, block.tongue)[-1]), ends=False)
        elif not (self._whole or block.kind in SKIPPED):
            while self._words_given < _HEAD_START and (count := _early_length(block, bool(self._words_given))):
                self._give(block, count, ends=False)

    def _give(self, block: _Block, count: int, ends: bool) -> None:
        words, block.words = block.words[:count], block.words[count:]
        if words:
            if block.sentence is None:
                self._sentences += 1
                block.sentence = self._sentences
                pause = self._pause_due(block)
            else:
                pause = 0.0
            phrases = []
            for clause in clauses(words, block.tongue):
                facts = (block.sentence, block.paragraph, block.kind, block.tongue.code, pause)
                phrases.append(Phrase(" ".join(clause), self._advance(len(clause)), *facts, row=block.row))
                pause = 0.0
            self._out.append(Phrases(tuple(phrases)))
            self._words_given += 0 if block.kind in SKIPPED else len(words)
            if re.search(r"(\.\.\.|…)\W*$", words[-1]):
                self._pause = _ELLIPSIS
        if ends:
            block.sentence = None

    def _remark(self, block: _Block, text: str) -> None:
        self._sentences += 1
        facts = (self._sentences, block.paragraph, block.kind, self._interface.code, self._pause_due(block))
        self._out.append(Phrases((Phrase(text, self._advance(1), *facts, printed=False),)))

    def _pause_due(self, block: _Block) -> float:
        if block.kind in SKIPPED:  # mostly skipped, so it must not use up the next block's pause
            return _PARAGRAPH
        pause, self._pause = max(self._pause, _SENTENCE), 0.0
        return pause

    def _advance(self, words: int) -> Place:
        place, self._place = self._place, Place(self._place.page, self._place.word + words)
        return place

    def _close(self) -> None:
        if block := self._block:
            self._give(block, len(block.words), ends=True)
            self._pause = max(self._pause, _HEADING if block.kind is Kind.HEADING else 0.0)
        self._block = None

    def _release(self) -> None:
        """Give out the asides that waited, then return to the block that they interrupted."""
        waiting, block = self._waiting, self._block
        if waiting:
            self._waiting, self._block = [], None
            for line in waiting:
                self._take(line)
            self._close()
            self._block = block


def _early_length(block: _Block, has_begun: bool) -> int:
    """How many words can be said before it is known how their sentence goes on. Only the first cut may be abrupt."""
    may_stop = len(block.words) < _SHORT_LINE and not is_broken(block.last_word)
    may_stop &= block.kind in _ONE_LINE or not may_go_on(block.words)
    if may_stop and (block.kind is not Kind.PARAGRAPH or ends_sentence(block.last_word)):
        return len(block.words)
    opening = opening_length(block.words, block.tongue, 3 if has_begun else 2)
    # A shop's name may have no better place for a cut, and its next line may be seconds away.
    is_name = block.last_word.strip(".,").isalpha() and (len(block.words) == 1 or block.last_word[0].isupper())
    return opening or (len(block.words) if may_stop and is_name and not has_begun else 0)


def _is_doubted_equation(line: Line) -> bool:
    return line.kind is Kind.EQUATION and any(word.confidence < 0.95 for word in line.words)
