"""In a sheet with a column to each characteristic: where the limits stand, and which rows are the pieces."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.other_rows import has_labels, is_loose, limit_of, note_of_rows
from normcheck.datasets.layouts.reshaping import signed
from normcheck.datasets.layouts.statistics import EXTREMES, kind_of
from normcheck.datasets.layouts.words import (
    LIMITS,
    STATISTICS,
    cell_at,
    input_of,
    is_number,
    is_verdict,
    is_verdict_header,
    meanings,
)
from normcheck.datasets.tables import Row, Table
from normcheck.engine.batch import LINE, ROW_FAULT

_LABEL_COLUMNS = 8
"""How many columns may stand before the first characteristic."""
_OF_A_PIECE = ("id", "lot", "measured")


@dataclass(frozen=True)
class Block:
    """Positions in the grid's head."""

    labels: int
    """The column of the labels."""
    header: int
    first: int
    """The first row under the title block."""
    width: int


@dataclass(frozen=True)
class Labelled:
    """A row that says something of each characteristic."""

    line: int
    label: str
    input: str
    cells: list[str | None]
    fault: str | None = None


class SortedRows(NamedTuple):
    labelled: list[Labelled]
    """The rows that describe the characteristics."""
    pieces: pl.DataFrame
    statistics: pl.DataFrame
    """With the `label` and the `kind` of each."""


def find_block(head: Sequence[Row], matcher: Headers, header_line: int | None, *, warily: bool = False) -> Block | None:
    """Where labels of limits stand in a column, with requirements beside them. `warily` asks for two sure ones."""
    for labels in range(_LABEL_COLUMNS):
        if not has_labels((cell_at(cells, labels) for _, cells in head), matcher, of_limits=True):
            continue
        limits = [index for index, (_, cells) in enumerate(head) if _states_limits(cells, labels, matcher)]
        sure = [index for index in limits if not is_loose(cell_at(head[index][1], labels), matcher)]
        if not limits or (warily and len(sure) < 2):
            continue
        stated = {position for index in limits for position in _with_digits(head[index][1], labels)}
        named = next((index for index, (line, _) in enumerate(head) if line == header_line), None)
        header = _header_index(head, limits, labels, stated, matcher) if named is None else named
        if header is None or _are_extremes(head, limits, labels, header) or not _has_numbers(head, stated):
            continue
        if header < limits[0] or len(limits) > 1 or len(stated) > 1:
            return Block(labels, header, min(header, limits[0]), max(stated) + 1)
    return None


def _has_numbers(head: Sequence[Row], positions: set[int]) -> bool:
    """A page of explanations has digits too, but only in its sentences."""
    return any(is_number(cell_at(cells, position)) for _, cells in head for position in positions)


def _are_extremes(head: Sequence[Row], limits: list[int], labels: int, header: int) -> bool:
    """Whether the only labels are `Min` and `Max`, under the pieces."""
    if not all(meanings(cell_at(head[index][1], labels)) & STATISTICS for index in limits):
        return False
    return any(_with_digits(cells, labels) for _, cells in head[header + 1 : limits[0]])


def _with_digits(cells: Sequence[str], labels: int) -> list[int]:
    return [position for position in range(labels + 1, len(cells)) if re.search(r"\d", cells[position])]


def _states_limits(cells: Sequence[str], labels: int, matcher: Headers) -> bool:
    label = cell_at(cells, labels)
    if not label or re.search(r"\d", label) or not limit_of(label, matcher):
        return False
    words = [cell for cell in cells[labels + 1 :] if re.search(r"[^\W\d]", cell) and not re.search(r"\d", cell)]
    if any(len(word) > 2 and limit_of(word, matcher) for word in words) or limit_of(
        cell_at(cells, labels - 1) if labels else "", matcher
    ):
        return False
    return len(_with_digits(cells, labels)) > len([word for word in words if meanings(word) or word.endswith(":")])


