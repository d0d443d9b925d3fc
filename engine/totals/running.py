"""What an audit keeps of its rows, in bounded memory. Totals merge, so files can be judged apart."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Self

import polars as pl

from normcheck.engine.audit.findings import WORST_FIRST
from normcheck.engine.audit.verdicts import VERDICTS
from normcheck.engine.totals.spread import Spread, bounded, stacked

WORST_KEPT = 200
VALUES_KEPT = 4
_LARGE = 20_000
CELL = "cell:"
"""Starts the name of each column of `worst` that is a column of the finding's batch."""
LOTS = pl.Schema({"lot": pl.String, "rows": pl.Int64, **dict.fromkeys(VERDICTS, pl.Int64)})


@dataclass
class Totals:
    rows: int = 0
    verdicts: Counter[tuple[str, str]] = field(default_factory=Counter)
    """Findings by rule and verdict."""
    coverage: Counter[str] = field(default_factory=Counter)
    """Rows by coverage group."""
    assumed: Counter[str] = field(default_factory=Counter)
    """Findings that used a default, by input."""
    assumed_values: dict[str, list[str]] = field(default_factory=dict)
    """The first `VALUES_KEPT` defaults that each input took, with their units."""
    caveats: Counter[str] = field(default_factory=Counter)
    """Findings by caveat or note."""
    guarded: Counter[str] = field(default_factory=Counter)
    """Findings that were decided with a guard band, by rule."""
    waivers: Counter[int] = field(default_factory=Counter)
    """Findings that each waiver matches, by its position."""
    lots: pl.DataFrame | None = field(default_factory=LOTS.to_frame)
    """`LOTS`, in file order; None if there were too many."""
    worst: pl.DataFrame | None = None
    """The `WORST_KEPT` worst findings of each rule, worst first, with the cells of their rows."""
    spread: Spread | None = None

    @property
    def is_large(self) -> bool:
        tables = [self.lots, *((self.spread.bins, self.spread.moments) if self.spread else ())]
        return sum(table.height for table in tables if table is not None) > _LARGE

    def add_assumed_values(self, name: str, values: Iterable[str]) -> None:
        distinct = dict.fromkeys([*self.assumed_values.get(name, ()), *values])
        self.assumed_values[name] = list(distinct)[:VALUES_KEPT]

    @classmethod
    def merged(cls, parts: Sequence[Self]) -> Self:
        """The totals of all the parts' rows, taken in that order."""
        total = cls(sum(part.rows for part in parts))
        for name in ("verdicts", "coverage", "assumed", "caveats", "guarded", "waivers"):
            for part in parts:
                getattr(total, name).update(getattr(part, name))
        lots = stacked([total.lots, *(part.lots for part in parts)])
        total.lots = None if lots is None else bounded(lots.group_by("lot", maintain_order=True).sum())
        for part in parts:
            for name, values in part.assumed_values.items():
                total.add_assumed_values(name, values)
        worst = [part.worst for part in parts if part.worst is not None]
        if worst:
            total.worst = worst_of_each_rule(pl.concat(worst, how="diagonal_relaxed"))
        spreads = [part.spread for part in parts if part.spread]
        if spreads:
            total.spread = Spread.merged(spreads)
        return total


def detached(rows: pl.DataFrame) -> pl.DataFrame:
    """A copy. Texts that are picked from a large frame would keep all its text in memory."""
    return rows.with_columns(pl.selectors.string() + "")


def worst_of_each_rule(findings: pl.DataFrame) -> pl.DataFrame:
    """The `WORST_KEPT` worst findings of each rule, worst first."""
    ranked = findings.sort(pl.col("severity"), *WORST_FIRST, maintain_order=True)
    return ranked.filter(pl.int_range(pl.len()).over("rule") < WORST_KEPT)
