"""Words and numbers that several reports share."""

from collections.abc import Mapping, Sequence
from typing import Any

from normcheck._text import printable as printable
from normcheck._text import shortened as shortened
from normcheck.engine.audit.result import Audit

HEADLINES = {"conforming": "Conforms", "nonconforming": "Does not conform", "incomplete": "Incomplete"}
DISCLAIMER = (
    "This checks the data against the stated criteria. It does not replace the responsible engineer's approval."
)

_VALUES_SHOWN = 3
_RULES_SHOWN = 10

Finding = Mapping[str, Any]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def figure(number: float | None, digits: int = 6) -> str:
    return "" if number is None else f"{number:.0f}" if 10**digits <= abs(number) < 1e15 else f"{number:.{digits}g}"


def share(fraction: float | None) -> str:
    """A utilisation. Near the limit it keeps a decimal, so that 100.3 % does not read as 100 %."""
    return "" if fraction is None else f"{100 * fraction:.{int(abs(fraction - 1) < 0.01)}f} %"


def place(finding: Finding) -> str:
    sheet = f"[{finding['sheet']}]" if finding["sheet"] else ""
    column = f" ({finding['column']})" if finding.get("column") else ""
    return f"{finding['file']}{sheet}:{finding['line']}{column}"


def label(finding: Finding) -> str:
    """The verdict, but a warning's fail goes by the name of warning."""
    return "warning" if (finding["severity"], finding["verdict"]) == ("warning", "fail") else str(finding["verdict"])


def advice(finding: Finding, audit: Audit) -> str:
    if finding["verdict"] != "fail":
        return ""
    return " ".join(filter(None, [audit.rules[finding["rule"]].hint, passing_size(finding)]))


def passing_size(finding: Finding) -> str:
    return f"The whole row would pass with {finding['would_pass']}." if finding["would_pass"] else ""


def tally(audit: Audit) -> str:
    """The findings in one sentence."""
    errors, warnings, all = audit.counts(severity="error"), audit.counts(severity="warning"), audit.counts()
    counts = [f"{errors['fail']:,} failed"]
    if warnings["fail"]:
        counts.append(counted(warnings["fail"], "warning"))
    counts += [f"{all[verdict]:,} {verdict}" for verdict in ("unjudged", "inconclusive", "waived") if all[verdict]]
    checks, rows = counted(sum(all.values()), "check"), counted(audit.totals.rows, "row")
    return f"{checks} on {rows}: {', '.join(counts)}, {all['pass']:,} passed."


def changes(audit: Audit) -> str:
    if not audit.changes:
        return ""
    counts = ", ".join(f"{audit.changes.counts[change]:,} {change}" for change in ("new", "fixed", "unchanged"))
    sentences = [f"Since {audit.changes.baseline}: {counts}."]
    if audit.changes.rules_changed:
        sentences.append("The rules have changed.")
    unchecked = [f"{counted(count, 'finding')} of {rule}" for rule, count in audit.changes.unchecked_by_rule.items()]
    if unchecked:
        sentences.append(f"No longer checked: {_first_few(unchecked, _RULES_SHOWN)}.")
    return " ".join(sentences)


def _first_few(texts: Sequence[str], most: int) -> str:
    return ", ".join(texts if len(texts) <= most else [*texts[:most], "…"])


def assumed_value(audit: Audit, name: str) -> str:
    """What an input was taken as. A default that is worked out may differ from row to row."""
    values = audit.totals.assumed_values.get(name, [])
    return " or ".join(values) if len(values) <= _VALUES_SHOWN else _first_few(values, _VALUES_SHOWN)


def idle_waivers(audit: Audit) -> list[str]:
    sentences = []
    for index, waiver in enumerate(audit.waivers):
        status = audit.waiver_status(index)
        if status != "used":
            state = f"expired on {waiver.expires}" if status == "expired" else "is unused: it covers no finding"
            sentences.append(f"{waiver.place}: the waiver of {waiver.rule} for {waiver.target} {state}.")
    return sentences
