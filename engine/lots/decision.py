"""Decides one lot under one severity of inspection."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import polars as pl

from normcheck.engine.lots.deliveries.columns import PIECE
from normcheck.engine.lots.deliveries.lot import Count, Lot, Sample
from normcheck.engine.lots.doubt_wording import Wording, lot_worded
from normcheck.engine.lots.grounds import (
    GRAVEST_FIRST,
    Ground,
    by_all_parts,
    by_attributes,
    by_capability,
    by_variables,
    gravest,
    incomplete,
    parts,
)
from normcheck.engine.lots.plans import NoPlanError, Plan, Scheme
from normcheck.engine.lots.statistics.capability import Capability, capability
from normcheck.engine.lots.switching import STOPPED, Standing, Step
from normcheck.engine.lots.variables import Decision

_DECIDED = {"accept": "accepted", "reject": "rejected", "incomplete": "incomplete"}


@dataclass(frozen=True)
class Terms:
    scheme: Scheme
    min_cpk: float | None = None
    inspection: str | None = None
    allow_reduced: bool = False


@dataclass(frozen=True)
class Tally:
    """The sample under the plan of one class."""

    category: str
    plan: Plan
    count: Count
    grounds: tuple[Ground, ...]

    @property
    def decision(self) -> Decision:
        return gravest(self.grounds)


@dataclass(eq=False)
class Decided:
    lot: Lot
    standing: Standing
    capabilities: list[Capability]
    tallies: list[Tally] = field(default_factory=list)
    grounds: list[Ground] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    entry: int | None = None
    """Its number in the ledger."""
    counted: bool | None = None
    repeated: bool = False
    """Whether the ledger held this very decision already."""
    next: Standing | None = None

    @property
    def decision(self) -> Decision:
        return gravest(self.grounds)

    @property
    def deciding_grounds(self) -> list[Ground]:
        decision = self.decision
        return [ground for ground in self.grounds if ground.decision == decision]

    def reasons(self, wording: Wording = lot_worded) -> list[str]:
        """Why the lot is decided so. `wording` gives the sentence of each doubt."""
        sentences = [ground.sentence(wording) for ground in self.deciding_grounds]
        # Each of a machine's files may raise a doubt whose sentence names no file.
        return list(dict.fromkeys(sentences)) if self.decision == "incomplete" else sentences

    @property
    def governing(self) -> Tally | None:
        return min(self.tallies, key=lambda tally: GRAVEST_FIRST.index(tally.decision), default=None)

    @property
    def sample_size(self) -> int:
        return max((tally.plan.sample_size for tally in self.tallies), default=self.lot.sample.parts)

    @property
    def count(self) -> Count:
        """The count under the governing plan, or of all parts if there is no plan."""
        return self.governing.count if self.governing else self.lot.sample.count(self.lot.sample.classes)

    @property
    def further_parts(self) -> int:
        return max(0, self.lot.sample.parts - self.sample_size) if self.lot.sample.ordered else 0

    @property
    def faults(self) -> pl.DataFrame:
        """The first few faults in words: those of the sample first, and fails before the rest."""
        sample = self.lot.sample
        faults = sample.examples.with_columns(further=(pl.col(PIECE) >= self.sample_size) & sample.ordered)
        return faults.sort("further", pl.col("verdict") != "fail", maintain_order=True)

    @property
    def fault_count(self) -> int:
        """How many faults the lot has. `faults` lists only the first."""
        return self.lot.sample.faults.height if self.lot.sample.examples.height else 0


def decide(lot: Lot, terms: Terms, standing: Standing) -> Decided:
    """Decides a lot. It is incomplete if the interpretations of its rows give different decisions."""
    decided = _decide_sample(lot, terms, standing)
    first_decision = decided.decision
    for sample, doubt, lot_size in lot.other_samples:
        other = _decide_sample(replace(lot, sample=sample, size=lot_size or lot.size), terms, standing)
        if other.decision != first_decision:
            outcomes = f"One way, the lot is {_outcome(decided, first_decision)}; the other, {_outcome(other)}."
            open_grounds = [ground for ground in decided.grounds if ground.decision == "incomplete"]
            decided.grounds = [Ground("incomplete", doubt, outcomes=outcomes), *open_grounds]
    decided.grounds += [Ground("incomplete", doubt) for doubt in lot.doubts]
    decided.notes += _remarks(decided)
    return decided


def step(decided: Decided, scheme: Scheme) -> Step:
    """What the lot means for switching. Doubtful and waived parts earn no credit."""
    clean = decided.decision == "accept" and all(
        tally.plan.accept is None or _not_passed(tally) <= tally.plan.accept for tally in decided.tallies
    )
    points = None
    if not scheme.table.by_variables and scheme.table.name != "z1.4":
        points = min(_points(tally, scheme) for tally in decided.tallies) if clean else 0
    return Step(decided.lot.name, decided.standing.inspection, decided.decision, points, clean)


def _decide_sample(lot: Lot, terms: Terms, standing: Standing) -> Decided:
    measured = [characteristic for characteristic in lot.sample.characteristics if characteristic.measured]
    decided = Decided(lot, standing, [capability(characteristic) for characteristic in measured], notes=list(lot.notes))
    if standing.inspection == STOPPED:
        decided.grounds.append(incomplete("stopped", reason=standing.reason))
    elif lot.size:
        try:
            _apply_plans(decided, terms.scheme.plans(lot.size, standing.inspection), terms.scheme)
        except NoPlanError as error:
            decided.grounds.append(incomplete("no_plan", error=error))
    if terms.min_cpk is not None and decided.tallies:
        decided.grounds += by_capability(decided.capabilities, terms.min_cpk, lot.sample.parts >= decided.sample_size)
    decided.grounds += [Ground("incomplete", doubt) for doubt in lot.sample.doubts]
    return decided


def _apply_plans(decided: Decided, plans: dict[str, Plan], scheme: Scheme) -> None:
    sample = decided.lot.sample
    for category, plan in plans.items():
        if category and category not in sample.classes:
            decided.grounds.append(incomplete("class_without_checks", category=category))
        classes = {name for name in sample.classes if scheme.class_of(name) == category}
        if not classes and len(plans) > 1:
            continue
        label = f"{(category or 'other').title()} rules:" if len(plans) > 1 else ""
        _add_tally(decided, category, classes, plan, label)


def _add_tally(decided: Decided, category: str, classes: set[str], plan: Plan, label: str) -> None:
    sample = decided.lot.sample
    count = sample.count(classes, plan.sample_size)
    grounds = [replace(ground, label=label) for ground in _grounds(sample, classes, count, plan)]
    decided.tallies.append(Tally(category, plan, count, tuple(grounds)))
    decided.grounds += grounds
    decided.notes += [warning for ground in grounds for warning in ground.warnings]
    decided.notes += [note for note in plan.notes if note not in decided.notes]


def _grounds(sample: Sample, classes: set[str], count: Count, plan: Plan) -> list[Ground]:
    grounds = list(by_attributes(count, plan) if plan.k is None else by_variables(sample, classes, count, plan))
    return grounds if gravest(grounds) == "reject" else [*grounds, *by_all_parts(sample, classes, plan)]


def _outcome(decided: Decided, decision: Decision | None = None) -> str:
    count = decided.count
    return f"{_DECIDED[decision or decided.decision]} ({count.nonconforming} of {count.inspected} nonconforming)"


def _remarks(decided: Decided) -> Iterator[str]:
    sample = decided.lot.sample
    if sample.faults.is_empty():
        return
    total, in_sample = sample.count(sample.classes), sample.count(sample.classes, decided.sample_size)
    critical = sample.count({"critical"}).nonconforming if "critical" in sample.classes else 0
    if critical and decided.decision == "accept":
        yield f"{parts(critical)} failed a critical characteristic. This AQL allows it; --aql critical=0 would not."
    if sample.ordered and total.nonconforming > in_sample.nonconforming:
        yield f"Beyond the sample, {parts(total.nonconforming - in_sample.nonconforming)} did not conform."
    waived = sample.faults.filter(verdict="waived")[PIECE].n_unique()
    if waived:
        yield f"On {parts(waived)} a finding is waived, and is not counted as nonconforming."


def _not_passed(tally: Tally) -> int:
    return tally.count.nonconforming + tally.count.doubtful + tally.count.waived


def _points(tally: Tally, scheme: Scheme) -> int:
    tighter = scheme.one_step_tighter(tally.plan) if (tally.plan.accept or 0) >= 2 else None
    if not tighter:
        return 2
    return 3 if _not_passed(tally) <= (tighter.accept or 0) else 0
