"""Where a row can be read in several ways, a pass needs all of them.

Every reading is judged, and the least favourable takes the row's place in the batch. All later steps, from the
totals to the calculation, thus see ordinary rows.
"""

from collections.abc import Sequence

import polars as pl
from polars import Series, col

from normcheck.engine.audit.findings import sentences
from normcheck.engine.audit.outcomes import Evaluate, constrained, outcomes_of, unsettled_column
from normcheck.engine.audit.verdicts import UNMET, Outcome
from normcheck.engine.batch import ALTERNATIVES, CONFLICT, DOUBT, NOTE, PARTIAL, origin_column, preset_column
from normcheck.engine.formulas import masks, operations
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.figures import shown
from normcheck.engine.formulas.masks import NONE, holds
from normcheck.engine.language.model import RuleSet

_ROW = "@row"
"""The position in the batch of the row that a reading belongs to."""

_NO_TEXT = pl.lit(None, pl.String)
_WEIGHTS = {"fail": 1_000_000, "unjudged": 1_000, "inconclusive": 1}
_WARNING_WEIGHT = 1e-10


def settled(rule_set: RuleSet, batch: pl.DataFrame, evaluate: Evaluate) -> Evaluation:
    """The evaluation of the batch with one reading to a row, and no cell that cannot be meant."""
    readings = _all_readings(rule_set, batch)
    if readings.height == batch.height:
        return constrained(rule_set, readings.drop(_ROW, DOUBT, CONFLICT, strict=False), evaluate)
    is_shared = col(_ROW).is_duplicated()
    chosen = _least_favourable(rule_set, readings.filter(is_shared), evaluate)
    rows = pl.concat([readings.filter(~is_shared), chosen], how="diagonal").sort(_ROW)
    return constrained(rule_set, rows.drop(_ROW, DOUBT, CONFLICT, PARTIAL, strict=False), evaluate)


def _all_readings(rule_set: RuleSet, batch: pl.DataFrame) -> pl.DataFrame:
    """A row for each reading, in the order of the batch."""
    twice_stated = [name for name in rule_set.second_sources if name in batch]
    if ALTERNATIVES not in batch and not twice_stated:
        return batch
    readings = batch.with_row_index(_ROW)
    if ALTERNATIVES in batch:
        others = readings.select(_ROW, ALTERNATIVES).drop_nulls().explode(ALTERNATIVES).unnest(ALTERNATIVES)
        readings = pl.concat([readings.drop(ALTERNATIVES), others], how="diagonal_relaxed")
    readings = readings.with_columns(_NO_TEXT.alias(kind) for kind in (DOUBT, CONFLICT) if kind not in readings)
    return _with_second_sources(rule_set, readings, twice_stated).sort(_ROW, maintain_order=True)


