"""How much is read at a time, and the sizes beyond which a file is refused. docs/input.md states them."""

from normcheck._errors import NormcheckError

BATCH_CELLS = 4_800_000
BATCH_ROWS = 786_432
BLOCK_BYTES = 20_000_000
SMALL_BYTES = 200_000
"""A file up to this size is held in memory."""

TITLE_ROWS = 100
"""How far down the header is looked for."""
SAMPLE_ROWS = 1_000
"""How many rows show a table's habits, such as its decimal mark."""

CELL_CHARACTERS = 100_000
LINE_BYTES = 1_000_000
COLUMNS = 16_384
JSON_CHARACTERS = 10_000_000
WORKBOOK_BYTES = 1_000_000_000
HELD_BYTES = 50_000_000
"""What must be in memory whole: a workbook's shared texts, or an xls file."""
SHEET_ROWS = 1_048_576
ROW_BYTES = 20_000_000
"""Of a sheet's XML from one row's end to the next."""
SET_ASIDE_CELLS = 10_000
"""How many of a sheet's notes are kept, and how many of its struck-through cells."""
SET_ASIDE_CHARACTERS = 2_000
JOINED_ROWS = 1_000_000


def batch_rows(columns: int) -> int:
    return max(1, min(BATCH_ROWS, BATCH_CELLS // max(columns, 1)))


def exceeded(place: str, what: str, limit: int, unit: str) -> NormcheckError:
    return NormcheckError(f"{place}: {what} is over the limit of {limit:,} {unit}.")
