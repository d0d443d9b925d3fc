"""The columns of measured deviations and of the excess, and deviations that may stand alone."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from normcheck._text import folded, spellings
from normcheck.datasets.cells.samples import Samples, rows_of
from normcheck.datasets.maps.roles import Assignment, Role, Why
from normcheck.datasets.words.headers import Headers, name_and_unit
from normcheck.engine.language.units import is_unit

_ROUNDING = 0.006
"""A deviation may be shown with two decimals."""


def take_measured_deviations(
    headers: Sequence[str], assignment: Assignment, matcher: Headers, samples: Samples
) -> None:
    """Takes a column such as `Deviation`, but only where some row has no reading, and it is no allowed deviation."""
    zone, columns = matcher.vocabulary.zone, assignment.columns
    if not zone.deviation or zone.deviation in (*columns, *matcher.mapped):
        return
    declared, used = matcher.inputs[zone.deviation], {role.position for role in assignment.every_role()}
    names = {word for text in (declared.name, *declared.aliases) for word in spellings(text)}
    for position, header in enumerate(headers):
        splits = ((name, unit) for name, unit in [(header, ""), *name_and_unit(header)] if not unit or is_unit(unit))
        name, unit = next(((name, unit) for name, unit in splits if folded(name) in names), ("", ""))
        if not name or position in used or matcher.is_ignored(header) or not samples(position).is_numeric:
            continue
        role = Role(position, header, declared, unit, Why.CELLS)
        if zone.reading not in columns:
            columns[declared.name] = role
            return
        if _fills_blanks(role, assignment, matcher, samples, is_own_name=name == declared.name):
            columns[declared.name] = role
            assignment.passed_over[position] = ()  # On the other rows, it must still agree with the reading.
            return


def _fills_blanks(role: Role, assignment: Assignment, matcher: Headers, samples: Samples, *, is_own_name: bool) -> bool:
    """Under another header than our own, the rows that have both must show that it is the reading less the nominal."""
    zone, columns = matcher.vocabulary.zone, assignment.columns
    deviations, readings = samples(role.position), samples(columns[zone.reading].position)
    lone = [row for row, cell in enumerate(readings.cells) if not cell.strip() and deviations.numbers[row] is not None]
    if not lone or is_own_name or zone.nominal not in columns:
        return bool(lone) and is_own_name
    rows = rows_of([deviations, readings, samples(columns[zone.nominal].position)])
    # That is what a formula makes of a blank reading.
    if any(rows[row][0] in (0, -(rows[row][2] or 0)) for row in lone):
        return False
    errors = [abs(own - (reading - size)) for own, reading, size in rows if own and reading and size]
    return bool(errors) and max(errors) < _ROUNDING


def take_excess(assignment: Assignment, matcher: Headers, samples: Samples) -> None:
    """Beside both deviations, numbers under `+/-` say by how much a reading is outside, unless they repeat its row."""
    zone, columns = matcher.vocabulary.zone, assignment.columns
    names = (zone.tolerance, zone.lower_deviation, zone.upper_deviation, zone.nominal, zone.reading)
    if (
        not zone.excess
        or zone.excess in columns
        or not columns.keys() >= set(names)
        or zone.tolerance in matcher.mapped
    ):
        return
    column = columns[zone.tolerance]
    if any(map(str.isalpha, column.header.replace(column.unit, ""))):
        return
    own, *others = (samples(columns[name].position) for name in names)
    rows = [row for cell, row in zip(own.cells, rows_of([own, *others]), strict=False) if cell.strip()]
    filled = [[number for number in row if number is not None] for row in rows]
    if not rows or any(len(row) < len(names) for row in filled) or _repeats_the_rows(filled):
        return
    columns[zone.excess] = replace(columns.pop(zone.tolerance), input=matcher.inputs[zone.excess], why=Why.CELLS)


def _repeats_the_rows(rows: Sequence[Sequence[float]]) -> bool:
    """Whether each number is its row's tolerance or deviation. On a reading that is outside, so may the excess be."""
    is_shown_inside = False
    for number, lower, upper, nominal, reading in rows:
        figures = (upper, upper - lower, (upper - lower) / 2, reading - nominal)
        if not any(math.isclose(abs(number), abs(figure), abs_tol=1e-6) for figure in figures):
            return False
        is_shown_inside |= number != 0 and min(lower, -lower) <= round(reading - nominal, 9) <= upper
    return is_shown_inside


def lone_deviations(assignment: Assignment, matcher: Headers, elsewhere: Collection[str]) -> tuple[Role, ...]:
    """The deviations beside which a blank may mean 0. Under our own names, it leaves its side open."""
    zone = matcher.vocabulary.zone
    others = {
        zone.lower_deviation: (zone.upper_deviation, zone.upper_limit, zone.tolerance),
        zone.upper_deviation: (zone.lower_deviation, zone.lower_limit, zone.tolerance),
    }
    if not all(others):
        return ()
    roles = (role for name, role in assignment.columns.items() if name in others and name not in role.header)
    return tuple(role for role in roles if set(elsewhere).isdisjoint(others[role.input.name]))
