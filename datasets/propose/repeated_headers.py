"""The repetitions of a header that page breaks and joined files leave."""

from collections.abc import Mapping

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.cells.notation import as_text, bare
from normcheck.datasets.cells.quantities import is_numeric
from normcheck.datasets.maps.apply import ROW, data_rows
from normcheck.datasets.maps.block import Block, OtherRow, RowRole
from normcheck.datasets.maps.roles import Role
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.words.headers import Headers
from normcheck.engine.batch import LINE


def find_repeated_headers(proposal: Proposal, matcher: Headers) -> None:
    """They are known by the columns that are read. A header with other columns starts a table that is refused."""
    block, table = proposal.block, proposal.table
    roles = {role.position: role for role in block.assignment.columns.values() if role.position < block.width}
    positions = sorted([*roles, *(column.position for column in block.readings)])
    if len(positions) < 2:
        return
    headers = {position: table.headers[position].strip() for position in positions}
    probe = str(next((at for at in positions if at not in roles or is_numeric(roles[at].input)), positions[0]))
    names = {name for header in table.headers if header for name in (header, header.partition(" [")[0])}

    def step(block: Block, chunk: pl.DataFrame) -> Block:
        dtypes = dict(zip(chunk.columns, chunk.dtypes, strict=True))
        if any(dtypes[str(position)].is_numeric() for position in positions) or not _has_any(chunk[probe], names):
            return block
        rows = data_rows(block, chunk.with_row_index(ROW))
        rows = rows.with_columns(as_text(rows[str(position)]).fill_null("") for position in positions)
        repeats = []
        for row in rows.filter(pl.col(probe).is_in(list(names))).iter_rows(named=True):
            cells = {position: row[str(position)] for position in positions}
            if _is_header(cells, headers, roles, matcher, f"{table.place}: on line {row[LINE]}"):
                repeats.append(OtherRow(row[ROW], row[LINE], row[probe], RowRole.HEADER))
        return block.with_rows(repeats)

    proposal.add(step, (), on_head=False)


def _has_any(cells: pl.Series, names: set[str]) -> bool:
    cells = bare(cells)
    if cells.dtype != pl.String:
        return False
    return (
        cells.is_in(list(names)).any()
        if len(cells) > size_limits.SAMPLE_ROWS
        else not names.isdisjoint(cells.to_list())
    )


def _is_header(
    cells: Mapping[int, str], headers: Mapping[int, str], roles: Mapping[int, Role], matcher: Headers, place: str
) -> bool:
    claims = {position: claim for position, cell in cells.items() if (claim := matcher.claim(cell))}
    same = {
        at
        for at, claim in claims.items()
        if at in roles and (claim.input, claim.unit) == (roles[at].input, roles[at].unit)
    }
    same |= {position for position, cell in cells.items() if cell == headers[position]}
    if len(same) < len(cells) and len(claims) > max(1, len(same)):
        raise NormcheckError(f"{place} a second table starts, with other columns. Save each as a file.")
    return len(same) == len(cells)
