"""Which columns of a table hold the readings of one piece each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from statistics import median

from normcheck._text import folded
from normcheck.datasets.cells.figures import is_number, numbers_in
from normcheck.datasets.propose.header_row import Header
from normcheck.datasets.propose.pieces.free_columns import all_that_may_be, lacks_readings, serial_numbers
from normcheck.datasets.propose.pieces.pieces import (
    PieceColumn,
    has_readings,
    label_of,
    may_be_piece,
    named_by_header,
    reading_headers,
    reading_input,
    with_pieces,
)
from normcheck.datasets.tables import Grid, Table, cell_at
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import NUMBER_FIRST, NUMBER_LAST, STATISTICS, meanings, split_header
from normcheck.datasets.words.verdicts import is_verdict

_ALIKE = 0.2
"""Readings of one characteristic differ by less than this share of their size."""


def find_piece_columns(
    table: Table, header: Header, grid: Grid | None, matcher: Headers, *, forced: bool
) -> list[PieceColumn]:
    """None, if the table has one reading to a row. `forced` says that the user has named the layout."""
    columns, numbered = _under_wide_headers(table, header, grid, matcher), _numbered(table, matcher)
    # A title's label may happen to stand over some of the pieces.
    if not columns or len({column.piece for column in numbered if column.piece.isdigit()}) > len(columns):
        columns = numbered
    if not columns and lacks_readings(table, matcher):
        columns = serial_numbers(table, matcher)
    if forced:
        columns = all_that_may_be(table, columns, matcher)
    return [column for column in columns if not matcher.is_ignored(table.headers[column.position])]


def _numbered(table: Table, matcher: Headers) -> list[PieceColumn]:
    """`Actual`, `Actual 2`; or, if no header names a reading, `Sample 1`, `Sample 2` or `1`, `2`."""
    named, unnamed = _numbered_headers(tuple(table.headers), matcher)
    if named:
        return with_pieces(_without_verdicts(table, named))
    if not unnamed:
        return []
    extra = _extra_pieces(table, unnamed, matcher) if len(unnamed) > 1 else []
    columns = sorted([*unnamed, *extra], key=lambda column: column.position)
    return [] if has_readings(table, matcher, beside={column.position for column in columns}) else with_pieces(columns)


def _extra_pieces(table: Table, numbered: Sequence[PieceColumn], matcher: Headers) -> list[PieceColumn]:
    """The columns after the first sample that only resemble a reading, such as `Last piece` or `Retest`."""
    positions = {column.position for column in numbered}
    return [
        replace(named_by_header(table, position), is_optional=True)
        for position, header in reading_headers(tuple(table.headers), matcher)
        if position > min(positions) and position not in positions
        if matcher.input_of(header) == matcher.roles.reading
        and not matcher.is_exact(header)
        and "piece" not in meanings(header)
    ]


def _without_verdicts(table: Table, columns: Sequence[PieceColumn]) -> Sequence[PieceColumn]:
    """Beside `Actual 1`, a `Result 1` without numbers is the verdict on it."""
    if len({column.stem for column in columns}) == 1:
        return columns
    with_numbers = {column.stem for column in columns if any(map(is_number, table.sample(column.position)))}
    return [column for column in columns if column.stem in with_numbers or "piece" not in meanings(column.stem)]


@lru_cache(maxsize=256)
def _numbered_headers(headers: tuple[str, ...], matcher: Headers) -> tuple[list[PieceColumn], list[PieceColumn]]:
    """The columns whose headers name the reading, and those that name only the piece."""
    named, unnamed = [], []
    roles = matcher.roles
    may_be_read = ("", *matcher.reading_inputs, roles.id, roles.lot, roles.part, roles.verdict)
    for column in _split_headers(headers, matcher):
        own = matcher.input_of(column.label)
        if column.piece and own in matcher.mapped and not column.input:
            return [], []
        if column.input and own in ("", column.input) and not meanings(column.stem) & STATISTICS:
            named.append(column)
        elif own in may_be_read and column.piece and (not column.stem or "piece" in meanings(column.stem)):
            unnamed.append(column)
    return _of_numbered_inputs(named), unnamed


def _split_headers(headers: Sequence[str], matcher: Headers) -> Iterator[PieceColumn]:
    """Each header as if it were a piece's, apart from a form's fields, such as `9. Results`."""
    stem_counts = Counter(folded(split_header(header)[0]) for header in headers)
    for position, header in enumerate(headers):
        stem, number, unit = split_header(header)
        if not NUMBER_FIRST.fullmatch(header.strip()) or stem_counts[folded(stem)] > 1:
            name = reading_input(stem, matcher)
            claim = matcher.claim(stem) if name else None
            yield PieceColumn(position, header.strip(), name, unit or (claim.unit if claim else ""), number, stem=stem)


def _of_numbered_inputs(columns: Sequence[PieceColumn]) -> list[PieceColumn]:
    """`Actual` is the first piece beside `Actual 2`, but `Result` beside `Result 1` is none."""
    numbered = {column.input for column in columns if column.piece}
    with_first = {column.input for column in columns if column.piece == "1"}
    pieces = [
        column
        for column in columns
        if column.input in numbered
        and (column.piece or column.input not in with_first or "piece" not in meanings(column.stem))
    ]
    return pieces if len(pieces) > 1 or with_first else []


def _under_wide_headers(table: Table, header: Header, grid: Grid | None, matcher: Headers) -> list[PieceColumn]:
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
        is_title = line != header.line and text.strip().endswith(":") and bool(cell_at(upper, first + 1))
        wide = None if is_title else _wide_header(text, bool(header.second_row), matcher)
        if wide:
            last = merges[first].last_column if first in merges else _last_under(first, upper, lower, table)
            columns += _group_under(wide, range(first, min(last + 1, len(table.headers))), lower, table, matcher)
    return with_pieces(columns)


def _wide_header(text: str, has_second_row: bool, matcher: Headers) -> PieceColumn | None:
    """What a header says of all the columns under it, if it may stand over pieces."""
    stem, number, unit = split_header(text)
    number = "" if NUMBER_FIRST.fullmatch(text.strip()) else number
    name = reading_input(stem, matcher)
    if not (name or meanings(stem) & {"piece", "id"}) or (number and not has_second_row):
        return None
    return PieceColumn(0, "", name, unit, number, stem=stem)


def _group_under(
    wide: PieceColumn, positions: range, lower: Sequence[str], table: Table, matcher: Headers
) -> list[PieceColumn]:
    group = []
    for position in positions:
        under = cell_at(lower, position)
        if may_be_piece(under, lower, matcher):
            piece, unit = _piece(under) or wide.piece, wide.unit or split_header(under)[2]
            group.append(replace(wide, position=position, label=label_of(table, position), piece=piece, unit=unit))
    return group if _are_pieces(group, table, matcher) else []


def _are_pieces(group: Sequence[PieceColumn], table: Table, matcher: Headers) -> bool:
    """A form also merges a header only to make its column wider, and `Item` may stand over a number and a name."""
    filled = [column for column in group if _holds_readings(table, column.position, matcher)]
    if not filled:
        return False
    is_unnamed = len(group) > 1 and not filled[0].input
    if is_unnamed and has_readings(table, matcher, beside={column.position for column in group}):
        return False
    return len(filled) > 1 or any(map(str.isdigit, filled[0].piece))


def _holds_readings(table: Table, position: int, matcher: Headers) -> bool:
    return any(is_number(cell) or is_verdict(cell, matcher.vocabulary) for cell in table.sample(position))


def _last_under(first: int, upper: Sequence[str], lower: Sequence[str], table: Table) -> int:
    """A text has no merged cells, but shows one as a header with blank ones after it."""
    last = first
    while last + 1 < len(table.headers) and not cell_at(upper, last + 1):
        if not (cell_at(lower, last + 1) if lower else _is_alike(table, first, last + 1)):
            break
        last += 1
    return last


def _is_alike(table: Table, one: int, other: int) -> bool:
    """Whether two columns hold numbers of much the same size, row by row."""
    pairs = [numbers_in(pair) for pair in zip(table.sample(one), table.sample(other), strict=False)]
    gaps = [abs(pair[0] - pair[1]) / (max(map(abs, pair)) or 1) for pair in pairs if len(pair) == 2]
    return bool(gaps) and median(gaps) < _ALIKE


def _piece(cell: str) -> str:
    stem, number, _ = split_header(cell)
    return number if number and (not stem or "piece" in meanings(stem)) else cell
