"""Puts what a Great Expectations suite finds among a source's findings."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

import polars as pl

from normcheck.datasets.cells.notation import as_text
from normcheck.datasets.sources import Source
from normcheck.engine.audit import findings
from normcheck.engine.audit.coverage import ROW_RULE
from normcheck.engine.audit.judge import Judged
from normcheck.engine.audit.result import AuditedFile
from normcheck.engine.audit.verdicts import VERDICTS
from normcheck.engine.batch import LINE
from normcheck.engine.language.model import Rule
from normcheck.engine.totals.running import LOTS, Totals, worst_of_each_rule
from normcheck.gx.suites import Suite, Unmet
from normcheck.gx.tables import WholeTable, whole_tables
from normcheck.runs.audit.judging import Event, Job, doubt_if_changed, stamp


def rules_of(suite: Suite) -> tuple[Rule, ...]:
    return tuple(
        replace(
            ROW_RULE, id=wanted.id, title=wanted.title, severity=wanted.severity, source=suite.file, basis="company"
        )
        for wanted in suite.expectations
    )


def with_suite(events: Iterable[Event], source: Source, job: Job, suite: Suite) -> Iterator[Event]:
    """The source's events, with the findings of both kinds in one input order."""
    before = stamp(source)
    *judged, file = events
    parts = [event for event in judged if isinstance(event, Judged)]
    assert isinstance(file, AuditedFile)
    if not file.error:
        options = job.settings.options_for(source.name)
        for whole in whole_tables(source, job.judge.rule_set, options):
            parts.append(_judged(list(suite.run(whole)), whole, suite, job))
        doubt_if_changed(file, before, source)
    nothing = findings.schema(job.judge.rule_set).to_frame()
    yield from (replace(part, findings=None) for part in parts)
    sheet_order = pl.col("sheet").replace_strict(
        {account.sheet: at for at, account in enumerate(file.accounts)}, default=0
    )
    table = pl.concat([nothing, *(part.findings for part in parts if part.findings is not None)]).sort(
        sheet_order, "line", maintain_order=True
    )
    yield from (Judged(table), file)


def _judged(unmet: list[Unmet], whole: WholeTable, suite: Suite, job: Job) -> Judged:
    schema, account, cells = findings.schema(job.judge.rule_set), whole.account, whole.cells
    rows = [
        {"line": miss.line or account.header_line or 1, "verdict": miss.verdict, "message": miss.message}
        | {
            "rule": miss.expectation.id,
            "severity": miss.expectation.severity,
            "characteristic": miss.expectation.column or None,
        }
        | {"file": account.file, "sheet": account.sheet or None, "source": suite.file}
        for miss in unmet
    ]
    labels = [as_text(cells[whole.roles[name].key]).alias(name) for name in ("id", "lot") if name in whole.roles]
    labelled = pl.DataFrame([cells[LINE].alias("line"), *labels]).unique("line", keep="first")
    table = pl.from_dicts(rows, schema).update(labelled, on="line")
    table = table.with_columns(pl.col("id").fill_null(pl.col("line").cast(pl.String)))
    verdicts = Counter((miss.expectation.id, miss.verdict) for miss in unmet)
    met = {expectation.id for expectation in suite.expectations} - {id for id, _ in verdicts}
    verdicts.update((id, "pass") for id in met)
    by_lot = table.group_by("lot", maintain_order=True).agg(
        pl.lit(0).alias("rows"), *((pl.col("verdict") == verdict).sum().alias(verdict) for verdict in VERDICTS)
    )
    worst = worst_of_each_rule(table) if table.height else None
    return Judged(table, None, Totals(verdicts=verdicts, lots=by_lot.cast(LOTS), worst=worst))
