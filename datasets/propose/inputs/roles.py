"""Completes a map with the roles of its fields."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.cells.quantities import conversion, is_numeric
from normcheck.datasets.cells.samples import Samples
from normcheck.datasets.maps.block import Block, Field, ReadingColumn
from normcheck.datasets.maps.places import InReadings, InRow, InStatistics
from normcheck.datasets.maps.roles import Assignment, Role, VerdictColumn, Why
from normcheck.datasets.propose.inputs.assignment import Assigner, require_unit
from normcheck.datasets.propose.inputs.by_content import find_by_content
from normcheck.datasets.propose.inputs.decimals import decimal_marks_of, mark_of_requirements
from normcheck.datasets.propose.inputs.deviations import lone_deviations, take_excess, take_measured_deviations
from normcheck.datasets.propose.inputs.zones import Zones, loose_bounds
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.propose.repeated_headers import find_repeated_headers
from normcheck.datasets.tables import MachineTable
from normcheck.datasets.words.headers import Claim, Headers
from normcheck.datasets.words.labels import meanings


def add_roles(
    proposal: Proposal, matcher: Headers, elsewhere: Collection[str], *, is_main: bool = True
) -> tuple[Headers, Samples]:
    """Another file, or --set, gives the inputs in `elsewhere`. Returns what the roles were proposed by."""
    block, table = proposal.block, proposal.table
    if block.width > size_limits.COLUMNS:
        raise size_limits.exceeded(table.place, "the table", size_limits.COLUMNS, "columns")
    headers = [""] * block.next_position
    for position, field in block.fields.items():
        headers[position] = "" if field.input else block.header(position)
    stems = [field.label for field in block.fields.values() if isinstance(field.place, InReadings)]
    matcher, samples = matcher.narrowed([*headers, *stems]), proposal.samples()
    planned = _planned(headers, matcher, table.place)
    bounds = loose_bounds(headers, matcher)
    left_out = {*bounds, *planned, *(_beside_characteristics(headers, matcher) if planned else ())}
    assignment = Assigner(headers, matcher, samples, table.place).assign(list(_placed(block, matcher)), left_out)
    assignment.verdicts += _answers(block, matcher)
    Zones(assignment, matcher, samples, elsewhere).settle(headers, bounds)
    take_excess(assignment, matcher, samples)
    if not isinstance(table, MachineTable):
        assignment.lone_deviations = lone_deviations(assignment, matcher, elsewhere)
        take_measured_deviations(headers if is_main and not planned else (), assignment, matcher, samples)
    assignment.units = _field_of_units(block, assignment, matcher, samples)
    by_content = find_by_content(headers, samples, assignment, matcher) if is_main else []
    assignment.columns |= {role.input.name: role for role in by_content if role.input.name not in matcher.mapped}
    notes = [f"The column '{role.header}' was read as {role.input.name}, by its cells." for role in by_content]
    if assignment.negated:
        notes.append(f"The deviations under '{assignment.negated.header}' were taken as negative.")
    block = replace(block, assignment=assignment, notes=(*block.notes, *notes))
    proposal.block = _with_characteristics(block, planned, matcher, table.place) if planned else block
    _add_decimal_marks(proposal, matcher, samples)
    if not proposal.is_final:
        find_repeated_headers(proposal, matcher)
    return matcher, samples


def _placed(block: Block, matcher: Headers) -> Iterator[Role]:
    """The roles that a field's place gives it. They yield to a column that --map names, but readings never do."""
    for position, field in block.fields.items():
        is_displaced = field.input in matcher.mapped and not isinstance(field.place, InReadings)
        if (
            field.input in matcher.inputs
            and not field.question
            and not is_displaced
            and not matcher.is_ignored(field.input)
        ):
            declared = matcher.inputs[field.input]
            unit = field.unit if is_numeric(declared) or declared.unit_from else ""
            yield Role(position, field.label.strip(), declared, unit, Why.TERM if field.may_lack_sign else Why.PLACE)


def _answers(block: Block, matcher: Headers) -> Iterator[VerdictColumn]:
    for position, field in block.fields.items():
        if field.question:
            role = Role(position, field.label, matcher.inputs[field.input], why=Why.PLACE)
            yield VerdictColumn(role, field.question, is_proven=True)


