"""What would pass: the same rules, run on a failing row with each standard size in turn."""

from collections.abc import Sequence

import polars as pl

from normcheck.engine.audit.findings import ROW
from normcheck.engine.audit.outcomes import evaluate_with_constraints, outcomes_of
from normcheck.engine.audit.verdicts import Outcome
from normcheck.engine.batch import fault_column
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.distinct import side_by_side
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.lookups import key_columns, matchable
from normcheck.engine.language.model import RuleSet, Sizing

LAST_SIZED_LINE = 2_000
"""Trying every size multiplies the work by up to a hundred, so an audit does it for the top of each file only."""
_TRIALS_AT_ONCE = 40_000


def would_pass(
    rule_set: RuleSet, batch: pl.DataFrame, evaluation: Evaluation, outcomes: Sequence[Outcome], among: pl.Series
) -> pl.DataFrame:
    """`ROW` and `would_pass`: the first size with no error and, of those, with the fewest warnings."""
    no_sizes = pl.DataFrame(schema={ROW: pl.UInt32, "would_pass": pl.String})
    sizing = rule_set.sizing
    failing = masks.union(outcome.rows("fail") for outcome in outcomes if outcome.rule.severity == "error")
    failing = masks.both(failing, among)
    if not sizing or failing is masks.NONE:
        return no_sizes
    rows = masks.positions(masks.both(failing, masks.holds(evaluation.values(sizing.when))), batch.height)
    trials = _trials(sizing, evaluation, rows)
    if trials.is_empty():
        return no_sizes
    passing = pl.concat(_passing(rule_set, sizing, batch, chunk) for chunk in trials.iter_slices(_TRIALS_AT_ONCE))
    best = passing.sort("warnings", maintain_order=True).unique(ROW, keep="first")
    return best.select(ROW, would_pass=pl.col(sizing.input).cast(pl.String))


def _trials(sizing: Sizing, evaluation: Evaluation, rows: pl.Series) -> pl.DataFrame:
    candidates, on = sizing.candidates, key_columns(sizing.candidates.data)
    sizes = candidates.data.table.select(sizing.input, *on)
    if not on or rows.is_empty():
        return rows.to_frame(ROW).join(sizes, how="cross", maintain_order="left_right")
    keys = matchable(side_by_side([evaluation.at(key, rows) for key in candidates.args], on), candidates)
    return keys.with_columns(rows.alias(ROW)).join(sizes, on, maintain_order="left_right")


def _passing(rule_set: RuleSet, sizing: Sizing, batch: pl.DataFrame, trials: pl.DataFrame) -> pl.DataFrame:
    replaced = [column for name in (sizing.input, *sizing.clear) for column in (name, fault_column(name))]
    resized = batch[trials[ROW]].drop(replaced, strict=False).with_columns(trials[sizing.input])
    outcomes = outcomes_of(rule_set, evaluate_with_constraints(rule_set, resized, Evaluation))
    unmet = [(outcome.rule.severity, outcome.rows("fail", "unjudged", "inconclusive")) for outcome in outcomes]
    errors = masks.union(mask for severity, mask in unmet if severity == "error")
    warnings = masks.tally(mask for severity, mask in unmet if severity == "warning")
    return trials.with_columns(warnings=masks.spread(warnings, trials.height)).filter(
        ~masks.spread(errors, trials.height)
    )
