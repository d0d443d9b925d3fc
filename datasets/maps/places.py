"""Where a sheet has a fact of its readings. Positions are those of the table's columns."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class InColumn:
    """On the reading's row."""

    position: int
    piece: str = ""
    """The one piece that the column speaks of, as `Result 2` does."""


@dataclass(frozen=True)
class InRow:
    """Above or under the reading, in a row that has these cells."""

    cells: Sequence[str]


@dataclass(frozen=True)
class InTitle:
    """Once, for the whole block."""

    text: str
    yields_to: "Place | None" = None
    """For a unit, the requirements, each of which may name its own."""


@dataclass(frozen=True)
class InReadings:
    """In the columns of readings that feed this input."""

    input: str


@dataclass(frozen=True)
class InStatistics:
    """In a statistic that lies beyond the readings, if there is one: `accounting` finds it."""

    is_above: bool


@dataclass(frozen=True)
class NameAndDetail:
    """In two places together, such as `circle 4` and `Diameter`. A blank name is the one above it."""

    name: "Place"
    detail: "Place"


@dataclass(frozen=True)
class Sizes:
    """In those cells of a place that are one size."""

    among: "Place"


@dataclass(frozen=True)
class Requirements:
    """In those cells of a place that are more than a size, followed by the tolerance."""

    among: "Place"
    tolerance: "Place | None"


Place = InColumn | InRow | InTitle | InReadings | InStatistics | NameAndDetail | Sizes | Requirements


def columns_in(place: Place | None) -> list[int]:
    """The columns that a place takes cells from, apart from those of the readings."""
    match place:
        case InColumn(position):
            return [position]
        case InTitle(_, other) | Sizes(other):
            return columns_in(other)
        case Requirements(one, other) | NameAndDetail(one, other):
            return [*columns_in(one), *columns_in(other)]
    return []
