"""`normcheck gx`."""

import json
from pathlib import Path

import click

from normcheck._files import write_new
from normcheck.commands.shared.streams import print_result


@click.group()
def gx() -> None:
    """Work with Great Expectations."""


@gx.command()
@click.argument("sample", required=False)
@click.option("--rules", metavar="NAME|PATH", help="threads, dimensions, bom, or a rule file.")
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), metavar="FILE", help="In place of printing it.")
def export(sample: str | None, rules: str | None, out: Path | None) -> None:
    """Write a rule set's input contract as a suite: for the columns of SAMPLE, or else for all inputs."""
    from normcheck.datasets.maps.roles import Role
    from normcheck.engine.language.load import load_rules
    from normcheck.gx.suite_export import export
    from normcheck.gx.tables import roles_of

    if not (rules or sample):
        raise click.UsageError("Missing option '--rules'.")
    rule_set, sample = load_rules(rules or sample or ""), sample if rules else None
    every = [Role(position, name, input) for position, (name, input) in enumerate(rule_set.inputs.items())]
    suite, lost = export(rule_set, roles_of(sample, rule_set) if sample else every)
    text = json.dumps(suite, indent=2, ensure_ascii=False)
    if out:
        write_new(out, f"{text}\n".encode(), replace=True)
    else:
        print_result(text)
    click.echo("\n".join(["The suite cannot express:", *(f"- {loss}" for loss in lost)]), err=True)
