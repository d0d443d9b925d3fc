"""Whether a lot that was rejected comes with new readings."""

from collections import Counter

from normcheck.engine.audit.identity import name_key
from normcheck.engine.lots.deliveries.lot import Lot
from normcheck.engine.lots.deliveries.traces import overlaps
from normcheck.engine.lots.records import Entry
from normcheck.runs.lots.ledger import Ledger

_NO_NEW_SAMPLE = 1e-3
"""Shorter odds suffice than between any two lots, since only this lot's own readings are compared."""


def entries_of(lot: Lot, history: list[Entry]) -> list[Entry]:
    return [entry for entry in history if entry.lot and name_key(entry.lot) == name_key(lot.name)]


def standing_rejection(entries: list[Entry]) -> Entry | None:
    """The latest decision among one lot's entries, if it is a rejection."""
    decisions = [entry for entry in entries if entry.decision != "incomplete"]
    return decisions[-1] if decisions and decisions[-1].decision == "reject" else None


def has_readings_of(lot: Lot, entry: Entry, ledger: Ledger) -> bool:
    """Whether the lot has an entry's readings: in any order, and with some left out, added or overtyped."""
    if is_inspected_anew(lot, entry):
        return False
    trace = ledger.trace(entry)
    if entry.fingerprint == lot.fingerprint or (trace and trace.digest == lot.trace.digest):
        return True
    if not (trace and trace.values and lot.trace.values):
        return False
    values, old_values = Counter(lot.trace.values), Counter(trace.values)
    return values <= old_values or old_values <= values or overlaps(lot, trace, _NO_NEW_SAMPLE)


def is_inspected_anew(lot: Lot, entry: Entry) -> bool:
    """Good counts and gauge results are the same every time, so only a later date tells them from old ones."""
    return _is_later(lot, entry) and not lot.trace.marks and entry.decision != "reject"


def is_older(lot: Lot, rejection: Entry) -> bool:
    return bool(lot.date and lot.date.date().isoformat() < rejection.date[:10])


def may_be_the_same_sample(lot: Lot, rejection: Entry, ledger: Ledger) -> bool:
    """As many parts fail as did then, and neither the readings nor the date show that they are others."""
    if _is_later(lot, rejection) or (lot.trace.marks and ledger.trace(rejection)):
        return False
    return 0 < (rejection.nonconforming or 0) <= lot.sample.count(lot.sample.classes).nonconforming


def _is_later(lot: Lot, entry: Entry) -> bool:
    return bool(lot.date and entry.date and lot.date.isoformat() > entry.date)
