"""Columns of the file's own verdicts."""

from collections.abc import Sequence

import polars as pl

from normcheck.datasets.cells.notation import as_text, bare, only_where, texts_where
from normcheck.datasets.cells.values import quoted
from normcheck.datasets.words.labels import NO_VALUE, meanings
from normcheck.datasets.words.verdicts import (
    BAD,
    GOOD,
    NEUTRAL,
    NO,
    YES,
    is_rejection,
    verdict_in,
    verdict_of,
    yes_or_no,
)
from normcheck.engine.batch import NOTE, STATED, fault_column
from normcheck.engine.language.vocabulary import CONFORMING, NONCONFORMING, Vocabulary

_SAYS_YES = "@says yes"


def read_verdicts(cells: pl.Series, question: str | None, vocabulary: Vocabulary) -> pl.Series:
    """`verdict_of` each cell, with null for a blank and the empty text for what is not understood."""
    texts = cells if cells.dtype == pl.String else as_text(cells)
    filled = [text for text in texts.drop_nulls().unique() if text.strip()]
    verdicts = {text: verdict_of(text.strip(), question, vocabulary) or "" for text in filled}
    return texts.replace_strict(verdicts, default=None, return_dtype=pl.String)


def read_objections(cells: pl.Series, question: str | None, vocabulary: Vocabulary) -> pl.Series | None:
    """As `read_verdicts`, but good ones may be left out, and None says that all are. That is much quicker."""
    cells = bare(cells)
    if cells.is_empty() or read_verdicts(cells.head(1), question, vocabulary)[0] not in (GOOD, NEUTRAL, None):
        return read_verdicts(cells, question, vocabulary)
    rows = cells.ne_missing(cells.head(1)).arg_true()
    if rows.is_empty():
        return None
    verdicts = read_verdicts(cells.gather(rows), question, vocabulary)
    return verdicts.clear(len(cells)).scatter(rows, verdicts)


def with_verdicts(
    chunk: pl.DataFrame, verdicts: pl.Series, vocabulary: Vocabulary, texts: pl.Series | None = None
) -> pl.DataFrame:
    """The chunk with one more column's verdicts in the input that takes them. A bad one beats any other.

    If the column's `texts` are given, under its header, one that is not understood is a fault.
    """
    name, fault = vocabulary.verdict, fault_column(vocabulary.verdict)
    earlier = pl.col(name) if name in chunk else pl.lit(None, pl.String)
    stated = pl.lit(verdicts)
    good = pl.when(stated == GOOD).then(pl.lit(CONFORMING))
    merged = pl.when(stated == BAD).then(pl.lit(NONCONFORMING)).otherwise(earlier.fill_null(good))
    chunk = chunk.with_columns(merged.alias(name))
    if texts is not None and (verdicts == "").any():
        unclear = bare(texts).cast(pl.String).set((verdicts != "").fill_null(True), None)
        cause = f"under '{texts.name}' is no verdict that is known: write OK or NOK, or use --ignore '{texts.name}'"
        causes = {text: f"{quoted(text)} {cause}" for text in unclear.drop_nulls().unique()}
        faults = pl.lit(unclear.replace_strict(causes, default=None, return_dtype=pl.String))
        chunk = chunk.with_columns((pl.coalesce(fault, faults) if fault in chunk else faults).alias(fault))
    if fault not in chunk:
        return chunk
    is_clear = pl.col(fault).is_null() | pl.col(name).eq_missing(NONCONFORMING)
    return chunk.with_columns(pl.when(is_clear).then(name), pl.when(~is_clear).then(fault))


def as_answers(cells: pl.Series, ok_means: bool, vocabulary: Vocabulary) -> pl.Series:
    """The cells with yes or no in the place of each verdict."""
    texts = as_text(cells)
    answers = {GOOD: "yes" if ok_means else "no", BAD: "no" if ok_means else "yes"}
    return texts.replace(
        {text: answers.get(verdict_in(text, vocabulary) or "", text) for text in texts.drop_nulls().unique()}
    )


def with_yes_noted(chunk: pl.DataFrame, cells: pl.Series, vocabulary: Vocabulary) -> pl.DataFrame:
    """Marks the rows whose verdict is a mere yes, for `with_defects_present`: a plan may yet bring a requirement."""
    says_yes = texts_where(as_text(cells), lambda text: yes_or_no(text, vocabulary) == YES)
    if not says_yes.any():
        return chunk
    return chunk.with_columns((says_yes | chunk[_SAYS_YES] if _SAYS_YES in chunk else says_yes).alias(_SAYS_YES))


def with_defects_present(rows: pl.DataFrame, vocabulary: Vocabulary) -> pl.DataFrame:
    """Against a requirement of `none`, a yes says that the defect is there."""
    name, tolerance = vocabulary.verdict, vocabulary.zone.tolerance
    if _SAYS_YES not in rows:
        return rows
    if tolerance in rows:
        allows_none = texts_where(
            rows[tolerance], lambda text: "absence" in meanings(text) or yes_or_no(text, vocabulary) == NO
        )
        is_present = pl.col(_SAYS_YES) & allows_none & pl.col(name).is_not_null()
        rows = rows.with_columns(pl.when(is_present).then(pl.lit(NONCONFORMING)).otherwise(name).alias(name))
    return rows.drop(_SAYS_YES)


def verdicts_of_lines(
    verdicts: Sequence[pl.Series], readings: pl.Series, row: pl.Series, vocabulary: Vocabulary
) -> list[pl.Series]:
    """A row's verdict is on its readings together. It stands for no missing one, and a NOK among them explains it."""
    if readings.dtype.is_numeric() and not readings.has_nulls():
        return []
    texts = as_text(readings)
    words = only_where(texts, ~texts.str.contains(r"\d"))
    cells = pl.DataFrame(
        {
            "row": row,
            "is_blank": texts.is_null(),
            "rejects": texts_where(words, lambda word: is_rejection(word, vocabulary)),
        }
    )
    is_missing = pl.col("is_blank") & ~pl.col("is_blank").all().over("row")
    applies = cells.select(~is_missing & ~pl.col("rejects").any().over("row")).to_series()
    return [only_where(column, applies) for column in verdicts]


def with_nonconformances(chunk: pl.DataFrame, position: int) -> pl.DataFrame:
    """A row with the number of a nonconformance report is one that the file calls bad."""
    numbers = as_text(chunk[str(position)])
    is_reported = ~numbers.str.contains(f"(?i)^(?:{NO_VALUE}|0|no)$")
    if not is_reported.any():
        return chunk
    note = pl.when(is_reported).then("its nonconformance number is " + pl.lit(numbers))
    return chunk.with_columns(pl.when(is_reported).then(False).alias(STATED), note.alias(NOTE))
