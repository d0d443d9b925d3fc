"""Reads a chunk of a table by its map."""

from collections.abc import Iterable, Iterator

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.cells.figures import NUMBER, is_requirement, requirement_unit
from normcheck.datasets.cells.notation import Notation, as_text, is_blank, only_where, stacked, texts_where
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.formats.grid import number_column
from normcheck.datasets.maps import places
from normcheck.datasets.maps.block import Block, ReadingColumn
from normcheck.datasets.tables import Numeral, Wanted
from normcheck.engine.batch import COLUMN

ROW, POSITION = "@row number", "@position"
"""Where a reading stands in its chunk. Rows have them if the block has columns of readings."""

_READING = "@reading of "


def columns_for(block: Block, wanted: Wanted) -> dict[int, str | None]:
    """The table's columns that `apply` needs for the wanted fields."""
    columns: dict[int, str | None] = {}
    for column in block.readings:
        # A statistic may be rounded to the digits of its readings, which only their texts show.
        columns[column.position] = block.decimals.get(column.position, EITHER) if block.is_wide else EITHER
    columns.update((position, EITHER) for position in (block.tested, block.names_inputs) if position is not None)
    derived = _derived(block, wanted)
    for place in derived.values():
        columns |= dict.fromkeys(places.columns_in(place), EITHER)
    return columns | {position: mark for position, mark in wanted.items() if position not in derived}


def apply(block: Block, chunk: pl.DataFrame, wanted: Iterable[int]) -> Iterator[pl.DataFrame]:
    """A row to each reading, with each wanted field under its position. The cells are as the file has them."""
    derived = _derived(block, wanted)
    for rows in _crossed_slices(block, chunk) if block.readings else [data_rows(block, chunk)]:
        fields = [
            _cells(place, rows, block).alias(str(position))
            for position, place in derived.items()
            if not isinstance(place, places.InStatistics)
        ]
        yield rows.with_columns(fields) if fields else rows


def data_rows(block: Block, chunk: pl.DataFrame) -> pl.DataFrame:
    """The chunk without the rows that hold no readings."""
    for position in {position for _, position in block.own_cells if str(position) in chunk}:
        texts = {number: text for (number, at), text in block.own_cells.items() if at == position}
        chunk = chunk.with_columns(as_text(chunk[str(position)]).clone().scatter(list(texts), list(texts.values())))
    if not block.other_rows:
        return chunk
    return chunk.filter(~pl.int_range(pl.len()).is_in([row.number for row in block.other_rows]))


def _derived(block: Block, wanted: Iterable[int]) -> dict[int, places.Place]:
    """The places of those fields that are not simply the column at their position."""
    own_places = ((position, block.fields[position].place) for position in wanted)
    return {at: place for at, place in own_places if not isinstance(place, places.InColumn) or place.piece}


def _cells(place: places.Place, rows: pl.DataFrame, block: Block) -> pl.Series:
    match place:
        case places.InColumn(position, ""):
            return rows[str(position)]
        case places.InColumn(position, piece):
            own_columns = [column.position for column in block.readings if column.piece == piece]
            return only_where(rows[str(position)], rows[POSITION].is_in(own_columns))
        case places.InRow(cells):
            return number_column("", cells).gather(rows[POSITION])
        case places.InReadings(name):
            return rows[_READING + name]
        case places.InTitle(text, None):
            return (
                number_column("", [text]).new_from_index(0, rows.height)
                if isinstance(text, Numeral)
                else pl.repeat(text, rows.height, eager=True)
            )
        case places.InTitle(text, requirements) if requirements:
            names_a_unit = texts_where(as_text(_cells(requirements, rows, block)), requirement_unit)
            return only_where(pl.repeat(text, rows.height, eager=True), ~names_a_unit)
        case places.NameAndDetail(name, detail):
            return _joined(as_text(_cells(name, rows, block)).forward_fill(), as_text(_cells(detail, rows, block)))
        case places.Sizes(among):
            sizes = _cells(among, rows, block)
            return only_where(sizes, ~_are_requirements(as_text(sizes)))
        case places.Requirements(among, tolerance):
            texts = as_text(_cells(among, rows, block))
            tolerances = [as_text(_cells(tolerance, rows, block))] if tolerance else []
            return _joined(only_where(texts, _are_requirements(texts)), *tolerances)
    raise ValueError(place)


