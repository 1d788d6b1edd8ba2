"""The models, loaded when they are first needed, and all that is done with them to a picture."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import cv2
import numpy as np

from livereader.document import Line
from livereader.language.profile import Language, language
from livereader.settings import Settings
from livereader.vision.detector import Detector
from livereader.vision.parts import Mark, Strip
from livereader.vision.picture import Picture
from livereader.vision.plates import plates_in
from livereader.vision.reader import PageReader
from livereader.vision.recogniser import LatinRecogniser, Network, Recogniser
from livereader.vision.segmenter import Segmenter
from livereader.vision.tesseract import TesseractRecogniser

Part = Strip | Mark | Line


class Sight:
    def __init__(self, settings: Settings) -> None:
        self._usual, self._notices_language = language(settings.page_language), settings.lang == "auto"
        self.wants_plates = settings.content == "plate"

    @cached_property
    def recogniser(self) -> Recogniser:
        return self._recogniser_for(self._usual)

    @cached_property
    def detector(self) -> Detector:
        return Detector()

    @cached_property
    def _network(self) -> Network:
        return Network()

    def _recogniser_for(self, tongue: Language) -> Recogniser:
        if tongue.script == "Latin" or self.wants_plates:
            return LatinRecogniser(self._network, tongue.letters)
        return TesseractRecogniser(tongue)

    def warm_up(self) -> None:
        """Read a small page: the first call of each model and kernel is many times slower than the next."""
        page = np.full((120, 260), 230, np.uint8)
        for y in (30, 55, 80, 105):
            cv2.putText(page, "one two three four five", (20, y), cv2.FONT_HERSHEY_SIMPLEX, 0.55, (20,), 1, cv2.LINE_AA)
        reader = self.reader()
        for part in self.segment(Picture(Picture(page).jpeg()))[:1]:
            reader.read(part)

    def batches(self, picture: Picture, opens_early: bool = True) -> Iterator[Sequence[Part]]:
        """The page's parts in reading order. The work for each batch is done only when it is asked for."""
        if self.wants_plates:
            yield plates_in(picture.pixels(2000), self.detector, self.recogniser)
        else:
            yield from Segmenter(self.detector, self.recogniser).batches(picture, opens_early)

    def segment(self, picture: Picture) -> list[Part]:
        return [part for batch in self.batches(picture, opens_early=False) for part in batch]

    def reader(self) -> PageReader:
        """For one run of pages, since it learns their language and their running headers."""
        return PageReader(self._usual, self._recogniser_for, self._notices_language)

    @property
    def nothing_found(self) -> str:
        if self.wants_plates:
            return "No number plate was found. Come closer, and face the front or the back of the vehicle."
        return "No text was found. Check that the printed side faces the camera, in good light."
