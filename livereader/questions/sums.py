"""A total is the printed amount that the others explain. Arithmetic chooses and doubts; it never supplies a figure."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from livereader.questions.fields import Field, Fields
from livereader.questions.search import LABELLED, SECOND_BEST, UNLABELLED, Match

_ROUNDING = 5  # cents, to which a till may round
_TENDER_ROWS = 2  # above the change, among which the cash stands, whatever it is called
_MOST_ADDITIONS = 5  # rows between a subtotal and its total
_NO_TOTAL = frozenset({"paid", "change", "discount", "tax"})  # topics


@dataclass(frozen=True, eq=False)
class _Amount:
    """The last in its row."""

    fields: tuple[Field, ...]
    text: str
    cents: int
    topics: frozenset[str]
    is_alone: bool  # unlike those of a table of taxes


def _cents(text: str) -> int:
    return int(re.sub(r"\D", "", text)[:15] or 0) * (1 if re.search(r"[.,]\d\d(?!\d)", text) else 100)


def _amounts(page: Fields) -> Iterator[_Amount]:
    for field in page.all:
        row = page.block(field) if field.piece.is_cell else [field]
        values = [value for cell in row for value in cell.values if "money" in value.classes]
        if values and field is row[0]:
            labels = [*(label for cell in row for label in cell.labels), *page.labels_before.get(field, ())]
            topics = frozenset(label.topic.name for label in labels)
            yield _Amount(tuple(row), values[-1].text, _cents(values[-1].text), topics, len(values) == 1)


def _paid(amounts: Sequence[_Amount]) -> tuple[set[int], Sequence[_Amount]]:
    """What cash less change may come to, and the amounts above the cash."""
    at = next((index for index, amount in enumerate(amounts) if "change" in amount.topics), 0)
    near = range(max(0, at - _TENDER_ROWS), at)
    named = [index for index in range(at) if "paid" in amounts[index].topics and amounts[index].cents]
    tenders = named or [index for index in near if "total" not in amounts[index].topics]
    costs = {amounts[index].cents - amounts[at].cents for index in tenders}
    costs.add(sum(amounts[index].cents for index in named) - amounts[at].cents if named else 0)
    return {cost for cost in costs if cost > 0}, amounts[: max(tenders, default=0)]


def _explained_by_cash(costs: set[int], above: Sequence[_Amount]) -> _Amount | None:
    """A total's label counts most, then that no rounding is needed, and then the later one."""
    gaps = {amount: min((abs(amount.cents - cost) for cost in costs), default=_ROUNDING + 1) for amount in above}
    fitting = [a for a in above if gaps[a] <= _ROUNDING and ("total" in a.topics or not a.topics & _NO_TOTAL)]
    return max(reversed(fitting), key=lambda a: ("total" in a.topics, not gaps[a], a.is_alone), default=None)


def _comes_to(base: _Amount, between: Sequence[_Amount], total: _Amount) -> bool:
    """Each row between is added, taken off, or already included."""
    sums = map(sum, product(*((amount.cents, -amount.cents, 0) for amount in between)))
    return any(abs(base.cents + change - total.cents) <= _ROUNDING for change in sums)


def _is_contradicted(total: _Amount, amounts: Sequence[_Amount], costs: set[int]) -> bool:
    """By the cash, by a subtotal, or by items whose sum differs in one digit, while nothing bears it out."""
    above = amounts[: amounts.index(total)]
    bases = range(max(0, len(above) - _MOST_ADDITIONS - 1), len(above))
    subtotals = [index for index in bases if "subtotal" in above[index].topics]
    items, read = str(sum(amount.cents for amount in above)), str(total.cents)
    if items == read or any(_comes_to(above[index], above[index + 1 :], total) for index in subtotals):
        return False
    if costs:
        return all(abs(cost - total.cents) > _ROUNDING for cost in costs)
    has_additions = any(above[index + 1 :] for index in subtotals)
    return has_additions or (len(above) > 1 and len(items) == len(read) and sum(map(str.__ne__, items, read)) == 1)


def _sum_of_items(amounts: Sequence[_Amount]) -> _Amount | None:
    sums = (a for index, a in enumerate(amounts) if index > 1 and a.cents == sum(b.cents for b in amounts[:index]))
    return next((amount for amount in sums if amount.cents and not amount.topics), None)


def _match(amount: _Amount) -> Match:
    has_words = any(field.plain_words() for field in amount.fields)
    rank = LABELLED if "total" in amount.topics else SECOND_BEST if has_words else UNLABELLED
    return Match(amount.fields, amount.text, rank)


def checked_totals(page: Fields, found: list[Match]) -> list[Match]:
    """From those that a label calls the total."""
    amounts = [*_amounts(page)]
    own = {match: next((a for a in amounts if not set(a.fields).isdisjoint(match.fields)), None) for match in found}
    costs, above = _paid(amounts)
    has_label_above = any(amount in above and not amount.topics & _NO_TOTAL for amount in own.values() if amount)
    if (paid := _explained_by_cash(costs, above)) and (paid.topics & {"total", "subtotal"} or not has_label_above):
        return [match for match in found if own[match] is paid] or [_match(paid)]
    if not found:
        return [_match(amount) for amount in [_sum_of_items(amounts)] if amount]
    priced = {match: amount for match, amount in own.items() if amount}
    priced = {match: amount for match, amount in priced.items() if amount.is_alone} or priced
    return [replace(m, is_doubted=_is_contradicted(a, amounts, costs)) for m, a in priced.items()] or found
