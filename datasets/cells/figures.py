"""What a cell looks like: a number, a date or a requirement. That is evidence, and gives no value to judge."""

import re
from collections.abc import Iterable
from functools import lru_cache

from normcheck.engine.parsers.registry import UnreadableError, parser

NUMBER = r"\s*[Øø⌀∅]?\s*[-+−–]?\s*[.,]?\d[\d.,\s]*(?:[eE][-+]?\d+)?"

_DATE = re.compile(r"\d+([-./]) ?\d+\1 ?\d+|\d+:\d\d")
_NUMBER_AND_UNIT = re.compile(rf"""{NUMBER}(?:[^\W\d]{{1,3}}|[°'"%][\d\s'".,]*)?\s*""")
_COUNTED = re.compile(r"\d\s*[x×]\s*\S", re.IGNORECASE)


def is_number(cell: str) -> bool:
    """Whether a cell looks like one number, perhaps with its unit."""
    return bool(_NUMBER_AND_UNIT.fullmatch(cell))


def numbers_in(cells: Iterable[str]) -> list[float]:
    """The plain numbers among some cells, with either decimal mark."""
    texts = (cell.strip().replace(",", ".").replace("−", "-") for cell in cells)
    return [float(text) for text in texts if re.fullmatch(r"[-+]?(?:\d+\.?\d*|\.\d+)", text)]


def without_dates(text: str) -> str:
    return _DATE.sub("", text)


def requirement_form(text: str) -> str:
    """The form that the parser of tolerances gives a text, or the empty text if it cannot read it."""
    try:
        return str(parser("tolerance").parse(text)["form"])
    except UnreadableError:
        return ""


def requirement_unit(text: str) -> str:
    """The unit in which a requirement asks for its reading, if any. A number alone may be a deviation."""
    try:
        fields = parser("tolerance").parse(text)
    except UnreadableError:
        return ""
    if fields.get("control") == "roughness":
        return str(fields.get("row_unit") or "µm")
    return "" if fields["form"] == "bare" else str(fields.get("row_unit") or "")


@lru_cache(maxsize=4096)
def size_in(text: str) -> float | None:
    """The nominal size in a requirement, as it is written."""
    try:
        size = parser("tolerance").parse(text).get("size")
    except UnreadableError:
        return None
    return size if isinstance(size, float) else None


def is_requirement(cell: str) -> bool:
    """Whether a cell is more than one size. `20 Nm` and `2°30'` are not."""
    if re.fullmatch(NUMBER, cell) or not re.search(r"\w", cell) or cell.startswith(("=", "#")):
        return False
    form = requirement_form(cell)
    if form == "bare":
        return bool(_COUNTED.search(cell))
    if form == "deviations" and is_number(cell):  # A size with its sign: +30.00°.
        return False
    return bool(form) or not is_number(cell)


def signed(deviation: str) -> str:
    """A workbook drops the plus sign of a number."""
    return f"+{deviation}" if deviation[:1].isdigit() else deviation
