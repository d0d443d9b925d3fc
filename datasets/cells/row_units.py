"""Brings the numbers of a row into the row's unit, where the rule set lets a column name that."""

import re
from collections.abc import Mapping

import polars as pl

from normcheck.datasets.alternatives import with_alternative
from normcheck.datasets.cells.bare_numbers import BEFORE_JOIN, fill_missing_units
from normcheck.datasets.cells.quantities import conversion, is_numeric, unit_column, wrong_unit
from normcheck.engine.batch import fault_column, origin_column
from normcheck.engine.language.model import Input
from normcheck.engine.language.units import pretty

_WORDS = re.compile(r"[^\W\d]+(?:[·*.][^\W\d]+)?")
_KILOGRAMS = {"kg": 1.0} | dict.fromkeys(["lb", "lbs"], 0.45359237)
_KILOGRAMS |= dict.fromkeys(["t", "to", "ton", "tons", "tonne", "tonnes", "tonnen", "tun", "tuny", "tony"], 1000.0)
_NO_TEXT = pl.lit(None, pl.String)


def with_own_units(rows: pl.DataFrame, inputs: Mapping[str, Input], *, is_plan: bool = False) -> pl.DataFrame:
    """Gives each bare number the unit that its own file names for the row, before another file's row joins it.

    A control plan's deviations are also in the unit of its sizes.
    """
    present = [inputs[name] for name in rows.columns if name in inputs]
    for declared in present:
        if declared.unit_by in rows:
            rows = _scaled_by_label(rows, declared)
        fallback_units = [declared.unit_from] if declared.unit_from in rows else []
        if is_plan and declared.unit_role == "deviation":
            sizes = [size for size in present if size.unit_role == "drawing" and size.unit_from == declared.unit_from]
            fallback_units += [unit_column(size.name) for size in sizes if unit_column(size.name) in rows]
        if fallback_units:
            rows = rows.with_columns(
                pl.coalesce(_own_unit(rows, declared), *fallback_units).alias(unit_column(declared.name))
            )
    return rows


def in_row_units(rows: pl.DataFrame, inputs: Mapping[str, Input]) -> pl.DataFrame:
    """The rows with no column of units left. A number that may be in two units has two interpretations."""
    present = [inputs[name] for name in rows.columns if name in inputs]
    for declared in present:
        if declared.unit_by in rows:
            rows = _scaled_by_label(rows, declared)
    for label in dict.fromkeys(declared.unit_from for declared in present if declared.unit_from):
        rows = fill_missing_units(rows, [declared for declared in present if declared.unit_from == label])
    for declared in present:
        if unit_column(declared.name) in rows:
            rows = _converted(rows, declared, _usual_unit(declared, inputs)) if declared.unit_from else rows
            rows = rows.drop(unit_column(declared.name))
    return rows.drop(BEFORE_JOIN, strict=False)


def _usual_unit(declared: Input, inputs: Mapping[str, Input]) -> str:
    """The unit of a row without a label. The numbers in a text are in that of its companions."""
    companions = (other for other in inputs.values() if other.unit_from == declared.unit_from and is_numeric(other))
    return declared.unit if is_numeric(declared) else next(companions, declared).unit


def _own_unit(rows: pl.DataFrame, declared: Input) -> pl.Expr:
    return pl.col(unit_column(declared.name)) if unit_column(declared.name) in rows else _NO_TEXT


def _scaled_by_label(rows: pl.DataFrame, declared: Input) -> pl.DataFrame:
    """Scales bare numbers by the row's label. One of another kind, such as `pcs` beside a force, is ignored.

    A mass may be that of a load, or the unit in which the part is bought, so it makes two interpretations.
    """
    label, value, own_unit = pl.col(declared.unit_by), pl.col(declared.name), _own_unit(rows, declared)
    labels = rows[declared.unit_by].drop_nulls().unique()
    scale, as_weight = (
        label.replace_strict(
            {text: find(text, declared.unit) for text in labels}, default=None, return_dtype=pl.Float64
        )
        for find in (_scale_in, _weight_in)
    )
    is_bare = value.is_not_null() & own_unit.is_null()
    is_own = pl.col(origin_column(declared.name)).is_null() if origin_column(declared.name) in rows else pl.lit(True)
    is_weighed = is_bare & is_own & scale.is_null() & as_weight.is_not_null()
    doubt = pl.format(
        f"{declared.name} may be in {pretty(declared.unit)} or in {{}}: write its unit in the header", label
    )
    rows = with_alternative(rows, is_weighed, doubt, {declared.name: value * as_weight})
    is_settled = is_weighed | (is_bare & scale.is_not_null())
    return rows.with_columns(
        pl.when(is_bare).then(value * scale.fill_null(1)).otherwise(value).alias(declared.name),
        pl.when(is_settled).then(pl.lit(declared.unit)).otherwise(own_unit).alias(unit_column(declared.name)),
    )


def _scale_in(label: str, unit: str) -> float | None:
    """From the first unit in a label such as `[kN]`, `kN/bolt` or `kN, Nm` that is of the right kind."""
    return next(filter(None, (conversion(word, unit) for word in (label, *_WORDS.findall(label)))), None)


def _weight_in(label: str, unit: str) -> float | None:
    kilograms = next(filter(None, map(_KILOGRAMS.get, _WORDS.findall(label.lower()))), None)
    scale = conversion("kgf", unit)
    return kilograms * scale if kilograms and scale else None


def _converted(rows: pl.DataFrame, declared: Input, usual_unit: str) -> pl.DataFrame:
    name, own = declared.name, pl.col(unit_column(declared.name))
    label = pl.col(declared.unit_from) if declared.unit_from in rows else _NO_TEXT
    target = label.fill_null(usual_unit)
    if rows.select((own == target).all()).item():
        return rows
    if not is_numeric(declared):
        return rows.with_columns(pl.when(own != target).then(pl.col(name) + " " + own).otherwise(name).alias(name))
    scales = _scales(rows.with_columns(own=own, target=target).select("own", "target"))
    if scales["scale"].has_nulls():
        written = rows[name].cast(pl.String).str.strip_suffix(".0")
        faults = ("'" + written + " " + scales["cause"]).set(scales["scale"].is_not_null(), None)
        if faults.count():
            earlier = pl.col(fault_column(name)) if fault_column(name) in rows else _NO_TEXT
            rows = rows.with_columns(earlier.fill_null(faults).alias(fault_column(name)))
    return rows.with_columns(rows[name] * scales["scale"])


def _scales(pairs: pl.DataFrame) -> pl.DataFrame:
    """Each row's `scale` from its `own` unit to the `target`, and the `cause` to give where that is null."""
    distinct = [
        (own, target, conversion(own or target, target), f"{own}' {wrong_unit(target)}")
        for own, target in pairs.unique().rows()
    ]
    schema = {"own": pl.String, "target": pl.String, "scale": pl.Float64, "cause": pl.String}
    scales = pl.DataFrame(distinct, schema, orient="row")
    return pairs.join(scales, ["own", "target"], "left", nulls_equal=True, maintain_order="left")
