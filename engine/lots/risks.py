"""What a plan risks: its operating characteristic. A quality is a fraction nonconforming, not a percentage."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from normcheck.engine.lots.plans import Plan

CONSUMERS_RISK = 0.10
_CURVE_POINTS = 40
_GRID_POINTS, _ZOOMS = 101, 5

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Risks:
    producers_risk: float | None
    """The chance that a lot made at the AQL is rejected."""
    quality_accepted_95: float
    quality_accepted_50: float
    limiting_quality: float
    """The quality that is accepted with the chance `CONSUMERS_RISK`."""
    aoql: float
    """The worst average outgoing quality, if rejected lots are sorted."""
    aoql_at: float


@dataclass(frozen=True)
class Point:
    quality: float
    process: float
    """The chance of acceptance for a run of lots from a process of this quality."""
    lot: float | None
    """The chance for one lot that holds this share of nonconforming parts, to the nearest part."""


def distribution(plan: Plan) -> str:
    return "noncentral t" if plan.k is not None else "Poisson" if plan.counts_nonconformities else "binomial"


def acceptance(plan: Plan, quality: ArrayLike) -> Floats:
    """The chance of acceptance. Under Z1.4's reduced plans, a count between Ac and Re accepts too."""
    n, p = plan.sample_size, np.asarray(quality, dtype=float)
    if plan.k is not None:
        # Slow to import, and plans by attributes do without.
        from scipy import stats

        chance = stats.nct.sf(plan.k * math.sqrt(n), n - 1, stats.norm.isf(p.clip(1e-15, 1 - 1e-15)) * math.sqrt(n))
    elif plan.counts_nonconformities:
        chance = special.pdtr(_most(plan), n * p)
    else:
        chance = special.bdtr(min(_most(plan), n), n, p)
    return np.asarray(chance)


def lot_acceptance(plan: Plan, quality: float) -> float:
    """The chance of accepting one lot, by the hypergeometric distribution."""
    bad, n = round(quality * plan.lot_size), plan.sample_size
    good = plan.lot_size - bad
    drawn = np.arange(max(0, n - good), min(_most(plan), bad, n) + 1)
    log_chances = _log_choices(bad, drawn) + _log_choices(good, n - drawn) - _log_choices(plan.lot_size, n)
    return min(1.0, float(np.exp(log_chances).sum()))


def outgoing_quality(plan: Plan, quality: float) -> float:
    return float(acceptance(plan, quality)) * quality * (1 - plan.sample_size / plan.lot_size)


def total_inspection(plan: Plan, quality: float) -> float:
    """How many parts of a lot are inspected on average, if rejected lots are sorted."""
    return plan.sample_size + (1 - float(acceptance(plan, quality))) * (plan.lot_size - plan.sample_size)


def quality_accepted(plan: Plan, chance: float) -> float:
    if plan.k is not None:
        from scipy import optimize

        return float(optimize.brentq(lambda quality: float(acceptance(plan, quality)) - chance, 0, 1))
    if plan.counts_nonconformities:
        return float(special.pdtri(_most(plan), chance)) / plan.sample_size
    return float(special.bdtri(_most(plan), plan.sample_size, chance))


@lru_cache(maxsize=256)
def risks(plan: Plan) -> Risks:
    peak = _worst_outgoing(plan)
    return Risks(
        1 - float(acceptance(plan, plan.aql / 100)) if plan.aql else None,
        quality_accepted(plan, 0.95),
        quality_accepted(plan, 0.50),
        quality_accepted(plan, CONSUMERS_RISK),
        outgoing_quality(plan, peak),
        peak,
    )


def curve(plan: Plan, points: int = _CURVE_POINTS) -> list[Point]:
    """The OC curve, in about this many round steps, up to where hardly any lot is accepted."""
    end = quality_accepted(plan, 0.02)
    power = 10 ** math.floor(math.log10(end / points))
    step = next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power >= end / points)
    counted = distribution(plan) == "binomial"
    qualities = [round(index * step, 12) for index in range(math.ceil(end / step) + 1)]
    return [
        Point(quality, float(acceptance(plan, quality)), lot_acceptance(plan, quality) if counted else None)
        for quality in qualities
        if quality <= 1 or plan.counts_nonconformities
    ]


def _worst_outgoing(plan: Plan) -> float:
    """The incoming quality that lets most nonconforming parts through, found on ever finer grids."""
    low, high = 0.0, quality_accepted(plan, 0.01)
    for _ in range(_ZOOMS):
        qualities, step = np.linspace(low, high, _GRID_POINTS, retstep=True)
        peak = float(qualities[np.argmax(qualities * acceptance(plan, qualities))])
        low, high = max(low, peak - float(step)), min(high, peak + float(step))
    return peak


def _log_choices(among: int, chosen: int | NDArray[np.int_]) -> Floats:
    return np.asarray(-math.log(among + 1) - special.betaln(among - chosen + 1, chosen + 1))


def _most(plan: Plan) -> int:
    return (plan.reject or 1) - 1
