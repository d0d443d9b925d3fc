"""The column of one piece, and which headers may stand over one."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from normcheck._text import folded
from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.statistics import kind_of
from normcheck.datasets.layouts.words import (
    STATISTICS,
    column_letter,
    input_of,
    is_number,
    is_verdict_header,
    meanings,
    reading_inputs,
    split_header,
)
from normcheck.datasets.tables import Table


@dataclass(frozen=True)
class PieceColumn:
    position: int
    piece: str
    stem: str
    """The header without the piece's number and the unit."""
    input: str
    """The input that the stem names, if it names one."""
    place: str
    """What a finding calls the column."""
    unit: str = ""
    serial: str = ""
    """The piece's id, if the title block gives it."""
    is_optional: bool = False
    """Whether a blank is no missing reading, as under `Retest`."""


def reading_input(stem: str, matcher: Headers) -> str:
    name = input_of(stem, matcher)
    return name if name in reading_inputs(matcher) else ""


def has_readings(sheet: Table, matcher: Headers, beside: Container[int] = ()) -> bool:
    """Whether a column gives a number that was measured. A mean, or a yes or no, may stand beside samples."""
    for position, header in reading_headers(tuple(sheet.headers), matcher):
        is_loose = "piece" in meanings(header)
        if position not in beside and (not is_loose or any(map(is_number, sheet.sample(position)))):
            return True
    return False


@lru_cache(maxsize=256)
def reading_headers(headers: tuple[str, ...], matcher: Headers) -> list[tuple[int, str]]:
    numeric = {name for name in reading_inputs(matcher) if matcher.inputs[name].type == "number"}
    numeric.update(characteristic.name for characteristic in matcher.wide.values())
    return [
        (position, header)
        for position, header in enumerate(headers)
        if input_of(header, matcher) in numeric and not meanings(header) & STATISTICS
    ]


def with_pieces(columns: Sequence[PieceColumn]) -> list[PieceColumn]:
    """Each column with a piece that no other column for its input has."""
    stems = {(column.input, folded(column.stem)) for column in columns if column.piece}
    stem_counts = Counter(name for name, _ in stems)
    taken: set[tuple[str, str]] = set()
    counts: Counter[str] = Counter()
    distinct = []
    for column in columns:
        counts[column.input] += 1
        piece = column.piece or str(counts[column.input])
        if stem_counts[column.input] > 1 and column.piece.isdigit():
            piece = column.place
        if (column.input, piece) in taken:
            piece = f"{piece} ({column_letter(column.position)})"
        taken.add((column.input, piece))
        distinct.append(replace(column, piece=piece))
    return distinct


def may_be_piece(cell: str, neighbours: Sequence[str], matcher: Headers) -> bool:
    if kind_of(cell, neighbours, matcher) or _is_verdict_column(cell, matcher):
        return False
    return not is_word(cell) or input_of(cell, matcher) in ("", *reading_inputs(matcher))


def _is_verdict_column(header: str, matcher: Headers) -> bool:
    return is_word(header) and is_verdict_header(header, matcher)


def is_word(header: str) -> bool:
    """Neither a letter nor a numbered header, which may name a piece."""
    return len(header.strip()) > 1 and not split_header(header)[1]


def place_of(sheet: Table, position: int) -> str:
    return sheet.headers[position].strip() or column_letter(position)


def named_by_header(sheet: Table, position: int, name: str = "") -> PieceColumn:
    header = sheet.headers[position].strip()
    return PieceColumn(position, header, "", name, place_of(sheet, position), split_header(header)[2])
