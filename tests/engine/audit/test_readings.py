"""The table of judged readings that an audit hands to `lot`."""

import polars as pl
import pytest

from normcheck.engine.audit.readings import READINGS
from normcheck.runs.audit.run import ReadingsWanted, run_audit
from normcheck.runs.lots.files import classify_label
from normcheck.runs.settings import Settings

OWN_QTY = """
inputs: {qty: {type: integer}, date: {type: text}}
rules:
  - {id: own.few, title: Few enough, check: qty <= 3, source: test, basis: company}
"""


def audited(data, rules, **options):
    settings, batches = Settings.of(rules=str(rules), **options), []
    wanted = ReadingsWanted(batches.append, classify_label)
    audit = run_audit([data], settings, rule_set=settings.rule_set(for_lots=True), readings=wanted)
    return audit, pl.concat(batches)


@pytest.mark.parametrize("all_findings", [False, True])
def test_it_has_the_passes_and_its_types_whatever_the_findings_show(write, all_findings):
    data = write("a.csv", "id,cavity,lot size,upper limit,measured\n1,A,90,11,10\n2,B,90,11,12\n")
    audit, readings = audited(data, "dimensions", all=all_findings)
    assert readings.schema == READINGS
    assert readings.select("line", "cavity", "lot_size", "value", "verdict", "id_is_counted").rows() == [
        (2, "A", 90, 10, "pass", False),
        (3, "B", 90, 12, "fail", False),
    ]
    assert audit.findings.height == 1 + all_findings
    assert "cavity" not in audit.findings.schema


def test_a_rule_sets_own_qty_is_no_tally_but_its_date_is_the_lots(write):
    _, readings = audited(write("a.csv", "qty,date\n2,2026-03-01\n"), write("own.yaml", OWN_QTY))
    assert readings.schema == READINGS
    assert readings.select("value", "qty", "date").rows() == [(2, None, "2026-03-01")]


def test_a_serial_number_with_the_word_of_a_statistic_names_a_piece(write):
    _, readings = audited(write("a.csv", "id,upper limit,measured\nCPU/001,11,10\nCPU/002,11,12\n"), "dimensions")
    assert readings["id_kind"].to_list() == [None, None]


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        ("total", ["Grand total", "Gesamtergebnis", "celkem:"]),
        ("extreme", ["Max.", "Kleinstwert"]),
        ("statistic", ["Mean", "x̄", "Cpk", "UCL"]),
        ("limit", ["Target", "USL", "Nennmaß", "dolní mez"]),
        (None, ["N", "r", "S.", "Master", "Result"]),
    ],
)
def test_the_kinds_of_labels(kind, labels):
    assert {classify_label(label) for label in labels} == {kind}
