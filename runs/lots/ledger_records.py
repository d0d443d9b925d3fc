"""What a person asks of the ledger: to show a record, to resume after a stop, and to start a new history."""

from datetime import datetime
from pathlib import Path

from normcheck._errors import NormcheckError, nearest
from normcheck._version import VERSION
from normcheck.engine.audit.identity import name_key
from normcheck.engine.lots.decision import Terms
from normcheck.engine.lots.records import Entry, Record, steps
from normcheck.engine.lots.switching import RESUME, START, STOPPED, Standing, standing
from normcheck.runs.lots.ledger import Ledger, Names, opened


def records(path: Path, supplier: str | None, part: str | None, allow_reduced: bool) -> list[Record]:
    """The histories of this supplier and part, or of all where one is not named."""
    with opened(path, "read") as ledger:
        histories = {names: ledger.history(*names) for names in _matching(ledger, path, supplier, part)}
    return [Record(*names, history, standing(steps(history), allow_reduced)) for names, history in histories.items()]


def next_inspection(path: Path, supplier: str | None, part: str | None, terms: Terms) -> Standing:
    """The inspection of the next lot. Its reason says so if the ledger lacks this supplier and part."""
    with opened(path, "read") as ledger:
        if supplier is not None and part is not None:
            return standing_after(ledger.history(supplier, part), terms)
        return standing_after(ledger.history(*_only(ledger, path, supplier, part)), terms)


def resume(path: Path, supplier: str | None, part: str | None, person: str, reason: str, when: datetime) -> Entry:
    """Ends a stop."""
    with opened(path, "write") as ledger:
        names = _only(ledger, path, supplier, part)
        now = standing(steps(ledger.history(*names)), allow_reduced=False)
        if now.inspection != STOPPED:
            raise NormcheckError(f"{path}: there is nothing to resume: the inspection is {now.inspection}.")
        return ledger.add(_persons_entry(RESUME, names, now, person, reason, when))


def start(path: Path, supplier: str, part: str, person: str, reason: str, when: datetime) -> Entry:
    """Records that a supplier and part are new, and not another spelling of some that the ledger has."""
    with opened(path, "write") as ledger:
        history = ledger.history(supplier, part)
        if has_begun(history):
            raise NormcheckError(f"{path}: there is nothing to start: this supplier and part have a history.")
        return ledger.add(_persons_entry(START, (supplier, part), standing([], False), person, reason, when))


def has_begun(history: list[Entry]) -> bool:
    return any(entry.counted or entry.decision == START for entry in history)


def standing_after(history: list[Entry], terms: Terms) -> Standing:
    earned = standing(steps(history), terms.allow_reduced, terms.inspection)
    if earned.inspection == "reduced" and "reduced" not in terms.scheme.inspections:
        return Standing("normal", "the table has no plans for reduced inspection")
    return earned


def _persons_entry(decision: str, names: Names, now: Standing, person: str, reason: str, when: datetime) -> Entry:
    return Entry(
        recorded=when.isoformat(),
        program=VERSION,
        supplier=names[0],
        part=names[1],
        decision=decision,
        reason=reason,
        inspection=now.inspection,
        inspection_reason=now.reason,
        counted=decision == RESUME,
        person=person,
    )


def _matching(ledger: Ledger, path: Path, supplier: str | None, part: str | None) -> list[Names]:
    histories = ledger.names()
    for index, (what, wanted) in enumerate((("supplier", supplier), ("part", part))):
        if wanted is None:
            continue
        choices = [names[index] for names in histories]
        histories = [names for names in histories if name_key(names[index]) == name_key(wanted)]
        if not histories:
            raise NormcheckError(f"{path}: has no record of the {what} '{wanted}'.{nearest(wanted, choices)}")
    return histories


def _only(ledger: Ledger, path: Path, supplier: str | None, part: str | None) -> Names:
    histories = _matching(ledger, path, supplier, part)
    if len(histories) != 1:
        raise NormcheckError(f"{path}: {len(histories)} histories match. Name one with --supplier and --part.")
    return histories[0]
