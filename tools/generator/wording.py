"""Made-up sentences, titles, names and goods. They have the shape of real text, and no sense."""

from tools.generator.sheet import Sheet

NOUNS = (
    "river|garden|window|letter|village|morning|committee|question|harbour|engine|teacher|kitchen|journey|market|road|"
    "government|picture|method|result|surface|machine|winter|neighbour|account|service|system|child|door|house|field|"
    "meeting|evening|mountain|language|experiment|pattern|library|station|agreement|number|price|time|name|weight|day|"
    "department|customer|payment|temperature|structure|bridge|island|voice|table|story|money|water|light|boat|plan|"
    "information|development|community|relationship|performance|farmer|doctor|sample|model|value|order|date|year|hand"
)
ADJECTIVES = (
    "old|new|small|quiet|bright|careful|narrow|distant|ordinary|important|early|whole|heavy|green|simple|second|last|"
    "different|familiar|particular|local|open|warm|strange|general|annual|final|little|long|total|natural|available|red"
)
VERBS = (
    "found|carried|followed|opened|remembered|described|reached|changed|watched|measured|left|made|took|saw|needs|"
    "shows|gives|includes|has become|will receive|must keep|can improve|had never seen|would explain|is|was|considered"
)
LINKS = "of|of|of|in|in|on|with|for|from|to|at|by|under|after|near|through|without|between|across"
JOINS = ", and|, but| and| because|, although| when| while|, so| that| if|; yet|, as| until| before"
OPENERS = "However,|In the end,|At first|Then|For example,|Later|Of course,|By now|Perhaps|Even so,|Last year|Today"
FIRST_NAMES = (
    "Anna|Peter|Maria|Tom|Grace|Omar|Helen|David|Mei|Ravi|Laura|Sam|Nora|Victor|Ida|Joseph|Clara|Ben|Amina|Luis"
)
SURNAMES = (
    "Ashdown|Bellamy|Corwin|Dunmore|Ellery|Fenwick|Garland|Holt|Ingram|Jarvis|Kemble|Lim|Marlow|Norwood|Okafor|Pryce|"
    "Quill|Rahim|Stanway|Tan|Underhill|Varga|Whitlock|Yardley"
)
PLACES = "Millbrook|Eastmere|Oakhaven|Port Ellery|North Weald|Stonefield|Lakeside|Redcliff|Kingsmoor|Westwick|Ferndale"
FOODS = (
    "chicken|beef|salmon|tomato|mushroom|cheese|onion|garlic|lemon|rice|potato|apple|butter|milk|egg|ginger|spinach|"
    "pepper|honey|almond|coconut|lamb|prawn|carrot|chocolate|vanilla|basil|bean|orange|wheat flour|sugar|olive oil"
)
DISHES = "soup|salad|pie|curry|noodles|sandwich|tart|stew|roll|pasta|cake|juice|tea|burger|wrap|sauce|bread|yoghurt"
COOKING = "fresh|roast|grilled|spicy|smoked|baked|fried|sweet|iced|creamy|large|small|organic|classic|mild"
WARES = (
    "cable|paper|brush|lamp|battery|tape|folder|glue|screws|towel|soap|bucket|pen|hose|filter|bracket|mug|socks|paint|"
    "repair|delivery|installation|licence|cleaning|labour|inspection|hire|notebook|envelopes|shelf|gloves|candle"
)
ADVICE = (
    "Keep refrigerated|Keep refrigerated|Suitable for home freezing|Store in a cool, dry place|Keep upright|Shake well|"
    "Once opened, use within 3 days|Serving suggestion|Not suitable for freezing|Wash before use|May contain nuts|"
    "Suitable for vegetarians|Keep frozen|No added sugar|Please recycle|Keep chilled below 5°C|Ready to eat|Serves 2"
)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def thing(sheet: Sheet) -> str:
    return sheet.maybe(0.4, sheet.pick(ADJECTIVES) + " ") + sheet.pick(NOUNS)


def _subject(sheet: Sheet) -> str:
    if sheet.chance(0.07):
        return sheet.choice((person, _figure))(sheet)
    return f"{sheet.pick('the|the|the|the|a|this|her|his|our|your|their|each')} {thing(sheet)}"


def _figure(sheet: Sheet) -> str:
    return sheet.pick(
        f"{sheet.number(2, 900)} days|{sheet.randint(2, 99)}%|the year {sheet.randint(1800, 2030)}|"
        f"{sheet.currency}{sheet.number(2, 900)}.50|section {sheet.randint(1, 9)}.{sheet.randint(1, 9)}"
    )


def clause(sheet: Sheet) -> str:
    doer = sheet.pick("he|she|we|they|it|I|you") if sheet.chance(0.4) else _subject(sheet)
    ends = [f"{sheet.pick(LINKS)} {_subject(sheet)}" for _ in range(sheet.choice((0, 0, 1, 1, 2)))]
    return " ".join((doer, sheet.pick(VERBS), _subject(sheet), *ends))


