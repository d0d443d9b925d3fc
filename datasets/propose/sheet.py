"""The blocks of each grid. Words propose where they find readings with their limits, and else the shape does."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from normcheck._errors import NormcheckError, nearest
from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import copied
from normcheck.datasets.formats.grid import worksheet_grid
from normcheck.datasets.machines.pcdmis import report as pcdmis
from normcheck.datasets.maps.block import Block, RowRole
from normcheck.datasets.propose import fields, form_rows
from normcheck.datasets.propose.layouts import LAYOUTS, by_words
from normcheck.datasets.propose.limits_above import block as limits_above
from normcheck.datasets.propose.pieces import block as pieces
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.propose.shapes.blocks import add_name, propose_by_shape
from normcheck.datasets.propose.shapes.bodies import Body, find_bodies, parts_of
from normcheck.datasets.propose.shapes.columns import Columns
from normcheck.datasets.propose.shapes.feet import add_foot
from normcheck.datasets.propose.shapes.title_limits import title_limits
from normcheck.datasets.tables import Grid, MachineTable, Row, Table
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.titles import title_fields
from normcheck.engine.batch import LINE

_SHORT_SHEET = 500
"""A sheet with more rows is one block."""
_NEEDS = {
    pieces.NAME: "a header over the columns of the pieces",
    limits_above.NAME: "a row with a label such as Nominal, USL or LSL, and a row that names the characteristics",
    pcdmis.NAME: "dimensions with their headings",
}
_TEMPLATE_GUIDE = ["Column", "What it holds", "What it may be", "If it is blank"]
"""The first row of the sheet that explains a template's columns."""


def find_shapes(grids: Sequence[Grid | Table], matcher: Headers) -> list[Proposal]:
    """A map without roles for each grid. One that is not in the layout that --layout names is a plain table."""
    layout = matcher.options.layout
    if layout and layout not in LAYOUTS:
        raise NormcheckError(f"--layout: '{layout}' is none of {', '.join(LAYOUTS)}.{nearest(layout, LAYOUTS)}")
    with_data = [grid for grid in grids if not _is_template_guide(grid)] or grids
    proposals = [proposal for grid in with_data for proposal in _blocks(grid, matcher)]
    is_of_machine = isinstance(grids[0], MachineTable)
    if layout in _NEEDS and not is_of_machine and not any(one.block.layout == layout for one in proposals):
        raise NormcheckError(f"{grids[0].account.file}: --layout {layout} needs {_NEEDS[layout]}.")
    return proposals


def _is_template_guide(grid: Grid | Table) -> bool:
    return isinstance(grid, Grid) and bool(grid.head) and grid.head[0][1] == _TEMPLATE_GUIDE


def _blocks(grid: Grid | Table, matcher: Headers) -> list[Proposal]:
    """One for each run of numbers, if each has limits of its own. Pages that only repeat their top are one."""
    if not isinstance(grid, Grid):
        return [by_words(grid, matcher)]
    rows = _rows_to_shape(grid, matcher)
    bodies = find_bodies(rows, matcher)
    if len(bodies) > 1 and not _are_pages(rows, bodies):
        proposals = []
        for part in parts_of(rows, bodies):
            proposals.append(_block(_part(grid, part), part, find_bodies(part, matcher), matcher))
            fields.add_title_fields(proposals[-1], title_fields(rows[: bodies[0].top], grid.merges, matcher), matcher)
        if all(_is_complete(proposal.block, matcher) for proposal in proposals):
            proposals[0].table.account.set_aside = grid.account.set_aside
            return proposals
    return [_block(grid, rows, bodies, matcher)]


def _rows_to_shape(grid: Grid, matcher: Headers) -> Sequence[Row]:
    """There are none where the options or a plain header leave nothing to find."""
    options = matcher.options
    if not grid.head or matcher.roles.reading not in matcher.inputs or options.layout or options.header_line:
        return ()
    named = matcher.positions(grid.head[0][1])
    is_unbroken = grid.head[-1][0] - grid.head[0][0] < len(grid.head)
    is_plain = matcher.roles.reading in named and is_unbroken and not {*named, *options.set}.isdisjoint(matcher.limits)
    if is_plain or matcher.wide or matcher.roles.reading in matcher.mapped or pcdmis.is_report(grid):
        return ()
    if len(grid.head) <= size_limits.TITLE_ROWS:
        return grid.head
    rows = list(islice(grid.rows(), _SHORT_SHEET + 1))
    return rows if len(rows) <= _SHORT_SHEET else grid.head[: size_limits.TITLE_ROWS]


