"""summary.md, for a pull request."""

import re
from collections.abc import Iterator
from pathlib import Path

from normcheck.engine.audit.result import Audit
from normcheck.engine.doubt_wording import worded
from normcheck.reports import phrases
from normcheck.reports.audit import selection

_FINDINGS = 50
_REMARKS = 10
_SIGNS = {"conforming": "✅", "nonconforming": "❌", "incomplete": "⚠️"}


def write(audit: Audit, path: Path) -> None:
    path.write_bytes("\n".join([*_lines(audit), ""]).encode())


def _lines(audit: Audit) -> Iterator[str]:
    title = _text(audit.rule_set.title or audit.rule_set.id)
    yield from (f"## {_SIGNS[audit.status]} {phrases.HEADLINES[audit.status]}: {title}", "")
    yield from (f"{phrases.tally(audit)} {_text(phrases.changes(audit))}".strip(), "")
    coverage = [f"{phrases.counted(rows, 'row')}: {group}" for group, rows in (+audit.totals.coverage).items()]
    doubts = map(worded, audit.doubts[:_REMARKS])
    remarks = [*doubts, *(coverage if audit.parts else ()), *phrases.idle_waivers(audit)[:_REMARKS]]
    remarks = [*(lot.message for lot in audit.held_lots[:_FINDINGS]), *remarks]
    if remarks:
        yield from (*(f"- {_text(remark)}" for remark in remarks), "")
    findings = [finding for finding in selection.worst(audit, _FINDINGS).to_dicts() if finding["verdict"] != "pass"]
    if findings:
        yield from ("| Verdict | Place | Part | Rule | Finding |", "|---|---|---|---|---|")
        for finding in findings:
            message = f"{finding['message']}. {phrases.advice(finding, audit)}"
            cells = (phrases.label(finding), phrases.place(finding), finding["id"], finding["rule"], message)
            yield f"| {' | '.join(map(_text, cells))} |"
        counts = audit.counts()
        more = sum(counts.values()) - counts["pass"] - len(findings)
        if more:
            yield from ("", f"{more:,} more are in findings.csv.")


def _text(text: str) -> str:
    """Text that stays text: no markup, link, mention or table cell of its own."""
    text = (
        phrases.printable(phrases.shortened(text.strip(), 400))
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
    )
    text = re.sub(r"[\\`*\[\]|~$!]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
    # A backslash does not stop GitHub from linking these, but an empty comment does.
    return re.sub(r"@|#(?=\d)|:(?=//)|\bwww(?=\.)", r"\g<0><!---->", text)
