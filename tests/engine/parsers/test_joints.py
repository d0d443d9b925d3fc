import pytest

from normcheck.engine.parsers.descriptions.joints import joint_fields


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Single-V butt", "butt"),
        ("V-Naht", "butt"),
        ("Full penetration weld CJP", "butt"),
        ("Butt-welded mast", "butt"),
        ("Délka tupého svaru", "butt"),
        ("Spot weld", "spot"),
        ("Butt weld with reinforcing fillet", "butt"),
        ("Butt weld, not fillet", "butt"),
        ("Spot welded fillet plate", "spot"),
        ("Lap joint, spot welded", "spot"),
        ("Fillet weld of butt joint strap", "fillet"),
        ("Svar koutový", "fillet"),
        ("Doppelkehlnähte am Stumpfstoß", "fillet"),
        ("Weld of the bevel gear", None),
        ("Płyta czołowa", None),
        ("Výztuha u svaru", None),
    ],
)
def test_a_description_names_the_kind_of_weld(text, kind):
    assert joint_fields(text).get("weld") == kind


@pytest.mark.parametrize(
    ("text", "joint", "solder"),
    [
        ("Soft soldered tab Sn60Pb40", None, "soft"),
        ("Hard-soldered lap joint", "lap", "hard"),
        ("Přeplátovaný spoj, měkká pájka", "lap", "soft"),
        ("Butt joint glued", "butt", None),
        ("Soldered hard stop", None, None),
        ("Seal glued in a groove", None, None),
    ],
)
def test_a_description_names_the_form_of_a_joint_and_its_solder(text, joint, solder):
    fields = joint_fields(text)
    assert (fields.get("joint"), fields.get("solder")) == (joint, solder)
