"""The unit of a number that names none: that of its row, or else of its companions, the row's other numbers.

Where the companions differ, or only the reading has a unit, there are two interpretations. A unit is ruled out if it
would put a size far from its companion, which the other unit puts near: 1.002 beside a nominal of 1 in is not in mm.
A reading may be far below a lone upper limit, so there the drawing's unit is never ruled out.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import polars as pl
from polars import col

from normcheck.datasets.alternatives import with_alternative
from normcheck.datasets.cells.quantities import conversion, is_numeric, unit_column
from normcheck.datasets.cells.requirement_sizes import is_micron, requirement_sizes
from normcheck.engine.batch import NOTE, origin_column, preset_column
from normcheck.engine.language.model import Input

_FAR = 20
"""A size is far from its companion if their ratio is this many times the square of the ratio in the other unit."""

_ALIKE, _UNLIKE = 1.05, 5
"""Where two sizes all but agree in one unit, a smaller ratio is enough to rule out the other."""

_FINE = 0.01
"""Deviations are given in so small a share of the usual unit even where the sizes are not."""

_MIDWAY_TO_MICRONS = 30
"""A reading this many times a size in mm is nearer to that size in µm."""

_ZONES_OFF = 20
"""A reading this many zones off a diameter in mm may be of a diameter in µm, such as a wire's."""

BEFORE_JOIN = "@unit before the join"
_PRESET = "@preset unit"
_REQUIRED_SIZE = "@required size"
_REQUIRES_UPPER_LIMIT = "@requires an upper limit"
_NO_TEXT = pl.lit(None, pl.String)


@dataclass(frozen=True)
class _RowUnits:
    """The units that one row names."""

    drawing: list[str]
    others: list[str]
    sizes: list[str]
    usual: str
    """That of the rule set, or of --set."""
    label: str | None


class _UnitChoice(NamedTuple):
    first: str | None
    second: str | None = None
    second_is_plausible: bool = True
    """If not, the second unit is taken only where the first is far off."""


def with_unit_before_join(rows: pl.DataFrame, inputs: Mapping[str, Input], presets: Mapping[str, str]) -> pl.DataFrame:
    """Notes the unit of the row's own sizes, or of --set. A bare reading may be in it, whatever the plan is in."""
    sizes = [declared for declared in inputs.values() if declared.unit_role == "drawing"]
    units = [col(unit_column(size.name)) for size in sizes if unit_column(size.name) in rows]
    units += [pl.lit(presets[label]) for label in {size.unit_from for size in sizes} & presets.keys()]
    return rows.with_columns(pl.coalesce(units).alias(BEFORE_JOIN)) if units else rows


def fill_missing_units(rows: pl.DataFrame, inputs: Sequence[Input]) -> pl.DataFrame:
    """The rows with a unit for each bare number, and with their label. The inputs are those that share the label."""
    label = inputs[0].unit_from
    own_unit = next((declared.unit for declared in inputs if is_numeric(declared)), "mm")
    inputs = [declared for declared in inputs if declared.unit in (own_unit, "")]
    rows = _with_diameters_in_mm(rows, inputs)
    with_units = [unit_column(declared.name) for declared in inputs if unit_column(declared.name) in rows]
    if not with_units:
        return rows
    with_units += [BEFORE_JOIN] if BEFORE_JOIN in rows else []
    if label not in rows and rows.select(pl.all_horizontal(col(with_units) == own_unit).all()).item():
        has_unit = pl.any_horizontal(col(with_units).is_not_null())
        return rows.with_columns(pl.when(has_unit).then(pl.lit(own_unit)).alias(label))
    rows, inputs = _with_required_size(_with_unit_columns(rows, inputs), inputs)
    rows = _Companions(inputs, label, own_unit).fill_units(rows)
    return rows.drop(_REQUIRED_SIZE, unit_column(_REQUIRED_SIZE), _REQUIRES_UPPER_LIMIT, strict=False)


