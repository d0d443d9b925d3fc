"""Which columns after the pieces are labelled as statistics."""

from collections.abc import Sequence

from normcheck.datasets.cells.figures import numbers_in
from normcheck.datasets.cells.statistics import EXTREMES
from normcheck.datasets.maps.block import ReadingColumn, StatisticColumn
from normcheck.datasets.tables import Table
from normcheck.datasets.words.headers import Headers


def statistic_columns(table: Table, columns: Sequence[ReadingColumn], matcher: Headers) -> list[StatisticColumn]:
    """Each is of the readings before it. `Min` and `Max` are limits, unless something shows them to be extremes."""
    inputs = {column.position: column.input for column in columns}
    statistics, name = [], ""
    for position in range(min(inputs), len(table.headers)):
        name = inputs.get(position, name)
        kind = "" if position in inputs else matcher.statistic_of(table.headers[position], table.headers)
        if kind:
            statistics.append(StatisticColumn(position, table.headers[position].strip(), kind, name))
    positions = [column.position for column in statistics]
    named = matcher.positions([header for position, header in enumerate(table.headers) if position not in positions])
    has_limits = bool(matcher.wide) or any(name in named for name in matcher.limits if name != matcher.roles.nominal)
    has_others = any(column.kind not in EXTREMES for column in statistics)
    are_extremes = has_others or has_limits or any(_repeats_readings(table, at, list(inputs)) for at in positions)
    return statistics if are_extremes else []


def _repeats_readings(table: Table, position: int, readings: Sequence[int]) -> bool:
    """Whether most cells of a column are one of the readings on their row."""
    rows = zip(table.sample(position), *map(table.sample, readings), strict=False)
    matches = [numbers_in([cell])[0] in numbers_in(others) for cell, *others in rows if numbers_in([cell])]
    return sum(matches) > len(matches) / 2
