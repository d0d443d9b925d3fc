"""The many ways in which one sign or number is typed."""

import re
import unicodedata
from fractions import Fraction

from normcheck.engine.parsers.registry import UnreadableError

INCH = 25.4
LONGEST = 300
NUMBER = r"(?>\d{1,4}(?:[.,]\d{1,5})?)(?!\d)"
INCHES = r"(?:\d[ -])?[1-9]\d?\s?/\s?(?:2|4|8|16|32|64)(?!\d)|\d{1,2}(?![\d/]|[.,]\d)"

_SIGNS = str.maketrans(
    dict(zip("АВЕКМНРСТХаемрсхΜΗ", "ABEKMHPCTXaempcxMH", strict=True))
    | dict.fromkeys("×✕*", "x")
    | dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("″“”", '"')
    | {"⁄": "/", "’": "'", "′": "'", "_": " "}
    | {sign: f" {unicodedata.normalize('NFKC', sign).replace('⁄', '/')}" for sign in "¼½¾⅛⅜⅝⅞"}
)


def plain(text: str) -> str:
    """The text with look-alike letters, dashes and spaces made ordinary."""
    if len(text) > LONGEST:
        raise UnreadableError(f"is longer than {LONGEST} characters")
    text = unicodedata.normalize("NFKC", text.translate(_SIGNS)).translate(_SIGNS).replace("''", '"')
    return re.sub(r"(?![0-9])\d", "?", " ".join(text.split()))


def number(text: str) -> float:
    """The value of digits with a decimal point or comma."""
    return float(text.replace(",", "."))


def inches(text: str) -> Fraction:
    """The value of `1`, `3/4`, `1-1/8` or `.250`."""
    parts = re.split(r"[ -]", re.sub(r"\s?/\s?", "/", text.replace(",", ".")))
    return sum(map(Fraction, parts), Fraction())


def inch_size(size: Fraction) -> str:
    """A size as tables have it: `1 1/8`."""
    whole, part = divmod(size, 1)
    return " ".join(str(term) for term in (whole, part) if term)
