"""What the words of a label or header say about the parts that it counts."""

import polars as pl

from normcheck._text import folded, header_words
from normcheck.engine.lots.tables import built_in_rows


def may_leave_out_rework(header: str) -> bool:
    """Whether a column such as `Rejected` may count only the parts that cannot be reworked."""
    return any(folded(row["word"]) in header_words(header) for row in built_in_rows("rejected-words"))


def are_containers(labels: pl.Series) -> bool:
    """Whether all say where a part lay, as `Box 2` does."""
    words = [row["word"] for row in built_in_rows("containers")]
    first_words = labels.drop_nulls().unique().str.to_lowercase().str.extract(r"(\p{L}+)")
    return first_words.is_in(words).fill_null(False).all()
