"""Which layout a sheet has, where its header stands, and which columns hold readings and statistics."""

import pytest

from normcheck import NormcheckError

LIMITS = "Characteristic,LSL,USL"
PLAIN = f"{LIMITS},Actual\nbore,1,2,1.5"
PCDMIS = (
    "DIM A= LOCATION OF CIRCLE C1  UNITS=MM\n"
    "AX    NOMINAL       +TOL       -TOL       MEAS\n"
    "D      10.000      0.100      0.100     10.010"
)


@pytest.mark.parametrize(
    ("sheet", "layout", "header_line", "title_lines"),
    [
        (PLAIN, "", 1, []),
        (f"Report\n\nLot:,L1\n{PLAIN}", "", 4, [1, 3]),
        (f"{LIMITS},Sample 1,Sample 2\nbore,1,2,1.5,1.6", "parts-in-columns", 1, []),
        (f"Lot:,L1\n{LIMITS},1,2\nbore,1,2,1.5,1.6", "parts-in-columns", 2, [1]),
        ("Part,a,b\nUSL,2,4\nLSL,1,3\n1,1.5,3.5", "limits-above", 1, []),
        ("USL,2,4\nLSL,1,3\nSerial,a,b\n1,1.5,3.5", "limits-above", 3, []),
        ("Part,a,b\n1,1.5,3.5\nUSL,2,4\nLSL,1,3", "limits-above", 1, []),
        ("Report\nCustomer:,Acme\nCharacteristic,a,b\nUSL,2,4\nLSL,1,3\n1,1.5,3.5", "limits-above", 3, [1, 2]),
        (PCDMIS, "pc-dmis", None, []),
    ],
)
def test_the_layout_and_the_header_line(block, sheet, layout, header_line, title_lines):
    proposed = block(sheet)
    assert (proposed.layout, proposed.header_line) == (layout, header_line)
    assert [line for line, _ in proposed.titles] == title_lines


def test_the_option_names_the_header_line(block):
    sheet = f"{PLAIN}\nLSL,USL,Actual\n1,2,1.5"
    assert (block(sheet).header_line, block(sheet, header_line=3).header_line) == (1, 3)


@pytest.mark.parametrize(
    ("headers", "options", "pieces", "doubts"),
    [
        ("A,B", {}, ["A", "B"], []),
        ("A,B", {"layout": "parts-in-columns"}, ["A", "B"], []),
        ("Sample 1,Sample 2", {"layout": "table"}, [], []),
        ("Sample 1,Sample 2", {"ignore": ("Sample 1",)}, ["2"], []),
    ],
)
def test_options_settle_the_pieces(block, headers, options, pieces, doubts):
    proposed = block(f"{LIMITS},{headers}\nbore,1,2,1.5,2.5", **options)
    assert [column.piece for column in proposed.readings] == pieces
    assert [doubt.code for doubt in proposed.doubts] == doubts


@pytest.mark.parametrize(
    ("headers", "pieces"),
    [
        ("Sample 1,Sample 2", "1 2"),
        ("Actual,Actual 2", "1 2"),
        ("Pomiar 1,Pomiar 2", "1 2"),
        ("1. měření,2. měření", "1 2"),
        ("Teil Nr. 1,Teil Nr. 2", "1 2"),
        ("#1,#2", "1 2"),
        ("1,2", "1 2"),
        ("Actual,", "1 2"),
        ("240117,240121", "240117 240121"),
        ("SN-0412,SN-0415", "SN-0412 SN-0415"),
    ],
)
def test_each_column_is_a_piece(readings, headers, pieces):
    first, second = pieces.split()
    sheet = f"{LIMITS},{headers}\nbore,9.9,10.1,10.05,10.15"
    assert readings(sheet, "line id lower_limit measured upper_limit") == [
        (2, first, "9.9", "10.05", "10.1"),
        (2, second, "9.9", "10.15", "10.1"),
    ]


