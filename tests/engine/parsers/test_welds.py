import pytest

from normcheck.engine.parsers.descriptions.welds import weld_kind


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Single-V butt", "butt"),
        ("V-Naht", "butt"),
        ("Full penetration weld CJP", "butt"),
        ("Butt-welded mast", "butt"),
        ("Délka tupého svaru", "butt"),
        ("Spot weld", "spot"),
        ("Weld of the bevel gear", None),
        ("Płyta czołowa", None),
        ("Výztuha u svaru", None),
    ],
)
def test_a_description_names_the_kind_of_weld(text, kind):
    assert weld_kind(text) == kind
