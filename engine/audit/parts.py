"""One line for each row of a BOM: how far it was checked, its verdict, and the criterion that governs it."""

from collections.abc import Mapping, Sequence

import polars as pl
from polars import Series

from normcheck.engine.account import Account
from normcheck.engine.audit.findings import ROW, numbers, places
from normcheck.engine.audit.verdicts import VERDICTS, Outcome
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.operations import DTYPES
from normcheck.engine.formulas.remarks import filled_in
from normcheck.engine.language.model import Gap, RuleSet

PARTS = pl.Schema(
    {
        "file": pl.String,
        "line": pl.Int64,
        **dict.fromkeys(["id", "lot", "characteristic", "coverage", "verdict", "governing_rule"], pl.String),
        "utilisation": pl.Float64,
        **dict.fromkeys(["would_pass", "sheet"], pl.String),
    }
)
REMARKS = "remarks"
UNCLEAR = "not_understood"
BETWEEN_REMARKS = "; "


def parts_schema(rule_set: RuleSet) -> pl.Schema:
    """The columns of a rule set's list of parts."""
    shown = {name: DTYPES[node.type] for name, node in rule_set.shows.items() if name not in PARTS}
    texts = dict.fromkeys(_texts(rule_set), pl.String)
    return pl.Schema([*PARTS.items(), *shown.items(), *texts.items()])


def list_parts(
    rule_set: RuleSet,
    evaluation: Evaluation,
    account: Account,
    outcomes: Sequence[Outcome],
    groups: Mapping[str, Series],
) -> pl.DataFrame:
    """A line for each row of a batch, with `ROW` and the columns of `parts_schema`."""
    schema = parts_schema(rule_set)
    rows = masks.positions(masks.ALL, evaluation.height)
    errors = [outcome for outcome in outcomes if outcome.rule.severity == "error"]
    verdicts = {verdict: masks.union(outcome.rows(verdict) for outcome in errors) for verdict in VERDICTS}
    return (
        rows.to_frame(ROW)
        .with_columns(
            **places(rule_set, evaluation, account, rows, rule_set.copied),
            coverage=_first_holding(groups, evaluation.height),
            verdict=_first_holding(verdicts, evaluation.height),
            would_pass=pl.lit(None, pl.String),
            **{name: evaluation.at(node, rows) for name, node in rule_set.shows.items() if name not in PARTS},
            **{name: _messages(cases, evaluation, rows) for name, cases in _texts(rule_set).items()},
        )
        .join(_governing(errors, evaluation), ROW, "left", maintain_order="left")
        .select(ROW, *schema)
        .cast(schema)
    )


def _texts(rule_set: RuleSet) -> dict[str, Sequence[Gap]]:
    cases_by_column = {UNCLEAR: rule_set.unclear, REMARKS: rule_set.remarks}
    return {name: cases for name, cases in cases_by_column.items() if cases}


def _messages(cases: Sequence[Gap], evaluation: Evaluation, rows: Series) -> pl.Expr:
    """On each row, the messages of all the cases that hold."""
    messages = [pl.lit(None, pl.String)]
    for case in cases:
        holds = masks.holds(evaluation.values(case.when))
        if holds is not masks.NONE:
            message = pl.lit(masks.spread(filled_in(evaluation, case.message, rows), evaluation.height))
            messages.append(pl.when(pl.lit(masks.spread(holds, evaluation.height))).then(message))
    return pl.concat_str(messages, separator=BETWEEN_REMARKS, ignore_nulls=True).replace("", None)


def _first_holding(rows_by_name: Mapping[str, Series], height: int) -> Series:
    names = Series([None], dtype=pl.String)
    for name, mask in reversed(list(rows_by_name.items())):
        names = masks.pick(mask, Series([name]), names)
    return masks.spread(names, height)


def _governing(outcomes: Sequence[Outcome], evaluation: Evaluation) -> pl.DataFrame:
    """A criterion that is not met governs before any that is; among equals, the most utilised."""
    columns = {ROW: pl.UInt32, "utilisation": pl.Float64, "governing_rule": pl.String, "unmet": pl.Boolean}
    candidates = [pl.DataFrame(schema=columns)]
    for outcome in outcomes:
        unmet = outcome.rows("fail", "inconclusive")
        judged = masks.either(unmet, outcome.rows("pass", "waived") if outcome.rule.governs else masks.NONE)
        if judged is not masks.NONE:
            rows = masks.positions(judged, evaluation.height)
            used = numbers(outcome.rule, evaluation, rows).select(ROW, "utilisation")
            candidates.append(used.with_columns(governing_rule=pl.lit(outcome.rule.id), unmet=masks.take(unmet, rows)))
    return (
        pl.concat(candidates)
        .filter(pl.col("unmet") | pl.col("utilisation").is_not_null())
        .sort("unmet", "utilisation", descending=True, nulls_last=True, maintain_order=True)
        .unique(ROW, keep="first")
        .with_columns(pl.col("utilisation").round(6))
    )
