import json
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import polars as pl
import pytest

from normcheck import NormcheckError
from normcheck.runs.audit import cluster
from normcheck.runs.audit.run import run_audit
from normcheck.runs.settings import Settings

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def scheduler(tmp_path):
    """The address of a real scheduler, and its two worker processes."""
    from distributed import Client

    with ExitStack() as stack:

        def start(program, *options):
            line = [sys.executable, "-m", f"distributed.cli.dask_{program}", *LOOPBACK, *options]
            process = stack.enter_context(subprocess.Popen(line, cwd=tmp_path.parent, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        file = str(tmp_path / "scheduler.json")
        start("scheduler", "--port", "0", "--scheduler-file", file)
        workers = [start("worker", "--scheduler-file", file, "--no-nanny", "--nthreads", "1") for _ in range(2)]
        for _ in range(600):
            if Path(file).exists() and Path(file).read_text().endswith("}"):
                break
            time.sleep(0.1)
        address = json.loads(Path(file).read_text())["address"]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, workers


@pytest.mark.slow
def test_the_findings_equal_a_local_runs_although_a_worker_is_killed(scheduler, write, monkeypatch):
    address, workers = scheduler
    row = pl.int_range(200_000)
    write("data/a.csv", "thread,major_diameter\nM8-6g,9\n"), write("data/c.parquet", b"PAR1\x00 damaged")
    pl.select(lot=row // 7000, thread=pl.lit("M10-6g"), major_diameter=9.74 + row % 101 * 0.0023).write_parquet(
        "data/b.parquet"
    )
    write("data/d.dfd", "K0100 1\nK2002/1 bore\nK2111/1 2\n"), write("data/d.dfx", "3\n")
    write("data/e.dfq", "K0100 1\nKnot a key\n")
    for piece in range(7):
        write(f"data/f{piece}.csv", f"thread,major_diameter\nM8-6g,7.9{piece}\n")
    monkeypatch.setattr(cluster, "SLICE_ROWS", 9_000)
    monkeypatch.setattr(cluster, "FILES_IN_A_TASK", 3)

    def kill_one(progress):
        if progress.rows > 30_000:
            workers[0].kill()

    local = run_audit(["data"], Settings("threads"))
    remote = run_audit(["data"], Settings("threads"), scheduler=address, progress=kill_one)
    assert [worker.poll() is None for worker in workers] == [False, True]
    # Only 9.74 + 100 × 0.0023 is over 9.968.
    assert remote.counts()["fail"] == 1 + 200_000 // 101
    assert remote.findings.collect().equals(local.findings.collect())
    assert str(Path("data/d.dfx")) in remote.findings.collect()["file"]
    assert remote.totals.lots.equals(local.totals.lots)
    assert [(file.sha256, file.rows, file.error) for file in remote.files] == [
        (file.sha256, file.rows, file.error) for file in local.files
    ]


@pytest.mark.parametrize("is_frozen", [False, True])
def test_no_scheduler_is_a_clear_error(run, write, monkeypatch, is_frozen):
    import socket

    monkeypatch.setattr(cluster, "WAIT_SECONDS", 1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        if is_frozen:
            deaf.listen()
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        result = run("check", write("a.csv", "measured\n1\n"), "--rules", "dimensions", "--scheduler", address)
    assert (result.code, "no Dask scheduler answers" in result.err) == (2, True)


@pytest.mark.parametrize(
    ("failure", "status", "cause"),
    [
        (TimeoutError, "running", "has not answered for 60 s"),
        (OSError, "running", "was lost"),
        (AttributeError, "closed", "was lost"),
    ],
)
def test_a_scheduler_that_freezes_or_dies_in_the_run_is_named(failure, status, cause):
    def nthreads(callback_timeout):
        assert callback_timeout == 60
        raise failure

    client = SimpleNamespace(status=status, nthreads=nthreads, submit=lambda *args, pure: None)
    with pytest.raises(NormcheckError, match=cause):
        next(cluster._results(client, iter([]), None))
