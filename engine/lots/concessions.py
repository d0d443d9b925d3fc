"""Finds a waiver that was written for one lot, and meets a lot of another supplier or part."""

from collections.abc import Sequence
from dataclasses import replace

from normcheck.engine.audit.identity import name_key
from normcheck.engine.audit.waivers import Waiver
from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.deliveries.lot import Lot


def with_shared_waivers_doubted(lots: list[Lot], waivers: Sequence[Waiver]) -> list[Lot]:
    """Doubts the lots that share a waiver. One without an id may cover a delivery of several part numbers."""
    for waiver in waivers:
        covered = [lot for lot in lots if _covers(waiver, lot)] if waiver.lot else []
        if len({lot.history if waiver.id else lot.history[0] for lot in covered}) > 1:
            doubt = Doubt.of("shared_waiver", place=waiver.place, lot=waiver.lot)
            lots = [replace(lot, doubts=(*lot.doubts, doubt)) if lot in covered else lot for lot in lots]
    return [_with_foreign_waiver_doubted(lot, waivers) for lot in lots]


def _with_foreign_waiver_doubted(lot: Lot, waivers: Sequence[Waiver]) -> Lot:
    """A waiver sees a blank cell as its option fills it, but the lot goes by the name on its other rows."""
    for rule, id in sorted(lot.waived, key=str):
        fitting = [waiver for waiver in waivers if waiver.current and waiver.rule == rule and waiver.id in ("", id)]
        fitting = [waiver for waiver in fitting if not waiver.lot or name_key(waiver.lot) == name_key(lot.name)]
        if fitting and not any(_names(waiver, lot) for waiver in fitting):
            doubt = Doubt.of("foreign_waiver", place=fitting[0].place)
            return replace(lot, doubts=(*lot.doubts, doubt))
    return lot


def _covers(waiver: Waiver, lot: Lot) -> bool:
    return _names(waiver, lot) and any(rule == waiver.rule and waiver.id in ("", id) for rule, id in lot.waived)


def _names(waiver: Waiver, lot: Lot) -> bool:
    names = (waiver.lot, lot.name), (waiver.supplier, lot.supplier), (waiver.part, lot.part)
    return all(name_key(wanted) == name_key(own) for wanted, own in names if wanted)
