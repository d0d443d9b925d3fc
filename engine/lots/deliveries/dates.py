"""Puts lots in the order of their dates, as people and spreadsheets write them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta

from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.deliveries.lot import Lot

_DATE = re.compile(
    r"(\d{1,4})\s*([-./ ])\s*(\d{1,2}|[a-z]{3})[a-z]*\s*[-./ ]\s*(\d{1,4})"
    r"(?:[t /,]+(\d{1,2}):(\d\d)(?::\d\d)?\s*([ap]m)?)?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SERIAL_DAY = re.compile(r"[3-6]\d{4}(\.\d+)?")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


def in_order(lots: Sequence[Lot], unread_dates: dict[str, str]) -> tuple[list[Lot], dict[tuple[str, str], Doubt]]:
    """The lots with their dates, oldest first; and for each history whose order is not sure, why not.

    `unread_dates` has, by file, the header of a column that may hold dates and was not read.
    """
    day_first, month_first = ([read_date(lot.written_date, order) for lot in lots] for order in (False, True))
    dates = min(day_first, month_first, key=lambda dates: dates.count(None))
    order = _order(dates)
    is_ambiguous = day_first.count(None) == month_first.count(None)
    reordered = _reordered_histories(lots, order, _order(month_first)) if is_ambiguous else []
    doubts = dict.fromkeys(reordered, Doubt.of("ambiguous_dates", "ignore_dates"))
    doubts |= _missing_date_doubts(lots, dates, unread_dates)
    return [replace(lots[index], date=dates[index]) for index in order], doubts


def _reordered_histories(lots: Sequence[Lot], order: list[int], other_order: list[int]) -> list[tuple[str, str]]:
    """The histories whose own lots stand differently in the two orders."""
    if order == other_order:
        return []

    def by_history(indices: list[int]) -> dict[tuple[str, str], list[int]]:
        grouped = defaultdict(list)
        for index in indices:
            grouped[lots[index].history].append(index)
        return grouped

    others = by_history(other_order)
    return [history for history, indices in by_history(order).items() if indices != others[history]]


def _missing_date_doubts(
    lots: Sequence[Lot], dates: Sequence[datetime | None], unread_dates: dict[str, str]
) -> dict[tuple[str, str], Doubt]:
    doubts = {}
    for lot, date in zip(lots, dates, strict=True):
        if lot.written_date and not date:
            doubts[lot.history] = Doubt.of("unreadable_date", "ignore_dates", date=lot.written_date, lot=lot.name)
        for header in (unread_dates[file] for file in lot.files if file in unread_dates):
            doubts[lot.history] = Doubt.of("unread_dates", "read_dates", "ignore_dates", header=header)
    return doubts


def read_date(text: str, month_first: bool = False) -> datetime | None:
    """`month_first` is for 03/04/2026. With full stops, the day always stands first."""
    text = text.strip().lower()
    if _SERIAL_DAY.fullmatch(text):
        return _SPREADSHEET_EPOCH + timedelta(days=float(text))
    match = _DATE.match(re.sub(r"^(\d{4})(\d\d)(\d\d)(\.0)?$", r"\1-\2-\3", text))
    if not match:
        return None
    day, separator, month, year, hour, minute, half = match.groups("")
    if len(day) == 4:
        day, year = year, day
    elif month_first and separator != "." and month.isdigit():
        day, month = month, day
    hours = int(hour) % 12 + {"am": 0, "pm": 12}[half] if half else int(hour or 0)
    with suppress(ValueError):
        month_number = int(month) if month.isdigit() else _MONTHS.index(month) + 1
        return datetime(int(year) + (2000 if len(year) == 2 else 0), month_number, int(day), hours, int(minute or 0))
    return None


def _order(dates: Sequence[datetime | None]) -> list[int]:
    """A lot without a date keeps its place after the lot before it."""
    keys, previous = [], datetime.min
    for date in dates:
        previous = date or previous
        keys.append(previous)
    return sorted(range(len(dates)), key=keys.__getitem__)
