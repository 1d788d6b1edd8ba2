"""What the conductor hears, and what it asks for in return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from livereader.document import Entry, Kind, Line, Piece


class Place(NamedTuple):
    """An address in a book that outlives the program."""

    page: int
    word: int  # counted from the page's first, in the order in which they are spoken


class Row(NamedTuple):
    """Of a table."""

    cells: tuple[str, ...]  # with the marks for doubted and unclear words
    headings: tuple[str, ...]
    is_header: bool
    language: str

    def goes_on_from(self, before: "Row") -> bool:
        return not self.is_header and self.headings == before.headings


@dataclass(frozen=True, slots=True)
class Phrase:
    """A clause: the smallest step by which the reading position moves."""

    text: str
    place: Place
    sentence: int  # counted through the book, as `paragraph` is
    paragraph: int
    kind: Kind
    language: str
    pause: float = 0.0  # seconds of silence before it, at the usual rate
    printed: bool = True  # false for the reader's own remarks, such as "picture"
    is_error: bool = False
    date_order: str = ""  # "dmy" or "mdy", where the sentence has a date in figures and its order is known
    row: Row | None = None  # that it is a part of


@dataclass(frozen=True)
class Phrases:
    """A sentence, or as much of one as should not wait for the rest."""

    phrases: tuple[Phrase, ...]


@dataclass(frozen=True)
class PageTaken:
    page: int
    replaces: bool  # reading leaves the page before at once


@dataclass(frozen=True)
class PageDone:
    page: int
    numbers: tuple[int, ...] = ()  # its printed page numbers: two on a spread
    heading: str = ""  # its first
    lines: tuple[Line, ...] = ()


@dataclass(frozen=True)
class PageDropped:
    """Its recognition was given up for that of another page. It will come again from its top."""

    page: int


@dataclass(frozen=True)
class PageCount:
    pages: int


@dataclass(frozen=True)
class Outline:
    chapters: tuple[Entry, ...]
    pages: int


class ShortText(NamedTuple):
    """A line seen at a glance."""

    number: int  # the same for as long as it is remembered
    block: int
    text: str
    language: str


@dataclass(frozen=True)
class InView:
    """The most prominent first. Each is said once, and whatever is missing has gone."""

    texts: tuple[ShortText, ...]
    is_unclear: bool = False  # there is print that cannot be read yet


@dataclass(frozen=True)
class Glanced:
    """All the print in view, which questions are about until reading moves on."""

    lines: tuple[Line, ...]


@dataclass(frozen=True)
class BookOpened:
    """It takes the place of all that has been read. Without a title it is a new one."""

    title: str = ""
    stored_pages: int = 0
    place: Place | None = None
    bookmarks: Mapping[str, Place] = field(default_factory=dict)
    greeting: str = ""  # in place of the usual one


@dataclass(frozen=True)
class Named:
    """The thing on this page has a label."""

    page: int
    name: str


@dataclass(frozen=True)
class StillLooking:
    """A picture is taking long."""


@dataclass(frozen=True)
class NoMorePages:
    pass


@dataclass(frozen=True)
class Command:
    name: str
    source: str  # voice, key, stdin, button or phone
    argument: str = ""
    words: str = ""  # as they were heard
    at: float | None = None  # seconds into the microphone's sound

    @property
    def fields(self) -> dict[str, object]:
        """Of its event."""
        optional = {"at": self.at, "argument": self.argument or None}
        return {"command": self.name, "source": self.source} | {k: v for k, v in optional.items() if v is not None}


@dataclass(frozen=True)
class Announcement:
    """It cuts in, and reading then goes on."""

    text: str
    language: str = "en"  # errors are worded in English, and translated before they are spoken
    event: "Event | None" = None  # given when it begins to sound


@dataclass(frozen=True)
class Guidance:
    """The newest wins, and stale advice is dropped."""

    advice: str
    amount: str
    say: str
    expires: bool = True  # false for news that must be heard, however long it has to wait

    @property
    def event(self) -> "Event":
        return Event("guide", {"advice": self.advice, "amount": self.amount, "say": self.say})


@dataclass(frozen=True)
class Heard:
    """The speaker has reached this part of an utterance. One past the last part is its end."""

    utterance: int
    part: int


@dataclass(frozen=True)
class SpeakerChanged:
    works: bool
    has_other: bool = False  # the sound now comes out somewhere else, where others may hear it


@dataclass(frozen=True, eq=False)
class Question:
    """A request for an answer. Without a command, nobody has asked, and the thing is to be introduced."""

    command: Command | None
    page: int
    pieces: tuple[Piece, ...]
    nearby: tuple[Piece, ...] = ()  # of other pages
    is_overheard: bool = False  # it is only to be found out whether the reader was meant


@dataclass(frozen=True)
class Answered:
    question: Question
    reply: Announcement | None = None  # None for one that was overheard, and was meant
    place: Piece | None = None  # where the quotation begins
    opening: str = ""  # its first words
    value: str = ""  # the part of it that is worth spelling


PageNews = Phrases | PageTaken | PageDone | PageDropped | PageCount | NoMorePages | StillLooking | Named
ViewNews = InView | Glanced | Guidance
News = PageNews | ViewNews | BookOpened | Outline | Command | Answered | Announcement | Heard | SpeakerChanged


@dataclass(frozen=True)
class Utterance:
    id: int  # never reused
    parts: tuple[str, ...]  # as printed
    language: str
    rate: int  # words a minute
    pause: float = 0.0
    kind: Kind | None = None  # None for a prompt
    date_order: str = ""


@dataclass(frozen=True)
class Hush:
    """Every utterance below this id is dead."""

    floor: int


@dataclass(frozen=True)
class Chime:
    """A short sound over the speech."""

    name: str


@dataclass(frozen=True)
class Aim:
    """A request to the camera's stage."""

    want: str  # `new`: a page unlike the last; `any`: even the same; `now`: whatever is in view; `rest`: none yet


@dataclass(frozen=True)
class Switch:
    """A request to the camera's stage."""

    mode: str


@dataclass(frozen=True)
class Want:
    """A request to the stage that loads pages: this one is needed first."""

    page: int


@dataclass(frozen=True)
class Survey:
    """A request for the outline."""


@dataclass(frozen=True)
class BookRequest:
    action: str  # the command's name
    name: str = ""
    place: Place | None = None  # where reading stands, or the page that is to be repaired
    sheet: int | None = None  # the one page that is to be saved, or the new page for a repair
    lines: tuple[Line, ...] = ()  # of what was glanced at
    bookmarks: Mapping[str, Place] = field(default_factory=dict)


@dataclass(frozen=True)
class LabelRequest:
    action: str  # the command's name: label, labels or unlabel
    name: str = ""
    pieces: tuple[Piece, ...] = ()  # of the thing in view


@dataclass(frozen=True)
class Moved:
    place: Place


@dataclass(frozen=True)
class Bookmarked:
    place: Place | None  # None where it is deleted
    name: str = ""


@dataclass(frozen=True)
class Adjusted:
    setting: str  # rate or volume
    value: int


@dataclass(frozen=True)
class Event:
    name: str
    fields: dict[str, object]


@dataclass(frozen=True)
class Ready:
    """The opening announcements have been heard."""


@dataclass(frozen=True)
class Finish:
    pass


Request = Aim | Switch | Want | Survey | BookRequest | LabelRequest | Question
Effect = Utterance | Hush | Chime | Request | Moved | Bookmarked | Adjusted | Event | Ready | Finish
