"""What the rule set `threads` knows of one designation, read from the formulas that give its verdicts."""

from collections.abc import Mapping
from typing import Any

from normcheck._errors import NormcheckError
from normcheck.datasets.cells.values import typed_rows
from normcheck.datasets.words.headers import require_inputs
from normcheck.engine.batch import fault_column
from normcheck.engine.language.model import RuleSet
from normcheck.runs.worked_row import WorkedRow, rounded

_GEOMETRY = {
    "family": "family",
    "profile": "profile_name",
    "diameter": "d",
    "pitch": "P",
    "lead": "lead",
    "starts": "starts",
    "hand": "hand",
    "pitch_diameter": "d2",
    "minor_diameter": "D1",
    "core_diameter": "d3",
    "lead_angle": "helix",
}
_ROUNDS = 5
"""The deviation follows the reading almost one to one, so each round gains three digits."""


def thread_card(designation: str, rule_set: RuleSet, given: Mapping[str, str]) -> dict[str, Any]:
    """A thread's basic sizes, its limits, and the readings allowed over wires. `given` has further inputs."""
    require_inputs("--set", list(given), rule_set.inputs)
    thread = WorkedRow(rule_set, typed_rows([{**given, "thread": designation}], rule_set.inputs), "threads", {})
    for name in given:
        fault = thread.evaluation.column(fault_column(name))[0]
        if fault:
            raise NormcheckError(f"--set: {name} {fault}.")
    thread.require("family", "P", "d2")
    stated_side = thread.value("measured_side")
    sides = {side: thread.having(side=side) for side in ([stated_side] if stated_side else ["external", "internal"])}
    limits = {side: _limits(row) for side, row in sides.items() if not row.why_not("pitch_min", "pitch_max")}
    engagement = {group: thread.value(f"{group}_engagement") for group in ("short", "normal")}
    return {
        "designation": designation,
        **{key: thread.value(name) for key, name in _GEOMETRY.items()},
        "limits": limits,
        "no_limits": None if limits else thread.why_not("pitch_min", "pitch_max"),
        "engagement": engagement if all(engagement.values()) else None,
        "wires": _wires(sides["external"]) if "external" in sides else None,
        "notes": list(thread.notes),
    }


def _limits(thread: WorkedRow) -> dict[str, Any]:
    limits = {}
    for diameter in ("major", "pitch", "minor"):
        ends = (f"{diameter}_min", f"{diameter}_max")
        limits[f"{diameter}_diameter"] = None if thread.why_not(*ends) else [thread.value(end) for end in ends]
    return {"class": thread.value("measured_class"), **limits}


def _wires(thread: WorkedRow) -> dict[str, Any] | None:
    if thread.exact("best_wire") is None:
        return None
    if thread.exact("wire") is None:
        thread = thread.having(wire=round(thread.exact("best_wire"), 3))
        thread.notes["no standard wire is thick enough: name yours with --set wire=SIZE"] = None
    thread.having(over_wires=thread.exact("d") + thread.exact("wire")).require("v")
    deviations = [thread.exact(f"pitch_{end}_deviation") for end in ("lower", "upper")]
    return {
        **{name: thread.value(name) for name in ("wire", "best_wire", "wire_method", "measuring_force")},
        "nominal": _reading(thread, 0),
        "over_wires": None if None in deviations else [_reading(thread, deviation) for deviation in deviations],
    }


def _reading(thread: WorkedRow, deviation: float) -> float | None:
    """The reading over the wires that gives a deviation."""
    reading = thread.exact("d") + thread.exact("wire")
    for _ in range(_ROUNDS):
        reading += deviation - thread.having(over_wires=reading).exact("v")
    return rounded(reading)