def _header_index(
    head: Sequence[Row], limits: list[int], labels: int, stated: set[int], matcher: Headers
) -> int | None:
    """The names stand above the limits, or between them and the pieces."""

    def has_names(index: int) -> bool:
        cells = head[index][1]
        names = [position for position in stated if cell_at(cells, position)]
        is_about_them = input_of(cell_at(cells, labels), matcher) in (*LIMITS, "unit", "uncertainty")
        return len(names) > len(stated) / 2 and not is_about_them and not meanings(cell_at(cells, labels)) & STATISTICS

    def has_words(index: int) -> bool:
        cells = [cell_at(head[index][1], position) for position in stated]
        return any(cell and not is_number(cell) and not is_verdict(cell, matcher) for cell in cells)

    def names_pieces(index: int) -> bool:
        label = cell_at(head[index][1], labels)
        return input_of(label, matcher) == "id" or bool(meanings(label) & {"id", "piece"})

    def is_piece(index: int) -> bool:
        return has_names(index) and not has_words(index) and not is_heading(index)

    def is_heading(index: int) -> bool:
        return names_pieces(index) or input_of(cell_at(head[index][1], labels), matcher) == "characteristic"

    under = next((index for index in range(limits[0], len(head)) if index not in limits and has_names(index)), None)
    above = [index for index in range(limits[0]) if has_names(index) and not is_piece(index)]
    pieces_above = any(is_piece(index) for index in range(above[0] if above else 0, limits[0]))
    if under is not None and has_words(under) and not pieces_above and (names_pieces(under) or not above):
        return under
    numbered = [index for index in range(limits[0]) if has_names(index)]
    headings = [index for index in above if is_heading(index) and has_words(index)]
    return next(reversed(headings or above or numbered[:1]), None)


def sort_rows(rows: pl.DataFrame, block: Block, sheet: Table, matcher: Headers) -> SortedRows:
    """The reading names the statistics."""
    label = pl.coalesce(str(block.labels), "0")
    is_worded = ~label.str.contains(r"\d") | label.str.contains(r"^[-+±]?\s*\d\s*(?:[sσ]|sigma)$")
    numbered = rows.filter(~is_worded)[LINE]
    first_numbered = numbered[0] if len(numbered) else None
    candidates = [
        _labelled(row, block, len(sheet.headers), matcher) for row in rows.filter(is_worded).iter_rows(named=True)
    ]
    candidates = _without_loose_labels(candidates, matcher)
    _refuse_second_table(candidates, block, sheet)
    statistics = _statistics(candidates, rows[LINE], matcher)
    limit_lines = [row.line for row in candidates if row.input in LIMITS and row.line not in statistics]
    leading = [line for line in limit_lines if first_numbered is None or line < first_numbered]
    labelled = [
        row
        for row in candidates
        if row.line not in statistics and _describes(row, block, leading, first_numbered, matcher)
    ]
    named = [(row.line, row.label) for row in candidates if row.line in statistics]
    if named:
        sheet.account.notes.append(note_of_rows("Rows of statistics, which are no pieces", named))
    checked = [(line, text, statistics[line]) for line, text in named if not matcher.is_ignored(text)]
    kinds = pl.DataFrame(checked, {LINE: pl.Int64, "label": pl.String, "kind": pl.String}, orient="row")
    pieces = rows.filter(~pl.col(LINE).is_in([*statistics, *(row.line for row in labelled)]))
    faults = [f"line {row.line} cannot be read: {row.fault}" for row in labelled if row.fault and row.input]
    if faults:
        pieces = pieces.with_columns(pl.col(ROW_FAULT).fill_null(faults[0]))
    filled = [row for row in labelled if any(row.cells[block.labels + 1 :]) and not matcher.is_ignored(row.label)]
    return SortedRows(_distinct(filled, block, sheet), pieces, rows.join(kinds, on=LINE, maintain_order="left"))


def _refuse_second_table(rows: Sequence[Labelled], block: Block, sheet: Table) -> None:
    """The top of a new page has been left out, so another header has other names, or another order."""
    for row in rows:
        names = [cell for cell in row.cells[block.labels + 1 :] if cell and not is_number(cell)]
        if names and row.label == sheet.headers[block.labels].strip() and row.line > (sheet.account.header_line or 0):
            raise NormcheckError(
                f"{sheet.place}: line {row.line} names the columns otherwise than line {sheet.account.header_line}. "
                "Save each table as a file."
            )


