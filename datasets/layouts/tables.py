"""Finds the table in each grid, and gives it one reading to a row."""

from collections.abc import Sequence

from normcheck._errors import NormcheckError, nearest
from normcheck.datasets import size_limits
from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts import form_rows
from normcheck.datasets.layouts.header_row import Header, divided_headers, find_header
from normcheck.datasets.layouts.limits_above import table as limits_above
from normcheck.datasets.layouts.limits_above.labelled_rows import Block, find_block
from normcheck.datasets.layouts.mixed_cells import has_mixed_cells, with_requirements, with_whole_names
from normcheck.datasets.layouts.other_rows import has_labels, without_labelled_rows
from normcheck.datasets.layouts.parts_in_columns import table as parts_in_columns
from normcheck.datasets.layouts.parts_in_columns.free_columns import unclear_columns
from normcheck.datasets.layouts.parts_in_columns.piece_columns import find_piece_columns
from normcheck.datasets.layouts.pcdmis import report as pcdmis
from normcheck.datasets.layouts.pcdmis import table as pcdmis_table
from normcheck.datasets.layouts.title_block import title_fields, with_title_fields
from normcheck.datasets.layouts.title_verdicts import doubt_rejecting_titles
from normcheck.datasets.layouts.words import LIMITS, cell_at, input_of, inputs_of, is_verdict, reading_inputs
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.tables import Grid, Table

PLAIN = "table"
LAYOUTS = (PLAIN, parts_in_columns.NAME, limits_above.NAME, pcdmis.NAME)
"""What --layout may name."""

_NEEDS = {
    parts_in_columns.NAME: "a header over the columns of the pieces",
    limits_above.NAME: "a row with a label such as Nominal, USL or LSL, and a row that names the characteristics",
    pcdmis.NAME: "dimensions with their headings",
}
_FEW_ROWS = 3
_TEMPLATE_GUIDE = ["Column", "What it holds", "What it may be", "If it is blank"]
"""The first row of the sheet that explains a template's columns."""


def find_tables(grids: Sequence[Grid | Table], matcher: Headers, options: ReadOptions) -> list[Table]:
    """A table for each grid. A sheet that is not in the layout that --layout names is read as a plain table."""
    layout = options.layout
    if layout and layout not in LAYOUTS:
        raise NormcheckError(f"--layout: '{layout}' is none of {', '.join(LAYOUTS)}.{nearest(layout, LAYOUTS)}")
    with_data = [grid for grid in grids if not _is_template_guide(grid)] or grids
    sheets = [_table(grid, matcher, options) for grid in with_data]
    if layout in _NEEDS and not any(sheet.account.layout == layout for sheet in sheets):
        raise NormcheckError(f"{sheets[0].account.file}: --layout {layout} needs {_NEEDS[layout]}.")
    return sheets


def _is_template_guide(grid: Grid | Table) -> bool:
    return isinstance(grid, Grid) and bool(grid.head) and grid.head[0][1] == _TEMPLATE_GUIDE


def _table(grid: Grid | Table, matcher: Headers, options: ReadOptions) -> Table:
    if isinstance(grid, Table):
        return _report(grid, Header(list(grid.headers)), None, matcher, options) if reading_inputs(matcher) else grid
    has_dimensions = "measured" in matcher.inputs and "characteristic" in matcher.inputs
    if has_dimensions and options.layout in (None, pcdmis.NAME) and pcdmis.is_report(grid):
        return pcdmis_table.long_table(grid, matcher)
    header = find_header(grid, matcher, options.header_line)
    block = _limits_block(grid, header, matcher, options) if has_dimensions else None
    if block:
        sheet = with_requirements(limits_above.long_table(grid, block, matcher), matcher)
        doubt_rejecting_titles(sheet, grid.head[: block.first], matcher)
        return with_title_fields(sheet, title_fields(grid.head[: block.first], grid.merges), matcher, options)
    header.describe(grid.account)
    sheet = grid.table(divided_headers(header, matcher), header.skipped)
    return _report(sheet, header, grid, matcher, options) if reading_inputs(matcher) and header.cells else sheet


def _limits_block(grid: Grid, header: Header, matcher: Headers, options: ReadOptions) -> Block | None:
    """The more a header looks like a plain table's, the more it takes to find limits above."""
    if options.layout:
        return find_block(grid.head, matcher, options.header_line) if options.layout == limits_above.NAME else None
    names = inputs_of(tuple(header.cells), matcher).keys() & {*LIMITS, "characteristic", "measured"}
    if len(names) > 1 and "measured" in names:
        return None
    block = find_block(grid.head, matcher, options.header_line, warily=len(names) > 1)
    return block or _block_with_verdicts(grid, header, matcher)


