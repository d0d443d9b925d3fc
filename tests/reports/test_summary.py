"""The keys and types of summary.json, and the variables of a template, are promised to other programs."""

import json
from pathlib import Path

import pytest

import normcheck

NULL = type(None)
VERDICTS = dict.fromkeys(["pass", "fail", "inconclusive", "unjudged", "waived"], int)
ACCOUNT = {
    **dict.fromkeys(["file", "format", "sheet", "encoding", "separator", "decimal", "layout"], str),
    "header_line": int,
    "columns": {str: str},
    "unused": [str],
    "doubted": {str: [str]},
    "notes": [str],
    "doubts": [str],
}
WAIVER = {
    **dict.fromkeys(["rule", "id", "lot", "reason", "approved_by", "expires", "place", "status"], str),
    **dict.fromkeys(["characteristic", "file", "supplier", "part", "cavity"], str),
    "current": bool,
    "findings": int,
}
SETTINGS = {
    **dict.fromkeys(["rules", "with_file", "waivers", "baseline", "fail_on"], str),
    **dict.fromkeys(["all", "for_forms", "strict", "strict_columns"], bool),
    **dict.fromkeys(["sheet", "encoding", "separator", "decimal", "header_line", "layout"], NULL),
    **dict.fromkeys(["query", "expectations"], NULL),
    "set": {str: str},
    "map": {str: str},
    "ignore": [str],
    "read_by_pattern": {str: dict},
}
SUMMARY = {
    **dict.fromkeys(["format", "exit_code", "rows"], int),
    **dict.fromkeys(["version", "created", "result", "decision_rule", "folder"], str),
    **{key: {str: int} for key in ["coverage", "assumed", "caveats", "no_longer_checked"]},
    **{key: [str] for key in ["doubts", "held_lots", "sources", "skipped"]},
    **{key: {str: str} for key in ["side_files", "outputs"]},
    "counts": VERDICTS,
    "rules": {str: {"severity": str, **VERDICTS, "not_applicable": int}},
    "lots": [{"lot": str, "rows": int, **VERDICTS}],
    "waivers": [WAIVER],
    "changes": {"new": int, "unchanged": int, "fixed": int},
    "rules_changed": bool,
    "settings": SETTINGS,
    "inputs": [{"name": str, "sha256": str, "rows": int, "readings": [ACCOUNT], "error": str}],
    "joined": [ACCOUNT],
    "unused_cells": [
        {
            **dict.fromkeys(["file", "sheet", "where", "header"], str),
            "cells": [{"address": str, "text": str}],
            "more": int,
        }
    ],
    "rule_set": {"id": str, "title": str, "version": str, "files": {str: str}},
}


def assert_shape(value, shape, path="summary"):
    """A shape is a type, a list of one shape, a shape for each key, or one for every key under `str`."""
    if isinstance(shape, type):
        assert type(value) is shape, path
    elif isinstance(shape, list):
        assert type(value) is list, path
        for item in value:
            assert_shape(item, shape[0], f"{path}[]")
    else:
        shapes = dict.fromkeys(value, shape[str]) if str in shape else shape
        assert value.keys() == shapes.keys(), path
        for key, item in value.items():
            assert_shape(item, shapes[key], f"{path}.{key}")


@pytest.fixture
def result(write):
    """An audit with a doubt, a lot, a control plan, a waiver and a baseline."""
    data = write("a.csv", "id,lot,characteristic,measured,Visual,operator\na,L1,bore,1,NOK,Jo\nb,L1,bore,3,OK,Jo\n")
    plan = write("plan.csv", "characteristic,upper_limit\nbore,2\n")
    waiver = "{rule: dimension.tolerance, id: b, reason: r, approved_by: QM, expires: 2099-01-01}"
    options = {"with_file": plan, "waivers": write("waivers.yaml", f"waivers: [{waiver}]")}
    normcheck.check(data, "dimensions", **options).write("before")
    return normcheck.check(data, "dimensions", baseline="before", **options)


def test_the_keys_and_types_of_the_summary(result):
    result.write("out")
    summary = json.loads(Path("out/summary.json").read_text())
    for key in ("doubts", "lots", "waivers", "joined"):
        assert summary[key], key
    assert summary["inputs"][0]["readings"][0]["doubts"] == summary["doubts"]
    assert_shape(summary, SUMMARY)


def test_the_variables_of_a_template(result, write):
    names = ["summary", "readings", "total_findings", "headline", "company", "logo", "version", "disclaimer"]
    template = "{{ dict(" + ", ".join(f"{name}={name}" for name in names) + ", columns=findings[0]|list)|tojson }}"
    result.write("out", template=write("ours.html", template))
    variables = json.loads(Path("out/report.html").read_text())
    assert set(variables.pop("columns")) >= set(result.findings.columns)
    shape = {
        **dict.fromkeys(["headline", "company", "logo", "version", "disclaimer"], str),
        "total_findings": int,
        "summary": {key: shape for key, shape in SUMMARY.items() if key not in ("folder", "outputs")},
        "readings": [ACCOUNT | {"files": [str]}],
    }
    assert_shape(variables, shape, "template")
