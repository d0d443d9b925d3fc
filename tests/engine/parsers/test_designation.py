import pytest

from normcheck.engine.parsers import designation, tolerance
from normcheck.engine.parsers.registry import UnreadableError


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("M8x0,75", {"family": "M", "diameter": 8, "pitch": 0.75}),
        ("M8x30", {"pitch": None, "length": 30}),
        ("M8x2", {"pitch": 2, "length": None}),
        ("M12xPh3,75P1,25", {"pitch": 1.25, "starts": 3}),
        ("M16x1,5-5g6g-30", {"pitch": 1.5, "tolerance_class": "5g6g", "length": 30}),
        ("M10-5H/5h4h", {"tolerance_class": "5H/5h4h"}),
        ("м12х1,25LH–6g", {"diameter": 12, "pitch": 1.25, "hand": "left", "tolerance_class": "6g"}),
        ("Ｍ２０−6H", {"diameter": 20, "tolerance_class": "6H"}),
        ("M24 levý", {"hand": "left"}),
        ("Tr 40 × 14 (P7) - 7e", {"family": "Tr", "pitch": 7, "starts": 2, "tolerance_class": "7e"}),
        ("S80x20(P10)LH", {"family": "S", "pitch": 10, "starts": 2, "hand": "left"}),
        ("Tr 30x6 P1 dx", {"pitch": 6, "starts": 1, "hand": "right"}),
        ("Tr 20x8 P2 7e sx", {"pitch": 4, "starts": 2, "hand": "left", "tolerance_class": "7e"}),
        ("Tr 20x8 P2", {"pitch": 2, "starts": 4}),
        ("Tr 40x14 (P7) dx", {"pitch": 7, "starts": 2}),
        ("Sq32x4", {"family": "Sq", "pitch": 4}),
        ('Rd60x1/6"', {"family": "Rd", "pitch": 4.233}),
        ("W1/2", {"family": "W", "diameter": 12.7}),
        ("G1-1/4 A", {"family": "G", "size": "1 1/4", "tolerance_class": "A"}),
        ("Rc¼", {"family": "Rc", "size": "1/4"}),
        ("E27", {"family": "E", "size": "27"}),
        ("1/4-20 UNC-2A", {"family": "UN", "diameter": 6.35, "pitch": 1.27, "tolerance_class": "2A"}),
        ("2-4 1/2", {"diameter": 50.8, "threads_per_inch": 4.5}),
        ("2-4½ UNC-2A", {"threads_per_inch": 4.5, "tolerance_class": "2A"}),
        ("6-19", {"size": "#6", "diameter": 3.5052}),
        ("4-16 UN", {"size": "4", "diameter": 101.6}),
        ("1/2-10 ACME-2G", {"family": "ACME", "diameter": 12.7, "pitch": 2.54, "starts": 1, "tolerance_class": "2G"}),
        ("Acme 1 1/4-5 LH", {"family": "ACME", "size": "1 1/4", "hand": "left"}),
        ("1/2-10 ACME 5 starts", {"pitch": 2.54, "starts": 5}),
        ("1/2-0.1P-0.2L-ACME-2G", {"pitch": 2.54, "starts": 2}),
        ("1-72 UNF", {"size": "#1"}),
        ("1-8", {"size": "1", "diameter": 25.4}),
    ],
)
def test_spellings(text, expected):
    fields = designation.parse(text)
    assert {name: fields.get(name) for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("T8", "ambiguous"),
        ("Tr8x8", "ambiguous"),
        ("1/4-19 BSP", "ambiguous"),
        ("Tr20x4 2 starts", "ambiguous"),
        ("Tr 40x14 P7 dx", "ambiguous"),
        ("Tr20x4 dx LH 7e", "both a right and a left hand"),
        ("M10-6g-LH RH", "both a right and a left hand"),
        ("1/2-10 Stub ACME", "not supported"),
        ("ACME 1/2", "no threads per inch"),
        ("Tr40x15(P7)", "whole number of pitches"),
        ("M8 or M10", "second thread"),
        ("M1O", "where a number should end"),
        ("M0", "diameter of 0"),
        ('71/4"', "not a size of Whitworth"),
        ("banana", "not a thread designation"),
    ],
)
def test_what_is_not_certain_is_refused_with_the_reason(text, reason):
    with pytest.raises(UnreadableError, match=reason):
        designation.parse(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ø20 H7/s6", {"size": 20, "hole": "h", "hole_grade": 7, "shaft": "s", "shaft_grade": 6}),
        ("ČSN ISO 2768-mK", {"general_class": "m"}),
        ("+/- 0,1", {"lower": -0.1, "upper": 0.1}),
        ("±15 µm", {"lower": -0.015, "upper": 0.015}),
        ("+0.2/0", {"lower": 0, "upper": 0.2}),
    ],
)
def test_tolerances(text, expected):
    fields = tolerance.parse(text)
    assert {name: fields[name] for name in expected} == pytest.approx(expected)
