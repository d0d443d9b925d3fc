"""A limit that is merged over several columns is the limit of each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from normcheck.datasets.cells.notation import is_blank
from normcheck.datasets.propose.limits_above.outline import Outline
from normcheck.datasets.propose.limits_above.rows import Labelled
from normcheck.datasets.tables import Grid, Merges, Span
from normcheck.datasets.words.headers import Headers


def merged_width(grid: Grid, outline: Outline) -> int:
    """How many columns the table has, with those that a merged limit reaches."""
    spans = (grid.merges.get(line, {}).get(outline.width - 1) for line, _ in grid.head[outline.first :])
    return max([outline.width, *(span.last_column + 1 for span in spans if span)])


def names_across(headers: Sequence[str], spans: Mapping[int, Span], facts: Sequence[Labelled]) -> list[str]:
    """The headers, each also over the columns that it is merged with and that have facts."""
    names = list(headers)
    for first, span in spans.items():
        for position in range(first + 1, min(span.last_column + 1, len(names))):
            if any(row.input and row.cells[position] for row in facts):
                names[position] = names[first]
    return names


def filled_across(
    facts: Sequence[Labelled], merges: Merges, headers: Sequence[str], pieces: pl.DataFrame, matcher: Headers
) -> list[Labelled]:
    """A form also merges cells only to make a column wider, and a limit is none of a range or a verdict under it."""

    def takes_limits(position: int) -> bool:
        header = headers[position].strip()
        if header and (matcher.statistic_of(header, headers) or matcher.is_verdict_header(header)):
            return False
        return bool(header) or not is_blank(pieces[str(position)]).all()

    filled = []
    for row in facts:
        cells = list(row.cells)
        for first, span in merges.get(row.line, {}).items():
            covered = range(first + 1, min(span.last_column + 1, len(cells)))
            for position in filter(takes_limits, covered if covered and cells[first] != row.label else ()):
                cells[position] = cells[first]
        filled.append(replace(row, cells=cells))
    return filled
