"""Pieces under headers that do not say so: serial numbers, letters and other names."""

import re
from collections import Counter
from collections.abc import Sequence

from normcheck.datasets.cells.figures import is_number
from normcheck.datasets.propose.pieces.pieces import (
    PieceColumn,
    has_readings,
    is_word,
    may_be_piece,
    named_by_header,
    with_pieces,
)
from normcheck.datasets.tables import Table
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.verdicts import is_verdict
from normcheck.engine.account import column_letter


def unclear_columns(table: Table, matcher: Headers) -> list[str]:
    """The headers of the columns that may be pieces, in a table with requirements and without readings."""
    if not lacks_readings(table, matcher):
        return []
    return [column.label for column in all_that_may_be(table, [], matcher)]


def lacks_readings(table: Table, matcher: Headers) -> bool:
    if has_readings(table, matcher):
        return False
    present = matcher.positions(table.headers)
    has_plan = bool(matcher.wide) and matcher.roles.name in present
    return has_plan or bool(present.keys() & {*matcher.limits, matcher.roles.designation})


def _free_columns(table: Table, matcher: Headers) -> list[int]:
    """The columns that feed no input, and hold mostly numbers or verdicts."""
    positions = []
    for position, header in enumerate(table.headers):
        is_taken = matcher.input_of(header) and is_word(header)
        if is_taken or matcher.is_exact(header) or not may_be_piece(header, table.headers, matcher):
            continue
        cells = [cell for cell in table.sample(position) if cell.strip()]
        if sum(is_number(cell) or is_verdict(cell, matcher.vocabulary) for cell in cells) > len(cells) / 2:
            positions.append(position)
    return positions


def serial_numbers(table: Table, matcher: Headers) -> list[PieceColumn]:
    """Headers with digits that are built alike, such as `SN-0412` and `SN-0415`."""
    shapes = {
        position: re.sub(r"\d+", "0", table.headers[position].strip()) for position in _free_columns(table, matcher)
    }
    counts = Counter(shape for shape in shapes.values() if "0" in shape)
    if not counts or max(counts.values()) < 2:
        return []
    positions = [position for position, shape in shapes.items() if "0" in shape]
    start = min(position for position in positions if counts[shapes[position]] > 1)
    return with_pieces([named_by_header(table, position) for position in positions if position >= start])


def all_that_may_be(table: Table, columns: Sequence[PieceColumn], matcher: Headers) -> list[PieceColumn]:
    """These columns, the others for the same input, and the free columns after the requirements."""
    present = matcher.positions(table.headers)
    name = next((name for name in matcher.reading_inputs if name in present), "") or matcher.input_for_samples(present)
    name = columns[0].input if columns else name
    start = min(
        (position for name, position in present.items() if name not in (matcher.roles.id, matcher.roles.lot)), default=0
    )
    others = {
        position: PieceColumn(position, column_letter(position), name, stem=header.strip())
        for position, header in enumerate(table.headers)
        if name and matcher.input_of(header) == name
    }
    for position in _free_columns(table, matcher):
        is_letter = len(table.headers[position].strip()) == 1
        if position > start and (is_letter or not matcher.is_context(table.headers[position])):
            others[position] = named_by_header(table, position, name if others or columns else "")
    merged = others | {column.position: column for column in columns}
    return with_pieces([merged[position] for position in sorted(merged)])
