"""The part, serial number, lot and supplier that stand above a table."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from normcheck.datasets.cells.quantities import conversion
from normcheck.datasets.tables import Merges, Row, cell_at
from normcheck.datasets.words.labels import NO_VALUE, meanings

FIELDS = ("id", "lot", "part", "supplier", "lot_size", "unit")
"""The roles that a title block may fill."""

_OF_A_DELIVERY = ("date", "qty")
"""Further fields. As the headers of columns, they are no sign of a title block."""
_STAND_INS = {"part name": "part", "supplier code": "supplier", "inspection date": "date"}
_LABELS = frozenset({*FIELDS, *_OF_A_DELIVERY, *_STAND_INS, "caption", "closing"})
_NO_VALUE = re.compile(NO_VALUE, re.IGNORECASE)
_LABEL_AND_VALUE = re.compile(r"([^:\n]{1,60}?)\s*[:\n]\s*(\S.*)", re.DOTALL)
_BETWEEN_FIELDS = re.compile(r"(?:\s{2,}|[,;]\s+)(?=[^\W\d][^:,;]{0,30}:)")
_FORM_FIELD = re.compile(r"\d{1,2}\.\s+[^\W\d]")


class TitleField(NamedTuple):
    label: str
    value: str


def title_fields(rows: Sequence[Row], merges: Merges) -> dict[str, TitleField]:
    """By role, what these rows state, and state in one way only."""
    labels: dict[str, dict[str, str]] = {}
    for label, value in _labelled_values(rows, merges):
        for meaning in () if _NO_VALUE.fullmatch(value) else meanings(label):
            labels.setdefault(meaning, {})[" ".join(value.split())] = label.strip(": ")
    for stand_in, role in _STAND_INS.items():
        labels.setdefault(role, labels.get(stand_in, {}))
    fields = {}
    for role in (*FIELDS, *_OF_A_DELIVERY):
        by_value = labels.get(role, {})
        # Two sizes of a lot are both handed on, so that neither is taken.
        if len(by_value) == 1 or (by_value and role == "lot_size"):
            fields[role] = TitleField(next(iter(by_value.values())), " or ".join(by_value))
    return {role: field for role, field in fields.items() if _is_fitting(role, field.value)}


def _is_fitting(role: str, value: str) -> bool:
    if role == "unit":
        return conversion(value, "mm") is not None
    return role not in ("lot_size", *_OF_A_DELIVERY) or value[0].isdigit()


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
