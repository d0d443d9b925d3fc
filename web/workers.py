"""Runs each job in a process apart, in the folder of its uploads.

There a file goes by its bare name, as on the command line, and a job can be ended at any moment.
"""

import contextlib
import multiprocessing
import signal
import tempfile
import threading
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from normcheck._errors import NormcheckError, accident

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from normcheck.runs.audit.run import Progress

Job = Callable[[Callable[["Progress"], None]], Any]
"""It can be pickled, and is called with the function that takes its progress."""
CANCELLED = "Cancelled. Nothing was decided."
_MOST_IDLE = 2


class _Worker:
    def __init__(self, scratch: Path) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve_jobs, args=(far_end, scratch))
        self.process.start()
        far_end.close()


class Task:
    """A job from its start to its result or error."""

    def __init__(self, worker: _Worker, cancellable: bool) -> None:
        self.cancellable = cancellable
        self.progress: Progress | None = None
        self.result: Any = None
        self.error = ""
        self.finished = threading.Event()
        self._worker = worker
        self._lock = threading.Lock()

    def cancel(self) -> None:
        with self._lock:
            if self.cancellable and not self.finished.is_set():
                self.error = CANCELLED
                self._worker.process.kill()
        self.finished.wait()

    def follow(self, job: Job, folder: Path) -> bool:
        """Returns whether the worker can take another job."""
        try:
            self._worker.pipe.send((job, folder))
            while (message := self._worker.pipe.recv())[0] == "progress":
                self.progress = message[1]
        except (EOFError, OSError):
            message = ("lost", "The work broke off. The computer may have run out of memory.")
        kind, content = message
        with self._lock:
            cancelled = self.error == CANCELLED
            if kind == "result" and not cancelled:
                self.result = content
            elif not cancelled:
                self.error = content
            self.finished.set()
        return kind != "lost" and not cancelled


class Workers:
    """Keeps a process ready, since to start one takes longer than to check a small file."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._lock = threading.Lock()
        self._idle = [_Worker(scratch)]
        self._busy: dict[Task, threading.Thread] = {}

    def start(self, job: Job, folder: Path, cancellable: bool = True) -> Task:
        with self._lock:
            worker = self._idle.pop() if self._idle else _Worker(self._scratch)
            task = Task(worker, cancellable)
            self._busy[task] = threading.Thread(target=self._run, args=(task, worker, job, folder), daemon=True)
            self._busy[task].start()
        return task

    def close(self) -> None:
        """Waits for what cannot be cancelled, and ends the rest."""
        with self._lock:
            busy = dict(self._busy)
        for task, thread in busy.items():
            task.cancel()
            thread.join()
        while self._idle:
            _end(self._idle.pop())

    def _run(self, task: Task, worker: _Worker, job: Job, folder: Path) -> None:
        reusable = task.follow(job, folder)
        with self._lock:
            if reusable and len(self._idle) < _MOST_IDLE:
                self._idle.append(worker)
            else:
                _end(worker)
            del self._busy[task]


def _end(worker: _Worker) -> None:
    worker.process.kill()
    worker.process.join()
    worker.pipe.close()


def _serve_jobs(pipe: "Connection", scratch: Path) -> None:
    # Ctrl+C reaches the workers too. It is for the server to end them, and not amid a ledger's entry.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tempfile.tempdir = str(scratch)
    import_module("normcheck.web.jobs").prepare()
    with contextlib.suppress(EOFError, OSError):
        while True:
            job, folder = pipe.recv()
            pipe.send(_outcome(job, folder, pipe))


def _outcome(job: Job, folder: Path, pipe: "Connection") -> tuple[str, Any]:
    try:
        with contextlib.chdir(folder):
            return "result", job(lambda progress: pipe.send(("progress", progress)))
    except NormcheckError as error:
        return "error", str(error)
    except BaseException as error:  # A panic of polars is no Exception.
        return "error", accident(error)
