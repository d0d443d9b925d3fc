import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from normcheck.engine.parsers.control import control_in
from normcheck.engine.parsers.registry import UnreadableError
from normcheck.engine.parsers.tolerance import PARSER, parse

REQUIREMENTS = {
    "32 ±0.05": {"size": 32, "lower": -0.05, "upper": 0.05},
    ".250 +/-.005 THRU": {"size": 0.25, "upper": 0.005, "unit": None},
    "Ø14 H7": {"size": 14, "hole": "h", "hole_grade": 7},
    "Js7": {"hole": "js", "size": None},
    "20 X7": {"hole": "x", "size": 20},
    "4X 6 ±0.1": {"form": "deviations", "size": 6},
    "4X R2 ±0.2": {"form": "deviations", "size": 2},
    "6.6 +0.1/-0": {"size": 6.6, "lower": 0, "upper": 0.1},
    "5 +0,1": {"size": 5, "lower": 0, "upper": 0.1},
    "20 0/-0.1": {"size": 20, "lower": -0.1, "upper": 0},
    "20-0.1": {"size": 20, "lower": -0.1, "upper": 0},
    "20 -0.007 -0.020": {"size": 20, "lower": -0.02, "upper": -0.007},
    "11.9/12.1": {"least": 11.9, "most": 12.1},
    "12,1 - 11,9": {"least": 11.9, "most": 12.1},
    "max. 0,05": {"most": 0.05, "least": None},
    "MAX .005": {"most": 0.005},
    "3 MIN": {"least": 3, "most": None, "unit": None},
    "45° ±30'": {"size": 45, "upper": 0.5, "unit": "°"},
    '30° ±36"': {"upper": 0.01, "unit": "°"},
    '1/2" ±1/64': {"size": 0.5, "size_unit": "in", "upper": 0.396875, "unit": "mm"},
    "1x45° ±0.2": {"size": 1, "upper": 0.2, "unit": None},
    "2X 45° ±1°": {"size": 45, "upper": 1},
    "±5 µm": {"upper": 0.005, "unit": "mm", "row_unit": None},
    "25 ±5 µm": {"size": 25, "size_unit": "µm", "row_unit": "µm"},
    "±0.5° in": {"upper": 0.5, "unit": "°"},
    "±5 µm in": {"upper": 0.005, "unit": "mm"},
    "±.01 THRU in": {"upper": 0.254, "unit": "mm"},
    "H7 µm": {"hole": "h"},
    "ČSN ISO 2768-mK": {"general_class": "m", "geometric_class": "K"},
    "⌖ Ø0.2 Ⓜ A B": {"width": 0.2, "modifier": "MMC", "control": "position"},
    "⌖|0.2|A|BⓂ": {"width": 0.2, "modifier": None},
    "EN 22768-f": {"general_class": "f", "size": None},
    "DIN 7168-m": {"form": "note"},
    "25 REF": {"form": "reference"},
    "(Ø25)": {"form": "reference"},
    "(25 ±0.1)": {"form": "deviations"},
    "Ø25": {"form": "size"},
    "M8x1.25-6H": {"form": "note"},
    "od 8 do 15": {"least": 8, "most": 15},
    "zwischen 8 und 15": {"least": 8, "most": 15},
    "8 ÷ 15 [µm]": {"least": 0.008, "most": 0.015, "row_unit": "µm"},
    "mind. 2,5 kN": {"least": 2.5, "most": None, "row_unit": "kN"},
    "co najmniej 8": {"least": 8, "most": None},
    "do 0,05": {"least": None, "most": 0.05},
    "0,05 (max)": {"least": None, "most": 0.05},
    "≥ 12 500 N": {"least": 12500},
    "P [%] max. 0,12": {"most": 0.12, "row_unit": "%"},
    "3,4 % ±0,4": {"size": 3.4, "upper": 0.4, "row_unit": "%"},
    "120 N ±10 %": {"size": 120, "upper": 10, "unit": "%", "row_unit": "N"},
    "Sand temp °C (max 45)": {"most": 45, "row_unit": "°C"},
    "Nikel (60 - 80 g/l)": {"least": 60, "most": 80, "row_unit": "g/l"},
    "Außen-Ø 16 ±0,08 [mm]": {"size": 16, "upper": 0.08},
    "20 (+0,1/0)": {"size": 20, "lower": 0, "upper": 0.1},
    "Ø20 (H7)": {"size": 20, "hole": "h"},
    "70 ±5 Shore A": {"size": 70, "row_unit": "ShA"},
    "HRC 52-56": {"least": 52, "row_unit": "HRC"},
    "300-420 HV 10": {"least": 300, "most": 420, "row_unit": "HV"},
    "HV10 300-420": {"least": 300, "most": 420, "row_unit": "HV"},
    "HV 100-140": {"least": 100, "most": 140},
    "180-220 HBW 2,5/187,5": {"least": 180, "most": 220, "row_unit": "HB"},
    "max. 30 min": {"least": None, "most": 30, "row_unit": "minute"},
    "15 max 8 min": {"least": 8, "most": 15, "unit": None},
}


@pytest.mark.parametrize("text", REQUIREMENTS)
def test_requirements(text):
    fields = parse(text)
    assert {name: fields.get(name) for name in REQUIREMENTS[text]} == REQUIREMENTS[text]


@pytest.mark.parametrize(
    "text", ["Ø6.6 ±0.1 x 10 DEEP", "1,000 MIN", "25 ±O.1", "1 000 ±5", "1-0.5", "3 MAX 5 MAX", "⏥ 0.02/100"]
)
def test_what_is_ambiguous_is_refused(text):
    with pytest.raises(UnreadableError):
        parse(text)


@pytest.mark.parametrize(
    ("text", "control"), [("Płaskość A", "flatness"), ("Total Runout", "total run-out"), ("parallel key", None)]
)
def test_a_control_is_found_by_its_word(text, control):
    assert control_in(text) == control


WORDS = [*"0125.,/-+± °'\"()[]xXØRHgM%<≤Ⓜ⌖", "MAX", "min", " mm", " µm", " in", "REF", "ISO 2768-", "m", "45°", "1/2"]


@given(st.lists(st.sampled_from(WORDS), max_size=10).map("".join))
@settings(deadline=None)
def test_any_text_is_read_or_refused(text):
    try:
        assert parse(text).keys() <= PARSER.columns.keys()
    except UnreadableError as error:
        assert str(error)
