"""Pieces under headers that do not say so: serial numbers, letters and other names."""

import re
from collections import Counter
from collections.abc import Sequence

from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.parts_in_columns.pieces import (
    PieceColumn,
    has_readings,
    is_word,
    may_be_piece,
    named_by_header,
    with_pieces,
)
from normcheck.datasets.layouts.words import (
    LIMITS,
    column_letter,
    input_for_samples,
    input_of,
    inputs_of,
    is_number,
    is_verdict,
    reading_inputs,
)
from normcheck.datasets.tables import Table


def unclear_columns(sheet: Table, matcher: Headers) -> list[str]:
    """The headers of the columns that may be pieces, in a table with requirements and without readings."""
    if not lacks_readings(sheet, matcher):
        return []
    return [column.place for column in all_that_may_be(sheet, [], matcher)]


def lacks_readings(sheet: Table, matcher: Headers) -> bool:
    if has_readings(sheet, matcher):
        return False
    present = inputs_of(tuple(sheet.headers), matcher)
    return bool(present.keys() & {*LIMITS, "thread"} or (matcher.wide and "characteristic" in present))


def _free_columns(sheet: Table, matcher: Headers) -> list[int]:
    """The columns that feed no input, and hold mostly numbers or verdicts."""
    positions = []
    for position, header in enumerate(sheet.headers):
        is_taken = input_of(header, matcher) and is_word(header)
        if is_taken or matcher.find_exact(header) or not may_be_piece(header, sheet.headers, matcher):
            continue
        cells = [cell for cell in sheet.sample(position) if cell.strip()]
        if sum(is_number(cell) or is_verdict(cell, matcher) for cell in cells) > len(cells) / 2:
            positions.append(position)
    return positions


def serial_numbers(sheet: Table, matcher: Headers) -> list[PieceColumn]:
    """Headers with digits that are built alike, such as `SN-0412` and `SN-0415`."""
    shapes = {
        position: re.sub(r"\d+", "0", sheet.headers[position].strip()) for position in _free_columns(sheet, matcher)
    }
    counts = Counter(shape for shape in shapes.values() if "0" in shape)
    if not counts or max(counts.values()) < 2:
        return []
    positions = [position for position, shape in shapes.items() if "0" in shape]
    start = min(position for position in positions if counts[shapes[position]] > 1)
    return with_pieces([named_by_header(sheet, position) for position in positions if position >= start])


def all_that_may_be(sheet: Table, columns: Sequence[PieceColumn], matcher: Headers) -> list[PieceColumn]:
    """These columns, the others for the same input, and the free columns after the requirements."""
    present = inputs_of(tuple(sheet.headers), matcher)
    name = next((name for name in reading_inputs(matcher) if name in present), "") or input_for_samples(
        present, matcher
    )
    name = columns[0].input if columns else name
    start = min((position for name, position in present.items() if name not in ("id", "lot")), default=0)
    others = {
        position: PieceColumn(position, "", header.strip(), name, column_letter(position))
        for position, header in enumerate(sheet.headers)
        if name and input_of(header, matcher) == name
    }
    for position in _free_columns(sheet, matcher):
        is_letter = len(sheet.headers[position].strip()) == 1
        if position > start and (is_letter or not matcher.is_context(sheet.headers[position])):
            others[position] = named_by_header(sheet, position, name if others or columns else "")
    merged = others | {column.position: column for column in columns}
    return with_pieces([merged[position] for position in sorted(merged)])
