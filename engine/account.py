"""How one table was read: its format, its columns, and what was noted or doubted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal

from normcheck.engine.doubts import Doubt, place_of


@dataclass(frozen=True, order=True)
class SetAside:
    """Text in a workbook that is no part of the grid: it is struck through, or is a note on a cell."""

    line: int
    column: int
    """Counted from 0."""
    text: str
    kind: Literal["struck", "note"]


class Mark(StrEnum):
    """What a workbook knows of a cell, and what matters only once the cell's role is known."""

    STRUCK = "struck through, and blank in the grid"
    HIDDEN_ZERO = "a typed zero that is not shown, and 0 in the grid"
    BLANK_RESULT = "a formula's zero that is not shown, and blank in the grid"
    MERGED = "merged with the cell to its right"
    OLD_RESULT = "a formula's saved result, where the workbook asks to be calculated"


Where = Literal["note", "beyond", "struck", "column", "foot", "title", "sheet"]
"""Where cells stand that were not used. Those of the rows of data come first."""


@dataclass(frozen=True, order=True)
class Quote:
    """A cell that was not used."""

    line: int
    column: int
    """Counted from 0."""
    text: str

    @property
    def address(self) -> str:
        return address_of(self.line, self.column)


@dataclass
class Unused:
    """The cells that were not used in one column, or in one other part of a sheet."""

    where: Where
    sheet: str
    header: str = ""
    cells: list[Quote] = field(default_factory=list)
    """The rare before the common."""
    more: int = 0
    """How many further ones are not listed."""


def column_letter(position: int) -> str:
    """A column's name in a spreadsheet."""
    rounds, letter = divmod(position, 26)
    return (column_letter(rounds - 1) if rounds else "") + chr(ord("A") + letter)


def address_of(line: int, column: int) -> str:
    """As a spreadsheet has it: `G7`."""
    return f"{column_letter(column)}{line}"


@dataclass
class Account:
    """It is complete once the table's last batch has been taken."""

    file: str
    format: str
    sheet: str = ""
    encoding: str = ""
    separator: str = ""
    decimal: str = ""
    header_line: int | None = None
    layout: str = ""
    """How the table is laid out, if not plainly with one row to a reading."""
    columns: dict[str, str] = field(default_factory=dict)
    """The header that fed each input."""
    unused: list[str] = field(default_factory=list)
    """The headers that fed none."""
    doubted: dict[str, list[str]] = field(default_factory=dict)
    """The headers that may bear on a verdict, with the inputs that each might feed."""
    set_aside: list[SetAside] = field(default_factory=list)
    """It grows as the sheet's rows are taken, up to a limit."""
    marks: Mapping[tuple[Mark, int], Sequence[int]] = field(default_factory=dict, metadata={"is_cached": False})
    """By the mark and the column, the lines that have it, in their order. It grows likewise."""
    quoted: list[Unused] = field(default_factory=list)
    """The cells that were not used, with those of the sheets that were passed over."""
    notes: list[str] = field(default_factory=list)
    routine_notes: list[str] = field(default_factory=list)
    """Those of the notes that only describe the layout, and ask nothing of the user."""
    may_be_cut: bool = False
    """Whether the last number of the file looks cut short. That leaves the exit code alone."""
    doubts: list[Doubt] = field(default_factory=list)
    """What makes the audit incomplete, such as a misspelt header."""

    @property
    def place(self) -> str:
        """The file, with the sheet if it has one."""
        return place_of(self.file, self.sheet)

    def doubt(
        self, code: str, *remedies: str, line: int | None = None, column: int | None = None, **arguments: object
    ) -> None:
        """Adds a doubt of this table."""
        doubt = Doubt.of(code, *remedies, file=self.file, sheet=self.sheet, line=line, column=column, **arguments)
        self.doubts.append(doubt)
