"""The rows that hold no readings, among the first rows and in later chunks."""

import pytest

from normcheck import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.maps.block import RowRole

FORM, HEADER, FACTS, SPARE = RowRole.FORM, RowRole.HEADER, RowRole.FACTS, RowRole.SPARE
STATISTIC, STATISTIC_OR_LIMIT = RowRole.STATISTIC, RowRole.STATISTIC_OR_LIMIT

TABLE = "Characteristic,LSL,USL,Actual\nbore,1,2,1.5\n"
LONG = "id,characteristic,LSL,USL,measured\n1,a,1,2,1.5\n2,a,1,2,1.7\n"
ABOVE = "Part,a\nUSL,2\nLSL,1\n"


def roles_by_line(block):
    return {row.line: row.role for row in block.other_rows}


@pytest.mark.parametrize(
    ("sheet", "roles"),
    [
        (TABLE, {}),
        (f"{TABLE}Signature:,,,", {3: FORM}),
        (f"{TABLE}Decision:,rejected,,", {}),
        (f"{TABLE}Sheet,1,2,", {}),
        (f"Lot:,L1,,\n{TABLE}" * 2 + "Signature:,,,", {4: FORM, 5: FORM, 7: FORM}),
        ("Characteristic,Requirement,1,2\nbore,20 ±0.1,20.01,20.02\n,,,\nNotes:,All dimensions in mm,,", {4: FORM}),
        (f"{LONG}Mean,a,,,1.6", {4: STATISTIC_OR_LIMIT}),
        (f"{LONG}Grand total,,,,3.2", {4: STATISTIC_OR_LIMIT}),
        (f"{LONG}Mean,a,,,9", {}),
        (f"{LONG}Max,a,1,2,1.7", {}),
        (f"{LONG}Top,a,1,2,1.5", {}),
        (f"{ABOVE}Top,1.5\nBottom,2.5", {2: FACTS, 3: FACTS}),
        (f"{ABOVE}A,1.5\nR,2.5", {2: FACTS, 3: FACTS}),
        ("Part,a\n,deg\nUSL,2\nLSL,-\n1,1.5", {2: FACTS, 3: FACTS, 4: FACTS}),
        ("Part,a\nSpec,19 ±0.05\nGauge,CMM\nFrequency,100%\n1,19.01", {2: FACTS, 3: FACTS, 4: FACTS}),
        (",a\nMax,2\nMin,1\n1,1.5\n2,2.5\nMin,1.5\nMax,2.5", {2: FACTS, 3: FACTS, 6: STATISTIC, 7: STATISTIC}),
        (f"{ABOVE}1,1.5\n2,\nCpk,0.1\nApproved by:,", {2: FACTS, 3: FACTS, 5: SPARE, 6: STATISTIC, 7: FORM}),
        (f"{ABOVE}1,\n2,1.5", {2: FACTS, 3: FACTS}),
    ],
)
def test_the_roles_of_rows(block, sheet, roles):
    assert roles_by_line(block(sheet)) == roles


def test_a_row_of_statistics_has_its_kind(block):
    rows = block(f"{ABOVE}1,1.5\n2,2.5\nMean,2\nMin,1.5\nMax,2.5\nRange,1\nCpk,0.1").other_rows
    kinds = {row.label: row.statistic for row in rows if row.role == STATISTIC}
    assert kinds == {"Mean": "mean", "Min": "smallest", "Max": "largest", "Range": "spread", "Cpk": "index"}


def test_a_heading_is_merged_across_the_table(block):
    sheet = "Characteristic,LSL,USL,Actual\nSide A\nbore,1,2,1.5"
    assert (roles_by_line(block(sheet, merges=["A2:D2"])), roles_by_line(block(sheet))) == ({2: FORM}, {})


def test_stacked_deviations_are_one_tolerance(readings):
    rows = [["Characteristic", "Nominal", "Tolerance", "Actual"], ["bore", 20, 0.2, 20.1], [None, None, -0.1]]
    assert readings(rows, "line tolerance", merges=["A2:A3", "B2:B3", "D2:D3"]) == [(2, "+0.2/-0.1")]


def test_a_statistic_at_the_end_of_a_long_table_is_no_piece(readings):
    rows = "".join(f"{piece},a,1,2,1.5\n" for piece in range(1500))
    assert len(readings(f"id,characteristic,LSL,USL,measured\n{rows}Range,a,,,0\n", "line")) == 1500


class TestLaterChunks:
    """The first rows, and each chunk, are three rows long."""

    @pytest.fixture(autouse=True)
    def _short_chunks(self, monkeypatch):
        monkeypatch.setattr(size_limits, "SAMPLE_ROWS", 3)
        monkeypatch.setattr(size_limits, "BATCH_ROWS", 3)

    @pytest.mark.parametrize(
        ("title", "row", "role"),
        [("", "Characteristic,LSL,USL,Actual", HEADER), ("Lot:,L1", "Signature:,,,", FORM)],
    )
    def test_each_is_handed_back_and_has_only_its_own_rows(self, block, chunks, title, row, role):
        data = "bore,1,2,1.5\n"
        sheet = f"{title}\n{TABLE}{data * 3}{row}\n{data * 2}"
        assert not block(sheet).other_rows
        others = [[(one.number, one.line, one.role) for one in own.other_rows] for own, _ in chunks(sheet)]
        assert others == [[], [(1, 7, role)], []]

    def test_a_spare_piece_is_read_from_its_first_reading_on(self, chunks):
        sheet = "Characteristic,LSL,USL,1,2\n" + "a,1,2,1.5,\n" * 3 + "b,1,2,1.5,2.5\n" + "c,1,2,1.5,\n" * 3
        assert [own.spare_pieces for own, _ in chunks(sheet)] == [{"2"}, set(), set()]

    def test_a_row_may_name_another_input(self, chunks):
        rows = "M10-6g,Major diameter,9.9,9.8\n" * 3 + "M10-6g,Pitch diameter,8.9,8.8\n"
        maps = [own.inputs_by_name for own, _ in chunks(f"Thread,Feature,Sample 1,Sample 2\n{rows}", "threads")]
        assert maps == [{"Major diameter": "major_diameter"}, {"Pitch diameter": "pitch_diameter"}]

    def test_a_header_with_other_columns_is_refused(self, chunks):
        with pytest.raises(NormcheckError, match="on line 6 a second table starts"):
            list(chunks(TABLE + "bore,1,2,1.5\n" * 3 + "Characteristic,USL,LSL,Nominal"))
