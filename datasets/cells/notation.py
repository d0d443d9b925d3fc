"""Columns of raw cells, and how their numbers are written.

A raw column holds texts, or numbers that the file stores as such. One that mixes the two, or that is stacked from
columns with different decimal marks or units, is a struct, in which each cell carries its own notation.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import polars as pl

from normcheck.datasets.tables import Numeral

BLANKS = " \t\r\n\x0b\x0c\xa0\u2007\u2009\u200b\u202f\u3000\ufeff"
_LONG, _RUN = 10_000, 16


@dataclass(frozen=True)
class Notation:
    """How the numbers of one column are written."""

    decimal: str = "."
    strict: bool = False
    unit: str = ""


def with_stored(cells: pl.Series, is_stored: pl.Series | bool) -> pl.Series:
    """A mixed column, in which these cells are stored numbers: their point is a decimal point for certain."""
    no_text = pl.lit(None, pl.String)
    fields = pl.struct(cell=pl.lit(cells), is_stored=pl.lit(is_stored), decimal=no_text, unit=no_text)
    return pl.select(fields.alias(cells.name)).to_series()


def bare(cells: pl.Series) -> pl.Series:
    """The cells without their notations."""
    return cells.struct.field("cell").alias(cells.name) if _is_mixed(cells) else cells


def stacked(columns: Sequence[pl.Series], notations: Sequence[Notation] = ()) -> pl.Series:
    """The columns, one under the other. If they have notations, each cell keeps that of its column."""
    filled = [column for column in columns if column.count()] or columns[:1]
    if all(column.dtype.is_numeric() for column in filled):
        columns = [_as_floats(column) for column in columns]
    elif notations or any(column.dtype != pl.String for column in filled):
        columns = [_as_mixed_texts(column) for column in columns]
    else:
        columns = [column if column.dtype == pl.String else bare(column).cast(pl.String) for column in columns]
    if notations:
        pairs = zip(columns, notations, strict=True)
        columns = [with_notation(column, decimal=pl.lit(own.decimal), unit=pl.lit(own.unit)) for column, own in pairs]
    return pl.concat(columns, rechunk=True)


def stacked_chunks(chunks: Sequence[pl.DataFrame], keys: Sequence[str]) -> pl.DataFrame:
    """The chunks as one. `keys` are their raw columns, which need not have one type in all."""
    differing = [key for key in keys if len({chunk.schema[key] for chunk in chunks}) > 1]
    alike = pl.concat([chunk.drop(differing) for chunk in chunks], how="diagonal")
    return alike.with_columns(stacked([chunk[key] for chunk in chunks]) for key in differing)


def by_notation(
    cells: pl.Series, usual: Notation, convert: Callable[[pl.Series, Notation], list[pl.Series]]
) -> list[pl.Series]:
    """The columns that a function makes of the cells. It is called once for each notation among them."""
    if not _is_mixed(cells) or cells.is_empty():
        return convert(bare(cells), usual)
    parts = []
    rows = cells.struct.unnest().with_row_index("@index")
    for (is_stored, decimal, unit), group in rows.group_by("is_stored", "decimal", "unit"):
        mark = "." if is_stored else usual.decimal if decimal is None else str(decimal)
        notation = Notation(mark, usual.strict and not is_stored, usual.unit if unit is None else str(unit))
        parts.append(pl.DataFrame([group["@index"], *convert(group["cell"].alias(cells.name), notation)]))
    return pl.concat(parts, how="diagonal").sort("@index").drop("@index").get_columns()


def as_text(cells: pl.Series) -> pl.Series:
    """Cells as a person sees them, trimmed, with null for a blank."""
    cells = bare(cells)
    if cells.dtype.is_float():
        return cells.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if isinstance(cells.dtype, pl.Datetime):
        return cells.dt.to_string("%F %T").str.strip_suffix(" 00:00:00")
    if cells.dtype == pl.Duration:
        return cells.dt.to_string("polars")
    text = cells.cast(pl.String)
    return text if cells.dtype.is_numeric() or _is_tidy(text) else _tidied(text)


def as_list(cells: pl.Series) -> list[str]:
    """The cells as a grid has them: the empty text for a blank, and a `Numeral` for a stored number."""
    texts = as_text(cells).fill_null("").to_list()
    stored = cells.struct.field("is_stored") if _is_mixed(cells) else [cells.dtype.is_numeric()] * len(texts)
    return [Numeral(text) if is_stored and text else text for text, is_stored in zip(texts, stored, strict=True)]


def is_blank(cells: pl.Series) -> pl.Series:
    cells = bare(cells)
    return (as_text(cells) if cells.dtype == pl.String else cells).is_null()


def only_where(cells: pl.Series, holds: pl.Series) -> pl.Series:
    """The cells, with a blank wherever `holds` is not true."""
    return pl.select(pl.when(holds).then(cells)).to_series()


def texts_where(texts: pl.Series, holds: Callable[[str], object]) -> pl.Series:
    """Whether something holds for each text, asked once for each distinct one. It holds for no blank."""
    return texts.is_in([text for text in texts.drop_nulls().unique() if holds(text)]).fill_null(False)


def _is_mixed(cells: pl.Series) -> bool:
    return isinstance(cells.dtype, pl.Struct)


def _as_floats(cells: pl.Series) -> pl.Series:
    """A short float means the decimals that it shows."""
    return (cells.cast(pl.String) if cells.dtype in (pl.Float32, pl.Float16) else bare(cells)).cast(pl.Float64)


def _as_mixed_texts(cells: pl.Series) -> pl.Series:
    plain = bare(cells)
    texts = plain.cast(pl.String).str.strip_suffix(".0") if plain.dtype.is_float() else as_text(plain)
    if _is_mixed(cells):
        return cells.struct.unnest().with_columns(cell=texts).to_struct(cells.name)
    return with_stored(texts, cells.dtype.is_numeric())


def with_texts(cells: pl.Series, texts: pl.Series) -> pl.Series:
    """The cells with each text that is not null in the place of theirs. They keep their notations."""
    changed = texts.fill_null(bare(cells).cast(pl.String)).alias(cells.name)
    return cells.struct.unnest().with_columns(cell=changed).to_struct(cells.name) if _is_mixed(cells) else changed


def with_notation(cells: pl.Series, **parts: pl.Expr) -> pl.Series:
    """The cells with a `decimal` or a `unit` of their own."""
    mixed = cells if _is_mixed(cells) else with_stored(cells, cells.dtype.is_numeric())
    return mixed.struct.unnest().with_columns(**parts).to_struct(cells.name)


def _is_tidy(text: pl.Series) -> bool:
    """Whether every cell starts and ends with visible ASCII, which is much quicker to see than to make so."""
    if len(text) > _LONG and text.head(_RUN).n_unique() == 1:  # Likely in runs, as lots are.
        text = text.rle().struct["value"]
    first, last = (text.cast(pl.Binary).bin.get(end, null_on_oob=True) for end in (0, -1))
    visible = not any(((end - ord("!")) >= 0x7F - ord("!")).any() for end in (first, last))
    return visible and first.null_count() == text.null_count() and not (first == ord("=")).any()


def _tidied(text: pl.Series) -> pl.Series:
    text = text.str.strip_chars(BLANKS)
    if text.str.starts_with('="').any():  # how exports keep Excel from dropping leading zeros
        text = text.str.replace(r'^="([^"]*)"$', "${1}")
    return text.replace("", None)
