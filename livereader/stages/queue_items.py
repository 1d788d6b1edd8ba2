"""What travels down the queues from a source of pages to the composer. None closes each queue."""

from asyncio import Queue
from collections.abc import Callable
from dataclasses import dataclass

from livereader.capture.frames.cross_check import CrossCheck
from livereader.document import Line
from livereader.errors import ReaderError
from livereader.files.sheets import Content
from livereader.library.books import Origin
from livereader.messages import News
from livereader.stages.page_order import Ticket
from livereader.vision.engine import Element
from livereader.vision.image.picture import Picture
from livereader.vision.strips.accounting import Account


@dataclass(frozen=True)
class Capture:
    page: int
    name: str  # for messages
    content: Content
    is_stored: bool = False
    origin: Origin | None = None  # where it is from a file
    parts: list[Element] | None = None  # where the camera's stage has already found the lines
    neighbour: Picture | None = None  # another frame of the same moment
    ticket: Ticket | None = None


@dataclass(frozen=True)
class PageElement:
    page: int
    part: Element
    cross_check: CrossCheck | None = None
    is_fresh: bool = False  # it is from a picture, and not from the library
    ticket: Ticket | None = None


@dataclass(frozen=True)
class PageLine:
    page: int
    line: Line


@dataclass(frozen=True)
class PageEnd:
    page: int
    name: str
    is_fresh: bool  # its text is not from the library
    error: ReaderError | None = None
    lines: tuple[Line, ...] = ()
    accounts: tuple[Account, ...] = ()
    ticket: Ticket | None = None
    is_dropped: bool = False  # for another page that is needed first; it will come again


@dataclass(frozen=True)
class Remark:
    """Told in its place among the pages, such as that a file could not be opened."""

    text: str


LineItem = PageLine | PageEnd | Remark
Captures = Queue[Capture | ReaderError | None]
Strips = Queue[PageElement | PageEnd | ReaderError | None]
Lines = Queue[LineItem | None]
Tell = Callable[[News], None]  # to the conductor, ahead of all data
