"""What a lot's certificate says. The HTML page and the PDF both show this."""

import math
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from normcheck._text import printable
from normcheck._version import VERSION
from normcheck.engine.account import Account
from normcheck.engine.lots import risks
from normcheck.engine.lots.decision import Decided
from normcheck.engine.lots.doubt_wording import Wording, lot_worded
from normcheck.engine.lots.inspection import Inspection
from normcheck.engine.lots.statistics.capability import Capability, Index
from normcheck.reports import charts
from normcheck.reports.audit import unused
from normcheck.reports.lots import plans
from normcheck.reports.phrases import DISCLAIMER, counted, figure, shortened

_HEADLINES = {"accept": "Lot accepted", "reject": "Lot rejected", "incomplete": "No decision yet"}
# As much as fits on one page.
_FAULTS, _CHARACTERISTICS, _CHARTED, _SENTENCES = 8, 5, 2, 4


def content(decided: Decided, inspection: Inspection, wording: Wording = lot_worded) -> dict[str, Any]:
    lot, audit = decided.lot, inspection.audit
    studies = weakest_first(decided.capabilities)
    remarks = [remark for study in studies[:_CHARACTERISTICS] for remark in capability_remarks(study)]
    return {
        "lot": _plain(lot.name, 60),
        "subtitle": _subtitle(decided, inspection),
        "decision": decided.decision,
        "headline": _HEADLINES[decided.decision],
        "reasons": [*_some(decided.reasons(wording), _SENTENCES, "lots.csv"), *skipped_notice(audit.skipped)],
        "set_aside": _set_aside(decided),
        "facts": _facts(decided, inspection),
        "faults": [_fault_row(fault) for fault in decided.faults.head(_FAULTS).iter_rows(named=True)],
        "no_faults": "None." if lot.sample.faults.is_empty() else "They were counted, and are not named.",
        "more_faults": _more(decided.fault_count - _FAULTS, "findings.csv"),
        "capabilities": [capability_row(study, "\n") for study in studies[:_CHARACTERISTICS]],
        "capability_remarks": _some(remarks, _SENTENCES, "capability.csv"),
        "more_capabilities": _more(len(studies) - _CHARACTERISTICS, "capability.csv"),
        "charts": [{"name": _name(study), "svg": histogram(study)} for study in studies[:_CHARTED]],
        "notes": _some(decided.notes, _SENTENCES, "lots.csv"),
        "unused_cells": [printable(line) for line in unused.lines(_accounts_of(decided, inspection), width=200)],
        "fingerprints": _fingerprints(decided, inspection),
        "footer": f"normcheck {VERSION}. {audit.decision_rule} {DISCLAIMER}",
    }


def skipped_notice(files: list[str]) -> list[str]:
    """One sentence, if some files were passed over: they may hold readings of the lot."""
    if not files:
        return []
    return [f"{counted(len(files), 'file')} of no known type could not be read: {_plain(', '.join(files), 200)}."]


def weakest_first(studies: list[Capability]) -> list[Capability]:
    return sorted(studies, key=lambda study: study.ppk.value if study.ppk else math.inf)


def capability_row(study: Capability, before_interval: str = " ") -> list[str]:
    ends = (figure(end, 8) or "open" for end in (study.of.lower, study.of.upper))
    limits = "vary" if study.of.limits_vary else " to ".join(ends)
    indices = [_index(index, before_interval) for index in (study.cp, study.cpk, study.pp, study.ppk)]
    return [_name(study), limits, str(study.n), figure(study.mean), figure(study.s, 3), *indices]


def capability_remarks(study: Capability) -> list[str]:
    """Warns where Cp and Cpk overstate the capability, and names the index to use."""
    remarks, name = [], _plain(study.of.name, 50)
    if study.percentiles:
        remarks.append(
            f"{name}: {figure(study.of.natural_bound)} is a natural bound, and no limit. By the "
            f"{study.percentiles.distribution} distribution, the percentile index is {study.percentiles.index:.2f}."
        )
    if study.cpk and study.distrust:
        remarks.append(f"{name}: go by Pp and Ppk, since {study.distrust}.")
    return remarks


def histogram(study: Capability) -> str:
    values, counts = np.unique(study.values, return_counts=True)
    return charts.histogram(list(zip(values.tolist(), counts.tolist(), strict=True)), study.of.lower, study.of.upper)


def control_chart(study: Capability) -> str:
    chart = study.chart
    if not chart:
        return ""
    signals = (point for signal in chart.signals for point in signal.points)
    return charts.control_chart(chart.points.tolist(), chart.centre, chart.reach, signals)


def oc_curves(inspection: Inspection) -> dict[str, str]:
    used = [tally.plan for decided in inspection.lots for tally in decided.tallies if not tally.plan.whole_lot]
    return {
        str(plan): charts.oc_curve([(point.quality, point.process) for point in risks.curve(plan)])
        for plan in list(dict.fromkeys(used))[:8]
    }


