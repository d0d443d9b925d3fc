"""Where the header stands among the first rows of a text or a worksheet."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from normcheck.datasets import size_limits
from normcheck.datasets.cells.figures import is_number
from normcheck.datasets.cells.quantities import is_numeric
from normcheck.datasets.propose.inputs.by_content import lacks_header
from normcheck.datasets.tables import Grid, Row, cell_at
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import STATISTICS, meanings, split_header
from normcheck.datasets.words.titles import FIELDS
from normcheck.datasets.words.verdicts import BAD, GOOD, YES, is_rejection, is_verdict, yes_or_no
from normcheck.engine.language.units import is_unit

_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d[\d., ]*")
_DECIMAL = re.compile(r"\s*[-+−]?\d*[.,]\d+\s*")


@dataclass(frozen=True)
class Header:
    cells: list[str]
    line: int | None = None
    titles: int = 0
    """How many of the rows stand above the header."""
    skipped: int = 0
    """How many of the rows stand above the data."""
    second_row: list[str] = field(default_factory=list)
    """The cells that divide the wider cells above them, such as the numbers of the pieces."""

    @property
    def notes(self) -> list[str]:
        notes = ["The table has no header."] if self.cells and self.line is None else []
        if self.titles:
            notes.append(f"Filled rows above the header, taken as titles: {self.titles}.")
        if self.second_row:
            notes.append("The header has two rows.")
        elif self.skipped > self.titles + 1:
            notes.append("The row under the header was taken as its units.")
        return notes


def find_header(grid: Grid, matcher: Headers) -> Header:
    """The row that --header-line names, or else the likeliest, with a second row of units or of parts."""
    header_line = matcher.options.header_line
    rows = grid.head
    if header_line:
        index = next((i for i, (line, _) in enumerate(rows) if line == header_line), None)
    else:
        index = _header_index(rows[: size_limits.TITLE_ROWS], matcher)
    if index is None:
        return Header([])
    line, cells = rows[index]
    if not header_line and lacks_header(rows[: size_limits.TITLE_ROWS], index, matcher.score(cells), matcher.inputs):
        width = max(len(cells) for _, cells in rows)
        return Header([f"column {number}" for number in range(1, width + 1)])
    if matcher.reading_inputs and not grid.account.separator:
        # A worksheet's row ends with its last filled cell, and readings may stand beyond a merged header's first.
        width = max(len(row) for _, row in rows[index:])
        cells = [*cells, *[""] * (width - len(cells))]
    below = rows[index + 1][1] if index + 1 < len(rows) else []
    with_units = _with_units(cells, below, matcher) if below else None
    if with_units:
        return Header(with_units, line, index, index + 2)
    if matcher.reading_inputs and _is_second_row(cells, below, matcher):
        padding = [""] * (len(below) - len(cells))
        return Header([*cells, *padding], line, index, index + 2, below)
    return Header(cells, line, index, index + 1)


def _header_index(rows: Sequence[Row], matcher: Headers) -> int | None:
    """The row that names most inputs, unless a table starts above it. Failing that, the first of the widest rows."""
    best, best_merit = None, (False, 0)
    for index, (_, cells) in enumerate(rows):
        merit = _merit(tuple(cells), matcher)
        if merit > best_merit:
            best, best_merit = index, merit
            if index + 1 < len(rows) and _starts_table(cells, rows[index + 1][1], matcher):
                break
    if best is None and rows:
        return max(range(len(rows)), key=lambda index: sum(map(bool, rows[index][1])))
    if best and _is_second_row(rows[best - 1][1], rows[best][1], matcher) and _is_upper_row(rows, best - 1, matcher):
        return best - 1
    return best


@lru_cache(maxsize=256)
def _merit(cells: tuple[str, ...], matcher: Headers) -> tuple[bool, int]:
    """A row with no more than a title block's labels is the header only if no other row names an input."""
    words = [cell for cell in cells if cell.strip(" -–—") and not _NUMBER.fullmatch(cell)]
    score = matcher.score(words)
    if not score or not matcher.reading_inputs:
        return False, score
    return not matcher.positions(words).keys() <= _title_inputs(matcher), score


def _title_inputs(matcher: Headers) -> set[str]:
    return set(map(matcher.roles.input_for, FIELDS))


def _starts_table(cells: list[str], below: list[str], matcher: Headers) -> bool:
    """Whether these are headers with readings under them, rather than the labels and values of a title block."""
    numeric = [i for i, cell in enumerate(cells[: len(below)]) if _takes_numbers(cell, matcher)]
    return (
        matcher.score(cells) > 1
        and not any(map(_NUMBER.fullmatch, cells))
        and any(
            _NUMBER.fullmatch(below[i]) and matcher.input_of(cells[i]) not in _title_inputs(matcher) for i in numeric
        )
    )


def _is_upper_row(rows: Sequence[Row], index: int, matcher: Headers) -> bool:
    """Whether a row names a column that the row under it leaves without a header."""
    cells, below = rows[index][1], rows[index + 1][1]
    names = matcher.positions(cells)
    return any(not cell_at(below, position) for name, position in names.items() if name not in _title_inputs(matcher))


