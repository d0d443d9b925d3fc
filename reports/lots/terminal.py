"""Decisions and ledgers as a person reads them in the terminal."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from normcheck._text import printable
from normcheck.engine.doubt_wording import worded
from normcheck.engine.lots.decision import Decided
from normcheck.engine.lots.inspection import Inspection
from normcheck.engine.lots.records import Entry, Record
from normcheck.engine.lots.switching import STOPPED, Standing
from normcheck.reports.audit import unused
from normcheck.reports.lots.plans import heading
from normcheck.reports.lots.record import day, remark, totals
from normcheck.reports.phrases import shortened

_FAULTS_SHOWN = 3


def summary(inspection: Inspection, out: Path | None) -> str:
    """Each lot's decision, by supplier and part."""
    first_notes = inspection.lots[0].notes if inspection.lots else []
    common = [note for note in first_notes if all(note in decided.notes for decided in inspection.lots)]
    lines = [heading(inspection.terms.scheme)]
    for lots in inspection.histories:
        lines += ["", *_history(lots, inspection.records.get(lots[0].lot.history), common)]
    counts = inspection.counts
    lines += ["", *common, *_remarks(inspection)]
    lines.append(f"Lots: {counts['accept']} accepted, {counts['reject']} rejected, {counts['incomplete']} incomplete.")
    if out:
        lines.append(f"Open {out / 'lots.html'} for the certificates.")
    return "\n".join(map(printable, lines))


def _history(lots: list[Decided], record: Record | None, common_notes: list[str]) -> Iterator[str]:
    yield names(lots[0].lot.supplier, lots[0].lot.part)
    width, before = max(len(decided.lot.name) for decided in lots), "normal"
    for decided in lots:
        if decided.standing.inspection not in (before, STOPPED):
            yield f"  Inspection is {decided.standing.inspection}: {decided.standing.reason}."
        yield from _lot(decided, width, common_notes)
        before = decided.standing.inspection
    if record:
        yield f"  {next_lot(record.next)}"


def _remarks(inspection: Inspection) -> Iterator[str]:
    audit = inspection.audit
    unread = dict.fromkeys(header for account in audit.accounts for header in account.unused)
    if unread:
        yield f"Columns not read: {shortened(', '.join(unread), 200)}."
    yield from unused.lines(audit.accounts)
    yield from (f"{name} was skipped: it is of no known format." for name in audit.skipped)
    if not inspection.lots:
        yield from map(worded, audit.doubts)
    repeated = sum(decided.repeated for decided in inspection.lots)
    if repeated:
        yield f"{inspection.ledger} already held {repeated:,} of these decisions, and keeps them once."


def next_lot(standing: Standing) -> str:
    return f"Inspection of the next lot is {standing.inspection}: {standing.reason}."


def names(supplier: str, part: str) -> str:
    return f"{supplier or 'No supplier named'}, {f'part {part}' if part else 'no part named'}"


def _lot(decided: Decided, width: int, common_notes: list[str]) -> Iterator[str]:
    tally, count = decided.governing, decided.count
    plan = f"{tally.category + ': ' if tally.category else ''}{tally.plan}; " if tally else ""
    result = f"{count.nonconforming} of {count.inspected} nonconforming"
    if count.doubtful:
        result += f", {count.doubtful} doubtful"
    decision, inspection = decided.decision.upper(), decided.standing.inspection
    yield f"  {decided.lot.name:<{width}}  {decision:<10}  {inspection:<9}  {plan}{result}"
    if decided.decision != "accept":
        yield from (f"      {reason}" for reason in decided.reasons())
        for fault in decided.faults.head(_FAULTS_SHOWN).iter_rows(named=True):
            yield "      {file}:{line}  {id}  {message}".format(**fault)
        if decided.fault_count > _FAULTS_SHOWN:
            yield f"      and {decided.fault_count - _FAULTS_SHOWN:,} more"
    yield from (f"      Note: {note}" for note in decided.notes if note not in common_notes)


def ledger(records: Sequence[Record]) -> str:
    """Each history, an entry to a line."""
    lines = []
    for record in records:
        width = max(3, *(len(entry.lot) for entry in record.entries))
        lines.append(f"{names(record.supplier, record.part)}: {totals(record)}")
        lines.append(f"  entry  date          {'lot':<{width}}  decision    inspection  nonconforming")
        lines += [_entry(entry, width) for entry in record.entries]
        if not all(entry.date for entry in record.entries):
            lines.append("  A date in brackets is the day of entry.")
        lines += [f"  {next_lot(record.next)}", ""]
    return "\n".join(map(printable, lines[:-1])) or "The ledger is empty."


def _entry(entry: Entry, width: int) -> str:
    start = f"  {entry.number:>5}  {day(entry):<12}  "
    if entry.person:
        return start + remark(entry)
    result = "" if entry.inspected is None else f"{entry.nonconforming} of {entry.inspected}"
    columns = f"{entry.lot:<{width}}  {entry.decision:<10}  {entry.inspection:<10}  {result:<13}  {remark(entry)}"
    return (start + columns).rstrip()
