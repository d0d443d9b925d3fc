"""What a whole lot lacks: a characteristic of its control plan, of its machine's file, or of the part's other lots."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from normcheck.engine.audit.identity import name_key
from normcheck.engine.doubts import Doubt
from normcheck.engine.language.model import ROW_CHECKED
from normcheck.engine.lots.deliveries.columns import listed
from normcheck.engine.lots.deliveries.lot import Lot

Check = tuple[str, str | None]


@dataclass(frozen=True)
class ControlPlan:
    file: str
    characteristics: dict[str, str | None]
    """Each with the part number that it is for, if the plan names one."""


@dataclass(frozen=True)
class Expected:
    """What says which characteristics a lot must have."""

    plans: dict[str, ControlPlan] = field(default_factory=dict)
    """By the file of readings that each is joined to."""
    machine_files: frozenset[str] = frozenset()


def with_gaps(lots: Sequence[Lot], expected: Expected) -> list[Lot]:
    """The lots, with a doubt for each characteristic that they must have and lack, and a note for any other."""
    of_part: dict[str, dict[Check, None]] = defaultdict(dict)
    of_file: dict[tuple[str, str], dict[Check, None]] = defaultdict(dict)
    for lot in lots:
        for file, checks in lot.checks.items():
            of_part[name_key(lot.part)] |= dict.fromkeys(checks)
            of_file[file, name_key(lot.part)] |= dict.fromkeys(checks)
    completed = []
    for lot in lots:
        part = name_key(lot.part)
        machine_checks = {file: of_file[file, part] for file in lot.files.keys() & expected.machine_files}
        plans = {plan.file: plan for file, plan in expected.plans.items() if file in lot.files}
        completed.append(_with_own_gaps(lot, plans, machine_checks, of_part[part]))
    return completed


def _with_own_gaps(
    lot: Lot,
    plans: dict[str, ControlPlan],
    machine_checks: dict[str, dict[Check, None]],
    checks_of_part: dict[Check, None],
) -> Lot:
    own = {check for checks in lot.checks.values() for check in checks}
    lacking = {file: _unmeasured(plan, lot, own) for file, plan in plans.items()}
    lacking |= {file: _absent(checks, own) for file, checks in machine_checks.items()}
    doubts = [
        Doubt.of("lacking_readings", file=file, characteristics=listed(names))
        for file, names in sorted(lacking.items())
        if names
    ]
    elsewhere = [] if plans or doubts else _absent(checks_of_part, own)
    notes = [f"Other lots of this part have {listed(elsewhere)}, and this one has not."] if elsewhere else []
    return replace(lot, doubts=(*lot.doubts, *doubts), notes=(*lot.notes, *notes))


def _unmeasured(plan: ControlPlan, lot: Lot, own: set[Check]) -> list[str]:
    names = {name for _, name in own if name}
    # On a drawing d and D are two characteristics, so only a name that the plan lacks may be another spelling.
    other_spellings = {name_key(name) for name in names - plan.characteristics.keys()}
    return [
        name
        for name, part in plan.characteristics.items()
        if not (part and lot.part and name_key(part) != name_key(lot.part))
        and name not in names
        and name_key(name) not in other_spellings
    ]


def _absent(checks: dict[Check, None], own: set[Check]) -> list[str]:
    names = {name for _, name in own}
    absent = [(rule, name) for rule, name in checks if (rule, name) not in own and rule != ROW_CHECKED]
    return list(dict.fromkeys(name if name and name not in names else rule for rule, name in absent))
