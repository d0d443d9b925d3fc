"""`normcheck rules`."""

import json
from pathlib import Path

import click

from normcheck._files import write_new
from normcheck.commands.shared.streams import print_result
from normcheck.engine.language.catalogue import BUILT_IN, built_in_names


@click.group()
def rules() -> None:
    """List, show, test and start rule sets."""


@rules.command("list")
def list_sets() -> None:
    """List the built-in rule sets."""
    from normcheck.engine.language.load import load_rules
    from normcheck.reports.phrases import counted

    for name in built_in_names():
        rule_set = load_rules(name)
        print_result(f"{name:<12}{rule_set.title} ({counted(len(rule_set.rules), 'rule')})")


@rules.command()
@click.argument("name", required=False)
def show(name: str | None) -> None:
    """Show a rule set with its inputs, formulas and tables, or one built-in rule; by default, all built-in sets."""
    from normcheck.engine.language.load import load_rules
    from normcheck.reports import reference

    if not name:
        return print_result("\n\n".join(reference.text(load_rules(built_in)) for built_in in built_in_names()))
    if "." in name and not Path(name).exists():
        for rule_set in map(load_rules, built_in_names()):
            rule = next((rule for rule in rule_set.rules if rule.id == name), None)
            if rule:
                return print_result(reference.rule_text(rule))
    return print_result(reference.text(load_rules(name)))


@rules.command()
@click.argument("names", nargs=-1)
@click.option(
    "--mutate", is_flag=True, help="Also change each constant and comparison in turn, and see that an example notices."
)
def test(names: tuple[str, ...], mutate: bool) -> int:
    """Run the examples of rule sets; by default, of all built-in ones."""
    from normcheck.engine.language.load import load_rules
    from normcheck.runs.rule_tests.examples import mismatches, unexampled

    failed = False
    for name in names or built_in_names():
        rule_set = load_rules(name)
        wrong = list(mismatches(rule_set))
        for mismatch in wrong:
            click.echo(mismatch)
        right = len(rule_set.examples) - len({id(mismatch.example) for mismatch in wrong})
        click.echo(f"{name}: {right} of {len(rule_set.examples)} examples are right.")
        lacking = unexampled(rule_set)
        if lacking:
            click.echo(f"  Without both a passing and a failing example: {', '.join(lacking)}")
        failed |= bool(wrong) or (mutate and _some_mutant_survives(name))
    return int(failed)


def _some_mutant_survives(name: str) -> bool:
    from normcheck.runs.rule_tests.mutation import try_mutants

    tried = survived = 0
    for mutant, noticed in try_mutants(name):
        tried += 1
        if not noticed:
            survived += 1
            click.echo(f"{mutant}: no example notices")
    click.echo(f"{name}: the examples notice {tried - survived} of {tried} changes.")
    return survived > 0


@rules.command()
def schema() -> None:
    """Print the JSON Schema of rule files, for editors."""
    from normcheck.engine.language.files.schema import RuleFile

    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    print_result(json.dumps(dialect | RuleFile.model_json_schema(), indent=2))


@rules.command()
@click.argument("name", default="my-rules")
def new(name: str) -> None:
    """Write a small rule set to start from, as NAME.yaml."""
    path = Path(name if name.endswith((".yaml", ".yml")) else f"{name}.yaml")
    starter = (BUILT_IN / "common" / "starter.yaml").read_text(encoding="utf-8")
    write_new(path, starter.replace("id: starter", f"id: {json.dumps(path.stem, ensure_ascii=False)}", 1).encode())
    click.echo(f"Wrote {path}. Edit it, and run its examples with: normcheck rules test {path}")
