"""Judges sources on the workers of a Dask cluster, by file or by slice, and hands back the results in order."""

import logging
import pickle
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import groupby, islice
from pathlib import Path
from typing import Any

from normcheck._errors import NormcheckError
from normcheck.datasets.sources import Source
from normcheck.engine.audit.result import AuditedFile
from normcheck.engine.language.load import program_fingerprint
from normcheck.runs.audit.judging import Event, Job, Stamp, Task, doubt_if_changed, judge_source, stamp
from normcheck.runs.audit.small_files import is_small, read_or_judge

SLICE_ROWS = 2_000_000
WAIT_SECONDS = 60
"""For the scheduler to answer, and for a cluster without workers to get one."""

FILES_IN_A_TASK = 200
_CLOSE_SECONDS = 2
_LOST = "--scheduler: the connection to the scheduler was lost. It may have been stopped."

_Bundle = list[Task]
"""What a worker takes at a time: one large file or a slice of it, or many small files."""


def judge_on_cluster(address: str, sources: Sequence[Task], job: Job) -> Generator[Iterable[Event], None, None]:
    """One stream for each source. What only this machine can read, such as a frame or a pipe, is judged here."""
    stamps = [stamp(source) for source, _ in sources]
    plans = [_slices(source, sha256) for source, sha256 in sources]
    with _without_dask_log(), _connected(address) as client:
        results = _results(client, _bundles([task for plan in plans for task in plan]), job)
        for (source, sha256), plan, before in zip(sources, plans, stamps, strict=True):
            yield _joined(source, before, islice(results, len(plan))) if plan else judge_source(source, job, sha256)


def _slices(source: Source, sha256: str | None) -> list[Task]:
    if not source.path or source.piped:
        return []
    source = replace(source, path=source.path.absolute())
    try:
        first, *rest = source.split(SLICE_ROWS)
    except NormcheckError:
        first, rest = source, []
    return [(first, sha256), *((later, "") for later in rest)]


def _bundles(tasks: Sequence[Task]) -> Iterator[_Bundle]:
    for are_small, run in groupby(tasks, lambda task: is_small(task[0])):
        while bundle := list(islice(run, FILES_IN_A_TASK if are_small else 1)):
            yield bundle


@contextmanager
def _without_dask_log() -> Iterator[None]:
    """Dask's client logs tracebacks for a lost scheduler, which is reported here in one message."""
    loggers = [logging.getLogger(f"distributed.{name}") for name in ("client", "core", "batched", "utils")]

    def drop(record: logging.LogRecord) -> bool:
        return False

    for logger in loggers:
        logger.addFilter(drop)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(drop)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise NormcheckError('--scheduler needs an extra: pip install ".[dask]"') from None
    connecting: Future[Any] = Future()

    def connect() -> None:
        try:
            connecting.set_result(Client(address, timeout=WAIT_SECONDS, set_as_default=False))  # type: ignore[no-untyped-call]
        except Exception as error:
            connecting.set_exception(error)

    # Dask's own time-out leaves out the handshake, in which a frozen scheduler would hold it for ever.
    threading.Thread(target=connect, daemon=True).start()
    try:
        client = connecting.result(WAIT_SECONDS)
    except TimeoutError:
        raise NormcheckError(f"--scheduler: no Dask scheduler answers at {address} within {WAIT_SECONDS} s.") from None
    except (OSError, ValueError, TypeError) as error:
        raise NormcheckError(f"--scheduler: no Dask scheduler answers at {address}: {error}") from None
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=_CLOSE_SECONDS)


@contextmanager
def _asking_scheduler(client: Any) -> Iterator[None]:
    """A lost scheduler shows as one of many errors, by how far the client has got with reconnecting."""
    try:
        yield
    except TimeoutError:
        raise NormcheckError(f"--scheduler: the scheduler has not answered for {WAIT_SECONDS} s.") from None
    except Exception as error:
        if isinstance(error, OSError) or client.status != "running":
            raise NormcheckError(_LOST) from None
        raise


def _threads(client: Any) -> int:
    """How many tasks the workers can run at once."""
    with _asking_scheduler(client):
        return sum(client.nthreads(callback_timeout=WAIT_SECONDS).values())


def _submit(client: Any, function: Callable[..., object], *args: object) -> Any:
    with _asking_scheduler(client):
        return client.submit(function, *args, pure=False)


def _results(client: Any, bundles: Iterator[_Bundle], job: Job) -> Iterator[list[Event]]:
    """The events of each task in turn."""
    # As the result of a task, and unlike scattered data, the job is made again if its worker dies.
    shared = _submit(client, pickle.loads, pickle.dumps(job))
    waiting: deque[tuple[_Bundle, Any]] = deque()
    while True:
        room = 2 * _threads(client) + 2 - len(waiting)
        for bundle in islice(bundles, max(room, 0)):
            waiting.append((bundle, _submit(client, _judge, bundle, shared, program_fingerprint())))
        if not waiting:
            return
        yield from _awaited(client, *waiting.popleft())


def _awaited(client: Any, bundle: _Bundle, future: Any) -> list[list[Event]]:
    from distributed import KilledWorker
    from distributed.comm.core import CommClosedError

    names = [source.name for source, _ in bundle]
    staffed_at = time.monotonic()
    while time.monotonic() - staffed_at < WAIT_SECONDS:
        try:
            streams: list[list[Event]] = future.result(timeout=1)
        except TimeoutError:
            staffed_at = time.monotonic() if _threads(client) else staffed_at
        except KilledWorker:
            cause = "every worker that took it died. It may need more memory."
            return [[AuditedFile(name, error=f"{name}: {cause}")] for name in names]
        except NormcheckError:
            raise
        except Exception as error:
            if client.status != "running" or isinstance(error, CommClosedError):
                raise NormcheckError(_LOST) from None
            raise NormcheckError(f"--scheduler: the cluster could not judge {names[0]}: {error!r}") from error
        else:
            return streams
    raise NormcheckError(f"--scheduler: the cluster has had no worker for {WAIT_SECONDS} s.")


def _judge(bundle: _Bundle, job: Job, program: str) -> list[list[Event]]:
    if program != program_fingerprint():
        raise NormcheckError("--scheduler: a worker has another version of normcheck, polars or Python.")
    return [list(events) for events in read_or_judge(bundle, job)]


def _joined(source: Source, before: list[Stamp], slices: Iterator[list[Event]]) -> Iterator[Event]:
    files = []
    for *judged, file in slices:
        yield from judged
        assert isinstance(file, AuditedFile)
        files.append(file)
    error = next((file.error for file in files if file.error), "")
    whole = replace(
        files[0],
        rows=sum(file.rows for file in files),
        error=error.replace(str(Path(source.name).absolute()), source.name),
        matched=set().union(*(file.matched for file in files)),
    )
    doubt_if_changed(whole, before, source)
    yield whole
