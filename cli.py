"""The `normcheck` command. Private: its commands, options and exit codes are the interface."""

import gc
import io
import os
import signal
import sys
from importlib import import_module
from typing import NoReturn

import click

from normcheck._errors import NormcheckError, accident
from normcheck._passwords import without_passwords
from normcheck._text import printable
from normcheck._version import VERSION
from normcheck.commands.shared.mistakes import refuse_mistakes
from normcheck.commands.shared.streams import guard_streams

COULD_NOT_RUN = 2

# Each has a module of its name in `commands`, which is imported only when that command runs.
COMMANDS = (
    "serve",
    "check",
    "explain",
    "lot",
    "plan",
    "ledger",
    "thread",
    "verify",
    "rules",
    "template",
    "demo",
    "gx",
    "hook",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"normcheck.commands.{cmd_name}"), cmd_name)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, own_args = super().resolve_command(ctx, args)
        if not ctx.resilient_parsing:
            refuse_mistakes(command, own_args)
        return name, command, own_args


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(VERSION, prog_name="normcheck")
def cli() -> None:
    """Check inspection data and bills of materials against engineering norms.

    \b
    Exit codes:
      0  checked and conforming
      1  something fails
      2  could not run
      3  nothing fails, but the audit is incomplete
    """


def run(args: list[str] | None = None) -> int:
    """A command returns its exit code. No accident may end as 0 or 1, which are verdicts."""
    try:
        # Wildcards are left to `datasets`, which knows which files a pattern is not meant to take in.
        return int(cli.main(args, "normcheck", standalone_mode=False, windows_expand_args=False) or 0)
    except click.ClickException as error:
        message = io.StringIO()
        error.show(message)
        click.echo(without_passwords(message.getvalue()), err=True, nl=False)
    except click.Abort:
        click.echo("Interrupted.", err=True)
    except NormcheckError as error:
        click.echo(f"Error: {_printable(str(error))}", err=True)
    except SystemExit as exit:  # click ends with 1 on any broken pipe
        return COULD_NOT_RUN if exit.code else 0
    except BaseException as error:
        if os.environ.get("NORMCHECK_DEBUG"):
            raise
        click.echo(f"Error: {_printable(accident(error))} NORMCHECK_DEBUG=1 shows where.", err=True)
    return COULD_NOT_RUN


def main() -> NoReturn:
    guard_streams()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # No matrix is ever multiplied, and idle BLAS threads would spin on the cores that polars needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # To collect after every 700 objects takes a tenth of a run.
    code = run()
    gc.freeze()  # Spares the last collection, which takes a tenth of a small run.
    sys.exit(code)


def _printable(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))
