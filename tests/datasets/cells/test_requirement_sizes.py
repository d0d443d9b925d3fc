"""Units of readings beside a requirement that is one cell."""

import polars as pl
import pytest

from normcheck.datasets.cells.quantities import unit_column
from normcheck.datasets.cells.row_units import in_row_units
from normcheck.engine.batch import DOUBT, NOTE, origin_column
from normcheck.engine.language.model import Input

INPUTS = {
    "measured": Input("measured", unit="mm", unit_from="unit"),
    "tolerance": Input("tolerance", "text", unit_from="unit", unit_role="deviation"),
    "unit": Input("unit", "text"),
}

# A plan's requirement in µm, a bare reading, and each interpretation of it in the row's unit.
UNDER_A_PLAN = [
    ("50 MAX", 0.5, [(0.5, "µm")]),
    ("50 MAX", 0.06, [(60, "µm"), (0.06, "µm")]),
    ("0-50", 0.06, [(60, "µm"), (0.06, "µm")]),
    ("8-15", 0.012, [(12, "µm")]),
    ("Ø20 ±5", 20.003, [(20.003, "mm")]),
    ("Ø20 ±5", 20003, [(20.003, "mm")]),
    ("Ø25 ±1", 25.4, [(25.4, "mm"), (25.4, "µm")]),
    ("Ø25 µm ±1", 25.4, [(25.4, "µm")]),
    ("Ø20000 ±5", 20003, [(20003, "µm")]),
]


def joined(cases):
    """The rows as they are after the join with a plan."""
    rows = pl.DataFrame([case[:2] for case in cases], {"tolerance": pl.String, "measured": pl.Float64}, orient="row")
    from_plan = {origin_column(name): pl.lit("plan.csv:2") for name in ("tolerance", "unit")}
    return rows.with_columns(unit=pl.lit("µm"), **{unit_column("tolerance"): pl.lit("µm")}, **from_plan)


@pytest.mark.parametrize("cases", [UNDER_A_PLAN, *([case] for case in UNDER_A_PLAN)])
def test_a_bare_reading_has_the_same_unit_in_any_batch(cases):
    rows = in_row_units(joined(cases), INPUTS)
    assert rows.select(pl.col("measured").round(9), "unit").rows() == [one for case in cases for one in case[2]]


def test_the_assumed_unit_is_noted_and_a_doubt_names_both():
    rows = in_row_units(joined(UNDER_A_PLAN[:2]), INPUTS)
    assert rows[NOTE][0] == "the reading names no unit, so 'µm' is assumed"
    assert rows[DOUBT][2].startswith("measured may be in µm or in mm")


def test_microns_beside_a_diameter_are_the_unit_of_its_deviations(cells):
    table = "tolerance,unit,measured\nØ20 ±5,µm,20.003\nØ20 ±5,µm,20.007\n"
    assert cells(table, "verdict upper unit") == [("pass", 20.005, "mm"), ("fail", 20.005, "mm")]


def test_a_reading_on_another_scale_is_told_so(cells):
    table = "tolerance,unit,measured\n300 MIN,HV10,320 HB\n"
    assert cells(table, "verdict message") == [("unjudged", "measured '320 HB' cannot be converted to HV10")]


def test_the_calculation_is_in_the_rows_unit(run, write):
    table = write("a.csv", "nominal,tolerance,unit,measured\n25,±0.005 mm,µm,60\n")
    out = run("explain", table, "--rules", "dimensions", "--line", 2).out
    assert "20 µm ≤ 60 µm ≤ 30 µm" in out
    assert "0.005 mm × 1000" in out
