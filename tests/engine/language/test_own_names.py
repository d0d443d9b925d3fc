import hashlib

import pytest

import normcheck
from normcheck.engine.language import catalogue
from normcheck.engine.language.files import released_names
from normcheck.engine.language.files.compose import compose
from normcheck.engine.language.load import load_rules
from normcheck.runs.rule_tests.examples import mismatches

BOLT = "kind,thread,property_class,force,{header}\nbolt,M10,8.8,1000,{cell}\n"
OWN_RULE = "rules:\n  - {{id: acme.own, title: Own, check: '{check}', source: ACME, basis: company}}\n"


def own_finding(audit, write, text, check, header="remark", cell="none"):
    rules = write("acme.yaml", text + OWN_RULE.format(check=check))
    return audit(BOLT.format(header=header, cell=cell), rules).findings.filter(rule="acme.own")["value"].item()


@pytest.mark.slow
@pytest.mark.parametrize("how", ["include", "extends"])
def test_a_users_value_keeps_its_meaning_beside_a_later_built_in_input(audit, write, how):
    text = f"{how}: bom\nvalues:\n  pitch: {{formula: 2 * P, unit: mm}}\n"
    assert own_finding(audit, write, text, "pitch <= 5 mm") == 3  # M10 has a pitch of 1.5 mm


@pytest.mark.slow
def test_a_users_input_takes_the_column_of_a_later_built_in_one(audit, write):
    text = "include: bom\ninputs:\n  tensile_strength: {unit: MPa}\n"
    assert own_finding(audit, write, text, "tensile_strength >= 1 MPa", "tensile_strength", 830) == 830


def recorded(rule_set, section, releases=("first", "second")):
    return {name for release in releases for name in released_names._record().get((release, rule_set, section), [])}


@pytest.fixture
def forget(monkeypatch):
    """Takes names out of the record, so that a set has later ones even if it has gained none."""

    def forget(*forgotten):
        record = {key: set(names).difference(forgotten) for key, names in released_names._record().items()}
        monkeypatch.setattr(released_names, "_record", lambda: record)

    return forget


def test_the_record_of_released_names_never_changes():
    """A name that is added there would break the rule files that have it, and escape the next tests."""
    assert hashlib.sha256(repr(released_names._record()).encode()).hexdigest()[:16] == "439f9de6006af472"


UNUSED_BY_FAILING_ROWS = {"bom": "embedding", "dimensions": "reference_length", "threads": "engagement_length"}
FAILING_ROWS = {
    "bom": {"kind": "bolt", "thread": "M6", "property_class": "4.6", "force": "9000"},  # 447 MPa against 192
    "dimensions": {"characteristic": "position", "upper_limit": "0.1", "measured": "0.3"},
    "threads": {"thread": "M10-6g", "pitch_diameter": "9.1"},  # against 8.994
}


@pytest.mark.slow
@pytest.mark.parametrize("built_in", catalogue.built_in_names())
@pytest.mark.parametrize(("how", "releases"), [("include", ["first"]), ("extends", ["first", "second"])])
def test_every_input_that_a_release_lacked_may_be_a_users_own(audit, write, forget, built_in, how, releases):
    inputs_today = load_rules(built_in).inputs.keys()
    forget(UNUSED_BY_FAILING_ROWS[built_in])
    names = sorted(inputs_today - recorded(built_in, "inputs", releases))
    inputs = "".join(f"  {name}: {{unit: kg}}\n" for name in names)
    rule = OWN_RULE.format(check=f"{' + '.join(names)} <= 1 kg")
    path = write("acme.yaml", f"{how}: {built_in}\nwhen: given({names[0]})\ninputs:\n{inputs}{rule}")
    rule_set = load_rules(path)
    built_in_formulas = [node for rule in rule_set.rules[:-1] for node in (rule.applies, rule.passes)]
    assert not any(node.inputs.intersection(names) for node in built_in_formulas)
    assert not list(mismatches(rule_set))

    def findings(row, rules):
        return (
            audit(f"{','.join(row)}\n{','.join(row.values())}\n", rules)
            .findings["rule", "verdict", "value", "upper"]
            .rows()
        )

    alone = findings(FAILING_ROWS[built_in], built_in)
    beside_own = findings(FAILING_ROWS[built_in] | dict.fromkeys(names, "2"), path)
    assert any(verdict == "fail" for _, verdict, *_ in alone)
    assert sorted(beside_own) == sorted([*alone, ("acme.own", "fail", 2 * len(names), 1)])


@pytest.mark.parametrize(
    ("text", "is_own"),
    [
        ("include: dimensions\ninputs: {bonus: {aliases: [extra], default: 0}}", False),
        ("extends: dimensions\ninputs: {bonus: {unit: mm}}", False),
        ("include: dimensions\ninputs: {stock: {unit: mm, aliases: [Bonus]}}", True),
    ],
)
def test_which_input_takes_the_header_of_a_later_built_in_one(write, text, is_own):
    declared = compose(write("acme.yaml", text))
    assert ("built_in_bonus" in declared.inputs) == is_own
    assert bool(declared.notes) == is_own


