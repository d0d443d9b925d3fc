"""The steps of receiving one delivery, for a front that leads an inspector through them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from normcheck.engine.audit.identity import name_key
from normcheck.engine.lots.decision import Decided, Terms
from normcheck.engine.lots.deliveries.lot import Given
from normcheck.engine.lots.inspection import Inspection
from normcheck.engine.lots.near_names import are_near
from normcheck.engine.lots.plans import Plan, Scheme
from normcheck.engine.lots.records import Record
from normcheck.engine.lots.switching import STOPPED, Standing, unrecorded
from normcheck.engine.lots.tables import load_table
from normcheck.runs.choices import IGNORE, settled
from normcheck.runs.lots.files import COUNT_RULES
from normcheck.runs.lots.inspection import run_inspection
from normcheck.runs.lots.ledger_records import has_begun, next_inspection, records
from normcheck.runs.settings import Settings

__all__ = [
    "Difference",
    "Given",
    "SampleToTake",
    "decide_counts",
    "differences",
    "sample_to_take",
    "supplier_history",
    "terms_of",
    "without_columns",
]


@dataclass(frozen=True)
class SampleToTake:
    standing: Standing
    plans: dict[str, Plan]
    """By class, the gravest first. There are none while inspection is stopped."""
    near_names: Sequence[Record] = ()
    """If the lot would start a new history, the records that may be its own under another spelling."""

    @property
    def sample_size(self) -> int:
        return max((plan.sample_size for plan in self.plans.values()), default=0)


@dataclass(frozen=True)
class Difference:
    """Something that was typed of a delivery, and that its files state otherwise."""

    name: str
    """The name of the field in `Given`, which is also that of the input."""
    typed: str
    stated: tuple[str, ...]
    """One value for each lot that has its own."""
    headers: tuple[str, ...]
    """The columns that state it."""


def terms_of(
    aqls: dict[str, float],
    plan: str = "iso2859",
    level: str | None = None,
    *,
    min_cpk: float | None = None,
    inspection: str | None = None,
    allow_reduced: bool = False,
) -> Terms:
    """The terms of acceptance. `aqls` go by class, and the empty class stands for all others."""
    return Terms(Scheme.of(load_table(plan), level, aqls), min_cpk, inspection, allow_reduced)


def sample_to_take(terms: Terms, given: Given, ledger: Path | None) -> SampleToTake:
    """The inspection that the ledger gives this supplier and part, and its plans for the lot's size."""
    standing = unrecorded(terms.inspection)
    if ledger and ledger.exists():
        standing = next_inspection(ledger, given.supplier or "", given.part or "", terms)
    if standing.inspection == STOPPED or not given.lot_size:
        return SampleToTake(standing, {})
    return SampleToTake(standing, terms.scheme.plans(given.lot_size, standing.inspection), _near_names(given, ledger))


def _near_names(given: Given, ledger: Path | None) -> list[Record]:
    names = (given.supplier or "", given.part or "")
    own = supplier_history(ledger, *names)
    if any(has_begun(record.entries) for record in own):
        return []
    others = [record for record in supplier_history(ledger) if record not in own]
    return [record for record in others if are_near(names, (record.supplier, record.part))]


def differences(inspection: Inspection, given: Given) -> list[Difference]:
    """Where the lots were decided by what their files state, against what was typed."""
    lots = [decided.lot for decided in inspection.lots]
    decided_by: dict[str, Sequence[str | int | None]] = {
        "supplier": [lot.supplier for lot in lots],
        "part": [lot.part for lot in lots],
        "lot": [lot.name for lot in lots],
        "lot_size": [lot.size for lot in lots],
    }
    differing = []
    for name, values in decided_by.items():
        typed = str(getattr(given, name) or "")
        stated = {name_key(str(value)): str(value) for value in values if value}
        if typed and stated.keys() - {name_key(typed)}:
            differing.append(Difference(name, typed, tuple(stated.values()), _headers_of(name, inspection)))
    return differing


def _headers_of(name: str, inspection: Inspection) -> tuple[str, ...]:
    headers = (account.columns[name] or name for account in inspection.audit.accounts if name in account.columns)
    return tuple(dict.fromkeys(headers))


def without_columns(settings: Settings, differing: Sequence[Difference]) -> Settings:
    """The settings with the differing columns ignored, so that the typed values apply."""
    for difference in differing:
        for header in difference.headers:
            settings = settled(settings, header, IGNORE)
        given = {name: value for name, value in settings.read.set.items() if name != difference.name}
        settings = replace(settings, read=replace(settings.read, set=given))
    return settings


def decide_counts(
    inspected: int,
    nonconforming: int,
    terms: Terms,
    given: Given,
    ledger: Path | None,
    *,
    record: bool,
    approve: Callable[[list[Decided]], None] = lambda _: None,
) -> Inspection:
    """Decides one lot from how many parts were inspected, and how many of them do not conform.

    Unless `record`, the ledger is only consulted. `approve` is as for `run_inspection`.
    """
    counts = pl.DataFrame({"inspected": [inspected], "nonconforming": [nonconforming]})
    return run_inspection([counts], Settings(COUNT_RULES), terms, given, ledger, record=record, approve=approve)


def supplier_history(ledger: Path | None, supplier: str | None = None, part: str | None = None) -> list[Record]:
    """The records of this supplier and part, or of all where one is not named."""
    if not ledger or not ledger.exists():
        return []
    return [
        record
        for record in records(ledger, None, None, allow_reduced=False)
        if (not supplier or name_key(supplier) == name_key(record.supplier))
        and (not part or name_key(part) == name_key(record.part))
    ]
