"""What a statistic must look like. A label alone, such as `Max` or `S`, never makes one."""

from collections.abc import Container, Sequence

import polars as pl

from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.reshaping import as_written, by_text
from normcheck.datasets.layouts.words import STATISTICS, input_of, meanings, rejects
from normcheck.datasets.tables import Table
from normcheck.engine.batch import LINE, NOTE

POINTS = ("lowest_point", "highest_point")
"""The inputs that take an extreme beyond the readings. They count only where they are outside the limits."""
EXTREMES = {"smallest": "lower_limit", "largest": "upper_limit"}
"""The limit that each label may name instead."""

_LOCATIONS = ("mean", *EXTREMES)
_UNLIKE = 0.5
"""A number that is further from the readings than this share of their size is none of them."""
_FLOAT_ERROR = 1e-9


def kind_of(label: str, neighbours: Container[str], matcher: Headers) -> str:
    """The statistic that a label names, if any. `R` and `s` are none among pieces that go by letters."""
    name = input_of(label, matcher)
    if (len(label.strip()) == 1 and "A" in neighbours) or name in matcher.mapped or label.strip() in matcher.wide:
        return ""
    return min(meanings(label) & STATISTICS, default="")


def weighed(stated: pl.DataFrame, readings: pl.DataFrame, matcher: Headers) -> pl.DataFrame:
    """The filled cells of `stated`, with `agrees`, and with `is_below` and `is_above` for one beyond the readings.

    Both frames have a text `cell` and a `group`, which ties a statistic to its readings. `stated` has `kind` too.
    """
    value, low, high, kind = pl.col("value"), pl.col("low"), pl.col("high"), pl.col("kind")
    groups = _with_values(readings).group_by("group")
    facts = groups.agg(low=value.min(), high=value.max(), total=value.sum(), finest=pl.col("decimals").max())
    cells = _with_values(stated.drop_nulls("cell")).join(facts, on="group", how="left", maintain_order="left")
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
        .then(by_text(pl.col("cell"), lambda cell: cell if rejects(cell, matcher) else "").is_null())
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


def points_beyond(stated: pl.DataFrame, readings: pl.DataFrame, sheet: Table, matcher: Headers) -> pl.DataFrame:
    """`POINTS` and `NOTE` for each reading: a statistic beyond its readings is judged with the nearest of them.

    Any other that does not agree with them is doubted. `stated` has `label` and `LINE` too.
    """
    odd = weighed(stated, readings, matcher).filter(~pl.col("agrees"))
    is_judged = (pl.col("is_below") | pl.col("is_above")) & has_points(matcher)
    for cell in odd.filter(~is_judged).unique("label", keep="first", maintain_order=True).iter_rows(named=True):
        _doubt(cell, sheet)
    points = _with_values(readings)
    position, value = pl.int_range(pl.len()), pl.col("value")
    remark = pl.format("the sheet's '{}' is {}, beyond the readings that it shows", "label", as_written(pl.col("cell")))
    sides = zip(POINTS, ("is_below", "is_above"), (value, -value), strict=True)
    for name, side, inwards in sides:
        furthest = odd.filter(is_judged, side).sort(inwards).unique("group", keep="first")
        point = furthest.select("group", pl.col("cell").alias(name), remark.alias(f"{name} note"))
        is_nearest = (position == inwards.arg_min()).over("group")
        points = points.join(point, on="group", how="left", maintain_order="left")
        points = points.with_columns(pl.when(is_nearest).then(pl.col(name, f"{name} note")))
    notes = pl.concat_str([f"{name} note" for name in POINTS], separator="; ", ignore_nulls=True)
    return points.select(*POINTS, notes.replace("", None).alias(NOTE))


def has_points(matcher: Headers) -> bool:
    return all(name in matcher.inputs for name in POINTS)


def cells_of(rows: pl.DataFrame, positions: Sequence[int], *kept: str) -> pl.DataFrame:
    """A row to each cell of these columns, with its `position` as a text, and the `kept` columns of its row."""
    names = list(map(str, positions))
    cells = rows.unpivot(names, index=list(kept), variable_name="position", value_name="cell")
    return cells.with_columns(pl.col("cell").cast(pl.String).str.strip_chars().replace("", None))


def _with_values(cells: pl.DataFrame) -> pl.DataFrame:
    """The number that each cell starts with: evidence, and never a reading."""
    text = pl.col("cell").str.replace_many([",", "−", "–", " "], [".", "-", "-", ""])
    number = text.str.extract(r"^[Øø⌀∅]?([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)")
    decimals = number.str.extract(r"\.(\d+)").str.len_bytes().cast(pl.Int64).fill_null(0)
    return cells.with_columns(value=number.cast(pl.Float64, strict=False), decimals=decimals)


def _doubt(cell: dict[str, str], sheet: Table) -> None:
    label, limit = cell["label"], EXTREMES.get(cell["kind"])
    if any(doubt.code == "odd_statistic" and doubt.argument("label") == label for doubt in sheet.account.doubts):
        return
    remedies = ("read_as_limit" if limit else "number_piece", "ignore_statistic")
    value = cell["cell"].removesuffix("e0")
    sheet.account.doubt("odd_statistic", *remedies, line=int(cell[LINE]), label=label, value=value, limit=limit or "")
