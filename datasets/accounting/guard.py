"""The one guard of the cells that a map does not use. What it does not doubt, it quotes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby

import polars as pl

from normcheck._text import folded, shortened
from normcheck.datasets import size_limits
from normcheck.datasets.accounting import stray_figures
from normcheck.datasets.accounting.column_quotes import ColumnQuotes
from normcheck.datasets.accounting.margins import (
    CHECKED_STATISTICS,
    Margin,
    OtherRows,
    Text,
    header_margin,
    label_of,
    with_neighbours,
)
from normcheck.datasets.accounting.rejections import (
    ColumnObjections,
    Objection,
    Takes,
    counts_pieces,
    may_be_listed,
    objections_in,
)
from normcheck.datasets.accounting.trial import Trial
from normcheck.datasets.accounting.unread import Unread
from normcheck.datasets.cells.figures import requirement_unit
from normcheck.datasets.cells.notation import bare
from normcheck.datasets.cells.quantities import conversion
from normcheck.datasets.cells.samples import Sample, Samples
from normcheck.datasets.maps.apply import data_rows
from normcheck.datasets.maps.block import Block, RowRole
from normcheck.datasets.maps.places import columns_in
from normcheck.datasets.tables import MachineTable, Row, Table
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import meanings
from normcheck.engine.account import Quote, Unused, Where, address_of, column_letter
from normcheck.engine.batch import LINE
from normcheck.engine.language.units import pretty

_MOST_QUOTED = 100
"""Of a title block, or of any other part of a sheet but a column."""
_MOST_OF_A_COLUMN = 30
_MOST_DOUBTS = 20
_LONGEST_QUOTE = 200
_COVER_ROWS = 50
_COLUMNAR_FORMATS = ("Parquet", "Arrow")
_RANGE = re.compile(r"(?:(?P<sheet>.+)!)?(?P<left>[A-Z]{1,3})(?P<top>\d+)(?::(?P<right>[A-Z]{1,3})(?P<bottom>\d+))?")


class Guard:
    """It keeps a table's account up to date, given `start`, `look_at` for each chunk, and `finish`."""

    def __init__(self, table: Table, data: Table, unread: Unread, samples: Samples, *, is_judged: bool) -> None:
        """The samples of `data` are the table's, without its other rows.

        `is_judged` says that the rows will come by `weigh`, where a fault of their own can explain a rejection.
        """
        self.table, self.data, self.block, self.account = table, data, unread.block, table.account
        self.unread, self.samples, self.matcher = unread, samples, unread.matcher
        self.is_judged = is_judged
        self._columns: list[tuple[ColumnQuotes, ColumnObjections]] = []
        self._unused: dict[Where, Unused] = {}
        self._objections: list[Objection] = []
        """Those on rows of data that are yet to be judged."""
        self._numbers: list[tuple[str, Text]] = []
        self._reader = self
        self._aside_seen: set[tuple[int, Where, int, str]] = set()
        self._doubted: set[object] = set()

    @property
    def needs_trial(self) -> bool:
        return bool(self._objections or self._numbers)

    def start(self) -> list[int]:
        """Looks at what stands above the rows, and returns the columns that each chunk must have for the rest."""
        self._look_at_margin(Margin.of(self.block.titles, self.block.used_titles), "title")
        if self.block.header_rows:
            self._quote(self._not_ignored(header_margin(self.block, self.table.headers)).unused, "title")
        if not isinstance(self.table, MachineTable):
            self._watch(_partly_used_columns(self.block))
        positions = [quotes.position for quotes, _ in self._columns]
        if self.account.format.startswith(_COLUMNAR_FORMATS):
            return [position for position in positions if not self._is_full(position)]
        return list(range(self.block.width)) if self.table.lines else positions

    def look_at(self, block: Block, chunk: pl.DataFrame) -> None:
        """Given a chunk with its own map."""
        others = sorted(row for row in block.other_rows if row.number >= 0)
        for is_of_form, some in groupby(others, lambda row: row.role in (RowRole.FORM, RowRole.SPARE)):
            margin = self._other_rows.margin(block, chunk, list(some))
            self._look_at_margin(margin, "foot", with_figures=is_of_form)
        rows = data_rows(block, chunk) if others else chunk
        self._look_at_columns(rows)
        self._look_aside(rows[LINE])

    def finish(self) -> None:
        self._look_aside(None)
        for quotes, objections in self._columns:
            cells = [cell for cell in quotes.rarest() if objections.is_unused(cell.text)]
            count = quotes.filled if objections.takes == "nothing" else len(cells)
            shown = [_short(cell) for cell in cells if not self._is_ignored_place(cell)][:_MOST_OF_A_COLUMN]
            if shown:
                more = count - len(shown) if len(cells) > _MOST_OF_A_COLUMN or count > size_limits.SAMPLE_ROWS else 0
                self.account.quoted.append(Unused("column", self.account.sheet, objections.header, shown, more))
            if quotes.position not in self.unread.positions or self._reader is not self:
                self._doubt_if_strict(shown[:1], objections.header)
        self._columns = []

    def pass_over(self, reader: "Guard", *, is_legend: bool) -> None:
        """For a table that is not read, and so uses none of its cells. It may name the unit of the `reader`'s."""
        table, self.is_judged, self._reader = self.table, False, reader
        if self.matcher.is_ignored(self.account.sheet):
            self.account.doubts, self.account.doubted = [], {}
            return
        columns = [list(table.sample(position))[:_COVER_ROWS] for position in range(self.block.width)]
        first_rows = [(line, cells) for line, *cells in zip(table.lines, *columns, strict=False)]
        header = [(self.block.header_line, list(table.headers))] if self.block.header_line else []
        rows = sorted(dict([*self.block.titles, *header, *self.block.header_rows, *first_rows]).items())
        if is_legend:
            self.account.doubts, self.account.doubted = [], {}
            self._quote(self._not_ignored(Margin.of(rows)).unused, "sheet")
            return
        self.unread.doubt_without_trial()
        self._look_at_margin(Margin.of(rows), "sheet")
        if len(table.lines) > _COVER_ROWS:
            self._watch(dict.fromkeys(range(self.block.width), "nothing"))
            for chunk in table.chunks(dict.fromkeys(range(self.block.width))):
                self._look_at_columns(chunk.filter(pl.col(LINE) > first_rows[-1][0]))
        self.finish()
        self.account.quoted = [replace(unused, where="sheet") for unused in self.account.quoted]

    def weigh(self, trial: Trial) -> None:
        """Doubts each rejection of a row that passes, and each number that would change a verdict."""
        if self._objections:
            passes = trial.passes_by_line({objection.text.line for objection in self._objections})
            for objection in self._objections:
                if passes.get(objection.text.line) and objection.label not in self.account.doubted:
                    self._doubt_objection(objection)
            self._objections = [one for one in self._objections if one.text.line not in passes]
        for label, text in self._numbers:
            name = trial.input_changed_by(text.words, label, self.matcher.wording)
            if name:
                self._doubt("number_unused", label, text, input=name)
        self._numbers = []

    @cached_property
    def _other_rows(self) -> OtherRows:
        return OtherRows(self.block, self.table.headers, self.samples)

    def _watch(self, columns: Mapping[int, Takes]) -> None:
        for position, takes in columns.items():
            header = self.block.header(position) if position in self.block.fields else self.table.headers[position]
            if not self.matcher.is_ignored(header):
                objections = ColumnObjections(header, Sample(self.data.sample(position)), self.matcher, takes)
                self._columns.append((ColumnQuotes(position), objections))

    def _is_full(self, position: int) -> bool:
        """Remarks are rare. A column without a blank is not worth reading whole from a file that stores it apart."""
        cells = self.samples(position).cells
        return len(cells) >= size_limits.SAMPLE_ROWS and all(cells)

    def _look_at_columns(self, rows: pl.DataFrame) -> None:
        lines = rows[LINE]
        for quotes, objections in self._columns:
            cells = rows.get_column(str(quotes.position), default=None)
            if cells is None and quotes.filled:
                quotes.filled += rows.height
                continue
            if cells is None:
                cells = pl.Series(self.samples(quotes.position).cells).head(rows.height)
                quotes.filled += rows.height - len(cells)
            objections.hear(quotes.add(cells, lines.head(len(cells))))
            if objections.codes and objections.header not in self.account.doubted:
                self._object(objections.among(bare(cells), lines.head(len(cells)), quotes.position))

    def _object(self, objections: Iterable[Objection]) -> None:
        for objection in objections:
            if self._is_ignored_place(Quote(objection.text.line, objection.text.column, "")):
                continue
            if self.is_judged:
                self._objections.append(objection)
            else:
                self._doubt_objection(objection)

    def _look_aside(self, lines: pl.Series | None) -> None:
        """At what the file has beside its grid, as far as these lines of data go, or else to its end."""
        aside: set[tuple[int, Where, int, str]] = {
            (one.line, one.kind, one.column, one.text) for one in self.account.set_aside
        }
        aside.update((one.line, "beyond", one.column, one.text) for one in self.table.beyond)
        if len(self._aside_seen) == len(aside) or (lines is not None and lines.is_empty()):
            return
        cells = sorted(cell for cell in aside - self._aside_seen if lines is None or cell[0] <= lines[-1])
        self._aside_seen.update(cells)
        of_data = set() if lines is None else set(lines.filter(lines.is_in([line for line, *_ in cells])))
        for (line, kind), some in groupby(cells, lambda cell: cell[:2]):
            row = _row(line, {column: text for _, _, column, text in some})
            margin = self._not_ignored(Margin.of([row]))
            self._quote(margin.unused, kind)
            if kind == "struck":
                continue
            for objection in objections_in(margin, self.matcher, is_remark=True):
                if line in of_data:
                    self._object([objection])
                else:
                    self._doubt_objection(objection)
            self._look_at_figures(margin)

    def _look_at_margin(self, margin: Margin, where: Where, *, with_figures: bool = True) -> None:
        margin = self._not_ignored(margin)
        if not margin.unused:
            return
        for objection in objections_in(margin, self.matcher, is_remark=where == "foot"):
            if where != "sheet" or not may_be_listed(objection, self.matcher):
                self._doubt_objection(objection)
        if with_figures:
            self._look_at_figures(margin)
        self._quote(_unexplained_first(margin, self.matcher), where)

    def _look_at_figures(self, margin: Margin) -> None:
        for text in stray_figures.requirements_beside_numbers(margin, self._columns_of_numbers, self.matcher):
            self._doubt("requirement_unused", text.words, text)
        for text, unit in stray_figures.units_in(margin, self.matcher):
            self._doubt_unit(text, unit)
        if self.is_judged:
            self._numbers += list(stray_figures.lone_numbers(margin, self.matcher))[: _MOST_DOUBTS - len(self._numbers)]

    def _doubt_unit(self, text: Text, unit: str) -> None:
        reader = self._reader
        block, samples, matcher = reader.block, reader.samples, reader.matcher
        requirements = block.assignment.columns.get(matcher.roles.tolerance)
        named = set(map(requirement_unit, samples(requirements.position).texts)) if requirements else set()
        if any(conversion(unit, own) == 1 for own in named if own):
            return
        for role in stray_figures.roles_of_bare_numbers(block, samples, reader.unread.elsewhere, matcher):
            if conversion(unit, role.input.unit) not in (None, 1):
                self._doubt("unit_unused", text.words, text, input=role.input.name, unit=pretty(role.input.unit))
                return

    @cached_property
    def _columns_of_numbers(self) -> list[Sample]:
        unread = (at for at in self.unread.positions if not self.matcher.is_context(self.unread.headers[at]))
        return [sample for sample in map(self.samples, unread) if stray_figures.is_measured_looking(sample)]

    def _not_ignored(self, margin: Margin) -> Margin:
        """--ignore may name a cell by its address, its text or its label."""
        if not self.matcher.ignored:
            return margin
        named = {
            (text.line, text.column)
            for texts in margin.texts
            for before, text, _ in with_neighbours(texts)
            if any(self.matcher.is_ignored(name) for name in (text.words, label_of(before, text), before.words) if name)
        }
        cells = (cell for cell in margin.unused if (cell.line, cell.column) not in named)
        return Margin(margin.rows, [cell for cell in cells if not self._is_ignored_place(cell)])

    def _is_ignored_place(self, cell: Quote) -> bool:
        return any(_covers(name, self.account.sheet, cell) for name in self.matcher.options.ignore)

    def _quote(self, cells: Sequence[Quote], where: Where) -> None:
        if not cells:
            return
        if where not in self._unused:
            self._unused[where] = Unused(where, self.account.sheet)
            self.account.quoted.append(self._unused[where])
        unused = self._unused[where]
        room = _MOST_QUOTED - len(unused.cells)
        unused.cells += map(_short, cells[:room])
        unused.more += len(cells[room:])
        self._doubt_if_strict(cells, self.account.sheet if where == "sheet" else "")

    def _doubt_if_strict(self, cells: Sequence[Quote], name: str) -> None:
        """`name` leaves all the cells out. Without one, each row has its own doubt."""
        if not self.matcher.options.strict:
            return
        for _, some in groupby(sorted(cells), lambda cell: name or cell.line):
            row = list(some)
            first, last = row[0], row[-1]
            span = first.address if first is last else f"{first.address}:{last.address}"
            if self._is_first(name or span):
                self.account.doubt(
                    "cells_unused",
                    "ignore_cells",
                    line=first.line,
                    column=first.column,
                    cells=shortened(", ".join(f"{cell.address} '{shortened(cell.text, 40)}'" for cell in row), 200),
                    label=name or self._with_sheet(span),
                )

    def _doubt_objection(self, objection: Objection) -> None:
        is_by_lot = objection.is_of_row and self._counts_lots
        key = objection.label if objection.is_of_row and not is_by_lot else objection.text.line
        has_doubt = any(cell.line == objection.text.line for doubt in self.block.doubts for cell in doubt.cells)
        if not has_doubt and (is_by_lot or self._is_first((objection.label, key))):
            code = "lot_rejects" if is_by_lot else objection.code
            self._add_doubt(code, objection.label, objection.text, is_rejection=True)

    def _doubt(self, code: str, label: str, text: Text, **arguments: str) -> None:
        if self._is_first((code, text.line)):
            self._add_doubt(code, label, text, is_rejection=False, **arguments)

    def _add_doubt(self, code: str, label: str, text: Text, *, is_rejection: bool, **arguments: str) -> None:
        """The remedy names the cell by its address wherever its label would leave out more than the cell."""
        address = address_of(text.line, text.column)
        is_read = folded(label) in {folded(header) for header in self.account.columns.values()}
        if not is_rejection:
            remedy, label = "ignore_cells", self._with_sheet(address)
        else:
            remedy = "ignore_rejecting_cell" if is_read or not folded(label) else "ignore_rejection"
        self.account.doubt(
            code,
            remedy,
            line=text.line,
            column=text.column,
            label=" ".join(label.split()),
            value=shortened(" ".join(text.words.split()), 60),
            address=address,
            cell=self._with_sheet(address),
            **arguments,
        )

    def _is_first(self, key: object) -> bool:
        """Whether a doubt is new, and there is room for it."""
        if key in self._doubted or len(self._doubted) >= _MOST_DOUBTS:
            return False
        self._doubted.add(key)
        return True

    def _with_sheet(self, span: str) -> str:
        return f"{self.account.sheet}!{span}" if self.account.sheet else span

    @cached_property
    def _counts_lots(self) -> bool:
        return counts_pieces(self.matcher)


