"""Readings that may be deviations from the nominal."""

import polars as pl

from normcheck.datasets.alternatives import folded_in, is_alternative, with_alternative
from normcheck.datasets.cells.figures import size_in
from normcheck.datasets.cells.values import finished
from normcheck.datasets.formats.frames import TABLE
from normcheck.engine.audit.trial import row_verdicts
from normcheck.engine.batch import input_of
from normcheck.engine.language.model import RuleSet

_NEAR, _FAR = 0.1, 5
"""A deviation is further from the nominal than this share of it. Even in µm, it is hardly this many times as great."""
_SMALL = 0.2
"""A reading of a greater share of the nominal may well be a size."""


def doubt_readings_like_deviations(rows: pl.DataFrame, rule_set: RuleSet) -> pl.DataFrame:
    """Where all readings of a characteristic fail as sizes and none as a deviation, each has both interpretations."""
    zone = rule_set.vocabulary.zone
    if not zone.deviation or zone.reading not in rows or not (zone.nominal in rows or zone.tolerance in rows):
        return rows
    reading, size = rows[zone.reading], _sizes(rows, rule_set).abs()
    is_far = ((reading - size).abs() > _NEAR * size) & (reading.abs() < _FAR * size)
    if not is_far.any():
        return rows
    keys = [name for name in (TABLE, rule_set.vocabulary.roles.name, zone.nominal, zone.tolerance) if name in rows]
    numbered = rows.with_row_index("@index").filter(is_far & _holds_for_all(is_far, rows[keys]), ~is_alternative(rows))
    if numbered.is_empty():
        return rows
    cells = {part: pl.lit(None, rows.schema[part]) for part in rows.columns if input_of(part) == zone.reading}
    cells |= {part.replace(zone.reading, zone.deviation, 1): pl.col(part) for part in list(cells)}
    fits = _fit_only_as_deviations(numbered.drop("@index"), cells, rule_set)
    doubtful = numbered.filter(_holds_for_all(fits, numbered[keys]))["@index"]
    doubt = f"the readings may be deviations from the nominal: if so, read them with --map {zone.deviation}=COLUMN"
    return with_alternative(rows, pl.int_range(pl.len()).is_in(doubtful.implode()), pl.lit(doubt), cells)


def _fit_only_as_deviations(rows: pl.DataFrame, cells: dict[str, pl.Expr], rule_set: RuleSet) -> pl.Series:
    zone = rule_set.vocabulary.zone
    sizes, deviations = (folded_in(finished(tried, rule_set.inputs)) for tried in (rows, rows.with_columns(**cells)))
    as_sizes, as_deviations = row_verdicts(rule_set, sizes), row_verdicts(rule_set, deviations)
    fits = as_sizes["fails"] & ~as_deviations["fails"] & ~as_deviations["open"]
    fits &= deviations[zone.deviation].abs() <= _SMALL * _sizes(deviations, rule_set).abs()
    if zone.nominal not in rows:
        return fits
    # 0.06 beside 25 µm is small only for being in mm.
    was_less, is_less = (frame[zone.reading].abs() < frame[zone.nominal].abs() for frame in (rows, sizes))
    return fits & (is_less | ~was_less).fill_null(True)


def _holds_for_all(holds: pl.Series, keys: pl.DataFrame) -> pl.Series:
    """For each row, whether something holds for all the rows with its keys."""
    return keys.with_columns(holds.alias("@holds")).select(pl.col("@holds").all().over(keys.columns)).to_series()


def _sizes(rows: pl.DataFrame, rule_set: RuleSet) -> pl.Series:
    """Each row's nominal, from its column or from the requirement."""
    zone = rule_set.vocabulary.zone
    nominal: pl.Series | None = rows.get_column(zone.nominal, default=None)
    if nominal is not None and not (nominal.has_nulls() and zone.tolerance in rows):
        return nominal
    sizes = {text: size_in(text) for text in rows[zone.tolerance].unique().drop_nulls()}
    written = rows[zone.tolerance].replace_strict(sizes, default=None, return_dtype=pl.Float64)
    return written if nominal is None else nominal.fill_null(written)
