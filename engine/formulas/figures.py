"""Numbers as messages print them."""

import polars as pl

from normcheck.engine.language.units import pretty


def figure(number: pl.Expr, unit: str = "") -> pl.Expr:
    """Five significant digits, but every digit before the point, and a length to five places."""
    places = pl.when(number.abs() >= 1e4).then(number.round(0))
    if unit in ("mm", "in"):
        places = pl.when(number.abs() >= 0.001).then(number.round(5))
    return (places.otherwise(number.round_sig_figs(5)) + 0.0).cast(pl.String).str.strip_suffix(".0")


def suffix(unit: str) -> str:
    """The unit as it follows a number, with its space."""
    sign = pretty(unit)
    return sign if sign in ("", "°") else f" {sign}"


def shown(values: pl.Series, unit: str = "") -> pl.Series:
    """The values as texts for a message, with their unit."""
    if values.dtype == pl.Float64:
        return values.to_frame("x").select(figure(pl.col("x"), unit) + suffix(unit)).to_series()
    if values.dtype == pl.Boolean:
        return values.replace_strict({True: "yes", False: "no"}, return_dtype=pl.String)
    return values.cast(pl.String)