def _with_second_sources(rule_set: RuleSet, readings: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
    """Adds the reading in which the second source holds: that is the row with the differing cells blank."""
    evaluation = Evaluation(readings)
    conflicts: dict[str, Series] = {}
    for name in (name for name in names if readings[name].count()):
        elsewhere = masks.spread(evaluation.values(rule_set.second_sources[name]), readings.height)
        if preset_column(name) in readings:
            overruled = readings[preset_column(name)].fill_null(False) & elsewhere.is_not_null()
            readings = _blanked(readings, name, pl.lit(overruled))
        conflict = _conflict(rule_set, readings, name, elsewhere)
        if conflict.count():
            conflicts[name] = conflict
    if not conflicts:
        return readings
    others = readings.with_columns(_joined(col(CONFLICT), *map(pl.lit, conflicts.values())).alias(CONFLICT))
    for name, conflict in conflicts.items():
        others = _blanked(others, name, pl.lit(conflict.is_not_null()))
    differs = pl.any_horizontal(pl.lit(conflict).is_not_null() for conflict in conflicts.values())
    return pl.concat([readings, others.filter(differs)])


def _conflict(rule_set: RuleSet, readings: pl.DataFrame, name: str, elsewhere: Series) -> Series:
    cell, unit = readings[name], rule_set.inputs[name].unit
    differs = holds(operations.OTHERS["!="](cell, elsewhere.cast(cell.dtype)))
    if differs is NONE:
        return Series([None], dtype=pl.String)
    origin = (" in " + readings[origin_column(name)]).fill_null("") if origin_column(name) in readings else ""
    words = f"{name} is " + shown(cell, unit) + origin + ", but the row also states " + shown(elsewhere, unit)
    return masks.blanked(words, masks.opposite(differs))


def _blanked(readings: pl.DataFrame, name: str, rows: pl.Expr) -> pl.DataFrame:
    parts = [part for part in (name, origin_column(name), preset_column(name)) if part in readings]
    return readings.with_columns(pl.when(~rows).then(part).alias(part) for part in parts)


def _least_favourable(rule_set: RuleSet, readings: pl.DataFrame, evaluate: Evaluate) -> pl.DataFrame:
    """One reading of each row, with a doubt for each rule that the others leave unsettled."""
    evaluation = constrained(rule_set, readings, evaluate)
    outcomes = [outcome for outcome in outcomes_of(rule_set, evaluation) if outcome.rows(*UNMET) is not NONE]
    if PARTIAL in readings:
        failed = masks.union(
            outcome.rows("fail", "inconclusive") for outcome in outcomes if outcome.rule.severity == "error"
        )
        counts = col(PARTIAL).is_null() | masks.spread(failed, readings.height) | _is_other_part(rule_set, evaluation)
        counting = readings.filter(counts)
        return _least_favourable(rule_set, counting.drop(PARTIAL), evaluate)
    if not outcomes:
        return readings.filter(col(_ROW).is_first_distinct())
    gravity = pl.lit(masks.spread(_gravity(outcomes), readings.height))
    ranked = evaluation.batch.with_columns(gravity.alias("@gravity"))
    ranked = ranked.with_columns(_unsettled(outcome, evaluation) for outcome in outcomes)
    differ = col("@gravity").n_unique().over(_ROW) > 1
    conflict = pl.when(differ).then(_of_any_reading(CONFLICT) + "; the less favourable was judged")
    ranked = ranked.with_columns(_joined(col(NOTE) if NOTE in readings else _NO_TEXT, conflict).alias(NOTE))
    return (
        ranked.sort(_ROW, -col("@gravity"), maintain_order=True).filter(col(_ROW).is_first_distinct()).drop("@gravity")
    )


def _is_other_part(rule_set: RuleSet, evaluation: Evaluation) -> Series:
    """Whether a reading's texts contradict those of the row's first reading, rather than only leave things out."""
    facts = rule_set.second_sources | {name: node for name, node in rule_set.shows.items() if node.type == "text"}
    stated = {name: masks.spread(evaluation.values(node), evaluation.height) for name, node in facts.items()}
    differs = (col(name) != col(name).first().over(_ROW) for name in stated)
    texts = evaluation.batch.select(_ROW).with_columns(**stated)
    return texts.with_columns(pl.any_horizontal(False, *differs).fill_null(False).alias(_ROW))[_ROW]


def _gravity(outcomes: Sequence[Outcome]) -> Series:
    gravity = Series([0.0])
    for outcome in outcomes:
        share = 1 if outcome.rule.severity == "error" else _WARNING_WEIGHT
        for verdict, weight in _WEIGHTS.items():
            gravity += outcome.rows(verdict).cast(pl.Float64) * (weight * share)
    return gravity


def _unsettled(outcome: Outcome, evaluation: Evaluation) -> Series:
    """For each reading, why the rule's verdict on it cannot stand for the row; null where it can."""
    height = evaluation.height
    verdicts = evaluation.batch.select(_ROW, DOUBT, CONFLICT).with_columns(
        failed=masks.spread(outcome.rows("fail"), height), unmet=masks.spread(outcome.rows(*UNMET), height)
    )
    # A fail stands if, however the ambiguous cells are read, some stated criterion gives it.
    verdicts = verdicts.with_columns(sure=col("failed").any().over(_ROW, DOUBT))
    doubtful_fail = col("failed") & ~col("sure").all().over(_ROW)
    doubtful_pass = ~col("unmet") & col("unmet").any().over(_ROW)
    name = unsettled_column(outcome.rule.id)
    if not verdicts.select((doubtful_fail | doubtful_pass).any()).item():
        return pl.repeat(None, height, dtype=pl.String, eager=True).alias(name)
    words = sentences(outcome, evaluation, masks.positions(masks.ALL, height)).fill_null("the rule does not apply")
    milder, graver = (col("words").filter(rows).first().over(_ROW) for rows in (~col("sure"), col("unmet")))
    other = pl.when(doubtful_fail).then(milder).when(doubtful_pass).then(graver)
    cause = pl.coalesce(_of_any_reading(DOUBT), _of_any_reading(CONFLICT))
    return verdicts.with_columns(words=words).select(("read another way, " + other + "; " + cause).alias(name))[name]


def _of_any_reading(kind: str) -> pl.Expr:
    """The reading's own doubt or conflict. The row as it was first read has none, and takes that of its last."""
    return pl.coalesce(kind, col(kind).drop_nulls().last().over(_ROW))


def _joined(*texts: pl.Expr) -> pl.Expr:
    return pl.concat_str(texts, separator="; ", ignore_nulls=True).replace("", None)
