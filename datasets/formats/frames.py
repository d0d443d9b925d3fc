"""Tables whose columns have types: Parquet, Arrow, frames, queries and measuring machines."""

from collections.abc import Iterator
from functools import cache
from itertools import chain
from typing import Any

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import File, copied, path_or_stream
from normcheck.datasets.formats.grid import OPTIONAL
from normcheck.datasets.tables import Grids, MachineTable, Numeral, Table, Wanted
from normcheck.engine.account import Account
from normcheck.engine.batch import COLUMN, FILE, LINE, NOTE, ROW_FAULT, SHEET, STATED

TABLE = "@table"
"""Int64: the table that a row comes from, while several are typed together."""
ROW_COLUMNS = (LINE, COLUMN, FILE, SHEET, NOTE, ROW_FAULT, STATED, TABLE)
"""What a chunk may say of each row, beside its cells. Every stage passes these on."""


def read_parquet(file: File) -> Grids:
    return _scanned(pl.scan_parquet(path_or_stream(file.path), glob=False), file)


def read_arrow(file: File) -> Grids:
    return _scanned(pl.scan_ipc(path_or_stream(file.path), glob=False), file)


def read_arrow_stream(file: File) -> Grids:
    return _scanned(pl.read_ipc_stream(file.path.read_bytes()).lazy(), file)


def _scanned(frame: pl.LazyFrame, file: File) -> Grids:
    return lambda: [frame_table(frame, copied(file.account), file.rows, sliced=True)]


def frame_table(frame: pl.LazyFrame, account: Account, rows: tuple[int, int] | None = None, *, sliced: bool) -> Table:
    """`sliced` says that a slice costs no more than its rows, which holds for files but not for every query."""
    schema = frame.collect_schema()
    names = schema.names()
    frame = frame.rename({name: str(position) for position, name in enumerate(names)})

    def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
        keys = [str(position) for position in wanted]
        blanks = _nested_as_blanks(wanted, names, schema, account)
        size = size_limits.batch_rows(len(keys))
        start, count = rows or (0, None)
        parts = _slices(frame.select(keys), start, count, size) if sliced else frame.collect_batches(chunk_size=size)
        for part in parts:
            chunk = part.select(keys).with_columns(_lines(start, len(part)), *blanks)
            if all(chunk[key].has_nulls() for key in keys):
                chunk = chunk.filter(_filled(frame.slice(start, len(part)) if sliced else part.lazy()))
            start += len(part)
            yield chunk

    @cache
    def first_rows() -> pl.DataFrame:
        return frame.head(size_limits.SAMPLE_ROWS).collect()

    return Table(account, names, chunks, cache(lambda position: _texts(first_rows()[str(position)])))


def streamed_table(frames: Iterator[pl.DataFrame], account: Account) -> Table:
    """A table that arrives in frames, which bring their own `LINE`, and may bring remarks."""
    first = next(frames, pl.DataFrame())
    names = [name for name in first.columns if name not in ROW_COLUMNS]

    def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
        for frame in chain([first], frames):
            remarks = [name for name in frame.columns if name in ROW_COLUMNS and (name == LINE or frame[name].count())]
            chunk = frame[[*remarks, *(names[position] for position in wanted)]]
            chunk.columns = [*remarks, *map(str, wanted)]
            if all(chunk.get_column(str(position)).has_nulls() for position in wanted):
                chunk = chunk.filter(_filled(frame.lazy().drop(LINE, strict=False)))
            yield chunk

    return Table(account, names, chunks, cache(lambda position: _texts(first.get_column(names[position]))))


def machine_table(frames: Iterator[pl.DataFrame], account: Account) -> MachineTable:
    """The frames' columns are named by their roles, and `account.columns` has the file's term for each role."""
    first = next(frames)
    table = streamed_table(chain([first], frames), account)
    terms = [account.columns.get(role, "") if first.get_column(role).count() else "" for role in table.headers]
    if "id_is_counted" in first and not first["id_is_counted"].has_nulls():
        terms[table.headers.index("id")] = ""
    return MachineTable(account, terms, table.chunks, table.sample, roles=table.headers)


def _texts(column: pl.Series) -> list[str]:
    """The first cells as a text file would have them, with stored numbers marked as such."""
    cells = column.slice(0, size_limits.SAMPLE_ROWS)
    if cells.dtype == pl.String:
        return [cell or "" for cell in cells.to_list()]
    if cells.dtype.is_numeric():
        numbers = cells.cast(pl.String).to_list()
        return [Numeral(number.removesuffix(".0")) if number else "" for number in numbers]
    if cells.dtype.is_temporal():  # Python may lack their time zone.
        cells = cells.dt.to_string()
    return ["" if cell is None else str(cell) for cell in cells.to_list()]


def from_pandas(frame: Any) -> pl.DataFrame:
    """pandas marks a blank with NaN, and its columns may mix types. polars' own conversion also needs pyarrow."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    names = [str(name) for name in frame.columns]
    twice = [name for name in names if names.count(name) > 1]
    if twice:
        raise NormcheckError(f"frame: there are two columns named '{twice[0]}'.")
    return pl.DataFrame([_from_pandas(frame.iloc[:, i]).alias(name) for i, name in enumerate(names)])


def _from_pandas(column: Any) -> pl.Series:
    values = column.to_numpy()
    if column.dtype.kind in "biufM" and values.dtype.kind in "biufM":
        return pl.Series(values.astype("datetime64[us]") if values.dtype.kind == "M" else values, nan_to_null=True)
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    return pl.Series([None if blank else _shown(cell) for cell, blank in cells], dtype=pl.String)


def _shown(cell: object) -> str:
    return str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def _slices(frame: pl.LazyFrame, start: int, count: int | None, size: int) -> Iterator[pl.DataFrame]:
    end = frame.select(pl.len()).collect().item() if count is None else start + count
    for offset in range(start, end, size):
        yield frame.slice(offset, min(size, end - offset)).collect()


def _lines(start: int, count: int) -> pl.Series:
    return pl.int_range(start + 1, start + count + 1, dtype=pl.Int64, eager=True).alias(LINE)


def _filled(frame: pl.LazyFrame) -> pl.Series:
    return frame.select(pl.any_horizontal(pl.all().is_not_null())).collect().to_series()


def _nested_as_blanks(wanted: Wanted, names: list[str], schema: pl.Schema, account: Account) -> list[pl.Expr]:
    """A column of lists or objects cannot be read, and need not be watched."""
    blanks = []
    for position, mark in wanted.items():
        name = names[position]
        if not schema[name].is_nested() and schema[name] != pl.Object:
            continue
        if mark != OPTIONAL:
            cause = f"the column '{name}' holds {schema[name]}, not single values"
            raise NormcheckError(f"{account.file}: {cause}. Leave it out with --ignore.")
        blanks.append(pl.lit(None, pl.String).alias(str(position)))
    return blanks
