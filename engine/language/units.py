"""Units as plain text, and the factors between them. Pint is loaded only when two units differ."""

import json
import re
import zlib
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from normcheck._errors import NormcheckError
from normcheck._user_cache import keep, kept

if TYPE_CHECKING:
    import pint


class UnitError(NormcheckError):
    """A unit is unknown, or is of another kind than the one needed."""


_DEFINITIONS = Path(__file__).with_name("units.txt")
_LONGEST = 80
_MOST_KEPT = 1000
_WHOLE_SPELLINGS = {
    **dict.fromkeys(["-", "1", "–"], ""),
    **dict.fromkeys(['"', "″", "''"], "in"),
    **dict.fromkeys(["'", "′"], "arcmin"),
    **dict.fromkeys(["ot/min", "ot./min", "obr/min", "obr./min", "U/min", "RPM", "min-1"], "rpm"),
    **{unit.upper(): unit for unit in ("mm", "cm", "kN", "MPa", "GPa", "kW", "deg", "inch")},
    **{unit.lower(): unit for unit in ("kN", "MPa", "GPa", "kW")},
    "Mpa": "MPa",
}
HARDNESS_SPELLINGS = {
    r"HV ?(?:0[.,]\d{1,3}|[1235]0?|100)(?![.,]?\d)": "HV",
    r"HBW? ?(?:1|2[.,]5|5|10)/\d+(?:[.,]\d+)?": "HB",
    r"(?:° ?)?(?<![^\W\d])(?i:shore|sh)(?:'a)?[ .-]{0,2}([AD])\b": r"Sh\1",
    r"HRc\b": "HRC",
}
"""The load and the ball of a test are no part of its unit."""
_PART_SPELLINGS = {
    **HARDNESS_SPELLINGS,
    r"N(m|mm|cm)\b": r"N*\1",
    r"[°º]\s*C": "degC",
    r"[°º]": "deg",
    r"%": "percent",
    r"[·⋅]|(?<=[A-Za-z])[. ](?=[A-Za-z])": "*",
    r"⁻¹": "^-1",
    r"²|(?<=[a-z])2\b": "^2",
    r"³|(?<=[a-z])3\b": "^3",
    r"⁴|(?<=[a-z])4\b": "^4",
    r"\*\*": "^",
    r"\s": "",
}
_FACTOR = r"[^\W\d]+(\^-?\d(\.\d+)?)?"
# Pint would also work out arithmetic such as 9**9**9, so it sees products of names only.
_PRODUCT = re.compile(rf"(1|{_FACTOR})([*/]({_FACTOR}|\({_FACTOR}([*/]{_FACTOR})*\)))*")


def is_unit(text: str) -> bool:
    """Whether the text is a unit of units.txt, or a product of such units."""
    return bool(_measure(text))


def checked(unit: str) -> str:
    """The unit as it was given. Raises UnitError if it is not known."""
    if unit:
        _parse(unit)
    return unit


def is_plain(unit: str) -> bool:
    """Whether the unit has no dimension, as mm/m has none."""
    return not unit or not _parse(unit).dimensionality


@cache
def factor(source: str, target: str) -> float:
    """What a number in `source` is multiplied by to be in `target`. The empty text is a plain number."""
    # A difference of temperature is the same in both scales.
    if source == target or (target == "dK" and _measure(source) == _measure("degC")):
        return 1.0
    (kind, size), (other_kind, other_size) = (_measure(unit) or _unknown(unit) for unit in (source, target))
    if kind != other_kind:
        raise UnitError(
            f"{pretty(source) or 'a plain number'} cannot be converted to {pretty(target) or 'a plain number'}"
        )
    return float(f"{size / other_size:.15g}")


def combine(left: str, right: str, power: float = 1) -> str:
    """The unit of left × right ** power."""
    return f"{_parse(left) * _parse(right) ** power:~C}".replace("**", "^")


def pretty(unit: str) -> str:
    """A unit as it is printed."""
    signs = {r"\*\*": "^", r"\*": "·", r"\^2\b(?!\.)": "²", r"\^3\b(?!\.)": "³", r"\^4\b(?!\.)": "⁴", r"\bum\b": "µm"}
    signs |= {r"\bdK\b": "K"}
    for pattern, sign in (signs | {r"\bdegC\b": "°C", r"\bdeg\b": "°", r"\b(percent|pct)\b": "%"}).items():
        unit = re.sub(pattern, sign, unit)
    return unit


def _measure(text: str) -> tuple[str, float] | None:
    """A unit's dimension and its size in base units. They are kept on disk, since Pint is slow to import."""
    measures = _kept_measures()
    if text in measures:
        return measures[text]
    try:
        base = _registry().Quantity(1.0, _parse(text)).to_root_units()
    except (UnitError, OverflowError):
        base = None
    measure = None
    if base is not None and 0 < base.magnitude < 1e200:
        measure = str(sorted(base.dimensionality.items())), float(base.magnitude)
    if len(measures) < _MOST_KEPT and len(text) <= _LONGEST:
        measures[text] = measure
        keep(_cache_entry(), json.dumps(dict(measures)).encode())
    return measure


@cache
def _kept_measures() -> dict[str, tuple[str, float] | None]:
    measures = json.loads(kept(_cache_entry()) or "{}")
    return {unit: (measure[0], measure[1]) if measure else None for unit, measure in measures.items()}


@cache
def _cache_entry() -> str:
    return f"{zlib.crc32(Path(__file__).read_bytes() + _DEFINITIONS.read_bytes())}.units"


def _unknown(text: str) -> NoReturn:
    raise UnitError(f"'{text}' is not a known unit")


@cache
def _parse(text: str) -> "pint.Unit":
    import pint

    spelt = _WHOLE_SPELLINGS.get(text.strip(), text.strip())
    for pattern, replacement in _PART_SPELLINGS.items():
        spelt = re.sub(pattern, replacement, spelt)
    if spelt == "Min":  # A minimum, and no million inches.
        _unknown(text)
    try:
        if not spelt or (len(spelt) <= _LONGEST and _PRODUCT.fullmatch(spelt)):
            return _registry().parse_units(spelt)
    except (pint.PintError, ValueError, KeyError, AssertionError):
        pass
    _unknown(text)


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    return pint.UnitRegistry(str(_DEFINITIONS))
