"""The s-method of MIL-STD-414: one characteristic, judged by its sample's mean and spread."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from normcheck.engine.doubts import Doubt
from normcheck.engine.formulas.operations import TOLERANCE
from normcheck.engine.lots.deliveries.lot import Characteristic
from normcheck.engine.lots.plans import Plan
from normcheck.engine.lots.statistics.capability import FAR_FROM_NORMAL, deviation, distances, normality
from normcheck.engine.lots.statistics.control import Floats

Decision = Literal["accept", "reject", "incomplete"]


@dataclass(frozen=True)
class Estimate:
    decision: Decision
    reason: str | Doubt
    warnings: tuple[str, ...] = ()


def percent_outside(q: float, n: int) -> float:
    """The estimate of the lot's percentage beyond a limit, from the quality index Q."""
    x = min(1.0, max(0.0, 1 / 2 - q * math.sqrt(n) / (2 * (n - 1))))
    return 100 * float(special.betainc(n / 2 - 1, n / 2 - 1, x))


def at_least(value: float, limit: float) -> bool:
    return value >= limit - TOLERANCE * (1 + abs(limit))


def estimate(of: Characteristic, plan: Plan, any_failed: bool) -> Estimate:
    """Judges a characteristic by the s-method. `any_failed` says whether a reading of the sample fails its rule."""
    if of.limits_vary:
        return Estimate("incomplete", Doubt.of("variables_varying_limits", characteristic=of.name))
    values = _worst_of_each_part(of, plan.sample_size)
    if len(values) < plan.sample_size:
        doubt = Doubt.of("variables_too_few", characteristic=of.name, readings=len(values), size=plan.sample_size)
        return Estimate("incomplete", doubt)
    mean, s = float(values.mean()), deviation(values)
    margins = distances(mean, of.lower, of.upper)
    if not s:
        if any_failed and min(margins, default=0) <= 0:
            return Estimate("reject", f"{of.name}: every part reads {mean:g}, which does not conform.")
        return Estimate("incomplete", Doubt.of("variables_no_spread", characteristic=of.name, mean=f"{mean:g}"))
    met, words = _criterion([margin / s for margin in margins], plan)
    warnings = []
    p = normality(values)
    if p is not None and p < FAR_FROM_NORMAL:
        warnings.append(
            f"{of.name}: the sample looks far from normal (Shapiro-Wilk p = {p:.2g}), and the plan assumes that it is "
            "normal. Consider a plan by attributes."
        )
    if (of.pieces < plan.sample_size).sum() > len(values):
        warnings.append(f"{of.name}: of a part's several readings, the least favourable was used.")
    return Estimate("accept" if met else "reject", f"{of.name}: mean {mean:.7g}, s {s:.4g}; {words}.", tuple(warnings))


def _criterion(qs: list[float], plan: Plan) -> tuple[bool, str]:
    assert plan.k is not None and plan.m is not None
    if len(qs) == 1:
        met = at_least(qs[0], plan.k)
        return met, f"Q = {qs[0]:.3f} is {'at least' if met else 'below'} k = {plan.k:g}"
    outside = sum(percent_outside(q, plan.sample_size) for q in qs)
    met = at_least(plan.m, outside)
    return met, (
        f"QL = {qs[0]:.3f} and QU = {qs[1]:.3f} put {outside:.3f} % of the lot outside the limits, "
        f"{'within' if met else 'above'} M = {plan.m:g} %"
    )


def _worst_of_each_part(of: Characteristic, parts: int) -> Floats:
    values, pieces = of.values[of.pieces < parts], of.pieces[of.pieces < parts]
    lower, upper = -math.inf if of.lower is None else of.lower, math.inf if of.upper is None else of.upper
    worst_first = np.lexsort((np.minimum(values - lower, upper - values), pieces))
    _, firsts = np.unique(pieces[worst_first], return_index=True)
    return values[worst_first][firsts]
