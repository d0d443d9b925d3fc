"""The conditions of acceptance, and how a sample stands to each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from polars import col

from normcheck.engine.lots.deliveries.columns import PIECE
from normcheck.engine.lots.deliveries.lot import DOUBTFUL, Count, Sample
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
    words: str
    warnings: tuple[str, ...] = ()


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
        yield Ground(
            "incomplete",
            f"{nonconforming}, and the plan rejects at {plan.reject} of {plan.sample_size}. "
            f"Give the count among the first {parts(plan.sample_size)}.",
        )
    elif count.nonconforming >= plan.reject:
        yield Ground("reject", f"{nonconforming}, and the plan rejects at {plan.reject}.")
    elif count.nonconforming + count.doubtful >= plan.reject:
        yield Ground("incomplete", f"{and_doubtful}, and the plan rejects at {plan.reject}. Settle the doubtful.")
    elif count.inspected >= plan.sample_size:
        yield Ground("accept", f"{and_doubtful}, and the plan accepts up to {plan.reject - 1}.")
    yield from _sample_too_small(count, plan)


def by_variables(sample: Sample, classes: set[str], count: Count, plan: Plan) -> Iterator[Ground]:
    own = [characteristic for characteristic in sample.characteristics if characteristic.category in classes]
    measured = [characteristic for characteristic in own if characteristic.measured]
    if not sample.ordered:
        yield Ground("incomplete", "A plan by variables needs each part's reading, and not a count or a tally.")
        return
    faults = sample.faults_of(classes, plan.sample_size)
    failures = faults.filter(verdict="fail")
    yield from _sample_too_small(count, plan)
    for characteristic in measured if count.inspected == plan.sample_size else []:
        result = estimate(characteristic, plan, (failures["rule"] == characteristic.rule.id).any())
        yield Ground(result.decision, result.words, result.warnings)
    unmeasured = [characteristic.rule.id for characteristic in own if not characteristic.measured]
    failed = failures.filter(col("rule").is_in(unmeasured))[PIECE].n_unique()
    if failed:
        yield Ground("reject", f"{parts(failed)} failed a check that has no reading, and the plan allows none.")
    if not measured:
        yield Ground("incomplete", "Nothing was measured that a plan by variables could judge. Use one by attributes.")
    unsettled = faults.filter(col("verdict").is_in(DOUBTFUL))[PIECE].n_unique()
    if unsettled:
        yield Ground("incomplete", f"On {parts(unsettled)} a reading is doubtful or missing. The plan needs them all.")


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
        words = f"Of all that were inspected, {_nonconforming(count)} and {count.doubtful} doubtful, and {limit}."
        yield Ground("incomplete", f"{words} Settle the doubtful.")


def _critical_beyond_sample(sample: Sample, plan: Plan) -> Iterator[Ground]:
    critical = sample.count({"critical"})
    in_sample = sample.count({"critical"}, plan.sample_size).nonconforming if sample.ordered else 0
    further = critical.nonconforming - in_sample
    if further and critical.inspected > plan.sample_size:
        yield Ground("reject", f"Beyond the sample, {parts(further)} failed a critical characteristic.")


def by_capability(capabilities: list[Capability], least: float, sample_is_complete: bool) -> Iterator[Ground]:
    if not capabilities:
        yield Ground("incomplete", f"Cpk must be {least:g} or more, but nothing was measured.")
    for study in capabilities:
        name = study.of.name
        if study.n < FEWEST_FOR_CPK:
            yield Ground("incomplete", f"{name}: Cpk needs {FEWEST_FOR_CPK} readings, and there are {study.n}.")
        elif not study.cpk:
            cause = "the limits differ from part to part" if study.of.limits_vary else "the readings show no spread"
            yield Ground("incomplete", f"{name}: Cpk is unknown, since {cause}.")
        else:
            for index, value, why in _required_indices(study):
                if at_least(value, least):
                    yield Ground("accept", f"{name}: {index} {value:.3f} meets the required {least:g}.{why}")
                else:
                    words = f"{name}: {index} {value:.3f} is below the required {least:g}.{why}"
                    yield Ground("reject" if sample_is_complete else "incomplete", words)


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
        words = f"The plan needs {parts(plan.sample_size)}, and the data hold {held:,}."
        yield Ground("incomplete", f"{words} Measure {missing:,} more.")
