"""Which columns after the pieces are labelled as statistics, and their cells."""

from collections.abc import Sequence

import polars as pl

from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.parts_in_columns.pieces import PieceColumn
from normcheck.datasets.layouts.statistics import EXTREMES, cells_of, kind_of
from normcheck.datasets.layouts.words import LIMITS, inputs_of, numbers_in
from normcheck.datasets.tables import Table
from normcheck.engine.batch import LINE


def statistic_columns(sheet: Table, columns: Sequence[PieceColumn], matcher: Headers) -> dict[int, str]:
    """The kind of each. `Min` and `Max` are limits, unless there is reason to take them for extremes."""
    readings = {column.position for column in columns}
    after = [position for position in range(min(readings), len(sheet.headers)) if position not in readings]
    kinds = {position: kind_of(sheet.headers[position], sheet.headers, matcher) for position in after}
    kinds = {position: kind for position, kind in kinds.items() if kind}
    others = {position: kind for position, kind in kinds.items() if kind not in EXTREMES}
    headers = tuple(header for position, header in enumerate(sheet.headers) if position not in kinds)
    has_limits = bool(inputs_of(headers, matcher).keys() & set(LIMITS[1:])) or bool(matcher.wide)
    are_extremes = others or has_limits or any(_repeats_readings(sheet, position, readings) for position in kinds)
    return kinds if are_extremes else others


def stated_cells(
    rows: pl.DataFrame, kinds: dict[int, str], sheet: Table, columns: Sequence[PieceColumn]
) -> pl.DataFrame:
    """A row to each cell of these columns. It is a statistic of the input whose readings stand before it."""
    inputs = {position: [column.input for column in columns if column.position < position][-1] for position in kinds}
    facts = pl.DataFrame(
        [(str(position), sheet.headers[position].strip(), kind, inputs[position]) for position, kind in kinds.items()],
        ["position", "label", "kind", "input"],
        orient="row",
    )
    cells = cells_of(rows.with_columns(row=pl.int_range(pl.len())), list(kinds), "row", LINE)
    return cells.join(facts, on="position", maintain_order="left")


def _repeats_readings(sheet: Table, position: int, readings: set[int]) -> bool:
    """Whether most cells of a column are one of the readings on their row."""
    rows = zip(sheet.sample(position), *(sheet.sample(reading) for reading in readings), strict=False)
    matches = [numbers_in([cell])[0] in numbers_in(others) for cell, *others in rows if numbers_in([cell])]
    return sum(matches) > len(matches) / 2
