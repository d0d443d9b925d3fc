"""Options and reports go by the headers that a file has, whatever its layout."""

import pytest

pytestmark = pytest.mark.slow

PCDMIS = [
    [],
    [None, "PC-DMIS Part Program", "hinge.PRG"],
    [None, "LOC1", "Units", "MM"],
    [None, "Dimension", "Description", "Feature", "Axis", "Segment", "NOMINAL", "MEAS", "+TOL", "-TOL"],
    [None, "LOC1", "location", "P1", "X", None, 31, 31.02, 0.1, -0.1],
    [None, "LOC1", "location", "P2", "Y", None, 14, 14.16, 0.1, -0.1],
]
SHEETS = {
    "plain.csv": "Lot:,L1\nElement,Property,Nominal,Actual\nhole,X,5 ±0.1,5\n",
    "pieces.csv": "Lot:,L1\nFeature,Nominal,Sample 1,Sample 2,Min,Max\nbore,1 ±1,1.5,1.6,1.5,1.6\n",
    "above.csv": "Lot:,L1\nPart,a,b\nUSL,2,4\nLSL,1,3\n1,1.5,3.5\nMax,1.5,3.5\n",
    "pcdmis.txt": "DIM A= LOCATION OF CIRCLE C1  UNITS=MM\nAX NOMINAL +TOL -TOL MEAS\nD 10 0.1 0.1 10\n",
    "qdas.dfq": ("K0100 1\nK2001/1 7\nK2002/1 bore\nK2110/1 1\nK2111/1 2\nK0001/1 1.5\n"),
}
NAMELESS = "Characteristic,LSL,USL,Sample 1,Sample 2,\nbore,1,2,1.5,1.6,2.5\n"


def headers_by_file(result):
    """The headers that summary.json says were read. Q-DAS may have two keys for one input."""
    accounts = [one["readings"][0] for one in result.summary["inputs"]]
    return [{header for text in one["columns"].values() for header in text.split(", ")} - {""} for one in accounts]


def test_the_summary_names_only_headers_that_the_file_has(audit, write, workbook):
    result = audit([*(write(name, text) for name, text in SHEETS.items()), workbook(PCDMIS)])
    assert headers_by_file(result) == [
        {"Lot", "Element", "Nominal", "Actual"},
        {"Lot", "Feature", "Nominal", "Sample 1", "Sample 2"},
        {"Lot", "Part", "a", "b", "USL", "LSL"},
        {"DIM", "NOMINAL", "+TOL", "-TOL", "MEAS"},
        {"K0001", "K2001", "K2002", "K2110", "K2111"},
        {"Dimension", "NOMINAL", "MEAS", "+TOL", "-TOL"},
    ]


def test_so_does_that_of_a_wide_sheet(audit, write):
    plan = write("plan.csv", "characteristic,LSL,USL\na,1,2\nb,3,4\n")
    assert headers_by_file(audit("Serial,a,b\n1,1.5,3.5\n", with_file=plan))[0] == {"Serial", "a", "b"}


def test_map_names_the_headers_of_pc_dmis(cells, workbook):
    findings = cells(
        workbook(PCDMIS), "characteristic value verdict", map={"measured": "MEAS", "characteristic": "Dimension"}
    )
    assert findings == [("LOC1 P1 X", 31.02, "pass"), ("LOC1 P2 Y", 14.16, "fail")]


def test_map_names_a_column_of_pc_dmis_that_has_no_role(cells, workbook):
    assert cells(workbook(PCDMIS), "id verdict", map={"id": "Feature"}) == [("P1", "pass"), ("P2", "fail")]


def test_a_nameless_column_after_the_samples_goes_by_its_letter(audit, account):
    assert list(account(NAMELESS)["doubted"]) == ["column F"]
    assert audit(NAMELESS, ignore=["column F"]).exit_code == 0


def test_yes_and_no_under_one_header_keep_their_names(audit):
    result = audit("Characteristic,USL,Actual,Conforms,\n,,,yes,no\nbore,2,1.5,,x\n")
    columns = result.summary["inputs"][0]["readings"][0]["columns"]
    assert (columns["result"], columns["result (2)"]) == ("Conforms yes", "Conforms no")
    assert result.findings["verdict"].to_list() == ["unjudged"]


def test_map_finds_the_stem_of_the_pieces_beside_another_reading(cells):
    text = "Feature,USL,Sample 1,Sample 2,Actual\nbore,2,1.5,2.5,1.7\n"
    assert cells(text, "value verdict", map={"measured": "Sample"}) == [(1.5, "pass"), (2.5, "fail")]
