"""A worksheet as a person sees it. The readers of xlsx, ods and xls all make their cells here."""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import NamedTuple

from normcheck.datasets import size_limits
from normcheck.datasets.formats.number_formats import displayed, displayed_text, hides_zero
from normcheck.datasets.formats.workbooks.fonts import Font, Run, shown_and_struck
from normcheck.datasets.tables import Merges, Numeral
from normcheck.engine.account import Account, Mark, SetAside, column_letter

_MOST_NAMED = 10


class Style(NamedTuple):
    format: str = ""
    font: Font = Font()


class MarkedCell(NamedTuple):
    """A cell of which there is more to know than the text that the grid gets."""

    text: str
    struck: str = ""
    mark: Mark | None = None


Cell = str | MarkedCell
CellRow = tuple[int, list[Cell]]


def number_cell(value: float, style: Style, *, shows_zeros: bool, is_formula: bool = False) -> Cell:
    """A hidden zero that was typed may be a limit. One that a formula gives mostly stands for an empty cell."""
    text = displayed(value, style.format)
    if value == 0 and (hides_zero(style.format) or not (shows_zeros or ";" in style.format)):
        if is_formula or style.font.is_struck:
            return MarkedCell("", mark=None if style.font.is_struck else Mark.BLANK_RESULT)
        return MarkedCell(text, mark=Mark.HIDDEN_ZERO)
    return text if style.font.is_plain else in_font(text, style.font)


def text_cell(text: str | Sequence[Run], style: Style) -> Cell:
    """Runs have fonts of their own."""
    if isinstance(text, str):
        return in_font(displayed_text(text, style.format), style.font)
    shown, struck = shown_and_struck(text)
    return _with_struck(displayed_text(shown, style.format), struck)


def in_font(text: str, font: Font) -> Cell:
    """A cell that is all in one font."""
    if font.is_plain:
        return text
    shown, struck = shown_and_struck([(text, font._replace(shift=0))])
    return _with_struck(Numeral(shown) if shown and isinstance(text, Numeral) else shown, struck)


def uncalculated(cell: Cell) -> Cell:
    """The cell as the saved result of a formula that is still to be calculated."""
    marked = cell if isinstance(cell, MarkedCell) else MarkedCell(cell)
    return marked if marked.struck else marked._replace(mark=Mark.OLD_RESULT)


def _with_struck(text: str, struck: str) -> Cell:
    return MarkedCell(text, struck, None if text else Mark.STRUCK) if struck else text


class Hidden:
    """The rows or the columns of a sheet that are hidden."""

    def __init__(self) -> None:
        self.spans: list[range] = []

    def add(self, first: int, count: int = 1) -> None:
        """They are added in their order."""
        if self.spans and self.spans[-1].start <= first <= self.spans[-1].stop:
            self.spans[-1] = range(self.spans[-1].start, max(first + count, self.spans[-1].stop))
        elif len(self.spans) < size_limits.SHEET_ROWS:
            self.spans.append(range(first, first + count))

    def __contains__(self, position: int) -> bool:
        index = bisect_right(self.spans, position, key=attrgetter("start"))
        return index > 0 and position in self.spans[index - 1]


class _Listing:
    """The first few runs of some rows or columns, such as `3 to 7, 12`."""

    def __init__(self, name: Callable[[int], str]) -> None:
        self._name = name
        self._runs: list[range] = []
        self._others = 0

    def add(self, position: int) -> None:
        if self._runs and self._runs[-1].stop == position:
            self._runs[-1] = range(self._runs[-1].start, position + 1)
        elif len(self._runs) < _MOST_NAMED:
            self._runs.append(range(position, position + 1))
        else:
            self._others += 1

    def __str__(self) -> str:
        names = (" to ".join(dict.fromkeys(map(self._name, (run[0], run[-1])))) for run in self._runs)
        return ", ".join(names) + (f" and {self._others:,} more" if self._others else "")


@dataclass
class Looks:
    """What a sheet shows besides the texts of its grid. It is complete once each row has been taken."""

    merges: Merges = field(default_factory=dict)
    hidden_rows: Hidden = field(default_factory=Hidden)
    hidden_columns: Hidden = field(default_factory=Hidden)

    def __post_init__(self) -> None:
        self._set_aside: list[SetAside] = []
        self._marks: dict[tuple[Mark, int], array[int]] = {}
        self._counts = {"struck": 0, "note": 0}
        self._filled_hidden_rows = _Listing(str)
        self._filled_hidden_columns: set[int] = set()

    def add_note(self, line: int, column: int, text: str) -> None:
        self._keep(SetAside(line, column, text.strip(), "note"))

    def record_merges(self) -> None:
        for line in sorted(self.merges):
            for column, span in self.merges[line].items():
                if span.last_column > column:
                    self._mark(Mark.MERGED, line, column)

    def record(self, line: int, cells: Sequence[Cell], texts: Sequence[str]) -> None:
        """Takes down what is marked or hidden in a row. `texts` are its cells as the grid has them."""
        for column, cell in enumerate(cells):
            if isinstance(cell, MarkedCell):
                self._keep(SetAside(line, column, cell.struck, "struck"))
                if cell.mark:
                    self._mark(cell.mark, line, column)
        if line in self.hidden_rows and any(texts):
            self._filled_hidden_rows.add(line)
        for span in self.hidden_columns.spans:
            self._filled_hidden_columns.update(at for at in range(span.start, min(span.stop, len(texts))) if texts[at])

    def account(self, file: str, format: str, sheet: str) -> Account:
        """A new account. Those of one sheet share its marks and what it sets aside, which are still to grow."""
        account = Account(file, format, sheet, set_aside=self._set_aside, marks=self._marks)
        if self._counts["note"] > size_limits.SET_ASIDE_CELLS:
            account.doubt("too_many_notes", count=size_limits.SET_ASIDE_CELLS)
        return account

    def notes(self) -> list[str]:
        """The sentences for an account."""
        columns = _Listing(column_letter)
        for column in sorted(self._filled_hidden_columns):
            columns.add(column)
        hidden = {"rows": str(self._filled_hidden_rows), "columns": str(columns)}
        notes = [f"Hidden {way}, which count like any other: {names}." for way, names in hidden.items() if names]
        unlisted = self._counts["struck"] - size_limits.SET_ASIDE_CELLS
        if unlisted > 0:
            notes.append(f"Further struck-through cells, which are not used and not quoted: {unlisted:,}.")
        return notes

    def _mark(self, mark: Mark, line: int, column: int) -> None:
        self._marks.setdefault((mark, column), array("I")).append(line)

    def _keep(self, cell: SetAside) -> None:
        if cell.text:
            self._counts[cell.kind] += 1
            if self._counts[cell.kind] <= size_limits.SET_ASIDE_CELLS:
                self._set_aside.append(replace(cell, text=cell.text[: size_limits.SET_ASIDE_CHARACTERS]))


@dataclass(frozen=True)
class Worksheet:
    name: str
    rows: Callable[[], Iterator[CellRow]]
    """Reads the sheet from its start."""
    looks: Looks
