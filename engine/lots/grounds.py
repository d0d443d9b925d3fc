"""The conditions of acceptance, and how a sample stands to each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from polars import col

from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.deliveries.columns import PIECE
from normcheck.engine.lots.deliveries.lot import DOUBTFUL, Count, Sample
from normcheck.engine.lots.doubt_wording import Wording
from normcheck.engine.lots.plans import Plan
from normcheck.engine.lots.statistics.capability import Capability
from normcheck.engine.lots.variables import Decision, at_least, estimate

FEWEST_FOR_CPK = 10
"""Below this many readings, --min-cpk decides nothing. A convention of this program."""
GRAVEST_FIRST: tuple[Decision, ...] = ("reject", "incomplete", "accept")


@dataclass(frozen=True)
class Ground:
    """One condition of acceptance, and how the lot stands to it."""

    decision: Decision
    reason: str | Doubt
    """A doubt if it leaves the lot incomplete, and else a sentence."""
    warnings: tuple[str, ...] = ()
    label: str = ""
    """Names the class, where each has a plan of its own."""
    outcomes: str = ""
    """The two decisions, where the doubt is between two interpretations of the rows."""

    def sentence(self, wording: Wording) -> str:
        reason = wording(self.reason) if isinstance(self.reason, Doubt) else self.reason
        return " ".join(filter(None, [self.label, reason, self.outcomes]))


def incomplete(code: str, **arguments: Any) -> Ground:
    """A ground that is a doubt of the whole sample."""
    return Ground("incomplete", Doubt.of(code, **arguments))


def gravest(grounds: Iterable[Ground]) -> Decision:
    return min((ground.decision for ground in grounds), key=GRAVEST_FIRST.index, default="incomplete")


def parts(count: int) -> str:
    """So many parts, in words."""
    return "1 part" if count == 1 else f"{count:,} parts"


def by_attributes(count: Count, plan: Plan) -> Iterator[Ground]:
    """Compares the count with the plan. A count of more parts than it asks for cannot say which came first."""
    assert plan.reject is not None
    nonconforming = _nonconforming(count)
    and_doubtful = f"{nonconforming} and {count.doubtful} doubtful" if count.doubtful else nonconforming
    is_surplus = count.inspected > plan.sample_size
    if count.nonconforming >= plan.reject and is_surplus:
        size = plan.sample_size
        yield incomplete(
            "count_of_larger_sample", count=nonconforming, reject=plan.reject, size=size, parts=parts(size)
        )
    elif count.nonconforming >= plan.reject:
        yield Ground("reject", f"{nonconforming}, and the plan rejects at {plan.reject}.")
    elif count.nonconforming + count.doubtful >= plan.reject:
        yield incomplete("doubtful_in_sample", count=and_doubtful, reject=plan.reject)
    elif count.inspected >= plan.sample_size:
        yield Ground("accept", f"{and_doubtful}, and the plan accepts up to {plan.reject - 1}.")
    yield from _sample_too_small(count, plan)


def by_variables(sample: Sample, classes: set[str], count: Count, plan: Plan) -> Iterator[Ground]:
    own = [characteristic for characteristic in sample.characteristics if characteristic.category in classes]
    measured = [characteristic for characteristic in own if characteristic.measured]
    if not sample.ordered:
        yield incomplete("variables_from_counts")
        return
    faults = sample.faults_of(classes, plan.sample_size)
    failures = faults.filter(verdict="fail")
    yield from _sample_too_small(count, plan)
    for characteristic in measured if count.inspected == plan.sample_size else []:
        result = estimate(characteristic, plan, (failures["rule"] == characteristic.rule.id).any())
        yield Ground(result.decision, result.reason, result.warnings)
    unmeasured = [characteristic.rule.id for characteristic in own if not characteristic.measured]
    failed = failures.filter(col("rule").is_in(unmeasured))[PIECE].n_unique()
    if failed:
        yield Ground("reject", f"{parts(failed)} failed a check that has no reading, and the plan allows none.")
    if not measured:
        yield incomplete("variables_unmeasured")
    unsettled = faults.filter(col("verdict").is_in(DOUBTFUL))[PIECE].n_unique()
    if unsettled:
        yield incomplete("variables_doubtful", parts=parts(unsettled))


def by_all_parts(sample: Sample, classes: set[str], plan: Plan) -> Iterator[Ground]:
    """The grounds that parts beyond the plan's sample give against the lot."""
    if sample.parts <= plan.sample_size or sample.faults.is_empty():
        return
    count = sample.count(classes, None if sample.ordered else plan.sample_size)
    if "critical" in classes:
        yield from _critical_beyond_sample(sample, plan)
    if count.inspected <= plan.sample_size:
        return
    # A plan by variables has no Re. The lot may hold M per cent, so the first count above that stands in.
    reject = plan.reject or int((plan.m or 0) / 100 * plan.sample_size) + 1
    limit = f"the plan rejects at a share of {reject} in {plan.sample_size}"
    if count.nonconforming * plan.sample_size >= reject * count.inspected:
        yield Ground("reject", f"Of all that were inspected, {_nonconforming(count)}, and {limit}.")
    elif (count.nonconforming + count.doubtful) * plan.sample_size >= reject * count.inspected and count.nonconforming:
        and_doubtful = f"{_nonconforming(count)} and {count.doubtful} doubtful"
        yield incomplete("doubtful_among_all", count=and_doubtful, limit=limit)


