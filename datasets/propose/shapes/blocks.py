"""The map of one body of numbers, with its limits in its headers, its rows or its title block."""

import re
from collections.abc import Sequence
from dataclasses import replace

from normcheck.datasets.maps.block import Block, Field, ReadingColumn, StatisticColumn
from normcheck.datasets.maps.places import InColumn, InReadings, InRow, NameAndDetail
from normcheck.datasets.propose import fields, form_rows
from normcheck.datasets.propose.header_row import Header
from normcheck.datasets.propose.labelled_rows import find_labelled_rows
from normcheck.datasets.propose.pieces.block import add_pieces
from normcheck.datasets.propose.pieces.pieces import PieceColumn, with_pieces
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.propose.shapes.bodies import Body
from normcheck.datasets.propose.shapes.columns import Columns
from normcheck.datasets.propose.shapes.requirements import Requirement, unit_in
from normcheck.datasets.propose.shapes.title_limits import TitleLimits, title_limits
from normcheck.datasets.tables import Grid, Row
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import meanings, split_header
from normcheck.engine.account import column_letter

IN_HEADERS, UNDER_ONE_REQUIREMENT = "requirements-in-headers", "one-requirement"


def propose_by_shape(grid: Grid, rows: Sequence[Row], body: Body, matcher: Headers) -> Proposal | None:
    """None if no numbers have a requirement. A column's own header outranks its row, and that the title block."""
    columns = Columns(rows, body, matcher)
    in_headers, in_title = columns.in_headers(), title_limits(rows[: body.top], matcher)
    if in_headers:
        return _under_own_headers(_Shape(grid, body, columns), in_headers)
    if columns.limits.keys() - {matcher.roles.nominal}:
        return _beside_own_limits(_Shape(grid, body, columns))
    return _under_one_requirement(_Shape(grid, body, columns), in_title) if in_title and not columns.limits else None


class _Shape:
    def __init__(self, grid: Grid, body: Body, columns: Columns) -> None:
        self.grid, self.body, self.columns, self.matcher = grid, body, columns, columns.matcher
        self.roles = columns.matcher.roles

    def start(self, readings: Sequence[int], *, under_facts: bool = False) -> Proposal:
        """A plain table, without the rows of the form and of labelled statistics."""
        body, grid = self.body, self.grid
        skipped = body.start if under_facts else body.header + 1
        header = Header(self.columns.headers, grid.head[body.header][0], body.top, skipped)
        proposal = Proposal.plain(grid.table(header.cells, skipped))
        proposal.block = replace(proposal.block, header_line=header.line, titles=grid.head[: body.top])
        form_rows.find_form_rows(proposal, header, grid, readings, self.matcher)
        find_labelled_rows(proposal, grid, readings, self.matcher)
        fields.add_nonconformances(proposal, self.matcher)
        return proposal

    def in_row(self, cells: dict[int, str], name: str) -> list[Field]:
        by_position = [cells.get(position, "") for position in range(len(self.columns.headers))]
        return [Field(InRow(by_position), "", name)] if any(by_position) else []

    def crossed(
        self, block: Block, layout: str, labels: dict[int, str], statistics: Sequence[StatisticColumn] = ()
    ) -> Block:
        """With these columns of readings."""
        reading = self.roles.reading
        block = block.without_fields(*labels, *(column.position for column in statistics))
        readings = [ReadingColumn(position, label, reading) for position, label in labels.items()]
        block = replace(block, layout=layout, readings=readings, statistics=statistics)
        block = block.with_fields(Field(InReadings(reading), "", reading))
        return fields.with_extremes(block, self.matcher) if statistics else block


def _placed(block: Block, position: int | None, name: str, unit: str = "") -> Block:
    if position is None or position not in block.fields:
        return block
    return replace(block, fields={**block.fields, position: block.fields[position]._replace(input=name, unit=unit)})


def _distinct(names: dict[int, str]) -> dict[int, str]:
    names = {position: " ".join(name.split()) for position, name in names.items()}
    return {
        position: name
        if name and list(names.values()).count(name) == 1
        else f"{name} ({column_letter(position)})".strip()
        for position, name in names.items()
    }


def _under_own_headers(shape: _Shape, requirements: dict[int, Requirement]) -> Proposal:
    columns, roles = shape.columns, shape.roles
    is_in_a_row = any(one.name == columns.headers[position] for position, one in requirements.items())
    proposal = shape.start(list(requirements), under_facts=is_in_a_row and len(columns.facts) == 1)
    names = _distinct({position: one.name or one.text for position, one in requirements.items()})
    block = shape.crossed(proposal.block, IN_HEADERS, names)
    units = {position: one.unit or (unit_in(one.name) if is_in_a_row else "") for position, one in requirements.items()}
    proposal.block = _placed(block, columns.label(min(requirements)), roles.id).with_fields(
        *shape.in_row(names, roles.name),
        *shape.in_row({position: one.text for position, one in requirements.items()}, roles.tolerance),
        *shape.in_row(units, roles.unit),
    )
    return proposal


