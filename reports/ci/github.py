"""Annotations that GitHub Actions shows on the file's lines."""

from collections.abc import Iterator

from normcheck.engine.audit.result import Audit
from normcheck.engine.doubt_wording import worded
from normcheck.reports import phrases
from normcheck.reports.audit import selection
from normcheck.reports.ci.paths import repository_path
from normcheck.reports.phrases import Finding

MOST_ANNOTATIONS = 200


def annotations(audit: Audit) -> Iterator[str]:
    """The errors first, since GitHub shows only the first few."""
    yield from (f"::error title=normcheck::{_data(worded(doubt))}" for doubt in audit.doubts[:MOST_ANNOTATIONS])
    findings = selection.gravest(audit, MOST_ANNOTATIONS, without=["pass"]).to_dicts()
    for level in ("error", "warning", "note"):
        yield from (
            _annotation(finding, level, audit) for finding in findings if selection.level(finding, audit) == level
        )


def _annotation(finding: Finding, level: str, audit: Audit) -> str:
    where = {
        "file": repository_path(finding["file"]),
        "line": finding["line"],
        "title": f"{finding['rule']} {finding['verdict']}",
    }
    properties = ",".join(f"{key}={_property(str(value))}" for key, value in where.items())
    message = f"{finding['id']}: {finding['message']}. {phrases.advice(finding, audit)}".strip()
    return f"::{level.replace('note', 'notice')} {properties}::{_data(message)}"


def _data(text: str) -> str:
    return phrases.printable(text).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
