"""The outcome of every rule on a batch whose rows have one interpretation each."""

from collections.abc import Callable, Sequence

import polars as pl
from polars import Series

from normcheck.engine.audit.coverage import find_gaps
from normcheck.engine.audit.verdicts import UNMET, Outcome, decide
from normcheck.engine.batch import COLUMN, FILE, LINE, SHEET, STATED, fault_column
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.figures import shown
from normcheck.engine.formulas.masks import NONE, both, holds, opposite, union, unknown, without
from normcheck.engine.formulas.remarks import filled_in, listed
from normcheck.engine.formulas.results import CAUSES
from normcheck.engine.language.model import RuleSet

Evaluate = Callable[[pl.DataFrame], Evaluation]

_DISPUTED = (
    "but the file itself calls this bad, and may have applied more of the tolerance than was read. "
    "Mend the limits, or leave a column of verdicts out with --ignore"
)


def unsettled_column(rule_id: str) -> str:
    """String: why the row's interpretations leave this rule unjudged."""
    return f"@unsettled {rule_id}"


def evaluate_with_constraints(rule_set: RuleSet, batch: pl.DataFrame, evaluate: Evaluate) -> Evaluation:
    """The batch's evaluation, with a fault in place of each cell that breaches a constraint."""
    evaluation = evaluate(batch)
    for constraint in rule_set.constraints:
        filled = {name: opposite(unknown(evaluation.column(name))) for name in constraint.inputs}
        if union(filled.values()) is NONE:
            continue
        breached = both(holds(evaluation.values(constraint.breached)), union(filled.values()))
        if breached is NONE:
            continue
        message = filled_in(evaluation, constraint.message, masks.positions(masks.ALL, batch.height))
        for name, rows in filled.items():
            batch = _with_fault(batch, rule_set, name, both(breached, rows), message)
        evaluation = evaluate(batch)
    return evaluation


def _with_fault(batch: pl.DataFrame, rule_set: RuleSet, name: str, rows: Series, message: Series) -> pl.DataFrame:
    if rows is NONE:
        return batch
    declared, fault = rule_set.inputs[name], fault_column(name)
    # A number that its row labels may be in any unit.
    cell = shown(batch[name], "" if declared.unit_from else declared.unit)
    cause = ("'" + cell + "'" if declared.type == "text" else cell) + " " + message
    faults = masks.pick(rows, cause, batch[fault] if fault in batch else cause.clear(1))
    values = masks.blanked(batch[name], rows)
    return batch.with_columns(masks.spread(values, batch.height).alias(name), faults.alias(fault))


def outcomes_of(rule_set: RuleSet, evaluation: Evaluation) -> list[Outcome]:
    """One for each rule, and last that of `row.checked`."""
    outcomes = [decide(rule, evaluation) for rule in rule_set.rules]
    outcomes.append(find_gaps(rule_set, evaluation, outcomes))
    for outcome in outcomes:
        outcome.put_in_doubt(evaluation.column(unsettled_column(outcome.rule.id)))
    _doubt_disputed_passes(rule_set, evaluation, [outcome for outcome in outcomes if outcome.rule.severity == "error"])
    return outcomes


def _doubt_disputed_passes(rule_set: RuleSet, evaluation: Evaluation, errors: Sequence[Outcome]) -> None:
    """Where the file calls a row bad and no rule finds why, its passes do not stand."""
    called_bad = [opposite(holds(~evaluation.values(dispute))) for dispute in rule_set.disputes]
    if STATED in evaluation.columns:
        called_bad.append(holds(~evaluation.column(STATED)))
    if union(called_bad) is NONE:
        return
    explained = _extended_to_whole_lines(evaluation, union(outcome.rows(*UNMET) for outcome in errors))
    unexplained = without(union(called_bad), explained)
    if unexplained is NONE:
        return
    cause = _unreadable_verdicts(rule_set, evaluation).fill_null(_DISPUTED)
    for outcome in errors:
        outcome.put_in_doubt(masks.blanked(cause, opposite(both(unexplained, outcome.rows("pass")))))


def _unreadable_verdicts(rule_set: RuleSet, evaluation: Evaluation) -> Series:
    rows = masks.positions(masks.ALL, evaluation.height)
    causes = (listed(evaluation, evaluation.result(dispute).remarks, CAUSES, rows) for dispute in rule_set.disputes)
    return pl.select("but " + pl.coalesce(pl.lit(None, pl.String), *map(pl.lit, causes))).to_series()


def _extended_to_whole_lines(evaluation: Evaluation, rows: Series) -> Series:
    """The rows, and all other readings on their lines. A file's verdict speaks of a whole line."""
    if COLUMN not in evaluation.columns:
        return rows
    line = [name for name in (FILE, SHEET, LINE) if name in evaluation.columns]
    lines = evaluation.batch.select(line).with_columns(picked=masks.spread(rows, evaluation.height))
    return masks.tidy(lines.select(pl.col("picked").any().over(line)).to_series())
