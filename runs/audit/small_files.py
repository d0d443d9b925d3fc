"""Many small files, such as one to each piece. Starting on a batch costs more than judging a thousand rows.

So each file is only opened, and its columns matched, by itself. The cells of many are typed in one go, and each file
gets its own rows back, for the cache or to leave a worker. Last, the rows of many files are judged as one batch.
"""

from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.formats.files import unreadable
from normcheck.datasets.read import Stages
from normcheck.datasets.size_limits import SMALL_BYTES
from normcheck.datasets.sources import Source
from normcheck.datasets.together import RawTable, raw_tables, typed_together
from normcheck.engine.account import Account
from normcheck.engine.audit.judge import Judge
from normcheck.engine.audit.result import AuditedFile
from normcheck.runs.audit.judging import Event, Job, Rows, Task, doubt_if_changed, judge_batches, judge_source, stamp

SMALL_ROWS = 5_000
FILES_AT_ONCE = 500
ROWS_AT_ONCE = 50_000


def is_small(source: Source) -> bool:
    sizes = [state.size for state in stamp(source)]
    return bool(sizes) and sum(sizes) <= SMALL_BYTES and not source.rows


def read_or_judge(tasks: Iterable[Task], job: Job) -> Generator[Iterable[Event], None, None]:
    """One stream for each source. That of a small file holds its rows, which `judged_together` has yet to judge."""
    waiting = _Waiting(job)
    for source, sha256 in tasks:
        is_waiting = job.shares_batches and is_small(source) and waiting.add(source, sha256)
        if not is_waiting or waiting.is_full:
            yield from waiting.streams()
            waiting = _Waiting(job)
        if not is_waiting:
            yield judge_source(source, job, sha256)
    yield from waiting.streams()


def judged_together(events: Iterable[Event], judge: Judge) -> Iterator[Event]:
    """The same events in the same order, with the rows of small files judged."""
    batches: list[pl.DataFrame] = []
    files: list[AuditedFile] = []
    height = 0
    for event in events:
        if isinstance(event, AuditedFile) and batches:
            files.append(event)
            continue
        if batches and (not isinstance(event, Rows) or height >= ROWS_AT_ONCE or len(files) >= FILES_AT_ONCE):
            yield from _judged(batches, files, judge)
            batches, files, height = [], [], 0
        if isinstance(event, Rows):
            batches.append(event.batch)
            height += event.batch.height
        else:
            yield event
    if batches:
        yield from _judged(batches, files, judge)


def _judged(batches: Sequence[pl.DataFrame], files: Sequence[AuditedFile], judge: Judge) -> Iterator[Event]:
    # Each row names its own file and sheet.
    batch = pl.concat(batches, how="diagonal_relaxed", rechunk=True)
    yield from judge_batches(iter([batch]), Account("", ""), judge)
    yield from files


@dataclass
class _Opened:
    source: Source
    file: AuditedFile
    tables: list[RawTable]


class _Waiting:
    """Small files that are read, and whose cells are not yet typed."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.files: list[_Opened] = []
        self.height = 0
        self._stages: list[Stages] = []

    @property
    def is_full(self) -> bool:
        return len(self.files) >= FILES_AT_ONCE or self.height >= ROWS_AT_ONCE

    def add(self, source: Source, sha256: str | None) -> bool:
        """False for a file that must be judged by itself, as one with an error is, to keep its rows before that."""
        before = stamp(source)
        try:
            loaded = source.loaded()
            tables = raw_tables(loaded, self._stages_of(source), SMALL_ROWS)
            file = AuditedFile(source.name, loaded.sha256() if sha256 is None else sha256)
        except NormcheckError:
            return False
        if tables is None:
            return False
        file.accounts = [table.account for table in tables]
        doubt_if_changed(file, before, source)
        self.files.append(_Opened(source, file, tables))
        self.height += sum(table.cells.height for table in tables)
        return True

    def streams(self) -> Iterator[Iterable[Event]]:
        try:
            with unreadable("one of the files"):
                batches = iter(typed_together([table for opened in self.files for table in opened.tables]))
        except NormcheckError:  # By itself, each file gets its own error, or none.
            yield from (judge_source(opened.source, self.job) for opened in self.files)
            return
        for opened in self.files:
            events: list[Event] = []
            for batch, used_keys in islice(batches, len(opened.tables)):
                opened.file.rows += batch.height
                opened.file.matched |= used_keys
                if not batch.is_empty():
                    events.append(Rows(batch))
            yield [*events, opened.file]

    def _stages_of(self, source: Source) -> Stages:
        options = self.job.settings.options_for(source.name)
        for stages in self._stages:
            if stages.options == options:
                return stages
        self._stages.append(self.job.stages(options))
        return self._stages[-1]
