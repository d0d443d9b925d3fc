"""Reads a lookup's CSV table and checks it by value."""

import csv
import io
import re
from collections.abc import Mapping
from pathlib import Path

import polars as pl

from normcheck._errors import nearest
from normcheck._files import Place
from normcheck.engine.formulas.operations import comparable, folded
from normcheck.engine.language import units
from normcheck.engine.language.files.compose import at
from normcheck.engine.language.model import TABLE_LINE, Node, Type, range_columns

Columns = dict[str, tuple[Type, str]]


def read_table(
    text: str, path: Path, keys: Mapping[str, Node], range: str = "", unique: bool = True
) -> tuple[pl.DataFrame, Columns]:
    """The table with its keys in the form in which they are matched, and the type and unit of each column."""
    cells, header_units, decimal = _read_cells(text, path)
    ends: tuple[str, ...] = range_columns(range) if range else ()
    for name in (*keys, *ends):
        if name not in header_units:
            raise Place(path, 1).error(f"the table has no column '{name}'.{nearest(name, header_units)}")
    fixed: dict[str, Type] = {name: key.type for name, key in keys.items()} | dict.fromkeys(ends, "number")
    columns: Columns = {}
    table = cells
    for name, unit in header_units.items():
        typed = _numbers(cells[name], decimal)
        all_numbers = typed.null_count() == cells[name].null_count() and not name.endswith("caveat")
        type = fixed.get(name, "number" if unit or all_numbers else "text")
        if type != "number":
            typed = cells[name] if type == "text" else _booleans(cells[name])
        bad = cells.filter(typed.is_null() & cells[name].is_not_null())
        if not bad.is_empty():
            needed = "a number" if type == "number" else "yes or no"
            raise Place(path, bad[TABLE_LINE][0]).error(f"{name} '{bad[name][0]}' is not {needed}.")
        table, columns[name] = table.with_columns(typed.alias(name)), (type, unit)
    table = _with_keys(table, keys)
    if range:
        if columns[ends[0]] != columns[ends[1]]:
            raise Place(path, 1).error(f"{ends[0]} and {ends[1]} must have the same unit.")
        table = table.with_columns(
            comparable(table[ends[0]]).fill_null(-float("inf")), comparable(table[ends[1]]).fill_null(float("inf"))
        ).sort(ends[1], maintain_order=True)
    if unique:
        _validate(path, table, [f"@{name}" for name in keys], ends)
    return table, columns


def _read_cells(text: str, path: Path) -> tuple[pl.DataFrame, dict[str, str], str]:
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    try:
        rows = [(reader.line_num, [cell.strip() or None for cell in row]) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        raise Place(path, reader.line_num).error(f"the table cannot be read: {error}.") from None
    if len(rows) < 2:
        raise Place(path, 1).error("the table needs a header and at least one row.")
    (header_line, header), *body = rows
    while not header[-1]:
        header.pop()
    header_units: dict[str, str] = {}
    for cell in header:
        parts = re.fullmatch(r"(\w.*?)\s*(?:\[(.*)\])?", cell or "")
        if not parts or parts[1] in header_units:
            raise Place(path, header_line).error(f"the header '{cell or ''}' is not a name, or stands twice.")
        with at(Place(path, header_line)):
            header_units[parts[1]] = units.checked(parts[2] or "")
    for line, row in body:
        if len(row) < len(header) or any(row[len(header) :]):
            raise Place(path, line).error(f"the line has {len(row)} fields, and the header {len(header)}.")
    schema = {TABLE_LINE: pl.Int64} | dict.fromkeys(header_units, pl.String)
    frame = pl.DataFrame([(line, *row[: len(header)]) for line, row in body], schema, orient="row")
    return frame, header_units, "." if separator == "," else ","


def _numbers(cells: pl.Series, decimal: str) -> pl.Series:
    numbers = cells.str.replace_many([decimal, "−"], [".", "-"]).cast(pl.Float64, strict=False)
    return numbers.set(~numbers.is_finite().fill_null(True), None)


def _booleans(cells: pl.Series) -> pl.Series:
    return cells.str.to_lowercase().replace_strict(
        {"yes": True, "true": True, "no": False, "false": False}, default=None
    )


def _with_keys(table: pl.DataFrame, keys: Mapping[str, Node]) -> pl.DataFrame:
    """Adds `@column` for each key: one row to a spelling, of which the first stays the column's value."""
    for name, key in keys.items():
        if key.type == "text":
            spellings = pl.col(name).str.split("|").list.eval(pl.element().str.strip_chars())
            table = table.with_columns(spellings.list.first(), spellings.alias(f"@{name}")).explode(f"@{name}")
            table = table.with_columns(folded(table[f"@{name}"])) if key.loose else table
        else:
            table = table.with_columns(comparable(table[name]).alias(f"@{name}"))
    return table.unique(maintain_order=True)


def _validate(path: Path, table: pl.DataFrame, keys: list[str], ends: tuple[str, ...]) -> None:
    import pandera.polars as pa
    from pandera.config import ValidationDepth, config_context

    demands = {f"its key '{key[1:]}' is blank": pl.col(key).is_not_null() for key in keys}
    if ends:
        over, up_to = map(pl.col, ends)
        before = up_to.shift().over(keys) if keys else up_to.shift()
        demands |= {"its range is empty": over < up_to, "its range overlaps another": (over >= before).fill_null(True)}
    else:
        repeated = "an earlier row has the same key (case counts only if the input has keep_case)"
        demands[repeated] = pl.struct(keys).is_first_distinct() if keys else pl.int_range(pl.len()) == 0
    checks = [
        pa.Check(lambda data, demand=demand: data.lazyframe.select(demand), name=why) for why, demand in demands.items()
    ]
    try:
        with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
            pa.DataFrameSchema(checks=checks).validate(table)
    except pa.errors.SchemaError as error:
        why = error.check.name
        raise Place(path, table.filter(~demands[why])[TABLE_LINE][0]).error(
            f"this row cannot be used: {why}."
        ) from None
