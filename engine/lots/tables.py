"""Reads tables of sampling plans. The built-in ones have the same form as a user's own."""

import csv
import io
import math
import re
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from normcheck._errors import NormcheckError, nearest
from normcheck._files import Place, read_text, read_text_and_sha256
from normcheck.engine.language.catalogue import BUILT_IN

FOLDER = BUILT_IN / "sampling"
INSPECTIONS = ("reduced", "normal", "tightened")
"""From lenient to strict."""
HIGHEST_PERCENT_AQL = 10
"""Attribute plans for a higher AQL count nonconformities per 100 parts, and not parts."""
TITLES = {
    "iso2859": "ISO 2859-1:1999, single sampling",
    "z1.4": "ANSI/ASQ Z1.4, single sampling",
    "c0": "Zero acceptance number (c = 0) plans, original table",
    "variables": "MIL-STD-414, standard deviation method",
}

_COLUMNS = (
    *("lot_min", "lot_max", "code_letter", "level", "inspection", "aql"),
    *("sample_size", "accept", "reject", "k", "m", "status", "note"),
)
_SHORT = {"n": "sample_size", "ac": "accept", "re": "reject", "letter": "code_letter", "severity": "inspection"}
_ENDLESS = 10**18


@dataclass(frozen=True)
class Cell:
    """One plan of a table, and where it holds. A blank letter, level or AQL holds for any."""

    line: int
    lot_min: int
    lot_max: int
    code_letter: str
    level: str
    inspection: str
    aql: float | None
    sample_size: int
    accept: int | None
    reject: int | None
    k: float | None
    m: float | None
    status: str


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    title: str
    cells: tuple[Cell, ...]
    files: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of a user's own table, by its path."""

    @property
    def by_variables(self) -> bool:
        return self.cells[0].k is not None

    @property
    def letters(self) -> list[dict[str, str]]:
        """The code letter of each lot size and level, if the table goes by letters."""
        lettered = any(cell.code_letter for cell in self.cells)
        return built_in_rows("letters-variables" if self.by_variables else "letters-attributes") if lettered else []


@cache
def built_in_rows(name: str) -> list[dict[str, str]]:
    """The rows of a CSV file in rules/sampling."""
    return list(csv.DictReader(io.StringIO(read_text(FOLDER / f"{name}.csv"))))


def load_table(name: str) -> Table:
    """A built-in table by its name, or a user's by its path."""
    built_in, path = name.lower(), Path(name)
    if built_in in TITLES:
        path = FOLDER / f"{built_in}.csv"
        return _parse(read_text(path), path, built_in, TITLES[built_in])
    if not path.is_file():
        raise NormcheckError(f"--plan: there is no plan or plan file '{name}'.{nearest(name, TITLES)}")
    text, sha256 = read_text_and_sha256(path)
    table = _parse(text, path, path.name, f"The plan table {path.name}")
    return replace(table, files={name: sha256})


def _parse(text: str, path: Path, name: str, title: str) -> Table:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=max(",;\t", key=text.partition("\n")[0].count))
    cells = []
    try:
        header = _header(next(reader, []))
        for fields in reader:
            row = [text.strip() for text in fields]
            if any(row[len(header) :]):
                raise ValueError("the row has more cells than the header")
            if any(row):
                cells.append(_cell(dict.fromkeys(_COLUMNS, "") | dict(zip(header, row, strict=False)), reader.line_num))
    except (ValueError, csv.Error) as error:
        raise Place(path, max(reader.line_num, 1)).error(f"{str(error).rstrip('.?')}.") from None
    if len({cell.k is None for cell in cells}) != 1:
        raise NormcheckError(f"{path}: must hold plans, and of one kind: all with accept, or all with k and m.")
    return Table(name, title, tuple(cells))


def _header(fields: list[str]) -> list[str]:
    words = [re.sub(r"[\s-]+", "_", text.strip().lower()) for text in fields]
    names = [_SHORT.get(word, word) for word in words]
    while names and not names[-1]:
        names.pop()
    for name in names:
        if name not in _COLUMNS:
            raise ValueError(f"unknown column '{name}'.{nearest(name, _COLUMNS)}")
        if names.count(name) > 1:
            raise ValueError(f"the column '{name}' stands twice")
    if "sample_size" not in names or not {"lot_min", "lot_max", "code_letter"} & set(names):
        raise ValueError("a plan table needs the columns lot_min, lot_max, sample_size and accept")
    return names


def _cell(row: dict[str, str], line: int) -> Cell:
    size = _ENDLESS if row["sample_size"].lower() == "all" else _count(row, "sample_size")
    accept, reject, aql = _count(row, "accept"), _count(row, "reject"), _number(row, "aql")
    k, m, inspection = _number(row, "k"), _number(row, "m"), row["inspection"].lower() or "normal"
    lot_min, lot_max = _lot_sizes(row)
    if not size:
        raise ValueError("sample_size must be 1 or more, or 'all'")
    if inspection not in INSPECTIONS:
        raise ValueError(f"inspection is '{inspection}'.{nearest(inspection, INSPECTIONS)}")
    if accept is not None:
        reject = accept + 1 if reject is None else reject
        _require_attribute_plan(size, accept, reject, k, aql)
    elif k is None or m is None or size < 3:
        raise ValueError("a plan needs accept; or, by variables, k, m and a sample of 3 or more")
    letter, level = row["code_letter"].upper(), row["level"].upper()
    return Cell(line, lot_min, lot_max, letter, level, inspection, aql, size, accept, reject, k, m, row["status"])


def _lot_sizes(row: dict[str, str]) -> tuple[int, int]:
    lot_min, lot_max = _count(row, "lot_min") or 1, _count(row, "lot_max") or _ENDLESS
    if lot_min > lot_max:
        raise ValueError("lot_min is above lot_max")
    return lot_min, lot_max


def _require_attribute_plan(size: int, accept: int, reject: int, k: float | None, aql: float | None) -> None:
    if k is not None or reject <= accept:
        raise ValueError("reject must be above accept, and k must be blank beside them")
    if reject > size and (aql or 0) <= HIGHEST_PERCENT_AQL:
        raise ValueError(f"a sample of {size} can never hold the {reject} parts that would reject the lot")


def _count(row: dict[str, str], column: str) -> int | None:
    text = "".join(row[column].split())
    if not text:
        return None
    if not text.isdecimal():
        raise ValueError(f"{column} '{row[column]}' is not a whole number")
    return int(text)


def _number(row: dict[str, str], column: str) -> float | None:
    try:
        return percentage(row[column]) if row[column] else None
    except ValueError:
        raise ValueError(f"{column} '{row[column]}' is not a number of 0 or more") from None


def percentage(text: str) -> float:
    """A number as people write an AQL: `1.0`, `1,0` or `1 %`."""
    number = float(text.replace(",", ".").strip().removesuffix("%"))
    if not 0 <= number < math.inf:
        raise ValueError(text)
    return number
