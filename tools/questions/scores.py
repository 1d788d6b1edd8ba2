"""How well the made questions are answered."""

import json
import re
from collections.abc import Iterable
from pathlib import Path

from livereader.language.profile import language
from livereader.questions.answer import Answer
from livereader.questions.answering import answer_to
from livereader.questions.meaning.matcher import Matcher
from livereader.questions.pieces import pieces_of
from livereader.questions.search import UNLABELLED
from livereader.questions.vocabulary import words_in
from tools.questions.things import Question, Thing, things

_BASELINE = Path(__file__).with_name("baseline.json")
_LONGEST = {"identity": 200, "value": 240, "passage": 450, "yes-no": 450}  # characters: a whole page is no answer


def holds(text: str, question: Question) -> bool:
    words = " ".join(words_in(text))
    return any(re.search(rf"\b{re.escape(' '.join(words_in(wanted)))}(?!\d)", words) for wanted in question.wanted)


def _verdicts(question: Question, answer: Answer | None) -> dict[str, bool]:
    text = answer.written(language("en"), 1) if answer else ""
    is_right = holds(text, question) and len(text) <= _LONGEST[question.kind] if question.wanted else not answer
    is_sure = bool(answer and answer.rank < UNLABELLED)
    return {
        "right": is_right,
        "right and no guess": is_right and (is_sure or not answer),
        "not wrong and sure": holds(text, question) or not is_sure,
    }


def question_shares(things: Iterable[Thing], matcher: Matcher) -> dict[str, float]:
    found = [
        _verdicts(question, answer_to(question.words, pieces_of(thing.lines), language("en"), matcher))
        for thing in things
        for question in thing.questions
    ]
    return {measure: sum(verdicts[measure] for verdicts in found) / len(found) for measure in found[0]}


def all_shares() -> dict[str, dict[str, float]]:
    matcher, own = Matcher(), things()
    return {
        title: question_shares((thing for thing in own if thing.is_set_aside == is_set_aside), matcher)
        for title, is_set_aside in (("fitted", False), ("set aside", True))
    }


def baseline() -> dict[str, dict[str, float]]:
    return json.loads(_BASELINE.read_text("utf-8"))


def keep_as_baseline(shares: dict[str, dict[str, float]]) -> None:
    rounded = {title: {measure: round(share, 3) for measure, share in own.items()} for title, own in shares.items()}
    _BASELINE.write_text(json.dumps(rounded, indent=1) + "\n", "utf-8")
