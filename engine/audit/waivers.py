"""Concessions: a current waiver turns a verdict that is not a pass into `waived`."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import polars as pl
from polars import col

from normcheck.engine.account import Account
from normcheck.engine.audit import findings
from normcheck.engine.audit.identity import COUNTED, SERIAL, file_name, name_key, name_keys
from normcheck.engine.audit.readings import flag
from normcheck.engine.audit.verdicts import Outcome
from normcheck.engine.batch import OWN_ID
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.language.model import RuleSet

_WAIVABLE = ("fail", "unjudged", "inconclusive")
_NAMES = ("lot", "supplier", "part", "cavity")
"""These are compared by their `name_key`."""
SCOPE = ("id", *_NAMES, "characteristic", "file")


@dataclass(frozen=True)
class Waiver:
    rule: str
    id: str
    lot: str
    reason: str
    approved_by: str
    expires: date
    current: bool
    place: str
    characteristic: str = ""
    file: str = ""
    supplier: str = ""
    part: str = ""
    cavity: str = ""

    @property
    def words(self) -> str:
        if not self.current:
            return f"its waiver expired on {self.expires} ({self.reason})"
        return f"waived until {self.expires} by {self.approved_by}: {self.reason}"

    @property
    def scope(self) -> tuple[str, ...]:
        """Which of a finding's labels it names. It covers the findings that agree in all of them."""
        return tuple(name for name in SCOPE if getattr(self, name))

    @property
    def target(self) -> str:
        """What it covers, in words."""
        names = [f"{name} {getattr(self, name)}" for name in _NAMES if getattr(self, name)]
        return ", ".join(filter(None, [self.id, *names, self.characteristic, self.file]))


def waive(
    outcome: Outcome, waivers: Sequence[Waiver], evaluation: Evaluation, rule_set: RuleSet, account: Account
) -> None:
    """Gives the outcome the waiver that speaks of each row, and moves the rows of current ones to `waived`."""
    of_rule = {index: waiver for index, waiver in enumerate(waivers) if waiver.rule == outcome.rule.id}
    if not of_rule or outcome.rows(*_WAIVABLE) is masks.NONE:
        return
    rows = masks.positions(outcome.rows(*_WAIVABLE), evaluation.height)
    labels = _labels(rows, evaluation, rule_set, account)
    scopes = {waiver.scope for waiver in of_rule.values()}
    matches = pl.concat(_matches(labels, of_rule, scope) for scope in scopes)
    outcome.waivers = matches.sort("current", "waiver", descending=[True, False]).unique("row", keep="first")
    nowhere = pl.repeat(False, evaluation.height, eager=True)
    covered = masks.tidy(nowhere.scatter(outcome.waivers.filter("current")["row"], True))
    uncovered = {verdict: masks.without(mask, covered) for verdict, mask in outcome.verdicts.items()}
    outcome.verdicts = uncovered | {"waived": covered}


def _labels(rows: pl.Series, evaluation: Evaluation, rule_set: RuleSet, account: Account) -> pl.DataFrame:
    names = [name for name in _NAMES if name in rule_set.inputs]
    places = findings.places(rule_set, evaluation, account, rows, [*names, OWN_ID, COUNTED])
    labels = rows.to_frame("row").with_columns(**places)
    return labels.with_columns(
        flag(COUNTED, labels.schema),
        col("characteristic").cast(pl.String),
        *(pl.lit(name_keys(labels[name]) if name in names else None, pl.String).alias(name) for name in _NAMES),
        file=file_name(col("file")),
    )


def _matches(labels: pl.DataFrame, waivers: dict[int, Waiver], scope: tuple[str, ...]) -> pl.DataFrame:
    table = pl.DataFrame(
        {name: getattr(waiver, name) for name in (*SCOPE, "current", "words")}
        | {name: name_key(getattr(waiver, name)) for name in _NAMES}
        | {"waiver": index}
        for index, waiver in waivers.items()
        if waiver.scope == scope
    )
    labels = labels.with_columns(id=col(OWN_ID) if "file" in scope else SERIAL)
    return labels.join(table, scope).select("row", "waiver", "current", "words")
