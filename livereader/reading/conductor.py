"""The conductor: a pure state machine that takes news and the time, and returns what must be done."""

from dataclasses import dataclass, replace

from livereader import messages as m
from livereader.document import SKIPPED
from livereader.language.commands import contains_words
from livereader.language.notices import translated
from livereader.language.profile import language
from livereader.language.spoken import spelled
from livereader.reading.answers import command_list, page_order_warning, whereabouts
from livereader.reading.asking import GLANCE, Asking
from livereader.reading.book import PAGE, Book, Unit
from livereader.reading.moves import FORWARD, Moves
from livereader.reading.narrator import Narrator
from livereader.settings import RATES, VOLUMES, Mode, Settings, mode_named

_ECHO = 1.6  # seconds for which the reader's own words may still come back from the listener
_CONFIRM = 12.0  # seconds in which "shut down reader" must be said again
_SILENT = ("pause", "quit", "louder", "quieter")  # no reason to read aloud where a headset has dropped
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
    bookmark: m.Place | None = None


class Conductor:
    def __init__(self, settings: Settings, initial: InitialState) -> None:
        self._settings, self._initial = settings, initial
        self._tongue = language(settings.listener_language).interface
        self._effects: list[m.Effect] = []
        self._book = Book()
        self._narrator = Narrator(self._book, settings.rate, self._tongue.code, self._effects)
        self._moves = Moves(self._book, self._narrator, self, self._tongue, self._effects)
        self._volume = settings.volume
        self._forget_book()
        self._ready = self._has_other_output = False
        self.now, self._quit_asked, self._ticked_at = 0.0, -_CONFIRM, -_BETWEEN_TICKS
        self._rests_camera = False  # glance mode looks at nothing while a page is heard

    def _forget_book(self) -> None:
        self._title, self._bookmark = self._initial.title, self._initial.bookmark
        self._taken, self.pages_done = self._initial.stored_pages, 0
        self._closed = 0  # the last page after which the listener was told that nothing follows
        self._no_more = self._ending = False
        self._asking = Asking(self._book, self._tongue)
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

    def _open(self, opened: m.BookOpened) -> None:
        self._narrator.hush(self.now)
        self._book.clear()
        self._initial = replace(self._initial, **vars(opened))
        self._forget_book()
        self._moves.go(0)
        self.say("resuming" if opened.title else "book_closed", book=opened.title)
        mode, self._rests_camera = self._initial.mode, False
        self._return_to_place(may_start_again=not mode or mode.replaces)  # in book mode, more pages are to be added

    def handle(self, news: m.News, now: float) -> list[m.Effect]:
        self.now, narrator = now, self._narrator
        match news:
            case m.Phrases(phrases) if self._settings.read_headers or phrases[0].kind not in SKIPPED:
                self._book.phrases += phrases
            case m.PageTaken():
                self._page_taken(news)
            case m.PageDone():
                self._page_done(news)
            case m.StillLooking() if self._is_kept_waiting:
                self._effects.append(m.Chime("waiting"))
            case m.NoMorePages():
                self._no_more = True
            case m.InView() if self._is_glancing:
                self._in_view(news)
            case m.Glanced(lines) if not narrator.is_reading:
                self._asking.add(GLANCE, lines)
                self._glanced_at = (narrator.cursor, self._taken)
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
    def more_is_coming(self) -> bool:
        return self._taken > self.pages_done if self._initial.mode and not self._no_more else not self._no_more

    @property
    def _is_kept_waiting(self) -> bool:
        narrator = self._narrator
        is_silent = narrator.is_at_end or (narrator.held and not narrator.is_announcing)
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
        is_over = narrator.held or (narrator.cursor >= len(book) and page <= self.pages_done)
        return max(page, self._taken) if is_over else page

    def _settled(self) -> list[m.Effect]:
        narrator = self._narrator
        self._moves.settle()
        if self._names and (name := self._names.pop(self._page_asked, "")):
            self._tell(f"{name}.")
        asking = self._asking
        if asking.waiting and not narrator.held and (self._page_asked <= self.pages_done or not self.more_is_coming):
            self._put(asking.waiting)
        narrator.is_thinking = bool(asking.awaited)
        if not self._ready and not narrator.is_announcing:
            self._ready = True
            self._effects.append(m.Ready())
        if narrator.is_at_end and not self.more_is_coming and not narrator.paused and not self._ending:
            self._at_end()
        is_busy = narrator.is_reading or (self.more_is_coming and not narrator.paused)
        if self._is_glancing and is_busy != self._rests_camera:
            self._rests_camera = is_busy
            self._effects.append(m.Aim("rest" if is_busy else "new"))
        narrator.fill(self.now)
        if self._ending and (not narrator.is_announcing or narrator.mute):
            self._effects.append(m.Finish())
        effects, self._effects[:] = self._effects[:], []
        return effects

    def _at_end(self) -> None:
        mode = self._initial.mode
        if self._no_more:
            if self._book and self._initial.attended:
                self.say("the_end")
            self._ending = True
        elif mode and self._closed < self.pages_done:
            self._closed = self.pages_done
            self._effects.append(m.Aim("new"))
            if mode.after_page and self._book.from_page(self.pages_done) is not None:
                self.say(mode.after_page)

    def say(self, prompt: str, **values: object) -> None:
        self._tell(self._tongue.prompt(prompt, **values))

    def _tell(self, text: str, code: str = "") -> None:
        self._narrator.announce(m.Announcement(text, code or self._tongue.code), self.now)

    def _start_again(self) -> None:
        self.say("starting_again", book=self._title)
        self._moves.go(0)

    def _page_taken(self, news: m.PageTaken) -> None:
        self._taken = news.page
        self._effects.append(m.Chime("shutter" if news.replaces or self._narrator.is_at_end else "queued"))
        self._narrator.advise(None, self.now)
        self._narrator.glances.skip()
        if news.replaces:
            self._moves.hold_for(lambda: self._book.from_page(news.page))

    def _page_done(self, news: m.PageDone) -> None:
        self.pages_done, self._book.numbers[news.page] = news.page, news.numbers
        self._title = self._title or news.heading
        self._asking.add(news.page, news.lines)
        mode = self._initial.mode
        in_sequence = mode and mode.after_page == "turn_the_page" and news.page > self._initial.stored_pages
        if in_sequence and (warning := page_order_warning(self._book, news.page, self._tongue)):
            self._tell(warning)
        if mode and mode.replaces and not mode.glances and self._settings.say_what_it_is and news.page == self._taken:
            self._effects += [m.Question(None, news.page, self._asking.pieces(news.page))] * (
                news.page > self._initial.stored_pages
            )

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
        is_unfinished = narrator.is_reading or self.more_is_coming
        narrator.paused = mode.glances and is_unfinished
        self._closed = self.pages_done - 1 if is_unfinished else self.pages_done
        self._effects += [m.Switch(name), *[m.Aim("rest")] * (is_unfinished and mode.guided)]
        self.say(f"{name}_mode")

    def _again_at_a_glance(self, name: str) -> None:
        last = self._narrator.glances.last_said
        if name == "spell" and last:
            self._spell(last.text, last.language)
        elif not self._narrator.glances.repeat():
            self.say("nothing_yet")

    def _spell(self, text: str, code: str) -> None:
        self._tell(" ".join(spelled(text, language(code))) or self._tongue.prompt("blank"), code)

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
            self._change_volume(1 if name == "louder" else -1)
            return
        was_silent = narrator.paused or narrator.is_at_end or narrator.held
        narrator.interrupt(self.now)
        self._asking.cancel()
        if name == "pause":
            narrator.paused = True
            narrator.glances.skip()
            self._effects += [m.Chime("done")] * was_silent
        elif name == "resume":
            self._resume()
        elif name in ("faster", "slower"):
            self._change_rate(1 if name == "faster" else -1, was_silent)
        elif name == "help":
            absent = ["pause" if narrator.paused else "resume", *["capture"] * (not self._initial.mode), "help"]
            absent += ["mode", "close"] * (not self._initial.mode) + ["to-bookmark"] * (not self._bookmark)
            absent += ["to-answer"] * (not self._asking.last)
            self._tell(command_list(self._tongue, absent))
        elif name == "quit":
            self._quit(confirmed=command.source != "voice" or self.now - self._quit_asked < _CONFIRM)
        elif name == "mode":
            self._switch(command.argument)
        elif name in ("repeat", "spell") and self._page_asked == GLANCE and self._is_glancing:
            self._again_at_a_glance(name)
        elif name in ("ask", "label"):
            self._ask(command)
        elif name in ("labels", "unlabel"):
            self._effects.append(m.LabelRequest(name, command.argument))
        elif name == "to-answer":
            self._go_to_answer()
        elif name == "close" and not self._initial.mode:
            self.say("no_camera")
        elif name in ("books", "open", "close"):
            self._effects.append(m.BookRequest(name, command.argument))
        elif name == "capture" or (name == "next-page" and not self._book and not self.more_is_coming):
            self._capture("now" if name == "capture" else "any")
        elif self._book or (self.more_is_coming and (name in FORWARD or command.argument)):
            self._in_book(name, command.argument)
        else:
            self.say("nothing_yet")

    def _ask(self, command: m.Command) -> None:
        """A question, like a label, needs the whole page."""
        page = self._page_asked
        if page > self.pages_done and not self.more_is_coming:
            self.say("nothing_yet")
            return
        self._asking.waiting = command
        self._effects += [m.Chime("waiting")] * (page > self.pages_done or self._narrator.held)

    def _put(self, command: m.Command) -> None:
        if command.name == "ask":
            self._effects.append(self._asking.put(self._page_asked, not self._initial.mode))
        else:
            self._asking.cancel()
            self._effects.append(m.LabelRequest("label", command.argument, self._asking.pieces(self._page_asked)))

    def _answered(self, answered: m.Answered) -> None:
        question = answered.question
        if question.command and question.is_overheard:
            self._obey(question.command)
        elif answered.reply and (self._asking.takes(answered) if question.command else question.page == self._taken):
            self._narrator.announce(answered.reply, self.now)

    def _go_to_answer(self) -> None:
        if not ((answered := self._asking.last) and answered.reply):
            self.say("no_answer_yet")
        elif (index := self._asking.place_of(answered)) is not None:
            self._moves.go(index)
        else:  # what was glanced at has no place in the book
            self._tell(answered.reply.text, answered.reply.language)

    def _resume(self) -> None:
        self._narrator.paused = False
        if self._narrator.is_at_end and not self.more_is_coming:
            self._closed = 0
        if self._narrator.is_at_end or self._narrator.held:
            self._effects.append(m.Chime("done"))

    def _change_volume(self, step: int) -> None:
        if self._volume + step not in VOLUMES:
            self.say("loudest" if step > 0 else "quietest")
            return
        self._volume += step
        self._effects += [m.Adjusted("volume", self._volume), m.Chime("done")]

    def _change_rate(self, step: int, was_silent: bool) -> None:
        old = self._narrator.rate
        rate = min(RATES[-1], max(RATES[0], old + step * (20 if old + step < 300 else 50)))
        if rate == old:
            self.say("fastest" if step > 0 else "slowest")
            return
        self._narrator.rate = rate
        self._effects.append(m.Adjusted("rate", rate))
        if was_silent:
            self.say("rate", rate=rate)

    def _quit(self, confirmed: bool) -> None:
        self._quit_asked = self.now
        if confirmed:
            self._ending = self._narrator.paused = True
            self._moves.give_up()
        self.say("goodbye" if confirmed else "confirm_quit")

    def _capture(self, want: str) -> None:
        if not self._initial.mode or self._no_more:
            self.say("no_camera")
            return
        self._narrator.paused = False
        self._effects += [m.Aim(want), m.Chime("done")]

    def _in_book(self, name: str, argument: str) -> None:
        book, here = self._book, self._narrator.current
        if name == "spell":
            self._spell(book[here].text, book[here].language)
        elif name == "where":
            self._tell(whereabouts(book, here, self._title, self.pages_done, self._tongue))
        elif name == "bookmark":
            self._bookmark = book[here].place
            self._effects.append(m.Bookmarked(book[here].place))
            self.say("bookmarked")
        else:
            self._moves.obey(name, argument, self._bookmark)

    def past_the_end(self, unit: Unit) -> None:
        mode = self._initial.mode
        if unit is not PAGE or not mode or self._no_more:
            self.say("last_page" if unit is PAGE else "last_sentence")
            return
        self._moves.go(len(self._book))
        self._closed = self.pages_done
        if mode.replaces:
            self._capture("any")
        else:
            self.say(mode.after_page)
