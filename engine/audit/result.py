"""The result of an audit: the one model that every report shows."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, Literal

import polars as pl

from normcheck.engine.account import Account
from normcheck.engine.audit.coverage import ROW_RULE
from normcheck.engine.audit.spool import Spool
from normcheck.engine.audit.verdicts import VERDICTS
from normcheck.engine.audit.waivers import Waiver
from normcheck.engine.doubts import Doubt
from normcheck.engine.language.model import Rule, RuleSet
from normcheck.engine.totals.running import Totals

FailOn = Literal["error", "warning", "new"]
Status = Literal["conforming", "nonconforming", "incomplete"]
EXIT_CODES = {"conforming": 0, "nonconforming": 1, "incomplete": 3}


@dataclass
class AuditedFile:
    name: str
    sha256: str = ""
    rows: int = 0
    accounts: list[Account] = field(default_factory=list)
    error: str = ""
    """Why the file could not be read, or not to its end."""
    matched: set[str] = field(default_factory=set)
    """The keys of the joined file that its rows used."""


@dataclass
class Changes:
    """This audit beside an earlier one. Findings that are not passes are matched by part and rule."""

    baseline: str
    counts: dict[str, int]
    """`new`, `unchanged` and `fixed`. The findings say which of the first two they are, in `change`."""
    new_errors: Counter[str]
    """New findings of severity error, by verdict."""
    fixed: pl.DataFrame
    """The baseline's findings that are found no more, be it that the part passes or that it is gone."""
    unchecked: pl.DataFrame
    """The baseline's findings that nothing looked for: their rule no longer runs, or their file cannot be read."""
    rules_changed: bool

    @property
    def unchecked_by_rule(self) -> dict[str, int]:
        return dict(self.unchecked.group_by("rule", maintain_order=True).len().iter_rows())


@dataclass(frozen=True)
class HeldLot:
    """A lot that is rejected, or not yet decided."""

    name: str
    is_rejected: bool
    message: str
    file: str


@dataclass
class Audit:
    rule_set: RuleSet
    settings: dict[str, Any]
    created: datetime
    files: list[AuditedFile]
    totals: Totals
    findings: Spool
    parts: Spool | None = None
    """A line for each row, if the rule set has coverage groups."""
    fail_on: FailOn = "error"
    waivers: tuple[Waiver, ...] = ()
    side_files: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of the other files that verdicts rest on, such as loads and waivers."""
    sources: list[str] = field(default_factory=list)
    """The files, folders and patterns as they were named."""
    joined: list[Account] = field(default_factory=list)
    """How each file that --with names was read."""
    skipped: list[str] = field(default_factory=list)
    """Files in an audited folder that are of no known format."""
    extra_rules: tuple[Rule, ...] = ()
    """Rules from outside the rule set."""
    changes: Changes | None = None
    held_lots: tuple[HeldLot, ...] = ()
    """Where lots were decided, those that are not accepted. No finding need show it, as with a table of counts."""

    @cached_property
    def rules(self) -> dict[str, Rule]:
        return {rule.id: rule for rule in (*self.rule_set.rules, *self.extra_rules, ROW_RULE)}

    def counts(self, *, rule: str | None = None, severity: str | None = None) -> dict[str, int]:
        """Findings by verdict, passes included."""
        rules = [
            id for id, declared in self.rules.items() if rule in (None, id) and severity in (None, declared.severity)
        ]
        return {verdict: sum(self.totals.verdicts[id, verdict] for id in rules) for verdict in VERDICTS}

    @property
    def accounts(self) -> list[Account]:
        return [*(account for file in self.files for account in file.accounts), *self.joined]

    @property
    def doubts(self) -> list[Doubt]:
        """What makes the audit incomplete, apart from its findings."""
        doubts = [
            Doubt.of("unreadable_file", file=file.name, error=file.error) if file.error else Doubt("no_rows", file.name)
            for file in self.files
            if file.error or not file.rows
        ]
        doubts += [doubt for account in self.accounts for doubt in account.doubts]
        counts = self.counts()
        if not any(counts[verdict] for verdict in ("pass", "fail", "inconclusive", "waived")):
            doubts.append(Doubt("nothing_checked"))
        return doubts

    @property
    def status(self) -> Status:
        errors = self.counts(severity="error")
        if errors["fail"] or (self.fail_on == "warning" and self.counts()["fail"]):
            return "nonconforming"
        if self.held_lots:
            return "nonconforming" if any(lot.is_rejected for lot in self.held_lots) else "incomplete"
        unsettled = self.counts() if self.fail_on == "warning" else errors
        return "incomplete" if unsettled["unjudged"] or unsettled["inconclusive"] or self.doubts else "conforming"

    @property
    def exit_code(self) -> int:
        if self.fail_on == "new" and self.changes:
            new = self.changes.new_errors
            return 1 if new["fail"] else 3 if new["unjudged"] or new["inconclusive"] or self.doubts else 0
        return EXIT_CODES[self.status]

    @property
    def decision_rule(self) -> str:
        guarded = self.totals.guarded.total()
        if not guarded:
            return "Simple acceptance (ILAC-G8): no guard band was applied, and a value on an inclusive limit passes."
        return (
            f"Guard bands (ILAC-G8, ISO 14253-1) on {guarded:,} findings: pass if inside the limits by the guard band "
            "or more, fail if outside by more than it, inconclusive between. Simple acceptance on any others."
        )

    def waiver_status(self, index: int) -> Literal["expired", "used", "unused"]:
        return "expired" if not self.waivers[index].current else "used" if self.totals.waivers[index] else "unused"
