"""Headers as people write them. Their meanings are model-labelled."""

import pytest

import normcheck
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.words.headers import Headers
from normcheck.engine.language.load import load_rules

MEANINGS = {
    "dimensions": {
        "measured": "MEAS; 9. Results; Measured (1); Actual2; 2. Messung; IST-Werte Lieferant; Wyniki pomiarów",
        "lower_tolerance": "Tol (-); Tol. minus; LTol; Abmaß unten; Dolná tol.; Odch. dolna; Dev -",
        "upper_tolerance": "Tol (+); Hi Tol; UpperTol; Horní tol.; Tol. górna; Ob. Abmaß",
        "upper_limit": "UTL; Upper spec; Größtmaß; Groesstmass; Max. rozměr",
        "tolerance": "8. Requirement; Specification / Limits; +/-",
        "id": "S/N; Serial; Piece no.",
        None: "Deviation; Measured by; Měřidlo; Tol used [%]; Max 2; Test Date",
    },
    "bom": {
        "force": "Fa; Tensile load; Zugkraft; Provozní síla; Siła rozciągająca; Load per bolt",
        "shear_force": "Shear; Side load; Střižná síla; Scherkraft",
        "tightening_torque": "Tighten to; MA; Anzugsdrehmoment",
        None: "Lead time; Last modified; Type; Part; Mean; Angle; Unit price",
    },
    "threads": {
        "pitch_diameter": "P.D.; Flanken-Ø; Śr. podziałowa; d2 ist",
        "wire": "Wire Ø; Measuring wire",
    },
}


@pytest.fixture(scope="module")
def headers():
    return {name: Headers(load_rules(name), ReadOptions()) for name in MEANINGS}


@pytest.mark.parametrize("rules", MEANINGS)
def test_a_header_is_known_by_its_words(headers, rules):
    expected = {header: name for name, texts in MEANINGS[rules].items() for header in texts.split("; ")}
    claims = {header: headers[rules].claim(header) for header in expected}
    assert {header: claim and claim.input.name for header, claim in claims.items()} == expected


@pytest.mark.parametrize(
    ("header", "unit"), [("Fax [kN]", "kN"), ("Force kN max", "kN"), ("Peak load (lbf)", "lbf"), ("Force (2)", "")]
)
def test_the_unit_may_stand_anywhere_and_is_no_number(headers, header, unit):
    claim = headers["bom"].claim(header)
    declared, written = claim.input, claim.unit
    assert (declared.name, written) == ("force", unit)


def test_a_line_break_hides_no_header(headers):
    assert headers["bom"].claim("Tensile\r\nload\r\n[kN]").unit == "kN"


OWN = """
id: own
inputs:
  oil_pressure: {unit: bar, aliases: [tlak oleje]}
  max_pressure: {unit: bar, default: 10}
  medium: {choices: [water, steam], default: water}
rules:
  - id: own.pressure
    title: Pressure
    when: given(oil_pressure)
    check: oil_pressure <= (max_pressure if medium == 'water' else 1 bar)
    source: Manual
    basis: company
"""


def test_a_rule_set_without_words_has_the_mechanisms(audit, write):
    rules = write("own.yaml", OWN)
    extras = {
        "Pressure of oil 2,50": 1,
        "Tlaky oleje 2,50": 1,
        "Press. oil (2),50": 1,
        "Pressure maximum,2": 1,
        "Inlet pressure,50": 3,
        "Peak [MPa],5": 3,
        "Fluid,steam": 3,
        "Xyz,10.5": 3,
        "Status,NOK": 3,
        "Inlet pressure,9.9": 0,
        "Price,50": 0,
    }
    texts = {extra: "oil_pressure,{}\n9.5,{}\n".format(*extra.split(",")) for extra in extras}
    assert {extra: audit(text, rules).exit_code for extra, text in texts.items()} == extras


def test_a_rule_file_adds_words_of_its_own(audit, write):
    rules = write("own.yaml", OWN + "columns:\n  words: {oil: olio}\n  headers: {oil_pressure: pressione olio}\n")
    assert audit("Olio pressione\n50\n", rules).exit_code == 1


def test_words_for_an_unknown_input_are_a_load_error(audit, write):
    rules = write("own.yaml", OWN + "columns:\n  headers: {oil_presure: p}\n")
    with pytest.raises(normcheck.NormcheckError, match=r"own.yaml:\d+: unknown input 'oil_presure'.*oil_pressure"):
        audit("p\n1\n", rules)
