"""Tries each suspect column as the inputs that it may feed, and doubts the one that could change a verdict."""

from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import count

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.alternatives import folded_in
from normcheck.datasets.cells.numbers import EITHER, decimal_marks
from normcheck.datasets.cells.quantities import conversion, is_numeric
from normcheck.datasets.cells.values import Notation, as_text, finished, typed
from normcheck.datasets.columns.assignment import Assignment
from normcheck.datasets.columns.evidence import Evidence, Guess, Suspect
from normcheck.datasets.columns.headers import Column, Headers
from normcheck.datasets.columns.samples import Samples, samples_of
from normcheck.datasets.columns.verdicts import BAD, has_bad_verdict, read_objections
from normcheck.datasets.tables import Table
from normcheck.engine.audit.trial import row_verdicts
from normcheck.engine.batch import fault_column, input_of
from normcheck.engine.language.model import RuleSet

UNREAD = "@unread "
"""Starts the name of each suspect column that a chunk carries, with its cells as they were written."""


class Unread:
    """The columns of one table that are not read. It keeps the table's reading up to date on them."""

    def __init__(
        self, sheet: Table, headers: Sequence[str], matcher: Headers, assignment: Assignment, elsewhere: Collection[str]
    ) -> None:
        self.sheet = sheet
        self.headers = headers
        self.matcher = matcher
        self.rule_set = matcher.rule_set
        self.assignment = assignment
        self.elsewhere = elsewhere
        read = {column.position for column in assignment.every_column()}
        self.positions = [
            position
            for position, header in enumerate(sheet.headers)
            if position not in read and (header.strip() or any(sheet.sample(position)))
        ]
        self.suspects: list[Suspect] = []
        """Those that are tried as the rows go by."""
        self._empty: list[int] = []

    def examine(self, samples: Samples) -> None:
        """Clears, suspects or doubts each column by its header and its first cells."""
        unused = (self.headers[position] for position in self.positions)
        # A layout hands over the part's name for the sake of lots. It is no column of the user's.
        self.sheet.account.unused = [header for header in unused if header != "part" or not self.sheet.account.layout]
        evidence = Evidence(self.assignment, self.matcher, samples, self.elsewhere)
        for position in dict.fromkeys([*self.positions, *self.assignment.passed_over]):
            header = self.headers[position]
            if self.matcher.is_ignored(header) or self.matcher.is_displaced(header):
                continue
            misspelt = evidence.misspelt(position, header) if position in self.positions else []
            if misspelt:
                self._doubt_guesses(position, misspelt)
            elif samples(position).texts:
                self._examine_filled(position, evidence)
            elif self.matcher.options.strict_columns or evidence.needs_cells(header):
                self._empty.append(position)

    def watched(self) -> list[int]:
        """The positions of the columns whose later cells matter."""
        return [*self._empty, *(suspect.position for suspect in self.suspects)]

    def carried(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """A raw chunk, with its suspects under names that the later stages pass on."""
        for position in list(self._empty):
            self._examine_if_filled(position, chunk)
        if not self.suspects:
            return chunk
        return chunk.with_columns(chunk[str(one.position)].alias(UNREAD + str(one.position)) for one in self.suspects)

    def weighed(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Doubts each suspect that could change a verdict on these rows, and returns them without the suspects."""
        if not self.suspects:
            return rows
        trial = Trial(rows, self.rule_set)
        self.suspects = [suspect for suspect in self.suspects if not self._is_doubted(suspect, trial)]
        return rows.drop(pl.selectors.starts_with(UNREAD))

    def doubt_without_trial(self) -> None:
        """For a table whose rows are not judged, the evidence alone decides."""
        described = self.assignment.columns.keys() - set(self.rule_set.labels)
        has_plan = self.rule_set.join in described and self.rule_set.join in self.elsewhere
        has_rows_to_judge = has_plan or len(described) > 1 or self.rule_set.vocabulary.zone.tolerance in described
        for suspect in self.suspects:
            guesses = [guess for guess in suspect.guesses if guess.is_strong or (guess.lacking and has_rows_to_judge)]
            if guesses:
                self._doubt_guesses(suspect.position, guesses)
            elif suspect.holds_verdicts and has_bad_verdict(suspect.texts, suspect.question, self.rule_set.vocabulary):
                self._doubt_verdicts("column_rejects", suspect.position)
        self.suspects = []
        self._empty = []

    def _examine_if_filled(self, position: int, chunk: pl.DataFrame) -> None:
        """A column that was empty in the first rows is examined on the first rows that fill it."""
        cells = chunk.get_column(str(position))
        if cells.null_count() == len(cells):
            return
        rows = chunk.filter(as_text(cells).is_not_null()).head(size_limits.SAMPLE_ROWS)
        if not rows.is_empty():
            self._empty.remove(position)
            self._examine_filled(position, Evidence(self.assignment, self.matcher, samples_of(rows), self.elsewhere))

    def _examine_filled(self, position: int, evidence: Evidence) -> None:
        header = self.headers[position]
        suspect = evidence.suspect(position, header)
        without_unit = evidence.unit_in(position, header)
        characteristic = evidence.characteristic_in(position, header)
        if characteristic:
            self._doubt("column_of_readings", position, characteristic=characteristic)
        elif without_unit:
            self._doubt("column_with_unit_of", position, other=without_unit.header)
        elif evidence.holds_another_unit(position, header, [self.headers[unread] for unread in self.positions]):
            self._doubt("column_with_unit", position)
        elif suspect and suspect.is_certain:
            self._doubt_guesses(position, suspect.guesses)
        elif self.matcher.options.strict_columns and position in self.positions:
            inputs = [guess.column.input.name for guess in suspect.guesses] if suspect else []
            self._doubt("column_unread", position, inputs)
        elif suspect:
            self.suspects.append(suspect)

    def _is_doubted(self, suspect: Suspect, trial: "Trial") -> bool:
        if suspect.holds_verdicts and trial.is_disputed(suspect):
            self._doubt_verdicts("column_rejects_passed_row", suspect.position)
            return True
        marks = decimal_marks(suspect.texts) or set(self.sheet.account.decimal) & set(".,")
        decimal = self.matcher.options.decimal or (marks.pop() if len(marks) == 1 else EITHER)
        changing = next((guess for guess in suspect.guesses if trial.changes_a_verdict(guess, decimal)), None)
        if changing:
            self._doubt_guesses(suspect.position, [changing, *suspect.guesses])
        return changing is not None

    def _doubt_guesses(self, position: int, guesses: Sequence[Guess]) -> None:
        best = guesses[0]
        is_readable = not best.is_deviation and not best.side
        inputs = [guess.column.input.name for guess in guesses] if is_readable else []
        code = "column_like_input_because" if best.reason else "column_like_input"
        self._doubt(code, position, inputs, input=best.column.input.name, reason=best.reason)

    def _doubt_verdicts(self, code: str, position: int) -> None:
        verdict = self.rule_set.vocabulary.verdict
        self._doubt(code, position, [verdict] if verdict else [])

    def _doubt(self, code: str, position: int, inputs: Sequence[str] = (), **arguments: str) -> None:
        """Puts a column in doubt. The inputs are those that it might feed."""
        account, header = self.sheet.account, self.headers[position]
        account.doubted[header] = list(dict.fromkeys(inputs))
        account.unused = [unused for unused in account.unused if unused != header]
        arguments["header"] = " ".join(header.split())
        if inputs:
            arguments["key"] = self._key_for(inputs[0])
        remedy = "read_or_ignore_column" if inputs else "ignore_column"
        # A layout moves the columns, so that a position no longer tells where one stands in the file.
        account.doubt(code, remedy, line=None, column=None if account.layout else position, **arguments)

    def _key_for(self, name: str) -> str:
        """The key of --map that reads one more column as an input. A reading keeps the column that it has."""
        if name not in self.matcher.wording.readings or name not in self.assignment.columns:
            return name
        doubted = sum(1 for inputs in self.sheet.account.doubted.values() if inputs[:1] == [name])
        keys = (f"{name} {number}" for number in count(doubted + 1))
        return next(key for key in keys if key not in self.matcher.options.map)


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
        if cells.dtype == pl.String and not is_numeric(declared):  # A workbook's 8.8 arrives as 8.8e0.
            cells = cells.str.replace(r"(\d)e0$", "${1}")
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

    def _from_nominal(self, rows: pl.DataFrame, deviations: pl.Series, column: Column) -> pl.Series:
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
