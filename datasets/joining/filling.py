"""Filling a row's blank cells from elsewhere. Where two files state one thing differently, both are judged."""

from collections.abc import Mapping, Sequence

import polars as pl
from polars import col

from normcheck.datasets.alternatives import with_alternative
from normcheck.datasets.cells.quantities import unit_column
from normcheck.datasets.cells.row_units import with_own_units
from normcheck.engine.batch import (
    CONFLICT,
    DOUBT,
    NOTE,
    PARTIAL,
    ROW_FAULT,
    STATED,
    fault_column,
    origin_column,
    preset_column,
)
from normcheck.engine.language.model import Input, RuleSet

OTHER = "@other "
"""Starts the name of each column that a join brought."""

# Each says, for one interpretation of a row, which of the joined file's cells take the place of its own.
_OTHER_HOLDS = "@other holds"
_OTHER_DESCRIBES = "@other describes"
_OTHER_ALONE = "@other alone"
_NO_TEXT = pl.lit(None, pl.String)


def with_set_values(batch: pl.DataFrame, values: pl.DataFrame, inputs: Mapping[str, Input]) -> pl.DataFrame:
    """The batch with the one row of `values` in its absent and blank cells."""
    preset = {column.name: pl.lit(column[0], column.dtype) for column in values}
    # Once a row's own label has given what it can, such as nothing for `pcs`, it makes way for that of --set.
    labels = preset.keys() & {declared.unit_by for declared in inputs.values()}
    batch = with_own_units(batch, inputs) if labels else batch
    cells: dict[str, pl.Expr] = {}
    for name in preset.keys() & inputs.keys():
        cells |= _cell(batch, name, preset, pl.lit(name in labels))
    return batch.with_columns(**dict(sorted(cells.items()))) if cells else batch


def with_joined_values(rows: pl.DataFrame, rule_set: RuleSet) -> pl.DataFrame:
    """The rows with the joined file's cells. Where the two differ, a control plan's come first, else the row's own."""
    rows = _with_joined_remarks(rows)
    criteria, descriptions = _inputs_in_both_files(rows, rule_set)
    is_control_plan = bool(rule_set.wide)
    switches = {_OTHER_HOLDS: is_control_plan, _OTHER_DESCRIBES: False, _OTHER_ALONE: False, PARTIAL: None}
    rows = rows.with_columns(pl.lit(value, pl.Boolean).alias(name) for name, value in switches.items())
    rows = _without_placeholders(rows, criteria)
    rows = _with_plan_alone(rows, rule_set.plan_inputs)
    rows = _with_conflicts(rows, criteria, {_OTHER_HOLDS: ~col(_OTHER_HOLDS)})
    # A description in a file of loads is mostly a short reminder, which leaves out what the BOM states.
    rows = _with_conflicts(rows, descriptions, {_OTHER_DESCRIBES: pl.lit(True), PARTIAL: pl.lit(True)})
    switch_by_input = {declared.name: _OTHER_HOLDS for declared in criteria}
    switch_by_input |= {declared.name: _OTHER_DESCRIBES for declared in descriptions}
    rows = rows.with_columns(**_merged_cells(rows, rule_set, switch_by_input)).drop(pl.selectors.starts_with(OTHER))
    return rows.drop(name for name in (NOTE, ROW_FAULT, PARTIAL) if name in rows and not rows[name].count())


def _joined_columns(rows: pl.DataFrame) -> dict[str, pl.Expr]:
    """The columns that the join brought, by their names in their own file's batch."""
    return {name.removeprefix(OTHER): col(name) for name in rows.columns if name.startswith(OTHER)}


def _inputs_in_both_files(rows: pl.DataFrame, rule_set: RuleSet) -> tuple[list[Input], list[Input]]:
    """The criteria and the descriptions that both files have a column for. Labels and units are neither."""
    labels = set(rule_set.labels)
    for declared in rule_set.inputs.values():
        labels |= {declared.unit_from, declared.unit_by}
    own_inputs = (rule_set.inputs.keys() & rows.columns) - labels
    shared = [rule_set.inputs[name] for name in _joined_columns(rows) if name in own_inputs]
    descriptions = [declared for declared in shared if declared.recognised_by or declared.fallbacks]
    return [declared for declared in shared if declared not in descriptions], descriptions


def _merged_cells(rows: pl.DataFrame, rule_set: RuleSet, switch_by_input: Mapping[str, str]) -> dict[str, pl.Expr]:
    """The columns of each joined input. Where both files have it, its switch column picks whose cell holds."""
    others = _joined_columns(rows)
    joined_inputs = [name for name in others if name in rule_set.inputs]
    cells: dict[str, pl.Expr] = {}
    for name in dict.fromkeys([*joined_inputs, *rule_set.plan_inputs]):
        other_holds = pl.lit(False)
        if name in switch_by_input:
            other_holds = col(switch_by_input[name]) & _is_given(rows, OTHER + name)
        if name in rule_set.plan_inputs:
            other_holds |= col(_OTHER_ALONE)
        cells |= _cell(rows, name, others, other_holds)
    return cells


