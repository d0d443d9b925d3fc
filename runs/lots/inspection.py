"""Runs an inspection: audits the rows, sorts them into lots, and decides each."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from datetime import datetime
from pathlib import Path

from normcheck._errors import NormcheckError
from normcheck.engine.audit.result import Audit, HeldLot
from normcheck.engine.doubts import Doubt
from normcheck.engine.language.delivery import is_delivery_input
from normcheck.engine.language.model import RuleSet
from normcheck.engine.lots.decision import Decided, Terms, decide
from normcheck.engine.lots.deliveries.assembly import find_lots
from normcheck.engine.lots.deliveries.dates import in_order
from normcheck.engine.lots.deliveries.lot import Given, Lot
from normcheck.engine.lots.deliveries.sorting import Intake
from normcheck.engine.lots.doubt_wording import DoubtError
from normcheck.engine.lots.inspection import Inspection, LotAudit, exit_code_of
from normcheck.engine.lots.records import Record
from normcheck.engine.lots.switching import unrecorded
from normcheck.engine.lots.tables import HIGHEST_PERCENT_AQL
from normcheck.runs.audit.run import Progress, ReadingsWanted, run_audit
from normcheck.runs.lots.files import classify_label, expected_of, rules_for, unread_headers
from normcheck.runs.lots.history_doubts import with_copies_doubted
from normcheck.runs.lots.ledger import Ledger, Names, opened
from normcheck.runs.lots.ledger_records import standing_after
from normcheck.runs.lots.recording import decide_and_record
from normcheck.runs.settings import Settings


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
    rule_set = settings.rule_set(for_lots=True)
    settings = _with_given_names(settings, given, rule_set)
    intake = Intake(_joined_files(settings))
    readings = ReadingsWanted(intake.add, classify_label)
    audit = run_audit(items, settings, rule_set=rule_set, progress=progress, readings=readings)
    lots, order_doubts = _ordered_lots(audit, intake, settings, terms, given)
    if ledger:
        decided, records = _with_ledger(ledger, record, lots, order_doubts, terms, audit.created, approve)
    else:
        decided, records = [decide(lot, terms, unrecorded(terms.inspection)) for lot in lots], {}
    lot_audit = _with_decisions(audit, decided, terms)
    return Inspection(lot_audit, terms, decided, ledger.name if ledger else "", records, bool(ledger) and record)


def _with_given_names(settings: Settings, given: Given, rule_set: RuleSet) -> Settings:
    """Sets the supplier and the part as inputs, so that they win over a title block and waivers can name them."""
    names = {"supplier": given.supplier, "part": given.part}
    presets = {
        name: text for name, text in names.items() if text and text.strip() and is_delivery_input(name, rule_set)
    }
    return replace(settings, read=replace(settings.read, set=presets | settings.read.set))


def _joined_files(settings: Settings) -> list[str]:
    names = [settings.read.with_file, *(options.get("with_file") for options in settings.read_by_pattern.values())]
    return [name for name in names if name]


def _ordered_lots(
    audit: Audit, intake: Intake, settings: Settings, terms: Terms, given: Given
) -> tuple[list[Lot], dict[Names, Doubt]]:
    """The lots, oldest first, and for each history whose order is not sure, why not."""
    lots = find_lots(audit, intake, given, expected_of(audit, settings), by_class=any(terms.scheme.aqls))
    if lots and not given.lot_size and "lot_size" not in settings.read.set and not _has_size_column(audit, lots):
        raise DoubtError(Doubt.of("no_lot_size_column", "give_lot_size"))
    unread_ids, unread_dates = unread_headers(audit, settings, "id"), unread_headers(audit, settings, "date")
    lots, order_doubts = in_order([_with_unread_id(lot, unread_ids) for lot in lots], unread_dates)
    return with_copies_doubted(lots), order_doubts


def _require_percent_aqls(terms: Terms) -> None:
    scheme = terms.scheme
    if not scheme.table.by_variables and any((aql or 0) > HIGHEST_PERCENT_AQL for aql in scheme.aqls.values()):
        raise NormcheckError(
            f"--aql: plans for an AQL above {HIGHEST_PERCENT_AQL} count nonconformities per 100 parts. "
            "`lot` counts nonconforming parts, and by such a plan it could accept a lot with no good part in it."
        )


def _with_unread_id(lot: Lot, unread_ids: dict[str, str]) -> Lot:
    """Doubts a lot whose rows have no ids, if an unread column may hold them."""
    headers = [unread_ids[file] for file in lot.files if file in unread_ids]
    if not headers or not lot.sample.ordered:
        return lot
    doubt = Doubt.of("unread_id", "read_or_ignore_id", header=headers[0])
    return replace(lot, doubts=(*lot.doubts, doubt))


def _has_size_column(audit: Audit, lots: list[Lot]) -> bool:
    return any(lot.size for lot in lots) or any("lot_size" in account.columns for account in audit.accounts)


def _with_ledger(
    path: Path,
    record: bool,
    lots: list[Lot],
    order_doubts: dict[Names, Doubt],
    terms: Terms,
    when: datetime,
    approve: Callable[[list[Decided]], None],
) -> tuple[list[Decided], dict[Names, Record]]:
    if lots and not any(lot.named for lot in lots):
        raise DoubtError(Doubt.of("no_lot_column", "give_lot"))
    with opened(path, "create" if record else "try") as ledger:
        for names, doubt in order_doubts.items():
            _require_known_order(ledger, [lot for lot in lots if lot.history == names], doubt, terms)
        decided = [decide_and_record(ledger, lot, terms, when) for lot in lots]
        approve(decided)
        records = _records(ledger, lots, terms)
    for unrecorded_lot in [] if record else decided:
        if not unrecorded_lot.repeated:
            unrecorded_lot.entry = None
    return decided, records


def _records(ledger: Ledger, lots: list[Lot], terms: Terms) -> dict[Names, Record]:
    records = {}
    for lot in {lot.history: lot for lot in lots}.values():
        history = ledger.history(lot.supplier, lot.part)
        records[lot.history] = Record(lot.supplier, lot.part, history, standing_after(history, terms))
    return records


def _require_known_order(ledger: Ledger, lots: list[Lot], doubt: Doubt, terms: Terms) -> None:
    """The order of a history's lots matters once one is rejected, or inspection is not normal."""
    now = standing_after(ledger.history(lots[0].supplier, lots[0].part), terms)
    if len(lots) > 1 and (
        now.inspection != "normal" or any(decide(lot, terms, now).decision == "reject" for lot in lots)
    ):
        raise DoubtError(replace(doubt, file=next(iter(lots[0].files))), "Nothing was recorded.")


def _with_decisions(audit: Audit, decided: list[Decided], terms: Terms) -> LotAudit:
    """The audit, with the exit code of its lots and with those that are not accepted."""
    lot_audit = LotAudit(**{field.name: getattr(audit, field.name) for field in fields(Audit)})
    lot_audit.side_files = audit.side_files | terms.scheme.table.files
    lot_audit.exit_code_of_lots = exit_code_of(decided)
    lot_audit.held_lots = tuple(_held(lot) for lot in decided if lot.decision != "accept")
    return lot_audit


def _held(decided: Decided) -> HeldLot:
    """A lot that is not accepted, as the audit's reports name it."""
    lot = decided.lot
    history = ", ".join(filter(None, [lot.supplier, lot.part]))
    name = f"Lot {lot.name} ({history})" if history else f"Lot {lot.name}"
    is_rejected = decided.decision == "reject"
    message = " ".join([f"{name} is {'rejected' if is_rejected else 'incomplete'}.", *decided.reasons()])
    return HeldLot(name, is_rejected, message, next(iter(lot.files), ""))
