"""The size in a requirement that is one cell, such as the 1.6 of `1.6 MAX`."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from normcheck.datasets.cells.quantities import conversion
from normcheck.engine.language.model import Scalar
from normcheck.engine.parsers.registry import UnreadableError, parser

_Fields = Mapping[str, Scalar | None]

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
    if with_unit and not with_unit.get("row_unit"):
        return _size_beside_fine_deviations(_number(fields, "size"), with_unit, unit)
    return _size_in_unit(fields, unit)


def _size_beside_fine_deviations(size: float | None, deviations: _Fields, unit: str) -> _Requirement:
    """For a text such as `Ø20 ±5`, where the unit may be that of the deviations alone."""
    if not is_micron(unit) or not size:
        return _Requirement()
    if size >= _SMALLEST_DIAMETER_IN_MICRONS:
        return _Requirement(size)
    lower, upper = _number(deviations, "lower"), _number(deviations, "upper")
    zone = None if lower is None or upper is None else upper - lower
    return _Requirement(size_in_mm=size, zone_in_mm=zone)


def _size_in_unit(fields: _Fields, unit: str) -> _Requirement:
    """The nominal size, or else a limit or the width of a zone, converted to the unit."""
    for name in ("size", "most", "least", "width"):
        size = _number(fields, name)
        if size is not None:
            break
    else:
        return _Requirement()
    written_unit = fields.get("size_unit" if name == "size" else "unit")
    scale = conversion(str(written_unit), unit) if written_unit else 1
    if not scale:
        return _Requirement()
    return _Requirement(size * scale, is_upper_limit=name in ("most", "width") and not _number(fields, "least"))


def _number(fields: _Fields, name: str) -> float | None:
    value = fields.get(name)
    return value if isinstance(value, float) else None