def _with_joined_remarks(rows: pl.DataFrame) -> pl.DataFrame:
    remarks = {}
    for kind in (NOTE, ROW_FAULT, DOUBT, CONFLICT):
        if OTHER + kind in rows:
            texts = [name for name in (kind, OTHER + kind) if name in rows]
            remarks[kind] = pl.concat_str(texts, separator="; ", ignore_nulls=True).replace("", None)
    if OTHER + STATED in rows:
        remarks[STATED] = pl.min_horizontal(name for name in (STATED, OTHER + STATED) if name in rows)
    return rows.with_columns(**remarks)


def _without_placeholders(rows: pl.DataFrame, inputs: Sequence[Input]) -> pl.DataFrame:
    """Blanks a placeholder, such as `Material <not specified>`, where the other file fills the cell."""
    for declared in (declared for declared in inputs if declared.placeholder):
        for own, other in ((declared.name, OTHER + declared.name), (OTHER + declared.name, declared.name)):
            is_placeholder = col(own).cast(pl.String).str.contains(f"(?i)^(?:{declared.placeholder})$")
            rows = rows.with_columns(pl.when(~(is_placeholder & _is_given(rows, other))).then(col(own)).alias(own))
    return rows


def _with_plan_alone(rows: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
    """Adds the plan alone as an interpretation, since a row's own limit may loosen the plan's general tolerance."""
    in_plan = {name: _is_given(rows, OTHER + name) for name in names}
    added = {name: _is_given(rows, name) & ~in_plan[name] for name in names if name in rows}
    if not added:
        return rows
    own = pl.concat_str(
        (pl.when(is_added).then(pl.lit(name)) for name, is_added in added.items()), separator=", ", ignore_nulls=True
    )
    words = pl.format("the row adds {} to the control plan, which must also hold alone", own)
    where = pl.any_horizontal(added.values()) & pl.any_horizontal(in_plan.values())
    return with_alternative(rows, where, words, {_OTHER_ALONE: pl.lit(True), PARTIAL: pl.lit(True)}, binding=True)


def _with_conflicts(rows: pl.DataFrame, inputs: Sequence[Input], switch: dict[str, pl.Expr]) -> pl.DataFrame:
    if not inputs:
        return rows
    differs = pl.any_horizontal(_differs(rows, declared) for declared in inputs) & ~col(_OTHER_ALONE)
    conflicts = [pl.when(_differs(rows, declared)).then(_conflict(rows, declared)) for declared in inputs]
    words = pl.concat_str(conflicts, separator="; ", ignore_nulls=True)
    return with_alternative(rows, differs, words, switch, binding=True)


def _differs(rows: pl.DataFrame, declared: Input) -> pl.Expr:
    name = declared.name
    own_unit, other_unit = (_unit(rows, side + name).fill_null(declared.unit) for side in ("", OTHER))
    same = (col(name) == col(OTHER + name)) & (own_unit == other_unit)
    return _is_given(rows, name) & _is_given(rows, OTHER + name) & ~same.fill_null(False)


def _conflict(rows: pl.DataFrame, declared: Input) -> pl.Expr:
    def written(name: str) -> pl.Expr:
        value = col(name).round_sig_figs(12) if rows.schema[name] == pl.Float64 else col(name)
        text = value.cast(pl.String).str.strip_suffix(".0")
        return (text + (" " + _unit(rows, name)).fill_null("")).fill_null("unusable")

    name = declared.name
    return pl.format(
        f"{name} is {{}} here and {{}} in {{}}", written(name), written(OTHER + name), OTHER + origin_column(name)
    )


def _cell(rows: pl.DataFrame, name: str, others: Mapping[str, pl.Expr], other_holds: pl.Expr) -> dict[str, pl.Expr]:
    """The columns that together make up an input's cell: the row's own where it is given, and else the other's."""
    parts = [name, fault_column(name), unit_column(name), origin_column(name), preset_column(name)]
    if name not in rows:
        return {part: others[part] for part in parts if part in others}
    own_holds = _is_given(rows, name) & ~other_holds.fill_null(False)
    return {
        part: pl.when(own_holds).then(col(part) if part in rows else None).otherwise(others.get(part))
        for part in parts
        if part in rows or part in others
    }


def _unit(rows: pl.DataFrame, name: str) -> pl.Expr:
    return col(unit_column(name)) if unit_column(name) in rows else _NO_TEXT


def _is_given(rows: pl.DataFrame, name: str) -> pl.Expr:
    return pl.any_horizontal(False, *(col(part).is_not_null() for part in (name, fault_column(name)) if part in rows))
