"""One page in the making: its dice, its house style and its blocks.

Parts are strings of HTML, and lengths are in ems. In any text, a newline is a break that the writer meant, and a
vertical tab is one made only to fit.
"""

import math
import random
from collections.abc import Callable, Iterable
from itertools import count

from tools.generator.truth import TrueBlock

SERIF = ("Liberation Serif", "Liberation Serif", "Noto Serif", "DejaVu Serif")
SANS = ("Liberation Sans", "Liberation Sans", "Noto Sans", "Noto Sans Display", "DejaVu Sans", "Liberation Sans Narrow")
MONO = ("Liberation Mono", "DejaVu Sans Mono")
FONTS = SERIF + SANS + MONO
BOLD = "font-weight:700;"
NOWRAP = "white-space:nowrap;"
CENTRED = "text-align:center;"
RIGHT = "text-align:right;"
WHOLE = "break-inside:avoid;"
RULE = "1px solid"
STYLES = """
* { box-sizing: border-box; text-rendering: geometricPrecision }
body { margin: 0; font-size: 16px }
table { border-collapse: collapse; break-inside: avoid }
td { padding: 0; vertical-align: baseline }
.clip { overflow: hidden; column-fill: auto; orphans: 1; widows: 1 }
"""


class Sheet(random.Random):
    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        self.blocks: list[TrueBlock] = []
        self.groups = count()  # numbers for rows and tables
        self.font = self.choice(SERIF + SANS + MONO[:1])
        self.display_font = self.choice((self.font, self.choice(SERIF + SANS)))
        self.leading = self.triangular(1.05, 1.65, 1.2)
        self.colon = self.pick(":|:|:||")
        self.label_case: Callable[[str], str] = self.choice((str, str, str.title, str.upper))
        self.label_style = self.choice(("", "", BOLD))
        self.value_style = ""
        self.is_typed = False  # values were filled in afterwards, and sit a little off their places
        self.is_cramped = False  # no space follows a colon
        self.is_till = False  # which stresses a line by doubling its width or height
        self.currency = self.pick("$|$|£|£|€|RM|RM |$ |Rs |USD |EUR ")
        self.decimal_mark = "," if self.chance(0.1) else "."
        self.date_form = self.pick(
            "%d/%m/%Y|%m/%d/%y|%d %B %Y|%B %d, %Y|%Y-%m-%d|%d.%m.%Y|%d %b %Y|%d-%m-%y|%d-%b-%y|%b %d, %Y"
        )
        self.set_paragraphs(indented=0.3, justified=0.25)

    def set_paragraphs(self, indented: float, justified: float) -> None:
        """Choose the style of paragraphs, with those chances."""
        self.indent = self.triangular(0.8, 3.5, 1) if self.chance(indented) else 0
        self.paragraph_gap = 0 if self.indent and self.chance(0.8) else self.uniform(0.4, 1.4)
        self.alignment = "justify" if self.chance(justified) else "left"
        self.hyphenates = self.chance(0.8 if self.alignment == "justify" else 0.1)

    @property
    def italic(self) -> str:
        # DejaVu's italics are in a package that only some machines have.
        return "font-style:italic;" + family("Noto Serif" if "DejaVu" in self.font else self.font)

    def chance(self, share: float) -> bool:
        return self.random() < share

    def maybe(self, share: float, text: str) -> str:
        return text if self.chance(share) else ""

    def pick(self, options: str) -> str:
        return self.choice(options.split("|"))

    def several(self, options: str, number: int) -> list[str]:
        """Up to that many different options, in their own order."""
        every = options.split("|")
        return [every[index] for index in sorted(self.sample(range(len(every)), min(number, len(every))))]

    def scale(self, least: float, most: float) -> float:
        """Each doubling is as likely as the next."""
        return math.exp(self.uniform(math.log(least), math.log(most)))

    def number(self, least: int, most: int) -> int:
        return int(self.scale(least, most + 1))

    def size(self, least: float, most: float) -> str:
        return f"font-size:{self.scale(least, most):.2f}em;"

    def aligned(self, options: str = "left|left|center|right") -> str:
        return f"text-align:{self.pick(options)};"

    def tint(self) -> str:
        return f"hsl({self.randrange(360)} {self.randrange(60)}% {self.randint(82, 96)}%)"

    def dark(self) -> str:
        return f"background:hsl({self.randrange(360)} {self.randrange(70)}% {self.randint(8, 30)}%);color:#fff;"

    def frame(self) -> str:
        edge = self.choice((f"border:{RULE};", f"border:{RULE};", f"background:{self.tint()};", self.dark()))
        return f"{edge}padding:{self.uniform(0.3, 1.1):.2f}em;{WHOLE}"

    def new(self, kind: str, row: int | None = None, table: int | None = None, column: int = 0) -> int:
        """A block, whose words are all those marked with the number returned."""
        self.blocks.append(TrueBlock(kind, row, table, column))
        return len(self.blocks) - 1

    def block(self, kind: str, text: str, style: str = "") -> str:
        return marked(self.new(kind), text, style)

    def text(self, text: str, style: str = "") -> str:
        return self.block("paragraph", text, style)

    def cell(self, text: str, row: int, column: int, table: int | None, style: str = "", tag: str = "div") -> str:
        return marked(self.new("cell", row, table, column), text, style, tag)

    def spaced(self, parts: Iterable[str], least: float, most: float, style: str = "") -> str:
        """One under another, with uneven gaps."""
        return div(
            "".join(div(part, f"margin-bottom:{self.uniform(least, most):.2f}em") for part in parts if part), style
        )

    def paper(self, content: str, width: float, style: str = "") -> str:
        """The whole page, around content of that width."""
        colour = self.tint() if self.chance(0.25) else "#fff"
        own = f"padding:{self.uniform(1, 4):.1f}em {self.uniform(1.5, 4):.1f}em;line-height:{self.leading:.2f};"
        own += f"{family(self.font)}box-sizing:content-box;width:{width:.1f}em;background:{colour};"
        return div(content, own + style, "leaf")


def family(font: str) -> str:
    return f"font-family:'{font}';"


def div(content: str, style: str = "", role: str = "") -> str:
    return f'<div class="{role}" style="{style}">{content}</div>'


def marked(block: int, text: str, style: str = "", tag: str = "div") -> str:
    return f'<{tag} data-block={block} style="{style}">{text}</{tag}>'


def beside(parts: Iterable[str], gap: float, style: str = "") -> str:
    """Each as wide as it needs, and pushed apart."""
    return div("".join(parts), f"display:flex;justify-content:space-between;gap:{gap:.2f}em;{style}")


def columns(parts: Iterable[str], gap: float, style: str = "") -> str:
    """All equally wide."""
    return beside((div(part, "flex:1") for part in parts), gap, style)
