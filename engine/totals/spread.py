"""The spread of each characteristic's values: a histogram, and moments by lot. Both merge exactly."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import polars as pl
from polars import col

KEY = ("rule", "characteristic", "lower", "upper", "unit")
"""What makes readings one characteristic."""
MAX_ROWS = 300_000
"""Beyond this many bins, or pairs of characteristic and lot, that table is given up, to keep memory bounded."""
BINS = 20
"""Between two limits. As many again lie on each side, and the outermost take in all that is further out."""


@dataclass
class Spread:
    bins: pl.DataFrame | None
    """`KEY`, `centre` and `count`. With one limit, a bin holds values whose distance from it shares two digits."""
    moments: pl.DataFrame | None
    """`KEY`, `lot`, `n`, `failed`, `mean`, `m2` (the sum of squared deviations), `min`, `max`; lots in file order."""

    @classmethod
    def merged(cls, parts: Sequence[Self]) -> Self:
        bins, moments = stacked([part.bins for part in parts]), stacked([part.moments for part in parts])
        if bins is not None:
            bins = bins.group_by(*KEY, "centre").agg(col("count").sum())
        return cls(bounded(bins), None if moments is None else bounded(pool(moments, [*KEY, "lot"])))


def pool(moments: pl.DataFrame, by: Sequence[str]) -> pl.DataFrame:
    """The moments of each group of rows, as if its readings had been counted together."""
    n, mean = col("n"), col("mean")
    pooled_mean = (n * mean).sum() / n.sum()
    return moments.group_by(by, maintain_order=True).agg(
        col("n", "failed").sum(),
        mean=pooled_mean,
        m2=(col("m2") + n * (mean - pooled_mean) ** 2).sum(),
        min=col("min").min(),
        max=col("max").max(),
    )


def stacked(frames: Sequence[pl.DataFrame | None]) -> pl.DataFrame | None:
    """The frames concatenated, or None if any was given up for its size."""
    present = [frame for frame in frames if frame is not None]
    return pl.concat(present) if len(present) == len(frames) else None


def bounded(frame: pl.DataFrame | None) -> pl.DataFrame | None:
    return frame if frame is not None and frame.height <= MAX_ROWS else None
