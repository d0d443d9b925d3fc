"""Labels and their values outside a table: the part, the lot, and any other input that holds for all its rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from normcheck.datasets.cells.quantities import conversion, is_numeric
from normcheck.datasets.cells.samples import is_choice, number_in
from normcheck.datasets.tables import Merges, Row, cell_at
from normcheck.datasets.words.headers import Headers, Standing
from normcheck.datasets.words.labels import NO_VALUE, meanings
from normcheck.engine.language.model import Input
from normcheck.engine.language.units import is_unit

FIELDS = ("id", "lot", "part", "supplier", "lot_size", "unit")
"""The roles that a title block may fill."""

OF_A_DELIVERY = ("date", "qty")
"""Further fields. As the headers of columns, they are no sign of a title block."""
_STAND_INS = {"part name": "part", "supplier code": "supplier", "inspection date": "date"}
_LABELS = frozenset({*FIELDS, *OF_A_DELIVERY, *_STAND_INS, "caption", "closing"})
_LONGEST_LABEL = 60
_NO_VALUE = re.compile(NO_VALUE, re.IGNORECASE)
_LABEL_AND_VALUE = re.compile(r"([^:\n]{1,60}?)\s*[:\n]\s*(\S.*)", re.DOTALL)
_BETWEEN_FIELDS = re.compile(r"(?:\s{2,}|[,;]\s+)(?=[^\W\d][^:,;]{0,30}:)")
_FORM_FIELD = re.compile(r"\d{1,2}\.\s+[^\W\d]")


Address = tuple[int, int]
"""A cell's line and position."""


class TitleField(NamedTuple):
    label: str
    value: str
    cells: frozenset[Address] = frozenset()
    """Those that hold nothing but the label and the value."""


class Labelled(NamedTuple):
    label: str
    value: str
    label_at: Address
    value_at: Address
    is_alone: bool = True
    """Whether its cells hold nothing else."""

    @property
    def cells(self) -> frozenset[Address]:
        return frozenset({self.label_at, self.value_at} if self.is_alone else ())


def title_fields(rows: Sequence[Row], merges: Merges, matcher: Headers | None = None) -> dict[str, TitleField]:
    """By role, or else by input, what these rows state, and state in one way only. Inputs need the `matcher`."""
    stated: dict[str, list[Labelled]] = {}
    for pair in labelled_values(rows, merges, lambda label: bool(_input_named(label, matcher))):
        name = _input_named(pair.label, matcher)
        is_input = matcher and name and _suits(pair.value, matcher.inputs[name])
        for meaning in (
            () if _NO_VALUE.fullmatch(pair.value) else {*meanings(pair.label), *([name] if is_input else [])}
        ):
            stated.setdefault(meaning, []).append(pair)
    for stand_in, role in _STAND_INS.items():
        stated.setdefault(role, stated.get(stand_in, []))
    fields = {}
    inputs = [name for name, pairs in stated.items() if pairs and name == _input_named(pairs[0].label, matcher)]
    for role in dict.fromkeys([*FIELDS, *OF_A_DELIVERY, *inputs]):
        pairs = stated.get(role, [])
        values = list(dict.fromkeys(" ".join(pair.value.split()) for pair in pairs))
        # Two sizes of a lot are both handed on, so that neither is taken.
        if len(values) == 1 or (values and role == "lot_size"):
            cells = frozenset().union(*(pair.cells for pair in pairs))
            fields[role] = TitleField(pairs[0].label.strip(": "), " or ".join(values), cells)
    return {role: field for role, field in fields.items() if _is_fitting(role, field.value, matcher)}


def is_circumstance(label: str, matcher: Headers) -> bool:
    """As the room's temperature, or the range of the gauge."""
    words = matcher.wording.words(label)
    return "specification" not in words and not words.isdisjoint({"temperature", "humidity", "gauge"})