def _are_pages(rows: Sequence[Row], bodies: Sequence[Body]) -> bool:
    first_top = [cells for _, cells in rows[: bodies[0].start]]
    return all(cells in first_top for one, other in pairwise(bodies) for _, cells in rows[one.end : other.start])


def _part(grid: Grid, rows: Sequence[Row]) -> Grid:
    part = worksheet_grid(list(rows), rows, grid.merges, replace(copied(grid.account), set_aside=[]))
    decimal = grid.table(grid.head[0][1], 1).decimal
    return replace(part, table=lambda headers, skipped: replace(part.table(headers, skipped), decimal=decimal))


def _block(grid: Grid, rows: Sequence[Row], bodies: Sequence[Body], matcher: Headers) -> Proposal:
    proposal = by_words(grid, matcher)
    if bodies and bodies[0].start < len(grid.head):
        body, block = bodies[0], proposal.block
        columns = Columns(rows, body, matcher)
        is_over_body = rows[max(body.top - 1, 0)][0] <= (block.header_line or 0) < rows[body.start][0]
        may_be_right = is_over_body or len(bodies) > 1 or block.layout == limits_above.NAME
        is_sure = may_be_right and _words_hold(proposal, rows[: body.header + 1], columns)
        by_shape = None if is_sure else propose_by_shape(grid, rows, body, matcher)
        if by_shape:
            proposal = by_shape
            fields.add_requirements(proposal, matcher)
            fields.add_title_fields(proposal, fields.labelled_fields(proposal, grid, matcher), matcher)
        elif is_over_body and not proposal.is_final and (block.layout or body.top):
            add_name(proposal, columns)
    if not proposal.is_final:
        add_foot(proposal, grid, matcher)
        form_rows.find_labelled_foot(proposal, grid, matcher)
    if any(row.role == RowRole.FORM for row in proposal.block.other_rows):
        fields.add_title_fields(proposal, fields.labelled_fields(proposal, grid, matcher), matcher)
    return proposal


def _words_hold(proposal: Proposal, top: Sequence[Row], columns: Columns) -> bool:
    """Whether they found readings and limits, and the shape has nothing against them. `top` ends with the header."""
    block = proposal.block
    if not _is_complete(block, columns.matcher) or _misses_limits(block, top, columns):
        return False
    if proposal.is_final or block.layout != pieces.NAME:
        return True
    takes_header_for_data = top[-1][0] in proposal.head(())[LINE]
    return not takes_header_for_data and not any(columns.is_of_words(column.position) for column in block.readings)


def _is_complete(block: Block, matcher: Headers) -> bool:
    """Whether it has readings and limits."""
    named = {*fields.field_positions(block, matcher), *matcher.options.set}
    readings = {matcher.roles.reading, *matcher.vocabulary.sheets_with} - {matcher.roles.verdict}
    return not named.isdisjoint(readings) and not named.isdisjoint(matcher.limits)


def _misses_limits(block: Block, top: Sequence[Row], columns: Columns) -> bool:
    """Whether the shape shows limits that the words mistook or did not name. `top` ends with the header."""
    matcher, roles = columns.matcher, columns.matcher.roles
    if matcher.options.map or not matcher.options.set.keys().isdisjoint(matcher.limits):
        return False
    if block.layout == limits_above.NAME:
        facts = [row.line for row in block.other_rows if row.role == RowRole.FACTS]
        are_in_titles = max(facts, default=0) <= top[-1][0]
        return are_in_titles and len(columns.numeric) > 1 and title_limits(top[:-1], matcher) is not None
    named = fields.field_positions(block, matcher).keys() & set(matcher.limits)
    unread = [columns.headers[at] for name, at in columns.limits.items() if name not in named and at in block.fields]
    is_unread = any(matcher.input_of(header) in ("", roles.tolerance) for header in unread)
    return is_unread and named <= {roles.nominal, roles.tolerance}
