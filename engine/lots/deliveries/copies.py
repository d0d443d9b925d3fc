"""Finds the readings of a lot that were saved twice, in whatever format."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import PurePath

import polars as pl
from polars import col

from normcheck.engine.audit.identity import SERIAL, TABLE, first_appearance, id_key
from normcheck.engine.lots.deliveries.columns import WEIGHT
from normcheck.engine.lots.statistics.coincidence import NO_ACCIDENT, chance_of_repeat

_TABLE_NUMBER, _READING = "@table", "@reading"
_ONE_PIECE_CHANCE = 10
"""Files of one piece can agree by chance while they hold fewer readings than this."""


@dataclass(frozen=True)
class Copy:
    name: str
    original: str
    by_chance: bool = False
    """Whether other parts could have given the same readings."""


@dataclass(frozen=True, eq=False)
class _Table:
    number: int
    name: str
    suffix: str
    has_serials: bool
    is_one_piece: bool
    readings: tuple[int, ...]


def without_copies(readings: pl.DataFrame) -> tuple[pl.DataFrame, list[Copy]]:
    """The readings of a lot that has several files or sheets, less those that another table holds too."""
    content = pl.struct("rule", "characteristic", "cavity", "verdict", WEIGHT, col("value").round_sig_figs(9))
    readings = readings.with_columns(
        first_appearance(readings, *TABLE).alias(_TABLE_NUMBER), content.hash().alias(_READING)
    )
    tables = _tables(readings)
    copies = []
    for copy, original in _copied_tables(tables).items():
        by_chance = _by_chance(readings, copy)
        copies.append(Copy(copy.name, original.name, by_chance))
        readings = readings.filter(col(_TABLE_NUMBER) != copy.number)
    readings = readings.with_columns(first_table=col(_TABLE_NUMBER).min().over(id_key(SERIAL), _READING))
    repeated = SERIAL.is_not_null() & (col("first_table") < col(_TABLE_NUMBER))
    pairs = readings.filter(repeated).select(_TABLE_NUMBER, "first_table").unique(_TABLE_NUMBER, maintain_order=True)
    copies += [Copy(tables[copy].name, tables[original].name) for copy, original in pairs.iter_rows()]
    return readings.filter(~repeated).drop(_TABLE_NUMBER, _READING, "first_table"), copies


def _tables(readings: pl.DataFrame) -> list[_Table]:
    tables = readings.group_by(_TABLE_NUMBER, *TABLE, maintain_order=True).agg(
        SERIAL.is_not_null().any().alias("has_serials"),
        (pl.struct("rule", "characteristic").n_unique() == pl.len()).alias("is_one_piece"),
        _READING,
    )
    return [
        _Table(number, f"{file}[{sheet}]" if sheet else file, PurePath(file).suffix, serials, single, tuple(hashes))
        for number, file, sheet, serials, single, hashes in tables.iter_rows()
    ]


def _copied_tables(tables: list[_Table]) -> dict[_Table, _Table]:
    """Each table without serial numbers that another holds whole, in any order or as its start, with that other."""
    originals: dict[tuple[int, ...], _Table] = {}
    copies = {}
    for table in sorted(tables, key=lambda table: not table.has_serials):
        original = originals.setdefault(tuple(sorted(table.readings)), table)
        if original is not table and not table.has_serials:
            copies[table] = original
    # A few of many pieces read alike, unless each was saved twice.
    if len(copies) < len(originals):
        copies = {copy: original for copy, original in copies.items() if not _are_alike_pieces(copy, original)}
    for shorter, longer in pairwise(sorted(originals.values(), key=lambda table: table.readings)):
        is_start = longer.readings[: len(shorter.readings)] == shorter.readings
        if is_start and not shorter.has_serials and len(set(shorter.readings)) > 3 and not shorter.is_one_piece:
            copies[shorter] = longer
    return copies


def _are_alike_pieces(table: _Table, other: _Table) -> bool:
    return table.is_one_piece and table.suffix == other.suffix and len(table.readings) < _ONE_PIECE_CHANCE


def _by_chance(readings: pl.DataFrame, table: _Table) -> bool:
    if table.is_one_piece:
        return len(table.readings) < _ONE_PIECE_CHANCE
    measured = readings.filter(col(_TABLE_NUMBER) == table.number, col("value").is_not_null())
    chance = 1.0
    for run in measured.select("rule", "characteristic", "value").partition_by("rule", "characteristic"):
        chance *= chance_of_repeat(run["value"].to_numpy()).in_order
    return chance > NO_ACCIDENT
