"""Finds the rows that were not properly checked, whatever the rules said of them."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import polars as pl
from polars import Series

from normcheck.engine.audit.verdicts import Outcome
from normcheck.engine.batch import ROW_FAULT
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.masks import ALL, NONE, both, either, holds, opposite, union, unknown, without
from normcheck.engine.formulas.remarks import filled_in, listed
from normcheck.engine.formulas.results import CAUSES, Kind, Remark
from normcheck.engine.language.model import JUDGED, ROW_CHECKED, Node, Rule, RuleSet

_ALWAYS = Node("constant", data=True, type="boolean")
ROW_RULE = Rule(
    id=ROW_CHECKED,
    title="The row is checked",
    severity="error",
    source="normcheck",
    basis="convention",
    hint="",
    when="",
    check="",
    applies=_ALWAYS,
    comparison=_ALWAYS,
    passes=_ALWAYS,
)


def find_gaps(rule_set: RuleSet, evaluation: Evaluation, outcomes: Sequence[Outcome]) -> Outcome:
    """The outcome of `row.checked`, with the first reason that holds for each row."""
    errors = [outcome for outcome in outcomes if outcome.rule.severity == "error"]
    evaluation.columns[JUDGED] = union(outcome.rows() for outcome in errors)
    unchecked = opposite(unknown(evaluation.column(ROW_FAULT)))
    messages = evaluation.column(ROW_FAULT).cast(pl.String)
    for gap_rows, put_in_words in _gaps(rule_set, evaluation, errors):
        new_rows = without(gap_rows, unchecked)
        if new_rows is not NONE:
            rows = masks.positions(new_rows, evaluation.height)
            messages = masks.spread(messages, evaluation.height).clone().scatter(rows, put_in_words(rows))
            unchecked = either(unchecked, new_rows)
    return Outcome(ROW_RULE, {"unjudged": unchecked}, {}, messages)


def _gaps(
    rule_set: RuleSet, evaluation: Evaluation, errors: Sequence[Outcome]
) -> Iterator[tuple[Series, Callable[[Series], Series]]]:
    """The rows of each reason, and a function that gives its words for some of them."""
    for gap in rule_set.gaps:
        when = evaluation.result(gap.when)
        yield holds(when.values), partial(filled_in, evaluation, gap.message)
        yield unknown(when.values), partial(listed, evaluation, when.remarks, CAUSES)
    for name, unused in _unused_cells(rule_set, evaluation, errors):
        yield unused, partial(masks.take, Series([f"{name} is given, but no rule on this row uses it"]))


def _unused_cells(rule_set: RuleSet, evaluation: Evaluation, errors: Sequence[Outcome]) -> Iterator[tuple[str, Series]]:
    for name in (name for name, input in rule_set.inputs.items() if input.must_use):
        node = rule_set.definitions[name]
        use = Remark(Kind.USED, node)
        unused = evaluation.result(node).remarks.get(use, NONE)
        if unused is not NONE and name in rule_set.must_use_when:
            unused = without(unused, holds(~evaluation.values(rule_set.must_use_when[name])))
        for outcome in errors:
            if unused is not NONE and name in outcome.rule.passes.inputs:
                # An unjudged rule may have stopped short of the cell, and already makes the audit incomplete.
                judged = outcome.rows("pass", "fail", "inconclusive")
                used = NONE if judged is NONE else evaluation.result(outcome.rule.passes).remarks.get(use, NONE)
                unused = without(unused, either(both(judged, used), outcome.rows("unjudged")))
        yield name, unused


def group_rows(rule_set: RuleSet, evaluation: Evaluation, outcomes: Sequence[Outcome]) -> dict[str, Series]:
    """The rows of each coverage group. Every row is in exactly one."""
    unsure = union(outcome.rows("unjudged") for outcome in outcomes if outcome.rule.severity == "error")
    groups = {"not properly checked": unsure}
    conditions = {name: holds(evaluation.values(when)) for name, when in rule_set.groups.items()}
    conditions.setdefault("checked", union(outcome.rows() for outcome in outcomes))
    conditions.setdefault("no rule applies", ALL)
    ungrouped = opposite(unsure)
    for name, condition in conditions.items():
        groups[name] = either(groups.get(name, NONE), both(ungrouped, condition))
        ungrouped = without(ungrouped, condition)
    return groups