def _with_diameters_in_mm(rows: pl.DataFrame, inputs: Sequence[Input]) -> pl.DataFrame:
    """Where the label µm stands beside `Ø20 ±5`, it is left to the deviations, and the row is in mm."""
    label, requirement = inputs[0].unit_from, _requirement_input(inputs)
    if requirement is None or label not in rows:
        return rows
    microns = [unit for unit in rows[label].drop_nulls().unique() if is_micron(unit)]
    readings = [declared.name for declared in inputs if declared.unit_role == "reading"]
    if not microns:
        return rows
    sizes = _required_sizes(_with_unit_columns(rows, inputs), inputs, requirement).select("size_in_mm", "zone_in_mm")
    if not sizes["size_in_mm"].count():
        return rows
    units = [unit_column(declared.name) for declared in inputs]
    rows = rows.hstack(sizes.select(pl.all().name.prefix("@")))
    rows = rows.with_columns(_NO_TEXT.alias(unit) for unit in units if unit not in rows)
    size, reading = col("@size_in_mm"), pl.coalesce(*readings, pl.lit(None, pl.Float64))
    reading_unit = pl.coalesce(*map(unit_column, readings), _NO_TEXT)
    is_near_size = reading < _MIDWAY_TO_MICRONS * size
    is_all_in_microns = (reading_unit.is_in(microns) & is_near_size).fill_null(False)
    is_open = (col(label).is_in(microns) & size.is_not_null()).fill_null(False)
    rows = rows.with_columns((is_open & ~is_all_in_microns).alias("@in mm"))

    is_far_off = (reading - size).abs() > _ZONES_OFF * col("@zone_in_mm")
    in_doubt = col("@in mm") & reading_unit.is_null() & is_near_size & is_far_off
    doubt = pl.format("the size in {} may be in mm or in µm: write its unit after it", requirement.name)
    rows = with_alternative(rows, in_doubt, doubt, {"@in mm": pl.lit(False)})

    unit_of_bare_readings = pl.when(col("@in mm") & is_near_size).then(pl.lit("mm")).otherwise(label)
    rows = _with_unit_noted(rows, readings, is_open, unit_of_bare_readings)
    own_label = pl.when(_is_from_the_row(rows, label)).then(label)
    deviations = [declared.name for declared in inputs if _is_deviation(declared)]
    unit_by_input = dict.fromkeys(readings, unit_of_bare_readings) | dict.fromkeys(deviations, own_label)
    rows = rows.with_columns(
        *(_unit_if_bare(name, is_open, unit) for name, unit in unit_by_input.items()),
        pl.when("@in mm").then(pl.lit("mm")).otherwise(label).alias(label),
    )
    return rows.drop("@in mm", "@size_in_mm", "@zone_in_mm")


def _with_required_size(rows: pl.DataFrame, inputs: Sequence[Input]) -> tuple[pl.DataFrame, Sequence[Input]]:
    """Where a requirement is one cell, the size in it stands in for the columns of the drawing's sizes."""
    requirement = _requirement_input(inputs)
    if requirement is None or not rows[unit_column(requirement.name)].count():
        return rows, inputs
    sizes = _required_sizes(rows, inputs, requirement)
    rows = rows.with_columns(
        sizes["size"].alias(_REQUIRED_SIZE),
        sizes["is_upper_limit"].alias(_REQUIRES_UPPER_LIMIT),
        rows[unit_column(requirement.name)].set(sizes["size"].is_null(), None).alias(unit_column(_REQUIRED_SIZE)),
    )
    return rows, [*inputs, replace(requirement, name=_REQUIRED_SIZE, type="number", unit_role="drawing")]


def _requirement_input(inputs: Sequence[Input]) -> Input | None:
    return next(
        (declared for declared in inputs if declared.unit_role == "deviation" and not is_numeric(declared)), None
    )


