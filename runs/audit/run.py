"""Runs an audit: finds the sources, has each judged, and gathers the results."""

import hashlib
import os
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from itertools import chain
from pathlib import Path

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.joining.second_file import Joined, joined_key
from normcheck.datasets.sources import Source, find_sources, name_of, skipped_files
from normcheck.engine.audit import findings
from normcheck.engine.audit.judge import Judge, Judged
from normcheck.engine.audit.parts import parts_schema
from normcheck.engine.audit.readings import ClassifyLabel
from normcheck.engine.audit.result import Audit, AuditedFile
from normcheck.engine.audit.spool import Spool
from normcheck.engine.audit.waivers import Waiver
from normcheck.engine.language.model import RuleSet
from normcheck.engine.totals.running import Totals
from normcheck.runs.audit.judging import Event, Job, Stamp, Task, change_since, stamp
from normcheck.runs.audit.small_files import judged_together, read_or_judge
from normcheck.runs.settings import Settings

_TOTALS_HELD = 32


@dataclass(frozen=True)
class Progress:
    files_done: int
    files: int
    rows: int
    finished: AuditedFile | None


@dataclass(frozen=True)
class ReadingsWanted:
    """Asks an audit for its table of judged readings."""

    receive: Callable[[pl.DataFrame], None]
    """Gets each batch of the table, in input order."""
    classify_label: ClassifyLabel


def run_audit(
    items: Sequence[object],
    settings: Settings,
    *,
    rule_set: RuleSet | None = None,
    complete: bool = True,
    cache: Path | None = None,
    scheduler: str | None = None,
    progress: Callable[[Progress], None] = lambda _: None,
    readings: ReadingsWanted | None = None,
) -> Audit:
    """`rule_set` stands in for the one that the settings name. Unless `complete`, only the worst findings are kept."""
    rule_set = rule_set or settings.rule_set()
    if not rule_set.rules:
        raise NormcheckError(f"{settings.rules}: the rule set has no rules.")
    if settings.fail_on == "new" and not settings.baseline:
        raise NormcheckError("--fail-on new needs --baseline, the folder of an earlier audit.")
    sources = find_sources(items, settings.read)
    side_stamps = {side_file: stamp(side_file) for side_file in _side_files(settings, sources)}
    waivers = load_waivers(settings)
    audit = Audit(
        rule_set,
        settings.flat(),
        now(),
        files=[],
        totals=Totals(),
        findings=Spool(findings.schema(rule_set)),
        parts=Spool(parts_schema(rule_set)) if rule_set.groups else None,
        fail_on=settings.fail_on,
        waivers=waivers,
        side_files={side_file.name: file_sha256(Path(side_file.name)) for side_file in side_stamps},
        sources=list(filter(None, map(name_of, items))),
        skipped=[str(path) for path in skipped_files(items, settings.read)],
    )
    classify_label = readings.classify_label if readings else None
    judge = Judge(rule_set, settings.all, complete or bool(settings.baseline), waivers, classify_label=classify_label)
    # A suite of expectations speaks of one file's findings at a time.
    shares_batches = len(sources) > 1 and not settings.expectations
    job = Job(settings, judge, read_joined(settings, sources, rule_set), shares_batches)
    audit.joined = list({repr(joined.account): joined.account for joined in job.joined.values()}.values())
    streams = _streams(sources, job, audit.side_files, cache, scheduler)
    if settings.expectations:
        streams = _with_expectations(settings.expectations, streams, sources, job, audit)
    _require_unchanged(side_stamps)
    events = chain(judged_together(chain.from_iterable(streams), judge), _left_over(audit, job))
    _gather(audit, events, len(sources), progress, readings)
    _require_a_readable_file(audit.files, len(sources))
    if settings.baseline:
        from normcheck.runs.audit.baseline import compare

        compare(audit, Path(settings.baseline))
    return audit


