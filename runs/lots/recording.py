"""Decides a lot in the light of its history and of its own earlier decisions, and enters it in the ledger."""

import json
from datetime import datetime

from normcheck._version import VERSION
from normcheck.engine.audit.identity import name_key
from normcheck.engine.lots.decision import Decided, Terms, decide, step
from normcheck.engine.lots.deliveries.lot import Lot
from normcheck.engine.lots.grounds import Ground
from normcheck.engine.lots.records import Entry
from normcheck.engine.lots.switching import STOPPED, Standing
from normcheck.runs.lots import resubmission
from normcheck.runs.lots.history_doubts import with_ledger_doubts
from normcheck.runs.lots.ledger import Ledger
from normcheck.runs.lots.ledger_records import standing_after


def decide_and_record(ledger: Ledger, lot: Lot, terms: Terms, when: datetime) -> Decided:
    history = ledger.history(lot.supplier, lot.part)
    earlier = resubmission.entries_of(lot, history)
    decisions = [entry for entry in earlier if entry.decision != "incomplete"]
    rejection = resubmission.standing_rejection(earlier)
    now = standing_after(history, terms)
    lot = with_ledger_doubts(lot, ledger)

    decided = _decided_before(ledger, lot, terms, earlier, now)
    if not decided:
        if decisions and now.inspection == "reduced":
            now = Standing("normal", "a resubmitted lot is never inspected on reduced")
        decided = decide(lot, terms, now)
    if rejection and decided.decision != "reject" and _has_old_readings(ledger, decided, terms, earlier, rejection):
        return _rejection_stands(decided, rejection, standing_after(history, terms))
    if decided.entry is None:
        entry = ledger.add(_entry(decided, terms, when, _counts(decided, decisions)), lot.trace)
        decided.entry = entry.number
    return _as_entered(decided, ledger.history(lot.supplier, lot.part), terms)


def _decided_before(ledger: Ledger, lot: Lot, terms: Terms, earlier: list[Entry], now: Standing) -> Decided | None:
    """The decision that the ledger holds on these very readings and terms, if they give it again."""
    for entry in reversed(earlier):
        # A lot that waited for a stop to end is due its decision now.
        is_released = entry.inspection == STOPPED and now.inspection != STOPPED
        # An entry without a trace may have a fingerprint of rows that were read otherwise, so its counts vouch for it.
        by_counts = entry is earlier[-1] and entry.decision != "incomplete" and not ledger.trace(entry)
        if resubmission.is_inspected_anew(lot, entry):
            continue
        if is_released or not _has_terms(entry, terms) or not (entry.fingerprint == lot.fingerprint or by_counts):
            continue
        decided = decide(lot, terms, Standing(entry.inspection, entry.inspection_reason))
        counts = lot.size, decided.count.inspected, decided.count.nonconforming
        is_alike = entry.fingerprint == lot.fingerprint or counts == (
            entry.lot_size,
            entry.inspected,
            entry.nonconforming,
        )
        if is_alike and decided.decision == entry.decision:
            decided.entry, decided.repeated = entry.number, True
            return decided
    return None


def _has_old_readings(ledger: Ledger, decided: Decided, terms: Terms, earlier: list[Entry], rejection: Entry) -> bool:
    """Whether the readings were known when the lot was rejected, and no waiver has since covered its failures."""
    lot, count = decided.lot, decided.count
    has_same_terms = _has_terms(rejection, terms)
    is_conceded = count.waived > 0 and has_same_terms and not decided.repeated
    if is_conceded and count.waived + count.nonconforming >= (rejection.nonconforming or 0):
        return False
    until_rejection = earlier[: earlier.index(rejection) + 1]
    return (
        resubmission.is_older(lot, rejection)
        or (not has_same_terms and resubmission.may_be_the_same_sample(lot, rejection, ledger))
        or any(resubmission.has_readings_of(lot, entry, ledger) for entry in until_rejection)
    )


def _rejection_stands(decided: Decided, rejection: Entry, now: Standing) -> Decided:
    words = (
        f"Entry {rejection.number} of the ledger rejected this lot on {rejection.recorded[:10]}, and that stands: "
        f"{rejection.reason} These readings are not new. Resubmit the lot with a new sample, and its date."
    )
    decided.grounds = [Ground("reject", words)]
    decided.entry, decided.counted, decided.repeated, decided.next = rejection.number, rejection.counted, True, now
    return decided


def _counts(decided: Decided, decisions: list[Entry]) -> bool:
    """A lot's first decision counts for switching, unless it accepted a lot that is now rejected."""
    if decided.decision == "reject":
        return all(entry.decision == "accept" for entry in decisions)
    return decided.decision == "accept" and not decisions


def _has_terms(entry: Entry, terms: Terms) -> bool:
    stored, current = json.loads(entry.terms), json.loads(_written(terms))
    return all(current.get(name) == value for name, value in stored.items())


def _written(terms: Terms) -> str:
    scheme = terms.scheme
    agreed = {"plan": scheme.table.name, "level": scheme.level, "aql": scheme.aqls, "min_cpk": terms.min_cpk}
    own_table = {"plan_sha256": next(iter(scheme.table.files.values()))} if scheme.table.files else {}
    return json.dumps(agreed | own_table | {"inspection": terms.inspection}, sort_keys=True)


def _entry(decided: Decided, terms: Terms, when: datetime, counted: bool) -> Entry:
    lot, tally, credit = decided.lot, decided.governing, step(decided, terms.scheme)
    return Entry(
        recorded=when.isoformat(),
        program=VERSION,
        supplier=lot.supplier,
        part=lot.part,
        lot=lot.name,
        decision=decided.decision,
        reason=" ".join(decided.reasons()),
        inspection=decided.standing.inspection,
        inspection_reason=decided.standing.reason,
        counted=counted,
        clean=credit.clean,
        points=credit.points,
        terms=_written(terms),
        fingerprint=lot.fingerprint,
        lot_size=lot.size,
        sample_size=tally.plan.sample_size if tally else None,
        accept=tally.plan.accept if tally else None,
        reject=tally.plan.reject if tally else None,
        inspected=tally.count.inspected if tally else None,
        nonconforming=tally.count.nonconforming if tally else None,
        date=lot.date.isoformat() if lot.date else "",
    )


def _as_entered(decided: Decided, history: list[Entry], terms: Terms) -> Decided:
    """Tells the decision as it stood when it was entered, so that a rerun writes the same certificate."""
    position = [entry.number for entry in history].index(decided.entry)
    own = history[position]
    decided.counted, decided.next = own.counted, standing_after(history[: position + 1], terms)
    for index, other in enumerate(history):
        if index == position or other.decision == "incomplete" or name_key(other.lot) != name_key(own.lot):
            continue
        if index > position:
            decided.notes.append(f"Superseded: entry {other.number} decided this lot later ({other.decision}).")
        elif other.counted:
            counts = "It now counts as rejected." if own.counted else "This decision does not count for switching."
            decided.notes.append(
                f"Resubmitted: entry {other.number} of the ledger decided this lot before ({other.decision}). {counts}"
            )
    return decided
