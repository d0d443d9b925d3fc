"""What the other lots, in the ledger or in the same run, say against accepting a lot."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from normcheck.engine.audit.identity import name_key
from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.deliveries.lot import Lot
from normcheck.engine.lots.deliveries.traces import overlaps
from normcheck.engine.lots.near_names import are_near
from normcheck.engine.lots.records import Entry, steps
from normcheck.engine.lots.switching import START, STOPPED, standing
from normcheck.runs.lots.ledger import Ledger
from normcheck.runs.lots.ledger_records import has_begun
from normcheck.runs.lots.resubmission import entries_of, has_readings_of, standing_rejection

_REJECTIONS_COMPARED = 20


def with_copies_doubted(lots: Sequence[Lot]) -> list[Lot]:
    """Of the lots of one part number that share readings against all odds, each but the first gets a doubt."""
    firsts: dict[tuple[str, str], Lot] = {}
    doubted = []
    for lot in lots:
        owners = [firsts.setdefault((name_key(lot.part), mark), lot) for mark in lot.trace.marks]
        originals = [owner.name for owner in owners if owner is not lot]
        doubts = [Doubt.of("copied_lot", lot=original) for original in originals[:1]]
        doubted.append(replace(lot, doubts=(*lot.doubts, *doubts)))
    return doubted


def with_ledger_doubts(lot: Lot, ledger: Ledger) -> Lot:
    history = ledger.history(lot.supplier, lot.part)
    doubts = [*_missing_name_doubts(lot, ledger), *_copy_doubts(lot, history, ledger)]
    notes = list(lot.notes)
    is_settled = any(entry.decision == START for entry in history)
    for name, other in [] if is_settled else _near_histories(lot, ledger):
        inspection = standing(steps(other), allow_reduced=False).inspection
        if inspection in ("tightened", STOPPED) and has_begun(history):
            notes.append(f"Inspection is {inspection} for {name}, whose history is kept apart.")
        elif inspection in ("tightened", STOPPED):
            doubts.append(Doubt.of("near_history", "start_history", inspection=inspection, name=name))
        rejection = standing_rejection(entries_of(lot, other))
        if rejection and has_readings_of(lot, rejection, ledger):
            doubts.append(Doubt.of("rejected_under_near_name", entry=rejection.number, name=name))
    return replace(lot, doubts=tuple(dict.fromkeys([*lot.doubts, *doubts])), notes=tuple(notes))


def _missing_name_doubts(lot: Lot, ledger: Ledger) -> Iterator[Doubt]:
    """A lot without a name, a supplier or a part must not slip past the history that is really its own."""
    if not lot.named:
        yield Doubt.of("unnamed_lot")
    if lot.supplier and lot.part:
        return
    for names in ledger.names():
        keys = tuple(map(name_key, names))
        if keys != lot.history and all(own in ("", other) for own, other in zip(lot.history, keys, strict=True)):
            yield Doubt.of("no_part", "give_part") if lot.supplier else Doubt.of("no_supplier", "give_supplier")
            return


def _copy_doubts(lot: Lot, history: list[Entry], ledger: Ledger) -> Iterator[Doubt]:
    if not lot.trace.marks:
        return
    alike = [*ledger.with_marks(lot.trace.marks), *(entry for entry in history if entry.fingerprint == lot.fingerprint)]
    alike += _overlapping_rejections(lot, history, ledger)
    decided = [
        entry for entry in alike if entry.decision != "incomplete" and name_key(entry.part) == name_key(lot.part)
    ]
    # The lot that was decided first on these readings is their owner.
    first = min(decided, key=lambda entry: entry.number or 0, default=None)
    if first and name_key(first.lot) != name_key(lot.name):
        yield Doubt.of("copied_lot", lot=first.lot)


def _overlapping_rejections(lot: Lot, history: list[Entry], ledger: Ledger) -> Iterator[Entry]:
    """A rejected lot may come back under another name, less its bad parts."""
    rejections = [entry for entry in history if entry.decision == "reject"]
    for rejection in rejections[-_REJECTIONS_COMPARED:]:
        trace = ledger.trace(rejection)
        if trace and overlaps(lot, trace):
            yield rejection


def _near_histories(lot: Lot, ledger: Ledger) -> Iterator[tuple[str, list[Entry]]]:
    """The histories under names near the lot's, each with that name in words."""
    for supplier, part in ledger.names():
        if (name_key(supplier), name_key(part)) != lot.history and are_near((supplier, part), (lot.supplier, lot.part)):
            yield f"the near name '{supplier}', part '{part}'", ledger.history(supplier, part)
