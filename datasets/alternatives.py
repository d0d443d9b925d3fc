"""Rows that have two interpretations. A pass needs both.

While a chunk passes through the stages, each further interpretation is a row of its own under the row that it belongs
to, so that every stage treats it like any row. At the end it is folded into that row.
"""

import polars as pl

from normcheck.engine.batch import ALTERNATIVES, CONFLICT, DOUBT

_ROW = "@row"


def with_alternative(
    chunk: pl.DataFrame, where: pl.Expr, doubt: pl.Expr, cells: dict[str, pl.Expr], *, binding: bool = False
) -> pl.DataFrame:
    """Adds an interpretation under each row that `where` picks: a copy, with `cells` in some columns.

    `doubt` says what the two interpretations are, and what settles it. `binding` says that both are stated criteria,
    so that a fail under either stays a fail. Otherwise two verdicts that differ give `unjudged`.
    """
    numbered = chunk.with_row_index(_ROW)
    doubtful = numbered.filter(where)
    if doubtful.is_empty():
        return chunk
    kind = CONFLICT if binding else DOUBT
    if kind in chunk:
        doubt = pl.concat_str(kind, doubt, separator="; ", ignore_nulls=True)
    others = doubtful.with_columns(**cells, **{kind: doubt.fill_null("the row can be read in two ways")})
    return pl.concat([numbered, others], how="diagonal_relaxed").sort(_ROW, maintain_order=True).drop(_ROW)


def is_alternative(chunk: pl.DataFrame) -> pl.Expr:
    """Whether a row of the chunk is another interpretation of the row above it."""
    return pl.any_horizontal(
        pl.repeat(False, pl.len()), *(pl.col(kind).is_not_null() for kind in _marker_columns(chunk))
    )


def folded_in(chunk: pl.DataFrame) -> pl.DataFrame:
    """The batch with each further interpretation moved into its row's column `ALTERNATIVES`."""
    if not _marker_columns(chunk):
        return chunk
    numbered = chunk.with_columns((~is_alternative(chunk)).cum_sum().alias(_ROW))
    others = numbered.filter(is_alternative(chunk)).group_by(_ROW).agg(pl.struct(chunk.columns).alias(ALTERNATIVES))
    rows = numbered.filter(~is_alternative(chunk)).drop(_marker_columns(chunk))
    return rows.join(others, _ROW, "left", maintain_order="left").drop(_ROW)


def _marker_columns(chunk: pl.DataFrame) -> list[str]:
    return [kind for kind in (DOUBT, CONFLICT) if kind in chunk]
