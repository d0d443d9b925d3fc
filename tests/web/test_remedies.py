import re

import pytest

from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.doubt_wording import ALL_OPTIONS, ALL_SENTENCES
from normcheck.web import remedies

NAMES_AN_OPTION = re.compile(r"--[a-z]|normcheck\.toml")
REJECTED = "Lot,Dimensions,Visual\nL4,OK,NOK\nCharacteristic,Requirement,Actual\nbore,Ø10 ±0.1,10.05\n"


def buttons(page):
    return re.findall(r'action="([^"]+/doubt/\d+)"[^>]*>\s*<p>.*</p><button>', page.text)


def test_the_page_has_every_remedy_and_names_no_option():
    assert {*remedies.CONTROLS, *remedies.BUTTONS} == set(ALL_OPTIONS)
    names = set(re.findall(r"{(\w+)", " ".join([*ALL_SENTENCES.values(), *remedies.CONTROLS.values()])))
    for code in ALL_SENTENCES:
        doubt = Doubt(code, arguments=tuple((name, "1") for name in names), remedies=tuple(ALL_OPTIONS))
        assert not NAMES_AN_OPTION.search(remedies.sentence(doubt))


@pytest.mark.slow
def test_a_lot_names_options_only_on_the_certificate_that_is_taken_from_the_page(client):
    page = client.post("lot", {"aql": "1", "cells": "lot\tlot_size\tupper_limit\tmeasured\nL1\t\t2\t1\n"})
    framed = client.get(re.search(r'<iframe src="([^"]+)"', page.text)[1])
    assert "Fill in the column lot_size, or “Parts in the lot”" in framed.text
    assert "--lot-size" not in framed.text
    assert "or give --lot-size." in client.get(f"{page.address}/reports/certificate_L1.html").text


@pytest.mark.slow
def test_the_report_names_options_only_when_it_is_taken_from_the_page(client):
    page = client.check("id,nominal,tolerance,measured,measurd\n1,20,H7,20.01,20.5\n", rules="dimensions")
    framed = client.get(re.search(r'<iframe src="([^"]+)"', page.text)[1])
    for shown in (framed, client.get(f"{page.address}/calculation?line=2")):
        assert "In the list under its header, choose what it holds" in shown.text
        assert "--map" not in shown.text
    assert "--map" in client.get(f"{page.address}/reports/report.html").text


@pytest.mark.slow
def test_a_rejection_is_settled_file_by_file(client):
    page = client.post("check", {"rules": "dimensions"}, [("files", name, REJECTED) for name in ("a.csv", "b.csv")])
    page = client.post(buttons(page)[0])
    assert "a.csv: line 2" not in page.text
    assert "b.csv: line 2 gives 'Visual' as 'NOK'." in page.text
    assert "✓ Conforms" in client.post(buttons(page)[0]).text


@pytest.mark.slow
def test_no_button_leaves_out_a_column_that_is_read(client):
    page = client.check("Result:,NOK\n\nCharacteristic,LSL,USL,Actual,Result\nbore,1,2,1.5,OK\n", rules="dimensions")
    assert "line 1 gives 'Result' as 'NOK'." in page.text
    assert not buttons(page)
    assert client.post(f"{page.address}/doubt/0").status == 404


@pytest.mark.slow
def test_the_list_under_a_header_confirms_a_shared_load(client):
    page = client.check("id,description,Force per bolt [kN],count\n1,ISO 4762 M8x30 8.8,1,4\n", rules="bom")
    assert "say so by choosing force in the list under its header" in page.text
    assert "✓ Conforms" in client.settle(page, "Force per bolt [kN]", "force").text
