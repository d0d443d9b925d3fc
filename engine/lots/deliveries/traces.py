"""Digests by which a lot is recognised when it comes again. Ledgers store them, so they must never change."""

import hashlib
import math
from collections.abc import Iterator

import numpy as np
import polars as pl
from numpy.typing import NDArray
from polars import col

from normcheck.engine.batch import OWN_ID
from normcheck.engine.lots.deliveries.columns import COUNTS, WEIGHT
from normcheck.engine.lots.deliveries.lot import Lot, Sample, Trace
from normcheck.engine.lots.statistics.coincidence import NO_ACCIDENT, chance_of_repeat, share_readings

Floats = NDArray[np.float64]

_MOST_VALUES = 5000
_MOST_MARKED = 10
_PLACES = 9


def fingerprint(readings: pl.DataFrame, size: int | None) -> str:
    """The SHA-256 of a lot's size, readings and verdicts, in their order."""
    # Ledgers hold fingerprints in which a natural bound stands as a limit.
    lower = pl.when("has_natural_lower").then(pl.coalesce("lower", "lower_limit", 0.0)).otherwise("lower")
    upper = pl.when("has_natural_upper").then(pl.coalesce("upper", "upper_limit")).otherwise("upper")
    columns = readings.select(OWN_ID, "rule", "characteristic", "value", lower, upper, "verdict", "subgroup")
    if (readings[WEIGHT] != 1).any():
        columns = columns.with_columns(readings[WEIGHT])
    text = columns.write_csv(include_header=False, quote_style="non_numeric", float_scientific=True, float_precision=9)
    return hashlib.sha256(f"{size}\n{text}".encode()).hexdigest()


def trace(readings: pl.DataFrame, sample: Sample) -> Trace:
    """Digests the readings alone, so that sorting them, renumbering the parts or moving the limits changes nothing."""
    runs = [characteristic.values for characteristic in sample.characteristics if characteristic.measured]
    values = np.sort(np.concatenate([np.empty(0), *runs]))
    answers = readings.filter(col("value").is_null()).group_by("rule", passed=col("verdict") == "pass")
    others = sorted(answers.agg(col(WEIGHT).sum()).rows())
    counts = [readings[name].sum() for name in COUNTS]
    digest = hashlib.sha256(f"{_digest(values)} {others} {counts}".encode()).hexdigest()
    marks = tuple(dict.fromkeys(_marks(runs[:_MOST_MARKED]))) if sample.ordered else ()
    kept = values.round(_PLACES).tolist() if marks and len(values) <= _MOST_VALUES else []
    return Trace(digest, tuple(kept), marks)


def overlaps(lot: Lot, old: Trace, odds: float = NO_ACCIDENT) -> bool:
    """Whether the lot has most of those readings, as when a few were overtyped or deleted."""
    if not (lot.trace.values and old.values):
        return False
    measured = [characteristic for characteristic in lot.sample.characteristics if characteristic.measured]
    return share_readings([characteristic.values.round(_PLACES) for characteristic in measured], old.values, odds)


def _marks(runs: list[Floats]) -> Iterator[str]:
    chances = [chance_of_repeat(run) for run in runs]
    if math.prod(chance.in_order for chance in chances) < NO_ACCIDENT:
        yield _digest(np.concatenate(runs))
    if math.prod(chance.in_any_order for chance in chances) < NO_ACCIDENT:
        yield _digest(np.sort(np.concatenate(runs)))
    for run, chance in zip(runs, chances, strict=True):
        if chance.in_any_order < NO_ACCIDENT:
            yield _digest(np.sort(run))
        if chance.in_order < NO_ACCIDENT:
            yield _digest(run)
            # A copy in which one reading was changed still has one half as it was.
            halves = np.array_split(run, 2)
            yield from (_digest(half) for half in halves if chance_of_repeat(half).in_order < NO_ACCIDENT)


def _digest(values: Floats) -> str:
    return hashlib.sha256((values.round(_PLACES) + 0.0).astype("<f8").tobytes()).hexdigest()[:24]
