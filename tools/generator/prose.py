"""Running text, and what interrupts it: headings, lists, verse, figures and notes."""

import re
from collections.abc import Callable, Sequence

from tools.generator import tables, wording
from tools.generator.sheet import BOLD, CENTRED, MONO, NOWRAP, WHOLE, Sheet, beside, columns, div, family, marked

SYLLABLE_END = re.compile(r"(?<=[a-z]{2}[aeiounrl])(?=[bcdfgmnpstv][aeiou][a-z]{2})")
WORDS_PER_EM = 0.42  # along a line, in a narrow font
Part = Callable[[Sheet, float], str]  # given the width


def hyphenable(sheet: Sheet, text: str) -> str:
    return SYLLABLE_END.sub("\u00ad", text) if sheet.hyphenates else text


def heading(sheet: Sheet, least: float, most: float, style: str = "", text: str = "") -> str:
    text = sheet.choice((str, str, str.title, str.upper))(text or wording.title(sheet))
    own = family(sheet.display_font) + sheet.size(least, most) + sheet.maybe(0.75, BOLD)
    return sheet.block("heading", text, f"{own}line-height:{sheet.uniform(1.02, 1.3):.2f};{style}")


def paragraph(sheet: Sheet, text: str, style: str = "") -> str:
    own = f"text-indent:{sheet.indent:.1f}em;margin-bottom:{sheet.paragraph_gap:.2f}em;text-align:{sheet.alignment};"
    return sheet.text(hyphenable(sheet, text), own + style)


def opening(sheet: Sheet) -> str:
    """A paragraph with a drop capital."""
    text, lines = (
        f"The {wording.thing(sheet)} said that {wording.clause(sheet)}. {wording.prose(sheet, sheet.randint(35, 80))}",
        sheet.randint(2, 4),
    )
    size = ((lines - 1) * sheet.leading + 0.7) / 0.7
    style = (
        f"float:left;font-size:{size:.2f}em;line-height:{(lines - 0.05) * sheet.leading / size:.3f};margin-right:.08em"
    )
    return paragraph(sheet, f'<span style="{style}">T</span>{text[1:]}', "text-indent:0;" + WHOLE)


