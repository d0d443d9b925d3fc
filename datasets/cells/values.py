"""Raw cells, made into the columns of a batch."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import polars as pl

from normcheck._errors import NormcheckError
from normcheck._text import folded, spellings
from normcheck.datasets.alternatives import folded_in
from normcheck.datasets.cells.notation import Notation, as_text, by_notation
from normcheck.datasets.cells.numbers import NumberError, parse_number
from normcheck.datasets.cells.quantities import conversion, is_numeric, unit_column, wrong_unit
from normcheck.datasets.cells.ranges import bounded
from normcheck.datasets.cells.row_units import in_row_units
from normcheck.datasets.words.headers import require_inputs
from normcheck.engine.batch import LINE, fault_column, origin_column, preset_column
from normcheck.engine.language.model import Input
from normcheck.engine.language.units import is_unit

_THOUSANDS = re.compile(r"([1-9][0-9]{0,2})[.,]([0-9]{3})(?![0-9eE])")

_YES = ("yes", "y", "true", "1", "x", "ano", "a", "pravda", "tak", "t", "prawda", "ja", "j", "wahr")
_NO = ("no", "n", "false", "f", "0", "ne", "nepravda", "nie", "fałsz", "nein", "falsch")
_YES_OR_NO = {folded(word): word in _YES for word in _YES + _NO}


def typed(cells: pl.Series, declared: Input, notation: Notation) -> list[pl.Series]:
    """An input's column, with its faults if it has any. Ranges are checked later, by `finished`."""
    cells = cells.alias(declared.name)
    if is_numeric(declared):
        columns = by_notation(cells, notation, lambda alike, own: _numbers(alike, declared, own))
    elif declared.type == "boolean" and cells.dtype == pl.Boolean:
        columns = [cells]
    elif declared.type == "boolean":
        columns = _chosen(as_text(cells), _YES_OR_NO, pl.Boolean(), "is neither yes nor no")
    elif declared.choices:
        columns = _chosen(as_text(cells), _choices(declared), pl.String(), f"is none of {', '.join(declared.choices)}")
    else:
        columns = [as_text(cells), *_units(declared, notation.unit if declared.unit_from else "", len(cells))]
    return [columns[0], *(column for column in columns[1:] if column.null_count() < column.len())]


def finished(batch: pl.DataFrame, inputs: Mapping[str, Input]) -> pl.DataFrame:
    """The batch with each number in its row's unit, and within its range."""
    batch = in_row_units(batch, inputs)
    for name in batch.columns:
        if name in inputs and is_numeric(inputs[name]):
            batch = bounded(batch, inputs[name])
    return batch


def typed_rows(rows: Sequence[Mapping[str, str]], inputs: Mapping[str, Input]) -> pl.DataFrame:
    """A batch from cell texts by input name, written with a decimal point."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    require_inputs("given", names, inputs)
    columns = [pl.Series(LINE, range(1, len(rows) + 1), pl.Int64)]
    for name in names:
        columns += typed(pl.Series([row.get(name) for row in rows], dtype=pl.String), inputs[name], Notation())
    return folded_in(finished(pl.DataFrame(columns), inputs))


def set_values(texts: Mapping[str, str], inputs: Mapping[str, Input], decimal: str | None) -> pl.DataFrame:
    """The one row that --set gives, not yet finished."""
    require_inputs("--set", list(texts), inputs)
    notations = {name: Notation(decimal or "." if "," not in text else decimal or "") for name, text in texts.items()}
    columns = [typed(pl.Series([texts[name]]), inputs[name], notations[name]) for name in texts]
    row = pl.DataFrame([column for parts in columns for column in parts])
    for name in texts:
        checked = bounded(row, inputs[name]) if is_numeric(inputs[name]) else row
        if checked[name].has_nulls():
            cause = checked[fault_column(name)][0] if fault_column(name) in checked else "the value is blank"
            raise NormcheckError(f"--set {name}: {cause}.")
    origins = [pl.lit("--set").alias(origin_column(name)) for name in texts]
    return row.with_columns(*origins, *(pl.lit(True).alias(preset_column(name)) for name in texts))


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= 60 else f"'{text[:60]}…'"


def _numbers(cells: pl.Series, declared: Input, notation: Notation) -> list[pl.Series]:
    """The numbers, their faults, and the unit of each that is not bare, where the row's unit has a say."""
    if declared.counts_pieces and cells.dtype == pl.String:
        values = cells.cast(pl.Int64, strict=False).cast(pl.Float64)
    else:
        values = _plain_numbers(cells, notation)
    if notation.unit and not declared.unit_from:
        scale = conversion(notation.unit, declared.unit)
        values = values * scale if scale else values.clear(len(values))
    header_unit = _unit_after_typing(notation.unit, declared)
    if values.null_count() == cells.null_count():
        return [values, *_units(declared, header_unit, len(cells))]
    rest = cells.cast(pl.String) if cells.dtype.is_float() else as_text(cells)
    rest = rest.set(values.is_not_null(), None)
    schema = {
        declared.name: pl.Float64(),
        fault_column(declared.name): pl.String(),
        unit_column(declared.name): pl.String(),
    }
    parsed, faults, own_units = _by_distinct(rest, lambda text: _number(text, declared, notation), schema)
    return [values.fill_null(parsed), faults, own_units.fill_null(header_unit) if header_unit else own_units]


