"""A chat on a phone, and a window on a computer."""

from tools.generator import pairs, values, wording
from tools.generator.sheet import BOLD, CENTRED, NOWRAP, RIGHT, SANS, Sheet, beside, div

REPLIES = "OK|Yes|Thanks!|See you then|On my way|No problem|Where are you?|Sounds good|Call me|Sorry, running late|Why?"


def window(sheet: Sheet) -> str:
    """A menu bar and a side bar, round a message, some settings or the results of a search."""
    sheet.font, width = sheet.choice(SANS), sheet.uniform(28, 50)
    menus = sheet.several("File|Edit|View|Home|News|Tools|Account|Help", sheet.randint(0, 6))
    results = [
        sheet.block("heading", wording.title(sheet, 8), "font-size:1.2em;color:#139")
        + sheet.text(wording.prose(sheet, sheet.randint(10, 30)))
        for _ in range(sheet.randint(1, 4))
    ]
    main = sheet.choice((sheet.spaced(results, 1, 1.3), pairs.stack(sheet, values.facts(sheet, 5), width - 10)))
    links = [sheet.block("list-item", wording.phrase(sheet, 1, 2)) for _ in range(sheet.randint(3, 8))]
    side = sheet.maybe(0.4, sheet.spaced(links, 0.4, 0.4, "flex:0 0 9em"))
    buttons = [sheet.text(name, "border:1px solid;padding:.2em 1.2em") for name in sheet.several("OK|Retry|Cancel", 2)]
    parts = (
        sheet.block("heading", wording.title(sheet), sheet.dark() + "padding:.3em"),
        beside(map(sheet.text, menus), sheet.uniform(1.2, 2.5), "justify-content:start"),
        beside((side, div(main, "flex:1")), 2),
        sheet.maybe(0.6, beside(buttons, 1, f"justify-content:{sheet.pick('center|end')}")),
    )
    return sheet.paper(sheet.spaced(parts, 0.5, 1.5), width)


def chat(sheet: Sheet) -> str:
    sheet.font, sheet.leading = sheet.choice(SANS), sheet.uniform(1.15, 1.4)
    width, small = sheet.uniform(19, 30), sheet.size(0.65, 0.82) + NOWRAP
    time_place, has_names = sheet.pick("inside|inside|level|under|none|none"), sheet.chance(0.25)
    colours = (
        f"background:{sheet.tint()};color:#000;",
        sheet.choice((f"background:{sheet.tint()};color:#000;", sheet.dark())),
    )
    bubble = f"max-width:{sheet.randint(58, 82)}%;border-radius:.8em;padding:{sheet.uniform(0.3, 0.7):.2f}em .7em;"
    status = beside((sheet.text(values.time(sheet)[:5]), sheet.text(f"{sheet.randint(5, 100)}%")), 1, small)
    parts = [
        sheet.maybe(0.5, status),
        sheet.maybe(0.8, sheet.block("heading", wording.person(sheet), BOLD + sheet.aligned("left|center"))),
    ]
    is_mine, minute, gap = sheet.chance(0.5), sheet.randrange(400, 1100), sheet.uniform(0.2, 1)
    for _ in range(sheet.number(20, 60) if sheet.chance(0.08) else sheet.randint(3, 13)):
        is_mine, minute = is_mine != sheet.chance(0.75), minute + sheet.number(1, 9)
        if sheet.chance(0.08):
            parts.append(
                sheet.text(sheet.pick(f"Today|Yesterday|{values.date(sheet)}"), small + CENTRED + "margin:.6em")
            )
        text = sheet.text(
            sheet.pick(REPLIES) if sheet.chance(0.3) else wording.phrase(sheet, 3, 30) + sheet.pick("|.|?|!")
        )
        time = sheet.text(f"{minute // 60}:{minute % 60:02}", small + RIGHT)
        if time_place == "level":
            text = beside((text, time), 0.7, "align-items:end")
        name = sheet.text(sheet.pick(wording.FIRST_NAMES), small + BOLD) * (has_names and not is_mine)
        content = div(name + text + time * (time_place == "inside"), bubble + colours[is_mine])
        side = f"display:flex;flex-direction:column;align-items:{'end' if is_mine else 'start'}"
        parts.append(div(content + time * (time_place == "under"), side))
    parts.append(
        sheet.maybe(
            0.4, sheet.text(sheet.pick("Message|Type a message"), "border:1px solid;border-radius:1em;padding:.4em 1em")
        )
    )
    return sheet.paper(
        sheet.spaced(parts, gap, gap), width, "padding:1em;" + sheet.maybe(0.25, "background:#111;color:#eee")
    )
