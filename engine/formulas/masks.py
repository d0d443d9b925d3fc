"""Yes-or-no columns that pick rows. They hold no nulls, and one value stands for all rows."""

from collections.abc import Iterable
from functools import reduce

import polars as pl
from polars import Series

ALL = Series([True])
NONE = Series([False])


def tidy(mask: Series) -> Series:
    """`ALL` or `NONE` where the mask picks every row or none, so that `is` can test for them."""
    return ALL if mask.all() else mask if mask.any() else NONE


def unknown(values: Series) -> Series:
    """The rows whose value is null."""
    nulls = values.null_count()
    return NONE if not nulls else ALL if nulls == len(values) else values.is_null()


def holds(condition: Series) -> Series:
    """Where a condition is true, and so not where it is unknown."""
    if not condition.any():
        return NONE
    return tidy(condition & condition.is_not_null() if condition.has_nulls() else condition)


def both(one: Series, other: Series) -> Series:
    """The rows that both masks pick."""
    if one is NONE or other is NONE:
        return NONE
    return other if one is ALL else one if other is ALL or one is other else tidy(one & other)


def either(one: Series, other: Series) -> Series:
    """The rows that either mask picks."""
    if one is ALL or other is ALL:
        return ALL
    return other if one is NONE else one if other is NONE or one is other else tidy(one | other)


def union(masks: Iterable[Series]) -> Series:
    """The rows that any mask picks."""
    return reduce(either, masks, NONE)


def tally(masks: Iterable[Series]) -> Series:
    """For each row, how many of the masks pick it."""
    return sum((mask.cast(pl.UInt32) for mask in masks if mask is not NONE), NONE.cast(pl.UInt32))


def opposite(mask: Series) -> Series:
    """The rows that the mask does not pick."""
    return NONE if mask is ALL else ALL if mask is NONE else ~mask


def without(mask: Series, other: Series) -> Series:
    """The rows that the first mask picks, and the other does not."""
    return both(mask, opposite(other))


def count(mask: Series, height: int) -> int:
    """How many of `height` rows the mask picks."""
    return height if mask is ALL else int(mask.sum())


def positions(mask: Series, height: int) -> Series:
    """The indices of the rows that the mask picks."""
    return pl.int_range(height, dtype=pl.UInt32, eager=True) if mask is ALL else mask.arg_true()


def pick(mask: Series, then: Series, otherwise: Series) -> Series:
    """`then` on the rows of the mask, and `otherwise` on the rest."""
    if mask is ALL or mask is NONE:
        return then if mask is ALL else otherwise
    dtype = otherwise.dtype if then.dtype == pl.Null else then.dtype
    return then.cast(dtype).zip_with(mask, otherwise.cast(dtype))


def blanked(values: Series, mask: Series) -> Series:
    """The values, with null on the rows of the mask."""
    return values if mask is NONE else pick(mask, values.clear(1), values)


def spread(values: Series, height: int) -> Series:
    """The column at its full height, also where one value stands for all rows."""
    return values.new_from_index(0, height) if len(values) == 1 else values


def take(values: Series, rows: Series) -> Series:
    """The values at these indices."""
    return spread(values, len(rows)) if len(values) == 1 else values.gather(rows)