def _critical_beyond_sample(sample: Sample, plan: Plan) -> Iterator[Ground]:
    critical = sample.count({"critical"})
    in_sample = sample.count({"critical"}, plan.sample_size).nonconforming if sample.ordered else 0
    further = critical.nonconforming - in_sample
    if further and critical.inspected > plan.sample_size:
        yield Ground("reject", f"Beyond the sample, {parts(further)} failed a critical characteristic.")


def by_capability(capabilities: list[Capability], least: float, sample_is_complete: bool) -> Iterator[Ground]:
    if not capabilities:
        yield incomplete("cpk_unmeasured", least=f"{least:g}")
    for study in capabilities:
        name = study.of.name
        if study.n < FEWEST_FOR_CPK:
            yield incomplete("cpk_too_few", characteristic=name, needed=FEWEST_FOR_CPK, readings=study.n)
        elif study.cpk:
            yield from _by_indices(study, least, sample_is_complete)
        elif study.of.limits_vary:
            yield incomplete("cpk_varying_limits", characteristic=name)
        else:
            yield incomplete("cpk_no_spread", characteristic=name)


def _by_indices(study: Capability, least: float, sample_is_complete: bool) -> Iterator[Ground]:
    name = study.of.name
    for index, value, why in _required_indices(study):
        shortfall = f"{index} {value:.3f} is below the required {least:g}.{why}"
        if at_least(value, least):
            yield Ground("accept", f"{name}: {index} {value:.3f} meets the required {least:g}.{why}")
        elif sample_is_complete:
            yield Ground("reject", f"{name}: {shortfall}")
        else:
            yield incomplete("cpk_low_in_short_sample", characteristic=name, shortfall=shortfall)


def _required_indices(study: Capability) -> Iterator[tuple[str, float, str]]:
    assert study.cpk and study.ppk
    yield "Cpk", study.cpk.value, ""
    if study.distrust:
        yield "Ppk", study.ppk.value, f" Cpk alone is not enough, since {study.distrust}."
    if study.percentiles:
        why = " Cpk alone is not enough beside a natural bound."
        yield f"the percentile index ({study.percentiles.distribution})", study.percentiles.index, why


def _nonconforming(count: Count) -> str:
    verb = "is" if count.nonconforming == 1 else "are"
    return f"{count.nonconforming:,} of {parts(count.inspected)} {verb} nonconforming"


def _sample_too_small(count: Count, plan: Plan) -> Iterator[Ground]:
    held = count.inspected if count.fewest is None else count.fewest
    missing = plan.sample_size - held
    if missing > 0:
        yield incomplete("sample_too_small", needed=parts(plan.sample_size), held=held, missing=missing)
