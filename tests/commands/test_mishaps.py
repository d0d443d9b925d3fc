"""Output that cannot be written, passwords in the wrong place, and options that are given twice."""

import os
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

import click
import pytest

import normcheck
from normcheck import cli
from normcheck._passwords import without_passwords
from normcheck.commands.shared import streams
from normcheck.engine.audit import spool

GOOD = "measured,upper_limit\n1,2\n"
ADDRESS = "postgresql://qa:tajne@127.0.0.1/lab"


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        yield pipe


def test_a_lost_log_changes_neither_the_report_nor_the_exit_code(command, write, closed_pipe):
    line = ["check", write("a.csv", GOOD), write("b.csv", GOOD), "--rules", "dimensions", "--out", "out"]
    process = subprocess.run([*command, *line], stdout=closed_pipe, stderr=closed_pipe)
    assert (process.returncode, Path("out/report.html").is_file()) == (0, True)


@pytest.mark.parametrize("is_absent", [False, True])
def test_a_lost_result_is_an_error(run, monkeypatch, closed_pipe, is_absent):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None if is_absent else closed_pipe)
        patch.setattr(sys, "stderr", sys.stderr)
        streams.guard_streams()
        with sys.stdout:
            result = run("rules", "schema")
    assert (result.code, "Standard output cannot be written" in result.err) == (2, True)


def test_a_temporary_folder_that_takes_nothing_is_named(run, write, monkeypatch):
    line = ["check", write("a.csv", GOOD), "--rules", "dimensions", "--all", "--out", "out"]
    assert run(*line).code == 0
    monkeypatch.setattr(tempfile, "tempdir", "absent")
    verified = run("verify", "out")
    monkeypatch.setattr(spool, "_HELD_FRAMES", 1)
    for result in (verified, run(*line)):
        assert (result.code, "The temporary folder absent cannot keep the findings" in result.err) == (2, True)


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("postgresql:/qa:t@j n/e@db/lab: no such file.", "postgresql:/qa:***@db/lab: no such file."),
        (r"'postgresql:\\qa@lab:/tajne@db\\lab'", r"'postgresql:\\qa@lab:***@db\\lab'"),
        ("qa:tajne@db/lab: no such file.", "qa:***@db/lab: no such file."),
        ("postgresql:/db?password=t&j ne: no such file.", "postgresql:/db?password=***: no such file."),
        ("host=db password = 'taj: ne' user=qa", "host=db password = *** user=qa"),
        ("No such command 'Server=db;Pwd=tajne'.", "No such command 'Server=db;Pwd=***'."),
        (r"C:\qa\a@b.csv:2: sqlite:///C:/a@b.db", None),
        ("postgresql://qa@db:5432/lab: is not like postgresql://user@host:5432/database. Write @ as %40.", None),
    ],
)
def test_only_the_password_is_hidden(message, shown):
    assert without_passwords(message) == (shown or message)


@pytest.mark.parametrize("option", ["--with", "--rules", "--config", "--out", "--header-line", "--set"])
def test_no_option_shows_a_password(run, write, option):
    write("normcheck.toml", "rules = 'dimensions'")
    result = run("check", write("a.csv", GOOD), option, ADDRESS)
    assert (result.code, "tajne" in result.out + result.err, "qa:***@" in result.err) == (2, False, True)


@pytest.mark.parametrize("option", ["with_file", "waivers", "baseline"])
def test_no_traceback_shows_a_password(audit, option):
    with pytest.raises(normcheck.NormcheckError) as error:
        audit(GOOD, **{option: ADDRESS})
    assert "tajne" not in "".join(traceback.format_exception(error.value))


def single_valued_options():
    for name in cli.COMMANDS:
        command = cli.cli.get_command(None, name)
        is_group = isinstance(command, click.Group)
        for leaf in command.commands.values() if is_group else [command]:
            for param in leaf.params:
                if isinstance(param, click.Option) and not (param.is_flag or param.multiple):
                    yield [name, leaf.name] if is_group else [name], param.opts[0]


def test_every_option_that_takes_one_value_refuses_two(run):
    for command, option in single_valued_options():
        result = run(*command, option, "1", f"{option}=2")
        assert (result.code, f"{option} takes one value, but is given '1' and '2'" in result.err) == (2, True)
        assert ("`include`" in result.err) == (option == "--rules")


def test_the_same_value_may_be_repeated(run, write):
    line = ["check", write("a.csv", GOOD), *["--rules", "dimensions", "--all", "--set", "lot=A"] * 2]
    assert run(*line).code == 0
    assert "'lot' is given twice" in run(*line, "--set", "lot=B").err


def test_an_option_in_both_spellings_is_refused(run, write):
    write("normcheck.toml", "fail-on = 'warning'\nfail_on = 'error'")
    assert "fail_on is given twice" in run("check", "a.csv").err
