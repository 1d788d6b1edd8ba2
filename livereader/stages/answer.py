"""Stage: works out the answer to each question, while the conductor stays free for commands."""

from asyncio import Queue

from livereader.events import Events
from livereader.language.profile import Language
from livereader.messages import Announcement, Question
from livereader.questions.meaning.matcher import Matcher
from livereader.reading.replies import reply_to
from livereader.runtime import Worker
from livereader.stages.queue_items import Tell


async def answer(
    questions: Queue[Question], matcher: Matcher, tongue: Language, worker: Worker, events: Events, tell: Tell
) -> None:
    while True:
        question = await questions.get()
        if answered := await worker(reply_to, question, tongue, matcher):
            tell(answered)
        if not question.is_overheard and (notice := matcher.take_notice()):
            events.note(notice)
            tell(Announcement(notice))
