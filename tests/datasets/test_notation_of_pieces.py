import pytest


def test_a_spare_column_does_not_cost_the_others_their_unit(cells):
    text = "Feature,Upper limit [mm],Sample 1 [in],Sample 2 [in],Sample 3\nrunout,0.05,0.010,0.012,\n"
    assert cells(text, "verdict") == [("fail",), ("fail",)]


def test_the_pieces_prove_their_decimal_mark_together(cells):
    text = "Feature;Lower limit;Sample 1;Sample 2\nforce;5;7.5;7,5\nload;5;6.25;1.002\n"
    assert cells(text, "value") == [(7.5,), (7.5,), (6.25,), (None,)]


def test_a_western_alias_is_known_in_a_file_that_fits_two_code_pages(cells, write):
    path = write("a.csv", "Pièce;USL;Actual\nA;2;1,5\n", "cp1252")
    assert cells(path, "id value", map={"id": "Pièce"}) == [("A", pytest.approx(1.5))]
