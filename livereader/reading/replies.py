"""From a question to what the listener is told. It may take a second, so the conductor has it done elsewhere."""

from livereader.language.profile import Language
from livereader.messages import Announcement, Answered, Event, Question
from livereader.questions.answer import Answer
from livereader.questions.answering import answer_to, is_put_to_reader, pages_of
from livereader.questions.gist import gist_of
from livereader.questions.meaning.matcher import Matcher


def _answer(words: str, question: Question, tongue: Language, matcher: Matcher | None) -> Answer | None:
    """A sure answer on a page nearby is better than a guess on this one."""
    answer = answer_to(words, question.pieces, tongue, matcher)
    if answer and not answer.is_guess:
        return answer
    other = answer_to(words, question.nearby, tongue, matcher)
    return other if other and not (answer and other.is_guess) else answer


def _told(question: Question, answer: Answer, tongue: Language, event: Event | None) -> Answered:
    reply = Announcement(answer.said(tongue, question.page), answer.place.language, event)
    return Answered(question, reply, answer.place, answer.fields[0].text, answer.value)


def reply_to(question: Question, tongue: Language, matcher: Matcher | None) -> Answered | None:
    """None where nothing is to be said: it was talk, or nobody asked and the thing's kind is not known."""
    if not question.command:
        gist = gist_of(pages_of(question.pieces, tongue), tongue) if question.pieces else None
        return _told(question, gist, tongue, None) if gist and gist.kind else None
    words = question.command.argument
    if question.is_overheard:
        return Answered(question) if is_put_to_reader(words, question.pieces, tongue, matcher) else None
    answer = _answer(words, question, tongue, matcher)
    event = Event("answer", {"question": words, "text": answer.written(tongue, question.page) if answer else ""})
    if answer:
        return _told(question, answer, tongue, event)
    return Answered(question, Announcement(tongue.prompt("no_answer"), tongue.code, event))
