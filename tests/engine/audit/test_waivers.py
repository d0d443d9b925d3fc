"""How far a waiver and a baseline reach."""

import json
from pathlib import Path

import pytest

RULES = ["--rules", "dimensions", "--set", "upper_limit=11"]


@pytest.fixture
def waiver(write):
    terms = "rule: dimension.tolerance, reason: C-1, approved_by: QM, expires: 2999-01-01"
    return lambda keys: ["--waivers", write("waivers.yaml", f"waivers:\n  - {{{keys}, {terms}}}\n")]


@pytest.mark.parametrize(
    ("keys", "counts"),
    [
        ("lot: 7, id: 1", "0 accepted, 0 rejected, 2 incomplete"),
        ("lot: 7, id: 1, supplier: ACME", "1 accepted, 1 rejected, 0 incomplete"),
        ("lot: 7, part: Z-9, cavity: 1", "0 accepted, 2 rejected, 0 incomplete"),
    ],
)
def test_a_waiver_keeps_to_its_supplier_part_and_cavity(run, write, waiver, keys, counts):
    rows = "Acme,F-12,7,1,1,11.01\nAcme,F-12,7,2,1,10\nOther,Z-9,7,1,2,14\nOther,Z-9,7,2,2,10\n"
    data = write("a.csv", "supplier,part,lot,id,cavity,measured\n" + rows)
    assert counts in run("lot", data, *RULES, "--lot-size", 2, "--aql", 1, *waiver(keys)).out


@pytest.mark.parametrize(("keys", "code"), [("lot: '', characteristic: d", 2), ("lot: '', id: 1", 0)])
def test_a_blank_key_is_refused_unless_stored_files_may_have_it(run, write, waiver, keys, code):
    data = write("a.csv", "lot,id,characteristic,measured\n7,1,d,12\n")
    assert run("check", data, *RULES, *waiver(keys)).code == code


def test_a_baseline_does_not_excuse_a_reading_under_a_tighter_limit(run, write):
    def check(limit, *options):
        data = write("a.csv", f"id,upper_limit,measured\n1,{limit},12\n")
        return run("check", data, "--rules", "dimensions", *options).code

    check(11, "--out", "before")
    assert [check(limit, "--baseline", "before", "--fail-on", "new") for limit in (10, 11, 11.5)] == [1, 0, 0]


MOST = "  - {id: acme.most, title: Most, check: force <= 5, source: ACME, basis: company%s}\n"
PINS = "inputs: {force: {}}\nrules:\n  - {id: acme.least, title: Least, check: force >= 1, source: A, basis: company}\n"


@pytest.mark.parametrize("most", ["", MOST % ", enabled: false", MOST % ", when: false"])
def test_a_rule_that_no_longer_runs_has_fixed_nothing(run, write, read_csv, most):
    check = ["check", write("a.csv", "id,force\nA,7\nB,0\n"), "--rules", write("pins.yaml", PINS + MOST % "")]
    run(*check, "--out", "before")
    write("a.csv", "id,force\nA,7\nB,3\n")
    write("pins.yaml", PINS + most)
    result = run(*check, "--baseline", "before", "--out", "after", "--format", "markdown")
    sentence = "1 fixed, 0 unchanged. The rules have changed. No longer checked: 1 finding of acme"
    texts = [result.out, *(Path("after", name).read_text(encoding="utf-8") for name in ("report.html", "summary.md"))]
    assert (result.code, [sentence in " ".join(text.split()) for text in texts]) == (0, [True] * 3)
    assert [[row["id"] for row in read_csv(f"after/{name}.csv")] for name in ("fixed", "unchecked")] == [["B"], ["A"]]
    assert json.loads(Path("after/summary.json").read_bytes())["no_longer_checked"] == {"acme.most": 1}


def test_a_file_that_cannot_be_read_has_fixed_nothing(run, write):
    files = [write("a.csv", "id,force\nA,0\n"), write("b.csv", "id,force\nB,3\n")]
    run("check", *files, "--rules", write("pins.yaml", PINS), "--out", "before")
    write("a.csv", "")
    out = run("check", *files, "--rules", write("moved.yaml", PINS), "--baseline", "before").out
    assert "0 fixed, 0 unchanged. No longer checked: 1 finding of acme.least." in " ".join(out.split())
