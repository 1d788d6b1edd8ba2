"""Forms, fax covers and memos, filled in by typewriter or left blank."""

from collections.abc import Callable

from tools.generator import pairs, post, prose, tables, values, wording
from tools.generator.sheet import BOLD, CENTRED, FONTS, MONO, RULE, Sheet, beside, columns, div, family


def _stack(sheet: Sheet, width: float, blank: float) -> str:
    found = [(name, sheet.maybe(1 - blank, value)) for name, value in values.facts(sheet, sheet.randint(2, 8))]
    if sheet.chance(0.3):
        long = sheet.choice(
            (wording.address(sheet), wording.phrase(sheet, 8, 24), f"{wording.person(sheet)}\n{wording.person(sheet)}")
        )
        found[sheet.randrange(len(found))] = sheet.pick("Subject|Address|To|Description|Copies to|Objective"), long
    return pairs.stack(sheet, found, width, is_ruled=sheet.chance(0.5))


def _questions(sheet: Sheet, blank: float) -> str:
    """Long numbered labels, with short answers far to the right."""
    table, lines, is_numbered = next(sheet.groups), [], sheet.chance(0.6)
    filled = f"flex:0 0 {sheet.uniform(7, 12):.1f}em;{sheet.maybe(0.7, pairs.UNDERLINED)}{sheet.aligned()}"
    style = f"justify-content:space-between;align-items:{sheet.pick('baseline|last baseline')};margin-bottom:.6em"
    for index in range(sheet.randint(2, 6)):
        answer = sheet.choice((values.count, values.money, values.date, lambda _: sheet.pick("Yes|No|None")))(sheet)
        pair = f"{index + 1}. " * is_numbered + wording.phrase(sheet, 3, 14), sheet.maybe(1 - blank, answer)
        lines.append(pairs.level(sheet, pair, 2, filled, style, table))
    return "".join(lines)


def _routing(sheet: Sheet, width: float, blank: float) -> str:
    """To whom and from whom, perhaps beside something else."""
    makers: dict[str, Callable[[Sheet], str]]
    makers = {"To": wording.person, "Company": wording.firm, "Fax": values.phone, "From": wording.person}
    makers |= {"Date": values.date, "cc": wording.person, "Pages": values.count, "Subject": wording.title}
    names = sheet.several("|".join(makers), sheet.randint(2, 7))
    found = [(name, sheet.maybe(1 - blank / 2, makers[name](sheet))) for name in names]
    if width < 40 or sheet.chance(0.55):
        return pairs.stack(sheet, found, width, is_ruled=sheet.chance(0.4))
    other = sheet.choice((pairs.ticks(sheet, 1), _stack(sheet, width / 2, blank), sheet.text(wording.address(sheet))))
    return columns((pairs.stack(sheet, found, width / 2, is_ruled=sheet.chance(0.4)), other), sheet.uniform(2, 10))


def _section(sheet: Sheet, width: float, blank: float) -> str:
    choices = "stack|stack|stack|lines|lines|lines|boxes|answer|answer|ticks|table|text|questions|overs|list"
    choices += "|register|grid|stack|answer"
    match sheet.pick(choices + "|sides|sides|sides" * (width > 36)):
        case "stack":
            inset = sheet.choice((0, 0, sheet.uniform(0, width / 6)))
            return div(_stack(sheet, width - 2 * inset, blank), f"margin:0 {inset:.1f}em")
        case "lines":
            return pairs.filled_lines(sheet, width, sheet.randint(1, 7), blank)
        case "boxes":
            return pairs.boxes(sheet, width, sheet.randint(1, 5), blank)
        case "answer":
            return sheet.spaced((pairs.long_answer(sheet) for _ in range(sheet.number(1, 3))), 1, 2.5)
        case "ticks":
            return sheet.spaced((pairs.ticks(sheet, width) for _ in range(sheet.number(1, 4))), 0.5, 0.8)
        case "table":
            return tables.any_table(sheet, width)
        case "register":
            return tables.register(sheet, width)
        case "grid":
            return pairs.over_grid(sheet, width, blank)
        case "questions":
            return _questions(sheet, blank)
        case "overs":
            return pairs.overs(sheet, values.facts(sheet, sheet.randint(2, max(2, int(width / 11)))))
        case "list":
            return prose.listing(sheet, width)
        case "sides":
            sides = (
                _stack(sheet, width / 2, blank),
                sheet.choice((_stack, _stack, _section))(sheet, width / 2 - 2, blank),
            )
            return columns(sheet.sample(sides, 2), sheet.uniform(1.5, 5))
    return sheet.text(wording.prose(sheet, sheet.number(6, 70)), sheet.size(0.75, 1) + sheet.maybe(0.2, BOLD))


def form(sheet: Sheet) -> str:
    width, blank = sheet.uniform(32, 66), sheet.choice((0, 0, 0.1, 0.1, 0.25, 0.25, 0.45, 0.85))
    sheet.font = sheet.choice(FONTS + MONO[:1] * 2)
    sheet.is_typed = sheet.chance(0.6)
    sheet.label_case = sheet.choice((str, str.title, str.upper, str.upper))
    sheet.colon = sheet.pick(":|:|:|")
    if sheet.is_typed or sheet.chance(0.3):
        sheet.value_style = family(sheet.choice(FONTS + MONO * 4)) + sheet.size(0.9, 1.2)
    name = sheet.pick("Fax|Fax cover sheet|Memorandum|Application form|Request for approval|Order form|||")
    title = prose.heading(sheet, 1, 2.2, sheet.aligned("center|center|left"), name)
    corner = div(pairs.stack(sheet, values.facts(sheet, sheet.randint(1, 3)), 18))
    parts = [sheet.maybe(0.35, post.letterhead(sheet)), beside((title, corner), 3) if sheet.chance(0.25) else title]
    if sheet.chance(0.2):  # the line that a fax machine adds
        scraps = values.date(sheet), values.time(sheet), wording.firm(sheet).upper(), values.phone(sheet), "P.01"
        parts.insert(0, beside(map(sheet.text, sheet.sample(scraps, 3)), 2, family(MONO[0]) + sheet.size(0.7, 0.9)))
    parts.append(sheet.maybe(0.4, _routing(sheet, width, blank)))
    headed = sheet.choice((0, 0.3, 0.9))
    head = (
        BOLD + sheet.pick(f"|text-decoration:underline;|{CENTRED}|{sheet.dark()}padding:.2em;") + "margin-bottom:.6em"
    )
    for _ in range(sheet.randint(1, 6)):
        heading = sheet.block("heading", sheet.label_case(wording.title(sheet)), head)
        parts.append(sheet.maybe(headed, heading) + _section(sheet, width, blank))
    parts += [sheet.maybe(0.3, pairs.signatures(sheet, blank)), sheet.maybe(0.35, post.footer(sheet, width))]
    parts.append(sheet.maybe(0.25, sheet.text(values.code(sheet), sheet.size(0.7, 1.5) + sheet.aligned("left|right"))))
    frame = sheet.maybe(0.15, f"border:{RULE};padding:1em")
    return sheet.paper(sheet.spaced(parts, 0.7, sheet.uniform(1.2, 3.5), frame), width)
