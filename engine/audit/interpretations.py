"""Where a row has several interpretations, a pass needs all of them.

Every interpretation is judged, and the least favourable takes the row's place in the batch. All later steps, from the
totals to the calculation, thus see ordinary rows.
"""

from collections.abc import Sequence

import polars as pl
from polars import Series, col

from normcheck.engine.audit.findings import sentences
from normcheck.engine.audit.outcomes import Evaluate, evaluate_with_constraints, outcomes_of, unsettled_column
from normcheck.engine.audit.verdicts import UNMET, Outcome
from normcheck.engine.batch import ALTERNATIVES, CONFLICT, DOUBT, NOTE, PARTIAL, origin_column, preset_column
from normcheck.engine.formulas import masks, operations
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.figures import shown
from normcheck.engine.formulas.masks import NONE, holds
from normcheck.engine.language.model import RuleSet

_ROW = "@row"
"""The position in the batch of the row that an interpretation belongs to."""

_NO_TEXT = pl.lit(None, pl.String)
_WEIGHTS = {"fail": 1_000_000, "unjudged": 1_000, "inconclusive": 1}
_WARNING_WEIGHT = 1e-10


def evaluate_least_favourable(rule_set: RuleSet, batch: pl.DataFrame, evaluate: Evaluate) -> Evaluation:
    """Evaluates the least favourable interpretation of each row, under the rule set's constraints."""
    interpretations = _all_interpretations(rule_set, batch)
    if interpretations.height == batch.height:
        return evaluate_with_constraints(rule_set, interpretations.drop(_ROW, DOUBT, CONFLICT, strict=False), evaluate)
    has_several = col(_ROW).is_duplicated()
    chosen = _least_favourable(rule_set, interpretations.filter(has_several), evaluate)
    rows = pl.concat([interpretations.filter(~has_several), chosen], how="diagonal").sort(_ROW)
    return evaluate_with_constraints(rule_set, rows.drop(_ROW, DOUBT, CONFLICT, PARTIAL, strict=False), evaluate)


def _all_interpretations(rule_set: RuleSet, batch: pl.DataFrame) -> pl.DataFrame:
    """A row for each interpretation, in the order of the batch."""
    inputs_with_second_source = [name for name in rule_set.second_sources if name in batch]
    if ALTERNATIVES not in batch and not inputs_with_second_source:
        return batch
    interpretations = batch.with_row_index(_ROW)
    if ALTERNATIVES in batch:
        others = interpretations.select(_ROW, ALTERNATIVES).drop_nulls().explode(ALTERNATIVES).unnest(ALTERNATIVES)
        interpretations = pl.concat([interpretations.drop(ALTERNATIVES), others], how="diagonal_relaxed")
    interpretations = interpretations.with_columns(
        _NO_TEXT.alias(kind) for kind in (DOUBT, CONFLICT) if kind not in interpretations
    )
    return _with_second_sources(rule_set, interpretations, inputs_with_second_source).sort(_ROW, maintain_order=True)


