import csv
import gc
import os
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import normcheck
from normcheck import cli


class Run(NamedTuple):
    code: int
    out: str
    err: str


def pytest_sessionstart():
    """As the command does. At Python's own threshold, looking for garbage takes a quarter of the tests' time."""
    gc.set_threshold(50_000)


def pytest_collection_finish():
    """The modules and the tests stay to the end, so the search for garbage may pass over them."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _own_rule_cache(pytestconfig):
    """Kept between runs, since compiling the built-in sets takes longer than most tests."""
    os.environ["NORMCHECK_CACHE"] = str(pytestconfig.cache.mkdir("normcheck"))


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder, which is also the test's working folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NORMCHECK_DEBUG", "1")

    def run(*args):
        code = cli.run([str(arg) for arg in args])
        return Run(code, *capsys.readouterr())

    return run


@pytest.fixture
def read_csv():
    def read(path):
        with Path(path).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return read


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file into the test's working folder."""
    monkeypatch.chdir(tmp_path)

    def write(name, content, encoding="utf-8"):
        (path := Path(name)).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def audit(write):
    """The findings, passes included, of a text or a file."""

    def audit(data, rules="dimensions", **options):
        path = write("data.csv", data) if isinstance(data, str | bytes) else data
        return normcheck.check(path, rules, all=True, **options)

    return audit


@pytest.fixture
def cells(audit):
    """Some columns of those findings, as tuples."""
    return lambda data, columns, *args, **options: audit(data, *args, **options).findings.select(columns.split()).rows()


@pytest.fixture
def command():
    """The start of a command line for a process of its own."""
    return [sys.executable, "-m", "normcheck"]
