"""The cells that were not used, quoted with their addresses."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, get_args

from normcheck._text import shortened
from normcheck.engine.account import Account, Quote, Where

_LINES = 5
_WIDTH = 118
_LONGEST_TEXT = 48
_HEADINGS: dict[Where, str] = {
    "note": "notes on cells",
    "beyond": "beside the table",
    "struck": "struck through",
    "column": "under '{header}'",
    "foot": "other rows",
    "title": "above the table",
    "sheet": "sheet '{sheet}'",
}
_RANKS = {where: rank for rank, where in enumerate(get_args(Where))}


class Cited(NamedTuple):
    address: str
    """With its file and its sheet, where there are several."""
    text: str


@dataclass
class Group:
    """The cells of one column, or of one other part of the sheets, in all the files."""

    where: Where
    heading: str
    cells: list[Cited] = field(default_factory=list)
    more: int = 0

    @property
    def count(self) -> int:
        return len(self.cells) + self.more

    def by_text(self) -> dict[str, list[str]]:
        """The addresses of each text, the rare before the common."""
        addresses: dict[str, list[str]] = {}
        for cell in self.cells:
            addresses.setdefault(cell.text, []).append(cell.address)
        if self.where == "column" or len(addresses) * 2 <= len(self.cells):
            return dict(sorted(addresses.items(), key=lambda item: len(item[1])))
        return addresses


def groups(accounts: Sequence[Account]) -> list[Group]:
    """Those of the rows of data come first. Among columns, the one with the fewest cells leads."""
    has_files = len({account.file for account in accounts}) > 1
    sheets = Counter(file for file, _ in {(account.file, account.sheet) for account in accounts})
    by_heading: dict[str, Group] = {}
    cited: set[tuple[str, Cited]] = set()
    for account in accounts:
        for unused in account.quoted:
            heading = _HEADINGS[unused.where].format(header=shortened(unused.header, 40), sheet=unused.sheet)
            group = by_heading.setdefault(" ".join(heading.split()), Group(unused.where, " ".join(heading.split())))
            sheet = f"{unused.sheet}!" if sheets[account.file] > 1 and unused.where != "sheet" else ""
            prefix = f"{account.file}:{sheet}" if has_files else sheet
            cells = [Cited(prefix + cell.address, " ".join(cell.text.split())) for cell in unused.cells]
            group.cells += [cell for cell in cells if (heading, cell) not in cited]
            cited.update((heading, cell) for cell in cells)
            group.more += unused.more
    filled = (group for group in by_heading.values() if group.cells)
    return sorted(filled, key=lambda group: (_RANKS[group.where], group.count, -len(group.by_text())))


def lines(accounts: Sequence[Account], most: int = _LINES, width: int = _WIDTH) -> list[str]:
    """At most so many lines, which count what they leave out."""
    every_group = groups(accounts)
    shown = every_group if len(every_group) <= most else every_group[: most - 1]
    cut = sum(group.count for group in every_group[len(shown) :])
    return [*(sentence(group, width) for group in shown), *([f"Not used: {cut:,} more elsewhere."] if cut else [])]


def sentence(group: Group, width: int) -> str:
    """As many of its texts as fit, and always one."""
    start, longest = f"Not used, {group.heading}: ", max(_LONGEST_TEXT, width // 3)
    phrases: list[str] = []
    left = group.count
    for text, addresses in group.by_text().items():
        named = addresses[:3] if len(addresses) <= 3 or width > _WIDTH else addresses[:1]
        phrase = f"{', '.join(named)} '{shortened(text, 2 * longest if not phrases else longest)}'"
        if phrases and len("; ".join([start, *phrases, phrase, "and 999 more"])) > width:
            break
        phrases.append(phrase)
        left -= len(named)
    return start + "; ".join([*phrases, *([f"and {left:,} more"] if left else [])]) + "."


def summary(accounts: Iterable[Account]) -> Iterator[dict[str, Any]]:
    """As summary.json has them."""
    for account in accounts:
        for unused in account.quoted:
            yield {
                "file": account.file,
                "sheet": unused.sheet,
                "where": unused.where,
                "header": unused.header,
                "cells": list(map(_cell, unused.cells)),
                "more": unused.more,
            }


def _cell(cell: Quote) -> dict[str, str]:
    return {"address": cell.address, "text": cell.text}
