"""The cascade: which of a page's style rules hold for each element, as on a desktop's screen."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import cssselect2
import tinycss2
from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

_TELLING = re.compile(r"display|visibility|float|vertical-align|text-decoration|list-style|white-space|font-size")
_MOST_RULES = 3000  # that are applied to a page
_SCREEN = 1200  # pixels of width
_DEEPEST = 5  # rules within rules

_Weight = tuple[bool, bool, tuple[int, ...], int]  # important, the element's own, specificity, and place in the sheets


def _declarations(content: Any) -> Iterator[tuple[str, str, bool]]:
    for found in tinycss2.parse_blocks_contents(content or "", skip_comments=True, skip_whitespace=True):
        if found.type == "declaration":
            name = found.lower_name.replace("text-decoration-line", "text-decoration")
            yield name, tinycss2.serialize(found.value).strip().lower(), found.important


def fits_screen(media: str) -> bool:
    def fits(query: str) -> bool:
        limits = re.findall(r"\((min|max)-(?:device-)?width *: *([\d.]+)(\w*) *\)", query)
        widths = [(side, float(size) * (16 if "em" in unit else 1)) for side, size, unit in limits if size != "."]
        is_plain = len(limits) == query.count("(") and not re.search(r"\b(print|speech|not)\b", query)
        return is_plain and all(width <= _SCREEN if side == "min" else width >= _SCREEN for side, width in widths)

    return any(map(fits, re.sub(r"(\.\d*)\.", r"\1", media.lower()).split(",")))


def _rules(content: Any, depth: int = 0) -> Iterator[Any]:
    for rule in tinycss2.parse_stylesheet(content, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            yield rule
        elif rule.type == "at-rule" and rule.content and depth < _DEEPEST:
            is_screen = rule.lower_at_keyword == "media" and fits_screen(tinycss2.serialize(rule.prelude))
            yield from _rules(rule.content, depth + 1) if is_screen or rule.lower_at_keyword == "layer" else ()


def _selectors(prelude: Any) -> Iterator[tuple[str, tuple[int, ...]]]:
    """Each with its specificity."""
    groups: list[list[Any]] = [[]]
    for token in prelude:
        groups.append([]) if token == "," else groups[-1].append(token)
    for group in groups:
        try:
            (selector,) = cssselect2.parser.parse(group)
        except (cssselect2.SelectorError, ValueError):
            continue
        if not selector.pseudo_element:
            yield tinycss2.serialize(group).strip(), selector.specificity


class Styles:
    def __init__(self, tree: LexborHTMLParser, sheets: Iterable[str]) -> None:
        self._found: dict[int, list[tuple[_Weight, str, str]]] = {}
        try:
            rules = [(rule, [*_declarations(rule.content)]) for sheet in sheets for rule in _rules(sheet)]
            rules = [(rule, own) for rule, own in rules if any(_TELLING.match(name) for name, *_ in own)]
        except RecursionError:
            rules, self.is_whole = [], False
            return
        strikes = [one for one in rules[_MOST_RULES:] if any("line-through" in value for _, value, _ in one[1])]
        self.is_whole = len(strikes) <= _MOST_RULES
        for place, (rule, own) in enumerate(rules[:_MOST_RULES] + strikes[:_MOST_RULES]):
            for selector, specificity in _selectors(rule.prelude):
                weighed = [((is_important, False, specificity, place), name, v) for name, v, is_important in own]
                for node in _matching(tree, selector):
                    self._found.setdefault(node.mem_id, []).extend(weighed)

    def of(self, node: LexborNode) -> dict[str, str]:
        weighed = self._found.get(node.mem_id, [])
        if own := node.attributes.get("style"):
            weighed = weighed + [((is_important, True, (), 0), name, v) for name, v, is_important in _declarations(own)]
        return {name: value for _, name, value in sorted(weighed, key=lambda one: one[0])}


def _matching(tree: LexborHTMLParser, selector: str) -> list[LexborNode]:
    try:
        return tree.css(selector)
    except SelectolaxError:
        return []