def _subtitle(decided: Decided, inspection: Inspection) -> str:
    when = f"{inspection.audit.created:%Y-%m-%d %H:%M} UTC"
    if decided.entry:
        return f"Issued {when}, ledger entry {decided.entry}"
    return f"Draft of {when}: not recorded in the ledger" if inspection.ledger else f"Issued {when}"


def _set_aside(decided: Decided) -> str:
    sample = decided.lot.sample
    nonconforming = sample.count(sample.classes).nonconforming
    if decided.decision != "accept" or not nonconforming:
        return ""
    return f"The {counted(nonconforming, 'nonconforming part')} must be set aside, and not used."


def _facts(decided: Decided, inspection: Inspection) -> list[tuple[str, str]]:
    lot, count, rule_set = decided.lot, decided.count, inspection.audit.rule_set
    sample = (
        f"{counted(count.inspected, 'part')} inspected, {count.nonconforming} nonconforming, {count.doubtful} doubtful"
    )
    if decided.further_parts:
        sample += f"; {counted(decided.further_parts, 'further part')} measured"
    facts = [
        ("Supplier", lot.supplier),
        ("Part", lot.part),
        ("Date", f"{lot.date:%Y-%m-%d}" if lot.date else ""),
        ("Lot size", f"{lot.size:,}" if lot.size else "not known"),
        ("Criteria", f"{rule_set.title} ({rule_set.id} {rule_set.version})"),
        ("Scheme", plans.heading(inspection.terms.scheme)),
        ("Inspection", f"{decided.standing.inspection}: {decided.standing.reason}"),
        *(
            ("Plan", f"{plans.particulars(tally.category, tally.plan)}: {tally.plan}".lstrip(": "))
            for tally in decided.tallies
        ),
        ("Risks", " ".join(plans.risk_words(decided.governing.plan)[:2]) if decided.governing else ""),
        ("Sample", sample),
        ("Parts told apart", lot.told_apart + _sample_ids(decided)),
        ("Read as", _how_read(decided, inspection)),
        ("Next lot", f"{decided.next.inspection}: {decided.next.reason}" if decided.next else ""),
    ]
    return [(name, _plain(value, 260)) for name, value in facts if value]


def _sample_ids(decided: Decided) -> str:
    ids = list(decided.lot.sample.first_ids[: decided.sample_size])
    if len(ids) < decided.count.inspected and ids:
        ids.append("…")
    return f". The sample: {', '.join(ids)}" if ids else ""


def _accounts_of(decided: Decided, inspection: Inspection) -> list[Account]:
    """Those of the lot's files, without what they quote from the rows before and after the lot's."""
    accounts = []
    for account in (account for account in inspection.audit.accounts if account.file in decided.lot.files):
        lines = decided.lot.lines.get(account.file) if len(inspection.lots) > 1 else None
        quoted = [
            replace(one, cells=[cell for cell in one.cells if cell.line in lines], more=0)
            if lines and one.where == "column"
            else one
            for one in account.quoted
        ]
        accounts.append(replace(account, quoted=quoted))
    return accounts


def _how_read(decided: Decided, inspection: Inspection) -> str:
    """The layout of the lot's files, and what their readers left out."""
    accounts = [account for account in inspection.audit.accounts if account.file in decided.lot.files]
    layouts = [f"{account.layout}." for account in accounts if account.layout]
    return " ".join(dict.fromkeys([*layouts, *(note for account in accounts for note in account.notes)]))


def _fault_row(fault: dict[str, Any]) -> list[str]:
    verdict = f"{fault['verdict']} (beyond the sample)" if fault["further"] else fault["verdict"]
    place = f"{shortened(PurePath(fault['file']).name, 32)}:{fault['line']}"
    return [_plain(fault["id"], 24), verdict, _plain(fault["message"], 150), _plain(place, 40)]


def _fingerprints(decided: Decided, inspection: Inspection) -> list[str]:
    own_files, plan_tables = (
        [f"{_plain(name, 60)}: {sha256 or 'no fingerprint'}" for name, sha256 in files.items()]
        for files in (decided.lot.files, inspection.terms.scheme.table.files)
    )
    return [f"Readings and verdicts: {decided.lot.fingerprint}", *_some(own_files, 2, "summary.json"), *plan_tables]


def _name(study: Capability) -> str:
    return _plain(f"{study.of.name} [{study.of.unit}]" if study.of.unit else study.of.name, 50)


def _index(index: Index | None, before_interval: str) -> str:
    return f"{index.value:.2f}{before_interval}({index.lower:.2f} to {index.upper:.2f})" if index else "none"


def _more(count: int, where: str) -> str:
    return f"{count:,} more are in {where}." if count > 0 else ""


def _some(texts: list[str], most: int, where: str) -> list[str]:
    shown = [_plain(text, 340) for text in texts[:most]]
    return [*shown, _more(len(texts) - most, where)] if len(texts) > most else shown


def _plain(text: str | None, most: int) -> str:
    return printable(shortened(text or "", most))
