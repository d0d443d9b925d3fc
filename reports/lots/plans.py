"""A sampling plan and its risks, in plain words and as data."""

import textwrap
from dataclasses import asdict
from typing import Any

from normcheck._text import printable
from normcheck.engine.lots import risks
from normcheck.engine.lots.grounds import parts
from normcheck.engine.lots.plans import Plan, Scheme
from normcheck.engine.lots.switching import STOPPED, Standing

_WIDTH = 100
_BAR = 40
_TABLE_POINTS = 14


def percent(fraction: float) -> str:
    return f"{float(f'{100 * fraction:.3g}'):g} %"


def heading(scheme: Scheme) -> str:
    """The table and the level."""
    return f"{scheme.table.title}, level {scheme.level}" if scheme.level else scheme.table.title


def particulars(category: str, plan: Plan) -> str:
    """The class, the AQL and the code letter, where there are such."""
    words = [
        f"{category} rules" if category else "",
        "" if plan.aql is None else f"AQL {plan.aql:g}",
        f"code letter {plan.code_letter}" if plan.code_letter else "",
    ]
    return ", ".join(filter(None, words))


def instruction(plan: Plan) -> str:
    """What the inspector is to do."""
    take = f"all {parts(plan.sample_size)}" if plan.whole_lot else f"{parts(plan.sample_size)}, drawn at random"
    if plan.k is not None:
        return (
            f"Measure {take}. With one limit, accept if the mean lies at least k = {plan.k:g} standard deviations "
            f"inside it. With two, accept if at most M = {plan.m:g} % of the lot is estimated to lie outside them."
        )
    what = "nonconformities" if plan.counts_nonconformities else "nonconforming"
    allowed = f"{plan.accept} or fewer" if plan.accept else "no"
    words = f"Inspect {take}. Accept with {allowed} {what}; reject with {plan.reject} or more."
    if plan.reject != (plan.accept or 0) + 1:
        words += " With a count between, accept the lot, but inspect the next on normal."
    return words


def risk_words(plan: Plan) -> list[str]:
    """The supplier's risk, the customer's, and what gets through in the long run."""
    if plan.whole_lot:
        return ["The whole lot is inspected, so there is no risk from sampling."]
    figures = risks.risks(plan)

    def quality(fraction: float) -> str:
        counted = percent(fraction).replace("%", "nonconformities per 100 parts")
        return counted if plan.counts_nonconformities else f"{percent(fraction)} nonconforming"

    words = [
        f"Consumer's risk: of lots with {quality(figures.limiting_quality)}, "
        f"{percent(risks.CONSUMERS_RISK)} are still accepted.",
        f"Lots with {quality(figures.quality_accepted_50)} are accepted half the time.",
        f"If rejected lots are sorted, what is let in averages at most {quality(figures.aoql)} (the AOQL).",
    ]
    if plan.aql and figures.producers_risk is not None:
        rejected = percent(figures.producers_risk)
        words.insert(0, f"Producer's risk: of lots with {quality(plan.aql / 100)} (the AQL), {rejected} are rejected.")
    return words


def as_text(scheme: Scheme, lot_size: int, standing: Standing) -> str:
    lines = [f"{heading(scheme)}; a lot of {lot_size:,}", f"Inspection is {standing.inspection}: {standing.reason}."]
    if standing.inspection == STOPPED:
        lines.append("No lot can be accepted until a person runs `normcheck ledger resume`.")
    else:
        for category, plan in scheme.plans(lot_size, standing.inspection).items():
            lines += ["", ": ".join(filter(None, [particulars(category, plan), str(plan)])), instruction(plan)]
            lines += [*(f"Note: {note}" for note in plan.notes), "", *risk_words(plan)]
            lines += [] if plan.whole_lot else ["", *_curve(plan)]
    return "\n".join(textwrap.fill(printable(line), _WIDTH) for line in lines)


def _curve(plan: Plan) -> list[str]:
    kind, points = risks.distribution(plan), risks.curve(plan, _TABLE_POINTS)
    condition = "" if plan.k is None else ", for one limit and normal readings"
    lines = [f"OC curve: the chance of acceptance{condition}"]
    lines.append(f"{'quality':>10}{kind:>14}{'hypergeometric' if points[0].lot else '':>16}")
    for point in points:
        alone = "" if point.lot is None else f"{100 * point.lot:.1f} %"
        bar = "#" * round(_BAR * point.process)
        lines.append(f"{100 * point.quality:>8.4g} %{100 * point.process:>12.1f} %{alone:>16}  {bar}")
    footnote = "Binomial: a run of lots from such a process. Hypergeometric: one lot, to the nearest part."
    return [*lines, footnote] if points[0].lot else lines


def as_data(scheme: Scheme, lot_size: int, standing: Standing) -> dict[str, Any]:
    """The plans as data: the gravest class's at the top, and with several classes each under `classes`."""
    data: dict[str, Any] = {"plan": scheme.table.name, "level": scheme.level, "lot_size": lot_size, **asdict(standing)}
    if standing.inspection == STOPPED:
        return data | dict.fromkeys(["code_letter", "sample_size", "accept", "reject"])
    plans = {name or "other": _plan_data(plan) for name, plan in scheme.plans(lot_size, standing.inspection).items()}
    return data | next(iter(plans.values())) | ({"classes": plans} if len(plans) > 1 else {})


def _plan_data(plan: Plan) -> dict[str, Any]:
    curve = [asdict(point) for point in risks.curve(plan)]
    inspected = {"total_inspection_at_aql": risks.total_inspection(plan, plan.aql / 100) if plan.aql else None}
    return (
        asdict(plan)
        | asdict(risks.risks(plan))
        | inspected
        | {"distribution": risks.distribution(plan), "oc_curve": curve}
    )
