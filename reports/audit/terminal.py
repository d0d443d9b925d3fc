"""The summary that a person reads in the terminal. The result stands last, where the eye ends."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl
from click import style

from normcheck.engine.audit.result import Audit
from normcheck.engine.audit.verdicts import VERDICTS
from normcheck.engine.doubt_wording import worded
from normcheck.reports import phrases
from normcheck.reports.audit import recognised, selection, unused
from normcheck.reports.phrases import Finding, counted

_FINDINGS = 15
_REMARKS = 10
_NEAR_THE_LIMIT = 0.9
_COLOURS = {"fail": "red", "pass": "green", "waived": "blue", "conforming": "green", "nonconforming": "red"}


def summary(audit: Audit, out: Path | None = None) -> str:
    blocks = [_findings(audit, out), _rules(audit), _parts(audit), _remarks(audit), _result(audit, out)]
    return "\n\n".join(filter(None, ("\n".join(block) for block in blocks)))


def line(text: str) -> str:
    return phrases.printable(phrases.shortened(text, 1000))


def finding_lines(finding: Finding) -> Iterator[str]:
    label = phrases.label(finding)
    verdict = style(label.upper(), fg=_COLOURS.get(label, "yellow"), bold=True)
    yield line(f"{phrases.place(finding)}  {finding['id']}  {finding['rule']}  ") + verdict
    source = "" if finding["verdict"] == "unjudged" else f"  ({finding['source']})"
    yield line(f"  {finding['message']}{source}")


def _findings(audit: Audit, out: Path | None) -> Iterator[str]:
    shown = selection.worst(audit, _FINDINGS).filter(~pl.col("verdict").is_in(["pass", "waived"]))
    advised = set()
    for finding in shown.iter_rows(named=True):
        yield from finding_lines(finding)
        advice = phrases.advice(finding, audit)
        if advice and advice not in advised:
            advised.add(advice)
            yield line(f"  {advice}")
    counts = audit.counts()
    more = counts["fail"] + counts["unjudged"] + counts["inconclusive"] - shown.height
    if more:
        yield line(f"… and {more:,} more{f', in {out / _ALL}' if out else '. --out DIR lists them all'}.")


_ALL = "findings.csv"


def _rules(audit: Audit) -> Iterator[str]:
    counts = {id: audit.counts(rule=id) for id in audit.rules if any(audit.counts(rule=id).values())}
    if not counts:
        return
    verdicts = [verdict for verdict in VERDICTS if audit.counts()[verdict]]
    names = {id: f"{id} (warning)" if audit.rules[id].severity == "warning" else id for id in counts}
    width = max(map(len, names.values()))
    yield f"{'rule':<{width}}" + "".join(f"{verdict:>14}" for verdict in verdicts)
    for id, by_verdict in counts.items():
        cells = (f"{by_verdict[verdict]:,}" if by_verdict[verdict] else "." for verdict in verdicts)
        yield f"{names[id]:<{width}}" + "".join(f"{cell:>14}" for cell in cells)


def _parts(audit: Audit) -> Iterator[str]:
    coverage = +audit.totals.coverage
    if audit.parts or "no rule applies" in coverage:
        yield "Rows: " + "; ".join(f"{count:,} {group}" for group, count in coverage.items()) + "."
    yield from map(line, recognised.summary_lines(audit))
    near = (pl.col("verdict") == "pass") & (pl.col("utilisation") >= _NEAR_THE_LIMIT)
    for part in selection.most_utilised(audit, 5, near):
        yield line(f"{part['id']} passes at {phrases.share(part['utilisation'])} of {part['governing_rule']}.")


def _remarks(audit: Audit) -> Iterator[str]:
    totals = audit.totals
    if +totals.assumed:
        assumptions = (f"{name} = {phrases.assumed_value(audit, name)}" for name in sorted(+totals.assumed))
        yield line(f"Assumed where blank: {'; '.join(assumptions)}.")
    unread = dict.fromkeys(header for account in audit.accounts for header in account.unused)
    if unread:
        yield line(f"Columns not read: {', '.join(unread)}.")
    yield from map(line, unused.lines(audit.accounts))
    notes = [f"Note on {counted(count, 'check')}: {caveat}." for caveat, count in (+totals.caveats).most_common()]
    read = _reading_notes(audit)
    skipped = [f"{name} was not read: it is of no known type." for name in audit.skipped]
    doubts = [f"Incomplete: {worded(doubt)}" for doubt in audit.doubts]
    for remarks in (notes, read, skipped, phrases.idle_waivers(audit), doubts):
        yield from map(line, remarks[:_REMARKS])
        if len(remarks) > _REMARKS:
            yield f"… and {len(remarks) - _REMARKS:,} more like these."


def _reading_notes(audit: Audit) -> list[str]:
    """A note that many files share is said once. How a sheet is laid out matters only to an incomplete audit."""
    files_by_note: dict[str, dict[str, None]] = {}
    for account in audit.accounts:
        layout = [f"Read as the layout {account.layout}."] if account.layout else []
        notable = (note for note in account.notes if note not in account.routine_notes)
        for note in (*layout, *account.notes) if audit.status == "incomplete" else notable:
            files_by_note.setdefault(note, {})[account.file] = None
    notes = []
    for note, (first, *others) in files_by_note.items():
        more = f" and {len(others):,} more" if others else ""
        notes.append(f"{first}{more}: {note}")
    return notes


def _result(audit: Audit, out: Path | None) -> Iterator[str]:
    if audit.changes:
        yield line(phrases.changes(audit))
    headline = style(phrases.HEADLINES[audit.status].upper(), fg=_COLOURS.get(audit.status, "yellow"), bold=True)
    yield f"{headline}. {phrases.tally(audit)}"
    if out:
        yield line(f"Report: {out / 'report.html'}")
