"""The rows under a table's last readings: statistics, whatever they are called, spare rows, signatures and notes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.cells.figures import numbers_in
from normcheck.datasets.cells.notation import as_text
from normcheck.datasets.maps.apply import ROW, data_rows
from normcheck.datasets.maps.block import Block, OtherRow, RowRole
from normcheck.datasets.propose.fields import field_positions
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.propose.shapes.bodies import is_figure
from normcheck.datasets.propose.shapes.requirements import split_requirement
from normcheck.datasets.propose.shapes.statistics import LOCATIONS, kinds_matching
from normcheck.datasets.tables import Grid
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import STATISTICS, meanings
from normcheck.datasets.words.verdicts import contains_rejection, denies, is_verdict
from normcheck.engine.batch import LINE

_LONGEST_FOOT = 60
_MOST_ROWS_SUMMED = 5_000
_WORDS_OF_A_SENTENCE = 4


class _Row(NamedTuple):
    number: int
    line: int
    cells: dict[int, str]
    """The filled ones."""
    follows_a_gap: bool

    @property
    def label(self) -> str:
        return next(iter(self.cells.values()), "")


class Foot:
    def __init__(
        self, readings: Sequence[int], limits: Sequence[int], matcher: Headers, *, has_spare_rows: bool
    ) -> None:
        """`readings` and `limits` are the columns of a row's readings and of its own requirement."""
        self.readings, self.limits, self.matcher, self.has_spare_rows = readings, limits, matcher, has_spare_rows

    def rows_in(self, block: Block, chunk: pl.DataFrame) -> Block:
        """The block with the rows of the chunk's foot."""
        if chunk.height < 2 or self._ends_with_data(block, chunk):
            return block
        data = data_rows(block, chunk.with_row_index(ROW))
        rows = _last_rows(data, chunk[LINE].tail(2 * _LONGEST_FOOT))
        start = self._start(rows)
        body = data.head(data.height - len(rows) + start)
        found_rows, is_outside = [], False
        for row in rows[start:]:
            is_outside = is_outside or row.follows_a_gap
            role = self._role(row, body, is_outside)
            if role:
                is_outside = is_outside or role != RowRole.SPARE
                found_rows.append(OtherRow(row.number, row.line, row.label, role))
        return block.with_rows(found_rows)

    def _ends_with_data(self, block: Block, chunk: pl.DataFrame) -> bool:
        """The quick way out for most tables."""
        if any(row.number == chunk.height - 1 for row in block.other_rows[-_LONGEST_FOOT:]):
            return False
        last = dict(zip(chunk.columns, chunk.row(-1), strict=True))
        cells = {
            int(key): cell["cell"] if isinstance(cell, dict) else cell for key, cell in last.items() if key.isdigit()
        }
        return self.is_data({at: str(cells[at]) for at in sorted(cells) if cells[at] is not None})

    def is_data(self, cells: dict[int, str]) -> bool:
        """Whether a row with these filled cells is plainly no part of a foot."""
        row = _Row(0, 0, cells, False)
        return self._has_requirement(row) or (bool(self._figures(row)) and bool(re.search(r"\d", row.label)))

    def _start(self, rows: Sequence[_Row]) -> int:
        """The first row after the last that surely holds data."""
        with_figures = [row for row in rows if self._figures(row)]
        are_numbered = 2 * sum(bool(re.search(r"\d", row.label)) for row in with_figures) > len(with_figures)
        last_gap = max(
            (index for index, row in enumerate(rows) if row.follows_a_gap and self._figures(row)), default=len(rows)
        )
        for index, row in reversed(list(enumerate(rows))):
            may_sum_up = not re.search(r"\d", row.label) and (are_numbered or index >= last_gap)
            if self._has_requirement(row) or (self._figures(row) and not may_sum_up):
                return index + 1
        return len(rows)

    def _role(self, row: _Row, body: pl.DataFrame, is_outside: bool) -> RowRole | None:
        vocabulary = self.matcher.vocabulary
        if self._figures(row):
            is_known = self.matcher.is_exact(row.label) and not meanings(row.label) & STATISTICS
            return RowRole.STATISTIC_OR_LIMIT if not is_known and self._sums_up(row, body, is_outside) else None
        if self._is_a_result(row):
            return None
        if len(row.cells) == 1 and row.label.rstrip(".").isdigit():
            return RowRole.SPARE if self.has_spare_rows else None
        is_gauged = all(is_verdict(row.cells.get(position, ""), vocabulary) for position in self.readings)
        is_note = (
            ":" in row.label.rstrip("0123456789:") + row.label[-1:] or len(row.label.split()) >= _WORDS_OF_A_SENTENCE
        )
        if (is_note and (len(row.cells) == 1 or row.label.endswith(":"))) or self._is_signed(row):
            return RowRole.FORM
        return RowRole.FORM if is_outside and not is_gauged and not re.fullmatch(r"\S*\d\S*", row.label) else None

    def _is_signed(self, row: _Row) -> bool:
        """Whether it is a label and initials, which stand under no reading."""
        *labels, (position, last) = row.cells.items() or [(0, "")]
        are_initials = last.isupper() and bool(re.fullmatch(r"([^\W\d]\.? ?){2,3}", last))
        is_answer = position in self.readings or is_verdict(last, self.matcher.vocabulary)
        return len(labels) == 1 and are_initials and not is_answer

    def _is_a_result(self, row: _Row) -> bool:
        """Whether it holds a rejection, or names a characteristic of the plan."""
        cells, vocabulary = list(row.cells.values()), self.matcher.vocabulary
        is_denied = any(denies(label, cells[index + 1 :], vocabulary) for index, label in enumerate(cells))
        return (
            is_denied or any(contains_rejection(cell, vocabulary) for cell in cells) or row.label in self.matcher.wide
        )

    def _sums_up(self, row: _Row, body: pl.DataFrame, is_outside: bool) -> bool:
        """Whether each number of a row is a statistic of its column, or of all the readings."""
        figures = self._figures(row)
        if body.height > _MOST_ROWS_SUMMED or not all(numbers_in([cell]) for cell in figures.values()):
            return False
        columns = {at: numbers_in(as_text(body[str(at)]).drop_nulls()) for at in self.readings}
        by_column = [kinds_matching(cell, columns[at]) for at, cell in figures.items() if len(set(columns[at])) > 1]
        if len(by_column) > 1 and any(
            2 * sum(kind in kinds for kinds in by_column) > len(by_column) for kind in STATISTICS
        ):
            return self._is_harmless(figures, columns) or bool(set.intersection(*by_column))
        # One match may be chance, unless the row stands apart. One outside the readings could be a failing piece.
        every_reading = [number for column in columns.values() for number in column]
        stands_apart = is_outside or len(figures) < len(self.readings) or len(by_column) > 1
        kinds = [
            kinds_matching(cell, every_reading) | kinds_matching(cell, columns[at]) for at, cell in figures.items()
        ]
        return stands_apart and all(own & set(LOCATIONS) for own in kinds)

    def _is_harmless(self, figures: dict[int, str], columns: dict[int, list[float]]) -> bool:
        return all(
            columns[at] and min(columns[at]) <= numbers_in([cell])[0] <= max(columns[at])
            for at, cell in figures.items()
        )

    def _figures(self, row: _Row) -> dict[int, str]:
        return {at: row.cells[at] for at in self.readings if is_figure(row.cells.get(at, ""))}

    def _has_requirement(self, row: _Row) -> bool:
        stated = [
            cell for at, cell in row.cells.items() if at in self.limits and (at != min(row.cells) or len(row.cells) > 1)
        ]
        if any(is_figure(cell) or split_requirement(cell, is_labelled=True) for cell in stated):
            return True
        return any("±" in cell for at, cell in row.cells.items() if at != min(row.cells))


