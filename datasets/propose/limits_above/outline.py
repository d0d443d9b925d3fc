"""Whether a sheet has its limits in labelled rows, and where its labels and the names of its columns stand."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from normcheck.datasets.cells.figures import is_number
from normcheck.datasets.propose.header_row import Header
from normcheck.datasets.propose.labelled_rows import is_loose, words_among
from normcheck.datasets.tables import Grid, Row, cell_at
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import STATISTICS, meanings
from normcheck.datasets.words.verdicts import is_verdict

_LABEL_COLUMNS = 8
"""How many columns may stand before the first characteristic."""
_FEW_ROWS = 3


@dataclass(frozen=True)
class Outline:
    """Positions in the grid's head."""

    labels: int
    """The column of the labels."""
    header: int
    first: int
    """The first row under the title block."""
    width: int


def find_outline(grid: Grid, header: Header, matcher: Headers) -> Outline | None:
    """The more a header looks like a plain table's, the more it takes to find limits above."""
    roles, is_forced = matcher.roles, bool(matcher.options.layout)
    names = matcher.positions(header.cells).keys() & {*matcher.limits, roles.name, roles.reading}
    looks_plain = len(names) > 1 and not is_forced
    if looks_plain and roles.reading in names:
        return None
    outlines = (_outline(grid.head, labels, 2 if looks_plain else 0, matcher) for labels in range(_LABEL_COLUMNS))
    return next(filter(None, outlines), None) or (None if is_forced else _outline_with_verdicts(grid, header, matcher))


def _outline(head: Sequence[Row], labels: int, least_sure_labels: int, matcher: Headers) -> Outline | None:
    """If labels of limits stand in this column, with requirements beside them."""
    if not any(map(matcher.limit_of, words_among(cell_at(cells, labels) for _, cells in head))):
        return None
    limits = [index for index, (_, cells) in enumerate(head) if _states_limits(cells, labels, matcher)]
    sure = [index for index in limits if not is_loose(cell_at(head[index][1], labels), matcher)]
    if not limits or len(sure) < least_sure_labels:
        return None
    rows = _Rows([cells for _, cells in head], labels, limits, matcher)
    named = next((index for index, (line, _) in enumerate(head) if line == matcher.options.header_line), None)
    header = rows.header() if named is None else named
    if header is None or not rows.are_limits(header):
        return None
    return Outline(labels, header, min(header, limits[0]), max(rows.stated) + 1)


def _outline_with_verdicts(grid: Grid, header: Header, matcher: Headers) -> Outline | None:
    """A wide sheet for a control plan may have gauged characteristics, and others that the plan lacks."""
    positions = matcher.positions(header.cells)
    planned = [position for name, position in positions.items() if name not in matcher.inputs]
    labels = positions.get(matcher.roles.id, 0)
    if not planned or min(planned) <= labels or header.skipped > header.titles + 1:
        return None
    first_cells = (cell_at(cells, at) for _, cells in grid.head[header.skipped :][:_FEW_ROWS] for at in planned)
    if not any(is_verdict(cell, matcher.vocabulary) for cell in first_cells):
        return None
    return Outline(labels, header.titles, header.titles, len(header.cells))


def _with_digits(cells: Sequence[str], labels: int) -> list[int]:
    return [position for position in range(labels + 1, len(cells)) if re.search(r"\d", cells[position])]


def _states_limits(cells: Sequence[str], labels: int, matcher: Headers) -> bool:
    label = cell_at(cells, labels)
    if not label or re.search(r"\d", label) or not matcher.limit_of(label):
        return False
    words = [cell for cell in cells[labels + 1 :] if re.search(r"[^\W\d]", cell) and not re.search(r"\d", cell)]
    before = cell_at(cells, labels - 1) if labels else ""
    if matcher.limit_of(before) or any(len(word) > 2 and matcher.limit_of(word) for word in words):
        return False
    return len(_with_digits(cells, labels)) > len([word for word in words if meanings(word) or word.endswith(":")])


class _Rows:
    """The first rows, of which those at `limits` have a limit's label."""

    def __init__(self, rows: Sequence[list[str]], labels: int, limits: list[int], matcher: Headers) -> None:
        self.rows, self.column, self.limits, self.matcher = rows, labels, limits, matcher
        self.labels = [cell_at(cells, labels) for cells in rows]
        self.stated = {position for index in limits for position in _with_digits(rows[index], labels)}

    def header(self) -> int | None:
        """The names stand above the limits, or between them and the pieces."""
        with_names = [index for index in range(len(self.rows)) if index not in self.limits and self._has_names(index)]
        before = [index for index in with_names if index < self.limits[0]]
        above = [index for index in before if not self._is_piece(index)]
        under = with_names[len(before) :]
        if under and self._is_header_under(under[0], before, above):
            return under[0]
        headings = [index for index in above if self._is_heading(index) and self._has_words(index)]
        return next(reversed(headings or above or before[:1]), None)

    def are_limits(self, header: int) -> bool:
        """`Min` and `Max` under the pieces are none, nor are the digits in a page of explanations."""
        first = self.limits[0]
        are_statistics = all(meanings(self.labels[index]) & STATISTICS for index in self.limits)
        if are_statistics and any(_with_digits(cells, self.column) for cells in self.rows[header + 1 : first]):
            return False
        has_numbers = any(is_number(cell_at(cells, position)) for cells in self.rows for position in self.stated)
        return has_numbers and (header < first or len(self.limits) > 1 or len(self.stated) > 1)

    def _is_header_under(self, index: int, before: list[int], above: list[int]) -> bool:
        """`before` are the filled rows above the limits, and `above` those of them that are no pieces."""
        has_pieces_above = any(self._is_piece(other) for other in before if not above or other > above[0])
        return self._has_words(index) and not has_pieces_above and (self._names_pieces(index) or not above)

    def _cells(self, index: int) -> list[str]:
        return [cell_at(self.rows[index], position) for position in self.stated]

    def _has_names(self, index: int) -> bool:
        label, roles = self.labels[index], self.matcher.roles
        is_about_them = self.matcher.input_of(label) in (*self.matcher.limits, roles.unit, roles.uncertainty)
        is_about_them = is_about_them or (roles.unit not in self.matcher.inputs and "unit" in meanings(label))
        is_filled = sum(map(bool, self._cells(index))) > len(self.stated) / 2
        return is_filled and not is_about_them and not meanings(label) & STATISTICS

    def _has_words(self, index: int) -> bool:
        vocabulary = self.matcher.vocabulary
        return any(cell and not is_number(cell) and not is_verdict(cell, vocabulary) for cell in self._cells(index))

    def _names_pieces(self, index: int) -> bool:
        label = self.labels[index]
        return self.matcher.input_of(label) == self.matcher.roles.id or bool(meanings(label) & {"id", "piece"})

    def _is_heading(self, index: int) -> bool:
        return self._names_pieces(index) or self.matcher.input_of(self.labels[index]) == self.matcher.roles.name

    def _is_piece(self, index: int) -> bool:
        return not self._has_words(index) and not self._is_heading(index)
