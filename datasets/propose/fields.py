"""Fields that are not simply a column: from the title block, from two columns, or from some cells of one."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache

from normcheck._text import folded
from normcheck.datasets.cells.figures import is_requirement
from normcheck.datasets.cells.quantities import conversion
from normcheck.datasets.maps.block import Block, Field, RowRole
from normcheck.datasets.maps.places import InColumn, InRow, InStatistics, InTitle, NameAndDetail, Requirements, Sizes
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.tables import Grid, Table
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import meanings
from normcheck.datasets.words.titles import FIELDS, OF_A_DELIVERY, TitleField, title_fields

_NO_PLAIN_NUMBER = re.compile(r"[^\d.,\s]")


def field_positions(block: Block, matcher: Headers) -> dict[str, int]:
    """The position of the first field for each input that its place or its label names."""
    fields = reversed(list(block.fields.items()))
    return {field.input or matcher.input_of(field.label): position for position, field in fields}


def has_mixed_cells(table: Table, matcher: Headers) -> bool:
    """Whether a table has names in two columns, or requirements among its sizes."""
    nominal = _nominal(matcher.positions(table.headers), matcher)
    has_requirements = nominal is not None and _has_requirements(table.sample(nominal), table.headers[nominal])
    return has_requirements or _name_columns(tuple(table.headers), matcher) is not None


def add_requirements(proposal: Proposal, matcher: Headers) -> None:
    """A requirement such as `32 ±0.05` in the nominal's place is read as the tolerance."""
    block, positions = proposal.block, field_positions(proposal.block, matcher)
    position = _nominal(positions, matcher)
    if position is None:
        return
    nominal, tolerance = block.fields[position], positions.get(matcher.roles.tolerance)
    cells = nominal.place.cells if isinstance(nominal.place, InRow) else proposal.data().sample(position)
    if not _has_requirements(cells, nominal.label):
        return
    fields = {**block.fields, position: nominal._replace(place=Sizes(nominal.place))}
    added = []
    if tolerance is None:
        added.append(Field(Requirements(nominal.place, None), nominal.label, matcher.roles.tolerance))
    else:
        fields[tolerance] = fields[tolerance]._replace(place=Requirements(nominal.place, fields[tolerance].place))
    note = f"Requirements in the column '{nominal.label.strip()}' were read as {matcher.roles.tolerance}."
    proposal.block = replace(block, fields=fields).with_fields(*added).with_notes(note)


def add_whole_names(proposal: Proposal, matcher: Headers) -> None:
    """A feature and its property, such as `circle 4` and `Diameter`, together name the characteristic."""
    block, headers = proposal.block, proposal.table.headers
    pair = _name_columns(tuple(headers), matcher)
    if pair is None or not block.fields.keys() >= set(pair):
        return
    name, detail = pair
    if any(cell.strip() in matcher.wide for cell in proposal.data().sample(name)):
        return
    whole = Field(NameAndDetail(InColumn(name), InColumn(detail)), headers[name], matcher.roles.name)
    block = replace(block, fields={**block.fields, name: whole})
    if matcher.input_of(headers[detail]) in ("", matcher.roles.name):
        block = block.without_fields(detail)
    names = " and ".join(f"'{headers[position].strip()}'" for position in pair)
    proposal.block = block.with_notes(f"The columns {names} together name the characteristic.")


def labelled_fields(proposal: Proposal, grid: Grid, matcher: Headers) -> dict[str, TitleField]:
    """What the rows above the table state, and those of the form under it. A signature's date is no delivery's."""
    lines = {row.line for row in proposal.block.other_rows if row.role == RowRole.FORM}
    feet = title_fields([row for row in grid.head if row[0] in lines], grid.merges, matcher) if lines else {}
    under = {role: field for role, field in feet.items() if role not in ("id", *OF_A_DELIVERY)}
    fields = under | title_fields(proposal.block.titles, grid.merges, matcher) if proposal.block.titles else under
    if matcher.reading_inputs:
        return fields
    # The title of a list of parts names the assembly, and that of a table of counts no piece.
    left_out = (*FIELDS, *OF_A_DELIVERY) if matcher.rule_set.groups else ("id", "unit", "qty")
    return {role: field for role, field in fields.items() if role not in left_out}