def _required_sizes(rows: pl.DataFrame, inputs: Sequence[Input], requirement: Input) -> pl.DataFrame:
    """The requirement's sizes on the rows that have none in a column."""
    lacks_sizes = pl.all_horizontal(
        True, *(col(declared.name).is_null() for declared in inputs if declared.unit_role == "drawing")
    )
    units = rows.with_columns(pl.when(lacks_sizes).then(unit_column(requirement.name)).alias("@unit"))["@unit"]
    return requirement_sizes(rows[requirement.name], units)


def _with_unit_noted(rows: pl.DataFrame, readings: Sequence[str], where: pl.Expr, unit: pl.Expr) -> pl.DataFrame:
    """The rows with a note of the unit in which a bare reading is taken."""
    is_noted = where & pl.any_horizontal(False, *map(_is_bare, readings))
    if not rows.select(is_noted.any()).item():
        return rows
    note: pl.Expr = pl.when(is_noted).then(pl.format("the reading names no unit, so '{}' is assumed", unit))
    if NOTE in rows:
        note = pl.concat_str(NOTE, note, separator="; ", ignore_nulls=True).replace("", None)
    return rows.with_columns(note.alias(NOTE))


def _unit_if_bare(name: str, where: pl.Expr, unit: pl.Expr) -> pl.Expr:
    return pl.when(where & _is_bare(name)).then(unit).otherwise(unit_column(name)).alias(unit_column(name))


def _with_unit_columns(rows: pl.DataFrame, inputs: Sequence[Input]) -> pl.DataFrame:
    """The rows with a label, and with a column of units for each input, which is null where the cell is."""
    label = inputs[0].unit_from
    rows = rows.with_columns(_NO_TEXT.alias(name) for name in (label, BEFORE_JOIN) if name not in rows)
    names = {declared.name: unit_column(declared.name) for declared in inputs}
    # A label speaks for the numbers of its own file and of --set. That of --set yields to every other unit.
    units = {}
    for name, unit in names.items():
        own_label = pl.when(_is_from_the_row(rows, label), _is_from_the_row(rows, name) | _is_preset(rows, name)).then(
            label
        )
        units[unit] = pl.when(col(name).is_not_null()).then(
            pl.coalesce(col(unit) if unit in rows else _NO_TEXT, own_label)
        )
    return rows.with_columns(pl.when(_is_preset(rows, label)).then(label).alias(_PRESET), **units)


