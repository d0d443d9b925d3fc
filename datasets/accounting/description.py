"""Says in a table's account how its map reads it, and what it leaves out."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from normcheck._text import some_labelled, some_quoted
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.maps.block import Block, OtherRow, RowRole
from normcheck.datasets.maps.places import InReadings, InStatistics
from normcheck.datasets.tables import Table, column_name

_REASONS = {
    RowRole.FORM: "Rows of the form, which hold no readings",
    RowRole.STATISTIC: "Rows of statistics, which are no pieces",
    RowRole.STATISTIC_OR_LIMIT: "Rows of statistics or limits, which are no pieces",
    RowRole.SPARE: "Rows without any reading, which are no pieces",
}


def describe(table: Table, block: Block) -> None:
    """What the first rows show."""
    account = table.account
    account.layout, account.header_line = block.layout, block.header_line
    account.decimal = " and ".join(sorted(set(block.decimals.values()) - {EITHER}))
    account.notes += block.notes
    account.doubts += [replace(doubt, file=account.file, sheet=account.sheet) for doubt in block.doubts]
    account.columns = {}
    counts: Counter[str] = Counter()
    for name, header in _read_headers(table, block):
        counts[name] += 1
        account.columns[name if counts[name] == 1 else f"{name} ({counts[name]})"] = header


def notes_of_what_is_left_out(block: Block, rows: Sequence[OtherRow]) -> Iterator[str]:
    """Given the map of the last chunk, and the rows of all chunks that hold no readings."""
    for role, reason in _REASONS.items():
        labels = [(row.line, row.label) for row in rows if row.role == role]
        if labels:
            yield f"{reason}: {some_labelled(labels)}."
    spare = [column.label for column in block.readings if column.piece in block.spare_pieces]
    if spare:
        yield f"Columns without any reading, which are no pieces: {some_quoted(spare)}."
    repeats = sum(row.role == RowRole.HEADER for row in rows)
    if repeats:
        yield f"Repetitions of the header, skipped: {repeats:,}."


def _read_headers(table: Table, block: Block) -> Iterator[tuple[str, str]]:
    """Each input, with each header that feeds it."""
    roles = sorted(block.assignment.columns.values(), key=lambda role: role.position)
    positions = {role.position for role in roles}
    further = {
        role.position: role for role in reversed(block.assignment.every_role()) if role.position not in positions
    }
    for role in (*roles, *reversed(further.values())):
        name, place = role.input.name, block.fields[role.position].place
        if isinstance(place, InReadings):
            for column in [column for column in block.readings if column.input == name] or block.readings[:1]:
                header = table.headers[column.position].strip() or column_name(column.position)
                yield f"readings of {column.label}" if block.is_wide else name, header
        elif not isinstance(place, InStatistics):
            yield name, role.header
    if block.assignment.units is not None:
        yield "unit", block.fields[block.assignment.units].label
