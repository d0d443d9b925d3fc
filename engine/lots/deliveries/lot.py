"""A lot as the data give it, before any plan is applied."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray
from polars import col

from normcheck.engine.audit.identity import name_key
from normcheck.engine.doubts import Doubt
from normcheck.engine.language.model import Rule
from normcheck.engine.lots.deliveries.columns import PIECE, WEIGHT

DOUBTFUL = ("unjudged", "inconclusive", "missing")
_KINDS: dict[str, pl.DataType] = dict.fromkeys(["class", "rule", "verdict"], pl.Categorical())
_WORDS: dict[str, pl.DataType] = dict.fromkeys(["file", "id", "verdict", "message"], pl.String())
FAULTS = pl.Schema({PIECE: pl.UInt32(), WEIGHT: pl.Int64()} | _KINDS)
EXAMPLES = pl.Schema({PIECE: pl.UInt32(), "line": pl.Int64()} | _WORDS)


@dataclass(frozen=True)
class Given:
    """The options that apply where a column is absent or blank."""

    supplier: str | None = None
    part: str | None = None
    lot_size: int | None = None
    lot: str | None = None


@dataclass(frozen=True, eq=False)
class Characteristic:
    rule: Rule
    name: str
    category: str
    unit: str
    lower: float | None
    upper: float | None
    limits_vary: bool
    natural_bound: float | None
    """The value that the readings cannot pass on the side that has no limit, such as 0 for flatness."""
    values: NDArray[np.float64]
    pieces: NDArray[np.uint32]
    """The part that each value was read on."""
    subgroups: pl.Series | None

    @property
    def measured(self) -> bool:
        """False for a yes-or-no check, and for a check of the set-up, which says nothing of the parts' spread."""
        return self.rule.governs and len(self.values) > 0


@dataclass(frozen=True)
class Count:
    """Numbers of parts. A part counts once, under its gravest verdict."""

    inspected: int
    nonconforming: int
    doubtful: int
    waived: int
    fewest: int | None = None
    """Where each check has its own count, the fewest parts that any covered."""


class CountedCheck(NamedTuple):
    category: str
    inspected: int
    nonconforming: int


@dataclass(frozen=True, eq=False)
class Sample:
    """All the parts that were inspected, which may be more or fewer than a plan asks for."""

    parts: int
    characteristics: list[Characteristic]
    classes: frozenset[str]
    """The classes of the checks. The empty class stands for the checks that have none."""
    faults: pl.DataFrame
    """`FAULTS`: the findings of severity error that are not passes, and the readings that a part lacks.

    A fault with a null class, such as an unreadable row, counts in every class.
    """
    examples: pl.DataFrame
    """`EXAMPLES`: the first of the faults, in words."""
    doubts: list[Doubt]
    ordered: bool = True
    """False for a tally or a count, of which nobody can say which parts came first."""
    counted_checks: tuple[CountedCheck, ...] = ()
    """Filled only where the data are counts."""
    first_ids: tuple[str, ...] = ()
    _counts: dict[tuple[frozenset[str], int], Count] = field(default_factory=dict, init=False, repr=False)

    def count(self, classes: set[str] | frozenset[str], size: int | None = None) -> Count:
        """Counts the parts with faults of these classes, among the first `size` parts or among all."""
        checks = [check for check in self.counted_checks if check.category in classes]
        if checks:
            return _worst_count(checks, size or 1)
        size = min(size, self.parts) if size and self.ordered else self.parts
        if self.faults.is_empty():
            return Count(size, 0, 0, 0)
        key = frozenset(classes), size
        if key not in self._counts:
            self._counts[key] = self._count_faults(*key)
        return self._counts[key]

    def _count_faults(self, classes: frozenset[str], size: int) -> Count:
        verdict = col("verdict")
        faulty_parts = (
            self.faults_of(classes, size)
            .group_by(PIECE)
            .agg(col(WEIGHT).max(), failed=(verdict == "fail").any(), doubtful=verdict.is_in(DOUBTFUL).any())
        )
        failed, doubtful = col("failed"), col("doubtful")
        kinds = {"nonconforming": failed, "doubtful": doubtful & ~failed, "waived": ~doubtful & ~failed}
        sums = faulty_parts.select(col(WEIGHT).filter(kind).sum().alias(name) for name, kind in kinds.items())
        return Count(size, *sums.row(0))

    def faults_of(self, classes: set[str] | frozenset[str], size: int) -> pl.DataFrame:
        in_class = col("class").cast(pl.String).is_in(list(classes)).fill_null(True)
        return self.faults.filter(in_class, col(PIECE) < size) if self.ordered else self.faults.filter(in_class)


def _worst_count(checks: list[CountedCheck], sample_size: int) -> Count:
    """A part may fail several checks, so only the worst check's count is sure, and the others' are doubtful."""
    worst = max(checks, key=lambda check: (check.nonconforming / max(check.inspected, sample_size), -check.inspected))
    others = sum(check.nonconforming for check in checks) - worst.nonconforming
    return Count(worst.inspected, worst.nonconforming, others, 0, min(check.inspected for check in checks))


class OtherSample(NamedTuple):
    """Another fair way to tell the parts apart. A decision stands only if it holds this way too."""

    sample: Sample
    doubt: Doubt
    """What is unclear, and what settles it."""
    lot_size: int | None = None
    """Where it is the size of the lot that is unclear."""


@dataclass(frozen=True)
class Trace:
    """Identifies a lot's readings, whatever their order, ids and limits. Ledgers store it."""

    digest: str
    values: tuple[float, ...] = ()
    """In ascending order; none if there are very many, or if chance could repeat them."""
    marks: tuple[str, ...] = ()
    """Digests of those runs of readings that no other lot would have by chance."""


@dataclass(frozen=True, eq=False)
class Lot:
    supplier: str
    part: str
    name: str
    named: bool
    """Whether the data name the lot. If not, it goes by its file."""
    size: int | None
    sample: Sample
    other_samples: tuple[OtherSample, ...]
    told_apart: str
    """How the rows were made into parts, in words."""
    files: dict[str, str]
    """The SHA-256 of each file that holds some of it."""
    fingerprint: str
    """The SHA-256 of its size, readings and verdicts, whichever files hold them."""
    trace: Trace
    doubts: tuple[Doubt, ...]
    """While there is one, the lot cannot be accepted."""
    notes: tuple[str, ...]
    checks: dict[str, list[tuple[str, str | None]]] = field(default_factory=dict)
    """The rules and characteristics that each file has for it."""
    lines: dict[str, range] = field(default_factory=dict)
    """From its first row in each file to its last."""
    waived: frozenset[tuple[str, str]] = frozenset()
    """The rule and the id of each finding that is waived."""
    written_date: str = ""
    date: datetime | None = None

    @property
    def history(self) -> tuple[str, str]:
        return name_key(self.supplier), name_key(self.part)
