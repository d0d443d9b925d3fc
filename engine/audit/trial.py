"""The verdict on each row of a batch, by which a reader tells whether an unread column could change one."""

import polars as pl

from normcheck.engine.audit.interpretations import evaluate_least_favourable
from normcheck.engine.audit.outcomes import outcomes_of
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.results import Kind
from normcheck.engine.language.model import RuleSet


def row_verdicts(rule_set: RuleSet, batch: pl.DataFrame) -> pl.DataFrame:
    """For each row, whether a rule of severity error `fails`, one is left `open`, or else one `passes`."""
    outcomes = outcomes_of(rule_set, evaluate_least_favourable(rule_set, batch, Evaluation))
    errors = [outcome for outcome in outcomes if outcome.rule.severity == "error"]
    fails = masks.union(outcome.rows("fail") for outcome in errors)
    left_open = masks.union(outcome.rows("unjudged", "inconclusive") for outcome in errors)
    passes = masks.without(masks.union(outcome.rows("pass") for outcome in errors), masks.either(fails, left_open))
    verdicts = {"fails": fails, "open": left_open, "passes": passes}
    return pl.DataFrame({name: masks.spread(rows, batch.height) for name, rows in verdicts.items()})


def assumed_numbers(rule_set: RuleSet, batch: pl.DataFrame) -> dict[str, pl.Series]:
    """For each input, its default on the rows where a rule of severity error rests on that."""
    evaluation = evaluate_least_favourable(rule_set, batch, Evaluation)
    errors = (outcome for outcome in outcomes_of(rule_set, evaluation) if outcome.rule.severity == "error")
    numbers: dict[str, pl.Series] = {}
    for outcome in errors:
        for remark, rows in outcome.remarks.items():
            if remark.kind == Kind.ASSUMED and remark.node.type == "number":
                name = remark.node.data.name
                is_used = masks.spread(masks.both(rows, outcome.rows("pass")), batch.height)
                values = masks.spread(evaluation.values(remark.node), batch.height)
                numbers[name] = pl.select(pl.when(is_used).then(values).otherwise(numbers.get(name))).to_series()
    return {name: values for name, values in numbers.items() if values.count()}
