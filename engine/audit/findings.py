"""Builds the table of findings, with numbers and messages, for the rows that are reported."""

from collections.abc import Sequence

import polars as pl
from polars import Series, col

from normcheck.engine.account import Account
from normcheck.engine.audit.verdicts import VERDICTS, Outcome
from normcheck.engine.batch import COLUMN, FILE, LINE, NOTE, SHEET, STATED
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.distinct import side_by_side
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.figures import figure, suffix
from normcheck.engine.formulas.operations import TOLERANCE
from normcheck.engine.formulas.remarks import filled_in, listed
from normcheck.engine.formulas.results import CAUSES, Kind, of_kind
from normcheck.engine.language.model import Limits, Rule, RuleSet
from normcheck.engine.language.units import pretty

FINDINGS = pl.Schema(
    {
        "file": pl.String,
        "line": pl.Int64,
        **dict.fromkeys(["id", "lot", "rule", "severity", "verdict"], pl.String),
        **dict.fromkeys(["value", "lower", "upper"], pl.Float64),
        **dict.fromkeys(["unit", "message", "characteristic"], pl.String),
        "utilisation": pl.Float64,
        **dict.fromkeys(["assumed", "would_pass", "source", "sheet", "column"], pl.String),
    }
)
VERDICT_COLUMNS = {
    name: FINDINGS[name] for name in ("rule", "severity", "verdict", "value", "lower", "upper", "unit", "message")
}
"""Those that differ between the findings of one row."""
ROW = "@row"
WORST_FIRST = (col("verdict").cast(pl.Enum(VERDICTS)), -col("utilisation").fill_null(-1))

_VALUE, _LOWER, _UPPER, _VERDICT = col("value"), col("lower"), col("upper"), col("verdict")
# Twelve digits keep every measured digit, and drop the noise of binary arithmetic.
_TIDY_NUMBERS = col("value", "lower", "upper").round_sig_figs(12) + 0.0


def schema(rule_set: RuleSet) -> pl.Schema:
    """The columns of the findings. A label is an input, a value or a column of the batch."""
    numeric = [name for name, node in rule_set.definitions.items() if node.type != "text"]
    numeric += [name for name, input in rule_set.inputs.items() if input.type != "text"]
    labels = {name: pl.Float64 if name in numeric else pl.String for name in rule_set.copied}
    return pl.Schema({**FINDINGS, **labels})


def numbers(rule: Rule, evaluation: Evaluation, rows: Series) -> pl.DataFrame:
    """The value, the limits and the utilisation on some rows."""
    nodes = (rule.limits.value, rule.limits.lower, rule.limits.upper) if rule.limits else (None, None, None)
    columns = [
        evaluation.at(node, rows) if node else Series([None], dtype=pl.Float64) for node in (*nodes, rule.utilisation)
    ]
    frame = side_by_side([rows, *columns], [ROW, "value", "lower", "upper", "utilisation"])
    frame = frame.with_columns(pl.when(number.is_finite()).then(number) for number in (_VALUE, _LOWER, _UPPER))
    if rule.utilisation or not rule.limits:
        return frame
    return frame.with_columns(utilisation=_UTILISATION).with_columns(
        pl.when(col("utilisation").is_finite()).then("utilisation")
    )


_UTILISATION = (
    pl.when(_LOWER < _UPPER)
    .then((2 * _VALUE - _LOWER - _UPPER).abs() / (_UPPER - _LOWER))
    .when(_LOWER.is_null() & (_UPPER > 0))
    .then(_VALUE / _UPPER)
    .when(_UPPER.is_null() & (_LOWER > 0) & (_VALUE > 0))
    .then(_LOWER / _VALUE)
)


def places(
    rule_set: RuleSet, evaluation: Evaluation, account: Account, rows: Series, labels: Sequence[str]
) -> dict[str, Series | pl.Expr]:
    """The columns that say where some rows stand, and their `labels`."""
    subject = evaluation.at(rule_set.subject, rows) if rule_set.subject else pl.lit(None, pl.String)
    elsewhere = pl.lit(evaluation.label(FILE, rows)) if FILE in evaluation.columns else pl.lit(None, pl.String)
    own_sheet = pl.when(elsewhere.is_null()).then(pl.lit(account.sheet or None, pl.String))
    return {
        "file": elsewhere.fill_null(account.file),
        "sheet": evaluation.label(SHEET, rows) if SHEET in evaluation.columns else own_sheet,
        "line": evaluation.column(LINE).gather(rows),
        "column": evaluation.label(COLUMN, rows),
        "characteristic": subject,
        **{name: _label(name, rule_set, evaluation, rows) for name in labels},
    }


