"""Every filled column is read, unread or in doubt."""

import polars as pl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

pytestmark = pytest.mark.slow

BORE = ("dimensions", "Feature,Nominal,Tolerance,Actual", "bore,20,±0.05,20.01")
ONE_SIDE = ("dimensions", "Feature,Nominal,Upper tol,Actual", "bore,20,0.05,19.6")
PART = ("bom", "Item,Description", "1,DIN 912 M6x20 8.8")
LOADED = ("bom", "id,kind,thread,property_class,force", "1,bolt,M10,8.8,25000")
few = settings(max_examples=8, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def with_column(audit):
    def with_column(sheet, header, cell, **options):
        rules, headers, cells = sheet
        return audit(f'{headers},"{header}"\n{cells},"{cell}"\n', rules, **options)

    return with_column


def reading_of(result):
    return result.summary["inputs"][0]["readings"][0]


@pytest.mark.parametrize(
    ("sheet", "header", "cell", "input"),
    [
        (PART, "Fz [kN]", "9", "force"),
        (PART, "Demand", "90 kN", "force"),
        (PART, "Xyz", "90000", "force"),
        (LOADED, "Wind load", "5", "force"),
        (LOADED, "Regime", "alternating", "load_type"),
        (BORE, "Cavity B", "20.31", "measured"),
        (BORE, "Visual", "NOK", "result"),
        (BORE, "Spezifikation erfüllt", "nein", "result"),
        (ONE_SIDE, "Xyz", "0.05", "lower_tolerance"),
    ],
)
def test_evidence_puts_a_column_in_doubt(with_column, sheet, header, cell, input):
    result = with_column(sheet, header, cell)
    assert result.exit_code == 3
    assert reading_of(result)["doubted"][header][0] == input


@pytest.mark.parametrize(
    ("sheet", "header", "cell"),
    [
        (BORE, "Cavity B", "20.02"),
        (BORE, "Visual", "OK"),
        (BORE, "Xyz", "21"),
        (BORE, "Actual - Nominal", "0.01"),
        (PART, "Xyz", "100244"),
        (PART, "Head diameter", "10"),
        (PART, "Part type", "screw"),
        (("threads", "thread,Major dia", "M10-6g,9.9"), "Major dia min", "9.732"),
    ],
)
def test_a_doubt_needs_evidence_and_must_be_able_to_change_a_verdict(with_column, sheet, header, cell):
    result = with_column(sheet, header, cell)
    assert (result.exit_code, reading_of(result)["unused"]) == (0, [header])


def test_a_doubt_is_said_once_with_what_settles_it(audit, run, write):
    text = "Actual,USL,Cavity B\n" + "20.01,20.1,20.31\n" * 3
    [doubt] = audit(text).summary["doubts"]
    assert "--map 'measured 2=Cavity B' or --ignore 'Cavity B'" in doubt
    assert 'map."measured 2" = "Cavity B" or ignore = ["Cavity B"]' in doubt
    for line, code in (('map."measured 2" = "Cavity B"', 1), ('ignore = ["Cavity B"]', 0)):
        write("normcheck.toml", line)
        assert run("check", "data.csv", "--rules", "dimensions").code == code


def test_strict_columns_doubts_what_is_filled_and_not_ignored(audit):
    result = audit("Actual,USL,Date,Empty,Shift\n1,2,today,,A\n", strict_columns=True, ignore=["Shift"])
    assert (result.exit_code, list(reading_of(result)["doubted"])) == (3, ["Date"])


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_a_column_that_is_filled_only_far_down_is_noticed(audit, tmp_path, suffix):
    frame = pl.DataFrame({"Actual": 20.01, "USL": 20.1, "Xyz": [*[None] * 1500, 20.3]})
    getattr(frame, f"write_{suffix}")(tmp_path / f"late.{suffix}")
    assert list(reading_of(audit(tmp_path / f"late.{suffix}"))["doubted"]) == ["Xyz"]


def test_a_column_without_a_header_goes_by_its_letter(audit):
    text = "Actual,USL,,Date\n20.01,20.1,20.31,today\n"
    assert list(reading_of(audit(text))["doubted"]) == ["column C"]
    assert audit(text, map={"measured": "column C"}).exit_code == 1


def test_a_line_may_leave_out_a_last_column_that_is_only_watched(audit):
    assert audit("Actual,USL,Status,Notes\n1,2\n").exit_code == 0


def test_a_sheet_that_is_passed_over_is_doubted_by_the_same_evidence(audit, tmp_path):
    book = Workbook()
    sheets = {
        "A": [["Actual", "USL"], [1, 2]],
        "B": [["Nominal", "Tolerance", "Caliper"], [20, "H7", 20.9]],
        "Cover": [["Customer", "Date"], ["Works", "today"]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    [doubt] = audit(tmp_path / "book.xlsx").summary["doubts"]
    assert "sheet 'B': the column 'Caliper'" in doubt


def test_more_readings_on_a_wide_sheet_are_in_doubt(audit, write):
    plan = write("plan.csv", "characteristic,nominal,tolerance\nbore,20,H7\n")
    assert audit("Piece,bore,Name\n1,20.01,A\n", with_file=plan).exit_code == 0
    assert audit("Piece,bore,bore 2\n1,20.01,20.3\n", with_file=plan).exit_code == 3


def headers_from(words):
    others = st.lists(st.sampled_from(["2", "B", "max", "peak", "xyz", "supplier", "nový", "zweite"]), max_size=2)
    phrases = st.tuples(st.sampled_from(words), others).flatmap(lambda pair: st.permutations([pair[0], *pair[1]]))
    return st.tuples(phrases.map(" ".join), st.sampled_from([str, str.upper, str.title])).map(
        lambda pair: pair[1](pair[0])
    )


@few
@given(
    st.tuples(st.just(PART), headers_from(["load", "síla", "obciążenie", "Zugkraft", "shear"]), st.just("90000"))
    | st.tuples(st.just(BORE), headers_from(["remeasured", "měření", "odczyt", "Messung"]), st.just("20.31"))
)
def test_a_failing_column_under_an_input_s_words_never_leaves_exit_0(with_column, case):
    assert with_column(*case).exit_code != 0


@few
@given(
    st.sampled_from([BORE, ONE_SIDE, PART, LOADED]),
    st.sampled_from(["Price", "Hmotnost", "Stock", "Teplota", "Temperatur", "Ilość", "Order no", "Cpk"]),
    st.sampled_from(["20.31", "19.95", "90000", "0.05", "A"]),
)
def test_a_context_column_never_changes_a_verdict(audit, with_column, sheet, header, cell):
    rules, headers, cells = sheet
    before, after = audit(f"{headers}\n{cells}\n", rules), with_column(sheet, header, cell)
    assert (after.exit_code, after.counts) == (before.exit_code, before.counts)


@few
@given(
    st.sampled_from([("Tolerance", "Drawing tolerance"), ("Tolerance", "USL"), ("Upper tol", "Max"), ("USL", "UTL")]),
    st.tuples(st.integers(1, 9), st.integers(1, 9)),
)
def test_a_limit_stated_twice_passes_only_if_each_alone_does(audit, headers, hundredths):
    def exit_code(*stated):
        forms = {"Tolerance": "±0.0{}", "Drawing tolerance": "±0.0{}", "Upper tol": "0.0{}"}
        cells = [forms.get(header, "20.0{}").format(size) for header, size in stated]
        return audit(
            f"Nominal,Actual,{','.join(header for header, _ in stated)}\n20,20.045,{','.join(cells)}\n"
        ).exit_code

    assert (exit_code(*zip(headers, hundredths, strict=True)) == 0) <= (min(hundredths) > 4.5)
