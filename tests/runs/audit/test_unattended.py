import hashlib
import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from normcheck.datasets import read, sources

CHECK = ["check", "data", "--rules", "dimensions", "--out", "out"]
GOOD, BAD = "measured,upper_limit\n1,2\n", "measured,upper_limit\n3,2\n"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


def output():
    return {path.name: path.read_bytes() for path in Path("out").iterdir() if path.is_file()}


@pytest.fixture
def judged(monkeypatch):
    """The names of the files that are read, and not taken from the cache."""
    names, open_source = [], read.open_source
    monkeypatch.setattr(
        read, "open_source", lambda source, *rest: names.append(source.path.name) or open_source(source, *rest)
    )
    return names


def test_an_unreadable_file_does_not_stop_the_others(run, write):
    for name, content in {
        "a.csv": GOOD,
        "b.xlsx": b"PK\x03\x04 cut short",
        "deep/c.csv": GOOD,
        "photo.jpg": b"\xff",
    }.items():
        write(f"data/{name}", content)
    result = run(*CHECK)
    assert (result.code, json.loads(output()["summary.json"])["counts"]["pass"]) == (3, 2)
    assert all(words in result.out for words in ("b.xlsx", "photo.jpg was not read"))
    assert "3 of 3 files done" in result.err


def test_an_audit_inside_the_folder_is_not_audited(run, write):
    write("a.csv", GOOD)
    assert [run("check", ".", "--rules", "dimensions", "--out", "out").code for _ in range(2)] == [0, 0]


def test_data_beside_an_earlier_audit_is_still_audited(run, write):
    write("data/a.csv", GOOD), write("data/monday/b.csv", BAD)
    run("check", "data/monday", "--rules", "dimensions", "--out", "data/monday")
    assert "2 checks on 2 rows: 1 failed" in run(*CHECK).out


def test_the_cache_skips_only_what_is_unchanged(run, write, judged, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    write("data/a.csv", BAD), write("data/b.csv", GOOD)
    run(*CHECK, "--cache", "cache")
    first = output()
    run(*CHECK, "--cache", "cache")
    assert (judged, output()) == (["a.csv", "b.csv"], first)
    write("data/a.csv", GOOD)
    assert (run(*CHECK, "--cache", "cache").code, judged[2:]) == (0, ["a.csv"])
    assert (run(*CHECK, "--cache", "cache", "--set", "lower_limit=1.5").code, judged[3:]) == (1, ["a.csv", "b.csv"])


KILLED = """
import os, signal
from normcheck import cli
from normcheck.runs.audit import small_files
from normcheck.{0} import {1}
small_files.FILES_AT_ONCE = 2
original = {1}.{2}
def dying(*args):
    if {3}:
        os.kill(os.getpid(), signal.SIGKILL)
    return original(*args)
{1}.{2} = dying
cli.main()
"""


def killed(*where):
    process = subprocess.run(
        [sys.executable, "-c", KILLED.format(*where), *CHECK, "--cache", "cache"], capture_output=True
    )
    return process.returncode == -signal.SIGKILL


@posix
@pytest.mark.slow
def test_a_killed_run_resumes(run, write, judged):
    for name in "abc":
        write(f"data/{name}.csv", GOOD)
    assert killed("datasets", "read", "open_source", "args[0].path.name == 'c.csv'")
    assert (run(*CHECK, "--cache", "cache").code, judged) == (0, ["c.csv"])


@posix
@pytest.mark.slow
def test_a_kill_while_writing_leaves_the_previous_output_whole(run, write):
    write("data/a.csv", GOOD)
    run(*CHECK)
    before = output()
    write("data/a.csv", BAD)
    assert killed("reports.audit", "summary", "write", True)
    assert output() == before


@posix
@pytest.mark.slow
@pytest.mark.parametrize("rows", [1, 5000])
def test_a_full_disk_leaves_the_previous_output_whole(run, write, command, rows):
    write("data/a.csv", GOOD)
    run(*CHECK)
    before = output()
    write("data/a.csv", BAD + "3,2\n" * rows)
    process = subprocess.run(
        ["sh", "-c", 'ulimit -f 16 && exec "$@"', "sh", *command, *CHECK], capture_output=True, text=True
    )
    assert (process.returncode, output()) == (2, before)
    assert "cannot write the output" in process.stderr


def test_a_rerun_removes_its_own_stale_files_and_no_others(run, write):
    write("data/a.csv", GOOD), write("out/notes.txt", "mine")
    run(*CHECK, "--format", "junit")
    run(*CHECK)
    assert sorted(path.name for path in Path("out").iterdir()) == [
        "findings.csv",
        "notes.txt",
        "report.html",
        "summary.json",
    ]


def test_a_digest_is_of_the_bytes_that_were_judged(run, write, monkeypatch):
    write("data/a.csv", GOOD), write("data/b.csv", BAD)
    open_source = read.open_source
    with monkeypatch.context() as patch:

        def replacing(source, *rest):
            if source.path.name == "a.csv":
                write("data/b.csv", GOOD)
            return open_source(source, *rest)

        patch.setattr(read, "open_source", replacing)
        assert run(*CHECK, "--cache", "cache").code == 0
    assert json.loads(output()["summary.json"])["inputs"][1]["sha256"] == hashlib.sha256(GOOD.encode()).hexdigest()
    write("data/b.csv", BAD)
    assert run(*CHECK, "--cache", "cache").code == 1


@pytest.mark.parametrize(("changed", "options"), [("data/a.dfx", []), ("plan.csv", ["--with", "plan.csv"])])
def test_a_file_that_is_swapped_for_one_of_its_size_and_time_is_seen(run, write, monkeypatch, changed, options):
    write("data/a.dfd", "K0100 1\nK2002/1 bore\nK2111/1 2\n"), write("data/a.dfx", "1\n")
    write("plan.csv", "characteristic,lower_limit\nbore,0\n")
    format_of = sources.format_of

    def swapping(path):
        shutil.copy2(changed, "copy")
        Path("copy").replace(changed)
        return format_of(path)

    monkeypatch.setattr(sources, "format_of", swapping)
    result = run(*CHECK, *options)
    assert (result.code, "changed while it was being read" in result.err) == (2, True)
