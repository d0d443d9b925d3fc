"""The reader learns from the rule file which input is which, so a user's rule set reads all that ours do."""

import ast
import csv
from dataclasses import fields
from pathlib import Path

import pytest

import normcheck
from normcheck import NormcheckError
from normcheck.engine.language.catalogue import built_in_names
from normcheck.engine.language.load import load_rules
from normcheck.engine.language.roles import Roles

ROOT = Path(normcheck.__file__).parent

FILES = {
    "plain.csv": "Characteristic,LSL,USL,Actual\nbore,1,2,1.5\nbore,1,2,2.5\n",
    "pieces.csv": "Characteristic,LSL,USL,Sample 1,Sample 2\nbore,1,2,1.5,2.5\n",
    "above.csv": "Part,bore\nUSL,2\nLSL,1\n1,1.5\n2,2.5\n",
    "qdas.dfq": "K0100 1\nK2002/1 bore\nK2110/1 1\nK2111/1 2\n1.5\n2.5\n",
    "calypso_chr.txt": (
        "planid\tpartnb\tid\ttype\tactual\tnominal\tuppertol\tlowertol\n"
        "p\t1\tbore\tD\t1.5\t1.5\t0.5\t-0.5\np\t2\tbore\tD\t2.5\t1.5\t0.5\t-0.5\nEND\n"
    ),
}
POSITION = (
    "DIM LOC1= POSITION OF CIRCLE CIR1  UNITS=MM\n"
    "AX    NOMINAL       +TOL       -TOL      BONUS       MEAS        DEV     OUTTOL\n"
    "TP        MMC      0.100                 0.200                 0.180      0.000\n"
)
OWN_BONUS = """id: own
title: A bonus in another sense
include: dimensions
inputs:
  bonus: {type: number, title: What the operator earns}
rules:
  - {id: own.bonus, title: No bonus is paid, when: given(bonus), check: bonus <= 0, source: Pay scale, basis: company}
"""


@pytest.mark.slow
def test_a_user_s_rule_set_has_the_layouts_and_the_machines(audit, write, own_rules):
    result = audit([write(name, text) for name, text in FILES.items()], own_rules)
    assert result.findings.select("file", "characteristic", "lower", "value", "upper", "verdict").rows() == [
        (name, "bore", 1, value, 2, verdict) for name in FILES for value, verdict in [(1.5, "pass"), (2.5, "fail")]
    ]
    assert result.summary["doubts"] == []


@pytest.mark.slow
def test_a_machine_s_bonus_does_not_feed_a_user_s_input_of_that_name(cells, write):
    findings = cells(POSITION, "rule upper verdict", write("own.yaml", OWN_BONUS))
    assert findings == [("dimension.tolerance", pytest.approx(0.3), "pass")]


@pytest.mark.parametrize(
    ("roles", "message"),
    [
        ("{nmae: spot}", r"own.yaml:\d+: unknown role 'nmae'\. Did you mean 'name'\?"),
        ("{name: spto}", r"own.yaml:\d+: unknown input 'spto'\. Did you mean 'spot'\?"),
    ],
)
def test_a_slip_among_the_roles_is_a_clear_error(write, own_rules, roles, message):
    with pytest.raises(NormcheckError, match=message):
        load_rules(write("own.yaml", own_rules.read_text("utf-8").replace("{name: spot}", roles)))


def string_constants(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.lineno, node.value


def test_the_reader_names_no_input_of_a_built_in_set():
    with (ROOT / "rules/layouts/words.csv").open(encoding="utf-8") as file:
        meanings = {row["meaning"] for row in csv.DictReader(file)}
    names = {name for rules in built_in_names() for name in load_rules(rules).inputs}
    names -= {*meanings, *(role.name for role in fields(Roles))}
    # The reader has a `kind` of statistic, and `joint` is a word of headers too. Neither stands for the input.
    names -= {"kind", "joint"}
    assert names >= {"measured", "characteristic", "result", "thread", "preload"}
    paths = [
        path for folder in ("propose", "maps", "accounting") for path in (ROOT / "datasets" / folder).rglob("*.py")
    ]
    assert paths
    assert [(path.name, line, text) for path in paths for line, text in string_constants(path) if text in names] == []


BURR = """id: burr
title: Burrs
inputs: {burr: {unit: µm, aliases: [Actual]}, most: {unit: µm, aliases: [USL]}}
columns: {zone: {reading: burr, upper_limit: most}}
rules:
  - {id: own.burr, title: The burr is low, check: burr <= 50 µm, source: Drawing, basis: company}
"""
IN_MILLIMETRES = {
    "machine.dfq": "K0100 1\nK2002/1 edge\nK2142/1 mm\n0.13\n",
    "title.csv": "Unit:,mm\nid,Actual\n1,0.13\n",
    "column.csv": "id,Unit,Actual\n1,mm,0.13\n",
    "row.csv": "Piece,edge\nUnit,mm\nUSL,0.05\n1,0.13\n",
}


@pytest.mark.slow
def test_a_sheet_s_unit_is_converted_for_rules_without_an_input_for_it(cells, write):
    findings = cells(
        [write(name, text) for name, text in IN_MILLIMETRES.items()], "value verdict", write("b.yaml", BURR)
    )
    assert findings == [(pytest.approx(130), "fail")] * 4


def test_a_title_s_unit_need_not_be_of_length(cells, write):
    rules = write("torque.yaml", BURR.replace("50 µm", "28 N*m").replace("µm", "N*m"))
    findings = cells("Unit:,lbf·ft\nid,Actual\n1,24\n", "value verdict", rules)
    assert findings == [(pytest.approx(24 * 1.355818), "fail")]
