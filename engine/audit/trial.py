"""The verdict on each row of a batch, by which a reader tells whether an unread column could change one."""

import polars as pl

from normcheck.engine.audit.interpretations import evaluate_least_favourable
from normcheck.engine.audit.outcomes import outcomes_of
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.language.model import RuleSet


def row_verdicts(rule_set: RuleSet, batch: pl.DataFrame) -> pl.DataFrame:
    """For each row, whether a rule of severity error `fails`, and whether one is left `open`."""
    outcomes = outcomes_of(rule_set, evaluate_least_favourable(rule_set, batch, Evaluation))
    errors = [outcome for outcome in outcomes if outcome.rule.severity == "error"]
    fails = masks.union(outcome.rows("fail") for outcome in errors)
    left_open = masks.union(outcome.rows("unjudged", "inconclusive") for outcome in errors)
    return pl.DataFrame({"fails": masks.spread(fails, batch.height), "open": masks.spread(left_open, batch.height)})
