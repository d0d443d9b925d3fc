"""Runs the examples that stand in a rule set's files."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

import polars as pl

from normcheck.datasets.cells.values import typed_rows
from normcheck.engine.audit.interpretations import evaluate_least_favourable
from normcheck.engine.audit.outcomes import outcomes_of
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.masks import spread
from normcheck.engine.formulas.remarks import listed
from normcheck.engine.formulas.results import CAUSES
from normcheck.engine.language.model import Example, Node, RuleSet

NO_FINDING = "none"


@dataclass(frozen=True)
class Mismatch:
    example: Example
    name: str
    actual: str

    def __str__(self) -> str:
        title = f" ({self.example.title})" if self.example.title else ""
        return f"{self.example.place}{title}: {self.name} is {self.actual}, expected {self.example.expect[self.name]}"


def mismatches(rule_set: RuleSet) -> Iterator[Mismatch]:
    if not rule_set.examples:
        return
    batch = typed_rows([example.given for example in rule_set.examples], rule_set.inputs)
    evaluation = evaluate_least_favourable(rule_set, batch, Evaluation)
    by_rule = {outcome.rule.id: outcome for outcome in outcomes_of(rule_set, evaluation)}
    nodes = _named_results(rule_set)
    for row, example in enumerate(rule_set.examples):
        for name, expected in example.expect.items():
            if name in nodes:
                values, remarks = evaluation.result(nodes[name])
                actual = spread(values, evaluation.height)[row]
            else:
                verdicts, remarks = (by_rule[name].verdicts, by_rule[name].remarks) if name in by_rule else ({}, {})
                actual = next((verdict for verdict, rows in verdicts.items() if rows[min(row, len(rows) - 1)]), None)
            if not _agrees(actual, expected):
                causes = listed(evaluation, remarks, CAUSES, pl.Series([row], dtype=pl.UInt32))[0]
                text = f"{actual:.9g}" if isinstance(actual, float) else NO_FINDING if actual is None else str(actual)
                yield Mismatch(example, name, f"{text} ({causes})" if causes else text)


def unexampled(rule_set: RuleSet) -> list[str]:
    """The rules that lack a passing or a failing example."""
    shown = {pair for example in rule_set.examples for pair in example.expect.items()}
    return [rule.id for rule in rule_set.rules if not {(rule.id, "pass"), (rule.id, "fail")} <= shown]


def _named_results(rule_set: RuleSet) -> dict[str, Node]:
    numbers = {
        f"{rule.id}.{side}": getattr(rule.limits, side)
        for rule in rule_set.rules
        for side in ("value", "lower", "upper")
        if getattr(rule.limits, side, None)
    }
    return rule_set.definitions | numbers


def _agrees(actual: object, expected: str) -> bool:
    if actual is None or actual in (float("inf"), float("-inf")):
        return expected in (NO_FINDING, "")
    if isinstance(actual, bool):
        return expected.lower() in (("true", "yes") if actual else ("false", "no"))
    if isinstance(actual, float):
        try:
            written = Decimal(expected)
            half_digit = Decimal("0.5000001").scaleb(int(written.as_tuple().exponent))
        except (InvalidOperation, ValueError):
            return False
        return abs(Decimal(actual) - written) <= half_digit
    return actual == expected
