import ast
import os
import shutil
import subprocess
import sys
import zipfile
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import normcheck

ROOT = Path(__file__).parents[1]
# What each folder may import, beside itself and the modules at the root that start with _.
FLOW = {
    "engine": (),
    "datasets": (
        "engine.account",
        "engine.batch",
        "engine.doubts",
        "engine.language",
        "engine.parsers",
        "engine.audit.trial",
    ),
    "reports": ("engine",),
    "runs": ("datasets", "engine", "gx", "reports"),
    "gx": ("datasets", "engine", "runs"),
    "web": ("datasets", "engine", "reports", "runs"),
    "commands": ("datasets", "engine", "gx", "reports", "runs", "web"),
}
LATER = ("datasets.propose", "datasets.accounting", "datasets.joining", "datasets.mapped", "datasets.read")
STAGES = {
    "datasets/formats": (*LATER, "datasets.maps"),
    "datasets/machines": (*LATER, "datasets.maps"),
    "datasets/words": (*LATER, "datasets.maps", "datasets.formats"),
    "datasets/propose": LATER[1:],
    "datasets/maps": (*LATER, "datasets.words"),
    "datasets/accounting": ("datasets.propose", *LATER[2:]),
    "datasets/cells": LATER,
    "engine/parsers": ("engine.formulas", "engine.audit", "engine.totals", "engine.lots"),
    "engine/language": ("engine.audit", "engine.totals", "engine.lots"),
    "engine/formulas": ("engine.audit", "engine.totals", "engine.lots"),
    "engine/audit": ("engine.lots",),
    "engine/totals": ("engine.lots",),
    "reports/audit": ("reports.lots", "reports.forms", "reports.ci"),
}
SOURCE = [*ROOT.glob("*.py"), *(path for folder in FLOW for path in (ROOT / folder).rglob("*.py"))]


def imports(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{name.name}" for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (name.name for name in node.names)


@pytest.mark.parametrize("folder", FLOW)
def test_data_flows_one_way(folder):
    allowed = tuple(f"normcheck.{name}" for name in (folder, "_", *FLOW[folder]))
    used = {(path.name, name) for path in (ROOT / folder).rglob("*.py") for name in imports(path)}
    assert {each for each in used if each[1].startswith("normcheck") and not each[1].startswith(allowed)} == set()


def module_name(path):
    return ".".join(["normcheck", *path.relative_to(ROOT).with_suffix("").parts]).removesuffix(".__init__")


def test_no_modules_import_each_other_in_a_cycle():
    modules = {module_name(path): path for path in SOURCE}
    graph = {
        module: {name if name in modules else name.rpartition(".")[0] for name in imports(path)} & modules.keys()
        for module, path in modules.items()
    }
    order = list(TopologicalSorter(graph).static_order())
    assert len(order) == len(modules)


@pytest.mark.parametrize(("folder", "later"), STAGES.items())
def test_a_stage_knows_no_later_one(folder, later):
    forbidden = tuple(f"normcheck.{name}." for name in later)
    assert {
        name for path in (ROOT / folder).rglob("*.py") for name in imports(path) if name.startswith(forbidden)
    } == set()


def test_the_public_names():
    assert normcheck.__all__ == ["AuditResult", "NormcheckError", "__version__", "check", "schema"]
    public = [name for name in dir(normcheck.AuditResult) if not name.startswith("_")]
    assert public == ["counts", "exit_code", "findings", "parts", "rows", "summary", "write"]


def started(command, *line):
    process = subprocess.run([command[0], "-X", "importtime", *command[1:], *line], capture_output=True, text=True)
    assert process.returncode == 0, process.stderr[-500:]
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in process.stderr.splitlines()}


def test_start_up_imports_little(command, write):
    check = [
        "check",
        write("bom.csv", "kind,thread,force [kN],material\nbolt,M12,7,E295\n"),
        "--rules",
        "bom",
        "--out",
        "out",
    ]
    started(command, *check)
    slow = {
        "scipy",
        "ruamel",
        "pint",
        "openpyxl",
        "xlsxwriter",
        "distributed",
        "great_expectations",
        "typst",
    }
    assert started(command, *check) & slow == set()
    assert started(command, "--help") & {*slow, "polars", "jinja2"} == set()


def test_the_wheel_holds_every_file_and_runs_outside_the_checkout(tmp_path):
    folders = [*FLOW, "rules"]
    for name in folders:
        shutil.copytree(ROOT / name, tmp_path / "source" / name, ignore=shutil.ignore_patterns("__pycache__"))
    for path in [*ROOT.glob("*.py"), *(ROOT / name for name in ("py.typed", "pyproject.toml", "README.md"))]:
        shutil.copy(path, tmp_path / "source")
    files = {
        path.relative_to(tmp_path / "source").as_posix() for path in (tmp_path / "source").rglob("*") if path.is_file()
    }
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, tmp_path / "source"]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
        wheel.extractall(tmp_path / "site")
    assert packed == {f"normcheck/{name}" for name in files - {"pyproject.toml", "README.md"}}
    script = "import normcheck.cli as cli; print(cli.__file__); cli.main()"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    demo = subprocess.run(
        [sys.executable, "-c", script, "demo"], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert (demo.returncode, demo.stdout.startswith(str(tmp_path / "site"))) == (0, True)
