"""Which columns of a table hold the readings of one piece each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from statistics import median

from normcheck._text import folded
from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.header_row import Header
from normcheck.datasets.layouts.parts_in_columns.free_columns import all_that_may_be, lacks_readings, serial_numbers
from normcheck.datasets.layouts.parts_in_columns.pieces import (
    PieceColumn,
    has_readings,
    may_be_piece,
    named_by_header,
    place_of,
    reading_headers,
    reading_input,
    with_pieces,
)
from normcheck.datasets.layouts.words import (
    NUMBER_FIRST,
    NUMBER_LAST,
    STATISTICS,
    cell_at,
    input_of,
    is_number,
    is_verdict,
    meanings,
    numbers_in,
    reading_inputs,
    split_header,
)
from normcheck.datasets.tables import Grid, Table

_ALIKE = 0.2
"""Readings of one characteristic differ by less than this share of their size."""


def find_piece_columns(
    sheet: Table, header: Header, grid: Grid | None, matcher: Headers, *, forced: bool
) -> list[PieceColumn]:
    """None, if the table has one reading to a row. `forced` says that the user has named the layout."""
    columns, numbered = _under_wide_headers(sheet, header, grid, matcher), _numbered(sheet, matcher)
    # A title's label may happen to stand over some of the pieces.
    if not columns or len({column.piece for column in numbered if column.piece.isdigit()}) > len(columns):
        columns = numbered
    if not columns and lacks_readings(sheet, matcher):
        columns = serial_numbers(sheet, matcher)
    if forced:
        columns = all_that_may_be(sheet, columns, matcher)
    return [column for column in columns if not matcher.is_ignored(sheet.headers[column.position])]


def _numbered(sheet: Table, matcher: Headers) -> list[PieceColumn]:
    """`Actual`, `Actual 2`; or, if no header names a reading, `Sample 1`, `Sample 2` or `1`, `2`."""
    named, unnamed = _numbered_headers(tuple(sheet.headers), matcher)
    if named:
        return with_pieces(_without_verdicts(sheet, named))
    if not unnamed:
        return []
    extra = _extra_pieces(sheet, unnamed, matcher) if len(unnamed) > 1 else []
    columns = sorted([*unnamed, *extra], key=lambda column: column.position)
    return [] if has_readings(sheet, matcher, beside={column.position for column in columns}) else with_pieces(columns)


def _extra_pieces(sheet: Table, numbered: Sequence[PieceColumn], matcher: Headers) -> list[PieceColumn]:
    """The columns after the first sample that only resemble a reading, such as `Last piece` or `Retest`."""
    positions = {column.position for column in numbered}
    return [
        replace(named_by_header(sheet, position), is_optional=True)
        for position, header in reading_headers(tuple(sheet.headers), matcher)
        if position > min(positions) and position not in positions
        if input_of(header, matcher) == "measured"
        and not matcher.find_exact(header)
        and "piece" not in meanings(header)
    ]


def _without_verdicts(sheet: Table, columns: Sequence[PieceColumn]) -> Sequence[PieceColumn]:
    """Beside `Actual 1`, a `Result 1` without numbers is the verdict on it."""
    if len({column.stem for column in columns}) == 1:
        return columns
    with_numbers = {column.stem for column in columns if any(map(is_number, sheet.sample(column.position)))}
    return [column for column in columns if column.stem in with_numbers or "piece" not in meanings(column.stem)]


@lru_cache(maxsize=256)
def _numbered_headers(headers: tuple[str, ...], matcher: Headers) -> tuple[list[PieceColumn], list[PieceColumn]]:
    """The columns whose headers name the reading, and those that name only the piece."""
    named, unnamed = [], []
    stem_counts = Counter(folded(split_header(header)[0]) for header in headers)
    for position, header in enumerate(headers):
        stem, number, unit = split_header(header)
        if NUMBER_FIRST.fullmatch(header.strip()) and stem_counts[folded(stem)] == 1:
            continue  # a form's field, such as `9. Results`
        name, own = reading_input(stem, matcher), input_of(header, matcher)
        if number and own in matcher.mapped and not name:
            return [], []
        if own and own not in reading_inputs(matcher) and own not in ("id", "lot", "part", "result"):
            continue
        match = matcher.find(stem) if name else None
        column = PieceColumn(position, number, stem, name, header.strip(), unit or (match[1] if match else ""))
        if name and own in ("", name) and not meanings(stem) & STATISTICS:
            named.append(column)
        elif number and (not stem or "piece" in meanings(stem)):
            unnamed.append(column)
    numbered = {column.input for column in named if column.piece}
    with_first = {column.input for column in named if column.piece == "1"}
    named = [
        column
        for column in named
        if column.input in numbered
        and (column.piece or column.input not in with_first or "piece" not in meanings(column.stem))
    ]
    return named if len(named) > 1 or with_first else [], unnamed


def _under_wide_headers(sheet: Table, header: Header, grid: Grid | None, matcher: Headers) -> list[PieceColumn]:
    """The columns under a header that is merged, or that a second row divides."""
    if grid is None or (all(header.cells) and not header.second_row and not header.titles):
        return []
    upper, lower, line = header.cells, header.second_row, header.line or 0
    if not lower and header.titles and any(NUMBER_LAST.fullmatch(cell.strip()) for cell in upper):
        line, upper = grid.head[header.titles - 1]
        lower = header.cells
    merges = grid.merges.get(line, {})
    columns: list[PieceColumn] = []
    for first, text in enumerate(upper):
        stem, number, unit = split_header(text)
        number = "" if NUMBER_FIRST.fullmatch(text.strip()) else number
        name = reading_input(stem, matcher)
        is_title = line != header.line and text.strip().endswith(":") and bool(cell_at(upper, first + 1))
        if not (name or meanings(stem) & {"piece", "id"}) or (number and not header.second_row) or is_title:
            continue
        last = merges[first].last_column if first in merges else _last_under(first, upper, lower, sheet)
        group = []
        for position in range(first, min(last + 1, len(sheet.headers))):
            under = cell_at(lower, position)
            if may_be_piece(under, lower, matcher):
                place = place_of(sheet, position)
                group.append(
                    PieceColumn(position, _piece(under) or number, stem, name, place, unit or split_header(under)[2])
                )
        if _are_pieces(group, sheet, matcher):
            columns += group
    return with_pieces(columns)


def _are_pieces(group: Sequence[PieceColumn], sheet: Table, matcher: Headers) -> bool:
    """A form also merges a header only to make its column wider, and `Item` may stand over a number and a name."""
    filled = [column for column in group if _holds_readings(sheet, column.position, matcher)]
    if not filled:
        return False
    is_unnamed = len(group) > 1 and not filled[0].input
    if is_unnamed and has_readings(sheet, matcher, beside={column.position for column in group}):
        return False
    return len(filled) > 1 or any(map(str.isdigit, filled[0].piece))


def _holds_readings(sheet: Table, position: int, matcher: Headers) -> bool:
    return any(is_number(cell) or is_verdict(cell, matcher) for cell in sheet.sample(position))


def _last_under(first: int, upper: Sequence[str], lower: Sequence[str], sheet: Table) -> int:
    """A text has no merged cells, but shows one as a header with blank ones after it."""
    last = first
    while last + 1 < len(sheet.headers) and not cell_at(upper, last + 1):
        if not (cell_at(lower, last + 1) if lower else _is_alike(sheet, first, last + 1)):
            break
        last += 1
    return last


def _is_alike(sheet: Table, one: int, other: int) -> bool:
    """Whether two columns hold numbers of much the same size, row by row."""
    pairs = [numbers_in(pair) for pair in zip(sheet.sample(one), sheet.sample(other), strict=False)]
    gaps = [abs(pair[0] - pair[1]) / (max(map(abs, pair)) or 1) for pair in pairs if len(pair) == 2]
    return bool(gaps) and median(gaps) < _ALIKE


def _piece(cell: str) -> str:
    stem, number, _ = split_header(cell)
    return number if number and (not stem or "piece" in meanings(stem)) else cell
