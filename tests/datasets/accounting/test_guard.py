"""Every cell that is not used is in doubt, or is quoted with its address."""

import openpyxl
import pytest

from normcheck import check
from normcheck.datasets import size_limits

pytestmark = pytest.mark.slow

GOOD = "Characteristic,Requirement,Sample 1,Sample 2\nbore,20 ±0.1,20.01,20.02\n"
CALM = (
    "Example Turning,,,,\nLot:,L4,Order:,5512,\nCharacteristic,Requirement,Actual,Operator,Remarks\n"
    "bore,12 ±0.05,12.01,AB,\nlength,30 ±0.2,30.1,CD,new insert\nInspector:,AB,,,\n"
)
BOLT = "id,description,force\n1,ISO 4762 M8x30 8.8,90\n"
THREAD = "id,thread,over_wires\n1,M10-6g,10.31\n"


def quoted(result):
    return {cell["address"]: cell["text"] for group in result.summary["unused_cells"] for cell in group["cells"]}


def codes(result):
    return [(doubt.code, doubt.argument("address")) for doubt in result._audit.doubts]


def test_what_is_not_used_is_quoted_and_nothing_else(audit):
    result = audit(CALM)
    assert result.exit_code == 0
    assert quoted(result) == {
        **{"A1": "Example Turning", "C2": "Order:", "D2": "5512", "A6": "Inspector:", "B6": "AB"},
        **{"D4": "AB", "D5": "CD", "E5": "new insert"},
    }


def test_the_terminal_has_remarks_before_the_form_and_nothing_on_the_layout(run, write):
    lines = run("check", write("a.csv", CALM)).out.splitlines()
    assert [line for line in lines if line.startswith(("Not used", "a.csv"))] == [
        "Not used, under 'Remarks': E5 'new insert'.",
        "Not used, under 'Operator': D4 'AB'; D5 'CD'.",
        "Not used, other rows: A6 'Inspector:'; B6 'AB'.",
        "Not used, above the table: A1 'Example Turning'; C2 'Order:'; D2 '5512'.",
    ]


def test_five_lines_count_what_they_cut(run, write):
    text = "LSL,USL,Actual,Aa,Bb,Cc,Dd,Ee,Gg\n1,2,1.5,one,one,one,one,one,one\n"
    lines = [line for line in run("check", write("a.csv", text)).out.splitlines() if line.startswith("Not used")]
    assert (len(lines), lines[-1]) == (5, "Not used: 2 more elsewhere.")


def test_strict_doubts_each_cell_until_it_is_ignored(audit):
    assert len(audit(CALM, strict=True).summary["doubts"]) == 5
    assert audit(CALM, strict=True, ignore=["Operator", "Remarks", "A1:D2", "Inspector"]).exit_code == 0


@pytest.mark.parametrize(
    ("title", "code"),
    [
        ("Lot rejected by QA", "title_rejects"),
        ("Decision:,returned to supplier", "verdict_unknown"),
        ("Hardness,60 ±2,51", "requirement_unused"),
        ("All dimensions in inches", "unit_unused"),
        ("Remeasured:,20.31", "number_unused"),
        ("NOK: too long at one end", "title_rejects"),
        ("Defects: none found", None),
        ("Pull test,20.3 kN", None),
        ("Bei n.i.O. Meister informieren", None),
        ("Flatness,0.05 max,0.09", "requirement_unused"),
        ("Scrap report", None),
        ("If NOK then call the foreman", None),
        ("Decision:,lot accepted", None),
        ("Result:,J.N.", None),
        ("Gauge:,micrometer 0-25 mm,4711", None),
        ("Temperature:,20 ±2 °C,20.4", None),
        ("Order:,24-226,12", None),
        ("All dimensions in mm", None),
    ],
)
def test_a_title(audit, title, code):
    assert [own for own, _ in codes(audit(f"{title}\n\n{GOOD}"))] == ([code] if code else [])


def test_a_rejection_under_a_list_of_parts(audit):
    assert codes(audit(f"{BOLT}Decision:,rejected,\n", "bom")) == [("title_rejects", "B3")]


