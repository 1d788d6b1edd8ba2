"""Which page is taken next: the one that the listener needs, then those after it, and last those that were skipped."""

import asyncio
from dataclasses import dataclass
from itertools import chain, count

_AHEAD = 2  # pictures on their way at once


@dataclass(eq=False)
class Ticket:
    """It goes with a picture through the stages, which stop working on it once it is void."""

    page: int
    order: "PageOrder"
    is_void: bool = False


class PageOrder:
    def __init__(self) -> None:
        self.wanted = 1
        self.taken: set[int] = set()
        self.last_page: int | None = None
        self._open: list[Ticket] = []  # the oldest first
        self._changed = asyncio.Event()

    def want(self, page: int) -> None:
        self.wanted = page
        if any(ticket.page == page for ticket in self._open):
            self.make_way()
        self._changed.set()

    def make_way(self) -> None:
        """Pictures ahead of the wanted one are given up, to be taken again later."""
        while self._open and self._open[0].page != self.wanted:
            ticket = self._open.pop(0)
            ticket.is_void = True
            self.taken.remove(ticket.page)

    def issue(self, page: int) -> Ticket:
        self._open.append(ticket := Ticket(page, self))
        return ticket

    def finish(self, ticket: Ticket) -> None:
        self._open = [other for other in self._open if other is not ticket]
        self._changed.set()

    async def next_page(self) -> int | None:
        """None once all have been finished."""
        while True:
            later = count(self.wanted) if self.last_page is None else range(self.wanted, self.last_page + 1)
            earlier = range(1, min(self.wanted, (self.last_page or 0) + 1))
            page = next((page for page in chain(later, earlier) if page not in self.taken), None)
            if not self._open or (page and (page == self.wanted or len(self._open) < _AHEAD)):
                return page
            self._changed.clear()
            await self._changed.wait()
