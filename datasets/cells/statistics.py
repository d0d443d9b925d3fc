"""What a statistic must look like. A label alone, such as `Max` or `S`, never makes one."""

from collections.abc import Sequence

import polars as pl

from normcheck.datasets.cells.notation import as_text, stacked, texts_where
from normcheck.datasets.words.verdicts import is_rejection
from normcheck.engine.language.vocabulary import Vocabulary

EXTREMES = {"smallest": "lower_limit", "largest": "upper_limit"}
"""The role of the limit that each label may name instead."""

_LOCATIONS = ("mean", *EXTREMES)
_UNLIKE = 0.5
"""A number that is further from the readings than this share of their size is none of them."""
_FLOAT_ERROR = 1e-9


def weighed(stated: pl.DataFrame, readings: pl.DataFrame, vocabulary: Vocabulary) -> pl.DataFrame:
    """The filled cells of `stated`, with `agrees`, and with `is_below` and `is_above` for one beyond the readings.

    Both frames have a text `cell` and a `group`, which ties a statistic to its readings. `stated` has `kind` too.
    """
    value, low, high, kind = pl.col("value"), pl.col("low"), pl.col("high"), pl.col("kind")
    groups = with_values(readings).group_by("group")
    facts = groups.agg(low=value.min(), high=value.max(), total=value.sum(), finest=pl.col("decimals").max())
    cells = with_values(stated.drop_nulls("cell")).join(facts, on="group", how="left", maintain_order="left")
    counts = readings.drop_nulls("cell").group_by("group").len("count")
    cells = cells.join(counts, on="group", how="left", maintain_order="left")

    # A statistic may be rounded to one digit fewer than its readings.
    slack = 0.5 * 10.0 ** -pl.max_horizontal("decimals", pl.col("finest") - 1) + _FLOAT_ERROR
    is_below, is_above = value < low - slack, value > high + slack
    is_unlike = (value < low - _UNLIKE * low.abs()) | (value > high + _UNLIKE * high.abs())
    is_total = (value - pl.col("total")).abs() <= slack * pl.col("count")
    extreme = pl.when(kind.is_in(list(EXTREMES))).then(value)
    span = pl.max_horizontal(high, extreme.max().over("group")) - pl.min_horizontal(low, extreme.min().over("group"))
    agrees = (
        pl.when(value.is_null())
        .then(
            ~texts_where(
                cells["cell"].set(cells["value"].is_not_null(), None), lambda cell: is_rejection(cell, vocabulary)
            )
        )
        .when(low.is_null())
        .then((value == 0) | ~kind.is_in(_LOCATIONS))  # A spreadsheet's MIN of no numbers is 0.
        .when(kind == "mean")
        .then(~is_below & ~is_above)
        .when(kind == "smallest")
        .then(~is_below & (value.min().over("group", "kind") <= low + slack))
        .when(kind == "largest")
        .then(~is_above & (value.max().over("group", "kind") >= high - slack))
        .when(kind == "spread")
        .then(value.abs() <= span + 2 * slack)
        .when(kind.is_in(["count", "total"]))
        .then(is_total | (value == pl.col("count")) | (is_unlike & (value == value.floor())))
        .otherwise(True)
    )
    return cells.with_columns(
        agrees=agrees,
        is_below=(is_below & kind.is_in(["mean", "smallest"])).fill_null(False),
        is_above=(is_above & kind.is_in(["mean", "largest"])).fill_null(False),
    )


def cells_of(rows: pl.DataFrame, positions: Sequence[int], *kept: str) -> pl.DataFrame:
    """A row to each cell of these columns: its `position`, the `raw` cell, its text as `cell`, and `kept`."""
    raw = stacked([rows[str(position)] for position in positions])
    index, height = pl.int_range(len(raw), eager=True), max(rows.height, 1)
    position = pl.Series(positions, dtype=pl.UInt32).gather(index // height)
    return rows[list(kept)][index % height].with_columns(position=position, raw=raw, cell=as_text(raw))


def with_values(cells: pl.DataFrame) -> pl.DataFrame:
    """With the `value` and the `decimals` of the number that each `cell` starts with: evidence, and never a reading."""
    text = pl.col("cell").str.replace_many([",", "−", "–", " "], [".", "-", "-", ""])
    number = text.str.extract(r"^[Øø⌀∅]?([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)")
    decimals = number.str.extract(r"\.(\d+)").str.len_bytes().cast(pl.Int64).fill_null(0)
    return cells.with_columns(value=number.cast(pl.Float64, strict=False), decimals=decimals)