def add_title_fields(proposal: Proposal, titles: Mapping[str, TitleField], matcher: Headers) -> None:
    """A label and its value are a column with one value, unless a column or an option gives that input."""
    if not titles:
        return
    block, roles = proposal.block, matcher.roles
    positions = field_positions(block, matcher)
    given = {*positions, *matcher.options.set, *matcher.options.map}
    tolerance = block.fields[positions[roles.tolerance]].place if roles.tolerance in positions else None
    fields, stated, used = [], [], set(block.used_titles)
    for role, (label, value, cells) in titles.items():
        name = roles.input_for(role) if role in (*FIELDS, *OF_A_DELIVERY) else role
        # Millimetres are the default, which yields to any unit that a row names.
        is_default = name == roles.unit and name in matcher.inputs and conversion(value, "mm") == 1
        is_ignored = matcher.is_ignored(label) and folded(label) not in map(folded, proposal.table.headers)
        if name not in (*matcher.inputs, roles.unit) or name in given or is_ignored:
            continue
        used |= cells
        given.add(name)
        if not is_default:
            claim = matcher.claim(label)
            unit = claim.unit if claim and claim.input.name == name else ""
            fields.append(Field(InTitle(value, tolerance if name == roles.unit else None), label, name, unit))
            stated.append(f"{name} '{value}'")
    block = replace(block, used_titles=frozenset(used)).with_fields(*fields)
    proposal.block = block.with_notes(f"From the title block: {', '.join(stated)}.") if fields else block


def add_nonconformances(proposal: Proposal, matcher: Headers) -> None:
    headers = proposal.table.headers
    position = first_meaning("nonconformance", headers)
    if position is not None and not matcher.is_ignored(headers[position]):
        proposal.block = replace(proposal.block, nonconformance=position)


def add_answers(proposal: Proposal, columns: Iterable[tuple[int, str, str]], matcher: Headers) -> None:
    """A mark under `yes` or `no` of `Conforms` is a verdict, whatever these words say alone."""
    for position, label, question in columns:
        headers, fields = list(proposal.table.headers), dict(proposal.block.fields)
        is_read = matcher.vocabulary.verdict and not any(map(matcher.is_ignored, (label, headers[position])))
        if is_read and position in fields:
            fields[position] = Field(InColumn(position), label, matcher.vocabulary.verdict, question=question)
            headers[position] = label
            proposal.table, proposal.block = (
                replace(proposal.table, headers=headers),
                replace(proposal.block, fields=fields),
            )


def with_extremes(block: Block, matcher: Headers) -> Block:
    """The block with fields for the statistics that lie beyond its readings, if the rule set can judge those."""
    names, (reading, *others) = (matcher.roles.lowest_point, matcher.roles.highest_point), block.reading_inputs
    positions = field_positions(block, matcher)
    if others or any(name not in matcher.inputs or name in positions for name in names):
        return block
    unit = block.fields[positions[reading]].unit
    return block.with_fields(*(Field(InStatistics(name == names[1]), "", name, unit) for name in names))


def first_meaning(meaning: str, headers: Iterable[str]) -> int | None:
    """The position of the first header with this meaning."""
    return next((position for position, header in enumerate(headers) if meaning in meanings(header)), None)


def _nominal(positions: Mapping[str, int], matcher: Headers) -> int | None:
    """The nominal's position, if there is room for requirements among the tolerances."""
    tolerance = matcher.roles.tolerance
    has_room = tolerance in positions or (tolerance in matcher.inputs and tolerance not in matcher.mapped)
    return positions.get(matcher.roles.nominal) if has_room else None


def _has_requirements(cells: Iterable[str], label: str) -> bool:
    cells = list(cells)
    if not _NO_PLAIN_NUMBER.search("".join(cells)):
        return False
    return any(is_requirement(cell) for cell in set(cells) - {label} if _NO_PLAIN_NUMBER.search(cell))


@lru_cache(maxsize=256)
def _name_columns(headers: tuple[str, ...], matcher: Headers) -> tuple[int, int] | None:
    subject = matcher.roles.name
    name, detail = first_meaning("name", headers), first_meaning("property", headers)
    if subject not in matcher.inputs or subject in matcher.mapped or name is None or detail is None:
        return None
    is_taken = matcher.input_of(headers[name]) not in ("", subject)
    return None if is_taken or folded(subject) in map(folded, headers) else (name, detail)
