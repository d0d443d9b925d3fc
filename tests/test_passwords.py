import pytest

from normcheck._passwords import without_passwords


@pytest.mark.parametrize("address", ["qa/{}@127.0.0.1:1/qa", "qa:{}@db/qa", "postgresql:/qa:{}@db/qa"])
def test_a_password_is_hidden(address):
    assert without_passwords(f"{address.format('Sekr3t')}: no such file.") == f"{address.format('***')}: no such file."


@pytest.mark.parametrize("text", ["lot:A7@line2", "https://wiki:8080/x, ask qa@acme.cz", "data/run@night/bores.csv"])
def test_other_texts_are_left_alone(text):
    assert without_passwords(text) == text
