"""What stands in the place of a reading and is more than one number: `<0.01`, `6.48 - 6.73`."""

import polars as pl

from normcheck.datasets.cells.notation import as_text, only_where, with_texts
from normcheck.datasets.cells.samples import LEAST_AND_GREATEST

_BOUND = r"^([<≤>≥])=?\s*(\d*[.,]?\d+(?:\s*[^\d\s]+)?)$"
_SIDES = {"<": "below", "≤": "below", ">": "above", "≥": "above"}


def split_bounds(cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The cells with `0.01` for `<0.01`, and the side of that number on which each such reading lies."""
    sign, number = as_text(cells).str.extract_groups(_BOUND).struct.unnest().get_columns()
    sides = sign.replace_strict(_SIDES, default=None, return_dtype=pl.String)
    return with_texts(cells, number) if sides.count() else cells, sides


def split_extremes(cells: pl.Series) -> tuple[pl.Series, pl.Series | None]:
    """The cells with the greater reading where one holds two, and the lesser readings, if there are any."""
    parts = as_text(cells).str.extract_groups(LEAST_AND_GREATEST).struct.unnest()
    least, greatest = (parts[name].str.replace(",", ".").cast(pl.Float64) for name in ("least", "greatest"))
    has_decimals = parts["least"].str.contains("[.,]") & parts["greatest"].str.contains("[.,]")
    # `20-0.1` is a size with its deviation, `3/4` a fraction, and `1..2` may be a slip for 1.2.
    is_pair = ((least <= greatest) & (has_decimals | ~parts["joint"].is_in(["/", ".."]))).fill_null(False)
    if not is_pair.any():
        return cells, None
    unit = parts["unit"].fill_null("")
    least, greatest = (with_texts(cells, only_where(parts[name] + unit, is_pair)) for name in ("least", "greatest"))
    return greatest, only_where(least, is_pair)
