"""`normcheck plan`, and the options of a plan, which `lot` takes too."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from normcheck.commands.shared.options import together
from normcheck.commands.shared.streams import print_result

if TYPE_CHECKING:
    from normcheck.engine.lots.decision import Terms

_LARGEST_LOT = 10**12


def _aqls(context: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> dict[str, float]:
    from normcheck.engine.lots.plans import CLASSES
    from normcheck.engine.lots.tables import percentage

    aqls: dict[str, float] = {}
    for text in texts:
        category, _, number = (side.strip().lower() for side in text.rpartition("="))
        if category and category not in CLASSES:
            raise click.BadParameter(f"'{category}' is not a class. Choose from: {', '.join(CLASSES)}.")
        try:
            aql = percentage(number)
        except ValueError:
            raise click.BadParameter(f"'{text}' is not a percentage, such as 1.0 or major=0.65.") from None
        if aqls.setdefault(category, aql) != aql:
            raise click.BadParameter(f"two values are given for {category or 'all'} rules.")
    return aqls


_OPTIONS = [
    click.option("--lot-size", type=click.IntRange(1, _LARGEST_LOT), metavar="N", help="The number of parts in a lot."),
    click.option(
        "--aql",
        multiple=True,
        metavar="[CLASS=]PERCENT",
        callback=_aqls,
        help="The acceptance quality limit: for all rules, or for the critical, major or minor ones.",
    ),
    click.option(
        "--plan",
        default="iso2859",
        show_default=True,
        metavar="NAME|PATH",
        help="iso2859, z1.4, c0, variables, or a CSV table of your own.",
    ),
    click.option("--level", metavar="LEVEL", help="The inspection level.  [default: II; by variables, IV]"),
    click.option(
        "--inspection",
        type=click.Choice(["normal", "tightened", "reduced"], case_sensitive=False),
        help="The severity of inspection.  [default: what the ledger gives, else normal]",
    ),
    click.option(
        "--ledger",
        type=click.Path(dir_okay=False, path_type=Path),
        metavar="FILE",
        help="The history of each supplier and part, which sets the inspection.",
    ),
    click.option("--allow-reduced", is_flag=True, help="Let a good record earn reduced inspection."),
    click.option("--supplier", metavar="NAME", help="Who delivered the lot."),
    click.option("--part", metavar="NAME", help="The part number."),
]


plan_options = together(_OPTIONS)


def take_terms(options: dict[str, Any]) -> "Terms":
    """Takes the options that make the terms out of `options`."""
    from normcheck.engine.lots.decision import Terms
    from normcheck.engine.lots.plans import Scheme
    from normcheck.engine.lots.tables import load_table

    scheme = Scheme.of(load_table(options.pop("plan")), options.pop("level"), options.pop("aql"))
    return Terms(scheme, options.pop("min_cpk", None), options.pop("inspection"), options.pop("allow_reduced"))


@click.command()
@plan_options
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for a program to read.")
def plan(
    lot_size: int | None, ledger: Path | None, supplier: str | None, part: str | None, as_json: bool, **options: Any
) -> int:
    """Say how many parts of a lot to inspect, and what that risks."""
    from normcheck.engine.lots.switching import STOPPED, unrecorded
    from normcheck.reports.lots import plans
    from normcheck.runs.lots.ledger_records import next_inspection

    if lot_size is None:
        raise click.UsageError("Missing option '--lot-size'.")
    terms = take_terms(options)
    standing = next_inspection(ledger, supplier, part, terms) if ledger else unrecorded(terms.inspection)
    if as_json:
        print_result(json.dumps(plans.as_data(terms.scheme, lot_size, standing), indent=1))
    else:
        print_result(plans.as_text(terms.scheme, lot_size, standing))
    return 3 if standing.inspection == STOPPED else 0
