"""What a workbook's number format adds to the meaning of a cell: a unit, a sign, a scale or leading zeros."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from normcheck.datasets.tables import Numeral

_PART = re.compile(r'(?i)"([^"]*)"|\\(.)|\[([^\]]*)\]|[_*].|(General|\.?[0#?][0#?,.]*(?:E[+-]0+|/[\d#?]+)?)|(.)')
_CONDITION = re.compile(r"([<>]=?|<>|=)(-?\d+\.?\d*)")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_TELLING_BEFORE = re.compile(r"[^\W\d]|[%°±+\-−≤≥<>]")
_TELLING_AFTER = re.compile(r"[^\W\d]|[%°\"″'′]")


class _Section(NamedTuple):
    before: str
    after: str
    scale: float
    width: int
    """The digits that a whole number is padded to."""
    condition: re.Match[str] | None

    def holds_for(self, value: float) -> bool:
        return not self.condition or _COMPARISONS[self.condition[1]](value, float(self.condition[2]))


def displayed(value: object, format: str = "") -> str:
    """A cell with every digit that is stored, and with the unit, sign or leading zeros that its format shows."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00")
    sections = _sections(format)
    before, after, scale, width, _ = next((one for one in sections if one.holds_for(value)), sections[-1])
    if value <= 0:
        before = before.rstrip("+-− ")
    number = f"{value * scale:.15g}" if isinstance(value, float) or scale != 1 else str(value)
    return Numeral(before + (number.zfill(width) if number.isdigit() else number) + after)


@lru_cache(maxsize=1024)
def _sections(format: str) -> list[_Section]:
    sections: list[list[tuple[str, ...]]] = [[]]
    for part in _PART.findall(format):
        if part[-1] == ";":
            sections.append([])
        else:
            sections[-1].append(part)
    return [_section(parts) for parts in sections]


def _section(parts: list[tuple[str, ...]]) -> _Section:
    words, digits, scale, condition = ["", ""], "", 1.0, None
    for quoted, escaped, bracketed, number, sign in parts:
        digits = number or digits
        condition = condition or _CONDITION.fullmatch(bracketed)
        words[1 if digits else 0] += (quoted + escaped + sign).replace("–", "-")
        if sign == "%":
            scale = 100
    before = words[0] if _TELLING_BEFORE.search(words[0]) else ""
    after = words[1] if _TELLING_AFTER.search(words[1]) else ""
    if after:
        # Each comma after the digits shows thousands, and the unit is then that of what is shown.
        scale /= 1000 ** (len(digits) - len(digits.rstrip(",")))
    return _Section(before, after, scale, 0 if digits.strip("0") else len(digits), condition)
