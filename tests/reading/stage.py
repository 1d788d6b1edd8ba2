"""A conductor with a speaker that plays only when it is told to."""

from collections import deque
from dataclasses import replace

from livereader import messages as m
from livereader.document import Kind, plain_line
from livereader.language.profile import language
from livereader.reading.composer import Composer
from livereader.reading.conductor import Conductor, InitialState
from livereader.reading.replies import reply_to
from livereader.settings import default_settings


class Stage:
    def __init__(self, initial=None, **settings):
        self.conductor = Conductor(replace(default_settings(), **settings), initial or InitialState())
        self.effects, self.heard, self.prompts, self.now, self.pages = [], [], [], 0.0, 0
        self.answers_at_once, self.matcher = True, None
        self._composer, self._sound = Composer(language("en"), language("en"), True), deque()
        self._take(self.conductor.start(0.0))

    def _take(self, effects):
        self.effects += effects
        for effect in effects:
            if isinstance(effect, m.Utterance):
                self._sound += [(effect, part) for part in range(len(effect.parts) + 1)]
            elif isinstance(effect, m.Hush):
                self._sound.clear()
        for question in (effect for effect in effects if isinstance(effect, m.Question) and self.answers_at_once):
            self.answer(question)

    def answer(self, question):
        if answered := reply_to(question, language("en"), self.matcher):
            self.tell(answered)

    def tell(self, news):
        self._take(self.conductor.handle(news, self.now))

    def command(self, name, argument="", source="key", words=""):
        self.tell(m.Command(name, source, argument, words))

    def page(self, text, numbers=(), header=""):
        """A paragraph a line."""
        lines = [plain_line(header, 0, Kind.RUNNING_HEADER)] * bool(header)
        lines += [plain_line(paragraph, block) for block, paragraph in enumerate(text.split("\n"), 1)]
        self.lines(lines, numbers)

    def lines(self, lines, numbers=()):
        self.pages += 1
        news = [n for line in lines for n in self._composer.add(self.pages, line)] + self._composer.end_page(self.pages)
        for item in [*news, m.PageDone(self.pages, numbers, lines=tuple(lines))]:
            self.tell(item)

    def step(self):
        """The next part begins to sound. Returns its text, which is empty at an utterance's end."""
        utterance, part = self._sound.popleft()
        text = "".join(utterance.parts[part : part + 1])
        self.now += 1
        (self.heard if utterance.kind else self.prompts).extend([text] * bool(text))
        self.tell(m.Heard(utterance.id, part))
        return text

    def next_said(self):
        return self.step() or self.next_said()

    def play(self, most=10_000):
        for _ in range(most):
            if self._sound:
                self.step()

    @property
    def is_silent(self):
        return not self._sound

    @property
    def is_announcing(self):
        return bool(self._sound) and not self._sound[0][0].kind

    def of_kind(self, kind):
        return [effect for effect in self.effects if isinstance(effect, kind)]
