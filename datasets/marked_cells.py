"""What a workbook's marks mean, once the map says which cells are readings."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Mapping

import polars as pl

from normcheck.datasets.cells.notation import as_list, as_text, is_blank, only_where, texts_where
from normcheck.datasets.formats.grid import number_column
from normcheck.datasets.maps.apply import POSITION, data_rows
from normcheck.datasets.maps.block import Block
from normcheck.datasets.maps.places import columns_in
from normcheck.datasets.tables import Numeral
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.verdicts import contains_rejection
from normcheck.engine.account import Account, Mark, column_letter
from normcheck.engine.batch import LINE


class MarkedCells:
    """A struck reading is no missing one, a hidden zero is no reading, and a formula's old result is in doubt."""

    def __init__(self, account: Account, matcher: Headers) -> None:
        self.account, self.matcher = account, matcher

    def in_chunk(self, block: Block, chunk: pl.DataFrame) -> pl.DataFrame:
        """The chunk, ready for `apply`."""
        if not self.account.marks or chunk.is_empty():
            return chunk
        chunk = self._with_both_limits(block, chunk)
        if all(mark is Mark.MERGED for mark, _ in self.account.marks):
            return chunk
        readings = self._columns(block, self._measured_inputs(block))
        readings = [position for position in readings if str(position) in chunk]
        self._doubt_old_results(data_rows(block, chunk), readings)
        for position in readings:
            chunk = _blanked(chunk, position, self._has(Mark.HIDDEN_ZERO, [position], chunk))
        return self._without_statistics_of_struck(block, chunk)

    def without_struck(self, block: Block, rows: pl.DataFrame) -> pl.DataFrame:
        """The rows that `apply` gives, without those of which all that would be judged is struck through."""
        if not any(mark is Mark.STRUCK for mark, _ in self.account.marks) or rows.is_empty():
            return rows
        inputs = self._judged_inputs(block)
        judged = [role.key for role in block.assignment.every_role() if role.input.name in inputs and role.key in rows]
        is_struck = pl.repeat(False, rows.height, eager=True)
        for position in self._columns(block, inputs):
            is_own = rows[POSITION] == position if block.readings else True
            is_struck |= self._has(Mark.STRUCK, [position], rows) & is_own
        for key in judged:
            is_struck &= is_blank(rows[key])
        return rows.filter(~is_struck | self._rejects(block, rows, is_struck))

    def _measured_inputs(self, block: Block) -> Collection[str]:
        """Where a rule set names no readings, any number that is no limit may be one."""
        matcher = self.matcher
        numbers = {name for name, role in block.assignment.columns.items() if role.input.type == "number"}
        return {*matcher.reading_inputs, *matcher.vocabulary.readings} or numbers - set(matcher.limits)

    def _judged_inputs(self, block: Block) -> Collection[str]:
        """The readings of a report, or its verdicts if it has none. In a parts list, all but the labels."""
        inputs, matcher = block.assignment.columns.keys(), self.matcher
        if not matcher.reading_inputs:
            return inputs - set(matcher.rule_set.labels)
        return {*matcher.reading_inputs, *matcher.vocabulary.readings} & inputs or {matcher.vocabulary.verdict}

    def _columns(self, block: Block, inputs: Collection[str]) -> list[int]:
        """The columns of readings, or else those that feed these inputs."""
        if block.readings:
            return [column.position for column in block.readings]
        roles = (role for role in block.assignment.every_role() if role.input.name in inputs)
        return sorted({position for role in roles for position in columns_in(block.fields[role.position].place)})

    def _has(self, mark: Mark, positions: Iterable[int], rows: pl.DataFrame) -> pl.Series:
        """Whether each row has the mark in any of these columns."""
        lines = rows[LINE]
        marked: list[int] = []
        for position in positions if len(lines) else ():
            own = self.account.marks.get((mark, position), ())
            marked += own[bisect_left(own, lines[0]) : bisect_right(own, lines[-1])]
        return lines.is_in(marked) if marked else pl.repeat(False, len(lines), eager=True)

    def _doubt_old_results(self, rows: pl.DataFrame, readings: Iterable[int]) -> None:
        """One doubt is enough, since saving the file settles them all."""
        if any(doubt.code == "old_result" for doubt in self.account.doubts):
            return
        for position in readings:
            lines = rows[LINE].filter(self._has(Mark.OLD_RESULT, [position], rows))
            if len(lines):
                cell = f"{column_letter(position)}{lines[0]}"
                self.account.doubt("old_result", line=lines[0], column=position, cell=cell)
                return

    def _with_both_limits(self, block: Block, chunk: pl.DataFrame) -> pl.DataFrame:
        """Completes each pair of columns for a lower and an upper limit."""
        columns, roles = block.assignment.columns, self.matcher.roles
        for names in ((roles.lower_limit, roles.upper_limit), (roles.lower_deviation, roles.upper_deviation)):
            pair = [columns[name].position for name in names if name in columns and columns[name].key in chunk]
            if len(pair) < 2:
                continue
            if (Mark.MERGED, min(pair)) in self.account.marks and max(pair) == min(pair) + 1:
                chunk = self._with_merged_limits(chunk, *pair, are_deviations=roles.lower_deviation in names)
            if any((Mark.BLANK_RESULT, position) in self.account.marks for position in pair):
                chunk = self._with_zero_limits(chunk, *pair)
        return chunk

    def _with_merged_limits(self, chunk: pl.DataFrame, lower: int, upper: int, *, are_deviations: bool) -> pl.DataFrame:
        """A cell over both columns is each limit. Over both deviations, `±0.1` and `0.1` go either way."""
        first = min(lower, upper)
        cells = as_list(chunk[str(first)])
        merged = {number: cells[number] for number in self._has(Mark.MERGED, [first], chunk).arg_true()}
        for position, sign in ((lower, "-"), (upper, "+")):
            own = {number: _signed(cell, sign) if are_deviations else cell for number, cell in merged.items()}
            chunk = _with_cells(chunk, position, own)
        return chunk

    def _with_zero_limits(self, chunk: pl.DataFrame, lower: int, upper: int) -> pl.DataFrame:
        """A formula's hidden zero is a limit where it closes a zone, as below 0.05 or above -0.05."""
        for position, other, start in ((lower, upper, r"^\+?\d"), (upper, lower, r"^[-−]\d")):
            closes_zone = as_text(chunk[str(other)]).str.contains(start).fill_null(False)
            numbers = (self._has(Mark.BLANK_RESULT, [position], chunk) & closes_zone).arg_true()
            chunk = _with_cells(chunk, position, dict.fromkeys(numbers, Numeral("0")))
        return chunk

    def _without_statistics_of_struck(self, block: Block, chunk: pl.DataFrame) -> pl.DataFrame:
        """A sheet's formulas count struck readings, which must not come back as a mean or a maximum."""
        struck = [column for mark, column in self.account.marks if mark is Mark.STRUCK]
        facts = {role.position for role in block.assignment.every_role()}
        has_struck_reading = self._has(Mark.STRUCK, (column for column in struck if column not in facts), chunk)
        for column in block.statistics:
            chunk = _blanked(chunk, column.position, has_struck_reading)
        is_statistic = chunk[LINE].is_in([row.line for row in block.other_rows if row.statistic])
        for reading in block.readings:
            if reading.position in struck:
                chunk = _blanked(chunk, reading.position, is_statistic)
        return chunk

    def _rejects(self, block: Block, rows: pl.DataFrame, among: pl.Series) -> pl.Series:
        """A NOK that nobody has struck through still holds."""
        rejects, vocabulary = pl.repeat(False, rows.height, eager=True), self.matcher.vocabulary
        for key in (str(position) for position in block.fields if str(position) in rows):
            texts = as_text(only_where(rows[key], among))
            rejects |= texts_where(texts, lambda text: contains_rejection(text, vocabulary))
        return rejects


def _blanked(chunk: pl.DataFrame, position: int, where: pl.Series) -> pl.DataFrame:
    return chunk.with_columns(only_where(chunk[str(position)], ~where)) if where.any() else chunk


def _with_cells(chunk: pl.DataFrame, position: int, own_cells: Mapping[int, str]) -> pl.DataFrame:
    """`own_cells` go by the number of their row in the chunk."""
    if not own_cells:
        return chunk
    cells = [own_cells.get(number, cell) for number, cell in enumerate(as_list(chunk[str(position)]))]
    return chunk.with_columns(number_column(str(position), cells))


def _signed(cell: str, sign: str) -> str:
    size = cell.removeprefix("±").removeprefix("+/-").strip()
    return type(cell)(sign + size) if size[:1].isdigit() else cell
