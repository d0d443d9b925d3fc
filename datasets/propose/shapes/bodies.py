"""The runs of numbers in a sheet, each with the header over it."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from normcheck.datasets.cells.figures import is_number, numbers_in, without_dates
from normcheck.datasets.propose.shapes.requirements import limit_in, split_requirement
from normcheck.datasets.tables import Row, cell_at
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import meanings
from normcheck.datasets.words.titles import FIELDS
from normcheck.datasets.words.verdicts import is_verdict
from normcheck.engine.language.units import is_unit

_ROWS_OF_A_HEADER = 6
"""How far above its first numbers a header may stand, with units and limits in between."""
_FEW_NUMBERS = 4
_TEXTS_BEFORE_A_LIMIT = 3
_OF_A_TITLE = frozenset({*FIELDS, "caption", "qty", "closing"}) - {"id", "unit", "part"}


class Body(NamedTuple):
    """Its numbers are indexes of the sheet's rows."""

    top: int
    """The first row of its header."""
    header: int
    """The row that names the columns of numbers."""
    headers: list[str]
    start: int
    """Its first row of numbers that are no limits."""
    end: int
    """The row after its last."""


def is_figure(cell: str) -> bool:
    """Whether a cell is one number, and no date or time."""
    return is_number(cell) and without_dates(cell) == cell


def find_bodies(rows: Sequence[Row], matcher: Headers) -> list[Body]:
    numbers = [_data_positions(cells, matcher) for _, cells in rows]
    bodies: list[Body] = []
    for index, positions in enumerate(numbers):
        if not positions:
            continue
        after = bodies[-1].end if bodies else 0
        body = _body_from(rows, range(max(after, index - _ROWS_OF_A_HEADER), index), positions, matcher)
        if bodies and body and not _has_data(rows, numbers, bodies[-1]):
            bodies[-1] = body
        elif body and (not bodies or _is_set_apart(rows, bodies[-1], body)):
            bodies.append(body)
        elif bodies:
            bodies[-1] = bodies[-1]._replace(end=index + 1)
    return [body for body in bodies if _has_data(rows, numbers, body)]


def _is_set_apart(rows: Sequence[Row], before: Body, body: Body) -> bool:
    """A row with words in place of its readings is no header of those under it."""
    last_line, last_cells = rows[before.end - 1]
    pairs = zip(last_cells, body.headers, strict=False)
    if any(split_requirement(above) and split_requirement(cell) for above, cell in pairs):
        return False
    follows_a_gap = rows[body.top][0] - last_line > body.top - before.end + 1
    return follows_a_gap or (body.top > before.end and body.headers[:1] == before.headers[:1])


def parts_of(rows: Sequence[Row], bodies: Sequence[Body]) -> list[Sequence[Row]]:
    """The rows of each body, with its titles and its foot. The first blank line after a body ends its foot."""
    cuts = [0]
    for body, following in pairwise(bodies):
        gaps = (index for index in range(body.end, following.top + 1) if rows[index][0] > rows[index - 1][0] + 1)
        cuts.append(next(gaps, body.end))
    return [rows[start:end] for start, end in zip(cuts, [*cuts[1:], len(rows)], strict=True)]


def _data_positions(cells: Sequence[str], matcher: Headers) -> list[int]:
    """Where a row has numbers, unless they number its columns, or are the limits or the values of its labels."""
    filled = [position for position, cell in enumerate(cells) if cell.strip()]
    figures = [position for position in filled if is_figure(cells[position])]
    if not figures or _numbers_the_columns([cells[position] for position in figures]):
        return []
    if len(filled) > 1 and figures == filled[:1] and cells[filled[0]].strip().isdigit():
        return []
    texts = [cells[position].strip() for position in filled if position < figures[0]]
    return [] if _are_limits(texts, len(figures), matcher) or _are_labelled(cells, figures) else figures


