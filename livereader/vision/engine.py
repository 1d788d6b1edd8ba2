"""The OCR engine: the models, loaded when they are first needed, and all that is done with them to a picture."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import cv2
import numpy as np

from livereader.document import Line
from livereader.language.profile import Language, language
from livereader.runtime import stock_heap
from livereader.settings import Settings
from livereader.vision import barcodes
from livereader.vision.detection.detector import Detector
from livereader.vision.detection.scale_search import Look, find_top_lines
from livereader.vision.image.picture import Picture
from livereader.vision.image.sections import sections_of
from livereader.vision.image.typeset import TypesetPage
from livereader.vision.line_assembly import LineAssembler
from livereader.vision.page_analysis import PageAnalyser
from livereader.vision.plates import plates_in
from livereader.vision.recognition.recogniser import LatinRecogniser, Network
from livereader.vision.recognition.scripts import OtherScripts, ScriptRecogniser
from livereader.vision.recognition.segments import SegmentReader
from livereader.vision.strips.arranging import arranged
from livereader.vision.strips.elements import Mark, Strip
from livereader.vision.strips.findings import running_text
from livereader.vision.typeset_analysis import typeset_batches

Element = Strip | Mark | Line


class OcrEngine:
    def __init__(self, settings: Settings) -> None:
        self.language, self._notices_language = language(settings.page_language), settings.lang == "auto"
        self.wants_plates = settings.content == "plate"
        self._other_scripts = OtherScripts()

    def recogniser(self) -> ScriptRecogniser:
        """A new one, which has met no page. The models are shared."""
        return self._recogniser_for(self.language)

    @cached_property
    def detector(self) -> Detector:
        return Detector()

    @cached_property
    def segments(self) -> SegmentReader:
        return SegmentReader()

    @cached_property
    def _network(self) -> Network:
        return Network()

    def _recogniser_for(self, tongue: Language) -> ScriptRecogniser:
        return ScriptRecogniser(self._network, self._other_scripts, tongue, is_named=not self._notices_language)

    def warm_up(self) -> None:
        """Read one line: the first call of each model and of the rules for words is many times slower than the next."""
        page = np.full((224, 832), 230, np.uint8)
        cv2.putText(page, "one two", (8, 22), cv2.FONT_HERSHEY_SIMPLEX, 0.55, (20,), 1, cv2.LINE_AA)
        found = find_top_lines(self.detector, Look(Picture(Picture(page).jpeg()).pixels(), 0, 1), len(page))
        for part in arranged(running_text(found)):
            self.reader().read(part)
        stock_heap()

    def batches(self, picture: Picture, opens_early: bool = True) -> Iterator[Sequence[Element]]:
        """The page's parts in reading order. The work for each batch is done only when it is asked for."""
        yield from self._print_in(picture, opens_early)
        if codes := self.barcodes(picture):
            yield codes

    def barcodes(self, picture: Picture) -> list[Line]:
        if self.wants_plates or (isinstance(picture, TypesetPage) and picture.is_plain):
            return []
        return barcodes.barcodes_in(picture.pixels(barcodes.SIDE), self.language.interface)

    def _print_in(self, picture: Picture, opens_early: bool = True) -> Iterator[Sequence[Element]]:
        if isinstance(picture, TypesetPage):
            yield from typeset_batches(picture, self.language.lexicon, self.recogniser, self._print_in)
        elif self.wants_plates:
            yield plates_in(picture.pixels(2000), self.detector, LatinRecogniser(self._network, self.language.letters))
        elif sections := sections_of(picture):
            for section, box in sections:
                for batch in self.analyser(section, is_section=True).batches(opens_early and not box.top):
                    yield [replace(part, section=box) for part in batch]
        else:
            yield from self.analyser(picture).batches(opens_early)

    def analyser(self, picture: Picture, is_section: bool = False) -> PageAnalyser:
        lexicon = self.language.lexicon
        return PageAnalyser(picture, self.detector, self.recogniser(), lexicon, lambda: self.segments, is_section)

    def segment(self, picture: Picture) -> list[Element]:
        return [part for batch in self.batches(picture, opens_early=False) for part in batch]

    def reader(self) -> LineAssembler:
        """For one run of pages, since it learns their language and their running headers."""
        return LineAssembler(self.language, self._recogniser_for, self._notices_language)

    @property
    def nothing_found(self) -> str:
        if self.wants_plates:
            return "No number plate was found. Come closer, and face the front or the back of the vehicle."
        return "No text was found. Check that the printed side faces the camera, in good light."
