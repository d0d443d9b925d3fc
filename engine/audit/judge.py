"""Judges one batch: its totals, its parts, its findings and, for lots, its judged readings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import polars as pl

from normcheck.engine.account import Account
from normcheck.engine.audit import findings
from normcheck.engine.audit.coverage import group_rows
from normcheck.engine.audit.findings import ROW, VERDICT_COLUMNS, WORST_FIRST
from normcheck.engine.audit.interpretations import evaluate_least_favourable
from normcheck.engine.audit.outcomes import outcomes_of
from normcheck.engine.audit.parts import list_parts
from normcheck.engine.audit.readings import ClassifyLabel, judged_readings
from normcheck.engine.audit.sizing import LAST_SIZED_LINE, would_pass
from normcheck.engine.audit.verdicts import VERDICTS, Outcome, decide, used_inputs
from normcheck.engine.audit.waivers import Waiver, waive
from normcheck.engine.batch import LINE
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.masks import NONE, holds
from normcheck.engine.formulas.setups import Setups
from normcheck.engine.language.model import RuleSet
from normcheck.engine.totals.of_batch import count
from normcheck.engine.totals.running import CELL, WORST_KEPT, Totals, detached

_SAMPLE = 4096
_WORKING_BYTES = 70_000_000
_PART_BYTES = 300


@dataclass
class Judged:
    findings: pl.DataFrame | None = None
    parts: pl.DataFrame | None = None
    totals: Totals = field(default_factory=Totals)
    readings: pl.DataFrame | None = None


@dataclass(frozen=True)
class Judge:
    rule_set: RuleSet
    passes: bool = False
    """Whether passes are findings too."""
    complete: bool = True
    """Whether all findings and the spread are wanted, or only the totals and the worst."""
    waivers: Sequence[Waiver] = ()
    last_sized_line: int = LAST_SIZED_LINE
    classify_label: ClassifyLabel | None = None
    """Given where the table of judged readings is wanted, which says what kind of label each id is."""

    def __call__(self, batch: pl.DataFrame, account: Account) -> Judged:
        decided = _Decided(self, self.settled(batch), account)
        return decided.described(decided.counted())

    def count(self, batch: pl.DataFrame, account: Account) -> tuple[Judged, pl.DataFrame]:
        """All but the findings, and the rows that have any. To describe those of many batches at once is quicker."""
        decided = _Decided(self, self.settled(batch), account)
        verdicts = VERDICTS if self.makes_readings else self.reported
        rows = masks.union(outcome.rows(*verdicts) for outcome in decided.outcomes)
        return decided.counted(), _only(decided.batch, rows)

    def slices(self, batch: pl.DataFrame) -> Iterator[pl.DataFrame]:
        """The batch in pieces whose formulas fit in memory, as a sample of its rows shows."""
        used = [name for name in batch.columns if name == LINE or name.partition(":")[0] in self.setups.inputs]
        sample = batch[used].gather_every(max(1, batch.height // _SAMPLE))
        evaluation = self.setups.evaluation(sample)
        for rule in self.rule_set.rules:
            decide(rule, evaluation)
        row_bytes = evaluation.size() / sample.height + (_PART_BYTES if self.rule_set.groups else 0)
        return batch.iter_slices(2 ** int(math.log2(_WORKING_BYTES / max(row_bytes, 1))))

    def describe(self, rows: pl.DataFrame, account: Account) -> Judged:
        """The findings of rows that are settled already, as those are that `count` returns."""
        return _Decided(self, self.setups.evaluation(rows), account).described(Judged())

    def settled(self, batch: pl.DataFrame) -> Evaluation:
        return evaluate_least_favourable(self.rule_set, batch, self.setups.evaluation)

    @property
    def reported(self) -> Sequence[str]:
        return VERDICTS if self.passes else VERDICTS[:-1]

    @property
    def makes_readings(self) -> bool:
        return self.classify_label is not None

    @cached_property
    def setups(self) -> Setups:
        return Setups(used_inputs(self.rule_set))


class _Decided:
    def __init__(self, judge: Judge, evaluation: Evaluation, account: Account) -> None:
        self.judge = judge
        self.rule_set = judge.rule_set
        self.evaluation = evaluation
        self.batch = evaluation.batch
        self.account = account
        outcomes = outcomes_of(self.rule_set, evaluation)
        self.groups = group_rows(self.rule_set, self.evaluation, outcomes)
        self.outcomes: list[Outcome] = [outcome for outcome in outcomes if outcome.rows() is not NONE]
        for outcome in self.outcomes:
            waive(outcome, judge.waivers, self.evaluation, self.rule_set, account)

    def counted(self) -> Judged:
        rule_set, evaluation = self.rule_set, self.evaluation
        # The rows of a set that lists parts are different things, and not readings of one.
        totals = count(rule_set, evaluation, self.outcomes, spread=self.judge.complete and not rule_set.groups)
        totals.coverage.update({name: masks.count(rows, evaluation.height) for name, rows in self.groups.items()})
        if not rule_set.groups:
            return Judged(totals=totals)
        parts = list_parts(rule_set, evaluation, self.account, self.outcomes, self.groups)
        return Judged(None, self._with_sizes(parts).drop(ROW), totals)

    def described(self, judged: Judged) -> Judged:
        reported = self.judge.reported
        most = None if self.judge.complete else WORST_KEPT
        context = self.rule_set, self.evaluation, self.account
        tables = [
            self._with_sizes(findings.describe(outcome, outcome.rows(*reported), most, *context))
            for outcome in self.outcomes
            if outcome.rows(*reported) is not NONE
        ]
        if tables:
            worst = pl.concat(map(_worst, tables))
            cells = self.batch[worst[ROW]].rename(lambda name: CELL + name)
            judged.totals.worst = detached(worst.drop(ROW).hstack(cells))
        if tables and self.judge.complete:
            judged.findings = self._in_input_order(tables).drop(ROW)
        if self.judge.classify_label:
            judged.readings = self._readings(tables, self.judge.classify_label)
        return judged

    def _readings(self, described: list[pl.DataFrame], classify_label: ClassifyLabel) -> pl.DataFrame | None:
        """The verdicts that are described already, and the passes if they are not among them."""
        tables = [table.select(ROW, *VERDICT_COLUMNS) for table in described]
        if not self.judge.passes:
            passed = [outcome for outcome in self.outcomes if outcome.rows("pass") is not NONE]
            tables += [findings.passes(outcome, self.evaluation) for outcome in passed]
        if not tables:
            return None
        verdicts = self._in_input_order(tables)
        return judged_readings(verdicts, self.rule_set, self.evaluation, self.account, classify_label)

    def _in_input_order(self, tables: list[pl.DataFrame]) -> pl.DataFrame:
        if len(tables) == 1:
            return tables[0]
        rule_order = pl.col("rule").cast(pl.Enum([outcome.rule.id for outcome in self.outcomes]))
        return pl.concat(tables).sort(ROW, rule_order)

    @cached_property
    def _sizes(self) -> pl.DataFrame | None:
        if not self.rule_set.sizing:
            return None
        among = holds(self.batch[LINE] <= self.judge.last_sized_line)
        return would_pass(self.rule_set, self.batch, self.evaluation, self.outcomes, among)

    def _with_sizes(self, table: pl.DataFrame) -> pl.DataFrame:
        if self._sizes is None or self._sizes.is_empty():
            return table
        size = pl.col(ROW).replace_strict(self._sizes[ROW], self._sizes["would_pass"], default=None)
        return table.with_columns(would_pass=pl.when(pl.col("verdict") == "fail").then(size))


def _only(batch: pl.DataFrame, rows: pl.Series) -> pl.DataFrame:
    return batch if rows is masks.ALL else detached(batch.filter(masks.spread(rows, batch.height)))


def _worst(table: pl.DataFrame) -> pl.DataFrame:
    return table if table.height <= WORST_KEPT else table.bottom_k(WORST_KEPT, by=[*WORST_FIRST, ROW]).sort(ROW)
