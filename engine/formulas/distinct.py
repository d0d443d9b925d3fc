"""Finds the distinct rows of a frame, so that work is done once for each."""

from collections.abc import Sequence

import polars as pl

from normcheck.engine.formulas.masks import spread

_FEW = 4096
_RUN = 16
"""The mean length of runs from which it pays to look at each run once."""


def distinct(frame: pl.DataFrame) -> tuple[pl.DataFrame, pl.Series]:
    """The distinct rows in order of appearance, and for each row of the frame its position among them."""
    if frame.height == 1:
        return frame, pl.Series([0], dtype=pl.UInt32)
    runs = frame.to_series().rle() if frame.width == 1 and frame.height > _FEW else None
    if runs is not None and len(runs) * _RUN < frame.height:
        import numpy as np

        rows, position_of_run = distinct(runs.struct["value"].to_frame(frame.columns[0]))
        return rows, pl.Series(np.repeat(position_of_run.to_numpy(), runs.struct["len"].to_numpy()))
    rows = frame.unique(maintain_order=True)
    return rows, joined_positions(frame, rows)


def joined_positions(frame: pl.DataFrame, rows: pl.DataFrame) -> pl.Series:
    """Null for a row of the frame that is none of `rows`."""
    joined = frame.join(rows.with_row_index("@at"), frame.columns, "left", nulls_equal=True, maintain_order="left")
    return joined["@at"].rechunk()


def side_by_side(columns: Sequence[pl.Series], names: Sequence[str]) -> pl.DataFrame:
    """A frame of the columns, with a single value repeated to the full height."""
    height = max(map(len, columns), default=1)
    return pl.DataFrame([spread(column, height).alias(name) for column, name in zip(columns, names, strict=True)])
