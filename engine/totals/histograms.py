"""Measures the spread of one batch. numpy counts into small tables several times faster than a group_by does."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray
from polars import col

from normcheck.engine.audit.verdicts import DECIDED, Outcome
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.language.model import Limits, Node, RuleSet
from normcheck.engine.language.units import pretty
from normcheck.engine.totals.spread import BINS, KEY, Spread, bounded

Floats = NDArray[np.float64]
Positions = NDArray[Any]

_NO_TEXT, _NO_NUMBER = Node("constant", type="text"), Node("constant")
_STEPS = 3 * BINS
_LARGEST = 1e100
_CHUNK = 32_768
_MOST_CELLS = 4_000_000


def measure(
    rule_set: RuleSet, evaluation: Evaluation, outcomes: Sequence[Outcome], lots: pl.Series, lot_of_row: pl.Series
) -> Spread | None:
    """The histograms and moments of each rule that compares a number with limits."""
    bins, moments, height = [], [], evaluation.height
    for outcome in outcomes:
        limits = outcome.rule.limits
        if not limits or outcome.rows(*DECIDED) is masks.NONE:
            continue
        values = evaluation.values(limits.value)
        # A value may be `no_limit`, and one that is near that cannot be squared.
        has_usable_value = (
            masks.opposite(masks.unknown(values)) if _can_be_squared(values) else masks.holds(values.abs() < _LARGEST)
        )
        judged = masks.both(outcome.rows(*DECIDED), has_usable_value)
        if judged is masks.NONE:
            continue
        keys, key_of_row = _keys(outcome, limits, rule_set, evaluation)
        if keys.height * _STEPS > _MOST_CELLS:
            return Spread(None, None)
        columns = [masks.spread(column, height) for column in (key_of_row, lot_of_row, values, outcome.rows("fail"))]
        *numbers, failed = columns if judged is masks.ALL else (column.filter(judged) for column in columns)
        key, lot, value = (column.to_numpy() for column in numbers)
        bins.append(_histogram(keys, key, value))
        moments.append(_moments(keys, lots, lot, key, value, failed.arg_true().to_numpy()))
    return Spread(bounded(pl.concat(bins)), bounded(pl.concat(moments))) if bins else None


def _can_be_squared(values: pl.Series) -> bool:
    return all(abs(float(end or 0)) < _LARGEST for end in (values.min(), values.max()))  # type: ignore[arg-type]


def _keys(
    outcome: Outcome, limits: Limits, rule_set: RuleSet, evaluation: Evaluation
) -> tuple[pl.DataFrame, pl.Series]:
    rule = outcome.rule
    nodes = (
        rule_set.subject or _NO_TEXT,
        limits.lower or _NO_NUMBER,
        limits.upper or _NO_NUMBER,
        rule.unit_label or _NO_TEXT,
    )
    keys, key_of_row = evaluation.distinct(nodes, KEY[1:])
    ends = (pl.when(col(end).abs() < _LARGEST).then(col(end).round_sig_figs(12)) for end in ("lower", "upper"))
    unit = col("unit").fill_null(pretty(limits.unit))
    return keys.select(pl.lit(rule.id).alias("rule"), "characteristic", *ends, unit), key_of_row


def _moments(
    keys: pl.DataFrame, lots: pl.Series, lot: Positions, key: Positions, value: Floats, failed: Positions
) -> pl.DataFrame:
    groups, group = _pairs(lot, len(lots), key, keys.height)
    n, mean, m2 = np.zeros(len(groups), np.int64), np.zeros(len(groups)), np.zeros(len(groups))
    least, most = np.full(len(groups), np.inf), np.full(len(groups), -np.inf)
    for at, values in _chunks(len(groups), group, value):
        np.minimum.at(least, at, values)
        np.maximum.at(most, at, values)
        n += np.bincount(at, minlength=len(n))
        mean += np.bincount(at, values, len(n))
    mean /= np.maximum(n, 1)
    for at, values in _chunks(len(groups), group, value):
        m2 += np.bincount(at, np.square(values - mean.take(at, mode="clip")), len(n))
    sums = {
        "n": n,
        "failed": np.bincount(group[failed], minlength=len(n)),
        "mean": mean,
        "m2": m2,
        "min": least,
        "max": most,
    }
    lot, key = np.divmod(groups[n > 0], keys.height)
    return keys[key].hstack([lots[lot], *(pl.Series(name, column[n > 0]) for name, column in sums.items())])


def _pairs(one: Positions, ones: int, other: Positions, others: int) -> tuple[Positions, Positions]:
    """The pairs to keep a table for, each as one number, and each row's position among them."""
    if ones * others <= _CHUNK:
        pair = one * np.uint32(others)
        pair += other
        return np.arange(ones * others), pair
    return np.unique(one.astype(np.int64) * others + other, return_inverse=True)


def _histogram(keys: pl.DataFrame, key: Positions, value: Floats) -> pl.DataFrame:
    lower, upper = keys["lower"].to_numpy(), keys["upper"].to_numpy()
    middle, width, ranged = (lower + upper) / 2, (upper - lower) / BINS, upper > lower
    if ranged.all():
        return _between_limits(keys, key, value, middle, width)
    rows = ranged[key]
    between = _between_limits(keys, key[rows], value[rows], middle, width)
    return pl.concat([between, _around_one_limit(keys, key[~rows], value[~rows], np.nan_to_num(np.fmax(lower, upper)))])


def _around_one_limit(keys: pl.DataFrame, key: Positions, value: Floats, limit: Floats) -> pl.DataFrame:
    centre = pl.Series(value - limit[key]).round(9).round_sig_figs(2) + pl.Series(limit[key])
    bins = pl.DataFrame({"key": key, "centre": centre}).group_by("key", "centre").len("count")
    return keys[bins["key"]].hstack(bins.drop("key").cast({"count": pl.Int64}))


def _between_limits(keys: pl.DataFrame, key: Positions, value: Floats, middle: Floats, width: Floats) -> pl.DataFrame:
    counts = np.zeros(keys.height * _STEPS, np.int64)
    with np.errstate(all="ignore"):
        # The factor pulls a value that lies on a limit into the bin inside it.
        scale = (1 - 1e-7) / width
        for at, values in _chunks(len(counts), key, value):
            step = (values - middle.take(at, mode="clip")) * scale.take(at, mode="clip") + _STEPS // 2
            counts += np.bincount(at * _STEPS + step.clip(0, _STEPS - 1).astype(np.intp), minlength=len(counts))
    at, steps = np.divmod(np.flatnonzero(counts), _STEPS)
    centres = middle[at] + (steps - _STEPS // 2 + 0.5) * width[at]
    return keys[at].hstack([pl.Series("centre", centres), pl.Series("count", counts[counts > 0])])


def _chunks(table: int, positions: Positions, values: Floats) -> Iterator[tuple[Positions, Floats]]:
    """Pieces that stay in the processor's cache, but are no smaller than the table that they are counted into."""
    size = max(_CHUNK, table)
    for start in range(0, len(values), size):
        yield positions[start : start + size].astype(np.intp), values[start : start + size]
