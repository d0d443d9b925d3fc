"""What a form adds to its table: headings, signatures, the top of a new page, and remarks that reject the part."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

import polars as pl

from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.other_rows import without_rows
from normcheck.datasets.layouts.reshaping import as_texts, as_written, remarks_of, signed, text_at
from normcheck.datasets.layouts.words import (
    NO_VALUE,
    NUMBER,
    denies,
    inputs_of,
    is_number,
    is_small_print,
    meanings,
    objects,
    requirement_form,
    without_dates,
    yes_or_no,
)
from normcheck.datasets.tables import Merges, Row, Table, Wanted
from normcheck.engine.batch import LINE, NOTE, STATED

_WITH_LIMITS = ("class", "general", "deviations", "limits", "zone")
_PAGE_NUMBER = re.compile(r"\d\d?\s*/\s*\d\d?")
_WITH_READING = re.compile(r"\d[^:=]*[:=]\s*[-+]?\d*[.,]\d|±\s*[\d.,]+[^\d.,]+\d*[.,]\d")


def is_closing(cell: str) -> bool:
    """Whether a cell starts the lines under a table, such as `Signature:`."""
    return "closing" in meanings(re.split(r"[:\n]", cell, maxsplit=1)[0]) or is_small_print(cell)


def has_closing_rows(rows: Sequence[Row]) -> bool:
    return any(is_closing(next((cell for cell in cells if cell.strip()), "")) for _, cells in rows)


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

    def has(self, line: int, row: Sequence[str | None]) -> bool:
        """A row that holds a reading, a requirement or a rejection is never the form's."""
        cells = _filled(row)
        if not cells or any(self._repeats(cells, above) for above in self.above):
            return True
        label = cells[min(cells)]
        if is_closing(label):
            return not self._is_result(cells)
        is_heading = line in self.headings and len(cells) == 1
        return is_heading and not objects(label, self.matcher) and not _WITH_READING.search(without_dates(label))

    def _repeats(self, cells: dict[int, str], above: dict[int, str]) -> bool:
        return cells.items() <= above.items() and min(cells) == min(above) and len(cells) >= min(len(above), 2)

    def _withholds_approval(self, cells: Sequence[str]) -> bool:
        """`Approved:`, `yes`, `no` is a choice that nobody has made."""
        for index, label in enumerate(cells):
            answers = list(takewhile(lambda cell: yes_or_no(cell, self.matcher), cells[index + 1 :]))
            words = {answer.casefold() for answer in answers}
            is_choice = label.endswith(":") and len(words) > 1
            if not is_choice and denies(label, answers, self.matcher):
                return True
        return False

    def _is_result(self, cells: dict[int, str]) -> bool:
        if any(objects(cell, self.matcher) for cell in cells.values() if not is_small_print(cell)):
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


def without_form_rows(sheet: Table, form: Form) -> Table:
    """The sheet less its signatures, its headings across the table, and the top of each new page."""

    def labels(chunk: pl.DataFrame) -> pl.Series | None:
        if any(_is_all_numbers(chunk[str(position)]) for position in form.readings):
            return None
        positions = sorted(int(name) for name in chunk.columns if name.isdigit())
        rows = as_texts(chunk, positions).select(as_written(text_at(position)) for position in positions)
        first_cells = rows.select(pl.coalesce(pl.all())).to_series()
        words = first_cells.filter(first_cells.str.contains(r"^\W*(?:\d{1,2}\W+)?\p{L}")).unique()
        starts = [*form.starts, *filter(is_closing, words)]
        suspects = (first_cells.is_in(starts) | chunk[LINE].is_in(form.headings)).arg_true()
        of_form = [index for index in suspects if form.has(chunk[LINE][index], rows.row(index))]
        return first_cells.clear(len(chunk)).scatter(of_form, first_cells.gather(of_form)) if of_form else None

    def sources(wanted: Wanted) -> Iterable[int]:
        return range(max(*wanted, *form.readings) + 1)

    return without_rows(sheet, sources, labels, "Rows of the form, which hold no readings")


def _is_all_numbers(cells: pl.Series) -> bool:
    return cells.dtype.is_numeric() and not cells.has_nulls()


def with_nonconformances(sheet: Table, matcher: Headers) -> Table:
    """A row with the number of a nonconformance report is one that the file calls bad."""
    position = next((i for i, header in enumerate(sheet.headers) if "nonconformance" in meanings(header)), None)
    if position is None or matcher.is_ignored(sheet.headers[position]):
        return sheet
    number = as_written(text_at(position))
    is_reported = ~number.str.contains(f"(?i)^(?:{NO_VALUE}|0|no)$")

    def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
        for chunk in sheet.chunks({position: None, **wanted}):
            remarks = as_texts(chunk, [position]).select(
                pl.when(is_reported).then(False).alias(STATED),
                pl.when(is_reported).then(pl.format("its nonconformance number is {}", number)).alias(NOTE),
            )
            kept = chunk[[*remarks_of(chunk), *map(str, wanted)]]
            yield kept.with_columns(remarks) if remarks[STATED].count() else kept

    return replace(sheet, chunks=chunks)


def with_stacked_deviations(sheet: Table, merges: Merges, reading: int, matcher: Headers) -> Table:
    """Two deviations, one under the other beside a reading that is merged over both, are one tolerance."""
    position = inputs_of(tuple(sheet.headers), matcher).get("tolerance")
    lines = [
        line
        for line, spans in merges.items()
        if reading in spans and spans[reading].last_line == line + 1 and position not in spans
    ]
    if position is None or not lines:
        return sheet
    cell, line = as_written(text_at(position)), pl.col(LINE)
    is_deviation = cell.str.contains(f"^{NUMBER}$")
    is_upper = line.is_in(lines) & (line.shift(-1) == line + 1) & is_deviation & is_deviation.shift(-1)
    is_upper = is_upper.fill_null(False)
    both = pl.when(is_upper).then(signed(cell) + "/" + signed(cell.shift(-1))).otherwise(cell)

    def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
        for chunk in sheet.chunks({**wanted, position: None}):
            rows = as_texts(chunk, [position]).with_columns(both.alias(str(position)), is_lower=is_upper.shift(1))
            yield rows.filter(~pl.col("is_lower").fill_null(False))[[*remarks_of(chunk), *map(str, wanted)]]

    return replace(sheet, chunks=chunks)
