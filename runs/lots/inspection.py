"""Runs an inspection: audits the rows, sorts them into lots, and decides each."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from datetime import datetime
from pathlib import Path

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.engine.audit.result import Audit, HeldLot
from normcheck.engine.audit.spool import Spool
from normcheck.engine.language.model import RuleSet
from normcheck.engine.lots.decision import Decided, Terms, decide
from normcheck.engine.lots.deliveries.assembly import find_lots
from normcheck.engine.lots.deliveries.dates import in_order
from normcheck.engine.lots.deliveries.lot import Given, Lot
from normcheck.engine.lots.deliveries.sorting import Intake
from normcheck.engine.lots.inspection import Inspection, LotAudit, exit_code_of
from normcheck.engine.lots.records import Record
from normcheck.engine.lots.switching import unrecorded
from normcheck.engine.lots.tables import HIGHEST_PERCENT_AQL
from normcheck.runs.audit.run import Progress, run_audit
from normcheck.runs.lots.history_doubts import with_copies_doubted
from normcheck.runs.lots.ledger import Ledger, Names, opened
from normcheck.runs.lots.ledger_records import standing_after
from normcheck.runs.lots.lot_rules import (
    expected_of,
    rules_for,
    unread_headers,
    with_further_counts,
    with_given_names,
    with_lot_columns,
    with_working_labels,
)
from normcheck.runs.lots.recording import decide_and_record
from normcheck.runs.settings import Settings

__all__ = ["run_inspection", "with_lot_columns"]


def run_inspection(
    items: Sequence[object],
    settings: Settings,
    terms: Terms,
    given: Given,
    ledger: Path | None = None,
    progress: Callable[[Progress], None] = lambda _: None,
    *,
    record: bool = True,
    approve: Callable[[list[Decided]], None] = lambda _: None,
) -> Inspection:
    """Decides the lots in some files or frames. Unless `record`, the ledger is only consulted.

    `approve` sees the decisions inside the ledger's transaction. If it raises, nothing is recorded.
    """
    _require_percent_aqls(terms)
    if given.lot:
        settings = replace(settings, read=replace(settings.read, set=settings.read.set | {"lot": given.lot}))
    if not settings.rules:
        settings = replace(settings, rules=rules_for(items, settings.read))
    original = settings.rule_set()
    settings = with_given_names(settings, given, original)
    settings = with_further_counts(items, settings, original)
    rule_set = with_lot_columns(original)
    audit, intake = _audited(items, settings, with_working_labels(rule_set, original), progress)
    lots = find_lots(audit, intake, given, expected_of(audit, settings), by_class=any(terms.scheme.aqls))
    if lots and not given.lot_size and "lot_size" not in settings.read.set and not _has_size_column(audit, lots):
        raise NormcheckError("The plan depends on the size of the lot. Give --lot-size, or add a column lot_size.")
    unread_ids, unread_dates = unread_headers(audit, settings, "id"), unread_headers(audit, settings, "date")
    lots, order_doubts = in_order([_with_unread_id(lot, unread_ids) for lot in lots], unread_dates)
    lots = with_copies_doubted(lots)
    reported = _as_reported(audit, rule_set, settings, terms)
    if ledger:
        decided, records = _with_ledger(ledger, record, lots, order_doubts, terms, audit.created, approve)
    else:
        decided, records = [decide(lot, terms, unrecorded(terms.inspection)) for lot in lots], {}
    reported.exit_code_of_lots = exit_code_of(decided)
    reported.held_lots = tuple(_held(lot) for lot in decided if lot.decision != "accept")
    return Inspection(reported, terms, decided, ledger.name if ledger else "", records, bool(ledger) and record)


def _audited(
    items: Sequence[object], settings: Settings, rule_set: RuleSet, progress: Callable[[Progress], None]
) -> tuple[Audit, Intake]:
    """The intake gets the passes, and the audit keeps them only if they are asked for."""
    joined_files = [
        settings.read.with_file,
        *(options.get("with_file") for options in settings.read_by_pattern.values()),
    ]
    intake = Intake([name for name in joined_files if name])

    def sift(findings: pl.DataFrame) -> pl.DataFrame:
        intake.add(findings)
        return findings if settings.all else findings.filter(pl.col("verdict") != "pass")

    with_passes = replace(settings, all=True)
    audit = run_audit(items, with_passes, rule_set=rule_set, progress=progress, bare_passes=not settings.all, sift=sift)
    return audit, intake


def _require_percent_aqls(terms: Terms) -> None:
    scheme = terms.scheme
    if not scheme.table.by_variables and any((aql or 0) > HIGHEST_PERCENT_AQL for aql in scheme.aqls.values()):
        raise NormcheckError(
            f"--aql: plans for an AQL above {HIGHEST_PERCENT_AQL} count nonconformities per 100 parts. "
            "`lot` counts nonconforming parts, and by such a plan it could accept a lot with no good part in it."
        )


def _with_unread_id(lot: Lot, unread_ids: dict[str, str]) -> Lot:
    """Rows without ids are parts only where nothing else tells them apart."""
    headers = [unread_ids[file] for file in lot.files if file in unread_ids]
    if not headers or not lot.sample.ordered:
        return lot
    doubt = (
        f"The rows have no id, and the column '{headers[0]}' may say that several are one part. "
        f"Settle it with --map 'id={headers[0]}', --map 'subgroup={headers[0]}' or --ignore '{headers[0]}'."
    )
    return replace(lot, doubts=(*lot.doubts, doubt))


def _has_size_column(audit: Audit, lots: list[Lot]) -> bool:
    return any(lot.size for lot in lots) or any("lot_size" in account.columns for account in audit.accounts)


def _with_ledger(
    path: Path,
    record: bool,
    lots: list[Lot],
    order_doubts: dict[Names, str],
    terms: Terms,
    when: datetime,
    approve: Callable[[list[Decided]], None],
) -> tuple[list[Decided], dict[Names, Record]]:
    if lots and not any(lot.named for lot in lots):
        raise NormcheckError("The ledger knows a lot by its name. Give --lot, or add a column lot.")
    with opened(path, "create" if record else "try") as ledger:
        for names, cause in order_doubts.items():
            _require_known_order(ledger, [lot for lot in lots if lot.history == names], cause, terms)
        decided = [decide_and_record(ledger, lot, terms, when) for lot in lots]
        approve(decided)
        records = {}
        for lot in {lot.history: lot for lot in lots}.values():
            history = ledger.history(lot.supplier, lot.part)
            records[lot.history] = Record(lot.supplier, lot.part, history, standing_after(history, terms))
    for unrecorded_lot in [] if record else decided:
        if not unrecorded_lot.repeated:
            unrecorded_lot.entry = None
    return decided, records


def _require_known_order(ledger: Ledger, lots: list[Lot], cause: str, terms: Terms) -> None:
    """The order of a history's lots matters once one is rejected, or inspection is not normal."""
    now = standing_after(ledger.history(lots[0].supplier, lots[0].part), terms)
    if len(lots) > 1 and (
        now.inspection != "normal" or any(decide(lot, terms, now).decision == "reject" for lot in lots)
    ):
        raise NormcheckError(
            f"{next(iter(lots[0].files))}: lots count in the order of their dates, but {cause}. "
            "To take the order of the rows, --ignore that column. Nothing was recorded."
        )


