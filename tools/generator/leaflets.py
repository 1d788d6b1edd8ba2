"""Plain pages of one to three parts, in any combination, so that no part is known only by the page around it."""

from tools.generator import books, pairs, prose, tables, values, wording
from tools.generator.sheet import BOLD, NOWRAP, Sheet, beside, div


def _text(sheet: Sheet, width: float) -> str:
    return sheet.maybe(0.3, prose.continued(sheet)) + prose.flow(sheet, width, sheet.number(8, 130))


def _columns(sheet: Sheet, width: float) -> str:
    number, gutter = sheet.randint(2, max(2, min(4, int(width / 14)))), sheet.scale(1, width / 7)
    lines, column = sheet.number(3, 20), (width - gutter * (number - 1)) / number
    words = number * column * lines * prose.WORDS_PER_EM * sheet.uniform(0.7, 1.1)
    if sheet.chance(0.5):
        text = prose.paragraph(sheet, wording.prose(sheet, max(8, int(words))), "text-indent:0")
    else:
        text = prose.flow(sheet, column, words)
    return prose.clipped(sheet, text, lines, number, gutter)


def _texts_side_by_side(sheet: Sheet, width: float) -> str:
    number = sheet.randint(2, max(2, min(4, int(width / 14))))
    return beside((div(_text(sheet, width / number), "flex:1") for _ in range(number)), sheet.scale(1.2, width / 7))


def _rest_of_a_table(sheet: Sheet, _: float) -> str:
    """What is left of it on the next page."""
    form, rows = sheet.pick("%d %b|%d %B|%d/%m/%y"), []
    for _ in range(sheet.number(1, 9)):
        sides = [values.amount(sheet, sheet.number(100, 40000)), ""][:: sheet.choice((1, 1, -1))]
        rows.append([values.date(sheet, form), sheet.choice((wording.firm, wording.ware, values.words))(sheet), *sides])
    return tables.table(sheet, [], rows, sheet.pick("width:100%|width:80%"))


def _grid_of_words(sheet: Sheet, width: float) -> str:
    """Each cell has the same few lines, and only the space between the rows tells them apart."""
    group, lines, html = next(sheet.groups), sheet.randint(2, 4), ""
    cases = [sheet.choice((str, str.lower, str.lower, str.title, "“{}.”".format)) for _ in range(lines)]
    style = f"padding:{sheet.uniform(0.2, 0.7):.2f}em {sheet.uniform(0.3, 1.2):.2f}em;vertical-align:top;{NOWRAP}"
    number, name = sheet.randint(2, max(2, int(width / 9))), sheet.choice((values.count, values.words, values.code))
    for _ in range(sheet.randint(3, 9)):
        cells = ["\n".join(case(wording.phrase(sheet, 2, 3)) for case in cases) for _ in range(number)]
        row = next(sheet.groups)
        html += "<tr>" + "".join(sheet.cell(c, row, i, group, style, "td") for i, c in enumerate([name(sheet), *cells]))
    return f'<table style="font-size:.8em">{html}</table>'


def _grouped_rows(sheet: Sheet, width: float) -> str:
    """Rows of single words, in groups that are named once."""
    group, pitch, html = next(sheet.groups), sheet.scale(0.05, 0.7), ""
    forms = [sheet.pick("{}|{}|/{}/|[{}]|‘{}’|({})") for _ in range(sheet.randint(2, max(2, min(5, int(width / 9)))))]
    case, gap = sheet.choice((str.lower, str)), sheet.uniform(0, 2.2)
    for _ in range(sheet.randint(1, 5)):
        for index in range(sheet.randint(1, 6)):
            texts = [
                values.words(sheet) * (not index),
                *(form.format(case(wording.phrase(sheet, 1, 2))) for form in forms),
            ]
            row, style = next(sheet.groups), f"padding:{pitch + gap * (not index):.2f}em .5em {pitch:.2f}em;{NOWRAP}"
            html += "<tr>" + "".join(sheet.cell(text, row, i, group, style, "td") for i, text in enumerate(texts))
    return f'<table style="{sheet.pick("width:100%|")}">{html}</table>'


def _loose_words(sheet: Sheet, _: float) -> str:
    """As a hand or a stretched line leaves them."""
    least = sheet.scale(0.3, 2)
    lines = [
        " ".join(f'<span style="margin-right:{least * sheet.uniform(0.7, 1.6):.1f}em">{word}</span>' for word in words)
        for words in (wording.prose(sheet, 7).split()[: sheet.randint(4, 6)] for _ in range(sheet.randint(2, 9)))
    ]
    return sheet.text("\v".join(lines), f"line-height:{sheet.uniform(1.3, 2.2):.1f}")


def _repeats(sheet: Sheet, _: float) -> str:
    text = sheet.choice((f"{wording.ware(sheet)} {values.weight(sheet)}", wording.phrase(sheet, 3, 8)))
    gap = sheet.scale(0.1, 3)
    return sheet.spaced((sheet.text(text) for _ in range(sheet.randint(2, 6))), gap, gap)


def _entries(sheet: Sheet, width: float) -> str:
    """Of a catalogue: a picture with its caption beside it, and then a description."""
    name = sheet.block("heading", wording.phrase(sheet, 1, 2) + sheet.colon, BOLD)
    parts = prose.picture(sheet, sheet.uniform(5, 16), "flex:0 0 68%"), prose.caption(sheet, style="flex:1")
    return (
        beside(parts, sheet.scale(0.2, 1.5), "align-items:end") + name + prose.flow(sheet, width, sheet.number(20, 110))
    )


def _labels_over_values(sheet: Sheet, width: float) -> str:
    return pairs.over_grid(sheet, width, sheet.choice((0, 0.15)))


def _labels_beside_values(sheet: Sheet, width: float) -> str:
    return pairs.stack(sheet, values.facts(sheet, sheet.randint(1, 6)), width)


_PARTS: dict[prose.Part, float] = {
    _text: 3,
    _columns: 4,
    _texts_side_by_side: 1.5,
    _rest_of_a_table: 1.5,
    _grid_of_words: 2,
    _grouped_rows: 1.5,
    _loose_words: 1.2,
    _repeats: 0.6,
    _entries: 1,
    _labels_over_values: 2,
    _labels_beside_values: 1,
    tables.any_table: 2,
    prose.ingredients: 2,
    prose.listing: 0.6,
    prose.two_boxes: 0.8,
    prose.verse: 0.5,
}


def leaflet(sheet: Sheet) -> str:
    width, is_bound = sheet.uniform(26, 62), sheet.chance(0.35)
    sheet.leading = sheet.triangular(1.05, 2, 1.25)
    sheet.set_paragraphs(indented=0.25, justified=0.2)
    chosen = sheet.choices(list(_PARTS), list(_PARTS.values()), k=sheet.choice((1, 1, 2, 3)))
    title = sheet.maybe(0.5, prose.heading(sheet, 1, 2, sheet.aligned("left|left|center")))
    body = sheet.spaced([title, *(part(sheet, width) for part in chosen)], 0.5, 3)
    return books.leaves(sheet, [body], width) if is_bound else sheet.paper(body, width)