def _label(name: str, rule_set: RuleSet, evaluation: Evaluation, rows: Series) -> Series:
    is_value = name in rule_set.definitions and name not in rule_set.inputs
    return evaluation.at(rule_set.definitions[name], rows) if is_value else evaluation.label(name, rows)


def describe(
    outcome: Outcome, reported: Series, most: int | None, rule_set: RuleSet, evaluation: Evaluation, account: Account
) -> pl.DataFrame:
    """The findings of one rule on the reported rows, or only the `most` worst of them."""
    rule, rows = outcome.rule, masks.positions(reported, evaluation.height)
    frame = numbers(rule, evaluation, rows).with_columns(verdict=_verdicts(outcome, rows))
    frame = frame.with_columns(pl.when(_VERDICT != "unjudged").then("utilisation"))
    if most and frame.height > most:
        frame = frame.bottom_k(most, by=[*WORST_FIRST, ROW])
        rows = frame[ROW]
    own_source = evaluation.at(rule.source_label, rows) if rule.source_label else None
    frame = _with_rule(frame, rule, evaluation).with_columns(
        **places(rule_set, evaluation, account, rows, rule_set.copied),
        source=pl.coalesce(own_source, pl.lit(rule.source)),
        assumed=listed(evaluation, outcome.remarks, [Kind.ASSUMED], rows),
    )
    if outcome.waivers is not None:
        frame = frame.join(outcome.waivers.select(col("row").alias(ROW), "words"), ROW, "left", maintain_order="left")
    return _as_findings(frame.with_columns(message=_message(outcome, evaluation, frame)), rule_set)


def passes(outcome: Outcome, evaluation: Evaluation) -> pl.DataFrame:
    """The passes of one rule, as `ROW` and `VERDICT_COLUMNS`. They get no message, which is much quicker."""
    rows = masks.positions(outcome.rows("pass"), evaluation.height)
    frame = _with_rule(numbers(outcome.rule, evaluation, rows), outcome.rule, evaluation)
    frame = frame.with_columns(_TIDY_NUMBERS, verdict=pl.lit("pass"), message=None)
    return frame.select(ROW, *VERDICT_COLUMNS).cast(pl.Schema(VERDICT_COLUMNS))


def _with_rule(frame: pl.DataFrame, rule: Rule, evaluation: Evaluation) -> pl.DataFrame:
    return frame.with_columns(
        rule=pl.lit(rule.id),
        severity=pl.lit(rule.severity),
        unit=_unit(rule, evaluation, frame[ROW]),
    )


def _as_findings(frame: pl.DataFrame, rule_set: RuleSet) -> pl.DataFrame:
    columns = schema(rule_set)
    absent = [pl.lit(None).alias(name) for name in columns if name not in frame]
    tidied = _TIDY_NUMBERS, col("utilisation").round(6)
    return frame.with_columns(*absent, *tidied).select(ROW, *columns).cast(columns)


def sentences(outcome: Outcome, evaluation: Evaluation, rows: Series) -> Series:
    """What the rule finds on each of some rows, in a few words. Null where it does not apply."""
    rule = outcome.rule
    frame = numbers(rule, evaluation, rows).with_columns(
        verdict=_verdicts(outcome, rows), unit=_unit(rule, evaluation, rows), characteristic=pl.lit(None, pl.String)
    )
    return frame.select(pl.when(_VERDICT.is_not_null()).then(_sentence(outcome, evaluation, frame))).to_series()


def _verdicts(outcome: Outcome, rows: Series) -> Series:
    verdicts = Series([None], dtype=pl.String)
    for name, mask in outcome.verdicts.items():
        if mask is not masks.NONE:
            verdicts = masks.pick(masks.tidy(masks.take(mask, rows)), Series([name]), verdicts)
    return masks.spread(verdicts, len(rows))


def _unit(rule: Rule, evaluation: Evaluation, rows: Series) -> pl.Expr:
    unit = pl.lit(pretty(rule.limits.unit) or None if rule.limits else None, pl.String)
    return pl.lit(evaluation.at(rule.unit_label, rows)).fill_null(unit) if rule.unit_label else unit


