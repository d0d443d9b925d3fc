"""The switching rules of ISO 2859-1: how a supplier's record for a part sets the next lot's inspection."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from normcheck.engine.lots.tables import INSPECTIONS

STOPPED = "stopped"
RESUME = "resume"
START = "start"

REJECTED_TO_TIGHTEN, WITHIN_LOTS = 2, 5
ACCEPTED_TO_RELAX = 5
REJECTED_TO_STOP = 5
SCORE_TO_REDUCE = 30
ACCEPTED_TO_REDUCE = 10
"""Stands in for the limit numbers of Z1.4 and MIL-STD-414."""


@dataclass(frozen=True)
class Step:
    """A lot that counts, or a person's resumption."""

    lot: str
    inspection: str
    decision: str
    points: int | None = None
    """What the lot adds to the switching score, where 0 resets it. None under a scheme that keeps no score."""
    clean: bool = True
    """Whether the lot was accepted within Ac, even with its doubtful and waived parts counted against it."""
    date: str = ""
    """The lot's own, in ISO 8601, if the data gave one."""


@dataclass(frozen=True)
class Standing:
    inspection: str
    reason: str


def standing(steps: Sequence[Step], allow_reduced: bool, asked: str | None = None) -> Standing:
    """The next lot's inspection. `asked` starts a new history, and later can only make the inspection stricter."""
    if not steps:
        return unrecorded(asked, "no earlier lot of this supplier and part counts in the ledger")
    earned = _earned(steps, allow_reduced or asked == "reduced")
    if asked and earned.inspection != STOPPED and INSPECTIONS.index(asked) > INSPECTIONS.index(earned.inspection):
        return Standing(asked, f"the inspector chose it, where the ledger gives {earned.inspection}")
    return earned


def unrecorded(asked: str | None, reason: str = "no ledger of earlier lots was used") -> Standing:
    """The standing of a lot that has no history."""
    return Standing(asked, "the inspector chose it") if asked else Standing("normal", reason)


def _earned(steps: Sequence[Step], allow_reduced: bool) -> Standing:
    last = steps[-1]
    if last.decision == RESUME:
        return Standing("tightened", "inspection was resumed after a stop")
    # The spell is the lots since the inspection last changed, the latest first.
    spell = list(takewhile(lambda step: step.inspection == last.inspection and step.decision != RESUME, steps[::-1]))
    if last.inspection == "reduced":
        return _after_reduced(last, allow_reduced)
    if all(step.date for step in spell):
        spell.sort(key=lambda step: step.date, reverse=True)
    return _after_tightened(spell) if last.inspection == "tightened" else _after_normal(spell, allow_reduced)


def _after_normal(spell: list[Step], allow_reduced: bool) -> Standing:
    # A lot that was entered late can complete such a run anywhere in the spell.
    for start in (index for index, step in enumerate(spell) if step.decision == "reject"):
        rejected = _rejected(spell[start : start + WITHIN_LOTS])
        if len(rejected) >= REJECTED_TO_TIGHTEN:
            names = ", ".join(rejected)
            return Standing("tightened", f"{len(rejected)} lots within {WITHIN_LOTS} were rejected ({names})")
    if spell[0].points is None:
        run = len(list(takewhile(lambda step: step.clean, spell)))
        earned, record = run >= ACCEPTED_TO_REDUCE, f"{_lots(run)} in a row accepted"
        if earned:
            record += ", which stands in for the standard's limit numbers"
    else:
        score = sum(step.points or 0 for step in takewhile(lambda step: step.points, spell))
        earned, record = score >= SCORE_TO_REDUCE, f"the switching score is {score}"
    if earned:
        return Standing("reduced", record) if allow_reduced else Standing("normal", f"{record}; {_NOT_ALLOWED}")
    latest = spell[:WITHIN_LOTS]
    return Standing("normal", f"{len(_rejected(latest))} of the last {_lots(len(latest))} rejected; {record}")


def _after_tightened(spell: list[Step]) -> Standing:
    rejected = _rejected(spell)
    if len(rejected) >= REJECTED_TO_STOP:
        return Standing(STOPPED, f"{len(rejected)} lots were rejected on tightened inspection ({', '.join(rejected)})")
    run = len(list(takewhile(lambda step: step.decision == "accept", spell)))
    if run >= ACCEPTED_TO_RELAX:
        return Standing("normal", f"{run} lots in a row were accepted on tightened inspection")
    return Standing(
        "tightened",
        f"it lasts until {ACCEPTED_TO_RELAX} lots in a row are accepted ({run} so far), "
        f"and stops when {REJECTED_TO_STOP} are rejected ({len(rejected)} so far)",
    )


def _after_reduced(last: Step, allow_reduced: bool) -> Standing:
    if not last.clean:
        what = "rejected" if last.decision == "reject" else "accepted with a count above Ac"
        return Standing("normal", f"lot {last.lot} was {what} on reduced inspection")
    if not allow_reduced:
        return Standing("normal", _NOT_ALLOWED)
    return Standing("reduced", "every lot on reduced inspection has been accepted")


_NOT_ALLOWED = "reduced inspection is earned, but not allowed"


def _rejected(spell: Sequence[Step]) -> list[str]:
    return [step.lot for step in spell[::-1] if step.decision == "reject"]


def _lots(count: int) -> str:
    return "1 lot" if count == 1 else f"{count} lots"