def _is_second_row(cells: list[str], below: list[str], matcher: Headers) -> bool:
    """Whether the row under a header states no characteristic and no reading, but divides or numbers its columns."""
    if not below or any(map(_DECIMAL.fullmatch, below)):
        return False
    positions, roles = matcher.positions(cells), matcher.roles
    stated = [cell_at(below, position) for name, position in positions.items() if name in matcher.limits]
    if any(re.search(r"\d", cell) for cell in stated):
        return False
    if "id" in meanings(next((cell for cell in below if cell.strip()), "")):
        return True
    keys = [positions[name] for name in (roles.id, roles.name, roles.designation) if name in positions]
    if any(cell_at(below, position) for position in keys):
        return False
    numbers = [cell.strip() for cell in below if is_number(cell)]
    return _divides(cells, below) and (bool(keys) or len(set(numbers)) == len(numbers))


def _divides(cells: list[str], below: list[str]) -> bool:
    """Whether a row has more cells under some headers, and none under others."""
    width = range(max(len(cells), len(below)))
    divides = any(cell_at(below, position) and not cell_at(cells, position) for position in width)
    divides = divides or all(_names_piece(cell) for cell in below if cell.strip())
    leaves_out = any(cell_at(cells, position) and not cell_at(below, position) for position in width)
    return divides and leaves_out


def _names_piece(cell: str) -> bool:
    stem, number, _ = split_header(cell)
    return bool(number) and "piece" in meanings(stem)


def divided_headers(header: Header, matcher: Headers) -> list[str]:
    """One header to a column: `Tolerance` over `upper` and `lower` gives `Tolerance upper` and `Tolerance lower`."""
    if not header.second_row:
        return header.cells
    has_pieces = any(re.search(r"\d", cell) for cell in header.second_row)
    return [
        _joined(group, lower, has_pieces, matcher) if lower and group else group or lower
        for _, group, lower in _groups(header)
    ]


def answer_columns(header: Header, matcher: Headers) -> Iterator[tuple[int, str, str]]:
    """The position, the two headers and the verdict of each column such as `yes` under `Conforms`."""
    for position, group, lower in _groups(header) if header.second_row else ():
        if question := _question(group, lower, matcher):
            yield position, f"{group} {lower}", question


def _groups(header: Header) -> Iterator[tuple[int, str, str]]:
    group = ""
    for position in range(len(header.cells)):
        lower = cell_at(header.second_row, position)
        group = cell_at(header.cells, position) or (group if lower else "")
        yield position, group, lower


def _question(group: str, lower: str, matcher: Headers) -> str:
    vocabulary = matcher.vocabulary
    answer = yes_or_no(lower, vocabulary)
    if not answer or not any(is_verdict(word, vocabulary) for word in group.split()) or is_rejection(group, vocabulary):
        return ""
    return GOOD if answer == YES else BAD


def _joined(group: str, lower: str, has_pieces: bool, matcher: Headers) -> str:
    if "id" in meanings(lower):
        return group
    question = _question(group, lower, matcher)
    if question:
        return "OK" if question == GOOD else "NOK"
    whole = f"{group} {lower}"
    if matcher.input_of(group) in matcher.reading_inputs and meanings(lower) & STATISTICS and not has_pieces:
        return whole
    if matcher.input_of(whole) not in ("", matcher.input_of(group)):
        return whole
    return lower if matcher.input_of(lower) or meanings(lower) else whole


def _takes_numbers(header: str, matcher: Headers) -> bool:
    claim = matcher.claim(header)
    return claim is not None and is_numeric(claim.input)


def _with_units(headers: list[str], below: list[str], matcher: Headers) -> list[str] | None:
    """The headers with their units, if the row below holds nothing else."""
    if any(map(_NUMBER.fullmatch, below)):
        return None
    if not any(cell.strip(" []()-–") for cell in below):
        return headers
    unheaded = [cell.strip(" []()-–") for i, cell in enumerate(below) if not cell_at(headers, i)]
    if not all(map(is_unit, filter(None, unheaded))):
        return None
    stripped = [cell.strip().strip("[]()-–") for cell in below[: len(headers)]]
    units = {i: unit for i, unit in enumerate(stripped) if unit}
    if not _are_units(units, headers, matcher):
        return None
    return [_with_unit(header, units.get(i, ""), matcher) for i, header in enumerate(headers)]


def _are_units(cells: dict[int, str], headers: list[str], matcher: Headers) -> bool:
    if any(re.match(r"[+.,]?\d(?!/)", cell) for cell in cells.values()):
        return False
    under_inputs = {i: cell for i, cell in cells.items() if matcher.claim(headers[i])}
    are_known = all(is_unit(cell) or matcher.is_exact(f"{headers[i]} [{cell}]") for i, cell in under_inputs.items())
    return are_known and any(_takes_numbers(headers[i], matcher) for i in cells)


def _with_unit(header: str, unit: str, matcher: Headers) -> str:
    is_of_a_piece = not matcher.claim(header) and is_unit(unit) and re.search(r"\d\s*$", header)
    return f"{header} [{unit}]" if unit and (is_of_a_piece or _takes_numbers(header, matcher)) else header