def listing(sheet: Sheet, width: float) -> str:
    form, first = sheet.pick("•|•|•|-|–|*|{n}.|{n}.|{n})|({a})|{a})|{n}|3.{n}|[{n}]"), sheet.choice((1, 1, 1, 7, 12))
    hang, gap = sheet.uniform(1, 2) + 0.35 * len(form), sheet.choice((0, sheet.uniform(0.2, 1)))
    most, hangs = sheet.choice((4, 9, max(10, int(width)), 45)), sheet.chance(0.8)
    items = []
    for index in range(sheet.randint(2, 7)):
        mark, text = form.format(n=first + index, a="abcdefg"[index]), wording.phrase(sheet, most // 4, most)
        text += "." * (most > 9)
        if hangs:
            content = beside((div(mark, f"flex:0 0 {hang:.1f}em"), div(text, "flex:1")), 0)
        else:
            content = div(f"{mark} {text}", f"text-indent:{sheet.indent:.1f}em")
        items.append(sheet.block("list-item", content, f"margin-bottom:{gap:.2f}em"))
    return div("".join(items), f"margin:.5em 0 .7em {sheet.choice((0, 0, 1, 2)) * (width > 16)}em")


def verse(sheet: Sheet, width: float, stanzas: int = 1) -> str:
    lines, step = sheet.choice((2, 3, 4, 4, 4, 6, 8)), sheet.choice((0, 0, 1.2))
    length, is_capital = max(3, min(sheet.randint(4, 9), int(width / 3.8))), sheet.chance(0.8)
    found = []
    for _ in range(stanzas):
        texts = [wording.phrase(sheet, length, length + 1) + sheet.pick(",|,|;|||.") for _ in range(lines)]
        stanza = "\n".join(
            f'<span style="margin-left:{step * (index % 2)}em">{text if is_capital else text.lower()}</span>'
            for index, text in enumerate(texts)
        )
        found.append(sheet.text(stanza, f"margin:{sheet.leading:.2f}em 0"))
    return div("".join(found), sheet.pick(f"margin-left:2em|width:fit-content;margin:auto||{CENTRED}"))


def quotation(sheet: Sheet, width: float) -> str:
    style = f"margin:.8em {width * sheet.uniform(0.04, 0.1):.1f}em;text-indent:0;{sheet.size(0.85, 1)}"
    return paragraph(sheet, wording.prose(sheet, sheet.number(15, 60)), style + sheet.maybe(0.3, sheet.italic))


def equation(sheet: Sheet, width: float) -> str:
    terms = [
        sheet.pick("x|y|2n|f(x)|a²|(b + c)|k|log n|4ac|p(t)") for _ in range(sheet.randint(2, max(2, int(width / 6))))
    ]
    formula = f"{terms[0]} = " + sheet.pick(" + | − | × ").join(terms[1:])
    number = sheet.maybe(0.6, div(f"({sheet.randint(1, 12)}.{sheet.randint(1, 30)})"))
    return sheet.text(beside((div(formula, f"flex:1;{CENTRED}{sheet.italic}"), number), 1), "margin:.8em 0")


def picture(sheet: Sheet, height: float, style: str = "") -> str:
    shades = ",".join(f"hsl({sheet.randrange(360)} 30% {sheet.randint(15, 80)}%)" for _ in range(4))
    paint = f"radial-gradient(at {sheet.randrange(100)}% {sheet.randrange(100)}%,{shades})"
    own = f"height:{height:.1f}em;background:{paint};{WHOLE}{style}"
    return f'<div class="picture" data-block={sheet.new("picture")} style="{own}"></div>'


def caption(sheet: Sheet, name: str = "Figure|Fig.|", style: str = "") -> str:
    start = sheet.pick(name)
    start += f" {sheet.randint(1, 14)}{sheet.pick('.|:|.2|.4')} " if start else ""
    own = f"{sheet.size(0.75, 0.95)}line-height:1.2;margin:.5em 0;{sheet.maybe(0.3, sheet.italic)}"
    own += sheet.aligned("left|left|center|justify")
    return sheet.block("caption", start + wording.prose(sheet, sheet.number(4, 45)), own + style)


def _diagram(sheet: Sheet, width: float) -> str:
    """Drawings, with labels scattered round them."""
    bands, size = [], sheet.size(0.7, 0.9)
    for index in range(sheet.randint(2, 4)):
        names = [wording.phrase(sheet, 1, 2) for _ in range(sheet.randint(1, max(1, int(width / 10))))]
        labels = [sheet.text(name, f"{size}margin-left:{sheet.uniform(0, width / 8):.1f}em") for name in names]
        bands += [picture(sheet, sheet.uniform(3, 9), "margin:0 15%")] if index == 1 else []
        bands.append(beside(labels, 2, "justify-content:space-around"))
    return sheet.spaced(bands, 0.4, 1.8)


def figure(sheet: Sheet, width: float) -> str:
    height = min(22, width * sheet.uniform(0.3, 0.8))
    if width > 22 and sheet.chance(0.3):
        parts = picture(sheet, height, "flex:0 0 66%"), caption(sheet, style="flex:1;text-align:left")
        content = beside(
            parts, 1, f"align-items:{sheet.pick('start|end')};flex-direction:{sheet.pick('row|row-reverse')}"
        )
    elif width > 24 and sheet.chance(0.2):
        content = beside(
            (div(picture(sheet, height / 2) + caption(sheet), "flex:1") for _ in "ab"), sheet.uniform(1, 3)
        )
    else:
        drawing = _diagram(sheet, width) if sheet.chance(0.25) else picture(sheet, height)
        content = drawing + sheet.maybe(0.9, caption(sheet))
    return div(content, f"margin-bottom:1em;padding-top:.6em;{WHOLE}")


def wrapped_picture(sheet: Sheet, width: float) -> str:
    """A picture with a paragraph that runs round it. Whichever is on the left is read first."""
    if width < 22:
        return figure(sheet, width)
    side, other = sheet.choice((("left", "right"), ("right", "left")))
    content = picture(sheet, sheet.uniform(4, 9)) + sheet.maybe(0.5, caption(sheet))
    style = f"float:{side};width:{sheet.randint(30, 50)}%;margin:.3em 0;margin-{other}:1em"
    text = paragraph(sheet, wording.prose(sheet, sheet.randint(70, 130)))
    return div(div(content, style, "late" * (side == "right")) + text, "display:flow-root;" + WHOLE, "leaf")


def program(sheet: Sheet, _: float) -> str:
    """A few indented lines of an algorithm."""
    forms = "for each {} in {}|if {} > {} then|{} = {} + 1|while {} ≠ {}|return {}|end|call sort({}, {})"
    is_numbered, depth, lines = sheet.chance(0.4), 0, []
    for number in range(1, sheet.randint(4, 10)):
        text = sheet.pick(forms).format(sheet.pick(wording.NOUNS), sheet.choice("ijknx"))
        lines.append(f"{number} " * is_numbered + f'<span style="margin-left:{0.6 + 1.5 * depth}em">{text}</span>')
        depth = max(0, min(3, depth + sheet.choice((-1, 0, 1))))
    return sheet.text("\n".join(lines), f"margin:.8em 0;{sheet.maybe(0.5, family(MONO[0]))}{sheet.size(0.8, 1)}")


def ingredients(sheet: Sheet, width: float) -> str:
    """One list of short items without bullets, or two side by side."""
    amounts, lists = "1 cup|2 tbsp|½ tsp|200 g|3|1 large|50 ml|A pinch of|2 oz", []
    if sheet.chance(0.5):  # the amounts in a column of their own
        measures = f"{amounts}|1 tsp|1 tbsp|1/4 tsp|1/3 cup|3 cups|250 gms|1 pack|2 cloves"
        rows = [[sheet.pick(measures), wording.foods(sheet, sheet.number(1, 2))] for _ in range(sheet.number(3, 14))]
        return tables.table(sheet, [], rows, f"margin:.6em 0;line-height:{sheet.uniform(1, 1.4):.2f}")
    for _ in range(1 + (width > 22 and sheet.chance(0.6))):
        texts = [f"{sheet.pick(amounts)} {sheet.pick(wording.FOODS)}" for _ in range(sheet.randint(3, 6))]
        lists.append("".join(sheet.block("list-item", text) for text in texts))
    return columns(lists, 1.5, f"margin:.6em {sheet.choice((0, 1, 2))}em;{WHOLE}")


def captioned_table(sheet: Sheet, width: float) -> str:
    name = sheet.maybe(0.7, caption(sheet, "Table"))
    table = div(tables.any_table(sheet, width), sheet.size(0.8, 1))
    return div(name + table if sheet.chance(0.75) else table + name, f"margin:1em 0;{WHOLE}")


def text_box(sheet: Sheet, width: float) -> str:
    body = listing(sheet, width) if sheet.chance(0.3) else sheet.text(wording.prose(sheet, sheet.number(12, 60)))
    return sheet.maybe(0.75, heading(sheet, 1, 1.3, "margin-bottom:.3em")) + body


def two_boxes(sheet: Sheet, width: float) -> str:
    number, frame = max(1, min(sheet.choice((2, 2, 3)), int(width / 13))), sheet.maybe(0.7, sheet.frame())
    parts = [div(text_box(sheet, width / number), "flex:1;" + frame) for _ in range(number)]
    return beside(parts, sheet.uniform(0.5 if frame else 1.3, 3), f"margin:.8em 0;{WHOLE}")


def footnotes(sheet: Sheet) -> str:
    first, form = sheet.number(1, 60), sheet.pick("{} |{}. |<sup style='line-height:0'>{}</sup> |* ")
    style = f"text-indent:{sheet.choice((0, 1))}em;text-align:{sheet.alignment}"
    notes = [
        sheet.block("footnote", form.format(first + index) + wording.prose(sheet, sheet.number(4, 40)), style)
        for index in range(sheet.number(1, 4))
    ]
    rule = sheet.maybe(0.6, div("", "width:30%;border-top:1px solid;margin-bottom:.4em"))
    return div(
        rule + "".join(notes), f"{sheet.size(0.72, 0.88)}line-height:1.2;margin-top:{sheet.uniform(0.9, 2):.1f}em"
    )


def flow(
    sheet: Sheet, width: float, words: float, extras: Sequence[Part] = (), headed: float = 0, spoken: float = 0
) -> str:
    """Paragraphs of that many words. Between them come extras, and at those chances headings and dialogue."""
    marks, longest = sheet.pick('“”|‘’|""|—'), sheet.choice((50, 90, 160))
    head = sheet.choice((BOLD, BOLD, BOLD + sheet.size(1.05, 1.5), sheet.italic, BOLD + CENTRED))
    head += (
        f"margin:{sheet.uniform(0.6, 1.5):.1f}em 0 {sheet.choice((0, 0.3, 0.7))}em;break-after:avoid;line-height:1.2"
    )
    case, numbering = sheet.choice((str, str, str.title, str.upper)), sheet.pick("||{}. |2.{} ")
    parts: list[str] = []
    while words > 0:
        if sheet.chance(headed):
            parts.append(sheet.block("heading", numbering.format(len(parts) + 1) + case(wording.title(sheet)), head))
        length = max(4, min(sheet.randint(12, longest), int(words)))
        text = wording.speech(sheet, marks) if sheet.chance(spoken) else wording.prose(sheet, length)
        lead = f"<b>{wording.title(sheet, 3)}.</b> " if sheet.chance(headed / 3) else ""
        parts.append(paragraph(sheet, lead + text))
        words -= text.count(" ") + width * WORDS_PER_EM / 2
        if extras and sheet.chance(0.35):
            parts.append(sheet.choice(extras)(sheet, width))
            words -= width * WORDS_PER_EM * 4
    return "".join(parts)


def continued(sheet: Sheet) -> str:
    """The end of a paragraph from the page before."""
    text = wording.prose(sheet, sheet.number(5, 90)).split(" ", 2)[2]
    return paragraph(sheet, text, "text-indent:0")


def clipped(sheet: Sheet, content: str, lines: int, number: int = 1, gap: float = 1) -> str:
    """As much of the content as fits into that many columns."""
    return div(
        content, f"height:{lines * round(sheet.leading, 2) + 0.2:.2f}em;columns:{number};column-gap:{gap:.2f}em", "clip"
    )


def margin_row(sheet: Sheet, texts: Sequence[str], style: str) -> str:
    """Three texts, at the left, centre and right. Any may be empty."""
    sides = ("flex:1", "", "flex:1;text-align:right")
    parts = [marked(sheet.new("margin-row"), text, NOWRAP + side) for text, side in zip(texts, sides, strict=True)]
    return beside(parts, 1.5, style)
