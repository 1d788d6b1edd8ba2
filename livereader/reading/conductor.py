"""The conductor: a pure state machine that takes news and the time, and returns what must be done."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from livereader import messages as m
from livereader.document import SKIPPED
from livereader.language.commands import contains_words
from livereader.language.notices import translated
from livereader.language.profile import language
from livereader.reading.answers import full_help, page_order_report, page_order_warning, short_help
from livereader.reading.asking import GLANCE, Asking
from livereader.reading.book import PAGE, Book, Unit
from livereader.reading.bookmarks import BOOKMARK_COMMANDS, Bookmarks
from livereader.reading.chapters import CHAPTER_COMMANDS, Chapters
from livereader.reading.display import Shown, shown
from livereader.reading.keeping import REPAIRS, Keeping
from livereader.reading.moves import MOVES, Moves
from livereader.reading.narrator import Narrator
from livereader.reading.review import CELL_COMMANDS, WORD_COMMANDS
from livereader.reading.studying import Studying
from livereader.reading.voice_controls import VoiceControls
from livereader.settings import Mode, Settings, mode_named

_ECHO = 1.6  # seconds for which the reader's own words may still come back from the listener
_CONFIRM = 12.0  # seconds in which a command that cannot be undone must be said or tapped again
_CONFIRMED = {"quit": "confirm_quit", "delete-page": "confirm_delete"}  # with their prompts
_SILENT = ("pause", "quit", "louder", "quieter")  # no reason to read aloud where a headset has dropped
_ASIDE = ("repeat", "spell", "pause", "faster", "slower", "help", "more-help")  # they leave a word or answer picked
_BETWEEN_TICKS = 1.0  # seconds from one sound for print that is not yet legible to the next


@dataclass(frozen=True)
class InitialState:
    """What is known before the first page."""

    greetings: tuple[m.Announcement, ...] = ()
    mode: Mode | None = None  # None without a camera
    attended: bool = True  # false where the speech only goes to a file
    title: str = ""
    stored_pages: int = 0
    place: m.Place | None = None
    bookmarks: Mapping[str, m.Place] = field(default_factory=dict)
    can_jump: bool = False  # pages can be asked for in any order, and so can their outline
    stays_open: bool = False  # after the last page


class Conductor:
    def __init__(self, settings: Settings, initial: InitialState) -> None:
        self._settings, self._initial = settings, initial
        self._tongue = language(settings.listener_language).interface
        self._effects: list[m.Effect] = []
        self._book = Book()
        self._narrator = Narrator(self._book, settings.rate, self._tongue.code, self._effects)
        self._moves = Moves(self._book, self._narrator, self, self._tongue, self._effects)
        self._controls = VoiceControls(settings.volume, self._narrator, self, self._effects)
        self._forget_book()
        self._ready = self._has_other_output = False
        self.now, self._ticked_at, self._unconfirmed = 0.0, -_BETWEEN_TICKS, ("", 0.0)
        self._rests_camera = False  # glance mode looks at nothing while a page is heard

    def _forget_book(self) -> None:
        book, initial, tongue = self._book, self._initial, self._tongue
        self._title, self._taken, self._pages_done = initial.title, initial.stored_pages, 0
        book.last_page = self._taken if initial.mode else None
        self._closed = 0  # the last page after which the listener was told that nothing follows
        self._no_more = self._ending = False
        self._asking = Asking(book, tongue)
        self._bookmarks = Bookmarks(initial.bookmarks, book, self._moves, self, tongue)
        self._chapters = Chapters(book, self._narrator, self._moves, self, tongue)
        self._studying = Studying(book, self._narrator, self._moves, self, tongue)
        self._keeping = Keeping(book, self._moves, self, self._effects)
        self._needs_outline: m.Command | None = None
        self._wanted = 1  # the page that was last asked for
        self._names: dict[int, str] = {}  # of things on pages that reading has yet to reach
        self._glanced_at: tuple[int, int] | None = None  # the cursor and the pages taken, at the last glance

    def start(self, now: float) -> list[m.Effect]:
        self.now = now
        for greeting in self._initial.greetings:
            self._narrator.announce(translated(greeting, self._tongue), now)
        self._return_to_place(may_start_again=not self._initial.mode)
        return self._settled()

    def _return_to_place(self, may_start_again: bool) -> None:
        if place := self._initial.place:
            self._moves.hold_for(lambda: self._book.at(place), self._start_again if may_start_again else None)

    def _start_again(self) -> None:
        self.say("starting_again", book=self._title)
        self._moves.hold_for(lambda: self._book.from_page(1))

    def _open(self, opened: m.BookOpened) -> None:
        stays_paused = self._narrator.paused and bool(opened.greeting)
        self._narrator.hush(self.now)
        self._book.clear()
        self._initial = replace(self._initial, **{name: v for name, v in vars(opened).items() if name != "greeting"})
        self._forget_book()
        self._moves.go(0)
        self.tell(
            opened.greeting or self._tongue.prompt("resuming" if opened.title else "book_closed", book=opened.title)
        )
        mode, self._rests_camera = self._initial.mode, False
        # In book mode, more pages are to be added.
        self._return_to_place(may_start_again=(not mode or mode.replaces) and not opened.greeting)
        self._narrator.paused = stays_paused

    def handle(self, news: m.News, now: float) -> list[m.Effect]:
        self.now, narrator = now, self._narrator
        match news:
            case m.Phrases(phrases) if self._settings.read_headers or phrases[0].kind not in SKIPPED:
                narrator.add(phrases)
            case m.PageTaken():
                self._page_taken(news)
            case m.PageDone():
                self._page_done(news)
            case m.PageDropped(page):
                narrator.drop(page, now)
            case m.PageCount(pages) if not self._initial.mode:
                self._book.last_page = pages
            case m.Outline():
                self._outlined(news)
            case m.StillLooking() if self._is_kept_waiting:
                self._effects.append(m.Chime("waiting"))
            case m.NoMorePages():
                self._no_more = True
                self._book.close()
            case m.InView() if self._is_glancing:
                self._in_view(news)
            case m.Glanced(lines) if not narrator.is_reading:
                self._asking.add(GLANCE, lines)
                self._glanced_at, self._keeping.glanced = (narrator.cursor, self._taken), lines
            case m.Named(page, name):
                self._names[page] = name
            case m.BookOpened():
                self._open(news)
            case m.Heard():
                narrator.heard(news, now)
            case m.Announcement() if self._initial.attended:
                narrator.announce(translated(news, self._tongue), now)
            case m.Guidance():
                self._guide(news)
            case m.SpeakerChanged():
                self._speaker_changed(news)
            case m.Command() if self._accepts(news):
                self._obey(news)
            case m.Answered():
                self._answered(news)
        return self._settled()

    @property
    def shown(self) -> Shown:
        return shown(self._book, self._narrator.current, self._tongue)

    @property
    def _more_is_coming(self) -> bool:
        """Pages that were jumped over do not count."""
        if self._no_more or self._initial.mode:
            return not self._no_more and self._taken > self._pages_done
        return bool(self._narrator.awaited or not self._book.missing(1))

    @property
    def _is_kept_waiting(self) -> bool:
        narrator = self._narrator
        is_silent = narrator.is_at_end or ((narrator.held or narrator.is_at_gap) and not narrator.is_announcing)
        return self._initial.attended and is_silent and not (narrator.paused or narrator.mute)

    @property
    def _is_glancing(self) -> bool:
        return bool(self._initial.mode and self._initial.mode.glances)

    @property
    def _page_asked(self) -> int:
        """The page that a question is about: the one being read, or the one that is awaited."""
        book, narrator = self._book, self._narrator
        if self._glanced_at == (narrator.cursor, self._taken):
            return GLANCE
        page = PAGE(book[narrator.current]) if book else 1
        is_over = narrator.held or (narrator.cursor >= len(book) and page in book.numbers)
        return max(page, self._taken) if is_over and self._initial.mode else page

    def _settled(self) -> list[m.Effect]:
        narrator, asking = self._narrator, self._asking
        self._moves.settle()
        if self._names and (name := self._names.pop(self._page_asked, "")):
            self.tell(f"{name}.")
        if asking.waiting and not self._must_wait(asking.waiting):
            self._put(asking.waiting)
        narrator.is_thinking = bool(asking.awaited or self._needs_outline)
        if not self._ready and not narrator.is_announcing:
            self._ready = True
            self._effects.append(m.Ready())
        if narrator.is_at_end and not (narrator.paused or narrator.held or self._ending or self._more_is_coming):
            self._at_end()
        if self._is_glancing:
            self._rest_camera(narrator.is_reading or (self._more_is_coming and not narrator.paused))
        if self._initial.can_jump:
            self._ask_for_page()
        narrator.fill(self.now)
        if self._ending and (not narrator.is_announcing or narrator.mute):
            self._effects.append(m.Finish())
        effects, self._effects[:] = self._effects[:], []
        return effects

    def _rest_camera(self, is_busy: bool) -> None:
        if is_busy != self._rests_camera:
            self._rests_camera = is_busy
            self._effects.append(m.Aim("rest" if is_busy else "new"))

    def _ask_for_page(self) -> None:
        page = self._moves.awaited_page or (self._narrator.awaited or (self._wanted,))[0]
        if page != self._wanted:
            self._wanted = page
            self._effects.append(m.Want(page))

    def _at_end(self) -> None:
        mode = self._initial.mode
        if self._no_more or not mode:
            if self._book and self._initial.attended:
                self.say("the_end")
            self._narrator.paused = self._initial.stays_open
            self._ending = not self._initial.stays_open
        elif self._closed < self._pages_done:
            self._closed = self._pages_done
            self._effects.append(m.Aim("new"))
            if mode.after_page and self._book.span(self._pages_done):
                self.say(mode.after_page)

    def say(self, prompt: str, /, **values: object) -> None:
        self.tell(self._tongue.prompt(prompt, **values))

    def tell(self, text: str, code: str = "") -> None:
        self._narrator.announce(m.Announcement(text, code or self._tongue.code), self.now)

    def _page_taken(self, news: m.PageTaken) -> None:
        self._taken = self._book.last_page = news.page
        self._effects.append(m.Chime("shutter" if news.replaces or self._narrator.is_at_end else "queued"))
        self._narrator.advise(None, self.now)
        self._narrator.glances.skip()
        self._keeping.page_taken(news.page)
        if news.replaces and not self._keeping.is_repairing:
            self._moves.hold_for(lambda: self._book.from_page(news.page))

    def _page_done(self, news: m.PageDone) -> None:
        mode, self._pages_done = self._initial.mode, max(self._pages_done, news.page)
        self._book.numbers[news.page] = news.numbers
        if mode:
            self._book.last_page = max(self._taken, news.page)
        self._title = self._title or news.heading * (news.page == 1 or not self._initial.can_jump)
        self._asking.add(news.page, news.lines)
        if not mode or news.page <= self._initial.stored_pages:
            return
        if self._keeping.is_repairing:
            self._keeping.page_done(news.page)
        elif mode.after_page == "turn_the_page" and (
            warning := page_order_warning(self._book, news.page, self._tongue)
        ):
            self.tell(warning)
        elif mode.replaces and not mode.glances and self._settings.say_what_it_is and news.page == self._taken:
            self._effects.append(m.Question(None, news.page, self._asking.pieces(news.page)))

    def _outlined(self, outline: m.Outline) -> None:
        self._chapters.outline, self._book.last_page = outline.chapters, self._book.last_page or outline.pages
        command, self._needs_outline = self._needs_outline, None
        if command:
            self._chapters.obey(command.name, command.argument, self._title)

    def _speaker_changed(self, news: m.SpeakerChanged) -> None:
        self._has_other_output = news.has_other
        if news.works:
            self._narrator.hush(self.now)
            self._narrator.mute = False
            self.say("speaker_back")
        else:
            self._narrator.fall_silent(self._tongue.prompt("headset_lost") * news.has_other, self.now)

    def _guide(self, guidance: m.Guidance) -> None:
        if self._narrator.paused and self._initial.mode and self._initial.mode.guided:
            return
        if self._settings.guidance == "tones":
            self._effects += [m.Chime(f"{guidance.advice} {guidance.amount}"), guidance.event]
        elif not guidance.expires:
            self._narrator.announce(m.Announcement(guidance.say, self._tongue.code, guidance.event), self.now)
        else:
            self._narrator.advise(guidance, self.now)

    def _in_view(self, news: m.InView) -> None:
        self._narrator.glance(news.texts, self.now)
        if news.is_unclear and self.now - self._ticked_at >= _BETWEEN_TICKS:
            self._ticked_at = self.now
            self._effects.append(m.Chime("unclear"))

    def _switch(self, name: str) -> None:
        """A page that is being read waits during glance mode, and goes on in any other."""
        if not self._initial.mode or self._no_more or self._settings.content == "plate":
            self.say("only_plates" if self._initial.mode and not self._no_more else "no_camera")
            return
        mode, narrator = mode_named(name), self._narrator
        self._initial, self._rests_camera = replace(self._initial, mode=mode), False
        narrator.glance((), self.now)
        narrator.paused = False
        is_unfinished = narrator.is_reading or self._more_is_coming
        narrator.paused = mode.glances and is_unfinished
        self._closed = self._pages_done - 1 if is_unfinished else self._pages_done
        self._effects += [m.Switch(name), *[m.Aim("rest")] * (is_unfinished and mode.guided)]
        self.say(f"{name}_mode")

    def _accepts(self, command: m.Command) -> bool:
        if command.source != "voice":
            return True
        if command.name == "resume" and not (self._narrator.paused or self._narrator.mute):
            return False
        if contains_words(self._narrator.said_since(self.now - _ECHO), command.words):
            return False
        if command.name != "ask" or self._settings.wake_word or self._asking.is_plainly_meant(command, self.now):
            return True
        self._effects += self._asking.overheard(command, self._page_asked)
        return False

    def _obey(self, command: m.Command) -> None:
        narrator, name = self._narrator, command.name
        if name == "toggle":
            name = "resume" if narrator.paused or narrator.mute else "pause"
        if self._has_other_output and name not in _SILENT and (name == "resume" or command.source != "voice"):
            narrator.mute = False
        self._effects.append(m.Event("command", command.fields | {"command": name}))
        if name in ("louder", "quieter"):
            self._controls.change_volume(1 if name == "louder" else -1)
            return
        was_silent = narrator.paused or narrator.is_at_end or narrator.held
        narrator.interrupt(self.now)
        self._asking.cancel()
        self._needs_outline = None
        if name not in (*_ASIDE, *WORD_COMMANDS, *CELL_COMMANDS):
            self._studying.forget()
        if name not in ("capture", "help", "more-help") and self._keeping.cancel():
            self.say("repair_given_up")
        (last, then), self._unconfirmed = self._unconfirmed, (name, self.now)
        may_be_slip = command.source in ("voice", "phone") and not (name == last and self.now - then < _CONFIRM)
        if name in _CONFIRMED and may_be_slip:
            self.say(_CONFIRMED[name])
        else:
            self._unconfirmed = ("", 0.0)
            self._carry_out(replace(command, name=name), was_silent)

    def _carry_out(self, command: m.Command, was_silent: bool) -> None:
        narrator, name, has_camera = self._narrator, command.name, bool(self._initial.mode)
        if name == "pause":
            narrator.paused = True
            narrator.glances.skip()
            self._moves.stop_searching()
            self._effects += [m.Chime("done")] * was_silent
        elif name == "resume":
            self._resume()
        elif name in ("faster", "slower"):
            self._controls.change_rate(1 if name == "faster" else -1, was_silent)
        elif name == "help":
            phrase = self._book[narrator.current] if self._book else None
            self.tell(short_help(phrase, self._studying.spot, narrator.paused, has_camera, self._tongue))
        elif name == "more-help":
            self.tell(full_help(has_camera, self._tongue))
        elif name == "quit":
            self._ending = narrator.paused = True
            self._moves.give_up()
            self.say("goodbye")
        elif name == "mode":
            self._switch(command.argument)
        elif name in ("close", *REPAIRS) and not has_camera:
            self.say("no_camera")
        elif name in ("books", "open", "close"):
            self._effects.append(m.BookRequest(name, command.argument))
        elif name in ("labels", "unlabel"):
            self._effects.append(m.LabelRequest(name, command.argument))
        elif name == "capture" or (name == "next-page" and not self._book and not self._more_is_coming):
            self._capture("now" if name == "capture" else "any")
        else:
            self._about_the_text(command)

    def _about_the_text(self, command: m.Command) -> None:
        name, picked, glances = command.name, self._studying.picked, self._narrator.glances
        is_glanced = self._page_asked == GLANCE and self._is_glancing
        if name == "repeat" and picked:
            self._narrator.announce(picked[0], self.now)
        elif name == "spell" and picked:
            self._studying.spell(picked[1], picked[0].language)
        elif name == "spell" and is_glanced and glances.last_said:
            self._studying.spell(glances.last_said.text, glances.last_said.language)
        elif name in ("repeat", "spell") and is_glanced:
            if not glances.repeat():
                self.say("nothing_yet")
        elif name in ("ask", "label", "save"):
            self._ask(command)
        elif name == "to-answer":
            self._go_to_answer()
        elif name in BOOKMARK_COMMANDS:
            self._effects += self._bookmarks.obey(name, command.argument)
        elif name in CHAPTER_COMMANDS and self._initial.can_jump and self._chapters.outline is None:
            self._needs_outline = command
            self._effects += [m.Survey()]
        elif name in CHAPTER_COMMANDS:
            self._chapters.obey(name, command.argument, self._title)
        elif name in MOVES and (self._book or (self._more_is_coming and name not in ("repeat", "top"))):
            self._moves.obey(name, command.argument)
        elif not self._book:
            self.say("nothing_yet")
        elif name == "spell":
            self._studying.spell(self._book[self._narrator.current].text, self._book[self._narrator.current].language)
        elif name == "check-pages":
            self.tell(page_order_report(self._book, self._tongue))
        elif name in REPAIRS:
            self._keeping.repair(name)
        else:
            self._studying.review(name)

    def _must_wait(self, command: m.Command) -> bool:
        """A question or a label needs its whole page, and saving needs all that the camera has taken."""
        page = self._page_asked
        if command.name == "save":
            return bool(self._initial.mode) and self._more_is_coming
        return self._narrator.held or (page != GLANCE and bool(self._book.missing(page, page + 1)))

    def _ask(self, command: m.Command) -> None:
        if self._page_asked != GLANCE and self._book.is_beyond(self._page_asked):
            self.say("nothing_yet")
            return
        self._asking.waiting = command
        self._effects += [m.Chime("waiting")] * self._must_wait(command)

    def _put(self, command: m.Command) -> None:
        page, mode = self._page_asked, self._initial.mode
        if command.name == "ask":
            self._effects.append(self._asking.put(page, not mode))
            return
        self._asking.cancel()
        if command.name == "label":
            self._effects.append(m.LabelRequest("label", command.argument, self._asking.pieces(page)))
        else:
            self._keeping.save(command.argument, page, mode, self._bookmarks.places)

    def _answered(self, answered: m.Answered) -> None:
        question, reply = answered.question, answered.reply
        if question.command and question.is_overheard:
            self._obey(question.command)
        elif reply and not question.command and question.page == self._taken:
            self._narrator.announce(reply, self.now)
        elif reply and self._asking.takes(answered):
            self._studying.pick(reply, answered.value)

    def _go_to_answer(self) -> None:
        if not ((answered := self._asking.last) and answered.reply):
            self.say("no_answer_yet")
        elif (index := self._asking.place_of(answered)) is not None:
            self._moves.go(index)
        else:  # what was glanced at has no place in the book
            self.tell(answered.reply.text, answered.reply.language)

    def _resume(self) -> None:
        self._narrator.paused = False
        if self._narrator.is_at_end and not self._more_is_coming:
            self._closed = 0
        if self._narrator.is_at_end or self._narrator.held:
            self._effects.append(m.Chime("done"))

    def _capture(self, want: str) -> None:
        if not self._initial.mode or self._no_more:
            self.say("no_camera")
            return
        self._narrator.paused = False
        self._effects += [m.Aim(want), m.Chime("done")]

    def past_the_end(self, unit: Unit) -> None:
        mode = self._initial.mode
        if unit is not PAGE or not mode or self._no_more:
            self.say("last_page" if unit is PAGE else "last_sentence")
            return
        self._moves.go(len(self._book))
        self._closed = self._pages_done
        if mode.replaces:
            self._capture("any")
        else:
            self.say(mode.after_page)
