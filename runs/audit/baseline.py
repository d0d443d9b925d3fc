"""Compares an audit with an earlier one, by part and reading, so that a moved line is no change."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl
from polars import col

from normcheck._errors import NormcheckError
from normcheck.engine.audit.identity import same_part, same_reading
from normcheck.engine.audit.result import Audit, Changes
from normcheck.engine.audit.spool import Spool
from normcheck.engine.language.model import ROW_CHECKED
from normcheck.reports.safe_csv import defused
from normcheck.runs.audit.stored import read_summary

_OPEN = col("verdict").is_in(["fail", "unjudged", "inconclusive"])
_TEXTS = ("file", "line", "id", "lot", "characteristic", "rule", "severity", "verdict", "message")
_NUMBERS = ("value", "lower", "upper", "utilisation")
_EXCESS = pl.max_horizontal(col("lower") - col("value"), col("value") - col("upper"))
_ROUNDING = 1e-6


@dataclass(frozen=True)
class _Matching:
    has_ids: bool
    lists_parts: bool

    def keys(self, renamed: Mapping[str, str]) -> dict[str, pl.Expr]:
        """`part` and `finding` are what two findings must share. The `badness` may not grow, as under a new limit."""
        part = same_part(self.has_ids, self.lists_parts)
        reading = [] if self.lists_parts else same_reading(self.has_ids, col("file").replace(renamed))
        badness = pl.coalesce("utilisation", _EXCESS, 0.0) if self.lists_parts else _EXCESS.fill_null(0).clip(0)
        finding = pl.struct(*part, *reading, "verdict", "severity")
        return {"part": pl.struct(part).hash(), "finding": finding.hash(), "badness": badness}


def compare(audit: Audit, folder: Path) -> None:
    """Gives the audit its `changes`, and each finding its `change`."""
    summary = read_summary(folder)
    inputs = summary.get("inputs", [])
    has_ids = any("id" in account.columns for file in audit.files for account in file.accounts)
    matching = _Matching(has_ids and _had_ids(inputs), bool(audit.rule_set.groups))
    try:
        before = pl.scan_csv(folder / "findings.csv", infer_schema=False, glob=False).filter(_OPEN)
        before = before.select(*_TEXTS, col(_NUMBERS).cast(pl.Float64))
        before = before.with_columns(**matching.keys(_renamed(inputs, audit)))
        old = before.select("finding", "badness").collect()
    except (OSError, pl.exceptions.PolarsError) as error:
        raise NormcheckError(f"{folder / 'findings.csv'}: the baseline's findings cannot be read.") from error
    present = pl.concat(
        defused(frame.filter(col("verdict") != "pass")).select(is_open=_OPEN, **matching.keys({}))
        for frame in audit.findings.frames()
    )
    absent = before.join(present.select("part").lazy(), "part", "anti", maintain_order="left")
    absent_rows = absent.select(_TEXTS).with_columns(col("line").cast(pl.Int64, strict=False)).collect()
    rules_changed = _rules_changed(summary, audit)
    is_checked = _is_checked(audit, rules_changed)
    fixed, unchecked = absent_rows.filter(is_checked), absent_rows.filter(~is_checked)
    is_unchanged = _excused(present.filter("is_open"), old)
    unchanged = int(is_unchanged.sum())
    counts = {"new": len(is_unchanged) - unchanged, "unchanged": unchanged, "fixed": fixed.height}
    audit.findings, new_errors = _marked(audit.findings, is_unchanged)
    audit.changes = Changes(str(folder), counts, new_errors, fixed, unchecked, rules_changed)


def _rules_changed(summary: Mapping[str, Any], audit: Audit) -> bool:
    """By their content, so that a rule file may move."""
    hashes = summary.get("rule_set", {}).get("files", audit.rule_set.files)
    lacks_rules = not summary.get("rules", {}).keys() <= audit.rules.keys()
    return lacks_rules or set(hashes.values()) != set(audit.rule_set.files.values())


def _is_checked(audit: Audit, rules_changed: bool) -> pl.Expr:
    """Whether this audit looked for a finding of the baseline. A rule can also be turned off by its `when`."""
    rules = list(audit.rules)
    if rules_changed:
        rules = [id for id in rules if id == ROW_CHECKED or any(audit.counts(rule=id).values())]
    unread_files = [file.name for file in audit.files if file.error]
    return (col("rule").is_in(rules) & ~col("file").is_in(unread_files, nulls_equal=True)).fill_null(False)


def _had_ids(inputs: list[dict[str, Any]]) -> bool:
    accounts = [account for file in inputs for account in file.get("readings", [])]
    return not accounts or any("id" in account.get("columns", {}) for account in accounts)


def _renamed(inputs: list[dict[str, Any]], audit: Audit) -> dict[str, str]:
    """The present name of each of the baseline's files that is here unchanged, under another."""
    names = {file.sha256: file.name for file in audit.files if file.sha256}
    present = {file.name for file in audit.files}
    return {
        file["name"]: names[file["sha256"]]
        for file in inputs
        if file.get("sha256") in names and file["name"] not in present
    }


def _excused(findings: pl.DataFrame, old: pl.DataFrame) -> pl.Series:
    """Each old finding excuses one that is no worse, so a part that fails twice as often is noticed."""
    rank = col("badness").rank("ordinal", descending=True).over("finding")
    pairs = findings.with_columns(rank=rank).join(
        old.with_columns(rank=rank), ["finding", "rank"], "left", suffix=" before", maintain_order="left"
    )
    return (pairs["badness"] <= pairs["badness before"] + _ROUNDING).fill_null(False)


def _marked(findings: Spool, is_unchanged: pl.Series) -> tuple[Spool, Counter[str]]:
    """The findings with their `change`, and the new errors by verdict. `is_unchanged` is of the open ones."""
    marked = Spool(pl.Schema({**findings.schema, "change": pl.String()}))
    changes = is_unchanged.replace_strict({True: "unchanged", False: "new"}, return_dtype=pl.String)
    new_errors: Counter[str] = Counter()
    for frame in findings.frames():
        rows = frame.select(_OPEN.arg_true()).to_series()
        change = pl.repeat(None, frame.height, dtype=pl.String, eager=True).scatter(rows, changes.head(len(rows)))
        changes = changes.slice(len(rows))
        frame = frame.with_columns(change=change)
        marked.add(frame)
        new_errors.update(dict(frame.filter(change="new", severity="error")["verdict"].value_counts().iter_rows()))
    return marked, new_errors