def test_a_unit_above_a_list_of_parts(audit):
    assert codes(audit(f"All forces in kN\n{BOLT}", "bom")) == [("unit_unused", "A1")]
    assert audit(f"All forces in kN\n{BOLT.replace('force', 'force [kN]')}", "bom").summary["doubts"] == []


@pytest.mark.parametrize("text", [f"Wire diameter:,1.0 mm\n{THREAD}", f"{THREAD}\nWire diameter:,1.0,\n"])
def test_a_label_and_its_value_are_a_column(audit, text):
    # d2 = 10.31 - 3 + 0.866 * 1.5 = 8.609, and 6g starts at 8.862.
    result = audit(text, "threads")
    assert (result.exit_code, quoted(result), "wire" in result.summary["assumed"]) == (1, {}, False)


@pytest.mark.parametrize(("size", "exit_code"), [("1.0", 3), ("0.895", 0), ("125.5", 0)])
def test_an_assumption_gives_way(audit, size, exit_code):
    assert audit(f"id,thread,over_wires,Pin size\n1,M10-6g,10.31,{size}\n", "threads").exit_code == exit_code


@pytest.mark.parametrize(
    ("header", "exit_code"), [("Final Torque", 3), ("Force [N]", 3), ("Bore 20 ±0.02", 1), ("Temperature", 0)]
)
def test_no_pass_without_the_numbers(audit, header, exit_code):
    assert audit(f"Serial,{header},Result\n1,20.01,OK\n2,20.31,OK\n").exit_code == exit_code


@pytest.mark.parametrize(
    ("words", "exit_code"),
    [(["", "cracked"], 3), (["", "J.N."], 0), (["OK", "3.11.2026"], 0), (["seen"] * 5, 0), (["seen"] * 4, 3)],
)
def test_cells_under_a_verdicts_label(audit, words, exit_code):
    assert audit("LSL,USL,Actual,Result\n" + "".join(f"1,2,1.5,{word}\n" for word in words)).exit_code == exit_code


def test_a_fault_explains_a_rejecting_remark(audit):
    text = "LSL,USL,Actual,Remarks\n1,2,1.5,\n1,2,{},piece rejected by QA\n"
    assert codes(audit(text.format(1.5))) == [("title_rejects", "D3")]
    assert codes(audit(text.format(2.5))) == []


def test_a_rejection_in_a_log_holds_up_its_own_lot(run, write, read_csv):
    log = write("log.csv", "lot,lot_size,inspected,nonconforming,Decision\nA,90,13,1,rejected\nB,90,13,0,accepted\n")
    run("lot", log, "--aql", 4, "--out", "out")
    assert [lot["decision"] for lot in read_csv("out/lots.csv")] == ["incomplete", "accept"]


def test_another_sheet_and_a_cell_beyond_the_table(workbook):
    path = workbook([["id", "description"], [1, "ISO 4762 M8x30 8.8", None, "zorblax"]])
    book = openpyxl.load_workbook(path)
    book.create_sheet("Cover").append(["Category", "Scrap"])
    book.save(path)
    result = check(path, "bom")
    assert (result.exit_code, quoted(result)) == (0, {"D2": "zorblax", "A1": "Category", "B1": "Scrap"})
    assert check(path, "bom", strict=True, ignore=["Cover", "Report!D2"]).exit_code == 0


@pytest.mark.parametrize(("column", "address"), [(3, "D2502"), (4, "E2502"), (5, "F2502")])
def test_an_odd_cell_far_down_a_column_is_quoted_first(audit, monkeypatch, column, address):
    monkeypatch.setattr(size_limits, "BATCH_ROWS", 1_000)
    rows = [["1", "2", "1.5", "AB", f"2026-01-01 {row:05}", ""] for row in range(3_000)]
    rows[2_500][column] = "zorblax"
    result = audit("LSL,USL,Actual,Operator,Time,Remarks\n" + "".join(",".join(row) + "\n" for row in rows))
    assert {"address": address, "text": "zorblax"} in [group["cells"][0] for group in result.summary["unused_cells"]]
    assert len(quoted(result)) <= 61
