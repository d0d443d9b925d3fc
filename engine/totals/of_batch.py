"""The totals of one batch."""

from collections import Counter
from collections.abc import Sequence

import polars as pl

from normcheck.engine.audit.findings import DISAGREES
from normcheck.engine.audit.verdicts import DECIDED, VERDICTS, Outcome
from normcheck.engine.batch import NOTE, STATED
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.distinct import distinct
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.figures import shown
from normcheck.engine.formulas.masks import ALL, NONE, both, holds
from normcheck.engine.formulas.remarks import words
from normcheck.engine.formulas.results import Kind, Remark
from normcheck.engine.language.model import RuleSet
from normcheck.engine.totals.running import LOTS, VALUES_KEPT, Totals
from normcheck.engine.totals.spread import MAX_ROWS


def count(rule_set: RuleSet, evaluation: Evaluation, outcomes: Sequence[Outcome], *, spread: bool) -> Totals:
    """The totals of a batch with these outcomes; with `spread`, its histograms and moments too."""
    totals = Totals(evaluation.height)
    for outcome in outcomes:
        _count_outcome(totals, outcome, evaluation)
    lots, lot_of_row = distinct(evaluation.column("lot").cast(pl.String).to_frame("lot"))
    totals.lots = _by_lot(lots["lot"], lot_of_row, outcomes, evaluation.height) if lots.height <= MAX_ROWS else None
    if spread:
        from normcheck.engine.totals.histograms import measure

        totals.spread = measure(rule_set, evaluation, outcomes, lots["lot"], lot_of_row)
    return totals


def _count_outcome(totals: Totals, outcome: Outcome, evaluation: Evaluation) -> None:
    rule, height = outcome.rule, evaluation.height
    for verdict, rows in outcome.verdicts.items():
        totals.verdicts[rule.id, verdict] += masks.count(rows, height)
    judged = outcome.rows(*DECIDED)
    for remark, rows in outcome.remarks.items():
        if remark.kind in (Kind.ASSUMED, Kind.CAVEAT):
            _count_remark(totals, remark, both(rows, judged), evaluation)
    if NOTE in evaluation.columns:
        totals.caveats += _occurrences(
            evaluation.label(NOTE, masks.positions(judged, height)), masks.count(judged, height)
        )
    if STATED in evaluation.columns:
        stated = evaluation.column(STATED)
        disputed = masks.either(both(holds(stated), outcome.rows("fail")), both(holds(~stated), outcome.rows("pass")))
        totals.caveats += Counter({DISAGREES: masks.count(disputed, height)})
    if rule.guard_band and judged is not NONE:
        guarded = both(judged, holds(evaluation.values(rule.guard_band) > 0))
        totals.guarded += Counter({rule.id: masks.count(guarded, height)})
    if outcome.waivers is not None:
        totals.waivers.update(dict(outcome.waivers["waiver"].value_counts().iter_rows()))


def _count_remark(totals: Totals, remark: Remark, rows: pl.Series, evaluation: Evaluation) -> None:
    if rows is NONE:
        return
    findings, positions = masks.count(rows, evaluation.height), masks.positions(rows, evaluation.height)
    if remark.kind is Kind.CAVEAT:
        totals.caveats += _occurrences(words(evaluation, remark, positions), findings)
        return
    name = remark.node.data.name
    totals.assumed[name] += findings
    values = evaluation.at(remark.node, positions).drop_nulls().unique(maintain_order=True).head(VALUES_KEPT)
    totals.add_assumed_values(name, shown(values, remark.node.unit))


def _occurrences(texts: pl.Series, rows: int) -> Counter[str]:
    """How often each text occurs. A single text counts once for each of the rows."""
    if len(texts) == 1:
        return Counter({text: rows for text in texts if text})
    return Counter(dict(texts.drop_nulls().rename("text").value_counts().iter_rows()))


def _by_lot(lots: pl.Series, lot_of_row: pl.Series, outcomes: Sequence[Outcome], height: int) -> pl.DataFrame:
    if len(lots) == 1:
        counts = [sum(masks.count(outcome.rows(verdict), height) for outcome in outcomes) for verdict in VERDICTS]
        return pl.DataFrame([(lots[0], height, *counts)], LOTS, orient="row")
    import numpy as np

    rows = np.bincount(lot_of_row.to_numpy())
    none = np.zeros_like(rows)

    def by_lot(mask: pl.Series) -> "np.ndarray":
        if mask is ALL or mask is NONE:
            return rows if mask is ALL else none
        if mask.sum() > height // 2:
            return rows - by_lot(~mask)  # type: ignore[no-any-return]
        return np.bincount(lot_of_row.filter(mask).to_numpy(), minlength=len(rows))

    columns = [sum((by_lot(outcome.rows(verdict)) for outcome in outcomes), none) for verdict in VERDICTS]
    return pl.DataFrame([lots, *map(pl.Series, [rows, *columns])], LOTS.names()).cast(LOTS)