def _block_with_verdicts(grid: Grid, header: Header, matcher: Headers) -> Block | None:
    """The quick way through a wide sheet takes numbers only."""
    positions = inputs_of(tuple(header.cells), matcher)
    planned = [position for name, position in positions.items() if name not in matcher.inputs]
    labels = positions.get("id", 0)
    if not planned or min(planned) <= labels or header.skipped > header.titles + 1:
        return None
    first_rows = grid.head[header.skipped :][:_FEW_ROWS]
    if not any(is_verdict(cell_at(cells, position), matcher) for _, cells in first_rows for position in planned):
        return None
    return Block(labels, header.titles, header.titles, len(header.cells))


def _report(sheet: Table, header: Header, grid: Grid | None, matcher: Headers, options: ReadOptions) -> Table:
    """A table with a row to each reading or to each characteristic. Most are plain, and pass through untouched."""
    forced = options.layout == parts_in_columns.NAME
    columns = [] if options.layout == PLAIN else find_piece_columns(sheet, header, grid, matcher, forced=forced)
    readings = [column.position for column in columns] or _reading_columns(sheet, matcher)
    if not readings:
        _doubt_layout(sheet, matcher, options)
        return with_requirements(with_whole_names(sheet, matcher), matcher)
    fields = title_fields(grid.head[: header.titles], grid.merges) if grid and header.titles else {}
    if grid and (columns or _is_form(sheet, header, grid, matcher)):
        sheet = _without_form(sheet, header, grid, readings, matcher)
    sheet = form_rows.with_nonconformances(_without_labels(sheet, grid, readings, matcher), matcher)
    if columns:
        sheet = parts_in_columns.one_reading_to_a_row(sheet, columns, fields.get("id", ""), matcher, options)
    return with_title_fields(with_requirements(with_whole_names(sheet, matcher), matcher), fields, matcher, options)


def _without_form(sheet: Table, header: Header, grid: Grid, readings: Sequence[int], matcher: Headers) -> Table:
    doubt_rejecting_titles(sheet, grid.head[: header.titles], matcher)
    form = form_rows.Form(grid.head[: header.skipped], grid.merges, readings, matcher)
    sheet = form_rows.without_form_rows(sheet, form)
    return form_rows.with_stacked_deviations(sheet, grid.merges, readings[0], matcher)


def _reading_columns(sheet: Table, matcher: Headers) -> list[int]:
    readings = {*reading_inputs(matcher), "result"}
    positions = inputs_of(tuple(sheet.headers), matcher)
    return [position for name, position in positions.items() if name in readings or name not in matcher.inputs]


def _is_form(sheet: Table, header: Header, grid: Grid, matcher: Headers) -> bool:
    """Whether the table may have rows of a form. One that gets new columns must lose its repeated headers here."""
    if header.titles or header.second_row or grid.merges:
        return True
    return form_rows.has_closing_rows(grid.head[header.skipped :][-_FEW_ROWS:]) or has_mixed_cells(sheet, matcher)


def _without_labels(sheet: Table, grid: Grid | None, readings: Sequence[int], matcher: Headers) -> Table:
    """Labels stand where the pieces are named. The end of a long table is not yet seen."""
    inputs = inputs_of(tuple(sheet.headers), matcher)
    position = inputs.get("id")
    # Where rows state their requirements, one without any may be a total.
    labelling = ("", "part", "lot", "characteristic") if inputs.keys() & set(LIMITS) else ("", "part", "lot")
    if position is None and input_of(sheet.headers[0], matcher) in labelling and 0 not in readings:
        position = 0
    if position is None:
        return sheet
    is_seen_whole = grid is not None and len(grid.head) < size_limits.TITLE_ROWS
    if is_seen_whole and not has_labels(sheet.sample(position), matcher):
        return sheet
    return without_labelled_rows(sheet, position, readings, matcher)


def _doubt_layout(sheet: Table, matcher: Headers, options: ReadOptions) -> None:
    headers = [] if options.layout else unclear_columns(sheet, matcher)
    if len(headers) > 1:
        first, last = headers[0], headers[-1]
        sheet.account.doubt("no_reading_header", "choose_layout", first=first, last=last, layout=parts_in_columns.NAME)
