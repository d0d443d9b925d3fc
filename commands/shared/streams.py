"""Standard output and standard error, which may be a full disk or a closed pipe, or lack some signs.

What a command prints is a log, whose loss changes neither a report nor the exit code. Only `print_result` minds it.
"""

import codecs
import io
import json
import os
import sys
from typing import TYPE_CHECKING, TextIO

import click

from normcheck._errors import NormcheckError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

# A Windows code page lacks these signs.
_STAND_INS = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "×": "x", "π": "pi", "…": "...", "·": "*", "→": "->"}
_STAND_INS |= {"µ": "u", "μ": "u", "²": "^2", "³": "^3", "⁴": "^4", "±": "+/-", "Ø": "dia ", "⌀": "dia ", "°": " deg"}


class _Log(io.FileIO):
    """Drops what cannot be written, and remembers why."""

    failure = ""

    def write(self, content: "ReadableBuffer", /) -> int:
        try:
            return os.write(self.fileno(), content)
        except OSError as error:
            self.failure = error.strerror or str(error)
            return memoryview(content).nbytes


def guard_streams() -> None:
    """From now on, to print never raises an error: not in a library, and not as the process ends."""
    codecs.register_error("normcheck", _stand_in)
    sys.stdout, sys.stderr = _guarded(sys.stdout), _guarded(sys.stderr)


def print_result(text: str) -> None:
    """Prints what the command was run for, so that to lose it is an error."""
    click.echo(text)
    log = getattr(getattr(sys.stdout, "buffer", None), "raw", None)
    if isinstance(log, _Log) and log.failure:
        raise NormcheckError(f"Standard output cannot be written: {log.failure}.")


def _guarded(stream: TextIO | None) -> TextIO:
    if stream is None:
        log = _Log(os.devnull, "w")
        log.failure = "it is closed"
        return io.TextIOWrapper(io.BufferedWriter(log), "utf-8", "normcheck")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="normcheck")
    # A Windows console is no file, and neither is what a program that calls us may have put here.
    if not isinstance(getattr(stream.buffer, "raw", stream.buffer), io.FileIO):
        return stream
    log = _Log(stream.fileno(), "w", closefd=False)
    return io.TextIOWrapper(io.BufferedWriter(log), stream.encoding, "normcheck", line_buffering=True)


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    """What is printed for a character that the output's encoding lacks."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    return _STAND_INS.get(sign) or json.dumps(sign).strip('"'), error.start + 1
