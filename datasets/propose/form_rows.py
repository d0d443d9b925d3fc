"""What a form adds to its table: headings, signatures, the top of a new page, and remarks that reject the part."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.cells.figures import NUMBER, is_number, requirement_form, signed, without_dates
from normcheck.datasets.cells.notation import as_text
from normcheck.datasets.maps.block import Block, OtherRow, RowRole
from normcheck.datasets.propose.fields import has_mixed_cells
from normcheck.datasets.propose.header_row import Header
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.tables import Grid, Merges, Row, Table
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import is_closing, is_small_print, meanings
from normcheck.datasets.words.titles import labels_an_input
from normcheck.datasets.words.verdicts import contains_rejection, denies, yes_or_no
from normcheck.engine.batch import LINE

_WITH_LIMITS = ("class", "general", "deviations", "limits", "zone")
_FEW_ROWS = 3
_PAGE_NUMBER = re.compile(r"\d\d?\s*/\s*\d\d?")
_WITH_READING = re.compile(r"\d[^:=]*[:=]\s*[-+]?\d*[.,]\d|±\s*[\d.,]+[^\d.,]+\d*[.,]\d")


def is_form(table: Table, header: Header, grid: Grid, matcher: Headers) -> bool:
    """Whether a plain table may have rows of a form."""
    if header.titles or header.second_row or grid.merges:
        return True
    last_rows = grid.head[header.skipped :][-_FEW_ROWS:]
    first_cells = (next((cell for cell in cells if cell.strip()), "") for _, cells in last_rows)
    return any(map(is_closing, first_cells)) or has_mixed_cells(table, matcher)


def find_form_rows(proposal: Proposal, header: Header, grid: Grid, readings: Sequence[int], matcher: Headers) -> None:
    """Its signatures, its headings across the table, the top of each new page, and its stacked deviations."""
    form = Form(grid.head[: header.skipped], grid.merges, readings, matcher)
    proposal.block = form.rows_in(proposal.block, proposal.head(range(proposal.block.width)))
    proposal.add(form.rows_in, readings, on_head=False)
    proposal.needs_whole_rows = True
    tolerance = matcher.positions(proposal.table.headers).get(matcher.roles.tolerance)
    spans = ((line, spans) for line, spans in grid.merges.items() if readings[0] in spans and tolerance not in spans)
    lines = [line for line, own in spans if own[readings[0]].last_line == line + 1]
    if tolerance is not None and lines:
        proposal.add(partial(_with_stacked_deviations, position=tolerance, lines=lines), [tolerance])


def find_labelled_foot(proposal: Proposal, grid: Grid, matcher: Headers) -> None:
    """The last rows of a short table of any kind, if each is a label with its value, as `Wire diameter:` is."""

    def is_labelled(row: Row) -> bool:
        label, *values = _filled(row[1]).values() or [""]
        is_verdict = ":" in label and "verdict" in meanings(label.partition(":")[0]) and not matcher.reading_inputs
        return len(values) < 2 and (is_verdict or labels_an_input(label, matcher))

    is_whole = len(grid.head) < size_limits.SAMPLE_ROWS
    last_rows = [row for row in grid.head[-2 * _FEW_ROWS :] if is_whole and row[0] in proposal.table.lines[1:]]
    labels = {line: next(filter(None, cells)).strip() for line, cells in filter(is_labelled, last_rows)}

    def step(block: Block, chunk: pl.DataFrame) -> Block:
        taken = {row.line for row in block.other_rows}
        rows = ((number, line) for number, line in enumerate(chunk[LINE]) if line in labels and line not in taken)
        return block.with_rows([OtherRow(number, line, labels[line], RowRole.FORM) for number, line in rows])

    if labels:
        proposal.add(step, ())


class Form:
    """Knows the rows that belong to a form and not to its table."""

    def __init__(self, above: Sequence[Row], merges: Merges, readings: Sequence[int], matcher: Headers) -> None:
        """`above` are the title block and the header, which each new page repeats."""
        self.readings, self.matcher = readings, matcher
        self.above = [_filled(cells) for _, cells in above]
        self.starts = {cells[min(cells)] for cells in self.above if cells}
        self.headings = {
            line
            for line, spans in merges.items()
            if any(first <= 1 and first < min(readings) <= span.last_column for first, span in spans.items())
        }
        """The lines with a cell merged from the table's edge into its readings."""

    def rows_in(self, block: Block, chunk: pl.DataFrame) -> Block:
        """The block with the chunk's rows of the form. The chunk has every column up to its last."""
        if any(_is_all_numbers(chunk[str(position)]) for position in self.readings):
            return block
        width = sum(map(str.isdigit, chunk.columns))
        rows = pl.DataFrame([as_text(chunk[str(position)]) for position in range(width)])
        labels, lines = rows.select(pl.coalesce(pl.all())).to_series(), chunk[LINE]
        words = labels.filter(labels.str.contains(r"^\W*(?:\d{1,2}\W+)?\p{L}")).unique()
        is_suspect = labels.is_in([*self.starts, *filter(is_closing, words)]) | lines.is_in(self.headings)
        of_form = [at for at in is_suspect.arg_true() if labels[at] and self._has(lines[at], rows.row(at))]
        return block.with_rows([OtherRow(at, lines[at], labels[at], RowRole.FORM) for at in of_form])

    def _has(self, line: int, row: Sequence[str | None]) -> bool:
        """A row that holds a reading, a requirement or a rejection is never the form's."""
        cells = _filled(row)
        if any(self._repeats(cells, above) for above in self.above):
            return True
        label = cells[min(cells)]
        if is_closing(label):
            return not self._is_result(cells)
        is_heading = line in self.headings and len(cells) == 1
        return (
            is_heading
            and not contains_rejection(label, self.matcher.vocabulary)
            and not _WITH_READING.search(without_dates(label))
        )

    def _repeats(self, cells: dict[int, str], above: dict[int, str]) -> bool:
        return cells.items() <= above.items() and min(cells) == min(above) and len(cells) >= min(len(above), 2)

    def _withholds_approval(self, cells: Sequence[str]) -> bool:
        """`Approved:`, `yes`, `no` is a choice that nobody has made."""
        for index, label in enumerate(cells):
            answers = list(takewhile(lambda cell: yes_or_no(cell, self.matcher.vocabulary), cells[index + 1 :]))
            words = {answer.casefold() for answer in answers}
            is_choice = label.endswith(":") and len(words) > 1
            if not is_choice and denies(label, answers, self.matcher.vocabulary):
                return True
        return False

    def _is_result(self, cells: dict[int, str]) -> bool:
        if any(
            contains_rejection(cell, self.matcher.vocabulary) for cell in cells.values() if not is_small_print(cell)
        ):
            return True
        if self._withholds_approval(list(cells.values())):
            return True
        first = min(cells)
        values = {position: cell for position, cell in cells.items() if position > first and _is_value(cell)}
        figures = [cell for cell in values.values() if re.search(r"\d", cell)]
        has_requirement = len(figures) > 1 or any("±" in cell or _has_limits(cell) for cell in figures)
        has_reading = any(is_number(values.get(position, "")) for position in self.readings)
        is_full = first + 1 < min(self.readings) and values.keys() >= {min(self.readings) - 1, *self.readings}
        return has_requirement or has_reading or (is_full and len(self.readings) > 1 and ":" not in cells[first])


