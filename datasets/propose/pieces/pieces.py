"""The column of one piece, and which headers may stand over one."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from normcheck._text import folded
from normcheck.datasets.cells.figures import is_number
from normcheck.datasets.maps.block import ReadingColumn
from normcheck.datasets.tables import Table
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import STATISTICS, meanings, split_header
from normcheck.engine.account import column_letter


@dataclass(frozen=True)
class PieceColumn(ReadingColumn):
    """Its input is empty unless the stem names one."""

    stem: str = ""
    """The header without the piece's number and the unit."""


def reading_input(stem: str, matcher: Headers) -> str:
    name = matcher.input_of(stem)
    return name if name in matcher.reading_inputs else ""


def has_readings(table: Table, matcher: Headers, beside: Container[int] = ()) -> bool:
    """Whether a column gives a number that was measured. A mean, or a yes or no, may stand beside samples."""
    for position, header in reading_headers(tuple(table.headers), matcher):
        is_loose = "piece" in meanings(header)
        if position not in beside and (not is_loose or any(map(is_number, table.sample(position)))):
            return True
    return False


@lru_cache(maxsize=256)
def reading_headers(headers: tuple[str, ...], matcher: Headers) -> list[tuple[int, str]]:
    numeric = {name for name in matcher.reading_inputs if matcher.inputs[name].type == "number"}
    numeric.update(characteristic.name for characteristic in matcher.wide.values())
    return [
        (position, header)
        for position, header in enumerate(headers)
        if matcher.input_of(header) in numeric and not meanings(header) & STATISTICS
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
            piece = column.label
        if (column.input, piece) in taken:
            piece = f"{piece} ({column_letter(column.position)})"
        taken.add((column.input, piece))
        distinct.append(replace(column, piece=piece))
    return distinct


def may_be_piece(cell: str, neighbours: Sequence[str], matcher: Headers) -> bool:
    if matcher.statistic_of(cell, neighbours) or _is_verdict_column(cell, matcher):
        return False
    return not is_word(cell) or matcher.input_of(cell) in ("", *matcher.reading_inputs)


def _is_verdict_column(header: str, matcher: Headers) -> bool:
    return is_word(header) and matcher.is_verdict_header(header)


def is_word(header: str) -> bool:
    """Neither a letter nor a numbered header, which may name a piece."""
    return len(header.strip()) > 1 and not split_header(header)[1]


def label_of(table: Table, position: int) -> str:
    return table.headers[position].strip() or column_letter(position)


def named_by_header(table: Table, position: int, name: str = "") -> PieceColumn:
    header = table.headers[position].strip()
    return PieceColumn(position, label_of(table, position), name, split_header(header)[2], header)
