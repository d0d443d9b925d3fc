"""report.html: one file that stays small, however many findings there are."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import polars as pl
from polars import col

from normcheck.engine.audit.result import Audit
from normcheck.engine.doubt_wording import worded
from normcheck.engine.doubts import Doubt
from normcheck.engine.formulas.calculation import Calculations
from normcheck.engine.language.model import Rule
from normcheck.engine.totals.running import CELL
from normcheck.engine.totals.spread import KEY, pool
from normcheck.reports import charts, phrases
from normcheck.reports.audit import recognised, selection, unused
from normcheck.reports.audit.summary import account_summary, summarise
from normcheck.reports.output import Output
from normcheck.reports.pages import render

MOST_BYTES = 4_800_000
_ROWS = (1_000, 300, 100, 30)
"""In the table of findings, tried in turn until the page fits. The other lists take shares of it."""


def write(audit: Audit, path: Path, output: Output, wording: Callable[[Doubt], str] = worded) -> None:
    """`wording` gives the sentence of each doubt."""
    summary = summarise(audit) | {"doubts": list(map(wording, audit.doubts))}
    for rows in _ROWS:
        page = render("report.html", output.letterhead(), output.template, **_context(audit, summary, rows))
        if len(page) <= MOST_BYTES:
            break
    path.write_bytes(page)


def _context(audit: Audit, summary: dict[str, Any], rows: int) -> dict[str, Any]:
    totals = audit.totals
    rules = [_rule(rule) | summary["rules"][id] for id, rule in audit.rules.items()]
    lots = totals.lots if totals.lots is not None and totals.lots["lot"].count() else pl.DataFrame({"fail": []})
    return {
        "summary": summary,
        "headline": phrases.HEADLINES[audit.status],
        "tally": phrases.tally(audit),
        "changes": phrases.changes(audit),
        "rules": rules,
        "findings": _findings(audit, rows),
        "room": rows,
        "total_findings": audit.findings.height,
        "fixed": audit.changes.fixed.head(rows // 5).to_dicts() if audit.changes else [],
        "unchecked": audit.changes.unchecked.head(rows // 5).to_dicts() if audit.changes else [],
        "idle_waivers": phrases.idle_waivers(audit),
        "pareto": _pareto(rules),
        "characteristics": _characteristics(audit, rows // 10),
        "parts": selection.most_utilised(audit, rows // 3),
        "recognised": recognised.context(audit, rows // 3),
        "uncovered": _uncovered(audit, rows // 3),
        "lots": (lots.sort("fail", descending=True, maintain_order=True) if len(lots) > rows // 5 else lots)
        .head(rows // 5)
        .to_dicts(),
        "assumed": list(_assumed(audit)),
        "readings": _accounts(audit),
        "unused_cells": _unused_cells(audit, rows),
        "cut_files": [account.file for account in audit.accounts if account.may_be_cut],
    }


def _rule(rule: Rule) -> dict[str, Any]:
    return {
        "id": rule.id,
        "title": rule.title,
        "source": rule.source,
        "basis": rule.basis,
        "when": rule.when,
        "check": rule.check,
    }


def _findings(audit: Audit, rows: int) -> list[dict[str, Any]]:
    shown = selection.worst(audit, rows)
    explained = selection.worst(audit, rows // 10).select("file", "sheet", "line", "rule").rows()
    cells = shown.select(pl.selectors.starts_with(CELL)).rename(lambda name: name.removeprefix(CELL))
    calculations, wanted = Calculations(cells), set(explained)
    if audit.changes:
        same = ["file", "sheet", "line", "rule", "verdict"]
        listed = audit.findings.scan().join(shown.lazy().select(same), same, "semi", nulls_equal=True)
        changes = listed.group_by(same).agg(col("change").min()).collect()
        shown = shown.join(changes, same, "left", nulls_equal=True, maintain_order="left")
    findings = shown.select(audit.findings.schema.names()).to_dicts()
    for row, finding in enumerate(findings):
        rule = audit.rules[finding["rule"]]
        worked = rule.check and (finding["file"], finding["sheet"], finding["line"], rule.id) in wanted
        finding["calculation"] = calculations.of(rule, row) if worked else None
        finding |= {"label": phrases.label(finding), "advice": phrases.advice(finding, audit)}
    return findings


def _pareto(rules: list[dict[str, Any]]) -> list[dict[str, Any]]:
    bars = [rule | {"open": rule["fail"] + rule["unjudged"] + rule["inconclusive"]} for rule in rules]
    bars = sorted((bar for bar in bars if bar["open"]), key=lambda bar: -bar["open"])
    total, reached = sum(bar["open"] for bar in bars), 0
    for bar in bars:
        reached += bar["open"]
        bar["cumulative"] = reached / total
    return bars


def _characteristics(audit: Audit, most: int) -> dict[str, Any]:
    """Those with the most fails first."""
    spread = audit.totals.spread
    if not spread:
        return {"shown": [], "count": 0}
    if spread.moments is None or spread.bins is None:
        return {"shown": [], "count": None}
    pooled = pool(spread.moments, KEY).filter(col("n") > 1)
    shown = pooled.sort(-col("failed"), "characteristic", *KEY[2:], "rule").head(most)
    by_lot, bins = (
        table.join(shown, KEY, "semi", nulls_equal=True, maintain_order="left").partition_by(KEY, as_dict=True)
        for table in (spread.moments, spread.bins)
    )
    studies = shown.with_columns(s=(col("m2") / (col("n") - 1)).sqrt()).to_dicts()
    for study in studies:
        key, limits = tuple(study[name] for name in KEY), audit.rules[study["rule"]].limits
        lots = by_lot[key].filter(col("lot").is_not_null())
        study["what"] = limits.what if limits else ""
        study["histogram"] = charts.histogram(
            bins[key].select("centre", "count").rows(), study["lower"], study["upper"]
        )
        study["trend"] = charts.trend(lots.select("lot", "min", "mean", "max").rows(), study["lower"], study["upper"])
    return {"shown": studies, "count": pooled.height}


def _uncovered(audit: Audit, most: int) -> dict[str, list[dict[str, Any]]]:
    """The first rows of each coverage group but the best."""
    if not audit.parts:
        return {}
    groups = [name for name in +audit.totals.coverage if name != next(iter(audit.rule_set.groups))]
    return {name: audit.parts.scan().filter(coverage=name).head(most).collect().to_dicts() for name in groups}


def _assumed(audit: Audit) -> Iterator[dict[str, Any]]:
    for name, count in sorted((+audit.totals.assumed).items()):
        input = audit.rule_set.inputs[name]
        yield {
            "name": name,
            "title": input.title,
            "default": phrases.assumed_value(audit, name),
            "formula": input.default_from,
            "basis": input.basis,
            "count": count,
        }


def _unused_cells(audit: Audit, rows: int) -> dict[str, Any]:
    groups = unused.groups(audit.accounts)
    sentences = [unused.sentence(group, 4 * rows) for group in groups[: rows // 10]]
    return {"count": sum(group.count for group in groups), "groups": len(groups), "sentences": sentences}


def _accounts(audit: Audit) -> list[dict[str, Any]]:
    """Files that were read alike stand together."""
    alike: dict[str, dict[str, Any]] = {}
    for account in audit.accounts:
        how = account_summary(account) | {"file": ""}
        alike.setdefault(repr(how), how | {"files": []})["files"].append(account.file)
    return list(alike.values())
