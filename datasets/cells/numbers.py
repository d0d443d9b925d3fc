"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable

EITHER = ""
"""The decimal mark of a column in which nothing settles it."""

_SIGNS = str.maketrans(
    dict.fromkeys("−–‐‑﹣－", "-")
    | dict.fromkeys("\xa0\u202f\u2009\u2007", " ")
    | dict.fromkeys("’′", "'")
    | dict.fromkeys("″”", '"')
    | {"º": "°"}
    | dict(zip("０１２３４５６７８９．", "0123456789.", strict=True))
)
_DIGITS = r"[0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9/])(?:[.,][0-9]+)?|[0-9.,]*[0-9][.,]?"
_UNIT = r"""(?:[^\W\d_]|[°%"'/]|(?<= )1/).*"""
_NUMBER = re.compile(rf"[Øø⌀∅]? *([+-]?) *({_DIGITS})([eE][+-]?[0-9]+)? *({_UNIT})?")
_PART = r"([0-9]+(?:[.,][0-9]+)?)"
_ANGLE = re.compile(rf"""([+-]?) *([0-9]+) *° *(?=[0-9])(?:{_PART} *')? *(?:{_PART} *(?:"|''))?""")
_INCH_FRACTION = re.compile(r"""([+-]?)(?:([0-9]+)[ -])?([0-9]+)/([1-9][0-9]*) *(?:"|''|in|inch)""")
_SHAPES = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{group} '])[0-9]{{3}}(?:\1[0-9]{{3}})*)(?:[{mark}][0-9]*)?")
    for mark, group in ((".", ","), (",", "."))
}
_LONGEST = 100


class NumberError(ValueError):
    """Why a text is no usable number, in words that follow the quoted text."""


def parse_number(text: str, decimal: str = EITHER, *, strict: bool = False) -> tuple[float, str]:
    """The value and the unit, if one is written.

    `decimal` decides a number that can be read in two ways, such as `7,000`. If `strict`, it is the only mark allowed.
    """
    text = text.translate(_SIGNS).strip() if len(text) <= _LONGEST else ""
    number = _decimal(text, decimal, strict) or _angle(text) or _inch_fraction(text)
    if not number:
        raise NumberError("is not a number")
    return number


def _decimal(text: str, decimal: str, strict: bool) -> tuple[float, str] | None:
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    sign, digits, exponent, unit = match.groups("")
    # Nobody groups the digits before an exponent, so there either mark is a decimal mark.
    plain = _before_exponent(digits) if exponent else _python_digits(digits, decimal, strict)
    value = float(sign + plain + exponent)
    if not math.isfinite(value) or re.match("° *[0-9]|/[0-9]", unit):
        return None
    return value, f"1{unit}" if unit.startswith("/") and unit[1:].isalpha() else unit


def _angle(text: str) -> tuple[float, str] | None:
    match = _ANGLE.fullmatch(text)
    if not match:
        return None
    degrees, minutes, seconds = (float(part.replace(",", ".")) for part in match.groups("0")[1:])
    angle = degrees + minutes / 60 + seconds / 3600
    return (-angle if match[1] == "-" else angle, "deg") if minutes < 60 and seconds < 60 else None


def _inch_fraction(text: str) -> tuple[float, str] | None:
    match = _INCH_FRACTION.fullmatch(text)
    if not match:
        return None
    whole, numerator, denominator = map(int, match.groups("0")[1:])
    inches = whole + numerator / denominator
    return (-inches if match[1] == "-" else inches, "in") if numerator < denominator else None


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove."""
    # Which digit stands where does not matter, and without that a column has only a few distinct cells.
    shapes = set("\n".join(cells).translate(_SIGNS).encode().translate(_ONES).decode().split("\n"))
    numbers = (_NUMBER.fullmatch(shape.strip()) for shape in shapes if len(shape) <= _LONGEST)
    possible = (_possible_marks(number[2]) for number in numbers if number and not number[3])
    return {marks[0] for marks in possible if len(marks) == 1}


_ONES = bytes.maketrans(b"23456789", b"11111111")


def _possible_marks(digits: str) -> list[str]:
    return [mark for mark, shape in _SHAPES.items() if shape.fullmatch(digits)]


def _python_digits(digits: str, decimal: str, strict: bool) -> str:
    """The digits with a decimal point and no grouping, as `float` takes them."""
    marks = _possible_marks(digits)
    if not marks:
        raise NumberError("is not a number")
    if strict and decimal not in marks:
        raise NumberError(f"does not have the decimal mark '{decimal}' that --decimal names")
    interpretations = {mark: re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".") for mark in marks}
    if len(set(interpretations.values())) > 1 and decimal == EITHER:
        small, large = sorted(map(float, interpretations.values()))
        raise NumberError(f"may be {small:g} or {large:g}: name the decimal mark with --decimal")
    return interpretations.get(decimal, interpretations[marks[0]])


def _before_exponent(digits: str) -> str:
    if not re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        raise NumberError("is not a number")
    return digits.replace(",", ".")
