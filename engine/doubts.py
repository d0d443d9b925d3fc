"""A doubt: something besides the findings that keeps a result from being complete. `doubt_wording` has its words."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Cell:
    """A place in a sheet. Without a column it is a whole row, and without a line a whole column."""

    line: int | None = None
    column: int | None = None
    """Counted from 0."""


@dataclass(frozen=True)
class Doubt:
    code: str
    """What is doubted: a key of `SENTENCES` in `doubt_wording`, or in `lots.doubt_wording`."""
    file: str = ""
    """Empty if the doubt is of no one file."""
    sheet: str = ""
    cells: tuple[Cell, ...] = ()
    arguments: tuple[tuple[str, str], ...] = ()
    """The names and texts that its sentence and its remedies are filled with."""
    remedies: tuple[str, ...] = ()
    """The codes of the choices that would settle it. Each front says in its own terms how to make them."""

    @classmethod
    def of(
        cls,
        code: str,
        *remedies: str,
        file: str = "",
        sheet: str = "",
        line: int | None = None,
        column: int | None = None,
        **arguments: object,
    ) -> Self:
        """A doubt of one cell, row or column, or of none."""
        cells = () if line is None and column is None else (Cell(line, column),)
        return cls(
            code, file, sheet, cells, tuple((name, str(arguments[name])) for name in sorted(arguments)), remedies
        )

    def argument(self, name: str) -> str:
        """The text of an argument, or the empty text if the doubt has none of that name."""
        return dict(self.arguments).get(name, "")


def place_of(file: str, sheet: str) -> str:
    """The file, with the sheet if it has one."""
    return file + (f", sheet '{sheet}'" if sheet else "")
