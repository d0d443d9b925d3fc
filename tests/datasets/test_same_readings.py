"""The same readings, written in every layout, get the verdicts that whole-number arithmetic gives."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st


@st.composite
def inspections(draw):
    """For each characteristic, in µm: its nominal, its two deviations and the deviation of each piece."""
    pieces = draw(st.integers(2, 4))
    deviations = st.lists(st.integers(-60, 60), min_size=pieces, max_size=pieces)
    characteristic = st.tuples(st.integers(2_000, 90_000), st.integers(-50, -1), st.integers(1, 50), deviations)
    return {f"K{number}": row for number, row in enumerate(draw(st.lists(characteristic, min_size=1, max_size=3)))}


def mm(*lengths):
    return [f"{length / 1000:.3f}" for length in lengths]


def pieces_of(inspection):
    return range(len(inspection["K0"][3]))


def one_reading_to_a_row(inspection):
    yield ["id", "characteristic", "LSL", "USL", "measured"]
    for name, (nominal, lower, upper, deviations) in inspection.items():
        for piece, deviation in enumerate(deviations):
            yield [str(piece + 1), name, *mm(nominal + lower, nominal + upper, nominal + deviation)]


def parts_in_columns(inspection):
    yield ["Characteristic", "Nominal", *(f"Sample {piece + 1}" for piece in pieces_of(inspection)), "Min", "Max"]
    for name, (nominal, lower, upper, deviations) in inspection.items():
        readings = [nominal + deviation for deviation in deviations]
        yield [name, "{} +{}/{}".format(*mm(nominal, upper, lower)), *mm(*readings, min(readings), max(readings))]


def limits_above(inspection):
    rows = inspection.values()
    yield ["Part", *inspection]
    for index, label in enumerate(["Nominal", "-Tol", "+Tol"]):
        yield [label, *mm(*(row[index] for row in rows))]
    for piece in pieces_of(inspection):
        yield [str(piece + 1), *mm(*(row[0] + row[3][piece] for row in rows))]
    yield ["Max", *mm(*(row[0] + max(row[3]) for row in rows))]


def pcdmis_text(inspection):
    for piece in pieces_of(inspection):
        yield [f"SER NUMBER : {piece + 1}"]
        for name, (nominal, lower, upper, deviations) in inspection.items():
            deviation = deviations[piece]
            numbers = mm(nominal, upper, -lower, nominal + deviation, max(0, deviation - upper, lower - deviation))
            yield [f"DIM {name}= LOCATION OF CIRCLE C1  UNITS=MM"]
            yield ["AX    NOMINAL       +TOL       -TOL       MEAS     OUTTOL"]
            yield ["D " + "".join(f"{number:>11}" for number in numbers)]


def stored(cell):
    return float(cell) if cell.replace(".", "").lstrip("-").isdigit() else cell


@pytest.mark.slow
@settings(max_examples=8, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(inspections(), st.sampled_from(["comma", "semicolon", "workbook"]))
def test_every_layout_gives_the_same_verdicts(cells, workbook, inspection, saved_as):
    expected = {
        (str(piece + 1), name, "pass" if lower <= deviation <= upper else "fail")
        for name, (_, lower, upper, deviations) in inspection.items()
        for piece, deviation in enumerate(deviations)
    }
    for layout in (one_reading_to_a_row, parts_in_columns, limits_above, pcdmis_text):
        rows = list(layout(inspection))
        files = {
            "comma": "".join(",".join(row) + "\n" for row in rows),
            "semicolon": "".join(";".join(row).replace(".", ",") + "\n" for row in rows),
            "workbook": workbook([list(map(stored, row)) for row in rows]),
        }
        findings = cells(files[saved_as], "id characteristic verdict")
        assert sorted((piece, name.removesuffix(" D"), verdict) for piece, name, verdict in findings) == sorted(
            expected
        )