def _input_named(label: str, matcher: Headers | None) -> str:
    """The input that the same words would name as a header, if one value of it can hold for a whole table.

    Readings, loads and limits cannot, and a word as vague as `Length` may speak of the whole assembly.
    """
    label = label.strip(": ")
    if not matcher or len(label) > _LONGEST_LABEL:
        return ""
    roles, vocabulary, claim = matcher.roles, matcher.vocabulary, matcher.claim(label)
    words = matcher.wording.words(label) - vocabulary.filler
    counts_a_lot = (
        "lot" in words and len(words) > 1 and words - {"lot"} <= {"size", *vocabulary.tallies} - {"number", "part"}
    )
    if roles.lot_size in matcher.inputs and (counts_a_lot or matcher.input_of(label) == roles.lot_size):
        return roles.lot_size
    if not claim or claim.standing > Standing.WORDS or words <= vocabulary.vague:
        return ""
    declared = claim.input
    of_rows = (*matcher.wording.readings, *matcher.limits, *matcher.rule_set.labels, roles.verdict, roles.sharing)
    is_of_rows = declared.name in of_rows or declared.counts_pieces or declared.name not in matcher.inputs
    return declared.name if (is_numeric(declared) or declared.choices) and not is_of_rows else ""


def labels_an_input(cell: str, matcher: Headers) -> bool:
    """Whether a cell such as `Wire diameter:` starts a row that states something of the whole table."""
    label, colon, _ = cell.partition(":")
    return bool(colon and _input_named(label, matcher))


def _suits(value: str, declared: Input) -> bool:
    return is_choice(value, declared) if declared.choices else number_in(value) is not None


def _is_fitting(role: str, value: str, matcher: Headers | None) -> bool:
    if role == "unit":
        # Rules that take each row's unit judge many kinds of quantity, and only lengths are the usual one.
        has_one_kind = matcher and matcher.roles.reading in matcher.inputs and matcher.roles.unit not in matcher.inputs
        return is_unit(value) if has_one_kind else conversion(value, "mm") is not None
    return role not in ("lot_size", *OF_A_DELIVERY) or value[0].isdigit()


def labelled_values(rows: Sequence[Row], merges: Merges, is_wanted: Callable[[str], bool]) -> Iterator[Labelled]:
    """A value stands in its label's cell, or to the right of it, or under it.

    The labels are those of a title block, and any that `is_wanted`.
    """

    def is_known(label: str) -> bool:
        return bool(meanings(label) & _LABELS) or is_wanted(label)

    for index, (line, cells) in enumerate(rows):
        filled = [position for position, cell in enumerate(cells) if cell.strip()]
        labels = {position for position in filled if _is_label(cells[position], is_known)}
        has_values = len(labels) - 1 <= len(filled) / 2  # One field of the row may be blank.
        below = rows[index + 1] if index + 1 < len(rows) else (0, [])
        for position, following in zip_longest(filled, filled[1:]):
            label, at = cells[position].strip(), (line, position)
            if position not in labels:
                yield from _within(label, at, is_known)
                continue
            last_line, last_column = merges.get(line, {}).get(position) or at
            if following is not None and following not in labels and has_values:
                value = cells[following].strip()
                is_near = following == last_column + 1 or not merges
                if is_near and not list(_within(value, at, is_known)):
                    yield Labelled(label, value, at, (line, following))
            elif below[0] == last_line + 1 and len(labels) > len(filled) / 2:
                value = cell_at(below[1], position)
                if not _is_label(value, is_known) and not _LABEL_AND_VALUE.fullmatch(value):
                    yield Labelled(label, value, at, (below[0], position))


def _within(cell: str, at: Address, is_known: Callable[[str], bool]) -> Iterator[Labelled]:
    texts = _BETWEEN_FIELDS.split(cell[:1000])
    for text in texts:
        match = _LABEL_AND_VALUE.fullmatch(text)
        if match and is_known(match[1]):
            yield Labelled(match[1], match[2].strip(), at, at, is_alone=len(texts) == 1)


def _is_label(cell: str, is_known: Callable[[str], bool]) -> bool:
    cell = cell.strip()
    match = _LABEL_AND_VALUE.fullmatch(cell)
    if match and not meanings(match[2]) & _LABELS:
        return False
    return bool(cell.endswith(":") or _FORM_FIELD.match(cell) or is_known(cell))
