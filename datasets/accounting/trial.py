"""Tries a suspect column as an input that it may feed, to see whether a verdict changes."""

from functools import cached_property

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.accounting.evidence import Guess, Suspect
from normcheck.datasets.alternatives import folded_in
from normcheck.datasets.cells.chunks import UNREAD
from normcheck.datasets.cells.notation import Notation, as_text
from normcheck.datasets.cells.quantities import conversion
from normcheck.datasets.cells.values import finished, typed
from normcheck.datasets.cells.verdicts import read_objections
from normcheck.datasets.maps.roles import Role
from normcheck.datasets.words.verdicts import BAD
from normcheck.engine.audit.trial import row_verdicts
from normcheck.engine.batch import fault_column, input_of
from normcheck.engine.language.model import RuleSet


class Trial:
    """The rows of one chunk, with all that --with and --set add to them, and with their suspect columns."""

    def __init__(self, rows: pl.DataFrame, rule_set: RuleSet) -> None:
        self.rows = rows
        self.rule_set = rule_set

    def is_disputed(self, suspect: Suspect) -> bool:
        """Whether a column of verdicts calls a row bad that would otherwise pass."""
        vocabulary = self.rule_set.vocabulary
        cells = self.rows[UNREAD + str(suspect.position)]
        objections = read_objections(cells, suspect.question, vocabulary)
        if objections is None or BAD not in objections:
            return False
        verdicts = self._verdicts(self.rows.filter(objections == BAD))
        return not (verdicts["fails"] | verdicts["open"]).all()

    def changes_a_verdict(self, guess: Guess, decimal: str) -> bool:
        trial = self._of_first_rows if guess.lacking else self
        tried, name = trial._with(guess, decimal), guess.column.input.name
        if guess.side and ((trial.rows[name] - tried[name]) * guess.side > 0).any():
            return True
        before, after = trial._as_read, trial._verdicts(tried)
        if before.height != after.height:
            return True
        newly_fails = after["fails"] & ~before["fails"]
        is_decided = before["open"] & ~before["fails"] & ~after["open"]
        if not guess.is_strong:
            return bool((newly_fails | is_decided).any())
        is_undecided = after["open"] & ~before["open"] & ~before["fails"]
        return bool((newly_fails | is_decided | is_undecided).any())

    @cached_property
    def _as_read(self) -> pl.DataFrame:
        return self._verdicts(self.rows)

    @cached_property
    def _of_first_rows(self) -> "Trial":
        """That a row lacks something is weak evidence, and not worth a trial of millions of rows."""
        return Trial(self.rows.head(size_limits.SAMPLE_ROWS), self.rule_set)

    def _verdicts(self, rows: pl.DataFrame) -> pl.DataFrame:
        rows = rows.drop(pl.selectors.starts_with(UNREAD))
        return row_verdicts(self.rule_set, folded_in(finished(rows, self.rule_set.inputs)))

    def _with(self, guess: Guess, decimal: str) -> pl.DataFrame:
        """The rows with the column's filled cells in the place of the input's."""
        rows, declared = self.rows, guess.column.input
        cells = rows[UNREAD + guess.column.key]
        parts = {part.name: part for part in typed(cells, declared, Notation(decimal, unit=guess.column.unit))}
        if guess.lacking and declared.name == self.rule_set.vocabulary.zone.lower_deviation:
            parts[declared.name] = -parts[declared.name].abs()
        if guess.is_deviation:
            rows = finished(rows, self.rule_set.inputs)
            parts = {declared.name: self._from_nominal(rows, parts[declared.name], guess.column)}
        given = [part for name in guess.lacking for part in (name, fault_column(name)) if part in rows]
        is_tried = pl.lit(as_text(cells).is_not_null()) & pl.all_horizontal(
            True, *(pl.col(part).is_null() for part in given)
        )
        names = {*parts, *(name for name in rows.columns if input_of(name) == declared.name)}
        return rows.with_columns(
            pl.when(is_tried)
            .then(pl.lit(parts[name]) if name in parts else None)
            .otherwise(pl.col(name) if name in rows else None)
            .alias(name)
            for name in names
        )

    def _from_nominal(self, rows: pl.DataFrame, deviations: pl.Series, column: Role) -> pl.Series:
        """Files differ in the sign that they give a deviation, so it is laid off on the side of the reading."""
        zone = self.rule_set.vocabulary.zone
        nominal, size = pl.col(zone.nominal), pl.lit(deviations.abs())
        if column.unit:
            label = rows.get_column(column.input.unit_from, default=deviations.clear(rows.height))
            units = label.cast(pl.String).fill_null(column.input.unit)
            factors = {unit: conversion(column.unit, unit) or 1 for unit in units.unique()}
            size *= pl.lit(units.replace_strict(factors, return_dtype=pl.Float64))
        is_below = pl.col(zone.reading) < nominal if zone.reading in rows else pl.lit(deviations < 0)
        return rows.select(pl.when(is_below).then(nominal - size).otherwise(nominal + size)).to_series()