def _labelled(row: dict[str, str | None], block: Block, width: int, matcher: Headers) -> Labelled:
    cells = [row[str(position)] for position in range(width)]
    label = cells[block.labels] or cells[0] or ""
    name = input_of(label, matcher) if len(label) > 1 else ""
    values = [cell for cell in cells[block.labels + 1 :] if cell]
    if is_verdict_header(label, matcher):
        name = "id" if any(map(is_number, values)) else "result"
    if not name and limit_of(label, matcher):
        name = label = limit_of(label, matcher)
    return Labelled(int(row[LINE] or 0), label, name, cells, row.get(ROW_FAULT))


def _statistics(candidates: Sequence[Labelled], lines: pl.Series, matcher: Headers) -> dict[int, str]:
    """The kind of each, by line. `Min` and `Max` above the pieces are limits, but not beside others or statistics."""
    labels = {row.label for row in candidates}
    # A digit in a label here is that of `3s`.
    kinds = {
        row.line: "index" if re.search(r"\d", row.label) else kind_of(row.label, labels, matcher) for row in candidates
    }
    worded = {row.line for row in candidates if row.input or meanings(row.label)}
    first_piece = next((line for line in lines if line not in worded), None)
    above = {line for line in kinds if first_piece is None or line < first_piece}
    has_statistics_above = any(kinds[line] in ("mean", "spread", "index") for line in above)
    stated = {row.input for row in candidates if not kinds[row.line]}
    limits = {line for line in above if kinds[line] in EXTREMES and EXTREMES[kinds[line]] not in stated}
    return {line: kind for line, kind in kinds.items() if kind and (has_statistics_above or line not in limits)}


def _without_loose_labels(candidates: Sequence[Labelled], matcher: Headers) -> list[Labelled]:
    """Under `USL` and `LSL`, `Top` and `Bottom` are pieces."""
    sides = {
        row.input.partition("_")[0] for row in candidates if row.input in LIMITS and not is_loose(row.label, matcher)
    }
    sides.update(("lower", "upper") if "tolerance" in sides else ())
    return [
        replace(row, input="id") if is_loose(row.label, matcher) and row.input.partition("_")[0] in sides else row
        for row in candidates
    ]


def _describes(row: Labelled, block: Block, limits: list[int], first_numbered: int | None, matcher: Headers) -> bool:
    """Whether a row with a word for its label is about the characteristics, and so no piece."""
    if row.input and row.input not in _OF_A_PIECE:
        return True
    values = [cell for cell in row.cells[block.labels + 1 :] if cell]
    if not any(is_number(cell) or is_verdict(cell, matcher) for cell in values):
        return bool(row.input) or "piece" in meanings(row.label) or (first_numbered or 0) > row.line
    if row.input or len(row.label) < 3:
        return False
    hints = matcher.wording.hints(row.label)
    is_among_limits = bool(limits) and row.line < limits[-1] and (limits[0] < row.line or first_numbered is not None)
    return is_among_limits or (hints.is_unrelated and (first_numbered or 0) > row.line)


def _distinct(rows: Sequence[Labelled], block: Block, sheet: Table) -> list[Labelled]:
    """A new page may repeat a row. Two rows of `Tolerance` are its two deviations."""
    distinct: dict[str, Labelled] = {}
    for row in rows:
        first = distinct.setdefault(row.label, row)
        if first.cells[block.labels :] == row.cells[block.labels :]:
            continue
        if row.input != "tolerance" or row.line != first.line + 1:
            raise NormcheckError(
                f"{sheet.place}: line {row.line} gives '{row.label}' otherwise than line {first.line}. "
                "Save each table as a file."
            )
        pairs = pl.DataFrame({"upper": first.cells, "lower": row.cells}, dict.fromkeys(("upper", "lower"), pl.String))
        both = pl.concat_str(signed(pl.all()), separator="/", ignore_nulls=True).replace("", None)
        distinct[row.label] = replace(first, cells=pairs.select(both).to_series().to_list())
    return [row for row in distinct.values() if row.input not in _OF_A_PIECE]
