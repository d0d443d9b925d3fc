"""Judges one source, as a stream: what each batch gave, and last how the source was read."""

import stat
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypeVar

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.joining.second_file import Joined, joined_key
from normcheck.datasets.machines.qdas import companions
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.read import ReadTable, Stages
from normcheck.datasets.sources import Source
from normcheck.engine.account import Account
from normcheck.engine.audit.judge import Judge, Judged
from normcheck.engine.audit.result import AuditedFile
from normcheck.runs.settings import Settings


@dataclass
class Rows:
    """The batch of a small table, to be judged with those of others. Each row names its file and sheet."""

    batch: pl.DataFrame


Event = Judged | Rows | AuditedFile
Task = tuple[Source, str | None]
"""A source, with None if it is to be hashed as it is judged, or with the empty text for a later slice of it."""
T = TypeVar("T")

# Each batch in hand costs memory, and polars spreads most of a batch's work over the other cores by itself.
_BATCHES_AT_ONCE = 2
_JUDGED_WHOLE = 10_000
"""So many of a table's first rows are counted and described in one go."""
_DESCRIBED_AT_ONCE = 40_000


@dataclass(frozen=True)
class Job:
    settings: Settings
    judge: Judge
    joined: dict[str, Joined]
    """The files that --with names, by `joined_key`."""
    shares_batches: bool = False
    """Whether small files are judged together."""

    def stages(self, options: ReadOptions) -> Stages:
        return Stages(self.judge.rule_set, options, self.joined.get(joined_key(options)))


def judge_source(source: Source, job: Job, sha256: str | None = None) -> Iterator[Event]:
    """What each batch of a source gave, and last its `AuditedFile`, which names any error."""
    file, before = AuditedFile(source.name), stamp(source)
    with ThreadPoolExecutor(1) as pool:
        try:
            loaded = source.loaded()
            fingerprint = pool.submit(loaded.sha256 if sha256 is None else lambda: sha256)
            for table in job.stages(job.settings.options_for(source.name)).read(loaded):
                file.accounts.append(table.account)
                yield from judge_batches(_until_unreadable(table, file), table.account, job.judge)
                file.matched |= table.matched
            file.sha256 = fingerprint.result()
            doubt_if_changed(file, before, source)
        except NormcheckError as error:
            file.error = file.error or str(error)
    yield file


class Stamp(NamedTuple):
    """What tells one state of a file from another. A copy can keep the size and the time of writing, but not all."""

    size: int
    written: int
    touched: int
    inode: int


def stamp(source: Source) -> list[Stamp]:
    """The state of each file that a source's SHA-256 covers."""
    paths = [source.path, *companions(source.path)] if source.path else []
    return list(filter(None, map(_stamp_of, paths)))


def _stamp_of(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    is_file = stat.S_ISREG(status.st_mode)
    return Stamp(status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino) if is_file else None


def doubt_if_changed(file: AuditedFile, before: Sequence[Stamp], source: Source) -> None:
    """A file that changed between its hashing and its judging gets an error, and no SHA-256."""
    change = change_since(before, source)
    if change:
        file.sha256, file.error = "", file.error or change


def change_since(before: Sequence[Stamp], source: Source) -> str:
    """The error, if the source no longer has that stamp."""
    return "" if stamp(source) == before else f"{source.name}: the file changed while it was being read."


def _until_unreadable(table: ReadTable, file: AuditedFile) -> Iterator[pl.DataFrame]:
    """The rows before a damaged place keep their findings."""
    try:
        for batch in table.batches:
            file.rows += batch.height
            yield batch
    except NormcheckError as error:
        file.error = str(error)


def judge_batches(batches: Iterator[pl.DataFrame], account: Account, judge: Judge) -> Iterator[Judged]:
    """What the batches of one table give, in their order."""
    height = 0
    for batch in batches:
        height += batch.height
        if height <= _JUDGED_WHOLE:
            yield judge(batch, account)
        else:
            with ThreadPoolExecutor(_BATCHES_AT_ONCE) as pool:
                yield from _in_two_steps(chain([batch], batches), account, judge, pool)


def _in_two_steps(batches: Iterator[pl.DataFrame], account: Account, judge: Judge, pool: Executor) -> Iterator[Judged]:
    """Counts each batch, and describes the rows with findings of many batches at once."""
    rows_to_describe: list[pl.DataFrame] = []

    def described() -> Iterator[Judged]:
        rows = pl.concat(rows_to_describe, how="diagonal_relaxed")
        rows_to_describe.clear()
        return _in_order(partial(judge.describe, account=account), rows.iter_slices(_DESCRIBED_AT_ONCE), pool)

    slices = chain.from_iterable(map(judge.slices, batches))
    for judged, rows in _in_order(partial(judge.count, account=account), slices, pool):
        yield judged
        if not rows.is_empty():
            rows_to_describe.append(rows)
        if sum(map(len, rows_to_describe)) >= _DESCRIBED_AT_ONCE:
            yield from described()
    if rows_to_describe:
        yield from described()


def _in_order(work: Callable[[pl.DataFrame], T], batches: Iterable[pl.DataFrame], pool: Executor) -> Iterator[T]:
    waiting: deque[Future[T]] = deque()
    for batch in batches:
        if len(waiting) == _BATCHES_AT_ONCE:
            yield waiting.popleft().result()
        waiting.append(pool.submit(work, batch))
    while waiting:
        yield waiting.popleft().result()