def test_rules_show_notes_a_displaced_input(run, write):
    write("acme.yaml", "include: sampling/lot\ninputs: {nest: {type: text, aliases: [Cavity]}}")
    shown = run("rules", "show", "acme.yaml").out
    assert "Note: Your input `nest` takes the column `cavity`" in shown
    assert "Their input is now `built_in_cavity`." in shown


OWN_FORMULAS = {
    "values": ("{formula: 7}", "{}"),
    "lookups": ("{table: own.csv}", "{}.size"),
    "functions": ("{of: [x], formula: 7 * x}", "{}(1)"),
}


@pytest.mark.parametrize("built_in", catalogue.built_in_names())
def test_every_formula_that_the_releases_lacked_may_be_a_users_own(write, forget, built_in):
    alone = compose(catalogue.find(built_in))
    forget(*(name for section in OWN_FORMULAS for name in list(getattr(alone, section))[:1]))
    later = {section: getattr(alone, section).keys() - recorded(built_in, section) for section in OWN_FORMULAS}
    text, uses, renamed_uses = f"extends: {built_in}\n", [], []
    for section, (declaration, use) in OWN_FORMULAS.items():
        text += f"{section}: {{{', '.join(f'{name}: {declaration}' for name in later[section])}}}\n"
        uses += [use.format(name) for name in later[section]]
        renamed_uses += [use.format(f"{name}_") for name in later[section]]

    declared = compose(write("acme.yaml", text + OWN_RULE.format(check=f"{' + '.join(uses)} <= 1")))

    assert len(declared.notes) == len(uses) > 0
    assert declared.rules.pop("acme.own").check == f"{' + '.join(renamed_uses)} <= 1"
    assert declared.rules == alone.rules
    for section, names in later.items():
        specs = getattr(declared, section)
        assert all(specs.pop(f"{name}_").place().path.name == "acme.yaml" for name in names)
        assert specs == getattr(alone, section)


@pytest.fixture
def extend_with_later_value(write, forget):
    """Composes a file with one value, on a small built-in library in which `P` counts as a later name."""
    forget("P")
    return lambda name: compose(
        write("acme.yaml", f"extends: common/thread_geometry\nvalues: {{{name}: {{formula: 7 mm}}}}")
    )


def test_a_later_value_is_changed_by_its_prefixed_name(extend_with_later_value):
    values = extend_with_later_value("built_in_P").values
    assert values["P"].formula == "7 mm"
    assert "built_in_P" not in values


def test_an_unused_namesake_of_a_later_value_still_loads(extend_with_later_value):
    values = extend_with_later_value("P").values
    assert (values["P_"].formula, values["P"].formula != "7 mm") == ("7 mm", True)


def test_a_misspelt_prefixed_name_is_refused(extend_with_later_value):
    with pytest.raises(normcheck.NormcheckError, match=r"acme.yaml:2: .*nothing .* 'built_in_P'"):
        extend_with_later_value("built_in_p")


@pytest.mark.slow
def test_what_a_description_states_is_given(audit, write):
    rules = "extends: bom\nrules:\n" + "".join(
        f"  - {{id: acme.{state}.{name}, title: Own, when: {state}({name}), check: false, source: A, basis: company}}\n"
        for state in ("given", "stated", "filled")
        for name in ("property_class", "thread", "length", "kind", "friction")
    )
    data = "id,description,length\n1,ISO 4762 M8x30 12.9,\n2,,40\n"
    findings = audit(data, write("acme.yaml", rules), set={"property_class": "8.8"}).findings.filter(verdict="fail")
    true_of = {id: {rule.removeprefix("acme.") for rule in findings.filter(id=id)["rule"]} for id in "12"}
    described = ("property_class", "thread", "length", "kind")
    assert true_of["1"] == {f"{state}.{name}" for state in ("given", "stated") for name in described}
    assert true_of["2"] == {
        "given.length",
        "stated.length",
        "filled.length",
        "given.property_class",
        "filled.property_class",
    }


@pytest.fixture
def base(write):
    inputs = "inputs:\n  force: {unit: N, aliases: [load]}\nvalues:\n  allowed: {formula: 100 N, unit: N}\n"
    return write("base.yaml", inputs + OWN_RULE.format(check="force <= allowed"))


@pytest.mark.parametrize(
    "change", ["values: {alowed: {formula: 5 N}}", "values: {Allowed: {formula: 5 N}}", "inputs: {froce: {max: 5}}"]
)
def test_a_slip_under_extends_is_refused(base, write, audit, change):
    with pytest.raises(
        normcheck.NormcheckError, match=r"acme.yaml:2: .* nothing uses it. Did you mean '(allowed|force)'"
    ):
        audit("force\n50\n", write("acme.yaml", f"extends: base.yaml\n{change}\n"))


def test_a_similar_name_that_is_used_is_no_slip(base, write, audit):
    rules = "extends: base.yaml\nvalues:\n  allowed2: {formula: 5 N, unit: N}\n  allowed: {formula: 2 * allowed2}\n"
    assert audit("force\n50\n", write("acme.yaml", rules)).findings["upper"].item() == 10


def test_aliases_add_to_those_of_the_base(base, write, audit):
    rules = write("acme.yaml", "extends: base.yaml\ninputs:\n  force: {aliases: [Fx]}\n")
    assert [audit(f"{header}\n500\n", rules).counts["fail"] for header in ("load", "Fx")] == [1, 1]
