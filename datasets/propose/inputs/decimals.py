"""The decimal mark of each column of numbers."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from normcheck.datasets.cells.numbers import EITHER, decimal_marks
from normcheck.datasets.tables import Numeral

# Most columns of a small file are the same as in the file before it.
_proved_marks = lru_cache(maxsize=128)(decimal_marks)


def decimal_marks_of(columns: Mapping[int, Sequence[str]], usual: str, named: str | None) -> dict[int, str]:
    """The mark that --decimal names, or that a column's first cells prove, or else that its neighbours prove.

    Failing that it is the format's usual mark, which may take `7.000` for seven, but never for seven thousand.
    """
    if named:
        return dict.fromkeys(columns, named)
    texts = {position: _texts(cells) for position, cells in columns.items()}
    proved = {position: _proved_marks(cells) for position, cells in texts.items()}
    other = "," if usual == "." else "."
    marks_in_file = set().union(*proved.values())
    if not marks_in_file and not any(other in "".join(cells) for cells in texts.values()):
        marks_in_file = {usual}
    marks = {position: own or marks_in_file for position, own in proved.items()}
    return {position: next(iter(own)) if len(own) == 1 else EITHER for position, own in marks.items()}


def _texts(cells: Sequence[str]) -> tuple[str, ...]:
    """A stored number says nothing of how the texts beside it are written."""
    if Numeral in set(map(type, cells)):
        return tuple(cell for cell in cells if not isinstance(cell, Numeral))
    return tuple(cells)