def _with_second_sources(rule_set: RuleSet, interpretations: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
    """Adds the interpretation in which the second source holds: that is the row with the differing cells blank."""
    evaluation = Evaluation(interpretations)
    conflicts: dict[str, Series] = {}
    for name in (name for name in names if interpretations[name].count()):
        second_source = masks.spread(evaluation.values(rule_set.second_sources[name]), interpretations.height)
        if preset_column(name) in interpretations:
            overruled = interpretations[preset_column(name)].fill_null(False) & second_source.is_not_null()
            interpretations = _blanked(interpretations, name, pl.lit(overruled))
        conflict = _conflict(rule_set, interpretations, name, second_source)
        if conflict.count():
            conflicts[name] = conflict
    if not conflicts:
        return interpretations
    others = interpretations.with_columns(_joined(col(CONFLICT), *map(pl.lit, conflicts.values())).alias(CONFLICT))
    for name, conflict in conflicts.items():
        others = _blanked(others, name, pl.lit(conflict.is_not_null()))
    differs = pl.any_horizontal(pl.lit(conflict).is_not_null() for conflict in conflicts.values())
    return pl.concat([interpretations, others.filter(differs)])


def _conflict(rule_set: RuleSet, interpretations: pl.DataFrame, name: str, second_source: Series) -> Series:
    cell, unit = interpretations[name], rule_set.inputs[name].unit
    differs = holds(operations.OTHERS["!="](cell, second_source.cast(cell.dtype)))
    if differs is NONE:
        return Series([None], dtype=pl.String)
    origin = (
        (" in " + interpretations[origin_column(name)]).fill_null("") if origin_column(name) in interpretations else ""
    )
    words = f"{name} is " + shown(cell, unit) + origin + ", but the row also states " + shown(second_source, unit)
    return masks.blanked(words, masks.opposite(differs))


def _blanked(interpretations: pl.DataFrame, name: str, rows: pl.Expr) -> pl.DataFrame:
    parts = [part for part in (name, origin_column(name), preset_column(name)) if part in interpretations]
    return interpretations.with_columns(pl.when(~rows).then(part).alias(part) for part in parts)


def _least_favourable(rule_set: RuleSet, interpretations: pl.DataFrame, evaluate: Evaluate) -> pl.DataFrame:
    """One interpretation of each row, with a doubt for each rule that the others leave unsettled."""
    evaluation = evaluate_with_constraints(rule_set, interpretations, evaluate)
    outcomes = [outcome for outcome in outcomes_of(rule_set, evaluation) if outcome.rows(*UNMET) is not NONE]
    if PARTIAL in interpretations:
        failed = masks.union(
            outcome.rows("fail", "inconclusive") for outcome in outcomes if outcome.rule.severity == "error"
        )
        is_kept = (
            col(PARTIAL).is_null() | masks.spread(failed, interpretations.height) | _is_other_part(rule_set, evaluation)
        )
        return _least_favourable(rule_set, interpretations.filter(is_kept).drop(PARTIAL), evaluate)
    if not outcomes:
        return interpretations.filter(col(_ROW).is_first_distinct())
    penalty = pl.lit(masks.spread(_penalties(outcomes), interpretations.height))
    ranked = evaluation.batch.with_columns(penalty.alias("@penalty"))
    ranked = ranked.with_columns(_why_unsettled(outcome, evaluation) for outcome in outcomes)
    verdicts_differ = col("@penalty").n_unique().over(_ROW) > 1
    conflict = pl.when(verdicts_differ).then(_own_or_last(CONFLICT) + "; the less favourable was judged")
    ranked = ranked.with_columns(_joined(col(NOTE) if NOTE in interpretations else _NO_TEXT, conflict).alias(NOTE))
    return (
        ranked.sort(_ROW, -col("@penalty"), maintain_order=True).filter(col(_ROW).is_first_distinct()).drop("@penalty")
    )


def _is_other_part(rule_set: RuleSet, evaluation: Evaluation) -> Series:
    """Whether an interpretation's texts contradict those of the row's first, and do not only leave things out."""
    facts = rule_set.second_sources | {name: node for name, node in rule_set.shows.items() if node.type == "text"}
    stated = {name: masks.spread(evaluation.values(node), evaluation.height) for name, node in facts.items()}
    differs = (col(name) != col(name).first().over(_ROW) for name in stated)
    texts = evaluation.batch.select(_ROW).with_columns(**stated)
    return texts.with_columns(pl.any_horizontal(False, *differs).fill_null(False).alias(_ROW))[_ROW]


def _penalties(outcomes: Sequence[Outcome]) -> Series:
    """For each row, the weights of its verdicts, summed. The highest is the least favourable."""
    penalty = Series([0.0])
    for outcome in outcomes:
        share = 1 if outcome.rule.severity == "error" else _WARNING_WEIGHT
        for verdict, weight in _WEIGHTS.items():
            penalty += outcome.rows(verdict).cast(pl.Float64) * (weight * share)
    return penalty


def _why_unsettled(outcome: Outcome, evaluation: Evaluation) -> Series:
    """For each interpretation, why the rule's verdict on it cannot stand for the row; null where it can."""
    height = evaluation.height
    verdicts = evaluation.batch.select(_ROW, DOUBT, CONFLICT).with_columns(
        failed=masks.spread(outcome.rows("fail"), height), unmet=masks.spread(outcome.rows(*UNMET), height)
    )
    # A fail stands if, however the ambiguous cells are read, some stated criterion gives it.
    verdicts = verdicts.with_columns(fails_surely=col("failed").any().over(_ROW, DOUBT))
    doubtful_fail = col("failed") & ~col("fails_surely").all().over(_ROW)
    doubtful_pass = ~col("unmet") & col("unmet").any().over(_ROW)
    name = unsettled_column(outcome.rule.id)
    if not verdicts.select((doubtful_fail | doubtful_pass).any()).item():
        return pl.repeat(None, height, dtype=pl.String, eager=True).alias(name)
    words = sentences(outcome, evaluation, masks.positions(masks.ALL, height)).fill_null("the rule does not apply")
    milder, graver = (col("words").filter(rows).first().over(_ROW) for rows in (~col("fails_surely"), col("unmet")))
    other = pl.when(doubtful_fail).then(milder).when(doubtful_pass).then(graver)
    cause = pl.coalesce(_own_or_last(DOUBT), _own_or_last(CONFLICT))
    return verdicts.with_columns(words=words).select(("read another way, " + other + "; " + cause).alias(name))[name]


def _own_or_last(kind: str) -> pl.Expr:
    """An interpretation's doubt or conflict. A row's first has none, and takes that of its last."""
    return pl.coalesce(kind, col(kind).drop_nulls().last().over(_ROW))


def _joined(*texts: pl.Expr) -> pl.Expr:
    return pl.concat_str(texts, separator="; ", ignore_nulls=True).replace("", None)