def _are_requirements(texts: pl.Series) -> pl.Series:
    return texts_where(only_where(texts, ~texts.str.contains(f"^{NUMBER}$")), is_requirement)


def _joined(*parts: pl.Series) -> pl.Series:
    return pl.select(pl.concat_str(parts, separator=" ", ignore_nulls=True).replace("", None)).to_series()


def _crossed_slices(block: Block, chunk: pl.DataFrame) -> Iterator[pl.DataFrame]:
    columns = [column for column in block.readings if column.piece not in block.spare_pieces]
    rows = data_rows(block, chunk.with_row_index(ROW))
    size = max(1, size_limits.batch_rows(len(block.fields)) // len(columns))
    return (_crossed(block, columns, some) for some in rows.iter_slices(size))


def _crossed(block: Block, columns: list[ReadingColumn], rows: pl.DataFrame) -> pl.DataFrame:
    """A blank cell stays a row, so that a missing reading is noticed, unless the sheet says that none is missing."""
    index = pl.int_range(rows.height * len(columns), eager=True)
    row, column = index // len(columns), index % len(columns)
    facts = pl.DataFrame(
        [(one.position, one.label, one.input, one.piece, one.is_optional) for one in columns],
        {POSITION: pl.UInt32, COLUMN: pl.String, "input": pl.String, "piece": pl.String, "is_optional": pl.Boolean},
        orient="row",
    )
    inputs = block.reading_inputs
    cells = _stacked(block, columns, rows).gather(column * rows.height + row)
    has_blanks_to_sort = len(inputs) > 1 or block.tested is not None or facts["is_optional"].any()
    if has_blanks_to_sort:
        readings = _sorted_blanks(block, facts[column].with_columns(row=row, cell=cells), rows)
        row = readings.drop_in_place("row")
    else:
        readings = facts[[POSITION, COLUMN]][column].with_columns(cells.alias(_READING + name) for name in inputs)
    return rows.drop(str(one.position) for one in block.readings)[row].with_columns(readings)


def _stacked(block: Block, columns: list[ReadingColumn], rows: pl.DataFrame) -> pl.Series:
    """The readings, column after column. Where the columns are not written alike, each cell keeps its notation."""
    notations = [Notation(block.decimals.get(column.position, EITHER), unit=column.unit) for column in columns]
    cells = [rows.get_column(str(column.position)) for column in columns]
    are_alike = len({(block.decimals.get(column.position), column.unit) for column in block.readings}) == 1
    return stacked(cells, () if are_alike else notations)


def _sorted_blanks(block: Block, cells: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """One row to each piece of each row, with a column to each input, and without the blanks that miss nothing."""
    is_filled = pl.col("is_filled")
    cells = cells.with_columns(is_filled=~is_blank(cells["cell"])).filter(is_filled | ~pl.col("is_optional"))
    if block.names_inputs is not None:
        names = as_text(rows[str(block.names_inputs)])
        inputs = names.replace_strict(dict(block.inputs_by_name), default=None, return_dtype=pl.String)
        cells = cells.with_columns(input=pl.coalesce(inputs.gather(cells["row"]), "input"))
    readings = _by_piece(cells, block.reading_inputs)
    if block.tested is not None:
        tested = as_text(rows[str(block.tested)]).cast(pl.Int64, strict=False).gather(readings["row"])
        count = is_filled.sum().over("row")
        readings = readings.filter(is_filled | ~((count == tested) & (count > 0)).fill_null(False))
    return readings.select("row", POSITION, COLUMN, pl.selectors.starts_with(_READING))


def _by_piece(cells: pl.DataFrame, inputs: list[str]) -> pl.DataFrame:
    if len(inputs) == 1:
        return cells.rename({"cell": _READING + inputs[0]})
    is_filled = pl.col("is_filled")
    # A reading that other pieces have gets a row of its own, where it is missed.
    is_missing = ~is_filled & is_filled.any().over("row", "input")
    groups = cells.group_by("row", "piece", is_missing.alias("is_missing"), maintain_order=True)
    readings = [pl.col("cell").filter(pl.col("input") == name).first().alias(_READING + name) for name in inputs]
    return groups.agg(pl.col(POSITION).first(), pl.col(COLUMN).str.join(", "), is_filled.any(), *readings)
