import pytest

from normcheck.engine.language.catalogue import built_in_names
from normcheck.engine.language.load import load_rules
from normcheck.runs.rule_tests.examples import mismatches, unexampled

NAMES = built_in_names()


def test_the_built_in_sets():
    assert NAMES == ["bom", "dimensions", "threads"]


@pytest.mark.parametrize("name", NAMES)
def test_every_example_is_right(name):
    assert list(map(str, mismatches(load_rules(name)))) == []


@pytest.mark.parametrize("name", NAMES)
def test_every_rule_has_a_passing_and_a_failing_example(name):
    assert unexampled(load_rules(name)) == []


@pytest.mark.parametrize("name", NAMES)
def test_no_header_means_two_inputs(name):
    from normcheck._text import spellings

    meanings = {}
    for each in load_rules(name).inputs.values():
        for word in (word for header in (each.name, *each.aliases, *each.fallbacks) for word in spellings(header)):
            meanings.setdefault(word, set()).add(each.name)
    assert {word: names for word, names in meanings.items() if len(names) > 1} == {}


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
@pytest.mark.parametrize(("name", "kind"), [(name, kind) for name in NAMES for kind in load_rules(name).templates])
@pytest.mark.slow
def test_a_template_conforms_as_it_is_written(run, name, kind, suffix):
    assert run("template", name, kind, "--out", f"start.{suffix}").code == 0
    assert run("check", f"start.{suffix}", "--rules", name, "--fail-on", "warning").code == 0
