"""The options of every command that judges files."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from normcheck.commands.shared.config import BY_PATTERN, NAME, apply_config
from normcheck.reports.output import FORMATS, Output

if TYPE_CHECKING:
    from normcheck.runs.settings import Settings

F = TypeVar("F", bound=Callable[..., Any])


def pairs(context: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    values: dict[str, str] = {}
    for text in texts:
        name, sign, value = (part.strip() for part in text.partition("="))
        if not sign or not name:
            raise click.BadParameter(f"'{text}' is not {parameter.metavar}.")
        if values.setdefault(name, value) != value:
            raise click.BadParameter(f"'{name}' is given twice.")
    return dict(context.meta.get(str(parameter.name), {})) | values


_OPTIONS = [
    click.option(
        "--rules",
        metavar="NAME|PATH",
        help="threads, dimensions, bom, or a rule file.  [default: the one built-in set that fits]",
    ),
    click.option(
        "--set",
        multiple=True,
        metavar="NAME=VALUE",
        callback=pairs,
        help="An input's value wherever nothing else states one.",
    ),
    click.option(
        "--map",
        multiple=True,
        metavar="INPUT=COLUMN",
        callback=pairs,
        help="The column that holds an input. 'measured 2=COLUMN' adds a second column of readings.",
    ),
    click.option(
        "--ignore",
        multiple=True,
        metavar="NAME",
        help="A column, a label, a sheet or cells such as A1:F3 to leave unread.",
    ),
    click.option("--strict", is_flag=True, help="Put every cell in doubt that is neither used nor ignored."),
    click.option("--strict-columns", is_flag=True, help="Put every unread column in doubt."),
    click.option(
        "--with", "with_file", type=click.Path(), metavar="FILE", help="A file of loads, or a control plan, to join."
    ),
    click.option("--sheet", metavar="NAME", help="The one sheet of a workbook to read."),
    click.option("--encoding", metavar="NAME", help="The encoding of a text file, such as windows-1250."),
    click.option("--separator", metavar="SIGN", help="The sign between the fields of a text file."),
    click.option("--decimal", type=click.Choice([",", "."]), metavar="SIGN", help="The decimal mark: , or ."),
    click.option("--header-line", type=click.IntRange(1), metavar="N", help="The line that holds the headers."),
    click.option("--layout", metavar="NAME", help="How the table is laid out, where that is unclear."),
    click.option("--query", metavar="SQL", help="The query, where the source is a database."),
    click.option("--waivers", type=click.Path(), metavar="FILE", help="A YAML file of concessions."),
    click.option(
        "--config",
        type=click.Path(path_type=Path),
        metavar="FILE",
        is_eager=True,
        expose_value=False,
        callback=apply_config,
        help=f"A file of options.  [default: {NAME}, if there is one]",
    ),
]


_OUTPUT = [
    click.option(
        "--out", type=click.Path(file_okay=False, path_type=Path), metavar="DIR", help="The folder for the reports."
    ),
    click.option("--all", is_flag=True, help="List the passes too."),
    click.option(
        "--format",
        "formats",
        multiple=True,
        type=click.Choice([*FORMATS, "github"]),
        help="A further format. github prints annotations, and the others need --out.",
    ),
    click.option("--company", metavar="NAME", help="The name at the head of the reports."),
    click.option("--logo", type=click.Path(path_type=Path), metavar="FILE", help="A PNG, JPEG or SVG beside it."),
    click.option(
        "--template", type=click.Path(path_type=Path), metavar="FILE", help="A jinja2 template for report.html."
    ),
]


def together(options: list[Callable[[F], F]]) -> Callable[[F], F]:
    return lambda command: reduce(lambda decorated, option: option(decorated), reversed(options), command)


judging_options = together(_OPTIONS)
"""Adds the options that `settings` takes."""
output_options = together(_OUTPUT)


def take_output(options: dict[str, Any]) -> tuple[Output | None, bool]:
    """Takes the options of the reports out of `options`. The second result says whether to print annotations."""
    out, formats = options.pop("out"), options.pop("formats")
    looks = {name: options.pop(name) for name in ("template", "company", "logo")}
    files = tuple(dict.fromkeys(format for format in formats if format != "github"))
    if files and not out:
        raise click.UsageError(f"--format {files[0]} needs --out, the folder for its file.")
    if any(FORMATS[name].needs_passes for name in files):
        options |= {"all": True, "for_forms": True}
    return Output(out, files, **looks) if out else None, "github" in formats


def settings(files: Sequence[str] = (), /, **options: Any) -> "Settings":
    """The settings that the options give. Without --rules, the files' headers choose the rule set."""
    from normcheck.runs.settings import Settings

    chosen = Settings.of(**options, read_by_pattern=click.get_current_context().meta.get(BY_PATTERN, {}))
    if chosen.rules or not files:
        return chosen
    from normcheck.runs.proposal import propose_rules

    rules = propose_rules(files, chosen.read)
    click.echo(f"Using the rule set {rules}, which fits these columns. --rules names another.")
    return replace(chosen, rules=rules)
