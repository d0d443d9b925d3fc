"""The decimal mark of each column of numbers."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache

from normcheck.datasets.cells.numbers import EITHER, decimal_marks
from normcheck.datasets.tables import Numeral

# Most columns of a small file are the same as in the file before it.
_proved_marks = lru_cache(maxsize=128)(decimal_marks)

_FIGURE = r"\d+[.,]\d+(?![.,]?\d)"
_SURE_FIGURE = re.compile(
    rf"(?:[±+≤≥<>Øø⌀∅]|\b(?i:min|max|Ra|Rz)\.?) ?({_FIGURE})"
    rf"|(?<![\w.,])((?=0[.,]){_FIGURE}|{_FIGURE}(?= ?(?:[±°%]|(?:[mµ]m|N|Nm|kN|g|kg|bar|MPa)\b)))"
    rf"|^(\d+,\d+)$|^({_FIGURE}) ?[-–÷/] ?{_FIGURE}$"
)
"""A number that is surely a quantity. `1.2` alone may be a revision or a balloon, and `1,2` in a text a list."""
_MAY_BE_GROUPED = re.compile(r"\b[1-9]\d{0,2},\d{3}\b")


def decimal_marks_of(
    columns: Mapping[int, Sequence[str]], usual: str, named: str | None, sheet: Iterable[str] = ()
) -> dict[int, str]:
    """The mark that --decimal names, or that a column's first cells prove, or its neighbours, or any cell of the sheet.

    Failing that it is the format's usual mark, which may take `7.000` for seven, but never for seven thousand.
    """
    if named:
        return dict.fromkeys(columns, named)
    texts = {position: _texts(cells) for position, cells in columns.items()}
    proved = {position: _proved_marks(cells) for position, cells in texts.items()}
    other = "," if usual == "." else "."
    marks_in_file = set().union(*proved.values())
    if usual != EITHER and not marks_in_file and not any(other in "".join(cells) for cells in texts.values()):
        marks_in_file = {usual}
    marks_in_file = marks_in_file or _shown_marks(sheet)
    marks = {position: own or marks_in_file for position, own in proved.items()}
    return {position: next(iter(own)) if len(own) == 1 else EITHER for position, own in marks.items()}


def mark_of_requirements(
    requirements: Collection[str], columns: Mapping[int, Sequence[str]], named: str | None, sheet: Iterable[str]
) -> str:
    """The mark of a requirement such as `24,980-25,020`, if there is one. The format's usual mark is no proof."""
    if not any(map(_MAY_BE_GROUPED.search, requirements)):
        return EITHER
    marks = _shown_marks(sheet).union(*(_proved_marks(_texts(cells)) for cells in columns.values()))
    return named or (marks.pop() if len(marks) == 1 else EITHER)


def _shown_marks(sheet: Iterable[str]) -> set[str]:
    texts = {cell.strip() for cell in sheet if not isinstance(cell, Numeral)}
    return decimal_marks("".join(groups) for text in texts for groups in _SURE_FIGURE.findall(text))


def _texts(cells: Sequence[str]) -> tuple[str, ...]:
    """A stored number says nothing of how the texts beside it are written."""
    if Numeral in set(map(type, cells)):
        return tuple(cell for cell in cells if not isinstance(cell, Numeral))
    return tuple(cells)