def sentence(sheet: Sheet) -> str:
    text = sheet.maybe(0.2, sheet.pick(OPENERS) + " ") + clause(sheet)
    while sheet.chance(0.35):
        text += f"{':' if sheet.chance(0.06) else sheet.pick(JOINS)} {clause(sheet)}"
    if sheet.chance(0.05):
        text += f" ({sheet.pick('see|or|not')} {_subject(sheet)})"
    return capital(text) + sheet.choices(".?!", (30, 1, 1))[0]


def prose(sheet: Sheet, words: int) -> str:
    """Whole sentences, with that many words in all."""
    found: list[str] = []
    while len(found) < words:
        found += sentence(sheet).split()
    last = sheet.pick(NOUNS)  # in place of any word with which no sentence ends
    is_first = words == 1 or found[words - 2][-1] in ".?!"
    return " ".join([*found[: words - 1], capital(last) if is_first else last]) + "."


def phrase(sheet: Sheet, least: int, most: int) -> str:
    words = sheet.number(least, most)
    if words < 3:
        return capital(" ".join((sheet.pick(ADJECTIVES), sheet.pick(NOUNS))[-words:]))
    found = clause(sheet).split()
    while len(found) < words:
        found += ["and", *clause(sheet).split()]
    return capital(" ".join([*found[: words - 1], sheet.pick(NOUNS)]))


def title(sheet: Sheet, most: int = 6) -> str:
    parts = [sheet.maybe(0.3, "the ") + thing(sheet)]
    while len(" ".join(parts).split()) < most - 2 and sheet.chance(0.65):
        parts.append(f"{sheet.pick('of|and|of the|in the|for')} {thing(sheet)}")
    return capital(" ".join(parts))


def speech(sheet: Sheet, marks: str) -> str:
    said = marks[0] + phrase(sheet, 1, 22)
    if sheet.chance(0.5):
        return said + sheet.pick(".|?|!") + marks[1:]
    after = sheet.maybe(0.4, " " + sentence(sheet))
    return f"{said},{marks[1:]} {sheet.pick('said|asked|cried')} {sheet.pick(FIRST_NAMES)}.{after}"


def person(sheet: Sheet) -> str:
    first = sheet.pick(FIRST_NAMES)
    start = sheet.choice((first, first, f"{first[0]}. {sheet.choice('ABJMRW')}.", sheet.pick("Mr|Mrs|Dr.|Ms ").strip()))
    return f"{start} {sheet.pick(SURNAMES)}"


def firm(sheet: Sheet) -> str:
    trade = sheet.pick("Trading|Stores|Energy|Bank|Hardware|Kitchen|Books|Pharmacy|Water|Supplies|& Sons|Cafe|Foods")
    return f"{sheet.pick(SURNAMES + '|' + PLACES)} {trade}{sheet.pick('||| Ltd| Inc.| Sdn Bhd| Company| (M) S/B')}"


def street(sheet: Sheet) -> str:
    start = f"{sheet.pick('||||No. |Lot |Unit ')}{sheet.number(1, 4000)}{sheet.pick('||,')}"
    return f"{start} {sheet.pick(NOUNS).title()} {sheet.pick('Road|Street|Lane|Avenue|Way|St.|Drive|Park')}"


def address(sheet: Sheet, name: str = "") -> str:
    town, code = sheet.pick(PLACES), sheet.randint(10000, 99999)
    last = sheet.pick(f"{town}, {sheet.pick('NY|OH|CA|TX')} {code}|{code} {town}|{town}\nMB{code % 20} {code % 9}QT")
    district = sheet.maybe(0.3, sheet.pick(f"{sheet.pick(PLACES)}|Suite {code % 400}|PO Box {code % 900}"))
    lines = (name, street(sheet), district, last, sheet.maybe(0.15, sheet.pick("United Kingdom|Canada|Malaysia")))
    return sheet.pick("\n|\n|\n|,\n").join(line for line in lines if line)


def dish(sheet: Sheet) -> str:
    extra = sheet.maybe(0.2, f" {sheet.pick('with|and|&')} {sheet.pick(FOODS)}")
    return capital(f"{sheet.maybe(0.4, sheet.pick(COOKING) + ' ')}{sheet.pick(FOODS)} {sheet.pick(DISHES)}{extra}")


def ware(sheet: Sheet) -> str:
    size = sheet.maybe(0.35, f" {sheet.number(1, 500)}{sheet.pick('g|ml|mm|pk| x 2|L| pcs')}")
    return capital(sheet.maybe(0.7, sheet.pick(f"{ADJECTIVES}|{NOUNS}") + " ") + sheet.pick(WARES) + size)


def foods(sheet: Sheet, number: int) -> str:
    names = [sheet.pick(FOODS) + sheet.maybe(0.1, f" ({sheet.number(1, 60)}%)") for _ in range(number)]
    return capital(", ".join(names))