def _as_reported(audit: Audit, rule_set: RuleSet, settings: Settings, terms: Terms) -> LotAudit:
    """The audit without what only the counting of parts needed: the passes, and the working labels."""
    working_labels = set(audit.rule_set.copied) - set(rule_set.copied)

    def reported(findings: pl.DataFrame) -> pl.DataFrame:
        return findings.drop(working_labels).filter((pl.col("verdict") != "pass") | settings.all)

    findings = Spool(reported(audit.findings.schema.to_frame()).schema)
    for frame in audit.findings.frames():
        findings.add(reported(frame))
    worst = None if audit.totals.worst is None else reported(audit.totals.worst)
    whole = LotAudit(**{field.name: getattr(audit, field.name) for field in fields(Audit)})
    return replace(
        whole,
        rule_set=rule_set,
        settings=settings.flat(),
        findings=findings,
        totals=replace(audit.totals, worst=worst if worst is not None and worst.height else None),
        side_files=audit.side_files | terms.scheme.table.files,
    )


def _held(decided: Decided) -> HeldLot:
    """A lot that is not accepted, as the audit's reports name it."""
    lot = decided.lot
    history = ", ".join(filter(None, [lot.supplier, lot.part]))
    name = f"Lot {lot.name} ({history})" if history else f"Lot {lot.name}"
    is_rejected = decided.decision == "reject"
    message = " ".join([f"{name} is {'rejected' if is_rejected else 'incomplete'}.", *decided.reasons])
    return HeldLot(name, is_rejected, message, next(iter(lot.files), ""))
