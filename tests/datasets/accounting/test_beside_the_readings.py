"""What a title, a signature or a column without limits says about the part."""

import pytest

pytestmark = pytest.mark.slow

COLUMNS = "Characteristic,Requirement,Actual"
GOOD = f"{COLUMNS}\nbore,Ø10 ±0.1,10.05\n"


@pytest.mark.parametrize(
    ("unit", "row", "exit_code"),
    [
        ("mm", "coating,min. 8 µm,5", 1),
        ("mm", "Roughness,Ra 1.6,3.2 µm", 3),
        ("in", "Roughness,Ra 1.6,3.2 µm", 3),
        ("in", "Roughness,Ra 32,28", 0),
        ("mm", "Roughness,Ra 1.6 µm,1.2", 0),
        ("mm", "angle,45° ±1°,45.2", 0),
        ("in", "coating,min. 8 µm,5", 1),
        ("in", "angle,45° ±1°,45.2", 0),
        ("in", "length,1 ±0.01,25.5 mm", 0),
    ],
)
def test_the_unit_of_a_title_yields_to_that_of_a_requirement(audit, unit, row, exit_code):
    assert audit(f"Units:,{unit}\n{GOOD}{row}\n").exit_code == exit_code


@pytest.mark.parametrize(
    ("title", "exit_code"),
    [
        ("Dimensions:,OK,Overall result:,NOK", 3),
        ("Part number,Lot,Result\nC-17,L4,NOK", 3),
        ("Lot,Dimensions,Visual\nL4,OK,NOK", 3),
        ("Visual inspection:,NOK", 3),
        ("Vizuální kontrola:,nevyhovuje", 3),
        ("Accepted:,,Rejected:,X", 3),
        ("Decision:,☐ Accepted,☒ Rejected", 3),
        ("Approved:,no", 3),
        ("Accepted:,X,Rejected:,", 0),
        ("Accepted:,5,Rejected:,0", 0),
        ("Lot,Inspected,Rejected\nL4,5,0", 0),
        ("Part:,C-17,Lot:,L4\nResult:,OK,NOK", 0),
        ("Decision:,☒ Accepted,☐ Rejected", 0),
        ("Result:,OK/NOK", 0),
        ("Approved:,yes,no", 0),
        ("Machine:,NC,Colour:,red", 0),
        ("Inspector:,KO", 0),
        ("Rework:,no,Defects:,none", 0),
    ],
)
def test_a_rejection_in_the_title(audit, title, exit_code):
    assert audit(f"{title}\n{GOOD}").exit_code == exit_code


@pytest.mark.parametrize(
    ("foot", "passes"),
    [
        ("Freigegeben:,nein,", False),
        ("Approved:,,No", False),
        ("Approved: no,,", False),
        ("Approved:,yes,", True),
        ("Approved:,yes,no", True),
        ("Remarks:,no,", True),
    ],
)
def test_approval_that_is_withheld_is_no_signature(audit, foot, passes):
    assert (audit(f"{GOOD}{foot}\n").exit_code == 0) == passes


def test_one_piece_that_is_not_approved(audit):
    assert audit("Characteristic,Requirement,1,2,3\nbore,17 ±0.1,17,17,17\nApproved,,yes,no,yes\n").exit_code != 0


@pytest.mark.parametrize(
    ("header", "first", "second", "passes"),
    [
        ("Thread", "GO", "NO GO", False),
        ("Závit", "ano", "ne", False),
        ("Thread gauge", "OK", "does not enter", False),
        ("Weight (max 120 g)", "118", "125", False),
        ("Weight (max 120 g)", "118", "119", True),
        ("Thread", "GO", "GO", True),
        ("Thread gauge", "OK", "OK", True),
        ("Note", "OK", "new insert", True),
        ("Shift (1-3)", "1", "2", True),
    ],
)
def test_a_column_without_limits_above_it(audit, header, first, second, passes):
    text = f"Part,Bore,{header}\nUSL,19.05,\nLSL,18.95,\n1,19.01,{first}\n2,19.03,{second}\n"
    assert (audit(text).exit_code == 0) == passes


@pytest.mark.parametrize(("first", "second", "passes"), [("none", "cracked", False), ("OK", "OK", True)])
def test_a_requirement_in_words_makes_a_characteristic(audit, first, second, passes):
    text = f"Part,Bore,Visual\nSpec,19 ±0.05,no cracks\n1,19.01,{first}\n2,19.03,{second}\n"
    assert (audit(text).exit_code == 0) == passes


@pytest.mark.parametrize(("spread", "exit_code"), [(0.11, 0), (0.35, 3)])
def test_a_range_is_no_greater_than_that_of_its_readings(audit, spread, exit_code):
    text = f"Characteristic,Requirement,1,2,3,Range\nbore,17 ±0.1,17.02,17.06,16.95,{spread}\n"
    assert audit(text).exit_code == exit_code
