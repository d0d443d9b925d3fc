"""What each operation of a formula does to whole polars columns. A column of one value stands for all rows."""

import math
import operator
from collections.abc import Callable
from functools import reduce

import polars as pl
from polars import Series

TOLERANCE = 1e-9
"""Numbers that differ by no more than this, relative plus absolute, are equal."""

DTYPES: dict[str, type[pl.DataType]] = {"number": pl.Float64, "text": pl.String, "boolean": pl.Boolean, "any": pl.Null}


def slack(x: Series) -> Series:
    # An open limit is infinite, and inf - inf would be NaN.
    return (x.abs().clip(upper_bound=1e300) + 1) * TOLERANCE


def comparable(key: Series) -> Series:
    """A key in the form in which tables match it."""
    return key.round(9) + 0.0 if key.dtype == pl.Float64 else key


def folded(text: Series) -> Series:
    """The texts in lower case, without white space."""
    return text.str.to_lowercase().str.replace_all(r"\s", "")


def _equal(a: Series, b: Series) -> Series:
    return (a - b).abs() <= slack(b) if a.dtype == pl.Float64 else a == b


def _power(base: Series, exponent: Series) -> Series:
    if len(exponent) == 1 and exponent[0] in (2, 3, 4):
        return reduce(operator.mul, [base] * int(exponent[0]))
    return pl.select(
        pl.lit(base) ** exponent if len(exponent) > 1 else pl.lit(base) ** pl.lit(exponent).first()
    ).to_series()


def _extreme(beats: Callable[[Series, Series], Series]) -> Callable[..., Series]:
    def pair(a: Series, b: Series) -> Series:
        wins = beats(a, b).cast(pl.Float64)
        # Unlike polars' own min and max, this is unknown where either side is.
        return a.zip_with(wins == 1, b) + wins * 0

    return lambda *args: reduce(pair, args)


def _floor(x: Series) -> Series:
    return (x + slack(x)).floor()


def _round(x: Series, step: Series) -> Series:
    return _floor((x / step).abs() + 0.5) * step.abs() * x.sign()


ARITHMETIC: dict[str, Callable[..., Series]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": _power,
    "negate": lambda x: x * -1.0,
    "hypot": lambda *args: reduce(operator.add, (x * x for x in args)).sqrt(),
    "floor": _floor,
    "ceil": lambda x: -_floor(-x),
    "round": _round,
    "asin": Series.arcsin,
    "acos": Series.arccos,
    "atan": Series.arctan,
    **{
        name: getattr(Series, name)
        for name in ("abs", "sqrt", "cbrt", "exp", "log", "log10", "sin", "cos", "tan", "cot")
    },
}
"""Operations whose result must be finite."""

OTHERS: dict[str, Callable[..., Series]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": _equal,
    "!=": lambda a, b: ~_equal(a, b),
    "not": operator.invert,
    "min": _extreme(operator.lt),
    "max": _extreme(operator.gt),
    "fold": folded,
    "finite": Series.is_finite,
}


def _limit(sign: str, x: Series) -> Series:
    """`no_limit` as the infinity of the right side."""
    open_end = math.inf if sign[0] == "<" else -math.inf
    return x if math.isfinite(x.sum()) else x.set(x.is_infinite().fill_null(False), open_end)


WITH_DATA: dict[str, Callable[..., Series]] = {
    "scale": lambda factor, x: x if factor == 1 else x * factor,
    "allow": lambda direction, x: x + slack(x) * direction,
    "move": lambda direction, x, by: x + by * direction,
    "limit": _limit,
    "matches": lambda pattern, text: text.str.contains(f"(?i){pattern}"),
}
"""Operations that the compiler adds, which take the node's own datum first."""
