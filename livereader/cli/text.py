"""`text`: print what is on the pages, what would be said, or the answer to a question."""

import argparse
import asyncio
import json
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from livereader.cli.options import settings_of
from livereader.document import SKIPPED, Piece
from livereader.errors import InputError, NoAnswerError, ReaderError
from livereader.events import Events
from livereader.files.sheets import Sheet, sheets_of
from livereader.graph import lines_of, running, sentences_of
from livereader.language.profile import Language, language
from livereader.language.runs import spoken_runs
from livereader.language.spoken import DOUBT
from livereader.messages import NoMorePages, Phrase, Phrases
from livereader.questions.answering import answer_to
from livereader.questions.meaning.matcher import Matcher
from livereader.questions.pieces import pieces_of
from livereader.reading.narrator import parts_of
from livereader.resources import PageResources
from livereader.stages.compose import Sentences
from livereader.stages.queue_items import Lines, PageEnd
from livereader.startup import page_resources
from livereader.text_and_json import page_record, text_of, with_doubts
from livereader.vision.image.picture import Picture
from livereader.vision.overlay import annotated, check_picture_name, save_picture


class _Drawings:
    """Holds each picture until its lines are known. Pages after the first are saved as OUT-2.png and so on."""

    def __init__(self, path: Path) -> None:
        check_picture_name(path)
        self._path, self._pictures = path, dict[int, Picture]()

    def noting(self, sheets: Iterator[Sheet | ReaderError]) -> Iterator[Sheet | ReaderError]:
        page = 0
        for sheet in sheets:
            page += isinstance(sheet, Sheet)
            if isinstance(sheet, Sheet) and isinstance(sheet.content, Picture):
                self._pictures[page] = sheet.content
            yield sheet

    def draw(self, end: PageEnd, events: Events) -> None:
        if not (picture := self._pictures.pop(end.page, None)):
            events.warn(f"{end.name}: It holds its own text, so there is no picture to draw on.")
        elif not end.error:
            path = self._path if end.page == 1 else self._path.with_stem(f"{self._path.stem}-{end.page}")
            save_picture(path, annotated(picture.pixels(2000), end.lines, end.accounts))


async def _print_pages(lines: Lines, options: argparse.Namespace, drawings: _Drawings | None, events: Events) -> None:
    count, as_json = 0, options.format == "json"
    while (end := await lines.get()) is not None:
        if not isinstance(end, PageEnd):
            continue
        if as_json:
            record = {"page": end.page, "name": end.name, **page_record(end.lines)}
            print(",\n" if count else '{"pages": [\n', json.dumps(record), sep="", end="", flush=True)
            count += 1
        elif text := text_of(with_doubts(end.lines) if options.doubts else end.lines):
            print("\n" * bool(count) + text, flush=True)
            count += 1
        if drawings:
            drawings.draw(end, events)
    if as_json:
        print("\n]}" if count else '{"pages": []}')


def _said(phrases: list[Phrase]) -> str:
    parts = zip(parts_of(phrases), phrases, strict=True)
    said: list[str] = []
    for (code, kind, order), alike in groupby(parts, lambda part: (part[1].language, part[1].kind, part[1].date_order)):
        said += (run.said for run in spoken_runs([text for text, _ in alike], language(code), kind, order))
    return " ".join(said)


async def _print_phrases(sentences: Sentences, resources: PageResources, as_spoken: bool) -> None:
    """A sentence a line as it would be said, or else a paragraph a line."""
    group: list[Phrase] = []
    gap = ""

    def print_group() -> None:
        nonlocal gap
        if text := _said(group) if as_spoken else " ".join(parts_of(group)).replace(DOUBT, ""):
            print(gap + text, flush=True)
            gap = "" if as_spoken else "\n"
        group.clear()

    while not isinstance(news := await sentences.get(), NoMorePages):
        for phrase in news.phrases if isinstance(news, Phrases) else ():
            is_said = resources.settings.read_headers or phrase.kind not in SKIPPED
            if (is_said and not phrase.is_error) if as_spoken else phrase.printed:
                if group and (
                    phrase.sentence != group[-1].sentence if as_spoken else phrase.paragraph != group[-1].paragraph
                ):
                    print_group()
                group.append(phrase)
    print_group()


async def _print_answer(lines: Lines, question: str, tongue: Language, events: Events) -> None:
    pieces: list[Piece] = []
    while (end := await lines.get()) is not None:
        pieces += pieces_of(end.lines, end.page) if isinstance(end, PageEnd) else ()
    matcher = Matcher()
    if answer := answer_to(question, pieces, tongue, matcher):
        print(answer.written(tongue, page=1))
    if notice := matcher.take_notice():
        events.note(notice)
    if (not answer or answer.is_guess) and not events.failure:
        raise NoAnswerError(tongue.prompt("only_a_guess" if answer else "no_answer"))


def _check_question(options: argparse.Namespace) -> None:
    if not options.ask.strip():
        raise InputError('The question is empty. Give one, as in: --ask "what is the total"')
    if options.format == "json" or options.picture or options.spoken or options.translate:
        raise InputError("--ask quotes the page. Use it without --format json, --picture, --spoken and --translate.")


async def _print(options: argparse.Namespace, events: Events) -> None:
    settings, sheets = settings_of(options), sheets_of(options.paths, encoding=options.encoding)
    by_sentence = options.spoken or settings.translate
    if options.ask is not None:
        _check_question(options)
    if by_sentence and (options.format == "json" or options.picture):
        raise InputError(
            "--format json and --picture show the page as printed. Use them without --spoken and --translate."
        )
    drawings = _Drawings(options.picture) if options.picture else None
    resources = page_resources(settings, events, drawings.noting(sheets) if drawings else sheets)
    async with running() as start:
        lines = lines_of(start, resources)
        if options.ask:
            await _print_answer(lines, options.ask, language(settings.listener_language).interface, events)
        elif by_sentence:
            await _print_phrases(sentences_of(start, resources, lines), resources, options.spoken)
        else:
            await _print_pages(lines, options, drawings, events)


def run(options: argparse.Namespace, events: Events) -> None:
    asyncio.run(_print(options, events))
