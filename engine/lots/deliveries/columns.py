"""The columns that lots add to the judged readings, and how a place is named."""

from typing import Any

import polars as pl

from normcheck.engine.audit.identity import ROW
from normcheck.engine.doubts import Doubt

COUNTS = ("inspected", "nonconforming")
PIECE = "@piece"
"""A part's position in its lot, from 0, in file order."""
WEIGHT = "@weight"
"""How many parts a row stands for."""


def doubt_at(rows: pl.DataFrame, code: str, *remedies: str, **arguments: Any) -> Doubt:
    """A doubt of the first of some rows. Its `place` also says how many more there are."""
    file, sheet, line = (rows[name][0] for name in ("file", "sheet", "line"))
    place = place_of(file, line, rows.n_unique(ROW))
    return Doubt.of(code, *remedies, file=file, sheet=sheet or "", line=line, place=place, **arguments)


def place_of(file: str, line: int, rows: int) -> str:
    if rows == 1:
        return f"{file}:{line}"
    return f"{file}:{line} and {rows - 1:,} more {'row' if rows == 2 else 'rows'}"


def listed(names: list[str], most: int = 5) -> str:
    return ", ".join(names if len(names) <= most else [*names[:most], "…"])