def _beside_own_limits(shape: _Shape) -> Proposal | None:
    columns, roles, matcher = shape.columns, shape.roles, shape.matcher
    limits = list(columns.limits.values())
    readings, statistics = columns.readings(columns.figures_of_rows(), [columns.headers[at] for at in limits], limits)
    named = [position for position in readings if matcher.input_of(columns.headers[position]) == roles.reading]
    readings = named if len(named) == 1 and not split_header(columns.headers[named[0]])[1] else readings
    if not readings or not columns.are_under_its_limits(readings):
        return None
    proposal = shape.start(readings)
    block, present = proposal.block, matcher.positions(columns.headers)
    for name, position in columns.limits.items():
        if matcher.input_of(columns.headers[position]) != name:
            block = _placed(block, position, name, unit_in(columns.headers[position]))
    if roles.unit not in present:
        block = _placed(block, columns.units(min(readings)), roles.unit)
    if len(readings) == 1:
        proposal.block = _placed(block, readings[0], roles.reading, unit_in(columns.headers[readings[0]]))
    else:
        proposal.block = block.without_fields(*(column.position for column in statistics if not meanings(column.label)))
        pieces = [_piece_column(position, columns.headers[position]) for position in readings]
        add_pieces(proposal, with_pieces(pieces), "", matcher)
    add_name(proposal, columns)
    return proposal


def _piece_column(position: int, header: str) -> PieceColumn:
    stem, number, unit = split_header(header)
    return PieceColumn(
        position, header or column_letter(position), "", unit, number or header, stem=stem if number else ""
    )


def add_name(proposal: Proposal, columns: Columns) -> None:
    """The name of a characteristic is the row's text, in preference to its number."""
    matcher, block = columns.matcher, proposal.block
    position = fields.field_positions(block, matcher).get(matcher.roles.name)
    if position is not None and (position not in columns.numeric or matcher.is_exact(columns.headers[position])):
        return
    if columns.limits and matcher.roles.name not in (*matcher.mapped, *matcher.options.set):
        proposal.block = _placed(block, columns.name(min(columns.limits.values())), matcher.roles.name)


def _under_one_requirement(shape: _Shape, limits: TitleLimits) -> Proposal | None:
    columns, roles = shape.columns, shape.roles
    readings, statistics = columns.readings(
        [limits.figures] * len(columns.samples[0].cells), [one.label for one in limits.fields.values()]
    )
    if not readings:
        return None
    proposal = shape.start(readings)
    labels = _distinct({position: columns.headers[position] for position in readings})
    block = shape.crossed(proposal.block, UNDER_ONE_REQUIREMENT, labels, statistics)
    units = {position: unit_in(columns.headers[position]) for position in readings}
    if len(set(units.values())) == 1:
        position = fields.field_positions(block, shape.matcher)[roles.reading]
        block = _placed(block, position, roles.reading, units[readings[0]])
    block = replace(
        block,
        readings=[replace(one, unit=units[one.position]) for one in block.readings],
        used_titles=frozenset(limits.cells),
    )
    present = fields.field_positions(block, shape.matcher)
    block = block.with_fields(*(field for name, field in limits.fields.items() if name not in present))
    proposal.block = _with_pieces_of_grid(shape, block, labels)
    return proposal


def _with_pieces_of_grid(shape: _Shape, block: Block, labels: dict[int, str]) -> Block:
    """A row is a piece and its columns are points on it, unless only the headers are named like pieces."""
    columns, roles = shape.columns, shape.roles
    label, stem = columns.label(min(labels)), split_header(next(iter(labels.values())))[0]
    header = "" if label is None else columns.headers[label]
    in_row = shape.in_row(labels, roles.id)[0]
    names_rows = shape.matcher.input_of(header) == roles.id or meanings(header) & {"id", "piece"}
    is_one_row = len(columns.samples[0].cells) == 1
    if len(labels) > 1 and is_one_row:
        return block.with_fields(in_row)
    if (
        label is not None
        and len(labels) > 1
        and not names_rows
        and (not re.search(r"[^\W\d]", stem) or "piece" in meanings(stem))
    ):
        return replace(
            block, fields={**block.fields, label: Field(NameAndDetail(InColumn(label), in_row.place), header, roles.id)}
        )
    points = [in_row._replace(input=roles.measuring_point)] if len(labels) > 1 else []
    return _placed(block, label, roles.id).with_fields(*points)