def _filled(cells: Sequence[str | None]) -> dict[int, str]:
    return {position: cell.strip() for position, cell in enumerate(cells) if cell and cell.strip()}


def _is_value(cell: str) -> bool:
    return without_dates(cell) == cell and not is_closing(cell)


def _has_limits(cell: str) -> bool:
    return not _PAGE_NUMBER.fullmatch(cell) and requirement_form(cell) in _WITH_LIMITS


def _is_all_numbers(cells: pl.Series) -> bool:
    return cells.dtype.is_numeric() and not cells.has_nulls()


def _with_stacked_deviations(block: Block, chunk: pl.DataFrame, position: int, lines: list[int]) -> Block:
    """Two deviations, one under the other beside a reading that is merged over both, are one tolerance."""
    cells, line = as_text(chunk[str(position)]), chunk[LINE]
    is_deviation = cells.str.contains(f"^{NUMBER}$")
    uppers = (line.is_in(lines) & (line.shift(-1) == line + 1) & is_deviation & is_deviation.shift(-1)).arg_true()
    both = {(at, position): f"{signed(cells[at])}/{signed(cells[at + 1])}" for at in uppers}
    lowers = [OtherRow(at + 1, line[at + 1], cells[at + 1], RowRole.FACTS) for at in uppers]
    return replace(block.with_rows(lowers), own_cells=both)
