"""Which statistic some numbers are, by their values alone."""

import statistics
from collections.abc import Sequence

LOCATIONS = ("mean", "smallest", "largest")
"""The kinds that lie among their readings."""


def kinds_matching(text: str, readings: Sequence[float]) -> set[str]:
    """The statistics of the readings that a number equals, to its last digit. Equal readings prove nothing."""
    if len(set(readings)) < 2:
        return set()
    text = text.strip().replace(",", ".")
    value, slack = float(text), 0.51 * 10 ** -min(len(text.partition(".")[2]), 9)
    slack = slack if "." in text or all(reading.is_integer() for reading in readings) else 1e-9
    low, high = min(readings), max(readings)
    values: dict[str, list[float]] = {
        "mean": [statistics.fmean(readings), statistics.median(readings)],
        "smallest": [low],
        "largest": [high],
        "spread": [high - low, statistics.stdev(readings), statistics.pstdev(readings)],
        "total": [sum(readings)],
        "count": [len(readings)],
    }
    return {kind for kind, own in values.items() if any(abs(value - one) <= slack for one in own)}
