"""The size in a requirement that is one cell, such as the 1.6 of `1.6 MAX`."""

from functools import lru_cache

import polars as pl

from normcheck.datasets.cells.quantities import conversion
from normcheck.engine.parsers.registry import UnreadableError, parser


def requirement_sizes(texts: pl.Series, units: pl.Series) -> pl.Series:
    """Each text's size in the unit that its file names for it, or null if it has none in that unit."""
    pairs = pl.DataFrame({"text": texts, "unit": units})
    distinct = [(text, unit, _size(text, unit)) for text, unit in pairs.drop_nulls().unique().rows()]
    sizes = pl.DataFrame(distinct, {"text": pl.String, "unit": pl.String, "size": pl.Float64}, orient="row")
    return pairs.join(sizes, ["text", "unit"], "left", maintain_order="left")["size"]


@lru_cache(maxsize=4096)
def _size(text: str, unit: str) -> float | None:
    parse = parser("tolerance").parse
    try:
        fields = parse(text)
        # In `Ø20 ±5`, µm is the unit of the deviations alone.
        may_be_of_deviations = (conversion(unit, "mm") or 1) < 1 and fields.get("unit") != "%"
        if may_be_of_deviations and not parse(f"{text} {unit}").get("row_unit"):
            return None
    except UnreadableError:
        return None
    for name in ("size", "most", "least", "width"):
        size = fields.get(name)
        if isinstance(size, float):
            written_unit = fields.get("size_unit" if name == "size" else "unit")
            scale = conversion(str(written_unit), unit) if written_unit else 1
            return size * scale if scale else None
    return None
