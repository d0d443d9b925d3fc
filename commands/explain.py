"""`normcheck explain`."""

from itertools import islice
from typing import Any

import click

from normcheck.commands.shared.options import judging_options, settings
from normcheck.commands.shared.streams import print_result

_MOST_ROWS = 50


@click.command()
@click.argument("files", nargs=-1, required=True)
@click.option("--id", metavar="ID", help="The part. Without an id column, its line number.")
@click.option("--line", type=click.IntRange(1), metavar="N", help="The line, in place of the id or beside it.")
@click.option("--rule", metavar="RULE", help="Show this rule alone.")
@judging_options
def explain(files: tuple[str, ...], id: str | None, line: int | None, rule: str | None, **options: Any) -> None:
    """Show the whole calculation behind a row's verdicts."""
    from normcheck.reports.audit import explanation
    from normcheck.runs.audit.explain import explain

    if id is None and line is None:
        raise click.UsageError("Name the row with --id or --line.")
    rows = explain(files, settings(files, **options), id, line)
    for row in islice(rows, _MOST_ROWS):
        print_result(f"{explanation.text(row, rule)}\n")
    if next(rows, None):
        click.echo(f"These are the first {_MOST_ROWS} rows of the part. --line picks another.")
