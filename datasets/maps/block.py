"""The map of one block: a reading stands where a row of data crosses a column of readings.

It takes the facts of its row, of its column and of the block. Each of these is a field. A plain table has no columns
of readings, and its reading is a field of the row like any other.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple, Self

from normcheck.datasets.maps.places import InReadings, Place
from normcheck.datasets.maps.roles import Assignment
from normcheck.datasets.tables import Row, column_name
from normcheck.engine.doubts import Doubt


class Field(NamedTuple):
    place: Place
    label: str
    """Its header, or the label of its row or cell, as the file has it. It is empty where there is none."""
    input: str = ""
    """The input that its place alone makes it. The roles of other fields go by their labels."""
    unit: str = ""
    may_lack_sign: bool = False
    question: str = ""
    """The verdict that a mark in it gives, as under the `yes` of `Conforms: yes | no`."""


@dataclass(frozen=True)
class ReadingColumn:
    position: int
    label: str
    """What a finding calls the column."""
    input: str
    unit: str = ""
    piece: str = ""
    is_optional: bool = False
    """Whether a blank is no missing reading, as under `Retest`."""


class StatisticColumn(NamedTuple):
    position: int
    label: str
    kind: str
    input: str
    """That of the readings which it sums up."""


class RowRole(StrEnum):
    """What a row is that holds no readings."""

    FORM = "form"
    HEADER = "repeated header"
    FACTS = "facts"
    """It says something of the columns, or completes the row above."""
    STATISTIC = "statistic"
    STATISTIC_OR_LIMIT = "statistic or limit"
    SPARE = "spare"


class OtherRow(NamedTuple):
    number: int
    """Counted from 0 in its chunk, since the rows of a JSON file may share a line."""
    line: int
    label: str
    role: RowRole
    statistic: str = ""
    """Its kind, if it must agree with the readings in each column."""


@dataclass(frozen=True)
class Block:
    fields: Mapping[int, Field]
    """A column's field has the column's position. Other fields are numbered on from the last column."""
    width: int
    """How many columns the table has."""
    layout: str = ""
    header_line: int | None = None
    titles: Sequence[Row] = ()
    """The rows above the table."""
    used_titles: frozenset[tuple[int, int]] = frozenset()
    """The line and the position of each of their cells that gives a fact, or is the label of one."""
    header_rows: Sequence[Row] = ()
    """The header as the file has it, where it has two rows."""

    readings: Sequence[ReadingColumn] = ()
    statistics: Sequence[StatisticColumn] = ()
    tested: int | None = None
    """The column that says how many pieces were measured, so that the blanks of a row may be no missing readings."""
    nonconformance: int | None = None
    """The column with the numbers of nonconformance reports."""
    names_inputs: int | None = None
    """The column that says which input the readings of each row feed."""

    assignment: Assignment = field(default_factory=Assignment)
    decimals: Mapping[int, str] = field(default_factory=dict)
    """The decimal mark of each field and each column of readings that holds numbers."""

    # `Proposal.for_chunk` brings these up to date with each chunk.
    other_rows: Sequence[OtherRow] = ()
    own_cells: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """By the row's number and the column, what a cell stands for together with the cell under it."""
    spare_pieces: frozenset[str] = frozenset()
    """Those that a form numbers in advance, and that nobody has measured."""
    inputs_by_name: Mapping[str, str] = field(default_factory=dict)
    """What each cell of the column `names_inputs` names."""

    notes: Sequence[str] = ()
    doubts: Sequence[Doubt] = ()
    """They do not yet name their file."""

    def with_fields(self, *fields: Field) -> Self:
        return replace(self, fields={**self.fields, **dict(enumerate(fields, self.next_position))})

    def without_fields(self, *positions: int) -> Self:
        left_out = set(positions)
        return replace(self, fields={at: one for at, one in self.fields.items() if at not in left_out})

    def with_rows(self, rows: Sequence[OtherRow]) -> Self:
        return replace(self, other_rows=(*self.other_rows, *rows)) if rows else self

    def with_notes(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))

    def header(self, position: int) -> str:
        """What a message calls a field."""
        field = self.fields[position]
        return field.label.strip() or (column_name(position) if position < self.width else field.input)

    @property
    def next_position(self) -> int:
        return max(self.width, max(self.fields, default=0) + 1)

    @property
    def reading_inputs(self) -> list[str]:
        """The inputs that the columns of readings may feed."""
        return [one.place.input for one in self.fields.values() if isinstance(one.place, InReadings)]

    @property
    def is_wide(self) -> bool:
        """Whether its columns are the characteristics of a control plan, in a table that is otherwise plain."""
        return bool(self.readings) and not self.layout