def _are_limits(texts: Sequence[str], count: int, matcher: Headers) -> bool:
    """Given the texts before a row's numbers, and how many those are."""
    if not 0 < len(texts) <= _TEXTS_BEFORE_A_LIMIT or not limit_in(texts[-1], matcher):
        return False
    return count <= 2 or not any(map(matcher.input_of, texts[:-1]))


def _are_labelled(cells: Sequence[str], figures: Sequence[int]) -> bool:
    labels = [cell_at(cells, position - 1) if position else "" for position in figures]
    return all(label.endswith(":") or meanings(label) & _OF_A_TITLE for label in labels)


def _numbers_the_columns(cells: Sequence[str]) -> bool:
    return len(cells) > 2 and [cell.strip() for cell in cells] == [str(count + 1) for count in range(len(cells))]


def _body_from(rows: Sequence[Row], above: range, positions: Sequence[int], matcher: Headers) -> Body | None:
    """The body whose first numbers stand under these rows, if one of them is a header."""
    first = rows[above.stop][1]

    def merit(index: int) -> tuple[int, int, int]:
        cells = rows[index][1]
        filled = [position for position, cell in enumerate(first) if cell.strip()]
        return sum(bool(cell_at(cells, at)) for at in positions), sum(bool(cell_at(cells, at)) for at in filled), index

    candidates = [index for index in above if _may_be_header(rows[index][1], positions, matcher)]
    # Between a header and its numbers there is no blank line, and above it there often is.
    near = [
        index
        for index in candidates
        if rows[above.stop][0] - rows[index][0] <= above.stop - index + (index == above.stop - 1)
    ]
    if not near:
        return None
    header = top = max(near, key=merit)
    headers = [cell.strip() for cell in rows[header][1]]
    if header > above.start and not headers[0] and cell_at(first, 0) and rows[header - 1][0] + 1 == rows[header][0]:
        top = header - 1
        headers = [own or upper.strip() for own, upper in zip_longest(headers, rows[top][1], fillvalue="")]
    if header + 1 < above.stop and _numbers_the_columns([cell for cell in rows[header + 1][1] if cell.strip()]):
        header += 1
        headers = _numbered(headers, rows[header][1])
    return Body(top, header, headers, above.stop, above.stop + 1)


def _numbered(headers: Sequence[str], numbers: Sequence[str]) -> list[str]:
    """With the numbers of a row under them, each after the header that stands over the first."""
    stem = cell_at(headers, next(position for position, number in enumerate(numbers) if number.strip()))
    pairs = zip_longest(headers, numbers, fillvalue="")
    return [f"{stem} {number.strip()}".strip() if number.strip() else own for own, number in pairs]


def _may_be_header(cells: Sequence[str], positions: Sequence[int], matcher: Headers) -> bool:
    over = [cell for position in positions if (cell := cell_at(cells, position))]
    if not over or all(is_unit(cell.strip("[]()")) and len(cell) > 1 for cell in over):
        return False
    if any(re.fullmatch(r"[-+]?\d*[.,]\d+", cell) or is_verdict(cell, matcher.vocabulary) for cell in over):
        return False
    label, *rest = (cell.strip() for cell in cells if cell.strip())
    return not label.endswith(":") and not _states_limits(label, [label, *rest] if over == [label] else over, matcher)


def _states_limits(label: str, over: Sequence[str], matcher: Headers) -> bool:
    """Given a row's first cell, and its cells over the numbers. A header may start with `Min` too."""
    others = [cell for cell in over if cell != label]
    if not limit_in(label, matcher) or not any(re.search(r"\d", cell) for cell in others):
        return False
    are_figures = all(map(is_figure, others)) and not _numbers_the_columns(others)
    return label not in over or are_figures or split_requirement(over[-1]) is not None


def _has_data(rows: Sequence[Row], numbers: Sequence[Sequence[int]], body: Body) -> bool:
    """A title block has a few whole numbers too."""
    figures = numbers_in(
        rows[index][1][position] for index in range(body.start, body.end) for position in numbers[index]
    )
    return len(figures) >= _FEW_NUMBERS or not all(figure.is_integer() for figure in figures)