def _partly_used_columns(block: Block) -> dict[int, Takes]:
    """All but those whose every cell is read. A column that is no field holds a statistic."""
    assignment = block.assignment
    read = {assignment.units, *(role.position for role in assignment.every_role())}
    used = {at for position, field in block.fields.items() if position in read for at in columns_in(field.place)}
    used.update(column.position for column in block.readings)
    unchecked = {column.position for column in block.statistics if column.kind not in CHECKED_STATISTICS}
    columns: dict[int, Takes] = {
        position: "nothing" if position in block.fields or position in unchecked else "numbers"
        for position in range(block.width)
        if position not in used
    }
    for stated in assignment.verdicts:
        if not stated.is_proven and stated.column.position < block.width:
            columns[stated.column.position] = "verdicts"
    return columns


def _row(line: int, cells: dict[int, str]) -> Row:
    return line, [cells.get(position, "") for position in range(max(cells) + 1)]


def _short(cell: Quote) -> Quote:
    return cell if len(cell.text) <= _LONGEST_QUOTE else replace(cell, text=shortened(cell.text, _LONGEST_QUOTE))


def _unexplained_first(margin: Margin, matcher: Headers) -> list[Quote]:
    """The labels that every form has, and their values, are the common cells."""
    common = {
        (one.line, one.column)
        for texts in margin.texts
        for _, text, after in with_neighbours(texts)
        if meanings(text.words) and "note" not in matcher.wording.words(text.words)
        for one in (text, after)
    }
    return sorted(margin.unused, key=lambda cell: (cell.line, cell.column) in common)


def _covers(name: str, sheet: str, cell: Quote) -> bool:
    """Whether a name such as `G7`, `A1:F3` or `Cover!B2` takes in a cell."""
    span = _RANGE.fullmatch(name.strip())
    if not span or (span["sheet"] or sheet).strip("'") != sheet:
        return False
    left, right, own = span["left"], span["right"] or span["left"], column_letter(cell.column)
    is_in_columns = (len(left), left) <= (len(own), own) <= (len(right), right)
    return is_in_columns and int(span["top"]) <= cell.line <= int(span["bottom"] or span["top"])