@pytest.mark.parametrize(
    ("sheet", "options", "columns"),
    [
        (PLAIN, {}, []),
        (
            f"{LIMITS},Sample 1 [mm],Sample 2 [µm]\nbore,1,2,1.5,1500",
            {},
            [(3, "Sample 1 [mm]", "measured", "mm", "1"), (4, "Sample 2 [µm]", "measured", "µm", "2")],
        ),
        (
            f"{LIMITS},Actual 1,Result 1,Actual 2,Result 2\nbore,1,2,1.5,OK,2.5,NOK",
            {},
            [(3, "Actual 1", "measured", "", "1"), (5, "Actual 2", "measured", "", "2")],
        ),
        (
            "Thread,Sample 1,Sample 2\nM10-6g,8.95,8.80",
            {"rules": "threads"},
            [(1, "Sample 1", "pitch_diameter", "", "1"), (2, "Sample 2", "pitch_diameter", "", "2")],
        ),
        (
            "Thread,Major diameter 1,Pitch diameter 1\nM10-6g,9.9,8.95",
            {"rules": "threads"},
            [(1, "Major diameter 1", "major_diameter", "", "1"), (2, "Pitch diameter 1", "pitch_diameter", "", "1")],
        ),
        (
            "Part,Operator,a,b\nUSL,,2,4\nLSL,,1,3\n1,Eva,1.5,3.5",
            {},
            [(2, "a", "measured", "", ""), (3, "b", "measured", "", "")],
        ),
        (
            "id,a,b [in],c\n1,1.5,3.5,7",
            {"planned": ["a", "b"]},
            [(1, "a", "measured", "", ""), (2, "b", "measured", "in", "")],
        ),
    ],
)
def test_the_columns_of_readings(block, sheet, options, columns):
    proposed = block(sheet, **options).readings
    assert [(one.position, one.label, one.input, one.unit, one.piece) for one in proposed] == columns


def test_a_retest_may_be_blank(block):
    proposed = block(f"{LIMITS},Sample 1,Sample 2,Retest\nbore,1,2,1.5,1.6,")
    assert [column.is_optional for column in proposed.readings] == [False, False, True]


@pytest.mark.parametrize(
    ("sheet", "spare"),
    [
        (f"{LIMITS},1,2,3,4\nbore,1,2,1.5,1.6,,", {"3", "4"}),
        (f"{LIMITS},1,2,3,4\nbore,1,2,1.5,,1.6,", {"4"}),
        (f"{LIMITS},Qty. Tested,1,2,3,4\nbore,1,2,3,1.5,1.6,,", {"4"}),
    ],
)
def test_empty_columns_at_the_end_are_spare_unless_counted_as_tested(block, sheet, spare):
    assert block(sheet).spare_pieces == spare


def test_numbered_columns_beside_the_reading_are_no_pieces(readings):
    assert readings(f"{LIMITS},measured,Part 1,Part 2\nbore,1,2,1.5,4711,4712", "measured") == [("1.5",)]


def test_a_header_that_is_merged_only_to_be_wider_has_one_column(readings):
    rows = [["Serial no.", "S7"], ["Item", None, "LSL", "USL", "Results"], [1, "bore", 1, 2, 1.5]]
    assert readings(rows, "id measured", merges=["A2:B2", "E2:G2", "E3:G3"]) == [("S7", "1.5")]


@pytest.mark.parametrize(
    ("sheet", "statistics"),
    [
        (
            "Characteristic,Nominal,Tolerance,1,2,Mean,Min,Max,Range,OK\nbore,10,±0.1,10.0,10.2,10.1,10.0,10.2,0.2,NOK",
            {5: "mean", 6: "smallest", 7: "largest", 8: "spread"},
        ),
        (f"{LIMITS},1,2,Min,Max\nbore,1,2,1.5,2.5,0,9", {5: "smallest", 6: "largest"}),
        ("Characteristic,1,2,Min,Max\nbore,1.5,2.5,1.5,2.5", {3: "smallest", 4: "largest"}),
        ("Characteristic,1,2,Min,Max\nbore,1.5,2.5,1,2", {}),
    ],
)
def test_the_columns_of_statistics(block, sheet, statistics):
    proposed = block(sheet)
    assert {column.position: column.kind for column in proposed.statistics} == statistics
    assert statistics.keys().isdisjoint(proposed.fields)


def test_other_limits_without_a_header_of_their_own_are_refused(block):
    with pytest.raises(NormcheckError, match="line 5 gives 'USL' otherwise than line 2"):
        block("Part,a\nUSL,2\nLSL,1\n1,1.5\nUSL,1.2\nLSL,1\n2,1.5\n")
