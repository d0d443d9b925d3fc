"""What a Q-DAS file says about its parts and characteristics."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache

from normcheck.datasets.machines.qdas_lines import ALL, START, QdasFile, RawLine, parsed
from normcheck.datasets.machines.rows import YES, Row, number
from normcheck.engine.batch import ROW_FAULT

NUMBERS = {
    "nominal": "K2101",
    "lower_limit": "K2110",
    "upper_limit": "K2111",
    "lower_deviation": "K2112",
    "upper_deviation": "K2113",
}
_DECISIVE = {"K2004", *NUMBERS.values()}
_LIMIT_TYPES = {"lower_is_natural": "K2120", "upper_is_natural": "K2121"}
_NATURAL = 2
_DESCRIPTIVE = {"K2001", "K2002", "K2142", *_LIMIT_TYPES.values(), *_DECISIVE}
_PART = "K1001"


@dataclass(frozen=True)
class Characteristic:
    cells: Row
    type: str = "0"
    """K2004: 0 is measured; 1, 5 and 6 are counted; the rest are classes."""
    id_prefix: str = ""
    """Keeps apart the numbered pieces of different parts."""
    index: int = 0

    @property
    def name(self) -> str:
        return str(self.cells["name"])

    @cached_property
    def key(self) -> str:
        """Tells it from the others, also across the descriptions of a joined file."""
        return f"{self.cells.get('part')}/{self.index}/{self.name}"

    @property
    def is_toleranced(self) -> bool:
        return any(column in self.cells for column in NUMBERS if column != "nominal")


Description = dict[int, Characteristic]
"""The characteristics by index. Files share it, so it is never changed."""


def descriptions(files: list[QdasFile]) -> tuple[Description, ...]:
    """One for each K0100; the first also has the lines before that."""
    runs = (run for file in files for run in file.describing_lines())
    return _of_small_files(tuple(runs)) if all(file.is_small for file in files) else tuple(_sections(runs))


@lru_cache(maxsize=16)
def _of_small_files(runs: tuple[tuple[RawLine, ...], ...]) -> tuple[Description, ...]:
    return tuple(_sections(runs))


def _sections(runs: Iterable[tuple[RawLine, ...]]) -> Iterator[Description]:
    section: list[RawLine] = []
    is_started = False
    for run in runs:
        for line in run:
            key = line[1][:5].upper()
            if key in _DESCRIPTIVE or key == _PART:
                section.append(line)
            elif key == START:
                if is_started:
                    yield _described(tuple(section))
                    section = []
                is_started = True
            elif key.startswith("K1"):
                # Only its index counts. Its text, such as an order number, would make each description a new one.
                section.append((line[0], line[1].split()[0]))
    yield _described(tuple(section))


@lru_cache(maxsize=64)
def _described(section: tuple[RawLine, ...]) -> Description:
    keys: defaultdict[int, dict[str, str]] = defaultdict(dict)
    part_of: dict[int, int] = {}
    part_names: dict[int, str] = {}
    clashes: dict[int, str] = {}
    part = 1
    for line in (parsed(*raw_line) for raw_line in section):
        if line.key.startswith("K1") and len(line.key) == 5:
            part = line.of or part
            if line.key == _PART:
                part_names.update(line.fields())
        elif line.key in _DESCRIPTIVE:
            for index, text in line.fields():
                if not text:
                    continue
                part_of.setdefault(index, part)
                earlier = keys[index].get(line.key, text)
                if line.key in _DECISIVE and _value(earlier) != _value(text):
                    clashes[index] = f"{line.key} is {earlier!r}, but {text!r} on line {line.number}"
                keys[index][line.key] = text
    shared = keys.pop(ALL, {})
    several_parts = len({part_of[index] for index in keys}) > 1
    described = {}
    for index, own in keys.items():
        name = part_names.get(part_of[index], part_names.get(ALL, ""))
        cells = _cells(index, shared | own) | {"part": name}
        clash = clashes.get(index, clashes.get(ALL))
        if clash:
            cells[ROW_FAULT] = clash
        prefix = f"{name or part_of[index]}/" if several_parts else ""
        described[index] = Characteristic(cells, (shared | own).get("K2004", "0").lstrip("0") or "0", prefix, index)
    return described


def _value(text: str) -> object:
    value = number(text)
    return text if value is None else value


def _cells(index: int, keys: dict[str, str]) -> Row:
    name = " ".join(dict.fromkeys(keys[key] for key in ("K2001", "K2002") if key in keys))
    cells: Row = {"name": name or str(index), "unit": keys.get("K2142")}
    cells |= {column: keys[key] for column, key in NUMBERS.items() if key in keys}
    cells |= {column: YES for column, key in _LIMIT_TYPES.items() if number(keys.get(key, "")) == _NATURAL}
    if "lower_limit" in cells or "upper_limit" in cells:
        _complete_limits(cells)
    return cells


def _complete_limits(cells: Row) -> None:
    """Gives a limit to a side that has only a deviation, and drops a deviation that only repeats its limit."""
    nominal = number(str(cells.get("nominal")))
    for side in ("lower", "upper"):
        text = cells.pop(f"{side}_deviation", None)
        if text is None:
            continue
        deviation = number(str(text))
        if f"{side}_limit" in cells:
            limit = number(str(cells[f"{side}_limit"]))
            if nominal is not None and limit is not None and deviation and _differ(limit - nominal, deviation):
                cells[f"{side}_deviation"] = text
        elif nominal is None or deviation is None:
            cells[ROW_FAULT] = f"the {side} deviation {text!r} and the nominal (K2101) give no limit"
        else:
            cells[f"{side}_limit"] = str(nominal + deviation)


def _differ(deviation: Decimal, other: Decimal) -> bool:
    """By more than rounding, and than a sign that was left out."""
    return abs(abs(deviation) - abs(other)) > abs(other) / 100
