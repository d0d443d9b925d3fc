"""lots.csv and capability.csv."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import polars as pl

from normcheck.engine.lots.decision import Decided
from normcheck.engine.lots.inspection import Inspection
from normcheck.engine.lots.statistics.capability import Capability

LOTS = pl.Schema(
    {
        **dict.fromkeys(["lot", "supplier", "part", "plan", "inspection"], pl.String),
        **dict.fromkeys(["lot_size", "sample_size", "accept", "reject", "inspected", "nonconforming"], pl.Int64),
        **dict.fromkeys(["decision", "reason"], pl.String),
        **dict.fromkeys(["doubtful", "waived", "further_parts"], pl.Int64),
        **dict.fromkeys(["class", "level", "code_letter"], pl.String),
        **dict.fromkeys(["aql", "k", "m"], pl.Float64),
        **dict.fromkeys(["inspection_reason", "next_inspection", "notes"], pl.String),
        "ledger_entry": pl.Int64,
        "counted": pl.Boolean,
        **dict.fromkeys(["fingerprint", "certificate", "date", "parts_told_apart"], pl.String),
    }
)
CAPABILITY = pl.Schema(
    {
        **dict.fromkeys(["lot", "characteristic"], pl.String),
        "n": pl.Int64,
        **dict.fromkeys(["mean", "cp", "cpk", "pp", "ppk", "s", "sigma", "lower", "upper"], pl.Float64),
        "unit": pl.String,
        **{f"{index}_{end}": pl.Float64 for index in ("cp", "cpk", "pp", "ppk") for end in ("lower", "upper")},
        "normality_p": pl.Float64,
        **dict.fromkeys(["sigma_from", "signals", "rule", "supplier", "part"], pl.String),
        **dict.fromkeys(["percentile_index", "median", "tail"], pl.Float64),
        **dict.fromkeys(["distribution", "order_distrusted"], pl.String),
    }
)


def lots(inspection: Inspection, certificates: Sequence[str]) -> pl.DataFrame:
    scheme = inspection.terms.scheme
    rows = [
        _names(decided) | _lot(decided) | {"plan": scheme.table.name, "level": scheme.level, "certificate": certificate}
        for decided, certificate in zip(inspection.lots, certificates, strict=True)
    ]
    return _frame(rows, LOTS)


def capabilities(inspection: Inspection) -> pl.DataFrame:
    rows = [_names(decided) | _capability(study) for decided in inspection.lots for study in decided.capabilities]
    return _frame(rows, CAPABILITY).with_columns(pl.col(pl.Float64).round_sig_figs(10))


def _frame(rows: list[dict[str, Any]], schema: pl.Schema) -> pl.DataFrame:
    frame = pl.DataFrame({name: [row.get(name) for row in rows] for name in schema}, schema=schema)
    return frame.with_columns(pl.col(pl.String).replace("", None))


def _names(decided: Decided) -> dict[str, Any]:
    return {"lot": decided.lot.name, "supplier": decided.lot.supplier, "part": decided.lot.part}


def _lot(decided: Decided) -> dict[str, Any]:
    tally = decided.governing
    return {
        **(asdict(tally.plan) | {"class": tally.category} if tally else {}),
        **asdict(decided.count),
        "lot_size": decided.lot.size,
        "inspection": decided.standing.inspection,
        "inspection_reason": decided.standing.reason,
        "decision": decided.decision,
        "reason": " ".join(decided.reasons()),
        "further_parts": decided.further_parts,
        "next_inspection": decided.next.inspection if decided.next else None,
        "notes": " ".join(decided.notes),
        "ledger_entry": decided.entry,
        "counted": decided.counted,
        "fingerprint": decided.lot.fingerprint,
        "date": f"{decided.lot.date:%Y-%m-%d}" if decided.lot.date else None,
        "parts_told_apart": decided.lot.told_apart,
    }


def _capability(study: Capability) -> dict[str, Any]:
    of, chart = study.of, study.chart
    row: dict[str, Any] = {"characteristic": of.name, "rule": of.rule.id, "lower": of.lower, "upper": of.upper}
    row |= {"unit": of.unit, "n": study.n, "mean": study.mean, "s": study.s, "normality_p": study.normality}
    for name, index in {"cp": study.cp, "cpk": study.cpk, "pp": study.pp, "ppk": study.ppk}.items():
        if index:
            row |= {name: index.value, f"{name}_lower": index.lower, f"{name}_upper": index.upper}
    if chart:
        row |= {"sigma": chart.sigma, "sigma_from": "subgroups" if chart.by_subgroup else "moving ranges"}
        row["signals"] = "; ".join(f"{signal.rule}: {signal.title}" for signal in chart.signals)
    if study.percentiles:
        row |= asdict(study.percentiles) | {"percentile_index": study.percentiles.index}
    return row | {"order_distrusted": study.distrust}