class _Companions:
    def __init__(self, inputs: Sequence[Input], label: str, own_unit: str) -> None:
        self.label = label
        self.own_unit = own_unit
        self.inputs = inputs
        self.drawing = [declared.name for declared in inputs if declared.unit_role == "drawing"]
        self.readings = [declared.name for declared in inputs if declared.unit_role == "reading"]
        self.deviations = [declared.name for declared in inputs if _is_deviation(declared)]
        self.sizes = [declared.name for declared in inputs if not _is_deviation(declared)]

    def fill_units(self, rows: pl.DataFrame) -> pl.DataFrame:
        rows = rows.with_columns(self._choices_by_row(rows, self._choose_for_row)["first"].alias("@label"))
        # Deviations go with the sizes of the drawing, and so wait for those that are bare.
        waiting = pl.any_horizontal(False, *map(_is_bare, self.drawing))
        rows = self._with_choice(rows, self.deviations, ~waiting, self._choose_for_deviations)
        rows = self._with_choice(rows, [*self.sizes, *self.deviations], pl.lit(True), self._choose_for_sizes)
        return rows.with_columns(col("@label").alias(self.label)).drop("@label", _PRESET)

    def _choose_for_row(self, row_units: _RowUnits) -> _UnitChoice:
        """The unit in which the row is judged and shown."""
        if not row_units.sizes:
            return _UnitChoice(row_units.label)
        if row_units.label and row_units.drawing and conversion(row_units.drawing[0], row_units.label):
            return _UnitChoice(row_units.label)
        wanted = row_units.label or row_units.usual
        return _UnitChoice(wanted if conversion(row_units.sizes[0], wanted) else row_units.sizes[0])

    def _choose_for_deviations(self, row_units: _RowUnits) -> _UnitChoice:
        return _first_and_most_different([*(row_units.drawing or [row_units.usual]), *row_units.others], row_units)

    def _choose_for_sizes(self, row_units: _RowUnits) -> _UnitChoice:
        choice = self._choose_for_deviations(row_units)
        if choice.first and not choice.second and conversion(choice.first, row_units.usual) not in (None, 1):
            return _UnitChoice(choice.first, row_units.usual, second_is_plausible=False)
        return choice

    def _with_choice(
        self, rows: pl.DataFrame, names: Sequence[str], where: pl.Expr, choose: Callable[[_RowUnits], _UnitChoice]
    ) -> pl.DataFrame:
        """Gives the bare numbers of `names` the chosen unit, or two interpretations where either unit is plausible."""
        is_open = where & pl.any_horizontal(False, *map(_is_bare, names))
        if not rows.with_columns(is_open.alias("@open"))["@open"].any():
            return rows
        choices = self._choices_by_row(rows, choose)
        rows = rows.hstack(choices.select(pl.all().name.prefix("@")))
        first_off, second_off = (self._ratio_to_reference(col(f"@{side}_scale")) for side in ("first", "second"))
        first_is_far = _is_far(first_off, second_off)
        second_is_far = _is_far(second_off, first_off)
        rows = rows.with_columns(pl.when(first_is_far).then("@second").otherwise("@first").alias("@unit"))
        in_doubt = is_open & col("@second").is_not_null() & col("@second_is_plausible") & ~first_is_far & ~second_is_far
        readings = [name for name in names if name in self.readings]
        is_chosen = col("@second").is_not_null() & ~in_doubt
        in_doubt |= is_open & first_is_far & ~col("@second_is_plausible") & self._may_be_far_from_limit()
        bare = pl.concat_str(
            [pl.when(_is_bare(name)).then(pl.lit(name)) for name in names], separator=", ", ignore_nulls=True
        )
        doubt = pl.format(
            "{} may be in {} or in {}: write the unit in the cell or the header", bare, "@first", "@second"
        )
        other_unit = pl.when(first_is_far).then("@first").otherwise("@second")
        rows = with_alternative(rows, in_doubt, doubt, {"@unit": other_unit})
        rows = _with_unit_noted(rows, readings, is_chosen, col("@unit"))
        rows = rows.with_columns(_unit_if_bare(name, where, col("@unit")) for name in names)
        return rows.drop("@unit", *(f"@{name}" for name in choices.columns))

    def _may_be_far_from_limit(self) -> pl.Expr:
        """Whether the drawing has only an upper limit, from which a reading in its unit may lie far off."""
        is_required = col(_REQUIRES_UPPER_LIMIT) if _REQUIRED_SIZE in self.drawing else pl.lit(False)
        upper = next((one.name for one in self.inputs if one.is_upper_limit), None)
        if not upper:
            return is_required.fill_null(False)
        others = (col(name).fill_null(0) == 0 for name in self.drawing if name != upper)
        is_small = col("@first_scale") < col("@second_scale")
        return (is_required | pl.all_horizontal(col(upper).is_not_null(), is_small, *others)).fill_null(False)

    def _ratio_to_reference(self, scale: pl.Expr) -> pl.Expr:
        """How many times the first bare size is greater or smaller than the first size with a unit."""
        bare = pl.coalesce(None, *(pl.when(_is_bare(name), col(name) != 0).then(name) for name in self.sizes))
        ratio = (bare.cast(pl.Float64) * scale / self._of_reference_size(col)).abs()
        return pl.max_horizontal(ratio, 1 / ratio)

    def _of_reference_size(self, part: Callable[[str], pl.Expr]) -> pl.Expr:
        """The value or the unit, as `part` picks, of the first size that has a unit and is not 0."""
        usable = {name: col(unit_column(name)).is_not_null() & (col(name) != 0) for name in self.sizes}
        return pl.coalesce(None, *(pl.when(is_usable).then(part(name)) for name, is_usable in usable.items()))

    def _choices_by_row(self, rows: pl.DataFrame, choose: Callable[[_RowUnits], _UnitChoice]) -> pl.DataFrame:
        """Each row's choice, made once for each combination of units."""
        reference_unit = (
            self._of_reference_size(lambda name: col(unit_column(name))).cast(pl.String).alias("@reference_unit")
        )
        units = rows.with_columns(reference_unit).select(
            self.label,
            _PRESET,
            BEFORE_JOIN,
            "@reference_unit",
            *(unit_column(declared.name) for declared in self.inputs),
        )
        distinct = units.unique()
        choices = [self._with_scales(choose(self._units_of_row(row)), row) for row in distinct.iter_rows(named=True)]
        schema = {"first": pl.String, "second": pl.String, "second_is_plausible": pl.Boolean}
        table = pl.DataFrame(choices, schema | {"first_scale": pl.Float64, "second_scale": pl.Float64}, orient="row")
        joined = units.join(distinct.hstack(table), units.columns, "left", nulls_equal=True, maintain_order="left")
        return joined[table.columns]

    def _with_scales(self, choice: _UnitChoice, row: dict[str, Any]) -> tuple[Any, ...]:
        scales = [
            conversion(unit, row["@reference_unit"]) if unit and row["@reference_unit"] else None for unit in choice[:2]
        ]
        return (*choice, *scales)

    def _units_of_row(self, row: dict[str, Any]) -> _RowUnits:
        units = {declared.name: row[unit_column(declared.name)] for declared in self.inputs}
        sizes = [units[name] for name in self.sizes if units[name]]
        coarse = [unit for unit in map(units.get, self.deviations) if unit and not self._is_fine(unit)]
        drawing = [units[name] for name in self.drawing if units[name]]
        before_join = [row[BEFORE_JOIN]] if row[BEFORE_JOIN] and drawing else []
        return _RowUnits(
            drawing, [*sizes, *coarse, *before_join], sizes, row[_PRESET] or self.own_unit, row[self.label]
        )

    def _is_fine(self, unit: str) -> bool:
        return (conversion(unit, self.own_unit) or 0) < _FINE


