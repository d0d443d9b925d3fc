"""`normcheck thread`."""

import json

import click

from normcheck.commands.shared.options import pairs
from normcheck.commands.shared.streams import print_result


@click.command()
@click.argument("designation", nargs=-1, required=True)
@click.option(
    "--set", "given", multiple=True, metavar="NAME=VALUE", callback=pairs, help="An input, such as wire=0.866."
)
@click.option("--rules", default="threads", metavar="PATH", help="A rule file that extends threads.")
@click.option("--json", "as_json", is_flag=True, help="Print the card as JSON.")
def thread(designation: tuple[str, ...], given: dict[str, str], rules: str, as_json: bool) -> None:
    """Show a thread's sizes, limits, wire, and the readings allowed over it."""
    from normcheck.engine.language.load import load_rules
    from normcheck.reports.thread_card import text
    from normcheck.runs.thread_card import thread_card

    card = thread_card(" ".join(designation), load_rules(rules), given)
    print_result(json.dumps(card, indent=1, ensure_ascii=False) if as_json else text(card))
