"""Tells which findings of a lot are of the same part, and which of the same reading.

A part is identified by its id, and also by its cavity where several cavities have that id. Only an id that the file
states counts: a line number does not, and a machine's count of its pieces holds only within its own file.
"""

import re
import unicodedata
from functools import lru_cache

import polars as pl
from polars import col

from normcheck.engine.batch import OWN_ID

COUNTED = "id_is_counted"
"""The input by which a reader says that it numbered the pieces itself."""
TABLE = ("file", "sheet")
ROW = (*TABLE, "line")
CHECK = ("rule", "characteristic")

IS_COUNTED = col(COUNTED)
SERIAL = pl.when(~IS_COUNTED).then(col(OWN_ID))
"""The id that holds from file to file, or null."""

_RUNNING_NUMBER = r"^\D*\d{1,3}$"
_DASHES = re.compile("[\u2010-\u2015\u2043\u2212\u2500\u30fc]")
_UNSEEN = re.compile("[\\s\u00ad\u200b-\u200f\u2060\ufeff]")


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Lots, suppliers and part numbers are one whatever their case, spacing, dashes and trailing punctuation."""
    text = unicodedata.normalize("NFKC", name).casefold()
    text = _DASHES.sub("-", _UNSEEN.sub("", text))
    return text.rstrip(".,;:!?-_") or text


def name_keys(names: pl.Series) -> pl.Series:
    """The `name_key` of each name in a column."""
    names = names.cast(pl.String)
    keys = {name: name_key(name) for name in names.drop_nulls().unique()}
    return names.replace_strict(keys, default=None, return_dtype=pl.String)


def id_key(ids: pl.Expr) -> pl.Expr:
    """Without the case, the spaces and the leading zeros, which machines and spreadsheets write as they like."""
    return ids.str.to_lowercase().str.replace_all(" ", "", literal=True).str.replace(r"^(\D*?)0+(\d)", "${1}${2}")


def first_appearance(rows: pl.DataFrame, *keys: str | pl.Expr) -> pl.Series:
    """For each row, the number of its key among the distinct keys, from 0 in the order of the rows."""
    first_row = col("@index").min().over(keys)
    return rows.with_row_index("@index").select(first_row.rank("dense") - 1).to_series()


def part_numbers(readings: pl.DataFrame, *, remeasured: bool = False) -> pl.Series:
    """For each judged reading of one lot, the number of its part, from 0 in order of first appearance.

    The same id with other characteristics is the same part, on a second machine. With the same characteristic in
    another cavity, spelling, file or sheet it is another part. If `remeasured` it is the same, but for a running
    number in another cavity. A row with no id is a part of its own.
    """
    own_id, key = col(OWN_ID), col("id key")
    ids = readings.select(own_id.unique())
    has_spellings = ids.select(id_key(own_id).n_unique()).item() < ids.height
    readings = readings.with_columns((id_key(own_id) if has_spellings else own_id).alias("id key"), counted=IS_COUNTED)
    keys = [key, col("counted")]
    if readings["cavity"].count():
        readings = readings.with_columns(is_shared=col("cavity").drop_nulls().n_unique().over(key, *CHECK) > 1)
        is_apart = col("is_shared").any().over(key) & (key.str.contains(_RUNNING_NUMBER) | (not remeasured))
        keys.append(pl.when(is_apart).then("cavity"))
    if has_spellings and not remeasured:
        readings = readings.with_columns(is_respelt=own_id.n_unique().over(key, *TABLE, *CHECK) > 1)
        keys.append(pl.when(col("is_respelt").any().over(key)).then(own_id))
    if readings[OWN_ID].has_nulls():
        keys += [pl.when(own_id.is_null()).then(name) for name in ROW]
    readings = readings.with_columns(piece=first_appearance(readings, *keys))
    if readings.n_unique(TABLE) == 1:
        return readings["piece"]
    readings = readings.with_columns(table=first_appearance(readings, *TABLE))
    readings = readings.with_columns(visit=col("table").rank("dense").over("piece", *CHECK))
    visit = col("visit").max().over("piece", "table")
    return first_appearance(readings, "piece", pl.when(col("counted") | (not remeasured)).then(visit))


def same_part(has_ids: bool, lists_parts: bool) -> list[str]:
    """The columns of findings.csv in which two audits must agree, to speak of the same check of the same part.

    A row of a parts list stays the same part when its description changes. A piece has many characteristics.
    """
    if not has_ids:
        return ["lot", "rule", "characteristic"]
    return ["lot", "rule", "id"] if lists_parts else ["lot", "rule", "id", "characteristic"]


def same_reading(has_ids: bool, file: pl.Expr) -> list[pl.Expr]:
    """What two findings of the same part must also share, to be one reading.

    Readings are matched by value. A gauge's yes or no has no value, and piece numbers start again every day. So where
    neither a lot nor a serial number names the part, its file must have the same name too.
    """
    has_serial = pl.lit(has_ids) & ~col("id").str.contains(_RUNNING_NUMBER)
    is_anonymous = col("value").is_null() & col("lot").is_null() & ~has_serial
    return [col("value").round_sig_figs(9), pl.when(is_anonymous).then(file_name(file)).alias("file")]


def file_name(path: pl.Expr) -> pl.Expr:
    """The last part of a path, with either kind of slash."""
    return path.str.replace(r"^.*[/\\]", "")
