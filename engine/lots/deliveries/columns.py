"""The columns that lots add to the judged readings, and how a place is named."""

import polars as pl

from normcheck.engine.audit.identity import ROW

COUNTS = ("inspected", "nonconforming")
PIECE = "@piece"
"""A part's position in its lot, from 0, in file order."""
WEIGHT = "@weight"
"""How many parts a row stands for."""


def place(rows: pl.DataFrame) -> str:
    """Where the first of some rows stands, and how many more there are."""
    return place_of(rows["file"][0], rows["line"][0], rows.n_unique(ROW))


def place_of(file: str, line: int, rows: int) -> str:
    if rows == 1:
        return f"{file}:{line}"
    return f"{file}:{line} and {rows - 1:,} more {'row' if rows == 2 else 'rows'}"


def listed(names: list[str], most: int = 5) -> str:
    return ", ".join(names if len(names) <= most else [*names[:most], "…"])
