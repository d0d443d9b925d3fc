"""The part, serial number, lot and supplier that stand above a table."""

import re
from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from normcheck.datasets.cells.quantities import conversion
from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.reshaping import Derived, as_written, by_text, text_at, with_columns
from normcheck.datasets.layouts.words import NO_VALUE, cell_at, inputs_of, meanings, requirement_unit
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.tables import Merges, Row, Table

FIELDS = ("id", "lot", "part", "supplier", "lot_size", "unit")
"""The inputs that a title block may give."""

_OF_A_DELIVERY = ("date", "qty")
"""Further fields. As the headers of columns, they are no sign of a title block."""
_STAND_INS = {"part name": "part", "supplier code": "supplier", "inspection date": "date"}
_LABELS = frozenset({*FIELDS, *_OF_A_DELIVERY, *_STAND_INS, "caption", "closing"})
_NO_VALUE = re.compile(NO_VALUE, re.IGNORECASE)
_LABEL_AND_VALUE = re.compile(r"([^:\n]{1,60}?)\s*[:\n]\s*(\S.*)", re.DOTALL)
_BETWEEN_FIELDS = re.compile(r"(?:\s{2,}|[,;]\s+)(?=[^\W\d][^:,;]{0,30}:)")
_FORM_FIELD = re.compile(r"\d{1,2}\.\s+[^\W\d]")


def title_fields(rows: Sequence[Row], merges: Merges) -> dict[str, str]:
    """The value of each input that these rows state, and state in one way only."""
    values: dict[str, dict[str, None]] = {}
    for label, value in _labelled_values(rows, merges):
        if not _NO_VALUE.fullmatch(value):
            for meaning in meanings(label):
                values.setdefault(meaning, {})[" ".join(value.split())] = None
    for stand_in, name in _STAND_INS.items():
        values.setdefault(name, values.get(stand_in, {}))
    fields = {name: next(iter(values[name])) for name in (*FIELDS, *_OF_A_DELIVERY) if len(values.get(name, ())) == 1}
    if len(values.get("lot_size", ())) > 1:
        fields["lot_size"] = " or ".join(values["lot_size"])
    return {name: value for name, value in fields.items() if _is_fitting(name, value)}


def with_title_fields(sheet: Table, fields: Mapping[str, str], matcher: Headers, options: ReadOptions) -> Table:
    """The sheet with a column for each field that neither a column nor an option gives."""
    if not fields:
        return sheet
    positions = inputs_of(tuple(sheet.headers), matcher)
    given = {*positions, *options.set, *options.map}
    taken = {name: value for name, value in fields.items() if name in matcher.inputs and name not in given}
    if "unit" in taken and conversion(taken["unit"], "mm") == 1:
        del taken["unit"]  # It is the default, which yields to any unit that a row names.
    if not taken:
        return sheet
    stated = ", ".join(f"{name} '{value}'" for name, value in taken.items())
    sheet.account.notes.append(f"From the title block: {stated}.")
    columns = {name: pl.lit(value) for name, value in taken.items()}
    if "unit" in columns and "tolerance" in positions:
        own_unit = by_text(as_written(text_at(positions["tolerance"])), requirement_unit)
        columns["unit"] = pl.when(own_unit.is_null()).then(columns["unit"])
    return with_columns(sheet, {}, [Derived(name, cells) for name, cells in columns.items()])


def _is_fitting(name: str, value: str) -> bool:
    if name == "unit":
        return conversion(value, "mm") is not None
    return name not in ("lot_size", *_OF_A_DELIVERY) or value[0].isdigit()


def _labelled_values(rows: Sequence[Row], merges: Merges) -> Iterator[tuple[str, str]]:
    """A value stands in its label's cell, or to the right of it, or under it."""
    for index, (line, cells) in enumerate(rows):
        filled = [position for position, cell in enumerate(cells) if cell.strip()]
        labels = {position for position in filled if _is_label(cells[position])}
        has_values = len(labels) - 1 <= len(filled) / 2  # One field of the row may be blank.
        below = rows[index + 1] if index + 1 < len(rows) else (0, [])
        for position, following in zip(filled, [*filled[1:], None], strict=True):
            label = cells[position].strip()
            if position not in labels:
                yield from _within(label)
                continue
            span = merges.get(line, {}).get(position)
            last_line, last_column = span or (line, position)
            if following is not None and following not in labels and has_values:
                value = cells[following].strip()
                is_near = following == last_column + 1 or not merges
                if is_near and not list(_within(value)):
                    yield label, value
            elif below[0] == last_line + 1 and len(labels) > len(filled) / 2:
                value = cell_at(below[1], position)
                if not _is_label(value) and not _LABEL_AND_VALUE.fullmatch(value):
                    yield label, value


def _within(cell: str) -> Iterator[tuple[str, str]]:
    for text in _BETWEEN_FIELDS.split(cell[:1000]):
        match = _LABEL_AND_VALUE.fullmatch(text)
        if match and meanings(match[1]) & _LABELS:
            yield match[1], match[2].strip()


def _is_label(cell: str) -> bool:
    cell = cell.strip()
    match = _LABEL_AND_VALUE.fullmatch(cell)
    if match and not meanings(match[2]) & _LABELS:
        return False
    return bool(cell.endswith(":") or _FORM_FIELD.match(cell) or meanings(cell) & _LABELS)
