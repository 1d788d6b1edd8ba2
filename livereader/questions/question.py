"""What a question asks for."""

import re
from dataclasses import dataclass

from livereader.language.profile import Language
from livereader.questions.vocabulary import Topic, Vocabulary, Words, vocabulary_of, words_in

_LONGEST = 14  # words: anything longer is conversation
_MOST_SUBJECT_WORDS = 4


@dataclass(frozen=True)
class Query:
    """One way to understand a question."""

    topic: Topic | None
    subject: Words  # its other words, all of which must stand by the answer
    values: tuple[str, ...]  # the classes that may answer it; none for any

    def is_only(self, name: str) -> bool:
        return bool(self.topic and self.topic.name == name and not self.subject)


def _longest_topic(words: Words, vocabulary: Vocabulary) -> tuple[Topic, int, int] | None:
    """Of two equally long, the later: "total fat" is about fat."""
    found = [
        (end - start, start, topic)
        for topic in vocabulary.topics.values()
        for phrase in (*topic.asked, *(label for label in topic.labels if not label.endswith(":")))
        for start, end in vocabulary.places(phrase, words)
    ]
    if not found:
        return None
    length, start, topic = max(found, key=lambda one: (one[2].name not in ("date", "time", "price"), *one[:2]))
    return topic, start, start + length


def _subject(words: Words, vocabulary: Vocabulary) -> Words:
    """Without "this cereal", which only points at what is being read."""
    end = next((index for index, word in enumerate(words) if word in vocabulary.pointers), len(words))
    kept = [word for word in words[:end] if word not in vocabulary.fillers]
    return tuple(word for word in kept if word not in vocabulary.things)


def queries_of(question: str, vocabulary: Vocabulary) -> list[Query]:
    """The likeliest first. "A cup of tea" is sought as it is worded, and then as "tea"."""
    words = words_in(question)
    needed = tuple(word for word in words if word not in vocabulary.optional)
    fallbacks = _queries(needed, vocabulary) if needed != words else []
    is_named = bool(_longest_topic(needed, vocabulary))
    return _queries(words, vocabulary) + [query for query in fallbacks if query.subject or is_named]


def form_in(words: Words, vocabulary: Vocabulary) -> tuple[Words, int]:
    """The words that tell which class of value is wanted, such as "how much", and where they stand."""
    forms = [(form, start) for form in vocabulary.forms for start, _ in vocabulary.places(" ".join(form), words)]
    return max(forms, key=lambda found: len(found[0]), default=((), 0))


def _queries(words: Words, vocabulary: Vocabulary) -> list[Query]:
    form, at = form_in(words, vocabulary)
    values, subject = vocabulary.forms.get(form, ()), _subject(words[:at] + words[at + len(form) :], vocabulary)
    plain = [Query(None, subject, values)] * bool(subject)
    if not (found := _longest_topic(words, vocabulary)):
        usual = [name for name in ("total", "price", "date") if vocabulary.topics[name].values[:1] == values[:1]]
        return plain or [Query(vocabulary.topics[name], (), vocabulary.topics[name].values) for name in usual]
    topic, start, end = found
    named = (*words[start:end], *form, *(word for label in topic.labels for word in words_in(label)))
    rest = tuple(word for word in _subject(words, vocabulary) if word not in named)
    exact = [Query(topic, rest, topic.values)]
    inner = _longest_topic(rest, vocabulary)
    if inner and inner[1:] == (0, len(rest)) and topic.name == "total" and "money" in inner[0].values:
        return [Query(inner[0], (), inner[0].values)]  # "how much tax do I pay"
    if rest and topic.name == "price":  # "the price of tea" is sought as tea with a price
        return [*exact, Query(None, rest, topic.values)]
    if rest:  # "the ticket number" is sought as it is worded
        is_text = not values and end < len(words) and words[end] in rest  # "the shipping method" is no sum of money
        as_worded = [Query(None, subject, ("text",) if is_text else values or topic.values)] * bool(subject)
        return exact + as_worded + [Query(topic, (), topic.values)] * topic.of_the_thing
    return exact + plain * (values == ("money",))  # "how much is the sugar", on a receipt


def is_brief(question: str) -> bool:
    return len(words_in(question)) <= _LONGEST


def is_about_print(question: str, tongue: Language) -> bool:
    """Whether its words alone show it: it asks for a price or for what print often states, or points at the page."""
    words, vocabulary = words_in(question), vocabulary_of(tongue.code)
    if asks_identity(question, vocabulary) and not vocabulary.pointers.isdisjoint(words):
        return True
    queries = queries_of(question, vocabulary)
    has_cue = any(any(vocabulary.places(cue, words)) for cue in vocabulary.cues)

    def is_usual(query: Query) -> bool:
        if not query.topic:
            return query.values == ("money",)
        is_bare = not queries[0].subject or (not query.subject and "text" not in query.values)
        return is_bare and not query.topic.in_talk

    return any((has_cue or is_usual(query)) and len(query.subject) <= _MOST_SUBJECT_WORDS for query in queries)


def asks_identity(question: str, vocabulary: Vocabulary) -> bool:
    """ "What is this", but not "what size is this"."""
    words = words_in(question)
    topic = _longest_topic(words, vocabulary)
    fits = any(re.fullmatch(pattern, " ".join(words)) for pattern in vocabulary.identity)
    return fits and (not topic or topic[0].name == "subject")


def is_literal(question: str, vocabulary: Vocabulary) -> bool:
    """Whether it names what is printed, as "the total" does, rather than put it in other words."""
    words, query = words_in(question), next(iter(queries_of(question, vocabulary)), None)
    if not query or any(words[: len(opening)] == opening for opening in vocabulary.passages):
        return False
    if not query.topic:
        return True
    wanted = set(vocabulary.forms.get(form_in(words, vocabulary)[0], query.topic.values))
    is_named = any(any(vocabulary.places(label, words)) for label in query.topic.labels)
    return is_named and not wanted.isdisjoint(query.topic.values)
