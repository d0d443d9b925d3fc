"""The size in a requirement that is one cell, such as the 1.6 of `1.6 MAX`."""

from functools import lru_cache
from typing import NamedTuple

import polars as pl

from normcheck.datasets.cells.quantities import conversion
from normcheck.engine.parsers.registry import UnreadableError, parser

_SMALLEST_DIAMETER_IN_MICRONS = 1000
"""Beside µm, `Ø20 ±5` is 20 mm, but `Ø20000 ±5` is 20,000 µm."""


class _Requirement(NamedTuple):
    size: float | None = None
    """In the unit that the file names."""
    is_upper_limit: bool = False
    """Whether the size is an upper limit, with no lower one above 0."""
    size_in_mm: float | None = None
    """In place of `size`, where µm is the unit of the deviations alone: `Ø20 ±5`, `20 H7`."""
    zone_in_mm: float | None = None
    """The distance between those deviations."""


_SCHEMA = {"size": pl.Float64, "is_upper_limit": pl.Boolean, "size_in_mm": pl.Float64, "zone_in_mm": pl.Float64}


def requirement_sizes(texts: pl.Series, units: pl.Series) -> pl.DataFrame:
    """The fields of `_Requirement` for each text, given the unit that its file names for it."""
    pairs = pl.DataFrame({"text": texts, "unit": units})
    distinct = [(text, unit, *_requirement(text, unit)) for text, unit in pairs.drop_nulls().unique().rows()]
    sizes = pl.DataFrame(distinct, {"text": pl.String, "unit": pl.String} | _SCHEMA, orient="row")
    return pairs.join(sizes, ["text", "unit"], "left", maintain_order="left").drop("text", "unit")


def is_micron(unit: str) -> bool:
    """Whether the unit is µm, in any spelling."""
    return round(conversion(unit, "mm") or 0, 9) == 0.001


@lru_cache(maxsize=4096)
def _requirement(text: str, unit: str) -> _Requirement:
    parse = parser("tolerance").parse
    try:
        fields = parse(text)
        can_be_unit_of_deviations = (conversion(unit, "mm") or 1) < 1 and fields.get("unit") != "%"
        with_unit = parse(f"{text} {unit}") if can_be_unit_of_deviations else None
    except UnreadableError:
        return _Requirement()
    numbers = {name: value for name, value in fields.items() if isinstance(value, float)}
    if with_unit and not with_unit.get("row_unit"):
        size, lower, upper = numbers.get("size"), with_unit.get("lower"), with_unit.get("upper")
        if not is_micron(unit) or not size:
            return _Requirement()
        if size >= _SMALLEST_DIAMETER_IN_MICRONS:
            return _Requirement(size)
        zone = upper - lower if isinstance(lower, float) and isinstance(upper, float) else None
        return _Requirement(size_in_mm=size, zone_in_mm=zone)
    name = next((name for name in ("size", "most", "least", "width") if name in numbers), None)
    written_unit = fields.get("size_unit" if name == "size" else "unit")
    scale = conversion(str(written_unit), unit) if written_unit else 1
    if not name or not scale:
        return _Requirement()
    return _Requirement(numbers[name] * scale, is_upper_limit=name in ("most", "width") and not numbers.get("least"))
