"""What the readers of measuring machines' files share: one row per reading, with each cell under its role."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.formats.grid import text_column
from normcheck.engine.batch import FILE, LINE, NOTE, ROW_FAULT, STATED

Row = dict[str, str | int | bool | None]

ROWS_PER_CHUNK = 50_000
MAX_LINE = 10_000_000
YES = "yes"

_BLOCK = 1 << 20
_NAMED = 5
_TEXTS = ("id", "lot", "part", "name", "unit")
_NUMBERS = ("reading", "nominal", "lower_limit", "upper_limit", "lower_deviation", "upper_deviation")
_RARE_TEXTS = (
    *("id_is_counted", "lower_is_natural", "upper_is_natural"),
    *("tolerance", "control", "modifier", "feature_side", FILE, NOTE, ROW_FAULT),
)
_RARE_NUMBERS = (
    *("lowest_point", "highest_point", "uncertainty"),
    *("bonus", "feature_size", "size_lower_limit", "size_upper_limit"),
)
_USUAL = {LINE, *_TEXTS, *_NUMBERS}
_COLUMNS = (LINE, STATED, *_TEXTS, *_NUMBERS, *_RARE_TEXTS, *_RARE_NUMBERS)
_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,40}(?:[.,][0-9]{0,40})?|[.,][0-9]{1,40})(?:[eE][+-]?0*[0-9]{1,3})?")


def frames(rows: Iterable[Row]) -> Iterator[pl.DataFrame]:
    """The rows in chunks with the same columns; one empty chunk if there are none."""
    rows = iter(rows)
    chunk = list(islice(rows, ROWS_PER_CHUNK))
    # A column costs more than the rows of a small file.
    names = _USUAL.union(*chunk) if len(chunk) < ROWS_PER_CHUNK else set(_COLUMNS)
    yield _frame(chunk, names)
    while chunk := list(islice(rows, ROWS_PER_CHUNK)):
        yield _frame(chunk, names)


def _frame(rows: list[Row], names: set[str]) -> pl.DataFrame:
    return pl.DataFrame([_column(name, [row.get(name) for row in rows]) for name in _COLUMNS if name in names])


def _column(name: str, cells: list[Any]) -> pl.Series:
    if name in (LINE, STATED):
        return pl.Series(name, cells, pl.Int64 if name == LINE else pl.Boolean)
    if name in _NUMBERS + _RARE_NUMBERS and "," in "".join(filter(None, cells)):
        cells = [_with_point(cell) if cell and "," in cell else cell for cell in cells]
    return text_column(name, cells)


def _with_point(cell: str) -> str:
    """Machines write no group separators, so a lone comma is a decimal mark."""
    return cell.replace(",", ".") if _NUMBER.fullmatch(cell) else cell


def number(text: str) -> Decimal | None:
    """The exact value of a number with either decimal mark, or None for any other text."""
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def plain(head: bytes) -> str:
    """The ASCII of a file's first bytes, whichever encoding they are in."""
    return head.replace(b"\0", b"").decode("ascii", "ignore")


def line_blocks(path: Path, encoding: str) -> Iterator[tuple[int, list[str]]]:
    """Runs of lines, each with the number of its first. Only CR and LF end a line."""
    first = 1
    try:
        with path.open(encoding=encoding) as file:
            while block := file.read(_BLOCK):
                block += file.readline(MAX_LINE)
                texts = block.replace("\ufeff", "").replace("\x1a", "").removesuffix("\n").split("\n")
                if len(texts[-1]) > MAX_LINE:
                    line = first + len(texts) - 1
                    raise NormcheckError(f"{path}:{line}: the line is longer than {MAX_LINE:,} characters.")
                yield first, texts
                first += len(texts)
    except UnicodeError:
        raise undecodable(path, encoding) from None


def lines(path: Path, encoding: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    for first, texts in line_blocks(path, encoding):
        yield from ((count, text) for count, text in enumerate(texts, first) if text.strip())


def undecodable(path: Path, encoding: str) -> NormcheckError:
    return NormcheckError(f"{path}: the text is not in {encoding}. Name its encoding with --encoding.")


def some_of(names: Sequence[str]) -> str:
    """The first few names, and how many more there are."""
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more


def tally(skipped: Counter[str]) -> list[str]:
    """A note for each reason why something was left out."""
    return [f"Nothing to judge in {reason}: {count:,}." for reason, count in skipped.items() if count]
