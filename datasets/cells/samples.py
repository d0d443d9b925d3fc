"""What the first cells of a column are like."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, lru_cache
from string import ascii_letters

import polars as pl

from normcheck._text import folded, spellings
from normcheck.datasets.cells.notation import as_list
from normcheck.datasets.cells.numbers import NumberError, parse_number
from normcheck.engine.language.model import Input

LEAST_AND_GREATEST = (
    r"^(?P<least>-?[0-9]+(?:[.,][0-9]+)?) ?(?P<joint>[-–/÷…]|\.\.\.?| (?:to|až|bis|do) ) ?"
    r"(?P<greatest>-?[0-9]+(?:[.,][0-9]+)?)(?P<unit> ?[^\d\s.,/-]+)?$"
)
"""Two readings in one cell."""

_LONGEST_UNIT = 8
_DIGITS_OF_A_CODE = 5
_REQUIREMENT = re.compile(r"±|\d\s*(?:MAX|MIN|REF|[Mm]ax)\b")
_FIT = re.compile(r"(?:[Øø⌀∅]?\s*\d+(?:[.,]\d+)?\s*)?(?:[E-HKMNP]|JS|[d-hkmnprs]|js)(?:[5-9]|1[01])")
"""The usual classes of ISO 286. Rarer ones cannot be told from codes."""


class Sample:
    """The cells stand one to a row, with the empty text for a blank."""

    def __init__(self, cells: Iterable[str]) -> None:
        self.cells = list(cells)

    @cached_property
    def texts(self) -> set[str]:
        """The distinct cells that are filled."""
        return {cell.strip() for cell in set(self.cells)} - {""}

    def mostly(self, holds: Callable[[str], object]) -> bool:
        """Whether something holds for at least half of the distinct cells."""
        return bool(self.texts) and 2 * sum(1 for text in self.texts if holds(text)) >= len(self.texts)

    def is_within(self, other: "Sample", factor: float) -> bool:
        """Whether the numbers differ from another column's by no more than a factor, on half of the rows with both."""
        ratios = [own / others for own, others in zip(self.numbers, other.numbers, strict=False) if own and others]
        return 2 * sum(1 for ratio in ratios if 1 / factor <= ratio <= factor) >= len(ratios)

    @cached_property
    def numbers(self) -> list[float | None]:
        return list(map(number_in, self.cells))

    @cached_property
    def is_numeric(self) -> bool:
        return self.mostly(_quantity)

    @property
    def has_readings(self) -> bool:
        """Whether some cell is a number, a bound such as `<0.01`, or a least and a greatest reading."""
        if any(number is not None for number in self.numbers):
            return True
        return any(_quantity(text.lstrip("<>≤≥ ")) or re.match(LEAST_AND_GREATEST, text) for text in self.texts)

    @cached_property
    def units(self) -> set[str]:
        """What stands after the numbers."""
        return {quantity[1] for quantity in map(_quantity, self.texts) if quantity and quantity[1]}

    @cached_property
    def has_decimals(self) -> bool:
        return any(quantity and not quantity[0].is_integer() for quantity in map(_quantity, self.texts))

    @property
    def places(self) -> int:
        """The most decimals that a number has, without the zeros at its end."""
        return max((len(f"{number:f}".rstrip("0").partition(".")[2]) for number in self.numbers if number), default=0)

    @property
    def has_requirements(self) -> bool:
        """Whether some cell is a size with its tolerance, or a limit such as `0.05 MAX`."""
        return any(map(_REQUIREMENT.search, self.texts))

    @property
    def has_digits(self) -> bool:
        return any(letter.isdecimal() for text in self.texts for letter in text)

    @property
    def is_index(self) -> bool:
        """Whether the numbers count something off: they are whole, and start at 1 or rise by 1 to a row."""
        numbers = [number for number in self.numbers if number is not None]
        counts_rows = len(numbers) > 2 and numbers == [numbers[0] + row for row in range(len(numbers))]
        return not self.has_decimals and (counts_rows or min(numbers, default=0) == 1)

    @property
    def is_numbering(self) -> bool:
        """Whether the numbers are an index, or codes. Nobody states a load as 100244 or 0450."""
        return self.is_index or self.mostly(_is_code)


Samples = Callable[[int], Sample]
"""The sample of the column at a position."""


@lru_cache(maxsize=512)
def _choice_spellings(declared: Input) -> frozenset[str]:
    texts = [text for choice, others in declared.choices.items() for text in (choice, *others)]
    return frozenset(spelling for text in texts for spelling in spellings(text))


def samples_of(rows: pl.DataFrame) -> Samples:
    """The samples that some rows of a raw chunk make."""

    def sample(position: int) -> Sample:
        key = str(position)
        return Sample(as_list(rows[key]) if key in rows else [""] * rows.height)

    return cache(sample)


def number_in(cell: str) -> float | None:
    quantity = _quantity(cell.strip())
    return quantity[0] if quantity else None


def is_choice(text: str, declared: Input) -> bool:
    if not any(map(str.isalpha, text)):  # Folding drops the point, and 88 is not 8.8.
        return text.replace(",", ".") in declared.choices
    return folded(text) in _choice_spellings(declared)


def is_fit(text: str) -> bool:
    """Whether a cell is `H7` or `Ø20 H7`."""
    return bool(_FIT.fullmatch(text))


def names_a_fit(text: str) -> bool:
    """Whether a name is `Ø20 H7`. `H7` alone may be the seventh hole."""
    return is_fit(text) and text[0] not in ascii_letters


def rows_of(samples: Sequence[Sample]) -> list[tuple[float | None, ...]]:
    """The numbers of some columns, row by row."""
    return list(zip(*(sample.numbers for sample in samples), strict=False))


def _is_code(text: str) -> bool:
    return text.isdecimal() and (len(text.rstrip("0")) >= _DIGITS_OF_A_CODE or (len(text) > 1 and text[0] == "0"))


@lru_cache(maxsize=8192)
def _quantity(text: str) -> tuple[float, str] | None:
    """A cell's number and unit. A comma is taken for a decimal mark, which is near enough for evidence."""
    try:
        number, unit = float(text.replace(",", ".")), ""
    except ValueError:
        try:
            number, unit = parse_number(text, ",")
        except NumberError:
            return None
    is_unit_like = len(unit) <= _LONGEST_UNIT and not any(sign in unit for sign in "±+-") and not unit[-1:].isdecimal()
    return (number, unit) if math.isfinite(number) and is_unit_like else None
