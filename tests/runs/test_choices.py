import tomllib

from normcheck.datasets.options import ReadOptions
from normcheck.runs.choices import IGNORE, as_toml, recall, remember, settled
from normcheck.runs.settings import Settings


def test_a_new_answer_replaces_the_former():
    settings = settled(settled(Settings("dimensions"), "A", "measured"), "A", IGNORE)
    assert (settings.read.map, settings.read.ignore) == ({}, ("A",))
    assert settled(settings, "A", "") == Settings("dimensions")


def test_an_answer_can_hold_for_some_files_alone():
    settings = settled(Settings("dimensions"), "A", "measured", ["lot[1].csv"])
    assert [settings.options_for(name).map for name in ("lot[1].csv", "lot1.csv")] == [{"measured": "A"}, {}]


def test_any_header_survives_in_the_saved_file():
    header = 'Ø "a"\\\n\x7f😀 = ]'
    settings = Settings.of(rules="bom", map={"force": header}, separator="\t", header_line=3, with_file="loads.csv")
    saved = {"rules": "bom", "map": {"force": header}, "separator": "\t", "header_line": 3, "with": "loads.csv"}
    assert tomllib.loads(as_toml(settings)) == saved


def test_choices_are_recalled_by_the_headers_and_name_no_file():
    remember(["Eee", "Fff"], "bom", ReadOptions(map={"force": "Eee"}, with_file="loads.csv"))
    assert recall(["Fff", "Eee"]) == Settings("bom", ReadOptions(map={"force": "Eee"}))
    assert recall(["Eee"]) is None


def test_a_saved_answer_does_not_reach_a_namesake_in_a_subfolder(run, write):
    write("a.csv", "id,upper_limit,measured,measured 2\n1,2,1,9\n")
    write("normcheck.toml", as_toml(settled(Settings("dimensions"), "measured 2", IGNORE, ["lot/a.csv"]), "lot"))
    assert run("check", ".").code == 0
    write("sub/a.csv", "id,upper_limit,measured,measured 2\n2,2,1,9\n")
    assert run("check", ".").code == 1


def test_a_choice_that_only_lots_know_is_saved_for_them(run, write):
    write("a.csv", "id,upper_limit,measured,Xq\n1,2,1,Acme\n")
    write("normcheck.toml", as_toml(settled(Settings("dimensions"), "Xq", "supplier")))
    assert run("check", ".").code == 0
    assert "Acme" in run("lot", ".", "--aql", "4", "--lot-size", "2").out
