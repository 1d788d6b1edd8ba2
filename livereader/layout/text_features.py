"""What a piece's words say of its part on the page. The page's language need not be known."""

import re
from functools import lru_cache

from livereader.document import BLANK, TICKED, UNTICKED
from livereader.language.labels import is_label, is_readout_label, is_unit, names_date, names_figure
from livereader.language.paragraphs import BULLET, ends_sentence, is_broken
from livereader.language.profile import language
from livereader.language.values.classes import is_value, may_be_currency, values_in
from livereader.layout.folios import is_folio, names_page

_CLASSES = ("money", "date", "time", "measure", "count", "code", "telephone")
_BOXES = (TICKED, UNTICKED, "☑")
_MARK = re.compile(r"\W{1,2}|\(?\w{1,2}[.)]|\d+(\.\d+)+\.?")  # a bullet, or the number of an item or a section


@lru_cache(maxsize=4096)
def text_features(text: str) -> tuple[float, ...]:
    """Each lies between 0 and about 1."""
    english, size, words = language("en"), max(1, len(text)), text.split()
    letters = [character for character in text if character.isalpha()]
    values = values_in(text, english) if any(map(str.isdigit, text)) else []
    held = {name for value in values for name in value.classes}
    first, last = text[:1], text[-1:]
    return (
        min(len(words), 12) / 6,
        min(len(words[0]), 12) / 6 if words else 0,
        len(letters) / size,
        sum(map(str.isdigit, text)) / size,
        sum(map(str.isupper, letters)) / max(1, len(letters)),
        sum(word[0].isupper() for word in words) / max(1, len(words)),
        *(
            first.islower(),
            first.isupper(),
            first.isdigit(),
            first == ":",
            first in ("(", "["),
            first in ("“", '"', "‘"),
        ),
        *(last == ":", last == ",", last.isdigit(), last == "?", ends_sentence(text) and last != ":", is_broken(text)),
        *(first in _BOXES, last in _BOXES, BLANK in text, bool(re.search(r"[^\W\d] ?: ?\S", text)), "@" in text),
        *(bool(BULLET.match(text)), bool(_MARK.fullmatch(text)), may_be_currency(text)),
        *(is_label(text), names_date(text), is_readout_label(text), is_unit(text), names_figure(text, english)),
        *(is_value(text), is_folio(text), names_page(text)),
        *(name in held for name in _CLASSES),
        sum(value.end - value.start for value in values) / size,
        bool(values) and values[0].start < 2,
        bool(values) and values[-1].end > len(text) - 3 and "money" in values[-1].classes,
    )
