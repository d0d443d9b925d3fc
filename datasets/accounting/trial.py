"""Tries a suspect column as an input that it may feed, to see whether a verdict changes."""

from collections.abc import Collection, Sequence
from functools import cached_property

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.accounting.evidence import Guess, Suspect
from normcheck.datasets.alternatives import folded_in, is_alternative
from normcheck.datasets.cells.chunks import UNREAD
from normcheck.datasets.cells.notation import Notation, as_text
from normcheck.datasets.cells.quantities import conversion, is_numeric, suits
from normcheck.datasets.cells.samples import Sample
from normcheck.datasets.cells.values import finished, typed
from normcheck.datasets.cells.verdicts import read_objections
from normcheck.datasets.maps.roles import Role
from normcheck.datasets.words.header_words import Wording
from normcheck.datasets.words.verdicts import BAD
from normcheck.engine.audit.trial import assumed_numbers, row_verdicts
from normcheck.engine.batch import LINE, fault_column, input_of
from normcheck.engine.language.model import RuleSet

_SIMILAR = 2
_NEAR = 0.1
"""How far a lone number may be from a reading, as a share of it, and be taken for another."""
_LONE = -1
"""The position that a lone number is tried under."""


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

    def passes_by_line(self, lines: Collection[int]) -> dict[int, bool]:
        """For each of these lines that the rows have, whether no fault is found on it."""
        rows = self.rows.filter(pl.col(LINE).is_in(list(lines)))
        if rows.is_empty():
            return {}
        verdicts = self._verdicts(rows).with_columns(rows.filter(~is_alternative(rows))[LINE])
        return dict(verdicts.group_by(LINE).agg(~(pl.col("fails") | pl.col("open")).any()).iter_rows())

    def passes_without_numbers(self, suspect: Suspect, readings: Sequence[str]) -> bool:
        """Whether a row that has a number in the column passes, although it has none of the readings."""
        given = [name for name in readings if name in self.rows]
        if not all(self.rows[name].has_nulls() for name in given):
            return False
        has_number = as_text(self.rows[UNREAD + str(suspect.position)]).str.contains(r"^\W*\d").fill_null(False)
        unmeasured = self.rows.filter(has_number, *(pl.col(name).is_null() for name in given))
        lines = unmeasured[LINE].head(size_limits.SAMPLE_ROWS)
        own = Trial(unmeasured.filter(pl.col(LINE).is_in(lines.to_list())), self.rule_set)
        if own.rows.is_empty():
            return False
        # A list of parts conforms although no rule of severity error covers some of its rows.
        verdicts = own._as_read
        return bool((~(verdicts["fails"] | verdicts["open"]) if self.rule_set.groups else verdicts["passes"]).any())

    def assumption_changed_by(self, column: int, header: str, unit: str, decimal: str) -> Guess | None:
        """An assumed number gives way to one of half to twice its size."""
        trial = self._of_first_rows
        for name, assumed in trial._assumed.items():
            declared = self.rule_set.inputs[name]
            guess = Guess(Role(column, header, declared, unit), f"its numbers are like the assumed {name}")
            if unit and not suits(unit, declared):
                continue
            ratios = trial._finished(trial._with(guess, decimal))[name] / assumed
            is_similar = ratios.is_between(1 / _SIMILAR, _SIMILAR).fill_null(False)
            if is_similar.any() and trial._newly_fails(guess, decimal, is_similar):
                return guess
        return None

    def input_changed_by(self, number: str, label: str, wording: Wording) -> str:
        """The input in whose place one number, from outside the table, would make a row fail."""
        first_rows = self._of_first_rows
        trial = Trial(first_rows.rows.with_columns(pl.lit(number).alias(f"{UNREAD}{_LONE}")), self.rule_set)
        trial._as_read, trial._assumed = first_rows._as_read, first_rows._assumed
        decimal, unit, hints = "," if "," in number else ".", wording.unit(label), wording.hints(label)
        has_decimals, own_units = decimal in number, {unit, *Sample([number]).units} - {""}
        for declared in filter(is_numeric, map(self.rule_set.inputs.__getitem__, wording.readings)):
            guess = Guess(Role(_LONE, label, declared, unit), "")
            if declared.counts_pieces or any(conversion(own, declared.unit) is None for own in own_units):
                continue
            if declared.must_use and declared.unit != "mm":
                rows = pl.repeat(declared.name in hints.telling, trial._as_read.height, eager=True)
            else:
                rows = trial._nearest(guess, decimal) & (has_decimals or bool(hints.telling))
            if rows.any() and trial._newly_fails(guess, decimal, rows):
                return declared.name
        may_be_assumed = has_decimals or not (hints.is_label or label == number)
        changing = trial.assumption_changed_by(_LONE, label, unit, decimal) if may_be_assumed else None
        return changing.column.input.name if changing else ""

    def _nearest(self, guess: Guess, decimal: str) -> pl.Series:
        """The rows whose reading the guess comes closest to, if it is near."""
        name, own = guess.column.input.name, self._finished(self.rows)
        if name not in own:
            return pl.repeat(False, own.height, eager=True)
        distances = (self._finished(self._with(guess, decimal))[name] / own[name] - 1).abs().fill_nan(None)
        return ((distances.rank("min") == 1) & (distances <= _NEAR)).fill_null(False)

    def _newly_fails(self, guess: Guess, decimal: str, rows: pl.Series) -> bool:
        after = self._verdicts(self._with(guess, decimal))
        return after.height == len(rows) and bool((rows & after["fails"] & ~self._as_read["fails"]).any())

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
        return row_verdicts(self.rule_set, self._finished(rows))

    def _finished(self, rows: pl.DataFrame) -> pl.DataFrame:
        return folded_in(finished(rows.drop(pl.selectors.starts_with(UNREAD)), self.rule_set.inputs))

    @cached_property
    def _assumed(self) -> dict[str, pl.Series]:
        return assumed_numbers(self.rule_set, self._finished(self.rows))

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
