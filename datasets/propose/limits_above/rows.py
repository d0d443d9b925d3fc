"""Splits the rows of a sheet with limits above into facts of the columns, statistics and pieces."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.cells.figures import is_number, signed
from normcheck.datasets.cells.notation import as_list, as_text
from normcheck.datasets.cells.statistics import EXTREMES
from normcheck.datasets.maps.apply import ROW
from normcheck.datasets.maps.block import OtherRow, RowRole
from normcheck.datasets.propose.labelled_rows import is_loose
from normcheck.datasets.tables import Table
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import meanings
from normcheck.datasets.words.verdicts import is_verdict
from normcheck.engine.batch import LINE, ROW_FAULT
from normcheck.engine.language.units import is_unit


@dataclass(frozen=True)
class Labelled:
    """A row with a word for its label."""

    number: int
    line: int
    label: str
    input: str
    cells: list[str]
    values: list[str]
    """The filled cells after the label."""
    fault: str | None = None


class SortedRows:
    def __init__(self, rows: pl.DataFrame, labels: int, table: Table, header_line: int, matcher: Headers) -> None:
        """`rows` have `ROW` and all the table's columns. `labels` is the position of the labels."""
        self.labels, self.table, self.matcher = labels, table, matcher
        self._of_a_piece = (matcher.roles.id, matcher.roles.lot, matcher.roles.reading)
        label = pl.coalesce(as_text(rows[str(labels)]), as_text(rows["0"]))
        is_worded = ~label.str.contains(r"\d") | label.str.contains(r"^[-+±]?\s*\d\s*(?:[sσ]|sigma)$")
        numbered = rows.filter(~is_worded)[LINE]
        self._first_numbered: int | None = numbered[0] if len(numbered) else None
        candidates = self._without_loose_labels(
            [*self._unlabelled_units(rows), *self._labelled(rows.filter(is_worded))]
        )
        self._refuse_second_table(candidates, header_line)
        kinds = self._statistics(candidates, rows[LINE])
        self.statistics = [
            OtherRow(
                row.number,
                row.line,
                row.label,
                RowRole.STATISTIC,
                "" if matcher.is_ignored(row.label) else kinds[row.line],
            )
            for row in candidates
            if row.line in kinds
        ]
        self.facts = self._facts([row for row in candidates if row.line not in kinds])
        """The rows that describe the characteristics."""

    def distinct_facts(self) -> list[Labelled]:
        """A new page may repeat a row. Two rows of `Tolerance` are its two deviations."""
        distinct: dict[str, Labelled] = {}
        for row in (row for row in self.facts if row.values and not self.matcher.is_ignored(row.label)):
            first = distinct.setdefault(row.label, row)
            if first.cells[self.labels :] == row.cells[self.labels :]:
                continue
            if row.input != self.matcher.roles.tolerance or row.line != first.line + 1:
                raise NormcheckError(
                    f"{self.table.place}: line {row.line} gives '{row.label}' otherwise than line {first.line}. "
                    "Save each table as a file."
                )
            pairs = zip(first.cells, row.cells, strict=True)
            distinct[row.label] = replace(first, cells=["/".join(map(signed, filter(None, pair))) for pair in pairs])
        return [row for row in distinct.values() if row.input not in self._of_a_piece]

    def _labelled(self, rows: pl.DataFrame) -> list[Labelled]:
        columns = [as_list(rows[str(position)]) for position in range(len(self.table.headers))]
        faults = rows[ROW_FAULT] if ROW_FAULT in rows else [None] * rows.height
        labelled = []
        for number, line, fault, *cells in zip(rows[ROW], rows[LINE], faults, *columns, strict=True):
            label, values = cells[self.labels] or cells[0], [cell for cell in cells[self.labels + 1 :] if cell]
            labelled.append(Labelled(number, line, label, self._input_of(label, values), cells, values, fault))
        return labelled

    def _input_of(self, label: str, values: Sequence[str]) -> str:
        matcher = self.matcher
        if matcher.is_verdict_header(label):
            return matcher.roles.id if any(map(is_number, values)) else matcher.roles.verdict
        name = (matcher.input_of(label) if len(label) > 1 else "") or matcher.limit_of(label)
        return name or (
            matcher.roles.unit if "unit" in meanings(label) and values and not any(map(is_number, values)) else ""
        )

    def _unlabelled_units(self, rows: pl.DataFrame) -> list[Labelled]:
        """A row of units may stand under the names without a label."""
        return [
            replace(row, input=self.matcher.roles.unit)
            for row in self._labelled(rows.head(1))
            if row.values and not row.label
            if all(is_unit(cell.strip("[]()")) and not is_number(cell) for cell in row.cells if cell)
        ]

    def _without_loose_labels(self, candidates: Sequence[Labelled]) -> list[Labelled]:
        """Under `USL` and `LSL`, `Top` and `Bottom` are pieces."""
        matcher, roles = self.matcher, self.matcher.roles
        lower, upper = {roles.lower_limit, roles.lower_deviation}, {roles.upper_limit, roles.upper_deviation}
        stated = {row.input for row in candidates if row.input in matcher.limits and not is_loose(row.label, matcher)}
        for side in (lower, upper):
            if stated & {*side, roles.tolerance}:
                stated |= side
        return [
            replace(row, input=roles.id) if row.input in stated and is_loose(row.label, matcher) else row
            for row in candidates
        ]

    def _refuse_second_table(self, candidates: Sequence[Labelled], header_line: int) -> None:
        """The top of a new page has been left out, so another header has other names, or another order."""
        for row in candidates:
            is_header = row.label and row.label == self.table.headers[self.labels].strip() and row.line > header_line
            if is_header and not all(map(is_number, row.values)):
                raise NormcheckError(
                    f"{self.table.place}: line {row.line} names the columns otherwise than line {header_line}. "
                    "Save each table as a file."
                )

    def _statistics(self, candidates: Sequence[Labelled], lines: pl.Series) -> dict[int, str]:
        """Their kinds, by line. `Min` and `Max` above the pieces are limits, but not beside others or statistics."""
        labels = {row.label for row in candidates}
        kinds = {row.line: kind for row in candidates if (kind := self._statistic_of(row.label, labels))}
        worded = {row.line for row in candidates if row.input or meanings(row.label)}
        first_piece = next((line for line in lines if line not in worded), None)
        above = {line: kind for line, kind in kinds.items() if first_piece is None or line < first_piece}
        if {"mean", "spread", "index"} & set(above.values()):
            return kinds
        stated = {row.input for row in candidates if row.line not in kinds}
        limits = [kind for kind, role in EXTREMES.items() if self.matcher.roles.input_for(role) not in stated]
        return {line: kind for line, kind in kinds.items() if above.get(line) not in limits}

    def _statistic_of(self, label: str, labels: set[str]) -> str:
        """A digit in a label here is that of `3s`."""
        return "index" if re.search(r"\d", label) else self.matcher.statistic_of(label, labels)

    def _facts(self, candidates: Sequence[Labelled]) -> list[Labelled]:
        lines = [row.line for row in candidates if row.input in self.matcher.limits]
        leading = [line for line in lines if self._first_numbered is None or line < self._first_numbered]
        return [row for row in candidates if self._describes(row, leading)]

    def _describes(self, row: Labelled, limits: list[int]) -> bool:
        """Whether a row is about the characteristics, and so no piece. `limits` are the lines of those above."""
        if row.input and row.input not in self._of_a_piece:
            return True
        is_above_pieces = (self._first_numbered or 0) > row.line
        if not any(is_number(cell) or is_verdict(cell, self.matcher.vocabulary) for cell in row.values):
            return bool(row.input) or "piece" in meanings(row.label) or is_above_pieces
        if row.input or len(row.label) < 3:
            return False
        if limits and row.line < limits[-1] and (limits[0] < row.line or self._first_numbered is not None):
            return True
        return is_above_pieces and self.matcher.wording.hints(row.label).is_unrelated
