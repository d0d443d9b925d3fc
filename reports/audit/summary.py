"""summary.json: an audit's totals, and all that is needed to verify it.

Its keys are a stored format, so they are written out here, and do not follow the fields of any class.
"""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from normcheck._version import VERSION
from normcheck.engine.account import Account
from normcheck.engine.audit.result import Audit, AuditedFile
from normcheck.engine.doubt_wording import worded
from normcheck.reports.audit import unused

FORMAT = 1


def summarise(audit: Audit) -> dict[str, Any]:
    totals, rule_set = audit.totals, audit.rule_set
    return {
        "format": FORMAT,
        "version": VERSION,
        "created": audit.created.isoformat(),
        "result": audit.status,
        "exit_code": audit.exit_code,
        "rows": totals.rows,
        "counts": audit.counts(),
        "rules": {id: _rule(audit, id) for id in audit.rules},
        "coverage": dict(sorted((+totals.coverage).items())),
        "doubts": list(map(worded, audit.doubts)),
        "held_lots": [lot.message for lot in audit.held_lots],
        "assumed": dict(sorted(totals.assumed.items())),
        "caveats": dict(sorted(totals.caveats.items())),
        "decision_rule": audit.decision_rule,
        "lots": None if totals.lots is None else totals.lots.to_dicts(),
        "waivers": [_waiver(audit, index) for index in range(len(audit.waivers))],
        "changes": audit.changes.counts if audit.changes else None,
        "rules_changed": audit.changes.rules_changed if audit.changes else None,
        "no_longer_checked": audit.changes.unchecked_by_rule if audit.changes else None,
        "settings": audit.settings,
        "sources": audit.sources,
        "inputs": list(map(_file, audit.files)),
        "joined": list(map(account_summary, audit.joined)),
        "unused_cells": list(unused.summary(audit.accounts)),
        "skipped": audit.skipped,
        "side_files": audit.side_files,
        "rule_set": {"id": rule_set.id, "title": rule_set.title, "version": rule_set.version, "files": rule_set.files},
    }


def write(audit: Audit, path: Path, out: Path) -> None:
    """Written last, since it holds the SHA-256 of the files beside it."""
    outputs = {}
    for other in sorted(path.parent.iterdir()):
        with other.open("rb") as file:
            outputs[other.name] = hashlib.file_digest(file, "sha256").hexdigest()
    text = json.dumps(summarise(audit) | {"folder": _way_back(out), "outputs": outputs}, indent=1, ensure_ascii=False)
    path.write_bytes(text.encode(errors="backslashreplace") + b"\n")


def _way_back(out: Path) -> str | None:
    """The working folder, as seen from the output. A reproducible output must not depend on where it is put."""
    try:
        return (
            None if os.environ.get("SOURCE_DATE_EPOCH") else Path(os.path.relpath(Path.cwd(), out.resolve())).as_posix()
        )
    except ValueError:  # on another drive
        return str(Path.cwd())


def _rule(audit: Audit, id: str) -> dict[str, Any]:
    counts = audit.counts(rule=id)
    return {
        "severity": audit.rules[id].severity,
        **counts,
        "not_applicable": max(0, audit.totals.rows - sum(counts.values())),
    }


def _waiver(audit: Audit, index: int) -> dict[str, Any]:
    waiver = audit.waivers[index]
    return {
        "rule": waiver.rule,
        "id": waiver.id,
        "lot": waiver.lot,
        "reason": waiver.reason,
        "approved_by": waiver.approved_by,
        "expires": str(waiver.expires),
        "current": waiver.current,
        "place": waiver.place,
        "characteristic": waiver.characteristic,
        "file": waiver.file,
        "supplier": waiver.supplier,
        "part": waiver.part,
        "cavity": waiver.cavity,
        "status": audit.waiver_status(index),
        "findings": audit.totals.waivers[index],
    }


def account_summary(account: Account) -> dict[str, Any]:
    """How a table was read, as summary.json and the templates of reports have it."""
    return {
        "file": account.file,
        "format": account.format,
        "sheet": account.sheet,
        "encoding": account.encoding,
        "separator": account.separator,
        "decimal": account.decimal,
        "header_line": account.header_line,
        "layout": account.layout,
        "columns": account.columns,
        "unused": account.unused,
        "doubted": account.doubted,
        "notes": account.notes,
        "doubts": list(map(worded, account.doubts)),
    }


def _file(file: AuditedFile) -> dict[str, Any]:
    accounts = list(map(account_summary, file.accounts))
    return {"name": file.name, "sha256": file.sha256, "rows": file.rows, "readings": accounts, "error": file.error}
