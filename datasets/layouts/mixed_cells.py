"""Cells that hold something else than their header says, and facts that take two columns."""

import re
from collections.abc import Iterable
from functools import lru_cache

import polars as pl

from normcheck._text import folded
from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.reshaping import Derived, as_written, by_text, text_at, with_columns
from normcheck.datasets.layouts.words import NUMBER, input_of, inputs_of, is_number, meanings, requirement_form
from normcheck.datasets.tables import Table

_NO_PLAIN_NUMBER = re.compile(r"[^\d.,\s]")
_COUNTED = re.compile(r"\d\s*[x×]\s*\S", re.IGNORECASE)


def has_mixed_cells(sheet: Table, matcher: Headers) -> bool:
    """Whether either function of this module may change the sheet."""
    return bool(_name_columns(tuple(sheet.headers), matcher)) or _requirement_column(sheet, matcher) is not None


def with_requirements(sheet: Table, matcher: Headers) -> Table:
    """A requirement such as `32 ±0.05` in the nominal's column is moved to the tolerance's."""
    nominal = _requirement_column(sheet, matcher)
    if nominal is None:
        return sheet
    tolerance = inputs_of(tuple(sheet.headers), matcher).get("tolerance")
    size = text_at(nominal)
    words = pl.when(~size.str.contains(f"^{NUMBER}$")).then(as_written(size))
    is_requirement = by_text(words, lambda cell: cell if _is_requirement(cell) else "").is_not_null()
    texts = [pl.when(is_requirement).then(as_written(size)), as_written(text_at(tolerance))]
    requirement = pl.concat_str(texts, separator=" ", ignore_nulls=True).replace("", None)
    sheet.account.notes.append(f"Requirements in the column '{sheet.headers[nominal].strip()}' were read as tolerance.")
    sizes = Derived(sheet.headers[nominal], pl.when(~is_requirement).then(size))
    if tolerance is None:
        return with_columns(sheet, {nominal: sizes}, [Derived("tolerance", requirement)])
    return with_columns(sheet, {nominal: sizes, tolerance: Derived(sheet.headers[tolerance], requirement)})


def with_whole_names(sheet: Table, matcher: Headers) -> Table:
    """A feature and its property, such as `circle 4` and `Diameter`, together name the characteristic."""
    pair = _name_columns(tuple(sheet.headers), matcher)
    if pair is None:
        return sheet
    name, detail = pair
    if any(cell.strip() in matcher.wide for cell in sheet.sample(name)):
        return sheet
    parts = [as_written(text_at(name)).forward_fill(), as_written(text_at(detail))]
    whole = pl.concat_str(parts, separator=" ", ignore_nulls=True).replace("", None)
    changes: dict[int, Derived | None] = {name: Derived("characteristic", whole)}
    if input_of(sheet.headers[detail], matcher) in ("", "characteristic"):
        changes[detail] = None
    names = " and ".join(f"'{sheet.headers[position].strip()}'" for position in pair)
    sheet.account.notes.append(f"The columns {names} together name the characteristic.")
    return with_columns(sheet, changes)


def _requirement_column(sheet: Table, matcher: Headers) -> int | None:
    positions = inputs_of(tuple(sheet.headers), matcher)
    has_room = "tolerance" in positions or ("tolerance" in matcher.inputs and "tolerance" not in matcher.mapped)
    if "nominal" not in positions or not has_room:
        return None
    nominal = positions["nominal"]
    cells = _words(sheet.sample(nominal)) - {sheet.headers[nominal]}
    return nominal if any(map(_is_requirement, cells)) else None


def _is_requirement(cell: str) -> bool:
    """Whether a cell is more than one size. `20 Nm` and `2°30'` are not."""
    if re.fullmatch(NUMBER, cell) or not re.search(r"\w", cell) or cell.startswith(("=", "#")):
        return False
    form = requirement_form(cell)
    if form == "bare":
        return bool(_COUNTED.search(cell))
    return bool(form) or not is_number(cell)


@lru_cache(maxsize=256)
def _name_columns(headers: tuple[str, ...], matcher: Headers) -> tuple[int, int] | None:
    if "characteristic" not in matcher.inputs or "characteristic" in matcher.mapped:
        return None
    name, detail = _first("name", headers), _first("property", headers)
    if name is None or detail is None:
        return None
    is_taken = input_of(headers[name], matcher) not in ("", "characteristic")
    return None if is_taken or "characteristic" in map(folded, headers) else (name, detail)


def _first(meaning: str, headers: Iterable[str]) -> int | None:
    return next((position for position, header in enumerate(headers) if meaning in meanings(header)), None)


def _words(cells: Iterable[str]) -> set[str]:
    """The cells that are more than digits."""
    cells = list(cells)
    if not _NO_PLAIN_NUMBER.search("".join(cells)):
        return set()
    return set(filter(_NO_PLAIN_NUMBER.search, set(cells)))
