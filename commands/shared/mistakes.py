"""Mistakes in a command line that click lets through."""

import click

from normcheck._passwords import is_address_with_password

_ADVICE = {"--rules": "To judge by several rule sets, name them under `include` in one rule file."}


def refuse_mistakes(command: click.Command | None, args: list[str]) -> None:
    """Refuses two values for an option that takes one, of which click would keep the last, and an address as a path."""
    if isinstance(command, click.Group) and args:
        refuse_mistakes(command.commands.get(args[0]), args[1:])
    elif command:
        for option, values in _values_by_option(command, args).items():
            _refuse_values(option, values)


def _refuse_values(option: click.Option, values: list[str]) -> None:
    name = option.opts[0]
    if len(values) > 1 and not option.multiple:
        advice = _ADVICE.get(name, "Leave one out.")
        raise click.UsageError(f"{name} takes one value, but is given '{values[0]}' and '{values[1]}'. {advice}")
    # As a folder to write to, it would be made, and its name would stand in the output.
    if isinstance(option.type, click.Path) and any(map(is_address_with_password, values)):
        raise click.UsageError(f"{name} takes a file or a folder, and not an address: {values[0]}")


def _values_by_option(command: click.Command, args: list[str]) -> dict[click.Option, list[str]]:
    """The distinct values of each option, as a copy of the command parses them whose options can all be repeated."""
    options = [param for param in command.params if isinstance(param, click.Option) and not param.is_flag]
    copies = {option: click.Option(option.opts, multiple=True) for option in options}
    lenient = click.Command(command.name, params=list(copies.values()), add_help_option=False)
    given = lenient.make_context(command.name, list(args), resilient_parsing=True, ignore_unknown_options=True).params
    return {option: list(dict.fromkeys(given[str(copy.name)] or ())) for option, copy in copies.items()}
