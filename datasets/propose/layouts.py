"""Finds the table in a grid, and its layout, by the words of its header and its labels."""

from dataclasses import replace

from normcheck.datasets.machines.pcdmis import report as pcdmis
from normcheck.datasets.machines.pcdmis.table import pcdmis_table
from normcheck.datasets.propose import fields, form_rows
from normcheck.datasets.propose.header_row import Header, answer_columns, divided_headers, find_header
from normcheck.datasets.propose.labelled_rows import find_labelled_rows
from normcheck.datasets.propose.limits_above import block as limits_above
from normcheck.datasets.propose.limits_above.outline import find_outline
from normcheck.datasets.propose.machine_fields import machine_proposal
from normcheck.datasets.propose.pieces import block as pieces
from normcheck.datasets.propose.pieces.free_columns import unclear_columns
from normcheck.datasets.propose.pieces.piece_columns import find_piece_columns
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.tables import Grid, MachineTable, Table
from normcheck.datasets.words.headers import Headers
from normcheck.engine.doubts import Doubt

PLAIN = "table"
LAYOUTS = (PLAIN, pieces.NAME, limits_above.NAME, pcdmis.NAME)
"""What --layout may name."""


def by_words(grid: Grid | Table, matcher: Headers) -> Proposal:
    """The table that the words of a header or of some labels show."""
    if isinstance(grid, MachineTable):
        return machine_proposal(grid, matcher)
    if isinstance(grid, Table):
        return _in_rows(Proposal.plain(grid), Header(list(grid.headers)), None, matcher)
    layout = matcher.options.layout
    has_dimensions = matcher.roles.reading in matcher.inputs
    if has_dimensions and layout in (None, pcdmis.NAME) and pcdmis.is_report(grid):
        return machine_proposal(pcdmis_table(grid, matcher), matcher, pcdmis.NAME)
    header = find_header(grid, matcher)
    outline = find_outline(grid, header, matcher) if has_dimensions and layout in (None, limits_above.NAME) else None
    if outline:
        proposal = limits_above.propose_limits_above(grid, outline, matcher)
        fields.add_requirements(proposal, matcher)
        fields.add_title_fields(proposal, fields.labelled_fields(proposal, grid, matcher), matcher)
        return proposal
    proposal = Proposal.plain(grid.table(divided_headers(header, matcher), header.skipped))
    header_rows = grid.head[header.titles : header.skipped]
    proposal.block = replace(
        proposal.block,
        header_line=header.line,
        notes=header.notes,
        titles=grid.head[: header.titles],
        header_rows=header_rows if len(header_rows) > 1 else (),
    )
    fields.add_answers(_in_rows(proposal, header, grid, matcher), answer_columns(header, matcher), matcher)
    return proposal


def _in_rows(proposal: Proposal, header: Header, grid: Grid | None, matcher: Headers) -> Proposal:
    """A table with a row to each reading or to each characteristic. Most are plain, and pass through untouched."""
    table = proposal.table
    if not matcher.reading_inputs or not header.cells:
        fields.add_title_fields(proposal, fields.labelled_fields(proposal, grid, matcher) if grid else {}, matcher)
        return proposal
    layout = matcher.options.layout
    columns = [] if layout == PLAIN else find_piece_columns(table, header, grid, matcher, forced=layout == pieces.NAME)
    readings = [column.position for column in columns] or _reading_columns(table, matcher)
    if not readings:
        _doubt_layout(proposal, matcher)
    else:
        if grid and (columns or form_rows.is_form(table, header, grid, matcher)):
            form_rows.find_form_rows(proposal, header, grid, readings, matcher)
        find_labelled_rows(proposal, grid, readings, matcher)
        fields.add_nonconformances(proposal, matcher)
    titles = fields.labelled_fields(proposal, grid, matcher) if grid and readings else {}
    if columns:
        pieces.add_pieces(proposal, columns, titles["id"].value if "id" in titles else "", matcher)
    fields.add_whole_names(proposal, matcher)
    fields.add_requirements(proposal, matcher)
    fields.add_title_fields(proposal, titles, matcher)
    return proposal


def _reading_columns(table: Table, matcher: Headers) -> list[int]:
    readings = {*matcher.reading_inputs, matcher.roles.verdict}
    positions = matcher.positions(table.headers)
    return [position for name, position in positions.items() if name in readings or name not in matcher.inputs]


def _doubt_layout(proposal: Proposal, matcher: Headers) -> None:
    headers = [] if matcher.options.layout else unclear_columns(proposal.table, matcher)
    if len(headers) > 1:
        doubt = Doubt.of("no_reading_header", "choose_layout", first=headers[0], last=headers[-1], layout=pieces.NAME)
        proposal.block = replace(proposal.block, doubts=[doubt])
