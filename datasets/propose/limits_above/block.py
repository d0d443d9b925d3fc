"""Limits above: a column to each characteristic, labelled rows with its limits, and a row to each piece."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.cells.notation import as_list, as_text, is_blank, stacked_chunks
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.formats.grid import chunk_of
from normcheck.datasets.maps.apply import ROW, data_rows
from normcheck.datasets.maps.block import Block, Field, OtherRow, ReadingColumn, RowRole
from normcheck.datasets.maps.places import InReadings, InRow
from normcheck.datasets.propose.fields import with_extremes
from normcheck.datasets.propose.form_rows import Form
from normcheck.datasets.propose.limits_above.characteristics import Characteristic, find_characteristics
from normcheck.datasets.propose.limits_above.merged import filled_across, merged_width, names_across
from normcheck.datasets.propose.limits_above.outline import Outline
from normcheck.datasets.propose.limits_above.rows import Labelled, SortedRows
from normcheck.datasets.propose.proposal import Proposal, other_rows
from normcheck.datasets.propose.shapes.bodies import is_figure
from normcheck.datasets.propose.shapes.feet import Foot
from normcheck.datasets.tables import Grid, Table, cell_at
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.verdicts import is_rejection
from normcheck.engine.batch import LINE, ROW_FAULT
from normcheck.engine.doubts import Doubt
from normcheck.engine.language.vocabulary import NOTHING

NAME = "limits-above"
_FIRST_ROWS = 10
_DASHES = ("-", "--", "–", "—")


def propose_limits_above(grid: Grid, outline: Outline, matcher: Headers) -> Proposal:
    """The whole sheet is held, since limits may stand under the pieces too."""
    header_line, headers = grid.head[outline.header]
    table = grid.table([*headers, *[""] * (merged_width(grid, outline) - len(headers))], outline.header + 1)
    cells = _all_cells(table, grid, outline)
    block = replace(
        Proposal.plain(table).block, layout=NAME, header_line=header_line, titles=grid.head[: outline.first]
    )
    readings = range(outline.labels + 1, block.width)
    block = Form([*block.titles, grid.head[outline.header]], grid.merges, readings, matcher).rows_in(block, cells)

    stated = [
        at
        for at in readings
        if any(is_figure(cell_at(row, at)) for _, row in grid.head[outline.header + 1 :][:_FIRST_ROWS])
    ]
    block = Foot(stated, [], matcher, has_spare_rows=False).rows_in(block, cells)

    rows = SortedRows(data_rows(block, cells.with_row_index(ROW)), outline.labels, table, header_line, matcher)
    block = block.with_rows(
        [*rows.statistics, *(OtherRow(row.number, row.line, row.label, RowRole.FACTS) for row in rows.facts)]
    )
    cells = _with_fault(cells, rows.facts)
    pieces = data_rows(block, cells.with_row_index(ROW))
    facts = filled_across(rows.distinct_facts(), grid.merges, table.headers, pieces, matcher)
    names = names_across(table.headers, grid.merges.get(header_line, {}), facts)
    columns = find_characteristics(names, outline.labels, facts, pieces, matcher)
    if not columns:
        raise NormcheckError(f"{table.place}: no column holds a characteristic. Use --layout table for a plain table.")
    spare = _spare_rows(pieces, columns, outline.labels)

    reading = matcher.roles.reading
    block = replace(
        block.with_rows(spare).without_fields(*(column.position for column in columns)),
        readings=[ReadingColumn(column.position, column.name, reading) for column in columns],
        doubts=list(_rejections(facts, columns, matcher)),
    )
    if len(spare) == pieces.height:  # A control plan has its facts once, on the line of its names.
        cells = chunk_of([(header_line, [])], dict.fromkeys(range(block.width)))
        block = replace(
            block, fields={}, other_rows=[row._replace(number=-1, statistic="") for row in block.other_rows]
        )
    else:
        block = _with_piece_names(block, outline.labels, matcher).with_fields(Field(InReadings(reading), "", reading))
        block = with_extremes(block, matcher) if rows.statistics else block
    return Proposal(
        _held(table, cells), block.with_fields(*_fact_fields(facts, columns, block.width, matcher)), is_final=True
    )


def _all_cells(table: Table, grid: Grid, outline: Outline) -> pl.DataFrame:
    """With the labelled rows that stand above the header."""
    wanted = dict.fromkeys(range(len(table.headers)), EITHER)
    above = grid.head[outline.first : outline.header]
    chunks = [*([chunk_of(above, wanted)] if above else []), *table.chunks(wanted)]
    return stacked_chunks(chunks or [chunk_of([], wanted)], list(map(str, wanted)))


def _held(table: Table, cells: pl.DataFrame) -> Table:
    head = cells.head(size_limits.SAMPLE_ROWS)
    sample = cache(lambda position: as_list(head[str(position)]))
    return replace(table, chunks=lambda wanted: iter([cells]), sample=sample, lines=head[LINE].to_list())


def _with_fault(cells: pl.DataFrame, facts: Sequence[Labelled]) -> pl.DataFrame:
    """No piece can be judged if a row of limits does not fit the header."""
    faults = [f"line {row.line} cannot be read: {row.fault}" for row in facts if row.fault and row.input]
    return cells.with_columns(pl.col(ROW_FAULT).fill_null(faults[0])) if faults else cells


def _spare_rows(pieces: pl.DataFrame, columns: Sequence[Characteristic], labels: int) -> list[OtherRow]:
    """The empty rows at the end, which a form numbers in advance."""
    is_empty = pl.all_horizontal(is_blank(pieces[str(column.position)]) for column in columns)
    numbers = as_text(pieces[str(labels)]).str.extract(r"(\d+)\D*$").cast(pl.Int64, strict=False)
    is_counted = (pl.int_range(pl.len()) + 1).eq_missing(numbers)
    has_fault = pl.col(ROW_FAULT).is_not_null() if ROW_FAULT in pieces else pl.lit(False)
    spare = pieces.filter((~is_empty | ~is_counted | has_fault).cum_sum(reverse=True) == 0)
    return other_rows(spare, spare[str(labels)], RowRole.SPARE)


def _with_piece_names(block: Block, labels: int, matcher: Headers) -> Block:
    """The column of the labels names the pieces, unless another does."""
    field, roles = block.fields[labels], matcher.roles
    if matcher.input_of(field.label) in (*matcher.mapped, roles.lot):
        return block
    others = [matcher.input_of(other.label) for position, other in block.fields.items() if position != labels]
    return replace(
        block, fields={**block.fields, labels: field._replace(input=NOTHING if roles.id in others else roles.id)}
    )


def _fact_fields(
    facts: Sequence[Labelled], columns: Sequence[Characteristic], width: int, matcher: Headers
) -> list[Field]:
    """A field for the names, and for each row of facts. A header may give a requirement or a unit too."""
    roles = matcher.roles

    def in_row(cells: Sequence[str]) -> InRow:
        by_position = {column.position: cell for column, cell in zip(columns, cells, strict=True)}
        return InRow([by_position.get(position, "") for position in range(width)])

    def cells_of(row: Labelled) -> list[str]:
        return ["" if row.cells[column.position] in _DASHES else row.cells[column.position] for column in columns]

    fields = [Field(in_row([column.name for column in columns]), "", roles.name)]
    requirements = [column.requirement for column in columns]
    units, unit_label = [column.unit for column in columns], ""
    for row in facts:
        cells = cells_of(row)
        if row.input == roles.unit:
            units, unit_label = (
                [cell.strip("[]()-–") or unit for cell, unit in zip(cells, units, strict=True)],
                row.label,
            )
            continue
        if row.input == roles.tolerance:
            cells, requirements = (
                [own or cell for own, cell in zip(requirements, cells, strict=True)],
                [""] * len(columns),
            )
        if row.input not in (roles.name, roles.verdict):
            fields.append(Field(in_row(cells), row.label, "" if matcher.input_of(row.label) else row.input))
    from_headers = [(requirements, "", roles.tolerance), (units, unit_label, roles.unit)]
    return fields + [Field(in_row(cells), label, name) for cells, label, name in from_headers if any(cells)]


def _rejections(facts: Sequence[Labelled], columns: Sequence[Characteristic], matcher: Headers) -> Iterator[Doubt]:
    """A verdict on a whole column belongs to no one reading."""
    for row in (row for row in facts if row.input == matcher.roles.verdict):
        for column in [one for one in columns if is_rejection(row.cells[one.position], matcher.vocabulary)][:1]:
            yield Doubt.of(
                "row_rejects",
                "ignore_rejection",
                line=row.line,
                column=column.position,
                label=row.label,
                characteristic=column.name,
            )
