"""Whether a column qty is a tally, or another quantity."""

import polars as pl

from normcheck.engine.audit.identity import ROW, part_numbers
from normcheck.engine.lots.deliveries.columns import PIECE


def whole_quantity(readings: pl.DataFrame) -> int | None:
    """The one qty that stands on every row, or on the first alone, as a delivery's does."""
    quantities = readings["qty"]
    if quantities.drop_nulls().n_unique() != 1 or quantities[0] is None:
        return None
    is_whole = not quantities.has_nulls() or readings.drop_nulls("qty").n_unique(ROW) == 1
    return int(quantities[0]) if is_whole else None


def is_total(quantity: int, rows: int, lot_size: int | None) -> bool:
    """Whether a qty that all rows share must be that of the lot or the sample."""
    return quantity * rows > (lot_size or 0) or quantity in (lot_size, rows)


def may_be_tally(rows: pl.DataFrame, lot_size: int | None) -> bool:
    """Whether the qty of rows that have ids may be a tally.

    A qty that differs within a part counts its features. One that adds up to more than the lot counts its boxes.
    """
    quantities = rows.with_columns(part_numbers(rows).alias(PIECE)).drop_nulls("qty").unique([PIECE, "qty"])
    if quantities[PIECE].is_duplicated().any() or not (quantities["qty"] > 1).any():
        return False
    quantity = whole_quantity(rows)
    if quantity:
        return not is_total(quantity, quantities.height, lot_size)
    return quantities["qty"].sum() <= (lot_size or 0)
