"""`normcheck ledger`."""

import json
from dataclasses import asdict
from pathlib import Path

import click

from normcheck.commands.shared.streams import print_result

_FILE = click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
_SUPPLIER = click.option("--supplier", metavar="NAME", help="The supplier.")
_PART = click.option("--part", metavar="NAME", help="The part number.")


def _filled(context: click.Context, parameter: click.Parameter, text: str) -> str:
    if not text.strip():
        raise click.BadParameter("it is blank.")
    return text.strip()


@click.group()
def ledger() -> None:
    """Show a supplier's record, resume inspection after a stop, or start a new history."""


@ledger.command()
@_FILE
@_SUPPLIER
@_PART
@click.option("--allow-reduced", is_flag=True, help="Give the next inspection as `lot --allow-reduced` would.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for a program to read.")
def show(file: Path, supplier: str | None, part: str | None, allow_reduced: bool, as_json: bool) -> None:
    """List the lots of each supplier and part, and the inspection that the next lot gets."""
    from normcheck.reports.lots import terminal
    from normcheck.runs.lots.ledger_records import records

    histories = records(file, supplier, part, allow_reduced)
    if as_json:
        print_result(json.dumps([asdict(record) for record in histories], indent=1))
    else:
        print_result(terminal.ledger(histories))


@ledger.command()
@_FILE
@_SUPPLIER
@_PART
@click.option("--by", required=True, metavar="NAME", callback=_filled, help="Who answers for resuming.")
@click.option("--reason", required=True, metavar="TEXT", callback=_filled, help="What the supplier has corrected.")
def resume(file: Path, supplier: str | None, part: str | None, by: str, reason: str) -> None:
    """Resume a stopped inspection. The next lot is inspected on tightened."""
    from normcheck.runs.audit.run import now
    from normcheck.runs.lots import ledger_records

    entry = ledger_records.resume(file, supplier, part, by, reason, now())
    click.echo(f"Resumed, as entry {entry.number}. The next lot is inspected on tightened.")


@ledger.command()
@_FILE
@click.option("--supplier", required=True, metavar="NAME", help="The new supplier, as its lots name it.")
@click.option("--part", required=True, metavar="NAME", help="The part number, as its lots name it.")
@click.option("--by", required=True, metavar="NAME", callback=_filled, help="Who answers for it.")
@click.option("--reason", required=True, metavar="TEXT", callback=_filled, help="Why it is not the near name.")
def start(file: Path, supplier: str, part: str, by: str, reason: str) -> None:
    """Start a history beside a near name that is tightened or stopped, since it is another supplier or part."""
    from normcheck.runs.audit.run import now
    from normcheck.runs.lots import ledger_records

    entry = ledger_records.start(file, supplier, part, by, reason, now())
    click.echo(f"Started, as entry {entry.number}. Its first lot is inspected on normal.")
