"""Rows with a statistic's or a limit's name in place of a piece's, and how any row is left out."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import polars as pl

from normcheck.datasets.columns.headers import Headers, Standing
from normcheck.datasets.layouts.reshaping import as_texts, remarks_of, sample_frame, text_at
from normcheck.datasets.layouts.statistics import cells_of, kind_of, weighed
from normcheck.datasets.layouts.words import (
    LIMITS,
    STATISTICS,
    input_of,
    inputs_of,
    meanings,
)
from normcheck.datasets.tables import Table, Wanted
from normcheck.engine.batch import LINE

_WITHOUT_DIGITS = re.compile(r"^[^\d\n]{2,}$", re.MULTILINE)
_AT_EITHER_END = 30
_NAMED_IN_A_NOTE = 8


def limit_of(label: str, matcher: Headers) -> str:
    """The input of a requirement that a row's label names, or the empty text."""
    name = input_of(label, matcher)
    if name:
        return name if name in LIMITS else ""
    senses = meanings(label)
    return next((name for name in LIMITS if name in senses and name in matcher.inputs), "")


def has_labels(cells: Iterable[str], matcher: Headers, *, of_limits: bool = False) -> bool:
    """Whether a column that names pieces has a cell such as `Mean` or `USL`."""
    words = set(_WITHOUT_DIGITS.findall("\n".join(cells)))
    return any(limit_of(word, matcher) if of_limits else _is_label(word, matcher) for word in words)


def without_labelled_rows(sheet: Table, position: int, readings: Sequence[int], matcher: Headers) -> Table:
    """The sheet less the rows of statistics and limits. One with a requirement of its own is a piece."""
    labels_seen = has_labels(sheet.sample(position), matcher)
    inputs = inputs_of(tuple(sheet.headers), matcher)
    requirements = [inputs[name] for name in (*LIMITS, "thread") if name in inputs]
    subjects = [inputs["characteristic"]] if inputs.get("characteristic", position) != position else []
    sources = sorted({position, *readings, *requirements, *subjects})

    def labels(chunk: pl.DataFrame) -> pl.Series | None:
        cells = chunk[str(position)]
        if cells.dtype != pl.String:
            return None
        ends = [*cells.head(_AT_EITHER_END), *cells.tail(_AT_EITHER_END)]
        if not labels_seen and not has_labels(filter(None, ends), matcher):
            return None
        rows = as_texts(chunk, sources).with_row_index("row").with_columns(label=text_at(position))
        words = set(rows["label"].filter(~rows["label"].str.contains(r"\d")).unique())
        kinds = {
            word: kind_of(word, words, matcher) or ("limit" if _is_limit(word, matcher) else None) for word in words
        }
        is_bare = pl.all_horizontal(True, *(text_at(position).is_null() for position in requirements))
        kind = pl.col("label").replace_strict(kinds, default=None, return_dtype=pl.String)
        rows = rows.with_columns(kind=pl.when(is_bare).then(kind), subject=text_at(next(iter(subjects), None)))
        stays = pl.col("kind").is_null() | pl.col("row").is_in(_disagreeing(rows, readings, matcher))
        return rows.select(pl.when(~stays).then("label")).to_series()

    return without_rows(sheet, lambda wanted: sources, labels, "Rows of statistics or limits, which are no pieces")


def _disagreeing(rows: pl.DataFrame, readings: Sequence[int], matcher: Headers) -> list[int]:
    """The labelled rows that are no statistics of the others, by characteristic if they name one."""
    is_labelled = pl.col("kind").is_not_null()
    labelled = rows.filter(is_labelled)
    if labelled.is_empty():
        return []
    keys = ["position"] if labelled["subject"].has_nulls() else ["position", "subject"]
    cells = cells_of(rows, readings, "row", "kind", "subject").with_columns(group=pl.concat_str(keys, separator=" "))
    stated = weighed(cells.filter(is_labelled), cells.filter(~is_labelled), matcher)
    return stated.filter(~pl.col("agrees"))["row"].to_list()


def note_of_rows(reason: str, labels: Sequence[tuple[int, str]]) -> str:
    named = ", ".join(f"'{label[:30]}' (line {line})" for line, label in labels[:_NAMED_IN_A_NOTE])
    others = len(labels) - _NAMED_IN_A_NOTE
    return f"{reason}: {named}{f' and {others:,} more' if others > 0 else ''}."


def is_loose(label: str, matcher: Headers) -> bool:
    """Whether a label, such as `Top` or `Low`, may as well name a piece as a limit."""
    claim = matcher.claim(label)
    return claim is not None and claim.standing >= Standing.LOOSE and not meanings(label) & {*LIMITS, *STATISTICS}


def _is_label(cell: str, matcher: Headers) -> bool:
    return bool(meanings(cell) & STATISTICS) or _is_limit(cell, matcher)


def _is_limit(cell: str, matcher: Headers) -> bool:
    if meanings(cell) & STATISTICS:
        return False
    return len(cell.strip()) > 2 and bool(limit_of(cell, matcher)) and not is_loose(cell, matcher)


def without_rows(
    sheet: Table,
    sources: Callable[[Wanted], Iterable[int]],
    labels: Callable[[pl.DataFrame], pl.Series | None],
    reason: str,
) -> Table:
    """The sheet less the rows that get a label, which the reading then names."""

    def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
        left_out: list[tuple[int, str]] = []
        for chunk in sheet.chunks({**dict.fromkeys(sources(wanted)), **wanted}):
            texts = labels(chunk)
            if texts is not None:
                left_out += zip(chunk[LINE].filter(texts.is_not_null()), texts.drop_nulls(), strict=True)
                chunk = chunk.filter(texts.is_null())
            yield chunk[[*remarks_of(chunk), *map(str, wanted)]]
        if left_out and note_of_rows(reason, left_out) not in sheet.account.notes:
            sheet.account.notes.append(note_of_rows(reason, left_out))

    @cache
    def kept() -> list[bool]:
        rows = sample_frame(sheet, list(sources(dict.fromkeys(range(len(sheet.headers))))))
        texts = labels(rows.with_columns(-pl.col(LINE)))
        return [] if texts is None else texts.is_null().to_list()

    def sample(position: int) -> list[str]:
        cells = list(sheet.sample(position))
        return [cell for cell, stays in zip(cells, kept(), strict=False) if stays] if kept() else cells

    return replace(sheet, chunks=chunks, sample=sample)