def _message(outcome: Outcome, evaluation: Evaluation, frame: pl.DataFrame) -> pl.Expr:
    rows = frame[ROW]
    parts = [_sentence(outcome, evaluation, frame)]
    if outcome.doubts is not None:
        parts.append(pl.lit(masks.take(outcome.doubts, rows)))
    if outcome.waivers is not None:
        parts.append(col("words"))
    assumptions = of_kind(outcome.remarks, [Kind.ASSUMED])
    likely_causes = {remark: mask for remark, mask in assumptions.items() if remark.node.data.named_on_failure}
    if likely_causes:
        named = "assumed: " + pl.lit(listed(evaluation, likely_causes, [Kind.ASSUMED], rows))
        parts.append(pl.when(_VERDICT != "pass").then(named))
    caveats = listed(evaluation, outcome.remarks, [Kind.CAVEAT], rows)
    if caveats.count():
        parts.append("note: " + pl.lit(caveats))
    if NOTE in evaluation.columns:
        parts.append(pl.lit(evaluation.label(NOTE, rows)))
    if STATED in evaluation.columns:
        called_good = pl.lit(evaluation.column(STATED).gather(rows))
        parts.append(pl.when(called_good & (_VERDICT == "fail")).then(pl.lit(DISAGREES)))
    return pl.concat_str(parts, separator="; ", ignore_nulls=True) if len(parts) > 1 else parts[0]


DISAGREES = "the file's own status disagrees with this verdict"


def _sentence(outcome: Outcome, evaluation: Evaluation, frame: pl.DataFrame) -> pl.Expr:
    rule, rows = outcome.rule, frame[ROW]
    if outcome.own_message is not None:
        return pl.lit(masks.take(outcome.own_message, rows))
    causes = listed(evaluation, outcome.remarks, CAUSES, rows)
    if not causes.has_nulls():
        return pl.lit(causes)
    if rule.limits:
        words = pl.concat_str(
            "characteristic", _compared(rule, rule.limits, evaluation, frame), separator=" ", ignore_nulls=True
        )
    else:
        words = pl.concat_str("characteristic", _answered(rule, evaluation, rows), separator=": ", ignore_nulls=True)
    return pl.lit(causes).fill_null(words)


def _answered(rule: Rule, evaluation: Evaluation, rows: Series) -> pl.Expr:
    failed = (
        masks.spread(filled_in(evaluation, rule.message, rows), len(rows)) if rule.message else f"not met: {rule.title}"
    )
    return (
        pl.when(pl.lit(evaluation.at(rule.passes, rows))).then(pl.lit(f"met: {rule.title}")).otherwise(pl.lit(failed))
    )


def _compared(rule: Rule, limits: Limits, evaluation: Evaluation, frame: pl.DataFrame) -> pl.Expr:
    labelled = bool(rule.unit_label) and not (frame["unit"] == pretty(limits.unit)).all()
    sign = (" " + col("unit")).fill_null("") if labelled else pl.lit(suffix(limits.unit))

    def amount(number: pl.Expr) -> pl.Expr:
        return figure(number, limits.unit) + sign

    low = (_UPPER.is_null() | (_VALUE - _LOWER < _UPPER - _VALUE)).fill_null(False)
    limit = pl.when(low).then(_LOWER).otherwise(_UPPER)
    named_limit = pl.when(low).then(pl.lit("the lower limit ")).otherwise(pl.lit("the upper limit ")) + amount(limit)
    excess = (_VALUE - limit).abs()
    in_microns = (col("unit") == "mm") & (excess < 1)
    by = pl.when(in_microns).then(_excess(excess * 1000) + " µm").otherwise(_excess(excess) + sign)
    text = (
        pl.when(excess <= TOLERANCE * (1 + limit.abs()))
        .then("on " + named_limit + ", which is itself excluded")
        .otherwise(by + pl.when(low).then(pl.lit(" below ")).otherwise(pl.lit(" above ")) + named_limit)
    )
    if rule.guard_band and rule.tolerable and (frame["verdict"] != "fail").any():
        guard = pl.lit(evaluation.at(rule.guard_band, frame[ROW]))
        near = pl.lit(evaluation.at(rule.tolerable, frame[ROW]))
        text = pl.when(near).then("within the guard band of " + amount(guard) + " round " + named_limit).otherwise(text)
    passes = evaluation.at(rule.passes, frame[ROW])
    if passes.any():
        inside = ("within " + figure(_LOWER, limits.unit) + " to " + amount(_UPPER)).fill_null("within " + named_limit)
        text = pl.when(pl.lit(passes)).then(inside).otherwise(text)
    what = limits.what[:1].lower() + limits.what[1:] if limits.what[1:2].islower() else limits.what
    return pl.concat_str(pl.lit(f"{what} "), amount(_VALUE), pl.lit(" is "), text)


def _excess(number: pl.Expr) -> pl.Expr:
    return figure(pl.when(number < 100).then(number.round_sig_figs(3)).otherwise(number.round(0)))
