"""findings.sarif, in SARIF 2.1.0."""

import hashlib
import json
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

from normcheck._version import VERSION
from normcheck.engine.audit.coverage import ROW_RULE
from normcheck.engine.audit.result import Audit
from normcheck.engine.doubt_wording import worded
from normcheck.engine.doubts import Doubt
from normcheck.engine.language.model import Rule
from normcheck.reports import phrases
from normcheck.reports.audit import selection
from normcheck.reports.ci.paths import repository_path
from normcheck.reports.phrases import Finding

MOST_RESULTS = 5_000
"""As many as GitHub's code scanning shows."""


# GitHub opens an alert for every result, whatever its kind or suppression says.
_NO_ALERTS = ("pass", "waived")
_INCOMPLETE = replace(ROW_RULE, id="audit.complete", title="Every file and column that bears on a verdict was read")
_HELD = replace(ROW_RULE, id="lot.accepted", title="The lot is accepted", source="the sampling plan", hint="")


def write(audit: Audit, path: Path) -> None:
    rules = {**audit.rules, _INCOMPLETE.id: _INCOMPLETE}
    doubts = audit.doubts[: MOST_RESULTS // 10]
    held_lots = audit.held_lots[: MOST_RESULTS // 10]
    findings = selection.gravest(audit, MOST_RESULTS - len(doubts) - len(held_lots), without=_NO_ALERTS).to_dicts()
    results = [*(_result(finding, audit) for finding in findings), *(_doubt(doubt, audit) for doubt in doubts)]
    if held_lots:
        rules[_HELD.id] = _HELD
        results += [_file_error(_HELD, lot.message, lot.file or audit.files[0].name) for lot in held_lots]
    notes = [("error", worded(doubt)) for doubt in doubts]
    more = sum(count for verdict, count in audit.counts().items() if verdict not in _NO_ALERTS) - len(findings)
    if more:
        notes.append(("warning", f"{more:,} more findings are in findings.csv."))
    invocation = {
        # Were it false for an incomplete audit, GitHub would drop the results that there are.
        "executionSuccessful": True,
        "exitCode": audit.exit_code,
        "toolExecutionNotifications": [{"level": level, "message": _message(text)} for level, text in notes],
    }
    run = {
        "tool": {"driver": {"name": "normcheck", "version": VERSION, "rules": list(map(_rule, rules.values()))}},
        "invocations": [invocation],
        "results": [result | {"ruleIndex": list(rules).index(result["ruleId"])} for result in results],
    }
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    path.write_text(json.dumps(log, indent=1), encoding="ascii")


def _rule(rule: Rule) -> dict[str, Any]:
    return {
        "id": rule.id,
        "shortDescription": _message(rule.title),
        "fullDescription": _message(f"{rule.title}. Source: {rule.source} ({rule.basis})."),
        "help": _message(rule.hint or rule.title),
        "defaultConfiguration": {"level": rule.severity},
    }


def _result(finding: Finding, audit: Audit) -> dict[str, Any]:
    text = f"{finding['id']}, {finding['verdict']}: {finding['message']}. {phrases.advice(finding, audit)}".strip()
    identity = json.dumps([finding[key] for key in ("rule", "id", "lot", "characteristic")])
    result = {
        "ruleId": finding["rule"],
        # A result of any kind but fail must have the level none, and viewers would then hide what is unjudged.
        "kind": "fail",
        "level": selection.level(finding, audit),
        "message": _message(text),
        "locations": [_location(finding["file"], finding["line"])],
        "partialFingerprints": {"partAndRule/v1": hashlib.sha256(identity.encode()).hexdigest()},
        "properties": {
            key: finding[key] for key in ("verdict", "id", "lot", "sheet", "value", "lower", "upper", "unit")
        },
    }
    return result | ({"baselineState": finding["change"] or "unchanged"} if audit.changes else {})


def _doubt(doubt: Doubt, audit: Audit) -> dict[str, Any]:
    """GitHub refuses a result without a place, so one that names no file stands on the first."""
    return _file_error(_INCOMPLETE, worded(doubt), doubt.file or audit.files[0].name)


def _file_error(rule: Rule, text: str, file: str) -> dict[str, Any]:
    return {
        "ruleId": rule.id,
        "kind": "fail",
        "level": "error",
        "message": _message(text),
        "locations": [_location(file, 1)],
    }


def _location(file: str, line: int) -> dict[str, Any]:
    name = repository_path(file)
    uri = Path(name).as_uri() if Path(name).is_absolute() else quote(name)
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": {"startLine": line}}}


def _message(text: str) -> dict[str, str]:
    """Braces would be placeholders, and brackets before a parenthesis a link."""
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", r"\](")}