def _unit_after_typing(written: str, declared: Input) -> str:
    if declared.unit_from:
        return written
    return declared.unit if written and declared.unit_by else ""


def _units(declared: Input, unit: str, height: int) -> list[pl.Series]:
    return [pl.repeat(unit, height, eager=True).alias(unit_column(declared.name))] if unit else []


def _plain_numbers(cells: pl.Series, notation: Notation) -> pl.Series:
    """The finite numbers that need no more than a cast; null for every other cell."""
    if cells.dtype == pl.String and notation.decimal != ".":
        cells = cells.set(cells.str.contains(".", literal=True).fill_null(False), None)
        cells = cells.str.replace(",", ".", literal=True) if notation.decimal == "," else cells
    elif cells.dtype in (pl.Float32, pl.Float16):
        cells = cells.cast(pl.String)
    elif not (cells.dtype.is_numeric() or cells.dtype == pl.String):
        return pl.repeat(None, len(cells), dtype=pl.Float64, eager=True).alias(cells.name)
    values = cells.cast(pl.Float64, strict=False)
    return values if math.isfinite(values.sum()) else values.set(~values.is_finite().fill_null(True), None)


def _number(text: str, declared: Input, notation: Notation) -> tuple[float | None, str | None, str | None]:
    try:
        value, unit = parse_number(text, notation.decimal, strict=notation.strict)
        if declared.counts_pieces:
            value = _count(text, value, notation)
    except NumberError as error:
        return None, f"{quoted(text)} {error}", None
    if declared.unit_from and unit and (unit == declared.unit or is_unit(unit)):
        return value, None, unit
    if not unit and (declared.unit_from or not notation.unit):
        return value, None, None
    scale = conversion(unit or notation.unit, declared.unit)
    if scale is not None and math.isfinite(value * scale):
        return value * scale, None, _unit_after_typing(unit, declared) or None
    if not unit:
        return None, f"{quoted(f'{text} {notation.unit}')} {wrong_unit(declared.unit)}", None
    cause = wrong_unit(declared.unit) if is_unit(unit) and not unit[-1].isdigit() else "is not a number"
    return None, f"{quoted(text)} {cause}", None


def _count(text: str, value: float, notation: Notation) -> float:
    """Pieces come whole, so three digits after a mark are likelier thousands than decimals."""
    grouped = _THOUSANDS.match(text)
    if not grouped or value >= 1000:
        return value
    thousands = int(grouped[1] + grouped[2])
    if value.is_integer():
        raise NumberError(f"may be {value:g} or {thousands}: write it without the '{text[len(grouped[1])]}'")
    return thousands


@lru_cache(maxsize=256)
def _choices(declared: Input) -> dict[str, str]:
    others = {word: choice for choice, texts in declared.choices.items() for text in texts for word in spellings(text)}
    exact = {text: choice for choice, texts in declared.choices.items() for text in (*texts, choice)}
    # Folding drops the point, and 1.09 is not a spelling of 10.9.
    loose = others | {word: choice for choice in declared.choices for word in spellings(choice)}
    return {word: choice for word, choice in loose.items() if not word.isdigit()} | exact


def _chosen(text: pl.Series, meanings: Mapping[str, object], dtype: pl.DataType, cause: str) -> list[pl.Series]:
    def choose(cell: str) -> tuple[object, str | None]:
        number = cell.replace(",", ".").removesuffix(".0")
        word = folded(cell) if any(map(str.isalpha, cell)) else number
        meaning = meanings.get(cell, meanings.get(word))
        return meaning, f"{quoted(cell)} {cause}" if meaning is None else None

    return _by_distinct(text, choose, {text.name: dtype, fault_column(text.name): pl.String()})


def _by_distinct(
    text: pl.Series, convert: Callable[[str], tuple[object, ...]], schema: Mapping[str, pl.DataType]
) -> list[pl.Series]:
    """The columns that a function makes of each cell, calling it once for each distinct text."""
    distinct = text.drop_nulls().unique()
    results = pl.DataFrame([convert(cell) for cell in distinct], schema, orient="row")
    return results[text.cast(pl.Enum(distinct)).to_physical().cast(pl.UInt32)].get_columns()