def add_foot(proposal: Proposal, grid: Grid, matcher: Headers) -> None:
    """Looks for a foot under a table of readings, unless it is short and plainly ends with one."""
    block = proposal.block
    readings, limits = _readings_and_limits(block, matcher)
    is_short = len(grid.head) <= size_limits.TITLE_ROWS
    if not readings or (
        not is_short and grid.account.separator and len(grid.head) > size_limits.SAMPLE_ROWS and not block.titles
    ):
        return
    foot = Foot(readings, limits, matcher, has_spare_rows=bool(limits or block.titles))
    last = {position: cell.strip() for position, cell in enumerate(grid.head[-1][1]) if cell.strip()}
    if not is_short or not foot.is_data(last):
        proposal.block = foot.rows_in(block, proposal.head(range(block.width)))
        proposal.add(foot.rows_in, readings, on_head=False)
        proposal.needs_whole_rows = True


def _readings_and_limits(block: Block, matcher: Headers) -> tuple[list[int], list[int]]:
    named = {name: at for name, at in field_positions(block, matcher).items() if at < block.width}
    planned = [at for name, at in named.items() if name and name not in matcher.inputs]
    plain = [named[name] for name in matcher.reading_inputs if name in named]
    limits = [named[name] for name in (*matcher.limits, matcher.roles.designation) if name in named]
    return [column.position for column in block.readings] or plain or planned, limits


def _last_rows(data: pl.DataFrame, lines: pl.Series) -> list[_Row]:
    tail, filled_lines = data.tail(_LONGEST_FOOT), set(lines)
    positions = sorted(int(name) for name in tail.columns if name.isdigit())
    columns = [as_text(tail[str(position)]) for position in positions]
    rows: list[_Row] = []
    for number, line, *cells in zip(tail[ROW], tail[LINE], *columns, strict=True):
        filled = {position: cell for position, cell in zip(positions, cells, strict=True) if cell}
        before = [other for other in filled_lines if other < line]
        last_data = rows[-1].line if rows else line - 1
        follows_a_gap = bool(rows) and line - last_data > 1 + sum(other > last_data for other in before)
        rows.append(_Row(number, line, filled, follows_a_gap))
    return rows