def now() -> datetime:
    """The time that reports state."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.now(UTC).replace(microsecond=0)
    try:
        return datetime.fromtimestamp(int(epoch), UTC)
    except (ValueError, OverflowError, OSError):
        raise NormcheckError(f"SOURCE_DATE_EPOCH must be a number of seconds, not '{epoch}'.") from None


def load_waivers(settings: Settings) -> tuple[Waiver, ...]:
    """The waivers that the settings name, current or expired."""
    if not settings.waivers:
        return ()
    from normcheck.engine.audit.waiver_file import read_waivers

    # The real date, so that an old SOURCE_DATE_EPOCH cannot revive a waiver.
    return read_waivers(Path(settings.waivers), date.today())


def read_joined(settings: Settings, sources: Sequence[Source], rule_set: RuleSet) -> dict[str, Joined]:
    """The files that --with names for these sources, by `joined_key`."""
    all_options = (settings.options_for(source.name) for source in sources)
    by_key = {joined_key(options): options for options in all_options}
    return {key: Joined.read(one.with_file, rule_set, one) for key, one in by_key.items() if one.with_file}


def _left_over(audit: Audit, job: Job) -> Iterator[Event]:
    """The rows of each joined file that no source had a partner for."""
    for name, joined in {joined.account.file: joined for joined in job.joined.values()}.items():
        matched = (file.matched for file in audit.files if job.settings.options_for(file.name).with_file == name)
        batch = joined.left_over(set().union(*matched))
        if not batch.is_empty():
            yield job.judge(batch, joined.account)


def file_sha256(path: Path) -> str:
    """In hexadecimal digits."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise NormcheckError(f"{path}: cannot be read: {error.strerror}.") from error


def _require_a_readable_file(files: Sequence[AuditedFile], count: int) -> None:
    if all(file.error for file in files) and (count == 1 or not any(file.rows for file in files)):
        raise NormcheckError(files[0].error if count else "There are no files to check.")


def _side_files(settings: Settings, sources: Sequence[Source]) -> list[Source]:
    names = {
        settings.waivers,
        settings.expectations,
        *(settings.options_for(source.name).with_file for source in sources),
    }
    return [Source(name, Path(name)) for name in sorted(filter(None, names))]


def _require_unchanged(stamps: dict[Source, list[Stamp]]) -> None:
    """Every verdict rests on the side files, and every entry of the cache on their SHA-256."""
    for side_file, before in stamps.items():
        change = change_since(before, side_file)
        if change:
            raise NormcheckError(f"{change} Run again.")


def _with_expectations(
    file: str, streams: Iterator[Iterable[Event]], sources: Sequence[Source], job: Job, audit: Audit
) -> Iterator[Iterable[Event]]:
    from normcheck.gx.findings import rules_of, with_suite
    from normcheck.gx.suites import Suite

    suite = Suite.read(file)
    audit.extra_rules = rules_of(suite)
    return (with_suite(events, source, job, suite) for events, source in zip(streams, sources, strict=True))


def _streams(
    sources: Sequence[Source], job: Job, side_files: dict[str, str], folder: Path | None, scheduler: str | None
) -> Iterator[Iterable[Event]]:
    """The events of each source in turn."""
    if not folder:
        return _afresh([(source, None) for source in sources], job, scheduler)
    from normcheck.runs.audit.cache import Cache

    return Cache(folder, job, side_files).streams(sources, lambda tasks: _afresh(tasks, job, scheduler))


def _afresh(tasks: Sequence[Task], job: Job, scheduler: str | None) -> Generator[Iterable[Event], None, None]:
    if not scheduler:
        return read_or_judge(tasks, job)
    from normcheck.runs.audit.cluster import judge_on_cluster

    return judge_on_cluster(scheduler, tasks, job)


def _gather(
    audit: Audit,
    events: Iterable[Event],
    files: int,
    progress: Callable[[Progress], None],
    readings: ReadingsWanted | None,
) -> None:
    totals, rows = [], 0
    for event in events:
        if isinstance(event, AuditedFile):
            audit.files.append(event)
        elif isinstance(event, Judged):
            if event.findings is not None:
                audit.findings.add(event.findings)
            if readings and event.readings is not None:
                readings.receive(event.readings)
            if audit.parts and event.parts is not None:
                audit.parts.add(event.parts)
            totals.append(event.totals)
            rows += event.totals.rows
            if len(totals) > _TOTALS_HELD or event.totals.is_large:
                totals = [Totals.merged(totals)]
        progress(Progress(len(audit.files), files, rows, event if isinstance(event, AuditedFile) else None))
    audit.totals = Totals.merged(totals)
