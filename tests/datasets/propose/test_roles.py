"""The input that each field is read as, why, and what else it may be. In these sheets, | ends a row."""

import pytest

from normcheck.datasets.maps.roles import Why


@pytest.fixture
def assignment(block):
    return lambda sheet, *args, **options: block(sheet.replace("|", "\n"), *args, **options).assignment


def inputs_of_columns(assignment):
    return [role.input.name for role in sorted(assignment.columns.values(), key=lambda role: role.position)]


@pytest.mark.parametrize(
    ("sheet", "options", "name", "header", "why"),
    [
        ("USL,measured|2,1.5", {}, "measured", "measured", Why.NAME),
        ("USL,Istwert|2,1.5", {}, "measured", "Istwert", Why.NAME),
        ("USL,Actual,Foo|2,1.5,1.6", {"map": {"measured": "Foo"}}, "measured", "Foo", Why.NAME),
        ("USL,Measured size|2,1.5", {}, "measured", "Measured size", Why.WORDS),
        ("USL,Sample 1,Sample 2|2,1.5,1.6", {}, "measured", "Sample", Why.PLACE),
        ("Lot:,L1|LSL,USL,Actual|1,2,1.5", {}, "lot", "Lot", Why.PLACE),
        ("Nominal,Max,Actual|20,20.1,20", {}, "upper_limit", "Max", Why.CELLS),
        ("Item,Qty|Hex bolt M8x30,6", {"rules": "bom"}, "id", "Item", Why.FALLBACK),
        ("Item,Qty|Hex bolt M8x30,6", {"rules": "bom"}, "description", "Item", Why.CELLS),
    ],
)
def test_a_role_says_why(assignment, sheet, options, name, header, why):
    role = assignment(sheet, **options).columns[name]
    assert (role.header, role.why) == (header, why)


@pytest.mark.parametrize(
    ("sheet", "inputs"),
    [
        ("Nominal,Min,Max,Actual|20,19.9,20.1,20.05", "nominal lower_limit upper_limit measured"),
        ("Nominal,Min,Max,Actual|0.6,-0.2,0.2,0.15", "nominal lower_tolerance upper_tolerance measured"),
        ("Nominal,Upper,Lower,Actual|20,0.1,-0.1,20", "nominal upper_tolerance lower_tolerance measured"),
        ("Nominal,UTol,LTol,Actual|20,0.03,-0.02,20", "nominal upper_tolerance lower_tolerance measured"),
        ("Soll,OTol,UTol,Ist|20,0.03,-0.02,20", "nominal upper_tolerance lower_tolerance measured"),
        ("Value,Tolerance,Result|20,±0.1,23", "nominal tolerance measured"),
        ("Sample,Actual,USL|7,1.5,2|8,1.5,2", "id measured upper_limit"),
        ("Sample,Actual,USL|7,1.5,2|7,1.5,2", "measured upper_limit"),
    ],
)
def test_loose_headers_that_their_neighbours_and_cells_settle(assignment, sheet, inputs):
    roles = assignment(sheet)
    assert inputs_of_columns(roles) == inputs.split()
    assert (roles.alternatives, roles.negated, roles.maybe_negated) == ([], None, None)


def test_a_role_has_the_unit_of_its_header(assignment):
    roles = assignment("Nominal [mm],Lower [µm],Upper [µm],Actual|20,15,28,20.02").columns
    units = {name: role.unit for name, role in roles.items()}
    assert units == {"nominal": "mm", "lower_tolerance": "µm", "upper_tolerance": "µm", "measured": ""}


@pytest.mark.parametrize(
    ("sheet", "candidates"),
    [
        ("Nominal,Lower limit,Actual|20,-0.05,19.6", [("Lower limit", "lower_tolerance")]),
        ("Nominal,Upper tol,Actual|20,20.05,20.4", [("Upper tol", "upper_limit")]),
        ("Nominal,UTol,Actual|20,0.05,20.4", [("UTol", "upper_tolerance")]),
        ("Actual,USL,Remeasured|20.01,20.1,20.31", [("Remeasured", "measured")]),
        ("Wert,OGW,Messung|20.01,20.1,1", []),
        (
            "Nominal,+Tol,-Tol,Actual,Max,Min|20,0.02,-0.02,20.31,20.33,20.29",
            [("Max", "measured"), ("Min", "measured"), ("Max", "upper_limit"), ("Min", "lower_limit")],
        ),
    ],
)
def test_second_candidates(assignment, sheet, candidates):
    assert [(role.header, role.input.name) for role in assignment(sheet).second_candidates()] == candidates


@pytest.mark.parametrize(
    ("sheet", "is_negated", "may_be_negated"),
    [
        ("Nominal,+Tol,-Tol,Actual|11,0.05,0.02,11|48,0.1,0.1,48", True, False),
        ("Nominal,+Tol,-Tol,Actual|20,0.035,0.022,20.03|10,0.1,-0.1,10", False, False),
        ("Nominal,+Tol,-Tol,Actual|20,0.05,0.02,20.03", False, True),
        ("nominal,upper_tolerance,lower_tolerance,measured|20,0.05,0.02,19.99", False, False),
    ],
)
def test_a_lower_deviation_without_a_sign(assignment, sheet, is_negated, may_be_negated):
    roles = assignment(sheet)
    assert (bool(roles.negated), bool(roles.maybe_negated)) == (is_negated, may_be_negated)


@pytest.mark.parametrize(("header", "cell", "question"), [("Status", "OK", None), ("Not OK", "X", "bad")])
def test_a_column_of_verdicts(assignment, header, cell, question):
    (stated,) = assignment(f"Actual,USL,{header}|1.5,2,{cell}").verdicts
    assert (stated.column.header, stated.question) == (header, question)
