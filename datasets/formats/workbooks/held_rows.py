"""The rows of a worksheet, for any number of uses."""

from collections.abc import Callable, Iterator
from itertools import islice

from normcheck.datasets.tables import Row


class HeldRows:
    """Holds the head, and further rows as they are taken, up to `most_cells`. Those beyond are parsed for each use."""

    def __init__(self, parse: Callable[[], Iterator[Row]], head_rows: int, most_cells: int) -> None:
        self._parse = parse
        rest = parse()
        self.head = list(islice(rest, head_rows))
        self._held = list(self.head)
        self._rest: Iterator[Row] | None = rest
        self._room = most_cells
        self._is_whole = False

    def __iter__(self) -> Iterator[Row]:
        position = 0
        while position < len(self._held) or self._hold_next():
            yield self._held[position]
            position += 1
        if not self._is_whole:
            yield from self._take_rest()

    def _hold_next(self) -> bool:
        if self._is_whole or self._room <= 0:
            return False
        rest = self._take_rest()
        row = next(rest, None)
        if row is None:
            self._is_whole = True
            return False
        # Put back only after a success: a parser that has raised would look like the end of the sheet to the next use.
        self._rest = rest
        self._held.append(row)
        self._room -= len(row[1])
        return True

    def _take_rest(self) -> Iterator[Row]:
        """The rows after those held."""
        rest, self._rest = self._rest, None
        return rest or islice(self._parse(), len(self._held), None)
