"""The verdict of each rule on each row of a batch."""

from dataclasses import dataclass

import polars as pl
from polars import Series

from normcheck.engine.batch import ROW_FAULT
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.masks import NONE, both, either, holds, opposite, pick, union, unknown, without
from normcheck.engine.formulas.results import Remarks, merged, only
from normcheck.engine.language.model import Rule, RuleSet

VERDICTS = ("fail", "unjudged", "inconclusive", "waived", "pass")
"""From worst to best."""
UNMET = ("fail", "unjudged", "inconclusive")
DECIDED = ("pass", "fail", "inconclusive", "waived")


@dataclass
class Outcome:
    rule: Rule
    verdicts: dict[str, Series]
    """The rows with each verdict."""
    remarks: Remarks
    own_message: Series | None = None
    doubts: Series | None = None
    """Why a row is unjudged although its check has an answer."""
    waivers: pl.DataFrame | None = None
    """The waiver that speaks of each row, current or expired."""

    def rows(self, *verdicts: str) -> Series:
        """The rows with one of these verdicts; by default, with any."""
        return union(self.verdicts.get(verdict, NONE) for verdict in verdicts or VERDICTS)

    def put_in_doubt(self, doubts: Series) -> None:
        """Makes each row that has a doubt unjudged."""
        doubted = opposite(unknown(doubts))
        if doubted is NONE:
            return
        self.verdicts = {verdict: without(rows, doubted) for verdict, rows in self.verdicts.items()}
        self.verdicts["unjudged"] = either(self.rows("unjudged"), doubted)
        self.doubts = doubts if self.doubts is None else pick(doubted, doubts, self.doubts)


def used_inputs(rule_set: RuleSet) -> frozenset[str]:
    """The inputs that any rule, constraint or coverage formula of the set reads."""
    formulas = [node for rule in rule_set.rules for node in (rule.applies, rule.passes)]
    formulas += [gap.when for gap in rule_set.gaps] + ([rule_set.subject] if rule_set.subject else [])
    formulas += [*rule_set.disputes, *(constraint.breached for constraint in rule_set.constraints)]
    formulas += [*rule_set.shows.values(), *rule_set.must_use_when.values()]
    formulas += [node for gap in (*rule_set.remarks, *rule_set.unclear) for node in (gap.when, gap.message)]
    return frozenset().union(*(node.inputs for node in formulas))


def decide(rule: Rule, evaluation: Evaluation) -> Outcome:
    """The rule's verdict on each row to which it applies."""
    readable = unknown(evaluation.column(ROW_FAULT))
    when = evaluation.result(rule.applies)
    applies, undecided = both(holds(when.values), readable), both(unknown(when.values), readable)
    remarks = only(when.remarks, either(applies, undecided))
    if applies is NONE:
        return Outcome(rule, {"unjudged": undecided}, remarks)
    check = evaluation.result(rule.passes)
    not_passed = both(applies, holds(~check.values))
    within_guard_band = (
        both(not_passed, holds(evaluation.values(rule.tolerable)))
        if rule.tolerable and _has_guard_band(rule, evaluation)
        else NONE
    )
    verdicts = {
        "fail": without(not_passed, within_guard_band),
        "unjudged": either(undecided, both(applies, unknown(check.values))),
        "inconclusive": within_guard_band,
        "pass": both(applies, holds(check.values)),
    }
    return Outcome(rule, verdicts, merged(remarks, only(check.remarks, applies)))


def _has_guard_band(rule: Rule, evaluation: Evaluation) -> bool:
    return bool(rule.guard_band and evaluation.values(rule.guard_band).max())
