"""Finds the row of a table, or makes one with a parser, for each distinct key."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import polars as pl

from normcheck.engine.formulas.distinct import distinct, side_by_side
from normcheck.engine.formulas.operations import DTYPES, comparable, folded
from normcheck.engine.language.model import Lookup, Node, Scalar, range_columns
from normcheck.engine.parsers.registry import UnreadableError, parser

ROW_EXISTS = "@row exists"
REASON = "@reason"
_SIZE = "@size"


def search(row: Node, keys: Sequence[pl.Series]) -> tuple[pl.DataFrame, pl.Series]:
    """A table with one row to a distinct key, which has `ROW_EXISTS`, and each input row's position in it."""
    lookup: Lookup = row.data
    if lookup.table is None:
        texts, positions = distinct(keys[0].to_frame())
        return _parse_all(lookup, texts.to_series()), positions
    if not keys:
        return lookup.table.with_columns(pl.lit(True).alias(ROW_EXISTS)), pl.Series([0], dtype=pl.UInt32)
    on = key_columns(lookup)
    wanted, positions = distinct(side_by_side(keys, [*on, _SIZE][: len(keys)]))
    wanted, table = matchable(wanted, row), lookup.table.with_columns(pl.lit(True).alias(ROW_EXISTS))
    if not lookup.range:
        return wanted.join(table, on, "left", maintain_order="left"), positions
    over, up_to = range_columns(lookup.range)
    matches = (
        wanted.with_row_index("@at")
        .sort(_SIZE)
        .join_asof(table, left_on=_SIZE, right_on=up_to, by=on or None, strategy="forward", check_sortedness=False)
        .sort("@at")
    )
    return matches.select(
        pl.when(pl.col(_SIZE) > pl.col(over)).then(pl.col(*lookup.columns, "@line", ROW_EXISTS))
    ), positions


def key_columns(lookup: Lookup) -> list[str]:
    """The table's columns that hold its keys in the form in which they are matched."""
    return [f"@{name}" for name in lookup.keys]


def matchable(keys: pl.DataFrame, row: Node) -> pl.DataFrame:
    """The keys in that form: rounded, or folded where case and spacing do not count."""
    return pl.DataFrame(folded(key) if arg.loose else comparable(key) for key, arg in zip(keys, row.args, strict=True))


def _parse_all(lookup: Lookup, texts: pl.Series) -> pl.DataFrame:
    schema = {name: DTYPES[type] for name, (type, _) in lookup.columns.items()} | {
        ROW_EXISTS: pl.Boolean,
        REASON: pl.String,
    }
    return pl.from_dicts([_parse(lookup.source, text) for text in texts], schema)


@lru_cache(maxsize=50_000)
def _parse(name: str, text: str | None) -> Mapping[str, Scalar | None]:
    try:
        return {ROW_EXISTS: None} if text is None else {**parser(name).parse(text), ROW_EXISTS: True}
    except UnreadableError as error:
        return {REASON: str(error)}