def _first_and_most_different(units: Sequence[str], row_units: _RowUnits) -> _UnitChoice:
    """The first unit that is of the sizes' kind, and of the others that are, the one that differs most from it."""
    kind = row_units.sizes[0] if row_units.sizes else units[0]
    fitting = [unit for unit in units if conversion(unit, kind)]
    scales = {unit: conversion(unit, fitting[0]) or 1 for unit in fitting}
    other = max(fitting, key=lambda unit: max(scales[unit], 1 / scales[unit]))
    return _UnitChoice(fitting[0], other if scales[other] != 1 else None)


def _is_far(ratio: pl.Expr, other_ratio: pl.Expr) -> pl.Expr:
    return ((ratio > _FAR * other_ratio**2) | ((other_ratio < _ALIKE) & (ratio > _UNLIKE))).fill_null(False)


def _is_deviation(declared: Input) -> bool:
    return declared.unit_role == "deviation" or not is_numeric(declared)


def _is_bare(name: str) -> pl.Expr:
    return col(name).is_not_null() & col(unit_column(name)).is_null()


def _is_from_the_row(rows: pl.DataFrame, name: str) -> pl.Expr:
    return col(origin_column(name)).is_null() if origin_column(name) in rows else pl.lit(True)


def _is_preset(rows: pl.DataFrame, name: str) -> pl.Expr:
    return col(preset_column(name)).fill_null(False) if preset_column(name) in rows else pl.lit(False)