def _field_of_units(block: Block, assignment: Assignment, matcher: Headers, samples: Samples) -> int | None:
    """Where the rule set has no input for it. A column `Unit` must hold units, and not the numbers of pieces."""
    reading = assignment.columns.get(matcher.roles.reading)
    if matcher.roles.unit in matcher.inputs or not reading:
        return None
    read = {role.position for role in assignment.every_role()}
    for position, field in block.fields.items():
        is_labelled = position not in read and "unit" in meanings(field.label) and not matcher.is_ignored(field.label)
        has_units = is_labelled and samples(position).mostly(lambda text: conversion(text, reading.input.unit))
        if field.input == matcher.roles.unit or has_units:
            return position
    return None


def _planned(headers: list[str], matcher: Headers, place: str) -> dict[int, Claim]:
    """The columns that are named after the characteristics of the control plan."""
    planned: dict[int, Claim] = {}
    names: set[str] = set()
    for position, header in enumerate(headers if matcher.wide else ()):
        claim = matcher.claim(header)
        if claim and matcher.is_planned(header):
            if claim.input.name in names:
                raise NormcheckError(f"{place}: there are two columns for '{claim.input.title}'.")
            planned[position] = claim
            names.add(claim.input.name)
    return planned


def _beside_characteristics(headers: list[str], matcher: Headers) -> list[int]:
    """On a wide sheet, the columns whose words alone would make them its readings or their names."""
    rule_set = matcher.rule_set
    return [
        position
        for position, claim in enumerate(map(matcher.claim, headers))
        if claim and not claim.is_exact
        if claim.input.name in (rule_set.wide, rule_set.join) and rule_set.vocabulary.verdict not in claim.meanings
    ]


def _with_characteristics(block: Block, planned: dict[int, Claim], matcher: Headers, place: str) -> Block:
    """On a wide sheet, the plan's characteristics are the columns of readings, and their headers are the key."""
    reading, key, roles = matcher.rule_set.wide, matcher.rule_set.join, block.assignment.columns
    if reading in roles:
        raise NormcheckError(f"{place}: the readings in '{roles[reading].header}' have no {key} in the control plan.")
    columns = [ReadingColumn(at, claim.input.title, reading, claim.unit) for at, claim in planned.items()]
    units = {column.unit for column in columns}
    names = [planned[at].input.title if at in planned else "" for at in range(block.width)]
    fields = [
        Field(InReadings(reading), "", reading, units.pop() if len(units) == 1 else ""),
        Field(InRow(names), "", key),
    ]
    for at, claim in planned.items():
        require_unit(Role(at, block.fields[at].label, matcher.inputs[reading], claim.unit), place)
    block = replace(block.without_fields(*planned), readings=columns).with_fields(*fields)
    for position, field in zip(list(block.fields)[-2:], fields, strict=True):
        roles[field.input] = Role(position, "", matcher.inputs[field.input], field.unit, Why.PLACE)
    return block


def _add_decimal_marks(proposal: Proposal, matcher: Headers, samples: Samples) -> None:
    """The columns of a layout's readings prove their mark together, and those of a wide sheet each its own."""
    block, data = proposal.block, proposal.data()
    roles = [*block.assignment.columns.values(), *block.assignment.second_candidates()]
    numeric = [role.position for role in roles if is_numeric(role.input)]
    of_readings = [at for at in numeric if isinstance(block.fields[at].place, InReadings | InStatistics)]
    cells = {at: samples(at).cells for at in numeric if at not in of_readings}
    columns = {column.position: list(data.sample(column.position)) for column in block.readings if of_readings}
    together = (
        {min(columns): [cell for own in columns.values() for cell in own]} if columns and block.layout else columns
    )
    cells |= together
    marks = decimal_marks_of(cells, data.decimal, matcher.options.decimal, _every_cell(proposal))
    shared = {marks[position] for position in together}
    marks |= dict.fromkeys([*of_readings, *(columns.keys() - together)], shared.pop() if len(shared) == 1 else EITHER)
    tolerance = block.assignment.columns.get(matcher.vocabulary.zone.tolerance)
    if tolerance and tolerance.position not in marks:
        requirements = samples(tolerance.position).texts
        if mark_of_requirements(requirements, cells, matcher.options.decimal, _every_cell(proposal)) == ",":
            marks[tolerance.position] = ","
    proposal.block = replace(block, decimals=marks)


def _every_cell(proposal: Proposal) -> Iterator[str]:
    """Of the title block, the rows above the readings, and the table's head."""
    block, table = proposal.block, proposal.table
    yield from (cell for _, cells in block.titles for cell in cells)
    yield from (cell for field in block.fields.values() if isinstance(field.place, InRow) for cell in field.place.cells)
    yield from table.headers
    yield from (cell for position in range(len(table.headers)) for cell in table.sample(position))
